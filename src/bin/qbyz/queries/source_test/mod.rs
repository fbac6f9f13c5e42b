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
pub use price::{Against, Cost, PriceQuery};
pub use record::record_of_answer;
pub use rig::{AttackedDesign, AttackedDesignQuery, RigQuery, RigSetup, USUAL_TRIALS};
pub use rig_curve::{RigCurve, RigCurveQuery, ladder};
pub use rig_run::{GetawayQuery, RigRunQuery, Sample, Staged};
