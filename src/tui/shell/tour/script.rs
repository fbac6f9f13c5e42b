//! What the tour shows and says, stop by stop.
//!
//! The words of a stop fit four lines of a small screen. `<name>` stands for the key of an action.

use qbyz::protocol::Faulty;

use crate::fault::Result;
use crate::queries::trade_off::Knob;
use crate::scenario::{EventChoice, Scenario};
use crate::session::stored::{TraceView, Views};
use crate::tui::keys::PLACEHOLDER;
use crate::words::knowledge::LAST_STEP;
use crate::words::knowledge::step::{CHECK, MEASURE, RELAY, SEND};

/// The Event of the user's first lie. On it S has the states that the words tell it to use.
const FIRST_DEAL: u64 = 1001;

pub struct Stop {
    pub title: &'static str,
    pub scene: Scene,
    /// The symbol that the words define, if they define one.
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
    Drawing(Drawing),
    /// A step of the run on the paper's example. If `lit` is empty, the step chooses what is lit.
    Run {
        liar: Faulty,
        step: usize,
        lit: &'static [u32],
    },
    TradeOff(Knob),
    Game,
}

#[derive(Clone, Copy)]
pub enum Drawing {
    Generals,
    TwoWorlds,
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
            Scene::Drawing(_) | Scene::TradeOff(_) => {}
            Scene::Run { liar, .. } => {
                scenario.faulty = liar;
                scenario.use_example()?;
            }
            Scene::Game => {
                scenario.use_example()?;
                scenario.event = EventChoice::Drawn(FIRST_DEAL);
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
            Scene::Run { step, .. } => views.trace.step = step,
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
        lit: &[],
    }
}

const HONEST: &str = "An honest run";
const S_LIES: &str = "S lies";
const R0_LIES: &str = "R0 lies";

