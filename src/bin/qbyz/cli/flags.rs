//! The flags that subcommands share, and the scenario that they describe.

use std::path::{Path, PathBuf};

use qbyz::Fraction;
use qbyz::adversary::{AdversaryModel, Strategy};
use qbyz::analysis::{Bound, Confidence, MValues, Target};
use qbyz::assessment::Specification;
use qbyz::formats::{BitOrder, CountsOptions, Qubits, parse_share};
use qbyz::protocol::{Faulty, Parameters, Tolerance};
use qbyz::quantum::{NoiseModel, NoiseParameter};
use qbyz::source_test::Testing;

use super::output::{Format, notice};
use crate::error::{Result, bail};
use crate::scenario::{CircuitChoice, DataFile, Preparation, Scenario, Source, needs_source_test};
use crate::words;

/// A shared flag, or a few that always go together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flag {
    M,
    /// μ, λ, the tolerance, the adversary and the noise source.
    Conditions,
    Tolerance,
    Adversary,
    Broadcasts,
    Target,
    Bound,
    Seed,
    /// Every way to name a noise source, and the noise of a circuit.
    Source,
    /// A file of counts or a circuit, as input data for an estimate.
    CountsOrCircuit,
    /// How to read a file of counts.
    Reading,
    Qubits,
    CircuitNoise,
    Threads,
}

impl Flag {
    /// The names of the flag's fields in [`Flags`].
    pub fn ids(self) -> Vec<&'static str> {
        match self {
            Self::M => vec!["m"],
            Self::Conditions => {
                let protocol = vec!["mu", "lambda", "tolerance", "adversary"];
                [protocol, Self::Source.ids()].concat()
            }
            Self::Tolerance => vec!["tolerance"],
            Self::Adversary => vec!["adversary"],
            Self::Broadcasts => vec!["broadcasts"],
            Self::Reading => vec!["bit_order", "qubits", "pick"],
            Self::Qubits => vec!["qubits"],
            Self::Target => vec!["target"],
            Self::Bound => vec!["bound"],
            Self::Seed => vec!["seed"],
            Self::Source => [
                vec!["leak"],
                Self::CountsOrCircuit.ids(),
                Self::CircuitNoise.ids(),
            ]
            .concat(),
            Self::CountsOrCircuit => [vec!["counts", "circuit"], Self::Reading.ids()].concat(),
            Self::CircuitNoise => vec!["p1", "p2", "t1", "t2", "idle", "read01", "read10", "phase"],
            Self::Threads => vec!["threads"],
        }
    }
}

