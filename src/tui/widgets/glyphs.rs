//! ASCII for every character that the explorer draws.

/// The ASCII for a character. The panes use only characters that are one cell wide both ways
/// wherever things must line up.
pub fn ascii(c: char) -> &'static str {
    match c {
        '─' | '−' | '–' | '╌' => "-",
        '│' | '┊' | '▏' => "|",
        '╭' | '╮' | '╰' | '╯' | '└' | '┤' | '┬' | '┼' | '⊕' | '✓' => "+",
        '✗' | '×' => "x",
        '●' => "o",
        '○' | '·' | '░' => ".",
        '◆' | '★' => "*",
        '■' | '█' => "#",
        '▓' => "%",
        '▒' => "=",
        '▌' => ":",
        '▲' | '↑' => "^",
        '▽' | '↓' => "v",
        '←' | '‹' => "<",
        '▸' | '›' => ">",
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
        'π' => "pi",
        '⊥' => "_",
        _ => "?",
    }
}
