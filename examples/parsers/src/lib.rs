//! One calculator with each of three parser libraries, and a lossless syntax tree.

pub mod with_chumsky;
pub mod with_lalrpop;
pub mod with_rowan;
pub mod with_winnow;

lexgen::lexer! {
    /// A token of the calculator.
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(max_mode_depth = 32)]
    pub enum Token;

    skip [" \t\r\n"]+;
    ['0'-'9']+ ('.' ['0'-'9']+)? => Number(f64);
    '+' => Plus;
    '-' => Minus;
    '*' => Times;
    '/' => Over;
    // The lexer counts parentheses, so no input can overflow the stack of a recursive parser.
    '(' => Open, push = Initial;
    ')' => Close, pop;
}

/// A value, or the place of an error.
pub type Answer = Result<f64, lexgen::Span>;

#[cfg(test)]
mod tests;

/// Tested here, since some of the crates that it uses need a newer Rust than lexgen does.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/cookbook.md")]
mod cookbook {}
