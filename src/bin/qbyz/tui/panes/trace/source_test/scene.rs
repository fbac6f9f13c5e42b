//! The data that the parts of the source test view draw.

use qbyz::protocol::Faulty;
use qbyz::source_test::Scheme;

use crate::queries::source_test::{RigSetup, RunSummary};
use crate::words::source_test::Step;

/// One step of a run on a rigged source.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub setup: &'a RigSetup,
    pub run: &'a RunSummary,
    pub step: Step,
}

impl Scene<'_> {
    pub fn liar(self) -> Faulty {
        self.setup.faulty
    }

    pub fn scheme(self) -> Scheme {
        self.setup.attacked.design.scheme
    }
}
