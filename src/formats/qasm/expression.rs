//! Parses and evaluates the expressions for angles, sizes and indices.

use std::collections::HashMap;
use std::f64::consts::{E, PI, TAU};

use super::arithmetic::{Arithmetic, Operator, Precedence};
use crate::Result;
use crate::error::quoted;
use crate::formats::cursor::Cursor;

const MAX_STEPS: usize = 10_000;

/// An expression in postfix form, which can be evaluated without recursion.
#[derive(Debug, Clone)]
pub(super) struct Expression {
    steps: Vec<Step>,
    is_whole: bool,
}

#[derive(Debug, Clone, Copy)]
enum Step {
    Number(f64),
    /// The parameter with this index in the gate's definition.
    Parameter(usize),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

impl Expression {
    pub fn parse(cursor: &mut Cursor, scope: Scope) -> Result<Self> {
        let mut parser = Parser {
            scope,
            steps: Vec::new(),
        };
        let whole = parser.operation(cursor, Precedence::ExclusiveOr, 0)?;
        Ok(Self {
            steps: parser.steps,
            is_whole: whole.is_some(),
        })
    }

    /// The number of steps in one evaluation.
    pub fn size(&self) -> usize {
        self.steps.len()
    }

    pub fn evaluate(&self, parameters: &[f64]) -> f64 {
        // The parser puts operands before their operator, so the stack never runs out.
        let pop = |stack: &mut Vec<f64>| stack.pop().unwrap_or(f64::NAN);
        let mut stack = Vec::new();
        for step in &self.steps {
            let value = match *step {
                Step::Number(value) => value,
                Step::Parameter(index) => parameters[index],
                Step::Unary(function) => function(pop(&mut stack)),
                Step::Binary(function) => {
                    let right = pop(&mut stack);
                    let left = pop(&mut stack);
                    function(left, right)
                }
            };
            stack.push(value);
        }
        pop(&mut stack)
    }
}

/// Reads a size or an index. It fits 33 bits, so that sums of them cannot overflow.
pub(super) fn whole_number(cursor: &mut Cursor, scope: Scope) -> Result<i64> {
    let at = *cursor;
    let expression = Expression::parse(cursor, scope)?;
    let value = expression.evaluate(&[]);
    if !expression.is_whole || value.abs() > u32::MAX.into() {
        return Err(at.expected("a whole number"));
    }
    Ok(value as i64)
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Constant {
    pub value: f64,
    /// Whether its type is `int` or `uint`.
    pub is_whole: bool,
}

/// The names that an expression may use, and its rules.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    /// The parameters of the gate that is being defined.
    pub parameters: &'a [&'a str],
    /// The constants that the file has declared.
    pub constants: &'a HashMap<&'a str, Constant>,
    pub arithmetic: &'a Arithmetic,
}

/// The value of a subexpression, if it contains only integers and its result is an integer.
type Whole = Option<f64>;

/// A parser by precedence climbing. Each method appends the steps of what it reads.
struct Parser<'a> {
    scope: Scope<'a>,
    steps: Vec<Step>,
}

