//! Variants that are skipped unless asked for, and rules whose match is an error.
#![deny(warnings)]

use lexgen::{ErrorKind, Lexer, TokenBuffer};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(extras = usize, reject("[0-9]+[a-z]+", "a number cannot run into a name"))]
#[lexer(reject(r#""[^"\n]*"#, "this string is not closed", |lex| lex.extras += 100))]
enum Token<'s> {
    #[regex(" +")]
    #[token("\n", |lex| lex.extras += 1)]
    #[lexer(trivia)]
    Blank,
    #[regex("#[a-z!]*", |lex| if lex.slice() == "#!" { Token::Pragma } else { Token::Comment })]
    #[lexer(trivia)]
    Comment,
    #[regex("~[0-9]+")]
    #[lexer(trivia)]
    Unparsed(u8),
    #[token("%", |_| Token::Comment)]
    Pragma,
    #[regex(r#"[0-9]+|"[^"\n]*""#)]
    Value(&'s str),
}

use Token::*;

#[test]
fn trivia_is_the_variant_that_results_and_its_callbacks_run_either_way() {
    let input = "1  #a\n#!%2";
    let mut lex = Token::lexer(input);
    assert_eq!(Vec::from_iter(lex.by_ref().flatten()), [Value("1"), Pragma, Value("2")]);
    assert_eq!(lex.extras, 1);
    let all = Vec::from_iter(Token::lexer(input).with_trivia().flatten());
    assert_eq!(all, [Value("1"), Blank, Comment, Blank, Pragma, Comment, Value("2")]);
}

#[test]
fn the_payload_of_trivia_is_made_only_if_it_is_kept() {
    assert_eq!(Token::lexer("~1").next(), None);
    let error = Token::lexer("~1").with_trivia().next().unwrap().unwrap_err();
    assert_eq!(error.message(), "invalid integer");
}

#[test]
fn one_buffer_serves_lexers_with_and_without_trivia() {
    lexgen::lexer! { enum Word; 'a' => A; #[lexer(trivia)] [" \n"]+ => Blank; }
    let input = "a a\n".repeat(20_000);
    let mut buffer: TokenBuffer<Word> = lexgen::__private::buffer_forcing_lanes();
    Word::lexer(&input).drain_into(&mut buffer);
    assert_eq!(buffer.len(), 40_000);
    Word::lexer(&input).with_trivia().drain_into(&mut buffer);
    assert_eq!(buffer.len(), 80_000);
}

#[test]
fn a_lexer_keeps_trivia_after_a_morph() {
    assert_eq!(Token::lexer(" ").with_trivia().morph::<Token>().next(), Some(Ok(Blank)));
}

#[test]
fn a_rejected_match_is_one_error_with_its_message() {
    let mut lex = Token::lexer("12ab \"open\n\"closed\"");
    let mut error = || lex.next().unwrap().map_err(|it| (it.kind(), it.to_string())).unwrap_err();
    assert_eq!(
        error(),
        (ErrorKind::BadValue, "a number cannot run into a name at bytes 0..4".into())
    );
    assert_eq!(error(), (ErrorKind::BadValue, "this string is not closed at bytes 5..10".into()));
    assert_eq!((lex.next(), lex.extras), (Some(Ok(Value("\"closed\""))), 101));
}

#[test]
fn a_definition_and_a_callback_may_have_the_names_of_these_options() {
    fn trivia(_: &mut Lexer<Named>) {}
    lexgen::lexer! {
        #[derive(Debug, PartialEq)]
        enum Named;

        let reject = 'r';
        reject 'a' => Ra, trivia;
        reject reject 'b', "no b";
    }
    let items = Named::lexer("rarb").map(|item| item.map_err(|it| it.message().to_owned()));
    assert_eq!(Vec::from_iter(items), [Ok(Named::Ra), Err("no b".into())]);
}

#[test]
fn like_skips_they_make_no_initial_mode_of_their_own() {
    lexgen::lexer! {
        #[derive(Debug, PartialEq)]
        enum Moded;

        #[lexer(trivia)] ' ' => Space;
        reject '?', "no";
        mode Code { 'a' => A, switch = Text; }
        mode Text { 'b' => B; }
    }
    assert_eq!(Vec::from_iter(Moded::lexer(" ab")), [Ok(Moded::A), Ok(Moded::B)]);
}
