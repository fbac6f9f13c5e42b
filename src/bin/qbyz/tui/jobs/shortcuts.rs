//! Two ways in which the tests of the explorer save time.
//!
//! Many tests open the same views on the same scenario, and equal queries have equal answers. A
//! long query is therefore computed once for the whole process. A test that does not look at Monte
//! Carlo estimates can also run them with few trials.

use std::any::Any;
use std::sync::Mutex;

use qbyz::Control;

use crate::error::Result;
use crate::queries::monte_carlo::MonteCarloQuery;
use crate::queries::source_test::RigCurveQuery;
use crate::queries::{Partial, Query};

const FEW_TRIALS: u64 = 100;

/// Each entry is a pair of a query and its complete answer.
static ANSWERS: Mutex<Vec<Box<dyn Any + Send>>> = Mutex::new(Vec::new());

pub fn compute<Q: Query>(
    query: &Q,
    few_trials: bool,
    control: &Control,
    partial: Partial<Q::Answer>,
) -> Result<Q::Answer> {
    let query = &if few_trials {
        with_few_trials(query)
    } else {
        query.clone()
    };
    if let Some(answer) = find(query) {
        return Ok(answer);
    }
    let answer = query.compute(control, partial)?;
    if Q::HEAVY {
        let pair = (query.clone(), answer.clone());
        ANSWERS.lock().unwrap().push(Box::new(pair));
    }
    Ok(answer)
}

fn find<Q: Query>(query: &Q) -> Option<Q::Answer> {
    let answers = ANSWERS.lock().unwrap();
    let mut pairs = answers
        .iter()
        .filter_map(|pair| pair.downcast_ref::<(Q, Q::Answer)>());
    pairs
        .find(|(known, _)| known == query)
        .map(|(_, answer)| answer.clone())
}

fn with_few_trials<Q: Query>(query: &Q) -> Q {
    let mut query = query.clone();
    let any: &mut dyn Any = &mut query;
    if let Some(points) = any.downcast_mut::<MonteCarloQuery>() {
        *points = points.clone().up_to(FEW_TRIALS);
    } else if let Some(curve) = any.downcast_mut::<RigCurveQuery>() {
        curve.trials = FEW_TRIALS;
    }
    query
}
