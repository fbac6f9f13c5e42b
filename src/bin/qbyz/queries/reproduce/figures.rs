//! Recomputes the paper's figures that show data or a circuit.

use qbyz::analysis::{Axis, Bound, Grid};
use qbyz::assessment::Specification;
use qbyz::protocol::Faulty;
use qbyz::quantum::Builtin;
use qbyz::{Control, Distribution, Outcome};

use crate::error::{Error, Result};
use crate::queries::circuit::CircuitQuery;
use crate::queries::curves::{Comparison, CurvesQuery, MRange};
use crate::queries::curves_figure::{Chart, YAxis};
use crate::queries::domain::DomainQuery;
use crate::queries::grid::GridQuery;
use crate::queries::landscape::LandscapeQuery;
use crate::queries::monte_carlo::MonteCarloQuery;
use crate::queries::plan::PlanQuery;
use crate::queries::plane::PlaneQuery;
use crate::queries::query::{Partial, Query};
use crate::queries::region_map::RegionMapQuery;
use crate::queries::trace::TraceQuery;
use crate::report::Export;
use crate::report::figure::{Bar, Bars, Figure, Picture, Sheet};
use crate::scenario::{CircuitChoice, Preparation, Scenario};
use crate::words::knowledge::{Channel, LAST_STEP, Mark, Viewpoint};
use crate::words::{self, decision};

const CREDIT: &str = "Guba et al., Quantum 8, 1324 (2024)";
/// The number of trials for each of the paper's Monte Carlo points.
const PAPERS_TRIALS: u64 = 10_000;

#[derive(Debug, Clone, PartialEq)]
pub struct FiguresQuery;

/// A figure, or one panel of it.
#[derive(Clone)]
pub struct NumberedFigure {
    number: u32,
    panel: &'static str,
    pub figure: Figure,
}

impl NumberedFigure {
    fn new(number: u32, panel: &'static str, mut figure: Figure) -> Self {
        figure.caption += &format!(" Computed by qbyz, after Fig. {number}{panel} of {CREDIT}.");
        Self {
            number,
            panel,
            figure,
        }
    }

    pub fn file_name(&self) -> String {
        format!("figure-{:02}{}.svg", self.number, self.panel)
    }
}

impl Query for FiguresQuery {
    /// In the paper's order. Fig. 2 is omitted, because it is a flowchart.
    type Answer = Vec<NumberedFigure>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        let control = &control.part();
        let [no_faulty, s_faulty, r0_faulty] = failure_curves(control)?;
        let numbered = NumberedFigure::new;
        Ok(vec![
            numbered(1, "b", example(Faulty::None, control)?),
            numbered(1, "c", outcomes()),
            numbered(3, "", region(control)?),
            numbered(4, "a", no_faulty),
            numbered(4, "b", s_faulty),
            numbered(4, "c", r0_faulty),
            numbered(5, "a", least_m(Grid::rough(), control)?),
            numbered(5, "b", least_m(Grid::fine(), control)?),
            numbered(6, "", circuit(Builtin::Loop, "Loop", control)?),
            numbered(7, "", circuit(Builtin::Linear, "Linear", control)?),
            numbered(8, "", example(Faulty::S, control)?),
            numbered(9, "", domain(Faulty::S, control)?),
            numbered(10, "", domain(Faulty::R0, control)?),
            numbered(11, "", example(Faulty::R0, control)?),
            numbered(12, "a", landscape(Faulty::S, control)?),
            numbered(12, "b", landscape(Faulty::R0, control)?),
        ])
    }
}

fn figure_of(export: Export) -> Result<Figure> {
    export
        .figure
        .ok_or_else(|| Error::new("this answer has no figure"))
}

fn with_faulty(faulty: Faulty) -> Scenario {
    Scenario {
        faulty,
        ..Scenario::default()
    }
}

/// The Event of twelve rows, with the check sets if someone lies.
fn example(faulty: Faulty, control: &Control) -> Result<Figure> {
    let mut scenario = with_faulty(faulty);
    scenario.use_example()?;
    let traced = TraceQuery::new(&scenario, Viewpoint::All).answer(control)?;
    let trace = &traced.run.trace;
    let rows = traced.event.rows();

    let line = |name: &str, cell: &dyn Fn(u32, Outcome) -> String| {
        let cells = (0..).zip(rows).map(|(index, &row)| cell(index, row));
        std::iter::once(name.to_owned())
            .chain(cells)
            .collect::<Vec<_>>()
    };
    let mut lines = vec![
        line("row", &|index, _| char::from(b'a' + index as u8).into()),
        line("S", &|_, row| row.to_string()[..2].into()),
        line("R0", &|_, row| u8::from(row.r0()).to_string()),
        line("R1", &|_, row| u8::from(row.r1()).to_string()),
    ];
    let mut caption =
        "An Event of m = 12 states. The paper's text fixes the class of each row; the \
        bits of S in rows g, j and l are our choice."
            .to_owned();
    if scenario.has_liar() {
        for (channel, symbol) in Channel::ALL.into_iter().zip(["σ0", "σ1", "ρ"]) {
            let name = format!("{symbol} for {}", decision(channel.message(trace).bit));
            lines.push(line(&name, &|index, row| {
                let mark = channel.mark(trace, row, Viewpoint::All, LAST_STEP);
                sign_of(mark.filter(|_| channel.holds(trace, index))).into()
            }));
        }
        caption += &format!(
            " A faulty {} follows the paper's strategy at {}, and the receivers output y0 = {} and \
             y1 = {}. ●: in the check set; ◆: guessed; ×: a mismatch.",
            words::party(faulty),
            words::thresholds(trace.thresholds),
            decision(trace.y0),
            decision(trace.y1)
        );
    }
    Ok(Figure {
        picture: Picture::Sheet(Sheet {
            lines,
            rules_after: vec![0, 3],
        }),
        caption,
    })
}

