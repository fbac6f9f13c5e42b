//! The tasks that can be started from more than one place.

use qbyz::analysis::Optimum;
use qbyz::assessment::Specification;

use super::change::{Change, TaskKind};
use super::keys::Action;
use super::keys::global::{SOURCE, UNDO};
use crate::error::{Result, bail};
use crate::queries::design::{self, DesignQuery, EvaluatedDesign, OrObstacle};
use crate::queries::optimize::{self, OptimizeQuery};
use crate::scenario::{Scenario, Source, Workspace};
use crate::words;

/// Adopts a scenario, unless its strategy needs rows that its Event does not have.
pub fn adopt_if_playable(scenario: Scenario) -> Change {
    Change::task(
        "Trying the strategy",
        TaskKind::BlocksInput,
        move |_| scenario.check_strategy_is_possible().map(|()| scenario),
        |scenario, _| Ok(vec![Change::Scenario(Box::new(scenario))]),
    )
}

/// Finds the least m over all μ and λ, and adopts it.
pub fn optimize(scenario: &Scenario) -> Result<Change> {
    let advice = "For a noise source, :design does its job.";
    let query = OptimizeQuery::new(scenario).map_err(|error| error.with_advice(advice))?;
    let label = "Optimising over all μ and λ";
    Ok(Change::query(
        label,
        TaskKind::ForScenario,
        query,
        adopt_optimum,
    ))
}

fn adopt_optimum(
    query: &OptimizeQuery,
    optimum: Optimum,
    workspace: &Workspace,
) -> Result<Vec<Change>> {
    let mut lines = vec![query.headline(&optimum)];
    lines.extend(optimize::choices(&optimum));
    lines.push(String::new());
    lines.push(format!(
        "All panes now use {}; {UNDO} undoes that.",
        words::thresholds(optimum.best)
    ));
    Ok(vec![
        Change::edit(&workspace.scenario, |scenario| scenario.adopt(optimum.best)),
        Change::Note {
            title: "Optimum",
            lines,
        },
    ])
}

/// Finds a design for the scenario's source, and adopts it.
pub fn design(scenario: &Scenario) -> Result<Change> {
    if scenario.source == Source::Ideal {
        bail!(
            "Choose a noise source first: {SOURCE}, :leak 1%, :counts FILE, or {} on a \
             device in the Circuit pane.",
            Action::ACCEPT
        );
    }
    let query = DesignQuery::new(scenario, Specification::DEFAULT_MAX_M, None);
    let label = "Designing";
    Ok(Change::query(
        label,
        TaskKind::ForScenario,
        query,
        adopt_design,
    ))
}

fn adopt_design(
    query: &DesignQuery,
    answer: OrObstacle<Box<EvaluatedDesign>>,
    workspace: &Workspace,
) -> Result<Vec<Change>> {
    let evaluated = match answer {
        Ok(evaluated) => evaluated,
        Err(obstacle) => {
            let reason = design::refusal(&obstacle, &query.request);
            return Ok(vec![Change::note("Design", &[reason])]);
        }
    };
    let description = design::describe(&evaluated);
    let mut paragraphs = vec![description.heading, description.table.trim_end().into()];
    paragraphs.extend(description.notes);
    paragraphs.push(format!(
        "Our check and bounds, not the paper's. The source is taken as known.\n\
         All panes now use this design; {UNDO} undoes that."
    ));
    let adopt = Change::edit(&workspace.scenario, |scenario| {
        evaluated.adopt_into(scenario)
    });
    Ok(vec![adopt, Change::note("Design", &paragraphs)])
}
