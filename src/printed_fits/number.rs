//! A number together with the digits that it was printed with.

#[derive(Debug, Clone, PartialEq)]
pub struct Number {
    pub value: f64,
    pub text: String,
}

impl Number {
    /// Brackets, stars of significance and NumPy's type around it are passed over.
    pub fn read(word: &str) -> Option<Self> {
        let word = word.strip_prefix("np.float64").unwrap_or(word);
        let text = word.trim_matches(['{', '}', '[', ']', '(', ')', '*', '<']);
        let value = text.parse().ok().filter(|value: &f64| value.is_finite())?;
        Some(Self { value, text: text.into() })
    }

    pub fn in_full(value: f64) -> Self {
        Self { value, text: if value == 0.0 { "0".into() } else { format!("{value:.16e}") } }
    }

    /// How far rounding may have moved it: half a unit of its last digit.
    pub fn rounding(&self) -> f64 {
        // A bare zero is an estimate on its bound, from a program that drops trailing zeros.
        if ["0", "0.0"].contains(&self.text.as_str()) {
            return 0.0;
        }
        let (digits, exponent) = self.text.split_once(['e', 'E']).unwrap_or((&self.text, "0"));
        let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        0.5 * libm::pow(10.0, exponent.parse().unwrap_or(0.0) - decimals as f64)
    }
}
