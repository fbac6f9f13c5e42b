//! Prose and tables as plain text.

use unicode_width::UnicodeWidthStr;

/// Prose, wrapped at 80 columns.
pub fn paragraph(text: &str) -> String {
    wrapped(text, "")
}

/// Like [`paragraph`], but indented by two columns.
pub fn indented_paragraph(text: &str) -> String {
    wrapped(text, "  ")
}

/// Wraps text, but never breaks a line inside `5 %` or `2-fold`.
fn wrapped(text: &str, indent: &str) -> String {
    const NON_BREAKING: &str = "\u{a0}%";
    let options = textwrap::Options::new(80)
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .initial_indent(indent)
        .subsequent_indent(indent);
    textwrap::fill(&text.replace(" %", NON_BREAKING), options).replace(NON_BREAKING, " %") + "\n"
}

/// A text table. The first column is aligned left, and the others right.
pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut lines: Vec<Vec<String>> = vec![header.iter().map(|&name| name.into()).collect()];
    lines.extend(rows);

    let mut widths = vec![0; header.len()];
    for cells in &lines {
        for (width, cell) in widths.iter_mut().zip(cells) {
            *width = cell.width().max(*width);
        }
    }

    let mut text = String::new();
    for cells in &lines {
        let mut line = String::new();
        for (column, (cell, width)) in cells.iter().zip(&widths).enumerate() {
            let padding = " ".repeat(width - cell.width());
            if column == 0 {
                line += &format!("{cell}{padding}");
            } else {
                line += &format!("  {padding}{cell}");
            }
        }
        text += line.trim_end();
        text += "\n";
    }
    text
}

/// A row for a [`table`] with two columns.
pub fn row(name: &str, value: impl ToString) -> Vec<String> {
    vec![name.into(), value.to_string()]
}

/// Escapes text, so that Markdown does not interpret any of it as a link, emphasis or a tag.
pub fn plain_markdown(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        if "\\`*_[]<>|~&#$".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

pub fn markdown_table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut text = format!(
        "| {} |\n|{}\n",
        header.join(" | "),
        "---|".repeat(header.len())
    );
    for row in rows {
        let cells: Vec<String> = row.iter().map(|cell| plain_markdown(cell)).collect();
        text += &format!("| {} |\n", cells.join(" | "));
    }
    text
}
