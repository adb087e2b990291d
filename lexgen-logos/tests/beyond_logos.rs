//! What logos 0.16 refuses: the spellings of its earlier versions, and lexgen's own options.

use logos::Logos;
use logos::lexgen::TokenBuffer;

#[test]
fn the_spellings_of_earlier_versions() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(source = [u8], skip r"//.*")]
    enum Declared {
        #[token("k", ignore(ascii_case), priority = 3)]
        Kay,
    }
    assert!(Declared::lexer(b"K// k").eq([Ok(Declared::Kay)]));

    #[derive(Logos, Debug, PartialEq)]
    enum Implied {
        #[token(b"\xCA\xFE")]
        #[logos(let, unknown)]
        Magic,
    }
    assert!(Implied::lexer(b"\xCA\xFE\xFF").eq([Ok(Implied::Magic), Err(())]));
}

/// The expected tokens are those of logos 0.14 and 0.15.
#[test]
fn with_an_old_spelling_of_bytes_a_repeat_takes_any_byte() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(source = [u8])]
    enum Old {
        #[regex(r"//[^\n]*")]
        #[regex(r#""([^"\\]|\\.)*""#)]
        #[regex("<[^>]+>")]
        #[regex("'[^']{2}'")]
        #[regex(r"%(?:[^%]+%%)+")]
        #[regex(r"@\w*")]
        Text,
    }
    let is_one_token = |input: &[u8]| Old::lexer(input).eq([Ok(Old::Text)]);
    assert!(is_one_token(b"// caf\xE9 x"));
    assert!(is_one_token(b"\"\xE9a\xE9\""));
    assert!(is_one_token(b"<a\xE9>"));
    assert!(is_one_token(b"%a\xE9%%b\xE9%%"));
    assert!(is_one_token("'éé'".as_bytes()));
    for input in [&b"<\xE9>"[..], b"\"\\\xE9\"", "'é'".as_bytes(), b"@caf\xE9"] {
        assert!(!is_one_token(input), "{input:?}");
    }

    #[derive(Logos, Debug, PartialEq)]
    enum Implied {
        #[token(b"\xFF")]
        #[regex(r"//[^\n]*")]
        Text,
    }
    assert!(Implied::lexer(b"// caf\xE9 x").eq([Ok(Implied::Text)]));

    #[derive(Logos, Debug, PartialEq)]
    #[logos(utf8 = false)]
    enum New {
        #[regex(r"//[^\n]*")]
        Text,
    }
    assert!(New::lexer(b"// caf\xE9").eq([Ok(New::Text), Err(())]));
}

#[test]
fn the_changes_since_older_versions_are_those_that_the_manual_lists() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip " ")]
    enum Changed {
        #[token("else")]
        #[token("else if")]
        #[token("@include")]
        #[token("é", ignore(case))]
        #[regex("[0-9][a-z]")]
        First,
        #[regex("[a-zé]+", priority = 3)]
        #[regex("0[a-z0-9]*", priority = 3)]
        Second,
    }
    use Changed::*;
    let items = Vec::from_iter(Changed::lexer("else i @inc é 0x"));
    assert_eq!(items, [Ok(First), Ok(Second), Err(()), Ok(First), Ok(First)]);
}

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"\s+", modes(Text))]
enum Token<'s> {
    #[regex("[0-9]+")]
    Number(u8),
    #[regex(r"[0-9]+\.", not_followed_by = r"\.")]
    Float,
    #[token("..")]
    Range,
    #[token("\"", push = Text)]
    #[token("\"", mode = Text, pop)]
    Quote,
    #[regex("[^\"]+", mode = Text)]
    Chunk(&'s str),
    #[token("'", |lex| lex.native().push_mode(TokenMode::Text))]
    Apostrophe,
    #[logos(fallback)]
    Bad(&'s str),
    #[logos(eof)]
    End,
}

#[test]
fn lexgens_options_work_in_logos_attributes() {
    use Token::*;
    let tokens: Vec<_> = Token::lexer("1..2. \"a b\" ? 'c\"").flatten().collect();
    let quoted = [Quote, Chunk("a b"), Quote, Bad("?"), Apostrophe, Chunk("c"), Quote, End];
    assert_eq!(tokens, [&[Number(1), Range, Float][..], &quoted].concat());
}

#[test]
fn the_native_lexer_is_the_same_one() {
    let mut lex = Token::lexer("1\n 2 3");
    assert_eq!(lex.nth(1), Some(Ok(Token::Number(2))));
    assert_eq!(lex.native().position().to_string(), "2:2");

    let mut buffer = TokenBuffer::new();
    lex.clone().native().drain_into(&mut buffer);
    assert_eq!(buffer.tokens(), [Token::Number(3), Token::End]);
    assert_eq!(lex.into_native().cursor().peek(), Some(&(Ok(Token::Number(3)), 5..6)));
}

#[test]
fn a_snapshot_of_the_native_lexer_can_be_resumed() {
    let mut lex = Token::lexer("\"1");
    lex.next();
    let in_text = lex.native().snapshot();

    let mut lex = Token::lexer("1 2\" 3");
    *lex.native() = lex.clone().into_native().resume(2, &in_text);
    let tokens: Vec<_> = lex.flatten().collect();
    assert_eq!(tokens, [Token::Chunk("2"), Token::Quote, Token::Number(3), Token::End]);
}
