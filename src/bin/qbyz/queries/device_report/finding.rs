//! One question of a device report, and what was found.

use qbyz::Control;
use qbyz::adversary::AdversaryModel;
use qbyz::assessment::{AnyDesign, Assessment, CheckRule, Verdict};

use crate::error::Result;
use crate::queries::design::{DesignRequest, EvaluatedDesign, Trials};
use crate::scenario::needs_source_test;

/// The number of rows that each simulated attack may use.
const ROWS_PER_ATTACK: u64 = 20_000_000;

/// One line of a report.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Question {
    /// Is the device good enough for the paper's protocol?
    Paper,
    /// Is it good enough for the tolerant check, against this adversary?
    Tolerant(AdversaryModel),
}

impl Question {
    /// The lines of a report, in order.
    pub const ALL: [Self; 4] = [
        Self::Paper,
        Self::Tolerant(AdversaryModel::Plain),
        Self::Tolerant(AdversaryModel::Quantum),
        Self::Tolerant(AdversaryModel::Source),
    ];

    /// Whether the question is about the protocol with a source test.
    pub fn has_source_test(self) -> bool {
        match self {
            Self::Paper => false,
            Self::Tolerant(adversary) => needs_source_test(adversary),
        }
    }
}

/// The engine's assessment for one question, with simulated attacks on its designs.
#[derive(Debug, Clone)]
pub struct Finding {
    /// What was assessed. It has a margin if the source is measured.
    pub request: DesignRequest,
    pub assessment: Assessment,
    /// Something that the user should check before accepting a negative answer.
    pub hint: Option<String>,
    /// The attacks on the design without a margin, if that design is for a trusted source.
    pub without_margin: Option<EvaluatedDesign>,
    /// The same for the design with a margin.
    pub with_margin: Option<EvaluatedDesign>,
}

impl Finding {
    pub(super) fn new(
        question: Question,
        request: &DesignRequest,
        seed: u64,
        control: &Control,
    ) -> Result<Self> {
        let states = request.source.states();
        let mut request = request.clone();
        let assessment = match question {
            Question::Paper => {
                request.specification.check = CheckRule::Strict;
                request
                    .specification
                    .assess_as_published(&states, control)?
            }
            Question::Tolerant(adversary) => {
                let specification = request.against(adversary).specification;
                specification.assess(&states, control)?
            }
        };
        request.specification.adversary = assessment.adversary;

        let trials = Trials {
            rows: ROWS_PER_ATTACK,
            seed,
        };
        let attack = |design: Option<AnyDesign>, request: &DesignRequest| {
            let trusted = design.and_then(AnyDesign::trusted);
            trusted
                .map(|design| EvaluatedDesign::new(request, design, trials, control))
                .transpose()
        };
        let is_no = assessment.verdict() == Verdict::No;
        Ok(Self {
            hint: is_no.then(|| request.bit_order_hint(control)).flatten(),
            without_margin: attack(assessment.without_margin, &request.with_margin(None))?,
            with_margin: attack(assessment.with_margin, &request)?,
            request,
            assessment,
        })
    }

    pub fn m_without_margin(&self) -> Option<u32> {
        Some(self.without_margin.as_ref()?.thresholds.m())
    }

    /// The design to use on a trusted source: the one with a margin, if there is one.
    pub fn design(&self) -> Option<&EvaluatedDesign> {
        self.with_margin.as_ref().or(self.without_margin.as_ref())
    }
}