/// Every subcommand accepts all of these, before its name or after it.
#[derive(Debug, clap::Args)]
pub struct Flags {
    #[command(flatten)]
    pub protocol: ProtocolFlags,
    #[command(flatten)]
    pub source: SourceFlags,
    #[command(flatten)]
    noise: NoiseFlags,
    #[command(flatten)]
    pub output: OutputFlags,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Scenario")]
pub struct ProtocolFlags {
    /// Number of singlet states; bounds and grid take a range like 20..400:10 [default: 280]
    #[arg(short, long = "m", allow_hyphen_values = true)]
    pub m: Option<MValues>,
    /// Share of the states that a proof (check set) needs, between 0 and 1/3 [default: 0.272]
    #[arg(long, allow_negative_numbers = true)]
    mu: Option<Fraction>,
    /// Share of a relayed proof that must match, between 1/2 and 1 [default: 0.94]
    #[arg(long, allow_negative_numbers = true)]
    lambda: Option<Fraction>,
    /// Mismatches that a receiver accepts: a fixed number, or a share of T like 10%; 0 is the
    /// paper's protocol [default: 0]
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    pub tolerance: Option<Tolerance>,
    /// What the faulty party can do: measure like everyone else, measure its qubits in any way, or
    /// also build the source; the last is for design and the explorer [default: plain]
    #[arg(long, alias = "liar", value_name = "plain|quantum|source")]
    #[arg(value_parser = words::adversary::parse)]
    adversary: Option<AdversaryModel>,
    /// Broadcasts that share one test, against a liar who builds the source [default: 1]
    #[arg(long, value_name = "B", value_parser = parse_whole, allow_negative_numbers = true)]
    pub broadcasts: Option<u64>,
    /// Failure probability to stay below, like 0.05 or 5% [default: 5%]
    #[arg(long, allow_hyphen_values = true)]
    target: Option<Target>,
    /// What is held against the target [default: upper]
    #[arg(long, value_name = "upper|exact")]
    bound: Option<Bound>,
    /// Seed of everything random [default: 0]
    #[arg(long)]
    seed: Option<u64>,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Noise source (ideal states if none is given)")]
pub struct SourceFlags {
    /// White noise with this leak, like 0.01 or 1%
    #[arg(long, value_name = "Q", value_parser = parse_share, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["counts", "circuit"])]
    leak: Option<f64>,
    /// The raw ZZZZ counts of a file; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "circuit")]
    pub counts: Option<PathBuf>,
    /// A simulated circuit: a built-in name or an OpenQASM file
    #[arg(long, value_name = "CIRCUIT")]
    pub circuit: Option<PathBuf>,
    /// Which end of an outcome in a file is qubit 0 [default: by the format]
    #[arg(long, value_name = "q0-left|q0-right")]
    bit_order: Option<BitOrder>,
    /// The four bits or qubits of a file that are S's two, R0's and R1's, like 4,5,6,7
    #[arg(long, value_name = "A,B,C,D")]
    qubits: Option<Qubits>,
    /// One of several results or readings in a file, by its number or its field; qbyz lists them
    #[arg(long, value_name = "N|FIELD")]
    pick: Option<String>,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Noise of a simulated circuit")]
struct NoiseFlags {
    /// Depolarising error of a one-qubit gate [default: 0]
    #[arg(long, value_name = "P", value_parser = parse_share, allow_negative_numbers = true)]
    p1: Option<f64>,
    /// Depolarising error of a two-qubit gate [default: 0]
    #[arg(long, value_name = "P", value_parser = parse_share, allow_negative_numbers = true)]
    p2: Option<f64>,
    /// Relaxation time in microseconds [default: 100]
    #[arg(long, value_name = "US", allow_negative_numbers = true)]
    t1: Option<f64>,
    /// Dephasing time in microseconds [default: 100]
    #[arg(long, value_name = "US", allow_negative_numbers = true)]
    t2: Option<f64>,
    /// Wait before the measurement, in microseconds [default: 0]
    #[arg(long, value_name = "US", allow_negative_numbers = true)]
    idle: Option<f64>,
    /// Chance of reading 0 as 1 [default: 0]
    #[arg(long, value_name = "P", value_parser = parse_share, allow_negative_numbers = true)]
    read01: Option<f64>,
    /// Chance of reading 1 as 0 [default: 0]
    #[arg(long, value_name = "P", value_parser = parse_share, allow_negative_numbers = true)]
    read10: Option<f64>,
    /// Coherent phase error in radians, which no ZZZZ count shows [default: 0]
    #[arg(long, value_name = "RAD", allow_negative_numbers = true)]
    phase: Option<f64>,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Threads to compute on; they never change a result [default: all cores]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

impl Flags {
    pub fn seed(&self) -> u64 {
        self.protocol.seed.unwrap_or(Scenario::default().seed)
    }

    pub fn names_source(&self) -> bool {
        let source = &self.source;
        source.leak.is_some() || source.counts.is_some() || source.circuit.is_some()
    }

    /// Whether μ, λ or the tolerance was given.
    pub fn names_parameters(&self) -> bool {
        let protocol = &self.protocol;
        protocol.mu.is_some() || protocol.lambda.is_some() || protocol.tolerance.is_some()
    }

    pub fn adversary_builds_the_source(&self) -> bool {
        self.protocol.adversary.is_some_and(needs_source_test)
    }

    /// Rejects `--adversary source`, for a subcommand that has no source test.
    pub fn refuse_source_adversary(&self) -> Result<()> {
        if self.adversary_builds_the_source() {
            bail!(
                "a liar who builds the source always wins unless the states are tested, and this \
                 subcommand has no test; use `qbyz design --adversary source` or `qbyz rig`"
            );
        }
        Ok(())
    }

    pub fn has_noise_without_circuit(&self) -> bool {
        let noiseless = NoiseModel::default();
        self.source.circuit.is_none() && self.noise.apply(noiseless) != Ok(noiseless)
    }

    /// Rejects a noise source or a tolerance, where ignoring them would give a misleading answer.
    pub fn refuse_source_and_tolerance(&self) -> Result<()> {
        let tolerance = self.protocol.tolerance.unwrap_or(Tolerance::STRICT);
        if self.names_source() || tolerance != Tolerance::STRICT {
            bail!(
                "this subcommand takes no noise source and no tolerance; for the least m under \
                 noise use `qbyz design`"
            );
        }
        Ok(())
    }

    pub fn refuse_range_of_m(&self) -> Result<()> {
        let is_range = |values: MValues| values.iter().len() > 1;
        if self.protocol.m.is_some_and(is_range) {
            bail!("only bounds and grid take a range of m; give one value, like -m 280");
        }
        Ok(())
    }

