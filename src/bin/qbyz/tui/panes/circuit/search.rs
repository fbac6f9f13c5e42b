//! The search for shorter circuits, and what fewer CNOTs gain under noise.

use qbyz::quantum::{Found, Topology};

use super::glossary;
use crate::error::Result;
use crate::queries::circuit::CircuitQuery;
use crate::queries::comparison::{self, ComparedCircuit, ComparisonQuery};
use crate::queries::search::{self, DEFAULT_ATTEMPTS, SearchQuery};
use crate::queries::{CommandLine, columns};
use crate::scenario::{FileName, NoiseSetting, QasmFile, Workspace};
use crate::session::stored::{CircuitView, ViewName, Views};
use crate::tui::change::{Change, Notice, TaskKind};
use crate::tui::cursor::cycle;
use crate::tui::jobs::{Answered, Jobs, Slot, Status, When};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Exporter, Reaction, Reply, View};
use crate::tui::widgets::{Canvas, Column, RowBudget, Table, Text, diagram, histogram};
use crate::words;
use crate::words::count;

const MAX_CNOTS: u32 = 12;

const TOPOLOGY: Action = Action::new("topology", "t");

const KEYS: KeyGroup = KeyGroup {
    title: "Circuit: search",
    bindings: &[
        Binding::new(&[TOPOLOGY], "the next topology").hint("topology"),
        Binding::new(&[Action::MORE, Action::LESS], "one CNOT more or fewer").hint("CNOTs"),
        Binding::new(&[Action::ACCEPT], "search").hint("search"),
    ],
};

const COMPARISON: Table = Table::new(&[
    Column::left("circuit", 22),
    Column::right("CNOTs", 6),
    Column::right("Fq", 9),
    Column::right("Fc", 9),
    Column::right("leak", 10),
    Column::gap(3),
    Column::rest(""),
]);

pub struct SearchView {
    topology: Topology,
    cnots: u32,
    comparison: Slot<ComparisonQuery>,
    /// The circuit in use, for its diagram.
    circuit: Slot<CircuitQuery>,
}

impl Default for SearchView {
    fn default() -> Self {
        Self {
            topology: Topology::Line,
            cnots: 6,
            comparison: Slot::default(),
            circuit: Slot::default(),
        }
    }
}

impl SearchView {
    fn search_query(&self, context: Context) -> SearchQuery {
        SearchQuery {
            topology: self.topology,
            cnots: self.cnots,
            attempts: DEFAULT_ATTEMPTS,
            seed: context.scenario().seed,
        }
    }

    fn draw_question(&self, line: &mut Canvas) {
        let edges = self.topology.edges().iter();
        let pairs: Vec<String> = edges.map(|(a, b)| format!("{a}-{b}")).collect();
        let spans = [
            ("Find the singlet with ", Role::Text),
            (&count(self.cnots, "CNOT"), Role::Focus),
            (" on the topology ", Role::Text),
            (&self.topology.to_string(), Role::Focus),
            (&format!(" ({})", pairs.join(" ")), Role::Dim),
        ];
        line.spans(0, 0, &spans);
    }
}

fn adopt_found(query: &SearchQuery, found: Found, _: &Workspace) -> Result<Vec<Change>> {
    let file = QasmFile::new(
        FileName::new(&query.file_name()),
        search::program(&found).into(),
        None,
    )?;
    if !search::is_singlet(&found) {
        let note = format!("{} The circuit in use stays.", query.describe(&found));
        return Ok(vec![Change::KeepCircuit(file), Change::Message(note)]);
    }
    Ok(vec![
        Change::AddCircuit(file),
        Change::Notify(Notice::CircuitFound),
        Change::Message(query.describe(&found)),
    ])
}

