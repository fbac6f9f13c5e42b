//! The cost against each adversary model, as a plot, as a table and as data.

use std::iter::once;

use qbyz::adversary::AdversaryModel;

use super::price::{Cost, Price, PriceAxis, PriceQuery};
use crate::error::Result;
use crate::queries::query::Reported;
use crate::report::figure::{
    Annotation, Curve, Picture, Plot, PlotColour, Point, Scale, Sign, Stroke, Unit,
};
use crate::report::{Export, Report, Value, paragraph, record, table};
use crate::scenario::needs_source_test;
use crate::words;
use crate::words::source_test::ASSUMPTIONS;

/// The limits of the leak axis.
const LEAKS: [f64; 2] = [1e-4, 1.0];

impl Cost {
    pub fn describe(self) -> String {
        match self {
            Self::States(states) => states.to_string(),
            Self::NoDesign => "no design".into(),
            Self::Unknown => "cannot tell".into(),
            Self::Pending => String::new(),
        }
    }
}

impl PriceQuery {
    /// The style of each adversary's curve. It avoids the colours that identify the parties.
    pub const LINE_STYLES: [(PlotColour, Stroke); 3] = [
        (PlotColour::Faint, Stroke::Solid),
        (PlotColour::Faint, Stroke::Dashed),
        (PlotColour::Other, Stroke::Solid),
    ];

    pub fn title(&self, price: &Price) -> String {
        let target = words::share(self.request.target().value());
        match (self.against, self.request.specification.broadcasts) {
            (PriceAxis::Leak, 1) => format!(
                "States for a broadcast with {target} failure, against the leak of white noise"
            ),
            (PriceAxis::Leak, broadcasts) => format!(
                "States for each of {broadcasts} broadcasts at {target}, against white leak"
            ),
            (PriceAxis::Broadcasts, _) if price.source != self.request.source => {
                format!(
                    "Your source has no design. Ideal states for each of B broadcasts, at {target}"
                )
            }
            (PriceAxis::Broadcasts, _) => {
                format!("States for each of B broadcasts that share one test, at {target} failure")
            }
        }
    }

    /// `leak 1 %` or `B 100`.
    pub fn describe_x(&self, x: f64) -> String {
        match self.against {
            PriceAxis::Leak => format!("leak {}", words::share(x)),
            PriceAxis::Broadcasts => format!("B {x}"),
        }
    }

    /// The cost at one point of a curve. An approximate cost is rounded up and marked with `≤`.
    pub fn describe_point(&self, adversary: AdversaryModel, cost: Cost) -> String {
        let is_approximate = self.against == PriceAxis::Leak && !needs_source_test(adversary);
        match cost {
            Cost::States(states) if is_approximate => {
                let second_digit = 10u64.pow(states.ilog10().saturating_sub(1));
                format!("≤ {}", states.next_multiple_of(second_digit))
            }
            _ => cost.describe(),
        }
    }

    pub fn plot(&self, price: &Price) -> Plot {
        let curves: Vec<Curve> = (0..AdversaryModel::ALL.len())
            .map(|place| self.curve(price, place))
            .collect();
        let mut annotations = Vec::new();
        for (place, curve) in curves.iter().enumerate() {
            let annotation = |at: Point, text: String, sign: Sign| Annotation {
                at,
                text,
                sign,
                colour: curve.colour,
            };
            if let Some(&start) = curve.points.first() {
                let sign = if place == 0 {
                    Sign::TextBelow
                } else {
                    Sign::TextAbove
                };
                annotations.push(annotation(start, curve.tag.clone(), sign));
            }
            if let Some(limit) = self.limit(AdversaryModel::ALL[place]) {
                let at = Point {
                    x: limit.log10(),
                    y: 0.0,
                };
                annotations.push(annotation(at, "limit".into(), Sign::VerticalLine));
            }
        }
        let y = height_scale(&curves, price);
        annotations.extend(own_marks(price, &y));

        let x = match self.against {
            PriceAxis::Leak => Scale::new("leak", Unit::Log, LEAKS[0].log10(), LEAKS[1].log10()),
            PriceAxis::Broadcasts => {
                let most = self.xs().last().map_or(0.0, |most| most.log10());
                Scale::new("broadcasts that share one test", Unit::LogCount, 0.0, most)
            }
        };
        Plot {
            annotations,
            has_tags: false,
            ..Plot::new(x, y, curves)
        }
    }

    fn curve(&self, price: &Price, place: usize) -> Curve {
        let point = |(x, costs): (f64, &[Cost; 3])| {
            let y = (costs[place].states()? as f64).log10();
            Some(Point { x: x.log10(), y })
        };
        let adversary = AdversaryModel::ALL[place];
        let (colour, stroke) = Self::LINE_STYLES[place];
        let samples = self.xs().into_iter().zip(&price.points);
        Curve {
            label: format!("a liar who {}", words::adversary::ability(adversary)),
            tag: adversary.name().into(),
            colour,
            stroke,
            points: samples.filter_map(point).collect(),
        }
    }

