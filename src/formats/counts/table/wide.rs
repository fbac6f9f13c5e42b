//! Tables in wide format, which have the outcomes in the first row and a result in each row below.

use std::collections::HashSet;
use std::rc::Rc;

use super::layout::{self, Layout};
use super::number::{NumberStyle, is_count};
use crate::error::quoted;
use crate::formats::counts::candidate::{Candidate, Evidence, MAX_CANDIDATES};
use crate::formats::counts::error::{Result, ensure};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::names::Name;
use crate::formats::counts::outcomes::{Entry, Key, Run};

/// Whether the first row clearly lists outcomes, so that the table cannot be in long format.
pub(super) fn is_unambiguous(layout: &Layout) -> bool {
    let (Some(keys), Some(second_row)) = (outcomes(layout), layout.body.get(1)) else {
        return false;
    };
    let has_four_bits = |cell: &String| Key::parse(cell).is_some_and(|key| key.has_four_bits());
    let is_outcome = |cell: &String| layout::is_unambiguous(cell);
    let mut below = layout.body[1..].iter().flat_map(|row| &row.cells);
    if below.any(is_outcome) {
        return false;
    }
    if keys.iter().filter(|key| is_outcome(key)).count() > 1 {
        return true;
    }
    // Two rows of two may be a long table with counts like 1000.
    let may_be_long = keys.len() == 2 && has_four_bits(&second_row.cells[0]);
    keys.iter().all(has_four_bits) && !may_be_long && layout.header.is_none()
}

/// Whether the table could be in wide format: it has two rows and more than two outcomes.
pub(super) fn is_possible(layout: &Layout) -> bool {
    let has_titles = layout.header.as_ref().map(Vec::len) == Some(layout.body[0].cells.len());
    let mut cells = layout.body.iter().flat_map(|row| &row.cells);
    layout.body.len() == 2
        && !has_titles
        && outcomes(layout).is_some_and(|keys| keys.len() > 2)
        && !cells.any(|cell| layout::is_unambiguous(cell))
}

/// The cells of the first row after any labels, if they could be two or more different outcomes.
fn outcomes<'l>(layout: &'l Layout) -> Option<&'l [String]> {
    let cells = &layout.body[0].cells;
    let keys = &cells[cells.iter().position(|cell| Key::parse(cell).is_some())?..];
    let distinct: HashSet<&String> = keys.iter().collect();
    let are_keys = keys.iter().all(|cell| Key::parse(cell).is_some());
    (are_keys && keys.len() > 1 && distinct.len() == keys.len()).then_some(keys)
}

/// A candidate for each row of weights.
pub(super) fn gather<'a>(layout: &Layout<'a>) -> Result<Vec<Candidate<'a>>> {
    let mut layout = layout.clone();
    // Only a table with a header may have short rows.
    layout.header = Some(Vec::new());
    let keys: Rc<[String]> = outcomes(&layout).unwrap_or_default().into();
    let width = layout.body[0].cells.len();
    let layout = Rc::new(layout);

    let mut labels = Vec::new();
    layout.for_each_row(width, &mut |cells| {
        ensure!(
            labels.len() <= MAX_CANDIDATES,
            "it has more than {MAX_CANDIDATES} rows of results"; "keep one"
        );
        labels.push(cells[..width - keys.len()].join(" "));
        Ok(())
    })?;
    let rows = labels.iter().enumerate().skip(1);
    let candidates = rows.map(|(row, label)| {
        let mut field = format!("row {row} under the outcomes");
        if label.starts_with(char::is_alphabetic) {
            field += &format!(", {}", quoted(label));
        }
        let evidence = if Name::new(label).says_ideal() {
            Evidence::Contradicted
        } else {
            Evidence::Shape
        };
        let run = run_of_row(Rc::clone(&layout), Rc::clone(&keys), row);
        Candidate::of_run(CountsFormat::Table, field, run).with_evidence(evidence)
    });
    Ok(candidates.collect())
}

/// The weights in a row of the body. Row 0 has the outcomes.
fn run_of_row<'a>(layout: Rc<Layout<'a>>, keys: Rc<[String]>, wanted: usize) -> Run<'a> {
    let width = layout.body[0].cells.len();
    let order = layout.order;
    let mut run = Run::new(move |visit| {
        let mut rows = 0..;
        layout.for_each_row(width, &mut |cells| {
            if rows.next() != Some(wanted) {
                return Ok(());
            }
            let weights = &cells[width - keys.len()..];
            let style = NumberStyle {
                delimiter: layout.delimiter(),
                has_counts: weights.iter().any(|weight| is_count(weight)),
            };
            let pairs = keys.iter().zip(weights);
            // pandas leaves a cell empty where one of several results lacks an outcome.
            let has_several = layout.body.len() > 2;
            for (key, weight) in pairs.filter(|(_, weight)| !(has_several && weight.is_empty())) {
                visit(Entry::weighted(key, &style.plain(weight)?)?)?;
            }
            Ok(())
        })
    });
    run.order = order;
    run
}
