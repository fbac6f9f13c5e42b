//! The commands with which a lab runs the source test on its own hardware.

use std::path::PathBuf;

use qbyz::Control;
use qbyz::formats::{CountsOptions, QasmVersion};

use super::change::{Change, TaskKind};
use crate::error::{Result, bail};
use crate::queries::Query;
use crate::queries::design::{DesignRequest, reason};
use crate::queries::source_test::{AttackedDesignQuery, JudgeQuery, report_of_axes, write_axes};
use crate::scenario::{DataFile, Scenario};
use crate::words::source_test::{self, ASSUMPTIONS_IN_BRIEF};

/// Writes the selected circuit into `folder`, once for each measurement axis.
pub fn export_axes(scenario: &Scenario, folder: PathBuf) -> Change {
    let circuit = scenario.preparation.circuit.clone();
    let work = move |_: &Control| {
        let paths = write_axes(&circuit.build(), QasmVersion::Two, &folder)?;
        let files = report_of_axes(&paths).text;
        Ok(format!(
            "Wrote the circuit {} as\n\n{files}",
            circuit.name()
        ))
    };
    note("Writing the circuits", "Six axes", work)
}

/// Accepts or rejects the counts in a file, using the design for the scenario's source.
pub fn judge(scenario: &Scenario, path: PathBuf, options: CountsOptions) -> Change {
    let request = DesignRequest::with_source_test(scenario);
    let work = move |control: &Control| {
        let files = vec![DataFile::load(&path, options)?];
        let attacked = AttackedDesignQuery { request }.answer(control)?;
        if let Some(obstacle) = &attacked.obstacle {
            bail!(
                "The noise source has no design to judge by: {}.",
                reason(obstacle, &attacked.request)
            );
        }
        let scheme = attacked.design.scheme;
        let query = JudgeQuery { scheme, files };
        let judged = query.answer(control)?;
        Ok(format!(
            "By the design for the noise source, {} ({}):\n{}\n\n{}\n{}\n({ASSUMPTIONS_IN_BRIEF})",
            attacked.request.source.label_in_brief(),
            source_test::states(scheme.testing()),
            query.headline(&judged),
            query.table(&judged),
            query.caveat(&judged),
        ))
    };
    note("Judging the counts", "Test of the source", work)
}

/// Starts a task whose text is shown in a popup.
fn note(
    label: &'static str,
    title: &'static str,
    work: impl FnOnce(&Control) -> Result<String> + Send + 'static,
) -> Change {
    let show = move |text: String, _: &_| Ok(vec![Change::note(title, &[text])]);
    Change::task(label, TaskKind::BlocksInput, work, show)
}
