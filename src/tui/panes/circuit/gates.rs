//! The circuit gate by gate: its diagram, its outcomes against the ideal ones, and its noise.

use qbyz::quantum::{Builtin, Knob};
use qbyz::{Distribution, Outcome};

use super::compute::Stepped;
use crate::fault::Result;
use crate::report::{Value, record};
use crate::session::{CircuitChoice, KNOBS, Source};
use crate::tui::draw::Target;
use crate::tui::keys::Action;
use crate::tui::panes::{list_step, moved};
use crate::tui::state::State;
use crate::tui::theme::Role;
use crate::tui::update::{cycle, use_source};
use crate::tui::widgets::{Canvas, diagram};
use crate::words;

const ERRORS: [f64; 14] = [
    0.0, 1e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5,
];
const TIMES: [f64; 13] = [
    0.0, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0,
];
const KNOBS_WIDTH: i32 = 23;

fn is_time(knob: Knob) -> bool {
    matches!(knob, Knob::T1 | Knob::T2 | Knob::Idle)
}

pub fn setting(knob: Knob, value: f64) -> String {
    if is_time(knob) {
        format!("{value} µs")
    } else {
        words::share(value)
    }
}

/// The 16 outcomes in two columns of bars, with a tick where the singlet has each.
pub fn histogram(canvas: &mut Canvas, chances: &[f64; 16]) {
    let (half, ideal) = (canvas.width() / 2, Distribution::IDEAL.probabilities());
    let (room, most) = (
        (half - 14).max(1),
        chances.iter().fold(0.36, |most, &chance| chance.max(most)),
    );
    let length = |chance: f64| chance / most * f64::from(room);
    canvas.put(0, 0, "outcomes; ▏ marks the ideal", Role::Dim);
    for outcome in Outcome::all() {
        let (index, role) = (
            outcome.index(),
            if outcome.is_leak() {
                Role::Bad
            } else {
                Role::SFaulty
            },
        );
        let (x, y) = (index as i32 / 8 * half, index as i32 % 8 + 1);
        canvas.put(
            x,
            y,
            &outcome.to_string(),
            if outcome.is_leak() {
                Role::Dim
            } else {
                Role::Strong
            },
        );
        let halves = (2.0 * length(chances[index])).round() as i32;
        (0..(halves + 1) / 2).for_each(|cell| {
            canvas.glyph(
                x + 5 + cell,
                y,
                if 2 * cell + 1 < halves { '█' } else { '▌' },
                role,
            )
        });
        if ideal[index] > 0.0 {
            let cell = length(ideal[index]).round() as i32;
            let within = canvas
                .palette
                .style(role)
                .add_modifier(ratatui::style::Modifier::REVERSED);
            canvas.cell(
                x + 5 + cell,
                y,
                '▏',
                if 2 * cell + 1 < halves {
                    within
                } else {
                    canvas.palette.style(Role::Text)
                },
            );
        }
        let percent = if chances[index].abs() < 5e-5 {
            "·".into()
        } else {
            format!("{:.2}%", 100.0 * chances[index])
        };
        canvas.put_right(x + half - 2, y, &percent, Role::Text);
    }
}

