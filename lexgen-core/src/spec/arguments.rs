//! Splits the arguments of an attribute, so that an error in one does not hide the next.
//!
//! A callback is never parsed, only passed on as tokens. Parsing an expression would need syn's `full`
//! feature, which every user would have to build.

use std::ops::RangeInclusive;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::parse::Parse;

use crate::diagnostics::error;

/// What the arguments are. In types `<` always opens generic arguments, but in expressions it may compare.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    Types,
    Expressions,
}

/// One argument: `name`, `name = …`, `name(…)`, `name …`, or anything else. It has at least one token.
pub(super) struct Argument(pub(super) Vec<TokenTree>);

/// Splits at the commas that stand outside brackets, generic arguments and closure parameters.
pub(super) fn split(tokens: TokenStream, context: Context) -> Vec<Argument> {
    let mut arguments = Vec::new();
    let mut current: Vec<TokenTree> = Vec::new();
    // How many `<` are open, and which part of a closure's head the tokens are in.
    let mut depth = 0_usize;
    let mut in_parameters = false;
    let mut in_return_type = false;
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

/// What stands in an attribute's parentheses, which is nothing if it has none.
pub(super) fn of_attribute(attr: &syn::Attribute) -> TokenStream {
    match &attr.meta {
        syn::Meta::List(list) => list.tokens.clone(),
        syn::Meta::Path(_) | syn::Meta::NameValue(_) => TokenStream::new(),
    }
}

/// The tokens before the first comma, and those after it.
pub(super) fn split_first(tokens: TokenStream) -> (TokenStream, TokenStream) {
    split_at(tokens, ',')
}

/// The tokens before the first `separator`, and those after it.
pub(super) fn split_at(tokens: TokenStream, separator: char) -> (TokenStream, TokenStream) {
    let mut tokens = tokens.into_iter();
    let mut first = Vec::new();
    for token in &mut tokens {
        if is_punct(&token, separator) {
            break;
        }
        first.push(token);
    }
    (stream(&first), tokens.collect())
}

pub(super) fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

pub(super) fn trees(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

impl Argument {
    /// Looks through the invisible group around a whole argument that `macro_rules!` passed on.
    fn new(tokens: Vec<TokenTree>) -> Self {
        match &tokens[..] {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
                Self::new(trees(group.stream()))
            }
            _ => Self(tokens),
        }
    }

    /// The callback in `callback = f`, or in `f` alone.
    pub(super) fn callback(&self) -> TokenStream {
        self.value().unwrap_or_else(|| self.tokens())
    }

    pub(super) fn tokens(&self) -> TokenStream {
        stream(&self.0)
    }

    /// The first token, which is the name if the argument is an option.
    pub(super) fn first(&self) -> &TokenTree {
        &self.0[0]
    }

    pub(super) fn is_one_token(&self) -> bool {
        self.0.len() == 1
    }

    /// What follows `name =`.
    pub(super) fn value(&self) -> Option<TokenStream> {
        match &self.0[..] {
            [TokenTree::Ident(_), equals, _, ..] if is_punct(equals, '=') => {
                Some(stream(&self.0[2..]))
            }
            _ => None,
        }
    }

    /// What follows `name =`, which must be there. `form` shows how the option is written.
    pub(super) fn require_value(&self, form: &str) -> syn::Result<TokenStream> {
        self.value().ok_or_else(|| self.malformed(form))
    }

    /// Whether just this word follows `name =`.
    pub(super) fn has_value(&self, word: &str) -> bool {
        self.value().is_some_and(|value| value.to_string() == word)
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
                Ok((name.clone(), stream(value)))
            }
            _ => Err(self.malformed(form)),
        }
    }

    /// Parses what follows `name =`.
    pub(super) fn parse_value<T: Parse>(&self, form: &str) -> syn::Result<T> {
        match syn::parse2(self.require_value(form)?) {
            Ok(value) => Ok(value),
            Err(_) => Err(self.malformed(form)),
        }
    }

    /// Parses the names in `name(A, B)`, of which there is at least one.
    pub(super) fn parse_names(&self, form: &str) -> syn::Result<Vec<Ident>> {
        self.list().and_then(names_in).ok_or_else(|| self.malformed(form))
    }

    /// Parses `name = [A, B]`, with at least one name, or `name = A`.
    pub(super) fn parse_variants(&self, form: &str) -> syn::Result<Vec<Ident>> {
        names_in(self.members(form)?).ok_or_else(|| self.malformed(form))
    }

    /// What stands in the brackets of `name = […]`, or after `name =` if there are none.
    pub(super) fn members(&self, form: &str) -> syn::Result<TokenStream> {
        match &self.0[..] {
            [_, equals, TokenTree::Group(list)]
                if is_punct(equals, '=') && list.delimiter() == Delimiter::Bracket =>
            {
                Ok(list.stream())
            }
            _ => self.require_value(form),
        }
    }

    /// Parses an integer within `range` after `name =`. In `form`, it is called N.
    pub(super) fn parse_number(
        &self,
        range: RangeInclusive<i128>,
        form: &str,
    ) -> syn::Result<i128> {
        let form = format!("{form}, with N from {} to {}", range.start(), range.end());
        match self.parse_value::<syn::LitInt>(&form)?.base10_parse() {
            Ok(number) if range.contains(&number) => Ok(number),
            _ => Err(self.malformed(&form)),
        }
    }

    pub(super) fn malformed(&self, form: &str) -> syn::Error {
        error(self.tokens(), format!("malformed `{}` option", self.0[0]), format!("write {form}"))
    }

    pub(super) fn repeated(&self) -> syn::Error {
        error(self.tokens(), format!("`{}` is given twice", self.0[0]), "remove one of them")
    }
}

/// The names in `A, B`, if there are any and nothing else.
pub(super) fn names_in(list: TokenStream) -> Option<Vec<Ident>> {
    let mut names = Vec::new();
    for name in split(list, Context::Types) {
        names.push(syn::parse2(name.tokens()).ok()?);
    }
    if names.is_empty() { None } else { Some(names) }
}

pub(crate) fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}

pub(crate) fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

/// Where `=>` stands.
pub(super) fn find_arrow(tokens: &[TokenTree]) -> Option<usize> {
    // The spacing is not tested. `macro_rules!` passes `+=>` on as `+=` and `>`, which are then not joined.
    tokens.windows(2).position(|pair| is_punct(&pair[0], '=') && is_punct(&pair[1], '>'))
}

/// Every token that is not a group, in order.
pub(crate) fn flatten(tokens: TokenStream) -> Vec<TokenTree> {
    let mut flat = Vec::new();
    // With a stack of its own in place of recursion, no depth of brackets can overflow the real one.
    let mut open = vec![tokens.into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(token) => flat.push(token),
            None => drop(open.pop()),
        }
    }
    flat
}
