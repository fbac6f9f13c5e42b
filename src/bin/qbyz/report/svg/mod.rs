//! SVG figures for print. Series differ in dashes and markers as well as in colour.

mod diagrams;
mod drawing;
mod map;
mod plot;

use super::figure::{Figure, Picture};

/// The figure as a whole SVG document.
pub fn render(figure: &Figure) -> String {
    match &figure.picture {
        Picture::Plot(plot) => plot::render(plot, &figure.caption),
        Picture::Map(map) => map::render(map, &figure.caption),
        Picture::Bars(bars) => diagrams::render_bars(bars, &figure.caption),
        Picture::Sheet(sheet) => diagrams::render_sheet(sheet, &figure.caption),
        Picture::Circuit(diagram) => diagrams::render_diagram(diagram, &figure.caption),
    }
}
