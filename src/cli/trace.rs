//! `qbyz trace`

use qbyz::Control;
use qbyz::protocol::{Event, Message};

use super::common::{Attack, Common};
use super::output::{Format, Report, paragraph};
use crate::fault::Result;
use crate::report::{Value, record};
use crate::session::EventChoice;
use crate::words;
use crate::words::story::{Channel, Eyes, Step, Story};

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    attack: Attack,
    /// The rows, like 1100,0011,1010, or `example` for the paper's twelve; this sets m
    #[arg(long, value_name = "ROWS", value_parser = event, conflicts_with = "index")]
    event: Option<Event>,
    /// Which of the seed's Events to draw
    #[arg(long, default_value_t = 0)]
    index: u64,
}

fn event(text: &str) -> qbyz::Result<Event> {
    if text == "example" {
        Ok(Event::example())
    } else {
        text.parse()
    }
}

pub fn run(args: &Args, common: &Common) -> Result<Report> {
    let mut scenario = args.attack.apply(common.scenario()?);
    scenario.event = EventChoice::Drawn(args.index);
    if let Some(event) = &args.event {
        let m = common.m.map_or(event.m(), |_| scenario.m);
        scenario.give(event.clone());
        scenario.m = m;
    }
    let (event, setup) = (scenario.draw_event()?, scenario.setup()?);
    let run = setup.run(&event)?;
    let odds = setup.odds(&event, &run, &Control::default())?;
    let story = Story {
        run: &run,
        event: &event,
        strategy: &scenario.strategy,
        eyes: Eyes::All,
    };
    let steps = story.steps();

    let mut text = format!(
        "{}; {}, on {}\n",
        words::configuration(scenario.faulty),
        words::thresholds(run.trace.thresholds),
        scenario.model()
    );
    for (number, step) in steps.iter().enumerate() {
        text += &format!("\n{number} {}\n", step.title);
        let listed = (number == 0 && event.m() <= 15).then(|| event.to_string().replace(',', " "));
        let sets = Channel::ALL
            .into_iter()
            .filter(|channel| channel.step() == number && event.m() <= 40);
        let sets: Vec<String> = sets
            .map(|channel| format!(": {{{}}}", channel.message(&run.trace).check_set))
            .collect();
        for (index, fact) in step.facts.iter().chain(&listed).enumerate() {
            text += &format!("  {fact}{}\n", sets.get(index).map_or("", String::as_str));
        }
        text += &textwrap::indent(&textwrap::fill(&step.reason, 78), "  ");
        text += "\n";
    }
    text += &format!("\n{}", paragraph(&story.verdict()));
    if let Some(odds) = odds {
        text += &paragraph(&format!(
            "Odds of failure, given what {} sees: {}.",
            words::party(scenario.faulty),
            words::odds(odds)
        ));
    }

    let step = |step: &Step| record! { "phase": step.title, "facts": step.facts.join("; "), "reason": step.reason.as_str() };
    let bit = |bit: Option<bool>| bit.map(u32::from);
    let message = |message: &Message| record! { "bit": bit(message.bit), "rows": Value::list(message.check_set.rows().iter().map(|row| row + 1)) };
    let outcome = record! { "y0": bit(run.trace.y0), "y1": bit(run.trace.y1), "failure": run.counts_as_failure(), "outside_domain": run.outside_domain };
    if common.format == Format::Csv {
        return Ok(Report::new(
            text,
            Value::list(steps.iter().map(|each| step(each).and(outcome.clone()))),
        ));
    }
    let data = record! { "steps": Value::list(steps.iter().map(step)) }.and(outcome).and(run.trace.thresholds.into()).and(record! {
        "verdict": story.verdict(),
        "odds": odds.map(|odds| record! { "probability": odds.probability, "exact": odds.estimated_from.is_none() }),
        "to_r0": message(&run.trace.invocation[0]),
        "to_r1": message(&run.trace.invocation[1]),
        "cross_call": message(&run.trace.cross_call),
        "event": event.to_string(),
    });
    Ok(Report::new(text, data))
}
