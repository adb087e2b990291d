//! What may follow a rule's pattern: a callback, `priority`, `ignore`, context, modes, and its parts.

use std::rc::Rc;

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};

use super::arguments::{self, Argument, Context};
use super::syntax::Pattern;
use super::{Dialect, PartOptions, part_options};
use crate::Diagnostics;
use crate::automata::Priority;
use crate::diagnostics::{error, nearest, suggest};

pub(super) const NAMES: &[&str] = &[
    "callback",
    "priority",
    "ignore",
    "followed_by",
    "not_followed_by",
    "extend",
    "mode",
    "push",
    "pop",
    "switch",
];

/// These need their `=`, since a program may have a callback of the same name. Help that lists options leaves them out.
pub(super) fn later_names() -> impl Iterator<Item = &'static str> {
    part_options::NAMES.iter().copied().chain(["after", "not_after"])
}

/// The options of one rule.
#[derive(Default)]
pub struct RuleOptions {
    /// Runs after each match.
    pub callback: Option<TokenStream>,
    /// Finds the end of a token whose start the pattern matched.
    pub extend: Option<TokenStream>,
    /// Its standing among equally long matches, if it says. `compile` fills in the default.
    pub priority: Option<Priority>,
    /// Which letter case it ignores, if it says.
    pub case: Option<Case>,
    /// What must come next.
    pub followed_by: Option<Pattern>,
    /// What must not come next.
    pub not_followed_by: Option<Pattern>,
    /// The variants of which the last token must be one.
    pub after: Option<Vec<Ident>>,
    /// Those of which it must be none.
    pub not_after: Option<Vec<Ident>>,
    /// How its match is cut up or lengthened.
    pub parts: PartOptions,
    /// Whether its callback is the one called `skip`.
    pub always_skips: bool,
    /// Where it applies.
    pub modes: ModeList,
    /// How it changes the mode.
    pub action: Option<ModeAction>,
    /// Whether an error has been reported for the rule.
    pub is_broken: bool,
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
    /// The rule names none.
    #[default]
    Initial,
    /// `mode(_)`.
    All,
    /// `mode(A, B)`.
    Named(Rc<[Ident]>),
}

/// A change of mode.
pub enum ModeAction {
    /// Enters a mode, and remembers the current one.
    Push(Ident),
    /// Returns to the remembered mode.
    Pop,
    /// Replaces the current mode.
    Switch(Ident),
}

impl RuleOptions {
    /// Whether it has `after` or `not_after`.
    pub fn depends_on_previous(&self) -> bool {
        self.after.is_some() || self.not_after.is_some()
    }

    pub(super) fn parse(
        tokens: TokenStream,
        dialect: Dialect,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut options = Self::default();
        let mut seen = Vec::new();
        for argument in dialect.split(tokens, Context::Expressions) {
            let result = option_name(&argument).and_then(|name| {
                if seen.contains(&name) {
                    return Err(repeated(name, &argument));
                }
                seen.push(name);
                options.set(name, &argument, dialect)
            });
            options.is_broken |= diagnostics.take(result).is_none();
        }
        options
    }

    fn set(&mut self, name: &str, argument: &Argument, dialect: Dialect) -> syn::Result<()> {
        let value = |form: &str| argument.value().ok_or_else(|| argument.malformed(form));
        let context = || Pattern::parse_regex_or_tokens(value(&format!("`{name} = \"regex\"`"))?);
        let mode = || argument.parse_value(&format!("`{name} = Mode`"));
        let action = match name {
            "push" => Some(ModeAction::Push(mode()?)),
            "switch" => Some(ModeAction::Switch(mode()?)),
            "pop" if argument.0.len() == 1 => Some(ModeAction::Pop),
            "pop" => return Err(argument.malformed("`pop` alone")),
            _ => None,
        };
        match name {
            "callback" => {
                let path = syn::parse2::<syn::Path>(argument.callback());
                self.always_skips = path
                    .is_ok_and(|path| path.segments.last().is_some_and(|it| it.ident == "skip"));
                self.callback = Some(argument.callback());
            }
            "after" => self.after = Some(argument.parse_variants()?),
            "not_after" => self.not_after = Some(argument.parse_variants()?),
            _ if part_options::NAMES.contains(&name) => self.parts.set(name, argument)?,
            "extend" => self.extend = Some(value("`extend = |matched, rest| …`")?),
            "priority" => {
                let greatest = match dialect {
                    Dialect::Lexgen => i32::MAX.into(),
                    Dialect::Logos => u64::MAX.into(),
                };
                self.priority = Some(argument.parse_number(i32::MIN.into()..=greatest)?);
            }
            "ignore" => self.case = Some(Case::parse(argument)?),
            "followed_by" => self.followed_by = Some(context()?),
            "not_followed_by" => self.not_followed_by = Some(context()?),
            // Any repeat is allowed here, but specs that come from logos carry this.
            "allow_greedy" => _ = argument.parse_value::<syn::LitBool>("`allow_greedy = true`")?,
            "mode" => self.modes = ModeList::parse(argument)?,
            _ if self.action.is_some() => {
                let problem = "a rule can change the mode only once";
                let help = "keep one of `push`, `pop` and `switch`, or change modes in a callback";
                return Err(error(argument.tokens(), problem, help));
            }
            _ => self.action = action,
        }
        Ok(())
    }
}

