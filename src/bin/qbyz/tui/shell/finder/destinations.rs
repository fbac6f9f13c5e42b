//! The entries of the finder.

use std::rc::Rc;

use qbyz::adversary::{AdversaryModel, Strategy};
use qbyz::analysis::{Bound, Target};
use qbyz::protocol::{Faulty, Parameters};
use qbyz::quantum::{Builtin, NoiseModel, NoiseParameter};

use crate::error::Result;
use crate::scenario::{CircuitChoice, EventChoice, Generals, Preparation, Scenario, Source};
use crate::session::stored::{Views, Window};
use crate::tui::panes;
use crate::words;
use crate::words::knowledge::{LAST_STEP, step};

/// The targets that are listed before the user has typed one.
const TARGETS: [&str; 2] = ["5%", "1%"];

#[derive(Clone)]
pub struct Destination {
    pub title: String,
    /// `question`, `in the paper` or `view`.
    pub kind: &'static str,
    /// Additional search terms.
    pub keywords: &'static str,
    pub action: FinderAction,
}

#[derive(Clone)]
pub enum FinderAction {
    Show(Preset),
    /// Runs this line of the `:` prompt.
    Run(&'static str),
    /// Opens the help at this heading.
    Help(&'static str),
    /// Opens the prompt with this text, for the user to complete.
    Prompt(&'static str),
}

/// A view, and the settings with which it answers the entry's question.
#[derive(Clone)]
pub struct Preset {
    pub pane: &'static str,
    pub view: &'static str,
    pub set_scenario: SetScenario,
    pub set_views: Rc<dyn Fn(&mut Views)>,
}

type SetScenario = Rc<dyn Fn(&mut Scenario) -> Result<()>>;

fn preset(pane: &'static str, view: &'static str) -> Preset {
    Preset {
        pane,
        view,
        set_scenario: Rc::new(|_| Ok(())),
        set_views: Rc::new(|_| {}),
    }
}

/// A step of the run on the paper's example.
fn example_run(liar: Faulty, step: usize) -> Preset {
    preset("Trace", "run")
        .with(move |scenario| example(scenario, liar))
        .showing(move |views| views.trace.step = step)
}

impl Preset {
    fn with(mut self, set_scenario: impl Fn(&mut Scenario) -> Result<()> + 'static) -> Self {
        self.set_scenario = Rc::new(set_scenario);
        self
    }

    fn showing(mut self, set_views: impl Fn(&mut Views) + 'static) -> Self {
        self.set_views = Rc::new(set_views);
        self
    }
}

impl From<Preset> for FinderAction {
    fn from(preset: Preset) -> Self {
        Self::Show(preset)
    }
}

fn question(title: &str, keywords: &'static str, action: impl Into<FinderAction>) -> Destination {
    Destination {
        title: title.into(),
        kind: "question",
        keywords,
        action: action.into(),
    }
}

fn figure(title: &str, preset: Preset) -> Destination {
    Destination {
        title: title.into(),
        kind: "in the paper",
        keywords: "figure",
        action: preset.into(),
    }
}

pub fn all() -> Vec<Destination> {
    [questions(), figures(), views()].concat()
}

pub fn states_for(target: Target) -> Destination {
    let title = format!(
        "How many states for {} failure?",
        words::share(target.value())
    );
    let action = preset("Charts", "failure").with(move |scenario| {
        scenario.target = target;
        Ok(())
    });
    question(&title, "least m need target plan", action)
}

fn questions() -> Vec<Destination> {
    let mut questions = vec![
        question(
            "What is this about? Take the tour",
            "help start new",
            FinderAction::Run("tour"),
        ),
        question(
            "What do m, T, Q, E, μ and λ mean?",
            "mu lambda symbols meaning leak event fc fq",
            FinderAction::Help("The symbols"),
        ),
        question(
            "How does an honest run go?",
            "protocol steps nobody no one lies",
            example_run(Faulty::None, step::MEASURE),
        ),
        question(
            "How can S cheat?",
            "lie sender attack",
            example_run(Faulty::S, step::SEND),
        ),
        question(
            "How can R0 cheat?",
            "lie receiver attack forge",
            example_run(Faulty::R0, step::SEND),
        ),
        question(
            "Why can R1 not cheat?",
            "lie receiver",
            example_run(Faulty::R1, LAST_STEP),
        ),
        question(
            "Can I be the liar?",
            "game play cheat lie",
            preset("Trace", "game").with(small_game),
        ),
        question(
            "Which lie has the best odds?",
            "strategy optimal",
            preset("Trace", "strategies"),
        ),
        question(
            "What counts as a failure?",
            "weak broadcast abort truth",
            preset("Trace", "truth"),
        ),
    ];
    questions.extend(
        TARGETS
            .iter()
            .filter_map(|target| target.parse().ok())
            .map(states_for),
    );
    questions.extend([
        question(
            "Which μ and λ are good?",
            "mu lambda parameters",
            preset("Heatmap", "least m"),
        ),
        question(
            "Which μ and λ need the fewest states of all?",
            "mu lambda optimum optimize best",
            FinderAction::Run("optimize"),
        ),
        question(
            "Where is security proven?",
            "theorem region mu lambda",
            preset("Heatmap", "secure region"),
        ),
        question(
            "How fast does failure fall with more states?",
            "chernoff theorem cost",
            preset("Charts", "security"),
        ),
        question(
            "How much noise can it bear?",
            "leak error",
            preset("Charts", "leak"),
        ),
        question(
            "How good must the gates be?",
            "noise error cnot",
            preset("Charts", "gate error"),
        ),
        question(
            "Is my device good enough? Open its counts",
            "file data hardware design fidelity",
            FinderAction::Prompt("open "),
        ),
        question(
            "Is this noise source good enough?",
            "report device margin confidence drift markdown",
            preset("Circuit", "report"),
        ),
        question(
            "How does a liar with a quantum computer cheat?",
            "rotate turn qubits phase basis attack",
            preset("Trace", "run")
                .with(with_a_phase_error)
                .showing(|views| views.trace.step = step::MEASURE),
        ),
        question(
            "How do n generals agree if almost half of them lie?",
            "byzantine agreement broadcast ring parties traitors committee",
            preset("Trace", "generals").with(with_singlets),
        ),
        question(
            "Why do three generals fail without singlets?",
            "classical plain messages two worlds third",
            preset("Trace", "generals")
                .with(with_three_classical_generals)
                .showing(|views| views.generals.round = None),
        ),
        question(
            "What does a broadcast among n generals cost?",
            "calls rounds states bits parties",
            preset("Charts", "cost"),
        ),
        question(
            "What if the liar builds the source?",
            "trust nobody distribute test rigged product beacon cheat",
            preset("Trace", "source"),
        ),
        question(
            "What does it cost to trust nobody?",
            "price source test broadcasts states",
            preset("Charts", "price of trust"),
        ),
        question(
            "How do I measure along the test's six axes?",
            "lab source qasm export",
            FinderAction::Prompt("axes "),
        ),
        question(
            "Do my test counts pass?",
            "lab source judge accept reject",
            FinderAction::Prompt("judge "),
        ),
        question(
            "How is the singlet made?",
            "circuit gates state",
            preset("Circuit", "circuit"),
        ),
        question(
            "Is there a shorter circuit?",
            "search cnot",
            preset("Circuit", "search"),
        ),
        question(
            "How well have real devices done?",
            "ibm ionq hardware fidelity",
            preset("Circuit", "devices"),
        ),
        question(
            "How do I save the session?",
            "ron keep",
            FinderAction::Prompt("save "),
        ),
        question(
            "How do I export this view?",
            "csv json svg qasm",
            FinderAction::Prompt("export "),
        ),
        question(
            "How do I change the colours?",
            "colors theme light dark",
            FinderAction::Prompt("theme "),
        ),
        question(
            "Which keys are there?",
            "help quit undo commands",
            FinderAction::Help("Keys"),
        ),
    ]);
    questions
}

fn with_singlets(scenario: &mut Scenario) -> Result<()> {
    scenario.generals.is_classical = false;
    Ok(())
}

fn with_three_classical_generals(scenario: &mut Scenario) -> Result<()> {
    scenario.generals = Generals {
        n: 3,
        is_classical: true,
        ..Generals::default()
    };
    Ok(())
}

/// A quantum S that measures in a rotated basis, on a source whose counts look ideal.
fn with_a_phase_error(scenario: &mut Scenario) -> Result<()> {
    scenario.use_source(Source::Circuit(Preparation {
        circuit: CircuitChoice::Builtin(Builtin::Chain),
        noise: NoiseModel::default().with([(NoiseParameter::Phase, 0.2)])?,
    }));
    scenario.m = Scenario::default().m;
    scenario.parameters = Parameters::default();
    scenario.faulty = Faulty::S;
    scenario.adversary = AdversaryModel::Quantum;
    scenario.strategy = Strategy::Rotate;
    Ok(())
}

fn figures() -> Vec<Destination> {
    let least_m = || preset("Heatmap", "least m").with(as_in_the_paper);
    let domain = || preset("Trace", "domain");
    let landscape = || preset("Trace", "landscape");
    let circuit = || preset("Circuit", "circuit");
    vec![
        figure(
            "Fig. 1b: an Event of 12 states",
            example_run(Faulty::None, step::MEASURE),
        ),
        figure(
            "Fig. 1c: the outcomes of the singlet",
            circuit().with(|scenario| noiseless(scenario, Builtin::LoopExact)),
        ),
        figure(
            "Fig. 2: the messages of the protocol",
            example_run(Faulty::None, LAST_STEP),
        ),
        figure(
            "Fig. 3: the region of the theorem",
            preset("Heatmap", "secure region")
                .showing(|views| views.heatmap.window = Views::default().heatmap.window),
        ),
        figure(
            "Fig. 4: failure against m",
            preset("Charts", "failure").with(as_in_the_paper),
        ),
        figure(
            "Fig. 5a: least m on the rough grid",
            least_m().showing(|views| views.heatmap.window = Window::Rough),
        ),
        figure(
            "Fig. 5b: least m on the fine grid",
            least_m().showing(|views| views.heatmap.window = Window::Fine),
        ),
        figure(
            "Fig. 6: the Loop Circuit",
            circuit().with(|scenario| noiseless(scenario, Builtin::Loop)),
        ),
        figure(
            "Fig. 7: the Linear Circuit",
            circuit().with(|scenario| noiseless(scenario, Builtin::Linear)),
        ),
        figure("Fig. 8: a faulty S wins", example_run(Faulty::S, LAST_STEP)),
        figure(
            "Fig. 9: the domain of the strategy of S",
            domain().with(|scenario| example(scenario, Faulty::S)),
        ),
        figure(
            "Fig. 10: the domain of the strategy of R0",
            domain().with(|scenario| example(scenario, Faulty::R0)),
        ),
        figure(
            "Fig. 11: a faulty R0 wins",
            example_run(Faulty::R0, LAST_STEP),
        ),
        figure(
            "Fig. 12a: the strategies of S, graded",
            landscape().with(|scenario| with_liar(scenario, Faulty::S)),
        ),
        figure(
            "Fig. 12b: the strategies of R0, graded",
            landscape().with(|scenario| with_liar(scenario, Faulty::R0)),
        ),
        figure(
            "Tables 1 and 2: broadcast and weak broadcast",
            preset("Trace", "truth"),
        ),
        figure(
            "Table 3: the results on IBM devices",
            preset("Circuit", "devices"),
        ),
    ]
}

fn views() -> Vec<Destination> {
    let mut views = Vec::new();
    for pane in panes::all() {
        views.extend(pane.views().map(|view| Destination {
            title: format!("{}: {}", pane.name, view.name()),
            kind: "view",
            keywords: "",
            action: preset(pane.name, view.name()).into(),
        }));
    }
    views
}

fn example(scenario: &mut Scenario, liar: Faulty) -> Result<()> {
    with_liar(scenario, liar)?;
    scenario.use_example()
}

fn with_liar(scenario: &mut Scenario, liar: Faulty) -> Result<()> {
    as_in_the_paper(scenario)?;
    scenario.faulty = liar;
    scenario.strategy = Strategy::Paper;
    Ok(())
}

fn as_in_the_paper(scenario: &mut Scenario) -> Result<()> {
    scenario.m = Scenario::default().m;
    scenario.event = EventChoice::Drawn(0);
    scenario.parameters = Parameters::default();
    scenario.target = Target::default();
    scenario.bound = Bound::Upper;
    scenario.source = Source::Ideal;
    Ok(())
}

fn small_game(scenario: &mut Scenario) -> Result<()> {
    *scenario = Scenario {
        m: 12,
        ..scenario.with_a_liar().with_next_event()
    };
    Ok(())
}

fn noiseless(scenario: &mut Scenario, circuit: Builtin) -> Result<()> {
    scenario.preparation.circuit = CircuitChoice::Builtin(circuit);
    scenario.preparation.noise = Default::default();
    Ok(())
}
