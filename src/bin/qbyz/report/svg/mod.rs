//! SVG figures for print. Series differ in dashes and markers as well as in colour.

mod drawing;
mod map;
mod plot;
mod sketches;

use super::figure::{Figure, Picture};

/// The figure as a whole SVG document.
pub fn render(figure: &Figure) -> String {
    match &figure.picture {
        Picture::Plot(plot) => plot::render(plot, &figure.caption),
        Picture::Map(map) => map::render(map, &figure.caption),
        Picture::Bars(bars) => sketches::render_bars(bars, &figure.caption),
        Picture::Sheet(sheet) => sketches::render_sheet(sheet, &figure.caption),
        Picture::Circuit(diagram) => sketches::render_diagram(diagram, &figure.caption),
    }
}
