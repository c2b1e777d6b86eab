//! A document under construction. Every text is escaped on its way in, so a user's stays text.

use crate::present::figure::{Figure, Theme, svg};
use crate::support::markup::escaped;

/// The file loads nothing and runs nothing.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
/// Of a figure, in CSS pixels. It is the width of the text on A4.
const WIDTH: f64 = 640.0;

#[derive(Default)]
pub struct Html {
    body: String,
    figures: usize,
}

impl Html {
    /// Nothing is added for an empty text.
    fn element(&mut self, tag: &str, attributes: &str, text: &str) {
        if !text.is_empty() {
            self.body += &format!("<{tag}{attributes}>{}</{tag}>\n", escaped(text));
        }
    }

    fn within(&mut self, tag: &str, fill: impl FnOnce(&mut Self)) {
        self.body += &format!("<{tag}>\n");
        fill(self);
        self.body += &format!("</{tag}>\n");
    }

    pub fn heading(&mut self, text: &str) {
        self.element("h2", "", text);
    }

    pub fn lead(&mut self, text: &str) {
        self.element("p", r#" class="lead""#, text);
    }

    pub fn paragraph(&mut self, text: &str) {
        self.element("p", "", text);
    }

    pub fn small(&mut self, text: &str) {
        self.element("p", r#" class="small""#, text);
    }

    pub fn verbatim(&mut self, text: &str) {
        self.element("pre", "", text);
    }

    /// `address` is of the web.
    pub fn link(&mut self, address: &str, text: &str) {
        self.within("p", |html| html.element("a", &format!(r#" href="{}""#, escaped(address)), text));
    }

    pub fn list(&mut self, items: &[impl AsRef<str>]) {
        if !items.is_empty() {
            self.within("ul", |html| items.iter().for_each(|item| html.element("li", "", item.as_ref())));
        }
    }

    /// The first row has the headings.
    pub fn table(&mut self, rows: &[impl AsRef<[String]>]) {
        let row = |tag: &str, cells: &[String]| {
            format!(
                "<tr>{}</tr>\n",
                cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escaped(cell))).collect::<String>()
            )
        };
        let Some((headings, rows)) = rows.split_first() else { return };
        let body: String = rows.iter().map(|cells| row("td", cells.as_ref())).collect();
        self.body +=
            &format!("<table>\n<thead>{}</thead>\n<tbody>\n{body}</tbody>\n</table>\n", row("th", headings.as_ref()));
    }

    pub fn figure(&mut self, height: f64, caption: &str, draw: impl FnOnce(&mut Figure)) {
        self.figures += 1;
        self.within("figure", |html| {
            html.body += &svg([WIDTH, height], Theme { font: 13.0, ..Theme::LIGHT }, caption, draw);
            html.element("figcaption", "", &format!("Figure {}. {caption}", html.figures));
        });
    }

    pub fn finish(self, title: &str) -> String {
        let (title, style, body) = (escaped(title), include_str!("style.css"), self.body);
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<h1>{title}</h1>\n{body}</body>\n</html>\n"
        )
    }
}
