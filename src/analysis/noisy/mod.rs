//! Proven upper bounds for any distribution and any tolerance E. `docs/noise.md` derives them.
//!
//! Rows are independent draws from a known distribution. A faulty party knows that distribution,
//! its own outcomes and the messages it receives.

mod sender;

pub(super) use sender::FaultySender;

use crate::adversary::tactics::{forging_classes, mismatch_law};
use crate::math::binomial::binomial;
use crate::math::corner::{Corner, Mix, PairLaw};
use crate::protocol::Thresholds;
use crate::{Distribution, Outcome, Probability};

/// What the bounds need of a distribution, for one data bit.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Noisy {
    /// The chance that a row is in the honest check set.
    pub sent: f64,
    /// The chances that it is in there and mismatches: at R0, at R1, at either.
    pub harm: [f64; 3],
    /// The mismatch laws of rows where S measured 00, 01, 10 and 11.
    laws: [PairLaw; 4],
    /// The mass and the mismatch rate of R0's classes, safest first.
    pub forging: [(f64, f64); 4],
}

impl Noisy {
    /// One for each data bit, or a single one if the bits are alike.
    pub fn for_each_bit(source: &Distribution) -> Vec<Self> {
        let flipped = source.relative_to(true);
        let alike = source
            .probabilities()
            .iter()
            .zip(flipped.probabilities())
            .all(|(a, b)| (a - b).abs() <= 1e-13 * a);
        if alike {
            vec![Self::new(source)]
        } else {
            vec![Self::new(source), Self::new(&flipped)]
        }
    }

    fn new(source: &Distribution) -> Self {
        let sent = |row: Outcome| row.s() == [false; 2];
        // A class that never occurs is given a law that cannot help S.
        let law = |class: usize| {
            mismatch_law(source, |row| row.index() / 4 == class).unwrap_or([0.0, 0.0, 1.0, 0.0])
        };
        Self {
            sent: source.mass(sent),
            harm: [
                source.mass(|row| sent(row) && !row.r0()),
                source.mass(|row| sent(row) && !row.r1()),
                source.mass(|row| sent(row) && !(row.r0() && row.r1())),
            ],
            laws: std::array::from_fn(law),
            forging: forging_classes(source).map(|(_, mass, rate)| (mass, rate)),
        }
    }

    /// Lower and upper bounds on the chance that the honest check set is rejected by a receiver
    /// whose mismatches come at one of these `rates` a row. For E = 0 pass their union's rate.
    fn rejected(
        &self,
        Thresholds { m, t, e, .. }: Thresholds,
        rates: &[f64],
    ) -> (Probability, Probability) {
        let short = |rate: f64| binomial(m, rate).at_most(i64::from(t) - 1);
        if let (0, &[rate]) = (e, rates) {
            // Exact: some row does harm, or none does and too few of the others are sent.
            let harmless = binomial(m, rate).pmf(0);
            let too_few = if rate < 1.0 {
                short((self.sent - rate) / (1.0 - rate))
            } else {
                Probability::ONE
            };
            let exact = binomial(m, rate).above(0) + harmless * too_few;
            return (exact, exact);
        }
        let causes = rates
            .iter()
            .map(|&rate| binomial(m, rate).above(e.into()))
            .chain([short(self.sent)]);
        causes.fold(
            (Probability::ZERO, Probability::ZERO),
            |(most, sum), cause| (most.max(cause), sum + cause),
        )
    }

    /// Lower and upper bounds with no faulty party. They are equal when E = 0.
    pub fn no_faulty(&self, thresholds: Thresholds) -> (Probability, Probability) {
        self.rejected(
            thresholds,
            if thresholds.e == 0 {
                &self.harm[2..]
            } else {
                &self.harm[..2]
            },
        )
    }

    /// Lower and upper bounds on the chance that R1 rejects an honest S.
    pub fn r1_aborts(&self, thresholds: Thresholds) -> (Probability, Probability) {
        self.rejected(thresholds, &self.harm[1..2])
    }

