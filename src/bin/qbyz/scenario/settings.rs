//! The scenario that all panes and subcommands share.

use std::sync::Arc;

use qbyz::adversary::{AdversaryModel, CountList, Setup, Strategy};
use qbyz::analysis::{self, Bound, Target};
use qbyz::protocol::{Event, Faulty, Parameters, Thresholds};
use qbyz::{Control, Distribution};

use super::conditions::Conditions;
use super::generals::Generals;
use super::model::{Model, needs_source_test};
use super::preparation::Preparation;
use super::source::Source;
use super::source_test::SourceTest;
use crate::error::{Result, bail};
use crate::words;

/// The Event that a single run uses.
#[derive(Debug, Clone, PartialEq)]
pub enum EventChoice {
    /// The Event with this index in the random sequence of the seed.
    Drawn(u64),
    Given(Arc<Event>),
}

/// A choice of the user that was reset, because a change of scenario made it invalid.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dropped {
    Move,
    ExactValues,
}

pub const NO_EXACT_VALUES: &str =
    "Exact values are known only for ideal states with E = 0, so upper bounds are used.";

#[derive(Debug, Clone, PartialEq)]
pub struct Scenario {
    pub m: u32,
    pub parameters: Parameters,
    pub target: Target,
    /// The bound that the user wants to compare with the target. See [`Self::bound_in_force`].
    pub bound: Bound,
    pub faulty: Faulty,
    /// The adversary that the bounds hold against: plain or quantum. The source test has its own
    /// queries, which do not use this field.
    pub adversary: AdversaryModel,
    pub strategy: Strategy,
    pub data_bit: bool,
    pub source: Source,
    pub seed: u64,
    pub event: EventChoice,
    /// The circuit that the Circuit pane shows, whether or not it is the source.
    pub preparation: Preparation,
    pub source_test: SourceTest,
    pub generals: Generals,
}

impl Default for Scenario {
    /// The paper's scenario.
    fn default() -> Self {
        Self {
            m: 280,
            parameters: Parameters::default(),
            target: Target::default(),
            bound: Bound::Upper,
            faulty: Faulty::S,
            adversary: AdversaryModel::Plain,
            strategy: Strategy::Paper,
            data_bit: false,
            source: Source::Ideal,
            seed: 0,
            event: EventChoice::Drawn(0),
            preparation: Preparation::default(),
            source_test: SourceTest::default(),
            generals: Generals::default(),
        }
    }
}

impl Scenario {
    /// Checks the constraints that the types of the fields do not enforce.
    pub fn validate(&self) -> Result<()> {
        self.thresholds()?;
        if needs_source_test(self.adversary) {
            bail!(
                "the adversary 'source' has only the views of the source test; use plain or quantum"
            );
        }
        self.source_test.validate()?;
        self.generals.validate()?;
        match self.source {
            Source::White { leak, .. } => {
                Source::white(leak)?;
            }
            Source::Ideal | Source::Circuit(_) | Source::Counts(_) => {}
        }
        if let EventChoice::Given(event) = &self.event
            && event.m() != self.m
        {
            let rows = event.m();
            let m = self.m;
            bail!("the Event has {rows} rows, but m is {m}; make them equal");
        }
        if let Some(party) = self.strategy.party()
            && party != self.faulty
        {
            let party = words::party(party);
            bail!("this strategy is for a faulty {party}; make that party the faulty one first");
        }
        Ok(())
    }

    pub fn thresholds(&self) -> Result<Thresholds> {
        Ok(self.parameters.at(self.m)?)
    }

    pub fn conditions(&self) -> Conditions {
        Conditions {
            parameters: self.parameters,
            source: self.source.clone(),
            adversary: self.adversary,
        }
    }

    /// The conditions of one run. The strategy `rotate` implies a quantum adversary.
    pub fn conditions_of_run(&self) -> Conditions {
        let mut conditions = self.conditions();
        if self.strategy == Strategy::Rotate {
            conditions.adversary = AdversaryModel::Quantum;
        }
        conditions
    }

