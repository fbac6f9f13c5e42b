//! Sanitises text from files, so that it cannot control the terminal.

/// Removes control characters, and the Unicode characters that change the direction of text.
pub fn clean(text: &str) -> String {
    text.chars()
        .map(|c| if c == '\n' || c == '\t' { ' ' } else { c })
        .filter(|&c| !c.is_control() && !reorders_the_line(c))
        .collect()
}

fn reorders_the_line(c: char) -> bool {
    matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cleans_escapes_out_of_foreign_text() {
        assert_eq!(clean("a\u{1b}]0;x\u{7}\u{9b}b\u{202e}\nc"), "a]0;xb c");
    }
}
