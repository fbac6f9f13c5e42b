//! What the name of a column or of a field says about its contents.

/// Parts of words. A space stands for the start or the end of a word.
type Words = &'static [&'static str];

const OUTCOME: Words = &[
    " bit",
    "outcome",
    "state",
    " key",
    "result",
    "measurement",
    "label",
    "pattern",
    "sample",
    "memory",
    "readout",
    "string",
];
const WEIGHT: Words = &[
    "count",
    "freq",
    "occurrence",
    "prob",
    "weight",
    "coincidence",
    "percent",
    "histogram",
    "dist",
    "fraction",
    "population",
    " hits ",
    " events ",
];
/// These could also name the number of all shots, or an outcome.
const AMBIGUOUS_WEIGHT: Words = &[" shots ", " value", " n ", " p ", "total"];
const ROW_NUMBER: Words = &[
    " shot ",
    "index",
    " idx ",
    " id ",
    "trial",
    "repetition",
    " rep ",
    " row ",
    "unnamed",
    " no ",
];
const GROUP: Words = &[
    " run ",
    " job",
    "experiment ",
    "circuit",
    "batch",
    "setting",
    "basis",
    "backend",
    "device",
    " pub ",
];
const IDEAL: Words = &[
    "ideal",
    "theor",
    "expect",
    "target",
    "exact",
    "predict",
    "noiseless",
];
/// Words that leave a weight just that, where `dark_counts` and `aer_counts` are something more.
const NEUTRAL: Words = &[
    "raw", "measured", "observed", "n", "num", "number", "of", "relative", "rel", "shot", "shots",
];
/// What is said about an experiment, beside its outcomes.
const METADATA: Words = &[
    " err",
    " std",
    "sigma",
    "uncert",
    " var ",
    "variance",
    " low",
    " high",
    " upper",
    " ci ",
    " cum",
    " rank",
    " time",
    "duration",
    " seed",
    "qubit",
    "clbit",
    "delta",
    " diff",
    "layout",
    " map",
    " t1 ",
    " t2 ",
    "fidelit",
    "calib",
    "option",
    "config",
    "metadata",
    "param",
    "leak",
    " amp",
    "hamming",
    "parity",
    " dark",
    "background",
    "accidental",
    "singles",
    " num bits ",
];

/// A name in lower case, with a space before and after each of its words.
#[derive(Debug, Clone, Default)]
pub(super) struct Name(String);

impl Name {
    pub fn new(name: &str) -> Self {
        /// A longer name is a sentence, and only its start is looked at.
        const MAX_LENGTH: usize = 200;

        let mut words = String::from(" ");
        let mut follows_lower_case = false;
        for c in name.chars().take(MAX_LENGTH) {
            if !c.is_alphanumeric() || (c.is_uppercase() && follows_lower_case) {
                words.push(' ');
            }
            if c.is_alphanumeric() {
                words.extend(c.to_lowercase());
            }
            follows_lower_case = c.is_lowercase();
        }
        Self(words + " ")
    }

    pub fn is_empty(&self) -> bool {
        self.0.trim().is_empty()
    }

    pub fn says_outcome(&self) -> bool {
        self.has(OUTCOME) && !self.has(WEIGHT) && !self.has(ROW_NUMBER)
    }

    pub fn says_data(&self) -> bool {
        self.has(&[" data ", " output", " measured ", " observed ", " raw "])
    }

    pub fn says_weight(&self) -> bool {
        self.has(WEIGHT)
    }

    /// Whether it says weight, and nothing of whose.
    pub fn says_only_weight(&self) -> bool {
        let is_weight = |word: &str| WEIGHT.iter().any(|part| word.contains(part.trim()));
        let mut words = self.0.split_whitespace();
        self.says_weight() && words.all(|word| is_weight(word) || NEUTRAL.contains(&word))
    }

    /// Whether it is about the order of bits.
    pub fn says_order(&self) -> bool {
        self.has(&["bit order", "bitorder", "endian"])
    }

    pub fn may_say_weight(&self) -> bool {
        self.has(WEIGHT) || self.has(AMBIGUOUS_WEIGHT)
    }

    /// Whether it could be the number of all shots.
    pub fn says_total(&self) -> bool {
        self.has(&[" shots ", "nshots", "total"])
    }

    pub fn says_percent(&self) -> bool {
        self.has(&["percent", " pct "])
    }

    pub fn says_row_number(&self) -> bool {
        self.has(ROW_NUMBER) && !self.has(WEIGHT)
    }

    /// Whether its values could tell one result from another.
    pub fn says_group(&self) -> bool {
        self.has(GROUP) && !self.has(WEIGHT)
    }

    /// Whether it is what should have been measured.
    pub fn says_ideal(&self) -> bool {
        self.has(IDEAL)
    }

    /// Whether it is neither outcomes nor their weights, whatever it looks like.
    pub fn says_metadata(&self) -> bool {
        self.has(METADATA)
    }

    fn has(&self, words: Words) -> bool {
        words.iter().any(|word| self.0.contains(word))
    }
}

/// A name from a file, fit to be shown: short, and without control characters.
pub(super) fn for_display(name: &str) -> String {
    const MAX_LENGTH: usize = 60;
    let printable = name.chars().filter(|c| !c.is_control());
    printable.take(MAX_LENGTH).collect()
}
