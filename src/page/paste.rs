//! Whether a paste is a new series, or an edit of the one in the box.
//!
//! Two series that are joined give a confident, wrong answer, whereas one that is replaced can be brought back. So a
//! paste of several values replaces the box unless it is plainly an edit.

use crate::series::{DAY_MS, Day};
use crate::support::limits::MIN_RETURNS;

/// A long weekend with holidays on both sides.
const LONGEST_PAUSE_MS: f64 = 7.0 * DAY_MS;

/// `before` is the box's text just before the cursor. `corrects` is whether a part of that text is selected.
pub fn replaces_the_box(pasted: &str, before: &str, corrects: bool) -> bool {
    let rows: Vec<&str> = pasted.split(['\n', '\r']).filter(has_digit).collect();
    let numbers = pasted.split([' ', '\t', ',', ';']).filter(has_digit).count();
    if rows.len() >= MIN_RETURNS || (rows.len() <= 2 && numbers >= 2 * MIN_RETURNS) {
        return true;
    }
    match rows[..] {
        _ if corrects => false,
        [] => false,
        // One number can have a comma in it, and one dated row many numbers.
        [only] => numbers > 2 && !begins_with_date(only),
        [first, ..] => !goes_on_from(before, first),
    }
}

/// Whether a text is an edit of the one before, and so is to be read in the same way. Each comes as its beginning and its
/// end, which may overlap. An edit leaves half of those in place, whereas two series share little more than a header.
pub fn is_edit([old_head, old_tail]: [&str; 2], [new_head, new_tail]: [&str; 2]) -> bool {
    let at_start = old_head.bytes().zip(new_head.bytes()).take_while(|(old, new)| old == new).count();
    let at_end = old_tail.bytes().rev().zip(new_tail.bytes().rev()).take_while(|(old, new)| old == new).count();
    !old_head.is_empty() && 2 * (at_start + at_end) >= old_head.len()
}

fn has_digit(text: &&str) -> bool {
    text.contains(|char: char| char.is_ascii_digit())
}

fn first_cell(row: &str) -> &str {
    row.trim_start_matches([' ', '"']).split([' ', '\t', ',', ';', '"', 'T']).next().unwrap_or_default()
}

fn begins_with_date(row: &str) -> bool {
    ['-', '/', '.'].iter().any(|&mark| first_cell(row).matches(mark).count() == 2)
}

/// The reader is not on this thread, so only dates written as 2014-07-14 can show that rows go on.
fn goes_on_from(before: &str, row: &str) -> bool {
    let day = |row: &str| Day::of_iso(first_cell(row)).map(|day| day.0);
    let last = before.split(['\n', '\r']).rfind(has_digit).and_then(day);
    last.zip(day(row)).is_some_and(|(last, next)| last < next && next - last <= LONGEST_PAUSE_MS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_an_edit_if_most_of_it_stays() {
        let rows =
            |from: usize, level: usize| (from..40).map(|day| format!("{day},{}\n", level + day * day % 7)).collect();
        let [old, shorter, other]: [String; 3] = [rows(0, 100), rows(5, 100), rows(0, 200)];
        for (new, is_meant) in
            [(old.clone() + "40,101\n", true), (old.replace("20,", "20,1"), true), (shorter, true), (other, false)]
        {
            assert_eq!(is_edit([&old; 2], [&new; 2]), is_meant, "{new}");
        }
        assert!(!is_edit([""; 2], [&old; 2]));
    }

    #[test]
    fn several_values_replace_the_box_unless_they_are_plainly_an_edit() {
        let (dated, next_days) = ("2014-07-10,99\n2014-07-11,100\n", "2014-07-14,101\n2014-07-15,102\n");
        for (pasted, before, corrects, replaces) in [
            ("101.5\n".repeat(30).as_str(), "100\n", true, true),
            (&"101.5, ".repeat(60), "100\n", true, true),
            ("101.5\n102\n103\n", "100\n", false, true),
            ("101.5, 102, 103", "100, ", false, true),
            (next_days, "2014-12-31,100\n", false, true),
            (next_days, "2014-01-31,100\n", false, true),
            (next_days, dated, false, false),
            ("101.5\n102\n", "100\n", true, false),
            ("101,5", "100\n", false, false),
            ("14.07.2014;1;2;3;4", dated, false, false),
            ("Close", "", false, false),
        ] {
            assert_eq!(replaces_the_box(pasted, before, corrects), replaces, "{pasted:?} after {before:?}");
        }
    }
}
