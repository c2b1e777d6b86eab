//! How a setting is declared: once, for its key in a link, its flag, its control's `data-key` and its name in Python.

use crate::support::error::{Result, error};
use crate::support::text::quoted;

/// A command takes its flags by the group.
#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    Reading,
    Model,
    Adjustment,
    Seed,
    Test,
    Unit,
    Grid,
    Plane,
    Tail,
    Horizon,
    Backtest,
}

#[derive(Clone, Copy)]
pub struct Flag {
    pub group: Group,
    pub help: &'static str,
    /// Whether it is given as `--name` or `--no-name`, with no value.
    pub is_switch: bool,
}

/// How one setting of a `T` is written as text, and read from it.
pub struct Key<T> {
    pub name: &'static str,
    pub get: fn(&T) -> String,
    pub set: fn(&mut T, &str) -> Result<()>,
    pub flag: Option<Flag>,
}

/// The key of a field whose type has a text form, which is a [`Value`](super::value::Value).
macro_rules! key {
    ($name:literal, $owner:ident . $($field:tt)+) => {
        Key::new(
            $name,
            |all: &$owner| Value::show(&all.$($field)+),
            |all, text| Value::parse($name, text).map(|value| all.$($field)+ = value),
        )
    };
}

pub(crate) use key;

impl<T> Key<T> {
    pub const fn new(name: &'static str, get: fn(&T) -> String, set: fn(&mut T, &str) -> Result<()>) -> Self {
        Self { name, get, set, flag: None }
    }

    pub const fn flag(self, group: Group, help: &'static str) -> Self {
        self.with(Flag { group, help, is_switch: false })
    }

    pub const fn switch(self, group: Group, help: &'static str) -> Self {
        self.with(Flag { group, help, is_switch: true })
    }

    /// The page has no flags, so its download is spared their help.
    const fn with(self, flag: Flag) -> Self {
        Self { flag: if cfg!(target_arch = "wasm32") { None } else { Some(flag) }, ..self }
    }

    pub fn find<'a>(keys: &'a [Self], name: &str) -> Result<&'a Self> {
        keys.iter().find(|key| key.name == name).ok_or_else(|| error!("There is no setting {}.", quoted(name)))
    }

    pub fn pairs(keys: &[Self], owner: &T) -> Vec<(&'static str, String)> {
        keys.iter().map(|key| (key.name, (key.get)(owner))).collect()
    }
}
