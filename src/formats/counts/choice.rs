//! Chooses between the ways to read a file. It never just takes the first one that works: the best
//! candidates must agree, or else the caller is asked.

use super::candidate::{Candidate, Evidence};
use super::dataset::Dataset;
use super::error::{ReadError, Result, invalid};
use super::file::CountsFile;
use super::options::{Choice, CountsOptions, Question};
use crate::error::quoted;
use crate::quantum::{Measurements, Setting};

/// The limit on evaluated and listed candidates. Each may need a pass over a huge file.
const MAX_LISTED: usize = 12;

/// The largest error of a probability that was rounded to two decimals.
const ROUNDING: f64 = 0.0051;

/// A candidate with its number for `--pick`.
#[derive(Clone, Copy)]
struct Numbered<'c, 'a> {
    number: usize,
    candidate: &'c Candidate<'a>,
}

struct Evaluated<'c, 'a> {
    entry: Numbered<'c, 'a>,
    outcome: Result<Dataset>,
}

pub(super) fn decide(
    mut candidates: Vec<Candidate>,
    options: &CountsOptions,
) -> Result<CountsFile> {
    // Detecting the notation needs a pass over the entries, so it is skipped for long lists.
    if candidates.len() <= MAX_LISTED {
        let in_each_notation = candidates.into_iter().flat_map(Candidate::in_each_notation);
        candidates = in_each_notation.collect();
    }
    candidates.sort_by_key(|candidate| candidate.evidence);
    let all: Vec<Numbered> = (1..)
        .zip(&candidates)
        .map(|(number, candidate)| Numbered { number, candidate })
        .collect();
    let Some(first) = candidates.first() else {
        return Err(invalid!("there are no outcomes in it"));
    };

    if let Some(pick) = &options.pick {
        return agreed_reading(&picked(&all, pick, options)?, options);
    }
    // A candidate that only has the shape of data still competes: it may be a second result.
    let weakest = first.evidence.max(Evidence::Shape);
    let best = all.partition_point(|entry| entry.candidate.evidence <= weakest);
    let (competing, others) = all.split_at(best);
    let mut file = agreed_reading(competing, options)?;
    file.notes.extend(note_on_skipped(others, options));
    if first.evidence == Evidence::Contradicted {
        let doubt = "by its name this is not a measurement, but nothing else was found in the file";
        file.notes.push(doubt.into());
    }
    Ok(file)
}

/// The candidates that `pick` selects: by number, by whole field name, or by a part of the name.
fn picked<'c, 'a>(
    all: &[Numbered<'c, 'a>],
    pick: &str,
    options: &CountsOptions,
) -> Result<Vec<Numbered<'c, 'a>>> {
    let number = pick.parse::<usize>().ok();
    let rules: [&dyn Fn(&Numbered) -> bool; 3] = [
        &|entry| Some(entry.number) == number,
        &|entry| entry.candidate.field == pick,
        &|entry| number.is_none() && entry.candidate.field.contains(pick),
    ];
    for rule in rules {
        let named: Vec<Numbered> = all.iter().copied().filter(rule).collect();
        if !named.is_empty() {
            return Ok(named);
        }
    }
    let doubt = format!("{} names nothing in it", quoted(pick));
    Err(ask(doubt, &evaluate_first(all, options), options))
}

/// The result that these candidates agree on, or else a question to the caller.
fn agreed_reading(competing: &[Numbered], options: &CountsOptions) -> Result<CountsFile> {
    let mut evaluated = evaluate_first(competing, options);
    // The first candidate is the most likely one. It stays if it fails, so its error is not hidden.
    let first = competing[0].number;
    evaluated.retain(|each| {
        let is_explicit = each.entry.candidate.evidence == Evidence::Explicit;
        is_explicit || each.entry.number == first || each.outcome.is_ok()
    });
    if evaluated.iter().all(|each| each.outcome.is_err()) {
        return evaluated.remove(0).into_file();
    }
    if competing.len() > MAX_LISTED {
        let doubt = format!(
            "it holds {} results, of which these are the first",
            competing.len()
        );
        return Err(ask(doubt, &evaluated, options));
    }
    if !all_agree(&evaluated) {
        let doubt = match evaluated.iter().find_map(|each| each.entry.candidate.doubt) {
            Some(doubt) => doubt.into(),
            None => format!("it holds {} results that differ", evaluated.len()),
        };
        return Err(ask(doubt, &evaluated, options));
    }
    // Prefer counts to the probabilities that were rounded from them.
    let with_counts = evaluated.iter().position(Evaluated::has_whole_counts);
    evaluated.remove(with_counts.unwrap_or(0)).into_file()
}

