//! Reads a run: selects four of its bits, and adds up the weights of their 16 outcomes.

use std::collections::HashSet;

use super::bits::{Bits, places_of_registers};
use super::key::Key;
use super::run::Run;
use super::stats::{KeyStats, Notation, Outcome, Width};
use super::weights::normalise;
use crate::error::quoted;
use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::dataset::Dataset;
use crate::formats::counts::error::{ReadError, Result, ensure, invalid};
use crate::formats::counts::options::{Choice, CountsOptions, Question};
use crate::formats::qubits::Qubits;
use crate::quantum::Setting;

const MAX_WIDTH: usize = 1 << 16;

/// Only this many outcomes are tracked to detect duplicates. Tracking all of them could take more
/// memory than the file.
const MAX_TRACKED: usize = 1 << 12;

/// Each register that is offered as a choice needs a pass over the file.
const MAX_REGISTERS_OFFERED: usize = 8;

impl Run<'_> {
    /// Reads the run's four bits, or the given `qubits`, for a format that offers no choices.
    pub fn setting(&self, order: Order, qubits: Option<Qubits>) -> Result<Setting> {
        ensure!(
            !self.could_be_binary_or_decimal(),
            "the outcomes could be binary without their leading zeros, or decimal";
            "write all four bits, like 0011"
        );
        let options = CountsOptions {
            bit_order: Some(order.bit_order),
            qubits,
            pick: None,
        };
        Ok(*self.read(&options)?.zzzz())
    }

    pub fn read(&self, options: &CountsOptions) -> Result<Dataset> {
        let stats = self.stats()?;
        let order = options.bit_order.map(Order::requested).or(self.order);
        let order = order.unwrap_or_else(|| stats.order());
        let notation = self.notation.unwrap_or_else(|| stats.notation());
        let mut reader = Reader {
            run: self,
            stats,
            notation,
            bits: Bits::default(),
            notes: Vec::new(),
        };
        let width = reader.width(order.bit_order)?;
        reader.bits = Bits::new(width, self.numbers.as_deref(), order.bit_order)?;

        let qubits = match options.qubits {
            Some(requested) => requested,
            None => reader.choose(options)?,
        };
        let mut dataset = Dataset::new(vec![reader.tally(qubits)?], order);
        dataset.qubits = (reader.bits.as_four() != Some(qubits)).then_some(qubits);
        dataset.notes = reader.notes;
        self.take_stated_shots(&mut dataset);
        Ok(dataset)
    }

    fn take_stated_shots(&self, dataset: &mut Dataset) {
        let Some(stated) = self.shots else {
            return;
        };
        match dataset.zzzz().shots {
            None => dataset.assume_shots(stated),
            Some(counted) if counted != stated => dataset.notes.push(format!(
                "it states {stated} shots, but its counts add up to {counted}, which is used"
            )),
            Some(_) => {}
        }
    }
}

/// A run, with the statistics of its keys.
struct Reader<'r, 'a> {
    run: &'r Run<'a>,
    stats: &'r KeyStats,
    notation: Notation,
    bits: Bits,
    notes: Vec<String>,
}

impl Reader<'_, '_> {
    /// The number of bits in an outcome. It fails if there are fewer than four.
    fn width(&mut self, order: BitOrder) -> Result<usize> {
        let is_bit_string = self.notation == Notation::Binary && self.stats.is_plain();
        let has_stated_notation = self.run.notation.is_some();
        let width = match self.stats.width(self.notation, self.run.width)? {
            Width::Exactly(bits) => bits,
            Width::AtLeast(bits) if is_bit_string && bits < 4 && !has_stated_notation => bits,
            Width::AtLeast(bits) if bits < 4 => {
                self.notes.push(format!(
                    "no outcome needs more than {bits} bits; check that four qubits were measured"
                ));
                4
            }
            Width::AtLeast(bits) => {
                let shows_all = bits == 4 || (is_bit_string && self.stats.has_equal_lengths());
                ensure!(
                    shows_all || order == BitOrder::Q0Right,
                    "{} is not an outcome of four qubits, and numbers do not tell which bit is the \
                     leftmost";
                    "count the --qubits from the right, with --bit-order q0-right",
                    self.stats.greatest()
                );
                bits
            }
        };
        ensure!(
            width >= 4,
            "the outcomes have {width} bit{}, but the singlet has four qubits";
            "measure all four, and keep their leading zeros",
            if width == 1 { "" } else { "s" }
        );
        ensure!(
            width <= MAX_WIDTH,
            "the outcomes have {width} bits, and the limit is {MAX_WIDTH}"; "export only four"
        );
        Ok(width)
    }

    /// The four bits to take if the caller names none.
    fn choose(&mut self, options: &CountsOptions) -> Result<Qubits> {
        if let Some(listed) = self.run.measured.as_deref().and_then(Qubits::of) {
            let sorted = listed.sorted();
            if listed != sorted {
                self.notes.push(format!(
                    "it lists its qubits in the order {listed}, and they were put in the order of \
                     their numbers; --qubits {listed} takes them as listed"
                ));
            }
            return Ok(sorted);
        }
        match self.bits.as_four() {
            Some(all) => Ok(all),
            None => self.choose_among_many(options),
        }
    }

