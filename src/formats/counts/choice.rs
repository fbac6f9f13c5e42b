//! The one place that decides between the ways to read a file. It never takes the first that fits:
//! the best readings must agree, or else the caller is asked.

use super::candidate::{Candidate, Evidence};
use super::error::{ReadError, Result, invalid};
use super::file::CountsFile;
use super::found::Found;
use super::options::{Choice, CountsOptions, Question};
use crate::error::quoted;
use crate::quantum::{Measurements, Setting};

/// The most readings that are worked out and listed. Each may take a pass over a huge file.
const MOST_LISTED: usize = 12;

/// How far probabilities that were rounded to two decimals may be from their counts.
const ROUNDING: f64 = 0.0051;

/// A candidate, with the number by which it is picked.
#[derive(Clone, Copy)]
struct Numbered<'c, 'a> {
    number: usize,
    candidate: &'c Candidate<'a>,
}

/// A candidate that has been worked out.
struct Tried<'c, 'a> {
    entry: Numbered<'c, 'a>,
    outcome: Result<Found>,
}

pub(super) fn decide(
    mut candidates: Vec<Candidate>,
    options: &CountsOptions,
) -> Result<CountsFile> {
    // Telling the notation takes a pass over the entries, so many candidates are spared it.
    if candidates.len() <= MOST_LISTED {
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
        return among(&picked(&all, pick, options)?, options);
    }
    // What only has the shape of data may still be a second result.
    let weakest = first.evidence.max(Evidence::Shape);
    let best = all.partition_point(|entry| entry.candidate.evidence <= weakest);
    let (rivals, others) = all.split_at(best);
    let mut file = among(rivals, options)?;
    file.notes.extend(note_on_passed_over(others, options));
    if first.evidence == Evidence::Against {
        let doubt = "by its name this is not a measurement, but nothing else was found in the file";
        file.notes.push(doubt.into());
    }
    Ok(file)
}

/// The candidates that a pick names: by a number, by a whole field, or by a part of their fields.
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
    Err(ask(doubt, &try_first_few(all, options), options))
}

/// The reading that these candidates agree on.
fn among(rivals: &[Numbered], options: &CountsOptions) -> Result<CountsFile> {
    let mut tried = try_first_few(rivals, options);
    // The first is the natural reading. If that one fails, the others are no safe substitute.
    let first = rivals[0].number;
    tried.retain(|each| {
        let is_marked = each.entry.candidate.evidence == Evidence::Marked;
        is_marked || each.entry.number == first || each.outcome.is_ok()
    });
    if tried.iter().all(|each| each.outcome.is_err()) {
        return tried.remove(0).into_file();
    }
    if rivals.len() > MOST_LISTED {
        let doubt = format!(
            "it holds {} results, of which these are the first",
            rivals.len()
        );
        return Err(ask(doubt, &tried, options));
    }
    if !all_agree(&tried) {
        let doubt = match tried.iter().find_map(|each| each.entry.candidate.doubt) {
            Some(doubt) => doubt.into(),
            None => format!("it holds {} results that differ", tried.len()),
        };
        return Err(ask(doubt, &tried, options));
    }
    // Counts are better than the probabilities that were rounded from them.
    let fullest = tried.iter().position(Tried::has_whole_counts);
    tried.remove(fullest.unwrap_or(0)).into_file()
}

fn try_first_few<'c, 'a>(
    entries: &[Numbered<'c, 'a>],
    options: &CountsOptions,
) -> Vec<Tried<'c, 'a>> {
    let try_one = |&entry: &Numbered<'c, 'a>| Tried {
        entry,
        outcome: entry.candidate.read(options),
    };
    entries.iter().take(MOST_LISTED).map(try_one).collect()
}

fn all_agree(tried: &[Tried]) -> bool {
    let pair_agrees = |a: &Tried, b: &Tried| match (&a.outcome, &b.outcome) {
        (Ok(a), Ok(b)) => agree(a, b),
        _ => false,
    };
    tried
        .iter()
        .all(|a| tried.iter().all(|b| pair_agrees(a, b)))
}

/// Whether two readings are the same, or one is the other's counts as rounded probabilities.
fn agree(a: &Found, b: &Found) -> bool {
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
    // A lone weight of 1 tells no shots, but it has not been rounded.
    setting.frequencies.contains(&1.0)
        || setting.shots.is_some_and(|shots| {
            let is_whole = |count: f64| (count - count.round()).abs() < 1e-6;
            let mut frequencies = setting.frequencies.iter();
            frequencies.all(|frequency| is_whole(frequency * shots as f64))
        })
}

fn ask(doubt: String, tried: &[Tried], options: &CountsOptions) -> ReadError {
    let choices = tried.iter().map(|each| each.as_choice(options)).collect();
    ReadError::Unsure(Question { doubt, choices })
}

/// Names the first reading that its own name speaks against.
fn note_on_passed_over(others: &[Numbered], options: &CountsOptions) -> Option<String> {
    let entry = others
        .iter()
        .filter(|entry| entry.candidate.evidence == Evidence::Against)
        .take(MOST_LISTED)
        .find(|entry| entry.candidate.read(options).is_ok())?;
    Some(format!(
        "passed over {}, which does not seem to be the measurement; --pick {} reads it",
        entry.candidate.field, entry.number
    ))
}

impl Tried<'_, '_> {
    fn has_whole_counts(&self) -> bool {
        let found = self.outcome.as_ref();
        found.is_ok_and(|found| is_whole_counts(found.zzzz()))
    }

    fn as_choice(&self, options: &CountsOptions) -> Choice {
        let candidate = self.entry.candidate;
        let name = match candidate.field.as_str() {
            "" => candidate.format.to_string(),
            field => field.into(),
        };
        let content = match &self.outcome {
            Ok(found) => match found.zzzz().shots {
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
        let found = self.outcome.map_err(|error| match error {
            ReadError::Invalid { has_line, .. } if !has_line && !candidate.field.is_empty() => {
                error.at(format!("in {}", candidate.field))
            }
            other => other,
        })?;
        Ok(CountsFile {
            measurements: Measurements {
                settings: found.settings,
                calibration: found.calibration,
            },
            bit_order: found.order.bit_order,
            bit_order_assumed: found.order.is_assumed,
            bit_order_basis: found.order.basis,
            format: candidate.format,
            field: candidate.field.clone(),
            qubits: found.qubits,
            notes: found.notes,
        })
    }
}
