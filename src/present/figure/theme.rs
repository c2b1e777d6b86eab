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
    /// For data behind a finding.
    pub pale: RGBColor,
    pub faint: RGBColor,
    /// Of what is rejected. It is close to the paper, so that the region is what the eye finds.
    pub wash: RGBColor,
    pub accent: RGBColor,
    pub warm: RGBColor,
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

/// With this `share` of the first colour.
fn mixed(first: RGBColor, second: RGBColor, share: f64) -> RGBColor {
    let mix = |first: u8, second: u8| (share * f64::from(first) + (1.0 - share) * f64::from(second)) as u8;
    RGBColor(mix(first.0, second.0), mix(first.1, second.1), mix(first.2, second.2))
}

impl Theme {
    pub const LIGHT: Self = Self {
        paper: WHITE,
        ink: RGBColor(28, 28, 36),
        muted: RGBColor(88, 90, 104),
        pale: RGBColor(176, 178, 190),
        faint: RGBColor(222, 223, 230),
        wash: RGBColor(240, 240, 244),
        accent: RGBColor(92, 40, 150),
        warm: RGBColor(200, 70, 20),
        font: 14.0,
    };

    pub const DARK: Self = Self {
        paper: RGBColor(30, 31, 38),
        ink: RGBColor(234, 234, 240),
        muted: RGBColor(170, 172, 186),
        pale: RGBColor(104, 106, 122),
        faint: RGBColor(62, 64, 76),
        wash: RGBColor(43, 44, 54),
        accent: RGBColor(196, 160, 255),
        warm: RGBColor(255, 150, 100),
        font: 14.0,
    };
}

/// The same in every figure and theme, and told apart by its dashes alone.
pub fn method_stroke(method: Method) -> Stroke {
    let (colour, dashes): (_, &[f64]) = match method {
        Method::Scope => (RGBColor(48, 118, 240), &[]),
        Method::Ellipsoid => (RGBColor(20, 150, 80), &[0.9, 0.45]),
        Method::PaperEllipsoid => (RGBColor(176, 128, 0), &[1.6, 0.45]),
        Method::ResidualBootstrap => (RGBColor(0, 150, 170), &[0.17, 0.35]),
        Method::LrBootstrap => (RGBColor(214, 50, 150), &[0.9, 0.35, 0.17, 0.35]),
    };
    Stroke { colour, width: 0.18, dashes }
}

impl Theme {
    /// Of ScoPe with the paper's statistic, beside a sharper one.
    pub fn published(&self) -> Stroke {
        Stroke::dashed(self.muted, 0.11)
    }

    /// An edge of paper, which sets a line off from every colour of a heatmap.
    pub fn halo(&self, stroke: Stroke) -> Stroke {
        Stroke { colour: self.paper, width: stroke.width + 0.13, ..stroke }
    }

    /// For the name of a line. Thin letters need more contrast than the line does.
    pub fn lettering(&self, stroke: Stroke) -> RGBColor {
        mixed(stroke.colour, self.ink, 0.7)
    }

    /// Magma: perceptually uniform, and dark for low rank. Past the cut it fades into the wash.
    pub fn rank_colour(&self, rank: usize, m: usize, cut: usize) -> [u8; 4] {
        let colour = colorous::MAGMA.eval_continuous(0.06 + 0.78 * (rank - 1) as f64 / (m - 1) as f64);
        let kept = if rank <= cut { 1.0 } else { 0.2 * (m - rank) as f64 / (m - cut) as f64 };
        let RGBColor(red, green, blue) = mixed(RGBColor(colour.r, colour.g, colour.b), self.wash, kept);
        [red, green, blue, 255]
    }
}
