//! Finds a local minimum of a function of a few variables by the Nelder–Mead method.
//!
//! The minimum may not be global, so use this only where every point gives a valid result.

use std::array;

/// The limit on the moves of the simplex, per dimension.
const MOVES_PER_DIMENSION: usize = 150;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Vertex<const N: usize> {
    pub point: [f64; N],
    pub cost: f64,
}

/// Minimises `cost` from a simplex of size `step` at `start`, until the costs of all vertices are
/// within `tolerance` of each other. A cost of NaN counts as infinite.
pub(crate) fn nelder_mead<const N: usize>(
    start: [f64; N],
    step: f64,
    tolerance: f64,
    mut cost: impl FnMut([f64; N]) -> f64,
) -> Vertex<N> {
    let mut vertex = |point: [f64; N]| {
        let cost = cost(point);
        Vertex {
            point,
            cost: if cost.is_nan() { f64::INFINITY } else { cost },
        }
    };
    let mut simplex = vec![vertex(start)];
    for dimension in 0..N {
        let mut point = start;
        point[dimension] += step;
        simplex.push(vertex(point));
    }
    for _ in 0..MOVES_PER_DIMENSION * N {
        simplex.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        if simplex[N].cost - simplex[0].cost < tolerance {
            break;
        }
        replace_worst(&mut simplex, &mut vertex);
    }
    simplex.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    simplex[0]
}

/// Reflects the worst (last) vertex of a sorted simplex through the centroid of the others, with
/// expansion or contraction. If that does not help, the simplex shrinks towards its best vertex.
fn replace_worst<const N: usize>(
    simplex: &mut [Vertex<N>],
    vertex: &mut impl FnMut([f64; N]) -> Vertex<N>,
) {
    let best = simplex[0];
    let worst = simplex[N];
    let mean = |i: usize| simplex[..N].iter().map(|v| v.point[i]).sum::<f64>() / N as f64;
    let centroid: [f64; N] = array::from_fn(mean);
    let mut beyond_centroid = |fraction: f64| vertex(between(centroid, worst.point, -fraction));

    let reflected = beyond_centroid(1.0);
    if reflected.cost < best.cost {
        let expanded = beyond_centroid(2.0);
        let goes_further = expanded.cost < reflected.cost;
        simplex[N] = if goes_further { expanded } else { reflected };
        return;
    }
    if reflected.cost < simplex[N - 1].cost {
        simplex[N] = reflected;
        return;
    }
    let side = if reflected.cost < worst.cost {
        0.5
    } else {
        -0.5
    };
    let contracted = beyond_centroid(side);
    if contracted.cost < reflected.cost.min(worst.cost) {
        simplex[N] = contracted;
        return;
    }
    for other in &mut simplex[1..] {
        *other = vertex(between(best.point, other.point, 0.5));
    }
}

fn between<const N: usize>(from: [f64; N], to: [f64; N], fraction: f64) -> [f64; N] {
    array::from_fn(|i| from[i] + fraction * (to[i] - from[i]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_rosenbrocks_valley_past_points_without_a_value() {
        let valley = |[x, y]: [f64; 2]| {
            let height = (1.0 - x).powi(2) + 100.0 * (y - x * x).powi(2);
            if y > 1.2 { f64::NAN } else { height }
        };
        let found = nelder_mead([-1.2, 1.0], 0.5, 1e-14, valley);
        assert!(
            found.point.iter().all(|x| (x - 1.0).abs() < 1e-5),
            "{found:?}"
        );
    }
}
