//! A design with its evidence: the proven bounds, and simulated attacks on it.

use qbyz::adversary::{AdversaryModel, Strategy};
use qbyz::analysis::{self, Bound, Budget, Design, Estimate, Sensitivity};
use qbyz::protocol::{Faulty, Thresholds};
use qbyz::{Control, Probability};

use super::request::DesignRequest;
use crate::error::Result;
use crate::queries::attack::Attack;
use crate::report::{Value, record};
use crate::scenario::{Model, Scenario, best_strategy};
use crate::words;

#[derive(Debug, Clone)]
pub struct EvaluatedDesign {
    pub request: DesignRequest,
    pub thresholds: Thresholds,
    /// In the order of [`Faulty::ANALYSED`].
    pub upper: [Probability; 3],
    /// The simulated result of the best known attack in each configuration.
    pub attacks: [Estimate; 3],
    /// The result of a quantum S against a design for the plain adversary, if the state is known.
    pub rotation: Option<Estimate>,
    /// The worst bound against a plain adversary on the raw ZZZZ counts, if the design is for a
    /// state that was estimated by tomography.
    pub on_raw_counts: Option<Probability>,
    /// Whether the estimated state is a poor fit to the tomography data.
    pub has_poor_fit: bool,
    /// The effect of sampling error on a design for the plain adversary that has no margin.
    pub sensitivity: Option<Sensitivity>,
}

/// How the attacks on a design are simulated.
#[derive(Debug, Clone, Copy)]
pub struct Trials {
    /// The approximate number of rows that each attack may use.
    pub rows: u64,
    pub seed: u64,
}

impl EvaluatedDesign {
    /// Simulates the attacks on a design.
    pub fn new(
        request: &DesignRequest,
        design: Design,
        Trials { rows, seed }: Trials,
        control: &Control,
    ) -> Result<Self> {
        let thresholds = design.thresholds;
        let conditions = request.conditions(thresholds);
        let budget = Budget::trials((rows / u64::from(thresholds.m())).clamp(1000, 100_000))?;
        let simulate = |faulty: Faulty, strategy: Strategy| -> Result<Estimate> {
            let m = thresholds.m();
            let (_, setup) = Attack::on_the_worse_bit(&conditions, m, faulty, strategy, control)?;
            Ok(analysis::simulate(&setup, budget, seed, &control.part())?)
        };

        let mut attacks = [Estimate::default(); 3];
        for (attack, faulty) in attacks.iter_mut().zip(Faulty::ANALYSED) {
            *attack = simulate(faulty, best_strategy(request.adversary()))?;
        }
        let mut rotation = None;
        let mut on_raw_counts = None;
        let mut has_poor_fit = false;
        let states = request.source.states();
        match request.adversary() {
            AdversaryModel::Plain if states.has_state() => {
                rotation = Some(simulate(Faulty::S, Strategy::Rotate)?)
            }
            AdversaryModel::Quantum if states.is_measured() => {
                let plain = states.goal(AdversaryModel::Plain, request.target(), Bound::Upper)?;
                on_raw_counts = Some(plain.worst_failure(thresholds));
                has_poor_fit = states.has_poor_fit();
            }
            AdversaryModel::Plain | AdversaryModel::Quantum | AdversaryModel::Source => {}
        }
        Ok(Self {
            request: request.clone(),
            thresholds,
            upper: design.upper,
            attacks,
            rotation,
            on_raw_counts,
            has_poor_fit,
            sensitivity: None,
        })
    }

    /// The bound on the raw counts, if it misses the target that the estimated state meets.
    pub fn broken_by_raw_counts(&self) -> Option<Probability> {
        let target = self.request.target().probability();
        self.on_raw_counts.filter(|&failure| failure >= target)
    }

    /// Copies this design, with its source and its adversary, into `scenario`.
    pub fn adopt_into(&self, scenario: &mut Scenario) {
        scenario.use_source(self.request.source.clone());
        scenario.m = self.thresholds.m();
        scenario.parameters = self.request.parameters(self.thresholds);
        scenario.adversary = self.request.adversary();
        scenario.strategy = best_strategy(self.request.adversary());
    }

    pub fn record(&self) -> Value {
        let request = &self.request;
        let conditions = request.conditions(self.thresholds);
        let short = self.thresholds.parameters();
        let scalable = record! {
            "mu": conditions.parameters.mu().value(),
            "lambda": conditions.parameters.lambda().value(),
            "tolerance": conditions.parameters.tolerance_rule().to_string(),
        };
        let sampling = self.sensitivity.map(|sensitivity| {
            record! {
                "shots": request.source.states().shots(),
                "failure": Value::list(<[_; 2]>::from(sensitivity.failure)),
                "m": Value::list(<[_; 2]>::from(sensitivity.m)),
            }
        });
        let source = format!("{}.", conditions.source_label());
        Value::from(self.thresholds)
            .and(Value::by_configuration(self.upper))
            .and(record! {
                "mu": short.mu().value(),
                "lambda": short.lambda().value(),
                "best_attack": Value::by_configuration(self.attacks),
                "sampling": sampling,
                "model": request.with_assumptions(&source),
                "scalable": scalable,
                "rotation_attack": self.rotation,
                "on_raw_counts": self.on_raw_counts,
                "poor_fit": self.has_poor_fit,
            })
            .and(request.record())
    }
}

impl DesignRequest {
    /// Appends to `text` what the bounds of a design assume.
    pub fn with_assumptions(&self, text: &str) -> String {
        match self.margin() {
            None => Model::Tolerant(self.adversary()).with_caveat(text),
            Some(_) => format!("{text} {}", words::adversary::abilities(self.adversary())),
        }
    }

    /// The keys that say what was asked for.
    fn record(&self) -> Value {
        record! {
            "liar": self.specification.adversary.to_string(),
            "confidence": self.specification.margin.map(|confidence| confidence.value()),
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
