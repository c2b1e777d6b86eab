//! What R's `dput` writes, to a tree: vectors, lists, data frames, matrices, and ts, zoo and xts series.

use super::tree::{Node, check_size};
use crate::series::cell::calendar::{DAY_MS, label};
use crate::series::cell::dates::WrittenDate;
use crate::series::cell::numbers::any_number;
use crate::series::problem::{ReadError, Result, refusal};
use crate::support::text::{quoted, shortened};

type Arguments = Vec<(Option<String>, Node<'static>)>;

/// None for any other text, and for a plain `c(…)` of numbers.
pub fn parse(text: &str) -> Result<Option<Node<'static>>> {
    let is_name = |name: &str| name.trim().chars().all(|c| c.is_alphanumeric() || "._".contains(c));
    let assigned = ["<-", "="].iter().find_map(|arrow| text.split_once(arrow).filter(|(name, _)| is_name(name)));
    let value = assigned.map_or(text, |(_, value)| value.trim_start());
    let is_named_vector = value.starts_with("c(") && value.contains('=');
    if !is_named_vector && !["structure(", "list(", "data.frame(", "ts("].iter().any(|call| value.starts_with(call)) {
        return Ok(None);
    }
    let mut parser = Parser { text, rest: value, values: 0 };
    let tree = parser.value(0)?;
    if parser.rest.trim_matches([' ', '\n', ';']).is_empty() { Ok(Some(tree)) } else { Err(parser.fault()) }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    values: usize,
}

impl<'a> Parser<'a> {
    fn fault(&self) -> ReadError {
        let line = self.text[..self.text.len() - self.rest.len()].matches('\n').count() + 1;
        match self.rest.trim() {
            "" => refusal!(None, "This R expression ends too soon. Copy all of it."),
            rest => refusal!(line, "This R expression is not understood from {} on.", quoted(rest)),
        }
    }

    fn skip(&mut self, mark: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    /// A name, a number or a string, and whether it was in quotes.
    fn word(&mut self) -> Result<(&'a str, bool)> {
        self.rest = self.rest.trim_start();
        let (word, rest, is_quoted) = match self.rest.chars().next().filter(|&first| "\"'`<".contains(first)) {
            Some(opening) => {
                let (inner, closing) = (&self.rest[1..], if opening == '<' { '>' } else { opening });
                let is_end = |&(at, c): &(usize, char)| c == closing && !inner[..at].ends_with('\\');
                let (end, _) = inner.char_indices().find(is_end).ok_or_else(|| self.fault())?;
                (&inner[..end], &inner[end + 1..], true)
            }
            None => {
                let end =
                    self.rest.find(|c: char| !c.is_alphanumeric() && !"._+-".contains(c)).unwrap_or(self.rest.len());
                if end == 0 {
                    return Err(self.fault());
                }
                (&self.rest[..end], &self.rest[end..], false)
            }
        };
        self.rest = rest;
        Ok((word, is_quoted))
    }

    fn value(&mut self, depth: usize) -> Result<Node<'static>> {
        self.values += 1;
        check_size(depth, self.values)?;
        let (word, is_quoted) = self.word()?;
        if self.skip('(') {
            return Ok(call(word, self.arguments(depth + 1)?));
        }
        let whole = |word: &str| word.trim_end_matches('L').parse::<i64>().ok();
        if self.skip(':') {
            let (last, _) = self.word()?;
            let (first, last) = whole(word).zip(whole(last)).ok_or_else(|| self.fault())?;
            self.values = self.values.saturating_add(first.abs_diff(last).try_into().unwrap_or(usize::MAX));
            check_size(depth, self.values)?;
            let numbers = (first..=last).chain((last..=first).rev().filter(|_| last < first));
            return Ok(Node::List(numbers.map(Node::Integer).collect()));
        }
        Ok(match (whole(word), word.parse::<f64>()) {
            _ if is_quoted => Node::Text(word.to_owned().into()),
            (Some(number), _) => Node::Integer(number),
            (None, Ok(number)) if number.is_finite() => Node::Number(number),
            _ if word == "NULL" || word.starts_with("NA") => Node::Null,
            _ => Node::Text(word.to_owned().into()),
        })
    }

