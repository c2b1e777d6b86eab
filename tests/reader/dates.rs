//! Dates and times, and the order that they give.

use scope_garch::series::{ReadOptions, Repeats, RowOrder, read};

use crate::examples::*;

/// Six bars a day from 10:00, each time written by `time(hour)`.
fn hourly(header: &str, time: impl Fn(usize) -> String) -> String {
    let delimiter = &header[4..5];
    written(header, |index, _, close| format!("2014-07-{:02}{}{delimiter}{close}", 1 + index / 6, time(10 + index % 6)))
}

fn on_dial(hour: usize) -> usize {
    (hour + 11) % 12 + 1
}

/// In an order that only the dates and times can undo.
fn shuffled(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    let rows = (0..120).map(|index| lines[1 + index * 7 % 120]);
    [lines[0]].into_iter().chain(rows).collect::<Vec<_>>().join("\n")
}

#[test]
fn dates_in_other_forms_are_read() {
    let number = |part: &str| part.parse::<u32>().unwrap();
    let files = [
        written("Jahr;Monat;Tag;Kurs\n", |_, [y, m, d], close| format!("{y};{m};{d};{close}")),
        written("d,m,y,Close\n", |_, [y, m, d], close| format!("{d},{m},{y},{close}")),
        written("kk pv vuosi hinta\n", |_, [y, m, d], close| format!("{m} {d} {y} {close}")),
        written("年,月,日,終値\n", |_, [y, m, d], close| format!("{y},{m},{d},{close}")),
        written("yy,mm,dd,Close\n", |_, [y, m, d], close| format!("{},{m},{d},{close}", &y[2..])),
        written("Year,Month,DOM,Close\n", |_, [y, m, d], close| format!("{y},{},{d},{close}", month_name(m))),
        written("day month year open close\n", |_, [y, m, d], close| format!("{d} {} {y} 1.5 {close}", month_name(m))),
        written("Date,Open,Close\n", |_, [y, m, d], close| format!("{} {d}, {y},1.5,{close}", month_name(m))),
        written("Ticker,Date,Close\n", |_, [y, m, d], close| format!("A,Monday, {} {d}, {y},{close}", month_name(m))),
        written("Date, Open, Close\n", |_, [y, m, d], close| format!("{} {d}, {y}, 1.5, {close}", month_name(m))),
        written("Date;Close\n", |_, [y, m, d], close| format!("{} {d};{y};{close}", month_name(m))),
        written("Date;Close\n", |_, [_, m, d], close| format!("20,14{},{}{d};{close}", &m[..1], &m[1..])),
        written("日付,終値\n", |_, date, close| format!("{}(月),{close}", date.join("/"))),
        written("Date,Close,Note\n", |_, [y, m, d], close| format!("{d} {}, {y},{close},", month_name(m))),
        written("Date,Open,Close\n", |_, [y, m, d], close| format!("{m}/{d}/{y}, 4:00:00 PM,1.5,{close}")),
        written("Date;Close\n", |_, [y, m, d], close| format!("=\"{d}.{m}.{y}\";=\"{close}\"")),
        written("Date,Close\n", |_, date, close| format!("\"=\"\"{}\"\"\",{close}", date.concat())),
        written("Date,Close\n", |_, date, close| format!("'{},{close}", date.concat())),
        written("日期,收盤\n", |_, [_, m, d], close| format!("103{m}{d},{close}")),
        written("日期,收盤\n", |_, [_, m, d], close| format!("民國103年{}月{}日,{close}", number(m), number(d))),
        written("日期,收盤\n", |_, [_, m, d], close| format!("103.{m}.{d},{close}")),
        written("Date,Close\n", |_, [_, m, d], close| format!("{d}/{m}/2557,{close}")),
    ];
    let reversed: Vec<String> = files.iter().map(|text| newest_first(text)).collect();
    let headless = [
        written("", |_, [y, m, d], close| format!("{y} {m} {d} {close}")),
        written("", |_, [y, m, d], close| format!("{} {d}, {y},{close}", month_name(m))),
    ];
    assert_common(files.into_iter().chain(reversed).chain(headless), &ReadOptions::default(), Days::Common);
}

