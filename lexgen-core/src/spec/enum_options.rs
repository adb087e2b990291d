//! `#[lexer(…)]` on the token type: its options, skip and reject rules, and subpatterns.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

use super::arguments::{self, Argument, Context};
use super::syntax::Pattern;
use super::{
    Case, Definition, Dialect, LayoutOption, LossyOption, Rule, RuleOptions, Spec, Target,
    rule_options,
};
use crate::Diagnostics;
use crate::automata::Universe;
use crate::automata::limits::DEFAULT_MAX_STATES;
use crate::diagnostics::{error, nearest, suggest};

const NAMES: &[&str] = &[
    "skip",
    "subpattern",
    "extras",
    "error",
    "utf8",
    "crate",
    "ignore",
    "lifetime",
    "modes",
    "entry_modes",
    "max_states",
    "max_mode_depth",
    "ties",
    "mode_type",
    "kind",
    "reject",
    "layout",
    "lossy",
];
/// Help that lists options leaves out those after these, which few specs need.
const LISTED_NAMES: usize = 12;

/// The stack lives inside the lexer, 16 bytes a level, so that modes need no allocation.
const DEFAULT_MAX_MODE_DEPTH: usize = 128;
/// The most that `max_mode_depth` can be.
pub const GREATEST_MAX_MODE_DEPTH: usize = 4096;
const GREATEST_MAX_STATES: usize = 10_000_000;

/// What holds for all the rules of a lexer.
pub struct EnumOptions {
    /// The type of `Lexer::extras`.
    pub extras: Option<syn::Type>,
    /// The user's own error type.
    pub error: Option<ErrorOption>,
    /// What the lexer reads.
    pub universe: Universe,
    /// The path of the runtime crate.
    pub runtime: Option<syn::Path>,
    /// Which letter case the rules ignore, unless they say.
    pub case: Case,
    /// The lifetime that borrows from the input.
    pub lifetime: SourceLifetime,
    /// The declared modes.
    pub modes: Vec<Ident>,
    /// The name of the enum of modes, if the spec gives one.
    pub mode_type: Option<Ident>,
    /// The type of a token's kind, if the spec asks for one.
    pub kind: Option<KindType>,
    /// The variants that indentation is made of.
    pub layout: Option<LayoutOption>,
    /// The enum that lexes any bytes by the same rules, if the spec asks for one.
    pub lossy: Option<LossyOption>,
    /// The modes that code outside the spec enters.
    pub entry_modes: Vec<Ident>,
    /// The limit on DFA states.
    pub max_states: usize,
    /// The limit on the mode stack.
    pub max_mode_depth: usize,
    /// Whose reading of the spec holds.
    pub dialect: Dialect,
    /// How rules that match the same text are ranked.
    pub ties: Ties,
    /// No option sets it: only `lexgen explain` does.
    pub alternatives: Alternatives,
    /// What each `type T = …` gives.
    pub(super) type_arguments: Vec<(Ident, TokenStream)>,
    pub(super) given: Vec<&'static str>,
}

/// What becomes of the alternatives in a regex.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alternatives {
    /// `a|b` is `[ab]`, and a shared prefix may be taken out.
    Merged,
    /// Each keeps its own states, as in a textbook.
    AsWritten,
}

/// How rules that match the same text are ranked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ties {
    /// By `priority`, then a literal before a pattern, then as they are written.
    Order,
    /// By `priority`, whose default grows with the shortest match. Equal ones are an error.
    Logos,
}

/// The type of a token's kind.
pub enum KindType {
    /// `kind = Self`.
    Own,
    /// `kind = Name`.
    Declared(Ident),
}

/// Which lifetime of the token type borrows from the input.
pub enum SourceLifetime {
    /// The spec does not say.
    Inferred,
    /// `lifetime = 's`.
    Named(syn::Lifetime),
    /// `lifetime = none`.
    Unrelated,
}

/// `error = Type` or `error(Type, callback)`.
pub struct ErrorOption {
    /// The type.
    pub ty: syn::Type,
    /// Makes a value of it from the lexer.
    pub callback: Option<TokenStream>,
}