pub const STOPS: [Stop; 19] = [
    Stop::new(
        "Three generals and a traitor",
        Scene::Drawing(Drawing::Generals),
        "Three generals must act as one. The sender S gives an order of one bit: 0 for wait, 1 for \
         attack. The receivers R0 and R1 are to follow it. They can only send each other messages, \
         and any one of the three may be a traitor who lies.",
    ),
    Stop::new(
        "Messages alone cannot settle it",
        Scene::Drawing(Drawing::TwoWorlds),
        "R1 hears the same in both pictures: 1 from S, and 0 from R0. On the right it has to \
         decide 1, so it does on the left too, where R0 has decided 0. To do better, R1 must be \
         able to tell who lied. That takes evidence that is hard to fake.",
    ),
    Stop::new(
        "What the singlet gives",
        Scene::Drawing(Drawing::Singlet),
        "So beforehand they share a singlet: an entangled state of four qubits, two for S and one \
         for each receiver. Measuring a qubit gives 0 or 1, and each general sees only its own \
         results. They are random, but always fit one line of this table.",
    ),
    Stop::new(
        HONEST,
        run(Faulty::None, MEASURE),
        "They measure many such states. Their number is called m, and here m = 12, a column for \
         each. In the lit ones S saw 00, so it knows that both receivers saw 1. No receiver can \
         pick these out by itself: it sees 1 in other states too.",
    )
    .defining(Symbol::M),
    Stop::new(
        HONEST,
        run(Faulty::None, SEND),
        "S sends its bit 0 to both, with a proof: the list of the states in which it saw 00. That \
         is a claim which they can test: \"in each of these, you saw the opposite of my bit\". For \
         the bit 1, S would list those in which it saw 11.",
    ),
    Stop::new(
        HONEST,
        run(Faulty::None, CHECK),
        "Each receiver tests the claim. A listed state in which it is false is a mismatch, and E, \
         the number allowed, is 0. A short list could be guessed, so there is also a least length, \
         T = 4. If either test fails, the receiver aborts.",
    )
    .defining(Symbol::T),
    Stop::new(
        HONEST,
        run(Faulty::None, RELAY),
        "R0 has decided. It tells R1 its bit, and passes the proof on. That is how R1 can find out \
         whether S told them the same. R1 itself sends nothing, so it can mislead no one.",
    ),
    Stop::new(
        HONEST,
        run(Faulty::None, LAST_STEP),
        "The bits agree, so both decide 0. Had they differed, R1 would have tested the proof from \
         R0 against its own results. If that proof holds, S must have given it to R0, so S is the \
         liar and R1 switches to the bit of R0. If not, R1 keeps its own.",
    ),
    Stop::new(
        S_LIES,
        run(Faulty::S, SEND),
        "Now S tells R0 \"0\" and R1 \"1\". With flawless proofs, R1 would just switch. So S slips \
         a guess into the proof for R0: state 4, in which it saw 10. There one receiver saw 1 and \
         the other 0, and S hopes that R0 is the one with the 1.",
    ),
    Stop::new(
        S_LIES,
        run(Faulty::S, CHECK),
        "S is lucky: R0 saw 1 in state 4, finds no mismatch, and decides 0. Had it seen 0, it \
         would have aborted, and the lie would have failed. R1 has a flawless proof for the other \
         bit, and holds 1 for now.",
    ),
    Stop::new(
        S_LIES,
        Scene::Run {
            liar: Faulty::S,
            step: RELAY,
            lit: &[4],
        },
        "R0 honestly tells R1 \"0\", and passes its proof on. It cannot know that state 4 is a \
         trap: just because R0 saw 1 there, R1 saw 0.",
    ),
    Stop::new(
        S_LIES,
        run(Faulty::S, LAST_STEP),
        "The bits differ, so R1 tests the proof from R0. Q is the number of mismatches at which it \
         rejects that proof, and here Q = 1. State 4 mismatches: R1 takes R0 for the liar, and \
         keeps 1. S has won. It needs Q lucky guesses, each one chance in two.",
    )
    .defining(Symbol::Q),
    Stop::new(
        R0_LIES,
        run(Faulty::R0, SEND),
        "Now S is honest, and sends 0 to both as before. R0 is the traitor: it wants R1 to switch \
         to 1. For that it has to forge a proof for the bit 1: a list of T = 4 states in which R1 \
         saw 0.",
    ),
    Stop::new(
        R0_LIES,
        Scene::Run {
            liar: Faulty::R0,
            step: CHECK,
            lit: &[4, 7],
        },
        "R1 accepts 0, while R0 studies its own results. In states 4 and 7 it saw 1, and yet S did \
         not list them. So S saw 01 or 10 there, and R1 surely saw 0. But that makes only two \
         states, and R0 needs four.",
    ),
    Stop::new(
        R0_LIES,
        run(Faulty::R0, RELAY),
        "R0 tells R1 \"1\". Its forged proof has the two sure states and two guesses: states 1 and \
         3, in which it saw 0. In such a state R1 saw 0 as well, two times in three.",
    ),
    Stop::new(
        R0_LIES,
        run(Faulty::R0, LAST_STEP),
        "Both guesses are right. R1 finds fewer than Q mismatches, believes R0, and switches to 1. \
         R0 has won: an honest receiver has missed the bit of an honest S. A greater T forces R0 \
         to guess more, and a greater Q forgives it more wrong guesses.",
    ),
    Stop::new(
        "How long a proof?",
        Scene::TradeOff(Knob::Mu),
        "With more states a liar needs far more luck; here m = 280. T is set as a share μ of m. \
         Too low, and R0 has to guess little. Too high, and an honest S falls short, since it sees \
         00 in only a third of the states. <less_mu> and <more_mu> change μ; <more> adds a state.",
    )
    .defining(Symbol::Mu),
    Stop::new(
        "How many mismatches?",
        Scene::TradeOff(Knob::Lambda),
        "Q is set by λ, the share of T that must match in the proof from R0. A high λ makes Q \
         small, which stops R0 but lets S win with few guesses. So what a low μ gives to R0, a \
         high λ takes back only by helping S. <less_lambda> and <more_lambda> change λ.",
    )
    .defining(Symbol::Lambda),
    Stop::new(
        "Now you lie",
        Scene::Game,
        "You are S, with 12 new states. <up> and <down> choose a kind of state, <right> adds one \
         to that proof, and <fill> fills it up to T. Hide one guess among the sure states for R0, \
         give R1 a flawless proof, and send both with <accept> to see what was hidden.",
    ),
];
