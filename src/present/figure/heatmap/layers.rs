//! All that is drawn within a plot: the ranks, the outlines, the model's edge and the marks.

use std::borrow::Cow;

use crate::field::{Picture, Plane, Point, Window};
use crate::inference::Method;
use crate::present::figure::legend::Symbol;
use crate::present::figure::plot::Plot;
use crate::present::figure::surface::{Align, Figure};
use crate::present::figure::theme::{GREY, Stroke, Theme, method_stroke, translucent};
use crate::present::scene::{Overlay, Scene, outline_within};
use crate::support::text::{joined, percent};

/// A finished picture with no more cells a side than this is interpolated, to about three times as many.
const SMOOTH_SIDE: usize = 128;
/// The model's edge is drawn in so many straight pieces.
const EDGE_PIECES: u32 = 200;

pub struct Outline {
    pub name: String,
    pub stroke: Stroke,
    pub paths: Vec<Vec<Point>>,
}

pub struct Mark {
    pub name: &'static str,
    pub symbol: Symbol,
    /// None until it is known.
    pub point: Option<Point>,
}

pub struct Layers<'a> {
    pub scene: &'a Scene,
    pub picture: Picture,
    pub outlines: Vec<Outline>,
    pub marks: Vec<Mark>,
}

impl<'a> Layers<'a> {
    pub fn new(scene: &'a Scene, window: Window, theme: Theme, hides_truth: bool) -> Self {
        let (picture, edge, is_drift) =
            (scene.picture(window), scene.edge.as_ref(), scene.space().plane == Plane::Drift);
        let level = percent(scene.cut() as f64 / scene.problem().m as f64);
        let mut outlines = vec![Outline {
            name: format!("{level} {} region", if is_drift { "SPS" } else { "ScoPe" }),
            stroke: method_stroke(Method::Scope),
            paths: outline_within(&picture, scene.cut(), scene.space(), edge),
        }];
        let paths_of = |overlay: &Overlay| overlay.outline(scene.r, window, edge);
        outlines.extend(scene.compares_with_published().then(|| Outline {
            name: "as published".into(),
            stroke: theme.published(),
            paths: scene.published.as_ref().map_or_else(Vec::new, paths_of),
        }));
        outlines.extend(scene.rivals.iter().map(|rival| Outline {
            name: rival.title().into(),
            stroke: method_stroke(rival.method),
            paths: paths_of(rival),
        }));

        let mark = |name, symbol, point| Mark { name, symbol, point };
        let mut marks = Vec::new();
        for (name, symbol, point) in
            [("true θ", Symbol::Truth, scene.truth), ("this sample's α", Symbol::InSample, scene.in_sample)]
        {
            marks.extend(point.map(|_| mark(name, symbol, point.filter(|_| !hides_truth))));
        }
        let symbol = if scene.marks_t_estimate { Symbol::LesserEstimate } else { Symbol::Estimate };
        marks.push(mark(if is_drift { "least squares" } else { "QMLE" }, symbol, scene.estimate));
        marks.extend(scene.marks_t_estimate.then(|| mark("t estimate", Symbol::Estimate, scene.t_estimate)));
        Self { scene, picture, outlines, marks }
    }

    /// For a legend.
    pub fn keys(&self) -> Vec<(Symbol, String)> {
        let of_outlines = self.outlines.iter().map(|outline| (Symbol::Outline(outline.stroke), outline.name.clone()));
        of_outlines.chain(self.marks.iter().rev().map(|mark| (mark.symbol, mark.name.into()))).collect()
    }

    /// Across the window, and beyond its top or bottom where the edge is.
    pub fn edge(&self) -> Vec<Point> {
        let across =
            (0..=EDGE_PIECES).map(|step| self.picture.window.at([f64::from(step) / f64::from(EDGE_PIECES), 0.0])[0]);
        self.scene.edge.as_ref().map_or_else(Vec::new, |edge| across.map(|x| [x, edge.top(x)]).collect())
    }

    /// The ends of the line on which the persistence is 1, if the plane has one.
    pub fn stationarity_line(&self) -> Option<[Point; 2]> {
        let (constant, [a, b]) = self.scene.space().plane.persistence_form()?;
        let Window { low, high } = self.picture.window;
        Some(
            [low, high]
                .map(|[x, y]| if b > 0.0 { [x, (1.0 - constant - a * x) / b] } else { [(1.0 - constant) / a, y] }),
        )
    }

