//! Lexing allocates nothing, and a stream holds little however much passes through it.

use std::hint::black_box;

use allocation_counter::measure;
use lexgen::TokenBuffer;

lexgen::lexer! {
    #[derive(Clone, Debug, PartialEq)]
    enum Token<'s>;

    skip [' ' '\n']+;
    skip re(r"(?s)/\*.*?\*/");
    "let" => Let;
    re(r"\p{L}+") => Word(&'s str);
    re("[0-9]+") => Number(u8);
    ['/' '*'] => Operator;
    '"' => Quote, push = Text;

    mode Text {
        [^'"']+ => Chars(&'s str);
        '"' => Quote, pop;
    }
}

/// Nine items, two of them errors.
const LINE: &str = "let año 12 999 ? /* note */ \"text\" *\n";
const ITEMS_PER_LINE: usize = 9;

#[test]
fn the_counter_sees_an_allocation() {
    assert_eq!(measure(|| drop(black_box(Box::new(1)))).count_total, 1);
}

#[test]
fn tokens_errors_modes_positions_and_backing_up_allocate_nothing() {
    let input = LINE.repeat(100) + &"/* ".repeat(100);
    let mut count = 0;
    let usage = measure(|| {
        let mut lex = Token::lexer(&input);
        while let Some(item) = lex.next_token() {
            let _ = black_box((item, lex.slice(), lex.position(), lex.clone()));
            count += 1;
        }
        count += Token::lexer(&input).cursor().count();
    });
    assert_eq!((count, usage.count_total), (2 * (100 * ITEMS_PER_LINE + 200), 0));
}

#[test]
fn groups_closers_and_blocks_allocate_nothing() {
    lexgen::lexer! {
        #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent))]
        enum Parts<'s>;

        skip ' ';
        '\n' => Newline;
        (['a'-'z']* as key) ("ab" as tail)? '=' (['0'-'9' '_']+ as value) => Pair { key: &'s str, tail: Option<&'s str>, value: u8 }, separator = '_';
        'R' ('#'* as hashes) '"' => Raw(std::borrow::Cow<'s, str>), until = "\"{hashes}", capture = body, unescape = lexgen::escapes::C;
        Indent;
        Dedent;
    }
    let mut sum = 0;
    let usage = measure(|| {
        for token in Parts::lexer("cab=1_0\n R###########\"a\"###########\n") {
            sum += match token.unwrap() {
                Parts::Pair { key, tail, value } => {
                    key.len() + tail.map_or(0, str::len) + usize::from(value)
                }
                Parts::Raw(body) => body.len(),
                _ => 100,
            };
        }
    });
    assert_eq!((sum, usage.count_total), (414, 0));
}

#[test]
fn shallow_peeks_and_checkpoints_allocate_nothing() {
    let (input, mut count) = (LINE.repeat(10), 0);
    let usage = measure(|| {
        let mut cursor = Token::lexer(&input).cursor();
        while cursor.peek_nth(3).is_some() {
            cursor.rewind(cursor.checkpoint());
            count += usize::from(cursor.next_token().is_some());
        }
    });
    assert_eq!((count, usage.count_total), (10 * ITEMS_PER_LINE - 3, 0));
}

#[test]
fn a_buffer_that_is_reused_allocates_nothing() {
    let (input, mut buffer) = (LINE.repeat(3000), TokenBuffer::new());
    Token::lexer(&input).drain_into(&mut buffer);
    let usage = measure(|| Token::lexer(&input).drain_into(&mut buffer));
    assert_eq!(
        (buffer.len() + buffer.errors().len(), usage.count_total),
        (3000 * ITEMS_PER_LINE, 0)
    );
}

#[test]
fn a_reader_holds_a_few_chunks_of_a_long_input() {
    const LINES: usize = 100_000;
    let (input, mut count) = (LINE.repeat(LINES), 0);
    let usage = measure(|| {
        let mut reader = Token::reader(input.as_bytes());
        while reader.next_token().is_some() {
            count += 1;
        }
    });
    assert_eq!(count, LINES * ITEMS_PER_LINE);
    assert!(usage.bytes_max < 400_000, "{usage:?}");
}

#[test]
fn a_feeder_holds_nothing_of_what_it_has_skipped() {
    let usage = measure(|| {
        let mut feeder = Token::feeder();
        for _ in 0..20_000 {
            feeder.feed("*/ /* no token here ");
            while feeder.next_token().is_some() {}
        }
        assert!(feeder.span().start > 390_000);
    });
    assert!(usage.bytes_max < 1000, "{usage:?}");
}

#[test]
fn the_limit_on_a_token_bounds_the_memory() {
    const LIMIT: usize = 1 << 20;
    let usage = measure(|| {
        let mut reader = Token::reader(std::io::repeat(b'x')).max_token_len(LIMIT);
        assert!(matches!(reader.next_token(), Some(Err(lexgen::StreamError::TokenTooLong { .. }))));
    });
    assert!(usage.bytes_max < 4 * LIMIT as u64, "{usage:?}");
}

#[test]
fn snapshots_of_a_shallow_state_allocate_nothing() {
    lexgen::lexer! {
        #[derive(Clone)]
        #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent))]
        #[lexer(modes(Outer, Inner), max_mode_depth = 30)]
        enum Nested;

        mode _ {
            #[lexer(trivia)] [' ' '\t'] => Blank;
            '\n' => Newline;
            '(' => Open, push = Inner;
            'a' => Name;
        }
        Indent;
        Dedent;
    }
    let allocations = |depth: usize, width: usize| {
        let input = format!("a\n\t{}a\n a\n{}", " ".repeat(width - 1), "(".repeat(depth));
        let mut lex = Nested::lexer(&input).with_trivia();
        let usage = measure(|| {
            while lex.next_token().is_some() {
                black_box(Nested::lexer(&input).resume(lex.span().end, &lex.snapshot().clone()));
            }
        });
        usage.count_total
    };
    assert_eq!(allocations(21, 63), 0);
    assert!(allocations(22, 63) > 0 && allocations(21, 64) > 0);
}
