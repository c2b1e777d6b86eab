//! The report, from top to bottom.

use super::Sharing;
use super::citations::{BIBTEX, CREDIT, references};
use super::html::Html;
use super::methods::methods;
use crate::analysis::backtest::Backtest;
use crate::analysis::checks::{CAUTION, Finding};
use crate::analysis::{Analysis, Conclusion, Settings, Source, Tab};
use crate::formats::link::{self, Link};
use crate::formats::stored::Stored;
use crate::present::figure::heatmap::{self, Extras};
use crate::present::figure::{backtest as backtest_charts, charts};
use crate::present::scene::Scene;
use crate::present::wording::{self, RiskText};
use crate::support::error::{ErrorKind, Result};
use crate::support::progress::Watcher;
use crate::support::text::{percent, shortened};
use crate::support::threads::Threads;

/// A link is printed in full up to this length. One with data in it is far longer.
const MOST_PRINTED: usize = 600;

pub fn report(
    analysis: &Analysis,
    scene: &Scene,
    sharing: &Sharing,
    threads: &Threads,
    watcher: Watcher,
) -> Result<String> {
    let (conclusion, mut html) = (analysis.conclusion(), Html::default());
    let model = conclusion.space().plane.model();
    html.lead(&conclusion.answer());
    html.paragraph(&conclusion.diagnosis.map_or_else(String::new, |diagnosis| diagnosis.line()));
    html.paragraph(&conclusion.promise());
    the_data(&mut html, conclusion);
    the_region(&mut html, analysis, scene);
    the_checks(&mut html, conclusion);
    if model.is_some() {
        the_risk(&mut html, analysis, threads, watcher)?;
        the_backtest(&mut html, analysis, threads, watcher)?;
    }
    html.heading("Methods");
    html.paragraph(&methods(conclusion));
    html.list(&wording::small_print(conclusion.settings, conclusion.space(), conclusion.data));
    the_link(&mut html, conclusion, sharing)?;
    html.heading("References");
    html.paragraph(CREDIT);
    html.list(&references(model));
    html.verbatim(BIBTEX);
    let what = model.map_or("Drift and autocorrelation".into(), |model| model.title() + " volatility");
    Ok(html.finish(&format!("{what} of {}", conclusion.data.title())))
}

fn the_data(html: &mut Html, Conclusion { settings, data, .. }: Conclusion) {
    html.heading("Data");
    let description = match (data.truth, settings.source) {
        (Some(truth), _) => format!("{}: {}.", data.name, truth.theta.describe(3)),
        (None, Source::Sample(sample)) => format!("{} {}", data.series.describe(), sample.credit),
        (None, _) => data.series.describe(),
    };
    html.paragraph(&(description + &wording::adjustments(data)));
    html.list(&data.series.warnings);
    html.figure(240.0, "The series.", |figure| charts::data(figure, data));
}

fn the_region(html: &mut Html, analysis: &Analysis, scene: &Scene) {
    let conclusion @ Conclusion { settings, data, estimate, .. } = analysis.conclusion();
    let has_model = conclusion.space().plane.model().is_some();
    html.heading("The confidence region");
    let caption = format!(
        "The rank of each point, and the {} region of the ranks up to {}. {}.{}{}",
        percent(settings.level()),
        settings.cut(),
        conclusion.design(),
        if has_model { " QMLE is the Gaussian quasi-maximum likelihood estimate." } else { "" },
        if scene.compares_with_published() {
            " \"As published\" is the region by the statistic of Csáji (2016)."
        } else {
            ""
        }
    );
    html.figure(470.0, &caption, |figure| _ = heatmap::draw(figure, scene, &Extras::default()));
    html.table(&[vec![conclusion.table_headings()], conclusion.table_rows()].concat());

    let mut notes = conclusion.findings();
    if has_model {
        let qmle = &estimate.fit.params;
        notes.push(format!("The QMLE is {}.{}", qmle.equation(3), wording::omega_in_own_unit(data, qmle)));
        notes.extend(conclusion.fit().caveats().into_iter().chain(analysis.note_on_qmle()));
    }
    for ((letter, fit), found) in ('A'..).zip(&settings.fits).zip(analysis.assessments()) {
        notes.push(format!("Fit {letter}: {}", wording::printed_fit(settings, fit, found.as_ref())));
    }
    html.list(&notes);
}

fn the_checks(html: &mut Html, conclusion: Conclusion) {
    let Some(diagnosis) = conclusion.diagnosis else { return };
    let row = |finding: &Finding| {
        let remedy = finding
            .remedy
            .as_ref()
            .map_or_else(String::new, |remedy| format!(" {} ({}).", remedy.label, remedy.patch()));
        [finding.fault.to_string(), finding.outcome().replace(' ', "\u{a0}"), finding.sentences() + &remedy]
    };
    let headings = ["Check", "Result", "Finding"].map(String::from);
    html.heading("Is the model right?");
    html.table(&[headings].into_iter().chain(diagnosis.findings.iter().map(row)).collect::<Vec<_>>());
    html.small(CAUTION);
}

fn the_risk(html: &mut Html, analysis: &Analysis, threads: &Threads, watcher: Watcher) -> Result<()> {
    html.heading("Risk figures");
    if !analysis.search.problem.space.plane.fits_omega() {
        html.paragraph(wording::NO_RISK_FIGURES);
        return Ok(());
    }
    let RiskText { answer, warnings, shortfall, money, assumption, notes, approximation, .. } =
        analysis.conclusion().risk_in_full(&analysis.risk(threads, watcher)?);
    html.list(&[answer, shortfall, money, assumption]);
    html.list(&warnings);
    html.small(&format!("{notes} {approximation}"));
    Ok(())
}

/// Data that allow none still get their report.
fn the_backtest(html: &mut Html, analysis: &Analysis, threads: &Threads, watcher: Watcher) -> Result<()> {
    let Analysis { settings, data, .. } = analysis;
    html.heading("Backtest of the one-step value at risk");
    let backtest @ Backtest { plan, record, .. } = &match Backtest::run(settings, data, threads, watcher) {
        Ok(backtest) => backtest,
        Err(stop) if stop.kind() == ErrorKind::Cancelled => return Err(stop),
        Err(refusal) => {
            html.paragraph(&refusal.to_string());
            return Ok(());
        }
    };
    let verdict = record.verdict(settings.seed);
    html.paragraph(&wording::backtest::answer(data, backtest, &verdict));
    html.figure(220.0, &wording::backtest::notes(data, plan), |figure| backtest_charts::days(figure, data, record));
    html.table(&wording::backtest::table(data, &verdict));
    html.small(&wording::backtest::key(plan));
    Ok(())
}

fn the_link(html: &mut Html, Conclusion { settings, data, .. }: Conclusion, sharing: &Sharing) -> Result<()> {
    // The reader is to see the result, and not the writer's screen.
    let settings = Settings { tab: Tab::Map, present: false, lesson: None, workers: None, ..settings.clone() };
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
