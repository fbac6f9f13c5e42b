//! The layout of the generals view: the ring, the messages, and the explanation.

use qbyz::analysis::Estimate;
use qbyz::broadcast::Transcript;
use ratatui::layout::Constraint::{Fill, Length};

use super::keys::{CLASSICAL, MARK};
use super::scene::{Moment, Scene};
use super::{exchanges, indistinguishable, outline, ring, summary};
use crate::tui::keys::{Action, global};
use crate::tui::panes::trace::common::FIND_FAILURE;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, RowBudget, prose};
use crate::words::generals::{self, Correctness, Remark, stage_name};

const SIDE_WIDTH: u16 = 37;
const MAX_WIDTH: i32 = 140;
/// The longest explanation in characters, and the minimum number of lines reserved for it.
const MAX_CHARACTERS: i32 = 370;
const MIN_LINES: i32 = 4;

const OF_A_ROUND: VerdictLabels = VerdictLabels {
    kept: "✓",
    broken: "✗",
    void: "",
};
const OF_THE_OUTCOME: VerdictLabels = VerdictLabels {
    kept: "THEY AGREE:",
    broken: "THE BROADCAST FAILS:",
    void: "ALL LIE:",
};

pub struct Page<'a> {
    pub scene: Scene<'a>,
    pub indistinguishable_run: Option<&'a Transcript>,
    pub tally: Option<&'a Estimate>,
    /// Whether the tour shows its own text instead of the view's.
    pub is_narrated: bool,
}