#[test]
fn taiwans_years_run_on_past_99() {
    let text =
        written("日期,收盤\n", |index, _, close| format!("{}/{:02}/15,{close}", 95 + index / 12, index % 12 + 1));
    let series = plain(&newest_first(&text)).unwrap();
    assert_eq!(series.values(), closes());
    assert_eq!([&days(&series)[0], &days(&series)[119]], ["2006-01-15", "2015-12-15"]);
}

#[test]
fn weekdays_tell_the_epoch_of_day_numbers() {
    let file =
        |at_1970: i64| format!("date,close\n{}", each_day("\n", |_, day, close| format!("{},{close}", day + at_1970)));
    assert_common([25_569, 3653, 0, 24_107, 719_529, 719_163].map(file), &ReadOptions::default(), Days::Common);
    assert_warns(&plain(&file(3653)).unwrap(), "Stata");
    assert_eq!(plain(&file(25_569)).unwrap().warnings(), [""; 0]);

    let sundays = plain(&written("date,close\n", |index, _, close| format!("{},{close}", 41_833 + 7 * index))).unwrap();
    assert_eq!(days(&sundays)[0], "2014-07-13");
    let every_day = plain(&written("date,close\n", |index, _, close| format!("{},{close}", 19_918 + index))).unwrap();
    assert_warns(&every_day, "do not confirm");
}

#[test]
fn halves_of_the_day_order_the_rows_in_many_languages() {
    let halves = [
        ["a.m.", "p.m."],
        ["a.\u{a0}m.", "p.\u{a0}m."],
        ["π.μ.", "μ.μ."],
        ["SA", "CH"],
        ["ÖÖ", "ÖS"],
        ["ص", "م"],
        ["dop.", "odp."],
        ["de.", "du."],
        ["午前", "午後"],
    ];
    let mut files = Vec::new();
    for half in halves {
        files.push(hourly("Date;Close\n", |hour| format!(" {}:00:00 {}", on_dial(hour), half[hour / 12])));
        files.push(hourly("Date;Time;Close\n", |hour| format!(";{}:00 {}", on_dial(hour), half[hour / 12])));
    }
    for half in [["上午", "下午"], ["ÖÖ", "ÖS"], ["de.", "du."]] {
        files.push(hourly("Date;Close\n", |hour| format!(" {} {}:00", half[hour / 12], on_dial(hour))));
    }
    files.push(hourly("Date Time Close\n", |hour| format!(" {}:00 {}", on_dial(hour), ["a. m.", "p. m."][hour / 12])));
    assert_common(files.iter().map(|text| shuffled(text)), &ReadOptions::default(), Days::Any);
}

#[test]
fn a_zones_name_leaves_the_order_alone() {
    let zones = [
        "America/Port-au-Prince",
        "Europe/Amsterdam",
        "AMT",
        "PMST",
        "Etc/GMT+5",
        "Eastern Standard Time",
        "EDT",
        "GMT-0400 (Eastern Daylight Time)",
    ];
    let files = zones.map(|zone| hourly("Time,Close\n", |hour| format!(" {hour}:00:00 {zone}")));
    let reversed = files.clone().map(|text| newest_first(&text));
    let clocks_go_back = written("Time,Close\n", |index, _, close| {
        format!("2014-11-02 01:{:02}:00 {},{close}", index % 60, ["EDT", "EST"][index / 60])
    });
    let spaced = hourly("Time Close\n", |hour| format!(" {hour}:00:00 America/New_York"));
    assert_common(
        [&files[..], &reversed, &[shuffled(&clocks_go_back), spaced]].concat(),
        &ReadOptions::default(),
        Days::Any,
    );
}

#[test]
fn times_that_are_not_understood_do_not_reorder_the_file_unasked() {
    let order = |order: RowOrder| options(|options| options.rows = Some(order));
    for text in [
        hourly("Date;Close\n", |hour| format!(" {}:00 {}", on_dial(hour), ["asubuhi", "mchana"][hour / 12])),
        hourly("Date;Close\n", |hour| format!(" {} {}:00", ["pagi", "sore"][hour / 12], on_dial(hour))),
        hourly("Date;Close\n", |hour| format!(" {}:00", on_dial(hour))),
    ] {
        assert_eq!(plain(&text).unwrap_err().answers().unwrap(), ["oldest-first", "newest-first", "by-date"]);
        assert_common([&text], &order(RowOrder::OldestFirst), Days::Any);
        assert_common([newest_first(&text)], &order(RowOrder::NewestFirst), Days::Any);
        assert_eq!(read(text.as_bytes(), &order(RowOrder::ByDate)).unwrap().values()[0], closes()[3]);
        let wrong_way = read(text.as_bytes(), &order(RowOrder::NewestFirst)).unwrap_err();
        assert!(wrong_way.to_string().contains("would come after"), "{wrong_way}");
    }
}

