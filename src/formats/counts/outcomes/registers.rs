//! Joins shots that are stored separately for each register or each qubit.

use std::rc::Rc;

use super::run::{Entry, Run};
use super::stats::Notation;
use crate::error::quoted;
use crate::formats::counts::error::{Result, ensure};
use crate::formats::counts::names::for_display;

/// Appends the bits of the next shot, or returns false if there is none.
type NextShot<'a> = Box<dyn FnMut(&mut String) -> Result<bool> + 'a>;

#[derive(Clone)]
pub struct Register<'a> {
    pub name: &'a str,
    pub width: usize,
    open: Rc<dyn Fn() -> Result<NextShot<'a>> + 'a>,
}

impl<'a> Register<'a> {
    /// The limit for one result. Readers collect one more, so that [`join`] can report the excess.
    pub const MAX: usize = 256;

    /// `open` returns a function that yields the shots, starting from the first.
    pub fn new<F>(name: &'a str, width: usize, open: impl Fn() -> Result<F> + 'a) -> Self
    where
        F: FnMut(&mut String) -> Result<bool> + 'a,
    {
        Self {
            name,
            width,
            open: Rc::new(move || Ok(Box::new(open()?))),
        }
    }
}

/// Concatenates the registers shot by shot, with the first register leftmost.
pub fn join(registers: Vec<Register<'_>>) -> Run<'_> {
    let widths: Vec<usize> = registers.iter().map(|register| register.width).collect();
    let mut run = Run::new(move |visit| {
        ensure!(
            (1..=Register::MAX).contains(&registers.len()),
            "it has no registers, or more than {}"; "export the singlet's",
            Register::MAX
        );
        let opened: Result<Vec<NextShot>> = registers.iter().map(|each| (each.open)()).collect();
        let mut opened = opened?;
        let mut key = String::new();
        while next_key(&registers, &mut opened, &mut key)? {
            visit(Entry::shot(&key))?;
        }
        Ok(())
    });
    run.notation = Some(Notation::Binary);
    run.width = Some(widths.iter().copied().fold(0, usize::saturating_add));
    run.registers = widths;
    run
}

/// Writes the next shot of all registers into `key`. Returns false when no shots are left.
fn next_key(registers: &[Register], opened: &mut [NextShot], key: &mut String) -> Result<bool> {
    key.clear();
    let mut ended = 0;
    for (register, next_shot) in registers.iter().zip(opened) {
        let before = key.len();
        if !next_shot(key)? {
            ended += 1;
            continue;
        }
        ensure!(
            key.len() - before == register.width,
            "the shots of {} differ in their number of bits"; "export it again",
            quoted(register.name)
        );
    }
    ensure!(
        ended == 0 || ended == registers.len(),
        "its registers differ in their number of shots"; "it may have been cut short"
    );
    Ok(ended == 0)
}

/// The names of registers, as the field of a candidate.
pub fn field_of(registers: &[Register]) -> String {
    const MAX_NAMED: usize = 6;
    let names = registers.iter().take(MAX_NAMED);
    let mut names: Vec<String> = names.map(|register| for_display(register.name)).collect();
    if registers.len() > MAX_NAMED {
        names.push("...".into());
    }
    names.join(", ")
}
