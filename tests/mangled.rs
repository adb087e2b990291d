//! Whatever tokens the front ends get, they answer with errors or with Rust, and never panic.
#![allow(clippy::incompatible_msrv, reason = "the oldest Rust does not run this test")]

use std::panic::catch_unwind;

use fastrand::Rng;
use lexgen_core::{expand_derive, expand_rule_list};
use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};

const DERIVE: &str = r##"
    #[lexer(skip " +", skip("#", |lex| lex.bump(1), priority = 2), subpattern d = "[0-9]")]
    #[lexer(extras = Vec<u8>, error(E, make), modes(Text), lifetime = 's, max_mode_depth = 9)]
    pub enum Token<'s, T: Copy, const N: usize> where T: Eq {
        #[token("if", ignore(ascii_case))] If = 1,
        #[regex(r"(?&d)+(\.(?&d){1,2})?", not_followed_by = "[a-c]")] Num(T),
        #[regex(r"(?i)[x-zé]+(?-u:\b)|^<.*?>", callback = f::<A, B>)] Id { name: &'s str },
        #[pattern('"' !('a' _*) & [^'b'-'d']{0,2}, push = Text)] Open,
        #[token(b"'", mode(Text), pop, extend = |a, b| None)] Close,
        #[eof] End,
        #[fallback] Bad(&'s str),
    }"##;

const RULE_LIST: &str = r##"
    #[derive(Debug)] #[lexer(utf8 = false, ignore(case), crate = a::b, entry_modes(B))]
    pub(crate) enum Token<'s>;
    let d = ['0'-'9' "_"];
    let n = d+ ('.' d{1,})?;
    skip [b' ' b'\xFF']+, |lex| ();
    /// Docs.
    "if" => If = 3, followed_by = pattern(' ' | '(');
    n - "0" | re("é(?&d)") => Num(u8), priority = -1;
    '"' => Quote, switch = A;
    mode A, B { [^'"']+ => Chunk(&'s [u8]); '"' => Quote, push = Initial; }
    mode _ { skip "\\\n"; }
    #[eof] End;"##;

const STRAYS: &str = r##"_ ! - | & * ? ; , = => < > :: # () [] {} {0} {3,1} 0 -1 1.5 99999999999999999999999
    "" '\0' b"\xFF" c"c" "a"x 'a Self self crate r#fn r#Text mode skip let re pattern enum struct pop none"##;

const REGEX_STRAYS: &[&str] = &[
    "(", ")", "[", "]", "\\", "{", "*", "?", "|", "^", "é", "\n", "(?&d)", "(?&", "(?-u)", "(?x)#",
    "\\xFF", "\\1",
];

fn trees(source: &str) -> Vec<TokenTree> {
    source.parse::<TokenStream>().unwrap().into_iter().collect()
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
fn mangle(tokens: &mut Vec<TokenTree>, mut place: usize, rng: &mut Rng) {
    let mut index = 0;
    while place >= size(&tokens[index]) {
        place -= size(&tokens[index]);
        index += 1;
    }
    let token = tokens[index].clone();
    if let (TokenTree::Group(group), 1..) = (&token, place) {
        let mut inner = group.stream().into_iter().collect();
        mangle(&mut inner, place - 1, rng);
        tokens[index] = Group::new(group.delimiter(), inner.into_iter().collect()).into();
        return;
    }
    if let Ok(text) = syn::parse2::<syn::LitStr>(token.clone().into())
        && rng.bool()
    {
        let mut text = text.value();
        let at = text.floor_char_boundary(rng.usize(..=text.len()));
        text.insert_str(at, rng.choice(REGEX_STRAYS).unwrap());
        tokens[index] = Literal::string(&text).into();
        return;
    }
    let stray = trees(rng.choice(STRAYS.split_whitespace().collect::<Vec<_>>()).unwrap());
    let other = rng.usize(..tokens.len());
    match rng.u8(..6) {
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

fn has_errors(expansion: &TokenStream) -> bool {
    expansion
        .clone()
        .into_iter()
        .any(|tree| matches!(tree, TokenTree::Ident(name) if name == "compile_error"))
}

fn survives_mangling(source: &str, expand: fn(TokenStream) -> TokenStream) {
    const ROUNDS: usize = 300;
    assert!(!has_errors(&expand(source.parse().unwrap())), "{}", expand(source.parse().unwrap()));
    let (mut rng, mut refused) = (Rng::with_seed(3), 0);
    for _ in 0..ROUNDS {
        let mut tokens = trees(source);
        for _ in 0..rng.usize(1..5) {
            let place = rng.usize(..tokens.iter().map(size).sum::<usize>());
            mangle(&mut tokens, place, &mut rng);
        }
        let spec: TokenStream = tokens.into_iter().collect();
        let input = std::panic::AssertUnwindSafe(spec.clone());
        let expansion =
            catch_unwind(|| expand({ input }.0)).unwrap_or_else(|_| panic!("on {spec}"));
        assert!(!expansion.is_empty(), "no answer to {spec}");
        refused += usize::from(has_errors(&expansion));
    }
    assert!((ROUNDS / 2..ROUNDS).contains(&refused), "{refused} were refused");
}

#[test]
fn the_derive_survives_mangled_specs() {
    survives_mangling(DERIVE, expand_derive);
}

#[test]
fn the_rule_list_survives_mangled_specs() {
    survives_mangling(RULE_LIST, expand_rule_list);
}

#[test]
fn definitions_that_double_or_chain_without_end_are_refused() {
    let chain = |first: &str, next: &dyn Fn(usize) -> String, len: usize| {
        let steps: String = (0..len).map(|i| format!("let d{} = {};", i + 1, next(i))).collect();
        let source = format!("enum T; 'a' d{len} => A; let d0 = {first}; {steps}");
        has_errors(&expand_rule_list(source.parse().unwrap()))
    };
    assert!(chain("'a'", &|i| format!("d{i} d{i}"), 60));
    assert!(chain(r#"re("")"#, &|i| format!(r#"re("(?&d{i})(?&d{i})")"#), 60));
    assert!(chain("'a'", &|i| format!("d{i} 'a'"), 1000));
    assert!(!chain("'a'", &|i| format!("d{i} 'a'"), 20));
}
