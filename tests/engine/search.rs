use qbyz::Control;
use qbyz::quantum::{Circuit, Gate, Topology, search};

use crate::assert_near;

pub fn assert_fits(circuit: &Circuit, topology: Topology) {
    for gate in circuit.gates() {
        if let Gate::Cx(a, b) = *gate {
            assert!(topology.edges().contains(&(a.min(b), a.max(b))));
        }
    }
}

#[test]
fn finds_five_cnots_for_any_pair_and_six_for_a_chain() {
    for (topology, cnots) in [(Topology::Full, 5), (Topology::Line, 6)] {
        for seed in 0..4 {
            let found = search(topology, cnots, 5000, seed, &Control::default()).unwrap();
            assert!(
                1.0 - found.f_q < 1e-9,
                "{topology}, seed {seed}: {}",
                found.f_q
            );
            assert_eq!(found.circuit.cnots(), cnots as usize);
            assert_fits(&found.circuit, topology);
        }
    }
}

#[test]
fn fewer_cnots_reach_the_known_fidelities() {
    // Two CNOTs make two singlet pairs, on qubits 0, 2 and 1, 3, whose overlap is √3/2.
    for (topology, cnots, best) in [
        (Topology::Full, 2, 0.75),
        (Topology::Full, 3, 0.8333),
        (Topology::Full, 4, 0.9714),
        (Topology::Line, 4, 0.8333),
    ] {
        assert_near(
            search(topology, cnots, 600, 0, &Control::default())
                .unwrap()
                .f_q,
            best,
            2e-4,
        );
    }
}
