//! A program written for logos. It lists the tokens of the Rust source on standard input.

use logos::{Lexer, Logos};

#[derive(Logos, Debug)]
#[logos(extras = usize, subpattern digits = "[0-9][0-9_]*")]
#[logos(skip r"[ \t\r]+", skip(r"\n", |lex| lex.extras += 1))]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[allow(dead_code)]
enum Token<'s> {
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name(&'s str),
    // Written after the rules that they must beat.
    #[regex("fn|let|if|for")]
    Keyword,
    #[regex(r"///[^\n]*", allow_greedy = true)]
    Documentation,
    #[regex("(?&digits)", |lex| lex.slice().replace('_', "").parse().ok())]
    Number(u32),
    #[regex(r#""([^"\\]|\\.)*""#)]
    Text(&'s str),
    #[regex("r#*\"", raw_text)]
    RawText(&'s str),
    #[regex(r"[!-/:-@\[-`{-~]", priority = 1)]
    Punctuation(&'s str),
}

fn raw_text<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Option<&'s str> {
    let closer = format!("\"{}", lex.slice().trim_matches(['r', '"']));
    let (text, _) = lex.remainder().split_once(&closer)?;
    lex.bump(text.len() + closer.len());
    Some(text)
}

fn main() -> std::io::Result<()> {
    let source = std::io::read_to_string(std::io::stdin())?;
    let mut lex = Token::lexer(&source);
    while let Some(item) = lex.next() {
        println!("{} {:?} {item:?}", lex.extras, lex.span());
    }
    Ok(())
}
