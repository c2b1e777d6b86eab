//! Writing JSON. Its numbers come from the standard library, which spares the page a second set of tables.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

/// Keys and values, in their own order.
pub struct Object<T>(pub Vec<(String, T)>);

impl<T> Object<T> {
    pub fn of(pairs: Vec<(&str, T)>) -> Self {
        Self(pairs.into_iter().map(|(key, value)| (key.into(), value)).collect())
    }
}

impl<T: Serialize> Serialize for Object<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

struct StandardNumbers;

impl Formatter for StandardNumbers {
    fn write_f64<W: Write + ?Sized>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        write!(writer, "{value:?}")
    }
}

pub fn to_json(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    // Writing to memory fails only for a map whose keys are not text.
    _ = value.serialize(&mut Serializer::with_formatter(&mut bytes, StandardNumbers));
    String::from_utf8(bytes).unwrap_or_default()
}
