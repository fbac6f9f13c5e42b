//! Tables in nested values: pairs, records, and the forms in which pandas writes a data frame.

use std::borrow::Cow;

use super::shapes::{Label, SAMPLE_SIZE, is_bit_string, is_key, is_row};
use crate::error::quoted;
use crate::formats::counts::error::{ReadError, Result, invalid};
use crate::formats::counts::literal::{Field, Value};
use crate::formats::counts::names::Name;
use crate::formats::counts::outcomes::bit;
use crate::formats::counts::table::Table;
use crate::formats::qubits::numbers_four_qubits;

/// The limit on the columns of a data frame, or the fields of a record.
const MAX_FIELDS: usize = 256;

/// A longer list without titles is treated as a separate result, and not as a table row.
const MAX_UNTITLED: usize = 8;

pub(super) struct Frame<'a> {
    pub table: Table<'a>,
    /// The keys of its columns, if the table is only a part of a map.
    pub keys: Option<Vec<&'a str>>,
}

/// Interprets a value as a table, if possible.
pub(super) fn find<'a>(value: Value<'a>, label: &Label) -> Option<Frame<'a>> {
    let whole = untitled_rows(value, label)
        .or_else(|| split(value))
        .or_else(|| records(value, label));
    match whole {
        Some(table) => Some(Frame { table, keys: None }),
        None => columns(value, label),
    }
}

/// `[["0011", 3], …]`.
fn untitled_rows<'a>(list: Value<'a>, label: &Label) -> Option<Table<'a>> {
    let first: Vec<Value> = list.first()?.items().take(MAX_UNTITLED + 1).collect();
    let has_cells = first.iter().all(|&cell| is_cell(cell));
    if !has_cells || !(2..=MAX_UNTITLED).contains(&first.len()) {
        return None;
    }
    let is_a_shot = |row: Value| is_row(row) || row.contents() == "...";
    if list.items().take(SAMPLE_SIZE).all(is_a_shot) {
        return None;
    }

    let is_bit = |cell: &Value| cell.atom().and_then(bit).is_some();
    let has_bits_first = first.len() > 4 && first[..4].iter().all(is_bit);
    let is_table = match first.iter().filter(|&&cell| is_bit_string(cell)).count() {
        0 => (first.len() == 2 || has_bits_first) && label.allows_numbers(),
        1 => true,
        // Several outcomes in a row are the shots of one result.
        _ => false,
    };
    is_table.then(|| table_of_lists(vec![String::new(); first.len()], list))
}

/// `{"columns": ["bitstring", "count"], "data": [["0011", 3], …]}`.
fn split(map: Value<'_>) -> Option<Table<'_>> {
    let titles = map
        .get("columns")
        .filter(|titles| titles.first().is_some())?;
    let titles = titles.items().take(MAX_FIELDS);
    let rows = map
        .get("data")
        .filter(|rows| rows.first().is_some_and(Value::is_list))?;
    Some(table_of_lists(
        titles.map(|title| title.as_text().into()).collect(),
        rows,
    ))
}

fn table_of_lists(titles: Vec<String>, rows: Value<'_>) -> Table<'_> {
    let width = titles.len();
    Table::new(titles, move |visit| {
        for (number, row) in (1..).zip(rows.items()) {
            let cells: Vec<Cow<str>> = row.items().take(width + 1).map(Value::as_text).collect();
            if cells.len() != width {
                return Err(unlike_the_first(number, row));
            }
            visit_row(number, &cells, visit)?;
        }
        Ok(())
    })
}

/// `[{"bitstring": "0011", "count": 3}, …]`, or a map of such records under their index or outcome.
fn records<'a>(value: Value<'a>, label: &Label) -> Option<Table<'a>> {
    let rows = move || {
        let listed = value.items().map(|record| (None, record));
        listed.chain(value.fields().map(|field| (Some(field.key), field.value)))
    };
    let (index, first) = rows().next()?;
    let fields: Vec<Field> = first.fields().take(MAX_FIELDS).collect();
    if !is_record(&fields) || !index.is_none_or(is_key) {
        return None;
    }
    let has_weight = fields
        .iter()
        .any(|field| Name::new(field.name()).may_say_weight());
    let is_under_outcome = has_weight && index.is_some_and(is_bit_string);
    if !is_under_outcome && !has_outcome(&fields, label) {
        return None;
    }

    let names: Vec<&str> = fields.iter().map(Field::name).collect();
    let titles = index.map(|_| "").into_iter().chain(names.iter().copied());
    Some(Table::new(
        titles.map(String::from).collect(),
        move |visit| {
            for (number, (index, record)) in (1..).zip(rows()) {
                if !record.is_map() {
                    return Err(unlike_the_first(number, record));
                }
                let mut cells: Vec<Cow<str>> = index.map(Value::as_text).into_iter().collect();
                let cell = |name: &&str| record.get(name).map(Value::as_text).unwrap_or_default();
                cells.extend(names.iter().map(cell));
                visit_row(number, &cells, visit)?;
            }
            Ok(())
        },
    ))
}