#[test]
fn a_date_with_two_prices_is_a_question() {
    let text =
        iso(|_, close| close).replace("2014-07-17,1927.75", "2014-07-17,1.5\n2014-07-17,2.5\n2014-07-17,1927.75");
    let question = plain(&text).unwrap_err();
    assert_eq!((question.answers().unwrap(), question.line()), (&["first".to_string(), "last".into()][..], Some(6)));
    let keep = |choice: Repeats| options(|options| options.repeats = Some(choice));
    assert_common([&text], &keep(Repeats::Last), Days::Common);
    assert_common([newest_first(&text)], &keep(Repeats::First), Days::Common);
    assert_eq!(read(text.as_bytes(), &keep(Repeats::First)).unwrap().values()[3], 1.5);
}

#[test]
fn a_date_range_can_be_spelled_in_several_ways() {
    for from in [
        "2014-08-01",
        "2014/8/1",
        "1 Aug 2014",
        "2014-08",
        "2014-08-01T09:30:00",
        "Aug 1, 2014, 9:30 AM",
        "Fri Aug 1 16:00:00 2014",
        "2014-08-01 04-PM",
    ] {
        let series = read(iso(|_, close| close).as_bytes(), &options(|options| options.from = Some(from.into())));
        assert_eq!(days(&series.unwrap())[0], "2014-08-01", "{from}");
    }
}

