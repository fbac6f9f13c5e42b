//! A short guided tour, on the paper's 12-row example. It leaves the user's scenario as it was.

use qbyz::protocol::Faulty;

use crate::fault::Result;
use crate::scenario::Scenario;
use crate::session::stored::{Pane, Views};

/// The rows that the words of a stop take.
pub const HEIGHT: u16 = 2;

/// A tour that is under way.
pub struct Tour {
    /// The place of the stop on show.
    pub stop: usize,
    /// What the user had before, and gets back after.
    pub scenario: Scenario,
    pub views: Views,
}

impl Tour {
    pub fn words(&self) -> String {
        format!(
            "Tour {}/{}: {}",
            self.stop + 1,
            STOPS.len(),
            STOPS[self.stop].words
        )
    }
}

pub struct Stop {
    scene: Scene,
    words: &'static str,
}

enum Scene {
    /// The run on the example, with this faulty party, at this step.
    Example { faulty: Faulty, step: usize },
    /// A pane as it is at a fresh start.
    Fresh(Pane),
}

impl Stop {
    pub fn scenario(&self) -> Result<Scenario> {
        let mut scenario = Scenario::default();
        if let Scene::Example { faulty, .. } = self.scene {
            scenario.faulty = faulty;
            scenario.use_example()?;
        }
        Ok(scenario)
    }

    pub fn views(&self) -> Views {
        let mut views = Views {
            zoomed: true,
            ..Views::default()
        };
        match self.scene {
            Scene::Example { step, .. } => views.trace.step = step,
            Scene::Fresh(pane) => views.pane = pane,
        }
        views
    }
}

const fn example(faulty: Faulty, step: usize) -> Scene {
    Scene::Example { faulty, step }
}

pub const STOPS: [Stop; 9] = [
    Stop {
        scene: example(Faulty::None, 0),
        words: "Twelve singlet states, one row each. Look at row 2: S measured 00, so it knows \
                that both receivers measured 1.",
    },
    Stop {
        scene: example(Faulty::None, 1),
        words: "S wants to send 0. It names its four 00 rows as evidence: the marks under σ0 and \
                σ1. Only S could have known them.",
    },
    Stop {
        scene: example(Faulty::None, 4),
        words: "Both receivers find 1 in all four rows, and accept. With no liar, the only risk \
                is that S has too few such rows.",
    },
    Stop {
        scene: example(Faulty::S, 1),
        words: "Now S lies: 0 to R0, 1 to R1. It must also discredit R0, so it slips in row 4, \
                hoping for 1 at R0 and 0 at R1.",
    },
    Stop {
        scene: example(Faulty::S, 4),
        words: "The guess was right. R1 rejects R0's evidence, and the two disagree. With more \
                states S needs Q lucky guesses.",
    },
    Stop {
        scene: example(Faulty::R0, 4),
        words: "A lying R0 forges evidence for 1. It is sure of rows 4 and 7, guesses rows 1 and \
                3, and is lucky too.",
    },
    Stop {
        scene: Scene::Fresh(Pane::Charts),
        words: "Luck runs out as m grows. With the paper's μ and λ, all three curves are under \
                5 % at m = 280.",
    },
    Stop {
        scene: Scene::Fresh(Pane::Heatmap),
        words: "Other μ and λ need more states. Bright cells need fewest, and enter adopts one \
                for all panes.",
    },
    Stop {
        scene: Scene::Fresh(Pane::Circuit),
        words: "This circuit makes the state. Add noise, or :open your own counts; then d tells \
                whether the device is good enough.",
    },
];
