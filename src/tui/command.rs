//! The commands of the `:` line.

use qbyz::adversary::Strategy;
use qbyz::analysis::{Bound, MValues};
use qbyz::formats::parse_share;
use qbyz::protocol::{Event, Parameters};

use super::prompt::path;
use super::state::{Effect, Overlay, State};
use super::tasks::{self, Task, Then};
use super::widgets::Palette;
use super::{export, tour, update};
use crate::fault::{Fault, Result, bail};
use crate::session::{CircuitChoice, EventChoice, KNOBS, Opened, Pin, Scenario, Source, store};

/// What completion offers after a command.
pub enum Argument {
    None,
    Words(&'static str),
    Path,
}

pub struct Command {
    pub name: &'static str,
    /// An argument to show in the help. In brackets, it may be left out.
    pub example: &'static str,
    pub argument: Argument,
    pub help: &'static str,
    run: fn(&mut State, &str) -> Result<()>,
}

const fn command(
    name: &'static str,
    example: &'static str,
    argument: Argument,
    help: &'static str,
    run: fn(&mut State, &str) -> Result<()>,
) -> Command {
    Command {
        name,
        example,
        argument,
        help,
        run,
    }
}

#[rustfmt::skip]
pub const COMMANDS: &[Command] = {
    use Argument::{None, Path, Words};
    &[
        command("m", "300", None, "the number of states", |state, text| assign(state, whole(text)?, |new, m| new.m = m)),
        command("mu", "0.27", None, "μ, as a decimal or like 3/11", |state, text| parameters(state, |old| Parameters::new(text.parse()?, old.lambda()))),
        command("lambda", "0.94", None, "λ", |state, text| parameters(state, |old| Parameters::new(old.mu(), text.parse()?))),
        command("tolerance", "3", None, "E; 0 is the paper's protocol", |state, text| assign(state, state.scenario().parameters.with_tolerance(whole(text)?)?, |new, all| new.parameters = all)),
        command("target", "1%", None, "the failure probability to stay below", |state, text| assign(state, text.parse()?, |new, target| new.target = target)),
        command("bound", "exact", Words("upper exact"), "what is held to the target: upper or exact", |state, text| assign(state, text.parse::<Bound>()?, |new, bound| new.bound = bound)),
        command("faulty", "r0", Words("none s r0 r1"), "none, s, r0 or r1", |state, text| assign(state, text.parse()?, |new, faulty| new.faulty = faulty)),
        command("strategy", "optimal", Words("honest paper optimal short few-guesses many-guesses split"), "a name, counts like 3,1,0/0,0,4, or a move like 1:1,3,4,7", strategy),
        command("bit", "1", Words("0 1"), "the data bit", |state, text| assign(state, either(text, ["0", "1"])?, |new, bit| new.data_bit = bit)),
        command("seed", "7", None, "the seed of everything random", |state, text| assign(state, whole(text)?, |new, seed| new.seed = seed)),
        command("event", "1100,0011,1010", None, "an Event of your own, or #7 for one of the seed's", event),
        command("leak", "1%", None, "white noise as the source; 0 for ideal states", |state, text| update::use_source(state, Source::white(parse_share(text)?)?)),
        command("counts", "FILE", Path, "a file's raw counts as the source", |state, text| open(state, text, Then::UseAsSource)),
        command("circuit", "chain", Words("loop linear loop-exact linear-exact chain"), "a built-in circuit", |state, text| assign(state, text.parse()?, |new, name| new.bench.circuit = CircuitChoice::Builtin(name))),
        command("noise", "p2 1%", Words("p1 p2 t1 t2 idle read01 read10"), "the circuit's noise: p1, p2, t1, t2, idle, read01 or read10", noise),
        command("range", "200..400", None, "the range of m in Charts", range),
        command("optimize", "", None, "the least m over all μ and λ", |state, _| tasks::start(state, Task::Optimize(state.scenario().clone()))),
        command("design", "", None, "the least m, with T, E and Q, for the noise source", |state, _| tasks::start(state, Task::Design(state.scenario().clone()))),
        command("pin", "[NOTE]", None, "keep the scenario to compare in Charts", pin),
        command("recall", "A", None, "go back to a pinned scenario", |state, text| assign(state, state.session.pins[pinned(state, text)?].scenario.clone(), |new, old| *new = old)),
        command("unpin", "A", None, "remove a pin", |state, text| pinned(state, text).map(|index| drop(state.session.pins.remove(index)))),
        command("save", "[FILE]", Path, "save the session as RON", export::save),
        command("open", "FILE", Path, "open a session, counts or OpenQASM", |state, text| open(state, text, Then::Show)),
        command("close", "NAME", None, "remove an imported file from the session", close),
        command("resume", "", None, "return to the session before this one", resume),
        command("export", "FILE", Path, "write this view as .csv, .json, .svg or, for a circuit, .qasm", export::export),
        command("theme", "light", Words("dark light high-contrast monochrome"), "dark, light, high-contrast or monochrome", theme),
        command("mouse", "off", Words("on off"), "on or off", |state, text| either(text, ["off", "on"]).map(|on| update::set_mouse(state, on))),
        command("tour", "", None, "a guided tour", |state, _| tour::start(state)),
        command("help", "", None, "help", |state, _| { state.overlay = Some(Overlay::Help { scroll: 0 }); Ok(()) }),
        command("quit", "", None, "quit; :q will do", |state, _| { state.effects.push(Effect::Quit); Ok(()) }),
    ]
};

pub fn run(state: &mut State, line: &str) -> Result<()> {
    let (name, text) = line
        .split_once(' ')
        .map_or((line, ""), |(name, text)| (name, text.trim()));
    let name = match name {
        "" => return Ok(()),
        "q" | "q!" => "quit",
        "w" => "save",
        "μ" => "mu",
        "λ" => "lambda",
        name => name,
    };
    let Some(command) = COMMANDS.iter().find(|command| command.name == name) else {
        let short: String = name.chars().take(30).collect();
        let distance = |known: &&str| strsim::damerau_levenshtein(known, &short);
        let nearest = COMMANDS
            .iter()
            .map(|command| command.name)
            .min_by_key(distance)
            .filter(|known| 3 * distance(known) <= known.len());
        bail!(
            "There is no command :{short}.{} Tab lists them all.",
            nearest.map_or(String::new(), |known| format!(" Did you mean :{known}?"))
        );
    };
    if text.is_empty() && !command.example.is_empty() && !command.example.starts_with('[') {
        bail!(":{name} needs a value, as in :{name} {}", command.example);
    }
    (command.run)(state, text)
}

fn assign<T>(state: &mut State, value: T, field: impl FnOnce(&mut Scenario, T)) -> Result<()> {
    state.set(|scenario| field(scenario, value))
}

fn whole<T: std::str::FromStr>(text: &str) -> Result<T> {
    text.parse().map_err(|_| {
        Fault::new(format!(
            "'{text}' is not a whole number in range; write one like 300"
        ))
    })
}

/// Whether the text is the second of two words.
fn either(text: &str, [no, yes]: [&str; 2]) -> Result<bool> {
    if text != no && text != yes {
        bail!("'{text}' is neither {no} nor {yes}");
    }
    Ok(text == yes)
}

fn parameters(
    state: &mut State,
    change: impl FnOnce(Parameters) -> qbyz::Result<Parameters>,
) -> Result<()> {
    let old = state.scenario().parameters;
    assign(
        state,
        change(old)?.with_tolerance(old.tolerance())?,
        |new, parameters| new.parameters = parameters,
    )?;
    if let Some(warning) = crate::words::region(state.scenario().parameters) {
        state.say(format!("These μ and λ are {warning}."));
    }
    Ok(())
}

fn strategy(state: &mut State, text: &str) -> Result<()> {
    let strategy: Strategy = text.parse()?;
    state.edit(|scenario| {
        (scenario.faulty, scenario.strategy) =
            (strategy.party().unwrap_or(scenario.faulty), strategy);
        if scenario.strategy.party().is_some() {
            // Whether a move is possible does not depend on the source, and ideal states take no time to prepare for.
            Scenario {
                source: Source::Ideal,
                ..scenario.clone()
            }
            .setup()?
            .run(&*scenario.draw_event()?)?;
        }
        Ok(())
    })
}

fn event(state: &mut State, text: &str) -> Result<()> {
    match text.strip_prefix('#') {
        Some(index) => assign(state, whole(index)?, |new, index| {
            new.event = EventChoice::Drawn(index)
        }),
        None => assign(state, text.parse::<Event>()?, Scenario::give),
    }
}

fn noise(state: &mut State, text: &str) -> Result<()> {
    let (name, value) = text.split_once(' ').unwrap_or((text, ""));
    let Some(&(knob, ..)) = KNOBS.iter().find(|knob| knob.1 == name) else {
        bail!(
            "'{name}' is not a noise setting; use {}",
            KNOBS.map(|knob| knob.1).join(", ")
        );
    };
    assign(
        state,
        state
            .scenario()
            .bench
            .noise
            .with([(knob, parse_share(value)?)])?,
        |new, noise| new.bench.noise = noise,
    )
}

fn range(state: &mut State, text: &str) -> Result<()> {
    let mut values = text.parse::<MValues>()?.iter();
    let ends = values
        .next()
        .zip(values.next_back())
        .ok_or_else(|| Fault::new("a range needs two ends, as in :range 200..400"))?;
    state.session.views.charts.range = Some(ends);
    Ok(())
}

fn open(state: &mut State, text: &str, then: Then) -> Result<()> {
    tasks::start(
        state,
        Task::Open {
            path: path(text),
            then,
        },
    )
}

fn resume(state: &mut State, _: &str) -> Result<()> {
    if let Some((session, path)) = state.left.take() {
        state.import(Opened::Session(session), path);
        return Ok(());
    }
    let path = store::latest().ok_or_else(|| Fault::new("No earlier session was saved."))?;
    tasks::start(
        state,
        Task::Open {
            path,
            then: Then::Resume,
        },
    )
}

fn close(state: &mut State, name: &str) -> Result<()> {
    let session = &mut state.session;
    let names: Vec<String> = session
        .files
        .iter()
        .map(|file| file.name.clone())
        .chain(session.circuits.iter().map(|file| file.name.clone()))
        .collect();
    if !names.iter().any(|known| known == name) {
        bail!(
            "No import is called '{name}'. The session has: {}",
            if names.is_empty() {
                "none".into()
            } else {
                names.join(", ")
            }
        );
    }
    session.files.retain(|file| file.name != name);
    session.circuits.retain(|file| file.name != name);
    session.views.circuit.file = None;
    state.say(format!("Removed {name} from the session."));
    Ok(())
}

fn pinned(state: &State, text: &str) -> Result<usize> {
    let found = state
        .session
        .pins
        .iter()
        .position(|pin| text.eq_ignore_ascii_case(&pin.letter.to_string()));
    found.ok_or_else(|| {
        Fault::new(format!(
            "There is no pin '{text}'; Charts shows each pin with its letter."
        ))
    })
}

fn pin(state: &mut State, note: &str) -> Result<()> {
    let Some(letter) =
        ('A'..='F').find(|&letter| state.session.pins.iter().all(|pin| pin.letter != letter))
    else {
        bail!("There are six pins already; remove one, as in :unpin A");
    };
    state.session.pins.push(Pin {
        letter,
        note: note.into(),
        scenario: state.scenario().clone(),
    });
    state.say(format!(
        "Pinned as {letter}. Charts draws its worst curve; :recall {letter} returns to it."
    ));
    Ok(())
}

fn theme(state: &mut State, text: &str) -> Result<()> {
    state.config.theme = text.to_owned().try_into().map_err(Fault::new)?;
    state.palette = Palette::new(&state.config.look()?);
    Ok(())
}
