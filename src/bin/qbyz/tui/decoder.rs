//! Decodes the bytes from a terminal into keys, clicks and pastes.
//!
//! A slow connection can pause anywhere in an escape sequence. A pause after the first byte looks
//! exactly like the Esc key. We therefore report the Esc key after a short wait, and retract it if
//! the rest of a sequence follows. crossterm's own reader cannot do this: it would treat the rest
//! of the sequence as separate keys.

use std::time::{Duration, Instant};

use crossterm::event::{Event as Input, KeyCode};

const ESC: u8 = 0x1b;
const CTRL_C: u8 = 0x03;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

const LONGEST_SEQUENCE: usize = 64;
const LONGEST_PASTE: usize = 1 << 20;

/// A lone Esc byte is reported as the Esc key after this time.
const WAIT_AFTER_ESC: Duration = Duration::from_millis(40);
/// A lone `[` or `O` is treated as a key after this time, even if it follows an Esc.
const WAIT_FOR_THE_REST: Duration = Duration::from_secs(2);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Decoded {
    Input(Input),
    /// The Esc key that was just reported was really the start of an escape sequence.
    EscapeRetracted,
}

#[derive(Debug, Default)]
pub struct Decoder {
    /// The bytes of an incomplete escape sequence or UTF-8 character.
    pending: Vec<u8>,
    /// The time at which the pending Esc byte was reported as a key, if it was.
    reported: Option<Instant>,
    /// The text of a paste that has not ended yet.
    paste: Option<Vec<u8>>,
    decoded: Vec<Decoded>,
}

impl Decoder {
    /// Decodes bytes that arrived together.
    pub fn feed(&mut self, bytes: &[u8], now: Instant) -> Vec<Decoded> {
        let is_late = self
            .reported
            .is_some_and(|then| now - then > WAIT_FOR_THE_REST);
        if is_late && self.pending == [ESC] && bytes.len() == 1 {
            self.clear();
        }
        // Ctrl-C ends a paste whose end marker was lost, which would otherwise swallow all keys.
        if bytes == [CTRL_C] {
            self.paste = None;
        }
        for &byte in bytes {
            self.push(byte);
        }
        std::mem::take(&mut self.decoded)
    }

    /// How long to wait for more bytes before calling [`Self::flush`]. `None` means no limit.
    pub fn timeout(&self) -> Option<Duration> {
        match (self.pending.as_slice(), self.reported) {
            ([ESC], None) => Some(WAIT_AFTER_ESC),
            ([ESC, _], Some(_)) => Some(WAIT_FOR_THE_REST),
            _ => None,
        }
    }

    /// Treats the pending bytes as keys, because the timeout has passed.
    pub fn flush(&mut self, now: Instant) -> Vec<Decoded> {
        if self.reported.is_some() {
            self.reparse_as_keys();
        } else if self.pending == [ESC] {
            self.report_escape();
            self.reported = Some(now);
        }
        std::mem::take(&mut self.decoded)
    }

    fn push(&mut self, byte: u8) {
        if self.paste.is_some() {
            return self.push_to_paste(byte);
        }
        let is_after_key =
            self.pending == [ESC] && self.reported.is_some() && !matches!(byte, b'[' | b'O');
        // An escape sequence never contains a control character.
        if byte.is_ascii_control() && self.pending != [ESC] || byte == ESC || is_after_key {
            self.end_pending();
        }
        self.pending.push(byte);
        if self.pending == PASTE_START {
            self.retract_escape();
            self.paste = Some(Vec::new());
        } else if self.pending != [ESC] {
            self.parse();
        }
    }

    fn parse(&mut self) {
        match terminput::Event::parse_from(&self.pending) {
            Ok(None) if self.pending.len() < LONGEST_SEQUENCE => {}
            Ok(Some(event)) => {
                self.retract_escape();
                let input = terminput_crossterm::to_crossterm(event).ok();
                self.decoded.extend(input.map(Decoded::Input));
            }
            // Esc, `[` and `q` were typed one after another.
            Err(_) if self.reported.is_some() && self.pending.len() == 3 => self.reparse_as_keys(),
            // The sequence is unknown or too long, so it is discarded.
            Ok(None) | Err(_) => self.retract_escape(),
        }
    }

    fn push_to_paste(&mut self, byte: u8) {
        let Some(text) = &mut self.paste else {
            return;
        };
        if text.len() == LONGEST_PASTE {
            // Keep the start of the text, and enough of its end to detect the end marker.
            text.remove(LONGEST_PASTE - PASTE_END.len());
        }
        text.push(byte);
        if let Some(pasted) = text.strip_suffix(PASTE_END) {
            let pasted = String::from_utf8_lossy(pasted).into_owned();
            self.decoded.push(Decoded::Input(Input::Paste(pasted)));
            self.paste = None;
        }
    }

