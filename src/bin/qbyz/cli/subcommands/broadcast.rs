//! `qbyz broadcast`

use qbyz::analysis::Budget;
use qbyz::broadcast::{JointStrategy, Parties};

use crate::cli::flags::{BitFlag, Flag, Flags, LimitFlag, parse_whole};
use crate::cli::output::{ask, notice, with_progress};
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::queries::Query;
use crate::queries::broadcast::{BroadcastSetup, Resources, ResourcesQuery, TrialsQuery};
use crate::report::Report;
use crate::scenario::{Generals, Scenario};

/// Broadcast among n parties, of whom fewer than half lie: cost and simulation
///
/// Party 0 sends. Each call is a run of the three-party protocol on m states of its own, from a
/// trusted source. The target is for the whole broadcast. Unless you give them, m, μ, λ and the
/// tolerance are those that meet it with the fewest states; the defaults below then do not apply.
#[derive(Debug, clap::Parser)]
#[command(name = "broadcast")]
pub struct Broadcast {
    /// The number of parties, or generals, from 3 to 15
    #[arg(short, long = "parties", visible_alias = "generals")]
    #[arg(default_value_t = Generals::default().n as u64)]
    #[arg(value_parser = parse_whole, allow_negative_numbers = true)]
    n: u64,
    /// Those who lie, like 0,3 or none [default: as many as it withstands, from party 0 on]
    #[arg(long, value_name = "PARTIES", allow_hyphen_values = true)]
    liars: Option<Parties>,
    /// silent, two-faced, split-vote, corrupt-committee, attack-calls or ambush, the strongest
    #[arg(long, default_value_t)]
    strategy: JointStrategy,
    /// Send two plain messages in place of each call
    #[arg(long)]
    classical: bool,
    /// Runs to simulate, like 1000 or 1e5 [default: 20 to 10000, by their size]
    #[arg(long, value_name = "N", value_parser = parse_whole, allow_negative_numbers = true)]
    trials: Option<u64>,
    #[command(flatten)]
    bit: BitFlag,
    #[command(flatten)]
    limit: LimitFlag,
}

impl Subcommand for Broadcast {
    const FLAGS: &[Flag] = &[
        Flag::M,
        Flag::Conditions,
        Flag::Target,
        Flag::Seed,
        Flag::Threads,
    ];

    fn run(&self, flags: &Flags) -> Result<Report> {
        let mut scenario = flags.scenario()?;
        scenario.data_bit = self.bit.is_one();
        scenario.generals = Generals {
            n: usize::try_from(self.n).unwrap_or(usize::MAX),
            chosen_liars: self.liars,
            strategy: self.strategy,
            is_classical: self.classical,
            chosen_m: flags.protocol.m.map(|_| scenario.m),
        };
        // Bad input is refused before the search for m, which can take seconds.
        scenario.generals.validate()?;
        self.trials.map(Budget::trials).transpose()?;

        let resources = self.resources(&scenario, flags)?;
        let mut query =
            TrialsQuery::with_default_trials(BroadcastSetup::new(&scenario, resources)?);
        query.trials = self.trials.unwrap_or(query.trials);
        ask(&query)
    }
}

impl Broadcast {
    fn resources(&self, scenario: &Scenario, flags: &Flags) -> Result<Option<Resources>> {
        if self.classical {
            if flags.names_source() || flags.names_parameters() || flags.protocol.m.is_some() {
                notice("note: --classical uses no states, so all that is said of them was ignored");
            }
            return Ok(None);
        }
        let mut query = ResourcesQuery::new(scenario);
        query.requirements.max_m = self.limit.max_m;
        query.chosen_parameters = flags.names_parameters().then_some(scenario.parameters);
        with_progress(|control| query.answer(control)).map(Some)
    }
}
