//! What the text above a table says of its model. Many models share the names omega, alpha, gamma and beta.

use std::collections::BTreeSet;

use super::lines::Line;
use super::noise_law::NoiseLaw;
use super::number::Number;
use crate::support::text::shortened;

/// Models that are none of ours under any change of parameters, by the names that packages give them.
const OTHER_MODELS: [(&str, &str); 9] = [
    ("avgarch avarch tgarch tarch zarch schwert", "a model of σ, not of σ²"),
    ("narch parch pgarch allgarch", "a model of another power of σ"),
    ("ngarch", "a nonlinear model"),
    ("nagarch", "whose news impact curve is shifted"),
    ("harch", "whose alphas weigh averages of lags"),
    ("csgarch cgarch mcsgarch", "a component model"),
    ("realgarch", "which is driven by realised volatility"),
    ("figarch fiegarch", "a long-memory model"),
    ("midas", "which weighs many lags by a curve"),
];
/// The names that a package may declare for a model that is understood, if its terms are too.
const OWN_MODELS: [&str; 9] = ["egarch", "arch", "garch", "sgarch", "igarch", "gjr", "gjrgarch", "fgarch", "aparch"];
/// What `arch`, rugarch and fGarch print before the name of the model.
const DECLARATIONS: [&str; 3] = ["vol model", "garch model", "fgarch sub-model"];
/// Phrases that only fGarch prints.
const OF_FGARCH: [&str; 5] =
    ["garchfit(formula", "garch modelling", "formula variance", "error analysis", "coefficient(s)"];

#[derive(Debug, Clone, Default)]
pub struct Heading {
    /// A model that is not understood: its name, and what it is if that is known.
    pub other_model: Option<String>,
    /// Whether the package itself has said which model it is.
    pub declares_model: bool,
    pub names_gjr: bool,
    pub names_egarch: bool,
    /// Whether a line has that name and nothing else.
    pub is_titled_egarch: bool,
    pub names_aparch: bool,
    pub is_of_fgarch: bool,
    /// Of Julia's ARCHModels.jl, whose TGARCH is GJR.
    pub is_of_julia: bool,
    /// Of gretl's add-on, whose GJR is written with a rotation.
    pub is_of_gig: bool,
    /// The text that fGarch was given for a power that it does not estimate.
    pub fixed_power: Option<String>,
    /// How many terms the variance has by rugarch's orders or by EViews' equation. Zero if neither is given.
    pub promised_terms: usize,
    pub noise_law: NoiseLaw,
    /// EViews' equation for the variance, without spaces. It can run over several lines.
    equation: String,
}

impl Heading {
    pub fn read(&mut self, line: &Line) {
        let text = self.as_declaration(&line.text.to_ascii_lowercase());
        let declaration = text.split_once(':').filter(|(key, _)| DECLARATIONS.contains(&key.trim()));
        if let Some((key, rest)) = declaration {
            // The package's own word outweighs the names of the user's variables above it.
            let name = names(rest).next().unwrap_or_default();
            let is_a_model = key.trim() == DECLARATIONS[0] || name.ends_with("arch");
            self.other_model =
                (is_a_model && !OWN_MODELS.contains(&name)).then(|| shortened(name, 20).to_ascii_uppercase());
            if std::mem::replace(&mut self.declares_model, is_a_model) {
                self.noise_law = NoiseLaw::default();
            }
            self.noise_law.forget_parameters();
            self.names_egarch = false;
            if key.trim() == DECLARATIONS[1] {
                self.promised_terms = terms_by_orders(name, rest).unwrap_or(0);
            }
        }
        self.read_equation(&text.replace(char::is_whitespace, ""));
        self.noise_law.read(line);
        self.is_titled_egarch |= line.is_egarchs_name();
        for name in names(&text) {
            self.names_gjr |= name.starts_with("gjr");
            self.names_egarch |= name == "egarch" && (declaration.is_some() || !self.declares_model);
            self.names_aparch |= name == "aparch";
            if let Some((_, what)) = OTHER_MODELS.iter().find(|(names, _)| names.split(' ').any(|other| other == name))
            {
                self.other_model = Some(format!("{}, {what}", name.to_ascii_uppercase()));
            }
        }
        if text.contains("power garch") || text.contains("power arch") {
            self.other_model = Some("power GARCH, a model of another power of σ".into());
        }
        self.is_of_fgarch |= OF_FGARCH.iter().any(|phrase| text.contains(phrase));
        self.is_of_gig |= text == "conditional variance equation";
        if self.is_of_fgarch {
            self.fixed_power = fixed_power(line).or(self.fixed_power.take());
        }
    }

