//! Guesses the contents of a column or a field from keywords in its name.

/// Substrings to search for. A space matches the start or the end of a word.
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
/// These words could also name the total number of shots, or an outcome.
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
/// Words that do not change what a weight means, unlike those in `dark_counts` or `aer_counts`.
const NEUTRAL: Words = &[
    "raw", "measured", "observed", "n", "num", "number", "of", "relative", "rel", "shot", "shots",
];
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
        /// Only the start of a longer name is examined.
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

    /// Whether it names a weight with no qualifier, like `raw_counts` but unlike `dark_counts`.
    pub fn says_only_weight(&self) -> bool {
        let is_weight = |word: &str| WEIGHT.iter().any(|part| word.contains(part.trim()));
        let mut words = self.0.split_whitespace();
        self.says_weight() && words.all(|word| is_weight(word) || NEUTRAL.contains(&word))
    }

    pub fn says_order(&self) -> bool {
        self.has(&["bit order", "bitorder", "endian"])
    }

    pub fn may_say_weight(&self) -> bool {
        self.has(WEIGHT) || self.has(AMBIGUOUS_WEIGHT)
    }

    /// Whether it could name the total number of shots.
    pub fn says_total(&self) -> bool {
        self.has(&[" shots ", "nshots", "total"])
    }

    pub fn says_percent(&self) -> bool {
        self.has(&["percent", " pct "])
    }

    pub fn says_row_number(&self) -> bool {
        self.has(ROW_NUMBER) && !self.has(WEIGHT)
    }

    /// Whether its values could distinguish several results, as those of `job` or `basis` do.
    pub fn says_group(&self) -> bool {
        self.has(GROUP) && !self.has(WEIGHT)
    }

    /// Whether it names theoretical values and not measured ones.
    pub fn says_ideal(&self) -> bool {
        self.has(IDEAL)
    }

    /// Whether it names something other than outcomes or weights, whatever the values look like.
    pub fn says_metadata(&self) -> bool {
        self.has(METADATA)
    }

    fn has(&self, words: Words) -> bool {
        words.iter().any(|word| self.0.contains(word))
    }
}

/// Shortens a name from a file and removes its control characters.
pub(super) fn for_display(name: &str) -> String {
    const MAX_LENGTH: usize = 60;
    let printable = name.chars().filter(|c| !c.is_control());
    printable.take(MAX_LENGTH).collect()
}
