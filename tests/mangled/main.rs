//! Whatever tokens the front ends get, they answer with errors or with Rust, and never panic.
//!
//! `LEXGEN_MANGLED_SEED` and `LEXGEN_MANGLED_ROUNDS` vary the specs.

mod fuzzed_options;
mod mangling;
mod samples;
mod specs;

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use lexgen_core::expand_rule_list;
use lexgen_core::spec::{Duty, EnumOption, RuleOption, VariantOption};
use mangling::mangle;
use proc_macro2::TokenStream;
use samples::Table;
use specs::{Dice, Macro, SHAPES, Spec, has_errors};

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
    set both = [A, B]; set value = [Num, ^];
    mode both { '-' => Minus, after = [value, If]; include "tests/include/blanks.rules"; }
    mode A, B { [^'"']+ => Chunk(&'s [u8]); '"' => Quote, push = Initial; }
    mode _ { skip "\\\n"; }
    #[eof] End;"##;

impl Dice for Rng {
    fn roll(&mut self, count: usize) -> usize {
        self.usize(..count)
    }
}

fn setting(name: &str) -> Option<usize> {
    let value = std::env::var(name).ok()?;
    Some(value.parse().unwrap_or_else(|_| panic!("{name} must be a number, not {value:?}")))
}

fn expand(written_for: Macro, spec: &TokenStream) -> TokenStream {
    let expansion = catch_unwind(AssertUnwindSafe(|| written_for.expand(spec.clone())));
    let expansion = expansion.unwrap_or_else(|_| panic!("{written_for:?} panicked on {spec}"));
    assert!(!expansion.is_empty(), "no answer to {spec}");
    expansion
}

/// Runs `round` many times. It returns an expansion, and some of those must be errors and some not.
fn run_rounds(mut round: impl FnMut(&mut Rng) -> TokenStream) {
    let rounds = setting("LEXGEN_MANGLED_ROUNDS").unwrap_or(300);
    let mut rng = Rng::with_seed(setting("LEXGEN_MANGLED_SEED").unwrap_or(3) as u64);
    let refused = (0..rounds).filter(|_| has_errors(&round(&mut rng))).count();
    assert!((rounds / 4..rounds).contains(&refused), "{refused} of {rounds} were refused");
}

fn expand_mangled(written_for: Macro, mut spec: TokenStream, rng: &mut Rng) -> TokenStream {
    for _ in 0..rng.usize(1..5) {
        spec = mangle(spec, rng);
    }
    expand(written_for, &spec)
}

fn survives_mangling(written_for: Macro, source: &str) {
    let spec: TokenStream = source.parse().unwrap();
    let expansion = expand(written_for, &spec);
    assert!(!has_errors(&expansion), "{expansion}");
    run_rounds(|rng| expand_mangled(written_for, spec.clone(), rng));
}

#[test]
fn the_derive_survives_mangled_specs() {
    survives_mangling(Macro::Derive, DERIVE);
}

#[test]
fn the_rule_list_survives_mangled_specs() {
    survives_mangling(Macro::RuleList, RULE_LIST);
}

#[test]
fn any_mix_of_options_expands_to_rust() {
    run_rounds(|rng| {
        let spec = Spec::random(rng);
        let expansion = expand(spec.written_for, &spec.tokens());
        if let Err(error) = syn::parse2::<syn::File>(expansion.clone()) {
            panic!("{error}, in the expansion of {}", spec.tokens());
        }
        expansion
    });
}

#[test]
fn any_mix_of_options_survives_mangling() {
    run_rounds(|rng| {
        let spec = Spec::random(rng);
        expand_mangled(spec.written_for, spec.tokens(), rng)
    });
}

/// A sample that is always refused would never reach the later stages of the compiler.
#[test]
fn every_option_has_samples_that_compile() {
    fn check<T: Table>(add: fn(&mut Spec, &'static str)) {
        for name in T::NAMES {
            assert!(!T::samples_of(name).is_empty(), "`{name}` has no sample");
            for sample in T::samples_of(name) {
                assert!(sample.starts_with(name), "`{sample}` is no sample of `{name}`");
                for written_for in [Macro::Derive, Macro::RuleList] {
                    let expansions = Vec::from_iter(SHAPES.iter().map(|&shape| {
                        let mut spec = Spec::plain(written_for, shape);
                        add(&mut spec, sample);
                        expand(written_for, &spec.tokens())
                    }));
                    let is_refused = expansions.iter().all(has_errors);
                    assert!(
                        !is_refused,
                        "`{sample}` is always refused: {:.300}",
                        expansions[0].to_string()
                    );
                }
            }
        }
    }
    check::<RuleOption>(|spec, sample| spec.rule_options.push(sample));
    check::<EnumOption>(|spec, sample| spec.enum_options.push(sample.into()));
    check::<VariantOption>(|spec, sample| spec.variant_options.push(sample));
    check::<Duty>(|spec, sample| spec.add_layout(&[sample]));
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
