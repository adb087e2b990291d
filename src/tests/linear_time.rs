//! Checks that lexing takes linear time on inputs that make a naive lexer quadratic.
//!
//! The tests count steps and read no clock, so their results do not depend on the machine.

use std::format;
use std::string::String;

use crate::bulk::buffer_forcing_lanes;
use crate::steps::{count_steps, steps_in};
use crate::{Feeder, Lex, Lexer, Streamable};

/// Ten times the input may take at most eleven times the steps.
fn assert_linear(input_of: impl Fn(usize) -> String, lex: impl Fn(&str) -> usize) {
    let [(small, few), (large, many)] = [500, 5000].map(|repeats| {
        let input = input_of(repeats);
        steps_in(|| lex(&input))
    });
    assert!(small > 0 && few > 0 && many >= few);
    assert!(large <= 11 * small, "{small} steps grew to {large}");
}

/// Checks both `next_token` and `drain_into`. The lanes get a longer input, since they skip short ones.
fn assert_linear_in_memory<T>(input_of: impl Fn(usize) -> String)
where
    T: for<'s> Lex<'s, Source = str, Extras = (), Error = crate::Error>,
{
    assert_linear(&input_of, |input| Lexer::<T>::new(input).count());
    assert_linear(
        |repeats| input_of(4 * repeats),
        |input| {
            let mut buffer = buffer_forcing_lanes();
            Lexer::<T>::new(input).drain_into(&mut buffer);
            buffer.len()
        },
    );
}

#[derive(Lexer, Clone)]
enum Overlapping {
    #[token("g")]
    G,
    #[regex("g+h")]
    Gh,
    #[token("p")]
    P,
    #[regex("(ppp)+q")]
    Triples,
    #[token("uu", |lex| lex.unread(1))]
    Unread,
    #[regex("u+v")]
    Uv,
    #[token("c")]
    C,
    #[regex("c+", followed_by = "d")]
    BeforeD,
}

#[test]
fn a_long_rule_that_fails_is_not_tried_again_at_each_token() {
    for letter in ["g", "p", "u", "c"] {
        assert_linear_in_memory::<Overlapping>(|n| letter.repeat(n));
        assert_linear_in_memory::<Overlapping>(|n| letter.repeat(n) + "?");
    }
}

#[test]
fn a_cursor_stays_linear_when_it_undoes_one_long_peek_or_many_short_ones() {
    let undoing = |depth: fn(usize) -> usize, input: &str| {
        let mut cursor = Overlapping::lexer(input).cursor();
        let mut taken = 0;
        while cursor.peek_nth(depth(taken) * input.len() / 2).is_some() {
            cursor.seek(taken);
            taken += usize::from(cursor.next_token().is_some());
        }
        taken
    };
    assert_linear(|n| "g".repeat(2 * n), |input| undoing(|taken| usize::from(taken == 0), input));
    assert_linear(|n| "g".repeat(2 * n), |input| undoing(|_| 0, input));
}

#[derive(Lexer)]
#[lexer(skip " +", skip r"/\*([^*]|\*+[^*/])*\*+/")]
enum Commented {
    #[token("/")]
    Slash,
    #[token("*")]
    Star,
    #[regex("'[^']*'")]
    Text,
    #[token("<", extend = |_, rest: &str| { count_steps(rest.len()); rest.find('>').map(|at| at + 1) })]
    Tag,
    #[token("(*", until = "*)", nested = true)]
    Nested,
    #[regex(r"\[(?<level>=*)\[", until = "]{level}]", nested = true)]
    #[regex("r(?<hashes>#*)~", until = "{hashes}~{hashes}")]
    #[regex("h(?<tag> *)\n", until = "{tag}", own_line = indented)]
    Long,
}

#[test]
fn unclosed_comments_are_read_once() {
    assert_linear_in_memory::<Commented>(|n| "/* ".repeat(n));
}

fn fed_bytewise(input: &str) -> usize {
    feed_bytewise(Commented::feeder(), input)
}

/// Feeds the input to a stream one byte at a time, and returns the number of items.
fn feed_bytewise<T: Streamable>(mut feeder: Feeder<T>, input: &str) -> usize {
    let mut items = 0;
    for byte in input.bytes().map(Some).chain([None]) {
        match byte {
            Some(byte) => feeder.feed([byte]),
            None => feeder.finish(),
        }
        while feeder.next_token().is_some() {
            items += 1;
        }
    }
    items
}

