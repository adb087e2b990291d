//! Where `#[derive(Logos)]` reads a spec differently from `#[derive(Lexer)]`.
//!
//! The aim is that of `lexgen-logos`: whatever logos 0.16 accepts means the same here.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse_quote;

use super::arguments::{self, Argument, Context, flatten, is_punct, is_word};
use super::syntax::{Node, Pattern, TextValue};
use super::{
    Case, Dialect, EnumOption, EnumOptions, ErrorOption, ModeChange, Spec, Target, VariantId,
    VariantOption,
};
use crate::Diagnostics;
use crate::automata::Universe;

impl Dialect {
    /// Splits the arguments of an attribute. logos needs no comma after an argument that ends in
    /// parentheses, such as `ignore(case)`.
    pub(super) fn split(self, tokens: TokenStream, context: Context) -> Vec<Argument> {
        let mut split = Vec::new();
        for Argument(mut tokens) in arguments::split(tokens, context) {
            while let [TokenTree::Ident(_), TokenTree::Group(list), TokenTree::Ident(_), ..] =
                &tokens[..]
            {
                if list.delimiter() != Delimiter::Parenthesis || self != Self::Logos {
                    break;
                }
                let rest = tokens.split_off(2);
                split.push(Argument(tokens));
                tokens = rest;
            }
            split.push(Argument(tokens));
        }
        split
    }
}

impl EnumOptions {
    /// Reads an option that only logos has. Returns `None` for any other argument.
    pub(super) fn set_for_logos(&mut self, argument: &Argument) -> Option<syn::Result<()>> {
        if self.dialect != Dialect::Logos {
            return None;
        }
        Some(match &*argument.first().to_string() {
            "type" => argument.binding("`type T = Type`").map(|it| self.type_arguments.push(it)),
            "export_dir" => {
                argument.parse_value::<syn::LitStr>("`export_dir = \"path\"`").map(drop)
            }
            "source" => self.set_source(argument),
            _ => return None,
        })
    }

    /// Before 0.16, `source` did the work of `utf8`.
    fn set_source(&mut self, argument: &Argument) -> syn::Result<()> {
        match &*argument.value().unwrap_or_default().to_string().replace(' ', "") {
            "str" => self.universe = Universe::Unicode,
            "[u8]" => self.read_bytes_as_old_logos(),
            _ => {
                let problem = "this lexer can only read `str` or `[u8]`";
                let help = "lex the `&str` or `&[u8]` that your type holds";
                return Err(crate::diagnostics::error(argument.tokens(), problem, help));
            }
        }
        self.given.push(EnumOption::Utf8);
        Ok(())
    }

    /// Makes it a lexer of bytes, for a spelling that only logos 0.13 to 0.15 had.
    fn read_bytes_as_old_logos(&mut self) {
        self.universe = Universe::Bytes;
        self.conventions.repeats_take_any_byte = true;
    }
}

