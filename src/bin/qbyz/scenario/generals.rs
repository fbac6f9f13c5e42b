//! The part of a scenario that concerns only a broadcast among n generals.

use qbyz::broadcast::{JointStrategy, Parties, Schedule};
use qbyz::protocol::Parameters;

use crate::error::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Generals {
    pub n: usize,
    /// `None` means as many as the protocol tolerates, starting with the sender.
    pub chosen_liars: Option<Parties>,
    pub strategy: JointStrategy,
    /// Whether classical messages replace each call of the three-party protocol.
    pub is_classical: bool,
    /// The number of states for each call. `None` means the fewest that meet the target.
    pub chosen_m: Option<u32>,
}

impl Default for Generals {
    fn default() -> Self {
        Self {
            n: 5,
            chosen_liars: None,
            // This strategy shows most clearly why the protocol is needed.
            strategy: JointStrategy::SplitVote,
            is_classical: false,
            chosen_m: None,
        }
    }
}

impl Generals {
    pub fn validate(self) -> Result<()> {
        self.schedule()?.check_liars(self.liars()?)?;
        if let Some(m) = self.chosen_m {
            Parameters::default().at(m)?;
        }
        Ok(())
    }

    pub fn schedule(self) -> Result<Schedule> {
        Ok(Schedule::new(self.n)?)
    }

    pub fn liars(self) -> Result<Parties> {
        match self.chosen_liars {
            Some(liars) => Ok(liars),
            None => Ok(Parties::new(0..self.schedule()?.t())?),
        }
    }

    /// Sets the number of generals, and removes the liars whose index is then out of range.
    pub fn resize(&mut self, n: usize) {
        self.n = n;
        self.chosen_liars = self.chosen_liars.map(|liars| liars.filter(|liar| liar < n));
    }

    /// Makes an honest general a liar, or a liar honest.
    pub fn toggle_liar(&mut self, general: usize) -> Result<()> {
        let liars = self.liars()?;
        let lies_now = |other: &usize| liars.contains(*other) != (*other == general);
        self.chosen_liars = Some(Parties::new((0..self.n).filter(lies_now))?);
        Ok(())
    }
}
