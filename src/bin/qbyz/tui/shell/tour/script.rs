//! What the tour shows and says, stop by stop.
//!
//! The text of a stop fits in four lines of a small screen. In it, `<name>` is replaced by the key
//! of the action with that name.

use qbyz::adversary::Strategy;
use qbyz::broadcast::JointStrategy;
use qbyz::protocol::Faulty;
use qbyz::source_test::Rig;

use crate::error::Result;
use crate::queries::trade_off::{Direction, Shift};
use crate::scenario::{EventChoice, Generals, Scenario};
use crate::session::stored::{Pane, TraceView, ViewName, Views};
use crate::tui::keys::PLACEHOLDER;
use crate::words::knowledge::LAST_STEP;
use crate::words::knowledge::step::{CHECK, MEASURE, RELAY, SEND};
use crate::words::source_test::Step;

/// The index of the Event for the game. In it, S has the states that the text asks for.
const GAME_EVENT: u64 = 1001;

pub struct Stop {
    pub title: &'static str,
    pub scene: Scene,
    /// The symbol that the text defines, if any.
    pub defines: Option<Symbol>,
    words: &'static str,
}

/// The symbols of the header.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    M,
    Mu,
    Lambda,
    T,
    Q,
}

impl Symbol {
    pub fn letter(self) -> &'static str {
        match self {
            Self::M => "m",
            Self::Mu => "μ",
            Self::Lambda => "λ",
            Self::T => "T",
            Self::Q => "Q",
        }
    }
}

