//! The statements of a program: registers, gates, and the measurements that name the four qubits.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::expression::{Expression, Scope};
use super::gates::{Expansion, Library, list, skip_statement};
use crate::Result;
use crate::error::quoted;
use crate::formats::cursor::Cursor;
use crate::quantum::Circuit;

/// Reads OpenQASM 2 or 3. Errors give the line and column.
///
/// Qubit i of the circuit is the one measured into the i-th classical bit, so a transpiled
/// circuit comes out in its logical order. Without measurements the qubits keep their own order.
pub fn read_qasm(text: &str) -> Result<Circuit> {
    let mut program = Program {
        cursor: Cursor::new(text, 0, false),
        library: Library::standard()?,
        qubits: Registers::default(),
        bits: Registers::default(),
        active: Vec::new(),
        measured: BTreeMap::new(),
        circuit: Expansion::default(),
        open_boxes: 0,
    };
    while !program.cursor.rest().is_empty() {
        program.statement()?;
    }
    program.finish()
}

/// Named ranges of qubits or bits, numbered in the order of their declaration.
#[derive(Default)]
struct Registers<'a> {
    ranges: HashMap<&'a str, Range<u64>>,
    total: u64,
}

/// Physical qubits, such as `$3`, are numbered after all declared ones.
const PHYSICAL: u64 = 1 << 62;

struct Program<'a> {
    cursor: Cursor<'a>,
    library: Library<'a>,
    qubits: Registers<'a>,
    bits: Registers<'a>,
    /// The qubits in use. Until the end, gates name them by their place here.
    active: Vec<u64>,
    /// The qubit that each bit was measured from.
    measured: BTreeMap<u64, u64>,
    circuit: Expansion,
    open_boxes: usize,
}

fn integer(cursor: &mut Cursor) -> Result<u64> {
    let at = *cursor;
    cursor
        .number()
        .and_then(|digits| digits.parse::<u32>().ok())
        .map(u64::from)
        .ok_or_else(|| at.expected("a whole number"))
}

fn index(cursor: &mut Cursor) -> Result<Option<u64>> {
    if !cursor.eat("[") {
        return Ok(None);
    }
    let index = integer(cursor)?;
    cursor.expect("]").map(|()| Some(index))
}

impl<'a> Registers<'a> {
    /// `q[4]` in version 2, `[4] q` in version 3.
    fn declare(&mut self, cursor: &mut Cursor<'a>) -> Result<Range<u64>> {
        let before = index(cursor)?;
        let at = *cursor;
        let name = cursor
            .name()
            .ok_or_else(|| at.expected("the name of a register"))?;
        let range = self.total..self.total + before.or(index(cursor)?).unwrap_or(1);
        self.total = range.end;
        match self.ranges.insert(name, range.clone()) {
            Some(_) => Err(at.error(format!("{} is declared twice; rename one", quoted(name)))),
            None => Ok(range),
        }
    }

    /// A whole register, one of its members, or a physical qubit.
    fn operand(&self, cursor: &mut Cursor<'a>) -> Result<Range<u64>> {
        let at = *cursor;
        if cursor.eat("$") {
            return integer(cursor).map(|qubit| PHYSICAL + qubit..PHYSICAL + qubit + 1);
        }
        let name = cursor
            .name()
            .ok_or_else(|| at.expected("a qubit or a bit"))?;
        let range = self
            .ranges
            .get(name)
            .ok_or_else(|| at.error(format!("the register {} is not declared", quoted(name))))?;
        let size = range.end - range.start;
        match index(cursor)? {
            None => Ok(range.clone()),
            Some(index) if index < size => Ok(range.start + index..range.start + index + 1),
            Some(index) => Err(at.error(format!(
                "index {index} is out of range: {} has {size} members, from 0",
                quoted(name)
            ))),
        }
    }
}

impl<'a> Program<'a> {
    fn statement(&mut self) -> Result<()> {
        let at = self.cursor;
        if self.open_boxes > 0 && self.cursor.eat("}") {
            self.open_boxes -= 1;
            return Ok(());
        }
        if self.cursor.eat("#pragma") || self.cursor.eat("pragma ") {
            let pragma = self.cursor.take_while(|c| c != '\n');
            if pragma.starts_with("braket noise") || pragma.starts_with("braket unitary") {
                return Err(at.error("this pragma changes the state and is not supported; remove it, and set noise with the noise options"));
            }
            return Ok(());
        }
        let word = self
            .cursor
            .name()
            .ok_or_else(|| at.expected("a statement"))?;
        match word {
            "OPENQASM" => {
                let at = self.cursor;
                self.cursor
                    .number()
                    .filter(|version| version.starts_with(['2', '3']))
                    .ok_or_else(|| at.expected("version 2 or 3"))?;
            }
            // The standard gates are built in, and no other file is ever opened.
            "include" | "barrier" | "gphase" | "delay" | "opaque" => {
                return skip_statement(&mut self.cursor);
            }
            "qreg" | "qubit" => {
                self.qubits.declare(&mut self.cursor)?;
            }
            "creg" | "bit" => {
                let bits = self.bits.declare(&mut self.cursor)?;
                self.assignment(bits, at)?;
            }
            "gate" => return self.library.define(&mut self.cursor),
            "box" => {
                self.open_boxes += 1;
                at.check_depth(self.open_boxes)?;
                return self.cursor.expect("{");
            }
            "const" | "float" | "angle" => self.constant(word)?,
            "measure" => {
                let qubits = self.qubits.operand(&mut self.cursor)?;
                self.cursor.expect("->")?;
                let bits = self.bits.operand(&mut self.cursor)?;
                self.measure(qubits, bits, at)?;
            }
            "reset" => {
                let qubits = self.qubits.operand(&mut self.cursor)?;
                if self.active.iter().any(|qubit| qubits.contains(qubit)) {
                    return Err(at.error("a reset after the qubit's first use is not supported; export only the state preparation"));
                }
            }
            "input" => {
                return Err(at.error(
                    "the circuit has a free parameter; bind every parameter before exporting",
                ));
            }
            "if" | "for" | "while" | "switch" | "def" | "defcal" | "cal" | "let" | "extern"
            | "int" | "uint" | "bool" | "output" => {
                return Err(at.error(format!(
                    "{} is not supported; export plain gates followed by measurements",
                    quoted(word)
                )));
            }
            _ if self.bits.ranges.contains_key(word)
                && self.cursor.rest().starts_with(['[', '=']) =>
            {
                self.cursor = at;
                let bits = self.bits.operand(&mut self.cursor)?;
                self.assignment(bits, at)?;
            }
            _ => {
                self.cursor = at;
                return self.gate();
            }
        }
        self.cursor.expect(";")
    }

