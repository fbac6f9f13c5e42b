//! ASCII for every character that the explorer draws.

/// The ASCII replacement for a character. Where alignment matters, the panes use only characters
/// that are one cell wide both in Unicode and in ASCII.
pub fn ascii(c: char) -> &'static str {
    match c {
        '─' | '−' | '–' | '╌' => "-",
        '━' => "=",
        '│' | '┃' | '▏' | '▎' | '▍' => "|",
        '╭' | '╮' | '┏' | '┓' | '╰' | '╯' | '└' | '┤' | '┬' | '┼' | '⊕' | '✓' | '⠒' => {
            "+"
        }
        '✗' | '×' => "x",
        '●' => "o",
        '○' | '·' | '░' => ".",
        '◆' | '★' => "*",
        '■' | '█' | '▇' | '▉' | '▊' => "#",
        '▓' => "%",
        '▒' => "=",
        '▌' | '▋' | '┊' => ":",
        '▲' | '↑' => "^",
        '▽' | '▼' | '↓' => "v",
        '←' | '‹' => "<",
        '▸' | '▶' | '›' => ">",
        '→' => "->",
        '╱' => "/",
        '≈' => "~",
        '≥' => ">=",
        '≤' => "<=",
        '±' => "+-",
        '…' => "...",
        '⌈' => "ceil(",
        '⌉' => ")",
        '√' | 'σ' => "s",
        'ρ' => "r",
        'ℓ' => "l",
        'μ' => "mu",
        'µ' => "u",
        'λ' => "lambda",
        'χ' => "chi",
        '²' => "2",
        'π' => "pi",
        '⊥' => "_",
        _ => "?",
    }
}
