//! Lexers under the strictest lints. The crates of the other editions build this same file.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms)]
#![deny(unreachable_pub, unused_qualifications, unused_lifetimes, unused_results, trivial_casts)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

use lexgen::{lexer, Error, Lexer};

/// A lexer from the derive.
#[derive(Lexer, Clone, Debug, PartialEq, Eq)]
#[lexer(skip r"\s+", extras = usize, modes(Text))]
pub enum Derived<'s> {
    /// A keyword.
    #[token("if", ignore(ascii_case))]
    #[token("when")]
    If,
    /// A name.
    #[regex(r"\p{XID_Start}+", not_followed_by = ":")]
    Name(&'s str),
    /// A number.
    #[regex("[0-9]+")]
    #[regex("#", count)]
    Number(usize),
    /// A quote.
    #[token("'", push = Text)]
    #[token("'", mode = Text, pop)]
    Quote,
    /// What stands between quotes.
    #[regex("[^']", mode = Text, extend = |_, rest| rest.find('\''))]
    Text(String),
    /// An error.
    #[fallback]
    Bad(Error),
    /// The end.
    #[eof]
    End,
}

const fn count<'s>(lex: &mut Lexer<'s, Derived<'s>>) -> usize {
    lex.extras += 1;
    lex.extras
}

lexer! {
    /// A lexer whose variants and modes get their docs from the macro.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[lexer(utf8 = false, error((), |_| ()))]
    pub enum Listed<'s>;

    skip "/*" !(_* "*/" _*) "*/";
    '/' | "[`<a>`]" => Odd;
    ['0'-'9']+ => Number(u8);
    '<' => Open, push = Tag;
    mode Tag {
        [^'>']+ => Name(&'s [u8]), |lex| lex.slice().trim_ascii();
        '>' => Close, pop;
    }
    #[eof] End;
    Unlexed;
}

/// Counts with a private lexer, most of whose methods go unused.
#[must_use]
pub fn count_dots(source: &str) -> usize {
    #[derive(Lexer)]
    #[lexer(modes(Only))]
    enum Private {
        #[token(".", mode = Only)]
        Dot,
    }
    Private::lexer(source).flatten().count()
}

#[cfg(test)]
mod tests {
    use super::{count_dots, Derived, Listed};

    #[test]
    fn the_lexers_work_in_this_edition() {
        use Derived::{End, If, Name, Number, Quote, Text};
        let derived = vec![If, Name("é"), Number(1), Quote, Text("a b".into()), Quote, End];
        assert_eq!(Derived::lexer("IF é # 'a b'").collect::<Result<_, _>>(), Ok(derived));
        let listed = vec![Listed::Open, Listed::Name(b"a"), Listed::Close, Listed::End];
        assert_eq!(Listed::lexer(b"/**/< a>").collect::<Result<_, _>>(), Ok(listed));
        assert_eq!(count_dots(". ."), 2);
    }
}
