//! Tests that go through many cases. `cargo test` runs a sample of the cases, and
//! `cargo test -- --ignored` runs all of them.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sweep {
    Quick,
    Full,
}

impl Sweep {
    pub fn pick<T>(self, quick: T, full: T) -> T {
        match self {
            Self::Quick => quick,
            Self::Full => full,
        }
    }

    /// All the `cases`, or one in every `step` of them for the quick test.
    pub fn sample<I: IntoIterator>(self, step: usize, cases: I) -> impl Iterator<Item = I::Item> {
        cases.into_iter().step_by(self.pick(step, 1))
    }
}

/// Makes two tests from `fn name(sweep: Sweep)`: `name::quick`, and the ignored `name::full`.
macro_rules! sweep {
    ($name:ident) => {
        mod $name {
            #[test]
            fn quick() {
                super::$name($crate::sweep::Sweep::Quick);
            }

            #[test]
            #[ignore = "slow: the full sweep"]
            fn full() {
                super::$name($crate::sweep::Sweep::Full);
            }
        }
    };
}

pub(crate) use sweep;
