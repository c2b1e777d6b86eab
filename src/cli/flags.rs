//! The flags that set options. They are made from the options' own keys, and are checked as a link's values are.

use clap::{Arg, ArgAction, ArgMatches, Command};

use super::commands::{defaults, groups};
use crate::analysis::{Flag, Group, OPTIONS, READING, m_and_r, share};
use crate::formats::Settings;
use crate::garch::{Coordinate, ModelKind, Order};
use crate::support::error::Result;

/// Each key that a command has a flag for, in the order in which they are applied.
fn flags_of(command: &str) -> Vec<(&'static str, Flag)> {
    let all = || READING.iter().map(|key| (key.name, key.flag)).chain(OPTIONS.iter().map(|key| (key.name, key.flag)));
    let of_group = |group| all().filter_map(move |(name, flag)| Some((name, flag.filter(|flag| flag.group == group)?)));
    groups(command).into_iter().flat_map(of_group).collect()
}

fn heading(group: Group) -> &'static str {
    match group {
        Group::Reading => "Reading",
        Group::Model | Group::Adjustment => "Model",
        Group::Seed | Group::Test | Group::Unit => "Test",
        Group::Grid | Group::Plane => "Search",
        Group::Tail | Group::Horizon | Group::Backtest => "Risk",
    }
}

/// Gives a command its flags, each with that command's default in its help.
pub fn added_to(command: Command) -> Command {
    let (mut all, defaults) = (Vec::new(), defaults(command.get_name()).pairs());
    for (name, Flag { group, help, is_switch }) in flags_of(command.get_name()) {
        let default = defaults.iter().find(|(key, _)| *key == name).map_or("", |(_, text)| text);
        let named = |name: &'static str| match name.parse::<char>() {
            Ok(letter) => Arg::new(name).short(letter).help_heading(heading(group)),
            Err(_) => Arg::new(name).long(name).help_heading(heading(group)),
        };
        if is_switch {
            let [on, off] = ["1", "0"].map(|text| if text == default { " [default]" } else { "" });
            let opposite = named(format!("no-{name}").leak()).overrides_with(name);
            all.push(named(name).action(ArgAction::SetTrue).help(format!("{help}{on}")));
            all.push(opposite.action(ArgAction::SetTrue).help(format!("The opposite of --{name}{off}")));
        } else {
            let help = if default.is_empty() { help.into() } else { format!("{help} [default: {default}]") };
            // A negative number then gets the option's own error.
            let flag =
                named(name).value_name(&*name.to_uppercase().leak()).allow_hyphen_values(group != Group::Reading);
            all.push(flag.help(help));
        }
        // These two stand for a pair of options each.
        all.extend(match name {
            "r" => Some(named("level").value_name("LEVEL").conflicts_with("r").allow_hyphen_values(true).help(LEVEL)),
            "plane" => Some(named("axes").value_name("X,Y").help(AXES)),
            _ => None,
        });
    }
    command.args(all)
}

const LEVEL: &str = "The confidence level, as 0.95, in place of -r. Without -m, an m that does not allow it becomes the \
    least from 100 up that does";
const AXES: &str = "A slice's two parameters, as beta,omega or alpha,alpha2; or two of alpha, tilt and beta for a GJR map, or \
    of alpha, gamma and beta for an EGARCH map";

/// The flags that were given.
pub struct Flags<'a> {
    pub command: &'a str,
    pub matches: &'a ArgMatches,
}

impl Flags<'_> {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.matches.try_get_one::<String>(name).ok()?.map(String::as_str)
    }

    /// Of `--name` and `--no-name`, only the one that was given last is set.
    fn switch(&self, name: &str) -> Option<&str> {
        let [on, off] = [name, &format!("no-{name}")].map(|flag| self.matches.get_flag(flag));
        (on || off).then_some(if on { "1" } else { "0" })
    }

    pub fn apply(&self, settings: &mut Settings) -> Result<()> {
        let axes = self.get("axes");
        if self.get("held").is_some() || axes.is_some_and(|axes| !self.are_axes_of_a_map(axes)) {
            settings.set("plane", "slice")?;
        }
        if let Some((x, y)) = axes.map(|axes| axes.split_once(',').unwrap_or((axes, ""))) {
            settings.set("x", x).and_then(|()| settings.set("y", y))?;
        }
        for (name, flag) in flags_of(self.command) {
            let text = if flag.is_switch { self.switch(name) } else { self.get(name) };
            text.map(|text| settings.set(name, text)).transpose()?;
        }
        if let Some(level) = self.get("level") {
            (settings.options.m, settings.options.r) = self.m_and_r(share("level", level)?, settings.options.m)?;
        }
        settings.validate()
    }

    /// The `m` in use stays if it was given, or if it suits the level.
    fn m_and_r(&self, level: f64, m: usize) -> Result<(usize, usize)> {
        let least_r = if ["forecast", "report"].contains(&self.command) { 2 } else { 1 };
        match m_and_r(level, Some(m), least_r) {
            given if self.get("m").is_some() => given,
            Ok((m, r)) if r >= least_r => Ok((m, r)),
            _ => m_and_r(level, None, least_r),
        }
    }

    /// `--axes` means a slice, unless it names the axes of an asymmetric model's map.
    fn are_axes_of_a_map(&self, axes: &str) -> bool {
        let models = ModelKind::ALL.iter().map(|kind| kind.with_order(Order::GARCH11));
        models.filter(|model| model.is_asymmetric()).any(|model| {
            let is_on_map = |name: &str| Coordinate::ALL.iter().any(|&axis| model.axis(axis).name == name);
            let is_only_on_map = |name: &str| is_on_map(name) && !model.layout().names().contains(&name.into());
            let is_chosen = self.get("model") == Some(model.kind().name());
            axes.split(',').any(is_only_on_map) || (is_chosen && axes.split(',').all(is_on_map))
        })
    }
}