impl Spec {
    /// Reads an attribute of a variant that makes no rule.
    pub(super) fn read_variant_attribute_as_logos(
        &mut self,
        id: VariantId,
        attr: &syn::Attribute,
        diagnostics: &mut Diagnostics,
    ) {
        if is_bare_error(attr) {
            let problem = "since logos 0.13 an error is an `Err`, and no variant is `#[error]`";
            let help =
                "remove it, or write `#[logos(fallback)]` to have this variant stand in for errors";
            diagnostics.report(attr, problem, help);
        } else if attr.path().is_ident("logos") {
            // logos ignores this attribute on a variant, so an argument that we do not know is no error.
            for argument in arguments::split(arguments::of_attribute(attr), Context::Types) {
                if VariantOption::named(&argument.first().to_string()).is_some() {
                    diagnostics.take(self.variants[id.0].set(&argument));
                } else if let Ok(marker) = syn::parse2::<Ident>(argument.tokens()) {
                    self.mark_variant(id, &parse_quote!(#[#marker]), diagnostics);
                }
            }
        } else {
            self.variants[id.0].attrs.push(attr.clone());
        }
    }

    /// Gives a spec that has been read logos' defaults and meanings.
    pub(super) fn read_as_logos(&mut self, diagnostics: &mut Diagnostics) {
        self.options.runtime.get_or_insert(parse_quote!(::logos));
        self.fill_in_type_arguments(diagnostics);
        self.read_bytes_as_logos();

        let lex = Ident::new("__lex", Span::mixed_site());
        let error = self.options.error.take();
        let ErrorOption { ty, callback } =
            error.unwrap_or(ErrorOption { ty: parse_quote!(()), callback: None });
        let callback = Some(match callback.map(called_in_place) {
            Some(make) => quote!(|#lex| ::core::convert::Into::into(__lexgen::call(#lex, #make))),
            None => quote!(|_| <#ty as ::core::default::Default>::default()),
        });
        self.options.error = Some(ErrorOption { ty, callback });

        let pushes =
            |rule: &super::Rule| matches!(rule.options.mode_change, Some(ModeChange::Push(_)));
        let has_modes = !self.options.modes.is_empty() || self.rules.iter().any(pushes);
        for rule in &mut self.rules {
            let options = &mut rule.options;
            // logos has no modes, so without them `pop` is the name of a callback.
            if !has_modes
                && options.callback.is_none()
                && matches!(options.mode_change, Some(ModeChange::Pop))
            {
                options.mode_change = None;
                options.callback = Some(quote!(pop));
            }
            // logos accepts `ignore(case)` on a skip, and does nothing with it.
            options.case.take_if(|case| rule.target == Target::Skip && *case == Case::Ignore);
        }
    }

    /// logos lets a lexer of text have byte strings that are UTF-8. Before 0.16, any other byte string
    /// made the lexer read bytes.
    fn read_bytes_as_logos(&mut self) {
        let is_binary = |pattern: &Pattern| match &pattern.node {
            Node::Literal(text) | Node::Regex(text) => {
                matches!(&text.value, TextValue::Bytes(bytes) if std::str::from_utf8(bytes).is_err())
            }
            _ => false,
        };
        let has_binary = self.rules.iter().any(|rule| is_binary(&rule.pattern))
            || self.definitions.iter().any(|definition| is_binary(&definition.pattern));
        if has_binary && !self.options.given.contains(&EnumOption::Utf8) {
            self.options.read_bytes_as_old_logos();
        }
        if self.options.universe == Universe::Bytes {
            return;
        }
        for rule in &mut self.rules {
            let Node::Literal(literal) = &mut rule.pattern.node else { continue };
            let TextValue::Bytes(bytes) = &literal.value else { continue };
            if let Ok(text) = String::from_utf8(bytes.clone()) {
                literal.value = TextValue::Chars(text);
                if rule.options.case == Some(Case::Ignore) {
                    rule.options.case = Some(Case::IgnoreAscii);
                }
            }
        }
    }
}

/// Whether it is `#[error]`, which marked a variant before logos 0.13. With arguments it is another derive's.
pub(super) fn is_bare_error(attr: &syn::Attribute) -> bool {
    matches!(&attr.meta, syn::Meta::Path(path) if path.is_ident("error"))
}

/// Wraps a function in a closure that calls it. logos calls a function in place, where `&mut Lexer` can
/// be coerced to the `&Lexer` that the function may take.
pub(crate) fn called_in_place(callback: TokenStream) -> TokenStream {
    let tokens = flatten(callback.clone());
    if tokens.first().is_some_and(|first| is_punct(first, '|') || is_word(first, "move")) {
        return callback;
    }
    // Errors about its return type then point to the function.
    let place = tokens.last().map_or_else(Span::call_site, TokenTree::span);
    let lex = Ident::new("__lex", Span::mixed_site().located_at(place)).into_token_stream();
    quote::quote_spanned!(place=> |#lex| #callback(#lex))
}
