//! Failure probabilities on any source, by recursion over the rows.
//!
//! Nothing here shares a formula with the library. It reaches m = 60, where brute force stops at 8.

use qbyz::protocol::Thresholds;
use qbyz::{Distribution, Outcome};

/// The rows of one kind, on a source that is flipped if need be so that the data bit is 0.
#[derive(Clone, Copy)]
struct Class {
    /// The chance that a row is of this kind.
    mass: f64,
    /// The chance of each pair of readings in such a row, as `[R0's bit][R1's bit]`.
    readings: [[f64; 2]; 2],
}

impl Class {
    fn new(source: &Distribution, data_bit: bool, is_member: impl Fn(Outcome) -> bool) -> Self {
        let mut chances = source.probabilities();
        if data_bit {
            chances.reverse();
        }
        let members = Outcome::all().filter(|&row| is_member(row) && chances[row.index()] > 0.0);
        let mass = members.clone().map(|row| chances[row.index()]).sum();
        let mut readings = [[0.0; 2]; 2];
        for row in members {
            readings[usize::from(row.r0())][usize::from(row.r1())] += chances[row.index()] / mass;
        }
        Self { mass, readings }
    }

    fn chance_that_r1_reads(&self, bit: usize) -> f64 {
        self.readings[0][bit] + self.readings[1][bit]
    }
}

/// The four classes of S: it measured 00, 01, 10 or 11.
fn sender_classes(source: &Distribution, data_bit: bool) -> [Class; 4] {
    std::array::from_fn(|bits| Class::new(source, data_bit, |row| row.index() / 4 == bits))
}

/// The mean of `value` over the sizes that four classes can have among m rows.
fn mean_over_views(m: usize, classes: &[Class; 4], value: impl Fn([usize; 4]) -> f64) -> f64 {
    let mut factorial = vec![1.0];
    for n in 1..=m {
        factorial.push(factorial[n - 1] * n as f64);
    }
    let mut mean = 0.0;
    for first in 0..=m {
        for second in 0..=m - first {
            for third in 0..=m - first - second {
                let sizes = [first, second, third, m - first - second - third];
                let mut chance = factorial[m];
                for (class, size) in classes.iter().zip(sizes) {
                    chance *= class.mass.powi(size as i32) / factorial[size];
                }
                if chance > 0.0 {
                    mean += chance * value(sizes);
                }
            }
        }
    }
    mean
}

/// The joint law of a check set's mismatches at R0 and at R1. Each count stops at a cap.
#[derive(Clone)]
struct Mismatches {
    r0_cap: usize,
    r1_cap: usize,
    chances: Vec<f64>,
}

impl Mismatches {
    fn of_empty_set(r0_cap: usize, r1_cap: usize) -> Self {
        let mut chances = vec![0.0; (r0_cap + 1) * (r1_cap + 1)];
        chances[0] = 1.0;
        Self {
            r0_cap,
            r1_cap,
            chances,
        }
    }

    fn index(&self, at_r0: usize, at_r1: usize) -> usize {
        at_r0.min(self.r0_cap) * (self.r1_cap + 1) + at_r1.min(self.r1_cap)
    }

    /// A row mismatches at a receiver that reads 0. The counts only rise, so going through them
    /// downwards moves each chance once.
    fn add_row(&mut self, class: &Class) {
        for at_r0 in (0..=self.r0_cap).rev() {
            for at_r1 in (0..=self.r1_cap).rev() {
                let from = self.index(at_r0, at_r1);
                let chance = std::mem::take(&mut self.chances[from]);
                for (r0, r1) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                    let to = self.index(at_r0 + 1 - r0, at_r1 + 1 - r1);
                    self.chances[to] += chance * class.readings[r0][r1];
                }
            }
        }
    }

    fn chance(&self, event: impl Fn(usize, usize) -> bool) -> f64 {
        let mut sum = 0.0;
        for at_r0 in 0..=self.r0_cap {
            for at_r1 in (0..=self.r1_cap).filter(|&at_r1| event(at_r0, at_r1)) {
                sum += self.chances[self.index(at_r0, at_r1)];
            }
        }
        sum
    }
}

