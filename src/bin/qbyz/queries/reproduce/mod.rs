//! Can we reproduce each number that the paper states?

mod claim;
pub mod figures;
mod hardware;
mod theory;

use std::path::PathBuf;

use qbyz::Control;

use super::query::{Partial, Query, Reported};
use crate::error::Result;
use crate::report::{Report, Value, paragraph, record, table};
use claim::{Claim, Status};

const OTHER_ERRATA: &str = "Two slips have no figure: step 4 of the formal protocol \
    compares y01 with y1 where it means ỹ1, and the table gives lima and belem the layouts of \
    manila.";
const HARDWARE_UNCHECKED: &str =
    "The hardware figures were not checked: they need the paper's data files, with --data DIR.";

#[derive(Debug, Clone, PartialEq)]
pub struct ReproduceQuery {
    /// A folder with the paper's data files.
    pub data: Option<PathBuf>,
}

impl Query for ReproduceQuery {
    type Answer = Vec<Claim>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        let mut claims = theory::resources(&control.part())?;
        claims.extend(theory::examples()?);
        claims.extend(theory::circuits()?);
        if let Some(folder) = &self.data {
            claims.extend(hardware::claims(folder, control)?);
        }
        Ok(claims)
    }
}

impl Reported for ReproduceQuery {
    fn report(&self, claims: &Self::Answer) -> Result<Report> {
        let row = |claim: &Claim| {
            vec![
                claim.quantity.name.clone(),
                claim.published.clone(),
                claim.ours.clone(),
                claim.status.name().into(),
                claim.quantity.place.into(),
            ]
        };
        let header = ["", "published", "ours", "", "in the paper"];
        let mut text = table(&header, claims.iter().map(row));
        let mut notes: Vec<&str> = claims
            .iter()
            .filter_map(|claim| claim.status.erratum())
            .collect();
        notes.dedup();
        notes.push(OTHER_ERRATA);
        if self.data.is_none() {
            notes.extend([HARDWARE_UNCHECKED, hardware::MITIGATION_ERRATUM]);
        }
        for note in notes {
            text += "\n";
            text += &paragraph(note);
        }

        let data = Value::list(claims.iter().map(|claim| {
            record! {
                "figure": claim.quantity.name.as_str(),
                "published": claim.published.as_str(),
                "ours": claim.ours.as_str(),
                "status": claim.status.name().to_lowercase(),
                "note": claim.status.erratum(),
                "where": claim.quantity.place,
            }
        }));
        Ok(Report {
            passed: claims.iter().all(|claim| claim.status != Status::Mismatch),
            ..Report::new(text, data)
        })
    }
}
