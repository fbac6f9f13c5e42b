//! The cost against n, as a plot and as data.

use qbyz::broadcast::{MAX_PARTIES, MIN_PARTIES};

use super::costs::{CostsQuery, Entry};
use crate::report::figure::{Curve, Picture, Plot, PlotColour, Point, Scale, Stroke, Unit};
use crate::report::{Export, Value, record};
use crate::words;

/// The axis reaches at least this power of ten, so that it does not move while the points arrive.
const MIN_AXIS_EXPONENT: f64 = 8.0;

impl CostsQuery {
    pub fn title(&self) -> String {
        format!(
            "What a broadcast among n generals takes, for failure below {} in all",
            words::share(self.requirements.target.value())
        )
    }

    pub fn plot(&self, entries: &[Entry]) -> Plot {
        let curve = |tag: &str, label: &str, colour, stroke, amount: fn(&Entry) -> Option<u64>| {
            let point = |entry: &Entry| {
                Some(Point {
                    x: entry.schedule.n() as f64,
                    y: (amount(entry)? as f64).log10(),
                })
            };
            Curve {
                label: label.into(),
                tag: tag.into(),
                colour,
                stroke,
                points: entries.iter().filter_map(point).collect(),
            }
        };
        let bits = |entry: &Entry| Some(entry.cost?.classical_bits);
        let states = |entry: &Entry| Some(entry.cost?.states);
        let calls = |entry: &Entry| Some(entry.schedule.calls().into());
        let curves = vec![
            curve(
                "bits",
                "classical bits",
                PlotColour::Faint,
                Stroke::Dotted,
                bits,
            ),
            curve(
                "states",
                "states in all",
                PlotColour::Other,
                Stroke::Solid,
                states,
            ),
            curve("calls", "calls", PlotColour::Faint, Stroke::Dashed, calls),
        ];
        let points = curves.iter().flat_map(|curve| &curve.points);
        let highest = points
            .map(|point| point.y)
            .fold(MIN_AXIS_EXPONENT, f64::max);
        let (min_n, max_n) = (MIN_PARTIES as f64, MAX_PARTIES as f64);
        let x = Scale::new("generals n", Unit::Count, min_n, max_n);
        let y = Scale::new("for one broadcast", Unit::LogCount, 0.0, highest.ceil());
        Plot::new(x, y, curves)
    }

    pub fn export(&self, entries: &[Entry]) -> Export {
        let requirements = &self.requirements;
        let record = |Entry { schedule, cost }: &Entry| {
            record! {
                "n": schedule.n(),
                "t": schedule.t(),
                "calls": schedule.calls(),
                "rounds": schedule.rounds(),
                "m": cost.map(|cost| cost.thresholds.m()),
                "states": cost.map(|cost| cost.states),
                "classical_bits": cost.map(|cost| cost.classical_bits),
                "failure": cost.map(|cost| cost.failure),
            }
        };
        let table = Value::list(entries.iter().map(record)).with_columns(&record! {
            "target": requirements.target.value(),
            "source": requirements.source_label(),
            "liar": requirements.adversary_covered().to_string(),
        });
        let caption = format!("{}. {}", self.title(), requirements.caveats());
        Export::with_figure(table, Picture::Plot(self.plot(entries)), caption)
    }
}