/// The chance that a run with no faulty party fails.
pub fn no_faulty(thresholds: Thresholds, source: &Distribution, data_bit: bool) -> f64 {
    let m = thresholds.m() as usize;
    let e = thresholds.e() as usize;
    let classes = sender_classes(source, data_bit);
    let mut mismatches = Mismatches::of_empty_set(e + 1, e + 1);
    let mut failure_by_length = Vec::new();
    for length in 0..=thresholds.m() {
        failure_by_length.push(if length < thresholds.t() {
            1.0
        } else {
            mismatches.chance(|at_r0, at_r1| at_r0 > e || at_r1 > e)
        });
        mismatches.add_row(&classes[0]);
    }
    mean_over_views(m, &classes, |[length, ..]| failure_by_length[length])
}

/// For one bit and each view of S, the chance that the best σ0 passes at R0 and fails at R1.
struct BestCheckSets {
    thresholds: Thresholds,
    classes: [Class; 4],
    chances: Vec<f64>,
}

impl BestCheckSets {
    fn new(thresholds: Thresholds, source: &Distribution, data_bit: bool) -> Self {
        let mut best = Self {
            thresholds,
            classes: sender_classes(source, data_bit),
            chances: vec![0.0; (thresholds.m() as usize + 1).pow(4)],
        };
        let empty = Mismatches::of_empty_set(thresholds.e() as usize + 1, thresholds.q() as usize);
        best.visit([0; 4], 0, empty);
        best
    }

    fn index(&self, sizes: [usize; 4]) -> usize {
        let base = self.thresholds.m() as usize + 1;
        sizes.iter().fold(0, |index, size| index * base + size)
    }

    fn given(&self, sizes: [usize; 4]) -> f64 {
        self.chances[self.index(sizes)]
    }

    /// Tries every number of rows from `class` and the later classes, subsets before supersets.
    fn visit(&mut self, mut sizes: [usize; 4], class: usize, mut mismatches: Mismatches) {
        while sizes.iter().sum::<usize>() <= self.thresholds.m() as usize {
            if class == 3 {
                self.record(sizes, &mismatches);
            } else {
                self.visit(sizes, class + 1, mismatches.clone());
            }
            sizes[class] += 1;
            mismatches.add_row(&self.classes[class]);
        }
    }

    /// With these rows S either sends them all, or does its best with one row fewer.
    fn record(&mut self, sizes: [usize; 4], mismatches: &Mismatches) {
        let e = self.thresholds.e() as usize;
        let q = self.thresholds.q() as usize;
        let mut best = 0.0;
        if sizes.iter().sum::<usize>() >= self.thresholds.t() as usize {
            best = mismatches.chance(|at_r0, at_r1| at_r0 <= e && at_r1 >= q);
        }
        for class in (0..4).filter(|&class| sizes[class] > 0) {
            let mut fewer = sizes;
            fewer[class] -= 1;
            best = self.given(fewer).max(best);
        }
        let index = self.index(sizes);
        self.chances[index] = best;
    }
}

/// The chances of the best faulty S, if R1 accepted every σ1. No real attack does better.
pub struct SenderChances {
    /// When the bit for R0 is fixed beforehand, as 0 and as 1.
    pub with_fixed_bit: [f64; 2],
    /// When S chooses that bit after measuring.
    pub choosing_its_bit: f64,
}

/// The chances that the best σ0 passes at R0 and fails at R1.
pub fn s_faulty(thresholds: Thresholds, source: &Distribution) -> SenderChances {
    let m = thresholds.m() as usize;
    let zero = BestCheckSets::new(thresholds, source, false);
    let one = BestCheckSets::new(thresholds, source, true);
    let with_better_bit = |sizes: [usize; 4]| {
        let mut flipped = sizes;
        flipped.reverse();
        zero.given(sizes).max(one.given(flipped))
    };
    SenderChances {
        with_fixed_bit: [&zero, &one]
            .map(|best| mean_over_views(m, &best.classes, |sizes| best.given(sizes))),
        choosing_its_bit: mean_over_views(m, &zero.classes, with_better_bit),
    }
}

