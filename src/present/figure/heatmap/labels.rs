//! Names on the map itself. Each goes where it hides least, close to what it names.

use plotters::style::RGBColor;

use super::layers::Layers;
use crate::field::{Point, Window};
use crate::numeric::sorting::spread;
use crate::present::figure::frame::Frame;
use crate::present::figure::plot::Plot;
use crate::present::figure::surface::{Align, Figure, length};
use crate::present::figure::theme::{GREY, Stroke};

/// What is on the plot is noted in squares of this many ems.
const SQUARE_EMS: f64 = 0.5;
/// What it costs to hide a square of the region, of a line, and of a mark or another label.
const REGION: u32 = 2;
const LINE: u32 = 6;
const TAKEN: u32 = 200;
/// What it costs to stand one em further off.
const DISTANCE: f64 = 4.0;
/// A label may stand beside any of about this many points of a line.
const ANCHORS: usize = 16;

/// The ways from a point to its label, with y downwards. The first goes up and to the right.
const DIRECTIONS: [Point; 8] =
    [[0.7, -0.7], [-0.7, 0.7], [1.0, 0.0], [-1.0, 0.0], [0.0, -1.0], [0.0, 1.0], [0.7, 0.7], [-0.7, -0.7]];
/// How far a label may stand from a line that it touches, and from anything that it points to, in ems.
const TOUCHING: &[f64] = &[0.4];
const POINTING: &[f64] = &[1.2, 2.5, 4.0, 6.0, 9.0];

/// `inset` must stay clear. Without room for `all`, only the lines that have no key in the legend are named.
pub fn draw(figure: &mut Figure, plot: Plot, layers: &Layers, inset: Option<Frame>, all: bool) {
    let (scene, theme) = (layers.scene, figure.theme);
    let mut board = Board::new(figure, plot, layers);
    inset.into_iter().for_each(|inset| board.add(inset.inset([figure.em(-1.5); 4]), TAKEN));
    let is_in_model = |point: &Point| scene.edge.as_ref().is_none_or(|edge| edge.is_deeper(*point, [0.0; 2]));
    let visible = |points: &mut dyn Iterator<Item = Point>| -> Vec<Point> {
        points.filter(|&point| plot.window.contains(point)).map(|point| plot.pixel(point)).collect()
    };

    let on_line = layers.stationarity_line().map(|[from, to]| {
        let along = |step: i32| Window { low: from, high: to }.at([f64::from(step) / 200.0; 2]);
        // A line that is the plot's upper border needs no name.
        visible(&mut (0..=200).map(along).filter(|point| point[1] < plot.window.high[1]))
    });
    let on_edge = visible(&mut layers.edge().into_iter());
    let of_paths = |paths: &[Vec<Point>]| visible(&mut paths.iter().flatten().copied().filter(is_in_model));
    let on_outlines: Vec<_> = layers.outlines.iter().map(|outline| of_paths(&outline.paths)).collect();
    let at_marks: Vec<_> = layers.marks.iter().map(|mark| visible(&mut mark.point.into_iter())).collect();
    on_outlines.iter().chain(&on_line).chain([&on_edge]).flatten().for_each(|&pixel| board.note_line(pixel));
    for &pixel in at_marks.iter().flatten().chain(&visible(&mut scene.fits.iter().map(|fit| fit.1))) {
        board.add(Frame { corner: pixel, size: [0.0; 2] }.inset([figure.em(-0.6); 4]), TAKEN);
    }

    if all {
        for (mark, anchor) in layers.marks.iter().zip(&at_marks).rev() {
            board.place(figure, mark.name, theme.ink, anchor, &DIRECTIONS, POINTING);
        }
        for (outline, anchors) in layers.outlines.iter().zip(&on_outlines) {
            board.place(figure, &outline.name, theme.lettering(outline.stroke), anchors, &DIRECTIONS, POINTING);
        }
    }
    if scene.edge.as_ref().is_some_and(|edge| edge.is_of_omega) {
        board.place(figure, "no ω fits here", theme.muted, &on_edge, &DIRECTIONS[..1], TOUCHING);
    } else if scene.edge.is_none() && scene.picture_progress().is_none() {
        board.name_blank(figure, plot, layers);
    }
    if let Some((anchors, model)) = on_line.zip(scene.space().plane.model()) {
        // Close to the model's edge, the name would seem to be that curve's.
        let clearance = plot.window.size().map(|length| 0.04 * length);
        let edge = scene.edge.as_ref().filter(|edge| edge.is_of_omega);
        let is_clear = |&pixel: &Point| {
            edge.is_none_or(|edge| edge.is_deeper(plot.window.at(plot.frame.shares(pixel)), clearance))
        };
        let anchors: Vec<Point> = anchors.into_iter().filter(is_clear).collect();
        let name = format!("{} = 1", model.specification().persistence_symbol());
        board.place(figure, &name, theme.muted, &anchors, &DIRECTIONS[..2], TOUCHING);
    }
}

/// What each square of the plot would cost to hide.
struct Board {
    frame: Frame,
    square: f64,
    columns: usize,
    costs: Vec<u32>,
}

