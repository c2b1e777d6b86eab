//! Drawing in CSS pixels on plotters' canvas and SVG backends.

use std::fmt::Write;

use plotters::backend::SVGBackend;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{
    Color, FontDesc, FontFamily, FontStyle, FontTransform, RGBAColor, RGBColor, ShapeStyle, TextStyle,
};
use plotters_backend::{BackendCoord, DrawingBackend};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

use super::frame::Frame;
use super::theme::{Stroke, Theme, translucent};
use crate::field::Point;
use crate::web::dom;

/// The backends take whole coordinates and know nothing of pixel density, so they draw in eighths of a pixel.
const FINE: f64 = 8.0;
/// The SVG backend divides type sizes by this.
const SVG_TYPE_SCALE: f64 = 1.24;

thread_local! {
    /// For a picture and for a colour bar, as resizing one between them takes longer than filling it.
    static SCRATCH: [HtmlCanvasElement; 2] = [Figure::new_canvas(), Figure::new_canvas()];
}

enum Backend<'a> {
    Canvas(CanvasBackend, CanvasRenderingContext2d),
    /// With the images, which go beneath everything else.
    Svg(SVGBackend<'a>, &'a mut String),
}

/// A failure to draw leaves a gap in a picture; there is nothing better to do about it.
macro_rules! on_backend {
    ($figure:expr, $method:ident($($argument:expr),*)) => {
        match &mut $figure.backend {
            Backend::Canvas(backend, _) => _ = backend.$method($($argument),*),
            Backend::Svg(backend, _) => _ = backend.$method($($argument),*),
        }
    };
}

pub struct Figure<'a> {
    backend: Backend<'a>,
    pub size: [f64; 2],
    pub theme: Theme,
}

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Centre,
    Right,
    /// Centred, reading upwards.
    Upright,
}

fn fine([x, y]: Point) -> BackendCoord {
    ((x * FINE).round() as i32, (y * FINE).round() as i32)
}

/// Without a GPU, an opaque canvas is quicker to show. Only a canvas's first request sets that. One that is not on the
/// page stays as it is, since opaque ones can give text coloured fringes.
fn context(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    let options = js_sys::Object::new();
    dom::set_property(&options, "alpha", !canvas.is_connected());
    canvas.get_context_with_context_options("2d", &options).ok()?.map(JsCast::unchecked_into)
}

fn resize(canvas: &HtmlCanvasElement, size: [u32; 2]) {
    if [canvas.width(), canvas.height()] != size {
        canvas.set_width(size[0]);
        canvas.set_height(size[1]);
    }
}

