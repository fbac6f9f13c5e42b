//! Angles: real arithmetic, so that `1/2` is one half in both versions.

use std::collections::HashMap;
use std::f64::consts::{E, PI, TAU};

use crate::Result;
use crate::error::quoted;
use crate::formats::cursor::Cursor;

/// An expression in postfix form, which takes no recursion to evaluate.
#[derive(Debug, Clone)]
pub(super) struct Expression {
    steps: Vec<Step>,
}

#[derive(Debug, Clone, Copy)]
enum Step {
    Number(f64),
    /// The parameter at this place in the gate's definition.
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
        parser.operation(cursor, Precedence::Sum, 0)?;
        Ok(Self {
            steps: parser.steps,
        })
    }

    /// The work of one evaluation.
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

/// The names that an expression may use.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    /// The parameters of the gate that is being defined.
    pub parameters: &'a [&'a str],
    /// The constants that the file has declared.
    pub constants: &'a HashMap<&'a str, f64>,
}

impl Scope<'_> {
    /// What a name stands for. A parameter hides a constant, and a constant a built-in one.
    fn resolve(&self, name: &str) -> Option<Step> {
        if let Some(index) = self.parameters.iter().position(|&known| known == name) {
            return Some(Step::Parameter(index));
        }
        if let Some(&value) = self.constants.get(name) {
            return Some(Step::Number(value));
        }
        built_in_constant(name).map(Step::Number)
    }
}

/// How tightly an operator binds, from the loosest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Sum,
    Product,
    Power,
}

impl Precedence {
    /// The loosest operator that the right operand may hold. Sums and products group from the left,
    /// and powers from the right.
    fn of_right_operand(self) -> Self {
        match self {
            Self::Sum => Self::Product,
            Self::Product | Self::Power => Self::Power,
        }
    }
}

struct Operator {
    symbol: &'static str,
    precedence: Precedence,
    function: fn(f64, f64) -> f64,
}

/// `**` comes before `*`, which it starts with.
const OPERATORS: &[Operator] = &[
    Operator::new("**", Precedence::Power, f64::powf),
    Operator::new("^", Precedence::Power, f64::powf),
    Operator::new("*", Precedence::Product, |a, b| a * b),
    Operator::new("/", Precedence::Product, |a, b| a / b),
    Operator::new("+", Precedence::Sum, |a, b| a + b),
    Operator::new("-", Precedence::Sum, |a, b| a - b),
];

impl Operator {
    const fn new(
        symbol: &'static str,
        precedence: Precedence,
        function: fn(f64, f64) -> f64,
    ) -> Self {
        Self {
            symbol,
            precedence,
            function,
        }
    }

    fn at_start_of(text: &str) -> Option<&'static Self> {
        OPERATORS
            .iter()
            .find(|operator| text.starts_with(operator.symbol))
    }
}

/// A parser by precedence climbing. Each method appends the steps of what it reads.
struct Parser<'a> {
    scope: Scope<'a>,
    steps: Vec<Step>,
}

impl Parser<'_> {
    /// An operand, and the operators after it that bind at least as tightly as `loosest`.
    fn operation(&mut self, cursor: &mut Cursor, loosest: Precedence, depth: usize) -> Result<()> {
        cursor.check_depth(depth)?;
        self.operand(cursor, depth)?;
        while let Some(operator) = Operator::at_start_of(cursor.rest())
            && operator.precedence >= loosest
        {
            cursor.take(operator.symbol.len());
            self.operation(cursor, operator.precedence.of_right_operand(), depth + 1)?;
            self.steps.push(Step::Binary(operator.function));
        }
        Ok(())
    }

    fn operand(&mut self, cursor: &mut Cursor, depth: usize) -> Result<()> {
        let at = *cursor;
        if cursor.eat("-") {
            // A sign binds more loosely than a power: -2^2 is -4.
            self.operation(cursor, Precedence::Power, depth + 1)?;
            self.steps.push(Step::Unary(|value| -value));
        } else if cursor.eat("+") {
            self.operation(cursor, Precedence::Power, depth + 1)?;
        } else if cursor.eat("(") {
            self.bracketed(cursor, depth)?;
        } else if let Some(number) = cursor.number() {
            let value = number.parse().map_err(|_| at.expected("a number"))?;
            self.steps.push(Step::Number(value));
        } else {
            self.named(cursor, depth)?;
        }
        Ok(())
    }

    /// An expression in brackets, from after the opening one.
    fn bracketed(&mut self, cursor: &mut Cursor, depth: usize) -> Result<()> {
        self.operation(cursor, Precedence::Sum, depth + 1)?;
        cursor.expect(")")
    }

    /// A function with its argument, a parameter or a constant.
    fn named(&mut self, cursor: &mut Cursor, depth: usize) -> Result<()> {
        let at = *cursor;
        let name = cursor.expect_name("an angle")?;
        if let Some(function) = built_in_function(name)
            && cursor.eat("(")
        {
            self.bracketed(cursor, depth)?;
            self.steps.push(Step::Unary(function));
            return Ok(());
        }
        let Some(step) = self.scope.resolve(name) else {
            return Err(at.error(format!(
                "{} has no value; bind every parameter before exporting",
                quoted(name)
            )));
        };
        self.steps.push(step);
        Ok(())
    }
}

fn built_in_constant(name: &str) -> Option<f64> {
    match name {
        "pi" | "π" => Some(PI),
        "tau" | "τ" => Some(TAU),
        "euler" | "ℇ" => Some(E),
        _ => None,
    }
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
        _ => None,
    }
}
