//! The circuit search, held to the known numbers of CNOTs and the known fidelities.

use qbyz::Control;
use qbyz::quantum::{Circuit, Gate, Topology, search};

use crate::assert_near;

/// Asserts that every CNOT joins two qubits that the topology couples.
#[track_caller]
pub fn assert_fits(circuit: &Circuit, topology: Topology) {
    for gate in circuit.gates() {
        if let Gate::Cx(control, target) = *gate {
            let edge = (control.min(target), control.max(target));
            assert!(topology.edges().contains(&edge), "{gate:?} on {topology}");
        }
    }
}

#[test]
fn finds_five_cnots_for_any_pair_and_six_for_a_chain() {
    for (topology, cnots) in [(Topology::Full, 5), (Topology::Line, 6)] {
        for seed in 0..4 {
            let found = search(topology, cnots, 5000, seed, &Control::default()).unwrap();
            let infidelity = 1.0 - found.f_q;
            assert!(infidelity < 1e-9, "{topology}, seed {seed}: {infidelity}");
            assert_eq!(found.circuit.cnots(), cnots as usize);
            assert_fits(&found.circuit, topology);
        }
    }
}

#[test]
fn fewer_cnots_reach_the_known_fidelities() {
    // Two CNOTs make two singlet pairs, on qubits 0, 2 and 1, 3, whose overlap is √3/2.
    for (topology, cnots, best_fidelity) in [
        (Topology::Full, 2, 0.75),
        (Topology::Full, 3, 0.8333),
        (Topology::Full, 4, 0.9714),
        (Topology::Line, 4, 0.8333),
    ] {
        let found = search(topology, cnots, 600, 0, &Control::default()).unwrap();
        assert_near(found.f_q, best_fidelity, 2e-4);
    }
}