impl View for SearchView {
    fn name(&self) -> &'static str {
        "search"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let preparation = &context.scenario().preparation;
        self.comparison.sync(jobs, When::OnceShown, || {
            ComparisonQuery::new(context.workspace)
        });
        self.circuit
            .sync(jobs, When::OnceShown, || Ok(CircuitQuery::new(preparation)));
    }

    fn status(&self) -> Status {
        self.comparison.status().and(self.circuit.status())
    }

    fn caption(&self, _: Context) -> String {
        ":export FILE.qasm writes the circuit in use".into()
    }

    fn draw(&self, _: Context, canvas: &mut Canvas) {
        let mut canvas = canvas.indented(1);
        let comparison = self.comparison.latest();
        let comparison_height = 2 + comparison.map_or(0, |shown| shown.answer.len() as u16);
        let mut spare = RowBudget::of(&canvas, 1 + diagram::HEIGHT + 1 + comparison_height);
        let outcomes_height = spare.take(histogram::HEIGHT, 0);
        let glossary_height = spare.take(glossary::HEIGHT, 1);
        let [question, circuit, outcomes, table, words] = canvas.spread([
            1,
            diagram::HEIGHT + 1,
            outcomes_height,
            comparison_height,
            glossary_height,
        ]);
        self.draw_question(&mut canvas.at(question));
        if let Some(current) = self.circuit.current() {
            draw_circuit(current, &mut canvas.at(circuit));
            let chances = current.answer.end().distribution.probabilities();
            histogram::draw(&mut canvas.at(outcomes), &chances);
        }
        if let Some(shown) = comparison {
            draw_comparison(shown, &mut canvas.at(table));
        }
        glossary::draw(glossary::OF_FIGURES, &mut canvas.at(words));
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        match action {
            TOPOLOGY => self.topology = cycle(Topology::ALL, &self.topology, 1),
            Action::MORE => self.cnots = self.cnots.saturating_add(1).min(MAX_CNOTS),
            Action::LESS => self.cnots = self.cnots.saturating_sub(1).min(MAX_CNOTS),
            Action::ACCEPT => {
                let query = self.search_query(context);
                let label = "Searching for a circuit";
                return Ok(Change::query(label, TaskKind::Independent, query, adopt_found).into());
            }
            _ => return Ok(Reply::Unused),
        }
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        Exporter::of(self.comparison.complete(), |query, circuits| {
            let columns = columns::of_noise(query.noise);
            comparison::records(circuits).with_columns(&columns)
        })
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(self.search_query(context).command())
    }

    fn reaction_to(&self, notice: Notice) -> Option<Reaction> {
        (notice == Notice::CircuitFound).then_some(Reaction::TakeFocus)
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Circuit(CircuitView::Search))
    }

    fn store(&self, views: &mut Views) {
        views.circuit.topology = self.topology.into();
        views.circuit.cnots = self.cnots;
    }

    fn restore(&mut self, views: &Views) {
        self.topology = views.circuit.topology.parse().unwrap_or(self.topology);
        self.cnots = views.circuit.cnots;
    }
}

fn draw_circuit(current: &Answered<CircuitQuery>, canvas: &mut Canvas) {
    let name = current.query.preparation.circuit.name();
    canvas.put(0, 0, &format!("The circuit in use: {name}"), Role::Dim);
    // Use one step past the measurement, so that no gate is highlighted.
    let past_the_end = current.answer.snapshots.len();
    diagram::draw(&mut canvas.below(1), &current.answer, past_the_end);
}

fn draw_comparison(shown: &Answered<ComparisonQuery>, canvas: &mut Canvas) {
    let noise = shown.query.noise;
    let describe =
        |setting: NoiseSetting| format!("{} {}", setting.label, setting.describe_value(noise));
    let settings: Vec<String> = NoiseSetting::changed_in(noise).map(describe).collect();
    let heading = format!("Exact, under noise: {}", settings.join(", "));
    canvas.put(0, 0, &heading, Role::Dim);
    COMPARISON.header(canvas, 1);
    for (y, compared) in (2..).zip(&shown.answer) {
        COMPARISON.row(canvas, y, &cells(compared));
    }
}

fn cells(compared: &ComparedCircuit) -> [Text; 6] {
    [
        Text::plain(&compared.name),
        Text::plain(compared.cnots),
        Text::plain(format!("{:.4}", compared.merit.f_q.unwrap_or(0.0))),
        Text::plain(format!("{:.4}", compared.merit.f_c)),
        Text::plain(words::percent(compared.merit.leak, 2)),
        Text::dim(compared.origin),
    ]
}
