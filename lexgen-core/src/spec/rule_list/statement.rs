//! Reads one statement of `lexer!`: a rule, a variant, a definition, a set or an `include`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};

use super::{Reader, split_attributes};
use crate::diagnostics::error;
use crate::spec::arguments::{self, Argument, is_punct, is_word, stream};
use crate::spec::sets::Set;
use crate::spec::syntax::Pattern;
use crate::spec::{Definition, ModeList, Rule, RuleOptions, Target, Variant, VariantId};

impl Reader {
    pub(super) fn read_statement(&mut self, statement: &[TokenTree], block: Option<&ModeList>) {
        let (attrs, statement) = split_attributes(statement);
        let attrs = self.read_attributes(attrs);
        let first_rule = self.spec.rules.len();
        let result = match statement {
            [] => self.refuse_attributes(&attrs),
            [keyword, ..] if is_word(keyword, "include") && is_keyword(statement) => {
                let result =
                    self.refuse_attributes(&attrs).and_then(|()| self.read_file(statement, block));
                // The file's rules have been given the block's modes already.
                self.diagnostics.take(result);
                return;
            }
            [keyword, ..] if is_word(keyword, "set") && is_keyword(statement) => {
                let set = Set::parse(&Argument(statement.to_vec()), self.diagnostics.origin());
                set.map(|set| self.spec.options.sets.push(set))
                    .and_then(|()| self.refuse_attributes(&attrs))
            }
            _ if statement.iter().take(3).any(|token| is_word(token, "enum"))
                && is_keyword(statement) =>
            {
                let help = "remove it: only the first line of `lexer!` names the type, and an included file has none";
                Err(error(stream(statement), "an `enum` line cannot stand here", help))
            }
            [keyword, rest @ ..] if is_word(keyword, "let") => {
                self.read_definition(keyword, rest).and_then(|()| self.refuse_attributes(&attrs))
            }
            [keyword, rest @ ..] if is_word(keyword, "skip") => {
                self.read_skip(keyword, rest).and_then(|()| self.refuse_attributes(&attrs))
            }
            [keyword, rest @ ..] if is_word(keyword, "reject") && is_keyword(statement) => {
                let form = "`reject pattern, \"message\";`";
                self.spec
                    .read_reject(
                        keyword,
                        stream(rest),
                        Pattern::parse_tokens,
                        form,
                        &mut self.diagnostics,
                    )
                    .and_then(|()| self.refuse_attributes(&attrs))
            }
            _ => self.read_rule(statement, attrs),
        };
        self.diagnostics.take(result);
        // A `skip` or `let` that has run into a rule has had its error. That rule's variant is still
        // declared, so that its uses cause no more errors.
        let is_rule = |first| !is_word(first, "skip") && !is_word(first, "let");
        match arguments::find_arrow(statement) {
            Some(arrow) if !is_rule(&statement[0]) => {
                if let Ok((variant, _)) = parse_variant.parse2(stream(&statement[arrow + 2..])) {
                    _ = self.declare(variant, Vec::new());
                }
            }
            _ => {}
        }
        let Some(modes) = block else { return };
        if let Some(rule) = self.spec.rules.get_mut(first_rule) {
            if !matches!(rule.options.modes, ModeList::Initial) {
                let problem = "a rule in a mode block cannot have a `mode` option";
                self.diagnostics.report(&rule.pattern, problem, "move the rule out of the block");
            }
            rule.options.modes = modes.clone();
        }
    }

    pub(super) fn read_attributes(&mut self, tokens: &[TokenTree]) -> Vec<syn::Attribute> {
        let attrs = self.diagnostics.take(syn::Attribute::parse_outer.parse2(stream(tokens)));
        self.without_conditions(attrs.unwrap_or_default())
    }

    pub(super) fn refuse_attributes(&self, attrs: &[syn::Attribute]) -> syn::Result<()> {
        attrs.iter().find(|attr| !attr.path().is_ident("doc")).map_or(Ok(()), |attr| {
            Err(error(
                attr,
                "this attribute has no variant to go on",
                "move it to a rule with `=>`",
            ))
        })
    }

    fn read_definition(&mut self, keyword: &TokenTree, rest: &[TokenTree]) -> syn::Result<()> {
        let malformed = || error(keyword, "malformed definition", "write `let name = pattern;`");
        let [name, equals, pattern @ ..] = rest else { return Err(malformed()) };
        let name: Ident = syn::parse2(name.clone().into()).map_err(|_| malformed())?;
        if !is_punct(equals, '=') || pattern.is_empty() {
            return Err(malformed());
        }
        let pattern = self.pattern(stream(pattern));
        self.spec.definitions.push(Definition { name, pattern, origin: self.diagnostics.origin() });
        Ok(())
    }

    fn read_skip(&mut self, keyword: &TokenTree, rest: &[TokenTree]) -> syn::Result<()> {
        let (pattern, options) = arguments::split_first(stream(rest));
        if pattern.is_empty() {
            return Err(error(
                keyword,
                "`skip` needs a pattern",
                "write `skip ' '+;`, for example",
            ));
        }
        self.add_rule(pattern, Target::Skip, options);
        Ok(())
    }

