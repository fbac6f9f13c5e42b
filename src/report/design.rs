//! A design with its evidence: the best attacks beside the bounds, and the sampling error.

use qbyz::adversary::{Setup, Strategy};
use qbyz::analysis::{self, Budget, Design, Estimate, Sensitivity};
use qbyz::protocol::Faulty;
use qbyz::{Control, Distribution, Error};

use crate::fault::Result;
use crate::session::{Scenario, Source};
use crate::words;

/// What a design does not protect against.
const ROTATING_LIAR: &str = "A liar who rotates its qubits first is not covered: it beats the \
    design for the paper's IonQ data about half the time.";

#[derive(Debug, Clone)]
pub struct Designed {
    pub design: Design,
    pub attacks: [Estimate; 3],
    pub spread: Option<Sensitivity>,
}

impl Designed {
    /// The design for the scenario's source and target, or else what prevents one.
    pub fn search(
        scenario: &Scenario,
        max_m: u32,
        control: &Control,
    ) -> Result<std::result::Result<Self, String>> {
        let source = scenario.source.distribution()?;
        let design = match analysis::design(&source, scenario.target, max_m, control) {
            Err(Error::Unreachable(obstacle)) => {
                return Ok(Err(obstacle + &other_order(scenario, max_m, control)));
            }
            found => found?,
        };
        let at = design.thresholds;
        let budget = Budget::trials((200_000_000 / u64::from(at.m())).clamp(1000, 100_000))?;
        let mut attacks = [Estimate::default(); 3];
        for (attack, faulty) in attacks.iter_mut().zip(Faulty::ANALYSED) {
            let setup = Setup::new(
                at,
                &source,
                faulty,
                analysis::worse_bit(at, &source, faulty),
                Strategy::Optimal,
            )?;
            *attack = analysis::simulate(&setup, budget, scenario.seed, control)?;
        }
        let resample = |shots: u64| {
            analysis::sensitivity(
                &design,
                (&source, shots),
                scenario.target,
                scenario.seed,
                control,
            )
        };
        Ok(Ok(Self {
            design,
            attacks,
            spread: scenario.source.shots().map(resample).transpose()?,
        }))
    }
}

/// A wrong guess of the bit order can make a good device look hopeless.
fn other_order(scenario: &Scenario, max_m: u32, control: &Control) -> String {
    let Source::Counts {
        distribution,
        assumed: true,
        bit_order,
        ..
    } = &scenario.source
    else {
        return String::new();
    };
    let mirrored = Distribution::new(std::array::from_fn(|index| {
        distribution.probabilities()[usize::from((index as u8).reverse_bits() >> 4)]
    }));
    let design =
        mirrored.and_then(|source| analysis::design(&source, scenario.target, max_m, control));
    design.map_or(String::new(), |design| {
        format!(
            ". But check the bit order first: {bit_order} was a guess, and in the other order m = {} will do",
            design.thresholds.m()
        )
    })
}

/// A heading, a table and the notes under it.
pub fn describe(
    Designed {
        design,
        attacks,
        spread,
    }: &Designed,
    scenario: &Scenario,
) -> (String, String, Vec<String>) {
    let heading = format!(
        "For failure below {} on {}, against a liar who measures in the same basis as \
         everyone:\n{}",
        words::share(scenario.target.value()),
        scenario.source.label(),
        words::design(design)
    );
    let row = |index: usize| {
        vec![
            words::configuration(Faulty::ANALYSED[index]).into(),
            words::chance(design.upper[index]),
            words::estimate(&attacks[index], attacks[index].interval()),
        ]
    };
    let table = super::table(
        &["", "proven upper bound", "best attack, estimate [95 %]"],
        (0..3).map(row),
    );
    let sampling = match (spread, scenario.source.shots()) {
        (Some(spread), Some(shots)) => Some(words::sensitivity(spread, shots)),
        _ => matches!(scenario.source, Source::Counts { .. })
            .then(|| "The file does not tell its shots, so its sampling error is unknown.".into()),
    };
    let model = format!(
        "The tolerant check is our variant of the protocol. {}",
        words::noise_bounds()
    );
    (
        heading,
        table,
        [ROTATING_LIAR.to_owned()]
            .into_iter()
            .chain(sampling)
            .chain([model])
            .collect(),
    )
}
