//! Figures as SVG. plotters' own backend cannot embed a picture without a whole image library.

use std::fmt::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use plotters::style::{RGBAColor, RGBColor};

use super::frame::Frame;
use super::surface::{Align, Figure, Surface};
use super::theme::Theme;
use crate::field::Point;
use crate::support::markup::escaped;
use crate::support::text::joined;

/// The middle of a line of text is this share of its size above the baseline.
const MIDDLE: f64 = 0.35;

struct Svg(String);

/// `description` is for those who cannot see it.
pub fn svg(
    size @ [width, height]: [f64; 2],
    theme: Theme,
    description: &str,
    draw: impl FnOnce(&mut Figure),
) -> String {
    let mut body = Svg(String::new());
    draw(&mut Figure::new(&mut body, size, theme));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}\" \
         height=\"{height}\" viewBox=\"0 0 {width} {height}\" stroke-linejoin=\"round\" font-family=\"sans-serif\" \
         role=\"img\" aria-label=\"{}\">\n{}</svg>\n",
        escaped(description),
        body.0
    )
}

fn hex(RGBColor(red, green, blue): RGBColor) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn listed(points: &[Point]) -> String {
    joined(points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")), " ")
}

impl Surface for Svg {
    fn path(&mut self, points: &[Point], colour: RGBColor, width: f64) {
        let (points, colour) = (listed(points), hex(colour));
        _ = writeln!(
            self.0,
            r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="{width:.2}"/>"#
        );
    }

    fn polygon(&mut self, points: &[Point], RGBAColor(red, green, blue, opacity): RGBAColor) {
        let (points, colour) = (listed(points), hex(RGBColor(red, green, blue)));
        _ = writeln!(self.0, r#"<polygon points="{points}" fill="{colour}" fill-opacity="{opacity}"/>"#);
    }

    fn disc(&mut self, [x, y]: Point, radius: f64, colour: RGBColor) {
        _ = writeln!(self.0, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{}"/>"#, hex(colour));
    }

    fn text(&mut self, text: &str, [x, y]: Point, align: Align, colour: RGBColor, size: f64) {
        let (anchor, turn) = match align {
            Align::Left => ("start", ""),
            Align::Centre => ("middle", ""),
            Align::Right => ("end", ""),
            Align::Upright => ("middle", " rotate(-90)"),
        };
        let (drop, colour, text) = (MIDDLE * size, hex(colour), escaped(text));
        _ = writeln!(
            self.0,
            r#"<text transform="translate({x:.1} {y:.1}){turn}" y="{drop:.1}" text-anchor="{anchor}" font-size="{size:.1}" fill="{colour}">{text}</text>"#
        );
    }

    fn image(&mut self, Frame { corner: [x, y], size: [width, height] }: Frame, columns: usize, pixels: &[[u8; 4]]) {
        let png = STANDARD.encode(png(columns, pixels));
        _ = writeln!(
            self.0,
            r#"<image x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" preserveAspectRatio="none" image-rendering="optimizeSpeed" xlink:href="data:image/png;base64,{png}"/>"#
        );
    }
}

/// Eight bits of RGBA, with no filter.
fn png(columns: usize, pixels: &[[u8; 4]]) -> Vec<u8> {
    let size = [columns, pixels.len() / columns].map(|length| (length as u32).to_be_bytes());
    let rows: Vec<u8> = pixels.chunks(columns).flat_map(|row| [&[0], row.as_flattened()].concat()).collect();
    let header = [size.as_flattened(), &[8, 6, 0, 0, 0]].concat();
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, content) in
        [(b"IHDR", header), (b"IDAT", miniz_oxide::deflate::compress_to_vec_zlib(&rows, 6)), (b"IEND", Vec::new())]
    {
        let chunk = [&name[..], &content].concat();
        let mut checksum = flate2::Crc::new();
        checksum.update(&chunk);
        file.extend([&(content.len() as u32).to_be_bytes()[..], &chunk, &checksum.sum().to_be_bytes()].concat());
    }
    file
}