#[derive(Clone, Copy)]
pub enum Scene {
    /// A broadcast among generals, at its start or its outcome.
    Generals(Generals, Moment),
    Drawing(Drawing),
    /// A step of the run on the paper's example. The step chooses the states if none are listed.
    Run {
        liar: Faulty,
        step: usize,
        highlighted: &'static [u32],
    },
    /// How the run would have ended if S had lied with this strategy.
    OtherStrategy(&'static Strategy),
    TradeOff([Shift; 3]),
    /// A step of the source test, on a source that S has rigged.
    SourceTest(Rig, Step),
    Price,
    Game,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moment {
    Start,
    Outcome,
}

#[derive(Clone, Copy)]
pub enum Drawing {
    Call,
    Singlet,
}

impl Stop {
    const fn new(title: &'static str, scene: Scene, words: &'static str) -> Self {
        Self {
            title,
            scene,
            defines: None,
            words,
        }
    }

    const fn defining(self, symbol: Symbol) -> Self {
        Self {
            defines: Some(symbol),
            ..self
        }
    }

    pub fn words(&self) -> String {
        self.words.replace(['<', '>'], &PLACEHOLDER.to_string())
    }

    pub fn scenario(&self) -> Result<Scenario> {
        let mut scenario = Scenario::default();
        match self.scene {
            Scene::Drawing(_) | Scene::TradeOff(_) | Scene::Price => {}
            Scene::Generals(generals, _) => scenario.generals = generals,
            Scene::SourceTest(rig, _) => scenario.source_test.use_rig(rig),
            Scene::Run { liar, .. } => {
                scenario.faulty = liar;
                scenario.use_example()?;
            }
            Scene::OtherStrategy(strategy) => {
                scenario.faulty = Faulty::S;
                scenario.strategy = strategy.clone();
                scenario.use_example()?;
            }
            Scene::Game => {
                scenario.use_example()?;
                scenario.event = EventChoice::Drawn(GAME_EVENT);
            }
        }
        Ok(scenario)
    }

    pub fn views(&self) -> Views {
        let mut views = Views {
            zoomed: true,
            ..Views::default()
        };
        match self.scene {
            Scene::Generals(_, moment) => {
                views.put_on_top(ViewName::Generals);
                views.generals.round = (moment == Moment::Start).then_some(0);
            }
            Scene::Run { step, .. } => views.trace.step = step,
            Scene::OtherStrategy(_) => views.trace.step = LAST_STEP,
            Scene::SourceTest(_, step) => {
                views.put_on_top(ViewName::SourceTest);
                views.source_test.step = (step != Step::Broadcast).then_some(step as usize);
            }
            Scene::Price => {
                views.pane = Pane::Charts;
                views.put_on_top(ViewName::Price);
            }
            Scene::Game => views.trace.view = TraceView::Play,
            Scene::Drawing(_) | Scene::TradeOff(_) => views.trace.step = MEASURE,
        }
        views
    }
}

const fn run(liar: Faulty, step: usize) -> Scene {
    Scene::Run {
        liar,
        step,
        highlighted: &[],
    }
}

/// Five generals, of whom the sender and one more split the vote.
const FIVE: Generals = Generals {
    n: 5,
    chosen_liars: None,
    strategy: JointStrategy::SplitVote,
    is_classical: false,
    chosen_m: None,
};
const FIVE_WITHOUT_SINGLETS: Generals = Generals {
    is_classical: true,
    ..FIVE
};
const THREE_WITHOUT_SINGLETS: Generals = Generals {
    n: 3,
    ..FIVE_WITHOUT_SINGLETS
};

const HONEST: &str = "An honest run";
const S_LIES: &str = "S lies";
const R0_LIES: &str = "R0 lies";
const TRUST_NOBODY: &str = "Trust nobody";
const LOWER_MU: Shift = Shift::of_mu(Direction::Lower);

pub const STOPS: [Stop; 30] = [
    Stop::new(
        "Generals and traitors",
        Scene::Generals(FIVE_WITHOUT_SINGLETS, Moment::Start),
        "Five generals must not act against each other. G0 gives an order of one bit: 0 for wait, \
         1 for attack. All honest generals are to decide the same, and to obey G0 if it is honest. \
         But two are traitors who lie, and no one knows which. Here G0 is one of them.",
    ),
    Stop::new(
        "Messages alone fail",
        Scene::Generals(FIVE_WITHOUT_SINGLETS, Moment::Outcome),
        "The generals tell each other what they were ordered, and vote. But the liars tell one 0 \
         and the others 1, and each side finds a majority for its bit. No cleverer rule would \
         help: with messages alone, agreement can fail once a third of the generals lie.",
    ),
    Stop::new(
        "Why: one word against another",
        Scene::Generals(THREE_WITHOUT_SINGLETS, Moment::Outcome),
        "Take just three: a sender S, and the receivers R0 and R1. R1 hears the same in both \
         pictures. On the right it has to decide 1, so it does on the left too, where R0 has \
         decided 0. More talk does not help. R1 needs evidence of who lied, and that must be hard \
         to fake.",
    ),
    Stop::new(
        "What entanglement buys",
        Scene::Generals(FIVE, Moment::Outcome),
        "Entangled quantum states, called singlets, give that evidence. The same liars tell the \
         same lies, and now the honest generals agree. That works as long as fewer than half lie, \
         but for a small chance. All of it is built from one small step, which we name a call.",
    ),
    Stop::new(
        "One call",
        Scene::Drawing(Drawing::Call),
        "In a call, one general is the sender S, and gives its bit to two others, R0 and R1. The \
         five generals made 21 such calls. A call need not settle much: only that no two honest \
         receivers end with opposite bits. The rest of this tour is about how one call does that.",
    ),
    Stop::new(
        "What the singlet gives",
        Scene::Drawing(Drawing::Singlet),
        "So a trusted source first hands out a singlet: four quantum bits, or qubits, in one \
         joint state. Measuring a qubit gives 0 or 1. The results always fit a line of this \
         table, but no one knows beforehand which, not even the source. Each general sees only \
         its own.",
    ),
    Stop::new(
        HONEST,
        run(Faulty::None, MEASURE),
        "They measure many such states. Their number is called m, and here m = 12, a column for \
         each. In states 2, 5, 6 and 9, S saw 00, so it knows that both receivers saw 1. No \
         receiver can pick these out by itself: it sees 1 in other states too.",
    )
    .defining(Symbol::M),
    Stop::new(
        HONEST,
        run(Faulty::None, SEND),
        "S sends its bit 0 to both, with a proof: the list of all the states in which it saw 00. \
         That is a claim which they can test: \"in each of these, you saw the opposite of my \
         bit\". For the bit 1, S would list those in which it saw 11.",
    ),
    Stop::new(
        HONEST,
        run(Faulty::None, CHECK),
        "Each receiver tests the claim. A listed state in which it is false is a mismatch, and E, \
         the number allowed, is 0 unless the qubits are noisy. A short list could be guessed, so \
         there is also a least length, T = 4. If either test fails, the receiver aborts.",
    )
    .defining(Symbol::T),
    Stop::new(
        HONEST,
        run(Faulty::None, RELAY),
        "R0 has decided. It tells R1 its bit, and passes the proof on. That is how R1 can find \
         out whether S told them the same. R1 itself sends nothing, so it can mislead no one.",
    ),
    Stop::new(
        HONEST,
        run(Faulty::None, LAST_STEP),
        "The bits agree, so both decide 0. But what if they differ? Then S or R0 has lied, and \
         the proof from R0 has to settle which: R1 tests it against its own results, and switches \
         to the bit of R0 only if it holds.",
    ),
    Stop::new(
        "A plain lie fails",
        Scene::OtherStrategy(&Strategy::Split),
        "Say S had sent \"0\" to R0 and \"1\" to R1, each with a flawless proof. Q is the number \
         of mismatches at which R1 rejects the proof from R0, and here Q = 1. R1 finds none, \
         which R0 could fake only by luck. So it blames S and switches to 0: the receivers agree \
         after all.",
    )
    .defining(Symbol::Q),
    Stop::new(
        S_LIES,
        run(Faulty::S, SEND),
        "To win, S must make the proof from R0 look forged. So in the proof that it gives R0, it \
         swaps a sure state for a guess: state 4, in which it saw 10. There one receiver saw 1 \
         and the other 0, and S hopes that R0 is the one with the 1.",
    ),
    Stop::new(
        S_LIES,
        run(Faulty::S, CHECK),
        "S is lucky: R0 saw 1 in state 4, finds no mismatch, and decides 0. R1 has a flawless \
         proof for the other bit, and holds 1 for now.",
    ),
    Stop::new(
        S_LIES,
        Scene::Run {
            liar: Faulty::S,
            step: RELAY,
            highlighted: &[4],
        },
        "R0 honestly tells R1 \"0\", and passes its proof on. It cannot know that state 4 is a \
         trap: since R0 saw 1 there, R1 saw 0.",
    ),
    Stop::new(
        S_LIES,
        run(Faulty::S, LAST_STEP),
        "The bits differ, so R1 tests the proof from R0, and state 4 mismatches. That reaches Q = \
         1: R1 takes R0 for the liar, and keeps 1. S has won. For this it needs Q guesses that \
         are all right, and each is right one time in two.",
    ),
    Stop::new(
        "A wrong guess",
        Scene::OtherStrategy(&Strategy::TooManyGuesses),
        "Each guess is a risk. Had S guessed states 4, 7 and 10, R0 would have found a mismatch \
         itself, in state 10. R0 aborts, so R1 ignores the proof that it passes on, and keeps its \
         own bit. The goal allows that: no two receivers decide different bits.",
    ),
    Stop::new(
        R0_LIES,
        run(Faulty::R0, SEND),
        "Now S is honest, and sends 0 to both as before. R0 is the liar: it wants R1 to switch \
         to 1. For that it has to forge a proof for the bit 1: a list of T = 4 states in which R1 \
         saw 0.",
    ),
    Stop::new(
        R0_LIES,
        Scene::Run {
            liar: Faulty::R0,
            step: CHECK,
            highlighted: &[4, 7],
        },
        "R1 accepts 0, while R0 studies its own results. In states 4 and 7 it saw 1, and yet S, \
         which lists every 00, left them out. So S saw 01 or 10 there, and R1 surely saw 0. But \
         that makes only two states, and R0 needs four.",
    ),
    Stop::new(
        R0_LIES,
        run(Faulty::R0, RELAY),
        "R0 tells R1 \"1\". Its forged proof has the two sure states and two guesses: states 1 \
         and 3, in which it saw 0. Such a guess is right if S saw 11 there, which is twice as \
         likely as 01 or 10: so two times in three.",
    ),
    Stop::new(
        R0_LIES,
        run(Faulty::R0, LAST_STEP),
        "Both guesses are right. R1 finds fewer than Q mismatches, believes R0, and switches to \
         1. R0 has won: an honest receiver has missed the bit of an honest S. A greater T forces \
         R0 to guess more, and a greater Q forgives it more wrong guesses.",
    ),
    Stop::new(
        "How long a proof?",
        Scene::TradeOff([LOWER_MU, Shift::NONE, Shift::of_mu(Direction::Higher)]),
        "Twelve states leave too much to luck, so here m = 280. T is a share μ of m, rounded up. \
         Too low, and R0 has to guess little. Too high, and an honest S falls short, as it sees \
         00 in only a third of the states: then R1 aborts, whether R0 lies or not. Try the keys \
         <less_mu> and <more_mu>.",
    )
    .defining(Symbol::Mu),
    Stop::new(
        "How many mismatches?",
        Scene::TradeOff([
            Shift::of_lambda(Direction::Lower),
            Shift::NONE,
            Shift::of_lambda(Direction::Higher),
        ]),
        "Q grows with T, and is set by λ, the share of T that must match in the proof from R0. A \
         higher λ forgives fewer mismatches, so Q falls: R0 must guess almost without error, but \
         S needs fewer lucky guesses. A lower λ does the reverse. Try the keys <less_lambda> and \
         <more_lambda>.",
    )
    .defining(Symbol::Lambda),
    Stop::new(
        "μ against λ",
        Scene::TradeOff([
            Shift::NONE,
            LOWER_MU,
            Shift {
                mu: Direction::Lower,
                lambda: Direction::Higher,
            },
        ]),
        "A lower μ makes the honest run safer, but helps R0. A higher λ holds R0 down again, but \
         helps S. To lower all three bars takes more states: μ = 0.272 and λ = 0.94 just keep \
         each below 5 % with 280. The key <more> adds a state.",
    ),
    Stop::new(
        TRUST_NOBODY,
        Scene::SourceTest(Rig::Product, Step::Deal),
        "So far the source was trusted. But someone has to build it, and it may be the liar. \
         Here S deals fakes whose results it has fixed beforehand. They look like the singlet's, \
         yet S never has to guess, and so wins every time. The cure is to deal far more states, \
         and to test most of them.",
    ),
    Stop::new(
        TRUST_NOBODY,
        Scene::SourceTest(Rig::Product, Step::Beacon),
        "After the deal a public random beacon picks the states to test, and for each state an \
         axis: a direction to measure its qubits along. A true singlet gives the same table of \
         results along any axis. These fakes do so only along Z.",
    ),
    Stop::new(
        TRUST_NOBODY,
        Scene::SourceTest(Rig::Product, Step::Test),
        "All tell their results for the test states, and count. S hides what it can by lying about \
         its own, but not the receivers'. With true singlets those differ one time in three. Here \
         they differ far more often, so both reject the states. A liar can always spoil a run \
         so, but it fools no one.",
    ),
    Stop::new(
        "A subtler fake",
        Scene::SourceTest(Rig::Best, Step::Broadcast),
        "So S cheats only a little, just under the limit. Now it often passes, but learns too \
         little to win. Turn the cheating up with <more>: by the time S would win, it hardly ever \
         passes. No source does both more than 5 % of the time. This test is ours, not the \
         paper's, and has had no peer review.",
    ),
    Stop::new(
        "The price of trust",
        Scene::Price,
        "Trusting nobody takes a hundred times the states, unless many broadcasts share one test. \
         It also bears far less noise, since the test cannot tell noise from cheating. The leak is \
         the share of results that no true singlet gives: above 2 % our test is of no use, and the \
         paper's devices all have more.",
    ),
    Stop::new(
        "Now you lie",
        Scene::Game,
        "You are S, with 12 new states. <up> and <down> choose a kind of state, <right> adds one \
         to that proof, and <fill> fills it up to T. Hide one guess among the sure states for R0, \
         give R1 a flawless proof, and send both with <accept> to see what was hidden.",
    ),
];
