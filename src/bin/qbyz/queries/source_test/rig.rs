//! How often does a rigged source succeed against a design?

use qbyz::Control;
use qbyz::analysis::{Confidence, Estimate};
use qbyz::assessment::{AnyDesign, Obstacle};
use qbyz::protocol::Faulty;
use qbyz::source_test::{Attack, Rig, RiggedOdds, Scheme, SourceDesign, Test, ThreeAxes};

use super::record::{record_of_design, record_of_shares};
use crate::error::{Result, bail};
use crate::queries::command_line::CommandLine;
use crate::queries::design::{DesignRequest, reason};
use crate::queries::query::{Partial, Query, Reported};
use crate::report::{Report, Value, paragraph, record, table};
use crate::scenario::{Scenario, Source};
use crate::words;
use crate::words::source_test::{self, ASSUMPTIONS, hit_share};

pub const DEFAULT_TRIALS: u64 = 50_000;

/// Which design do the rigged sources attack?
#[derive(Debug, Clone, PartialEq)]
pub struct AttackedDesignQuery {
    pub request: DesignRequest,
}

/// A design to attack. As in the device report, it has a margin if the counts allow one. If the
/// user's source has no design at all, the design for ideal states is used.
#[derive(Debug, Clone, PartialEq)]
pub struct AttackedDesign {
    /// What the design is for.
    pub request: DesignRequest,
    pub design: SourceDesign,
    honest: ThreeAxes,
    /// Why the user's source has no design, if the design is for ideal states instead.
    pub obstacle: Option<Obstacle>,
}

impl Query for AttackedDesignQuery {
    type Answer = AttackedDesign;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, _: Partial<AttackedDesign>) -> Result<AttackedDesign> {
        let mut request = self.request.with_margin(Some(Confidence::default()));
        let mut found = request.design(AnyDesign::tested, control)?;
        if found.is_err() && request.specification.margin.take().is_some() {
            found = request.design(AnyDesign::tested, control)?;
        }
        let obstacle = found.clone().err();
        if obstacle.is_some() {
            request = request.with_source(Source::Ideal);
            found = request.design(AnyDesign::tested, control)?;
        }
        match found {
            Ok(design) => Ok(AttackedDesign {
                honest: request.source.states().three_axes()?,
                request,
                design,
                obstacle,
            }),
            Err(obstacle) => bail!("{}", reason(&obstacle, &request)),
        }
    }
}

/// One rigged source against one design, with the seed of its runs.
#[derive(Debug, Clone, PartialEq)]
pub struct RigSetup {
    pub attacked: AttackedDesign,
    pub faulty: Faulty,
    pub rig: Rig,
    pub cheating: f64,
    pub seed: u64,
}

impl RigSetup {
    pub fn new(attacked: &AttackedDesign, scenario: &Scenario) -> Self {
        let rig = scenario.source_test.rig;
        let default_cheating = rig.usual_cheating(attacked.design.scheme, scenario.faulty);
        // Round to two digits, so that the displayed value is exactly the one that is used.
        let default_cheating = format!("{default_cheating:.1e}")
            .parse()
            .unwrap_or(default_cheating);
        let chosen = scenario.source_test.cheating.filter(|_| rig != Rig::Honest);
        Self {
            attacked: attacked.clone(),
            faulty: scenario.faulty,
            rig,
            cheating: chosen.unwrap_or(default_cheating),
            seed: scenario.seed,
        }
    }

    pub fn scheme(&self) -> Scheme {
        self.attacked.design.scheme
    }

    pub fn with_cheating(&self, cheating: f64) -> Self {
        Self {
            cheating,
            ..self.clone()
        }
    }

    pub fn attack(&self) -> Result<Attack> {
        let honest = self.attacked.honest;
        let attack = Attack::new(self.scheme(), honest, self.faulty, self.rig, self.cheating)?;
        Ok(attack)
    }

    /// The upper bound on the probability that the adversary passes the test and wins.
    pub fn bound(&self) -> qbyz::Probability {
        self.attacked.design.bounds.against(self.faulty)
    }

