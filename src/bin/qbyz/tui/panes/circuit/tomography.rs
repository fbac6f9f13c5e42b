//! The estimated density matrix beside the ideal one.

use qbyz::Outcome;
use qbyz::quantum::{DensityMatrix, Estimator};
use ratatui::layout::Constraint::{Fill, Length};

use super::file_choice::{FileChoice, NEXT_FILE};
use super::glossary;
use crate::error::{Result, bail};
use crate::queries::CommandLine;
use crate::queries::tomography::{
    DEFAULT_SHOTS, Method, Readout, Shots, StateEstimate, TomographyQuery,
};
use crate::scenario::{Source, Workspace};
use crate::session::stored::{CircuitView, ViewName, Views};
use crate::tui::change::{Change, Notice};
use crate::tui::cursor::cycle;
use crate::tui::jobs::{Answered, Jobs, Slot, Status, When};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::opening;
use crate::tui::theme::Role;
use crate::tui::view::{Context, Exporter, Reaction, Reply, View};
use crate::tui::widgets::{Canvas, RowBudget, histogram, matrix, prose};
use crate::words;

const FIGURES_HEIGHT: u16 = 2;

const ESTIMATOR: Action = Action::new("estimator", "t");
const MITIGATE: Action = Action::new("mitigate", "m");
const IMAGINARY: Action = Action::new("imaginary", "i");

const KEYS: KeyGroup = KeyGroup {
    title: "Circuit: tomography",
    bindings: &[
        Binding::new(&[Action::ACCEPT], "use the raw counts as the noise source").hint("as source"),
        Binding::new(&[NEXT_FILE], "simulated shots, or an imported file").hint("file"),
        Binding::new(
            &[ESTIMATOR],
            "linear inversion, the paper's estimator, or maximum likelihood",
        )
        .hint("estimator"),
        Binding::new(&[MITIGATE], "raw, or with the readout error mitigated").hint("mitigate"),
        Binding::new(&[Action::BIT_ORDER], "read the file in the other bit order")
            .hint("bit order"),
        Binding::new(&[IMAGINARY], "the real or the imaginary part").hint("re/im"),
    ],
};

/// Which part of the density matrix is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Part {
    Real,
    Imaginary,
}

pub struct TomographyView {
    /// The imported file that is shown. Without one, the view shows simulated shots.
    file: FileChoice,
    estimator: Estimator,
    readout: Readout,
    part: Part,
    estimate: Slot<TomographyQuery>,
}

impl Default for TomographyView {
    fn default() -> Self {
        Self {
            file: FileChoice::default(),
            estimator: Estimator::Linear,
            readout: Readout::Raw,
            part: Part::Real,
            estimate: Slot::default(),
        }
    }
}

impl TomographyView {
    fn shots(&self, workspace: &Workspace) -> Shots {
        match self.file.file(workspace) {
            Some(file) => Shots::File(file.clone()),
            None => Shots::Simulated {
                preparation: workspace.scenario.preparation.clone(),
                per_setting: DEFAULT_SHOTS,
            },
        }
    }

    fn query(&self, context: Context) -> TomographyQuery {
        TomographyQuery {
            shots: self.shots(context.workspace),
            method: Method {
                estimator: self.estimator,
                seed: context.scenario().seed,
            },
            readout: self.readout,
        }
    }

    fn use_as_source(&self, workspace: &Workspace) -> Result<Reply> {
        if self.readout == Readout::Mitigated {
            bail!(
                "Mitigation corrects statistics, but the protocol acts on single shots. Press \
                 {MITIGATE} for the raw counts, which can be the source."
            );
        }
        let source = match self.shots(workspace) {
            Shots::File(file) => Source::counts(&file)?,
            Shots::Simulated { preparation, .. } => Source::Circuit(preparation),
        };
        Ok(Reply::Used(Change::use_source(&workspace.scenario, source)))
    }

