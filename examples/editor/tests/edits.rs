//! After any edit a document has the items of its whole text, and has lexed little to get them.

use std::fmt::Debug;

use fastrand::Rng;
use lexgen::{Error, HasKind, Lexer, Streamable};
use lexgen_editor_example::{Document, Item};
use lexgen_language_examples::{javascript, python};

type Python = Document<python::Token<'static>, python::Kind>;
type JavaScript = Document<javascript::Token<'static>, javascript::Kind>;

const PYTHON: &str = "class A:\n    '''One,\n    two.'''\n    def f(self, x=(1,\n  2)):\n        \
                      if x:  # why\n\t\treturn 'é' \\\n + 1.5\n\n        pass\nA()\n";
const JAVASCRIPT: &str = "#!/bin/node\n/* one\n two */ function f(a) {\n  if (a) /x/.test(a\n) / 2;\n  \
                          return `é\n${ {b: a ? 1 : 2}.b }\n`\n}\n// end\n";

/// What edits insert, parted by `|`. Many open or close something, or change the token before.
const PIECES: &str = "\n|\n|\r|\r\n| |    |\t|\x0C|\u{FEFF}|a|if|1|.|é|(|)|[|]|{|}|'|\"|'''|\"\"\"|\\|\\\n|#|#!|\
                      /|*|/*|*/|//|`|${|?|:|=|\nif a:\n  b\n    c\n";

fn edit_at_random<T, K>(sample: &str)
where
    T: for<'s> Streamable<Text = str, State = (), Failure = Error, Token<'s>: HasKind<Kind = K>>,
    K: Copy + Debug + PartialEq,
{
    let pieces = Vec::from_iter(PIECES.split('|'));
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let mut text = sample.repeat(rng.usize(..5));
        let mut document = Document::<T, K>::new(&text);
        for _ in 0..30 {
            let offsets = Vec::from_iter(text.char_indices().map(|it| it.0).chain([text.len()]));
            let start = rng.usize(..offsets.len());
            let most = *rng.choice(&[0, 0, 1, 3, 60]).unwrap();
            let end = (start + rng.usize(..=most)).min(offsets.len() - 1);
            let new: String = (0..rng.usize(..3)).map(|_| *rng.choice(&pieces).unwrap()).collect();
            text.replace_range(offsets[start]..offsets[end], &new);
            document.edit(start..end, &new).unwrap();

            let whole = Lexer::<T::Token<'_>>::new(&text).with_trivia().spanned();
            let expected: Vec<Item<K>> = whole
                .map(|(item, span)| (item.map(|it| it.kind()).map_err(|it| it.kind()), span))
                .collect();
            assert_eq!(Vec::from_iter(document.items_from(0)), expected, "seed {seed}: {text:?}");

            let line = rng.usize(..document.text().len_lines());
            let line_start = document.text().line_to_byte(line);
            let left_out = expected.len() - document.items_from(line).count();
            assert!(expected[..left_out].iter().all(|(_, span)| span.end <= line_start));
        }
    }
}

#[test]
fn random_edits_to_python() {
    edit_at_random::<python::Token, _>(PYTHON);
}

#[test]
fn random_edits_to_javascript() {
    edit_at_random::<javascript::Token, _>(JAVASCRIPT);
}

#[test]
fn an_edit_is_lexed_until_the_state_is_the_old_one() {
    let mut document = Python::new(&"if a:\n    b\n    c\nd\n".repeat(1000));
    assert_eq!(document.edit(10..11, "name").unwrap(), 1..2);
    assert_eq!(document.edit(14..14, "\n    e").unwrap(), 1..3);
    // The block is now wider, so each of its old lines is an error, up to the `d` that closes it.
    assert_eq!(document.edit(6..6, "  ").unwrap(), 1..5);
    assert_eq!(document.edit(0..0, "(").unwrap(), 0..4002);
}

#[test]
fn an_edit_can_change_a_token_of_an_earlier_line() {
    let mut document = JavaScript::new("a /* b\nc\nd * / e\n");
    assert!(document.items_from(0).any(|(kind, span)| kind.is_err() && span == (2..17)));
    document.edit(12..13, "").unwrap();
    assert!(document.items_from(0).any(|item| item == (Ok(javascript::Kind::Comment), 2..13)));
}

#[test]
fn a_range_that_the_text_lacks_changes_nothing() {
    let mut document = Python::new("a\nb\n");
    let items = Vec::from_iter(document.items_from(0));
    for (start, end) in [(3, 1), (2, 9), (9, 9)] {
        assert!(document.edit(start..end, "c").is_err());
    }
    assert_eq!(document.text(), "a\nb\n");
    assert_eq!(Vec::from_iter(document.items_from(0)), items);
}