    /// Selects among more than four bits. Registers that are always 0 are ignored. The others must
    /// have four bits in total, or be four-bit registers with equal counts. Otherwise it fails.
    fn choose_among_many(&mut self, options: &CountsOptions) -> Result<Qubits> {
        let is_ever_one = self.places_that_are_ever_one()?;
        let widths = match self.run.registers.as_slice() {
            [] => &self.stats.registers,
            stated => stated,
        };
        let mut used = places_of_registers(widths);
        used.retain(|places| places.clone().any(|at| is_ever_one.get(at) == Some(&true)));

        let is_in_use = |at: usize| used.iter().any(|places| places.contains(&at));
        if let Some(qubits) = Qubits::of(&self.bits.numbers_where(is_in_use)) {
            self.notes
                .push("passed over a register that is 0 in every outcome".into());
            return Ok(qubits);
        }

        let mut fours: Vec<Qubits> = used
            .iter()
            .filter_map(|places| Qubits::of(&self.bits.numbers_where(|at| places.contains(&at))))
            .take(MAX_REGISTERS_OFFERED)
            .collect();
        fours.sort_by_key(|qubits| qubits.numbers());
        if !fours.is_empty() && fours.len() == used.len() && self.all_agree(&fours)? {
            self.notes
                .push("its registers all hold the same counts".into());
            return Ok(fours[0]);
        }

        let mut choices: Vec<Choice> = fours
            .into_iter()
            .map(|qubits| choice(qubits, "a register of four bits", options))
            .collect();
        if let Some(qubits) = Qubits::of(&self.bits.numbers_where(|at| is_ever_one[at])) {
            choices.push(choice(qubits, "the only bits that are ever 1", options));
        }
        Err(self.too_many_bits(choices))
    }

    fn too_many_bits(&self, choices: Vec<Choice>) -> ReadError {
        let doubt = if self.notation == Notation::Binary || self.run.width.is_some() {
            let bits = self.bits.len();
            format!("the outcomes have {bits} bits, but the singlet has four qubits")
        } else {
            let greatest = self.stats.greatest();
            format!("{greatest} is not an outcome of four qubits")
        };
        if !choices.is_empty() {
            return ReadError::Unsure(Question { doubt, choices });
        }
        let bits = self.bits.describe();
        invalid!("{doubt}"; "choose four of the bits {bits} with --qubits A,B,C,D")
    }

    fn all_agree(&self, choices: &[Qubits]) -> Result<bool> {
        let tallies: Result<Vec<Setting>> = choices.iter().map(|&four| self.tally(four)).collect();
        Ok(tallies?.windows(2).all(|pair| pair[0] == pair[1]))
    }

    fn places_that_are_ever_one(&self) -> Result<Vec<bool>> {
        let mut is_ever_one = vec![false; self.bits.len()];
        self.for_each(|_, outcome, weight| {
            for place in outcome.places_of_ones().filter(|_| weight != Some(0.0)) {
                is_ever_one[place] = true;
            }
            Ok(())
        })?;
        Ok(is_ever_one)
    }

    fn tally(&self, qubits: Qubits) -> Result<Setting> {
        let places = self.bits.places_of(qubits)?;
        let mut weights = [0.0; 16];
        let mut listed = HashSet::new();
        let mut is_counted = false;
        self.for_each(|key, outcome, weight| {
            let number = key.digits.trim_start_matches('0');
            is_counted = weight.is_none();
            if weight.is_some() && listed.len() < MAX_TRACKED {
                ensure!(
                    listed.insert(number.to_ascii_lowercase()),
                    "outcome {} is listed twice";
                    "keep one experiment in a file, and add its counts up",
                    quoted(&key.digits)
                );
            }
            let add_bit =
                |four: usize, place: &usize| 2 * four + usize::from(outcome.is_one_at(*place));
            weights[places.iter().fold(0, add_bit)] += weight.unwrap_or(1.0);
            Ok(())
        })?;
        let mut setting = normalise(weights)?;
        if is_counted {
            // `normalise` treats a single weight of 1 as a probability, but here it is one shot.
            setting.shots.get_or_insert(1);
        }
        Ok(setting)
    }

    fn for_each(
        &self,
        mut visit: impl FnMut(&Key, Outcome, Option<f64>) -> Result<()>,
    ) -> Result<()> {
        self.run.for_each(&mut |entry| {
            let key = Key::require(entry.key)?;
            visit(&key, Outcome::new(&key, self.notation)?, entry.weight)
        })
    }
}

fn choice(qubits: Qubits, description: &str, options: &CountsOptions) -> Choice {
    Choice {
        description: description.into(),
        options: CountsOptions {
            qubits: Some(qubits),
            ..options.clone()
        },
    }
}
