//! The Markdown fence around text that was copied from a chat, an issue or a notebook.

use crate::Result;
use crate::error::ensure;

/// The part of a file that holds its data.
#[derive(Debug, Clone, Copy)]
pub(super) struct Content<'a> {
    /// The file up to the end of the data. The start is kept, so that line numbers are correct.
    pub text: &'a str,
    /// The byte at which the data starts.
    pub start: usize,
}

impl<'a> Content<'a> {
    /// What the fence in a text encloses, or else the whole text.
    pub fn of(text: &'a str) -> Result<Self> {
        let mut fences = fence_lines(text);
        let Some(opening) = fences.next() else {
            return Ok(Self { text, start: 0 });
        };
        let Some(closing) = fences.next() else {
            return Ok(Self::beside_lone_fence(text, &opening));
        };
        ensure!(
            fences.next().is_none(),
            "it has several blocks between ``` marks; keep only the one with the data"
        );
        Ok(Self {
            text: &text[..closing.start],
            start: opening.end,
        })
    }

    /// Copied text may include only the opening fence, or only the closing one.
    fn beside_lone_fence(text: &'a str, fence: &std::ops::Range<usize>) -> Self {
        if text[fence.end..].trim().is_empty() {
            let text = &text[..fence.start];
            Self { text, start: 0 }
        } else {
            let start = fence.end;
            Self { text, start }
        }
    }

    pub fn data(self) -> &'a str {
        &self.text[self.start..]
    }
}

/// The byte range of each line that starts with three backticks.
fn fence_lines(text: &str) -> impl Iterator<Item = std::ops::Range<usize>> {
    text.match_indices("```").filter_map(|(at, _)| {
        let before = text[..at].trim_end_matches([' ', '\t']);
        if !before.is_empty() && !before.ends_with('\n') {
            return None;
        }
        let end = text[at..]
            .find('\n')
            .map_or(text.len(), |line| at + line + 1);
        Some(before.len()..end)
    })
}
