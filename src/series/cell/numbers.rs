//! Numbers as people write them.

use super::blanks::trimmed;
use super::conventions::Decimal;

/// Placeholders that data libraries write for a missing value.
const SENTINELS: [f64; 5] = [-99.0, -99.99, -999.0, -9999.0, -999.99];
const CURRENCY_SIGNS: &str = "$€£¥₹₩₽₺₪฿₿¢₫₴₦₱￥＄円元원";
const CURRENCY_WORDS: &str = "USD EUR GBP GBX GBp JPY CHF CAD AUD NZD CNY RMB HKD SGD INR KRW SEK NOK DKK PLN CZK HUF RON RUB TRY BRL \
    MXN ZAR ILS THB IDR TWD BTC USDT US CA AU NZ HK NT MX CN JP A C S R kr kr. zł Kč Ft Fr. Rs Rs. Rp TL lei руб руб. р. p";

/// Follows the number of a workbook's cell that is shown in per cent. It is a private character, so no file has it.
pub const PERCENT_FORMAT: char = '\u{e000}';

const BASIS_POINTS: [&str; 2] = ["bp", "bps"];

/// By its sign, or by a code of three capitals.
pub fn names_currency(text: &str) -> bool {
    let is_code = |word: &str| word.len() == 3 && word.bytes().all(|byte| byte.is_ascii_uppercase());
    let mut codes = text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| is_code(word));
    text.contains(|c: char| CURRENCY_SIGNS.contains(c))
        || codes.any(|code| CURRENCY_WORDS.split(' ').any(|known| known == code))
}

/// Whether a cell that holds a number also has a currency or basis points. No other word can stand in it.
pub fn has_unit(cell: &str) -> bool {
    names_currency(cell) || cell.contains(|c: char| c.is_alphabetic() && !"eE".contains(c))
}

fn is_minus(c: char) -> bool {
    matches!(c, '-' | '−' | '–' | '‐' | '‑' | '－')
}

/// Whether what stands around the digits makes them negative, or none if it is not a sign, a currency or a per cent.
fn affix_sign(before: &str, after: &str) -> Option<bool> {
    let is_mark = |c: char| c.is_whitespace() || is_minus(c) || "+()%％'=\"".contains(c) || CURRENCY_SIGNS.contains(c);
    let is_currency = |word: &str| {
        word.is_empty()
            || BASIS_POINTS.contains(&word)
            || (CURRENCY_WORDS.split(' ').any(|known| known == word)
                && (word.len() > 1 || word == "p" || before.contains('$') || before.trim() == "R"))
    };
    let marks = || before.chars().chain(after.chars());
    let negative = marks().filter(|&c| is_minus(c)).count() + usize::from(before.contains('(') && after.contains(')'));
    ([before, after].iter().all(|affix| affix.split(is_mark).all(is_currency)) && negative <= 1)
        .then_some(negative == 1)
}

/// Thousands come in threes, or in twos before the last three as in India.
fn is_well_grouped(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return true };
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && [2, 3].iter().any(|&size| middle.iter().all(|group| group.len() == size))
}

pub fn parse(cell: &str, decimal: Decimal) -> Option<f64> {
    let cell = cell.trim_end_matches(PERCENT_FORMAT);
    let (mark, other) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    if !cell.contains(other)
        && let Ok(plain) = cell.parse::<f64>()
    {
        return plain.is_finite().then_some(plain);
    }
    let cell = Some(trimmed(cell)).filter(|cell| cell.len() <= 100)?;
    let (mut from, to) = (cell.find(|c: char| c.is_ascii_digit())?, cell.rfind(|c: char| c.is_ascii_digit())? + 1);
    from -= usize::from(cell[..from].strip_suffix(mark).is_some_and(|before| !before.ends_with(char::is_alphabetic)));
    let negative = affix_sign(&cell[..from], cell[to..].strip_prefix(mark).unwrap_or(&cell[to..]))?;
    let (mantissa, exponent) = cell[from..to].split_once(['e', 'E']).unwrap_or((&cell[from..to], "0"));
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    let groups: Vec<&str> = whole.split([other, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']).collect();
    let all_digits = groups.iter().chain([&fraction]).all(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
    let size: f64 = format!("{}.{fraction}e{}", groups.concat(), exponent.replace(is_minus, "-")).parse().ok()?;
    (all_digits && is_well_grouped(&groups) && size.is_finite()).then_some(if negative { -size } else { size })
}

pub fn any_number(cell: &str) -> Option<f64> {
    parse(cell, Decimal::Point).or_else(|| parse(cell, Decimal::Comma))
}

pub fn is_number(cell: &str) -> bool {
    any_number(cell).is_some()
}

pub fn is_sentinel(cell: &str) -> bool {
    cell.starts_with("-9") && any_number(cell).is_some_and(|value| SENTINELS.contains(&value))
}

/// The mark that only one reading allows in most of these cells.
pub fn evident_mark<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Decimal> {
    let vote =
        |cell| i64::from(parse(cell, Decimal::Point).is_some()) - i64::from(parse(cell, Decimal::Comma).is_some());
    match cells.map(vote).sum() {
        0 => None,
        1.. => Some(Decimal::Point),
        _ => Some(Decimal::Comma),
    }
}

/// The mean size of the steps of a series, in logarithms. Zeros, as on halted days, are passed over.
pub fn roughness(values: &[f64]) -> f64 {
    let sizes: Vec<f64> = values.iter().map(|value| value.abs()).filter(|&size| size > 0.0).collect();
    let steps = sizes.windows(2).map(|pair| libm::log(pair[1] / pair[0]).abs());
    if sizes.len() < 2 { f64::MAX } else { steps.map(|step| step.min(10.0)).sum::<f64>() / sizes.len() as f64 }
}

/// Whether negative values are common, as among returns.
pub fn is_signed(values: &[f64]) -> bool {
    values.iter().filter(|&&value| value < 0.0).count() * 8 >= values.len().max(1)
}

/// A stored number, written so that no decimal convention can mistake it.
pub fn number_text(value: f64) -> String {
    let text = value.to_string();
    if text.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3) { text + "0" } else { text }
}