    /// The upper bound for a faulty R0.
    pub fn r0_faulty(&self, thresholds: Thresholds) -> Probability {
        let aborts = self.r1_aborts(thresholds).1;
        if aborts == Probability::ONE {
            aborts
        } else {
            aborts + self.forged(thresholds)
        }
    }

    /// R0's classes as two groups: those it typically uses up, with their mass and mean mismatch
    /// rate, and the rate of the next class, which is the least among the others.
    pub fn forging_groups(&self, Thresholds { m, t, .. }: Thresholds) -> (f64, f64, f64) {
        let (mut mass, mut mismatches, mut used) = (0.0, 0.0, 0);
        while used == 0 || used < 3 && (mass + self.forging[used].0) * f64::from(m) < f64::from(t) {
            let (class_mass, rate) = self.forging[used];
            (mass, mismatches, used) =
                (mass + class_mass, mismatches + class_mass * rate, used + 1);
        }
        (mass, mismatches / mass, self.forging[used].1)
    }

    /// An upper bound on the chance that R0's T safest rows hold fewer than Q mismatches.
    pub fn forged(&self, thresholds: Thresholds) -> Probability {
        let (m, t, q) = thresholds.signed();
        let (mass, first_rate, later_rate) = self.forging_groups(thresholds);
        let first_group = binomial(m, mass);
        // With x ≤ T rows in the first group all are used. This chance grows with x.
        let passes =
            |x: i64| binomial(x, first_rate).sum_at_most(binomial(t - x, later_rate), q - 1);
        let at_best = binomial(t, self.forging[0].1).at_most(q - 1);
        let mut sum = first_group.above(t) * at_best;

        let negligible = |rest: Probability, sum: Probability| {
            rest == Probability::ZERO || rest.ln() < sum.ln() - 14.0
        };
        let start = (first_group.mean() as i64).min(t);
        for x in start..=t {
            sum = sum + first_group.pmf(x) * passes(x);
            if negligible(first_group.pmf(x) * at_best, sum) {
                sum = sum + first_group.above(x) * at_best;
                break;
            }
        }
        for x in (0..start).rev() {
            let chance = passes(x);
            if negligible(first_group.pmf(x) * chance, sum) {
                return sum + first_group.at_most(x) * chance;
            }
            sum = sum + first_group.pmf(x) * chance;
        }
        sum
    }

    /// A quick lower bound on [`Self::forged`]: half the time the first group has its median or more rows.
    pub fn forged_floor(&self, thresholds: Thresholds) -> Probability {
        let (m, t, q) = thresholds.signed();
        let (mass, first_rate, later_rate) = self.forging_groups(thresholds);
        let x = (binomial(m, mass).mean() as i64).min(t);
        Probability::halved(1)
            * binomial(x, first_rate).sum_at_most(binomial(t - x, later_rate), q - 1)
    }

    fn corner(&self, e: f64, q: f64) -> Corner {
        Corner {
            laws: self.laws,
            e,
            q,
        }
    }

    /// Chernoff's bound for a faulty S that sends T to m rows of any classes. Q may be fractional.
    pub fn s_chernoff(&self, Thresholds { m, t, e, .. }: Thresholds, q: f64) -> Probability {
        let pure = |class: usize, rows: u32| -> Mix {
            std::array::from_fn(|i| if i == class { rows.into() } else { 0.0 })
        };
        let mixes: Vec<Mix> = (0..4)
            .flat_map(|class| [pure(class, t), pure(class, m)])
            .collect();
        self.corner(e.into(), q).chernoff(&mixes)
    }

    /// A lower bound on [`FaultySender::upper_bound`], from one check set that it covers: Q lucky
    /// guesses, and T − Q rows of 00 with at most E mismatches at R0.
    pub fn s_floor(&self, thresholds: Thresholds) -> Probability {
        let (_, t, q) = thresholds.signed();
        let lucky = self.laws[1][1].max(self.laws[2][1]);
        let covered = binomial(thresholds.m, self.sent).mean().floor() >= (t - q) as f64;
        let clean = binomial(t - q, self.laws[0][2] + self.laws[0][3]).at_most(thresholds.e.into());
        if covered {
            binomial(q, lucky).pmf(q) * clean
        } else {
            Probability::ZERO
        }
    }
}
