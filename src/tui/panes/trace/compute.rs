//! The jobs of the Trace pane.

use std::cmp::Reverse;
use std::sync::Arc;

use qbyz::adversary::{Assessment, Class, CountList, Counts, Move, Odds, Region, Run, Strategy};
use qbyz::protocol::{Event, Faulty, Thresholds};
use qbyz::{Control, Probability};

use crate::fault::Result;
use crate::session::views::TraceView;
use crate::session::{Scenario, Session};
use crate::tui::jobs::Request;
use crate::words::story::{Channel, Eyes, LAST_STEP, Mark, Step, Story};

/// The scenario, without what has no bearing on one run.
fn for_one_run(scenario: &Scenario) -> Scenario {
    let usual = Scenario::default();
    Scenario {
        target: usual.target,
        bound: usual.bound,
        bench: usual.bench,
        ..scenario.clone()
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct RunRequest {
    pub scenario: Scenario,
    pub eyes: Eyes,
}

/// A run, ready to show.
pub struct Told {
    pub request: RunRequest,
    pub event: Arc<Event>,
    pub list: Option<CountList>,
    pub has_leaks: bool,
    /// Counts can be impossible on an Event.
    pub run: Result<Run>,
    pub steps: Vec<Step>,
    pub verdict: String,
    /// The rows, the telling ones first: mismatches, then guesses, then leaks.
    pub order: Vec<u32>,
}

impl RunRequest {
    pub fn new(session: &Session) -> Self {
        Self {
            scenario: for_one_run(&session.scenario),
            eyes: session.views.trace.eyes,
        }
    }
}

impl Request for RunRequest {
    type Answer = Told;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, _: &(dyn Fn(Told) + Sync)) -> Result<Told> {
        let (event, setup) = (self.scenario.draw_event()?, self.scenario.setup()?);
        control.check()?;
        let mut told = Told {
            request: self.clone(),
            list: setup.count_list(&event),
            has_leaks: event.rows().iter().any(|row| row.is_leak()),
            run: setup.run(&event).map_err(Into::into),
            steps: Vec::new(),
            verdict: String::new(),
            order: (0..event.m()).collect(),
            event,
        };
        if let Ok(run) = &told.run {
            let story = Story {
                run,
                event: &told.event,
                strategy: &self.scenario.strategy,
                eyes: self.eyes,
            };
            (told.steps, told.verdict) = (story.steps().into(), story.verdict());
            let rows = told.event.rows();
            let mut interest: Vec<(Option<Mark>, bool)> = rows
                .iter()
                .map(|row| (None, self.eyes == Eyes::All && row.is_leak()))
                .collect();
            for channel in Channel::ALL {
                for row in channel
                    .message(&run.trace)
                    .check_set
                    .rows()
                    .iter()
                    .map(|&row| row as usize)
                {
                    let mark = channel
                        .mark(&run.trace, rows[row], self.eyes, LAST_STEP)
                        .filter(|&mark| mark > Mark::Certain);
                    interest[row].0 = interest[row].0.max(mark);
                }
            }
            told.order
                .sort_by_key(|&row| Reverse(interest[row as usize]));
        }
        Ok(told)
    }
}

/// The odds of the scenario's strategy, or of the move being put together, and of the optimum.
#[derive(Debug, Clone, PartialEq)]
pub struct OddsRequest(Scenario);

pub struct Chances {
    pub own: Odds,
    pub optimum: Odds,
    pub optimal_move: Move,
}

impl OddsRequest {
    pub fn new(session: &Session) -> Self {
        let mut scenario = for_one_run(&session.scenario);
        if session.views.trace.view == TraceView::Play && super::can_lie(scenario.faulty) {
            scenario.strategy = Strategy::Move(super::play::draft(session));
        }
        Self(scenario)
    }
}

impl Request for OddsRequest {
    type Answer = Option<Chances>;
    const HEAVY: bool = false;

    fn compute(
        &self,
        control: &Control,
        _: &(dyn Fn(Self::Answer) + Sync),
    ) -> Result<Self::Answer> {
        let (event, setup) = (self.0.draw_event()?, self.0.setup()?);
        let own = setup.odds(&event, &setup.run(&event)?, control)?;
        let best = setup.with_strategy(Strategy::Optimal)?.run(&event)?;
        let both = own
            .zip(setup.odds(&event, &best, control)?)
            .zip(best.played());
        Ok(both.map(|((own, optimum), optimal_move)| Chances {
            own,
            optimum,
            optimal_move,
        }))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct LabRequest(Scenario);

/// One strategy on the Event.
pub struct Entry {
    pub strategy: Strategy,
    /// The rows of each class in each message.
    pub sent: String,
    pub odds: Option<Odds>,
    pub run: Run,
}

pub struct Lab {
    pub scenario: Scenario,
    pub entries: Vec<Entry>,
    pub landscape: Option<Landscape>,
}

/// Strategies around the paper's, on two of their counts.
pub struct Landscape {
    pub thresholds: Thresholds,
    pub list: CountList,
    pub faulty: Faulty,
    /// The paper's strategy, on the two axes.
    pub centre: (i32, i32),
    /// By [`Landscape::offsets`]; `None` where the Event has too few rows.
    pub cells: Vec<Option<(Counts, Assessment)>>,
}

impl Landscape {
    pub const SIDE: i32 = 11;

    /// The offset of the bottom left cell from the paper's strategy. R0 cannot add safe rows, so it looks left.
    pub fn corner(faulty: Faulty) -> (i32, i32) {
        if faulty == Faulty::S {
            (-4, -4)
        } else {
            (1 - Self::SIDE, -3)
        }
    }

    /// Row by row from the bottom.
    pub fn offsets(faulty: Faulty) -> impl Iterator<Item = (i32, i32)> {
        let (left, bottom) = Self::corner(faulty);
        (0..Self::SIDE * Self::SIDE)
            .map(move |index| (left + index % Self::SIDE, bottom + index / Self::SIDE))
    }

    pub fn new(list: CountList, faulty: Faulty, thresholds: Thresholds) -> Self {
        let ([_, safe, other], t) = (list.list(), thresholds.t());
        let centre = if faulty == Faulty::S {
            (t as i32, thresholds.q() as i32)
        } else {
            (safe as i32, t.saturating_sub(safe) as i32)
        };
        let cell = |(dx, dy): (i32, i32)| {
            let (x, y) = (
                u32::try_from(centre.0 + dx).ok()?,
                u32::try_from(centre.1 + dy).ok()?,
            );
            let counts = match faulty {
                Faulty::S => Counts::Sender(
                    [x.checked_sub(y)?, y, 0],
                    [0, t.saturating_sub(other), other],
                ),
                _ => Counts::R0([0, x, y]),
            };
            Some((counts, list.assess(thresholds, counts).ok()?))
        };
        Self {
            thresholds,
            list,
            faulty,
            centre,
            cells: Self::offsets(faulty).map(cell).collect(),
        }
    }
}

impl LabRequest {
    pub fn new(session: &Session) -> Self {
        Self(for_one_run(&session.scenario))
    }
}

impl Request for LabRequest {
    type Answer = Lab;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, _: &(dyn Fn(Lab) + Sync)) -> Result<Lab> {
        let Self(scenario) = self;
        let (event, setup) = (scenario.draw_event()?, scenario.setup()?);
        let mut entries = Vec::new();
        for strategy in
            Strategy::named().chain(scenario.strategy.party().map(|_| scenario.strategy.clone()))
        {
            control.check()?;
            let Ok(run) = setup.with_strategy(strategy.clone())?.run(&event) else {
                continue;
            };
            let own = Channel::ALL
                .into_iter()
                .filter(|channel| channel.ends()[0] == scenario.faulty);
            let counts = own.map(|channel| {
                let sizes = super::play::class_counts(
                    &channel.message(&run.trace).check_set,
                    &event,
                    scenario,
                );
                let shown = if sizes[Class::Leaked.index()] > 0 {
                    4
                } else {
                    3
                };
                sizes[..shown]
                    .iter()
                    .map(u32::to_string)
                    .collect::<Vec<String>>()
                    .join(",")
            });
            entries.push(Entry {
                sent: counts.collect::<Vec<String>>().join("/"),
                odds: setup.odds(&event, &run, control)?,
                strategy,
                run,
            });
        }
        let thresholds = scenario.thresholds()?;
        let landscape = setup
            .count_list(&event)
            .map(|list| Landscape::new(list, scenario.faulty, thresholds));
        Ok(Lab {
            scenario: scenario.clone(),
            entries,
            landscape,
        })
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct DomainRequest(Scenario);

/// The local count lists around the likely ones.
pub struct Domain {
    pub faulty: Faulty,
    pub thresholds: Thresholds,
    pub data_bit: bool,
    /// The values of ℓ1, and of ℓ3 for S or ℓ2 for R0.
    pub axes: [Vec<u32>; 2],
    /// Row by row from the bottom; `None` where the counts add up to more than m.
    pub cells: Vec<Option<(Region, Probability)>>,
    pub masses: Vec<(Region, Probability)>,
    pub here: CountList,
}

impl DomainRequest {
    pub fn new(session: &Session) -> Self {
        Self(Scenario {
            strategy: Strategy::Paper,
            ..for_one_run(&session.scenario)
        })
    }
}

impl Request for DomainRequest {
    type Answer = Option<Domain>;
    const HEAVY: bool = false;

    fn compute(&self, _: &Control, _: &(dyn Fn(Self::Answer) + Sync)) -> Result<Self::Answer> {
        let (Self(scenario), thresholds) = (self, self.0.thresholds()?);
        let (faulty, m) = (scenario.faulty, scenario.m);
        let Some(here) = scenario.setup()?.count_list(&*scenario.draw_event()?) else {
            return Ok(None);
        };
        let sender = faulty == Faulty::S;
        // An axis covers the likely counts, this Event's, and the edge of the domain, in even steps.
        let axis = |chance: f64, own: u32, edge: u32, most: u32| -> Vec<u32> {
            let (mean, spread) = (
                f64::from(m) * chance,
                3.5 * (f64::from(m) * chance * (1.0 - chance)).sqrt(),
            );
            let low = ((mean - spread) as u32)
                .min(own)
                .min(edge.saturating_sub(spread as u32 / 3));
            let high = ((mean + spread) as u32)
                .max(own)
                .max(edge + spread as u32 / 3)
                .min(m);
            let (low, high) = if m < most { (0, m) } else { (low, high) };
            let steps = (high - low).clamp(1, most - 1);
            (0..=steps)
                .map(|step| low + ((high - low) * step + steps / 2) / steps)
                .collect()
        };
        let ([l1, l2, l3], t, q) = (here.list(), thresholds.t(), thresholds.q());
        let axes = if sender {
            [axis(1.0 / 3.0, l1, t - q, 40), axis(1.0 / 3.0, l3, t, 15)]
        } else {
            [axis(1.0 / 3.0, l1, t, 40), axis(1.0 / 6.0, l2, t - q, 15)]
        };
        let cell = |(x, y): (u32, u32)| {
            let rest = m.checked_sub(x + y)?;
            let list =
                CountList::new(faulty, if sender { [x, rest, y] } else { [x, y, rest] }).ok()?;
            Some((list.region(thresholds), list.probability()))
        };
        let cells = axes[1]
            .iter()
            .flat_map(|&y| axes[0].iter().map(move |&x| (x, y)))
            .map(cell)
            .collect();
        Ok(Some(Domain {
            faulty,
            thresholds,
            data_bit: scenario.data_bit,
            axes,
            cells,
            masses: qbyz::analysis::region_masses(thresholds, faulty),
            here,
        }))
    }
}