fn evaluate_first<'c, 'a>(
    entries: &[Numbered<'c, 'a>],
    options: &CountsOptions,
) -> Vec<Evaluated<'c, 'a>> {
    let evaluate = |&entry: &Numbered<'c, 'a>| Evaluated {
        entry,
        outcome: entry.candidate.read(options),
    };
    entries.iter().take(MAX_LISTED).map(evaluate).collect()
}

fn all_agree(evaluated: &[Evaluated]) -> bool {
    let pair_agrees = |a: &Evaluated, b: &Evaluated| match (&a.outcome, &b.outcome) {
        (Ok(a), Ok(b)) => agree(a, b),
        _ => false,
    };
    evaluated
        .iter()
        .all(|a| evaluated.iter().all(|b| pair_agrees(a, b)))
}

/// Whether two readings are the same, or one is the other's counts as rounded probabilities.
fn agree(a: &Dataset, b: &Dataset) -> bool {
    let ([one], [other]) = (a.settings.as_slice(), b.settings.as_slice()) else {
        return a.settings == b.settings && a.calibration == b.calibration;
    };
    if is_whole_counts(one) && is_whole_counts(other) && one.shots != other.shots {
        return false;
    }
    let is_one_rounded = is_whole_counts(one) != is_whole_counts(other);
    let tolerance = if is_one_rounded { ROUNDING } else { 1e-9 };
    let mut pairs = one.frequencies.iter().zip(other.frequencies);
    pairs.all(|(x, y)| (x - y).abs() <= tolerance)
}

fn is_whole_counts(setting: &Setting) -> bool {
    // A single weight of 1 gives no number of shots, but it is exact.
    setting.frequencies.contains(&1.0)
        || setting.shots.is_some_and(|shots| {
            let is_whole = |count: f64| (count - count.round()).abs() < 1e-6;
            let mut frequencies = setting.frequencies.iter();
            frequencies.all(|frequency| is_whole(frequency * shots as f64))
        })
}

fn ask(doubt: String, evaluated: &[Evaluated], options: &CountsOptions) -> ReadError {
    let choices = evaluated
        .iter()
        .map(|each| each.as_choice(options))
        .collect();
    ReadError::Unsure(Question { doubt, choices })
}

/// A note on the first readable candidate that was skipped because of its name.
fn note_on_skipped(others: &[Numbered], options: &CountsOptions) -> Option<String> {
    let entry = others
        .iter()
        .filter(|entry| entry.candidate.evidence == Evidence::Contradicted)
        .take(MAX_LISTED)
        .find(|entry| entry.candidate.read(options).is_ok())?;
    Some(format!(
        "passed over {}, which does not seem to be the measurement; --pick {} reads it",
        entry.candidate.field, entry.number
    ))
}

impl Evaluated<'_, '_> {
    fn has_whole_counts(&self) -> bool {
        let dataset = self.outcome.as_ref();
        dataset.is_ok_and(|dataset| is_whole_counts(dataset.zzzz()))
    }

    fn as_choice(&self, options: &CountsOptions) -> Choice {
        let candidate = self.entry.candidate;
        let name = match candidate.field.as_str() {
            "" => candidate.format.to_string(),
            field => field.into(),
        };
        let content = match &self.outcome {
            Ok(dataset) => match dataset.zzzz().shots {
                Some(1) => "1 shot".into(),
                Some(shots) => format!("{shots} shots"),
                None => "probabilities".into(),
            },
            Err(error) => format!("not readable: {}", error.summary()),
        };
        Choice {
            description: format!("{name} ({content})"),
            options: CountsOptions {
                pick: Some(self.entry.number.to_string()),
                ..options.clone()
            },
        }
    }

    fn into_file(self) -> Result<CountsFile> {
        let candidate = self.entry.candidate;
        let dataset = self.outcome.map_err(|error| match error {
            ReadError::Invalid { has_line, .. } if !has_line && !candidate.field.is_empty() => {
                error.at(format!("in {}", candidate.field))
            }
            other => other,
        })?;
        Ok(CountsFile {
            measurements: Measurements {
                settings: dataset.settings,
                calibration: dataset.calibration,
            },
            bit_order: dataset.order.bit_order,
            bit_order_assumed: dataset.order.is_assumed,
            bit_order_basis: dataset.order.reason,
            format: candidate.format,
            field: candidate.field.clone(),
            qubits: dataset.qubits,
            notes: dataset.notes,
        })
    }
}