    /// Ends the pending sequence, because the next byte cannot belong to it.
    fn end_pending(&mut self) {
        match (self.pending.as_slice(), self.reported) {
            ([ESC], None) => self.report_escape(),
            ([ESC, _], Some(_)) => self.reparse_as_keys(),
            _ => {}
        }
        self.clear();
    }

    fn reparse_as_keys(&mut self) {
        let rest = self.pending.split_off(1);
        self.clear();
        for byte in rest {
            self.push(byte);
        }
    }

    fn report_escape(&mut self) {
        self.decoded
            .push(Decoded::Input(Input::Key(KeyCode::Esc.into())));
    }

    /// Clears the pending sequence, and retracts its Esc if that was reported as a key.
    fn retract_escape(&mut self) {
        if self.reported.is_some() {
            self.decoded.push(Decoded::EscapeRetracted);
        }
        self.clear();
    }

    fn clear(&mut self) {
        self.pending.clear();
        self.reported = None;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;
    use crate::sweep::{Sweep, sweep};

    /// The inputs that remain after retractions, if `pause` follows each piece.
    fn inputs(pieces: &[&[u8]], pause: Duration) -> Vec<Input> {
        let mut decoder = Decoder::default();
        let mut now = Instant::now();
        let mut decoded = Vec::new();
        for piece in pieces {
            decoded.extend(decoder.feed(piece, now));
            if let Some(timeout) = decoder.timeout().filter(|&timeout| timeout < pause) {
                decoded.extend(decoder.flush(now + timeout));
            }
            now += pause;
        }
        let mut inputs = Vec::new();
        for each in decoded {
            match each {
                Decoded::Input(input) => inputs.push(input),
                Decoded::EscapeRetracted => assert_eq!(inputs.pop(), Some(key(KeyCode::Esc))),
            }
        }
        inputs
    }

    fn key(code: KeyCode) -> Input {
        Input::Key(code.into())
    }

    const SECOND: Duration = Duration::from_secs(1);

    #[test]
    fn a_split_anywhere_changes_nothing() {
        let bytes =
            ":\x1b[D\x1bOAμ\x1b[200~q\r\x1b[A:q\x1b[201~\x1b[3~\x1b[1;5C\x1b[<0;7;9Mx".as_bytes();
        let whole = inputs(&[bytes], SECOND);
        assert_eq!(whole.len(), 9);
        assert_eq!(whole[1], key(KeyCode::Left));
        assert_eq!(whole[4], Input::Paste("q\r\x1b[A:q".into()));
        for index in 1..bytes.len() {
            let (before, after) = bytes.split_at(index);
            assert_eq!(inputs(&[before, after], 60 * SECOND), whole, "at {index}");
        }
        let one_by_one: Vec<&[u8]> = bytes.chunks(1).collect();
        assert_eq!(inputs(&one_by_one, SECOND), whole);
    }

    #[test]
    fn the_escape_key_and_the_keys_after_it_all_count() {
        let [escape, bracket, q] = [KeyCode::Esc, KeyCode::Char('['), KeyCode::Char('q')].map(key);
        assert_eq!(
            inputs(&[b"\x1b", b"q"], SECOND),
            [escape.clone(), q.clone()]
        );
        assert_eq!(
            inputs(&[b"\x1b\x1b"], SECOND),
            [escape.clone(), escape.clone()]
        );
        for pause in [SECOND, 3 * SECOND] {
            let typed = inputs(&[b"\x1b", b"[", b"q"], pause);
            assert_eq!(typed, [escape.clone(), bracket.clone(), q.clone()]);
        }
    }

    #[test]
    fn a_huge_paste_ends_and_ctrl_c_ends_one_that_does_not() {
        let huge = [PASTE_START, &vec![b'a'; 2 * LONGEST_PASTE], PASTE_END, b"x"].concat();
        assert_eq!(inputs(&[&huge], SECOND)[1], key(KeyCode::Char('x')));
        assert_eq!(
            inputs(&[PASTE_START, b"abc", &[CTRL_C], b"x"], SECOND).len(),
            2
        );
    }

    fn seeded(cases: u32) -> Config {
        Config {
            cases,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        }
    }

    /// Pieces of sequences, as a regular expression.
    const PIECE: &str = "(\x1b|\x1b\\[|\x1b\\[[<M]|[0-2;:]{0,4}|[ !~AMmuO\\[é])";

    sweep!(after_any_bytes_ctrl_c_is_heard);
    fn after_any_bytes_ctrl_c_is_heard(sweep: Sweep) {
        let config = seeded(sweep.pick(300, 5000));
        proptest!(config, |(pieces in prop::collection::vec(PIECE, 0..12))| {
            let mut pieces: Vec<&[u8]> = pieces.iter().map(String::as_bytes).collect();
            pieces.push(&[CTRL_C]);
            let last = inputs(&pieces, SECOND).pop().and_then(|input| input.as_key_event());
            prop_assert_eq!(last.map(|key| key.code), Some(KeyCode::Char('c')));
        });
    }
}