    /// The attack's settings and its results.
    pub fn record(&self, odds: &RiggedOdds) -> Value {
        record! {
            "rig": self.rig.to_string(),
            "faulty": self.faulty.to_string(),
            "cheating": self.cheating,
            "trials": odds.passes.trials,
            "passes": record_of_estimate(odds.passes),
            "wins_untested": record_of_estimate(odds.wins_untested),
            "gets_away": record_of_estimate(odds.gets_away),
            "bound": self.bound(),
            "seed": self.seed,
        }
    }
}

fn record_of_estimate(tally: Estimate) -> Value {
    let (low, high) = tally.interval();
    record! {
        "count": tally.failures,
        "estimate": tally.value(),
        "interval": Value::list([low, high]),
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct RigQuery {
    pub setup: RigSetup,
    pub trials: u64,
}

impl RigQuery {
    pub fn command(&self) -> CommandLine {
        let setup = &self.setup;
        let request = &setup.attacked.request;
        let mut command = request.command("rig").flag("--rig", setup.rig);
        if setup.rig != Rig::Honest {
            command = command.flag("--cheating", setup.cheating);
        }
        command.flag("--faulty", setup.faulty).seed(setup.seed)
    }

    /// The three estimated probabilities, with their labels.
    pub fn named(odds: &RiggedOdds) -> [(&'static str, Estimate); 3] {
        [
            ("wins if nobody tests", odds.wins_untested),
            ("passes the test", odds.passes),
            ("passes and wins", odds.gets_away),
        ]
    }
}

impl Query for RigQuery {
    type Answer = RiggedOdds;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<RiggedOdds>) -> Result<RiggedOdds> {
        let attack = self.setup.attack()?;
        Ok(attack.simulate(self.trials, self.setup.seed, control)?)
    }
}

impl Reported for RigQuery {
    fn report(&self, odds: &RiggedOdds) -> Result<Report> {
        let setup = &self.setup;
        let design = &setup.attacked.design;
        let testing = design.scheme.testing();
        let attack = setup.attack()?;
        let shares = attack.shares();

        let request = &setup.attacked.request;
        let margin = request.margin().map_or("", |_| ", with a margin");
        let heading = format!(
            "Source {}, cheating {}, against the design for {} on {}{margin}: {}, {}. {}",
            setup.rig,
            words::share(setup.cheating),
            words::share(request.target().value()),
            request.source.label(),
            source_test::states(testing),
            source_test::thresholds(design.scheme),
            source_test::describe_rig(setup.rig, setup.faulty, attack.rigged_rows()),
        );
        let test = |test: Test| {
            let reads = if test.uses_only_honest_bits(setup.faulty) {
                "no"
            } else {
                "yes"
            };
            let limit = testing.limits().of(test).value();
            vec![
                source_test::name(test).into(),
                hit_share(shares[test]),
                hit_share(limit),
                reads.into(),
            ]
        };
        let estimate =
            |(name, tally): (&str, Estimate)| vec![name.into(), source_test::odds(tally)];
        let trials = format!("in {}, the liar", words::count(self.trials, "run"));
        let bound = format!(
            "No source passes and wins more often than {} (upper bound, {}). With nobody testing, \
             as many states are all measured along Z, with the same thresholds.",
            words::chance(setup.bound()),
            words::configuration(setup.faulty),
        );
        let header = ["test", "exact mean, as told", "limit", "on the liar's word"];
        let estimates = Self::named(odds).map(estimate);
        let blocks = [
            paragraph(&heading),
            table(&header, Test::ALL.map(test)),
            table(&[&trials, "estimate [95 %]"], estimates),
            paragraph(&bound) + &paragraph(ASSUMPTIONS),
        ];

        let design =
            record_of_design(Some(design)).and(record! { "broadcasts": testing.broadcasts() });
        let data = setup.record(odds).and(record! {
            "shares": record_of_shares(shares),
            "design": design,
        });
        let notices = setup.attacked.obstacle.iter().map(|obstacle| {
            let reason = reason(obstacle, request);
            format!("note: the design is for ideal states, as this source has none: {reason}")
        });
        Ok(Report {
            notices: notices.collect(),
            ..Report::new(blocks.join("\n"), data)
        })
    }
}
