//! The statements of a program: registers, gates, and the measurements that name the four qubits.

use std::collections::BTreeMap;

use super::call::Call;
use super::expansion::Expansion;
use super::expression::Expression;
use super::library::{Library, Origin};
use super::registers::{Operand, Registers};
use super::syntax::{list, skip_statement, subscript};
use crate::Result;
use crate::error::quoted;
use crate::formats::cursor::{Cursor, Language};
use crate::quantum::{Circuit, QUBITS};

/// Reads OpenQASM 2 or 3.
///
/// Qubit i of the circuit is the one measured into the i-th classical bit, so a transpiled
/// circuit comes out in its logical order. Without measurements the qubits keep their own order.
///
/// # Errors
///
/// [`Error::Syntax`](crate::Error::Syntax), with the line and column, if the text is malformed or
/// is more than gates on four qubits followed by measurements. Control flow, unbound parameters and
/// more than 100,000 gates are refused.
pub fn read_qasm(text: &str) -> Result<Circuit> {
    let mut program = Program::new(text)?;
    while !program.cursor.is_at_end() {
        program.statement()?;
    }
    program.finish()
}

/// A program, as far as it has been read.
///
/// A method that reads a statement starts after its keyword. `at` is the start of that statement,
/// where errors point.
struct Program<'a> {
    cursor: Cursor<'a>,
    library: Library<'a>,
    qubits: Registers<'a>,
    bits: Registers<'a>,
    /// The qubits in use. Until the end, gates name them by their place here.
    active: Vec<u64>,
    /// The qubit that each bit was measured from.
    measured: BTreeMap<u64, u64>,
    expansion: Expansion,
    open_boxes: usize,
}

impl<'a> Program<'a> {
    fn new(text: &'a str) -> Result<Self> {
        Ok(Self {
            cursor: Cursor::new(text, Language::Qasm),
            library: Library::standard()?,
            qubits: Registers::default(),
            bits: Registers::default(),
            active: Vec::new(),
            measured: BTreeMap::new(),
            expansion: Expansion::default(),
            open_boxes: 0,
        })
    }

    fn statement(&mut self) -> Result<()> {
        let at = self.cursor;
        if self.open_boxes > 0 && self.cursor.eat("}") {
            self.open_boxes -= 1;
            return Ok(());
        }
        if self.cursor.eat("#pragma") || self.cursor.eat("pragma ") {
            return self.pragma(at);
        }
        let word = self.cursor.expect_name("a statement")?;
        match word {
            "OPENQASM" => self.version(),
            // The standard gates are built in, and no other file is ever opened.
            "include" => skip_statement(&mut self.cursor),
            "barrier" | "gphase" | "delay" | "opaque" => skip_statement(&mut self.cursor),
            "qreg" | "qubit" => self.qubit_declaration(),
            "creg" | "bit" => self.bit_declaration(at),
            "gate" => self.library.define_gate(&mut self.cursor, Origin::File),
            "box" => self.open_box(at),
            "const" => {
                let _type = self.cursor.name();
                self.constant()
            }
            "float" | "angle" => self.constant(),
            "measure" => self.arrow_measurement(at),
            "reset" => self.reset(at),
            "input" => Err(
                at.error("the circuit has a free parameter; bind every parameter before exporting")
            ),
            // Control flow, and classical computation.
            "if" | "for" | "while" | "switch" | "def" | "defcal" | "cal" | "let" | "extern"
            | "int" | "uint" | "bool" | "output" => Err(at.error(format!(
                "{} is not supported; export plain gates followed by measurements",
                quoted(word)
            ))),
            _ => self.statement_without_keyword(word, at),
        }
    }

    /// An assignment to bits, or the call of a gate.
    fn statement_without_keyword(&mut self, first_word: &str, at: Cursor<'a>) -> Result<()> {
        let is_assignment =
            self.bits.is_declared(first_word) && self.cursor.rest().starts_with(['[', '=']);
        self.cursor = at;
        if is_assignment {
            let bits = self.bits.operand(&mut self.cursor)?;
            self.assignment(bits, at)
        } else {
            self.gate_call(at)
        }
    }

    /// A pragma runs to the end of its line, and is passed over unless it changes the state.
    fn pragma(&mut self, at: Cursor) -> Result<()> {
        let pragma = self.cursor.take_while(|c| c != '\n');
        if pragma.starts_with("braket noise") || pragma.starts_with("braket unitary") {
            return Err(at.error(
                "this pragma changes the state and is not supported; remove it, and set noise \
                 with the noise options",
            ));
        }
        Ok(())
    }

    /// `OPENQASM 2.0;`
    fn version(&mut self) -> Result<()> {
        let at = self.cursor;
        match self.cursor.number() {
            Some(version) if version.starts_with(['2', '3']) => self.cursor.expect(";"),
            _ => Err(at.expected("version 2 or 3")),
        }
    }

    /// `qreg q[4];` or `qubit[4] q;`
    fn qubit_declaration(&mut self) -> Result<()> {
        self.qubits.declare(&mut self.cursor)?;
        self.cursor.expect(";")
    }

    /// `creg c[4];` or `bit[4] c;` or `bit[4] c = measure q;`
    fn bit_declaration(&mut self, at: Cursor) -> Result<()> {
        let bits = self.bits.declare(&mut self.cursor)?;
        self.assignment(bits, at)
    }

    /// `box {`, which only groups the statements in it.
    fn open_box(&mut self, at: Cursor) -> Result<()> {
        self.open_boxes += 1;
        at.check_depth(self.open_boxes)?;
        self.cursor.expect("{")
    }

