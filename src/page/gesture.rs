//! Pointer, touch and keys on the heatmap: reading a cell, zooming and panning.

use super::action::{MapEvent, Pointer};
use crate::field::{Point, Window};
use crate::present::scene::Scene;

/// A press that moves less than this is a tap.
const TAP_PIXELS: f64 = 6.0;
/// Arrow keys cross the view in at most this many steps.
const KEY_STEPS: usize = 64;

/// What a gesture asks for.
pub enum Intent {
    /// Only the point under the mouse has changed, if anything.
    Nothing,
    View(Window),
    /// At the view's edge the view follows.
    Pick {
        point: Point,
        view: Option<Window>,
    },
}

#[derive(Default)]
pub struct Gesture {
    /// The pointers that are down.
    pointers: Vec<Pointer>,
    travelled: f64,
    /// The point of the plane under a mouse.
    pub hover: Option<Point>,
}

fn distance(one: Pointer, other: Pointer) -> f64 {
    (one.pixel[0] - other.pixel[0]).hypot(one.pixel[1] - other.pixel[1])
}

impl Gesture {
    pub fn interpret(&mut self, event: MapEvent, scene: &Scene, picked: Option<Point>) -> Intent {
        let window = scene.window();
        match event {
            MapEvent::Down(pointer) => {
                self.travelled = if self.pointers.is_empty() { 0.0 } else { TAP_PIXELS };
                self.pointers.push(pointer);
            }
            MapEvent::Move(pointer) => return self.on_move(pointer, scene),
            MapEvent::Up(pointer) => {
                self.pointers.retain(|down| down.id != pointer.id);
                if self.travelled < TAP_PIXELS && Window::UNIT.contains(pointer.shares) {
                    return Intent::Pick { point: rounded(window.at(pointer.shares), &window), view: None };
                }
            }
            MapEvent::Cancel => *self = Self::default(),
            MapEvent::Leave => self.hover = None,
            MapEvent::Wheel { factor, shares } => return Intent::View(window.zoomed(factor, window.at(shares))),
            MapEvent::Arrow { direction, is_fine } => {
                self.hover = None;
                return step(scene, picked, direction, is_fine);
            }
        }
        Intent::Nothing
    }

    fn on_move(&mut self, to: Pointer, scene: &Scene) -> Intent {
        let window = scene.window();
        let point = window.at(to.shares);
        let other = self.pointers.iter().copied().find(|down| down.id != to.id);
        let from = self.pointers.iter_mut().find(|down| down.id == to.id).map(|down| std::mem::replace(down, to));
        self.travelled += from.map_or(0.0, |from| distance(from, to));
        match (from, other) {
            (Some(from), Some(other)) => {
                let pinch = distance(from, other).max(1.0) / distance(to, other).max(1.0);
                Intent::View(window.zoomed(pinch, window.at(other.shares)))
            }
            (Some(from), None) if scene.is_zoomed() && self.travelled >= TAP_PIXELS => {
                let grabbed = window.at(from.shares);
                Intent::View(window.shifted([grabbed[0] - point[0], grabbed[1] - point[1]]))
            }
            _ => {
                self.hover = window.contains(point).then_some(point);
                Intent::Nothing
            }
        }
    }
}

/// Scales the view about the picked cell, or else the estimate, or else its middle.
pub fn zoomed(scene: &Scene, picked: Option<Point>, factor: f64) -> Window {
    let window = scene.window();
    let anchor = picked.or(scene.estimate).filter(|&point| window.contains(point));
    window.zoomed(factor, anchor.unwrap_or(window.at([0.5; 2])))
}

fn step(scene: &Scene, picked: Option<Point>, direction: [f64; 2], is_fine: bool) -> Intent {
    let (window, side) = (scene.window(), scene.in_view().lattice.side);
    let start = [picked, scene.estimate].into_iter().flatten().find_map(|point| window.cell_of(side, point));
    let from = window.cell_centre(side, start.unwrap_or([side / 4; 2]));
    let cells = if is_fine { 1 } else { side.div_ceil(KEY_STEPS) } as f64;
    let step = [0, 1].map(|axis| direction[axis] * cells * window.cell_size(side)[axis]);
    let to = [from[0] + step[0], from[1] + step[1]];
    if !scene.extent().contains(to) {
        return Intent::Nothing;
    }
    Intent::Pick { point: rounded(to, &window), view: (!window.contains(to)).then(|| window.shifted(step)) }
}

/// To a hundred-thousandth of the view, which keeps links short.
fn rounded(point: Point, window: &Window) -> Point {
    [0, 1].map(|axis| {
        let decimals = (5.0 - window.size()[axis].log10()).max(0.0) as usize;
        format!("{:.decimals$}", point[axis]).parse().unwrap_or(point[axis])
    })
}
