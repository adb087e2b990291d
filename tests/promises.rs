//! Small specs and inputs on which a lexer could be silently wrong.
#![deny(single_use_lifetimes)]

mod items;

use std::collections::BTreeSet;
use std::marker::PhantomData;

use items::show;
use lexgen::{Feeder, Lexer, StreamError, Streamable, TokenBuffer, lexer};

#[test]
fn a_reference_stands_for_its_definition_as_that_parses_alone() {
    #[derive(Lexer, Debug)]
    #[lexer(subpattern num = "(?x) [0-9]+ # digits", subpattern pair = "a b")]
    enum Token {
        #[regex("(?x) (?&num) (?: px\n | em ) # [ (?&unknown)\n (?&pair)?")]
        Len,
    }
    assert_eq!(show(Token::lexer("12px3ema b")), "Len Len");
    assert_eq!(show(Token::lexer("12")), "UnexpectedEnd@0..2");
    assert_eq!(show(Token::lexer("em")), "UnexpectedChar@0..1 UnexpectedChar@1..2");
}

#[test]
fn the_flags_around_a_reference_hold_inside_it() {
    #[derive(Lexer, Debug)]
    #[lexer(subpattern k = "k.", subpattern outer = "(?&k)", subpattern some = "a+", subpattern end = "$")]
    enum Token {
        #[regex("1(?&outer)")]
        Plain,
        #[regex("2(?is)(?&outer)")]
        Loose,
        #[regex("3(?-i:(?&k))(?&k)", ignore(ascii_case))]
        Half,
        #[regex("4(?U)(?&some)")]
        Lazy,
        #[regex("5(?mR)(?&end)")]
        Last,
    }
    let first = |input| {
        format!(
            "{:?}",
            Token::lexer(input).spanned().next().map(|(item, span)| (item.ok(), span.end)).unwrap()
        )
    };
    let inputs = ["1k.", "1K.", "1k\n", "2K\n", "3k.K.", "3K.k.", "4aa", "5\r"];
    assert_eq!(
        inputs.map(first).join(" "),
        "(Some(Plain), 3) (None, 1) (None, 2) (Some(Loose), 3) (Some(Half), 5) (None, 1) (Some(Lazy), 2) (Some(Last), 1)"
    );
}

#[test]
fn a_lazy_repeat_of_a_fixed_count_still_makes_the_rule_prefer() {
    lexer! {
        #[derive(Debug)]
        enum Token;
        let once = re("c{1}?");
        re("a{1}?|ab") => A;
        once | "cb" => C;
        re("(?U)d{1}|db") => D;
        'b' => B;
    }
    assert_eq!(show(Token::lexer("abcbdb")), "A B C B D B");
}

#[test]
fn a_recycled_buffer_knows_a_lexer_by_its_tables() {
    use lexgen::__private::Automaton;

    lexer! { enum P; 'a' => A; 'b' => B; }
    lexer! { enum Q; 'x' => X; 'y' => Y; }
    lexer! { enum LikeP; 'a' => X; 'b' => Y; }
    assert_ne!(P::__MACHINE.fingerprint, Q::__MACHINE.fingerprint);
    assert_eq!(P::__MACHINE.fingerprint, LikeP::__MACHINE.fingerprint);

    let (text, mut buffer) = ("ab".repeat(50_000), TokenBuffer::new());
    P::lexer(&text).drain_into(&mut buffer);
    let mut buffer = buffer.recycle();
    Q::lexer(&("xy".repeat(50_000) + &text)).drain_into(&mut buffer);
    assert_eq!((buffer.len(), buffer.errors().len()), (100_000, 100_000));
}

/// Feeds the input in two chunks, cut at each place in turn. Returns the items, which must be the same for every cut.
fn at_every_cut<T>(input: &str) -> String
where
    T: for<'a> Streamable<State = (), Failure = lexgen::Error, Token<'a> = T> + std::fmt::Debug,
{
    let at_cut = |cut| {
        let (mut feeder, mut shown) = (Feeder::<T>::with_extras(()), Vec::new());
        let (head, tail) = input.as_bytes().split_at(cut);
        for chunk in [Some(head), Some(tail), None] {
            match chunk {
                Some(chunk) => feeder.feed(chunk),
                None => feeder.finish(),
            }
            while let Some(item) = feeder.next_token() {
                shown.push(match item {
                    Ok(token) => format!("{token:?}@{:?}", feeder.span()),
                    Err(StreamError::ReadAhead { offset, .. }) => format!("ReadAhead@{offset}"),
                    Err(error) => error.to_string(),
                });
            }
        }
        shown.join(" ")
    };
    (0..input.len()).for_each(|cut| assert_eq!(at_cut(cut), at_cut(input.len()), "cut at {cut}"));
    at_cut(0)
}

