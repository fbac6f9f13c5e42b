//! The jobs of the Charts pane.

use qbyz::adversary::{Setup, Strategy};
use qbyz::analysis::{self, Bound, Bounds, Budget, Estimate, Goal, NoiseLimits, Plan};
use qbyz::protocol::{Faulty, MAX_M, Thresholds};
use qbyz::quantum::Knob;
use qbyz::{Control, Distribution, Probability};
use rayon::prelude::*;

use crate::fault::Result;
use crate::report::figure::{Scale, Unit, round_up};
use crate::session::views::ChartView;
use crate::session::{PLAN_LIMIT, Point, Scenario, Session, Source};
use crate::tui::jobs::Request;

/// The leak of the paper's own example, which the noise view shows while the source is ideal.
const EXAMPLE_LEAK: f64 = 1e-4;

/// The range of m on show: the user's, or a round one with the scenario's m well inside.
pub fn range(session: &Session) -> (u32, u32) {
    let least = match session.views.charts.view {
        ChartView::Security => 20_000.0,
        ChartView::Noise => 1000.0,
        _ => 400.0,
    };
    let wanted = 1.4 * f64::from(session.scenario.m);
    let step = round_up(wanted / 10.0);
    let (low, high) = session
        .views
        .charts
        .range
        .unwrap_or((1, ((wanted / step).ceil() * step).max(least) as u32));
    let low = low.clamp(1, MAX_M - 1);
    (low, high.clamp(low + 1, MAX_M))
}

/// The scenario as a view uses it.
fn viewed(session: &Session) -> Scenario {
    let mut scenario = session.scenario.essentials();
    match session.views.charts.view {
        ChartView::Failure => {}
        ChartView::Security => {
            (scenario.source, scenario.parameters) = (
                Source::Ideal,
                scenario.parameters.with_tolerance(0).unwrap_or_default(),
            )
        }
        ChartView::Noise if scenario.source == Source::Ideal => {
            scenario.source = Source::White {
                leak: EXAMPLE_LEAK,
                device: None,
            }
        }
        ChartView::Noise => {}
        ChartView::Leak => (scenario.source, scenario.m) = (Source::Ideal, session.scenario.m),
        ChartView::GateError => {
            (scenario.source, scenario.m) = (
                Source::Circuit(session.scenario.bench.clone()),
                session.scenario.m,
            )
        }
    }
    scenario
}

#[derive(Debug, Clone, PartialEq)]
pub struct BoundsAt(Scenario);

impl BoundsAt {
    pub fn new(session: &Session) -> Self {
        Self(Scenario {
            m: session.scenario.m,
            ..session.scenario.essentials()
        })
    }
}

impl Request for BoundsAt {
    type Answer = [Bounds; 3];
    const HEAVY: bool = false;

