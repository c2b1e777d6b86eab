//! The layouts that people bring.

use scope_garch::series::{DateOrder, Kind, ReadOptions, Repeats, read};

use crate::examples::*;

fn cause_of(refused_file: &str) -> &'static str {
    match refused_file {
        "negative-price.csv" => "negative",
        "constant.csv" => "never changes",
        "too-few-rows.csv" => "Too few prices: 5 found",

        "text-cell.csv" => "\"see note\" is not a number",
        "error-page.csv" => "web page",
        other => panic!("{other} should be read"),
    }
}

#[test]
fn every_example_file_gives_its_expected_outcome() {
    let (expected, closes) = (expected(), closes());
    let files = expected["files"].as_array().unwrap();
    assert_eq!(files.len(), 42);
    for case in files {
        let name = case["file"].as_str().unwrap();
        let bytes = fixture(&format!("price-files/{name}"));
        let mut options = options(|options| options.column = case["column"].as_str().map(String::from));
        if case["outcome"] != "same" {
            let error = read(&bytes, &options).expect_err(name);
            assert_eq!(error.answers().is_some(), case["outcome"] == "ask", "{name}: {error}");
            assert_eq!(error.line(), case["line"].as_u64().map(|line| line as usize), "{name}: {error}");
            match case["answer"].as_str() {
                None => {
                    assert!(error.to_string().contains(cause_of(name)), "{name}: {error}");
                    continue;
                }
                Some("day first") => options.dates = Some(DateOrder::DayFirst),
                Some("first") => options.repeats = Some(Repeats::First),
                Some(ticker) => options.ticker = Some(ticker.into()),
            }
        }
        let series = read(&bytes, &options).unwrap_or_else(|error| panic!("{name}: {error}"));
        let unit = if series.kind() == Kind::ReturnsPercent { 100.0 } else { 1.0 };
        let wanted = match case["returns"].as_str() {
            Some("log") => closes.windows(2).map(|pair| unit * (pair[1] / pair[0]).ln()).collect(),
            Some(_) => closes.windows(2).map(|pair| unit * (pair[1] / pair[0] - 1.0)).collect(),
            None => closes.clone(),
        };
        assert_eq!(series.kind().to_string(), case["kind"], "{name}");
        assert!(is_close(series.values(), &wanted, case["tolerance"].as_f64().unwrap_or(0.001)), "{name}");
    }
}