impl Board {
    fn new(figure: &Figure, plot: Plot, layers: &Layers) -> Self {
        let (frame, square) = (plot.frame, figure.em(SQUARE_EMS));
        let [columns, rows] = frame.size.map(|length| (length / square) as usize + 1);
        let cost = |index: usize| {
            let offset = [index % columns, index / columns].map(|place| (place as f64 + 0.5) * square);
            let rank = rank_at(plot, layers, [frame.corner[0] + offset[0], frame.corner[1] + offset[1]]);
            if (1..=layers.scene.cut()).contains(&rank) { REGION } else { 0 }
        };
        Self { frame, square, columns, costs: (0..columns * rows).map(cost).collect() }
    }

    /// The indices of the squares that an area touches.
    fn squares(&self, area: Frame) -> impl Iterator<Item = usize> + use<> {
        let (columns, rows) = (self.columns, self.costs.len() / self.columns);
        let span = |axis: usize, count: usize| {
            let place = |pixel: f64| (((pixel - self.frame.corner[axis]) / self.square) as usize).min(count - 1);
            place(area.corner[axis])..place(area.corner[axis] + area.size[axis]) + 1
        };
        let across = span(0, columns);
        span(1, rows).flat_map(move |row| row * columns + across.start..row * columns + across.end)
    }

    fn add(&mut self, area: Frame, cost: u32) {
        self.squares(area).for_each(|square| self.costs[square] += cost);
    }

    fn note_line(&mut self, pixel: Point) {
        for square in self.squares(Frame { corner: pixel, size: [0.0; 2] }) {
            self.costs[square] = self.costs[square].max(LINE);
        }
    }

    /// None if the area is not wholly on the plot.
    fn cost(&self, area: Frame) -> Option<f64> {
        let is_on_plot = [0.0, 1.0].iter().all(|&share| Window::UNIT.contains(self.frame.shares(area.at([share; 2]))));
        is_on_plot.then(|| self.squares(area).map(|square| self.costs[square]).sum::<u32>().into())
    }

    /// Puts a text near one of the `anchors`, if any has room, with a pointer unless it touches that.
    fn place(
        &mut self,
        figure: &mut Figure,
        text: &str,
        colour: RGBColor,
        anchors: &[Point],
        ways: &[Point],
        gaps: &[f64],
    ) {
        let (size, mut best) = ([figure.text_width(text), figure.em(1.2)], None);
        for (index, &anchor) in spread(anchors, ANCHORS).enumerate() {
            // Of equal places, one near the middle of a line looks best.
            let off_middle = (index as f64 / ANCHORS as f64 - 0.5).abs();
            for (way, &gap) in ways.iter().flat_map(|way| gaps.iter().map(move |gap| (way, gap))) {
                let tip = [0, 1].map(|axis| anchor[axis] + way[axis] * figure.em(gap));
                let side = |axis: usize| if way[axis] == 0.0 { 0.5 } else { f64::from(way[axis] < 0.0) };
                let area = Frame { corner: [0, 1].map(|axis| tip[axis] - side(axis) * size[axis]), size };
                let Some(cost) = self.cost(area).map(|cost| cost + DISTANCE * gap + off_middle) else { continue };
                if best.is_none_or(|(least, _)| cost < least) {
                    best = Some((cost, (anchor, tip, area)));
                }
            }
        }
        let Some((_, (anchor, tip, area))) = best.filter(|&(cost, _)| cost < f64::from(TAKEN) * 2.0) else { return };
        if gaps != TOUCHING {
            // It starts clear of a mark, and reaches an outline.
            let share = if anchors.len() == 1 { figure.em(0.5) / length(anchor, tip) } else { 0.0 };
            let pointer = Window { low: anchor, high: tip };
            figure.line(&[pointer.at([share; 2]), tip], Stroke::solid(GREY, 0.08));
            (0..20).for_each(|step| self.note_line(pointer.at([f64::from(step) / 20.0; 2])));
        }
        figure.label(text, area.at([0.5; 2]), Align::Centre, colour);
        self.add(area, TAKEN);
    }

    /// Says why a part of the plot has no colour, if that part is large enough to hold the words.
    fn name_blank(&mut self, figure: &mut Figure, plot: Plot, layers: &Layers) {
        let text = "outside the model";
        let size = [figure.text_width(text), figure.em(2.0)];
        let area = |step: u32| {
            let centre = plot.frame.at([step % 12, step / 12].map(|place| (f64::from(place) + 0.5) / 12.0));
            Frame { corner: [centre[0] - size[0] / 2.0, centre[1] - size[1] / 2.0], size }
        };
        let is_blank = |area: &Frame| {
            self.cost(*area) == Some(0.0) && area.outline().iter().all(|&pixel| rank_at(plot, layers, pixel) == 0)
        };
        let blanks: Vec<Frame> = (0..144).map(area).filter(is_blank).collect();
        if let Some(&area) = blanks.get(blanks.len() / 2) {
            figure.text(text, area.at([0.5; 2]), Align::Centre, figure.theme.muted);
            self.add(area, TAKEN);
        }
    }
}

fn rank_at(plot: Plot, layers: &Layers, pixel: Point) -> usize {
    let (shares, size) = (plot.frame.shares(pixel), layers.picture.size);
    layers.picture.rank([0, 1].map(|axis| ((shares[axis] * size[axis] as f64) as usize).min(size[axis] - 1))).into()
}
