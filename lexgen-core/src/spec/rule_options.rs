//! Parses what follows a rule's pattern, for both macros: its callback and its options.
//!
//! The hard part is to tell an option from a callback, since any expression may be a callback. `name =`
//! always starts an option. A bare name is always a callback, but for `pop`.

use std::rc::Rc;

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};

use super::arguments::{self, Argument, Context};
use super::syntax::{Pattern, Text};
use super::{Dialect, RuleOption, Warning};
use crate::Diagnostics;
use crate::automata::Priority;
use crate::diagnostics::{error, nearest, suggest};

/// The options of one rule, as they are written.
#[derive(Default)]
pub struct RuleOptions {
    /// The expression that runs after each match.
    pub callback: Option<TokenStream>,
    /// The rule's rank among equally long matches.
    pub priority: Option<Priority>,
    /// Which letter case the rule ignores.
    pub case: Option<Case>,
    /// What must come after the match.
    pub followed_by: Option<Pattern>,
    /// What must not come after the match.
    pub not_followed_by: Option<Pattern>,
    /// The list that the previous token must be in.
    pub after: Option<Vec<Previous>>,
    /// The list that the previous token must not be in.
    pub not_after: Option<Vec<Previous>>,
    /// What those lists see of this rule's match, in place of its variant.
    pub mark: Option<Ident>,
    /// The modes in which the rule applies.
    pub modes: ModeList,
    /// How the rule changes the mode.
    pub mode_change: Option<ModeChange<Ident>>,
    /// The group that fills a lone field.
    pub capture: Option<Ident>,
    /// The base of the token's integers.
    pub radix: Option<u32>,
    /// The character that may stand between their digits.
    pub separator: Option<char>,
    /// An expression for a table of escapes.
    pub unescape: Option<TokenStream>,
    /// The text that closes the token.
    pub until: Option<Text>,
    /// The text that takes one more closer.
    pub nested: Option<Nested>,
    /// Where the closer counts.
    pub placement: Placement,
    /// Whether the token ends before its closer.
    pub is_exclusive: bool,
    /// Whether the end of the input closes the token too.
    pub or_end: bool,
    /// The text after which a closer does not count.
    pub escape: Option<Text>,
    /// What must come after the closer.
    pub closer_followed_by: Option<Pattern>,
    /// The function that finds the end of a token whose start the pattern has matched.
    pub extend: Option<TokenStream>,
    /// What `lexgen check` is not to say of the rule.
    pub allowed: Vec<Warning>,
    /// Each option that is given, and its first token, for errors to point to.
    pub(crate) given: Vec<(RuleOption, TokenTree)>,
    /// Whether an error has been reported for the rule.
    pub(crate) is_broken: bool,
}

/// Which differences of letter case a pattern ignores.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Case {
    /// None.
    #[default]
    Sensitive,
    /// Those within `A-Za-z`.
    IgnoreAscii,
    /// All, by Unicode's simple case folding.
    Ignore,
}

/// The modes in which a rule applies.
#[derive(Clone, Default)]
pub enum ModeList {
    /// The rule names no mode.
    #[default]
    Initial,
    /// `mode(_)`.
    All,
    /// `mode(A, B)`. The rules of one `mode` block share the list.
    Named(Rc<[Ident]>),
}

/// A member of an `after` or `not_after` list, or of a set.
#[derive(Clone)]
pub enum Previous {
    /// `^`, which stands for no token yet.
    Start(TokenTree),
    /// A variant or a mark.
    Named(Ident),
}

/// A change of mode. `M` is a mode's name as it is written, and its id once that is resolved.
#[derive(Clone, Copy)]
pub enum ModeChange<M> {
    /// Enters a mode, and remembers the current one.
    Push(M),
    /// Returns to the remembered mode.
    Pop,
    /// Pops until this is the current mode.
    PopTo(M),
    /// Replaces the current mode.
    Switch(M),
}

/// The value of `nested`.
pub enum Nested {
    /// `true`: the text that the pattern matched.
    Opening,
    /// This text.
    Text(Text),
}

/// Where a closer counts: the value of `own_line`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Placement {
    /// `false`
    #[default]
    Anywhere,
    /// `true`
    OwnLine,
    /// `indented`
    Indented,
}

impl RuleOptions {
    /// Whether the rule has `after` or `not_after`.
    pub fn depends_on_previous(&self) -> bool {
        self.after.is_some() || self.not_after.is_some()
    }

    /// Whether the rule has `followed_by` or `not_followed_by`.
    pub fn has_context(&self) -> bool {
        self.followed_by.is_some() || self.not_followed_by.is_some()
    }

    /// The name of the first of these options that is given.
    pub(crate) fn first_of(&self, options: &[RuleOption]) -> Option<&TokenTree> {
        let (_, name) = self.given.iter().find(|(given, _)| options.contains(given))?;
        Some(name)
    }

