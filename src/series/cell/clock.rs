//! A time of day as it is written, with the words around it.

use super::words::folded;

const HOUR_MS: f64 = 3_600_000.0;

/// The marks of a twelve-hour clock, folded and without points or spaces.
const BEFORE_NOON: &str = "am a vorm vm fm ap dop de oo pg pd sa πμ дп ص 上午 早上 凌晨 午前 오전 पूर्वाह्न";
const AFTER_NOON: &str = "pm p nachm nm em ip odp du os ptg md ch μμ пп م 下午 中午 晚上 午後 오후 अपराह्न";
const FILLERS: &str = "h hr hrs uhr ч";

/// Zones that alternate with the seasons, and so decide the order within one file. Hours east of Greenwich.
const ZONES: [(&str, i8); 15] = [
    ("z ut utc gmt wet", 0),
    ("bst west cet mez", 1),
    ("cest mesz eet", 2),
    ("eest msk", 3),
    ("hkt sgt", 8),
    ("jst kst", 9),
    ("aest", 10),
    ("aedt", 11),
    ("nzst", 12),
    ("nzdt", 13),
    ("edt", -4),
    ("est cdt", -5),
    ("cst mdt", -6),
    ("mst pdt", -7),
    ("pst", -8),
];

/// How much of a written time is understood, from most to least.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grasp {
    #[default]
    Whole,
    /// All but the offset of a zone such as America/New_York.
    ZoneName,
    UnknownWord,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Clock {
    pub time_ms: f64,
    pub offset_ms: f64,
    pub grasp: Grasp,
}

fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// Whether a word marks the afternoon, if it marks a half of the day.
fn is_afternoon(word: &str) -> Option<bool> {
    let word = folded(word).replace('.', "");
    (is_listed(BEFORE_NOON, &word) || is_listed(AFTER_NOON, &word)).then(|| is_listed(AFTER_NOON, &word))
}

/// The mark for the half of the day that `text` ends in. East Asian ones follow the date without a space.
pub fn trailing_half(text: &str) -> Option<&str> {
    let word = text.rsplit(|c: char| c.is_whitespace() || c.is_ascii_digit() || "日일)）".contains(c)).next()?;
    is_afternoon(word).map(|_| word)
}

/// "+02:00", "-0400" or "+8".
fn offset_ms(text: &str) -> Option<f64> {
    let digits = text.strip_prefix(['+', '-', '−'])?.replace(':', "");
    let packed: u32 = digits.get(..digits.len().min(4))?.parse().ok()?;
    let minutes = if digits.len() > 2 { packed / 100 * 60 + packed % 100 } else { packed * 60 };
    let sign = if text.starts_with('+') { 1.0 } else { -1.0 };
    digits.bytes().all(|byte| byte.is_ascii_digit()).then_some(sign * f64::from(minutes) * 60_000.0)
}

impl Clock {
    pub fn at(hour: f64, minute: f64, second: f64) -> Option<Self> {
        let time_ms = ((hour * 60.0 + minute) * 60.0 + second) * 1000.0;
        (hour <= 24.0 && minute < 60.0 && second < 61.0).then(|| Self { time_ms, ..Self::default() })
    }

    /// HHMMSS.
    pub fn packed(digits: u32) -> Self {
        let seconds = (digits / 10_000 % 100 * 60 + digits / 100 % 100) * 60 + digits % 100;
        Self { time_ms: f64::from(seconds) * 1000.0, ..Self::default() }
    }

    /// "16:00", "4:00:05.5 PM", "下午 4:00" or "00:00:00-04:00".
    pub fn parse(text: &str) -> Option<Self> {
        let (before, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
        let (digits, after) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && !":.".contains(c)).unwrap_or(rest.len()));
        let fields: Vec<f64> = digits.split(':').map(|field| field.parse().ok()).collect::<Option<_>>()?;
        let (hour, minute, second) = match fields[..] {
            [hour, minute] => (hour, minute, 0.0),
            [hour, minute, second] => (hour, minute, second),
            _ => return None,
        };
        let mut clock = Self::at(hour, minute, second)?;
        let (words, remark) = after.split_once(['(', '[']).unwrap_or((after, ""));
        if !remark.is_empty() && !remark.ends_with([')', ']']) {
            return None;
        }
        // The second half of "p. m." adds nothing to the first.
        let is_second_half = |word: &&str| word.eq_ignore_ascii_case("m.");
        for word in before.split_whitespace().chain(words.split_whitespace()).filter(|word| !is_second_half(word)) {
            clock.take_in(word)?;
        }
        if !remark.is_empty() && !words.contains(['+', '-']) {
            clock.grasp = clock.grasp.max(Grasp::ZoneName);
        }
        Some(clock)
    }

    /// None if the word cannot be part of a time.
    fn take_in(&mut self, word: &str) -> Option<()> {
        let is_letter = |c: char| c.is_ascii_alphabetic() || "._".contains(c) || (!c.is_ascii() && !c.is_numeric());
        if word.contains('/') && word.starts_with(char::is_alphabetic) {
            self.grasp = self.grasp.max(Grasp::ZoneName);
            return word.chars().all(|c| c.is_ascii_alphanumeric() || "/_+-".contains(c)).then_some(());
        }
        let (name, offset) = word.split_at(word.find(|c: char| c == '−' || !is_letter(c)).unwrap_or(word.len()));
        let lower = folded(name).replace('.', "");
        if let Some(afternoon) = is_afternoon(name) {
            if self.time_ms < 13.0 * HOUR_MS {
                self.time_ms = self.time_ms % (12.0 * HOUR_MS) + if afternoon { 12.0 * HOUR_MS } else { 0.0 };
            }
        } else if let Some((_, hours)) = ZONES.iter().find(|(names, _)| is_listed(names, &lower)) {
            // A number before the name has said it already.
            if self.offset_ms == 0.0 {
                self.offset_ms = f64::from(*hours) * HOUR_MS;
            }
        } else if !lower.is_empty() && !is_listed(FILLERS, &lower) {
            self.grasp = Grasp::UnknownWord;
        }
        if !offset.is_empty() {
            self.offset_ms = offset_ms(offset)?;
        }
        Some(())
    }

    /// A time in a column of its own: as above, or 160000, or "4 PM".
    pub fn of_cell(cell: &str) -> Option<Self> {
        if let Ok(packed) = cell.parse::<u32>() {
            return Some(Self::packed(packed));
        }
        match cell.split_once(' ') {
            Some((hour, half @ ("AM" | "PM" | "am" | "pm"))) if !hour.contains(':') => {
                Self::parse(&format!("{hour}:00 {half}"))
            }
            _ => Self::parse(cell),
        }
    }
}
