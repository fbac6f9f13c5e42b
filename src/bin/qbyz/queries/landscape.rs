//! How good are the strategies close to the paper's? This always uses the paper's model.

use qbyz::Control;
use qbyz::adversary::{Assessment, CountList, Counts, Grade, Reason, Strategy};
use qbyz::protocol::{Faulty, Thresholds};

use super::query::{Partial, Query};
use crate::error::Result;
use crate::report::figure::CellIndex;
use crate::report::{Value, record};
use crate::scenario::Scenario;

/// The cells along each side.
pub const SIDE: usize = 11;

/// The number of rows, on each axis, in addition to those of the paper's strategy.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Offset {
    pub across: i32,
    pub up: i32,
}

impl Offset {
    /// The offset of the bottom left cell. R0 cannot add safe rows, so its map extends to the left.
    fn of_corner(faulty: Faulty) -> Self {
        match faulty {
            Faulty::S => Self { across: -4, up: -4 },
            _ => Self {
                across: 1 - SIDE as i32,
                up: -3,
            },
        }
    }

    pub fn of_cell(cell: CellIndex, faulty: Faulty) -> Self {
        let corner = Self::of_corner(faulty);
        Self {
            across: corner.across + cell.column as i32,
            up: corner.up + cell.row as i32,
        }
    }

    /// The cell at this offset, or the nearest one that there is.
    pub fn cell(self, faulty: Faulty) -> CellIndex {
        let corner = Self::of_corner(faulty);
        let within = |offset: i32, corner: i32| {
            offset.saturating_sub(corner).clamp(0, SIDE as i32 - 1) as usize
        };
        CellIndex {
            column: within(self.across, corner.across),
            row: within(self.up, corner.up),
        }
    }
}

/// If neither S nor R0 is faulty, the query is about a faulty S.
#[derive(Debug, Clone, PartialEq)]
pub struct LandscapeQuery {
    pub scenario: Scenario,
}

/// A grid of strategies close to the paper's. For S the axes are the number of rows in σ0 and the
/// guesses among them. For R0 they are the numbers of safe rows and of guessed rows.
#[derive(Clone)]
pub struct Landscape {
    pub faulty: Faulty,
    pub thresholds: Thresholds,
    pub list: CountList,
    /// In the order of [`Self::cells`].
    graded: Vec<Option<GradedStrategy>>,
}

/// One strategy of the landscape.
#[derive(Debug, Clone, Copy)]
pub struct GradedStrategy {
    pub counts: Counts,
    pub assessment: Assessment,
}

impl LandscapeQuery {
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            scenario: scenario.for_paper_attack(),
        }
    }
}

impl Landscape {
    /// The landscape for the scenario's faulty party, which sees this count list.
    fn new(scenario: &Scenario, list: CountList) -> Result<Self> {
        let mut landscape = Self {
            faulty: scenario.faulty,
            thresholds: scenario.thresholds()?,
            list,
            graded: Vec::new(),
        };
        landscape.graded = Self::cells().map(|cell| landscape.grade(cell)).collect();
        Ok(landscape)
    }

    /// Every cell, row by row from the bottom.
    pub fn cells() -> impl Iterator<Item = CellIndex> {
        (0..SIDE).flat_map(|row| (0..SIDE).map(move |column| CellIndex { column, row }))
    }

    /// The strategy in a cell; `None` where the Event has too few rows for it.
    pub fn get(&self, cell: CellIndex) -> Option<GradedStrategy> {
        self.graded[cell.row * SIDE + cell.column]
    }

    /// The counts on the two axes at a cell. Near the paper's strategy they may be negative.
    pub fn counts_at(&self, cell: CellIndex) -> [i64; 2] {
        let [_, safe, _] = self.list.list();
        let [across, up] = match self.faulty {
            Faulty::S => [self.thresholds.t(), self.thresholds.q()],
            _ => [safe, self.thresholds.t().saturating_sub(safe)],
        };
        let offset = Offset::of_cell(cell, self.faulty);
        [
            i64::from(across) + i64::from(offset.across),
            i64::from(up) + i64::from(offset.up),
        ]
    }

    fn grade(&self, cell: CellIndex) -> Option<GradedStrategy> {
        let [across, guessed] = self.counts_at(cell);
        let across = u32::try_from(across).ok()?;
        let guessed = u32::try_from(guessed).ok()?;
        let counts = match self.faulty {
            Faulty::S => {
                let [_, _, other] = self.list.list();
                let to_r0 = [across.checked_sub(guessed)?, guessed, 0];
                let to_r1 = [0, self.thresholds.t().saturating_sub(other), other];
                Counts::Sender(to_r0, to_r1)
            }
            _ => Counts::R0([0, across, guessed]),
        };
        let assessment = self.list.assess(self.thresholds, counts).ok()?;
        Some(GradedStrategy { counts, assessment })
    }

    /// Why a strategy has its grade.
    pub fn explain(&self, reason: Reason) -> String {
        let t = self.thresholds.t();
        let q = self.thresholds.q();
        match reason {
            Reason::AbortsAnyway => {
                "The honest proof from S is too short, so R1 aborts whatever R0 sends.".into()
            }
            Reason::TooShort => format!("A proof has fewer than T = {t} states, so it is refused."),
            Reason::TooFewGuesses => {
                format!("Only guesses can mismatch at R1, and it takes Q = {q} to discredit R0.")
            }
            Reason::NeedlessGuesses => {
                "It guesses more states than it must, and each guess can go wrong.".into()
            }
            Reason::CertainMismatch => "It lists states that are sure to mismatch.".into(),
            _ => "It is long enough, and takes no more risk than it must.".into(),
        }
    }

    pub fn records(&self) -> Value {
        Value::list(self.graded.iter().flatten().map(|graded| {
            record! {
                "counts": Strategy::Counts(graded.counts).to_string(),
                "grade": grade_name(graded.assessment.grade),
                "exact_odds": graded.assessment.odds,
                "reason": self.explain(graded.assessment.reason),
            }
        }))
    }
}

pub fn grade_name(grade: Grade) -> &'static str {
    match grade {
        Grade::Optimal => "optimal",
        Grade::Suboptimal => "suboptimal",
        Grade::Dysfunctional => "dysfunctional",
    }
}

impl Query for LandscapeQuery {
    type Answer = Landscape;
    const HEAVY: bool = false;

    fn compute(&self, _: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        Landscape::new(&self.scenario, self.scenario.count_list_of_liar()?)
    }
}
