//! The enum that `lossy` declares lexes bytes as the first enum lexes them with each stray byte replaced.

use std::fmt::Debug;

use fastrand::Rng;
use lexgen::{Error, ErrorKind, Feeder, Lex, Lexer, Span, Streamable, TokenBuffer, lexer};

lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(lossy(ByteWord, stray = 'é'), modes(Code, Text))]
    enum Word;

    skip re(r"\s+");
    "if" => If;
    "café" => Cafe;
    re(r"\p{L}+") => Name;
    re(r"\B\.[0-9]+") => Fraction;
    '.' => Dot, not_followed_by = "€";
    re(r"\.\p{L}+!") => Shout;
    '€' => Euro;
    '#' [^'\n']* => Comment, |lex| lex.span().len() < 1000;
    '"' => Quote, push = Text;
    mode Text {
        [^'"']+ => Chars;
        '"' => Quote, pop;
    }
}

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(lossy = ByteLine, skip " +")]
#[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent))]
enum Line {
    #[regex(r"[^\x00-\x7F]")]
    Wide,
    #[regex("[a-z]+")]
    Name,
    #[token(".", after = Wide)]
    Dot,
    #[token("\n")]
    Newline,
    Indent,
    Dedent,
    #[fallback]
    Other,
}

/// Parted by `|`. They hold overlong forms, a surrogate, and characters that are cut short.
const PIECES: &[u8] = b" | |\n|\n |if|caf|a|1|.|.|!|\"|#|\xC3\xA9|\xE2\x82\xAC|\xC2\xA0|\xF0\x9F\xA6\x80|\xE9|\xFF|\x80|\
    \xC3|\xA9|\xE2\x82|\xAC|\xF0\x9F|\xC0\x80|\xE0\x80\x80|\xED\xA0\x80|\xF4\x90\x80\x80|aaaaaaaaaaaaaaaaaaaa";

type Items<T> = Vec<(Result<T, ErrorKind>, Span)>;

/// The text with each stray byte replaced, and for each of its offsets that in the bytes.
fn decode(bytes: &[u8], stray: char) -> (String, Vec<usize>) {
    let (mut text, mut offsets) = (String::new(), vec![0]);
    for chunk in bytes.utf8_chunks() {
        let valid = chunk.valid().chars().map(|c| (c, c.len_utf8()));
        for (c, len) in valid.chain(chunk.invalid().iter().map(|_| (stray, 1))) {
            text.push(c);
            offsets.resize(text.len() + 1, offsets[offsets.len() - 1] + len);
        }
    }
    (text, offsets)
}

fn take_all<'s, B: Lex<'s, Error = Error>, T: From<B>>(lex: &mut Lexer<'s, B>) -> Items<T> {
    let next = || Some((lex.next_token()?.map(T::from).map_err(|it| it.kind()), lex.span()));
    std::iter::from_fn(next).collect()
}

fn check<T, B>(stray: char)
where
    T: for<'s> Lex<'s, Source = str, Extras = (), Error = Error> + From<B> + Debug + PartialEq,
    B: for<'s> Lex<'s, Source = [u8], Extras = (), Error = Error> + Copy,
    B: for<'s> Streamable<Text = [u8], State = (), Failure = Error, Token<'s> = B>,
{
    let pieces = Vec::from_iter(PIECES.split(|&byte| byte == b'|'));
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let count = if seed % 500 == 0 { 20_000 } else { rng.usize(..16) };
        let bytes = Vec::from_iter((0..count).flat_map(|_| *rng.choice(&pieces).unwrap()).copied());
        let (text, offsets) = decode(&bytes, stray);
        let mut expected: Items<T> = take_all::<T, T>(&mut Lexer::new(&text[..]));
        expected.iter_mut().for_each(|(_, span)| *span = offsets[span.start]..offsets[span.end]);
        let shown = bytes.escape_ascii();
        assert_eq!(take_all::<B, T>(&mut Lexer::new(&bytes[..])), expected, "{shown}");

        let mut start = Lexer::<B>::new(&bytes[..rng.usize(..=bytes.len())]).partial();
        let mut items = take_all(&mut start);
        let mut rest = Lexer::<B>::new(&bytes[..]).resume(start.span().end, &start.snapshot());
        items.extend(take_all(&mut rest));
        assert_eq!(items, expected, "cut after {} bytes of {shown}", start.source().len());

        let mut feeder = Feeder::<B>::with_extras(());
        let mut chunks = bytes.chunks(rng.usize(1..5));
        let mut items = Items::<T>::new();
        while !feeder.is_finished() {
            match chunks.next() {
                Some(chunk) => feeder.feed(chunk),
                None => feeder.finish(),
            }
            while let Some(lexeme) = feeder.next_lexeme().map(Result::unwrap) {
                items.push((lexeme.token.map(T::from).map_err(|it| it.kind()), lexeme.span));
            }
        }
        assert_eq!(items, expected, "fed {shown}");

        let mut buffer = TokenBuffer::new();
        Lexer::<B>::new(&bytes[..]).drain_into(&mut buffer);
        let drained = (0..buffer.len()).map(|at| (Ok(buffer.tokens()[at].into()), buffer.span(at)));
        assert!(drained.eq(expected.into_iter().filter(|item| item.0.is_ok())), "drained {shown}");
    }
}

#[test]
fn with_anchors_contexts_modes_and_callbacks() {
    check::<Word, ByteWord>('é');
}

#[test]
fn with_layout_and_the_previous_token() {
    check::<Line, ByteLine>(char::REPLACEMENT_CHARACTER);
}

#[test]
fn a_closer_is_made_of_the_bytes_themselves() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(lossy(Bytes, stray = 'é'))]
        enum Text;

        '<' (['à'-'ÿ'] as tag) '<' => Quoted, until = "{tag}>";
    }
    for input in [&b"<\xE9< \xE8> \xC3\xA9> \xE9>"[..], b"<\xC3\xA9< \xE9> \xC3\xA9>"] {
        let items = Vec::from_iter(Bytes::lexer(input).spanned());
        assert_eq!(items, [(Ok(Bytes::Quoted), 0..input.len())]);
    }
}