impl Default for EnumOptions {
    fn default() -> Self {
        Self {
            extras: None,
            error: None,
            universe: Universe::Unicode,
            runtime: None,
            case: Case::Sensitive,
            lifetime: SourceLifetime::Inferred,
            modes: Vec::new(),
            mode_type: None,
            kind: None,
            layout: None,
            lossy: None,
            entry_modes: Vec::new(),
            max_states: DEFAULT_MAX_STATES,
            max_mode_depth: DEFAULT_MAX_MODE_DEPTH,
            dialect: Dialect::Lexgen,
            ties: Ties::Order,
            alternatives: Alternatives::Merged,
            type_arguments: Vec::new(),
            given: Vec::new(),
        }
    }
}

impl Spec {
    /// Reads one `#[lexer(…)]`.
    pub(super) fn read_options(&mut self, attr: &syn::Attribute, diagnostics: &mut Diagnostics) {
        let syn::Meta::List(list) = &attr.meta else {
            let name = self.options.dialect.attribute();
            let help = format!("write options in it, such as `#[{name}(skip \" +\")]`");
            return diagnostics.report(attr, format!("`#[{name}]` needs parentheses"), help);
        };
        for argument in self.options.dialect.split(list.tokens.clone(), Context::Types) {
            if let Some(result) = self.options.set_for_logos(&argument) {
                diagnostics.take(result);
                continue;
            }
            let result = option_name(&argument).and_then(|name| match name {
                "skip" => self.read_skip(&argument, diagnostics),
                "reject" => {
                    let (keyword, rest) = (&argument.0[0], argument.list().unwrap_or_default());
                    let form = "`reject(\"regex\", \"message\")`";
                    self.read_reject(
                        keyword,
                        rest,
                        Pattern::parse_regex_or_tokens,
                        form,
                        diagnostics,
                    )
                }
                "subpattern" => self.read_subpattern(&argument, diagnostics),
                _ => self.options.set(name, &argument),
            });
            diagnostics.take(result);
        }
    }

    fn read_skip(&mut self, argument: &Argument, diagnostics: &mut Diagnostics) -> syn::Result<()> {
        let written = || argument.0[1..].iter().cloned().collect();
        let (pattern, options) = arguments::split_first(argument.list().unwrap_or_else(written));
        if pattern.is_empty() || argument.value().is_some() {
            return Err(argument.malformed("`skip \"regex\"` or `skip(\"regex\", options)`"));
        }
        let pattern = Pattern::or_invalid(pattern, Pattern::parse_regex_or_tokens, diagnostics);
        let options = RuleOptions::parse(options, self.options.dialect, diagnostics);
        self.rules.push(Rule { pattern, target: Target::Skip, options });
        Ok(())
    }

    /// Reads `pattern, "message", options`, which is written as `form`.
    pub(super) fn read_reject(
        &mut self,
        keyword: &TokenTree,
        tokens: TokenStream,
        parse: fn(TokenStream) -> syn::Result<Pattern>,
        form: &str,
        diagnostics: &mut Diagnostics,
    ) -> syn::Result<()> {
        let (pattern, rest) = arguments::split_first(tokens);
        let (message, options) = arguments::split_first(rest);
        let Some(message) =
            syn::parse2::<syn::LitStr>(message).ok().filter(|_| !pattern.is_empty())
        else {
            let problem = "`reject` needs a pattern and then a message";
            return Err(error(
                keyword,
                problem,
                format!("write {form}, with any options after the message"),
            ));
        };
        let pattern = Pattern::or_invalid(pattern, parse, diagnostics);
        let options = RuleOptions::parse(options, self.options.dialect, diagnostics);
        self.rules.push(Rule { pattern, target: Target::Reject(message.value()), options });
        Ok(())
    }

    fn read_subpattern(
        &mut self,
        argument: &Argument,
        diagnostics: &mut Diagnostics,
    ) -> syn::Result<()> {
        let (name, value) = argument.binding("`subpattern name = \"regex\"`")?;
        let pattern = Pattern::or_invalid(value, Pattern::parse_regex_or_tokens, diagnostics);
        self.definitions.push(Definition { name, pattern });
        Ok(())
    }
}

