//! Parses `#[lexer(…)]` on the token type: its options, its skip and reject rules, its subpatterns and
//! its sets.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

use super::arguments::{self, Argument, Context};
use super::sets::Set;
use super::syntax::Pattern;
use super::{
    Case, Conventions, Definition, Dialect, EnumOption, LayoutOption, LossyOption, Rule,
    RuleOption, RuleOptions, Spec, Target, Ties, VariantOption,
};
use crate::Diagnostics;
use crate::automata::Universe;
use crate::automata::limits::DEFAULT_MAX_STATES;
use crate::diagnostics::{Origin, error, suggest};

/// The mode stack lives inside the lexer, so that modes need no allocation. Each level takes 16 bytes.
const DEFAULT_MAX_MODE_DEPTH: usize = 128;
/// The most that `max_mode_depth` can be.
pub const GREATEST_MAX_MODE_DEPTH: usize = 4096;
const GREATEST_MAX_STATES: i128 = 10_000_000;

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
    /// The declared modes, each with the place of its declaration.
    pub modes: Vec<(Ident, Origin)>,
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
    /// What the rules mean where lexgen and logos differ.
    pub conventions: Conventions,
    /// What becomes of the alternatives in a regex. No option sets this: only `lexgen explain` does.
    pub alternatives: Alternatives,
    /// The files that `include` has read, as it names them.
    pub included: Vec<String>,
    /// The sets, until they are filled in.
    pub(super) sets: Vec<Set>,
    pub(super) dialect: Dialect,
    /// What each of logos' `type T = …` gives.
    pub(super) type_arguments: Vec<(Ident, TokenStream)>,
    pub(super) given: Vec<EnumOption>,
}

/// What becomes of the alternatives in a regex.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alternatives {
    /// `a|b` is `[ab]`, and a shared prefix may be taken out.
    Merged,
    /// Each keeps its own states, as in a textbook.
    AsWritten,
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
    /// The expression that makes a value of that type from the lexer.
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
            conventions: Conventions::LEXGEN,
            alternatives: Alternatives::Merged,
            included: Vec::new(),
            sets: Vec::new(),
            type_arguments: Vec::new(),
            given: Vec::new(),
        }
    }
}

impl Spec {
    /// Reads one `#[lexer(…)]`.
    pub(super) fn read_options(&mut self, attr: &syn::Attribute, diagnostics: &mut Diagnostics) {
        let syn::Meta::List(list) = &attr.meta else {
            let name = self.options.conventions.attribute;
            let help = format!("write options in it, such as `#[{name}(skip \" +\")]`");
            return diagnostics.report(attr, format!("`#[{name}]` needs parentheses"), help);
        };
        for argument in self.options.dialect.split(list.tokens.clone(), Context::Types) {
            let result = match self.options.set_for_logos(&argument) {
                Some(result) => result,
                None => self.read_option(&argument, diagnostics),
            };
            diagnostics.take(result);
        }
    }

