//! Rewrites the enum's generics as logos does. There, `type T = …` fixes a parameter, and the lifetime of
//! the input is always called `'s`.
//!
//! With `type S = &str`, the lexer of `enum Token<S>` is implemented for `Token<&'s str>`.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parse;
use syn::{GenericParam, Lifetime, parse_quote};

use super::arguments::{is_punct, trees};
use super::{SourceLifetime, Spec, mentions};
use crate::Diagnostics;

/// What the enum's parameters become in the lexer's impls.
struct Renaming {
    /// The lifetime that becomes `'s`.
    lifetime: Option<Ident>,
    types: Vec<(Ident, TokenStream)>,
}

impl Spec {
    pub(super) fn fill_in_type_arguments(&mut self, diagnostics: &mut Diagnostics) {
        let Some(item) = &mut self.item else { return };
        let is_inferred = matches!(self.options.lifetime, SourceLifetime::Inferred)
            && item.generics.lifetimes().count() <= 1;
        let first = item.generics.lifetimes().next().map(|param| param.lifetime.ident.clone());
        let lifetime = if is_inferred { first.clone() } else { None };
        let mut renaming = Renaming { lifetime, types: Vec::new() };
        for (name, ty) in std::mem::take(&mut self.options.type_arguments) {
            if item.generics.type_params().all(|param| param.ident != name) {
                let problem = format!("`{}` has no type parameter `{name}`", item.name);
                diagnostics.report(&name, problem, "name one of the enum's parameters");
            } else if renaming.types.iter().any(|(earlier, _)| *earlier == name) {
                diagnostics.report(&name, format!("`{name}` is given twice"), "remove one of them");
            } else if diagnostics.take(syn::parse2::<syn::Type>(ty.clone())).is_some() {
                renaming.types.push((name, if is_inferred { borrowing_input(ty) } else { ty }));
            }
        }

        let arguments = item.generics.params.iter().map(|param| match param {
            GenericParam::Lifetime(param) => param.lifetime.to_token_stream(),
            GenericParam::Type(param) => param.ident.to_token_stream(),
            GenericParam::Const(param) => param.ident.to_token_stream(),
        });
        let arguments = renaming.apply(quote!(#(#arguments),*));
        let is_fixed = |param: &GenericParam| matches!(param, GenericParam::Type(param) if renaming.type_of(&param.ident).is_some());
        let params = std::mem::take(&mut item.generics.params);
        item.generics.params = params.into_iter().filter(|param| !is_fixed(param)).collect();
        item.generics.params.iter_mut().for_each(|param| renaming.edit(param));
        item.generics.where_clause.iter_mut().for_each(|clause| renaming.edit(clause));
        if first.is_none() && mentions(arguments.clone(), &Lifetime::new("'s", Span::call_site())) {
            item.generics.params.insert(0, parse_quote!('s));
        }
        item.arguments = Some(arguments).filter(|arguments| !arguments.is_empty());

        let fields = self.variants.iter_mut().flat_map(|variant| variant.fields.iter_mut());
        let error = self.options.error.as_mut().map(|error| &mut error.ty);
        for ty in fields.map(|field| &mut field.ty).chain(&mut self.options.extras).chain(error) {
            renaming.edit(ty);
        }
    }
}

impl Renaming {
    fn type_of(&self, parameter: &Ident) -> Option<&TokenStream> {
        self.types.iter().find(|(name, _)| name == parameter).map(|(_, ty)| ty)
    }

    /// If the result does not parse, the old names stay, and rustc reports them.
    fn edit<T: Parse + ToTokens>(&self, syntax: &mut T) {
        if let Ok(edited) = syn::parse2(self.apply(syntax.to_token_stream())) {
            *syntax = edited;
        }
    }

    fn apply(&self, tokens: TokenStream) -> TokenStream {
        rewrite(tokens, &|before, token, after| {
            let TokenTree::Ident(name) = token else { return None };
            if ends_with(before, "'") {
                return (self.lifetime.as_ref() == Some(name)).then(|| source_name(name));
            } else if ends_with(before, "::") {
                return None;
            }
            let ty = self.type_of(name)?;
            let is_path = after.len() > 1 && ends_with(&after[..2], "::");
            Some(if is_path {
                quote!(<#ty>)
            } else {
                Group::new(Delimiter::None, ty.clone()).into_token_stream()
            })
        })
    }
}

/// The type with `'s` for each lifetime, and for each reference that names none.
fn borrowing_input(ty: TokenStream) -> TokenStream {
    rewrite(ty, &|before, token, after| match token {
        TokenTree::Ident(name) if ends_with(before, "'") => Some(source_name(name)),
        _ if is_punct(token, '&') && !after.first().is_some_and(|next| is_punct(next, '\'')) => {
            Some(quote!(&'s))
        }
        _ => None,
    })
}

fn source_name(lifetime: &Ident) -> TokenStream {
    Ident::new("s", lifetime.span()).into_token_stream()
}

fn ends_with(tokens: &[TokenTree], marks: &str) -> bool {
    tokens.len() >= marks.len()
        && tokens.iter().rev().zip(marks.chars().rev()).all(|(token, c)| is_punct(token, c))
}

/// Takes the tokens before a token, the token itself and those after it. Returns its replacement, if any.
type Replace<'r> = dyn Fn(&[TokenTree], &TokenTree, &[TokenTree]) -> Option<TokenStream> + 'r;

fn rewrite(tokens: TokenStream, replace: &Replace) -> TokenStream {
    let tokens = trees(tokens);
    let mut rewritten = TokenStream::new();
    for at in 0..tokens.len() {
        let token = &tokens[at];
        if let TokenTree::Group(group) = token {
            let mut inner = Group::new(group.delimiter(), rewrite(group.stream(), replace));
            inner.set_span(group.span());
            inner.to_tokens(&mut rewritten);
        } else if let Some(replacement) = replace(&tokens[..at], token, &tokens[at + 1..]) {
            replacement.to_tokens(&mut rewritten);
        } else {
            token.to_tokens(&mut rewritten);
        }
    }
    rewritten
}
