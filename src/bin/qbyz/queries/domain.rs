//! On which Events is the paper's strategy defined, and how likely are they on ideal states?

use qbyz::adversary::{CountList, Region};
use qbyz::protocol::{Faulty, Thresholds};
use qbyz::{Control, Probability, analysis};

use super::command_line::CommandLine;
use super::query::{Partial, Query};
use super::trace::TraceQuery;
use crate::error::Result;
use crate::report::figure::CellIndex;
use crate::report::{Value, record};
use crate::scenario::Scenario;
use crate::words::knowledge::Viewpoint;

/// If neither S nor R0 is faulty, the query is about a faulty S.
#[derive(Debug, Clone, PartialEq)]
pub struct DomainQuery {
    pub scenario: Scenario,
    /// The maximum number of values on each axis.
    max_columns: u32,
    max_rows: u32,
}

/// The local count lists (ℓ1, ℓ2, ℓ3) in a window around the most likely ones.
#[derive(Clone)]
pub struct Domain {
    pub faulty: Faulty,
    pub thresholds: Thresholds,
    /// The values of ℓ1.
    pub across: Vec<u32>,
    /// The values of ℓ3 for S, and of ℓ2 for R0.
    pub up: Vec<u32>,
    /// Row by row from the bottom, without the lists that would have more than m rows.
    pub cells: Vec<DomainCell>,
    /// The probability of each region.
    pub masses: Vec<(Region, Probability)>,
    /// The count list of the scenario's Event.
    pub here: CountList,
}

#[derive(Clone)]
pub struct DomainCell {
    pub index: CellIndex,
    pub list: CountList,
    pub region: Region,
    pub probability: Probability,
}

impl DomainQuery {
    pub fn new(scenario: &Scenario, max_columns: i32, max_rows: i32) -> Self {
        let values = |most: i32| most.clamp(2, 400) as u32;
        Self {
            scenario: scenario.for_paper_attack(),
            max_columns: values(max_columns),
            max_rows: values(max_rows),
        }
    }

    /// The subcommand that shows whether this Event is in the domain.
    pub fn command(&self) -> CommandLine {
        TraceQuery::new(&self.scenario, Viewpoint::All).command()
    }
}

/// What one axis has to cover.
struct AxisSpan {
    /// The probability that a row is in the class that this axis counts.
    chance: f64,
    /// This Event's count.
    own: u32,
    /// The count at the edge of the domain.
    edge: u32,
    max_values: u32,
}

impl AxisSpan {
    /// Evenly spaced values that cover the likely counts, this Event's count, and the domain's
    /// edge.
    fn values(&self, m: u32) -> Vec<u32> {
        let mean = f64::from(m) * self.chance;
        let spread = 3.5 * (mean * (1.0 - self.chance)).sqrt();
        let margin = spread as u32 / 3;
        let mut low = 0;
        let mut high = m;
        if m >= self.max_values {
            low = ((mean - spread) as u32)
                .min(self.own)
                .min(self.edge.saturating_sub(margin));
            high = ((mean + spread) as u32)
                .max(self.own)
                .max(self.edge + margin)
                .min(m);
        }
        let step = (high - low).div_ceil(self.max_values - 1).max(1);
        (0..=(high - low).div_ceil(step))
            .map(|steps| low + steps * step)
            .collect()
    }
}

impl Domain {
    fn new(query: &DomainQuery, thresholds: Thresholds, here: CountList) -> Self {
        let faulty = query.scenario.faulty;
        let [l1, l2, l3] = here.list();
        let m = thresholds.m();
        let t = thresholds.t();
        let q = thresholds.q();
        let is_sender = faulty == Faulty::S;
        let across = AxisSpan {
            chance: 1.0 / 3.0,
            own: l1,
            edge: if is_sender { t - q } else { t },
            max_values: query.max_columns,
        };
        let up = AxisSpan {
            chance: if is_sender { 1.0 / 3.0 } else { 1.0 / 6.0 },
            own: if is_sender { l3 } else { l2 },
            edge: if is_sender { t } else { t - q },
            max_values: query.max_rows,
        };

        let mut domain = Self {
            faulty,
            thresholds,
            across: across.values(m),
            up: up.values(m),
            cells: Vec::new(),
            masses: analysis::region_masses(thresholds, faulty),
            here,
        };
        for row in 0..domain.up.len() {
            for column in 0..domain.across.len() {
                let cell = domain.cell(CellIndex { column, row });
                domain.cells.extend(cell);
            }
        }
        domain
    }

    /// The index, in a count list, of the count on the vertical axis.
    pub fn vertical_class(&self) -> usize {
        if self.faulty == Faulty::S { 2 } else { 1 }
    }

    fn cell(&self, index: CellIndex) -> Option<DomainCell> {
        let l1 = self.across[index.column];
        let vertical = self.up[index.row];
        let rest = self.thresholds.m().checked_sub(l1 + vertical)?;
        let mut counts = [l1, rest, rest];
        counts[self.vertical_class()] = vertical;
        let list = CountList::new(self.faulty, counts).ok()?;
        Some(DomainCell {
            index,
            list,
            region: list.region(self.thresholds),
            probability: list.probability(),
        })
    }

    pub fn records(&self) -> Value {
        Value::list(self.cells.iter().map(|cell| {
            let [l1, l2, l3] = cell.list.list();
            record! {
                "l1": l1,
                "l2": l2,
                "l3": l3,
                "region": region_name(cell.region),
                "exact_probability": cell.probability,
            }
        }))
    }
}

pub fn region_name(region: Region) -> &'static str {
    match region {
        Region::Guessing => "guessing",
        Region::Aborted => "aborted",
        Region::Certain => "certain",
        Region::Outside => "outside",
    }
}

impl Query for DomainQuery {
    type Answer = Domain;
    const HEAVY: bool = false;

    fn compute(&self, _: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        let here = self.scenario.count_list_of_liar()?;
        Ok(Domain::new(self, self.scenario.thresholds()?, here))
    }
}
