//! Colours and line styles. The page's own colours are in `www/style.css`.

use plotters::style::{RGBAColor, RGBColor};

use crate::inference::Method;

pub const BLACK: RGBColor = RGBColor(16, 16, 20);
pub const GREY: RGBColor = RGBColor(120, 120, 130);
pub const WHITE: RGBColor = RGBColor(255, 255, 255);

#[derive(Clone, Copy, PartialEq)]
pub struct Theme {
    pub paper: RGBColor,
    pub ink: RGBColor,
    pub muted: RGBColor,
    pub faint: RGBColor,
    pub accent: RGBColor,
    pub warm: RGBColor,
    pub green: RGBColor,
    /// The type size in CSS pixels, from which all other sizes follow.
    pub font: f64,
}

#[derive(Clone, Copy)]
pub struct Stroke {
    pub colour: RGBColor,
    /// In ems.
    pub width: f64,
    /// The lengths of dashes and gaps, in ems. Empty for a solid line.
    pub dashes: &'static [f64],
}

impl Stroke {
    pub fn solid(colour: RGBColor, width: f64) -> Self {
        Self { colour, width, dashes: &[] }
    }

    pub fn dashed(colour: RGBColor, width: f64) -> Self {
        Self { colour, width, dashes: &[0.45, 0.35] }
    }
}

pub fn translucent(RGBColor(red, green, blue): RGBColor, alpha: f64) -> RGBAColor {
    RGBAColor(red, green, blue, alpha)
}

impl Theme {
    pub const LIGHT: Self = Self {
        paper: WHITE,
        ink: RGBColor(28, 28, 36),
        muted: RGBColor(88, 90, 104),
        faint: RGBColor(222, 223, 230),
        accent: RGBColor(92, 40, 150),
        warm: RGBColor(200, 70, 20),
        green: RGBColor(0, 120, 110),
        font: 14.0,
    };

    pub const DARK: Self = Self {
        paper: RGBColor(30, 31, 38),
        ink: RGBColor(234, 234, 240),
        muted: RGBColor(170, 172, 186),
        faint: RGBColor(62, 64, 76),
        accent: RGBColor(196, 160, 255),
        warm: RGBColor(255, 150, 100),
        green: RGBColor(80, 210, 190),
        font: 14.0,
    };

    /// The dashes alone tell the methods apart.
    pub fn stroke(&self, method: Method) -> Stroke {
        let (colour, dashes): (_, &[f64]) = match method {
            Method::Scope => (self.accent, &[]),
            Method::Ellipsoid => (self.warm, &[0.8, 0.4]),
            Method::ResidualBootstrap => (self.green, &[0.17, 0.3]),
            Method::LrBootstrap => (self.ink, &[0.9, 0.3, 0.17, 0.3]),
        };
        Stroke { colour, width: 0.16, dashes }
    }
}

/// Magma: perceptually uniform, and dark for low rank.
pub fn rank_colour(rank: usize, m: usize) -> [u8; 4] {
    let colour = colorous::MAGMA.eval_continuous(0.06 + 0.92 * (rank - 1) as f64 / (m - 1) as f64);
    [colour.r, colour.g, colour.b, 255]
}
