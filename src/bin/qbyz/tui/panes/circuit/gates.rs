//! The circuit gate by gate: its diagram, its outcomes against the ideal ones, and its noise.

use qbyz::quantum::{Builtin, Merit, NoiseModel, NoiseParameter};
use ratatui::layout::Constraint::{Fill, Length};

use super::glossary;
use crate::error::Result;
use crate::queries::circuit::{CircuitQuery, SimulatedCircuit, describe_gate};
use crate::queries::{CommandLine, columns};
use crate::scenario::{CircuitChoice, NOISE_SETTINGS, NoiseSetting, Scenario, Source, Workspace};
use crate::session::stored::{CircuitView, Results, ViewName, Views};
use crate::tui::change::{Change, Notice};
use crate::tui::cursor::{clamp_index, cycle, list_step, move_index, step_through};
use crate::tui::jobs::{Jobs, Slot, Status, When};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Exporter, Reaction, Reply, View};
use crate::tui::widgets::{
    Canvas, Click, ClickTarget, Column, RowBudget, Table, Text, diagram, gauge, histogram,
};
use crate::words::{self, count};

/// The round values that the keys step through: probabilities, and times in microseconds.
const CHANCES: [f64; 14] = [
    0.0, 1e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5,
];
const TIMES: [f64; 13] = [
    0.0, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0,
];

/// Phases in radians. At π/4 S can tell the receivers apart for certain.
const PHASES: [f64; 9] = [0.0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.785];

/// The step, the figures of merit, and what S can learn.
const SUMMARY_HEIGHT: u16 = 3;

const NEXT_CIRCUIT: Action = Action::new("next_circuit", "c");

const KEYS: KeyGroup = KeyGroup {
    title: "Circuit: circuit",
    bindings: &[
        Binding::new(&[Action::STEP], "the next gate").hint("step"),
        Binding::new(
            &[Action::BACK, Action::LEFT, Action::RIGHT],
            "the gate before, or either way",
        ),
        Binding::new(&[NEXT_CIRCUIT], "the next circuit").hint("circuit"),
        Binding::new(&[Action::UP, Action::DOWN], "choose a noise setting").hint("noise"),
        Binding::new(&[Action::MORE, Action::LESS], "raise or lower it").hint("adjust"),
        Binding::new(&[Action::ACCEPT], "use the circuit as the noise source").hint("as source"),
    ],
};

const SETTINGS: Table = Table::new(&[
    Column::left("", 1),
    Column::left("noise", 12),
    Column::right("", 9),
    Column::gap(1),
]);

#[derive(Default)]
pub struct GatesView {
    /// The number of steps done. `None` means all the gates and the measurement.
    step: Option<usize>,
    /// The index of the noise setting under the cursor.
    setting: usize,
    circuit: Slot<CircuitQuery>,
}

fn query(context: Context) -> CircuitQuery {
    CircuitQuery::new(&context.scenario().preparation)
}

impl GatesView {
    /// The steps done, where `last` is the measurement.
    fn steps_done(&self, last: usize) -> usize {
        self.step.map_or(last, |step| step.min(last))
    }

    fn chosen_setting(&self) -> usize {
        clamp_index(self.setting, NOISE_SETTINGS.len())
    }

    /// Moves the chosen setting to the next round value up or down, as the action says.
    fn adjust(&self, action: Action, scenario: &Scenario) -> Result<Change> {
        let setting = NOISE_SETTINGS[self.chosen_setting()];
        let noise = scenario.preparation.noise;
        let now = noise.get(setting.parameter);
        let mut round = round_values(setting).iter().copied();
        let next = match action {
            Action::MORE => round.find(|&value| value > now),
            _ => round.rfind(|&value| value < now),
        };
        let value = next.unwrap_or(now);

        let mut changes = vec![(setting.parameter, value)];
        // T2 cannot exceed twice T1, so lowering T1 may lower T2 too.
        if setting.parameter == NoiseParameter::T1 {
            changes.push((
                NoiseParameter::T2,
                noise.get(NoiseParameter::T2).min(2.0 * value),
            ));
        }
        let noise = noise.with(changes)?;
        Ok(Change::edit(scenario, |scenario| {
            scenario.preparation.noise = noise
        }))
    }

