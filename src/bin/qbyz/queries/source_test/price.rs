//! How many states does a broadcast need against each adversary model?

use qbyz::Control;
use qbyz::adversary::AdversaryModel;
use qbyz::analysis::Bound;
use qbyz::assessment::{AnyDesign, Obstacle, Specification, approximate_least_m};
use qbyz::source_test::{self, ThreeAxes};

use super::rig::AttackedDesignQuery;
use crate::error::Result;
use crate::queries::command_line::CommandLine;
use crate::queries::design::DesignRequest;
use crate::queries::query::{Partial, Query};
use crate::scenario::{Scenario, Source, needs_state};

/// The leaks to sample. They are denser where a curve rises steeply towards its limit.
const LEAKS: [f64; 16] = [
    1e-4, 2e-4, 5e-4, 0.001, 0.002, 0.005, 0.01, 0.015, 0.018, 0.03, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5,
];
const BROADCASTS: [u32; 16] = [
    1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000,
];

/// The leak of the fully mixed state.
const MAX_LEAK: f64 = 0.625;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum PriceAxis {
    /// The leak of white noise.
    #[default]
    Leak,
    /// The number of broadcasts that share one test.
    Broadcasts,
}

#[derive(Debug, Clone, PartialEq)]
pub struct PriceQuery {
    pub against: PriceAxis,
    pub request: DesignRequest,
}

/// The number of states that one broadcast needs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cost {
    States(u64),
    /// The bounds allow no design.
    NoDesign,
    /// The data of the source is not sufficient to decide.
    Unknown,
    /// The cost is still being computed.
    Pending,
}

impl Cost {
    pub fn states(self) -> Option<u64> {
        match self {
            Self::States(states) => Some(states),
            _ => None,
        }
    }
}

/// Each array of three is in the order of [`AdversaryModel::ALL`].
#[derive(Debug, Clone)]
pub struct Price {
    /// The costs at each of the query's [`PriceQuery::xs`].
    pub points: Vec<[Cost; 3]>,
    /// The user's own source, on the chart against the leak.
    pub own: Option<OwnSource>,
    /// The source of the chart against broadcasts. It is ideal if the user's has no design.
    pub source: Source,
}

#[derive(Debug, Clone)]
pub struct OwnSource {
    pub leak: f64,
    pub costs: [Cost; 3],
}

// Indices into `AdversaryModel::ALL`.
const PLAIN: usize = 0;
const QUANTUM: usize = 1;
const SOURCE: usize = 2;

impl PriceQuery {
    pub fn new(scenario: &Scenario, against: PriceAxis) -> Self {
        let mut request = DesignRequest::with_source_test(scenario);
        if against == PriceAxis::Broadcasts {
            request.specification.broadcasts = 1;
        }
        Self { against, request }
    }

    /// The leaks, or the numbers of broadcasts.
    pub fn xs(&self) -> Vec<f64> {
        match self.against {
            PriceAxis::Leak => LEAKS.into(),
            PriceAxis::Broadcasts => BROADCASTS.map(f64::from).into(),
        }
    }

    pub fn command(&self) -> CommandLine {
        let command = self.request.command("price");
        match self.against {
            PriceAxis::Leak => command,
            PriceAxis::Broadcasts => command.flag("--against", "broadcasts"),
        }
    }

    /// The leak of white noise at which no number of states is enough, on the chart against the
    /// leak. For a trusted source it is that of the fully mixed state; see `docs/source.md`.
    pub fn limit(&self, adversary: AdversaryModel) -> Option<f64> {
        let allowed = match adversary {
            _ if self.against != PriceAxis::Leak => return None,
            AdversaryModel::Plain | AdversaryModel::Quantum => 1.0,
            AdversaryModel::Source => {
                source_test::noise_allowed(ThreeAxes::white_noise(MAX_LEAK).ok()?.shares())
            }
        };
        Some(allowed * MAX_LEAK)
    }

