//! The answers: a design or an obstacle, and the verdict that follows from them.

use crate::adversary::AdversaryModel;
use crate::analysis::Design;
use crate::source_test::SourceDesign;

/// A design against any adversary.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum AnyDesign {
    /// Thresholds for a source that the parties trust.
    Trusted(Design),
    /// A source test with its thresholds, against [`AdversaryModel::Source`].
    Tested(SourceDesign),
}

impl AnyDesign {
    /// The number of states that the design uses, including those of any source test.
    pub fn states(&self) -> u64 {
        match self {
            Self::Trusted(design) => design.thresholds.m().into(),
            Self::Tested(design) => design.scheme.testing().states(),
        }
    }

    /// The design, if it is for a trusted source.
    pub fn trusted(self) -> Option<Design> {
        match self {
            Self::Trusted(design) => Some(design),
            Self::Tested(_) => None,
        }
    }

    /// The design, if it has a source test.
    pub fn tested(self) -> Option<SourceDesign> {
        match self {
            Self::Trusted(_) => None,
            Self::Tested(design) => Some(design),
        }
    }
}

/// Why there is no design, or why a design may not hold on the real device.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// The bounds miss the target. The text gives the reason.
    TooNoisy(String),
    /// The counts allow a design, but not with the margin. The number is about how many shots
    /// would be enough, if any number would.
    TooFewShots(Option<u64>),
    /// The data has probabilities but no number of shots, so no margin can be computed.
    ShotsUnknown,
    /// The estimated state does not explain the tomography, so a margin around it has no meaning.
    PoorFit,
    /// There is a design with a margin, but the device changed while it was measured.
    Drift,
    /// The source is a [best case](super::StateSource::best_case), and not the real device.
    BestCase,
    /// The design holds against the plain adversary, but the data is not enough to judge the
    /// quantum adversary.
    PhasesUnknown,
    /// The quantum state is needed, and cannot be estimated. The text gives the reason.
    StateUnknown(String),
    /// The source test needs counts along X, Y and Z, and there are only those along Z.
    AxesUnknown,
    /// No quantum state gives these counts along X, Y and Z.
    ImpossibleCounts,
}

impl Obstacle {
    /// The verdict that this obstacle leads to.
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::TooNoisy(_) => Verdict::No,
            Self::TooFewShots(_)
            | Self::ShotsUnknown
            | Self::PoorFit
            | Self::Drift
            | Self::BestCase
            | Self::PhasesUnknown => Verdict::Unsure,
            Self::StateUnknown(_) | Self::AxesUnknown | Self::ImpossibleCounts => Verdict::Unknown,
        }
    }
}

/// Whether a device is good enough. As text: `yes`, `unsure`, `no` or `unknown`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
pub enum Verdict {
    /// There is a design. For a measured device, it includes a margin for sampling error.
    Yes,
    /// There is a design, but it may not hold on the real device.
    Unsure,
    /// No design was found that meets the target.
    No,
    /// The data cannot answer the question.
    Unknown,
}

/// The verdict on a device, with the designs that it is based on.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// The adversary that the verdict and the designs are about.
    pub adversary: AdversaryModel,
    /// Why the verdict is not a yes.
    pub obstacle: Option<Obstacle>,
    /// The design for the source exactly as it was measured or modelled.
    pub without_margin: Option<AnyDesign>,
    /// The design with a margin for sampling error. Only a measured source can have one.
    pub with_margin: Option<AnyDesign>,
    /// After a no, the factor by which the noise must fall, if less noise would help.
    pub required_noise_reduction: Option<f64>,
}

impl Assessment {
    /// Whether the device is good enough.
    pub fn verdict(&self) -> Verdict {
        self.obstacle
            .as_ref()
            .map_or(Verdict::Yes, Obstacle::verdict)
    }

    /// The design to use: the one with a margin, if there is one.
    pub fn design(&self) -> Option<AnyDesign> {
        self.with_margin.or(self.without_margin)
    }
}