    pub(super) fn parse(
        tokens: TokenStream,
        dialect: Dialect,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut options = Self::default();
        for argument in dialect.split(tokens, Context::Expressions) {
            if let Err(error) = options.add(&argument, dialect) {
                diagnostics.push(error);
                options.is_broken = true;
            }
        }
        options
    }

    fn add(&mut self, argument: &Argument, dialect: Dialect) -> syn::Result<()> {
        let option = option_of(argument)?;
        if self.first_of(&[option]).is_some() {
            return Err(repeated(option, argument));
        }
        self.given.push((option, argument.first().clone()));

        let form = option.form();
        let context = || Pattern::parse_regex_or_tokens(argument.require_value(form)?);
        let text = || match Text::parse(argument.require_value(form)?) {
            Ok(text) if !text.value.bytes().is_empty() => Ok(text),
            _ => Err(argument.malformed(form)),
        };
        let flag = || argument.parse_value::<syn::LitBool>(form).map(|flag| flag.value);
        match option {
            RuleOption::Callback => self.callback = Some(argument.callback()),
            RuleOption::Priority => {
                let range = i32::MIN.into()..=dialect.greatest_priority();
                self.priority = Some(argument.parse_number(range, form)?);
            }
            RuleOption::Ignore => self.case = Some(Case::parse(argument, form)?),
            RuleOption::FollowedBy => self.followed_by = Some(context()?),
            RuleOption::NotFollowedBy => self.not_followed_by = Some(context()?),
            RuleOption::After => self.after = Some(Previous::parse_list(argument, form)?),
            RuleOption::NotAfter => self.not_after = Some(Previous::parse_list(argument, form)?),
            RuleOption::Mark => self.mark = Some(argument.parse_value(form)?),
            RuleOption::Mode => {
                let names = argument.value().or_else(|| argument.list());
                let modes = names.and_then(ModeList::from_tokens);
                self.modes = modes.ok_or_else(|| argument.malformed(form))?;
            }
            RuleOption::Push => {
                self.change_mode(ModeChange::Push(argument.parse_value(form)?), argument)?
            }
            RuleOption::PopTo => {
                self.change_mode(ModeChange::PopTo(argument.parse_value(form)?), argument)?
            }
            RuleOption::Switch => {
                self.change_mode(ModeChange::Switch(argument.parse_value(form)?), argument)?
            }
            RuleOption::Pop if argument.is_one_token() => {
                self.change_mode(ModeChange::Pop, argument)?
            }
            RuleOption::Pop => return Err(argument.malformed(form)),
            RuleOption::Capture => self.capture = Some(argument.parse_value(form)?),
            RuleOption::Radix => self.radix = Some(argument.parse_number(2..=36, form)? as u32),
            RuleOption::Separator => match text()?.value.units()[..] {
                [unit] => self.separator = char::from_u32(unit),
                _ => return Err(argument.malformed(form)),
            },
            RuleOption::Unescape => self.unescape = Some(argument.require_value(form)?),
            RuleOption::Until => self.until = Some(text()?),
            RuleOption::Nested if argument.has_value("true") => self.nested = Some(Nested::Opening),
            RuleOption::Nested if argument.has_value("false") => {}
            RuleOption::Nested => self.nested = Some(Nested::Text(text()?)),
            RuleOption::OwnLine if argument.has_value("true") => {
                self.placement = Placement::OwnLine
            }
            RuleOption::OwnLine if argument.has_value("indented") => {
                self.placement = Placement::Indented
            }
            RuleOption::OwnLine if argument.has_value("false") => {}
            RuleOption::OwnLine => return Err(argument.malformed(form)),
            RuleOption::Exclusive => self.is_exclusive = flag()?,
            RuleOption::OrEnd => self.or_end = flag()?,
            RuleOption::Escape => self.escape = Some(text()?),
            RuleOption::CloserFollowedBy => self.closer_followed_by = Some(context()?),
            RuleOption::Extend => self.extend = Some(argument.require_value(form)?),
            RuleOption::Allow => {
                for name in argument.parse_variants(form)? {
                    self.allowed.push(warning_named(&name)?);
                }
            }
            // lexgen allows any repeat, but specs that come from logos carry this option.
            RuleOption::AllowGreedy => _ = flag()?,
        }
        Ok(())
    }

    fn change_mode(&mut self, change: ModeChange<Ident>, argument: &Argument) -> syn::Result<()> {
        if self.mode_change.is_some() {
            let problem = "a rule can change the mode only once";
            let help =
                "keep one of `push`, `pop`, `pop_to` and `switch`, or change modes in a callback";
            return Err(error(argument.tokens(), problem, help));
        }
        self.mode_change = Some(change);
        Ok(())
    }
}

fn warning_named(name: &Ident) -> syn::Result<Warning> {
    let text = name.to_string();
    Warning::named(&text).ok_or_else(|| {
        error(name, format!("unknown warning `{name}`"), suggest(&text, Warning::NAMES))
    })
}