    fn draw_settings(&self, noise: NoiseModel, canvas: &mut Canvas) {
        SETTINGS.header(canvas, 0);
        for (index, setting) in NOISE_SETTINGS.iter().enumerate() {
            let is_chosen = index == self.chosen_setting();
            let cells = [
                Text::pointer(is_chosen, Role::Focus),
                Text::new(
                    setting.label,
                    if is_chosen { Role::Focus } else { Role::Text },
                ),
                Text::strong(setting.describe_value(noise)),
            ];
            let y = index as i32 + 1;
            SETTINGS.row(canvas, y, &cells);
            canvas.line(y).clickable(ClickTarget::Item(index));
        }
    }
}

fn round_values(setting: NoiseSetting) -> &'static [f64] {
    match setting.parameter {
        // These two cannot be 0.
        NoiseParameter::T1 | NoiseParameter::T2 => &TIMES[1..],
        NoiseParameter::Phase => &PHASES,
        _ if setting.is_time() => &TIMES,
        _ => &CHANCES,
    }
}

/// Goes on to the next built-in or imported circuit.
fn next_circuit(workspace: &Workspace) -> Change {
    let builtins = Builtin::ALL.iter().copied().map(CircuitChoice::Builtin);
    let imports = workspace.circuits.iter().cloned().map(CircuitChoice::File);
    let choices: Vec<CircuitChoice> = builtins.chain(imports).collect();
    Change::edit(&workspace.scenario, |scenario| {
        scenario.preparation.circuit = cycle(&choices, &scenario.preparation.circuit, 1);
    })
}

impl View for GatesView {
    fn name(&self) -> &'static str {
        "circuit"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        self.circuit.sync(jobs, When::Always, || Ok(query(context)));
    }

    fn status(&self) -> Status {
        self.circuit.status()
    }

    fn caption(&self, context: Context) -> String {
        let scenario = context.scenario();
        let mut caption = format!(
            "circuit {} · exact simulation",
            scenario.preparation.circuit.name()
        );
        if matches!(scenario.source, Source::Circuit(_)) {
            caption += " · the noise source";
        }
        caption
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        let Some(shown) = self.circuit.latest() else {
            return;
        };
        let simulated = &shown.answer;
        let done = self.steps_done(simulated.snapshots.len() - 1);
        let snapshot = &simulated.snapshots[done];

        let mut canvas = canvas.indented(1);
        let mut spare = RowBudget::of(
            &canvas,
            diagram::HEIGHT + SUMMARY_HEIGHT + histogram::HEIGHT,
        );
        let lower_height =
            histogram::HEIGHT + spare.take(histogram::TALL_HEIGHT - histogram::HEIGHT, 0);
        let glossary_height = spare.take(glossary::HEIGHT, 0);
        let [wires, summary, lower, words] = canvas.spread([
            diagram::HEIGHT,
            SUMMARY_HEIGHT,
            lower_height,
            glossary_height,
        ]);
        glossary::draw(glossary::OF_FIGURES, &mut canvas.at(words));
        diagram::draw(&mut canvas.at(wires), simulated, done);
        let mut summary = canvas.at(summary);
        summary.put(0, 0, &describe_step(simulated, done), Role::Text);
        draw_merit(snapshot.merit, &mut summary.line(1));
        if done > simulated.circuit.gates().len() {
            draw_guessing_probability(simulated.helstrom_probability, &mut summary.line(2));
        }

        let room = canvas.width() - i32::from(SETTINGS.width());
        let outcomes_width = room.clamp(0, histogram::MAX_WIDTH + 1) as u16;
        let [outcomes, settings, _] =
            canvas
                .at(lower)
                .columns([Length(outcomes_width), Length(SETTINGS.width()), Fill(1)]);
        histogram::draw(
            &mut canvas.at(outcomes),
            &snapshot.distribution.probabilities(),
        );
        self.draw_settings(
            context.scenario().preparation.noise,
            &mut canvas.at(settings),
        );
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        let scenario = context.scenario();
        let last = scenario.preparation.circuit.build().gates().len() + 1;
        if let Some(steps) = list_step(action) {
            self.setting = move_index(self.setting, steps, NOISE_SETTINGS.len());
            return Ok(Reply::DONE);
        }
        if let Some(step) = step_through(action, self.steps_done(last), last) {
            self.step = Some(step);
            return Ok(Reply::DONE);
        }
        Ok(match action {
            Action::MORE | Action::LESS => self.adjust(action, scenario)?.into(),
            NEXT_CIRCUIT => next_circuit(context.workspace).into(),
            Action::ACCEPT => {
                let source = Source::Circuit(scenario.preparation.clone());
                Reply::Used(Change::use_source(scenario, source))
            }
            _ => Reply::Unused,
        })
    }

    fn click(&mut self, click: Click, _: Context) -> Result<Reply> {
        if let Click::Item(setting) = click {
            self.setting = setting;
        }
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        Exporter::of(self.circuit.complete(), |query, simulated| {
            let columns = columns::of_preparation(&query.preparation);
            simulated.records_of_steps().with_columns(&columns)
        })
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(query(context).command())
    }

    fn on_new_scenario(&mut self, old: &Scenario, new: &Scenario) {
        if new.preparation.circuit != old.preparation.circuit {
            self.step = None;
        }
    }

    fn reaction_to(&self, notice: Notice) -> Option<Reaction> {
        (notice == Notice::ShowCircuit).then_some(Reaction::TakeFocus)
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Circuit(CircuitView::Gates))
    }

    fn store(&self, views: &mut Views) {
        views.circuit.step = self.step;
        views.circuit.noise_parameter = self.setting;
    }

    fn restore(&mut self, views: &Views) {
        self.step = views.circuit.step;
        self.setting = views.circuit.noise_parameter;
    }

    fn store_results(&self, context: Context, results: &mut Results) {
        if let Some(simulated) = self.circuit.answer_to(&query(context)) {
            results.circuit = Some(simulated.end().merit.into());
        }
    }
}

