//! The entries of one experiment in a map or a list. The known formats use these too.

use crate::error::quoted;
use crate::formats::counts::error::{Result, ensure};
use crate::formats::counts::literal::{Field, Value};
use crate::formats::counts::outcomes::{Entry, Key, Notation, Register, Run};

/// A map from outcomes to weights. A field `shots` and named fields with text are skipped.
pub fn of_map(map: Value<'_>) -> Run<'_> {
    Run::new(move |visit| {
        for field in map.fields().filter(|field| !is_annotation(field)) {
            visit(Entry::weighted(
                &field.key.as_text(),
                &field.value.as_text(),
            )?)?;
        }
        Ok(())
    })
}

fn is_annotation(field: &Field) -> bool {
    let is_words = || field.value.is_string() && field.value.number::<f64>().is_none();
    let is_named =
        field.name().starts_with(char::is_alphabetic) && Key::parse(field.name()).is_none();
    is_named && (field.name() == "shots" || is_words())
}

/// A list with the outcome of each shot.
pub fn of_shots(list: Value<'_>) -> Run<'_> {
    Run::new(move |visit| {
        for (number, shot) in (1..).zip(list.items()) {
            visit(Entry::shot(&shot.as_text()))
                .map_err(|error| error.at(format!("shot {number}")))?;
        }
        Ok(())
    })
}

pub fn of_map_or_shots(value: Value<'_>) -> Run<'_> {
    if value.is_map() {
        of_map(value)
    } else {
        of_shots(value)
    }
}

/// A list with the weight of every outcome of `width` bits, in ascending order of outcomes.
pub fn of_weights(list: Value<'_>, width: usize) -> Run<'_> {
    let mut run = Run::new(move |visit| {
        for (outcome, weight) in list.items().enumerate() {
            visit(Entry::weighted(&outcome.to_string(), &weight.as_text())?)?;
        }
        Ok(())
    });
    run.notation = Some(Notation::Decimal);
    run.width = Some(width);
    run
}

/// A list with a bit, a list of bits or a string of bits for each shot.
pub fn register<'a>(name: &'a str, shots: Value<'a>) -> Register<'a> {
    let mut first = String::new();
    let is_readable = shots
        .first()
        .is_some_and(|shot| append_bits(shot, &mut first));
    let width = if is_readable { first.len() } else { 1 };
    Register::new(name, width, move || {
        let mut shots = shots.items();
        Ok(move |bits: &mut String| -> Result<bool> {
            let Some(shot) = shots.next() else {
                return Ok(false);
            };
            if shot.contents() == "..." {
                return Err(Key::parse_error("..."));
            }
            ensure!(
                append_bits(shot, bits),
                "{} has the shot {}, which is not bits"; "export it again",
                quoted(name),
                quoted(shot.contents())
            );
            Ok(true)
        })
    })
}

fn append_bits(shot: Value, bits: &mut String) -> bool {
    let key = shot
        .atom()
        .filter(|_| shot.is_string())
        .and_then(Key::parse);
    match key {
        Some(key) if key.is_binary() => {
            bits.push_str(&key.digits);
            true
        }
        _ => shot.append_bits(bits),
    }
}