    /// The named strategies that the user can choose. `rotate` follows `optimal`, and is included
    /// only if the state is known and not ideal, because otherwise it can gain nothing.
    pub fn strategies(&self) -> Vec<Strategy> {
        let may_gain = self.source.states().has_state() && !self.source.is_ideal();
        let mut strategies = Vec::new();
        for strategy in Strategy::named().filter(|strategy| *strategy != Strategy::Rotate) {
            let is_optimal = strategy == Strategy::Optimal;
            strategies.push(strategy);
            if is_optimal && may_gain {
                strategies.push(Strategy::Rotate);
            }
        }
        strategies
    }

    /// Selects a source. A circuit also becomes the one that the Circuit pane shows.
    pub fn use_source(&mut self, source: Source) {
        if let Source::Circuit(preparation) = &source {
            self.preparation = preparation.clone();
        }
        self.source = source;
    }

    pub fn model(&self) -> Model {
        self.conditions().model()
    }

    /// The bound that is compared with the target: the user's choice, if the model supports it.
    pub fn bound_in_force(&self) -> Bound {
        self.model().bound_in_force(self.bound)
    }

    /// Whether the faulty party sends any message, and therefore has a choice of strategy.
    pub fn has_liar(&self) -> bool {
        matches!(self.faulty, Faulty::S | Faulty::R0)
    }

    /// A copy in which S is faulty, unless R0 is already faulty.
    pub fn with_a_liar(&self) -> Self {
        Self {
            faulty: if self.has_liar() {
                self.faulty
            } else {
                Faulty::S
            },
            ..self.clone()
        }
    }

    /// A copy in which the fields that do not affect a single run have their default values. A
    /// change to those fields then does not restart a job.
    pub fn for_one_run(&self) -> Self {
        let defaults = Self::default();
        Self {
            target: defaults.target,
            bound: defaults.bound,
            preparation: defaults.preparation,
            source_test: defaults.source_test,
            generals: defaults.generals,
            ..self.clone()
        }
    }

    /// A copy for one run of the paper's strategy, in which S or R0 is faulty.
    pub fn for_paper_attack(&self) -> Self {
        let scenario = self.for_one_run().with_a_liar();
        scenario.with_strategy(Strategy::Paper)
    }

    pub fn with_strategy(&self, strategy: Strategy) -> Self {
        Self {
            strategy,
            ..self.clone()
        }
    }

    /// Whether the faulty party sees the same rows in both scenarios.
    pub fn same_view(&self, other: &Self) -> bool {
        let same_rows = match self.event {
            EventChoice::Given(_) => true,
            EventChoice::Drawn(_) => {
                let has_same_source =
                    self.source == other.source && self.adversary == other.adversary;
                self.seed == other.seed && has_same_source
            }
        };
        self.m == other.m
            && self.faulty == other.faulty
            && self.data_bit == other.data_bit
            && self.event == other.event
            && same_rows
    }

    /// Sets m, and sets μ and λ to short decimals that give these thresholds.
    pub fn adopt(&mut self, thresholds: Thresholds) {
        self.m = thresholds.m();
        self.parameters = thresholds.parameters();
    }

    /// Selects this Event, and sets m to its number of rows.
    pub fn use_event(&mut self, event: Event) {
        self.m = event.m();
        self.event = EventChoice::Given(Arc::new(event));
    }

    /// Selects the paper's 12-row example, with its μ and λ.
    pub fn use_example(&mut self) -> Result<()> {
        self.use_event(Event::example());
        self.parameters = Parameters::new("0.26".parse()?, "0.94".parse()?)?;
        self.source = Source::Ideal;
        self.data_bit = false;
        Ok(())
    }

    /// The index of the drawn Event, or 0 for a given one. It numbers runs that draw many Events.
    pub fn run_index(&self) -> u64 {
        match self.event {
            EventChoice::Drawn(index) => index,
            EventChoice::Given(_) => 0,
        }
    }

    /// The index of the next Event to draw.
    pub fn next_event(&self) -> u64 {
        match self.event {
            EventChoice::Drawn(index) => index.wrapping_add(1),
            EventChoice::Given(_) => 0,
        }
    }

