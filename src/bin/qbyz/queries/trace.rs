//! What happens in one run, step by step?

use std::sync::Arc;

use qbyz::adversary::{CountList, Odds, Run, Setup, Strategy};
use qbyz::protocol::{Decision, Event, Message};
use qbyz::{Control, Outcome};

use super::columns;
use super::command_line::CommandLine;
use super::query::{Partial, Query, Reported};
use super::rotation::GuessProbabilities;
use crate::error::Result;
use crate::report::{Report, Value, paragraph, record};
use crate::scenario::{EventChoice, Scenario};
use crate::words;
use crate::words::knowledge::{Channel, LAST_STEP, Viewpoint, did_harm};
use crate::words::narration::narrate;
use crate::words::state_counts::{StateCount, count_states};
use crate::words::story::{Step, Story};

/// The largest m for which the rows, and the check sets, are printed in full.
const MAX_ROWS_LISTED: u32 = 15;
const MAX_ROWS_FOR_CHECK_SETS: u32 = 40;

/// One run of the scenario's strategy on its Event, from one point of view.
#[derive(Debug, Clone, PartialEq)]
pub struct TraceQuery {
    pub scenario: Scenario,
    pub viewpoint: Viewpoint,
}

/// A run, ready to show.
#[derive(Debug, Clone)]
pub struct TracedRun {
    pub event: Arc<Event>,
    pub run: Run,
    /// The faulty party's number of rows in each class, if it is S or R0.
    pub count_list: Option<CountList>,
    pub has_leaks: bool,
    pub steps: [Step; LAST_STEP + 1],
    pub verdict: String,
    /// The same steps in everyday words.
    pub narration: [String; LAST_STEP + 1],
    pub state_counts: Vec<StateCount>,
    /// What the faulty party gains by measuring in another basis, if it does so.
    pub guesses: Option<GuessProbabilities>,
    /// The odds of the move, if S or R0 is faulty. A partial answer does not have them yet.
    pub odds: Option<Odds>,
}

impl TraceQuery {
    pub fn new(scenario: &Scenario, viewpoint: Viewpoint) -> Self {
        Self {
            scenario: scenario.for_one_run(),
            viewpoint,
        }
    }

    /// The subcommand always shows the knowledge of all parties.
    pub fn command(&self) -> CommandLine {
        let scenario = &self.scenario;
        let line = CommandLine::new("trace")
            .flag("-m", scenario.m)
            .conditions(&scenario.conditions())
            .flag("--faulty", scenario.faulty)
            .flag("--strategy", &scenario.strategy)
            .flag("--bit", u8::from(scenario.data_bit))
            .seed(scenario.seed);
        match &scenario.event {
            EventChoice::Drawn(index) => line.flag("--index", index),
            EventChoice::Given(event) => line.flag("--event", event),
        }
    }

    /// A record for each row of the Event.
    pub fn records_of_rows(&self, traced: &TracedRun) -> Value {
        let trace = &traced.run.trace;
        let record = |(index, &row): (u32, &Outcome)| {
            let [s_first, s_second] = row.s();
            record! {
                "row": index + 1,
                "s_first": u32::from(s_first),
                "s_second": u32::from(s_second),
                "r0": u32::from(row.r0()),
                "r1": u32::from(row.r1()),
                "leaked": row.is_leak(),
                "did_harm": did_harm(trace, &self.scenario.strategy, index, row),
                "in_sigma0": Channel::ToR0.holds(trace, index),
                "in_sigma1": Channel::ToR1.holds(trace, index),
                "in_rho": Channel::CrossCall.holds(trace, index),
            }
        };
        let strategy = record! { "strategy": words::short_name(&self.scenario.strategy) };
        Value::list((0..).zip(traced.event.rows()).map(record))
            .with_columns(&columns::of_event(&self.scenario).and(strategy))
    }

    fn guesses(&self, setup: &Setup) -> Result<Option<GuessProbabilities>> {
        let scenario = &self.scenario;
        if scenario.strategy != Strategy::Rotate {
            return Ok(None);
        }
        let unrotated = scenario.conditions_of_run().distribution()?;
        Ok(GuessProbabilities::new(
            scenario,
            &unrotated,
            setup.source(),
        ))
    }

