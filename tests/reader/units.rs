//! What a column's numbers are, and in which unit.

use scope_garch::series::{Kind, ReadOptions, ReturnType, Series, read};

use crate::examples::*;

/// Unrelated values with a standard deviation near 1, of which none is past ±1.7.
fn noise(index: usize) -> f64 {
    ((index * index * 37 + index * 11) % 101) as f64 / 29.5 - 1.7
}

fn column(heading: &str, cell: impl Fn(usize) -> String) -> Series {
    plain(&written(&format!("Date,{heading}\n"), |index, date, _| format!("{},{}", date.join("-"), cell(index))))
        .unwrap()
}

/// The kind that is taken, and the one that a warning offers.
fn reading(series: &Series) -> (Kind, Option<Kind>) {
    let doubt = series.warnings().iter().find(|warning| warning.contains("are taken to be"));
    (series.kind(), doubt.map(|doubt| doubt.rsplit('"').nth(1).unwrap().parse().unwrap()))
}

#[test]
fn the_unit_follows_the_heading_and_the_size_and_any_other_plausible_one_is_named() {
    use Kind::{Amounts, Returns, ReturnsPercent};
    for (heading, size, wanted) in [
        ("Return", 0.01, (Returns, None)),
        ("Return", 0.1, (Returns, Some(ReturnsPercent))),
        ("Return", 0.3, (ReturnsPercent, Some(Returns))),
        ("Return", 1.0, (ReturnsPercent, None)),
        ("Return", 10.0, (ReturnsPercent, Some(Amounts))),
        ("Return", 30.0, (Amounts, Some(ReturnsPercent))),
        ("Return", 5000.0, (Amounts, None)),
        ("Return (%)", 0.1, (ReturnsPercent, None)),
        ("Return (%)", 0.01, (ReturnsPercent, Some(Returns))),
        ("Change", 3.0, (ReturnsPercent, Some(Amounts))),
        ("Change (bp)", 5.0, (Amounts, None)),
        ("Index points", 3.0, (Amounts, None)),
        ("P&L", 0.5, (Amounts, None)),
        ("PnL %", 0.5, (ReturnsPercent, None)),
        ("Return", 0.04, (Returns, Some(ReturnsPercent))),
        ("Return (pct)", 0.04, (ReturnsPercent, None)),
        ("pct_change", 0.01, (Returns, None)),
        ("P & L ($m)", 1.0, (Amounts, None)),
        ("Daily move (USD)", 1.0, (Amounts, None)),
        ("Rendite (Basispunkte)", 3.0, (Amounts, None)),
        ("Return (USD)", 1.0, (ReturnsPercent, Some(Amounts))),
        ("Net result EUR m", 1.0, (ReturnsPercent, Some(Amounts))),
        ("USD", 0.01, (Returns, None)),
        ("BP.L", 0.01, (Returns, None)),
        ("PnL", 0.01, (Amounts, Some(Returns))),
        ("pnl_return", 0.01, (Returns, Some(Amounts))),
    ] {
        let series = column(heading, |index| format!("{:.5}", size * noise(index)));
        assert_eq!(reading(&series), wanted, "{heading}, {size}");
        assert_eq!(reading(&Series::from_unknown_unit(heading, series.values(), series.dates()).unwrap()), wanted);
    }
}

#[test]
fn a_sign_in_the_cells_or_an_impossible_fall_settles_the_unit() {
    let signed = |before: &str, after: &str| {
        reading(&column("Change", |index| format!("{before}{:.4}{after}", 0.1 * noise(index))))
    };
    assert_eq!([signed("", "%"), signed("$", "")], [(Kind::ReturnsPercent, None), (Kind::Amounts, None)]);
    assert_eq!([signed("", " EUR"), signed("", " bp")], [(Kind::Amounts, None); 2]);
    assert_eq!(signed("", "e-1"), (Kind::Returns, None));

    let with_fall = |heading| {
        reading(&column(heading, |index| format!("{:.4}", if index == 50 { -1.2 } else { 0.05 * noise(index) })))
    };
    assert_eq!(with_fall("simple return"), (Kind::ReturnsPercent, None));
    assert_eq!(with_fall("return"), (Kind::ReturnsPercent, Some(Kind::Returns)));
    assert_eq!(with_fall("log return").0, Kind::Returns);
}

