//! A lexer for Python 3.11, in which an f-string is one token.
//!
//! Its rules are in `python.rules`. They show `layout` for indentation, and groups for the prefix and body of a string.

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(kind = Kind)]
    #[lexer(layout(
        newline = Newline, indent = Indent, dedent = Dedent, ignored = Nl,
        open = openers, close = closers, reset = statement_keywords,
    ))]
    pub enum Token<'s>;

    let prefix = re("(?i)u|[bf]?r?|r[bf]");
    include "src/python.rules";
    ":=" => Walrus;
}
