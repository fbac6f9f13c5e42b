//! Is this source good enough, and with how many states?

use qbyz::adversary::{Setup, Strategy};
use qbyz::analysis::{self, Budget, Design, Estimate, Sensitivity, Target};
use qbyz::protocol::{Faulty, Thresholds};
use qbyz::{Control, Distribution, Error};

use super::query::{Early, Query, Reported};
use crate::fault::Result;
use crate::report::{Report, Value, paragraph, record, table};
use crate::scenario::{Model, Scenario, Source};
use crate::words;

/// What a design does not protect against.
const ROTATING_LIAR: &str = "A liar who rotates its qubits first is not covered: it beats the \
    design for the paper's IonQ data about half the time.";

/// The rows that each simulated attack may take.
const ROWS_OF_AN_ATTACK: u64 = 200_000_000;

/// The least m, with T, E and Q, at which a source meets the target.
#[derive(Debug, Clone, PartialEq)]
pub struct DesignQuery {
    source: Source,
    target: Target,
    seed: u64,
    max_m: u32,
}

pub enum Verdict {
    Yes(Box<DesignWithEvidence>),
    No { obstacle: String },
}

/// A design with its evidence.
pub struct DesignWithEvidence {
    pub design: Design,
    /// The best attack that we know in each configuration.
    attacks: [Estimate; 3],
    /// The sampling error, if the source is a known number of shots.
    sensitivity: Option<Sensitivity>,
}

/// A design in words.
pub struct Description {
    pub heading: String,
    pub table: String,
    pub notes: Vec<String>,
}

impl DesignQuery {
    pub fn new(scenario: &Scenario, max_m: u32) -> Self {
        Self {
            source: scenario.source.clone(),
            target: scenario.target,
            seed: scenario.seed,
            max_m,
        }
    }

    pub fn describe(&self, designed: &DesignWithEvidence) -> Description {
        let at = designed.design.thresholds;
        let short = at.parameters();
        let heading = format!(
            "For failure below {} on {}, against a liar who measures in the same basis as \
             everyone:\nm {}, T {}, E {}, Q {}, as given by μ {} and λ {}",
            words::share(self.target.value()),
            self.source.label(),
            at.m(),
            at.t(),
            at.e(),
            at.q(),
            short.mu(),
            short.lambda()
        );

        let row = |index: usize| {
            let attack = &designed.attacks[index];
            vec![
                words::configuration(Faulty::ANALYSED[index]).into(),
                words::chance(designed.design.upper[index]),
                words::estimate(attack, attack.interval()),
            ]
        };
        let header = ["", "proven upper bound", "best attack, estimate [95 %]"];
        let table = table(&header, (0..Faulty::ANALYSED.len()).map(row));

        let mut notes = vec![ROTATING_LIAR.to_owned()];
        notes.extend(self.describe_sampling_error(designed));
        let variant = "The tolerant check is our variant of the protocol.";
        notes.push(Model::UNDER_NOISE.with_caveat(variant));
        Description {
            heading,
            table,
            notes,
        }
    }

    fn describe_sampling_error(&self, designed: &DesignWithEvidence) -> Option<String> {
        if !matches!(self.source, Source::Counts(_)) {
            return None;
        }
        let (Some(sensitivity), Some(shots)) = (designed.sensitivity, self.shots()) else {
            return Some(
                "The file does not tell its shots, so its sampling error is unknown.".into(),
            );
        };
        let (least_failure, most_failure) = sensitivity.failure;
        let (least_m, most_m) = sensitivity.m;
        Some(format!(
            "Sampling error of {shots} shots (bootstrap estimate, central 90 %): at these \
             thresholds the worst bound is {} to {}; a fresh design needs m {} to {}.",
            words::chance(least_failure),
            words::chance(most_failure),
            words::or_none(least_m),
            most_m.map_or("ten times as many or more".into(), |m| m.to_string())
        ))
    }

    fn shots(&self) -> Option<u64> {
        match &self.source {
            Source::Counts(counted) => counted.shots,
            _ => None,
        }
    }