    fn draw_matrices(
        &self,
        shown: &Answered<TomographyQuery>,
        state: &DensityMatrix,
        canvas: &mut Canvas,
    ) {
        let room = canvas.width() - matrix::LABELS_WIDTH - matrix::SCALE_WIDTH;
        // Each matrix has a blank column after it.
        let pitch = ((room / 2 - 1) / 16).clamp(2, 4);
        let width = Length(16 * pitch as u16 + 1);
        let [labels, estimate, ideal, scale] =
            canvas.columns([Length(matrix::LABELS_WIDTH as u16), width, width, Fill(1)]);
        matrix::draw_labels(&mut canvas.at(labels));
        let part = match self.part {
            Part::Real => "Real part",
            Part::Imaginary => "Imaginary",
        };
        let readout = match shown.answer.readout {
            Readout::Raw => "raw",
            Readout::Mitigated => "mitigated",
        };
        let title = format!("{part}: {readout}, {}", shown.query.method.estimator);
        let mut draw_matrix = |area, title: &str, state: &DensityMatrix| {
            matrix::draw(&mut canvas.at(area), title, pitch, self.entries_of(state));
        };
        draw_matrix(estimate, &title, state);
        let singlet = DensityMatrix::singlet();
        draw_matrix(ideal, "The ideal singlet's matrix", &singlet);
        matrix::draw_scale(&mut canvas.at(scale));
    }

    fn entries_of(&self, state: &DensityMatrix) -> impl Fn(Outcome, Outcome) -> f64 {
        |row, column| {
            let (real, imaginary) = state.entry(row, column);
            match self.part {
                Part::Real => real,
                Part::Imaginary => imaginary,
            }
        }
    }

    /// Draws a histogram instead of the matrices, for a file with counts in only one basis.
    fn draw_one_basis(&self, estimated: &StateEstimate, canvas: &mut Canvas) {
        let mut spare = RowBudget::of(
            canvas,
            histogram::HEIGHT + FIGURES_HEIGHT + 2 + glossary::HEIGHT,
        );
        let height = histogram::HEIGHT + spare.take(histogram::TALL_HEIGHT - histogram::HEIGHT, 0);
        let [outcomes, figures, note, words] =
            canvas.spread([height, FIGURES_HEIGHT, 2, glossary::HEIGHT]);
        histogram::draw(&mut canvas.at(outcomes), &estimated.reading.probabilities);
        self.draw_figures(estimated, &mut canvas.at(figures));
        let text = "This file has counts in one basis, which give Fc and the leak. Fq and the \
            density matrix need all 81 settings of a tomography.";
        prose::draw(&mut canvas.at(note), 0, text);
        glossary::draw(glossary::OF_FIGURES, &mut canvas.at(words));
    }

    fn draw_figures(&self, estimated: &StateEstimate, canvas: &mut Canvas) {
        const WITH_INTERVALS: &str = "estimates, 95 %";
        let [f_c, f_q, leak] = words::merit(estimated.reading.merit, estimated.intervals);
        let end = canvas.figures(0, 0, &[("Fc", f_c), ("Fq", f_q), ("leak", leak)]);
        let kind = match estimated.intervals {
            Some(_) if end + canvas.measure(WITH_INTERVALS) > canvas.width() => "95 % est.",
            Some(_) => WITH_INTERVALS,
            None => "estimates",
        };
        canvas.put(end, 0, kind, Role::Dim);

        if words::is_impossible(estimated.reading.merit) {
            canvas.put(0, 1, words::WHY_IMPOSSIBLE_IN_BRIEF, Role::Warn);
            return;
        }
        let mut notes = vec![match estimated.shots {
            Some(shots) => format!("{shots} shots"),
            None => "shots unknown".into(),
        }];
        if let Some(least) = estimated.least_eigenvalue {
            let warning = match estimated.is_within_shot_noise() {
                _ if least > -1e-9 => "",
                Some(true) => ", as shot noise gives",
                Some(false) => ": more than shot noise gives",
                None => "; noise can take an estimate below 0",
            };
            // The offset prevents a minus sign on a 0 that rounding errors made negative.
            notes.push(format!("least eigenvalue {:.4}{warning}", least + 1e-12));
        }
        if self.readout == Readout::Mitigated && estimated.readout == Readout::Raw {
            notes.push("no calibration data".into());
        }
        canvas.put(0, 1, &notes.join(" · "), Role::Dim);
    }
}

