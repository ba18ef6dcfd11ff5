//! A grid of weight vectors drawn as square images.

use std::collections::BTreeMap;
use std::path::Path;

use super::printable;
use crate::{Result, file, vector};

/// The side of a picture, the distance between pictures, and the room for the labels.
const PICTURE: usize = 112;
const PITCH: usize = PICTURE + 8;
const LEFT: usize = 76;
const TOP: usize = 62;
/// The shades to either side of the grey that stands for 0.
const SHADES: f64 = 8.0;

#[derive(Debug, Default)]
pub(crate) struct Gallery {
    pub(crate) title: String,
    pub(crate) columns: Vec<String>,
    /// Each row's label, and one vector for each column.
    pub(crate) rows: Vec<(String, Vec<Vec<f64>>)>,
}

impl Gallery {
    /// The width of the smallest square that holds `pixels`.
    pub(crate) fn side(pixels: usize) -> usize {
        (pixels as f64).sqrt().ceil().max(1.0) as usize
    }

    pub(crate) fn save(&self, path: &Path) -> Result<()> {
        let (width, height) = (LEFT + PITCH * self.columns.len(), TOP + PITCH * self.rows.len());
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" text-anchor=\"middle\" \
             shape-rendering=\"crispEdges\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
        );
        svg += &text(&self.title, width / 2, 24, 17);
        for (column, label) in self.columns.iter().enumerate() {
            svg += &text(label, LEFT + PITCH * column + PICTURE / 2, TOP - 8, 12);
        }
        for (row, (label, pictures)) in self.rows.iter().enumerate() {
            svg += &text(label, LEFT / 2, TOP + PITCH * row + PICTURE / 2, 12);
            for (column, weights) in pictures.iter().enumerate() {
                svg += &picture(weights, LEFT + PITCH * column, TOP + PITCH * row);
            }
        }
        file::write_atomically(path, (svg + "</svg>\n").as_bytes())
    }
}

fn text(content: &str, x: usize, y: usize, size: usize) -> String {
    let content = printable(content).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!("<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\">{content}</text>\n")
}

/// Positive weights are light and negative ones dark, relative to the largest. Only 0 keeps the grey.
fn picture(weights: &[f64], x: usize, y: usize) -> String {
    let (side, largest) = (Gallery::side(weights.len()), vector::norm_max(weights));
    // One path a shade keeps the file small.
    let mut paths: BTreeMap<u8, String> = BTreeMap::new();
    for (j, w) in weights.iter().enumerate().filter(|&(_, &w)| w != 0.0) {
        let grey = 128.0 + 127.0 * w.signum() * (SHADES * w.abs() / largest).ceil() / SHADES;
        *paths.entry(grey as u8).or_default() += &format!("M{} {}h1v1h-1z", j % side, j / side);
    }
    let path = |(grey, path): (&u8, &String)| format!("<path fill=\"#{0:02x}{0:02x}{0:02x}\" d=\"{path}\"/>", grey);
    format!(
        "<g transform=\"translate({x} {y}) scale({})\"><rect width=\"{side}\" height=\"{side}\" fill=\"#808080\"/>{}</g>\n",
        PICTURE as f64 / side as f64,
        paths.iter().map(path).collect::<String>()
    )
}

#[cfg(test)]
mod tests {
    use super::{picture, text};

    #[test]
    fn weights_become_pixels_row_by_row() {
        let svg = picture(&[0.0, 2.0, -2.0], 0, 0);
        assert!(
            svg.contains("<path fill=\"#010101\" d=\"M0 1h1v1h-1z\"/><path fill=\"#ffffff\" d=\"M1 0h1v1h-1z\"/></g>")
        );
    }

    #[test]
    fn labels_stay_text() {
        assert!(text("<a>&\u{1}", 0, 0, 1).contains(">&lt;a&gt;&amp; </text>"));
    }
}
