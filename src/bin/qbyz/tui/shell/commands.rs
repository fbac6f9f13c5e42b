//! The commands of the `:` line.

use std::str::FromStr;

use qbyz::adversary::{AdversaryModel, Strategy};
use qbyz::analysis::MValues;
use qbyz::formats::parse_share;

use super::file_argument::{path, path_and_options};
use super::prompt::Choices;
use super::state::{Effect, Shell};
use crate::error::{Error, Result, bail};
use crate::queries::curves::MRange;
use crate::scenario::{CircuitChoice, EventChoice, NOISE_SETTINGS, Scenario, Source, Workspace};
use crate::session::saves;
use crate::tui::change::{Change, Notice};
use crate::tui::chooser::Purpose;
use crate::tui::{opening, source_test_tasks, tasks};
use crate::words;

pub struct Command {
    pub name: &'static str,
    /// An example argument for the help. Brackets mean that the argument is optional.
    pub example: &'static str,
    pub help: &'static str,
    completion: Completion,
    run: Run,
}

/// What Tab offers after a command.
enum Completion {
    Nothing,
    /// These words, separated by spaces.
    Words(&'static str),
    Path,
}

/// What a command does with its argument. Each kind has access only to what it needs.
enum Run {
    /// Sets a part of the scenario.
    Set(fn(&mut Scenario, &str) -> Result<()>),
    /// Returns changes, as a view does.
    Changes(fn(&Workspace, &str) -> Result<Vec<Change>>),
    /// Acts on the shell itself.
    Shell(fn(&mut Shell, &str) -> Result<()>),
}

impl Command {
    const fn new(name: &'static str, example: &'static str, run: Run) -> Self {
        Self {
            name,
            example,
            help: "",
            completion: Completion::Nothing,
            run,
        }
    }

    const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    const fn words(self, words: &'static str) -> Self {
        Self {
            completion: Completion::Words(words),
            ..self
        }
    }

    const fn takes_path(self) -> Self {
        Self {
            completion: Completion::Path,
            ..self
        }
    }

    /// The command as the help shows it.
    pub fn usage(&self) -> String {
        format!(":{} {}", self.name, self.example).trim_end().into()
    }

