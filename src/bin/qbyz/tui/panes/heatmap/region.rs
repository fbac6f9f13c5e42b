//! Where failure vanishes as m grows.

use qbyz::analysis::Grid;
use qbyz::protocol::Parameters;

use super::map::MapKind;
use crate::error::Result;
use crate::queries::region_map::RegionMapQuery;
use crate::scenario::{Scenario, Security};
use crate::session::stored;
use crate::tui::jobs::Answered;

pub struct Region;

impl MapKind for Region {
    type Value = Security;
    type Query = RegionMapQuery;

    const NAME: &str = "secure region";
    const STORED_NAME: Option<stored::MapView> = Some(stored::MapView::Region);

    fn query(grid: Grid, _: &Scenario) -> Result<RegionMapQuery> {
        Ok(RegionMapQuery::new(grid))
    }

    fn describe(_: &Answered<RegionMapQuery>, _: Parameters, security: Security) -> String {
        let condition = match security {
            Security::Proven => "λ > 1/2 + 1/(9μ)",
            Security::Secure => "λ > 2/3 + 1/(18μ)",
            Security::Insecure => "λ ≤ 2/3 + 1/(18μ)",
        };
        format!("{}, as {condition}", security.name())
    }

    fn legend(_: &Grid, _: &str) -> String {
        "proven: by the paper  secure: beyond it".into()
    }
}
