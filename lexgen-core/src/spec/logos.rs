//! Where `#[derive(Logos)]` reads a spec differently from `#[derive(Lexer)]`.
//!
//! The aim is that of `lexgen-logos`: whatever logos 0.16 accepts means the same here.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse_quote;

use super::arguments::{self, Argument, Context, flatten, is_punct, is_word};
use super::syntax::{Node, Pattern, TextValue};
use super::{Case, Dialect, EnumOptions, ErrorOption, ModeAction, Spec, Target, Ties, VariantId};
use crate::Diagnostics;
use crate::automata::Universe;

impl Dialect {
    /// The arguments of an attribute. logos wants no comma after one such as `ignore(case)`.
    pub(super) fn split(self, tokens: TokenStream, context: Context) -> Vec<Argument> {
        let mut split = Vec::new();
        for Argument(mut tokens) in arguments::split(tokens, context) {
            while let [TokenTree::Ident(_), TokenTree::Group(list), TokenTree::Ident(_), ..] =
                &tokens[..]
            {
                if list.delimiter() != Delimiter::Parenthesis || self != Self::Logos {
                    break;
                }
                split.push(Argument(tokens.drain(..2).collect()));
            }
            split.push(Argument(tokens));
        }
        split
    }
}

impl EnumOptions {
    /// Takes an option that only logos has. `None` if it is not one.
    pub(super) fn set_for_logos(&mut self, argument: &Argument) -> Option<syn::Result<()>> {
        let name = argument.name().filter(|_| self.dialect == Dialect::Logos)?;
        Some(match &*name.to_string() {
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
        self.universe = match &*argument.value().unwrap_or_default().to_string().replace(' ', "") {
            "str" => Universe::Unicode,
            "[u8]" => Universe::Bytes,
            _ => {
                let problem = "this lexer can only read `str` or `[u8]`";
                let help = "lex the `&str` or `&[u8]` that your type holds";
                return Err(crate::diagnostics::error(argument.tokens(), problem, help));
            }
        };
        self.given.push("utf8");
        Ok(())
    }
}

impl Spec {
    pub(super) fn note_leftover<'a>(
        &mut self,
        attrs: impl IntoIterator<Item = &'a syn::Attribute>,
        name: &str,
    ) {
        if !self.follows_logos() && attrs.into_iter().any(|attr| attr.path().is_ident(name)) {
            self.leftovers.push(Ident::new(name, Span::call_site()));
        }
    }

    /// Reads an attribute of a variant that makes no rule.
    pub(super) fn read_variant_attribute_as_logos(
        &mut self,
        id: VariantId,
        attr: &syn::Attribute,
        diagnostics: &mut Diagnostics,
    ) {
        if attr.meta.require_path_only().is_ok_and(|path| path.is_ident("error")) {
            let problem = "since logos 0.13 an error is an `Err`, and no variant is `#[error]`";
            let help =
                "remove it, or write `#[logos(fallback)]` to have this variant stand in for errors";
            diagnostics.report(attr, problem, help);
        } else if let (syn::Meta::List(list), true) = (&attr.meta, attr.path().is_ident("logos")) {
            // logos ignores these, so what is not one of our markers is no error.
            for argument in arguments::split(list.tokens.clone(), Context::Types) {
                if ["name", "trivia"].iter().any(|name| is_word(&argument.0[0], name)) {
                    diagnostics.take(self.variants[id.0].set(&argument));
                } else if let [TokenTree::Ident(marker)] = &argument.0[..] {
                    self.mark_variant(id, &parse_quote!(#[#marker]), diagnostics);
                }
            }
        } else {
            self.variants[id.0].attrs.push(attr.clone());
        }
    }

    /// Gives a spec that has been read logos' defaults and meanings.
    pub(super) fn read_as_logos(&mut self, diagnostics: &mut Diagnostics) {
        self.options.ties = Ties::Logos;
        self.options.runtime.get_or_insert(parse_quote!(::logos));
        self.fill_in_type_arguments(diagnostics);
        self.read_bytes_as_logos();

        let lex = Ident::new("__lex", Span::mixed_site());
        let error = self.options.error.take();
        let ErrorOption { ty, callback } =
            error.unwrap_or(ErrorOption { ty: parse_quote!(()), callback: None });
        let callback = Some(match callback.map(as_closure) {
            Some(make) => quote!(|#lex| ::core::convert::Into::into(__lexgen::call(#lex, #make))),
            None => quote!(|_| <#ty as ::core::default::Default>::default()),
        });
        self.options.error = Some(ErrorOption { ty, callback });

        let pushes = |rule: &super::Rule| matches!(rule.options.action, Some(ModeAction::Push(_)));
        let has_modes = !self.options.modes.is_empty() || self.rules.iter().any(pushes);
        for rule in &mut self.rules {
            let options = &mut rule.options;
            if !has_modes
                && options.callback.is_none()
                && matches!(options.action, Some(ModeAction::Pop))
            {
                (options.action, options.callback) = (None, Some(quote!(pop)));
            }
            options.callback = options.callback.take().map(as_closure);
            // logos accepts it on a skip, and does nothing.
            options.case.take_if(|case| rule.target == Target::Skip && *case == Case::Ignore);
        }
    }

    /// A byte string that is UTF-8 suits a lexer of text. Before 0.16, any other made it read bytes.
    fn read_bytes_as_logos(&mut self) {
        let is_binary = |pattern: &Pattern| match &pattern.node {
            Node::Literal(text) | Node::Regex(text) => {
                matches!(&text.value, TextValue::Bytes(bytes) if std::str::from_utf8(bytes).is_err())
            }
            _ => false,
        };
        if !self.options.given.contains(&"utf8")
            && self.rules.iter().any(|rule| is_binary(&rule.pattern))
        {
            self.options.universe = Universe::Bytes;
        }
        for rule in self.rules.iter_mut().filter(|_| self.options.universe == Universe::Unicode) {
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

/// logos calls a function in place, where `&mut Lexer` can become the `&Lexer` that it may take.
fn as_closure(callback: TokenStream) -> TokenStream {
    let tokens = flatten(callback.clone());
    if tokens.first().is_some_and(|first| is_punct(first, '|') || is_word(first, "move")) {
        return callback;
    }
    // Errors about its return type then point to the function.
    let place = tokens.last().map_or_else(Span::call_site, TokenTree::span);
    let lex = Ident::new("__lex", Span::mixed_site().located_at(place)).into_token_stream();
    quote::quote_spanned!(place=> |#lex| #callback(#lex))
}