#[test]
fn real_dates_win_over_numbers_that_only_run_one_way() {
    let (rising, falling) = (|day: i64| 1_200_000_000 + 1013 * day, |day: i64| 1_400_000_000 - 977 * day);
    let mut files = Vec::new();
    for count in [rising, falling, |day: i64| 2 * day + 9000] {
        let dates: [fn(&str, i64) -> String; 4] = [
            |date, _| format!("\"{date}\""),
            |date, _| date.replace('-', ""),
            |_, day| (day + 25_569).to_string(),
            |_, day| (day * 86_400_000).to_string(),
        ];
        for date in dates {
            let rows = each_day("\n", |written, day, close| format!("{},{},{close}", count(day), date(written, day)));
            files.extend(["Supply,Date,Close", "Supply,when,Close"].map(|header| format!("{header}\n{rows}")));
            let record = |written: &str, day, close| {
                format!(r#"{{"Supply":{},"Close":{close},"Date":{}}}"#, count(day), date(written, day))
            };
            files.push(format!("[{}]", each_day(",", record)));
            let (index, data) = (
                each_day(",", |written, day, _| date(written, day)),
                each_day(",", |_, day, close| format!("[{close},{}]", count(day))),
            );
            files.push(format!(r#"{{"columns":["Close","Supply"],"index":[{index}],"data":[{data}]}}"#));
        }
    }
    assert_common(files, &ReadOptions::default(), Days::Common);
}

#[test]
fn a_count_is_not_taken_for_dates_in_silence() {
    let beside =
        |first: usize| plain(&written("Supply,Close\n", |index, _, close| format!("{},{close}", first - 1013 * index)));
    let in_2065 = beside(3_000_000_000).unwrap();
    assert_eq!((in_2065.values(), days(&in_2065).len()), (&closes()[..], 0));
    assert_warns(&beside(1_400_000_000).unwrap(), "\"Supply\" is taken for Unix time");
    let near_excels_days = written("Shares,Close\n", |index, _, close| format!("{},{close}", 40_000 + 3 * index));
    assert_warns(&plain(&near_excels_days).unwrap(), "\"Shares\" is taken for day numbers");
}

#[test]
fn dates_of_a_market_that_never_closes_win_over_a_count_before_them() {
    let expected: Vec<String> = {
        let named = written("Date,Close\n", |index, _, close| format!("{},{close}", 44_197 + index));
        days(&plain(&named).unwrap())
    };
    for count in [|index: usize| 40_000 + 3 * index, |index: usize| 1_500_000_000 - 123_457 * index] {
        for date in [|index: usize| 44_197 + index, |index: usize| 1_609_459_200 + 86_400 * index] {
            let file =
                written("supply,ts,Close\n", |index, _, close| format!("{},{},{close}", count(index), date(index)));
            let series = plain(&file).unwrap();
            assert_eq!((series.values(), &days(&series)), (&closes()[..], &expected));
        }
    }
}

#[test]
fn row_labels_in_the_shape_of_months_are_not_dates() {
    let labels: [fn(usize) -> String; 6] = [
        |index| format!("{}-1", 930 + index),
        |index| format!("{}-{}", 2000 + index / 12, 1 + index % 12),
        |index| format!("{}-1", 1900 + index),
        |index| format!("{}-1", 5000 + index),
        |index| format!("{}-{}", 995 + index / 5, 1 + index % 5),
        |index| format!("{}-{}", 1950 + index / 5, 1 + index % 5),
    ];
    for label in labels {
        let file = |mark: &str| {
            written(",Date,Close\n", |index, date, close| format!("{},{},{close}", label(index), date.join(mark)))
        };
        assert_common([file("-"), newest_first(&file("-")), file("")], &ReadOptions::default(), Days::Common);
    }
    let undated = plain(&written(",Close\n", |index, _, close| format!("{},{close}", labels[0](index)))).unwrap();
    assert_eq!((undated.values(), undated.column(), days(&undated).len()), (&closes()[..], "Close", 0));
}

#[test]
fn six_digit_dates_that_lost_their_zeros_are_told_from_day_numbers() {
    // 2003 and 2008 have the weekdays of 2014 from March on.
    for (year, header) in [(2003, "Date,Close\n"), (2008, "Date,Close\n"), (2003, "")] {
        let file = written(header, |_, [_, month, day], close| format!("{}{month}{day},{close}", year % 100));
        let series = plain(&file).unwrap();
        assert_eq!((series.values(), &days(&series)[0]), (&closes()[..], &format!("{year}-07-14")));
    }
    let day_first = written("Date,Close\n", |_, [_, month, day], close| {
        format!("{}{month}14,{close}", day.trim_start_matches('0'))
    });
    assert_common([day_first], &ReadOptions::default(), Days::Common);

    let month_ends = |index: usize| (95 + index / 12) % 100 * 10_000 + (1 + index % 12) * 100 + 28;
    let monthly = plain(&written("Date,Close\n", |index, _, close| format!("{},{close}", month_ends(index)))).unwrap();
    assert_eq!((monthly.values(), &days(&monthly)[60][..]), (&closes()[..], "2000-01-28"));
    // Excel's numbers for 2010 are all valid with the day first.
    for step in [1, 7] {
        let excel =
            plain(&written("Date,Close\n", |index, _, close| format!("{},{close}", 40_182 + step * index))).unwrap();
        assert_eq!((excel.values(), &days(&excel)[0][..]), (&closes()[..], "2010-01-04"));
    }
}

#[test]
fn ticks_take_their_day_from_its_column_and_their_time_from_a_count() {
    // 2024-03-05 in Unix time, and then a trade about every three minutes from 09:30.
    const DAY: u64 = 1_709_596_800_000;
    let time = |index: usize| 34_200_000 + 171_007 * index as u64;
    let packed = |ms: u64| format!("{}{:02}{:02}{:03}", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000);
    let cases: [(&str, &dyn Fn(u64) -> String); 6] = [
        ("nanoseconds", &|ms| format!("{ms}000000")),
        ("time", &|ms| format!("{}.{:03}", ms / 1000, ms % 1000)),
        ("time", &|ms| ms.to_string()),
        ("time", &packed),
        ("timestamp", &|ms| format!("{ms}000")),
        ("timestamp", &|ms| (DAY + ms).to_string()),
    ];
    for (day, (heading, cell)) in ["20240305", "2024-03-05"].into_iter().flat_map(|day| cases.map(|case| (day, case))) {
        let text = written(&format!("{heading},price,date\n"), |index, _, close| {
            format!("{},{close},{day}", cell(time(index)))
        });
        let series = plain(&text).unwrap_or_else(|error| panic!("{error} in {}", &text[..80]));
        let wanted: Vec<f64> = (0..120).map(|index| (DAY + time(index)) as f64).collect();
        assert!(series.values() == closes() && is_close(series.dates(), &wanted, 0.01), "{}", &text[..80]);
    }
}
