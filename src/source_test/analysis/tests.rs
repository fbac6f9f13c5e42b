//! Compares the closed forms for one row with explicit matrices that assume no symmetry.

use nalgebra::DMatrix;
use num_complex::Complex64;
use rand::Rng;

use super::excess_weight::{self, ExcessWeights, ForgeryWeights, SplitWeights};
use super::exponent::Setup;
use crate::math::binomial::binomial;
use crate::math::random::{self, Purpose};

type Matrix = DMatrix<Complex64>;

const SETUP: Setup = Setup {
    states: 3000.0,
    test_share: 0.7,
    data_share: 0.3,
    receivers_differ: 0.35,
    sender_differs: 0.35,
    all_equal: 0.01,
    is_sharpened: true,
};

/// The honest qubits' outcomes, with qubit 0 as the highest bit: R0 R1, or S S R1.
struct Game {
    qubits: usize,
    /// W − 1 for a row in the adversary's check set.
    weights: Vec<f64>,
    /// The sets of outcomes that the adversary can distinguish from its classical messages.
    parts: Vec<Vec<usize>>,
    excess: Box<dyn Fn(f64) -> ExcessWeights>,
}

fn split(s: f64, t: f64) -> Game {
    let weights = SplitWeights {
        at_r0: (-s).exp_m1(),
        at_r1: t.exp_m1(),
        at_both: (t - s).exp_m1(),
    };
    Game {
        qubits: 2,
        weights: vec![weights.at_both, weights.at_r0, weights.at_r1, 0.0],
        parts: vec![vec![0, 1, 2, 3]],
        excess: Box::new(move |tangent| excess_weight::of_split(weights, tangent)),
    }
}

fn forgery(r: f64, t: f64) -> Game {
    let weights = ForgeryWeights {
        matching: r.exp_m1(),
        mismatching: (r - t).exp_m1(),
    };
    Game {
        qubits: 3,
        weights: [weights.matching, weights.mismatching].repeat(4),
        parts: vec![vec![0, 1], (2..8).collect()],
        excess: Box::new(move |tangent| excess_weight::of_forgery(weights, tangent)),
    }
}

/// The operator that swaps qubits `a` and `b`.
fn swap(qubits: usize, a: usize, b: usize) -> Matrix {
    let [a, b] = [a, b].map(|qubit| 1 << (qubits - 1 - qubit));
    let swapped = |index: usize| {
        if (index & a == 0) == (index & b == 0) {
            index
        } else {
            index ^ a ^ b
        }
    };
    Matrix::from_fn(1 << qubits, 1 << qubits, |row, column| {
        f64::from(swapped(row) == column).into()
    })
}

fn apply(matrix: &Matrix, function: fn(f64) -> f64) -> Matrix {
    let mut eigen = matrix.clone().symmetric_eigen();
    eigen.eigenvalues.apply(|value| *value = function(*value));
    eigen.recompose()
}

impl Game {
    /// Σ tr(√ρ (W − 1) √ρ)₊ over the parts: what the best measurement of a purification gains.
    fn best_gain(&self, state: &Matrix) -> f64 {
        let of_part = |part: &Vec<usize>| {
            let root = apply(&state.select_rows(part).select_columns(part), |x| {
                x.max(0.0).sqrt()
            });
            let weights = part.iter().map(|&outcome| self.weights[outcome].into());
            let diagonal = Matrix::from_diagonal(&weights.collect::<Vec<_>>().into());
            apply(&(&root * diagonal * &root), |x| x.max(0.0))
                .trace()
                .re
        };
        self.parts.iter().map(of_part).sum()
    }

    /// The mean weight of a row in `state`, over the roles and these rotations.
    fn mean_weight(&self, state: &Matrix, axes: &[Matrix], on_pair: f64, on_equal: f64) -> f64 {
        let along = |axis: &Matrix| {
            let all = (1..self.qubits).fold(axis.clone(), |all, _| all.kronecker(axis));
            let rotated = &all * state * all.adjoint();
            let in_test = |outcome: usize| {
                let pair = outcome >> (self.qubits - 2);
                let differs = f64::from(pair == 1 || pair == 2) - SETUP.sender_differs;
                let equal = f64::from(self.qubits == 3 && matches!(outcome, 0b000 | 0b111))
                    - SETUP.all_equal;
                rotated[(outcome, outcome)].re * (-on_pair * differs - on_equal * equal).exp()
            };
            let in_test: f64 = (0..1 << self.qubits).map(in_test).sum();
            SETUP.test_share * in_test + SETUP.data_share * (1.0 + self.best_gain(&rotated))
        };
        axes.iter().map(along).sum::<f64>() / axes.len() as f64
    }
}

/// For each of +X, +Y, +Z, −X, −Y and −Z, the matrix whose rows are the bras of its outcomes.
fn six_axes() -> Vec<Matrix> {
    let [one, i, zero] = [Complex64::ONE, Complex64::I, Complex64::ZERO];
    let half = 0.5f64.sqrt();
    let mut axes = vec![
        Matrix::from_row_slice(2, 2, &[one, one, one, -one]).scale(half),
        Matrix::from_row_slice(2, 2, &[one, -i, one, i]).scale(half),
        Matrix::identity(2, 2),
    ];
    let flip = Matrix::from_row_slice(2, 2, &[zero, one, one, zero]);
    axes.extend(axes.clone().iter().map(|axis| &flip * axis));
    axes
}