fn option_name(argument: &Argument) -> syn::Result<&'static str> {
    let name = argument.0[0].to_string();
    let help = match NAMES.iter().find(|known| **known == name) {
        Some(known) => return Ok(known),
        None if name == "type" => {
            "remove it, and bound the parameter or write the concrete type in the enum".into()
        }
        None if name == "export_dir" => "remove it: `lexgen explain` draws the automata".into(),
        None if matches!(argument.0[0], TokenTree::Literal(_)) => {
            let help = format!("to skip what it matches, write `skip {name}`");
            return Err(error(&argument.0[0], "expected an option, found a literal", help));
        }
        None if name == "name" || name == "trivia" => "move it to a variant".into(),
        None if name == "source" => "write `utf8 = false` to lex bytes".into(),
        None if name != "mode"
            && (rule_options::NAMES.contains(&&*name)
                || rule_options::later_names().any(|it| it == name)) =>
        {
            format!("it belongs to one rule, as in `skip(\"regex\", {})`", argument.tokens())
        }
        None if nearest(&name, NAMES).is_some() => suggest(&name, NAMES),
        None => suggest(&name, &NAMES[..LISTED_NAMES]),
    };
    Err(error(&argument.0[0], format!("unknown lexer option `{name}`"), help))
}

impl EnumOptions {
    fn set(&mut self, name: &'static str, argument: &Argument) -> syn::Result<()> {
        if self.given.contains(&name) && !name.ends_with("modes") {
            return Err(argument.repeated());
        }
        self.given.push(name);
        match name {
            "extras" => self.extras = Some(argument.parse_value("`extras = Type`")?),
            "error" => self.error = Some(ErrorOption::parse(argument)?),
            "utf8" => {
                let is_utf8 = argument.parse_value::<syn::LitBool>("`utf8 = false`")?.value;
                self.universe = if is_utf8 { Universe::Unicode } else { Universe::Bytes };
            }
            "crate" => self.runtime = Some(argument.parse_value("`crate = path::to::lexgen`")?),
            "ignore" => self.case = Case::parse(argument)?,
            "lifetime" if argument.value().is_some_and(|value| value.to_string() == "none") => {
                self.lifetime = SourceLifetime::Unrelated;
            }
            "lifetime" => {
                let name = argument.parse_value("`lifetime = 's` or `lifetime = none`")?;
                self.lifetime = SourceLifetime::Named(name);
            }
            "ties" if argument.value().is_some_and(|value| value.to_string() == "logos") => {
                self.ties = Ties::Logos;
            }
            "ties" => return Err(argument.malformed("`ties = logos`")),
            "mode_type" => self.mode_type = Some(argument.parse_value("`mode_type = Name`")?),
            "kind" if argument.value().is_some_and(|value| value.to_string() == "Self") => {
                self.kind = Some(KindType::Own);
            }
            "kind" => {
                let name = argument.parse_value("`kind = Name` or `kind = Self`")?;
                self.kind = Some(KindType::Declared(name));
            }
            "layout" => self.layout = Some(LayoutOption::parse(argument)?),
            "lossy" => self.lossy = Some(LossyOption::parse(argument)?),
            "modes" => self.modes.extend(argument.parse_names("`modes(A, B)`")?),
            "entry_modes" => self.entry_modes.extend(argument.parse_names("`entry_modes(A, B)`")?),
            "max_states" => self.max_states = argument.parse_number(1..=GREATEST_MAX_STATES)?,
            _ => self.max_mode_depth = argument.parse_number(1..=GREATEST_MAX_MODE_DEPTH)?,
        }
        Ok(())
    }
}

impl ErrorOption {
    fn parse(argument: &Argument) -> syn::Result<Self> {
        let form = "`error = Type` or `error(Type, callback)`";
        let Some(list) = argument.list() else {
            return Ok(Self { ty: argument.parse_value(form)?, callback: None });
        };
        let parser = |input: ParseStream| {
            let ty = input.parse()?;
            if !input.is_empty() {
                input.parse::<syn::Token![,]>()?;
            }
            Ok((ty, input.parse::<TokenStream>()?))
        };
        let (ty, rest) = parser.parse2(list).map_err(|_| argument.malformed(form))?;
        match &arguments::split(rest, Context::Expressions)[..] {
            [] => Ok(Self { ty, callback: None }),
            [only] if only.value().is_none() || arguments::is_word(&only.0[0], "callback") => {
                Ok(Self { ty, callback: Some(only.callback()) })
            }
            _ => Err(argument.malformed(form)),
        }
    }
}