#[test]
fn other_layouts_give_the_common_series() {
    let list = |separator: &str| closes().iter().map(f64::to_string).collect::<Vec<_>>().join(separator);
    let comma = |close: f64| close.to_string().replace('.', ",");
    let day = |i: usize| 1_405_296_000 + 86_400 * i as i64;
    let layouts = [
        format!("prices <- c({})", list(",\n  ")),
        format!("x = np.array([{}], dtype=float)", list(", ")),
        format!("[np.float64({})]", list("), np.float64(")),
        format!("[{}]", list(" ")),
        list(" "),
        format!("Close\t{}", list("\t")),
        list(";").replace('.', ","),
        list(" ").replace('.', ","),
        written("", |i, _, close| format!("[{}] {close}", i + 1)),
        written("Price, EUR\n", |_, _, close| comma(close)),
        written(",0\n", |i, _, close| format!("{i},{close}")),
        written("", |i, _, close| format!("{} {close}", i + 1)),
        written("\"Close\"\n", |_, date, close| format!("\"{}\" {close}", date.join("-"))),
        written("   Open   Close  Adj Close\n", |_, date, close| format!("{}  1.5  2.5  {close}", date.join("-"))),
        written("Date Close\n", |_, [y, m, d], close| format!("{d}/{m}/{y} {}", comma(close))),
        written("sep=;\n2014\n\nDatum;Schlusskurs;Stücke\n", |i, [y, m, d], close| {
            format!("{d}.{m}.{};{};{i}7", &y[2..], comma(close))
        }),
        written("| Date | Close |\n|---|---|\n", |_, date, close| format!("| {} | {close} |", date.join("-"))),
        written("\"Date,Close\"\n", |_, date, close| format!("\"{},{close}\"", date.join("-"))),
        written("Year,Month,Day,Value\n", |_, [y, m, d], close| format!("{y},{m},{d},{close}")),
        written("# exported\n# by hand\nobs,t,SPX\n", |i, date, close| format!("{i},{},{close}", date.concat())),
        written("", |i, date, close| format!("{},{close},{}", date.join("-"), 1000 + i * i * 7919 % 9000)),
        written("Date,Close,Close (split-adjusted)\n", |_, date, close| format!("{},5{close},{close}", date.join("-"))),
        written("Ticker,Open,High,Low,Close\n", |_, _, close| format!("A,1,2,3,{close}")),
        newest_first(&written("Date;Dernier\n", |_, [y, m, d], close| {
            let month = ["juil.", "août", "sept.", "oct.", "nov.", "déc."][m.parse::<usize>().unwrap() - 7];
            format!("{d} {month} {y};{}", comma(close).replacen('1', "1\u{202f}", 1))
        })),
        newest_first(&written("time,close\n", |i, _, close| {
            format!("{},{close}", day(i) * [1, 1000, 1_000_000][i % 3])
        })),
        newest_first(&written("time,close\n", |i, _, close| format!("{},{close}", (day(i) - day(60)) * 30_000))),
        newest_first(&written("Date,Time,Last\n", |i, _, close| {
            format!("7/14/2014,{}:{:02} {},{close}", [11, 12][i / 60], i % 60, ["AM", "PM"][i / 60])
        })),
        newest_first(&written("Date,Close\n", |i, _, close| {
            format!("2014-11-02 01:{:02}:00-0{}:00,{close}", i % 60, 4 + i / 60)
        })),
        newest_first(&written("Month,Index\n", |i, _, close| format!("{}M{:02},{close}", 2000 + i / 12, i % 12 + 1))),
        newest_first(&written("Date,Close\n", |i, _, close| format!("01/{:02}/{},{close}", i % 12 + 1, 2000 + i / 12))),
        iso(|_, close| close).replace("2014-09-02", "Date,Close\n\n2014-08-29,1905.9\n2014-08-30,NA\n2014-09-02")
            + "Average,1890\n",
        newest_first(&written("Date,Close\n", |_, [y, m, d], close| format!("{d}{m}{y},{close}"))),
        newest_first(&written("Date,Close\n", |_, [y, m, d], close| format!("{}{m}{d},{close}", &y[2..]))),
        newest_first(&written("Date,Close\n", |_, [y, m, d], close| format!("{y}. {m}. {d} 오후 3:30:00,{close}"))),
        newest_first(&written("日付\t終値\n", |_, date, close| format!("{}(月)\t{close}", date.join("/")))),
        newest_first(&written("Month,Close\n", |i, _, close| {
            format!("{}-{:02},{close}", ["Jan", "Apr", "Jul", "Oct"][i % 4], (85 + i / 4) % 100)
        })),
        written("Day,Close\n", |i, _, close| {
            format!("{}-{},{close}", ["Jan", "Mar", "Apr", "May", "Jun", "Jul"][i / 20], 10 + i % 20)
        }),
        newest_first(&written("Week,Close\n", |i, _, close| format!("{}-W{:02},{close}", 2010 + i / 50, i % 50 + 1))),
        newest_first(&written("Date,Hour,Price\n", |i, _, close| {
            format!("2014-07-{},{},{close}", 14 + i / 24, i % 24)
        })),
        written("Date\tOpen\tClose \nAdj Close \nVolume\n", |i, date, close| {
            format!("{}\t1.5\t5{close}\t{close}\t{i}7", date.join("-"))
        }),
        written("Index,LOW.Open,LOW.High,LOW.Close,LOW.Adjusted\n", |_, date, close| {
            format!("{},1,2,5{close},{close}", date.join("-"))
        }),
        written("date,close,adjustflag,Close Diff\n", |i, date, close| {
            format!("{},{close},3,{}", date.join("-"), i as f64 % 3.0 - 1.0)
        }),
        written("Date,S&P SmallCap 600\n", |_, date, close| format!("{},{close}", date.join("-"))),
        written("Date,ACME,Change\n", |i, date, close| {
            format!("{},{close},{}", date.join("-"), close - closes()[i.max(1) - 1])
        }),
        written("No,Close\n", |i, _, close| format!("{i},{close}")) + "Mean,1900\nMax,2000\n",
    ];
    let mut misread = Vec::new();
    for text in layouts {
        let head: String = text.chars().take(120).collect();
        // Rows that are oldest first give the right values even if their dates are not understood.
        let has_dates = ["2014", "Date", "time", "Month", "Week"].iter().any(|sign| text.contains(sign));
        let found = plain(&text).map(|series| (series.values().to_vec(), !days(&series).is_empty()));
        if !found.as_ref().is_ok_and(|(values, is_dated)| is_close(values, &closes(), 1e-9) && *is_dated == has_dates) {
            let found = found.map(|(values, is_dated)| (values.len(), values[0], is_dated));
            misread.push(format!("{head:?} gave {found:?}"));
        }
    }
    assert!(misread.is_empty(), "{}", misread.join("\n"));
}

#[test]
fn an_unnamed_close_is_found_in_any_order_of_a_bar() {
    for order in [[0, 1, 2, 3], [3, 0, 1, 2], [0, 3, 1, 2], [2, 1, 0, 3], [3, 1, 2, 0]] {
        let text = written("Ngày,A,B,C,D\n", |i, date, close| {
            let open = closes()[i.max(1) - 1] + 0.25;
            let bar = [open, open.max(close) + 1.0, open.min(close) - 1.0, close];
            format!("{},{}", date.join("-"), order.map(|place| bar[place].to_string()).join(","))
        });
        for text in [newest_first(&text), text] {
            assert_eq!(plain(&text).unwrap().values(), closes(), "{order:?}");
        }
    }
}

