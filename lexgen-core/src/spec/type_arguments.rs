//! logos' generics: `type T = …` fixes a parameter, and the lifetime of the input is called `'s`.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parse;
use syn::{GenericParam, Lifetime, parse_quote};

use super::arguments::is_punct;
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
        let mut renaming =
            Renaming { lifetime: first.clone().filter(|_| is_inferred), types: vec![] };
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
                return self.lifetime.as_ref().filter(|it| *it == name).map(|_| source_name(name));
            }
            let ty = self.type_of(name).filter(|_| !ends_with(before, "::"))?;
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

/// Gives what replaces a token, if anything does, from it and the tokens before and after it.
type Replace<'r> = dyn Fn(&[TokenTree], &TokenTree, &[TokenTree]) -> Option<TokenStream> + 'r;

fn rewrite(tokens: TokenStream, replace: &Replace) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let rewritten = tokens.iter().enumerate().flat_map(|(at, token)| match token {
        TokenTree::Group(group) => {
            let mut rewritten = Group::new(group.delimiter(), rewrite(group.stream(), replace));
            rewritten.set_span(group.span());
            rewritten.into_token_stream()
        }
        _ => {
            replace(&tokens[..at], token, &tokens[at + 1..]).unwrap_or_else(|| token.clone().into())
        }
    });
    rewritten.collect()
}