    /// After the opening bracket.
    fn arguments(&mut self, depth: usize) -> Result<Arguments> {
        let mut arguments = Vec::new();
        while !self.skip(')') {
            if !arguments.is_empty() && !self.skip(',') {
                return Err(self.fault());
            }
            let start = self.rest;
            let (name, _) = self.word()?;
            let name = self.skip('=').then(|| name.to_owned());
            if name.is_none() {
                self.rest = start;
            }
            arguments.push((name, self.value(depth)?));
        }
        Ok(arguments)
    }
}

fn call(function: &str, mut arguments: Arguments) -> Node<'static> {
    if ["c", "list", "data.frame"].contains(&function) || arguments.is_empty() {
        let is_named = arguments.iter().any(|(name, _)| name.is_some());
        return match is_named {
            true => {
                Node::Map(arguments.into_iter().map(|(name, value)| (name.unwrap_or_default().into(), value)).collect())
            }
            false => Node::List(arguments.into_iter().map(|(_, value)| value).collect()),
        };
    }
    // structure(), ts() and as.Date() all take their data first.
    let (_, data) = arguments.remove(0);
    with_attributes(data, Attributes(arguments))
}

struct Attributes(Arguments);

impl Attributes {
    /// Older versions of R spell them differently.
    fn take(&mut self, spellings: &[&str]) -> Vec<Node<'static>> {
        let found = self.0.iter().position(|(name, _)| name.as_deref().is_some_and(|name| spellings.contains(&name)));
        found.map_or_else(Vec::new, |index| items(self.0.swap_remove(index).1))
    }
}

fn items(node: Node<'static>) -> Vec<Node<'static>> {
    match node {
        Node::List(items) => items,
        Node::Map(entries) => entries.into_iter().map(|(_, value)| value).collect(),
        Node::Null => Vec::new(),
        scalar => vec![scalar],
    }
}

fn named(names: &[Node], values: impl IntoIterator<Item = Node<'static>>) -> Node<'static> {
    let name =
        |index: usize| names.get(index).map_or_else(|| format!("V{}", index + 1), |name| name.cell().into_owned());
    Node::Map(values.into_iter().enumerate().map(|(index, value)| (name(index).into(), value)).collect())
}

fn with_attributes(data: Node<'static>, mut attributes: Attributes) -> Node<'static> {
    let is_date = attributes.take(&["class"]).iter().any(|class| class.text() == Some("Date"));
    let levels = attributes.take(&["levels", ".Label"]);
    let names = attributes.take(&["names", ".Names"]);
    let mut dimension_names = attributes.take(&["dimnames", ".Dimnames"]).into_iter().map(items);
    let (row_names, column_names) =
        (dimension_names.next().unwrap_or_default(), dimension_names.next().unwrap_or_default());
    let labels = [attributes.take(&["index"]), attributes.take(&["row.names"]), row_names];

    let data = match (data, &attributes.take(&["dim", ".Dim"])[..]) {
        (Node::List(days), _) if is_date => Node::List(days.iter().map(day_label).collect()),
        (Node::List(codes), _) if !levels.is_empty() => {
            Node::List(codes.iter().map(|code| level(code, &levels)).collect())
        }
        (Node::List(values), _) if !names.is_empty() => named(&names, values),
        (Node::List(values), &[Node::Integer(rows @ 1..=10_000_000), _]) => {
            named(&column_names, values.chunks(rows as usize).map(|column| Node::List(column.to_vec())))
        }
        (data, _) => data,
    };
    // Row names that only count the rows are left out.
    let is_time = |label: &Node| match *label {
        Node::Integer(number) => number > 10_000_000,
        Node::Number(number) => number > 1e7,
        _ => label.text().is_some_and(|text| WrittenDate::parse(text).is_some()),
    };
    let Some(dates) = labels.into_iter().find(|labels| labels.last().is_some_and(is_time)) else { return data };
    let mut columns = vec![("date".into(), Node::List(dates))];
    match data {
        Node::Map(entries) => columns.extend(entries),
        values => columns.push(("value".into(), values)),
    }
    Node::Map(columns)
}

fn day_label(day: &Node) -> Node<'static> {
    any_number(&day.cell()).map_or(Node::Null, |day| Node::Text(label(day * DAY_MS).into()))
}

/// A factor's value.
fn level(code: &Node, levels: &[Node]) -> Node<'static> {
    let index = code.cell().parse::<usize>().ok().and_then(|code| code.checked_sub(1));
    index
        .and_then(|index| levels.get(index))
        .map_or(Node::Null, |level| Node::Text(shortened(&level.cell(), 40).into()))
}