impl Figure<'_> {
    pub fn new_canvas() -> HtmlCanvasElement {
        dom::document().create_element("canvas").expect("canvas is a tag name").unchecked_into()
    }

    pub fn on_canvas<T>(
        canvas: &HtmlCanvasElement,
        size: [f64; 2],
        density: f64,
        theme: Theme,
        draw: impl FnOnce(&mut Figure) -> T,
    ) -> Option<T> {
        resize(canvas, size.map(|length| (length * density).round() as u32));
        let (context, backend) = (context(canvas)?, CanvasBackend::with_canvas_object(canvas.clone())?);
        context.set_transform(density / FINE, 0.0, 0.0, density / FINE, 0.0, 0.0).ok()?;
        context.set_line_join("round");
        context.set_image_smoothing_enabled(false);
        let mut figure = Figure { backend: Backend::Canvas(backend, context), size, theme };
        figure.fill_frame(Frame { corner: [-1.0; 2], size: size.map(|length| length + 2.0) }, theme.paper.to_rgba());
        Some(draw(&mut figure))
    }

    pub fn as_svg(size: [f64; 2], theme: Theme, draw: impl FnOnce(&mut Figure)) -> String {
        let (mut svg, mut images, (width, height)) = (String::new(), String::new(), fine(size));
        let backend = SVGBackend::with_string(&mut svg, (width as u32, height as u32));
        draw(&mut Figure { backend: Backend::Svg(backend, &mut images), size, theme });
        let RGBColor(red, green, blue) = theme.paper;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{}\" height=\"{}\" \
             viewBox=\"0 0 {width} {height}\" stroke-linejoin=\"round\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"rgb({red},{green},{blue})\"/>\n{images}{}",
            size[0],
            size[1],
            svg.split_once('>').map_or("", |(_, body)| body)
        )
    }

    /// So many ems, in pixels.
    pub fn em(&self, count: f64) -> f64 {
        count * self.theme.font
    }

    pub fn whole(&self) -> Frame {
        Frame { corner: [0.0; 2], size: self.size }
    }

    /// An estimate: plotters measures text by a layout, with an inline style that the CSP forbids.
    pub fn text_width(&self, text: &str) -> f64 {
        let width = |c: char| {
            if " .,:il1()\u{a0}".contains(c) {
                0.38
            } else if c.is_uppercase() || c == '%' {
                0.75
            } else {
                0.6
            }
        };
        self.em(text.chars().map(width).sum())
    }

    pub fn text(&mut self, text: &str, at: Point, align: Align, colour: RGBColor) {
        let scale = if matches!(self.backend, Backend::Svg(..)) { SVG_TYPE_SCALE } else { 1.0 };
        let font = FontDesc::new(FontFamily::SansSerif, self.em(FINE * scale), FontStyle::Normal);
        let (side, turn) = match align {
            Align::Left => (HPos::Left, FontTransform::None),
            Align::Centre => (HPos::Center, FontTransform::None),
            Align::Right => (HPos::Right, FontTransform::None),
            Align::Upright => (HPos::Center, FontTransform::Rotate270),
        };
        let style = TextStyle {
            font: font.transform(turn),
            color: colour.to_backend_color(),
            pos: Pos::new(side, VPos::Center),
        };
        on_backend!(self, draw_text(text, &style, fine(at)));
    }

    /// Level text on its own patch of paper, so that it can be read over anything.
    pub fn label(&mut self, text: &str, at: Point, align: Align, colour: RGBColor) {
        let size = [self.text_width(text), self.em(1.2)];
        let left = at[0]
            - size[0]
                * match align {
                    Align::Left => 0.0,
                    Align::Right => 1.0,
                    _ => 0.5,
                };
        let patch =
            Frame { corner: [left, at[1] - size[1] / 2.0], size }.inset([self.em(-0.2), 0.0, self.em(-0.2), 0.0]);
        self.fill_frame(patch, translucent(self.theme.paper, 0.85));
        self.text(text, at, align, colour);
    }

    fn style(&self, stroke: Stroke) -> ShapeStyle {
        stroke.colour.stroke_width((self.em(stroke.width) * FINE).round().max(2.0) as u32)
    }

    pub fn line(&mut self, points: &[Point], stroke: Stroke) {
        let style = self.style(stroke);
        let pattern: Vec<f64> = stroke.dashes.iter().map(|&length| self.em(length)).collect();
        for dash in dashes(points, &pattern) {
            on_backend!(self, draw_path(dash.into_iter().map(fine).collect::<Vec<_>>(), &style));
        }
    }

    pub fn fill(&mut self, points: &[Point], colour: RGBAColor) {
        on_backend!(self, fill_polygon(points.iter().copied().map(fine).collect::<Vec<_>>(), &colour));
    }

    pub fn fill_frame(&mut self, frame: Frame, colour: RGBAColor) {
        self.fill(&frame.outline(), colour);
    }

    /// `radius` is in ems.
    pub fn disc(&mut self, centre: Point, radius: f64, colour: RGBColor) {
        let radius = (self.em(radius) * FINE) as u32;
        on_backend!(self, draw_circle(fine(centre), radius, &colour, true));
    }

    /// Stretches RGBA rows, top first, over a frame without blurring them.
    pub fn image(&mut self, frame: Frame, width: usize, pixels: &[[u8; 4]]) -> Option<()> {
        let scratch = SCRATCH.with(|canvases| canvases[usize::from(width == 1)].clone());
        resize(&scratch, [width as u32, (pixels.len() / width) as u32]);
        let data = ImageData::new_with_u8_clamped_array(Clamped(pixels.as_flattened()), width as u32).ok()?;
        context(&scratch)?.put_image_data(&data, 0.0, 0.0).ok()?;
        let ((x, y), (w, h)) = (fine(frame.corner), fine(frame.size));
        match &mut self.backend {
            Backend::Canvas(_, context) => context.draw_image_with_html_canvas_element_and_dw_and_dh(&scratch, x.into(), y.into(), w.into(), h.into()).ok(),
            Backend::Svg(_, images) => writeln!(
                images,
                "<image x=\"{x}\" y=\"{y}\" width=\"{w}\" height=\"{h}\" preserveAspectRatio=\"none\" image-rendering=\"optimizeSpeed\" xlink:href=\"{}\"/>",
                scratch.to_data_url().ok()?
            )
            .ok(),
        }
    }
}

fn length(from: Point, to: Point) -> f64 {
    let (across, up) = (to[0] - from[0], to[1] - from[1]);
    (across * across + up * up).sqrt()
}

/// Cuts a path into the dashes of a pattern of (dash, gap, …) lengths.
fn dashes(points: &[Point], pattern: &[f64]) -> Vec<Vec<Point>> {
    let (Some(&first), Some(&(mut left))) = (points.first(), pattern.first()) else { return vec![points.to_vec()] };
    let mut pieces = vec![vec![first]];
    for pair in points.windows(2) {
        let (mut at, to) = (pair[0], pair[1]);
        while let distance = length(at, to)
            && (left..1e5).contains(&distance)
        {
            at = [0, 1].map(|i| at[i] + (to[i] - at[i]) * left / distance);
            pieces.last_mut().into_iter().for_each(|piece| piece.push(at));
            left = pattern[pieces.len() % pattern.len()];
            pieces.push(vec![at]);
        }
        left = (left - length(at, to)).max(1e-6);
        pieces.last_mut().into_iter().for_each(|piece| piece.push(to));
    }
    pieces.into_iter().step_by(2).collect()
}
