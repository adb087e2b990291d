//! Inputs on which other lexer generators have gone wrong.

use lexgen::ErrorKind::{UnexpectedChar, UnexpectedEnd};

/// Lexes the input by the rules, and compares each token or kind of error, with its text.
macro_rules! case {
    ($name:ident { $($rules:tt)* } $input:literal => $expected:expr) => {
        #[test]
        fn $name() {
            lexgen::lexer! {
                #[derive(Debug, PartialEq)]
                enum Token;
                $($rules)*
            }
            #[allow(unused_imports)]
            use Token::*;
            let items = Token::lexer($input).spanned();
            let items = items.map(|(item, span)| (item.map_err(|error| error.kind()), &$input[span]));
            assert_eq!(items.collect::<Vec<_>>(), $expected);
        }
    };
}

case!(a_prefix_of_a_longer_literal_backs_up_to_the_shorter_one {
    "<" => Less; "<%" => Open; "<%include" => Include; re("[a-z]+") => Word;
} "<%inc" => [(Ok(Open), "<%"), (Ok(Word), "inc")]);

case!(a_failed_loop_backs_up_to_the_last_match {
    "xy" => Xy; "z" => Z; re("x[yz]+w") => Long;
} "xyz" => [(Ok(Xy), "xy"), (Ok(Z), "z")]);

case!(a_keyword_with_a_space_backs_up_to_its_first_word {
    skip ' '+; "is not" => IsNot; "is" => Is; re("[a-z]+") => Word;
} "is no" => [(Ok(Is), "is"), (Ok(Word), "no")]);

case!(a_failed_word_boundary_backs_up {
    skip ' '+; re(r"is not\b") => IsNot; "is" => Is; re("[a-z]+") => Word;
} "is nothing" => [(Ok(Is), "is"), (Ok(Word), "nothing")]);

case!(an_unclosed_comment_falls_apart_into_its_operators {
    "(" => Open; "*" => Star; re(r"\(\*([^*]|\*+[^*)])*\*+\)") => Comment;
} "(**" => [(Ok(Open), "("), (Ok(Star), "*"), (Ok(Star), "*")]);

case!(an_exponent_without_digits_is_not_part_of_the_number {
    re("[0-9]+(e[+-]?[0-9]+)?") => Number; re("[a-z]+") => Word; "+" => Plus;
} "3e+" => [(Ok(Number), "3"), (Ok(Word), "e"), (Ok(Plus), "+")]);

case!(a_loop_leaves_enough_for_what_follows_it {
    re("k(k*k)?") => K;
} "kkk" => [(Ok(K), "kkk")]);

case!(a_repeat_of_what_may_be_empty_builds {
    re("q(m*n?)*q") => Q;
} "q" => [(Err(UnexpectedEnd), "q")]);

case!(a_lazy_repeat_ends_at_the_first_closer {
    re("(?s)<!.*?!>") => Comment; re("[a-z]+") => Word;
} "<!a!>b<!c!>" => [(Ok(Comment), "<!a!>"), (Ok(Word), "b"), (Ok(Comment), "<!c!>")]);

case!(a_greedy_repeat_of_nearly_anything_needs_no_flag {
    re(r"%[^\n]*") => Comment;
} "% a" => [(Ok(Comment), "% a")]);

case!(ignoring_case_reaches_beyond_ascii {
    re("(?i)über") => Over;
} "ÜBER" => [(Ok(Over), "ÜBER")]);

case!(ignoring_ascii_case_does_not_fold_the_long_s {
    "set" => Set, ignore(ascii_case); re(r"\w+") => Word;
} "ſet" => [(Ok(Word), "ſet")]);

case!(a_dot_takes_one_character_of_any_length {
    re(".") => Any;
} "aé€🦀" => [(Ok(Any), "a"), (Ok(Any), "é"), (Ok(Any), "€"), (Ok(Any), "🦀")]);

case!(an_error_covers_a_whole_character_that_starts_as_a_token_does {
    "z" => Z; "🦀" => Crab;
} "🦁z" => [(Err(UnexpectedChar), "🦁"), (Ok(Z), "z")]);

case!(nul_is_an_ordinary_character {
    re("'[^']*'") => Text;
} "'\0'" => [(Ok(Text), "'\0'")]);

case!(a_stray_last_character_is_an_error_and_not_the_end {
    "PING" => Ping;
} "PING?" => [(Ok(Ping), "PING"), (Err(UnexpectedChar), "?")]);

#[test]
fn keywords_of_every_length_are_told_from_names_with_a_payload() {
    lexgen::lexer! {
        #[derive(Debug, PartialEq)]
        enum Token<'s>;
        skip ' ';
        "a" | "fifteen_letters" | "exactly_sixteen_" | "seventeen_letters" => Keyword;
        "a_keyword_of_more_than_twice_sixteen_letters" => Keyword;
        ['a'-'z' '_']+ => Name(&'s str);
    }
    let long = "a_keyword_of_more_than_twice_sixteen_letters";
    for keyword in ["a", "fifteen_letters", "exactly_sixteen_", "seventeen_letters", long] {
        let longer = format!("{keyword}s");
        let input = format!("{keyword} {longer} {keyword} and some more text");
        let tokens: Vec<_> = Token::lexer(&input).flatten().take(3).collect();
        assert_eq!(tokens, [Token::Keyword, Token::Name(&longer), Token::Keyword]);
    }
}

#[test]
fn with_the_ties_of_logos_the_longer_minimum_wins_in_either_macro() {
    #[derive(lexgen::Lexer, Debug, PartialEq)]
    #[lexer(ties = logos, skip " ")]
    enum Derived {
        #[regex(".", priority = 1)]
        Other,
        #[regex("[a-z0-9]+")]
        Word,
        #[regex("[0-9]+px")]
        Pixels,
    }
    lexgen::lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(ties = logos)]
        enum Listed;
        let digit = ['0'-'9'];
        skip ' ';
        _ => Other, priority = 1;
        (['a'-'z'] | digit)+ => Word;
        digit+ "px" => Pixels;
    }
    fn names<'s, T: lexgen::Lex<'s, Source = str, Extras = ()> + std::fmt::Debug>() -> String {
        format!("{:?}", Vec::from_iter(T::lexer("10px 1 ?").flatten()))
    }
    assert_eq!([names::<Derived>(), names::<Listed>()], ["[Pixels, Word, Other]"; 2]);
}

#[test]
fn classes_follow_the_version_of_unicode_that_the_manual_names() {
    lexgen::lexer! {
        enum Name;
        re(r"\p{XID_Start}") => Letter;
    }
    assert!(include_str!("../docs/spec.md").contains("Unicode 16.0"));
    let [new_in_16, new_in_17] = ["\u{1C89}", "\u{A7CE}"];
    assert!(Name::lexer(new_in_16).all(|item| item.is_ok()));
    assert!(Name::lexer(new_in_17).all(|item| item.is_err()));
}