    /// Fills in the curves on white noise, and then the user's own source.
    fn against_leak(&self, control: &Control, partial: &Partial<Price>) -> Result<Price> {
        let mut price = self.blank(self.request.source.clone());
        if self.request.source != Source::Ideal {
            price.own = Some(OwnSource {
                leak: self.request.source.states().distribution()?.leak(),
                costs: [Cost::Pending; 3],
            });
        }
        let part = control.part();
        // More noise or a stronger adversary never needs fewer states, so `plain` is a lower limit.
        let mut plain = Cost::States(1);
        for (place, leak) in LEAKS.into_iter().enumerate() {
            let request = self.request.with_source(Source::white(leak)?);
            plain = approximate_cost(&request, AdversaryModel::Plain, plain, &part)?;
            price.points[place] = [
                plain,
                approximate_cost(&request, AdversaryModel::Quantum, plain, &part)?,
                cost(&request, AdversaryModel::Source, &part)?,
            ];
            publish(&price, control, partial)?;
        }
        for adversary in [SOURCE, PLAIN, QUANTUM] {
            if let Some(own) = &mut price.own {
                own.costs[adversary] = cost(&self.request, AdversaryModel::ALL[adversary], &part)?;
            }
            publish(&price, control, partial)?;
        }
        Ok(price)
    }

    /// Fills in the curve of the adversary who builds the source, and then the two constant ones.
    fn against_broadcasts(&self, control: &Control, partial: &Partial<Price>) -> Result<Price> {
        let part = control.part();
        let request = self.request.clone();
        let mut request = AttackedDesignQuery { request }
            .answer(&part)?
            .request
            .with_margin(None);
        let mut price = self.blank(request.source.clone());
        for (place, broadcasts) in BROADCASTS.into_iter().enumerate() {
            request.specification.broadcasts = broadcasts;
            price.points[place][SOURCE] = cost(&request, AdversaryModel::Source, &part)?;
            publish(&price, control, partial)?;
        }
        for adversary in [PLAIN, QUANTUM] {
            let level = cost(&request, AdversaryModel::ALL[adversary], &part)?;
            for costs in &mut price.points {
                costs[adversary] = level;
            }
            publish(&price, control, partial)?;
        }
        Ok(price)
    }

    /// An answer in which every cost is pending.
    fn blank(&self, source: Source) -> Price {
        Price {
            points: vec![[Cost::Pending; 3]; self.xs().len()],
            own: None,
            source,
        }
    }
}

fn publish(price: &Price, control: &Control, partial: &Partial<Price>) -> Result<()> {
    partial.publish(|| price.clone());
    Ok(control.advance(1)?)
}

/// The cost that `qbyz design` gives.
fn cost(request: &DesignRequest, adversary: AdversaryModel, control: &Control) -> Result<Cost> {
    if needs_state(adversary) && request.source.states().device().is_err() {
        return Ok(Cost::Unknown);
    }
    Ok(match request.against(adversary).design(Some, control)? {
        Ok(AnyDesign::Tested(design)) => Cost::States(design.scheme.testing().states_each()),
        Ok(design) => Cost::States(design.states()),
        Err(Obstacle::TooNoisy(_)) => Cost::NoDesign,
        Err(_) => Cost::Unknown,
    })
}

/// An approximate cost from a faster search, which starts at the known lower limit `floor`.
fn approximate_cost(
    request: &DesignRequest,
    adversary: AdversaryModel,
    floor: Cost,
    control: &Control,
) -> Result<Cost> {
    /// The first step multiplies m by this ratio. Each step squares it, up to the maximum.
    const FIRST_RATIO: f64 = 1.04;
    const MAX_RATIO: f64 = 4.0;

    let Cost::States(floor) = floor else {
        return Ok(floor);
    };
    let target = request.target();
    let goal = request.source.goal(adversary, target, Bound::Upper)?;
    let mut m = floor as u32;
    let mut too_few = m;
    let mut ratio = FIRST_RATIO;
    while goal.thresholds_at(m, control)?.is_none() {
        if m == Specification::DEFAULT_MAX_M {
            return Ok(Cost::NoDesign);
        }
        too_few = m;
        m = Specification::DEFAULT_MAX_M.min((ratio * f64::from(m)).ceil() as u32);
        ratio = MAX_RATIO.min(ratio * ratio);
    }
    let last_step = f64::from(m) / f64::from(too_few);
    let least_m = approximate_least_m(&goal, m, last_step, control)?;
    Ok(Cost::States(least_m.into()))
}

impl Query for PriceQuery {
    type Answer = Price;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, partial: Partial<Price>) -> Result<Price> {
        control.begin((self.xs().len() + AdversaryModel::ALL.len()) as u64);
        match self.against {
            PriceAxis::Leak => self.against_leak(control, &partial),
            PriceAxis::Broadcasts => self.against_broadcasts(control, &partial),
        }
    }
}
