//! Strings that hold expressions that hold strings, as in `"sum: ${add("${x}", 1)}"`.
//!
//! Run it with `cargo run --example interpolation -- '"a ${b} c"'`.

lexgen::lexer! {
    #[derive(Debug, PartialEq)]
    enum Token<'s>;

    skip [" \t\r\n"]+;
    ['a'-'z' '_']+ => Name(&'s str);
    ['0'-'9']+ => Number(u64);
    ["(),+"] => Punct(char);
    '"' => Quote, push = Text;
    // A block pushes too, so that its `}` does not end the interpolation around it.
    '{' => Open, push = Initial;
    '}' => Close, pop;

    mode Text {
        [^ '"' '\\' '$']+ | '$' => Chunk(&'s str);
        '\\' _ => Escape(char), unescape;
        "${" => Interpolate, push = Initial;
        '"' => Quote, pop;
    }
}

fn unescape<'s>(lex: &mut lexgen::Lexer<'s, Token<'s>>) -> Result<char, &'static str> {
    match lex.slice() {
        r"\n" => Ok('\n'),
        r"\$" => Ok('$'),
        r"\\" => Ok('\\'),
        r#"\""# => Ok('"'),
        _ => Err("unknown escape"),
    }
}

fn main() {
    let source = std::env::args().nth(1).unwrap_or(r#""sum: ${add("${x}", 1)}\n""#.into());
    for (item, span) in Token::lexer(&source).spanned() {
        match item {
            Ok(token) => println!("{span:?}\t{token:?}"),
            Err(error) => println!("error: {error}"),
        }
    }
}

#[test]
fn strings_blocks_and_interpolations_nest() {
    use Token::{Chunk, Close, Escape, Interpolate, Name, Open, Quote};
    let tokens: Result<Vec<_>, _> = Token::lexer(r#""$ ${ {a} "}" }\$""#).collect();
    let inner = [Open, Name("a"), Close, Quote, Chunk("}"), Quote];
    let before = [Quote, Chunk("$"), Chunk(" "), Interpolate];
    let expected = before.into_iter().chain(inner).chain([Close, Escape('$'), Quote]);
    assert_eq!(tokens, Ok(expected.collect()));
}

#[test]
fn errors_point_to_the_escape_and_to_what_is_left_open() {
    let errors = Token::lexer(r#""\q ${a"#).filter_map(Result::err);
    assert_eq!(
        errors.map(|error| error.to_string()).collect::<Vec<_>>(),
        ["unknown escape at bytes 1..3", "the input ends before this is closed at bytes 4..6"]
    );
}