impl Page<'_> {
    pub fn draw(&self, canvas: &mut Canvas) {
        let canvas = &mut canvas.padded(1);
        let words_height = if self.is_narrated {
            0
        } else {
            1 + (MAX_CHARACTERS / canvas.width().max(1) + 1).max(MIN_LINES) as u16
        };
        let [top, picture, words] = canvas.rows([Length(1), Fill(1), Length(words_height)]);
        self.draw_headline(&mut canvas.at(top));
        if let (Moment::Outcome, Some(other)) = (self.scene.moment(), self.indistinguishable_run) {
            indistinguishable::draw([self.scene.transcript, other], &mut canvas.at(picture));
            indistinguishable::explain(self.scene.transcript, &mut canvas.at(words));
            return;
        }
        // The tour has not yet said what the figures beside the ring mean.
        if self.is_narrated {
            ring::draw(self.scene, None, &mut canvas.at(picture));
            return;
        }
        let legend = self.draw_picture(&mut canvas.at(picture));
        let mut words = canvas.at(words);
        self.draw_legend(&legend, &mut words.line(0));
        self.draw_words(&mut words.below(1));
    }

    /// Draws the ring and the tables, and returns the legend for the ring.
    fn draw_picture(&self, canvas: &mut Canvas) -> String {
        let scene = self.scene;
        let canvas = &mut canvas.padded(((canvas.width() - MAX_WIDTH) / 2).max(0));
        let [main, side] = canvas.columns([Fill(1), Length(SIDE_WIDTH)]);
        let mut main = canvas.at(main);
        let spare = (main.height() as u16).saturating_sub(ring::full_height(scene) + 1);
        let outline_height = outline::height(scene, spare);
        let gap = u16::from(outline_height > 0);
        let [ring, _, outline] = main.rows([Fill(1), Length(gap), Length(outline_height)]);
        outline::draw(scene, &mut main.at(outline));
        let legend = ring::draw(scene, Some(scene.marked()), &mut main.at(ring));
        self.draw_side(outline_height == 0, &mut canvas.at(side));
        legend
    }

    fn draw_side(&self, wants_outline: bool, canvas: &mut Canvas) {
        let scene = self.scene;
        let list_height = exchanges::height(scene).min(canvas.height() as u16);
        let mut spare = RowBudget::of(canvas, list_height);
        let summary_height = spare.take(summary::HEIGHT, u16::from(list_height > 0));
        let left = spare.take_up_to(u16::MAX).saturating_sub(1);
        let outline_height = outline::height(scene, if wants_outline { left } else { 0 });
        let [list, outline, summary] = canvas.spread([list_height, outline_height, summary_height]);
        exchanges::draw(scene, &mut canvas.at(list));
        outline::draw(scene, &mut canvas.at(outline));
        summary::draw(scene.setup, self.tally, &mut canvas.at(summary).padded(1));
    }

    fn draw_headline(&self, line: &mut Canvas) {
        let setup = self.scene.setup;
        let who = format!(
            "{} generals, {} lying",
            setup.schedule.n(),
            setup.liars.len()
        );
        let means = match setup.resources {
            Some(_) => (" with singlets", Role::Strong),
            // The tour starts before it has said what a singlet is.
            None if self.is_narrated => (" with messages alone", Role::Warn),
            None => (" without singlets", Role::Warn),
        };
        line.spans(0, 0, &[(&who, Role::Strong), (",", Role::Strong), means]);

        let rounds = setup.schedule.rounds();
        let progress = match self.scene.moment() {
            Moment::Start => "the start".into(),
            Moment::Round(round) => {
                let stage = stage_name(&round.played().stage);
                format!("round {} of {rounds}: {stage}", self.scene.step())
            }
            Moment::Outcome => format!("the outcome of {rounds} rounds"),
        };
        line.put_right(line.width(), 0, &progress, Role::Focus);
    }

    /// Draws the legend during a round, and otherwise the keys that change the scenario.
    fn draw_legend(&self, legend: &str, line: &mut Canvas) {
        use global::{FAULTY, NEXT_STRATEGY, TEN_LESS, TEN_MORE};
        let (more, less) = (Action::MORE, Action::LESS);
        let words = match self.scene.moment() {
            Moment::Round(_) => legend.into(),
            Moment::Start => format!(
                "{MARK} moves ▸, and {FAULTY} makes that general a liar or honest. So does a click."
            ),
            Moment::Outcome => format!(
                "{MARK} mark ▸ · {FAULTY} lie or not · {more} {less} generals · {NEXT_STRATEGY} \
                 strategy · {TEN_LESS} {TEN_MORE} states"
            ),
        };
        prose::draw_in(line, 0, &words, Role::Dim);
    }

    /// What the liars have tried, and what the user may try.
    fn draw_after_verdict(&self, canvas: &mut Canvas) {
        let transcript = self.scene.transcript;
        let strategy = self.scene.setup.strategy;
        let mut y = 0;
        if !transcript.liars.is_empty() {
            let lead = (&*format!("{strategy}:"), Role::Strong);
            y = prose::draw_with_lead(canvas, y, lead, generals::idea(strategy, transcript));
        }
        let means = if transcript.has_singlets {
            "drops the singlets"
        } else {
            "brings the singlets back"
        };
        let search = if transcript.has_singlets {
            format!("; {FIND_FAILURE} looks for a failure")
        } else {
            String::new()
        };
        let step = Action::STEP;
        let offer = format!("{step} replays the rounds; {CLASSICAL} {means}{search}.");
        if y < canvas.height() {
            prose::draw(canvas, y, &offer);
        }
    }

    fn draw_words(&self, canvas: &mut Canvas) {
        let Scene {
            setup, transcript, ..
        } = self.scene;
        match self.scene.moment() {
            Moment::Start => {
                prose::draw(canvas, 0, &generals::opening(transcript, setup.strategy));
            }
            Moment::Round(round) => {
                let y = prose::draw(canvas, 0, &round.what_happens());
                if let Some(why) = round.why() {
                    OF_A_ROUND.draw(canvas, y, &why);
                }
            }
            Moment::Outcome => {
                let verdict = generals::verdict(transcript, &setup.schedule);
                let y = OF_THE_OUTCOME.draw(canvas, 0, &verdict);
                self.draw_after_verdict(&mut canvas.below(y));
            }
        }
    }
}

/// The label before a remark, depending on whether the guarantee holds, fails or does not apply.
pub struct VerdictLabels {
    pub kept: &'static str,
    pub broken: &'static str,
    pub void: &'static str,
}

impl VerdictLabels {
    /// Writes a remark after its label, and returns the row after it.
    pub fn draw(&self, canvas: &mut Canvas, y: i32, remark: &Remark) -> i32 {
        let lead = match remark.correctness {
            Correctness::Holds => (self.kept, Role::Good),
            Correctness::Violated => (self.broken, Role::Bad),
            Correctness::NotGuaranteed => (self.void, Role::Warn),
        };
        prose::draw_with_lead(canvas, y, lead, &remark.text)
    }
}
