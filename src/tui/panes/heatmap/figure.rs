//! From computed cells to a map, and to a table for export.

use qbyz::Probability;
use qbyz::analysis::Axis;
use qbyz::protocol::Parameters;

use super::compute::{Cells, Reading};
use crate::report::figure::{Cell, Map, Scale, Unit};
use crate::report::{Value, record};
use crate::session::views::MapView;
use crate::words;

/// The logarithm of a reading, on which the colours are even.
fn magnitude(reading: Reading) -> Option<f64> {
    match reading {
        Reading::LeastM(m) => m.map(|m| f64::from(m).log10()),
        Reading::Failure(failure) => Some(failure.log10()).filter(|log| log.is_finite()),
        Reading::Region => None,
    }
}

pub fn region(parameters: Parameters) -> (f64, &'static str) {
    match (parameters.is_proven(), parameters.is_secure()) {
        (true, _) => (0.0, "proven"),
        (false, true) => (0.45, "secure"),
        (false, false) => (1.0, "insecure"),
    }
}

pub fn map(cells: &Cells) -> Map {
    let known = || {
        cells
            .columns
            .iter()
            .flatten()
            .flatten()
            .copied()
            .filter_map(magnitude)
    };
    let (low, high) = (
        known().fold(f64::INFINITY, f64::min),
        known().fold(f64::NEG_INFINITY, f64::max),
    );
    let cell = |column: usize, row: usize| {
        let Ok(parameters) = cells.grid.parameters(column, row) else {
            return Cell::default();
        };
        // Until a column comes, the nearest one on its left stands in.
        let value = cells.columns[..=column]
            .iter()
            .rev()
            .flatten()
            .next()
            .and_then(|readings| magnitude(readings[row]));
        let level = if cells.view == MapView::Region {
            Some(region(parameters).0)
        } else {
            value.map(|value| (value - low) / (high - low).max(1e-9))
        };
        Cell {
            level,
            hatched: !parameters.is_proven() && cells.view != MapView::Region,
            best: value == Some(low)
                && cells.columns[column].is_some()
                && (high > low || cells.view == MapView::LeastM),
        }
    };
    let label = |level: f64| {
        let log = low + level * (high - low);
        match cells.view {
            MapView::LeastM => format!("{:.0}", 10f64.powf(log)),
            _ if log > -300.0 => words::chance(Probability::new(10f64.powf(log))),
            _ => format!("1e{log:.0}"),
        }
    };
    let levels: Vec<(f64, String)> = match cells.view {
        MapView::Region => [(0.0, "proven"), (0.45, "secure"), (1.0, "insecure")]
            .map(|(level, name)| (level, name.into()))
            .into(),
        _ if high > low => [0.0, 0.25, 0.5, 0.75, 1.0]
            .map(|level| (level, label(level)))
            .into(),
        _ => known().take(1).map(|_| (0.0, label(0.0))).collect(),
    };
    let scale = |name: &str, axis: &Axis| {
        Scale::new(
            name,
            Unit::Decimal,
            (axis.ends().0.value(), axis.ends().1.value()),
        )
    };
    let rows = cells.grid.lambda().points().len();
    Map {
        x: scale("μ", cells.grid.mu()),
        y: scale("λ", cells.grid.lambda()),
        cells: (0..cells.columns.len())
            .map(|column| (0..rows).map(|row| cell(column, row)).collect())
            .collect(),
        quantity: if cells.view == MapView::Region {
            "region"
        } else {
            cells.view.into()
        }
        .into(),
        levels,
        kinds: cells.view == MapView::Region,
        empty: (cells.view == MapView::LeastM).then(|| format!("no m in {}", cells.grid.m())),
    }
}

pub fn table(cells: &Cells) -> Value {
    let readings = cells
        .columns
        .iter()
        .enumerate()
        .flat_map(|(column, readings)| {
            readings
                .iter()
                .flatten()
                .enumerate()
                .map(move |(row, reading)| (column, row, *reading))
        });
    Value::list(readings.filter_map(|(column, row, reading)| {
        let at = cells.grid.parameters(column, row).ok()?;
        let value = match reading {
            Reading::LeastM(m) => record! { "m_min": m },
            Reading::Failure(failure) => record! { "m": cells.m, "worst_failure": failure },
            Reading::Region => record! { "secure": at.is_secure() },
        };
        Some(
            record! { "mu": at.mu().value(), "lambda": at.lambda().value() }
                .and(value)
                .and(record! { "proven": at.is_proven() }),
        )
    }))
}
