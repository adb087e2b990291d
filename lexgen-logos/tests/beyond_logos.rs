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
        Magic,
    }
    assert!(Implied::lexer(b"\xCA\xFE\xFF").eq([Ok(Implied::Magic), Err(())]));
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