    fn best_attack(
        &self,
        at: Thresholds,
        source: &Distribution,
        faulty: Faulty,
        control: &Control,
    ) -> Result<Estimate> {
        let trials = (ROWS_OF_AN_ATTACK / u64::from(at.m())).clamp(1000, 100_000);
        let data_bit = analysis::worse_bit(at, source, faulty);
        let setup = Setup::new(at, source, faulty, data_bit, Strategy::Optimal)?;
        Ok(analysis::simulate(
            &setup,
            Budget::trials(trials)?,
            self.seed,
            control,
        )?)
    }

    /// A wrong guess of the bit order can make a good device look hopeless.
    fn hint_at_the_other_bit_order(&self, control: &Control) -> Option<String> {
        let Source::Counts(counted) = &self.source else {
            return None;
        };
        if !counted.bit_order_assumed {
            return None;
        }
        let chances = counted.distribution.probabilities();
        let reversed = |outcome: usize| usize::from((outcome as u8).reverse_bits() >> 4);
        let mirrored = Distribution::new(std::array::from_fn(|outcome| chances[reversed(outcome)]));
        let design = analysis::design(&mirrored.ok()?, self.target, self.max_m, control).ok()?;
        Some(format!(
            ". But check the bit order first: {} was a guess, and in the other order m = {} will \
             do",
            counted.bit_order,
            design.thresholds.m()
        ))
    }

    fn record(&self, designed: &DesignWithEvidence) -> Value {
        let design = designed.design;
        let short = design.thresholds.parameters();
        let sampling = designed.sensitivity.map(|sensitivity| {
            record! {
                "shots": self.shots(),
                "failure": Value::list(<[_; 2]>::from(sensitivity.failure)),
                "m": Value::list(<[_; 2]>::from(sensitivity.m)),
            }
        });
        Value::from(design.thresholds)
            .and(Value::by_configuration(design.upper))
            .and(record! {
                "mu": short.mu().value(),
                "lambda": short.lambda().value(),
                "best_attack": Value::by_configuration(designed.attacks),
                "sampling": sampling,
                "model": Model::UNDER_NOISE.with_caveat(&format!("{}.", self.source.label())),
            })
    }
}

/// What is said when there is no design.
pub fn refusal(obstacle: &str) -> String {
    format!("No: {obstacle}.")
}

impl Query for DesignQuery {
    type Answer = Verdict;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Early<Verdict>) -> Result<Verdict> {
        let source = self.source.distribution()?;
        let search = control.stage(0.0..0.6);
        let evidence = control.stage(0.6..1.0);
        let design = match analysis::design(&source, self.target, self.max_m, &search) {
            Err(Error::Unreachable(mut obstacle)) => {
                obstacle.extend(self.hint_at_the_other_bit_order(&evidence));
                return Ok(Verdict::No { obstacle });
            }
            found => found?,
        };

        let mut attacks = [Estimate::default(); 3];
        for (attack, faulty) in attacks.iter_mut().zip(Faulty::ANALYSED) {
            *attack = self.best_attack(design.thresholds, &source, faulty, &control.part())?;
        }
        let resample = |shots: u64| {
            analysis::sensitivity(&design, (&source, shots), self.target, self.seed, &evidence)
        };
        let sensitivity = self.shots().map(resample).transpose()?;
        Ok(Verdict::Yes(Box::new(DesignWithEvidence {
            design,
            attacks,
            sensitivity,
        })))
    }
}

impl Reported for DesignQuery {
    fn report(&self, verdict: &Verdict) -> Result<Report> {
        match verdict {
            Verdict::Yes(designed) => {
                let description = self.describe(designed);
                let mut text = paragraph(&description.heading) + "\n" + &description.table + "\n";
                for note in &description.notes {
                    text += &paragraph(note);
                }
                Ok(Report::new(text, self.record(designed)))
            }
            Verdict::No { obstacle } => {
                let none = || Value::Null;
                let data = record! { "m": none(), "T": none(), "Q": none(), "E": none() }
                    .and(Value::by_configuration([none(), none(), none()]))
                    .and(record! { "reason": obstacle.as_str() });
                Ok(Report {
                    notices: vec![refusal(obstacle)],
                    passed: false,
                    ..Report::new(String::new(), data)
                })
            }
        }
    }
}
