//! logos' interface and behaviour. `.ci/as-a-user` runs this file against logos too.
#![deny(warnings)]

use std::fmt::Debug;
use std::num::ParseIntError;

use logos::source::Chunk;
use logos::{Filter, FilterResult, Lexer, Logos, Skip, Source, Span};

/// Each item as `Debug` shows it, with its text. Only logos' own bounds make this compile.
fn show<'s, T: Logos<'s, Extras: Default> + Debug>(source: &'s T::Source) -> String {
    let (mut lex, mut shown) = (T::lexer(source), Vec::new());
    while let Some(item) = lex.next() {
        let text: <T::Source as Source>::Slice<'s> = lex.slice();
        assert_eq!(source.slice(lex.span()).as_ref(), Some(&text));
        shown.push(match item {
            Ok(token) => format!("{token:?}"),
            Err(error) if error == <T as Logos>::Error::default() => format!("!{text:?}"),
            Err(error) => format!("!{:?}", error.clone()),
        });
    }
    assert_eq!(lex.span(), source.len()..source.len());
    shown.join(" ")
}

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip " +")]
enum Words {
    #[regex("[a-zé]+")]
    Word,
    #[token("\"")]
    Quote,
}

#[test]
fn the_longer_minimum_wins_in_any_order_and_a_rule_may_never_win() {
    #[derive(Logos, Debug)]
    #[logos(skip " ", export_dir = "unused")]
    enum Token {
        #[regex("[a-z:/.]+")]
        Path,
        #[regex("[a-z]+://[^ ]+")]
        Url,
        #[regex(".", priority = 1)]
        Other,
        #[token("x", priority = 0)]
        Never,
        #[regex("<.*?>")]
        Tag,
        #[token("9", ignore(case) priority = 18446744073709551615)]
        Nine,
    }
    assert_eq!(show::<Token>("a://b a:b x ? 9 <a>?<b>"), "Url Path Path Other Nine Tag");
}

