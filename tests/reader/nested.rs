//! JSON, and what R's `dput` writes.

use scope_garch::ErrorKind;
use scope_garch::series::ReadOptions;

use crate::examples::*;

/// A template for each day, with commas between.
fn each(template: &str) -> String {
    each_day(",", |date, day, close| {
        let index = dates().iter().position(|other| other == date).unwrap();
        let open = closes()[index.max(1) - 1] + 0.25;
        let fields = [
            ("DATE", date.to_string()),
            ("DAY", day.to_string()),
            ("SECONDS", (day * 86_400).to_string()),
            ("INDEX", index.to_string()),
            ("OPEN", open.to_string()),
            ("HIGH", (open.max(close) + 1.0).to_string()),
            ("LOW", (open.min(close) - 1.0).to_string()),
            ("CLOSE", close.to_string()),
            ("OTHER", (close / 16.0).to_string()),
            ("VOLUME", (1000 + index * index * 7919 % 9000).to_string()),
        ];
        fields.iter().fold(template.into(), |text, (name, value)| text.replace(name, value))
    })
}

/// The text with each `<…>` replaced by `each` of what it holds.
fn filled(text: &str) -> String {
    let part = |(index, part): (usize, &str)| if index % 2 == 1 { each(part) } else { part.into() };
    text.split(['<', '>']).enumerate().map(part).collect()
}

