//! The flags that subcommands share, and the scenario that they describe.

use std::path::{Path, PathBuf};

use qbyz::Fraction;
use qbyz::adversary::Strategy;
use qbyz::analysis::{Bound, MValues, Target};
use qbyz::formats::{BitOrder, parse_share};
use qbyz::protocol::{Faulty, Parameters};
use qbyz::quantum::NoiseModel;

use super::output::{Format, notice};
use crate::fault::{Fault, Result, bail};
use crate::session::{
    self, Bench, CircuitChoice, DataFile, KNOBS, PLAN_LIMIT, QasmFile, Scenario, Source,
};
use crate::words;

const SCENARIO: &str = "Scenario";
const SOURCE: &str = "Noise source (ideal states if none is given)";
const DEVICE: &str = "Noise of a simulated circuit";

#[derive(Debug, clap::Args)]
pub struct Common {
    /// Number of singlet states; bounds and grid take a range like 20..400:10 [default: 280]
    #[arg(short, long = "m", global = true, allow_hyphen_values = true, help_heading = SCENARIO)]
    pub m: Option<MValues>,
    /// Share of the rows that a check set must hold, between 0 and 1/3 [default: 0.272]
    #[arg(long, global = true, allow_negative_numbers = true, help_heading = SCENARIO)]
    mu: Option<Fraction>,
    /// Share of a check set that must match in the cross-check, between 1/2 and 1 [default: 0.94]
    #[arg(long, global = true, allow_negative_numbers = true, help_heading = SCENARIO)]
    lambda: Option<Fraction>,
    /// Mismatches that the Check Phase accepts; 0 is the paper's protocol [default: 0]
    #[arg(long, global = true, value_name = "E", allow_negative_numbers = true, help_heading = SCENARIO)]
    pub tolerance: Option<u32>,
    /// Failure probability to stay below, like 0.05 or 5% [default: 5%]
    #[arg(long, global = true, allow_hyphen_values = true, help_heading = SCENARIO)]
    target: Option<Target>,
    /// What is held against the target [default: upper]
    #[arg(long, global = true, value_name = "upper|exact", help_heading = SCENARIO)]
    bound: Option<Bound>,
    /// Seed of everything random [default: 0]
    #[arg(long, global = true, help_heading = SCENARIO)]
    pub seed: Option<u64>,

    /// White noise with this leak, like 0.01 or 1%
    #[arg(long, global = true, value_name = "Q", value_parser = parse_share, allow_hyphen_values = true, conflicts_with_all = ["counts", "circuit"], help_heading = SOURCE)]
    leak: Option<f64>,
    /// The raw ZZZZ counts of a file
    #[arg(long, global = true, value_name = "FILE", conflicts_with = "circuit", help_heading = SOURCE)]
    pub counts: Option<PathBuf>,
    /// A simulated circuit: a built-in name or an OpenQASM file
    #[arg(long, global = true, value_name = "CIRCUIT", help_heading = SOURCE)]
    pub circuit: Option<PathBuf>,
    /// Which end of an outcome in a file is qubit 0 [default: by the format]
    #[arg(long, global = true, value_name = "q0-left|q0-right", help_heading = SOURCE)]
    pub bit_order: Option<BitOrder>,

    /// Depolarising error of a one-qubit gate [default: 0]
    #[arg(long, global = true, value_name = "P", value_parser = parse_share, allow_negative_numbers = true, help_heading = DEVICE)]
    p1: Option<f64>,
    /// Depolarising error of a two-qubit gate [default: 0]
    #[arg(long, global = true, value_name = "P", value_parser = parse_share, allow_negative_numbers = true, help_heading = DEVICE)]
    p2: Option<f64>,
    /// Relaxation time in microseconds [default: 100]
    #[arg(long, global = true, value_name = "US", allow_negative_numbers = true, help_heading = DEVICE)]
    t1: Option<f64>,
    /// Dephasing time in microseconds [default: 100]
    #[arg(long, global = true, value_name = "US", allow_negative_numbers = true, help_heading = DEVICE)]
    t2: Option<f64>,
    /// Wait before the measurement, in microseconds [default: 0]
    #[arg(long, global = true, value_name = "US", allow_negative_numbers = true, help_heading = DEVICE)]
    idle: Option<f64>,
    /// Chance of reading 0 as 1 [default: 0]
    #[arg(long, global = true, value_name = "P", value_parser = parse_share, allow_negative_numbers = true, help_heading = DEVICE)]
    read01: Option<f64>,
    /// Chance of reading 1 as 0 [default: 0]
    #[arg(long, global = true, value_name = "P", value_parser = parse_share, allow_negative_numbers = true, help_heading = DEVICE)]
    read10: Option<f64>,

    /// How to print the result
    #[arg(
        long,
        global = true,
        value_enum,
        default_value_t,
        help_heading = "Output"
    )]
    pub format: Format,
    /// Threads to compute on; they never change a result [default: all cores]
    #[arg(long, global = true, value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "Output")]
    pub threads: Option<u16>,
}

#[derive(Debug, clap::Args)]
pub struct Limit {
    /// The greatest m to try
    #[arg(long, default_value_t = PLAN_LIMIT)]
    pub max_m: u32,
}

#[derive(Debug, clap::Args)]
pub struct Attack {
    /// The faulty party
    #[arg(long, value_name = "none|s|r0|r1", default_value = "none")]
    faulty: Faulty,
    /// honest, paper, optimal, short, few-guesses, many-guesses or split; or counts by class, like
    /// 3,1,0/0,0,4 for S or 0,2,2 for R0; or, for trace, a move like 1:1,3,4,7
    #[arg(long, visible_alias = "move", default_value = "paper")]
    strategy: Strategy,
    /// The data bit
    #[arg(long, value_name = "0|1", default_value_t = 0, value_parser = clap::value_parser!(u8).range(0..=1))]
    bit: u8,
}

