//! Damages a spec, one token at a time. The fuzzer uses this module too.
#![allow(clippy::incompatible_msrv, reason = "the oldest Rust does not run this test")]

use lexgen_core::spec::{Duty, EnumOption, RuleOption, VariantOption};
use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};

use crate::specs::Dice;

const STRAYS: &str = r##"_ ! - | & * ? ; , = => < > :: # () [] {} {0} {3,1} 0 -1 1.5 99999999999999999999999
    "" '\0' b"\xFF" c"c" "a"x 'a Self self crate r#fn r#Text mode skip let re pattern enum struct pop none"##;

const REGEX_STRAYS: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "\\",
    "{",
    "*",
    "?",
    "|",
    "^",
    "é",
    "\n",
    "(?&d)",
    "(?&",
    "(?-u)",
    "(?x)#",
    "\\xFF",
    "\\1",
    "}",
    "{a}",
    "(?<a>)",
    "(?<body>x)?",
    "\\b",
    "$",
];

/// Changes one token of a spec.
pub fn mangle(spec: TokenStream, dice: &mut impl Dice) -> TokenStream {
    let mut tokens = Vec::from_iter(spec);
    let count = tokens.iter().map(size).sum();
    if count > 0 {
        mangle_at(&mut tokens, dice.roll(count), dice);
    }
    tokens.into_iter().collect()
}

fn size(tree: &TokenTree) -> usize {
    match tree {
        TokenTree::Group(group) => {
            1 + group.stream().into_iter().map(|tree| size(&tree)).sum::<usize>()
        }
        _ => 1,
    }
}

/// Changes the token at `place`, counting those inside groups.
fn mangle_at(tokens: &mut Vec<TokenTree>, mut place: usize, dice: &mut impl Dice) {
    let mut index = 0;
    while place >= size(&tokens[index]) {
        place -= size(&tokens[index]);
        index += 1;
    }
    let token = tokens[index].clone();
    if let (TokenTree::Group(group), 1..) = (&token, place) {
        let mut inner = group.stream().into_iter().collect();
        mangle_at(&mut inner, place - 1, dice);
        tokens[index] = Group::new(group.delimiter(), inner.into_iter().collect()).into();
        return;
    }
    if let Ok(text) = syn::parse2::<syn::LitStr>(token.clone().into())
        && dice.roll(2) == 0
    {
        let mut text = text.value();
        let at = text.floor_char_boundary(dice.roll(text.len() + 1));
        text.insert_str(at, dice.pick(REGEX_STRAYS));
        tokens[index] = Literal::string(&text).into();
        return;
    }
    let names = [RuleOption::NAMES, EnumOption::NAMES, VariantOption::NAMES, Duty::NAMES].concat();
    let strays = if dice.roll(3) == 0 { names } else { STRAYS.split_whitespace().collect() };
    let stray: TokenStream = dice.pick(&strays).parse().unwrap();
    let other = dice.roll(tokens.len());
    match dice.roll(6) {
        0 => drop(tokens.remove(index)),
        1 => drop(tokens.splice(index..index, stray)),
        2 => drop(tokens.splice(index..=index, stray)),
        3 => tokens.swap(index, other),
        4 => tokens.insert(other, token),
        _ => {
            let wrapped = tokens.drain(index.min(other)..index.max(other)).collect();
            tokens.insert(index.min(other), Group::new(Delimiter::None, wrapped).into());
        }
    }
}