fn random_matrix(size: usize, rng: &mut impl Rng) -> Matrix {
    let mut number = || random::unit(rng) - 0.5;
    Matrix::from_fn(size, size, |_, _| Complex64::new(number(), number()))
}

#[test]
fn the_closed_forms_equal_plain_matrix_computations() {
    let mut rng = random::stream(1, Purpose::Search, 0);
    for _ in 0..200 {
        let [x, t, w, u] = [3.0, 2.0, 0.5, 0.5].map(|most| most * random::unit(&mut rng));

        let singlet = (Matrix::identity(4, 4) - swap(2, 0, 1)).scale(0.5);
        let triplet = Matrix::identity(4, 4) - &singlet;
        let state = triplet.scale((1.0 - w) / 3.0) + singlet.scale(w);
        let game = split(x, t);
        let closed = (game.excess)(3.0 * w / (1.0 - w)).mean(w, 0.0);
        assert!(
            (closed - game.best_gain(&state)).abs() < 1e-10,
            "S: {x} {t} {w}"
        );

        let paired = (Matrix::identity(8, 8) - swap(3, 0, 1)).scale(0.5);
        let aligned = (swap(3, 0, 1) + swap(3, 0, 2) + swap(3, 1, 2)).scale(1.0 / 3.0);
        let usual = Matrix::identity(8, 8) - &paired - &aligned;
        let state =
            aligned.scale(u / 4.0) + usual.scale((1.0 - u - w) / 2.0) + paired.scale(w / 2.0);
        let game = forgery(x * t / 2.0, t);
        let closed = (game.excess)(u / (2.0 * (1.0 - u - w))).mean(w, u);
        assert!(
            (closed - game.best_gain(&state)).abs() < 1e-10,
            "R0: {x} {t} {w} {u}"
        );
    }
}

/// The largest (mean weight − 1) / (c − 1) that random hill climbing over all states finds.
fn best_found(game: &Game, tangent: f64, axes: &[Matrix]) -> f64 {
    let excess = (game.excess)(tangent);
    let multipliers = SETUP.multipliers(excess, SETUP.sender_differs);
    let value = |root: &Matrix| {
        let state = root * root.adjoint();
        let state = state.unscale(state.trace().re);
        game.mean_weight(&state, axes, multipliers.on_pair, multipliers.on_equal)
    };
    let mut rng = random::stream(2, Purpose::Search, 0);
    let mut root = random_matrix(1 << game.qubits, &mut rng);
    let mut best = value(&root);
    for step in 0..1500 {
        let stride = 0.3 * 0.998f64.powi(step);
        let next = &root + random_matrix(1 << game.qubits, &mut rng).scale(stride);
        let found = value(&next);
        if found > best {
            best = found;
            root = next;
        }
    }
    let ln_c = SETUP.ln_c(excess, SETUP.sender_differs, multipliers);
    (best - 1.0) / ln_c.exp_m1()
}

#[test]
fn no_unsymmetric_state_and_no_measurement_exceeds_c() {
    let games = [
        (split(2.0, 0.3), 0.1),
        (split(0.4, 0.5), 0.6),
        (forgery(0.12, 0.3), 0.05),
        (forgery(0.2, 0.8), 0.3),
    ];
    for (game, tangent) in games {
        let share = best_found(&game, tangent, &six_axes());
        // The search must come close to the bound, or the test would prove little.
        assert!((0.97..=1.0 + 1e-9).contains(&share), "{share}");
    }
}

#[test]
fn the_three_positive_axes_alone_are_not_enough() {
    assert!(best_found(&forgery(0.12, 0.3), 0.05, &six_axes()[..3]) > 1.01);
}

#[test]
fn the_prefactor_bounds_the_exact_sum_for_any_number_of_paired_rows() {
    let Setup {
        test_share,
        data_share,
        ..
    } = SETUP;
    let states = SETUP.states as i64;
    let of_split = (split(3.0, 0.2).excess)(0.1);
    for excess in [of_split, excess_weight::of_length(-0.2)] {
        // For rows of one kind: their total weight, and the tilted distribution of test rows.
        let weighted = |rows: i64, gain: f64| {
            let mean = test_share + data_share * (1.0 + gain);
            (mean.powi(rows as i32), binomial(rows, test_share / mean))
        };
        let exact = |paired: i64| {
            let (paired_weight, paired_tested) = weighted(paired, excess.paired);
            let (usual_weight, usual_tested) = weighted(states - paired, excess.usual);
            let mut passes = 0.0;
            for sure in 0..=paired {
                let centre = usual_tested.mean() as i64;
                for others in centre - 150..centre + 150 {
                    let most = (35 * (sure + others)) / 100 - sure;
                    let both = paired_tested.pmf(sure) * usual_tested.pmf(others);
                    passes += (both * binomial(others, 1.0 / 3.0).at_most(most)).value();
                }
            }
            paired_weight * usual_weight * passes
        };
        let worst = (0..400).step_by(20).map(exact).fold(0.0, f64::max);
        let bound = SETUP.ln_moment(excess, 0.35).exp();
        let unsharpened = Setup {
            is_sharpened: false,
            ..SETUP
        };
        let markov = unsharpened.ln_moment(excess, 0.35).exp();
        assert!(worst <= bound && bound < 2.0 * worst, "{worst} {bound}");
        assert!(bound < 0.7 * markov, "{bound} {markov}");
    }
}