/// Which option an argument sets. What does not look like an option is the callback.
fn option_name(argument: &Argument) -> syn::Result<&'static str> {
    let Some(ident) = argument.name() else {
        if let [literal @ TokenTree::Literal(_)] = &argument.0[..] {
            let help = "give each pattern its own rule, and write a number as `priority = N`";
            return Err(error(literal, "expected an option or a callback, found a literal", help));
        }
        return Ok("callback");
    };
    let name = ident.to_string();
    let is_assignment = argument.0.get(1).is_some_and(|token| arguments::is_punct(token, '='));
    let is_list = argument.list().is_some();
    if let Some(known) = later_names().find(|known| *known == name) {
        if is_assignment || argument.0.get(1).is_some_and(is_value) {
            return Ok(known);
        }
    }
    match NAMES.iter().find(|known| **known == name) {
        Some(&"callback") if is_assignment && argument.value().is_none() => {
            Err(argument.malformed("`callback = function`"))
        }
        Some(known) if is_assignment || is_list || (name == "pop" && argument.0.len() == 1) => {
            Ok(known)
        }
        _ if name == "allow_greedy" && is_assignment => Ok("allow_greedy"),
        _ if is_assignment || (is_list && nearest(&name, &["ignore", "mode"]).is_some()) => {
            let all = Vec::from_iter(NAMES.iter().copied().chain(later_names()));
            let known = if nearest(&name, &all).is_some() { &all[..] } else { NAMES };
            Err(error(ident, format!("unknown rule option `{name}`"), suggest(&name, known)))
        }
        Some(known) if argument.0.len() > 1 && is_value(&argument.0[1]) => {
            Err(argument.malformed(&format!("`{known} = …`")))
        }
        _ => Ok("callback"),
    }
}

/// Whether the token, after a name, rules out a callback: as in `priority 3` and `push: Text`.
fn is_value(token: &TokenTree) -> bool {
    match token {
        TokenTree::Punct(punct) => punct.as_char() == ':' && punct.spacing() == Spacing::Alone,
        TokenTree::Group(_) => false,
        TokenTree::Ident(_) | TokenTree::Literal(_) => true,
    }
}

fn repeated(name: &str, argument: &Argument) -> syn::Error {
    if name != "callback" {
        return argument.repeated();
    }
    let slip = argument.name().and_then(|ident| nearest(&ident.to_string(), NAMES));
    let help =
        slip.map_or("call both from one closure".into(), |name| format!("did you mean `{name}`?"));
    error(argument.tokens(), "a rule has one callback, and this reads as a second", help)
}

impl Case {
    pub(super) fn parse(argument: &Argument) -> syn::Result<Self> {
        let form = "`ignore(case)` or `ignore(ascii_case)`";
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
    fn parse(argument: &Argument) -> syn::Result<Self> {
        let form = "`mode = A`, `mode(A, B)`, or `mode(_)` for every mode";
        let tokens = argument.value().or_else(|| argument.list());
        tokens.and_then(Self::from_tokens).ok_or_else(|| argument.malformed(form))
    }

    /// Reads `A, B` or `_`.
    pub(super) fn from_tokens(tokens: TokenStream) -> Option<Self> {
        if syn::parse2::<syn::Token![_]>(tokens.clone()).is_ok() {
            return Some(Self::All);
        }
        let names = arguments::split(tokens, Context::Types);
        let names: Option<Rc<[Ident]>> =
            names.iter().map(|name| syn::parse2(name.tokens()).ok()).collect();
        names.filter(|names| !names.is_empty()).map(Self::Named)
    }
}