    /// Reads `pattern => Variant, options`, or a variant alone.
    fn read_rule(
        &mut self,
        statement: &[TokenTree],
        attrs: Vec<syn::Attribute>,
    ) -> syn::Result<()> {
        let Some(arrow) = arguments::find_arrow(statement) else {
            let help = "write `pattern => Variant;`, `skip pattern;` or `let name = pattern;`";
            // `digit = '0';` reads as a variant too, but is a definition that lacks its `let`.
            let is_meant = |variant: &syn::Variant| {
                variant.discriminant.is_none()
                    || !variant.ident.to_string().starts_with(char::is_lowercase)
            };
            let variant = syn::parse2(stream(statement)).ok().filter(is_meant);
            let variant =
                variant.ok_or_else(|| error(stream(statement), "this rule has no `=>`", help))?;
            return self.declare(variant, attrs).map(drop);
        };
        let (variant, options) = arguments::split_first(stream(&statement[arrow + 2..]));
        let help = "write `pattern => Variant;` or `pattern => Variant(Type), options;`";
        let after_arrow = stream(&statement[arrow..]);
        if variant.to_string() == "skip" {
            return Err(error(variant, "`skip` comes before its pattern", "write `skip pattern;`"));
        }
        let Ok((variant, stray)) = parse_variant.parse2(variant) else {
            return Err(error(&after_arrow, "expected a variant after `=>`", help));
        };
        if let Some(token) = stray.into_iter().next() {
            let problem = format!("expected `,` or `;` after `{}`", variant.ident);
            self.diagnostics.report(token, problem, help);
        }
        let id = self.declare(variant, attrs)?;
        if arrow == 0 {
            return Err(error(after_arrow, "expected a pattern before `=>`", help));
        }
        self.add_rule(stream(&statement[..arrow]), Target::Variant(id), options);
        Ok(())
    }

    /// Adds a variant, or finds it again. Only its first mention need give its field.
    fn declare(
        &mut self,
        variant: syn::Variant,
        attrs: Vec<syn::Attribute>,
    ) -> syn::Result<VariantId> {
        let syn::Variant { ident: name, fields, discriminant, .. } = variant;
        let index = self.variant_names.index_of(&name.to_string());
        let id = VariantId(index.unwrap_or(self.spec.variants.len()));
        let text = fields.to_token_stream().to_string().replace(' ', "");
        match self.field_texts.get(id.0) {
            Some(first) if fields.is_empty() || *first == text => {}
            Some(_) => {
                let problem =
                    format!("`{name}` first appears with a different field, or with none");
                return Err(error(
                    fields,
                    problem,
                    "give the field there, and the name alone here",
                ));
            }
            None => {
                self.variant_names.push(name.to_string());
                self.field_texts.push(text);
                self.spec.variants.push(Variant::new(
                    name.clone(),
                    fields,
                    self.diagnostics.origin(),
                ));
            }
        }
        if let Some((_, value)) = discriminant {
            if self.spec.variants[id.0].discriminant.replace(value.to_token_stream()).is_some() {
                let problem = format!("`{name}` already has a discriminant");
                self.diagnostics.report(value, problem, "give it only once");
            }
        }
        for attr in attrs {
            let is = |name| attr.path().is_ident(name);
            if is("lexer") {
                if self.spec.read_variant_options(id, &attr, &mut self.diagnostics) {
                    continue;
                }
                let help = "move it above the `enum` line; a rule's options follow its variant";
                self.diagnostics.report(attr, "`#[lexer]` does not belong on a rule", help);
            } else if is("token") || is("regex") || is("pattern") {
                let help = format!("write `\"text\" => {name};` or `re(\"regex\") => {name};`");
                self.diagnostics.report(attr, "this attribute belongs to the derive", help);
            } else if !self.spec.mark_variant(id, &attr, &mut self.diagnostics) {
                self.spec.variants[id.0].attrs.push(attr);
            }
        }
        Ok(id)
    }

    fn add_rule(&mut self, pattern: TokenStream, target: Target, options: TokenStream) {
        let pattern = self.pattern(pattern);
        let options = RuleOptions::parse(options, self.spec.options.dialect, &mut self.diagnostics);
        self.spec.rules.push(Rule { pattern, target, options, origin: self.diagnostics.origin() });
    }

    fn pattern(&mut self, tokens: TokenStream) -> Pattern {
        Pattern::or_invalid(tokens, Pattern::parse_tokens, &mut self.diagnostics)
    }
}

/// A variant, and any tokens after it.
fn parse_variant(input: ParseStream) -> syn::Result<(syn::Variant, TokenStream)> {
    Ok((input.parse()?, input.parse()?))
}

/// Whether a statement's first word is a keyword. A definition or a variant may be called `include`, `set` or
/// `reject` too.
fn is_keyword(statement: &[TokenTree]) -> bool {
    arguments::find_arrow(statement).is_none()
        && syn::parse2::<syn::Variant>(stream(statement)).is_err()
}