pub fn draw(state: &State, stepped: &Stepped, canvas: &mut Canvas) {
    let (view, gates) = (&state.session.views.circuit, stepped.circuit.gates());
    let done = view.step.unwrap_or(usize::MAX).min(gates.len() + 1);
    let (snapshot, width) = (&stepped.snapshots[done], canvas.width());
    diagram::draw(
        &mut canvas.rest(1, 0),
        &stepped.circuit,
        &stepped.columns,
        done,
    );
    let step = match done.checked_sub(1).map(|gate| gates.get(gate)) {
        None => "The start: all four qubits are 0.".into(),
        Some(Some(&gate)) => format!(
            "Gate {done} of {}: {}",
            gates.len(),
            diagram::describe(gate)
        ),
        Some(None) => format!(
            "Measured, after {} ({}) and the idle time.",
            words::count(gates.len() as u64, "gate"),
            words::count(stepped.circuit.cnots() as u64, "CNOT")
        ),
    };
    canvas.put(1, diagram::HEIGHT, &step, Role::Text);

    let merit = snapshot.merit;
    let figures = [
        (
            "quantum fidelity Fq ",
            format!("{:.6}", merit.f_q.unwrap_or(0.0)),
        ),
        ("  classical Fc ", format!("{:.6}", merit.f_c)),
        ("  leak ", words::share(merit.leak)),
    ];
    figures.iter().fold(1, |x, (name, value)| {
        canvas.spans(
            x,
            diagram::HEIGHT + 1,
            &[(name, Role::Dim), (value, Role::Strong)],
        )
    });

    let top = diagram::HEIGHT + 3;
    histogram(
        &mut canvas.part(1, top, (width - KNOBS_WIDTH - 1).min(100), 9),
        &snapshot.distribution.probabilities(),
    );
    let mut panel = canvas.part((width - KNOBS_WIDTH).min(102), top, KNOBS_WIDTH, 9);
    panel.put(1, 0, "noise", Role::Dim);
    for (index, &(knob, _, label)) in KNOBS.iter().enumerate() {
        let (y, chosen) = (index as i32 + 1, index == view.knob.min(KNOBS.len() - 1));
        panel.glyph(0, y, if chosen { '▸' } else { ' ' }, Role::Focus);
        panel.put(1, y, label, if chosen { Role::Focus } else { Role::Text });
        panel.put_right(
            KNOBS_WIDTH - 1,
            y,
            &setting(knob, state.scenario().bench.noise.get(knob)),
            Role::Strong,
        );
        panel.part(0, y, KNOBS_WIDTH, 1).hit(Target::Item(index));
    }
}

/// Moves the chosen setting to the next round value. T2 comes down with T1 where it must.
fn adjust(state: &mut State, up: bool) -> Result<()> {
    let (knob, noise) = (
        KNOBS[moved(state.session.views.circuit.knob, 0, KNOBS.len())].0,
        state.scenario().bench.noise,
    );
    let ladder = if knob == Knob::Idle {
        &TIMES[..]
    } else if is_time(knob) {
        &TIMES[1..]
    } else {
        &ERRORS[..]
    };
    let now = noise.get(knob);
    let next = if up {
        ladder.iter().find(|&&value| value > now)
    } else {
        ladder.iter().rfind(|&&value| value < now)
    };
    let value = next.copied().unwrap_or(now);
    let t2 = (knob == Knob::T1).then(|| (Knob::T2, noise.get(Knob::T2).min(2.0 * value)));
    let noise = noise.with([(knob, value)].into_iter().chain(t2))?;
    state.set(|scenario| scenario.bench.noise = noise)
}

pub fn act(state: &mut State, action: Action) -> Result<bool> {
    let bench = state.scenario().bench.clone();
    let (view, last) = (
        &mut state.session.views.circuit,
        bench.circuit.circuit().gates().len() + 1,
    );
    let done = view.step.unwrap_or(last).min(last);
    match (action, list_step(action)) {
        (_, Some(steps)) => view.knob = moved(view.knob, steps, KNOBS.len()),
        (Action::Step, _) => view.step = Some((done + 1) % (last + 1)),
        (Action::Right, _) => view.step = Some((done + 1).min(last)),
        (Action::Back | Action::Left, _) => view.step = Some(done.saturating_sub(1)),
        (Action::More | Action::Less, _) => adjust(state, action == Action::More)?,
        (Action::NextCircuit, _) => {
            let files = state
                .session
                .circuits
                .iter()
                .cloned()
                .map(CircuitChoice::File);
            let choices: Vec<CircuitChoice> = Builtin::ALL
                .iter()
                .copied()
                .map(CircuitChoice::Builtin)
                .chain(files)
                .collect();
            state.set(|scenario| scenario.bench.circuit = cycle(&choices, &bench.circuit, 1))?;
        }
        (Action::Accept, _) => use_source(state, Source::Circuit(bench))?,
        _ => return Ok(false),
    }
    Ok(true)
}

pub fn export(stepped: &Stepped) -> Value {
    let gates = stepped
        .circuit
        .gates()
        .iter()
        .map(|&gate| diagram::describe(gate));
    let names = std::iter::once("start".into())
        .chain(gates)
        .chain(["measurement".into()]);
    Value::list(
        names
            .zip(&stepped.snapshots)
            .map(|(name, snapshot): (String, _)| {
                record! { "after": name }.and(snapshot.merit.into()).and(
                    record! { "probabilities": Value::list(snapshot.distribution.probabilities()) },
                )
            }),
    )
}