#[test]
fn a_token_that_arrives_a_byte_at_a_time_is_read_a_fixed_number_of_times() {
    assert_linear(|n| format!("'{}'", "ñ".repeat(n)), fed_bytewise);
    assert_linear(|n| "/* ".repeat(n), fed_bytewise);
    assert_linear(|n| format!("<{}>", "tag ".repeat(n * 4)), fed_bytewise);
}

#[test]
fn a_closer_is_sought_once_however_long_it_is_and_however_often_it_nearly_comes() {
    let inputs: [fn(usize) -> String; 6] = [
        |n| format!("h{}\n{}x", " ".repeat(n / 100), " ".repeat(4 * n)),
        |n| "(* ".repeat(n),
        |n| "(*".repeat(n) + &"*)".repeat(n - 1),
        |n| format!("r{}~{}", "#".repeat(n), "#".repeat(4 * n)),
        |n| format!("r{}~{}", "#".repeat(n), ("#".repeat(n - 1) + "~").repeat(4)),
        |n| format!("[{0}[[{0}[{1}", "=".repeat(n), format!("]{}", "=".repeat(n)).repeat(4)),
    ];
    for input_of in inputs {
        assert_linear_in_memory::<Commented>(|n| format!("/ {}", input_of(n)));
        assert_linear(input_of, fed_bytewise);
    }
}

#[test]
fn closers_that_are_escaped_or_refused_are_passed_once() {
    #[derive(Lexer)]
    enum Raw {
        #[regex("(?s).", until = "<?", exclusive = true, or_end = true, escape = "\\")]
        #[regex(
            "r(?<tag>#*)~",
            until = "{tag}",
            escape = "\\{tag}",
            closer_followed_by = "#{0,9}!",
            or_end = true
        )]
        Text,
    }
    let inputs: [fn(usize) -> String; 6] = [
        |n| "<?".repeat(n),
        |n| "\\<?".repeat(n),
        |n| "\\".repeat(n) + "<?",
        |n| format!("r{}~{}", "#".repeat(n), "#".repeat(4 * n)),
        |n| format!("r{}~{}", "#".repeat(n), format!("\\{}", "#".repeat(n)).repeat(4)),
        |n| format!("r#~{}", "\\a#".repeat(n)),
    ];
    for input_of in inputs {
        assert_linear_in_memory::<Raw>(input_of);
        assert_linear(input_of, |input| feed_bytewise(Raw::feeder(), input));
    }
}

#[test]
fn a_closer_that_openers_keep_overlapping_is_not_compared_afresh_each_time() {
    #[derive(Lexer)]
    enum Overlapped {
        #[token("ba", until = "abababababababababab", nested = true)]
        #[token(
            "dc",
            until = "cdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcdcd",
            nested = true
        )]
        Nested,
    }
    let [(short, _), (long, _)] = ["ba", "dc"].map(|opener| {
        let input = opener.repeat(5000);
        steps_in(|| Overlapped::lexer(&input).count())
    });
    assert!(long < short + short / 10, "{short} steps grew to {long}");
}

#[test]
fn a_margin_that_arrives_a_byte_at_a_time_is_read_a_fixed_number_of_times() {
    crate::lexer! {
        #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent))]
        enum Lines;
        skip ' '+;
        skip '\x0C'+;
        'a' => A;
        '\n' => Newline;
        Indent;
        Dedent;
    }
    let input_of = |n| format!("a\n{}{}a", " ".repeat(n), "\x0C".repeat(n));
    assert_linear(input_of, |input| feed_bytewise(Lines::feeder(), input));
}

#[test]
fn only_a_grammar_that_can_back_up_without_bound_has_a_guard() {
    use crate::lexer::Automaton;

    #[derive(Lexer)]
    enum Bounded {
        #[regex("[0-9]+(e[+-]?[0-9]+)?")]
        Number,
    }
    assert_eq!(size_of::<<Bounded as Automaton>::__GuardBits>(), 0);
    assert_eq!(size_of::<<Commented as Automaton>::__GuardBits>(), 8);
}