    /// A copy on the next Event. A strategy that was made for this Event becomes the optimal one.
    pub fn with_next_event(&self) -> Self {
        let mut next = self.clone();
        next.event = EventChoice::Drawn(self.next_event());
        if next.strategy.party().is_some() {
            next.strategy = Strategy::Optimal;
        }
        next
    }

    /// The Event that the parties get if they all measure in the standard basis.
    pub fn draw_event(&self) -> Result<Arc<Event>> {
        self.event_from(|| self.conditions().distribution())
    }

    /// The Event that the parties get with the measurements of `setup`.
    pub fn event_for(&self, setup: &Setup) -> Result<Arc<Event>> {
        self.event_from(|| Ok(*setup.source()))
    }

    fn event_from(&self, source: impl FnOnce() -> Result<Distribution>) -> Result<Arc<Event>> {
        match &self.event {
            EventChoice::Given(event) => Ok(Arc::clone(event)),
            EventChoice::Drawn(index) => {
                let event = Event::draw(&source()?, self.m, self.seed, *index)?;
                Ok(Arc::new(event))
            }
        }
    }

    /// The strategy, prepared for the source.
    pub fn setup(&self, control: &Control) -> Result<Setup> {
        if self.strategy != Strategy::Rotate {
            return self.setup_for(&self.conditions().distribution()?);
        }
        Ok(analysis::rotation_attack(
            self.thresholds()?,
            &self.source.states().device()?,
            self.faulty,
            self.data_bit,
            control,
        )?)
    }

    /// Fails if the strategy asks for rows that the Event does not have.
    pub fn check_strategy_is_possible(&self) -> Result<()> {
        // The result does not depend on the source, and ideal states are the fastest to set up.
        let setup = self.setup_for(&Distribution::IDEAL)?;
        setup.run(&*self.draw_event()?)?;
        Ok(())
    }

    /// How many rows of each class the faulty party sees in `event`, if it is S or R0.
    pub fn count_list(&self, event: &Event) -> Result<Option<CountList>> {
        Ok(self.setup_for(&Distribution::IDEAL)?.count_list(event))
    }

    /// The count list of the scenario's own Event. Fails unless S or R0 is faulty.
    pub fn count_list_of_liar(&self) -> Result<CountList> {
        match self.count_list(&*self.draw_event()?)? {
            Some(list) => Ok(list),
            None => bail!("only S and R0 have something to choose; make one of them faulty"),
        }
    }

    fn setup_for(&self, source: &Distribution) -> Result<Setup> {
        let thresholds = self.thresholds()?;
        let strategy = self.strategy.clone();
        let setup = Setup::new(thresholds, source, self.faulty, self.data_bit, strategy)?;
        Ok(setup)
    }

    /// Resets the settings that the change from `old` to this scenario has made invalid. Returns
    /// which choice of the user was reset, if any.
    pub fn reconcile_with(&mut self, old: &Self) -> Option<Dropped> {
        if let Source::Circuit(preparation) = &mut self.source {
            preparation.clone_from(&self.preparation);
        }

        // A given Event, a move and counts are valid only in the scenario that they were made for.
        let keeps_given_event =
            self.event == old.event && matches!(self.event, EventChoice::Given(_));
        if keeps_given_event && (self.m != old.m || self.source != old.source) {
            self.event = EventChoice::Drawn(0);
        }
        let is_outdated = match self.strategy {
            Strategy::Move(_) => !self.same_view(old),
            Strategy::Counts(_) => self.faulty != old.faulty || self.m != old.m,
            _ => false,
        };
        let mut dropped = None;
        if is_outdated && self.strategy == old.strategy {
            self.strategy = Strategy::Optimal;
            dropped = Some(Dropped::Move);
        }

        if self.bound_warning().is_some() {
            self.bound = self.bound_in_force();
            dropped = Some(Dropped::ExactValues);
        }
        dropped
    }

    /// The warning for a user who asks for exact values in a model that has none.
    pub fn bound_warning(&self) -> Option<&'static str> {
        (self.bound != self.bound_in_force()).then_some(NO_EXACT_VALUES)
    }
}
