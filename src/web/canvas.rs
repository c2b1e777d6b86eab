//! Figures on a canvas, through plotters' backend.

use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{Color, FontDesc, FontFamily, FontStyle, FontTransform, RGBAColor, RGBColor, TextStyle};
use plotters_backend::{BackendCoord, DrawingBackend};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

use super::dom;
use crate::field::Point;
use crate::present::figure::{Align, Figure, Frame, Surface, Theme};

/// The backend takes whole coordinates and knows nothing of pixel density, so it draws in eighths of a pixel.
const FINE: f64 = 8.0;

thread_local! {
    /// For a picture and for a colour bar, as resizing one between them takes longer than filling it.
    static SCRATCH: [HtmlCanvasElement; 2] = [new_canvas(), new_canvas()];
}

struct Canvas {
    backend: CanvasBackend,
    context: CanvasRenderingContext2d,
}

pub fn new_canvas() -> HtmlCanvasElement {
    dom::document().create_element("canvas").expect("canvas is a tag name").unchecked_into()
}

pub fn draw_on<T>(
    canvas: &HtmlCanvasElement,
    size: [f64; 2],
    density: f64,
    theme: Theme,
    draw: impl FnOnce(&mut Figure) -> T,
) -> Option<T> {
    Some(draw(&mut Figure::new(&mut Canvas::new(canvas, size, density)?, size, theme)))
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

impl Canvas {
    fn new(canvas: &HtmlCanvasElement, size: [f64; 2], density: f64) -> Option<Self> {
        resize(canvas, size.map(|length| (length * density).round() as u32));
        let (context, backend) = (context(canvas)?, CanvasBackend::with_canvas_object(canvas.clone())?);
        context.set_transform(density / FINE, 0.0, 0.0, density / FINE, 0.0, 0.0).ok()?;
        context.set_line_join("round");
        context.set_image_smoothing_enabled(false);
        Some(Self { backend, context })
    }
}

/// A failure to draw leaves a gap in a picture; there is nothing better to do about it.
impl Surface for Canvas {
    fn path(&mut self, points: &[Point], colour: RGBColor, width: f64) {
        let style = colour.stroke_width((width * FINE).round().max(2.0) as u32);
        _ = self.backend.draw_path(points.iter().copied().map(fine), &style);
    }

    fn polygon(&mut self, points: &[Point], colour: RGBAColor) {
        _ = self.backend.fill_polygon(points.iter().copied().map(fine), &colour);
    }

    fn disc(&mut self, centre: Point, radius: f64, colour: RGBColor) {
        _ = self.backend.draw_circle(fine(centre), (radius * FINE) as u32, &colour, true);
    }

    fn text(&mut self, text: &str, at: Point, align: Align, colour: RGBColor, size: f64) {
        let (side, turn) = match align {
            Align::Left => (HPos::Left, FontTransform::None),
            Align::Centre => (HPos::Center, FontTransform::None),
            Align::Right => (HPos::Right, FontTransform::None),
            Align::Upright => (HPos::Center, FontTransform::Rotate270),
        };
        let font = FontDesc::new(FontFamily::SansSerif, size * FINE, FontStyle::Normal).transform(turn);
        let style = TextStyle { font, color: colour.to_backend_color(), pos: Pos::new(side, VPos::Center) };
        _ = self.backend.draw_text(text, &style, fine(at));
    }

    fn image(&mut self, frame: Frame, width: usize, pixels: &[[u8; 4]]) {
        let scratch = SCRATCH.with(|canvases| canvases[usize::from(width == 1)].clone());
        resize(&scratch, [width as u32, (pixels.len() / width) as u32]);
        let data = ImageData::new_with_u8_clamped_array(Clamped(pixels.as_flattened()), width as u32);
        if let (Ok(data), Some(context)) = (data, context(&scratch)) {
            _ = context.put_image_data(&data, 0.0, 0.0);
        }
        let [[x, y], [width, height]] = [frame.corner, frame.size].map(|pair| pair.map(|length| length * FINE));
        _ = self.context.draw_image_with_html_canvas_element_and_dw_and_dh(&scratch, x, y, width, height);
    }
}