#[test]
fn subpatterns_are_pasted_and_a_skip_keeps_its_case() {
    #[derive(Logos, Debug)]
    #[logos(subpattern vowels = "aeiou", skip("x", ignore(case)))]
    enum Token {
        #[regex("[(?&vowels)]+")]
        Vowels,
        #[token(b"\xC3\xA9")]
        Acute,
        #[regex(b"(\xC3\xA8)+")]
        Grave,
    }
    assert_eq!(show::<Token>("a(o:xXéèè"), r#"Vowels !"X" Acute Grave"#);
}

#[test]
fn an_error_takes_in_a_character_whose_first_byte_could_have_gone_on() {
    #[derive(Logos, Debug)]
    enum Token {
        #[token("aé")]
        Acute,
    }
    assert_eq!(show::<Token>("aèaα"), r#"!"aè" !"a" !"α""#);
}

#[test]
fn callbacks_return_what_logos_allows() {
    #[derive(Clone, Debug, Default, PartialEq)]
    enum Fault {
        #[default]
        Unknown,
        Number,
        At(usize),
    }
    impl From<ParseIntError> for Fault {
        fn from(_: ParseIntError) -> Self {
            Self::Number
        }
    }
    impl From<Span> for Fault {
        fn from(span: Span) -> Self {
            Self::At(span.start)
        }
    }
    fn length(lex: &Lexer<Token>) -> usize {
        lex.slice().len()
    }
    fn pop(lex: &mut Lexer<Token>) -> Result<Skip, Fault> {
        lex.extras.pop().map(|_| Skip).ok_or(Fault::Unknown)
    }
    #[derive(Logos, Debug)]
    #[logos(skip " ", extras = Vec<Span>)]
    #[logos(error(Fault, |lex| lex.span()))]
    #[allow(dead_code)]
    enum Token {
        #[regex("[0-9]+", |lex| lex.slice().parse())]
        Byte(u8),
        #[regex("a+", length)]
        Length(usize),
        #[token("(", |lex| lex.extras.push(lex.span()))]
        Open,
        #[token(")", pop)]
        Close,
        #[token("n", |_| None)]
        Refused,
        #[token("u", |_| true)]
        Unit(()),
        #[token("s", logos::skip)]
        #[token("f", |_| Filter::Emit(Token::Open))]
        #[token("e", |_| { FilterResult::<(), _>::Error(Fault::Number) })]
        Several,
    }
    assert_eq!(
        show::<Token>("7 300 aa ()) n u sfe ?"),
        r#"Byte(7) !Number Length(2) Open !")" !At(13) Unit(()) Open !Number !At(21)"#
    );
}

#[test]
fn a_token_is_where_its_callback_left_the_lexer() {
    fn quoted(lex: &mut Lexer<Token>) -> usize {
        let mut words = lex.clone().morph::<Words>();
        let count = words.position(|word| word == Ok(Words::Quote));
        *lex = words.morph();
        count.unwrap_or(0)
    }
    #[derive(Logos, Clone, Debug, PartialEq)]
    enum Token {
        #[token("\"", quoted)]
        Quoted(usize),
        #[token("@", |lex| { *lex = Token::lexer("."); Skip })]
        #[token(".")]
        Dot,
    }
    let items: Vec<_> = Token::lexer("\"a b\"@?").spanned().collect();
    assert_eq!(items, [(Ok(Token::Quoted(2)), 4..5), (Ok(Token::Dot), 0..1)]);
}

#[test]
fn type_parameters_are_fixed_and_the_input_lives_for_s() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(type Text = &str, type Number = u8, skip " ")]
    enum Fixed<Text, Number: Copy> {
        #[regex("[a-z]+")]
        Word(Text),
        #[regex("[0-9]+", |lex| lex.slice().parse().ok().map(|n| vec![n]))]
        Numbers(Vec<Number>),
    }
    assert_eq!(show::<Fixed<_, _>>("ab 1"), r#"Word("ab") Numbers([1])"#);

    #[derive(Logos, Debug, PartialEq)]
    #[logos(extras = Vec<&'s str>)]
    enum Renamed<'a> {
        #[regex("[a-z]", |lex| { let text: &'s str = lex.slice(); lex.extras.push(text); text })]
        Letter(&'a str),
    }
    let mut lex = Renamed::lexer("ab");
    assert_eq!(lex.by_ref().last(), Some(Ok(Renamed::Letter("b"))));
    let seen = lex.extras;
    assert_eq!(seen, ["a", "b"]);

    #[derive(Logos, Debug, PartialEq)]
    #[logos(lifetime = 'input, extras = &'name str, type T = &'name str)]
    enum Two<'input, 'name, T> {
        #[token("a")]
        Input(&'input str),
        #[token("b", |lex| lex.extras)]
        Name(&'name str),
        #[token("c", |lex| lex.extras)]
        Typed(T),
    }
    let tokens: Vec<_> = Two::lexer_with_extras("abc", "name").flatten().collect();
    assert_eq!(tokens, [Two::Input("a"), Two::Name("name"), Two::Typed("name")]);
}

#[test]
fn a_partial_lexer_stops_before_what_may_go_on() {
    let mut lex = Lexer::<Words>::new_partial("\" ab");
    assert_eq!((lex.next(), lex.next()), (Some(Ok(Words::Quote)), None));
    assert_eq!((lex.span(), lex.remainder()), (2..2, "ab"));

    let mut lex = Lexer::<Words>::partial_with_extras("ab  ", ());
    assert_eq!((lex.next(), lex.next(), lex.remainder()), (Some(Ok(Words::Word)), None, "  "));

    #[derive(Logos, Debug, PartialEq)]
    enum Blank {
        #[token(" ")]
        One,
    }
    assert_eq!(lex.morph::<Blank>().next(), Some(Ok(Blank::One)));
}

#[test]
#[should_panic(expected = "Invalid Lexer bump")]
fn a_bump_into_a_character_panics() {
    Words::lexer("é").bump(1);
}

impl Words {
    fn reader() -> &'static str {
        "mine"
    }
}

#[test]
fn the_users_own_methods_are_not_hidden() {
    trait Parser {
        fn next_token(&mut self) -> &'static str {
            "mine"
        }
    }
    impl Parser for Lexer<'_, Words> {}
    fn is_shareable(_: &(impl Send + Sync + Unpin + std::panic::RefUnwindSafe)) {}

    let mut lex = Words::lexer("a \"");
    is_shareable(&lex);
    assert_eq!((lex.next_token(), Words::reader()), ("mine", "mine"));
    assert_eq!(lex.position(|word| word == Ok(Words::Quote)), Some(1));
    assert_eq!((Words::lex(&mut lex), lex.span()), (Some(Ok(Words::Quote)), 2..3));
    assert_eq!(format!("{lex:?}"), r#"Lexer { source: "a \"", extras: (), .. }"#);
}

#[test]
fn bytes_and_an_enum_without_rules() {
    #[derive(Logos, Debug)]
    #[logos(utf8 = false)]
    #[allow(dead_code)]
    enum Binary<'a> {
        #[regex(b"\xFF+")]
        High(&'a [u8]),
    }
    assert_eq!(show::<Binary>(b"\xFF\xFF\x01"), "High([255, 255]) ![1]");

    #[derive(Logos, Debug)]
    enum Nothing {}
    assert_eq!(show::<Nothing>("é"), r#"!"é""#);
}

#[test]
fn a_source_is_read_through_its_trait() {
    let text = String::from("aéz");
    assert_eq!((Source::len(&text), text.find_boundary(2), text.is_boundary(2)), (4, 3, false));
    assert_eq!((text.slice(1..3), text.slice(1..2)), (Some("é"), None));
    assert_eq!((text.read::<u8>(3), text.read::<u8>(4)), (Some(b'z'), None));
    assert_eq!((text.read::<&[u8; 2]>(2), text.read::<&[u8; 2]>(3)), (Some(b"\xA9z"), None));
    assert_eq!((text.as_bytes().find_boundary(2), <&[u8; 3] as Chunk>::SIZE), (2, 3));
}

#[test]
fn an_error_may_borrow_from_the_lexer() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Owned(String);

    impl From<&str> for Owned {
        fn from(text: &str) -> Self {
            Self(text.into())
        }
    }

    #[derive(Logos, Debug, PartialEq)]
    #[logos(extras = String, error = Owned)]
    enum Token {
        #[token("a", |lex| { Err::<(), _>(lex.extras.as_str()) })]
        #[token("b", refuse)]
        Refused,
    }

    fn refuse<'l>(lex: &'l mut Lexer<Token>) -> Result<(), &'l str> {
        Err(&lex.extras)
    }

    let items = Vec::from_iter(Token::lexer_with_extras("ab", "no".into()));
    assert_eq!(items, [Err("no".into()), Err("no".into())]);
}

#[test]
fn a_second_bound_may_use_any_name_that_logos_leaves_free() {
    trait Mine {
        type Modes: Default;
        type History: Default;
        const MACHINE: u8 = 1;
        fn shortcut() -> u8 {
            2
        }
        fn act() -> u8 {
            3
        }
        fn eof() -> u8 {
            4
        }
    }
    fn sum<'s, T: Logos<'s> + Mine>() -> u8 {
        let _ = (T::Modes::default(), T::History::default());
        T::MACHINE + T::shortcut() + T::act() + T::eof()
    }
    #[derive(Logos)]
    enum Token {
        #[token("a")]
        A,
    }
    impl Mine for Token {
        type Modes = ();
        type History = ();
    }
    assert!(matches!(Token::lexer("a").next(), Some(Ok(Token::A))));
    assert_eq!(sum::<Token>(), 10);
}