/// `{"bitstring": ["0011", …], "count": [3, …]}`, where a column may also be a map from the index.
fn columns<'a>(map: Value<'a>, label: &Label) -> Option<Frame<'a>> {
    let mut columns: Vec<Field> = map.fields().take(MAX_FIELDS).collect();
    columns.retain(|column| is_column(column.value));
    let first_row: Vec<Field> = columns.iter().filter_map(top_cell).collect();
    let template = first_row.iter().position(is_outcome);
    let template = template.or_else(|| has_outcome(&first_row, label).then_some(0))?;
    let template = columns[template].value;

    let length = cells(template).count();
    columns.retain(|column| {
        column.value.is_map() == template.is_map() && cells(column.value).count() == length
    });
    // A single map from numbers to numbers holds counts. It is not an indexed column of shots.
    let is_series = template.is_map() && cells(template).next().is_some_and(is_bit_string);
    if columns.len() < 2 && !is_series {
        return None;
    }
    let keys: Vec<&str> = columns.iter().map(Field::name).collect();
    let titles = keys.iter().copied().map(String::from).collect();
    let table = Table::new(titles, move |visit| {
        let mut cursors: Vec<_> = columns.iter().map(|column| cells(column.value)).collect();
        for number in 1..=length {
            let row = cursors.iter_mut().filter_map(Iterator::next);
            let cells: Vec<Cow<str>> = row.map(Value::as_text).collect();
            visit_row(number, &cells, visit)?;
        }
        Ok(())
    });
    Some(Frame {
        table,
        keys: Some(keys),
    })
}

/// Whether fields are the cells of one row. Several lists of bits are columns instead.
fn is_record(fields: &[Field]) -> bool {
    let is_titled_cell = |field: &Field| is_cell(field.value) && !is_key(field.key);
    let lists = fields
        .iter()
        .filter(|field| field.value.has_several_items());
    fields.iter().all(is_titled_cell) && lists.count() <= 1
}

/// Whether a value is a list of cells, or a map from row numbers (not outcomes) to cells.
fn is_column(value: Value) -> bool {
    let is_index = |field: Field| field.key.number::<u64>().is_some() && !is_bit_string(field.key);
    cells(value).next().is_some_and(is_cell) && value.fields().take(SAMPLE_SIZE).all(is_index)
}

fn cells(column: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    column
        .items()
        .chain(column.fields().map(|field| field.value))
}

/// The first cell of a column, under its title.
fn top_cell<'a>(column: &Field<'a>) -> Option<Field<'a>> {
    Some(Field {
        key: column.key,
        value: cells(column.value).next()?,
    })
}

fn is_cell(value: Value) -> bool {
    let is_one_atom = value.only_item().and_then(Value::atom).is_some();
    value.atom().is_some() || is_one_atom || (is_row(value) && is_key(value))
}

/// Whether a row has an outcome, either in one cell or as four cells of one bit each. These four
/// must have qubit numbers in their titles, or be the whole row.
fn has_outcome(row: &[Field], label: &Label) -> bool {
    let is_bit = |cell: &&Field| bit(&cell.value.as_text()).is_some();
    let titles: Vec<&str> = row.iter().filter(is_bit).map(Field::name).collect();
    let is_four_bits = titles.len() == 4 && row.len() == 4 && label.allows_numbers();
    row.iter().any(is_outcome) || numbers_four_qubits(&titles) || is_four_bits
}

fn is_outcome(cell: &Field) -> bool {
    let name = Name::new(cell.name());
    is_bit_string(cell.value)
        || (name.says_outcome() && !name.says_metadata() && is_key(cell.value))
}

fn unlike_the_first(number: usize, row: Value) -> ReadError {
    invalid!(
        "row {number} is {}, which is not like the first"; "export it again",
        quoted(row.contents())
    )
}

fn visit_row(
    number: usize,
    cells: &[Cow<str>],
    visit: &mut dyn FnMut(&[&str]) -> Result<()>,
) -> Result<()> {
    let cells: Vec<&str> = cells.iter().map(Cow::as_ref).collect();
    visit(&cells).map_err(|error| error.at(format!("row {number}")))
}
