//! The search for shorter circuits, and what fewer CNOTs gain under noise.

use qbyz::quantum::{NoiseModel, Topology};

use super::compute::Rivals;
use crate::fault::Result;
use crate::report::{Value, record};
use crate::session::KNOBS;
use crate::tui::keys::Action;
use crate::tui::state::State;
use crate::tui::tasks::{self, Task};
use crate::tui::theme::Role;
use crate::tui::update::cycle;
use crate::tui::widgets::{Canvas, diagram};
use crate::words;

const MOST_CNOTS: u32 = 12;

pub fn draw(state: &State, rivals: &Rivals, canvas: &mut Canvas) {
    let view = &state.session.views.circuit;
    let pairs: Vec<String> = view
        .topology
        .edges()
        .iter()
        .map(|(a, b)| format!("{a}-{b}"))
        .collect();
    let wanted = [
        ("Find the singlet with ", Role::Text),
        (&words::count(view.cnots, "CNOT"), Role::Focus),
        (" on the topology ", Role::Text),
        (&view.topology.to_string(), Role::Focus),
        (&format!(" ({})", pairs.join(" ")), Role::Dim),
    ];
    canvas.spans(1, 0, &wanted);
    if let Some(stepped) = state.work.bench.current() {
        canvas.put(
            1,
            2,
            &format!(
                "The circuit in use: {}",
                state.scenario().bench.circuit.name()
            ),
            Role::Dim,
        );
        diagram::draw(
            &mut canvas.rest(1, 3),
            &stepped.circuit,
            &stepped.columns,
            stepped.snapshots.len(),
        );
    }

    let top = diagram::HEIGHT + 4;
    let changed = KNOBS
        .iter()
        .filter(|knob| rivals.noise.get(knob.0) != NoiseModel::default().get(knob.0));
    let noise: Vec<String> = changed
        .map(|&(knob, _, label)| {
            format!(
                "{label} {}",
                super::gates::setting(knob, rivals.noise.get(knob))
            )
        })
        .collect();
    canvas.put(
        1,
        top,
        &format!("Exact, under noise: {}", noise.join(", ")),
        Role::Dim,
    );
    let header = ["circuit", "CNOTs", "Fq", "Fc", "leak"].map(String::from);
    let rows = rivals.rows.iter().map(|(name, cnots, merit)| {
        [
            name.clone(),
            cnots.to_string(),
            format!("{:.4}", merit.f_q.unwrap_or(0.0)),
            format!("{:.4}", merit.f_c),
            format!("{:.2} %", 100.0 * merit.leak),
        ]
    });
    for (y, [name, figures @ ..]) in (top + 1..).zip(std::iter::once(header).chain(rows)) {
        let role = if y == top + 1 { Role::Dim } else { Role::Text };
        canvas.part(1, y, 22, 1).put(0, 0, &name, role);
        [29, 38, 47, 57]
            .into_iter()
            .zip(&figures)
            .for_each(|(end, figure)| canvas.put_right(end, y, figure, role));
    }
    for (y, note) in (top + 2..).zip(["paper, on a ring", "paper, on a chain", "ours, on a chain"])
    {
        canvas.put(60, y, note, Role::Dim);
    }
}

pub fn act(state: &mut State, action: Action) -> Result<bool> {
    let (view, seed) = (
        &mut state.session.views.circuit,
        state.session.scenario.seed,
    );
    match action {
        Action::Topology => view.topology = cycle(Topology::ALL, &view.topology, 1),
        Action::More => view.cnots = view.cnots.saturating_add(1).min(MOST_CNOTS),
        Action::Less => view.cnots = view.cnots.saturating_sub(1).min(MOST_CNOTS),
        Action::Accept => {
            let task = Task::Search {
                topology: view.topology,
                cnots: view.cnots,
                seed,
            };
            tasks::start(state, task)?;
        }
        _ => return Ok(false),
    }
    Ok(true)
}

pub fn export(rivals: &Rivals) -> Value {
    Value::list(rivals.rows.iter().map(|(name, cnots, merit)| {
        record! { "circuit": name.as_str(), "cnots": *cnots }.and((*merit).into())
    }))
}
