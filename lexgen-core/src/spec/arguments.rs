//! Splits the arguments of an attribute, so that an error in one does not hide the next.
//!
//! Callbacks are never parsed, only passed on. That spares every user the build of syn's `full`.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use syn::parse::{Parse, Parser};

use crate::diagnostics::error;

/// Whether `<` always opens generic arguments, as in a type.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    Types,
    Expressions,
}

/// One argument: `name`, `name = …`, `name(…)`, `name …`, or anything else.
pub(super) struct Argument(pub(super) Vec<TokenTree>);

/// Splits at the commas that stand outside brackets, generic arguments and closure parameters.
pub(super) fn split(
    tokens: impl IntoIterator<Item = TokenTree>,
    context: Context,
) -> Vec<Argument> {
    let mut arguments = Vec::new();
    let mut current: Vec<TokenTree> = Vec::new();
    let (mut depth, mut in_parameters, mut in_return_type) = (0_usize, false, false);
    for token in tokens {
        let follows = |c| current.last().is_some_and(|last| is_punct(last, c));
        let at_start = match &current[..] {
            [] => true,
            [_, equals] if is_punct(equals, '=') => true,
            [.., last] => is_word(last, "move"),
        };
        let in_type = context == Context::Types || in_parameters || in_return_type || depth > 0;
        match &token {
            TokenTree::Punct(punct) => match punct.as_char() {
                ',' if depth == 0 && !in_parameters => {
                    arguments.push(Argument::new(std::mem::take(&mut current)));
                    in_return_type = false;
                    continue;
                }
                '|' if at_start || in_parameters => in_parameters = !in_parameters,
                '<' if in_type || at_start || follows(':') => depth += 1,
                '>' if follows('-') => in_return_type = true,
                '>' => depth = depth.saturating_sub(1),
                _ => {}
            },
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                in_return_type = false;
            }
            _ => {}
        }
        current.push(token);
    }
    arguments.push(Argument::new(current));
    arguments.retain(|argument| !argument.0.is_empty());
    arguments
}

/// The tokens before the first comma, and those after it.
pub(super) fn split_first(tokens: TokenStream) -> (TokenStream, TokenStream) {
    let mut tokens = tokens.into_iter();
    (tokens.by_ref().take_while(|token| !is_punct(token, ',')).collect(), tokens.collect())
}

impl Argument {
    /// Looks through the invisible group around a whole argument that `macro_rules!` passed on.
    fn new(tokens: Vec<TokenTree>) -> Self {
        match &tokens[..] {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
                Self::new(group.stream().into_iter().collect())
            }
            _ => Self(tokens),
        }
    }

    /// The callback in `callback = f`, or in `f` alone.
    pub(super) fn callback(&self) -> TokenStream {
        self.value().unwrap_or_else(|| self.tokens())
    }

    pub(super) fn tokens(&self) -> TokenStream {
        self.0.iter().cloned().collect()
    }

    pub(super) fn name(&self) -> Option<&Ident> {
        match &self.0[0] {
            TokenTree::Ident(name) => Some(name),
            _ => None,
        }
    }

    /// What follows `name =`.
    pub(super) fn value(&self) -> Option<TokenStream> {
        match &self.0[..] {
            [TokenTree::Ident(_), equals, value @ ..] if is_punct(equals, '=') => {
                Some(value.iter().cloned().collect()).filter(|_| !value.is_empty())
            }
            _ => None,
        }
    }

    /// What stands in `name(…)`.
    pub(super) fn list(&self) -> Option<TokenStream> {
        match &self.0[..] {
            [TokenTree::Ident(_), TokenTree::Group(group)]
                if group.delimiter() == Delimiter::Parenthesis =>
            {
                Some(group.stream())
            }
            _ => None,
        }
    }

    /// The name and the value in `option name = value`.
    pub(super) fn binding(&self, form: &str) -> syn::Result<(Ident, TokenStream)> {
        let [_, name, equals, value @ ..] = &self.0[..] else { return Err(self.malformed(form)) };
        match &flatten(name.clone().into())[..] {
            [TokenTree::Ident(name)] if is_punct(equals, '=') && !value.is_empty() => {
                Ok((name.clone(), value.iter().cloned().collect()))
            }
            _ => Err(self.malformed(form)),
        }
    }

    /// Parses what follows `name =`. `form` shows how the option is written.
    pub(super) fn parse_value<T: Parse>(&self, form: &str) -> syn::Result<T> {
        self.value().and_then(|value| syn::parse2(value).ok()).ok_or_else(|| self.malformed(form))
    }

    /// Parses the names in `name(A, B)`, of which there is at least one.
    pub(super) fn parse_names(&self, form: &str) -> syn::Result<Vec<Ident>> {
        let parser = syn::punctuated::Punctuated::<Ident, syn::Token![,]>::parse_terminated;
        match self.list().map(|list| parser.parse2(list)) {
            Some(Ok(names)) if !names.is_empty() => Ok(names.into_iter().collect()),
            _ => Err(self.malformed(form)),
        }
    }

    /// Parses `name = [A, B]`, with at least one, or `name = A`.
    pub(super) fn parse_variants(&self) -> syn::Result<Vec<Ident>> {
        let parser = syn::punctuated::Punctuated::<Ident, syn::Token![,]>::parse_terminated;
        let list = match &self.0[..] {
            [_, _, TokenTree::Group(list)] if list.delimiter() == Delimiter::Bracket => {
                self.value().and(Some(list.stream()))
            }
            _ => self.value(),
        };
        match list.map(|list| parser.parse2(list)) {
            Some(Ok(names)) if !names.is_empty() => Ok(names.into_iter().collect()),
            _ => Err(self
                .malformed(&format!("`{} = [A, B]`, with the bare names of variants", self.0[0]))),
        }
    }

    /// Parses an integer within `range` after `name =`.
    pub(super) fn parse_number<N>(&self, range: std::ops::RangeInclusive<N>) -> syn::Result<N>
    where
        N: std::str::FromStr<Err: std::fmt::Display> + PartialOrd + std::fmt::Display,
    {
        let form = format!("`{} = N`, with N from {} to {}", self.0[0], range.start(), range.end());
        let number = self.parse_value::<syn::LitInt>(&form)?.base10_parse().ok();
        number.filter(|number| range.contains(number)).ok_or_else(|| self.malformed(&form))
    }

    pub(super) fn malformed(&self, form: &str) -> syn::Error {
        error(self.tokens(), format!("malformed `{}` option", self.0[0]), format!("write {form}"))
    }

    pub(super) fn repeated(&self) -> syn::Error {
        error(self.tokens(), format!("`{}` is given twice", self.0[0]), "remove one of them")
    }
}

pub(super) fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}

pub(super) fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

/// Where `=>` stands.
pub(super) fn find_arrow(tokens: &[TokenTree]) -> Option<usize> {
    tokens.windows(2).position(|pair| {
        matches!(&pair[0], TokenTree::Punct(p) if p.as_char() == '=' && p.spacing() == Spacing::Joint)
            && is_punct(&pair[1], '>')
    })
}

/// Every token that is not a group, in order.
pub(super) fn flatten(tokens: TokenStream) -> Vec<TokenTree> {
    let (mut flat, mut open) = (Vec::new(), vec![tokens.into_iter()]);
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(token) => flat.push(token),
            None => drop(open.pop()),
        }
    }
    flat
}