    /// The options for reading a file of counts.
    pub fn counts_options(&self) -> CountsOptions {
        let mut options = CountsOptions::from(self.source.bit_order);
        options.qubits = self.source.qubits;
        options.pick.clone_from(&self.source.pick);
        options
    }

    /// Reads a file of counts, and tells the user what was read.
    pub fn load_counts(&self, path: &Path) -> Result<DataFile> {
        let file = DataFile::load(path, self.counts_options())?;
        let counts = file.counts();
        let reading = words::reading(counts);
        let fix = if counts.bit_order_assumed {
            "; --bit-order sets it"
        } else {
            ""
        };
        notice(&format!("note: {}: read as {reading}{fix}", file.name));
        for note in &counts.notes {
            notice(&format!("note: {}: {note}", file.name));
        }
        Ok(file)
    }

    /// Loads a built-in circuit or a file, and prints any warnings about the file.
    fn load_circuit(&self, name: &Path) -> Result<CircuitChoice> {
        let circuit = CircuitChoice::load(name, self.source.qubits)?;
        match &circuit {
            CircuitChoice::File(file) => {
                for note in file.notes() {
                    notice(&format!("note: {}: {note}", file.name));
                }
            }
            CircuitChoice::Builtin(_) if self.source.qubits.is_some() => {
                notice(
                    "note: --qubits chooses from a file, and leaves a built-in circuit as it is",
                );
            }
            CircuitChoice::Builtin(_) => {}
        }
        Ok(circuit)
    }

    /// The file of `--counts`, if it was given.
    pub fn counts_file(&self) -> Result<Option<DataFile>> {
        let path = self.source.counts.as_deref();
        path.map(|path| self.load_counts(path)).transpose()
    }

    /// The circuit with this name, under the noise that the flags give.
    pub fn preparation(&self, circuit: &Path) -> Result<Preparation> {
        Ok(Preparation {
            circuit: self.load_circuit(circuit)?,
            noise: self.noise.apply(NoiseModel::default())?,
        })
    }

    /// Changes `scenario` by every flag that was given, with the first m of a range. `counts` is
    /// from [`Self::counts_file`].
    pub fn apply(&self, mut scenario: Scenario, counts: Option<&DataFile>) -> Result<Scenario> {
        self.protocol.apply(&mut scenario)?;
        if let Some(name) = &self.source.circuit {
            scenario.preparation.circuit = self.load_circuit(name)?;
        }
        scenario.preparation.noise = self.noise.apply(scenario.preparation.noise)?;

        if let Some(leak) = self.source.leak {
            scenario.source = Source::white(leak)?;
        } else if let Some(file) = counts {
            scenario.source = Source::counts(file)?;
        } else if self.source.circuit.is_some() || matches!(scenario.source, Source::Circuit(_)) {
            scenario.source = Source::Circuit(scenario.preparation.clone());
        }
        Ok(scenario)
    }

    /// The scenario of a subcommand that chooses μ and λ itself.
    pub fn scenario_for_search(&self) -> Result<Scenario> {
        self.scenario_on(self.counts_file()?.as_ref())
    }

    /// The same for a subcommand about one device, whose `file` may be given without `--counts`.
    pub fn scenario_of_device(&self, file: Option<&Path>) -> Result<Scenario> {
        match (file, self.names_source()) {
            (None, true) => self.scenario_for_search(),
            (Some(path), false) if path.extension().is_some_and(|ending| ending == "qasm") => {
                bail!("that is a circuit; give it as --circuit {}", path.display())
            }
            (Some(path), false) => self.scenario_on(Some(&self.load_counts(path)?)),
            (Some(_), true) => bail!(
                "there are two noise sources; give a file, or one of --leak, --counts and --circuit"
            ),
            (None, false) => bail!(
                "name a noise source: a file of counts, --leak 1% or --circuit loop; for ideal \
                 states use `qbyz optimize`"
            ),
        }
    }

    fn scenario_on(&self, counts: Option<&DataFile>) -> Result<Scenario> {
        let scenario = self.apply(Scenario::default(), counts)?;
        if self.has_noise_without_circuit() {
            bail!("gate and readout noise act on a circuit; name one, as in --circuit loop");
        }
        if scenario.bound != scenario.bound_in_force() {
            bail!(
                "exact values against an adversary are known only for ideal states with tolerance \
                 0; use --bound upper"
            );
        }
        Ok(scenario)
    }

