//! How many states are needed if the adversary may build the source?

use qbyz::Control;
use qbyz::assessment::AnyDesign;
use qbyz::protocol::Faulty;
use qbyz::source_test::{Shares, SourceDesign, Test};

use super::record::record_of_answer;
use crate::error::Result;
use crate::queries::design::{DesignRequest, NO_SHOTS, OrObstacle, describe_margin, refusal};
use crate::queries::query::{Partial, Query, Reported};
use crate::report::{Report, paragraph, table};
use crate::words::source_test::{self, ASSUMPTIONS, hit_share};
use crate::words::{self, count};

#[derive(Debug, Clone, PartialEq)]
pub struct SourceDesignQuery {
    pub request: DesignRequest,
}

impl Query for SourceDesignQuery {
    type Answer = OrObstacle<SourceDesign>;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        self.request.design(AnyDesign::tested, control)
    }
}

impl Reported for SourceDesignQuery {
    fn report(&self, found: &Self::Answer) -> Result<Report> {
        let data = record_of_answer(&self.request, found)?;
        Ok(match found {
            Ok(design) => {
                let shares = self.request.source.states().three_axes()?.shares();
                Report::new(self.describe(design, shares), data)
            }
            Err(obstacle) => Report::refusal(refusal(obstacle, &self.request), data),
        })
    }
}

impl SourceDesignQuery {
    fn describe(&self, design: &SourceDesign, shares: Shares) -> String {
        let testing = design.scheme.testing();
        let heading = format!(
            "For failure below {} on {}, against a liar who builds the source:\n\
             {}, {}\n\
             Each state is tested with chance {}. That leaves about {:.0} for each broadcast.",
            words::share(self.request.target().value()),
            self.request.source.label(),
            source_test::states(testing),
            source_test::thresholds(design.scheme),
            words::share(testing.test_share()),
            testing.mean_data_rows(),
        );
        let test = |(test, failed): (Test, _)| {
            vec![
                source_test::name(test).into(),
                hit_share(shares[test]),
                hit_share(testing.limits().of(test).value()),
                words::chance(failed),
            ]
        };
        let failing = match self.request.margin() {
            Some(_) => "fails if honest, with margin",
            None => "fails if honest, exact",
        };
        let tests = Test::ALL.into_iter().zip(design.honest.failed_tests);
        let blocks = [
            paragraph(&heading),
            table(&["test", "share", "limit", failing], tests.map(test)),
            table(&["", "upper bound"], risks(design)),
            self.notes().iter().map(|note| paragraph(note)).collect(),
        ];
        blocks.join("\n")
    }

    fn notes(&self) -> Vec<String> {
        let source = &self.request.source;
        let mut notes = vec![
            "The first three hold for each broadcast, for any source and any measurement of the \
             liar's. Only the last two depend on the noise."
                .to_owned(),
        ];
        match (self.request.margin(), source.states().three_axes_shots()) {
            (Some(confidence), Some(shots)) => {
                let margin = describe_margin(shots, confidence);
                notes.push(format!("They include {margin}."));
            }
            (None, Some(shots)) => notes.push(format!(
                "They take the {} as exact, so honest runs may be rejected far more often; \
                 --confidence 95% adds a margin.",
                count(shots, "shot")
            )),
            _ if source.states().is_measured() => {
                notes.push(format!("They have no margin: {NO_SHOTS}."))
            }
            _ => {}
        }
        notes.extend(source.drift_warning());
        notes.push(ASSUMPTIONS.into());
        notes
    }
}

fn risks(design: &SourceDesign) -> Vec<Vec<String>> {
    let row = |name: &str, bound| vec![name.into(), words::chance(bound)];
    let mut rows = Vec::new();
    for faulty in Faulty::ANALYSED {
        let name = format!("accepted and fails, {}", words::configuration(faulty));
        rows.push(row(&name, design.bounds.against(faulty)));
    }
    rows.push(row("an honest run is rejected", design.honest.rejected));
    rows.push(row("an honest run fails", design.honest.fails));
    rows
}
