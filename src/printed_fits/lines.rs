//! Text to lines of labelled numbers. Each package's way of laying them out ends here.

use super::number::Number;

/// What packages print in a column that has no number.
const BLANKS: [&str; 7] = ["NA", "NaN", "nan", "Inf", ".", "--", "Fixed"];

/// A label and the numbers that go with it.
#[derive(Debug, Clone)]
pub struct Row {
    pub label: String,
    /// The first number, unless its column is blank.
    pub estimate: Option<Number>,
    /// Whether more columns follow, such as a standard error.
    pub has_more_columns: bool,
    /// Whether the number stood below its label, as in a vector that R printed.
    pub is_under_its_label: bool,
}

pub struct Line {
    /// Without comment marks.
    pub text: String,
    pub words: Vec<String>,
    /// Empty in prose and in headings.
    pub rows: Vec<Row>,
    /// Whether it names the columns of a matrix, such as the Hessian, whose rows have the same names.
    pub heads_a_matrix: bool,
}

impl Row {
    fn new(label: String, columns: &[String]) -> Self {
        let estimate = columns.first().and_then(|first| Number::read(first));
        Self { label, estimate, has_more_columns: columns.len() > 1, is_under_its_label: false }
    }
}

impl Line {
    /// The user's way to say what a table with no heading is of.
    pub fn is_egarchs_name(&self) -> bool {
        self.text.eq_ignore_ascii_case("egarch")
    }

    pub fn is_all_numbers(&self) -> bool {
        self.words.iter().all(|word| is_column(word))
    }
}

/// Empty lines, ruled ones, MATLAB's empty lists and gretl's echo of a command are left out.
pub fn lines(text: &str) -> Vec<Line> {
    let mut unread = text.split(['\n', '\r']).filter_map(split_into_words).peekable();
    let (mut lines, mut operator) = (Vec::new(), String::new());
    // R wraps a wide matrix into blocks of columns, and each block has the same first row.
    let mut first_row_of_matrix = None;
    while let Some(mut line) = unread.next() {
        let below = unread.peek().map_or(&[][..], |below| &below.words);
        let is_all_names = !line.words.iter().any(|word| is_column(word));
        if line.words.len() == 1 && below.first().is_some_and(|word| stata_lag(word).is_some()) {
            // Stata names a term on one line, and lists its lags on the next.
            operator = line.words.remove(0);
            continue;
        } else if is_all_names && below.len() == line.words.len() && below.iter().all(|word| is_column(word)) {
            // R prints a vector's names above its values.
            let row = |(name, value): (&String, _)| Row { is_under_its_label: true, ..Row::new(name.clone(), value) };
            line.rows = line.words.iter().zip(below.chunks(1)).map(row).collect();
            unread.next();
        } else if is_all_names {
            let fills_columns = below.len() == line.words.len() + 1 && below[1..].iter().all(|word| is_column(word));
            let begins_matrix = line.words.len() > 1 && below.first() == line.words.first();
            line.heads_a_matrix = fills_columns && (begins_matrix || below.first() == first_row_of_matrix.as_ref());
            first_row_of_matrix = below.first().filter(|_| line.heads_a_matrix).cloned();
        } else {
            line.rows = matlab_lag_list(&line.words).unwrap_or_else(|| labelled_numbers(&line.words));
            for row in &mut line.rows {
                if let Some(lag) = stata_lag(&row.label) {
                    row.label = format!("L{lag}.{operator}");
                }
            }
        }
        lines.push(line);
    }
    lines
}

fn is_column(word: &str) -> bool {
    Number::read(word).is_some() || BLANKS.contains(&word)
}

fn split_into_words(line: &str) -> Option<Line> {
    // R Markdown, reprex and MATLAB scripts put a comment's mark before each line of output.
    let text = line.trim_start_matches(|char: char| char.is_whitespace() || "#>%".contains(char)).trim_end();
    let is_gap = |char: char| "=:,;|&\"'".contains(char);
    let mut words = Vec::new();
    for spaced in without_orders(&with_minus_signs_attached(text).replace("\\textbf", "")).split_whitespace() {
        let spaced = with_decimal_point(spaced);
        let parts =
            spaced.split(is_gap).map(|word| word.trim_matches(['*', '$', '\\', '`']).trim_start_matches(['{', '(']));
        let is_word =
            |word: &&str| word.contains(char::is_alphanumeric) || (!words.is_empty() && BLANKS.contains(word));
        let parts: Vec<String> = parts.filter(is_word).map(String::from).collect();
        words.extend(parts);
    }
    let says_nothing = words.is_empty() || text.ends_with(": {}") || text.starts_with("? ");
    (!says_nothing).then(|| Line { text: text.into(), words, rows: Vec::new(), heads_a_matrix: false })
}

/// A copy from a PDF can have a typographic minus, or a space after it.
fn with_minus_signs_attached(text: &str) -> String {
    let text = text.replace(['−', '–'], "-");
    let mut attached = String::new();
    let mut words = text.split_whitespace().peekable();
    while let Some(word) = words.next() {
        let is_sign = word == "-" && words.peek().is_some_and(|next| Number::read(&with_decimal_point(next)).is_some());
        attached.extend([word, if is_sign { "" } else { " " }]);
    }
    attached
}

/// Drops the "(1, 1)" after a model's name, whose numbers would pass for estimates.
fn without_orders(text: &str) -> String {
    let mut parts = text.split('(');
    let mut kept = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let is_order = |inside: &str| inside.contains(',') && inside.chars().all(|char| "0123456789, ".contains(char));
        let follows_name = kept.trim_end().ends_with(char::is_alphabetic);
        match part.split_once(')').filter(|(inside, _)| follows_name && is_order(inside)) {
            Some((_, rest)) => kept.extend([" ", rest]),
            None => kept.extend(["(", part]),
        }
    }
    kept
}

/// gretl and EViews follow the locale, and may print 0,0263.
fn with_decimal_point(word: &str) -> String {
    let pointed = word.replacen(',', ".", 1);
    let is_one_number = !word.ends_with(',') && Number::read(pointed.trim_end_matches([',', ';'])).is_some();
    if is_one_number { pointed } else { word.into() }
}

/// The 2 of "L2.".
fn stata_lag(word: &str) -> Option<usize> {
    word.strip_prefix('L')?.trim_end_matches('.').parse().ok()
}

/// "GARCH: {0.5 0.38} at lags [1 2]". A list that was cut short gives rows with no estimate.
fn matlab_lag_list(words: &[String]) -> Option<Vec<Row>> {
    let at = words.windows(2).position(|pair| pair[0] == "at" && pair[1].to_ascii_lowercase().starts_with("lag"))?;
    let (name, values) = words[..at].split_first()?;
    let lags: Vec<Number> = words[at + 2..].iter().filter_map(|word| Number::read(word)).collect();
    let row = |(index, lag): (usize, &Number)| {
        let value = if values.len() == lags.len() { &values[index..=index] } else { &[] };
        Row::new(format!("{name}{{{}}}", lag.text), value)
    };
    Some(lags.iter().enumerate().map(row).collect())
}

/// Each run of words with the run of numbers after it.
fn labelled_numbers(words: &[String]) -> Vec<Row> {
    let runs: Vec<&[String]> = words.chunk_by(|one, next| is_column(one) == is_column(next)).collect();
    let labelled = runs.windows(2).filter(|pair| !is_column(&pair[0][0]));
    labelled.map(|pair| Row::new(pair[0].join(" "), pair[1])).collect()
}
