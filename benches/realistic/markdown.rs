//! Markdown for a word counter: short borrowed tokens, extras that count lines, and a mode for fences.

use crate::generator::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Emphasis {
    Light,
    Strong,
}

#[derive(Clone, Copy, Default)]
pub struct Place {
    line: u32,
    /// logos has no modes, so its users keep one.
    #[cfg(logos)]
    is_fenced: bool,
}

#[derive(Derive, Clone, Copy, Debug, PartialEq)]
#[cfg_attr(logos, logos(extras = Place))]
#[cfg_attr(not(logos), lexer(extras = Place, modes(Fenced)))]
pub enum Token<'s> {
    #[regex(r"[ \t]+")]
    Blank,
    #[regex(r"\r?\n", |lex| next_line(&mut lex.extras))]
    #[cfg_attr(not(logos), regex(r"\r?\n", |lex| next_line(&mut lex.extras), mode = Fenced))]
    Newline(u32),
    #[regex(r"[\p{L}\p{N}]+")]
    Word(&'s str),
    #[regex(r"https?://[^ \t\r\n)>]+")]
    Address(&'s str),
    #[regex("#{1,6} ", |lex| lex.slice().len() as u8 - 1)]
    Heading(u8),
    #[regex("[*_]", |_| Emphasis::Light, priority = 3)]
    #[regex(r"\*\*|__", |_| Emphasis::Strong)]
    Emphasis(Emphasis),
    #[regex("`[^`\n]+`", |lex| lex.slice().trim_matches('`'))]
    Code(&'s str),
    #[cfg_attr(logos, regex("```[a-z]*", |lex| lex.extras.is_fenced = true))]
    #[cfg_attr(not(logos), regex("```[a-z]*", switch = Fenced))]
    #[cfg_attr(not(logos), token("```", mode = Fenced, switch = Initial))]
    Fence,
    #[cfg_attr(not(logos), regex("[^`\r\n]+|`", mode = Fenced))]
    Verbatim(&'s str),
    #[token("[")]
    OpenLabel,
    #[token("![")]
    OpenImage,
    #[token("]")]
    CloseLabel,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("|")]
    Bar,
    #[token("-")]
    Dash,
    #[regex(r"[^\p{L}\p{N} \t\r\n*_\[\]()|-]")]
    Mark,
}

fn next_line(place: &mut Place) -> u32 {
    place.line += 1;
    place.line
}

#[cfg(not(logos))]
realistic!(Token::lexer);

#[cfg(logos)]
realistic!(by_morphing::Modal::new);

#[cfg(logos)]
mod by_morphing {
    use super::*;

    #[derive(Derive, Clone)]
    #[logos(extras = Place)]
    enum Fenced<'s> {
        #[regex(r"\r?\n", |lex| next_line(&mut lex.extras))]
        Newline(u32),
        #[token("```", |lex| lex.extras.is_fenced = false)]
        Fence,
        #[regex("[^`\r\n]+|`", allow_greedy = true)]
        Verbatim(&'s str),
    }

    pub struct Modal<'s>(Lexer<'s, Token<'s>>);

    impl<'s> Modal<'s> {
        pub fn new(input: &'s str) -> Self {
            Self(Token::lexer(input))
        }

        pub fn span(&self) -> logos::Span {
            self.0.span()
        }
    }

    impl<'s> Iterator for Modal<'s> {
        type Item = Result<Token<'s>, ()>;

        #[inline]
        fn next(&mut self) -> Option<Self::Item> {
            if !self.0.extras.is_fenced {
                return self.0.next();
            }
            let mut inner = self.0.clone().morph::<Fenced>();
            let item = inner.next();
            self.0 = inner.morph();
            Some(item?.map(|token| match token {
                Fenced::Newline(line) => Token::Newline(line),
                Fenced::Fence => Token::Fence,
                Fenced::Verbatim(text) => Token::Verbatim(text),
            }))
        }
    }
}
