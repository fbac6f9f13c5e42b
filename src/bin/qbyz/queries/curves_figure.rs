//! Failure curves as a plot, and as a table for export.

use qbyz::Probability;
use qbyz::analysis::{Bound, Bounds, Plan, Target};
use qbyz::protocol::Faulty;

use super::columns;
use super::curves::{CurvesQuery, Sample, XAxis};
use super::monte_carlo::SimulatedPoint;
use crate::report::figure::{
    Crossing, Curve, Picture, Plot, PlotColour, Point, Scale, Stroke, Unit, Whisker, round_up,
};
use crate::report::{Export, Value, record};
use crate::scenario::Source;
use crate::words;

/// Two bounds whose ratio is below this value cannot be distinguished in a plot.
const CLOSE: f64 = 1.01;

/// The scale of the vertical axis.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum YAxis {
    #[default]
    Logarithmic,
    Linear,
}

/// The failure curves, the other data that is drawn with them, and the display options.
pub struct Chart<'a> {
    pub query: &'a CurvesQuery,
    pub samples: &'a [Sample],
    pub simulated: &'a [SimulatedPoint],
    pub plan: Option<&'a Plan>,
    pub target: Target,
    pub bound: Bound,
    pub y_axis: YAxis,
    /// The one configuration to show with all its curves. `None` shows all three.
    pub only: Option<Faulty>,
}

/// How one curve is named and drawn.
struct Series<'a> {
    label: String,
    tag: &'a str,
    colour: PlotColour,
    stroke: Stroke,
}

