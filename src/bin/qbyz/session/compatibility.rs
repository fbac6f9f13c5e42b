//! A session stores the text of its imported files. This version may read that text differently
//! from the version that saved the session. This module finds and describes such differences.

use std::sync::Arc;

use qbyz::Distribution;
use qbyz::formats::{BitOrder, CountsFile, CountsFormat};
use qbyz::quantum::NoiseModel;

use super::stored::Results;
use crate::scenario::{CircuitChoice, DataFile, QasmFile, RawCounts, Scenario, Source, Workspace};
use crate::words::{self, share};

/// The differences that were found when a session was opened.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Compatibility {
    /// A paragraph for each file that is, or may be, read differently now.
    pub notes: Vec<String>,
    /// The scenario and the results as they were saved, if the circuit is now read differently.
    pub as_saved: Option<Box<(Scenario, Results)>>,
}

impl Compatibility {
    /// The checks that apply to a session of any version. They find the sources that differ from
    /// their files, and the files that are now rejected.
    pub fn of(workspace: &Workspace) -> Self {
        let unread = workspace.unread.iter().map(|file| {
            format!(
                "{0} is now set aside: {1}. The session keeps its text; in the \
                 explorer, :open {0} reads that again.",
                file.name, file.reason
            )
        });
        let refused = circuits(workspace).into_iter().filter_map(|file| {
            Some(format!(
                "{} would now be refused: {}. The session keeps the circuit as it was read then.",
                file.name,
                file.refusal()?
            ))
        });
        let files = workspace.files.iter();
        let stale = files.filter_map(|file| change_in_source(file, workspace));
        Self {
            notes: stale.chain(unread).chain(refused).collect(),
            as_saved: None,
        }
    }

    /// Adds a note about the fields that this version of qbyz does not know.
    pub fn note_unknown_fields(&mut self, fields: &[String]) {
        if fields.is_empty() {
            return;
        }
        self.notes.push(format!(
            "This session has fields that this version of qbyz does not know: {}. They are \
             ignored, so the results may differ, and saving the session leaves them out. Upgrade \
             qbyz, or correct the names if you edited the file.",
            fields.join(", ")
        ));
    }

    /// Adds what has changed since the first release, and removes the results that no longer hold.
    pub fn since_first_release(&mut self, workspace: &Workspace, results: &mut Results) {
        for file in &workspace.files {
            self.notes.extend(possible_change(file, workspace));
        }
        for file in circuits(workspace) {
            self.notes.extend(change_in_circuit(file));
        }

        let scenario = &workspace.scenario;
        let mut as_saved = scenario.clone();
        if let Source::Circuit(preparation) = &mut as_saved.source
            && restore(&mut preparation.circuit)
        {
            restore(&mut as_saved.preparation.circuit);
            self.as_saved = Some(Box::new((as_saved, std::mem::take(results))));
        } else if restore(&mut as_saved.preparation.circuit) {
            self.as_saved = Some(Box::new((as_saved, results.clone())));
            results.circuit = None;
        }
    }
}

fn scenarios(workspace: &Workspace) -> impl Iterator<Item = &Scenario> {
    let pinned = workspace.pins.iter().map(|pin| &pin.scenario);
    [&workspace.scenario].into_iter().chain(pinned)
}

/// The distinct imported circuits in all parts of the session.
fn circuits(workspace: &Workspace) -> Vec<&QasmFile> {
    let mut files: Vec<&QasmFile> = workspace.circuits.iter().collect();
    for scenario in scenarios(workspace) {
        let of_source = match &scenario.source {
            Source::Circuit(preparation) => Some(preparation),
            Source::Ideal | Source::White { .. } | Source::Counts(_) => None,
        };
        for preparation in of_source.into_iter().chain([&scenario.preparation]) {
            if let CircuitChoice::File(file) = &preparation.circuit
                && !files.contains(&file)
            {
                files.push(file);
            }
        }
    }
    files
}

/// The sources that were taken from this file with the same reading options.
fn sources_from<'w>(file: &DataFile, workspace: &'w Workspace) -> Vec<&'w RawCounts> {
    let chosen = file.options();
    let is_from_it = |counted: &&RawCounts| {
        counted.name == file.name
            && (counted.qubits, &counted.pick) == (chosen.qubits, &chosen.pick)
            && chosen
                .bit_order
                .is_none_or(|order| order == counted.bit_order)
    };
    let counted = scenarios(workspace).filter_map(|scenario| match &scenario.source {
        Source::Counts(counted) => Some(counted.as_ref()),
        Source::Ideal | Source::White { .. } | Source::Circuit(_) => None,
    });
    counted.filter(is_from_it).collect()
}

