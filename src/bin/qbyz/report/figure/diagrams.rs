//! The data of the pictures that are only drawn as SVG: a bar chart, a table and a circuit.

#[derive(Debug, Clone, PartialEq)]
pub struct Bars {
    pub x_label: &'static str,
    pub y_label: &'static str,
    pub bars: Vec<Bar>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Bar {
    pub name: String,
    pub value: f64,
    /// The text above the bar.
    pub label: String,
}

/// A table whose first column names its lines.
#[derive(Debug, Clone, PartialEq)]
pub struct Sheet {
    pub lines: Vec<Vec<String>>,
    /// The indices of the lines that have a horizontal rule under them.
    pub rules_after: Vec<usize>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Diagram {
    /// The name of each wire, from the top.
    pub wires: Vec<String>,
    pub gates: Vec<PlacedGate>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct PlacedGate {
    pub column: usize,
    pub shape: GateShape,
}

#[derive(Debug, Clone, PartialEq)]
pub enum GateShape {
    /// A box with a name, and under that its angles.
    Box {
        wire: usize,
        name: String,
        angles: String,
    },
    Cnot {
        control: usize,
        target: usize,
    },
    Cz {
        wires: [usize; 2],
    },
}
