//! The questions about an adversary who builds the source.

mod design;
mod judge;
mod lab_files;
mod price;
mod price_figure;
mod record;
mod rig;
mod rig_curve;
mod rig_run;

pub use design::SourceDesignQuery;
pub use judge::JudgeQuery;
pub use lab_files::{read_design, report_of_axes, write_axes};
pub use price::{Cost, PriceAxis, PriceQuery};
pub use record::record_of_answer;
pub use rig::{AttackedDesign, AttackedDesignQuery, DEFAULT_TRIALS, RigQuery, RigSetup};
pub use rig_curve::{RigCurve, RigCurveQuery, cheating_levels};
pub use rig_run::{RigRunQuery, RunSummary, Sample, UndetectedAttackQuery};