impl Chart<'_> {
    pub fn title(&self) -> String {
        let subject = match self.only {
            Some(only) => format!("Failure, {} only,", words::configuration(only)),
            None => "Failure probability".into(),
        };
        let target = words::share(self.target.value());
        let x_axis = self.query.describe_x();
        format!("{subject} against {x_axis}; target {target}")
    }

    /// Where an x of the samples lies on the horizontal axis.
    pub fn coordinate(&self, x: f64) -> f64 {
        if self.query.is_over_m() { x } else { x.log10() }
    }

    pub fn plot(&self) -> Plot {
        let curves = self.curves();
        let points = self.simulated.iter();
        let shown = points.filter(|point| self.shows(point.attack.faulty));
        Plot {
            whiskers: shown.map(|point| self.whisker(point)).collect(),
            whisker_label: self.whisker_label(),
            target: Some(self.height(self.target.probability())),
            crossings: self.crossings(),
            least_m: self.least_m().map(f64::from),
            tooth: self.tooth(),
            ..Plot::new(self.x_scale(), self.y_scale(&curves), curves)
        }
    }

    pub fn export(&self) -> Export {
        let conditions = &self.query.conditions;
        let caption = format!(
            "{}. μ = {}, λ = {}, on {}.",
            self.title(),
            conditions.parameters.mu(),
            conditions.parameters.lambda(),
            self.query.label()
        );
        let table = Value::list(self.samples.iter().map(|sample| self.record(sample)))
            .with_columns(&self.columns());
        let caption = self.query.model().with_caveat(&caption);
        Export::with_figure(table, Picture::Plot(self.plot()), caption)
    }

    /// The columns that record the inputs of an export. The pins are in the order of `pin_upper`.
    fn columns(&self) -> Value {
        let mut columns = record! { "source": self.query.label(), "target": self.target.value() };
        if !self.query.pins().is_empty() {
            let pins = self.query.pins().iter().map(|pin| {
                record! { "letter": pin.letter.to_string(), "note": pin.note.as_str() }
                    .and(columns::of_conditions(&pin.conditions))
            });
            columns = columns.and(record! { "pin": Value::list(pins) });
        }
        columns.and(columns::of_conditions(&self.query.conditions))
    }

    /// The simulated point of a configuration at this m.
    pub fn simulated_at(&self, m: u32, faulty: Faulty) -> Option<&SimulatedPoint> {
        let mut points = self.simulated.iter();
        points.find(|point| point.attack.m == m && point.attack.faulty == faulty)
    }

    fn shows(&self, faulty: Faulty) -> bool {
        self.only.is_none_or(|only| only == faulty)
    }

    fn height(&self, probability: Probability) -> f64 {
        match self.y_axis {
            YAxis::Logarithmic => probability.log10(),
            YAxis::Linear => probability.value(),
        }
    }

    /// The curves that have at least one point. Later curves are drawn on top.
    fn curves(&self) -> Vec<Curve> {
        let pessimistic = Series {
            label: "the paper's pessimistic model, worst upper bound".into(),
            tag: "paper",
            colour: PlotColour::Other,
            stroke: Stroke::Dashed,
        };
        let mut curves = vec![self.curve(pessimistic, |sample| sample.pessimistic)];
        for (index, faulty) in Faulty::ANALYSED.into_iter().enumerate() {
            if self.shows(faulty) {
                curves.extend(self.curves_of_configuration(index, faulty));
            }
        }
        for (index, pin) in self.query.pins().iter().enumerate() {
            let series = Series {
                label: format!("{}: {}, worst upper bound", pin.letter, pin.description),
                tag: &pin.letter.to_string(),
                colour: if self.only.is_some() {
                    PlotColour::Faint
                } else {
                    PlotColour::Other
                },
                stroke: Stroke::Dashed,
            };
            curves.push(self.curve(series, |sample| Some(sample.pins[index])));
        }
        curves.retain(|curve| !curve.points.is_empty());
        curves
    }

    /// `index` is the position of `faulty` in [`Faulty::ANALYSED`].
    fn curves_of_configuration(&self, index: usize, faulty: Faulty) -> Vec<Curve> {
        let series = |kind: &str, tag, colour, stroke| Series {
            label: format!("{}, {kind}", words::configuration(faulty)),
            tag,
            colour,
            stroke,
        };
        let bounds = |sample: &Sample| sample.bounds.each[index];
        let colour = PlotColour::from(faulty);
        let tag = match faulty {
            Faulty::None => "none",
            _ => words::party(faulty),
        };

        let chernoff_tag = format!("~{tag}");
        let kind = "the theorem's Chernoff bound";
        let chernoff = series(kind, &chernoff_tag, colour, Stroke::Dashed);
        let mut curves = vec![self.curve(chernoff, |sample| Some(sample.chernoff?[index]))];

        let each = || self.samples.iter().map(bounds);
        let bounds_meet = each().all(|each| each.lower == each.upper);
        // Curves that are too close to distinguish are drawn and labelled as one.
        let is_close = |each: Bounds| each.upper.log10() - each.lower.log10() < CLOSE.log10();
        let mostly_meet =
            10 * each().filter(|&each| is_close(each)).count() > 9 * self.samples.len();
        if self.only.is_some() && !bounds_meet && mostly_meet {
            let kind = "upper bound; for nearly every m the lower one is within 1 % of it";
            let all = series(kind, "bounds", colour, Stroke::Solid);
            curves.push(self.curve(all, |sample| Some(bounds(sample).upper)));
        } else if self.only.is_some() && !bounds_meet {
            let lower = series("lower bound", "lower", PlotColour::Faint, Stroke::Dotted);
            let exact = series("exact", "exact", PlotColour::Other, Stroke::Solid);
            let upper = series("upper bound", "upper", colour, Stroke::Solid);
            curves.push(self.curve(lower, |sample| Some(bounds(sample).lower)));
            curves.push(self.curve(exact, |sample| bounds(sample).exact));
            curves.push(self.curve(upper, |sample| Some(bounds(sample).upper)));
        } else {
            let bound = self.query.model().bound_in_force(self.bound);
            let is_exact = bounds_meet || bound == Bound::Exact;
            let kind = if is_exact { "exact" } else { "upper bound" };
            let held = series(kind, tag, colour, Stroke::Solid);
            curves.push(self.curve(held, |sample| Some(bounds(sample).get(bound))));
        }
        curves
    }

    fn curve(&self, series: Series, value: impl Fn(&Sample) -> Option<Probability>) -> Curve {
        let point = |sample: &Sample| {
            let x = self.coordinate(sample.x);
            let y = self.height(value(sample)?);
            // A probability of 0 cannot be drawn on a logarithmic axis.
            y.is_finite().then_some(Point { x, y })
        };
        Curve {
            label: series.label,
            tag: series.tag.into(),
            colour: series.colour,
            stroke: series.stroke,
            points: self.samples.iter().filter_map(point).collect(),
        }
    }

    fn whisker(&self, point: &SimulatedPoint) -> Whisker {
        let height = |value: f64| self.height(Probability::new(value));
        let (low, high) = point.interval;
        Whisker {
            colour: point.attack.faulty.into(),
            x: point.attack.m.into(),
            y: (point.tally.failures > 0).then(|| height(point.tally.value())),
            low: height(low),
            high: height(high),
        }
    }

    fn whisker_label(&self) -> String {
        let Some(point) = self.simulated.first() else {
            return String::new();
        };
        let has_none = self.simulated.iter().any(|point| point.tally.failures == 0);
        let triangles = if has_none { "; ▽: none failed" } else { "" };
        format!(
            "Monte Carlo estimates: strategy {}, {} trials, 95 % intervals{triangles}",
            point.attack.strategy, point.tally.trials
        )
    }

    fn least_m(&self) -> Option<u32> {
        let plan = self.plan?;
        let mut each = Faulty::ANALYSED.into_iter().zip(plan.each);
        match each.find(|&(faulty, _)| Some(faulty) == self.only) {
            Some((_, least)) => least.first,
            None => plan.overall.first,
        }
    }

    /// The period of the curves' sawtooth pattern. T rises by one every 1/μ states, which gives one
    /// tooth. Sparse samples alias the pattern, so the period is at least two sample intervals.
    fn tooth(&self) -> Option<f64> {
        let XAxis::States(_) = self.query.x_axis else {
            return None;
        };
        let span = self.query.last_x() - self.query.first_x();
        let between_samples = span / self.samples.len() as f64;
        let tooth = 1.0 / self.query.conditions.parameters.mu().value();
        Some(tooth.ceil().max(2.0 * between_samples.ceil()))
    }

    fn crossings(&self) -> Vec<Crossing> {
        let Some(plan) = self.plan else {
            return Vec::new();
        };
        let mut crossings = Vec::new();
        for (faulty, least) in Faulty::ANALYSED.into_iter().zip(plan.each) {
            if let Some(m) = least.first
                && self.shows(faulty)
            {
                crossings.push(Crossing {
                    colour: faulty.into(),
                    x: m.into(),
                });
            }
        }
        crossings
    }

    fn x_scale(&self) -> Scale {
        let low = self.coordinate(self.query.first_x());
        let high = self.coordinate(self.query.last_x());
        match self.query.x_axis {
            XAxis::States(_) => Scale::new("number of states m", Unit::Count, low, high),
            XAxis::Leak { .. } => Scale::new("leak of white noise", Unit::Log, low, high),
            XAxis::GateError { .. } => Scale::new("two-qubit gate error", Unit::Log, low, high),
        }
    }

    fn y_scale(&self, curves: &[Curve]) -> Scale {
        // Noise only lowers the failure probability for a faulty S. That curve is allowed to leave
        // the frame, so that the others stay readable.
        let is_noisy = !self.query.is_over_m() || self.query.conditions.source != Source::Ideal;
        let may_leave =
            |curve: &Curve| is_noisy && self.only.is_none() && curve.colour == PlotColour::SFaulty;

        let mut lowest = self.height(self.target.probability());
        let mut highest = lowest;
        for curve in curves.iter().filter(|curve| !may_leave(curve)) {
            for point in &curve.points {
                lowest = lowest.min(point.y);
                highest = highest.max(point.y);
            }
        }
        let label = "failure probability";
        match self.y_axis {
            YAxis::Linear => Scale::new(label, Unit::Percent, 0.0, round_up(highest).min(1.0)),
            YAxis::Logarithmic => Scale::new(
                label,
                Unit::Log,
                (lowest - 0.05).min(highest.ceil() - 1.0),
                highest.ceil(),
            ),
        }
    }

    fn record(&self, sample: &Sample) -> Value {
        let rate = match self.query.x_axis {
            XAxis::States(_) => record! {},
            XAxis::Leak { .. } => record! { "leak": sample.x },
            XAxis::GateError { .. } => record! { "two_qubit_error": sample.x },
        };
        let mut record = rate.and(sample.bounds.record());
        if let Some(chernoff) = sample.chernoff {
            record = record.and(record! { "chernoff_bound": Value::by_configuration(chernoff) });
        }
        if let Some(failure) = sample.pessimistic {
            record = record.and(record! { "pessimistic_upper": failure });
        }
        if !sample.pins.is_empty() {
            record = record.and(record! { "pin_upper": Value::list(sample.pins.clone()) });
        }
        let m = sample.bounds.thresholds.m();
        let tallies = Faulty::ANALYSED.map(|faulty| Some(self.simulated_at(m, faulty)?.tally));
        if tallies.iter().any(Option::is_some) {
            record = record.and(record! { "monte_carlo": Value::by_configuration(tallies) });
        }
        record
    }
}