    fn needs_argument(&self) -> bool {
        !self.example.is_empty() && !self.example.starts_with('[')
    }
}

/// All commands, in the order in which the help lists them.
pub const COMMANDS: &[Command] = &[
    Command::new("m", "300", Run::Set(m)).help("the number of states"),
    Command::new("mu", "0.27", Run::Changes(mu)).help("μ, as a decimal or like 3/11"),
    Command::new("lambda", "0.94", Run::Changes(lambda)).help("λ"),
    Command::new("tolerance", "3", Run::Set(tolerance))
        .help("E, or a share of T like 10%; 0 is the paper's protocol"),
    Command::new("liar", "quantum", Run::Changes(liar))
        .help("what the liar can do: plain, quantum, or source, which shows one who builds it")
        .words("plain quantum source"),
    Command::new("rig", "best", Run::Changes(rig))
        .help("what that one deals: honest, product, pairs, few or best")
        .words("honest product pairs few best"),
    Command::new("cheating", "5%", Run::Set(cheating)).help("how much it cheats"),
    Command::new("broadcasts", "1000", Run::Set(broadcasts))
        .help("how many broadcasts share one test of the source"),
    Command::new("generals", "7", Run::Changes(generals))
        .help("watch a broadcast among 3 to 15 generals"),
    Command::new("liars", "0,3", Run::Changes(liars)).help("which of them lie, or none"),
    Command::new("target", "1%", Run::Set(target)).help("the failure probability to stay below"),
    Command::new("bound", "exact", Run::Set(bound))
        .help("what is held to the target: upper or exact")
        .words("upper exact"),
    Command::new("faulty", "r0", Run::Set(faulty))
        .help("who lies: none, s, r0 or r1")
        .words("none s r0 r1"),
    Command::new("strategy", "optimal", Run::Changes(strategy))
        .help("a name, counts like 3,1,0/0,0,4, or a move like 1:1,3,4,7")
        .words("honest paper optimal short few-guesses many-guesses split rotate"),
    Command::new("bit", "1", Run::Set(bit))
        .help("the data bit")
        .words("0 1"),
    Command::new("seed", "7", Run::Set(seed)).help("the seed of everything random"),
    Command::new("event", "1100,0011,1010", Run::Set(event))
        .help("an Event of your own, or #7 for one of the seed's"),
    Command::new("leak", "1%", Run::Changes(leak))
        .help("white noise as the source; 0 for ideal states"),
    Command::new("counts", "FILE", Run::Changes(counts))
        .help("a file's raw counts as the source")
        .takes_path(),
    Command::new("circuit", "chain", Run::Set(circuit))
        .help("a built-in circuit")
        .words("loop linear loop-exact linear-exact chain"),
    Command::new("noise", "p2 1%", Run::Set(noise))
        .help("the circuit's noise: p1, p2, t1, t2, idle, read01, read10 or phase")
        .words("p1 p2 t1 t2 idle read01 read10 phase"),
    Command::new("range", "200..400", Run::Changes(range)).help("the range of m in Charts"),
    Command::new("optimize", "", Run::Changes(optimize)).help("the least m over all μ and λ"),
    Command::new("design", "", Run::Changes(design))
        .help("the least m, with T, E and Q, for the noise source"),
    Command::new("pin", "[NOTE]", Run::Shell(pin)).help("keep the scenario to compare in Charts"),
    Command::new("recall", "A", Run::Changes(recall)).help("go back to a pinned scenario"),
    Command::new("unpin", "A", Run::Shell(unpin)).help("remove a pin"),
    Command::new("save", "[FILE]", Run::Shell(save))
        .help("save the session as RON")
        .takes_path(),
    Command::new("open", "FILE", Run::Changes(open))
        .help("open a session, counts or OpenQASM; --pick or --qubits may follow")
        .takes_path(),
    Command::new("close", "NAME", Run::Shell(close))
        .help("remove an imported file from the session"),
    Command::new("resume", "", Run::Shell(resume)).help("return to the session before this one"),
    Command::new("export", "FILE", Run::Shell(export))
        .help("write this view as .csv, .json or .svg; a report as .md, a circuit as .qasm")
        .takes_path(),
    Command::new("axes", "FOLDER", Run::Changes(axes))
        .help("write the circuit as OpenQASM for each of the test's six axes")
        .takes_path(),
    Command::new("judge", "FILE", Run::Changes(judge))
        .help("accept or reject test counts, by the design for the noise source")
        .takes_path(),
    Command::new("theme", "light", Run::Shell(theme))
        .help("dark, light, high-contrast or monochrome")
        .words("dark light high-contrast monochrome"),
    Command::new("mouse", "off", Run::Shell(mouse))
        .help("on or off")
        .words("on off"),
    Command::new("motion", "off", Run::Shell(motion))
        .help("on or off: whether messages travel")
        .words("on off"),
    Command::new("tour", "", Run::Shell(tour)).help("a guided tour"),
    Command::new("help", "", Run::Shell(help)).help("help"),
    Command::new("quit", "", Run::Shell(quit)).help("quit; :q will do"),
];

impl Shell {
    pub fn run_command(&mut self, line: &str) -> Result<()> {
        let (name, argument) = line.split_once(' ').unwrap_or((line, ""));
        if name.is_empty() {
            return Ok(());
        }
        let command = find(name).ok_or_else(|| no_such_command(name))?;
        let argument = argument.trim();
        if argument.is_empty() && command.needs_argument() {
            bail!(":{} needs a value, as in {}", command.name, command.usage());
        }
        // The command may refer to a file that is still being written.
        if matches!(command.completion, Completion::Path) {
            self.finish_writing()?;
        }
        match command.run {
            Run::Set(set) => {
                let mut scenario = self.scenario().clone();
                set(&mut scenario, argument)?;
                self.edit(scenario)
            }
            Run::Changes(changes) => self.apply(changes(&self.workspace, argument)?),
            Run::Shell(run) => run(self, argument),
        }
    }
}

/// The possible completions of a line that starts with `typed`.
pub fn choices_after(typed: &str) -> Choices {
    let Some((name, argument)) = typed.split_once(' ') else {
        let names = COMMANDS.iter().map(|command| format!("{} ", command.name));
        return Choices {
            start: 0,
            words: names.collect(),
        };
    };
    let start = name.len() + 1;
    match find(name).map(|command| &command.completion) {
        Some(Completion::Words(words)) => Choices {
            start,
            words: words.split(' ').map(String::from).collect(),
        },
        Some(Completion::Path) => Choices::of_path(argument, start),
        Some(Completion::Nothing) | None => Choices::default(),
    }
}

fn find(name: &str) -> Option<&'static Command> {
    let name = match name {
        "q" | "q!" => "quit",
        "w" => "save",
        "μ" => "mu",
        "λ" => "lambda",
        name => name,
    };
    COMMANDS.iter().find(|command| command.name == name)
}

