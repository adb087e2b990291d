//! Writes specs that combine the sample options at random, and expands them. The fuzzer uses this module too.

use lexgen_core::spec::{Duty, EnumOption, RuleOption, VariantOption};
use proc_macro2::{TokenStream, TokenTree};

use crate::samples::Table;

/// A source of choices: a seeded generator in the tests, and the input in the fuzzer.
pub trait Dice {
    /// A number below `count`.
    fn roll(&mut self, count: usize) -> usize;

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.roll(choices.len())]
    }
}

/// One of the macros.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Macro {
    Derive,
    Logos,
    RuleList,
}

impl Macro {
    pub const ALL: [Self; 3] = [Self::Derive, Self::RuleList, Self::Logos];

    pub fn expand(self, spec: TokenStream) -> TokenStream {
        match self {
            Self::Derive => lexgen_core::expand_derive(spec),
            Self::Logos => lexgen_core::expand_logos_derive(spec),
            Self::RuleList => lexgen_core::expand_rule_list(spec),
        }
    }
}

/// The regex and the fields of a variant. Between them, these suit every option of a rule.
pub const SHAPES: &[(&str, &str)] = &[
    ("<<", ""),
    ("<(?<a>[a-z]+)", ""),
    ("<(?<a>(?&d)+)_?", "(u32)"),
    (r"<(?<a>[^>\n]*?)>", "(Cow<'s, str>)"),
    (r"<(?<a>(?&d)+)(?<b>é(?m:$))?", "{ a: u8, b: Option<String> }"),
];

/// A spec of a few fixed rules, and of one variant, `Subject`, that has the options under test.
#[derive(Clone, Debug)]
pub struct Spec {
    pub written_for: Macro,
    pub shape: (&'static str, &'static str),
    pub enum_options: Vec<String>,
    pub variant_options: Vec<&'static str>,
    pub rule_options: Vec<&'static str>,
}

impl Spec {
    pub fn plain(written_for: Macro, shape: (&'static str, &'static str)) -> Self {
        let (enum_options, variant_options, rule_options) = Default::default();
        Self { written_for, shape, enum_options, variant_options, rule_options }
    }

    pub fn random(dice: &mut impl Dice) -> Self {
        let mut spec = Self::plain(dice.pick(&Macro::ALL), dice.pick(SHAPES));
        spec.rule_options = some::<RuleOption>(dice, 4);
        spec.variant_options = some::<VariantOption>(dice, 1);
        spec.enum_options.extend(some::<EnumOption>(dice, 3).into_iter().map(String::from));
        if dice.roll(3) == 1 {
            spec.add_layout(&some::<Duty>(dice, 3));
        }
        spec
    }

    /// Adds `layout` with these parts, and with those that it cannot do without.
    pub fn add_layout(&mut self, parts: &[&str]) {
        let mut all = vec!["newline = Newline", "indent = Indent", "dedent = Dedent"];
        all.retain(|part| !parts.contains(part));
        all.extend(parts);
        self.enum_options.push(format!("layout({})", all.join(", ")));
    }

    pub fn tokens(&self) -> TokenStream {
        let attribute = if self.written_for == Macro::Logos { "logos" } else { "lexer" };
        let (regex, fields) = self.shape;
        let options = String::from_iter(self.rule_options.iter().flat_map(|it| [", ", it]));
        let on_variant = self.variant_options.iter().map(|it| format!("#[{attribute}({it})]"));
        let on_variant = String::from_iter(on_variant);
        let on_enum = self.enum_options.iter().map(|it| format!("#[{attribute}({it})]"));
        let mut on_enum = String::from_iter(on_enum);
        if !on_enum.contains("(modes(") {
            on_enum += &format!("#[{attribute}(modes(Text))]");
        }
        let generics = if format!("{on_enum}{fields}").contains("'s") { "<'s>" } else { "" };
        let source = if self.written_for == Macro::RuleList {
            format!(
                r#"{on_enum} enum Token{generics};
                let d = ['0'-'9'];
                skip ' '+;
                ['a'-'z']+ => Word; '\n' => Newline; '(' => Open, push = Text;
                {on_variant} re({regex:?}) => Subject {fields} {options};
                ')' => Close, mode = Text, pop;
                Indent; Dedent; #[lexer(trivia)] Ignored;"#
            )
        } else {
            format!(
                r#"{on_enum} #[{attribute}(skip " +", subpattern d = "[0-9]")]
                enum Token{generics} {{
                    #[regex("[a-z]+")] Word, #[token("\n")] Newline, #[token("(", push = Text)] Open,
                    {on_variant} #[regex({regex:?} {options})] Subject {fields},
                    #[token(")", mode = Text, pop)] Close,
                    Indent, Dedent, #[{attribute}(trivia)] Ignored,
                }}"#
            )
        };
        source.parse().expect("the samples are Rust tokens")
    }
}

/// Up to `most` samples from a table.
fn some<T: Table>(dice: &mut impl Dice, most: usize) -> Vec<&'static str> {
    let samples = T::all_samples();
    (0..dice.roll(most + 1)).map(|_| dice.pick(&samples)).collect()
}

pub fn has_errors(expansion: &TokenStream) -> bool {
    let is_error = |tree| matches!(tree, TokenTree::Ident(name) if name == "compile_error");
    expansion.clone().into_iter().any(is_error)
}