    fn read_option(
        &mut self,
        argument: &Argument,
        diagnostics: &mut Diagnostics,
    ) -> syn::Result<()> {
        use EnumOption as Of;
        let option = option_of(argument)?;
        let options = &mut self.options;
        let may_repeat = matches!(
            option,
            Of::Skip | Of::Reject | Of::Subpattern | Of::Set | Of::Modes | Of::EntryModes
        );
        if !may_repeat {
            if options.given.contains(&option) {
                return Err(argument.repeated());
            }
            options.given.push(option);
        }

        let form = option.form();
        match option {
            Of::Skip => self.read_skip(argument, diagnostics)?,
            Of::Reject => {
                let tokens = argument.list().unwrap_or_default();
                let parse = Pattern::parse_regex_or_tokens;
                self.read_reject(argument.first(), tokens, parse, form, diagnostics)?;
            }
            Of::Subpattern => {
                let (name, value) = argument.binding(form)?;
                let pattern =
                    Pattern::or_invalid(value, Pattern::parse_regex_or_tokens, diagnostics);
                self.definitions.push(Definition { name, pattern, origin: Origin::default() });
            }
            Of::Set => options.sets.push(Set::parse(argument, Origin::default())?),
            Of::Extras => options.extras = Some(argument.parse_value(form)?),
            Of::Error => options.error = Some(ErrorOption::parse(argument, form)?),
            Of::Utf8 if argument.has_value("true") => options.universe = Universe::Unicode,
            Of::Utf8 if argument.has_value("false") => options.universe = Universe::Bytes,
            Of::Utf8 => return Err(argument.malformed(form)),
            Of::Lossy => options.lossy = Some(LossyOption::parse(argument, form)?),
            Of::Crate => options.runtime = Some(argument.parse_value(form)?),
            Of::Ignore => options.case = Case::parse(argument, form)?,
            Of::Lifetime if argument.has_value("none") => {
                options.lifetime = SourceLifetime::Unrelated
            }
            Of::Lifetime => options.lifetime = SourceLifetime::Named(argument.parse_value(form)?),
            Of::Modes => {
                for name in argument.parse_names(form)? {
                    options.modes.push((name, Origin::default()));
                }
            }
            Of::EntryModes => options.entry_modes.append(&mut argument.parse_names(form)?),
            Of::ModeType => options.mode_type = Some(argument.parse_value(form)?),
            Of::Kind if argument.has_value("Self") => options.kind = Some(KindType::Own),
            Of::Kind => options.kind = Some(KindType::Declared(argument.parse_value(form)?)),
            Of::Layout => options.layout = Some(LayoutOption::parse(argument, form)?),
            Of::Ties if argument.has_value("logos") => options.conventions.ties = Ties::ByLength,
            Of::Ties => return Err(argument.malformed(form)),
            Of::MaxStates => {
                options.max_states = argument.parse_number(1..=GREATEST_MAX_STATES, form)? as usize;
            }
            Of::MaxModeDepth => {
                let range = 1..=GREATEST_MAX_MODE_DEPTH as i128;
                options.max_mode_depth = argument.parse_number(range, form)? as usize;
            }
        }
        Ok(())
    }

    fn read_skip(&mut self, argument: &Argument, diagnostics: &mut Diagnostics) -> syn::Result<()> {
        let tokens = argument.list().unwrap_or_else(|| arguments::stream(&argument.0[1..]));
        let (pattern, options) = arguments::split_first(tokens);
        if pattern.is_empty() || argument.value().is_some() {
            return Err(argument.malformed(EnumOption::Skip.form()));
        }
        let pattern = Pattern::or_invalid(pattern, Pattern::parse_regex_or_tokens, diagnostics);
        let options = RuleOptions::parse(options, self.options.dialect, diagnostics);
        self.rules.push(Rule { pattern, target: Target::Skip, options, origin: Origin::default() });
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
        let message = match syn::parse2::<syn::LitStr>(message) {
            Ok(message) if !pattern.is_empty() => message,
            _ => {
                let help = format!("write {form}, with any options after the message");
                return Err(error(keyword, "`reject` needs a pattern and then a message", help));
            }
        };
        let pattern = Pattern::or_invalid(pattern, parse, diagnostics);
        let options = RuleOptions::parse(options, self.options.dialect, diagnostics);
        let target = Target::Reject(message.value());
        self.rules.push(Rule { pattern, target, options, origin: diagnostics.origin() });
        Ok(())
    }
}

fn option_of(argument: &Argument) -> syn::Result<EnumOption> {
    let name = argument.first().to_string();
    if let Some(option) = EnumOption::named(&name) {
        return Ok(option);
    } else if matches!(argument.first(), TokenTree::Literal(_)) {
        let help = format!("to skip what it matches, write `skip {name}`");
        return Err(error(argument.first(), "expected an option, found a literal", help));
    }
    let help = match &*name {
        // These three are options of logos.
        "type" => {
            "remove it, and bound the parameter or write the concrete type in the enum".into()
        }
        "export_dir" => "remove it: `lexgen explain` draws the automata".into(),
        "include" => {
            "`include \"path\";` is a statement of `lexer!`, and the derive has none".into()
        }
        "source" => "write `utf8 = false` to lex bytes".into(),
        _ if VariantOption::named(&name).is_some() => "move it to a variant".into(),
        // Here `mode` is more likely a typing mistake for `modes`.
        _ if RuleOption::named(&name).is_some_and(|option| option != RuleOption::Mode) => {
            format!("it belongs to one rule, as in `skip(\"regex\", {})`", argument.tokens())
        }
        _ => suggest(&name, EnumOption::NAMES),
    };
    Err(error(argument.first(), format!("unknown lexer option `{name}`"), help))
}

impl ErrorOption {
    fn parse(argument: &Argument, form: &str) -> syn::Result<Self> {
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
            [only] if only.value().is_none() || arguments::is_word(only.first(), "callback") => {
                Ok(Self { ty, callback: Some(only.callback()) })
            }
            _ => Err(argument.malformed(form)),
        }
    }
}