/// Describes how a source differs from its file. A source keeps the probabilities it was made with.
fn change_in_source(file: &DataFile, workspace: &Workspace) -> Option<String> {
    let now = file.counts().measurements.source().ok()?;
    let files = workspace.files.iter();
    let same_name = files.filter(|other| other.name == file.name);
    let current: Vec<Distribution> = same_name
        .filter_map(|other| other.counts().measurements.source().ok())
        .collect();
    let differ = |a, b: &Distribution| biggest_change(a, b).is_some();
    let is_stale = |then: &Distribution| current.iter().all(|now| differ(now, then));
    let sources = sources_from(file, workspace).into_iter();
    let then = sources.map(|counted| counted.distribution).find(is_stale)?;

    let outcome = biggest_change(&now, &then)?;
    Some(format!(
        "{0} is now read as {1}. So {outcome:04b} has {2} of the shots, where it had {3}. The \
         noise source or pin that was taken from it keeps the old chances; in the explorer, \
         :counts {0} takes the new.",
        file.name,
        reading_with_notes(file.counts()),
        share(now.probabilities()[outcome]),
        share(then.probabilities()[outcome])
    ))
}

/// The outcome whose probability differs most, if any differs.
fn biggest_change(a: &Distribution, b: &Distribution) -> Option<usize> {
    let change = |outcome: usize| (a.probabilities()[outcome] - b.probabilities()[outcome]).abs();
    let biggest = (0..16).max_by(|&x, &y| change(x).total_cmp(&change(y)))?;
    (change(biggest) > 1e-12).then_some(biggest)
}

/// Warns about a file that was never a source. Version 1 stored only its text, so we cannot
/// compare.
fn possible_change(file: &DataFile, workspace: &Workspace) -> Option<String> {
    let is_unknown = sources_from(file, workspace).is_empty() && !was_read_alike(file.counts());
    is_unknown.then(|| {
        format!(
            "{} is now read as {}. The release that saved this session may have read it \
             otherwise, so check any figures that you took from it.",
            file.name,
            reading_with_notes(file.counts())
        )
    })
}

/// Whether the first release certainly read a file as it is read now. That release took the first
/// field or column that fitted, and recognised only a few formats with qubit 0 on the left.
fn was_read_alike(counts: &CountsFile) -> bool {
    use CountsFormat::*;
    const KNOWN_THEN: [&str; 3] = ["as asked", "a Counter", "rows of single bits"];

    let is_alike = match counts.format {
        Own | Paper | Qiskit | QiskitExperiments | Braket => true,
        Ionq => counts.field.ends_with("histogram.registers.output_all"),
        Map | Shots | Weights | Table => {
            let is_the_basis = |known: &&str| counts.bit_order_basis.starts_with(known);
            let has_bit_columns = counts.field.starts_with("columns");
            counts.bit_order == BitOrder::Q0Right
                || has_bit_columns
                || KNOWN_THEN.iter().any(is_the_basis)
        }
        _ => false,
    };
    is_alike && counts.notes.is_empty()
}

fn reading_with_notes(counts: &CountsFile) -> String {
    let mut parts = vec![words::reading(counts)];
    parts.extend_from_slice(&counts.notes);
    parts.join("; ")
}

fn change_in_circuit(file: &QasmFile) -> Option<String> {
    let then = as_read_then(file)?;
    let mut causes = file.notes().to_vec();
    let (cnots, cnots_then) = (file.circuit().cnots(), then.circuit().cnots());
    if cnots < cnots_then {
        causes.push(format!(
            "a standard gate that it defines for itself now counts as that gate, which makes \
             {cnots} two-qubit gates where there were {cnots_then}"
        ));
    }
    let fidelity = |file: &QasmFile| {
        let state = file.circuit().state(&NoiseModel::default());
        format!("{:.4}", state.fidelity())
    };
    let (now, then) = (fidelity(file), fidelity(&then));
    if now != then {
        causes.push(format!(
            "without noise its Fq is {now}, where it was {then}"
        ));
    }
    Some(format!(
        "{} is now read otherwise: {}. The results that rest on it are computed anew.",
        file.name,
        causes.join("; ")
    ))
}

/// The file as the first release read it, if that differs from the current reading.
fn as_read_then(file: &QasmFile) -> Option<QasmFile> {
    let then = QasmFile::as_in_first_release(file.name.clone(), Arc::clone(file.text())).ok()?;
    (then.circuit() != file.circuit()).then_some(then)
}

/// Replaces a circuit by the first release's reading of it. Returns whether that changed it.
fn restore(choice: &mut CircuitChoice) -> bool {
    let CircuitChoice::File(file) = choice else {
        return false;
    };
    let Some(then) = as_read_then(file) else {
        return false;
    };
    *file = then;
    true
}
