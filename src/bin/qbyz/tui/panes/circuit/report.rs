//! The device report: whether a source is good enough, and what to improve first.

use qbyz::adversary::AdversaryModel;
use qbyz::analysis::Confidence;
use qbyz::assessment::{Specification, Verdict};

use super::file_choice::{FileChoice, NEXT_FILE};
use super::report_page;
use crate::error::{Result, bail};
use crate::queries::CommandLine;
use crate::queries::device_report::{DeviceReportQuery, Question};
use crate::scenario::{Scenario, Source, Workspace};
use crate::session::stored::{self, CircuitView, ViewName, Views};
use crate::tui::change::{Change, Notice};
use crate::tui::cursor::{clamp_index, list_step, move_index};
use crate::tui::jobs::{Jobs, Slot, Status, When};
use crate::tui::keys::{Action, Binding, KeyGroup, global};
use crate::tui::opening;
use crate::tui::view::{Context, Exporter, Reaction, Reply, View};
use crate::tui::widgets::{Canvas, Click};
use crate::words;

const KEYS: KeyGroup = KeyGroup {
    title: "Circuit: report",
    bindings: &[
        Binding::new(&[Action::UP, Action::DOWN], "choose a line").hint("choose"),
        Binding::new(&[Action::ACCEPT], "adopt its design for all panes").hint("adopt"),
        Binding::new(&[NEXT_FILE], "the noise source, or an imported file").hint("file"),
        Binding::new(&[Action::BIT_ORDER], "read the file in the other bit order")
            .hint("bit order"),
    ],
};

pub struct ReportView {
    /// The imported file to report on. Without one, the report is on the scenario's source.
    file: FileChoice,
    /// The index of the line under the cursor.
    cursor: usize,
    report: Slot<DeviceReportQuery>,
}

impl Default for ReportView {
    /// The cursor starts on the first line that is likely to have a design.
    fn default() -> Self {
        Self {
            file: FileChoice::default(),
            cursor: stored::Report::default().line,
            report: Slot::default(),
        }
    }
}

impl ReportView {
    /// Ideal states are not a device, so the report then describes the selected circuit.
    fn query(&self, workspace: &Workspace) -> Result<DeviceReportQuery> {
        let scenario = &workspace.scenario;
        let source = match (self.file.file(workspace), &scenario.source) {
            (Some(file), _) => Source::counts(file)?,
            (None, Source::Ideal) => Source::Circuit(scenario.preparation.clone()),
            (None, Source::White { .. } | Source::Circuit(_) | Source::Counts(_)) => {
                scenario.source.clone()
            }
        };
        let confidence = Confidence::default();
        Ok(DeviceReportQuery::new(
            source,
            scenario,
            Specification::DEFAULT_MAX_M,
            confidence,
        ))
    }

    fn question(&self) -> Question {
        Question::ALL[clamp_index(self.cursor, Question::ALL.len())]
    }

    fn adopt(&self, workspace: &Workspace) -> Result<Reply> {
        let query = self.query(workspace)?;
        let question = self.question();
        let report = self.report.current().filter(|shown| shown.query == query);
        let report = report.map(|shown| &shown.answer);
        let Some(line) = report.and_then(|report| query.line(report, question)) else {
            bail!("This line is still being worked out.");
        };
        let has_test = report.is_some_and(|report| report.source.tested_design().is_some());
        if question == Question::Tolerant(AdversaryModel::Source) && has_test {
            return Ok(show_source_test(query.request.source, &workspace.scenario));
        }
        let Some(evaluated) = report.and_then(|report| report.finding(question)?.design()) else {
            bail!("This line has no design to adopt.");
        };
        let doubt = match line.verdict {
            Verdict::Yes => "",
            _ => " It may not hold on the device.",
        };
        let note = format!(
            "All panes now use {} and a {} liar.{doubt} {} undoes that.",
            words::thresholds(evaluated.thresholds),
            evaluated.request.specification.adversary,
            global::UNDO
        );
        Ok(Reply::Used(vec![
            Change::edit(&workspace.scenario, |scenario| {
                evaluated.adopt_into(scenario)
            }),
            Change::Message(note),
        ]))
    }
}

/// The design in the last line includes a source test, so open the view that shows that test.
fn show_source_test(source: Source, scenario: &Scenario) -> Reply {
    Reply::Used(vec![
        Change::edit(scenario, |scenario| scenario.use_source(source)),
        Change::Notify(Notice::ShowSourceTest),
    ])
}

impl View for ReportView {
    fn name(&self) -> &'static str {
        "report"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS]
    }

    fn hint(&self, binding: &Binding, workspace: &Workspace) -> Option<&'static str> {
        self.file.hint(binding, workspace)
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let query = self.query(context.workspace);
        self.report.sync(jobs, When::OnceShown, || query);
    }

    fn status(&self) -> Status {
        self.report.status()
    }

    fn caption(&self, context: Context) -> String {
        let subject = match self.file.file(context.workspace) {
            Some(file) => words::bit_order_in_brief(file.counts()),
            None if context.scenario().source == Source::Ideal => {
                "the circuit on show; :open FILE for yours".into()
            }
            None => "the noise source; :open FILE for yours".into(),
        };
        format!("our bounds · {subject} · :export X.md")
    }

    fn draw(&self, _: Context, canvas: &mut Canvas) {
        if let Some(shown) = self.report.latest() {
            report_page::draw(shown, self.question(), &mut canvas.padded(1));
        }
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        if let Some(steps) = list_step(action) {
            self.cursor = move_index(self.cursor, steps, Question::ALL.len());
            return Ok(Reply::DONE);
        }
        let workspace = context.workspace;
        match action {
            Action::ACCEPT => self.adopt(workspace),
            Action::BIT_ORDER => Ok(opening::reverse_file(self.file.index, workspace)?.into()),
            NEXT_FILE => self.file.step(workspace).map(|()| Reply::DONE),
            _ => Ok(Reply::Unused),
        }
    }

    fn click(&mut self, click: Click, _: Context) -> Result<Reply> {
        if let Click::Item(line) = click {
            self.cursor = line;
        }
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        Exporter::of(self.report.complete(), DeviceReportQuery::export)
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        let query = self.query(context.workspace)?;
        if query.request.source.is_best_case() {
            bail!("No subcommand reports on a published device: that takes its counts.");
        }
        Ok(query.command())
    }

    /// The report switches to a new source, unless that source is the file that it already shows.
    fn on_new_scenario(&mut self, old: &Scenario, new: &Scenario) {
        let is_shown = |source: &Source| {
            let shown = self.report.latest();
            shown.is_some_and(|shown| shown.query.request.source == *source)
        };
        if new.source != old.source && !is_shown(&new.source) {
            self.file.index = None;
        }
    }

    fn on_notice(&mut self, notice: Notice) {
        self.file.on_notice(notice);
    }

    fn reaction_to(&self, notice: Notice) -> Option<Reaction> {
        (notice == Notice::ShowReport).then_some(Reaction::TakeFocus)
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Circuit(CircuitView::Report))
    }

    fn store(&self, views: &mut Views) {
        views.circuit.report.file = self.file.index;
        views.circuit.report.line = self.cursor;
    }

    fn restore(&mut self, views: &Views) {
        self.file.index = views.circuit.report.file;
        self.cursor = views.circuit.report.line;
    }
}
