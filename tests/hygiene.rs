//! The macros work wherever, and on whatever enum, a user puts them.

mod items;

use std::marker::PhantomData;
use std::str::FromStr;

use items::{all, show};
use lexgen::{Lexer, lexer};

#[test]
fn lifetimes_type_and_const_parameters_and_where_clauses() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = &'t [&'t str], skip " ")]
    enum Token<'t, 's, N: Copy = u8, const MAX: usize = 2>
    where
        N: FromStr,
    {
        #[regex("[a-z]+")]
        Word(&'s str),
        #[regex("#[0-9]", |lex| lex.extras.get(lex.slice()[1..].parse::<usize>().ok()?).copied())]
        Entry(&'t str),
        #[regex("[0-9]+")]
        Num(N),
        #[regex("!+", |lex| lex.slice().len() <= MAX)]
        Bangs,
    }
    let entry = {
        let source = String::from("#0 a 7 !! !!!");
        let lex = Token::<u8, 2>::lexer_with_extras(&source, &["zero"]);
        assert_eq!(show(lex.clone()), r#"Entry("zero") Word("a") Num(7) Bangs BadValue@10..13"#);
        let Some(Ok(Token::Entry(entry))) = all(lex).into_iter().next() else { panic!() };
        entry
    };
    assert_eq!(entry, "zero");
}

#[test]
fn two_lifetimes_may_both_borrow_or_one_may_be_named() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Both<'a, 'b> {
        #[token("a")]
        A(&'a str),
        #[token("b")]
        B(&'b str),
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(lifetime = 'b)]
    enum Named<'a, 'b> {
        #[token("a", |_| "fixed")]
        A(&'a str),
        #[token("b", |lex| lex.slice())]
        B(&'b str),
    }
    assert_eq!(show(Both::lexer("ab")), r#"A("a") B("b")"#);
    let source = String::from("ab");
    let lex: Lexer<Named<'static, '_>> = Named::lexer(&source);
    assert_eq!(show(lex), r#"A("fixed") B("b")"#);
}

#[test]
fn parameters_may_have_the_names_that_generated_code_likes() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token<T, R, E> {
        #[token("a", |_| PhantomData)]
        A(PhantomData<(T, R, E)>),
    }
    assert_eq!(all(Token::<u8, u8, u8>::lexer("a")), [Ok(Token::A(PhantomData))]);
}

#[test]
fn discriminants_and_conditional_variants() {
    #[derive(Lexer, Clone, Copy)]
    #[repr(u8)]
    enum Token {
        #[token("a")]
        A = 200,
        #[cfg(false)]
        #[token("b")]
        Absent = 1,
        #[cfg_attr(test, token("b"))]
        B = 1 << 2,
    }
    assert_eq!(Token::lexer("ab").map(|token| token.unwrap() as u8).collect::<Vec<_>>(), [200, 4]);
}

fn length<'s, T: lexgen::Lex<'s, Source = str>>(lex: &mut Lexer<'s, T>) -> usize {
    lex.slice().len()
}

#[test]
fn macro_rules_may_pass_in_any_part_of_a_derive() {
    macro_rules! tokens {
        ($name:ident, $literal:literal, $regex:expr, $path:path, $closure:expr, $ty:ty,
         $priority:expr, $option:meta, $attribute:meta, |$lex:ident| $body:expr) => {
            #[derive(Lexer, Debug, PartialEq)]
            #[lexer(skip $literal, extras = $ty, subpattern letters = $regex)]
            enum $name {
                #[regex($regex, $path, priority = $priority)]
                #[regex("=(?&letters)", $closure, $option)]
                #[regex("[?]+", |$lex| $body)]
                #[regex("!+", |lex| ($closure)(lex))]
                Len($ty),
                #[$attribute]
                Num($ty),
            }
        };
    }
    tokens!(
        Token,
        " ",
        "[a-z]+",
        self::length,
        |lex: &mut Lexer<Token>| 10 * lex.slice().len(),
        usize,
        -1,
        ignore(case),
        regex("[0-9]+"),
        |lex| lex.span().start
    );
    assert_eq!(show(Token::lexer("abc =AB ? ! 7")), "Len(3) Len(30) Len(8) Len(10) Num(7)");
}

#[test]
fn macro_rules_may_pass_in_any_part_of_a_rule_list() {
    macro_rules! keywords {
        ($(#[$meta:meta])* $vis:vis $name:ident<$s:lifetime>, $mode:ident, $low:literal..=$high:literal,
         $count:literal, $either:expr, $ty:ty, $callback:path, $($text:literal => $variant:ident),*) => {
            lexer! {
                $(#[$meta])* $vis enum $name<$s>;
                mode $mode {
                    skip ' ', switch = $mode;
                    $($text => $variant;)*
                    [$low-$high]{$count} => Pair($ty);
                    '#' $either => Tag(usize), $callback;
                }
            }
        };
    }
    keywords!(
        #[derive(Debug, PartialEq)] pub Token<'s>, Main, 'a'..='z', 2, "x" | "yy", &'s str, length,
        "if" => If, "do" => Do
    );
    assert_eq!(show(Token::lexer("if do to #yy")), r#"If Do Pair("to") Tag(3)"#);
}

#[test]
fn generated_names_hide_none_of_the_users() {
    macro_rules! define {
        ($($function:ident)*; $($ty:ident)*) => {
            $(fn $function(_: &mut Lexer<Token>) {})*
            $(
                #[derive(Debug, Default, PartialEq)]
                struct $ty;

                impl From<&str> for $ty {
                    fn from(_: &str) -> Self {
                        Self
                    }
                }
            )*
        };
    }
    define!(lex rule item value error borrow call; Payload Failure Conversion StandIn Machine);

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error = Conversion, extras = Machine)]
    enum Token {
        #[token("a", lex)]
        #[token("b", rule)]
        #[token("c", item)]
        #[token("d", value)]
        #[token("e", error)]
        #[token("f", borrow)]
        #[token("g", call)]
        Source,
        #[token("p")]
        Error(Payload),
        #[token("q")]
        Item(Failure),
        #[fallback]
        Mode(StandIn),
    }
    let mut lex = Token::lexer("abcdefgpq?");
    assert!(lex.by_ref().take(7).all(|token| token == Ok(Token::Source)));
    assert_eq!(
        all(lex),
        [Token::Error(Payload), Token::Item(Failure), Token::Mode(StandIn)].map(Ok)
    );
}

#[test]
fn names_may_be_raw() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[allow(non_camel_case_types)]
        enum r#type;
        let r#in = 'a';
        r#in => r#match { r#ref: char };
        '#' re("(?&in)") => r#fn;
    }
    assert_eq!(all(r#type::lexer("a#a")), [r#type::r#match { r#ref: 'a' }, r#type::r#fn].map(Ok));
}

#[test]
fn a_lexer_needs_no_prelude() {
    #[no_implicit_prelude]
    mod bare {
        ::lexgen::lexer! {
            #[derive(Debug, PartialEq)]
            pub enum Token<'s>;
            skip ' '+;
            "if" => If;
            ['a'-'z']+ => Id(&'s str), push = Initial;
            ['0'-'9']+ => Num(u8), pop;
            #[eof] End;
            #[fallback] Bad(&'s str);
        }
    }
    assert_eq!(show(bare::Token::lexer("if a 1 ?")), r#"If Id("a") Num(1) Bad("?") End"#);
}

#[test]
#[allow(non_camel_case_types, dead_code)]
fn the_users_types_may_have_the_names_that_an_expansion_would_like() {
    macro_rules! lexers_named {
        ($($name:ident)*) => {$({
            #[derive(Lexer)]
            #[lexer(kind = Kind, lossy = Bytes)]
            enum $name {
                #[regex("(?<tag>[a-z]*)x*=", until = "{tag}")]
                #[token("if")]
                #[regex("[a-z]+")]
                Word,
            }
            assert_eq!($name::lexer("if").count(), 1);
        })*};
    }
    lexers_named!(rt Some None Unique Machine Lex start input);

    mod rt {
        pub trait Bound {}
        impl Bound for () {}
    }
    #[derive(Lexer)]
    enum Bounded<T: rt::Bound + Default> {
        #[token("a", |_| T::default())]
        A(T),
    }
    assert_eq!(Bounded::<()>::lexer("aa").count(), 2);
}

#[test]
fn an_arrow_may_touch_a_repeat_inside_another_macro() {
    macro_rules! declare {
        ($($rules:tt)*) => { lexer! { #[derive(Debug)] enum Token; $($rules)* } };
    }
    #[rustfmt::skip]
    declare!(['a'-'z']+=>W; '0' '1'*=>N; '-' '>'?=>D;);
    assert_eq!(show(Token::lexer("ab011->")), "W N D");
}
