//! Which outputs count as a broadcast? The truth tables are small, so this is not a `Query`.

use qbyz::protocol::{Decision, Faulty, Trace, achieves_broadcast, achieves_weak_broadcast};

use super::trace::decision_value;
use crate::report::{Value, record};

/// The property that the outputs must satisfy.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BroadcastKind {
    /// The receivers may abort if S is faulty.
    WeakBroadcast,
    /// The receivers may never abort.
    Broadcast,
}

/// One line of a truth table: the bit of S, and the two outputs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Outputs {
    pub data_bit: bool,
    pub y0: Decision,
    pub y1: Decision,
}

impl Outputs {
    pub fn all() -> Vec<Self> {
        let decisions = [Some(false), Some(true), None];
        let mut all = Vec::new();
        for data_bit in [false, true] {
            for y0 in decisions {
                for y1 in decisions {
                    all.push(Self { data_bit, y0, y1 });
                }
            }
        }
        all
    }

    pub fn of(trace: &Trace) -> Self {
        Self {
            data_bit: trace.data_bit,
            y0: trace.y0,
            y1: trace.y1,
        }
    }

    pub fn has_abort(self) -> bool {
        self.y0.is_none() || self.y1.is_none()
    }

    /// Whether the outputs satisfy the property. `None` if its truth table has no such line.
    pub fn meet(self, kind: BroadcastKind, faulty: Faulty) -> Option<bool> {
        let Self { data_bit, y0, y1 } = self;
        Some(match kind {
            BroadcastKind::WeakBroadcast => achieves_weak_broadcast(faulty, data_bit, y0, y1),
            BroadcastKind::Broadcast => achieves_broadcast(faulty, data_bit, y0?, y1?),
        })
    }
}

/// Both tables, a record for each line.
pub fn records() -> Value {
    Value::list(Outputs::all().into_iter().map(|outputs| {
        let verdicts = |kind: BroadcastKind| {
            Value::by_configuration(Faulty::ANALYSED.map(|faulty| outputs.meet(kind, faulty)))
        };
        record! {
            "s": u32::from(outputs.data_bit),
            "y0": decision_value(outputs.y0),
            "y1": decision_value(outputs.y1),
            "weak_broadcast": verdicts(BroadcastKind::WeakBroadcast),
            "broadcast": verdicts(BroadcastKind::Broadcast),
        }
    }))
}