    /// Turns the titles of tsgarch and ARCHModels.jl into the declaration that `arch` would print. Other text stays.
    fn as_declaration(&mut self, text: &str) -> String {
        let in_julia = text.split_once('{').filter(|(name, rest)| name.ends_with("arch") && rest.contains("} model"));
        self.is_of_julia |= in_julia.is_some();
        let name = match in_julia {
            Some(("tgarch", _)) => Some("gjr"),
            Some((name, _)) => Some(name),
            None => text.strip_suffix(" model summary").filter(|name| name.ends_with("arch") && !name.contains(' ')),
        };
        name.map_or_else(|| text.into(), |name| format!("{}: {name}", DECLARATIONS[0]))
    }

    fn read_equation(&mut self, text: &str) {
        let is_broken_off = self.equation.ends_with(['+', '*', '/', '(']) || text.starts_with(['+', '*', '/']);
        if text.starts_with("garch=c(") || text.starts_with("log(garch)=c(") {
            (self.equation, self.declares_model, self.names_egarch) = (text.into(), true, text.starts_with("log"));
        } else if !self.equation.is_empty() && is_broken_off && text.contains('(') {
            self.equation += text;
        } else {
            return;
        }
        let numbers = self.equation.split("c(").skip(1).filter_map(|rest| rest.split_once(')')?.0.parse().ok());
        self.promised_terms = numbers.collect::<BTreeSet<usize>>().len();
    }

    /// What follows a coefficient such as "c(3)" in EViews' equation.
    pub fn factor_of(&self, coefficient: &str) -> Option<&str> {
        self.equation.split(['=', '+']).skip(1).find_map(|term| term.strip_prefix(coefficient))
    }

    /// Whether it names a package or a model at all.
    pub fn is_telling(&self) -> bool {
        self.other_model.is_some()
            || self.names_gjr
            || self.names_egarch
            || self.names_aparch
            || self.is_of_fgarch
            || self.is_of_gig
    }
}

/// The runs of letters.
fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split(|char: char| !char.is_ascii_alphabetic()).filter(|name| !name.is_empty())
}

/// From rugarch's "gjrGARCH(1,1)".
fn terms_by_orders(name: &str, declaration: &str) -> Option<usize> {
    let (p, q) = declaration.split_once('(')?.1.split_once(')')?.0.split_once(',')?;
    let (p, q): (u8, u8) = (p.trim().parse().ok()?, q.trim().parse().ok()?);
    let gammas = if ["gjrgarch", "egarch", "aparch"].contains(&name) { p } else { 0 };
    Some([1, p, gammas, q].map(usize::from).iter().sum())
}

/// From fGarch's call, or from the row of its trace that has the bounds, the value and "not estimated".
fn fixed_power(line: &Line) -> Option<String> {
    match &line.words[..] {
        [name, _, _, value, is_estimated] if name == "delta" && is_estimated == "FALSE" && !line.text.contains('=') => {
            Number::read(value).map(|number| number.text)
        }
        _ => {
            let (_, rest) = line
                .text
                .split(',')
                .find_map(|argument| argument.trim().split_once(" = ").filter(|(name, _)| *name == "delta"))?;
            Some(rest.trim_end_matches(')').into())
        }
    }
}
