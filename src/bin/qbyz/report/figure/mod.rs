//! Pictures as data, so that the terminal and SVG draw the same thing.

mod diagrams;
mod levels;
mod map;
mod plot;
mod scale;

pub use diagrams::{Bar, Bars, Diagram, GateShape, PlacedGate, Sheet};
pub use levels::Levels;
pub use map::{Cell, CellIndex, Map, Note};
pub use plot::{Annotation, Crossing, Curve, Plot, PlotColour, Point, Sign, Stroke, Whisker};
pub use scale::{Scale, Tick, Unit, round_up};

/// A picture for print.
#[derive(Debug, Clone, PartialEq)]
pub struct Figure {
    pub picture: Picture,
    pub caption: String,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Picture {
    Plot(Plot),
    Map(Map),
    Bars(Bars),
    Sheet(Sheet),
    Circuit(Diagram),
}
