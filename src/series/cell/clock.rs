//! A time of day as it is written.

/// "16:00", "4:00:05.5 PM" or "00:00:00-04:00": the time of day and the offset from UTC.
pub fn clock(text: &str) -> Option<(f64, f64)> {
    let (digits, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && !":.".contains(c)).unwrap_or(text.len()));
    let fields: Vec<f64> = digits.split(':').map(|field| field.parse().ok()).collect::<Option<_>>()?;
    let (mut hour, minute, second) = match fields[..] {
        [hour, minute] => (hour, minute, 0.0),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    if let Some(half @ ("am" | "pm")) = rest.trim().to_ascii_lowercase().replace('.', "").get(..2) {
        hour = hour % 12.0 + if half == "pm" { 12.0 } else { 0.0 };
    }
    let is_zone = |word: &str| {
        let offset = word.trim_start_matches(|c: char| c.is_alphabetic() || "./_".contains(c));
        offset.is_empty()
            || (offset.starts_with(['+', '-']) && offset[1..].bytes().all(|byte| byte.is_ascii_digit() || byte == b':'))
    };
    if !rest.split(['(', '[']).next()?.split([' ', '\u{202f}']).all(is_zone) {
        return None;
    }
    let offset = rest.find(['+', '-']).and_then(|sign| {
        let zone: String =
            rest[sign + 1..].chars().filter(|&c| c != ':').take_while(char::is_ascii_digit).take(4).collect();
        let packed: u32 = zone.parse().ok()?;
        let minutes = f64::from(if zone.len() > 2 { packed / 100 * 60 + packed % 100 } else { packed * 60 });
        Some(if rest[sign..].starts_with('-') { -minutes } else { minutes })
    });
    let time = ((hour * 60.0 + minute) * 60.0 + second) * 1000.0;
    (hour <= 24.0 && minute < 60.0 && second < 61.0).then_some((time, offset.unwrap_or(0.0) * 60_000.0))
}

/// A time of day in a column of its own: "16:00" or 160000.
pub fn time_of_day(cell: &str) -> Option<f64> {
    match cell.parse::<u32>() {
        Ok(packed) => Some(f64::from((packed / 10_000 % 100 * 60 + packed / 100 % 100) * 60 + packed % 100) * 1000.0),
        Err(_) => clock(cell).map(|(time, _)| time),
    }
}