/// The error for an unknown command. It suggests a name that differs by at most a third.
fn no_such_command(name: &str) -> Error {
    let name: String = name.chars().take(30).collect();
    let distance = |known: &str| strsim::damerau_levenshtein(known, &name);
    let nearest = COMMANDS
        .iter()
        .map(|command| command.name)
        .min_by_key(|known| distance(known));
    let guess = match nearest {
        Some(known) if 3 * distance(known) <= known.len() => format!(" Did you mean :{known}?"),
        _ => String::new(),
    };
    Error::new(format!(
        "There is no command :{name}.{guess} Tab lists them all."
    ))
}

fn whole_number<T: FromStr>(text: &str) -> Result<T> {
    match text.parse() {
        Ok(number) => Ok(number),
        Err(_) => bail!("'{text}' is not a whole number in range; write one like 300"),
    }
}

/// Reads one of two words as false or true.
fn either(text: &str, no: &str, yes: &str) -> Result<bool> {
    if text != no && text != yes {
        bail!("'{text}' is neither {no} nor {yes}");
    }
    Ok(text == yes)
}

// The commands that set a part of the scenario.

fn m(scenario: &mut Scenario, text: &str) -> Result<()> {
    scenario.m = whole_number(text)?;
    Ok(())
}

fn tolerance(scenario: &mut Scenario, text: &str) -> Result<()> {
    scenario.parameters = scenario.parameters.with_tolerance_rule(text.parse()?)?;
    Ok(())
}

fn cheating(scenario: &mut Scenario, text: &str) -> Result<()> {
    scenario.source_test.cheating = Some(parse_share(text)?);
    Ok(())
}

fn broadcasts(scenario: &mut Scenario, text: &str) -> Result<()> {
    scenario.source_test.broadcasts = whole_number(text)?;
    Ok(())
}

fn target(scenario: &mut Scenario, text: &str) -> Result<()> {
    scenario.target = text.parse()?;
    Ok(())
}

fn bound(scenario: &mut Scenario, text: &str) -> Result<()> {
    scenario.bound = text.parse()?;
    Ok(())
}

fn faulty(scenario: &mut Scenario, text: &str) -> Result<()> {
    scenario.faulty = text.parse()?;
    Ok(())
}

fn bit(scenario: &mut Scenario, text: &str) -> Result<()> {
    scenario.data_bit = either(text, "0", "1")?;
    Ok(())
}

fn seed(scenario: &mut Scenario, text: &str) -> Result<()> {
    scenario.seed = whole_number(text)?;
    Ok(())
}

fn event(scenario: &mut Scenario, text: &str) -> Result<()> {
    match text.strip_prefix('#') {
        Some(index) => scenario.event = EventChoice::Drawn(whole_number(index)?),
        None => scenario.use_event(text.parse()?),
    }
    Ok(())
}