#[test]
fn the_dates_tell_how_large_a_step_may_be() {
    let kind = |size: f64, minutes: f64| {
        let (values, dates): (Vec<f64>, Vec<f64>) =
            (0..200).map(|index| (size * noise(index), index as f64 * minutes * 60_000.0)).unzip();
        Series::from_unknown_unit("", &values, &dates).unwrap().kind()
    };
    assert_eq!([kind(0.07, 5.0), kind(0.25, 91.0 * 1440.0)], [Kind::ReturnsPercent, Kind::Returns]);
}

#[test]
fn a_loss_of_99_is_no_code_among_amounts() {
    let series = column("PnL", |index| if index == 50 { "-99".into() } else { format!("{:.0}", 300.0 * noise(index)) });
    assert_eq!(series.values()[50], -99.0);
}

#[test]
fn the_heading_tells_the_type_of_returns_unless_it_is_given() {
    let (log, simple) = (Some(ReturnType::Log), Some(ReturnType::Simple));
    for (heading, wanted) in [
        ("logret", log),
        ("Log return %", log),
        ("pct_change", simple),
        ("Change %", simple),
        ("SimpleReturn", simple),
        ("ret", None),
        ("PnL", None),
    ] {
        assert_eq!(column(heading, |index| (0.01 * noise(index)).to_string()).return_type(), wanted, "{heading}");
    }
    assert_eq!(plain(&iso(|_, close| close)).unwrap().with_return_type(ReturnType::Simple).return_type(), log);
}

#[test]
fn values_that_cannot_be_prices_are_warned_of() {
    let is_warned = |series: &Series| series.warnings().iter().any(|warning| warning.contains("not prices"));
    let rate = column("Rate", |index| if index % 8 == 0 { "0.1" } else { "0.01" }.into());
    let volume = column("Traded", |index| format!("{:.1}", 1e6 * (0.15 * noise(index)).exp()));
    assert!(is_warned(&rate) && is_warned(&volume) && !is_warned(&plain(&iso(|_, close| close)).unwrap()));

    let smooth = |heading| {
        is_warned(&column(heading, |index| format!("{:.4}", 2.0 + 0.01 * index as f64 + 0.01 * noise(index))))
    };
    assert_eq!(["realized_variance", "10Y yield", "Cumulative PnL"].map(smooth), [true; 3]);
    assert_eq!(["Close", "High yield index", "Volatility fund price"].map(smooth), [false; 3]);
}

#[test]
fn a_column_of_losses_is_warned_of_since_its_sign_may_be_the_other() {
    let is_warned = |heading| {
        column(heading, |index| format!("{:.4}", noise(index))).warnings().concat().contains("change their sign")
    };
    assert_eq!(["Loss (%)", "Profit and loss", "Return"].map(is_warned), [true, false, false]);
}

#[test]
fn a_cell_in_per_cent_format_holds_a_fraction_in_every_kind_of_workbook() {
    let xls = fixture("workbooks/percent.xls");
    for (name, kind) in [("Built in %", Kind::Returns), ("Own %", Kind::Returns), ("Shown %", Kind::ReturnsPercent)] {
        let series = read(&xls, &options(|options| options.column = Some(name.into()))).unwrap();
        assert_eq!((series.kind(), series.values()[0]), (kind, -0.03), "{name}");
    }
    let cell =
        |index| format!(r#"<table:table-cell office:value-type="percentage" office:value="{}"/>"#, 0.3 * noise(index));
    let ods = read(&crate::workbooks::ods(|index, _| cell(index)), &ReadOptions::default()).unwrap();
    assert_eq!(reading(&ods), (Kind::Returns, None));
}
