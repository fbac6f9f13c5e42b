//! Distinguishes a nested value from a table, and finds its start after a title or a label.

use super::document::leading_word;
use crate::formats::counts::outcomes::bit;
use crate::formats::fence::Content;
use crate::formats::text::starts_with_digit;

/// A value must start within this many lines.
const MAX_TITLE_LINES: usize = 200;

/// The byte at which a nested value starts, unless a row of a table comes first.
pub fn find_start(content: Content) -> Option<usize> {
    let mut line_start = content.start;
    for line in content.data().split_inclusive('\n').take(MAX_TITLE_LINES) {
        let prompt = notebook_prompt(line);
        if let Some(start) = start_in_line(&line[prompt..]) {
            return Some(line_start + prompt + start);
        }
        let is_table_row = starts_with_digit(line.trim_start()) && line.contains([',', ';', '\t']);
        if is_table_row {
            return None;
        }
        line_start += line.len();
    }
    None
}

/// The length of the `Out[3]:` or `In [3]:` that a line starts with, or 0.
fn notebook_prompt(line: &str) -> usize {
    let is_prompt = line.starts_with("Out[") || line.starts_with("In [");
    match line.find("]:") {
        Some(end) if is_prompt => end + "]:".len(),
        _ => 0,
    }
}

/// Where a nested value starts in a line, after a label such as `counts = `.
fn start_in_line(line: &str) -> Option<usize> {
    let trimmed = line.trim_start();
    if trimmed.starts_with(['#', '/']) || trimmed.starts_with(">>>") {
        return None;
    }
    if trimmed.starts_with('(') && starts_with_bit(&trimmed[1..]) {
        return Some(line.len() - trimmed.len());
    }
    let bracket = line.find(['{', '['])?;
    let (label, value) = line.split_at(bracket);
    // The value may be an argument of a call, as in `Counter({`. Then it starts with that name.
    if let Some(call_bracket) = open_call(label) {
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
        return Some(label[..call_bracket].trim_end_matches(is_in_name).len());
    }
    (!is_in_a_cell(label, value) && !is_annotation(value)).then_some(bracket)
}

/// The outermost round bracket that is still open at the end of a label.
fn open_call(label: &str) -> Option<usize> {
    let mut outermost = None;
    let mut depth = 0usize;
    for (at, bracket) in label.match_indices(['(', ')']) {
        if bracket == ")" {
            depth = depth.saturating_sub(1);
            continue;
        }
        if depth == 0 {
            outermost = Some(at);
        }
        depth += 1;
    }
    outermost.filter(|_| depth > 0)
}

/// Whether a bracket belongs to a cell of a table, as in `q[0]` and `"[0, 0, 1, 1]"`.
fn is_in_a_cell(label: &str, from_bracket: &str) -> bool {
    let follows_a_name = label.ends_with(|c: char| c.is_alphanumeric() || c == '"');
    from_bracket.starts_with('[') && follows_a_name
}

/// Whether a bracket encloses a comment, as in the title `Run of 3 May [raw]`, and not a list.
fn is_annotation(from_bracket: &str) -> bool {
    let Some(inside) = from_bracket.strip_prefix('[') else {
        return false;
    };
    let starts_with_word = inside
        .trim_start()
        .starts_with(|c: char| c.is_alphabetic() || c == '%');
    // pandas ends an abbreviated frame with `[40 rows x 2 columns]`.
    inside.contains(" rows x ")
        || (starts_with_word && !inside.contains('(') && !starts_with_bit(inside))
}

fn starts_with_bit(text: &str) -> bool {
    let text = text.trim_start();
    let word = leading_word(text);
    bit(word).is_some() && text[word.len()..].starts_with([',', ' '])
}