fn circuit(scenario: &mut Scenario, text: &str) -> Result<()> {
    scenario.preparation.circuit = CircuitChoice::Builtin(text.parse()?);
    Ok(())
}

fn noise(scenario: &mut Scenario, text: &str) -> Result<()> {
    let (name, value) = text.split_once(' ').unwrap_or((text, ""));
    let Some(setting) = NOISE_SETTINGS.iter().find(|setting| setting.name == name) else {
        let names = NOISE_SETTINGS.map(|setting| setting.name).join(", ");
        bail!("'{name}' is not a noise setting; use {names}");
    };
    let noise = &mut scenario.preparation.noise;
    *noise = noise.with([(setting.parameter, parse_share(value)?)])?;
    Ok(())
}

// The commands that ask for changes.

/// A strategy that is given as counts or as a move also determines which party is faulty.
fn strategy(workspace: &Workspace, text: &str) -> Result<Vec<Change>> {
    let mut scenario = workspace.scenario.with_strategy(text.parse::<Strategy>()?);
    let Some(party) = scenario.strategy.party() else {
        return Ok(vec![Change::Scenario(Box::new(scenario))]);
    };
    scenario.faulty = party;
    Ok(vec![tasks::adopt_if_playable(scenario)])
}

fn liar(workspace: &Workspace, text: &str) -> Result<Vec<Change>> {
    let adversary = words::adversary::parse(text).map_err(Error::new)?;
    if adversary == AdversaryModel::Source {
        return Ok(vec![Change::Notify(Notice::ShowSourceTest)]);
    }
    let scenario = &workspace.scenario;
    let note = format!(
        "All panes now use {}, against {}.",
        scenario.source.label_against(adversary),
        words::adversary::describe(adversary)
    );
    let edit = Change::edit(scenario, |scenario| scenario.adversary = adversary);
    Ok(vec![Change::Message(note), edit])
}

fn rig(workspace: &Workspace, text: &str) -> Result<Vec<Change>> {
    let rig = text.parse()?;
    Ok(vec![
        Change::edit(&workspace.scenario, |scenario| {
            scenario.source_test.use_rig(rig)
        }),
        Change::Notify(Notice::ShowSourceTest),
    ])
}

fn generals(workspace: &Workspace, text: &str) -> Result<Vec<Change>> {
    let n = whole_number(text)?;
    Ok(vec![
        Change::edit(&workspace.scenario, |scenario| scenario.generals.resize(n)),
        Change::Notify(Notice::ShowGenerals),
    ])
}

fn liars(workspace: &Workspace, text: &str) -> Result<Vec<Change>> {
    let liars = Some(text.parse()?);
    Ok(vec![
        Change::edit(&workspace.scenario, |scenario| {
            scenario.generals.chosen_liars = liars
        }),
        Change::Notify(Notice::ShowGenerals),
    ])
}

fn axes(workspace: &Workspace, text: &str) -> Result<Vec<Change>> {
    Ok(vec![source_test_tasks::export_axes(
        &workspace.scenario,
        path(text),
    )])
}

fn judge(workspace: &Workspace, text: &str) -> Result<Vec<Change>> {
    let (path, options) = path_and_options(text)?;
    Ok(vec![source_test_tasks::judge(
        &workspace.scenario,
        path,
        options,
    )])
}

fn mu(workspace: &Workspace, text: &str) -> Result<Vec<Change>> {
    let lambda = workspace.scenario.parameters.lambda();
    Change::use_mu_and_lambda(&workspace.scenario, text.parse()?, lambda)
}

fn lambda(workspace: &Workspace, text: &str) -> Result<Vec<Change>> {
    let mu = workspace.scenario.parameters.mu();
    Change::use_mu_and_lambda(&workspace.scenario, mu, text.parse()?)
}

fn leak(workspace: &Workspace, text: &str) -> Result<Vec<Change>> {
    let source = Source::white(parse_share(text)?)?;
    Ok(Change::use_source(&workspace.scenario, source))
}