#[test]
fn a_word_in_a_name_does_not_choose_between_two_series() {
    for header in ["Dow Jones Industrial Average,VIX", "LOW,HD", "SPY,Risk-free rate", "S&P 500 Total Return,Yield"] {
        let text =
            written(&format!("Date,{header}\n"), |i, date, close| format!("{},{close},20.{}", date.join("-"), i % 7));
        assert!(plain(&text).unwrap_err().to_string().contains("Which one?"), "{header}");
    }
    let text =
        written("Date,Return,VIX\n", |i, date, close| format!("{},{},{close}", date.join("-"), (i % 5) as f64 - 2.0));
    assert!(plain(&text).unwrap_err().to_string().contains("Which one?"));
}

#[test]
fn blocks_side_by_side_keep_their_own_dates() {
    let text =
        written("Date,A,,Date,B\n", |i, date, close| format!("{}-01-01,{i}.5,,{},{close}", 2200 - i, date.join("-")));
    let series = read(text.as_bytes(), &options(|options| options.column = Some("B".into()))).unwrap();
    assert_eq!(series.values(), closes());
}

#[test]
fn what_could_be_misread_is_refused_with_its_line() {
    let file = iso(|_, close| close);
    for (text, line, cause) in [
        (file.replace("1927.75", "1,927.75"), Some(5), "3 cells"),
        (file.replace("1927.75", "\"1927,75\""), Some(5), "decimal point"),
        (file.replace("1927.75", "-27.75"), Some(5), "negative"),
        (file.replace("1927.75", "1.9K"), Some(5), "not a number"),
        (file.replace("2014-07-17", "2014-02-30"), Some(5), "not a date"),
        (file.replace("2014-07-17", "soon"), Some(5), "not a date"),
        (file.replace("2014-07-17", ""), Some(5), "no date"),
        (file.replace("2014-12-31", "2014-12-3x"), Some(121), "not a date"),
        (file.replace("Close", "Volume"), None, "volumes"),
        (file.replace("2014-07-17,1927.75", "...,..."), Some(5), "shortened"),
        ("[1.5, 2.5, ..., 3.5]".into(), Some(1), "shortened"),
        ("1.5\n2.5\n".repeat(50_001), None, "100,000"),
        ("{\"error\": \"quota\"}".into(), None, "JSON"),
        ("%PDF-1.4".into(), None, "PDF"),
        (" \n".into(), None, "empty"),
    ] {
        let error = plain(&text).expect_err(cause);
        assert!(error.line() == line && error.to_string().contains(cause), "{cause}: {error}");
    }
    assert!(read(&vec![b'1'; 50_000_001], &ReadOptions::default()).unwrap_err().to_string().contains("50 MB"));
}

#[test]
fn a_question_is_asked_only_where_the_answer_matters() {
    let two = |second: fn(f64) -> f64| {
        written("Date,AAA,BBB\n", move |_, date, close| format!("{},{close},{}", date.join("-"), second(close)))
    };
    assert_eq!(plain(&two(|close| close + 1.0)).unwrap_err().answers().unwrap(), ["AAA", "BBB"]);
    assert!(plain(&two(|close| close)).is_ok());

    let around_1000 = written("", |i, _, _| if i % 7 < 3 { format!("99{}", i % 7) } else { format!("1.00{}", i % 7) });
    assert_eq!(plain(&around_1000).unwrap().values()[2..4], [992.0, 1003.0]);
}

#[test]
fn choices_change_what_is_read() {
    let range = options(|options| (options.from, options.to) = (Some("2014-07-15".into()), Some("2014-10-20".into())));
    assert_eq!(read(&fixture("price-files/negative-price.csv"), &range).unwrap().values(), &closes()[1..70]);
    let reversed = read(&fixture("price-files/column.txt"), &options(|options| options.reverse = true)).unwrap();
    assert!(reversed.values().iter().eq(closes().iter().rev()));
    let by_number =
        read(&fixture("price-files/metatrader4.csv"), &options(|options| options.column = Some("3".into())));
    assert_eq!(by_number.unwrap().values()[0], 1929.25);
}

#[test]
fn a_merged_heading_stands_over_all_its_columns() {
    let by_ticker = written("Date,ACME,,,BOLT,,\n,Open,Close,Volume,Open,Close,Volume\n", |index, date, close| {
        format!("{},{},{},{index}00,{},{close},{index}50", date.join("-"), close / 2.0, close / 3.0, close + 0.5)
    });
    let by_field = written(",Open,,Close,\nDate,ACME,BOLT,ACME,BOLT\n", |_, date, close| {
        format!("{},{},{},{},{close}", date.join("-"), close / 2.0, close + 0.5, close / 3.0)
    });
    assert_common([by_ticker, by_field], &options(|options| options.ticker = Some("BOLT".into())), Days::Common);
}
