//! The three bounds for one source and one adversary model, over both data bits.

use super::quantum::QuantumBounds;
use super::sender::FaultySender;
use super::statistics::Statistics;
use crate::math::Bracket;
use crate::protocol::{Faulty, Thresholds};
use crate::quantum::Device;
use crate::{Distribution, Probability};

/// One model of the source and the adversary. A goal must be met in each of its cases.
#[derive(Debug, Clone, PartialEq)]
pub(in crate::analysis) struct Case {
    /// One entry for each data bit, or a single one if the source is symmetric in the bits.
    pub bits: Vec<Statistics>,
    /// The bounds against the quantum adversary for each of `bits`, or `None` for the plain one.
    pub(super) quantum: Option<Vec<QuantumBounds>>,
}

impl Case {
    /// An adversary who measures in the same basis as everyone, on a known distribution.
    pub fn plain(source: &Distribution) -> Self {
        Self {
            bits: Statistics::for_each_bit(source),
            quantum: None,
        }
    }

    /// An adversary with a quantum computer and a perfect detector, on a known state.
    pub fn quantum(device: &Device) -> Self {
        let conditional_states = device.conditional_states();
        let mut bits = Vec::new();
        let mut quantum_bounds = Vec::new();
        for data_bit in [false, true] {
            let quantum = QuantumBounds::new(&conditional_states.relative_to(data_bit));
            let honest = Statistics::new(&device.distribution().relative_to(data_bit));
            bits.push(honest.against(&quantum));
            quantum_bounds.push(quantum);
        }
        if bits[0] == bits[1] && quantum_bounds[0] == quantum_bounds[1] {
            bits.pop();
            quantum_bounds.pop();
        }
        Self {
            bits,
            quantum: Some(quantum_bounds),
        }
    }

    /// The bounds of one configuration. An honest S is given the worse bit, and a faulty S may
    /// choose its bit after measuring.
    pub fn bracket(&self, thresholds: Thresholds, faulty: Faulty) -> Bracket {
        let mut worse = Bracket::exactly(Probability::ZERO);
        for (index, bit) in self.bits.iter().enumerate() {
            let bracket = match faulty {
                Faulty::None | Faulty::R1 => bit.no_faulty(thresholds),
                Faulty::R0 => self.r0_faulty(index, thresholds),
                // The bound for S already covers both bits.
                Faulty::S => return Bracket::at_most(self.s_faulty(thresholds)),
            };
            worse.lower = worse.lower.max(bracket.lower);
            worse.upper = worse.upper.max(bracket.upper);
        }
        worse
    }

    /// Whether the upper bound for a faulty S is below `target`.
    pub fn sender_bound_is_below(&self, thresholds: Thresholds, target: Probability) -> bool {
        if self.s_lower_bound(thresholds) >= target {
            return false;
        }
        let by_classes = || FaultySender::choosing_its_bit(&self.bits, thresholds).is_below(target);
        match &self.quantum {
            None => by_classes(),
            Some(bits) => {
                QuantumBounds::sender_bound_is_below(bits, thresholds, target)
                    || (bits[0].s_is_classical && by_classes())
            }
        }
    }

    /// Whether the upper bound for a faulty R0 is below `target`.
    pub fn r0_bound_is_below(&self, thresholds: Thresholds, target: Probability) -> bool {
        self.bits.iter().enumerate().all(|(index, bit)| {
            let aborts = bit.r1_aborts(thresholds).upper;
            let by_classes = aborts + bit.forged_lower_bound(thresholds) < target
                && bit.r0_faulty(thresholds).upper < target;
            match &self.quantum {
                None => by_classes,
                Some(bits) => {
                    by_classes || bits[index].r0_bound_is_below(thresholds, aborts, target)
                }
            }
        })
    }

    /// A quick lower bound on the upper bound for a faulty S.
    pub fn s_lower_bound(&self, thresholds: Thresholds) -> Probability {
        let floors = self.bits.iter().map(|bit| bit.s_lower_bound(thresholds));
        floors.fold(Probability::ZERO, Probability::max)
    }

    /// The adversary's states, if only the operator Chernoff bound applies to a faulty S.
    pub fn quantum_sender(&self) -> Option<&[QuantumBounds]> {
        match &self.quantum {
            Some(bits) if !bits[0].s_is_classical => Some(bits),
            _ => None,
        }
    }

    fn s_faulty(&self, thresholds: Thresholds) -> Probability {
        let by_classes = || FaultySender::choosing_its_bit(&self.bits, thresholds).upper_bound();
        let Some(bits) = &self.quantum else {
            return by_classes();
        };
        let mut upper = QuantumBounds::s_faulty(bits, thresholds);
        if bits[0].s_is_classical {
            upper = upper.min(by_classes());
        }
        // Searches reject thresholds by the quick lower bound, so the result must not be below it.
        upper.max(self.s_lower_bound(thresholds))
    }

    fn r0_faulty(&self, index: usize, thresholds: Thresholds) -> Bracket {
        let bit = &self.bits[index];
        let mut bracket = bit.r0_faulty(thresholds);
        if let Some(bits) = &self.quantum {
            let by_operator_chernoff =
                bit.r1_aborts(thresholds).upper + bits[index].forged(thresholds);
            bracket.upper = bracket.upper.min(by_operator_chernoff);
        }
        bracket
    }
}