#[test]
fn reading_ahead_in_a_skip_is_reported_at_its_match() {
    lexer! { #[derive(Debug)] enum Token; skip ' '; skip '#', |lex| { lex.remainder(); }; 'x' => X; }
    assert_eq!(at_every_cut::<Token>("x #   x"), "X@0..1 ReadAhead@2");
    lexer! { #[derive(Debug)] enum Bumping; skip ' '; skip '#', |lex| lex.bump(2); 'x' => X; }
    assert_eq!(at_every_cut::<Bumping>("x #   x"), "X@0..1 ReadAhead@3");
}

#[test]
fn extend_does_not_take_the_end_of_a_chunk_for_that_of_a_line() {
    fn heredoc(opener: &str, rest: &str) -> Option<usize> {
        let mut lines = rest
            .split('\n')
            .scan(0, |at, line| Some((std::mem::replace(at, *at + line.len() + 1), line)));
        lines.find(|(_, line)| *line == opener[2..].trim_end()).map(|(start, _)| start)
    }
    lexer! {
        #[derive(Debug)]
        enum Token;
        skip '\n';
        re("<<[A-Z]+\n") => Doc, extend = heredoc;
        ['A'-'Z']+ => Word;
    }
    assert_eq!(at_every_cut::<Token>("<<E\nEX\nE\n"), "Doc@0..7 Word@7..8");
    assert_eq!(at_every_cut::<Token>("<<END\nENDé\nEND"), "Doc@0..12 Word@12..15");
}

#[test]
fn a_stream_does_not_wait_for_the_context_of_a_match_that_has_lost() {
    lexer! { #[derive(Debug, PartialEq)] enum Token; "é" => A, followed_by = "bcd"; "éb" => Ab; }
    let mut feeder = Token::feeder();
    feeder.feed("éb");
    assert_eq!(feeder.next_token(), Some(Ok(Token::Ab)));
    feeder.feed("é");
    assert_eq!((feeder.next_token(), feeder.span(), feeder.slice()), (None, 3..3, ""));
}

#[test]
fn a_byte_order_mark_has_no_column_and_is_named() {
    lexer! { enum Token; ['a'-'z']+ => Word; skip '\n'; }
    let text = "\u{FEFF}ab\n\u{FEFF}c";
    let mut lex = Token::lexer(text);
    assert_eq!(
        lex.next_token().unwrap().err().unwrap().message(),
        "unexpected byte-order mark (U+FEFF)"
    );
    let columns = [3, 5, 9, 4, 0].map(|offset| lex.position_at(offset).column);
    assert_eq!(columns, [1, 3, 2, 2, 1]);

    let (mut feeder, mut columns) = (Token::feeder(), Vec::new());
    for byte in text.bytes().chain([b'\n']) {
        feeder.feed([byte]);
        while let Some(lexeme) = feeder.next_lexeme() {
            columns.push(lexeme.unwrap().position.column);
        }
    }
    assert_eq!(columns, [1, 1, 1, 2]);
}

#[test]
#[allow(non_upper_case_globals, dead_code)]
fn the_users_constants_and_types_may_have_any_name() {
    macro_rules! constants {
        ($($name:ident)*) => { $(const $name: u8 = 7;)* };
    }
    constants!(lex input rule at start end len first next mode sink value error source extras is_whole is_keyword);
    struct TokenMode;
    lexer! {
        #[derive(Debug)]
        #[lexer(mode_type = Place)]
        enum Token<'s>;
        skip ' ';
        "if" => If;
        ['a'-'z']+ => Word(&'s str);
        ['0'-'9']+ => Number(u8);
        '(' => Open(u8), |_| lex + value, push = Inner;
        /// Between brackets.
        mode Inner { ')' => Close, pop; }
    }
    assert_eq!(show(Token::lexer("if a 1 ()")), r#"If Word("a") Number(1) Open(14) Close"#);
    assert_eq!(Token::lexer("").mode(), Place::Initial);
}

/// The names of the public types, modules and re-exports at the top level of a source file.
fn public_names(source: &str) -> Vec<String> {
    use syn::{Item, UseTree, Visibility};

    fn imported(tree: &UseTree) -> Vec<String> {
        match tree {
            UseTree::Path(path) => imported(&path.tree),
            UseTree::Group(group) => group.items.iter().flat_map(imported).collect(),
            UseTree::Name(name) => vec![name.ident.to_string()],
            UseTree::Rename(rename) => vec![rename.rename.to_string()],
            UseTree::Glob(_) => vec!["*".to_owned()],
        }
    }
    let mut names = Vec::new();
    for item in syn::parse_file(source).unwrap().items {
        let (visibility, declared) = match item {
            Item::Use(item) => (item.vis, imported(&item.tree)),
            Item::Struct(item) => (item.vis, vec![item.ident.to_string()]),
            Item::Enum(item) => (item.vis, vec![item.ident.to_string()]),
            Item::Type(item) => (item.vis, vec![item.ident.to_string()]),
            Item::Mod(item) => (item.vis, vec![item.ident.to_string()]),
            _ => continue,
        };
        if matches!(visibility, Visibility::Public(_)) {
            names.extend(declared);
        }
    }
    names
}

/// The compiler checks each listed type, and the lists must account for every name that the runtime exports.
/// So a new public type fails this test until it is listed.
#[test]
fn every_public_type_can_be_debugged() {
    use lexgen::escapes::{Escape, Escapes};
    use lexgen::*;

    lexer! { #[derive(Clone, Copy, Debug)] #[lexer(kind = Self)] enum Token; 'a' => A; }
    fn name_of<T: std::fmt::Debug>(_: PhantomData<T>, written: &str) -> &str {
        written.split('<').next().unwrap().trim()
    }
    macro_rules! debuggable {
        ($($type:ty),* $(,)?) => { [$(name_of(PhantomData::<$type>, stringify!($type))),*] };
    }
    let types = debuggable![
        Checkpoint<Token>,
        Cursor<Token>,
        Error,
        ErrorKind,
        Escape,
        Escapes,
        Feeder<Token>,
        Filter<u8>,
        FilterResult<u8, Error>,
        KindSet<Token>,
        KindSetIter<Token>,
        Lexeme<Token>,
        Lexer<Token>,
        Loan,
        Position,
        Reader<Token, &[u8]>,
        Skip,
        Snapshot,
        Span,
        SpannedIter<Token>,
        StreamError,
        TokenBuffer<Token>,
        Triples<Token>,
        Unexpected<Token>,
    ];
    let traits = ["HasKind", "KindType", "Lex", "Source", "Streamable"];
    let others = ["C", "JSON", "RUST", "lexer", "skip", "escapes", "manual", "__private"];
    let listed = BTreeSet::from_iter(types.into_iter().chain(traits).chain(others));

    // `escapes` is the only public module with types of its own.
    let sources = [include_str!("../src/lib.rs"), include_str!("../src/escapes/mod.rs")];
    let exported = sources.map(public_names).concat();
    assert_eq!(BTreeSet::from_iter(exported.iter().map(String::as_str)), listed);
}

#[test]
#[allow(dead_code)]
fn debug_output_shows_the_state_of_a_cursor_or_stream() {
    #[derive(Lexer, Debug)]
    enum Token<'s> {
        #[token("a")]
        A(&'s str),
    }
    let mut cursor = Token::lexer("a").cursor();
    let mut reader = Token::reader(&b"a"[..]);
    cursor.peek();
    let lexeme = format!("{:?}", reader.next_lexeme().unwrap().unwrap());
    let shown = format!(
        "{cursor:?} {:?} {:?} {:?} {reader:?} {lexeme}",
        Token::lexer("").spanned(),
        Token::lexer("").triples(),
        Token::feeder()
    );
    for part in [
        r#"peeked: Some((Ok(A("a")), 0..1))"#,
        "SpannedIter(Lexer",
        "Triples(Lexer",
        "Feeder { span: 0..0",
        "Reader { span: 0..1",
        r#"Lexeme { token: Ok(A("a"))"#,
    ] {
        assert!(shown.contains(part), "{shown}");
    }
}

#[test]
fn a_lexer_whose_every_token_has_a_field_is_drained_from_a_long_input() {
    lexer! { #[derive(Debug, PartialEq)] enum Token; skip '\n'; re("-?[0-9]+") => Small(i8); }
    let mut buffer = TokenBuffer::new();
    assert!(buffer.is_empty());
    Token::lexer(&("-7\n".repeat(50_000) + "-200")).drain_into(&mut buffer);
    assert!(!buffer.is_empty());
    assert_eq!(buffer.tokens(), Vec::from_iter((0..50_000).map(|_| Token::Small(-7))));
    assert_eq!(buffer.errors()[0].message(), "integer overflow: the number is too small");
}

#[test]
fn lexing_errors_from_streams_are_equal_only_if_they_are_the_same() {
    lexer! { #[derive(Debug, PartialEq)] enum Token; 'a' => A; }
    let last = |input: &str| {
        let mut reader = Token::reader(input.as_bytes());
        std::iter::from_fn(|| reader.next_token()).last()
    };
    assert_eq!(last("?"), last("!"));
    assert_ne!(last("?"), last("a?"));
}
