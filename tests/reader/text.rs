//! Delimiters, calendar grids and console output.

use scope_garch::ErrorKind;
use scope_garch::series::{ReadOptions, read};

use crate::examples::*;

fn with_thousands(close: f64) -> String {
    format!("{close:.2}").replacen('1', "1,", 1)
}

/// The close of a day in 2014, or nothing.
fn close_on(month: usize, day: usize) -> String {
    let index = dates().iter().position(|date| *date == format!("2014-{month:02}-{day:02}"));
    index.map_or_else(String::new, |index| closes()[index].to_string())
}

/// The closes as R prints a vector.
fn printed(prefix: &str) -> String {
    let line = |(index, values): (usize, &[f64])| {
        format!(
            "{prefix}{:>5} {}\n",
            format!("[{}]", 7 * index + 1),
            values.iter().map(|value| format!("{value:.2}")).collect::<Vec<_>>().join(" ")
        )
    };
    closes().chunks(7).enumerate().map(line).collect()
}

#[test]
fn a_title_with_a_comma_does_not_decide_the_delimiter() {
    let mut files = Vec::new();
    for title in
        ["Prices, daily close\n", "Close, last price\nUSD\n", "Kurs,Schluss\n", "Stock price, value in USD\n\nClose\n"]
    {
        files.push(written(title, |_, _, close| with_thousands(close)));
        files.push(written(title, |_, _, close| format!("{close:.2}").replace('.', ",")));
        files.push(written(&format!("{title}Date Close\n"), |_, date, close| {
            format!("{} {}", date.join("-"), with_thousands(close))
        }));
    }
    assert_common(files, &ReadOptions::default(), Days::Any);
    let two_columns = written("Open,Close\n", |_, _, close| format!("{:.0},{:.0}", close - 1001.0, close - 1000.0));
    assert_eq!(plain(&two_columns).unwrap().values()[1], 933.0);
}

#[test]
fn tabs_and_spaces_can_be_mixed() {
    let mut files = Vec::new();
    for header in ["Date Open Close Volume\n", "Date\tOpen\tClose\tVolume\n", "Date\t\tOpen  Close\tVolume\n"] {
        for blanks in [["\t", "\t", "\t"], ["\t", " ", " "], ["  ", "\t\t", "\t"]] {
            files.push(written(header, |_, date, close| {
                format!("{}{}1.5{}{close}{}7", date.join("-"), blanks[0], blanks[1], blanks[2])
            }));
        }
        files.push(written(header, |index, date, close| {
            format!("{}\t1.5{}{close}\t7", date.join("-"), if index % 3 == 0 { "  " } else { "\t" })
        }));
    }
    files.push(written("Date\tName\tClose price\n", |_, date, close| format!("{}\tS&P 500\t{close}", date.join("-"))));
    assert_common(files, &ReadOptions::default(), Days::Common);
}

#[test]
fn blank_stretches_hide_neither_a_column_nor_the_delimiter() {
    let blanks = |count: i32, row: &dyn Fn(jiff::civil::Date) -> String| -> String {
        let before =
            |back: i32| jiff::civil::date(2014, 7, 14) - jiff::SignedDuration::from_hours(24 * i64::from(back));
        (1..=count).rev().map(|back| row(before(back)) + "\n").collect()
    };
    let mut files = Vec::new();
    for (count, delimiter, blank) in
        [(20_000, ",", ","), (3000, ";", ";."), (2500, "\t", ""), (1300, " ", ""), (2400, ",", ",NA")]
    {
        let early = blanks(count, &|day| format!("{:02}/{:02}/{}{blank}", day.day(), day.month(), day.year()));
        let header = format!("Date{delimiter}USD\n{early}");
        files.push(written(&header, |_, [y, m, d], close| format!("{d}/{m}/{y}{delimiter}{close}")));
    }
    let early = blanks(9000, &|day| format!("{}{:02}{:02},{}.5,", day.year(), day.month(), day.day(), 50 + day.day()));
    files.push(written(&format!("Date,Open,Close\n{early}"), |_, date, close| {
        format!("{},60.5,{close}", date.concat())
    }));
    assert_common(files, &ReadOptions::default(), Days::Common);

    // With these lengths, even steps through the rows would meet only Saturdays.
    for length in [1300, 2600, 5400] {
        let row = |day: usize| {
            format!("{},{}\n", 41_832 + day, if day % 7 < 2 { String::new() } else { closes()[day % 120].to_string() })
        };
        let series = plain(&format!("Date,USD\n{}", (0..length).map(row).collect::<String>())).unwrap();
        assert_eq!(series.values().len(), (0..length).filter(|day| day % 7 >= 2).count());
    }
}