    fn compute(&self, _: &Control, _: &(dyn Fn(Self::Answer) + Sync)) -> Result<Self::Answer> {
        Ok(analysis::bounds(
            self.0.thresholds()?,
            &self.0.source.distribution()?,
        ))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct PlanRequest(Scenario);

impl PlanRequest {
    pub fn new(Session { scenario, .. }: &Session) -> Self {
        Self(Scenario {
            target: scenario.target,
            bound: scenario.bound,
            ..scenario.essentials()
        })
    }
}

impl Request for PlanRequest {
    type Answer = Plan;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: &(dyn Fn(Plan) + Sync)) -> Result<Plan> {
        Ok(analysis::plan(
            self.0.parameters,
            &self.0.goal()?,
            PLAN_LIMIT,
            control,
        )?)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct CurveRequest {
    pub scenario: Scenario,
    pub view: ChartView,
    /// The values of m, of the leak or of the gate error.
    pub xs: Vec<f64>,
    pins: Vec<Scenario>,
}

#[derive(Debug, Clone)]
pub struct Sample {
    pub x: f64,
    pub thresholds: Thresholds,
    pub bounds: [Bounds; 3],
    pub chernoff: Option<[Probability; 3]>,
    pub pessimistic: Option<Probability>,
    /// The worst upper bound of each pinned scenario.
    pub pins: Vec<Probability>,
}

pub struct Curves {
    pub request: CurveRequest,
    /// By rising x. An early answer has only some of them.
    pub samples: Vec<Sample>,
}

impl CurveRequest {
    pub fn new(session: &Session) -> Self {
        let (scenario, view) = (viewed(session), session.views.charts.view);
        let pins: Vec<Scenario> = session
            .pins
            .iter()
            .filter(|_| view == ChartView::Failure)
            .map(|pin| pin.scenario.essentials())
            .collect();
        let mut xs: Vec<f64> = if matches!(view, ChartView::Leak | ChartView::GateError) {
            let rates = (-6..0).flat_map(|power| {
                ["1", "1.5", "2", "3", "4", "5", "7"].map(|digits| format!("{digits}e{power}"))
            });
            rates
                .filter_map(|rate| rate.parse().ok())
                .filter(|&rate| rate <= 0.5)
                .collect()
        } else {
            // A bound under noise costs a thousand times as much as one on ideal states.
            let most = if pins.iter().chain([&scenario]).all(Scenario::is_paper_model) {
                500.0
            } else {
                100.0
            };
            let (low, high) = range(session);
            let step = round_up(f64::from(high - low) / most).max(1.0) as u32;
            let own = Some(session.scenario.m).filter(|m| (low..=high).contains(m));
            (low.next_multiple_of(step)..=high)
                .step_by(step as usize)
                .chain([low, high])
                .chain(own)
                .map(f64::from)
                .collect()
        };
        xs.sort_by(f64::total_cmp);
        xs.dedup();
        Self {
            scenario,
            view,
            xs,
            pins,
        }
    }

    pub fn is_over_m(&self) -> bool {
        !matches!(self.view, ChartView::Leak | ChartView::GateError)
    }

    /// The scenario at one value of x.
    pub fn at(&self, x: f64) -> Result<Scenario> {
        let mut scenario = self.scenario.clone();
        match (self.view, &mut scenario.source) {
            (ChartView::Leak, source) => *source = Source::white(x)?,
            (ChartView::GateError, Source::Circuit(bench)) => {
                bench.noise = bench.noise.with([(Knob::TwoQubit, x)])?
            }
            _ => scenario.m = x as u32,
        }
        Ok(scenario)
    }
}

impl Request for CurveRequest {
    type Answer = Curves;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, publish: &(dyn Fn(Curves) + Sync)) -> Result<Curves> {
        let fixed = self.scenario.source.distribution()?;
        let pins: Vec<Goal> = self
            .pins
            .iter()
            .map(Scenario::goal)
            .collect::<Result<_>>()?;
        let ideal = Goal::new(self.scenario.target, Bound::Upper, &Distribution::IDEAL);
        let sample = |&x: &f64| -> Result<Sample> {
            control.advance(1)?;
            let scenario = self.at(x)?;
            let (m, thresholds) = (scenario.m, scenario.thresholds()?);
            let source = if self.is_over_m() {
                fixed
            } else {
                scenario.source.distribution()?
            };
            let strict = scenario.parameters.with_tolerance(0)?.at(m)?;
            let noisy = !matches!(self.view, ChartView::Failure | ChartView::Security);
            Ok(Sample {
                x,
                thresholds,
                bounds: analysis::bounds(thresholds, &source),
                chernoff: analysis::chernoff_bounds(scenario.parameters, m)
                    .filter(|_| self.view == ChartView::Security),
                pessimistic: noisy.then(|| {
                    analysis::pessimistic_failure(ideal.worst_failure(strict), source.leak(), m)
                }),
                pins: self
                    .pins
                    .iter()
                    .zip(&pins)
                    .map(|(pin, goal)| Ok(goal.worst_failure(pin.parameters.at(m)?)))
                    .collect::<Result<_>>()?,
            })
        };
        let curves = |xs: &[f64]| {
            xs.par_iter()
                .map(sample)
                .collect::<Result<_>>()
                .map(|samples| Curves {
                    request: self.clone(),
                    samples,
                })
        };
        let coarse: Vec<f64> = self
            .xs
            .iter()
            .copied()
            .step_by(9)
            .chain(self.xs.last().copied())
            .collect();
        control.begin((coarse.len() + self.xs.len()) as u64);
        if fixed != Distribution::IDEAL
            || !self.is_over_m()
            || self.scenario.parameters.tolerance() > 0
        {
            publish(curves(&coarse)?);
        }
        curves(&self.xs)
    }
}

/// Monte Carlo at round values of m, in rounds of ever more trials.
#[derive(Debug, Clone, PartialEq)]
pub struct PointsRequest {
    scenario: Scenario,
    values: Vec<u32>,
}

impl PointsRequest {
    pub fn new(session: &Session) -> Self {
        let (scenario, (low, high)) = (&session.scenario, range(session));
        let ticks = Scale::new("", Unit::Count, (low.into(), high.into()))
            .ticks(10)
            .into_iter()
            .map(|tick| tick.0 as u32);
        // The scenario's own m takes the place of a round one that would crowd it.
        let mut values: Vec<u32> = ticks
            .filter(|m| m.abs_diff(scenario.m) > (high - low) / 20)
            .chain([scenario.m])
            .collect();
        values.sort_unstable();
        Self {
            scenario: Scenario {
                seed: scenario.seed,
                bound: scenario.bound,
                ..scenario.essentials()
            },
            values,
        }
    }
}

/// The strategy that Monte Carlo plays: the one that the curves are about.
pub fn simulated_strategy(scenario: &Scenario) -> Strategy {
    if scenario.is_paper_model() && scenario.bound == Bound::Upper {
        Strategy::Paper
    } else {
        Strategy::Optimal
    }
}

/// A point with its interval, which takes too long to work out while drawing.
pub struct Plotted {
    pub point: Point,
    pub interval: (f64, f64),
}

pub fn plotted(points: &[Point]) -> Vec<Plotted> {
    points
        .iter()
        .map(|point| Plotted {
            point: point.clone(),
            interval: point.tally.interval(),
        })
        .collect()
}

impl Request for PointsRequest {
    type Answer = Vec<Plotted>;
    const HEAVY: bool = true;

    fn compute(
        &self,
        control: &Control,
        publish: &(dyn Fn(Self::Answer) + Sync),
    ) -> Result<Self::Answer> {
        const ROWS_A_POINT: u64 = 200_000_000;
        let Self { scenario, values } = self;
        let source = scenario.source.distribution()?;
        let prepare = |(faulty, m): (Faulty, u32)| {
            control.check()?;
            let data_bit = analysis::worse_bit(scenario.parameters.at(m)?, &source, faulty);
            let point = Point {
                m,
                faulty,
                strategy: simulated_strategy(scenario),
                data_bit,
                tally: Estimate::default(),
            };
            point.setup(scenario).map(|setup| (point, setup))
        };
        let places = Faulty::ANALYSED
            .into_par_iter()
            .flat_map_iter(|faulty| values.iter().map(move |&m| (faulty, m)));
        let (mut points, setups): (Vec<Point>, Vec<Setup>) =
            places.map(prepare).collect::<Result<_>>()?;
        let most = (ROWS_A_POINT / u64::from(values[values.len() - 1])).max(100);
        let rounds: Vec<u64> = [100, 1000, 10_000, 40_000, 100_000, 400_000]
            .into_iter()
            .filter(|&trials| trials <= most)
            .collect();
        control.begin(rounds.iter().sum::<u64>() * points.len() as u64);
        for trials in rounds {
            points
                .par_iter_mut()
                .zip(&setups)
                .try_for_each(|(point, setup)| {
                    point.tally = analysis::simulate(
                        setup,
                        Budget::trials(trials)?,
                        scenario.seed,
                        &control.part(),
                    )?;
                    control.advance(trials)
                })?;
            publish(plotted(&points));
        }
        Ok(plotted(&points))
    }
}

/// The best m and the most leak, under the paper's model and for the protocol itself.
#[derive(Debug, Clone, PartialEq)]
pub struct LimitsRequest(Scenario);

impl LimitsRequest {
    pub fn new(session: &Session) -> Self {
        Self(Scenario {
            target: session.scenario.target,
            ..viewed(session)
        })
    }
}

impl Request for LimitsRequest {
    type Answer = [NoiseLimits; 2];
    const HEAVY: bool = true;

    fn compute(
        &self,
        control: &Control,
        _: &(dyn Fn(Self::Answer) + Sync),
    ) -> Result<Self::Answer> {
        let (
            Scenario {
                parameters, target, ..
            },
            source,
        ) = (self.0.clone(), self.0.source.distribution()?);
        Ok([
            analysis::pessimistic_limits(
                parameters,
                source.leak().min(1.0),
                (target, Bound::Upper),
                PLAN_LIMIT,
                control,
            )?,
            analysis::protocol_limits(parameters, &source, target, PLAN_LIMIT, control)?,
        ])
    }
}
