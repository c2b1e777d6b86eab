//! The report, from top to bottom.

use super::Sharing;
use super::citations::{BIBTEX, CREDIT, references};
use super::html::Html;
use super::methods::methods;
use crate::analysis::{Analysis, Backtest, Conclusion, Data, Remedy};
use crate::formats::link::{self, Link};
use crate::formats::stored::Stored;
use crate::formats::{Settings, Source, Tab, View};
use crate::present::figure::heatmap::{self, Extras};
use crate::present::figure::{backtest as backtest_charts, charts};
use crate::present::scene::Scene;
use crate::present::table;
use crate::present::wording::checks::{self, Check};
use crate::present::wording::{self, RiskText, remedy};
use crate::support::error::{ErrorKind, Result};
use crate::support::progress::Watcher;
use crate::support::text::{percent, shortened};

/// A link is printed in full up to this length. One with data in it is far longer.
const MOST_PRINTED: usize = 600;

pub fn report(
    analysis: &Analysis,
    settings: &Settings,
    scene: &Scene,
    sharing: &Sharing,
    watcher: Watcher,
) -> Result<String> {
    let (conclusion, mut html) = (analysis.conclusion(), Html::default());
    let model = conclusion.space().plane.model();
    html.lead(&wording::answer(conclusion));
    html.paragraph(
        &conclusion.diagnosis.map_or_else(String::new, |diagnosis| checks::line(conclusion.data, diagnosis)),
    );
    html.paragraph(&wording::promise(conclusion));
    the_data(&mut html, conclusion.data, settings.source);
    the_region(&mut html, analysis, scene);
    the_checks(&mut html, conclusion);
    if model.is_some() {
        the_risk(&mut html, analysis, watcher)?;
        the_backtest(&mut html, analysis, watcher)?;
    }
    html.heading("Methods");
    html.paragraph(&methods(conclusion));
    html.list(&wording::small_print(conclusion.options, conclusion.space(), conclusion.data));
    the_link(&mut html, settings, conclusion.data, sharing)?;
    html.heading("References");
    html.paragraph(CREDIT);
    html.list(&references(model));
    html.verbatim(BIBTEX);
    let what = model.map_or("Drift and autocorrelation".into(), |model| model.title() + " volatility");
    Ok(html.finish(&format!("{what} of {}", conclusion.data.title())))
}

fn the_data(html: &mut Html, data: &Data, source: Source) {
    html.heading("Data");
    let description = match (data.truth, source) {
        (Some(truth), _) => format!("{}: {}.", data.name, truth.theta.describe(3)),
        (None, Source::Sample(sample)) => format!("{} {}", data.series.describe(), sample.credit),
        (None, _) => data.series.describe(),
    };
    html.paragraph(&(description + &wording::adjustments(data)));
    html.list(&data.series.warnings);
    html.figure(240.0, "The series.", |figure| charts::data(figure, data));
}

fn the_region(html: &mut Html, analysis: &Analysis, scene: &Scene) {
    let conclusion @ Conclusion { options, data, estimate, .. } = analysis.conclusion();
    let has_model = conclusion.space().plane.model().is_some();
    html.heading("The confidence region");
    let caption = format!(
        "The rank of each point, and the {} region of the ranks up to {}. {}.{}{}",
        percent(options.level()),
        options.cut(),
        wording::design(conclusion),
        if has_model { " QMLE is the Gaussian quasi-maximum likelihood estimate." } else { "" },
        if scene.compares_with_published() {
            " \"As published\" is the region by the statistic of Csáji (2016)."
        } else {
            ""
        }
    );
    html.figure(470.0, &caption, |figure| _ = heatmap::draw(figure, scene, &Extras::default()));
    html.table(&[vec![table::headings(conclusion)], table::rows(conclusion)].concat());

    let mut notes = wording::findings(conclusion);
    if has_model {
        let qmle = &estimate.fit.params;
        notes.push(format!("The QMLE is {}.{}", qmle.equation(3), wording::omega_in_own_unit(data, qmle)));
        notes.extend(wording::caveats(analysis));
    }
    for ((letter, fit), found) in ('A'..).zip(&options.fits).zip(analysis.assessments()) {
        notes.push(format!("Fit {letter}: {}", wording::printed_fit(options, fit, found.as_ref())));
    }
    html.list(&notes);
}