    /// Says how the values were computed, and under which assumptions.
    fn method(&self, price: &Price) -> String {
        let source = price.source.label();
        let subject = match self.against {
            PriceAxis::Leak if price.own.is_some() => {
                format!(" Yours is {source}, with no margin.")
            }
            PriceAxis::Leak => String::new(),
            PriceAxis::Broadcasts => format!(" They are for {source}, with no margin."),
        };
        let curves = match self.against {
            PriceAxis::Leak => " The curves of plain and quantum come from a rough search.",
            PriceAxis::Broadcasts => "",
        };
        format!("All are designs by our upper bounds.{curves}{subject} {ASSUMPTIONS}")
    }

    /// A record for each point of the curves, and one for the user's source and for the limits.
    fn rows(&self, price: &Price) -> Value {
        let by_adversary = |values: [Value; 3]| {
            let names = AdversaryModel::ALL.map(AdversaryModel::name);
            Value::Record(names.into_iter().zip(values).collect())
        };
        let row = |kind: &str, leak: Option<f64>, broadcasts: Option<u32>, values: [Value; 3]| {
            record! { "row": kind, "leak": leak, "broadcasts": broadcasts }
                .and(by_adversary(values))
        };
        let states = |costs: &[Cost; 3]| costs.map(|cost| cost.states().into());
        let own_broadcasts = Some(self.request.specification.broadcasts);
        let mut rows = Vec::new();
        for (x, costs) in self.xs().into_iter().zip(&price.points) {
            rows.push(match self.against {
                PriceAxis::Leak => row("curve", Some(x), own_broadcasts, states(costs)),
                PriceAxis::Broadcasts => row("curve", None, Some(x as u32), states(costs)),
            });
        }
        if let Some(own) = &price.own {
            let costs = states(&own.costs);
            rows.push(row("yours", Some(own.leak), own_broadcasts, costs));
        }
        if self.against == PriceAxis::Leak {
            let limits = AdversaryModel::ALL.map(|adversary| self.limit(adversary).into());
            rows.push(row("limit", None, None, limits));
        }
        Value::List(rows).with_columns(&record! { "target": self.request.target().value() })
    }

    pub fn export(&self, price: &Price) -> Export {
        let caption = format!("{}. {}", self.title(price), self.method(price));
        Export::with_figure(self.rows(price), Picture::Plot(self.plot(price)), caption)
    }
}

/// The y axis: whole powers of ten around all points, with room for the lowest curve's label.
fn height_scale(curves: &[Curve], price: &Price) -> Scale {
    let own_costs = price.own.iter().flat_map(|own| own.costs);
    let own = own_costs.filter_map(Cost::states);
    let points = curves.iter().flat_map(|curve| &curve.points);
    let on_curves = points.map(|point| point.y);
    let heights = on_curves.chain(own.map(|states| (states as f64).log10()));
    // Start from a typical range, so that the axis does not move while the points arrive.
    let (low, high) = heights.fold((2.5, 5.0), |(low, high), y: f64| (y.min(low), y.max(high)));
    let label = "states for each broadcast";
    Scale::new(label, Unit::LogCount, (low - 0.3).floor(), high.ceil())
}

/// Marks for the user's source against each adversary. A mark at the top means no design.
fn own_marks(price: &Price, heights: &Scale) -> Vec<Annotation> {
    let Some(own) = &price.own else {
        return Vec::new();
    };
    let mut marks = Vec::new();
    for (place, cost) in own.costs.into_iter().enumerate() {
        let (colour, _) = PriceQuery::LINE_STYLES[place];
        let (y, sign) = match cost {
            Cost::States(states) => ((states as f64).log10(), Sign::Star),
            Cost::NoDesign => (heights.high, Sign::Cross),
            Cost::Unknown | Cost::Pending => continue,
        };
        let x = own.leak.max(LEAKS[0]).log10();
        marks.push(Annotation {
            at: Point { x, y },
            text: format!("yours, {}", AdversaryModel::ALL[place].name()),
            sign,
            colour,
        });
    }
    marks
}

impl Reported for PriceQuery {
    fn report(&self, price: &Price) -> Result<Report> {
        let mut rows = Vec::new();
        for (x, costs) in self.xs().into_iter().zip(&price.points) {
            let cells = AdversaryModel::ALL.into_iter().zip(*costs);
            let cells = cells.map(|(adversary, cost)| self.describe_point(adversary, cost));
            rows.push(once(self.describe_x(x)).chain(cells).collect());
        }
        if self.against == PriceAxis::Leak {
            let limits = AdversaryModel::ALL
                .into_iter()
                .filter_map(|adversary| self.limit(adversary))
                .map(words::rough_share);
            rows.push(once("limit of the leak".into()).chain(limits).collect());
        }
        if let Some(own) = &price.own {
            let name = format!("yours, leak {}", words::rough_share(own.leak));
            rows.push(once(name).chain(own.costs.map(Cost::describe)).collect());
        }
        let [plain, quantum, source] = AdversaryModel::ALL.map(AdversaryModel::name);
        let blocks = [
            paragraph(&self.title(price)),
            table(&["against the liar", plain, quantum, source], rows),
            paragraph(&self.method(price)),
        ];
        Ok(Report::new(blocks.join("\n"), self.rows(price)))
    }
}
