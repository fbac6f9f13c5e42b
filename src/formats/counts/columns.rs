//! Which columns of a table, or fields of a record, hold the outcomes and their weights.

/// Words that the name of the outcomes' column may contain, the most telling first.
const KEY_WORDS: &[&str] = &[
    "bit",
    "outcome",
    "state",
    "key",
    "result",
    "measurement",
    "label",
];

/// The same for the weights' column.
const WEIGHT_WORDS: &[&str] = &[
    "count",
    "shots",
    "freq",
    "occurrence",
    "prob",
    "weight",
    "value",
];

/// The places of two different columns.
#[derive(Debug, Clone, Copy)]
pub(super) struct Columns {
    pub key: usize,
    pub weight: usize,
}

impl Columns {
    /// The two columns, if a header names both.
    pub fn named_in<'a>(header: impl Iterator<Item = &'a str> + Clone) -> Option<Self> {
        let key = find_column(header.clone(), KEY_WORDS)?;
        let weight = find_column(header, WEIGHT_WORDS)?;
        (key != weight).then_some(Self { key, weight })
    }
}

fn find_column<'a>(header: impl Iterator<Item = &'a str> + Clone, words: &[&str]) -> Option<usize> {
    words.iter().find_map(|word| {
        let mut names = header.clone();
        names.position(|name| name.to_lowercase().contains(word))
    })
}