fn describe_step(simulated: &SimulatedCircuit, done: usize) -> String {
    let gates = simulated.circuit.gates();
    if done == 0 {
        return "The start: all four qubits are 0.".into();
    }
    match gates.get(done - 1) {
        Some(&gate) => format!("Gate {done} of {}: {}", gates.len(), describe_gate(gate)),
        None => format!(
            "Measured, after {} ({}) and the idle time.",
            count(gates.len() as u64, "gate"),
            count(simulated.circuit.cnots() as u64, "CNOT")
        ),
    }
}

fn draw_merit(merit: Merit, line: &mut Canvas) {
    let f_q = format!("{:.6}", merit.f_q.unwrap_or(0.0));
    let f_c = format!("{:.6}", merit.f_c);
    let leak = words::share(merit.leak);
    line.figures(
        0,
        0,
        &[
            ("quantum fidelity Fq", f_q),
            ("classical Fc", f_c),
            ("leak", leak),
        ],
    );
}

/// Draws the probability that S, measuring in the best basis, guesses which receiver saw 1. Counts
/// in one basis do not reveal this probability.
fn draw_guessing_probability(chance: f64, line: &mut Canvas) {
    const BAR_WIDTH: i32 = 14;
    let figure = (
        "S can tell which receiver has the 1",
        words::percent(chance, 1),
    );
    let start = line.figures(0, 0, &[figure]);
    let start = line.put(start, 0, "safe ", Role::Dim);
    let mut bar = line.part(start, 0, BAR_WIDTH, 1);
    bar.fill('·', Role::Border);
    // Round as the percentage is rounded, so that 50.0 % has an empty bar.
    let advantage = (1000.0 * chance).round() / 500.0 - 1.0;
    gauge::draw_bar(&mut bar, advantage, Role::Bad);
    line.put(start + BAR_WIDTH, 0, " broken", Role::Dim);
}