fn sign_of(mark: Option<Mark>) -> &'static str {
    match mark {
        None => "",
        Some(Mark::Certain) => "●",
        Some(Mark::Guessed) => "◆",
        Some(Mark::Mismatch) => "×",
    }
}

fn outcomes() -> Figure {
    let possible = Outcome::all().filter(|outcome| !outcome.is_leak());
    let bar = |outcome: Outcome| {
        let value = Distribution::IDEAL.probabilities()[outcome.index()];
        Bar {
            name: outcome.to_string(),
            value,
            label: format!("1/{:.0}", 1.0 / value),
        }
    };
    Figure {
        picture: Picture::Bars(Bars {
            x_label: "outcome: the two qubits of S, then R0 and R1",
            y_label: "probability",
            bars: possible.map(bar).collect(),
        }),
        caption: "The exact probabilities of the six outcomes of the four-qubit singlet.".into(),
    }
}

fn region(control: &Control) -> Result<Figure> {
    let mu = Axis::new("0.2".parse()?, "0.333".parse()?, 267)?;
    let lambda = Axis::new("0.8".parse()?, "0.9995".parse()?, 400)?;
    let query = RegionMapQuery::new(Grid::new(mu, lambda, Grid::fine().m(), 0)?);
    Ok(Figure {
        picture: Picture::Map(query.map(&query.answer(control)?)),
        caption:
            "Where failure vanishes as m grows, on ideal states. Proven: the paper's theorem, \
            λ > 1/2 + 1/(9μ). Secure: our wider region, λ > 2/3 + 1/(18μ)."
                .into(),
    })
}

/// A figure for each configuration, with the paper's Monte Carlo points.
fn failure_curves(control: &Control) -> Result<[Figure; 3]> {
    let scenario = Scenario::default();
    let range = MRange { low: 20, high: 400 };
    let query = CurvesQuery::over_m(
        scenario.conditions(),
        Comparison::Pins(Vec::new()),
        range,
        scenario.m,
    )?;
    let samples = query.answer(control)?;
    let plan = PlanQuery::new(&scenario, Specification::DEFAULT_MAX_M).answer(control)?;
    let values = (range.low..=range.high).step_by(10).collect();
    let simulated = MonteCarloQuery::new(&scenario, values)
        .up_to(PAPERS_TRIALS)
        .answer(control)?;

    let [no_faulty, s_faulty, r0_faulty] = Faulty::ANALYSED.map(|faulty| {
        let chart = Chart {
            query: &query,
            samples: &samples,
            simulated: &simulated,
            plan: Some(&plan),
            target: scenario.target,
            bound: Bound::Upper,
            y_axis: YAxis::Logarithmic,
            only: Some(faulty),
        };
        figure_of(chart.export())
    });
    Ok([no_faulty?, s_faulty?, r0_faulty?])
}

fn least_m(grid: Grid, control: &Control) -> Result<Figure> {
    let query = GridQuery::new(grid, &Scenario::default())?;
    figure_of(query.export(&query.answer(control)?))
}

fn circuit(builtin: Builtin, name: &str, control: &Control) -> Result<Figure> {
    let preparation = Preparation {
        circuit: CircuitChoice::Builtin(builtin),
        ..Preparation::default()
    };
    let simulated = CircuitQuery::new(&preparation).answer(control)?;
    Ok(Figure {
        picture: Picture::Circuit(simulated.diagram()),
        caption: format!(
            "The {name} Circuit, with {} CNOTs and the published angles, in radians. It prepares \
             the singlet with 1 − Fq = {:.1e}.",
            simulated.circuit.cnots(),
            1.0 - simulated.end().merit.f_q.unwrap_or(0.0)
        ),
    })
}

fn domain(faulty: Faulty, control: &Control) -> Result<Figure> {
    let scenario = Scenario {
        m: 12,
        ..with_faulty(faulty)
    };
    let values = scenario.m as i32 + 1;
    let query = DomainQuery::new(&scenario, values, values);
    Ok(Figure {
        picture: Picture::Map(query.answer(control)?.map_of_regions()),
        caption: query.caption(),
    })
}

fn landscape(faulty: Faulty, control: &Control) -> Result<Figure> {
    let query = LandscapeQuery::new(&with_faulty(faulty));
    figure_of(query.export(&query.answer(control)?))
}
