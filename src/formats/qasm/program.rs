//! The statements of a program: registers, gates, and the measurements that name the four qubits.

use super::call::parse_call;
use super::definition::{Call, Origin};
use super::expansion::{Expansion, LATE_RESET};
use super::expression::{Constant, Expression};
use super::order::Measurements;
use super::registers::{self, Registers};
use super::symbols::{Rules, SymbolTable};
use super::syntax::{list, skip_statement};
use super::usage::{Usage, index_of};
use crate::Result;
use crate::error::quoted;
use crate::formats::cursor::{Cursor, Language};
use crate::formats::fence::Content;
use crate::formats::qubits::Qubits;
use crate::quantum::{Circuit, QUBITS};

/// A circuit that was read from OpenQASM.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct QasmProgram {
    /// The gates, with the qubits in their logical order.
    pub circuit: Circuit,
    /// Notes for the user: what the author may not have intended, and how to read it differently.
    pub notes: Vec<String>,
}

pub(super) fn read(text: &str, chosen: Option<Qubits>, rules: Rules) -> Result<QasmProgram> {
    let content = match rules {
        Rules::Current => Content::of(text)?,
        Rules::FirstRelease => Content { text, start: 0 },
    };
    let mut program = Program::new(content, chosen, rules)?;
    while !program.cursor.is_at_end() {
        program.statement()?;
    }
    program.finish()
}

/// The state of the parser.
///
/// A method that reads a statement starts after its keyword. `at` is the start of that statement,
/// where errors point.
struct Program<'a> {
    text: &'a str,
    cursor: Cursor<'a>,
    rules: Rules,
    has_version: bool,
    symbols: SymbolTable<'a>,
    qubits: Registers<'a>,
    bits: Registers<'a>,
    usage: Usage,
    expansion: Expansion,
    open_boxes: usize,
}

