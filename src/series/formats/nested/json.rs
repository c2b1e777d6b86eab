//! JSON to a tree. `serde_json::Value` would lose the order of the keys, and take several times the memory.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};

use super::tree::{Node, check_size};
use crate::series::problem::{Result, refusal};
use crate::support::text::shortened;

/// What Python writes for numbers that JSON lacks, and what stands in for each, of the same length.
const EXTENSIONS: [(&[u8], &[u8]); 3] =
    [(b"NaN", b"\"?\""), (b"-Infinity", b"\"-inf\"   "), (b"Infinity", b"\"inf\"   ")];

/// The tree of a JSON text, or of several in a row. None for any other text, and for a flat list of numbers.
pub fn parse(text: &str) -> Result<Option<Node<'static>>> {
    let text = unwrapped_json(text);
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    if !matches!((marks.next(), marks.next()), (Some('{'), Some('"' | '}')) | (Some('['), Some('{' | '[' | '"' | ']')))
    {
        return Ok(None);
    }
    let standard = checked(text)?;
    let documents = serde_json::Deserializer::from_slice(&standard).into_iter::<Node>();
    match documents.collect::<serde_json::Result<Vec<Node>>>() {
        Ok(mut documents) => Ok(if documents.len() == 1 { documents.pop() } else { Some(Node::List(documents)) }),
        Err(cause) if cause.is_eof() => Err(refusal!(None, "This JSON ends too soon. The download may be incomplete.")),
        Err(cause) if text.contains("\":") => {
            Err(refusal!(None, "This JSON is damaged: {}.", shortened(&cause.to_string(), 120)))
        }
        // Other languages print lists in brackets too.
        Err(_) => Ok(None),
    }
}

/// What lies inside a Markdown fence or a script's call, as in `callback({…});`.
fn unwrapped_json(text: &str) -> &str {
    let in_fence = || Some(text.strip_prefix("```")?.strip_suffix("```")?.split_once('\n')?.1);
    let in_call = || {
        let (name, arguments) = text.trim_end_matches(';').strip_suffix(')')?.split_once('(')?;
        let is_script = name.chars().all(|c| c.is_alphanumeric() || "_$".contains(c)) && arguments.contains("\":");
        is_script.then_some(arguments)
    };
    in_fence().or_else(in_call).unwrap_or(text)
}

/// The text as standard JSON, if its depth and size are within the limits. Nothing is built before that is known.
fn checked(text: &str) -> Result<Cow<'_, [u8]>> {
    let mut bytes = Cow::Borrowed(text.as_bytes());
    let (mut at, mut depth, mut values, mut in_string) = (0, 0usize, 0, false);
    while let Some(&byte) = bytes.get(at) {
        match (in_string, byte) {
            (true, b'\\') => at += 1,
            (_, b'"') => in_string = !in_string,
            (true, _) => {}
            (false, b'[' | b'{') => (depth, values) = (depth + 1, values + 1),
            (false, b']' | b'}') => depth = depth.saturating_sub(1),
            (false, b',') => values += 1,
            (false, b'N' | b'I' | b'-') => {
                if let Some((word, standard)) = EXTENSIONS.iter().find(|(word, _)| bytes[at..].starts_with(word)) {
                    bytes.to_mut()[at..at + word.len()].copy_from_slice(standard);
                    at += word.len() - 1;
                }
            }
            // Values in a row, outside any brackets, have no commas between them.
            (false, b'\n' | b' ' | b'\t') if depth == 0 => values += 1,
            (false, _) => {}
        }
        values += usize::from(depth == 0 && byte == b'"');
        check_size(depth, values)?;
        at += 1;
    }
    Ok(bytes)
}

impl<'de> Deserialize<'de> for Node<'static> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(AnyValue)
    }
}

struct AnyValue;

type Visited<E> = std::result::Result<Node<'static>, E>;

impl<'de> Visitor<'de> for AnyValue {
    type Value = Node<'static>;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("any value")
    }

    fn visit_unit<E>(self) -> Visited<E> {
        Ok(Node::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Visited<E> {
        Ok(Node::Text(if flag { "true" } else { "false" }.into()))
    }

    fn visit_i64<E>(self, number: i64) -> Visited<E> {
        Ok(Node::Integer(number))
    }

    fn visit_u64<E>(self, number: u64) -> Visited<E> {
        Ok(number.try_into().map_or(Node::Number(number as f64), Node::Integer))
    }

    fn visit_f64<E>(self, number: f64) -> Visited<E> {
        Ok(Node::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Visited<E> {
        Ok(Node::Text(text.to_owned().into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Visited<A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element()? {
            items.push(item);
        }
        items.shrink_to_fit();
        Ok(Node::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Visited<A::Error> {
        let mut entries = Vec::new();
        while let Some((key, value)) = map.next_entry::<String, Node>()? {
            entries.push((key.into(), value));
        }
        entries.shrink_to_fit();
        Ok(Node::Map(entries))
    }
}