    pub fn draw(&self, figure: &mut Figure, plot: Plot) {
        let theme = figure.theme;
        self.paint(figure, plot);
        if let Some(line) = self.stationarity_line() {
            plot.line(figure, &line, Stroke::solid(GREY, 0.06));
        }
        for axis in (0..2).filter(|&axis| self.scene.space().plane.has_zero_line(axis)) {
            plot.rule(figure, axis, 0.0, Stroke::solid(theme.paper, 0.12));
            plot.rule(figure, axis, 0.0, Stroke::dashed(theme.ink, 0.08));
        }
        // A rival's ellipse may well go on where no ω fits, so only the test's own outlines are cut off there.
        let (own, rivals) = self.outlines.split_at(self.outlines.len() - self.scene.rivals.len());
        draw_outlines(figure, plot, own);
        self.cut_off_at_edge(figure, plot);
        draw_outlines(figure, plot, rivals);
        for Mark { symbol, point, .. } in &self.marks {
            if let Some(point) = point.filter(|&point| plot.window.contains(point)) {
                symbol.draw(figure, plot.pixel(point));
            }
        }
        mark_fits(figure, plot, &self.scene.fits);
    }

    /// An unfinished picture keeps its blocks, which show how coarse it is.
    pub fn smoothed(&self) -> Cow<'_, Picture> {
        let side = self.picture.size[0].max(self.picture.size[1]);
        match self.scene.picture_progress().is_none() && side <= SMOOTH_SIDE {
            true => Cow::Owned(self.picture.enlarged((3 * SMOOTH_SIDE / side).min(16))),
            false => Cow::Borrowed(&self.picture),
        }
    }

    /// Of each rank from 1 to m.
    pub fn colours(&self, theme: Theme) -> impl Iterator<Item = [u8; 4]> {
        let (m, cut) = (self.scene.problem().m, self.scene.cut());
        (1..=m).map(move |rank| theme.rank_colour(rank, m, cut))
    }

    fn paint(&self, figure: &mut Figure, plot: Plot) {
        let m = self.scene.problem().m;
        let palette: Vec<[u8; 4]> = [[0; 4]].into_iter().chain(self.colours(figure.theme)).collect();
        let picture = self.smoothed();
        let mut pixels = Vec::with_capacity(picture.ranks.len());
        for row in picture.ranks.chunks_exact(picture.size[0]).rev() {
            pixels.extend(row.iter().map(|&rank| palette[usize::from(rank).min(m)]));
        }
        figure.image(plot.frame, picture.size[0], &pixels);
    }

    /// The picture and its outlines run a little past the edge. Paper covers that part.
    fn cut_off_at_edge(&self, figure: &mut Figure, plot: Plot) {
        let (edge, theme) = (self.edge(), figure.theme);
        let beyond: Vec<_> = edge.iter().map(|&[x, top]| (x, [top, f64::MAX])).collect();
        if !beyond.is_empty() {
            plot.band(figure, &beyond, translucent(theme.paper, 1.0));
            plot.line(figure, &edge, Stroke::solid(theme.muted, 0.08));
        }
    }
}

/// Every halo comes first, and the solid line before the dashed, so that no outline erases another.
fn draw_outlines(figure: &mut Figure, plot: Plot, outlines: &[Outline]) {
    for is_halo in [true, false] {
        for Outline { stroke, paths, .. } in outlines {
            let stroke = if is_halo { figure.theme.halo(*stroke) } else { *stroke };
            paths.iter().for_each(|path| plot.line(figure, path, stroke));
        }
    }
}

/// Where marks hide each other, a label beside them has all their letters.
fn mark_fits(figure: &mut Figure, plot: Plot, fits: &[(char, Point)]) {
    let (em, mut crowds) = (figure.em(1.0), Vec::<(Point, Vec<char>)>::new());
    for &(letter, point) in fits.iter().filter(|(_, point)| plot.window.contains(*point)) {
        let at = plot.pixel(point);
        Symbol::Fit(letter).draw(figure, at);
        match crowds.iter_mut().find(|(first, _)| (0..2).all(|axis| (first[axis] - at[axis]).abs() < em)) {
            Some((_, letters)) => letters.push(letter),
            None => crowds.push((at, vec![letter])),
        }
    }
    for ([x, y], letters) in crowds.into_iter().filter(|(_, letters)| letters.len() > 1) {
        let (shift, align) = if x < plot.frame.at([0.5; 2])[0] { (1.5, Align::Left) } else { (-1.5, Align::Right) };
        figure.label(&joined(letters, ", "), [x + shift * em, y], align, figure.theme.ink);
    }
}