    /// `= measure q`, if it follows.
    fn assignment(&mut self, bits: Range<u64>, at: Cursor) -> Result<()> {
        if !self.cursor.eat("=") {
            return Ok(());
        }
        self.cursor.expect("measure")?;
        let qubits = self.qubits.operand(&mut self.cursor)?;
        self.measure(qubits, bits, at)
    }

    /// `const float[64] theta = pi / 2`, from after its first word.
    fn constant(&mut self, first_word: &str) -> Result<()> {
        if first_word == "const" {
            self.cursor.name();
        }
        index(&mut self.cursor)?;
        let name = self
            .cursor
            .name()
            .ok_or_else(|| self.cursor.expected("a name"))?;
        self.cursor.expect("=")?;
        let value = Expression::parse(
            &mut self.cursor,
            Scope {
                parameters: &[],
                constants: &self.library.constants,
            },
        )?;
        self.library.constants.insert(name, value.evaluate(&[]));
        Ok(())
    }

    fn place(&mut self, qubit: u64, at: Cursor) -> Result<u8> {
        if !self.active.contains(&qubit) {
            if self.active.len() == 4 {
                return Err(at.error(
                    "this uses a fifth qubit, and the limit is four active qubits; export only the singlet's",
                ));
            }
            self.active.push(qubit);
        }
        Ok(self
            .active
            .iter()
            .take_while(|&&known| known != qubit)
            .count() as u8)
    }

    fn measure(&mut self, qubits: Range<u64>, bits: Range<u64>, at: Cursor) -> Result<()> {
        if qubits.end - qubits.start != bits.end - bits.start {
            return Err(at.error(
                "the numbers of qubits and of bits differ; measure each qubit into one bit",
            ));
        }
        for (qubit, bit) in qubits.zip(bits) {
            self.place(qubit, at)?;
            if self.measured.values().any(|&known| known == qubit)
                || self.measured.insert(bit, qubit).is_some()
            {
                return Err(at.error(
                    "a qubit or a bit is in two measurements; measure each qubit once, into a bit of its own",
                ));
            }
        }
        Ok(())
    }

    fn gate(&mut self) -> Result<()> {
        let at = self.cursor;
        let call = self.library.call(&mut self.cursor, &[], None)?;
        let operands = list(&mut self.cursor, ";", |cursor| self.qubits.operand(cursor))?;
        // A whole register stands for each of its qubits in turn.
        let size = |operand: &Range<u64>| operand.end - operand.start;
        let turns = operands.iter().map(size).max().unwrap_or(1);
        if operands
            .iter()
            .any(|operand| size(operand) != 1 && size(operand) != turns)
        {
            return Err(at.error("the registers of this gate differ in size; name single qubits"));
        }
        for turn in 0..turns {
            let qubits: Vec<u64> = operands
                .iter()
                .map(|operand| operand.start + turn % size(operand))
                .collect();
            self.library.check_qubits(&call, &qubits, at)?;
            if self
                .measured
                .values()
                .any(|measured| qubits.contains(measured))
            {
                return Err(at.error(
                    "a gate after a measurement is not supported; measure at the end only",
                ));
            }
            let places = qubits
                .into_iter()
                .map(|qubit| self.place(qubit, at))
                .collect::<Result<Vec<u8>>>()?;
            self.library
                .expand(&call, &[], &places, &mut self.circuit, at)?;
        }
        Ok(())
    }

    fn finish(self) -> Result<Circuit> {
        if self.open_boxes > 0 {
            return Err(self.cursor.expected("'}'"));
        }
        let mut order: Vec<u64> = self.measured.values().copied().collect();
        if order.is_empty() {
            let declared = self.qubits.total == 4 && self.active.iter().all(|&qubit| qubit < 4);
            order = if declared {
                vec![0, 1, 2, 3]
            } else {
                self.active.clone()
            };
            order.sort_unstable();
        }
        if order.len() != 4 {
            let verb = if self.measured.is_empty() {
                "uses"
            } else {
                "measures"
            };
            return Err(self.cursor.error(format!(
                "the circuit {verb} {} qubits, but the singlet has four; measure all four",
                order.len()
            )));
        }
        let logical = |place: u8| {
            order
                .iter()
                .take_while(|&&qubit| qubit != self.active[usize::from(place)])
                .count() as u8
        };
        Ok(Circuit::from_valid_gates(
            self.circuit
                .gates
                .iter()
                .map(|gate| gate.relabelled(logical))
                .collect(),
        ))
    }
}