fn counts(workspace: &Workspace, text: &str) -> Result<Vec<Change>> {
    open_for(Purpose::NoiseSource, workspace, text)
}

fn open(workspace: &Workspace, text: &str) -> Result<Vec<Change>> {
    open_for(Purpose::Show, workspace, text)
}

fn open_for(purpose: Purpose, workspace: &Workspace, text: &str) -> Result<Vec<Change>> {
    let (path, options) = path_and_options(text)?;
    Ok(vec![opening::open(path, options, purpose, workspace)?])
}

fn range(_: &Workspace, text: &str) -> Result<Vec<Change>> {
    let mut values = text.parse::<MValues>()?.iter();
    let (Some(low), Some(high)) = (values.next(), values.next_back()) else {
        bail!("a range needs two ends, as in :range 200..400");
    };
    let range = MRange { low, high };
    Ok(vec![Change::Notify(Notice::RangeChosen(range))])
}

fn optimize(workspace: &Workspace, _: &str) -> Result<Vec<Change>> {
    Ok(vec![tasks::optimize(&workspace.scenario)?])
}

fn design(workspace: &Workspace, _: &str) -> Result<Vec<Change>> {
    Ok(vec![tasks::design(&workspace.scenario)?])
}

fn recall(workspace: &Workspace, letter: &str) -> Result<Vec<Change>> {
    let pin = &workspace.pins[workspace.find_pin(letter)?];
    Ok(vec![Change::Scenario(Box::new(pin.scenario.clone()))])
}

// The commands about the shell itself.

fn pin(shell: &mut Shell, note: &str) -> Result<()> {
    let letter = shell.workspace.pin(note.into())?;
    shell.inform(format!(
        "Pinned as {letter}. Charts draws its worst curve; :recall {letter} returns to it."
    ));
    Ok(())
}

fn unpin(shell: &mut Shell, letter: &str) -> Result<()> {
    let index = shell.workspace.find_pin(letter)?;
    shell.workspace.pins.remove(index);
    Ok(())
}

fn save(shell: &mut Shell, text: &str) -> Result<()> {
    shell.save((!text.is_empty()).then(|| path(text)))
}

fn export(shell: &mut Shell, text: &str) -> Result<()> {
    shell.export(path(text))
}

fn close(shell: &mut Shell, name: &str) -> Result<()> {
    shell.workspace.close(name)?;
    shell.arrangement.notify(Notice::FilesClosed);
    shell.inform(format!("Removed {name} from the session."));
    Ok(())
}

/// Returns to the previous session of this process, or else to the latest automatic save.
fn resume(shell: &mut Shell, _: &str) -> Result<()> {
    // A pending save sets `shell.path`, and that path belongs to the current session.
    shell.finish_writing()?;
    if let Some(previous) = shell.previous.take() {
        shell.open_session(*previous.session, previous.path);
        return Ok(());
    }
    match saves::latest() {
        Some(path) => shell.apply([opening::resume(path)]),
        None => bail!("No earlier session was saved."),
    }
}

fn theme(shell: &mut Shell, text: &str) -> Result<()> {
    shell.config.theme = text.to_owned().try_into().map_err(Error::new)?;
    shell.palette = shell.config.palette(&shell.keymap)?;
    Ok(())
}

fn mouse(shell: &mut Shell, text: &str) -> Result<()> {
    shell.set_mouse(either(text, "off", "on")?);
    Ok(())
}

fn motion(shell: &mut Shell, text: &str) -> Result<()> {
    shell.config.motion = either(text, "off", "on")?;
    Ok(())
}

fn tour(shell: &mut Shell, _: &str) -> Result<()> {
    shell.go_to_stop(0)
}

fn help(shell: &mut Shell, _: &str) -> Result<()> {
    shell.show_help();
    Ok(())
}

fn quit(shell: &mut Shell, _: &str) -> Result<()> {
    shell.effects.push(Effect::Quit);
    Ok(())
}