impl View for TomographyView {
    fn name(&self) -> &'static str {
        "tomography"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS]
    }

    fn hint(&self, binding: &Binding, workspace: &Workspace) -> Option<&'static str> {
        self.file.hint(binding, workspace)
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let query = self.query(context);
        self.estimate.sync(jobs, When::OnceShown, || Ok(query));
    }

    fn status(&self) -> Status {
        self.estimate.status()
    }

    fn caption(&self, context: Context) -> String {
        match self.shots(context.workspace) {
            Shots::File(file) => format!("{} · {}", file.label(), words::bit_order(file.counts())),
            Shots::Simulated { preparation, .. } => {
                format!(
                    "simulated shots of {} · :open FILE for your own",
                    preparation.circuit.name()
                )
            }
        }
    }

    fn draw(&self, _: Context, canvas: &mut Canvas) {
        let Some(shown) = self.estimate.latest() else {
            return;
        };
        let reading = &shown.answer.reading;
        let mut canvas = canvas.indented(1);
        let Some(state) = &reading.state else {
            return self.draw_one_basis(&shown.answer, &mut canvas);
        };
        let mut spare = RowBudget::of(&canvas, matrix::HEIGHT + FIGURES_HEIGHT);
        let outcomes_height = spare.take(histogram::HEIGHT, 0);
        let glossary_height = spare.take(glossary::HEIGHT, 0);
        let [picture, figures, outcomes, words] = canvas.spread([
            matrix::HEIGHT,
            FIGURES_HEIGHT,
            outcomes_height,
            glossary_height,
        ]);
        self.draw_matrices(shown, state, &mut canvas.at(picture));
        self.draw_figures(&shown.answer, &mut canvas.at(figures));
        histogram::draw(&mut canvas.at(outcomes), &reading.probabilities);
        glossary::draw(glossary::OF_FIGURES, &mut canvas.at(words));
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        match action {
            NEXT_FILE => self.file.step(context.workspace)?,
            ESTIMATOR => self.estimator = cycle(Estimator::ALL, &self.estimator, 1),
            MITIGATE => self.readout = cycle(&[Readout::Raw, Readout::Mitigated], &self.readout, 1),
            IMAGINARY => self.part = cycle(&[Part::Real, Part::Imaginary], &self.part, 1),
            Action::BIT_ORDER => {
                return Ok(opening::reverse_file(self.file.index, context.workspace)?.into());
            }
            Action::ACCEPT => return self.use_as_source(context.workspace),
            _ => return Ok(Reply::Unused),
        }
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        // The matrix can be exported before the confidence intervals are ready.
        Exporter::of(self.estimate.current(), TomographyQuery::records)
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(self.query(context).command())
    }

    fn on_notice(&mut self, notice: Notice) {
        self.file.on_notice(notice);
    }

    fn reaction_to(&self, notice: Notice) -> Option<Reaction> {
        (notice == Notice::ShowCounts).then_some(Reaction::TakeFocus)
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Circuit(CircuitView::Tomography))
    }

    fn store(&self, views: &mut Views) {
        views.circuit.file = self.file.index;
        views.circuit.estimator = self.estimator.into();
        views.circuit.mitigated = self.readout == Readout::Mitigated;
        views.circuit.imaginary = self.part == Part::Imaginary;
    }

    fn restore(&mut self, views: &Views) {
        let stored = &views.circuit;
        self.file.index = stored.file;
        self.estimator = stored.estimator.parse().unwrap_or_default();
        self.readout = if stored.mitigated {
            Readout::Mitigated
        } else {
            Readout::Raw
        };
        self.part = if stored.imaginary {
            Part::Imaginary
        } else {
            Part::Real
        };
    }
}