impl Parser<'_> {
    /// An operand, and the operators after it that bind at least as tightly as `loosest`.
    fn operation(
        &mut self,
        cursor: &mut Cursor,
        loosest: Precedence,
        depth: usize,
    ) -> Result<Whole> {
        cursor.check_depth(depth)?;
        let mut left = self.operand(cursor, depth)?;
        while let Some((symbol, operator)) =
            Operator::at_start_of(cursor.rest(), self.scope.arithmetic)
            && operator.precedence() >= loosest
        {
            let at = *cursor;
            at.check_count(self.steps.len(), MAX_STEPS, "terms in one expression")?;
            cursor.take(symbol.len());
            let tighter = operator.precedence().of_right_operand();
            let right = self.operation(cursor, tighter, depth + 1)?;
            left = self.apply(operator, left.zip(right), at)?;
        }
        Ok(left)
    }

    /// Appends an operator. `wholes` holds the values of its operands if both are integers.
    fn apply(
        &mut self,
        operator: Operator,
        wholes: Option<(f64, f64)>,
        at: Cursor,
    ) -> Result<Whole> {
        self.steps.push(Step::Binary(operator.function()));
        let Some((left, right)) = wholes else {
            if operator == Operator::ExclusiveOr {
                return Err(at.error(
                    "in OpenQASM 3, ^ is the exclusive or of whole numbers; write a power with **",
                ));
            }
            return Ok(None);
        };

        let arithmetic = self.scope.arithmetic;
        let value = match operator {
            Operator::ExclusiveOr => arithmetic.exclusive_or(left, right, at),
            Operator::Divide => arithmetic.quotient(left, right, at),
            Operator::Power
            | Operator::Multiply
            | Operator::Remainder
            | Operator::Plus
            | Operator::Minus => operator.function()(left, right),
        };
        if operator == Operator::Divide && arithmetic.has_integers {
            self.steps.push(Step::Unary(f64::trunc));
        }
        Ok((value.fract() == 0.0).then_some(value))
    }

    fn operand(&mut self, cursor: &mut Cursor, depth: usize) -> Result<Whole> {
        if cursor.eat("-") {
            // A sign binds more loosely than a power: -2**2 is -4.
            let whole = self.operation(cursor, Precedence::Power, depth + 1)?;
            self.steps.push(Step::Unary(|value| -value));
            Ok(whole.map(|value| -value))
        } else if cursor.eat("+") {
            self.operation(cursor, Precedence::Power, depth + 1)
        } else if cursor.eat("(") {
            self.bracketed(cursor, depth)
        } else {
            let at = *cursor;
            match cursor.number() {
                Some(digits) => self.number(digits, cursor, at),
                None => self.named(cursor, depth),
            }
        }
    }

    /// Parses a number whose `digits` the cursor has just passed.
    fn number(&mut self, digits: &str, cursor: &mut Cursor, at: Cursor) -> Result<Whole> {
        let value: f64 = digits.parse().map_err(|_| at.expected("a number"))?;
        if cursor.eat("j") {
            // Qiskit passes complex amplitudes to gates that do not use them. As an angle, this
            // is refused.
            self.steps.push(Step::Number(f64::NAN));
            return Ok(None);
        }
        self.steps.push(Step::Number(value));
        Ok(digits
            .bytes()
            .all(|digit| digit.is_ascii_digit())
            .then_some(value))
    }

    /// Parses an expression in brackets, starting after the opening bracket.
    fn bracketed(&mut self, cursor: &mut Cursor, depth: usize) -> Result<Whole> {
        let whole = self.operation(cursor, Precedence::ExclusiveOr, depth + 1)?;
        cursor.expect(")")?;
        Ok(whole)
    }

    /// Parses a function call, a parameter or a constant. A parameter shadows a declared constant,
    /// and a declared constant shadows a built-in one.
    fn named(&mut self, cursor: &mut Cursor, depth: usize) -> Result<Whole> {
        let at = *cursor;
        let name = cursor.expect_name("a number")?;
        if let Some(function) = built_in_function(name)
            && cursor.eat("(")
        {
            self.bracketed(cursor, depth)?;
            self.steps.push(Step::Unary(function));
            return Ok(None);
        }
        if let Some(index) = self
            .scope
            .parameters
            .iter()
            .position(|&known| known == name)
        {
            self.steps.push(Step::Parameter(index));
            return Ok(None);
        }
        let declared = self.scope.constants.get(name).copied();
        let Some(constant) = declared.or_else(|| built_in_constant(name)) else {
            return Err(at.error(format!(
                "{} has no value; bind every parameter before exporting",
                quoted(name)
            )));
        };
        self.steps.push(Step::Number(constant.value));
        Ok(constant.is_whole.then_some(constant.value))
    }
}

fn built_in_constant(name: &str) -> Option<Constant> {
    let value = match name {
        "pi" | "π" => PI,
        "tau" | "τ" => TAU,
        "euler" | "ℇ" => E,
        _ => return None,
    };
    Some(Constant {
        value,
        is_whole: false,
    })
}

fn built_in_function(name: &str) -> Option<fn(f64) -> f64> {
    match name {
        "sin" => Some(f64::sin),
        "cos" => Some(f64::cos),
        "tan" => Some(f64::tan),
        "asin" | "arcsin" => Some(f64::asin),
        "acos" | "arccos" => Some(f64::acos),
        "atan" | "arctan" => Some(f64::atan),
        "exp" => Some(f64::exp),
        "ln" | "log" => Some(f64::ln),
        "sqrt" => Some(f64::sqrt),
        "float" => Some(|value| value),
        _ => None,
    }
}