/// How often R1 reads a given bit in the rows of two classes: `laws[i][j][k]` is the chance of
/// k times in i rows of the first class and j of the second.
fn reading_laws(m: usize, classes: [&Class; 2], bit: usize) -> Vec<Vec<Vec<f64>>> {
    let with_row = |law: &[f64], class: &Class| {
        let mut longer = vec![0.0; law.len() + 1];
        for (times, chance) in law.iter().enumerate() {
            longer[times] += chance * class.chance_that_r1_reads(1 - bit);
            longer[times + 1] += chance * class.chance_that_r1_reads(bit);
        }
        longer
    };
    let mut laws = Vec::new();
    let mut first_class_alone = vec![1.0];
    for first_rows in 0..=m {
        let mut by_second_rows = vec![first_class_alone.clone()];
        for second_rows in 0..m - first_rows {
            by_second_rows.push(with_row(&by_second_rows[second_rows], classes[1]));
        }
        laws.push(by_second_rows);
        first_class_alone = with_row(&first_class_alone, classes[0]);
    }
    laws
}

fn chance_below(law: &[f64], limit: usize) -> f64 {
    law.iter().take(limit).sum()
}

/// The chance that R1 aborts or is turned, when R0 forges the best check set for each view.
pub fn r0_faulty(thresholds: Thresholds, source: &Distribution, data_bit: bool) -> f64 {
    let m = thresholds.m() as usize;
    let t = thresholds.t() as usize;
    let q = thresholds.q() as usize;
    let e = thresholds.e() as usize;
    let class = |in_honest_set: bool, r0: bool| {
        let is_member = |row: Outcome| (row.s() == [false; 2]) == in_honest_set && row.r0() == r0;
        Class::new(source, data_bit, is_member)
    };
    let vouched = class(true, true);
    let leaked = class(true, false);
    let mut safer = class(false, true);
    let mut riskier = class(false, false);
    if riskier.chance_that_r1_reads(1) < safer.chance_that_r1_reads(1) {
        std::mem::swap(&mut safer, &mut riskier);
    }
    // A 0 at R1 counts against the honest check set, and a 1 against the forged one.
    let zeros_inside = reading_laws(m, [&vouched, &leaked], 0);
    let ones_outside = reading_laws(m, [&safer, &riskier], 1);

    // The chance that R1 accepts S and then R0, who sends T rows: so many from each class of
    // the honest set, and the rest from the other classes, safer first.
    let turned =
        |[vouched, leaked, safer, riskier]: [usize; 4], from_vouched: usize, from_leaked: usize| {
            let inside = from_vouched + from_leaked;
            if inside > t || t - inside > safer + riskier {
                return 0.0;
            }
            let from_safer = safer.min(t - inside);
            let outside = &ones_outside[from_safer][t - inside - from_safer];
            let sent_inside = &zeros_inside[from_vouched][from_leaked];
            let left_inside = &zeros_inside[vouched - from_vouched][leaked - from_leaked];
            let mut sum = 0.0;
            for (zeros, chance) in sent_inside.iter().enumerate().take(e + 1) {
                sum += chance
                    * chance_below(left_inside, e + 1 - zeros)
                    * chance_below(outside, q.saturating_sub(inside - zeros));
            }
            sum
        };
    mean_over_views(m, &[vouched, leaked, safer, riskier], |sizes| {
        let [vouched, leaked, ..] = sizes;
        if vouched + leaked < t {
            return 1.0;
        }
        let aborts: f64 = zeros_inside[vouched][leaked].iter().skip(e + 1).sum();
        // With Q + E rows of the honest set, one of R1's two checks must fail.
        let mut best: f64 = 0.0;
        for from_vouched in 0..=vouched.min(q + e) {
            for from_leaked in 0..=leaked.min(q + e - from_vouched) {
                best = best.max(turned(sizes, from_vouched, from_leaked));
            }
        }
        aborts + best
    })
}
