//! A design with its evidence: the proven bounds, and simulated attacks on it.

use qbyz::adversary::Strategy;
use qbyz::analysis::{self, Bound, Budget, Estimate, Goal, Sensitivity};
use qbyz::protocol::{Faulty, Thresholds};
use qbyz::{Control, Probability};

use super::brief::Brief;
use crate::error::Result;
use crate::queries::attack::Attack;
use crate::report::{Value, record};
use crate::scenario::{Liar, Model, Scenario};

#[derive(Debug, Clone)]
pub struct Designed {
    pub brief: Brief,
    pub thresholds: Thresholds,
    /// In the order of [`Faulty::ANALYSED`].
    pub upper: [Probability; 3],
    /// The best attack that we know of this liar, in each configuration.
    pub attacks: [Estimate; 3],
    /// What an S that turns its qubits wins, if the design leaves it out and the state is known.
    pub rotation: Option<Estimate>,
    /// The worst bound against a plain liar on the raw ZZZZ counts, if the design is for a state
    /// that was estimated.
    pub on_raw_counts: Option<Probability>,
    /// Whether that state fails to explain its own tomography.
    pub has_poor_fit: bool,
    /// The sampling error of a design for a plain liar that has no margin.
    pub sensitivity: Option<Sensitivity>,
}

/// How the attacks on a design are simulated.
#[derive(Debug, Clone, Copy)]
pub struct Trials {
    /// About how many rows each attack may take.
    pub rows: u64,
    pub seed: u64,
}

impl Designed {
    /// Holds `thresholds` to `goal`, and simulates the attacks on them.
    pub fn new(
        brief: &Brief,
        goal: &Goal,
        thresholds: Thresholds,
        Trials { rows, seed }: Trials,
        control: &Control,
    ) -> Result<Self> {
        let conditions = brief.conditions(thresholds);
        let budget = Budget::trials((rows / u64::from(thresholds.m())).clamp(1000, 100_000))?;
        let simulate = |faulty: Faulty, strategy: Strategy| -> Result<Estimate> {
            let m = thresholds.m();
            let (_, setup) = Attack::on_the_worse_bit(&conditions, m, faulty, strategy, control)?;
            Ok(analysis::simulate(&setup, budget, seed, &control.part())?)
        };

        let mut attacks = [Estimate::default(); 3];
        for (attack, faulty) in attacks.iter_mut().zip(Faulty::ANALYSED) {
            *attack = simulate(faulty, brief.liar.best_strategy())?;
        }
        let mut rotation = None;
        let mut on_raw_counts = None;
        if brief.liar == Liar::Plain && brief.source.has_state() {
            rotation = Some(simulate(Faulty::S, Strategy::Rotate)?);
        } else if brief.liar == Liar::Quantum && brief.source.is_measured() {
            let plain = Liar::Plain.goal(&brief.source, brief.target, Bound::Upper)?;
            on_raw_counts = Some(plain.worst_failure(thresholds));
        }
        Ok(Self {
            brief: brief.clone(),
            thresholds,
            upper: goal.design_of(thresholds).upper,
            attacks,
            rotation,
            on_raw_counts,
            has_poor_fit: brief.rests_on_a_poor_fit(),
            sensitivity: None,
        })
    }

    /// The bound on the raw counts, if it misses the target that the estimated state meets.
    pub fn broken_by_raw_counts(&self) -> Option<Probability> {
        let target = self.brief.target.probability();
        self.on_raw_counts.filter(|&failure| failure >= target)
    }

    /// Makes this design, with its source and its liar, that of `scenario`.
    pub fn adopt_into(&self, scenario: &mut Scenario) {
        scenario.use_source(self.brief.source.clone());
        scenario.m = self.thresholds.m();
        scenario.parameters = self.brief.parameters(self.thresholds);
        scenario.liar = self.brief.liar;
        scenario.strategy = self.brief.liar.best_strategy();
    }

    pub fn record(&self) -> Value {
        let brief = &self.brief;
        let conditions = brief.conditions(self.thresholds);
        let short = self.thresholds.parameters();
        let scalable = record! {
            "mu": conditions.parameters.mu().value(),
            "lambda": conditions.parameters.lambda().value(),
            "tolerance": conditions.parameters.tolerance_rule().to_string(),
        };
        let sampling = self.sensitivity.map(|sensitivity| {
            record! {
                "shots": brief.source.shots(),
                "failure": Value::list(<[_; 2]>::from(sensitivity.failure)),
                "m": Value::list(<[_; 2]>::from(sensitivity.m)),
            }
        });
        let source = format!("{}.", conditions.source_label());
        let model = match brief.margin {
            None => Model::Tolerant(brief.liar).with_caveat(&source),
            Some(_) => format!("{source} {}", brief.liar.abilities()),
        };
        Value::from(self.thresholds)
            .and(Value::by_configuration(self.upper))
            .and(record! {
                "mu": short.mu().value(),
                "lambda": short.lambda().value(),
                "best_attack": Value::by_configuration(self.attacks),
                "sampling": sampling,
                "model": model,
                "scalable": scalable,
                "rotation_attack": self.rotation,
                "on_raw_counts": self.on_raw_counts,
                "poor_fit": self.has_poor_fit,
            })
            .and(brief.record())
    }
}

impl Brief {
    /// The keys that say what was asked for.
    fn record(&self) -> Value {
        record! {
            "liar": self.liar.to_string(),
            "confidence": self.margin.map(|confidence| confidence.value()),
        }
    }

    /// The keys of a design, with nulls and the `reason` why there is none.
    pub fn record_of_refusal(&self, reason: &str) -> Value {
        let none = || Value::Null;
        record! { "m": none(), "T": none(), "Q": none(), "E": none() }
            .and(Value::by_configuration([none(), none(), none()]))
            .and(record! { "reason": reason })
            .and(self.record())
    }
}
