//! Figures for print: black on white, told apart by dashes and markers as well as by colour.

mod drawing;
mod map;
mod plot;

use super::figure::{Figure, Picture};

/// The figure as a whole SVG document.
pub fn render(figure: &Figure) -> String {
    match &figure.picture {
        Picture::Plot(plot) => plot::render(plot, &figure.caption),
        Picture::Map(map) => map::render(map, &figure.caption),
    }
}
