//! A region's map for other programs to draw, and its report. Both need the Cargo feature `figures`.

use std::ops::ControlFlow;

use serde::Serialize;

use super::region::Region;
use crate::present::figure::Theme;
use crate::present::figure::heatmap::Layers;
use crate::present::report::{self, Sharing};
use crate::present::scene::Scene;
use crate::support::error::{Result, ensure};
use crate::support::progress::Progress;

/// The map as the page frames and colours it. Every point is an (α, β), unless other axes were chosen.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Map {
    /// The symbols of the two axes.
    pub axes: [String; 2],
    /// The part that is shown: left, right, bottom and top.
    pub window: [f64; 4],
    /// Rows from the bottom, which fill the window. A rank of 0 is outside the model.
    pub ranks: Vec<Vec<u16>>,
    /// Red, green, blue and opacity for each rank from 1 to m.
    pub colours: Vec<[u8; 4]>,
    /// The region's boundary.
    pub outline: Vec<Vec<[f64; 2]>>,
    /// The curve below which the model lies, if there is one. Cut the ranks and the outline off along it.
    pub edge: Vec<[f64; 2]>,
    /// The ends of the line on which the persistence is 1.
    pub stationarity_line: Option<[[f64; 2]; 2]>,
    /// The estimates, each with its name. The last is the one that the table gives.
    pub marks: Vec<(&'static str, [f64; 2])>,
}

/// The figures.
impl Region {
    /// All that it takes to draw the map.
    pub fn map(&self) -> Map {
        let scene = Scene::of_analysis(&self.analysis, &self.settings);
        let layers = Layers::new(&scene, scene.window(), Theme::LIGHT, false);
        let picture = layers.smoothed();
        Map {
            axes: scene.space().plane.symbols(),
            window: scene.window().sides(),
            ranks: picture.ranks.chunks(picture.size[0]).map(Vec::from).collect(),
            colours: layers.colours(Theme::LIGHT).collect(),
            outline: layers.outlines[0].paths.clone(),
            edge: layers.edge(),
            stationarity_line: layers.stationarity_line(),
            marks: layers.marks.iter().filter_map(|mark| Some((mark.name, mark.point?))).collect(),
        }
    }

    /// The report as one HTML file, with the forecast and the backtest of [`Options::risk`](crate::Options::risk).
    ///
    /// Its link leads to the ScoPe `page` at this address, and holds the data only if `embeds_data`. `progress` is as for
    /// [`analyse`](super::analyse), and starts afresh for each part of the work.
    ///
    /// # Errors
    /// If the address does not begin with `https://` or `http://`, if the region is by a rival method, or if the work
    /// is cancelled.
    pub fn report(
        &self,
        page: Option<&str>,
        embeds_data: bool,
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<String> {
        ensure!(
            !self.analysis.options.method.is_rival(),
            "A report needs ScoPe's own region, and not a rival method's."
        );
        let sharing = Sharing::new("page", page, embeds_data)?;
        report::of_analysis(&self.analysis, &self.settings, &sharing, &mut progress)
    }
}
