//! The layout of the source test: the stage, the test, the odds, and optional parts that fit.

use qbyz::source_test::RiggedOdds;

use super::scene::Scene;
use super::{gauges, narration, samples, stage};
use crate::report::figure::Plot;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, RowBudget, plot, prose};
use crate::words::source_test::{ASSUMPTIONS, Step};

/// The minimum and maximum height of the curves, including their title.
const MIN_PLOT_HEIGHT: u16 = 9;
const MAX_PLOT_HEIGHT: u16 = 20;

pub struct Page<'a> {
    pub scene: Scene<'a>,
    pub odds: Option<&'a RiggedOdds>,
    /// Whether `odds` still belongs to the previous attack.
    pub are_odds_stale: bool,
    /// Whether this source has curves, even if they have not been computed yet.
    pub has_curves: bool,
    pub curves: Option<Plot>,
    /// Whether the tour shows its own text instead of the view's.
    pub is_narrated: bool,
}

impl Page<'_> {
    pub fn draw(&self, canvas: &mut Canvas) {
        let scene = self.scene;
        let (headline_height, words_height) = if self.is_narrated {
            (0, 0)
        } else {
            (1, narration::height(canvas.width()))
        };
        let needed = headline_height
            + stage::HEIGHT
            + gauges::TESTS_HEIGHT
            + gauges::ODDS_HEIGHT
            + words_height;
        let mut spare = RowBudget::of(canvas, needed);
        let mut plot_height = if self.has_curves {
            spare.take(MIN_PLOT_HEIGHT, 1)
        } else {
            0
        };
        // Before the test step, the samples are drawn where the test results will be.
        let is_tested = scene.step >= Step::Test;
        let detail_height = spare.take(samples::HEIGHT, 1);
        let stage_height = stage::HEIGHT + spare.take(stage::TALL_HEIGHT - stage::HEIGHT, 0);
        let assumptions_height = spare.take(prose::height(canvas.width() - 2, ASSUMPTIONS), 1);
        if plot_height > 0 {
            spare.take(1, 0);
            plot_height += spare.take_up_to(MAX_PLOT_HEIGHT - MIN_PLOT_HEIGHT);
        }
        let [top, test, detail, words, odds, assumptions] = canvas.spread([
            headline_height + stage_height,
            gauges::TESTS_HEIGHT,
            if is_tested { detail_height } else { 0 },
            words_height,
            gauges::ODDS_HEIGHT + plot_height,
            assumptions_height,
        ]);

        let mut inset = canvas.padded(1);
        if !self.is_narrated {
            let headline = narration::headline(&scene.setup.attacked);
            inset.at(top).put(0, 0, &headline, Role::Strong);
            narration::draw(scene, &mut inset.at(words));
        }
        stage::draw(scene, &mut inset.at(top).below(headline_height.into()));
        match scene.step {
            Step::Deal | Step::Beacon => samples::draw(scene, &mut inset.at(test)),
            Step::Test => samples::draw(scene, &mut inset.at(detail)),
            Step::Broadcast => gauges::draw_checks(scene, &mut inset.at(detail)),
        }
        if is_tested {
            gauges::draw_tests(scene, &mut inset.at(test));
        }
        let mut odds = inset.at(odds);
        gauges::draw_odds(scene.setup, self.odds, &mut odds);
        if self.are_odds_stale {
            odds.part(0, 0, odds.width(), gauges::ODDS_HEIGHT.into())
                .fade();
        }
        self.draw_curves(&mut odds.below(gauges::ODDS_HEIGHT.into()));
        inset.at(assumptions).wrap(0, ASSUMPTIONS, Role::Dim);
    }

    fn draw_curves(&self, canvas: &mut Canvas) {
        if !self.has_curves {
            return;
        }
        let title = [
            ("The same", Role::Strong),
            (" as the cheating goes up, from left to right", Role::Dim),
        ];
        canvas.spans(0, 0, &title);
        if let Some(curves) = &self.curves {
            plot::draw(
                &mut canvas.below(1),
                curves,
                self.scene.setup.cheating.log10(),
            );
        }
    }
}