    /// `const float[64] theta = pi / 2;`, from after the name of its type.
    fn constant(&mut self) -> Result<()> {
        let _width = subscript(&mut self.cursor)?;
        let name = self.cursor.expect_name("a name")?;
        self.cursor.expect("=")?;
        let value = Expression::parse(&mut self.cursor, self.library.scope(&[]))?;
        self.library.define_constant(name, value.evaluate(&[]));
        self.cursor.expect(";")
    }

    /// `reset q;`, which does nothing to a qubit that is still in |0⟩.
    fn reset(&mut self, at: Cursor) -> Result<()> {
        let qubits = self.qubits.operand(&mut self.cursor)?.members();
        if self.active.iter().any(|qubit| qubits.contains(qubit)) {
            return Err(at.error(
                "a reset after the qubit's first use is not supported; export only the state \
                 preparation",
            ));
        }
        self.cursor.expect(";")
    }

    /// `measure q -> c;`
    fn arrow_measurement(&mut self, at: Cursor) -> Result<()> {
        let qubits = self.qubits.operand(&mut self.cursor)?;
        self.cursor.expect("->")?;
        let bits = self.bits.operand(&mut self.cursor)?;
        self.measure(qubits, bits, at)?;
        self.cursor.expect(";")
    }

    /// What follows some bits: `= measure q;`, or only the `;`.
    fn assignment(&mut self, bits: Operand, at: Cursor) -> Result<()> {
        if self.cursor.eat("=") {
            self.cursor.expect("measure")?;
            let qubits = self.qubits.operand(&mut self.cursor)?;
            self.measure(qubits, bits, at)?;
        }
        self.cursor.expect(";")
    }

    /// Notes which qubit goes into which bit.
    fn measure(&mut self, qubits: Operand, bits: Operand, at: Cursor) -> Result<()> {
        if qubits.size != bits.size {
            return Err(at.error(
                "the numbers of qubits and of bits differ; measure each qubit into one bit",
            ));
        }
        for (qubit, bit) in qubits.members().zip(bits.members()) {
            self.activate(qubit, at)?;
            if self.is_measured(qubit) || self.measured.contains_key(&bit) {
                return Err(at.error(
                    "a qubit or a bit is in two measurements; measure each qubit once, into a bit \
                     of its own",
                ));
            }
            self.measured.insert(bit, qubit);
        }
        Ok(())
    }

    fn is_measured(&self, qubit: u64) -> bool {
        self.measured.values().any(|&measured| measured == qubit)
    }

    /// `cx q[0], q[1];`. A whole register stands for each of its qubits in turn.
    fn gate_call(&mut self, at: Cursor) -> Result<()> {
        let call = Call::parse(&mut self.cursor, &self.library, None)?;
        let operands = list(&mut self.cursor, ";", |cursor| self.qubits.operand(cursor))?;

        let mut sizes = operands.iter().map(|operand| operand.size);
        let turns = sizes.clone().max().unwrap_or(1);
        if sizes.any(|size| size != 1 && size != turns) {
            return Err(at.error("the registers of this gate differ in size; name single qubits"));
        }
        for turn in 0..turns {
            // A single qubit takes part in every turn.
            let qubit_in_turn = |operand: &Operand| operand.first + turn % operand.size;
            let qubits: Vec<u64> = operands.iter().map(qubit_in_turn).collect();
            self.apply(&call, &qubits, at)?;
        }
        Ok(())
    }

    /// Appends a call on single qubits to the circuit.
    fn apply(&mut self, call: &Call, qubits: &[u64], at: Cursor) -> Result<()> {
        call.check_qubits(qubits, at)?;
        if qubits.iter().any(|&qubit| self.is_measured(qubit)) {
            return Err(
                at.error("a gate after a measurement is not supported; measure at the end only")
            );
        }
        let mut places = Vec::with_capacity(qubits.len());
        for &qubit in qubits {
            places.push(self.activate(qubit, at)?);
        }
        self.expansion.append(call, &[], &places, at)
    }

    /// Counts a qubit among the active ones, and gives its place there.
    fn activate(&mut self, qubit: u64, at: Cursor) -> Result<u8> {
        if !self.active.contains(&qubit) {
            if self.active.len() == usize::from(QUBITS) {
                return Err(at.error(
                    "this uses a fifth qubit, and the limit is four active qubits; export only \
                     the singlet's",
                ));
            }
            self.active.push(qubit);
        }
        Ok(place_of(qubit, &self.active))
    }

    /// The circuit, with its qubits in their logical order.
    fn finish(self) -> Result<Circuit> {
        if self.open_boxes > 0 {
            return Err(self.cursor.expected("'}'"));
        }
        let order = self.logical_order();
        if order.len() != usize::from(QUBITS) {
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
        let logical = |place: u8| place_of(self.active[usize::from(place)], &order);
        let gates = self.expansion.gates.iter();
        Circuit::new(gates.map(|gate| gate.relabelled(logical)))
    }

    /// The program's qubits that become the circuit's qubits 0, 1, 2 and 3.
    fn logical_order(&self) -> Vec<u64> {
        if !self.measured.is_empty() {
            return self.measured.values().copied().collect();
        }
        // If just four qubits are declared, one that no gate touches counts too.
        let four = u64::from(QUBITS);
        if self.qubits.total() == four && self.active.iter().all(|&qubit| qubit < four) {
            return (0..four).collect();
        }
        let mut order = self.active.clone();
        order.sort_unstable();
        order
    }
}

/// How many qubits come before this one in a list that holds it.
fn place_of(qubit: u64, qubits: &[u64]) -> u8 {
    qubits.iter().take_while(|&&other| other != qubit).count() as u8
}