impl Attack {
    pub fn apply(&self, scenario: Scenario) -> Scenario {
        Scenario {
            faulty: self.faulty,
            strategy: self.strategy.clone(),
            data_bit: self.bit == 1,
            ..scenario
        }
    }
}

/// A built-in circuit by its name, or else an OpenQASM file.
pub fn load_circuit(name: &Path) -> Result<CircuitChoice> {
    match name.to_string_lossy().parse() {
        Ok(builtin) => Ok(CircuitChoice::Builtin(builtin)),
        Err(unknown) if !name.exists() => bail!("there is no such file, and {unknown}"),
        Err(_) => {
            let file = QasmFile::new(session::file_name(name), session::read(name)?);
            file.map(CircuitChoice::File)
                .map_err(|fault| Fault::in_file(name, fault))
        }
    }
}

impl Common {
    pub fn names_parameters(&self) -> bool {
        self.m.is_some() || self.mu.is_some() || self.lambda.is_some()
    }

    pub fn names_source(&self) -> bool {
        self.leak.is_some() || self.counts.is_some() || self.circuit.is_some()
    }

    pub fn noise(&self, base: NoiseModel) -> Result<NoiseModel> {
        let values = [
            self.p1,
            self.p2,
            self.t1,
            self.t2,
            self.idle,
            self.read01,
            self.read10,
        ];
        Ok(base.with(
            KNOBS
                .into_iter()
                .zip(values)
                .filter_map(|((knob, ..), value)| Some((knob, value?))),
        )?)
    }

    pub fn load_counts(&self, path: &Path) -> Result<DataFile> {
        let file = DataFile::load(path, self.bit_order)?;
        if file.counts.bit_order_assumed {
            notice(&format!(
                "note: {}: {}; --bit-order sets it",
                file.name,
                words::bit_order(&file.counts)
            ));
        }
        Ok(file)
    }

    /// The file of `--counts`, if it was given.
    pub fn counts_file(&self) -> Result<Option<DataFile>> {
        self.counts
            .as_deref()
            .map(|path| self.load_counts(path))
            .transpose()
    }

    /// `base` with every flag that was given, and the first m of a range. `counts` is [`Self::counts_file`].
    pub fn apply(&self, base: Scenario, counts: Option<&DataFile>) -> Result<Scenario> {
        let old = base.parameters;
        let parameters = Parameters::new(
            self.mu.unwrap_or(old.mu()),
            self.lambda.unwrap_or(old.lambda()),
        )?;
        let circuit = self
            .circuit
            .as_deref()
            .map_or(Ok(base.bench.circuit), load_circuit)?;
        let bench = Bench {
            circuit,
            noise: self.noise(base.bench.noise)?,
        };
        let source = match (self.leak, counts) {
            (Some(leak), _) => Source::white(leak)?,
            (_, Some(file)) => file.source()?,
            _ if self.circuit.is_some() || matches!(base.source, Source::Circuit(_)) => {
                Source::Circuit(bench.clone())
            }
            _ => base.source,
        };
        Ok(Scenario {
            m: self
                .m
                .and_then(|values| values.iter().next())
                .unwrap_or(base.m),
            parameters: parameters.with_tolerance(self.tolerance.unwrap_or(old.tolerance()))?,
            target: self.target.unwrap_or(base.target),
            bound: self.bound.unwrap_or(base.bound),
            seed: self.seed.unwrap_or(base.seed),
            source,
            bench,
            ..base
        })
    }

    pub fn check_single_m(&self) -> Result<()> {
        if self.m.is_some_and(|values| values.iter().len() > 1) {
            bail!("only bounds and grid take a range of m; give one value, like -m 280");
        }
        Ok(())
    }

    /// The scenario of a subcommand that takes a range of m.
    pub fn scenario_over_m(&self) -> Result<Scenario> {
        let scenario = self.apply(Scenario::default(), self.counts_file()?.as_ref())?;
        if self.circuit.is_none() && scenario.bench.noise != NoiseModel::default() {
            bail!("gate and readout noise act on a circuit; name one, as in --circuit loop");
        }
        if scenario.bound == Bound::Exact && !scenario.is_paper_model() {
            bail!(
                "exact values against an adversary are known only for ideal states with tolerance 0; use --bound upper"
            );
        }
        if let Some(warning) =
            words::region(scenario.parameters).filter(|_| scenario.is_paper_model())
        {
            notice(&format!(
                "note: μ {} and λ {} are {warning}",
                scenario.parameters.mu(),
                scenario.parameters.lambda()
            ));
        }
        Ok(scenario)
    }

    pub fn scenario(&self) -> Result<Scenario> {
        self.check_single_m()?;
        self.scenario_over_m()
    }
}

/// The parameters and the model, to stand under a table of bounds.
pub fn footing(scenario: &Scenario) -> String {
    footing_with(scenario, &words::noise_bounds())
}

/// The same, with `caveat` for what is beyond the paper's model.
pub fn footing_with(scenario: &Scenario, caveat: &str) -> String {
    let text = format!(
        "μ {}, λ {}, on {}.",
        scenario.parameters.mu(),
        scenario.parameters.lambda(),
        scenario.model()
    );
    super::output::paragraph(&if scenario.is_paper_model() {
        text
    } else {
        format!("{text} {caveat}")
    })
}
