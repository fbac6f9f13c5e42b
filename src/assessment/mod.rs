//! Is a device good enough, and how many states does it need?
//!
//! Describe the device as a [`StateSource`], and what you want of it as a [`Specification`].
//! [`Specification::assess`] then gives the verdict and the designs that `qbyz report` prints, and
//! [`Specification::design`] gives the design that `qbyz design` prints.
//!
//! ```
//! use qbyz::Control;
//! use qbyz::adversary::AdversaryModel;
//! use qbyz::assessment::{Specification, StateSource, Verdict};
//!
//! let source = StateSource::white_noise(0.01);
//! let specification = Specification::new(AdversaryModel::Quantum, "5%".parse()?);
//! let assessment = specification.assess(&source, &Control::default())?;
//!
//! assert_eq!(assessment.verdict(), Verdict::Yes);
//! assert!(assessment.design().is_some_and(|design| design.states() < 500));
//! # Ok::<(), qbyz::Error>(())
//! ```

mod answer;
mod approximate;
mod assess;
mod search;
mod source;
mod specification;

pub use answer::{AnyDesign, Assessment, Obstacle, Verdict};
pub use approximate::approximate_least_m;
pub use source::StateSource;
pub use specification::{CheckRule, Specification};
