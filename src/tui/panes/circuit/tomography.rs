//! The estimated density matrix beside the ideal one.

use qbyz::Outcome;
use qbyz::quantum::{DensityMatrix, Estimator};
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::style::Modifier;

use crate::fault::{Result, bail};
use crate::queries::CommandLine;
use crate::queries::tomography::{
    Method, Readout, Shots, StateEstimate, TomographyQuery, USUAL_SHOTS,
};
use crate::report::Export;
use crate::scenario::{DataFile, Source, Workspace};
use crate::session::stored::{CircuitView, ViewName, Views};
use crate::tui::change::{Change, News, Task, TaskKind};
use crate::tui::cursor::cycle;
use crate::tui::jobs::{Answered, Jobs, Need, Slot, Status};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::tasks::READING;
use crate::tui::theme::Role;
use crate::tui::view::{Context, Reaction, Reply, View, finished};
use crate::tui::widgets::{Canvas, histogram};
use crate::words;

/// A title, and a row for each outcome.
const MATRIX_HEIGHT: u16 = 17;
/// Two columns for each outcome, and a blank one.
const MATRIX_WIDTH: u16 = 33;
const LABELS_WIDTH: u16 = 5;

/// How the entries from some size up are drawn.
struct Size {
    least: f64,
    positive: &'static str,
    negative: &'static str,
}

/// From the largest down. Smaller entries are dots.
const SIZES: [Size; 3] = [
    Size {
        least: 0.2,
        positive: "██",
        negative: "==",
    },
    Size {
        least: 0.06,
        positive: "++",
        negative: "--",
    },
    Size {
        least: 0.015,
        positive: "+ ",
        negative: "- ",
    },
];

const NEXT_FILE: Action = Action::new("next_file", "c");
const ESTIMATOR: Action = Action::new("estimator", "t");
const MITIGATE: Action = Action::new("mitigate", "m");
const IMAGINARY: Action = Action::new("imaginary", "i");

