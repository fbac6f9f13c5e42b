//! Angles: real arithmetic, so that `1/2` is one half in both versions.

use std::collections::HashMap;
use std::f64::consts::{E, PI, TAU};

use crate::Result;
use crate::error::quoted;
use crate::formats::cursor::Cursor;

#[derive(Debug, Clone, Copy)]
enum Step {
    Number(f64),
    Parameter(usize),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

/// An expression in postfix form, which takes no recursion to evaluate.
#[derive(Debug, Clone, Default)]
pub(super) struct Expression(Vec<Step>);

/// The names that an expression may use.
#[derive(Clone, Copy)]
pub(super) struct Scope<'s, 'a> {
    pub parameters: &'s [&'a str],
    pub constants: &'s HashMap<&'a str, f64>,
}

impl Expression {
    pub fn parse(cursor: &mut Cursor, scope: Scope) -> Result<Self> {
        let mut expression = Self::default();
        expression.operation(cursor, scope, 0, 0)?;
        Ok(expression)
    }

    /// The work of one evaluation.
    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn evaluate(&self, parameters: &[f64]) -> f64 {
        let mut stack: Vec<f64> = Vec::new();
        for step in &self.0 {
            let mut pop = || stack.pop().unwrap_or(f64::NAN);
            let value = match *step {
                Step::Number(value) => value,
                Step::Parameter(index) => parameters[index],
                Step::Unary(function) => function(pop()),
                Step::Binary(function) => {
                    let right = pop();
                    function(pop(), right)
                }
            };
            stack.push(value);
        }
        stack.pop().unwrap_or(f64::NAN)
    }

    /// An operand and the operators after it that bind at least as tightly as `least`.
    fn operation(
        &mut self,
        cursor: &mut Cursor,
        scope: Scope,
        least: u8,
        depth: usize,
    ) -> Result<()> {
        type Operator = (&'static str, u8, u8, fn(f64, f64) -> f64);
        // The symbol, how tightly it binds, and the least binding in its right operand.
        const OPERATORS: [Operator; 6] = [
            ("**", 3, 3, f64::powf),
            ("^", 3, 3, f64::powf),
            ("*", 1, 2, |a, b| a * b),
            ("/", 1, 2, |a, b| a / b),
            ("+", 0, 1, |a, b| a + b),
            ("-", 0, 1, |a, b| a - b),
        ];
        cursor.check_depth(depth)?;
        self.operand(cursor, scope, depth)?;
        while let Some(&(symbol, _, right, function)) = OPERATORS
            .iter()
            .find(|operator| cursor.rest().starts_with(operator.0))
            .filter(|operator| operator.1 >= least)
        {
            cursor.eat(symbol);
            self.operation(cursor, scope, right, depth + 1)?;
            self.0.push(Step::Binary(function));
        }
        Ok(())
    }

    fn operand(&mut self, cursor: &mut Cursor, scope: Scope, depth: usize) -> Result<()> {
        let start = *cursor;
        let negative = cursor.eat("-");
        if negative || cursor.eat("+") {
            self.operation(cursor, scope, 3, depth + 1)?;
            self.0
                .extend(negative.then_some(Step::Unary(|value| -value)));
        } else if cursor.eat("(") {
            self.operation(cursor, scope, 0, depth + 1)?;
            cursor.expect(")")?;
        } else if let Some(number) = cursor.number() {
            self.0.push(Step::Number(
                number.parse().map_err(|_| start.expected("a number"))?,
            ));
        } else {
            let name = cursor.name().ok_or_else(|| start.expected("an angle"))?;
            if let Some(function) = function(name).filter(|_| cursor.eat("(")) {
                self.operation(cursor, scope, 0, depth + 1)?;
                self.0.push(Step::Unary(function));
                return cursor.expect(")");
            }
            let parameter = scope
                .parameters
                .iter()
                .position(|&known| known == name)
                .map(Step::Parameter);
            let known = parameter.or(scope
                .constants
                .get(name)
                .copied()
                .or(constant(name))
                .map(Step::Number));
            self.0.push(known.ok_or_else(|| {
                start.error(format!(
                    "{} has no value; bind every parameter before exporting",
                    quoted(name)
                ))
            })?);
        }
        Ok(())
    }
}

fn constant(name: &str) -> Option<f64> {
    match name {
        "pi" | "π" => Some(PI),
        "tau" | "τ" => Some(TAU),
        "euler" | "ℇ" => Some(E),
        _ => None,
    }
}

fn function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" | "arcsin" => f64::asin,
        "acos" | "arccos" => f64::acos,
        "atan" | "arctan" => f64::atan,
        "exp" => f64::exp,
        "ln" | "log" => f64::ln,
        "sqrt" => f64::sqrt,
        _ => return None,
    })
}