#[test]
fn a_grid_of_days_and_months_is_unrolled() {
    let by_months = |head: &str, label: &str, months: std::ops::RangeInclusive<usize>, blank: &str| {
        let cell = |month, day| Some(close_on(month, day)).filter(|cell| !cell.is_empty()).unwrap_or(blank.into());
        let row = |day: usize| {
            format!("{label}{day};{}\n", months.clone().map(|month| cell(month, day)).collect::<Vec<_>>().join(";"))
        };
        format!("{head}\n{}", (1..=31).map(row).collect::<String>())
    };
    let numbers = |last: usize| (1..=last).map(|number| number.to_string()).collect::<Vec<_>>().join(";");
    let by_days = (1..=12).map(|month| {
        format!("2014;{month};{}\n", (1..=31).map(|day| close_on(month, day)).collect::<Vec<_>>().join(";"))
    });
    let files = [
        by_months("Dólar observado, año 2014\n\nDía;Ene;Feb;Mar;Abr;May;Jun;Jul;Ago;Sep;Oct;Nov;Dic", "", 1..=12, "")
            + "Promedio;1;2;3;4;5;6;7;8;9;10;11;12\n",
        by_months("ACME 2014\nExported on 2023-01-05\nDay;Jul;Aug;Sep;Oct;Nov;Dec", "", 7..=12, ""),
        by_months("2014;Juli;August;September;Oktober;November;Dezember", "", 7..=12, "-"),
        by_months("Day;Jul 2014;Aug 2014;Sep 2014;Oct 2014;Nov 2014;Dec 2014", "", 7..=12, ""),
        by_months(&format!("Year;Day;{}", numbers(12)), "2014;", 1..=12, "0"),
        by_months("2014年\n日;7月;8月;9月;10月;11月;12月", "", 7..=12, "NA").replace(';', " "),
        format!("Year;Month;{}\n{}", numbers(31), by_days.collect::<String>()),
    ];
    assert_common(files, &ReadOptions::default(), Days::Common);
    assert_common([by_months("Day;Jul;Aug;Sep;Oct;Nov;Dec", "", 7..=12, "")], &ReadOptions::default(), Days::Any);
    let two_years =
        by_months("2015\nDay;Oct;Nov;Dec", "", 10..=12, "") + &by_months("\n2014\nDay;Jul;Aug;Sep", "", 7..=9, "");
    assert_common([two_years], &ReadOptions::default(), Days::Any);
    let unclear = by_months("2014\nDay;Jul;Aug;Sep;Oct;Nov;Dec", "", 7..=12, "").replace(';', " ");
    assert_refused(unclear, ErrorKind::BadInput, "spaces do not show");
}

#[test]
fn columns_named_after_months_are_not_always_a_grid() {
    let text = written("Day,Jan,Feb,Mar\n", |index, _, close| format!("{},1.5,{close},2.5", index + 1));
    assert_common([text], &options(|options| options.column = Some("Feb".into())), Days::Any);
}

#[test]
fn what_r_prints_is_read() {
    // A monthly series from July 2005, in blocks of these months.
    let monthly = |blocks: &[std::ops::Range<usize>]| -> String {
        let block = |months: &std::ops::Range<usize>| {
            let cell = |place: usize| {
                place
                    .checked_sub(6)
                    .and_then(|index| closes().get(index).copied())
                    .map_or(" ".repeat(8), |close| format!(" {close:.2}"))
            };
            let head: String =
                months.clone().map(|month| format!("{:>8}", month_name(&(month + 1).to_string()))).collect();
            let rows = (0..11).map(|year| {
                format!("{}{}\n", 2005 + year, months.clone().map(|month| cell(12 * year + month)).collect::<String>())
            });
            format!("    {head}\n{}", rows.collect::<String>())
        };
        blocks.iter().map(block).collect()
    };
    let undated = [
        format!("> length(x)\n[1] 120\n> print(x,\n+ digits = 6)\n{}> ", printed("")),
        format!("Time Series:\nStart = 1 \nEnd = 120 \nFrequency = 1 \n{}", printed("")),
        format!("x\n{}", printed("## ")),
        format!("[[1]]\n{}", printed("")),
        format!("> x <- c({})\n> ", each_day(",\n+ ", |_, _, close| close.to_string())),
        written("> m\n        [,1]\n", |index, _, close| format!("[{},] {close}", index + 1)),
        monthly(&[0..6, 6..12]),
        monthly(&[0..9, 9..12]),
        monthly(&[0..10, 10..12]),
        format!("> x\n{}", monthly(std::slice::from_ref(&(0..12)))),
    ];
    assert_common(undated, &ReadOptions::default(), Days::Any);

    let named = dates()
        .chunks(7)
        .zip(closes().chunks(7))
        .map(|(dates, closes)| {
            format!(
                "{} \n{} \n",
                dates.join(" "),
                closes.iter().map(|close| format!("{close:>10.2}")).collect::<Vec<_>>().join(" ")
            )
        })
        .collect::<String>();
    let frame = written("> prices\n          Date   Close\n", |index, date, close| {
        format!("{:<3} {} {close}", index + 1, date.join("-"))
    });
    assert_common([named, frame + "> "], &ReadOptions::default(), Days::Common);
}

#[test]
fn incomplete_or_several_r_vectors_are_not_run_together() {
    assert_refused(
        printed("") + " [ reached getOption(\"max.print\") -- omitted 80 entries ]",
        ErrorKind::BadInput,
        "shortened",
    );
    assert_refused(printed("").replace(" [15]", " [16]"), ErrorKind::BadInput, "Copy all");
    let two = format!("> x\n{}> y\n{}", printed("").replace(" 1", " 3"), printed(""));
    assert_refused(&two, ErrorKind::OpenQuestion, "Which one?");
    assert_eq!(read(two.as_bytes(), &options(|options| options.column = Some("2".into()))).unwrap().values(), closes());
}
