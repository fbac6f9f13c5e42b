//! The user's workspace: the scenario, the pinned scenarios, and the imported files.

use std::sync::Arc;

use super::imports::{DataFile, QasmFile, UnreadFile};
use super::settings::Scenario;
use crate::error::{Result, bail};
use crate::words;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Workspace {
    pub scenario: Scenario,
    pub pins: Vec<Pin>,
    /// Imported counts.
    pub files: Vec<DataFile>,
    /// Files of counts that are stored in the session, but that this version cannot read.
    pub unread: Vec<UnreadFile>,
    /// Circuits that were imported, or found by the circuit search.
    pub circuits: Vec<QasmFile>,
}

/// A scenario kept for comparison.
#[derive(Debug, Clone, PartialEq)]
pub struct Pin {
    pub letter: char,
    pub note: String,
    pub scenario: Scenario,
}

impl Pin {
    /// The note, and the conditions that were pinned.
    pub fn describe(&self) -> String {
        let conditions = self.scenario.conditions();
        let mu = words::decimal(conditions.parameters.mu());
        let lambda = words::decimal(conditions.parameters.lambda());
        let conditions = format!("μ {mu}, λ {lambda}, {}", conditions.label());
        if self.note.is_empty() {
            conditions
        } else {
            format!("{} · {conditions}", self.note)
        }
    }
}

impl Workspace {
    /// Pins the scenario, and returns the letter that it is given.
    pub fn pin(&mut self, note: String) -> Result<char> {
        let is_free = |letter: &char| self.pins.iter().all(|pin| pin.letter != *letter);
        let Some(letter) = ('A'..='F').find(is_free) else {
            bail!("There are six pins already; remove one, as in :unpin A");
        };
        self.pins.push(Pin {
            letter,
            note,
            scenario: self.scenario.clone(),
        });
        Ok(letter)
    }

    /// The index of the pin with this letter, in upper or lower case.
    pub fn find_pin(&self, letter: &str) -> Result<usize> {
        let is_named = |pin: &Pin| letter.eq_ignore_ascii_case(&pin.letter.to_string());
        match self.pins.iter().position(is_named) {
            Some(index) => Ok(index),
            None => bail!("There is no pin '{letter}'; Charts shows each pin with its letter."),
        }
    }

    /// Includes the folder in the name of `file` if a different import already has that name.
    pub fn disambiguate_name(&self, file: &mut DataFile) {
        let clashes = |known: &DataFile| known.name == file.name && !known.has_text(file.text());
        if self.files.iter().any(clashes) {
            file.name.include_folder();
        }
    }

    /// Adds a file of counts unless it is already present, and returns its index.
    pub fn add_file(&mut self, file: DataFile) -> usize {
        self.unread.retain(|unread| !file.has_text(&unread.text));
        if let Some(index) = self.files.iter().position(|known| *known == file) {
            // Replace the old entry, which may lack the file's path.
            self.files[index] = file;
            return index;
        }
        self.files.push(file);
        self.files.len() - 1
    }

    /// The text of the import with this name, unless only its tally was stored.
    pub fn text_named(&self, name: &str) -> Option<&Arc<str>> {
        let whole = self.files.iter().filter(|file| !file.is_tally());
        let mut texts = whole
            .map(|file| (&file.name, file.text()))
            .chain(self.unread.iter().map(|file| (&file.name, &file.text)))
            .chain(self.circuits.iter().map(|file| (&file.name, file.text())));
        texts
            .find(|(own, _)| own.as_str() == name)
            .map(|(_, text)| text)
    }

    /// Adds a circuit unless it is there already.
    pub fn add_circuit(&mut self, file: QasmFile) {
        if !self.circuits.contains(&file) {
            self.circuits.push(file);
        }
    }

    /// Removes the imports with this name.
    pub fn close(&mut self, name: &str) -> Result<()> {
        let counts = self.files.iter().map(|file| file.name.as_str());
        let unread = self.unread.iter().map(|file| file.name.as_str());
        let circuits = self.circuits.iter().map(|file| file.name.as_str());
        let names: Vec<&str> = counts.chain(unread).chain(circuits).collect();
        if !names.contains(&name) {
            let known = if names.is_empty() {
                "none".into()
            } else {
                names.join(", ")
            };
            bail!("No import is called '{name}'. The session has: {known}");
        }
        self.files.retain(|file| file.name.as_str() != name);
        self.unread.retain(|file| file.name.as_str() != name);
        self.circuits.retain(|file| file.name.as_str() != name);
        Ok(())
    }
}