    fn text(&self, traced: &TracedRun) -> String {
        let faulty = self.scenario.faulty;
        let mut text = format!(
            "{}; {}, on {}\n",
            words::configuration(faulty),
            words::thresholds(traced.run.trace.thresholds),
            self.scenario.conditions_of_run().label()
        );
        for (number, step) in traced.steps.iter().enumerate() {
            text += &format!("\n{number} {}\n", step.title);
            for fact in facts_with_rows(traced, number) {
                text += &format!("  {fact}\n");
            }
            text += &textwrap::indent(&textwrap::fill(&step.reason, 78), "  ");
            text += "\n";
        }
        text += "\n";
        text += &paragraph(&traced.verdict);
        if let Some(odds) = traced.odds {
            text += &paragraph(&format!(
                "Odds of failure, given what {} sees: {} {}.",
                words::party(faulty),
                words::bare_odds(odds),
                words::kind_of_odds(odds)
            ));
        }
        text
    }
}

/// The facts of a step, with the rows that they are about if the Event is short.
fn facts_with_rows(traced: &TracedRun, number: usize) -> Vec<String> {
    let mut facts = traced.steps[number].facts.clone();
    let m = traced.event.m();
    if let Some(guesses) = traced.guesses.filter(|_| number == 0) {
        for (place, reading) in guesses.readings.into_iter().enumerate() {
            facts.push(format!(
                "where the liar reads {reading}, a guess is right {} of the time; \
                 unturned {}",
                words::percent(guesses.rotated[place], 1),
                words::percent(guesses.unrotated[place], 1)
            ));
        }
    }
    if number == 0 && m <= MAX_ROWS_LISTED {
        facts.push(traced.event.to_string().replace(',', " "));
    }
    if m <= MAX_ROWS_FOR_CHECK_SETS {
        let sent_now = Channel::ALL
            .into_iter()
            .filter(|channel| channel.step() == number);
        for (fact, channel) in facts.iter_mut().zip(sent_now) {
            *fact += &format!(": {{{}}}", channel.message(&traced.run.trace).check_set);
        }
    }
    facts
}

/// A decision as 0, 1, or null for an abort.
pub fn decision_value(decision: Decision) -> Value {
    decision.map(u32::from).into()
}

fn record_of_step(step: &Step) -> Value {
    record! { "phase": step.title, "facts": step.facts.join("; "), "reason": step.reason.as_str() }
}

/// Rows count from 1 here, as on the screen.
fn record_of_message(message: &Message) -> Value {
    let rows = message.check_set.rows().iter().map(|index| index + 1);
    record! { "bit": decision_value(message.bit), "rows": Value::list(rows) }
}

fn record_of_odds(odds: Odds) -> Value {
    record! { "probability": odds.probability, "exact": odds.estimated_from.is_none() }
}

impl Query for TraceQuery {
    type Answer = TracedRun;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, partial: Partial<TracedRun>) -> Result<TracedRun> {
        let setup = self.scenario.setup(control)?;
        let event = self.scenario.event_for(&setup)?;
        control.check()?;
        let run = setup.run(&event)?;
        let story = Story {
            run: &run,
            event: &event,
            strategy: &self.scenario.strategy,
            viewpoint: self.viewpoint,
        };
        let mut traced = TracedRun {
            steps: story.steps(),
            verdict: story.verdict(),
            narration: narrate(&story),
            state_counts: count_states(&event, &run.trace),
            count_list: setup.count_list(&event),
            has_leaks: event.rows().iter().any(|row| row.is_leak()),
            guesses: self.guesses(&setup)?,
            odds: None,
            event,
            run,
        };
        // Under noise the odds are estimated from many more runs.
        if !self.scenario.source.is_ideal() {
            partial.publish(|| traced.clone());
        }
        traced.odds = setup.odds(&traced.event, &traced.run, control)?;
        Ok(traced)
    }
}

impl Reported for TraceQuery {
    fn report(&self, traced: &TracedRun) -> Result<Report> {
        let trace = &traced.run.trace;
        let steps = || traced.steps.iter().map(record_of_step);
        let outcome = record! {
            "y0": decision_value(trace.y0),
            "y1": decision_value(trace.y1),
            "failure": traced.run.counts_as_failure(),
            "outside_domain": traced.run.outside_domain,
        };
        let rows = Value::list(steps().map(|step| step.and(outcome.clone())));
        let data = record! { "steps": Value::list(steps()) }
            .and(outcome)
            .and(trace.thresholds.into())
            .and(record! {
                "verdict": traced.verdict.as_str(),
                "odds": traced.odds.map(record_of_odds),
                "to_r0": record_of_message(Channel::ToR0.message(trace)),
                "to_r1": record_of_message(Channel::ToR1.message(trace)),
                "cross_call": record_of_message(Channel::CrossCall.message(trace)),
                "event": traced.event.to_string(),
            });
        Ok(Report {
            rows: Some(rows),
            ..Report::new(self.text(traced), data)
        })
    }
}