impl<'a> Program<'a> {
    fn new(content: Content<'a>, chosen: Option<Qubits>, rules: Rules) -> Result<Self> {
        Ok(Self {
            text: content.text,
            cursor: Cursor::at_offset(content.text, content.start, Language::Qasm),
            rules,
            has_version: false,
            symbols: SymbolTable::standard(rules)?,
            qubits: Registers::default(),
            bits: Registers::default(),
            usage: Usage {
                chosen,
                ..Usage::default()
            },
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
        let is_of_version_3 = matches!(
            word,
            "qubit" | "bit" | "const" | "float" | "angle" | "int" | "uint"
        );
        if is_of_version_3 && !self.has_version {
            self.symbols.use_version_3();
        }
        match word {
            "OPENQASM" => self.version(),
            // The standard gates are built in, and no other file is ever opened.
            "include" => skip_statement(&mut self.cursor),
            "barrier" | "gphase" | "delay" | "opaque" => skip_statement(&mut self.cursor),
            // Only delays and boxes can use a length of time, and those have no effect.
            "duration" | "stretch" => skip_statement(&mut self.cursor),
            "qreg" | "qubit" => self.qubit_declaration(),
            "creg" | "bit" => self.bit_declaration(at),
            "gate" => self.symbols.define_gate(&mut self.cursor, Origin::File),
            "box" => self.open_box(at),
            "const" => match self.cursor.expect_name("a type")? {
                "duration" | "stretch" => skip_statement(&mut self.cursor),
                type_name => self.constant(type_name, at),
            },
            // Nothing can be assigned to a variable, so it is a constant too.
            "float" | "angle" | "int" | "uint" => self.constant(word, at),
            "measure" => self.arrow_measurement(at),
            "reset" => self.reset(at),
            "input" => Err(
                at.error("the circuit has a free parameter; bind every parameter before exporting")
            ),
            // Control flow, and classical computation.
            "if" | "for" | "while" | "switch" | "def" | "defcal" | "cal" | "let" | "extern"
            | "bool" | "end" | "output" => Err(at.error(format!(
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
            let bits = self.bit_operand()?;
            self.assignment(bits, at)
        } else if self.symbols.scope(&[]).constants.contains_key(first_word)
            && !self.symbols.gates.contains_key(first_word)
        {
            Err(at
                .error("a variable cannot be changed here; declare another one for the new value"))
        } else {
            self.gate_call(at)
        }
    }

    /// A pragma extends to the end of its line. It is ignored, or refused if it changes the state.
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
            Some(version) if version.starts_with('2') => {}
            Some(version) if version.starts_with('3') => self.symbols.use_version_3(),
            _ => return Err(at.expected("version 2 or 3")),
        }
        self.has_version = true;
        self.cursor.expect(";")
    }

    /// `qreg q[4];` or `qubit[4] q;`
    fn qubit_declaration(&mut self) -> Result<()> {
        self.qubits
            .declare(&mut self.cursor, self.symbols.scope(&[]))?;
        self.cursor.expect(";")
    }

    /// `creg c[4];` or `bit[4] c;` or `bit[4] c = measure q;`
    fn bit_declaration(&mut self, at: Cursor) -> Result<()> {
        let name = self
            .bits
            .declare(&mut self.cursor, self.symbols.scope(&[]))?;
        if self.cursor.eat(";") {
            return Ok(());
        }
        let bits = self.bits.members(name, at)?;
        self.assignment(bits, at)
    }

    fn qubit_operand(&mut self) -> Result<Vec<u64>> {
        self.qubits
            .operand(&mut self.cursor, self.symbols.scope(&[]))
    }

    fn bit_operand(&mut self) -> Result<Vec<u64>> {
        self.bits.operand(&mut self.cursor, self.symbols.scope(&[]))
    }

    /// `box {` or `box[100ns] {`, which only groups the statements in it.
    fn open_box(&mut self, at: Cursor) -> Result<()> {
        self.open_boxes += 1;
        at.check_depth(self.open_boxes)?;
        if self.cursor.eat("[") {
            self.cursor.take_while(|c| !matches!(c, ']' | '\n'));
            self.cursor.expect("]")?;
        }
        self.cursor.expect("{")
    }

    /// `const float[64] theta = pi / 2;`, from after the name of its type.
    fn constant(&mut self, type_name: &str, at: Cursor) -> Result<()> {
        let _width = registers::size(&mut self.cursor, self.symbols.scope(&[]))?;
        let name = self.cursor.expect_name("a name")?;
        self.cursor.expect("=")?;
        let expression = Expression::parse(&mut self.cursor, self.symbols.scope(&[]))?;
        let mut value = expression.evaluate(&[]);
        if type_name == "angle" {
            value = self.symbols.arithmetic.as_angle(value, at);
        }
        let constant = Constant {
            value,
            is_whole: matches!(type_name, "int" | "uint"),
        };
        self.symbols.define_constant(name, constant, at)?;
        self.cursor.expect(";")
    }

    /// `reset q;`
    fn reset(&mut self, at: Cursor) -> Result<()> {
        for qubit in self.qubit_operand()? {
            if self.usage.is_measured(qubit) {
                return Err(at.error(LATE_RESET));
            }
            if self.usage.active.contains(&qubit) {
                self.expansion
                    .reset(index_of(qubit, &self.usage.active), at)?;
            }
        }
        self.cursor.expect(";")
    }

    /// `measure q -> c;`
    fn arrow_measurement(&mut self, at: Cursor) -> Result<()> {
        let qubits = self.qubit_operand()?;
        self.cursor.expect("->")?;
        let bits = self.bit_operand()?;
        self.usage.measure(qubits, bits, at)?;
        self.cursor.expect(";")
    }

    /// Reads what follows a bit operand: `= measure q;`, or only the `;`.
    fn assignment(&mut self, bits: Vec<u64>, at: Cursor) -> Result<()> {
        if self.cursor.eat("=") {
            self.cursor.expect("measure")?;
            let qubits = self.qubit_operand()?;
            self.usage.measure(qubits, bits, at)?;
        }
        self.cursor.expect(";")
    }

    /// `cx q[0], q[1];`. A gate on a whole register is broadcast to each of its qubits.
    fn gate_call(&mut self, at: Cursor) -> Result<()> {
        let scope = self.symbols.scope(&[]);
        let call = parse_call(&mut self.cursor, &self.symbols.gates, scope, None)?;
        let operands = list(&mut self.cursor, ";", |cursor| {
            self.qubits.operand(cursor, scope)
        })?;

        let mut sizes = operands.iter().map(Vec::len);
        let repeats = sizes.clone().max().unwrap_or(1);
        if sizes.any(|size| size != 1 && size != repeats) {
            return Err(at.error("the registers of this gate differ in size; name single qubits"));
        }
        for i in 0..repeats {
            // A single qubit is used in every repetition.
            let ith_qubit = |operand: &Vec<u64>| operand[i % operand.len()];
            let qubits: Vec<u64> = operands.iter().map(ith_qubit).collect();
            self.apply(&call, &qubits, at)?;
        }
        Ok(())
    }

    /// Appends a call on single qubits to the circuit.
    fn apply(&mut self, call: &Call, qubits: &[u64], at: Cursor) -> Result<()> {
        call.check_qubits(qubits, at)?;
        if let Some(&excluded) = qubits.iter().find(|&&qubit| self.usage.is_excluded(qubit)) {
            if qubits.iter().all(|&qubit| self.usage.is_excluded(qubit)) {
                return Ok(());
            }
            return Err(at.error(format!(
                "this gate links the chosen qubits to {}, and the limit is four active qubits; \
                 choose four that no other acts on",
                self.qubits.name_of(excluded)
            )));
        }
        if qubits.iter().any(|&qubit| self.usage.is_measured(qubit)) {
            return Err(
                at.error("a gate after a measurement is not supported; measure at the end only")
            );
        }
        let mut indices = Vec::with_capacity(qubits.len());
        for &qubit in qubits {
            indices.push(self.usage.activate(qubit, at)?);
        }
        self.expansion.append(call, &[], &indices, at)
    }

    /// The circuit, with its qubits in their logical order.
    fn finish(self) -> Result<QasmProgram> {
        if self.open_boxes > 0 {
            return Err(self.cursor.expected("'}'"));
        }
        let (order, note) = self.order()?;
        if order.len() != usize::from(QUBITS) {
            let verb = if self.usage.measured.is_empty() {
                "uses"
            } else {
                "measures"
            };
            return Err(self.cursor.error(format!(
                "the circuit {verb} {} qubits, but the singlet has four; measure all four",
                order.len()
            )));
        }
        let logical = |index: u8| index_of(self.usage.active[usize::from(index)], &order);
        let gates = self.expansion.gates.iter();
        Ok(QasmProgram {
            circuit: Circuit::new(gates.map(|gate| gate.relabelled(logical)))?,
            notes: note
                .into_iter()
                .chain(self.symbols.arithmetic.notes())
                .collect(),
        })
    }

    /// The program's qubits that become the circuit's qubits 0, 1, 2 and 3, and any note on them.
    fn order(&self) -> Result<(Vec<u64>, Option<String>)> {
        let declared = self.qubits.total;
        if let Some(chosen) = self.usage.chosen {
            return Ok((self.usage.numbered(chosen, declared, self.cursor)?, None));
        }
        if self.usage.measured.is_empty() {
            return Ok((self.usage.in_declared_order(declared), None));
        }
        let comments = ["from Cirq", "// Measurement:"];
        let measured = Measurements {
            qubit_of_bit: &self.usage.measured,
            qubits: &self.qubits,
            bits: &self.bits,
            has_cirq_comments: comments.iter().any(|comment| self.text.contains(comment)),
        };
        Ok(match self.rules {
            Rules::Current => measured.order(),
            Rules::FirstRelease => (measured.by_bits(), None),
        })
    }
}