const KEYS: KeyGroup = KeyGroup {
    title: "Circuit: tomography",
    bindings: &[
        Binding::new(&[NEXT_FILE], "simulated shots, or an imported file").hint("data"),
        Binding::new(
            &[ESTIMATOR],
            "linear inversion, the paper's estimator, or maximum likelihood",
        )
        .hint("estimator"),
        Binding::new(&[MITIGATE], "raw, or with the readout error mitigated").hint("mitigate"),
        Binding::new(&[Action::BIT_ORDER], "read the file in the other bit order")
            .hint("bit order"),
        Binding::new(&[Action::ACCEPT], "use the raw counts as the noise source").hint("as source"),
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
    /// The place of the imported file on show; by default simulated shots.
    file: Option<usize>,
    estimator: Estimator,
    readout: Readout,
    part: Part,
    estimate: Slot<TomographyQuery>,
}

impl Default for TomographyView {
    fn default() -> Self {
        Self {
            file: None,
            estimator: Estimator::Linear,
            readout: Readout::Raw,
            part: Part::Real,
            estimate: Slot::default(),
        }
    }
}

impl TomographyView {
    fn shots(&self, workspace: &Workspace) -> Shots {
        match self.file.and_then(|index| workspace.files.get(index)) {
            Some(file) => Shots::File(file.clone()),
            None => Shots::Simulated {
                preparation: workspace.scenario.preparation.clone(),
                per_setting: USUAL_SHOTS,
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

    fn next_file(&mut self, workspace: &Workspace) -> Result<()> {
        if workspace.files.is_empty() {
            bail!("There is no file to show yet; :open FILE imports counts or tomography.");
        }
        let mut choices = vec![None];
        choices.extend((0..workspace.files.len()).map(Some));
        self.file = cycle(&choices, &self.file, 1);
        Ok(())
    }

    fn reverse_file(&self, workspace: &Workspace) -> Result<Change> {
        let (Some(index), Shots::File(file)) = (self.file, self.shots(workspace)) else {
            bail!("Simulated shots have a known bit order; this key is for imported files.");
        };
        let read = move |_: &_| file.reversed();
        let finish = move |reversed, workspace: &_| replace_file(index, reversed, workspace);
        Ok(Change::Start(Task::new(
            READING,
            TaskKind::HoldsInput,
            read,
            finish,
        )))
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
        let matrix = Length(MATRIX_WIDTH);
        let [labels, estimate, ideal, legend] =
            canvas.columns([Length(LABELS_WIDTH), matrix, matrix, Fill(1)]);
        for (y, row) in (1..).zip(Outcome::all()) {
            let role = if row.is_leak() { Role::Dim } else { Role::Text };
            canvas.at(labels).put(0, y, &row.to_string(), role);
        }
        let part = match self.part {
            Part::Real => "Re ρ",
            Part::Imaginary => "Im ρ",
        };
        let readout = match shown.answer.readout {
            Readout::Raw => "raw",
            Readout::Mitigated => "mitigated",
        };
        let title = format!(
            "{part}: {readout}, estimator {}",
            shown.query.method.estimator
        );
        draw_matrix(&title, state, self.part, &mut canvas.at(estimate));
        let title = format!("{part}: the ideal singlet");
        draw_matrix(
            &title,
            &DensityMatrix::singlet(),
            self.part,
            &mut canvas.at(ideal),
        );
        draw_legend(&mut canvas.at(legend));
    }

    fn draw_figures(&self, estimated: &StateEstimate, canvas: &mut Canvas) {
        let [f_c, f_q, leak] = words::merit(estimated.reading.merit, estimated.intervals);
        let end = canvas.figures(0, 0, &[("Fc", f_c), ("Fq", f_q), ("leak", leak)]);
        let kind = match estimated.intervals {
            Some(_) => "estimates, 95 %",
            None => "estimates",
        };
        canvas.put(end, 0, kind, Role::Dim);

        let mut notes = vec![match estimated.shots {
            Some(shots) => format!("{shots} shots"),
            None => "shots unknown".into(),
        }];
        if let Some(least) = estimated.least_eigenvalue {
            let warning = if least < -1e-9 { " (not physical)" } else { "" };
            // The nudge keeps a 0 that rounding made negative from showing a sign.
            notes.push(format!("least eigenvalue {:.4}{warning}", least + 1e-12));
        }
        if self.readout == Readout::Mitigated && estimated.readout == Readout::Raw {
            notes.push("no calibration data".into());
        }
        canvas.put(0, 1, &notes.join(" · "), Role::Dim);
    }
}

/// Puts a file that was read again in its place. If it was the noise source, it stays so.
fn replace_file(index: usize, file: DataFile, workspace: &Workspace) -> Result<Vec<Change>> {
    let scenario = &workspace.scenario;
    let is_source = |old: &DataFile| Source::counts(old).as_ref() == Ok(&scenario.source);
    let mut changes = Vec::new();
    if workspace.files.get(index).is_some_and(is_source) {
        let source = Source::counts(&file)?;
        changes.push(Change::edit(scenario, |scenario| scenario.source = source));
    }
    changes.push(Change::Say(format!(
        "{} is now read as {}.",
        file.name,
        file.counts().bit_order
    )));
    changes.push(Change::ReplaceCounts { index, file });
    Ok(changes)
}

impl View for TomographyView {
    fn name(&self) -> &'static str {
        "tomography"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let query = self.query(context);
        self.estimate.sync(jobs, Need::OnceShown, || Ok(query));
    }

    fn status(&self) -> Status {
        self.estimate.status()
    }

    fn caption(&self, context: Context) -> String {
        match self.shots(context.workspace) {
            Shots::File(file) => format!("{} · {}", file.name, words::bit_order(file.counts())),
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
        let [picture, figures] = canvas.rows([Length(MATRIX_HEIGHT), Fill(1)]);
        match &reading.state {
            Some(state) => self.draw_matrices(shown, state, &mut canvas.at(picture).indented(1)),
            None => draw_outcomes(&reading.probabilities, &mut canvas.at(picture)),
        }
        self.draw_figures(&shown.answer, &mut canvas.at(figures).indented(1));
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        match action {
            NEXT_FILE => self.next_file(context.workspace)?,
            ESTIMATOR => self.estimator = cycle(Estimator::ALL, &self.estimator, 1),
            MITIGATE => self.readout = cycle(&[Readout::Raw, Readout::Mitigated], &self.readout, 1),
            IMAGINARY => self.part = cycle(&[Part::Real, Part::Imaginary], &self.part, 1),
            Action::BIT_ORDER => return Ok(self.reverse_file(context.workspace)?.into()),
            Action::ACCEPT => return self.use_as_source(context.workspace),
            _ => return Ok(Reply::Unused),
        }
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Export> {
        // The matrix does not wait for the intervals.
        let current = finished(self.estimate.current())?;
        Ok(current.answer.records().into())
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(self.query(context).command())
    }

    fn on_news(&mut self, news: News) {
        match news {
            News::CountsAdded(index) => self.file = Some(index),
            News::FilesClosed => self.file = None,
            _ => {}
        }
    }

    fn reaction_to(&self, news: News) -> Option<Reaction> {
        (news == News::ShowCounts).then_some(Reaction::ComeForward)
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Circuit(CircuitView::Tomography))
    }

    fn store(&self, views: &mut Views) {
        views.circuit.file = self.file;
        views.circuit.estimator = self.estimator;
        views.circuit.mitigated = self.readout == Readout::Mitigated;
        views.circuit.imaginary = self.part == Part::Imaginary;
    }

    fn restore(&mut self, views: &Views) {
        let stored = &views.circuit;
        self.file = stored.file;
        self.estimator = stored.estimator;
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

/// What stands in for the matrices when there are counts in one basis only.
fn draw_outcomes(probabilities: &[f64; 16], canvas: &mut Canvas) {
    let width = canvas.width().min(histogram::MOST_WIDTH) - 1;
    let height = histogram::HEIGHT.into();
    histogram::draw(&mut canvas.part(1, 0, width, height), probabilities);
    let text = "This file has counts in one basis, which give Fc and the leak. Fq and the density \
        matrix need all 81 settings of a tomography.";
    canvas.padded(1).wrap(height + 1, text, Role::Text);
}

fn draw_matrix(title: &str, matrix: &DensityMatrix, part: Part, canvas: &mut Canvas) {
    canvas.put(0, 0, title, Role::Strong);
    for (y, row) in (1..).zip(Outcome::all()) {
        for (x, column) in (0..).step_by(2).zip(Outcome::all()) {
            let (real, imaginary) = matrix.entry(row, column);
            let value = match part {
                Part::Real => real,
                Part::Imaginary => imaginary,
            };
            draw_entry(canvas, x, y, value);
        }
    }
}

fn draw_legend(canvas: &mut Canvas) {
    /// Where the negative entries are, beside the positive ones.
    const NEGATIVE: i32 = 3;
    canvas.put(0, 0, "+", Role::Dim);
    canvas.put(NEGATIVE, 0, "-", Role::Dim);
    for (y, size) in (1..).step_by(3).zip(&SIZES) {
        draw_entry(canvas, 0, y, size.least);
        draw_entry(canvas, NEGATIVE, y, -size.least);
        canvas.put(0, y + 1, &format!(">{}", size.least), Role::Dim);
    }
}

/// Draws an entry in two cells. Its sign shows in its colour, and in its characters too.
fn draw_entry(canvas: &mut Canvas, x: i32, y: i32, value: f64) {
    let Some(size) = SIZES.iter().find(|size| value.abs() >= size.least) else {
        canvas.put(x, y, "· ", Role::Border);
        return;
    };
    let (text, role) = if value > 0.0 {
        (size.positive, Role::R0Faulty)
    } else {
        (size.negative, Role::SFaulty)
    };
    let mut style = canvas.palette.style(role);
    // The two larger sizes fill their cells with colour. Solid blocks do that by themselves.
    if matches!(text, "==" | "++" | "--") {
        style = style.add_modifier(Modifier::REVERSED);
    }
    canvas.put_styled(x, y, text, style);
}