    /// The scenario of a subcommand that takes μ, λ and a range of m.
    pub fn scenario_over_m(&self) -> Result<Scenario> {
        self.refuse_source_adversary()?;
        let scenario = self.scenario_for_search()?;
        if let Some(warning) = scenario.conditions().region_warning() {
            let mu = scenario.parameters.mu();
            let lambda = scenario.parameters.lambda();
            notice(&format!("note: μ {mu} and λ {lambda} are {warning}"));
        }
        Ok(scenario)
    }

    /// The scenario of any other subcommand.
    pub fn scenario(&self) -> Result<Scenario> {
        self.refuse_range_of_m()?;
        self.scenario_over_m()
    }
}

impl ProtocolFlags {
    fn apply(&self, scenario: &mut Scenario) -> Result<()> {
        let old = scenario.parameters;
        let mu = self.mu.unwrap_or(old.mu());
        let lambda = self.lambda.unwrap_or(old.lambda());
        let tolerance = self.tolerance.unwrap_or(old.tolerance_rule());
        scenario.parameters = Parameters::new(mu, lambda)?.with_tolerance_rule(tolerance)?;
        // `--adversary source` selects the source test instead of changing the scenario.
        if let Some(adversary) = self.adversary
            && !needs_source_test(adversary)
        {
            scenario.adversary = adversary;
        }
        if let Some(broadcasts) = self.broadcasts {
            scenario.source_test.broadcasts = Testing::check_broadcasts(broadcasts)?;
        }
        if let Some(first) = self.m.and_then(|values| values.iter().next()) {
            scenario.m = first;
        }
        scenario.target = self.target.unwrap_or(scenario.target);
        scenario.bound = self.bound.unwrap_or(scenario.bound);
        scenario.seed = self.seed.unwrap_or(scenario.seed);
        Ok(())
    }
}

impl NoiseFlags {
    fn apply(&self, noise: NoiseModel) -> Result<NoiseModel> {
        let flags = [
            (NoiseParameter::OneQubit, self.p1),
            (NoiseParameter::TwoQubit, self.p2),
            (NoiseParameter::T1, self.t1),
            (NoiseParameter::T2, self.t2),
            (NoiseParameter::Idle, self.idle),
            (NoiseParameter::ReadZeroAsOne, self.read01),
            (NoiseParameter::ReadOneAsZero, self.read10),
            (NoiseParameter::Phase, self.phase),
        ];
        let given = flags
            .into_iter()
            .filter_map(|(parameter, value)| Some((parameter, value?)));
        Ok(noise.with(given)?)
    }
}

/// Reads a count that may be written with an exponent.
pub fn parse_whole(text: &str) -> std::result::Result<u64, &'static str> {
    match text.replace('_', "").parse::<f64>() {
        Ok(number) if number.fract() == 0.0 && number >= 0.0 => Ok(number as u64),
        _ => Err("write a whole number like 10000 or 1e8"),
    }
}

/// For the subcommands that search over m.
#[derive(Debug, clap::Args)]
pub struct LimitFlag {
    /// The greatest m to try
    #[arg(long, default_value_t = Specification::DEFAULT_MAX_M)]
    pub max_m: u32,
}

/// For the subcommands that judge one device.
#[derive(Debug, clap::Args)]
pub struct DeviceFlags {
    /// A file of counts or tomography; or name another noise source
    #[arg(value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// How sure a margin for the sampling error of counts is to be, like 95% [default: no margin
    /// for design, 95% for report]
    #[arg(long, allow_hyphen_values = true)]
    pub confidence: Option<Confidence>,
    #[command(flatten)]
    pub limit: LimitFlag,
}

/// For the subcommands that play a strategy.
#[derive(Debug, clap::Args)]
pub struct AttackFlags {
    /// The faulty party
    #[arg(long, value_name = "none|s|r0|r1", default_value = "none")]
    faulty: Faulty,
    /// honest, paper, optimal, short, few-guesses, many-guesses, split or rotate; or counts by
    /// class, like 3,1,0/0,0,4 for S or 0,2,2 for R0; or, for trace, a move like 1:1,3,4,7
    #[arg(long, visible_alias = "move", default_value = "paper")]
    strategy: Strategy,
    #[command(flatten)]
    bit: BitFlag,
}

impl AttackFlags {
    pub fn apply(&self, scenario: Scenario) -> Scenario {
        Scenario {
            faulty: self.faulty,
            strategy: self.strategy.clone(),
            data_bit: self.bit.is_one(),
            ..scenario
        }
    }
}

#[derive(Debug, clap::Args)]
pub struct BitFlag {
    /// The data bit
    #[arg(long, value_name = "0|1", default_value_t = 0)]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=1))]
    bit: u8,
}

impl BitFlag {
    pub fn is_one(&self) -> bool {
        self.bit == 1
    }
}
