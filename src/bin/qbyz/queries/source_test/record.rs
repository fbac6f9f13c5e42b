//! A design with a source test, as data for JSON and the other formats.

use qbyz::Control;
use qbyz::analysis::Confidence;
use qbyz::assessment::Obstacle;
use qbyz::protocol::Faulty;
use qbyz::source_test::{Shares, SourceDesign, Test};

use crate::error::Result;
use crate::queries::design::{DesignRequest, OrObstacle, reason};
use crate::report::{Value, record};
use crate::words::source_test::{ASSUMPTIONS, key};

/// The keys of a design, or else nulls and the reason why there is none.
pub fn record_of_answer(
    request: &DesignRequest,
    found: &OrObstacle<SourceDesign>,
) -> Result<Value> {
    let source = &request.source;
    let specification = request.specification;
    let states = source.states();
    let obstacle = found.as_ref().err();
    let mut noise_reduction = None;
    let mut shots_needed = None;
    match obstacle {
        Some(Obstacle::TooNoisy(_)) => {
            noise_reduction =
                specification.required_noise_reduction(&states, &Control::default())?;
        }
        Some(Obstacle::TooFewShots(enough)) => shots_needed = *enough,
        _ => {}
    }
    Ok(record_of_design(found.as_ref().ok()).and(record! {
        "broadcasts": specification.broadcasts,
        "shares": states.three_axes().ok().map(|axes| record_of_shares(axes.shares())),
        "reason": obstacle.map(|obstacle| reason(obstacle, request)),
        "noise_must_fall": noise_reduction,
        "shots_needed": shots_needed,
        "target": specification.target.value(),
        "liar": "source",
        "confidence": specification.margin.map(Confidence::value),
        "model": format!("For honest runs on {}. {ASSUMPTIONS}", source.label()),
    }))
}

pub(super) fn record_of_shares(shares: Shares) -> Value {
    let fields = Test::ALL.map(|test| (key(test), shares[test].into()));
    Value::Record(fields.into())
}

/// The keys of a design, except the number of broadcasts. Without a design every value is null.
pub(super) fn record_of_design(design: Option<&SourceDesign>) -> Value {
    let scheme = design.map(|design| design.scheme);
    let testing = scheme.map(|scheme| scheme.testing());
    let bounds = design.map(|design| design.bounds);
    let limits = testing.map(|testing| {
        let limit = |test: Test| testing.limits().of(test).value();
        record! {
            "receivers_differ": limit(Test::ReceiversDiffer),
            "sender_differs": limit(Test::SenderDiffers),
            "all_equal": limit(Test::AllEqualR0),
        }
    });
    let each_failure = bounds.map(|bounds| {
        record! {
            "split": bounds.split,
            "turned": bounds.turned,
            "mismatches": bounds.mismatches,
            "short": bounds.short,
        }
    });
    record! {
        "N": testing.map(|testing| testing.states()),
        "states_each": testing.map(|testing| testing.states_each()),
        "test_share": testing.map(|testing| testing.test_share()),
        "m": testing.map(|testing| testing.mean_data_rows().round() as u64),
        "T": scheme.map(|scheme| scheme.t()),
        "E": scheme.map(|scheme| scheme.e()),
        "Q": scheme.map(|scheme| scheme.q()),
        "limits": limits,
        "no_faulty": bounds.map(|bounds| bounds.against(Faulty::None)),
        "s_faulty": bounds.map(|bounds| bounds.against(Faulty::S)),
        "r0_faulty": bounds.map(|bounds| bounds.against(Faulty::R0)),
        "bounds": each_failure,
        "honest_rejected": design.map(|design| design.honest.rejected),
        "honest_fails": design.map(|design| design.honest.fails),
    }
}
