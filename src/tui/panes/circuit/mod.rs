//! The Circuit pane: how the singlet is made, and how well.

pub mod compute;
mod devices;
mod gates;
mod search;
mod tomography;

use super::Behaviour;
use crate::fault::Result;
use crate::report::Value;
use crate::session::views::CircuitView;
use crate::session::{Bench, DataFile, Source};
use crate::tui::export::{Export, Subcommand};
use crate::tui::jobs::Status;
use crate::tui::keys::Action;
use crate::tui::state::State;
use crate::tui::widgets::Canvas;
use compute::{Data, TomographyRequest};

pub struct CircuitPane;

impl Behaviour for CircuitPane {
    fn draw(&self, state: &State, canvas: &mut Canvas) {
        let work = &state.work;
        match state.session.views.circuit.view {
            CircuitView::Gates => work
                .bench
                .shown()
                .map(|stepped| gates::draw(state, stepped, canvas)),
            CircuitView::Tomography => work
                .tomography
                .shown()
                .map(|estimated| tomography::draw(state, estimated, canvas)),
            CircuitView::Devices => work
                .devices
                .shown()
                .map(|devices| devices::draw(state, devices, canvas)),
            CircuitView::Search => work
                .rivals
                .shown()
                .map(|rivals| search::draw(state, rivals, canvas)),
        };
    }

    fn standing<'a>(&self, state: &'a State) -> (Vec<Status<'a>>, String) {
        let (work, scenario) = (&state.work, state.scenario());
        let in_use = if matches!(scenario.source, Source::Circuit(_)) {
            " · the noise source"
        } else {
            ""
        };
        let (status, words) = match state.session.views.circuit.view {
            CircuitView::Gates => (
                work.bench.status(),
                format!(
                    "circuit {} · exact simulation{in_use}",
                    scenario.bench.circuit.name()
                ),
            ),
            CircuitView::Tomography => (
                work.tomography.status(),
                tomography::describe(&TomographyRequest::new(&state.session).data),
            ),
            CircuitView::Devices => (
                work.devices.status(),
                "estimates · published: Guba et al. 2024 · yours: the paper's estimator".into(),
            ),
            CircuitView::Search => (
                work.rivals.status(),
                ":export FILE.qasm writes the circuit in use".into(),
            ),
        };
        (vec![status], words)
    }

    fn act(&self, state: &mut State, action: Action) -> Result<bool> {
        match state.session.views.circuit.view {
            CircuitView::Gates => gates::act(state, action),
            CircuitView::Tomography => tomography::act(state, action),
            CircuitView::Devices => devices::act(state, action),
            CircuitView::Search => search::act(state, action),
        }
    }

    fn choose(&self, state: &mut State, item: usize) -> Result<()> {
        let view = &mut state.session.views.circuit;
        *(if view.view == CircuitView::Devices {
            &mut view.device
        } else {
            &mut view.knob
        }) = item;
        Ok(())
    }

    fn export(&self, state: &State) -> Option<Export> {
        let (work, view) = (&state.work, &state.session.views.circuit);
        let table = match view.view {
            CircuitView::Gates => gates::export(work.bench.complete()?),
            CircuitView::Tomography => tomography::export(work.tomography.current()?),
            CircuitView::Devices => Value::list(
                devices::sorted(work.devices.complete()?, view.order)
                    .into_iter()
                    .map(|device| device.value()),
            ),
            CircuitView::Search => search::export(work.rivals.complete()?),
        };
        Some(table.into())
    }

    fn subcommand(&self, state: &State) -> Result<Subcommand> {
        let (view, scenario) = (&state.session.views.circuit, state.scenario());
        let (Bench { circuit, noise }, fidelity) = (&scenario.bench, Subcommand::new("fidelity"));
        let with_file = |line: Subcommand, file: &DataFile| line.word(&file.name);
        let line = match (view.view, TomographyRequest::new(&state.session).data) {
            (CircuitView::Gates, _) => {
                return Ok(Subcommand::new("circuit")
                    .word(&circuit.name())
                    .noise(*noise));
            }
            (CircuitView::Search, _) => Subcommand::new("search")
                .flag("--topology", view.topology)
                .flag("--cnots", view.cnots)
                .flag(
                    "-o",
                    crate::tui::tasks::found_name(view.topology, view.cnots),
                ),
            (CircuitView::Devices, _) => state
                .session
                .files
                .iter()
                .fold(fidelity, with_file)
                .switch("--published")
                .flag("--estimator", "paper"),
            (_, Data::Simulated(_)) => fidelity
                .flag("--circuit", circuit.name())
                .noise(*noise)
                .flag("--estimator", view.estimator),
            (_, Data::File(file)) => with_file(fidelity, &file)
                .flag("--bit-order", file.counts.bit_order)
                .flag("--estimator", view.estimator),
        };
        Ok(line.unless("--seed", scenario.seed, 0))
    }
}
