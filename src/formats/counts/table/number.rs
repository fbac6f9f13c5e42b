//! Numbers as spreadsheets write them, with grouped digits or a decimal comma.

use crate::error::quoted;
use crate::formats::counts::error::{Result, ensure};

/// The properties of a table that decide how its numbers are read.
#[derive(Debug, Clone, Copy)]
pub(super) struct NumberStyle {
    pub delimiter: u8,
    /// Whether some weights are integer counts. In that case `2.304` may mean 2304.
    pub has_counts: bool,
}

impl NumberStyle {
    /// The number in plain form: without grouping, and with a decimal point.
    pub fn plain(self, cell: &str) -> Result<String> {
        let only_groups_digits = |c: char| c.is_whitespace() || matches!(c, '\'' | '’');
        let number = without_suffix(cell)
            .replace('−', "-")
            .replace(only_groups_digits, "");
        if could_be_in_thousands(&number) {
            // If commas separate the cells, a comma in a number is not a decimal comma.
            if self.delimiter == b',' && !number.contains('.') {
                return Ok(number.replace(',', ""));
            }
            ensure!(
                !self.has_counts && !number.contains(','),
                "{} could be in thousands or have decimals";
                "save the numbers without a thousands separator",
                quoted(&number)
            );
        }
        Ok(number.replace(',', "."))
    }
}

/// Whether a number is like `2,304` or `12.304.000`: up to three digits, then groups of three.
fn could_be_in_thousands(number: &str) -> bool {
    const SEPARATORS: [char; 2] = ['.', ','];
    let Some((lead, groups)) = number.split_once(SEPARATORS) else {
        return false;
    };
    let is_lead = lead.len() <= 3 && lead.starts_with(|c| matches!(c, '1'..='9'));
    let is_group = |group: &str| group.len() == 3 && group.chars().all(|c| c.is_ascii_digit());
    is_lead && groups.split(SEPARATORS).all(is_group)
}

/// Whether a cell is an integer above 1, and so cannot be a probability.
pub(super) fn is_count(cell: &str) -> bool {
    without_suffix(cell)
        .parse::<u64>()
        .is_ok_and(|count| count > 1)
}

/// Whether a cell has only characters that can occur in a number.
pub(super) fn looks_like_number(cell: &str) -> bool {
    let cell = without_suffix(cell);
    let is_in_number =
        |c: char| c.is_ascii_digit() || c.is_whitespace() || ".,eE+-−%'’".contains(c);
    cell.contains(|c: char| c.is_ascii_digit()) && cell.chars().all(is_in_number)
}

/// The number in `80 (40 %)`, `80 ± 9` or `80 counts`.
fn without_suffix(cell: &str) -> &str {
    let Some((number, rest)) = cell.split_once(' ') else {
        return cell;
    };
    let remarks = ["(", "±", "+/-", "count", "shot", "time"];
    let is_annotation = remarks
        .iter()
        .any(|remark| rest.trim_start().starts_with(remark));
    if is_annotation { number } else { cell }
}