fn the_checks(html: &mut Html, conclusion: Conclusion) {
    let all = checks::checks(conclusion.data, conclusion.diagnosis);
    if all.is_empty() {
        return;
    }
    let row = |check: &Check| {
        let advice = |remedy: &Remedy| format!(" {} ({}).", remedy::label(remedy), remedy::patch(remedy));
        let finding = check.finding.clone() + &check.changes.as_ref().map_or_else(String::new, advice);
        [check.name.into(), check.outcome().replace(' ', "\u{a0}"), finding]
    };
    let headings = ["Check", "Result", "Finding"].map(String::from);
    html.heading("Is the model right?");
    html.table(&[headings].into_iter().chain(all.iter().map(row)).collect::<Vec<_>>());
    html.small(checks::CAUTION);
}

fn the_risk(html: &mut Html, analysis: &Analysis, watcher: Watcher) -> Result<()> {
    html.heading("Risk figures");
    if !analysis.search.problem.space.plane.fits_omega() {
        html.paragraph(wording::NO_RISK_FIGURES);
        return Ok(());
    }
    let RiskText { answer, warnings, sentences, .. } =
        RiskText::in_full(analysis.conclusion(), &analysis.risk(watcher)?);
    html.list(&[vec![answer], sentences.findings()].concat());
    html.list(&warnings);
    html.small(&format!("{} {}", sentences.notes, sentences.approximation));
    Ok(())
}

/// Data that allow none still get their report.
fn the_backtest(html: &mut Html, analysis: &Analysis, watcher: Watcher) -> Result<()> {
    let Analysis { options, data, .. } = analysis;
    html.heading("Backtest of the one-step value at risk");
    let (backtest @ Backtest { plan, record, .. }, verdict) = &match Backtest::run(options, data, watcher) {
        Ok(backtest) => backtest,
        Err(stop) if stop.kind() == ErrorKind::Cancelled => return Err(stop),
        Err(refusal) => {
            html.paragraph(&refusal.to_string());
            return Ok(());
        }
    };
    html.paragraph(&wording::backtest::answer(data, backtest, verdict));
    html.figure(220.0, &wording::backtest::notes(data, plan), |figure| backtest_charts::days(figure, data, record));
    html.table(&wording::backtest::table(data, verdict));
    html.small(&wording::backtest::key(plan));
    Ok(())
}

fn the_link(html: &mut Html, settings: &Settings, data: &Data, sharing: &Sharing) -> Result<()> {
    // The reader is to see the result, and not the writer's screen.
    let view = View { tab: Tab::Map, present: false, lesson: None, workers: None, ..settings.view.clone() };
    let settings = Settings { view, ..settings.clone() };
    let is_own = settings.source == Source::Own;
    let packed = (is_own && sharing.embeds_data).then(|| link::pack(&Stored::of(data)));
    let with_data = packed.and_then(|packed| Link { settings: settings.clone(), data: Some(packed) }.fragment().ok());
    let note = match (&with_data, is_own) {
        (Some(_), _) => "It holds the settings and the data.",
        (None, true) if sharing.embeds_data => {
            "It holds the settings, but the data are too long for a link. Choose the same file on the page."
        }
        (None, true) => {
            "It holds the settings but not the data. Choose the same file on the page, or paste the same values."
        }
        (None, false) => "It holds all the settings.",
    };
    let fragment = with_data.map_or_else(|| Link { settings, data: None }.fragment(), Ok)?;
    let address = format!("{}#{fragment}", sharing.page);
    html.heading("To reproduce this");
    if sharing.page.is_empty() {
        html.paragraph(&format!("Add this to the address of the ScoPe page. {note}"));
        html.verbatim(&address);
    } else {
        html.paragraph(&format!("Open this link. {note}"));
        html.link(&address, &shortened(&address, MOST_PRINTED));
    }
    Ok(())
}