#[test]
fn a_table_is_found_in_json_of_any_shape() {
    let files = [
        r#"{"status":"OK","results":[<{"v":VOLUME,"vw":OPEN,"o":OPEN,"c":CLOSE,"h":HIGH,"l":LOW,"t":SECONDS000,"n":7}>]}"#,
        r#"{"c":[<CLOSE>],"h":[<HIGH>],"l":[<LOW>],"o":[<OPEN>],"s":"ok","t":[<SECONDS>],"v":[<VOLUME>]}"#,
        r#"{"a":{"b":[{"c":{"d":[<{"fecha":"DATE","cierre":"CLOSE","volumen":VOLUME}>]}}]}}"#,
        r#"{"candles":[<{"complete":true,"time":"DATET00:00:00.000000000Z","mid":{"o":"OPEN","h":"HIGH","l":"LOW","c":"CLOSE"}}>]}"#,
        r#"[<{"date":{"raw":SECONDS},"open":{"raw":OPEN},"close":{"raw":CLOSE}}>]"#,
        r#"{"base":"EUR","rates":{<"DATE":{"USD":CLOSE}>}}"#,
        r#"{"bpi":{<"DATE":CLOSE>},"disclaimer":"none"}"#,
        r#"{<"SECONDS000":{"Open":OPEN,"Close":CLOSE}>}"#,
        r#"{<"DATE":[OPEN,HIGH,LOW,CLOSE]>}"#,
        r#"{"Date":{<"INDEX":"DATE">},"Close":{<"INDEX":CLOSE>}}"#,
        r#"{"columns":["Close","Open"],"index":[<SECONDS000>],"data":[<[CLOSE,OPEN]>]}"#,
        r#"{"name":"Close","index":[<SECONDS000000000>],"data":[<CLOSE>]}"#,
        r#"{"schema":{"fields":[{"name":"Date"},{"name":"Close"}]},"data":[<{"Date":"DATE","Close":CLOSE}>]}"#,
        r#"{"dataset":{"column_names":["Date","Settle","Open"],"data":[<["DATE",CLOSE,OPEN]>]}}"#,
        r#"{"datatable":{"data":[<["A","DATE",OPEN,CLOSE]>],"columns":[{"name":"ticker"},{"name":"date"},{"name":"open"},{"name":"close"}]}}"#,
        r#"[["Date","Open","Close"],<["DATE",OPEN,CLOSE]>]"#,
        r#"[<[SECONDS,LOW,HIGH,OPEN,CLOSE,VOLUME]>]"#,
        r#"{"error":[],"result":{"XBT":[<[SECONDS,"OPEN","HIGH","LOW","CLOSE","OPEN","VOLUME.5",VOLUME]>],"last":1}}"#,
        r#"[<[SECONDS000,CLOSE]>]"#,
        r#"{"data":[<[SECONDS000,CLOSE]>]}"#,
        r#"{"volumes":[<[SECONDS,VOLUME]>],"prices":[<[SECONDS,CLOSE]>]}"#,
        r#"[[<"DATE">],[<CLOSE>]]"#,
        r#"{"data":{"klines":[<"DATE,OPEN,CLOSE,HIGH,LOW,VOLUME">]}}"#,
        r#"[<{"Date":"\/Date(SECONDS000)\/","Close":CLOSE}>]"#,
        r#"[{"Date":"2014-07-11","Close":NaN},<{"Date":"DATE","Close":CLOSE}>,{"Date":"2015-01-02","Close":null}]"#,
        r#"{"dividends":[<{"date":"DATE","amount":0.5}>],"history":[<{"date":"DATE","close":CLOSE}>]}"#,
        r#"{"t":[<SECONDS>],"end_time":[<SECONDS>],"price":[<CLOSE>]}"#,
        r#"[<{"x":SECONDS000,"y":CLOSE}>]"#,
        r#"jQuery_1([<{"date":"DATE","close":CLOSE}>]);"#,
        "```json\n[<[SECONDS,CLOSE]>]\n```",
    ];
    let lines = each(r#"{"date":"DATE","close":CLOSE}"#).replace("},{", "}\n{");
    let pages = filled(r#"[{"rows":[<{"date":"DATE","close":CLOSE}>]}]"#)
        .replace(r#",{"date":"2014-10-01""#, r#"]},{"rows":[{"date":"2014-10-01""#);
    let periods = filled(r#"{"1":{<"DATE":CLOSE>}}"#).replace(r#","2014-10-01""#, r#"},"2":{"2014-10-01""#);
    assert_common(files.map(filled).into_iter().chain([lines, pages, periods]), &ReadOptions::default(), Days::Common);

    let sorted_as_text: serde_json::Value = serde_json::from_str(&filled(r#"{"0":{<"INDEX":CLOSE>}}"#)).unwrap();
    let undated = [r#"{"prices":[<CLOSE>]}"#, r#"[<"CLOSE">]"#, "[<[CLOSE]>]", r#"[<{"open":OPEN,"close":CLOSE}>]"#];
    assert_common(
        undated.map(filled).into_iter().chain([sorted_as_text.to_string()]),
        &ReadOptions::default(),
        Days::Any,
    );
}

#[test]
fn several_series_in_json_are_a_question() {
    for text in [
        r#"{"BOLT":[{"date":"2014-07-11","close":9.5},<{"date":"DATE","close":OTHER}>],"ACME":[<{"date":"DATE","close":CLOSE}>]}"#,
        r#"[{"symbol":"BOLT","t":[<1SECONDS>],"close":[<OTHER>]},{"symbol":"ACME","t":[<SECONDS>],"close":[<CLOSE>]}]"#,
        r#"{"rates":{<"DATE":{"BOLT":OTHER,"ACME":CLOSE}>}}"#,
        r#"[<{"symbol":"BOLT","date":"DATE","close":OTHER},{"symbol":"ACME","date":"DATE","close":CLOSE}>]"#,
        r#"{"BOLT":[<[SECONDS,OTHER]>],"ACME":[<[SECONDS,CLOSE]>]}"#,
    ] {
        assert_refused(filled(text), ErrorKind::OpenQuestion, "BOLT");
        assert_common([filled(text)], &options(|options| options.ticker = Some("ACME".into())), Days::Common);
    }
}

#[test]
fn an_apis_error_is_quoted() {
    for (reply, message) in [
        (r#"{"Note":"Our standard API call frequency is 5 calls per minute."}"#, "5 calls per minute."),
        (
            r#"{"chart":{"result":null,"error":{"code":"Not Found","description":"No data found"}}}"#,
            "\"No data found\"",
        ),
        (r#"{"code":-1121,"msg":"Invalid symbol."}"#, "\"Invalid symbol.\""),
        (r#"{"errors":[{"code":1,"message":"Bad key"},{"code":2,"message":"Bad day"}]}"#, "Bad key"),
        (r#"{"error":["EQuery:Unknown asset pair"]}"#, "Unknown asset pair"),
        (r#"{"s":"no_data"}"#, "no_data"),
        ("[]", "No table"),
    ] {
        assert_refused(reply, ErrorKind::BadInput, message);
    }
}

#[test]
fn a_fault_in_json_is_named_with_its_record() {
    let records = filled(r#"[<{"date":"DATE","close":CLOSE}>]"#);
    assert_refused(records.replace("1927.75", "\"soon\""), ErrorKind::BadInput, "Record 4: \"soon\" is not a number");
    assert_refused(&records[..2000], ErrorKind::BadInput, "ends too soon");
    assert_refused(records.replace("1927.75", "19x"), ErrorKind::BadInput, "damaged");
    assert_refused(
        r#"[{"date":"2014-07-14","close":1},{"date":"2014-07-15","close":2}]"#,
        ErrorKind::PastLimit,
        "2 found",
    );
}

#[test]
fn nested_data_past_a_limit_are_refused() {
    assert_refused("[".repeat(100_000), ErrorKind::PastLimit, "64 levels");
    assert_refused("list(".repeat(100_000), ErrorKind::PastLimit, "64 levels");
    assert_refused(format!("[[{}0]]", "0,".repeat(2_000_000)), ErrorKind::PastLimit, "2 million");
    assert_refused("list(a = 1:9000000000000)", ErrorKind::PastLimit, "2 million");
    let own_keys: Vec<String> = (0..3000).map(|index| format!("{{\"k{index}\":1}}")).collect();
    assert_refused(format!("[{}]", own_keys.join(",")), ErrorKind::PastLimit, "2,000 columns");
}

#[test]
fn what_dput_writes_is_read() {
    let dated = [
        r#"structure(list(Date = structure(c(<DAY>), class = "Date"), Open = c(<OPEN>), Close = c(<CLOSE>), Volume = c(<VOLUMEL>)), class = "data.frame", row.names = c(NA, -120L))"#,
        r#"structure(c(<OPEN>, <CLOSE>), class = c("xts", "zoo"), src = "yahoo", index = structure(c(<SECONDS>), tzone = "UTC", tclass = "Date"), dim = c(120L, 2L), dimnames = list(NULL, c("A.Open", "A.Close")))"#,
        r#"structure(c(<CLOSE>), index = structure(c(<DAY>), class = "Date"), class = "zoo")"#,
        r#"c(<`DATE` = CLOSE>)"#,
        r#"structure(c(<CLOSE>), .Names = c(<"DATE">))"#,
        r#"structure(list(d = structure(1:120, .Label = c(<"DATE">), class = "factor"), p = c(<CLOSE>)), .Names = c("d", "p"))"#,
        r#"structure(list(Close = c(<CLOSE>)), class = "data.frame", row.names = c(<"DATE">))"#,
        r#"prices = data.frame(day = as.Date(c(<"DATE">)), close = c(<CLOSE>))"#,
    ];
    assert_common(dated.map(filled), &ReadOptions::default(), Days::Common);
    let series = filled(r#"structure(c(NA, <CLOSE>), tsp = c(2005.5, 2015.5, 12), class = "ts")"#);
    let undated = [
        format!("> dput(x)\n{series}\n> "),
        format!("x <- {series}"),
        filled("ts(c(<CLOSE>), start = c(2005, 7), frequency = 12)"),
        filled(r#"structure(list(n = 1:120, x = c(<CLOSE>)), row.names = c(NA, -120L), .internal.selfref = POINTER)"#)
            .replace("POINTER", "<pointer: 0x1>"),
    ];
    assert_common(undated, &ReadOptions::default(), Days::Any);
    assert_refused(&series[..500], ErrorKind::BadInput, "ends too soon");
}