/// Which option an argument sets. Whatever does not look like an option is the callback.
fn option_of(argument: &Argument) -> syn::Result<RuleOption> {
    let name = match argument.first() {
        TokenTree::Ident(name) => name.to_string(),
        literal @ TokenTree::Literal(_) if argument.is_one_token() => {
            let help = "give each pattern its own rule, and write a number as `priority = N`";
            return Err(error(literal, "expected an option or a callback, found a literal", help));
        }
        _ => return Ok(RuleOption::Callback),
    };
    let second = argument.0.get(1);
    let is_assignment = second.is_some_and(|token| arguments::is_punct(token, '='));
    let is_call = argument.list().is_some();
    match RuleOption::named(&name) {
        Some(option) if argument.value().is_some() => Ok(option),
        Some(option) if is_assignment || second.is_some_and(rules_out_callback) => {
            Err(argument.malformed(option.form()))
        }
        Some(option) if is_call && is_reserved(option) => Ok(option),
        Some(RuleOption::Pop) if argument.is_one_token() => Ok(RuleOption::Pop),
        None if is_assignment || is_call && nearest(&name, &["ignore", "mode"]).is_some() => {
            let problem = format!("unknown rule option `{name}`");
            Err(error(argument.first(), problem, suggest(&name, RuleOption::NAMES)))
        }
        _ => Ok(RuleOption::Callback),
    }
}

/// Whether `name(…)` means the option, and not a call that makes a callback. No option may join this
/// list, since a released program may already call a function of its name.
fn is_reserved(option: RuleOption) -> bool {
    use RuleOption as Of;
    let is_of_modes = matches!(option, Of::Mode | Of::Push | Of::Pop | Of::Switch);
    let is_of_matching =
        matches!(option, Of::Priority | Of::Ignore | Of::FollowedBy | Of::NotFollowedBy);
    is_of_modes || is_of_matching || matches!(option, Of::Callback | Of::Extend)
}

/// Whether no expression can have this token after a name, as in `priority 3` and `push: Text`.
fn rules_out_callback(token: &TokenTree) -> bool {
    match token {
        TokenTree::Punct(punct) => punct.as_char() == ':' && punct.spacing() == Spacing::Alone,
        TokenTree::Group(_) => false,
        TokenTree::Ident(_) | TokenTree::Literal(_) => true,
    }
}

fn repeated(option: RuleOption, argument: &Argument) -> syn::Error {
    if option != RuleOption::Callback {
        return argument.repeated();
    }
    // The second "callback" is more likely an option that lacks its value, or is misspelt.
    let help = match nearest(&argument.first().to_string(), RuleOption::NAMES) {
        Some(name) => format!("did you mean `{name}`?"),
        None => "call both from one closure".into(),
    };
    error(argument.tokens(), "a rule has one callback, and this reads as a second", help)
}

impl<M> ModeChange<M> {
    /// Whether it is `pop` or `pop_to`.
    pub fn pops(&self) -> bool {
        matches!(self, Self::Pop | Self::PopTo(_))
    }
}

impl Previous {
    pub(super) fn parse_list(argument: &Argument, form: &str) -> syn::Result<Vec<Self>> {
        let mut list = Vec::new();
        for member in arguments::split(argument.members(form)?, Context::Types) {
            list.push(match syn::parse2(member.tokens()) {
                Ok(name) => Self::Named(name),
                Err(_) if member.is_one_token() && arguments::is_punct(member.first(), '^') => {
                    Self::Start(member.first().clone())
                }
                Err(_) => return Err(argument.malformed(form)),
            });
        }
        if list.is_empty() { Err(argument.malformed(form)) } else { Ok(list) }
    }

    /// How it is written.
    pub fn token(&self) -> TokenTree {
        match self {
            Self::Start(caret) => caret.clone(),
            Self::Named(name) => name.clone().into(),
        }
    }
}

impl Case {
    pub(super) fn parse(argument: &Argument, form: &str) -> syn::Result<Self> {
        match &argument.parse_names(form)?[..] {
            [flag] if flag == "case" => Ok(Self::Ignore),
            [flag] if flag == "ascii_case" => Ok(Self::IgnoreAscii),
            [flag] => {
                let help = suggest(&flag.to_string(), &["case", "ascii_case"]);
                Err(error(flag, format!("cannot ignore `{flag}`"), help))
            }
            _ => Err(argument.malformed(form)),
        }
    }
}

impl ModeList {
    /// Reads `A, B` or `_`.
    pub(super) fn from_tokens(tokens: TokenStream) -> Option<Self> {
        if syn::parse2::<syn::Token![_]>(tokens.clone()).is_ok() {
            return Some(Self::All);
        }
        Some(Self::Named(arguments::names_in(tokens)?.into()))
    }
}
