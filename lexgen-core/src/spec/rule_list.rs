//! The front end of `lexer! { … }`.
//!
//! It cuts the body into statements before it parses any, so that an error in one does not hide the next.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};

use super::arguments::{self, is_punct, is_word, stream, trees};
use super::run_on;
use super::syntax::Pattern;
use super::{Definition, Item, ModeList, Rule, RuleOptions, Spec, Target, Variant, VariantId};
use crate::Diagnostics;
use crate::diagnostics::error;
use crate::names::Names;

/// Reads the body of the macro.
pub fn from_rule_list(body: TokenStream) -> (Spec, Diagnostics) {
    let mut reader = Reader::default();
    let statements = reader.read_header(body);
    reader.read_statements(statements, None);
    reader.spec.validate(&mut reader.diagnostics);
    (reader.spec, reader.diagnostics)
}

#[derive(Default)]
struct Reader {
    spec: Spec,
    diagnostics: Diagnostics,
    variant_names: Names,
    /// The fields of each variant as text, to compare a later mention with.
    field_texts: Vec<String>,
}

impl Reader {
    /// Reads `enum Token;`, and returns the statements after it.
    fn read_header(&mut self, body: TokenStream) -> TokenStream {
        let (header, statements) = arguments::split_at(body, ';');
        let Ok((attrs, mut item, stray)) = parse_header.parse2(header.clone()) else {
            let problem = "`lexer!` starts by naming the token type";
            let help =
                "begin with a line such as `pub enum Token;`: the rules declare the variants";
            self.diagnostics.report(&header, problem, help);
            // The first statement may be a definition that the rules need.
            return match &trees(header.clone())[..] {
                [first, ..] if is_word(first, "let") => quote!(#header; #statements),
                _ => statements,
            };
        };
        let mut others = Vec::new();
        for attr in self.without_conditions(attrs) {
            if attr.path().is_ident("lexer") {
                self.spec.read_options(&attr, &mut self.diagnostics);
            } else {
                others.push(attr);
            }
        }
        item.declare_with = Some(others);
        let stray = match &trees(stray.clone())[..] {
            [] => stray,
            written => {
                let help = "end this line with `;`, and write the rules after it, without braces";
                self.diagnostics.report(&item.name, "expected `;` after the token type", help);
                match written {
                    [TokenTree::Group(body)] if body.delimiter() == Delimiter::Brace => {
                        body.stream()
                    }
                    _ => stray,
                }
            }
        };
        self.spec.item = Some(item);
        quote!(#stray; #statements)
    }

    /// Reports and removes each `#[cfg]`. A function-like macro gets those unevaluated, so it cannot know
    /// which rules to build the tables from.
    fn without_conditions(&mut self, attrs: Vec<syn::Attribute>) -> Vec<syn::Attribute> {
        let help = "put it on the whole `lexer!`, or use the derive, which allows it on variants";
        let mut others = Vec::new();
        for attr in attrs {
            if attr.path().is_ident("cfg") {
                self.diagnostics.report(attr, "`#[cfg]` cannot stand inside `lexer!`", help);
            } else {
                others.push(attr);
            }
        }
        others
    }

    fn read_statements(&mut self, tokens: TokenStream, block: Option<&ModeList>) {
        let mut statement: Vec<TokenTree> = Vec::new();
        for token in tokens {
            match &token {
                TokenTree::Group(body)
                    if is_in_braces(&token)
                        && is_mode_block(split_attributes(&statement).1, body) =>
                {
                    let (attrs, head) = split_attributes(&statement);
                    let attrs = self.read_attributes(attrs);
                    let result = self.refuse_attributes(&attrs);
                    self.diagnostics.take(result);
                    self.read_mode_block(head, body, block.is_some());
                }
                _ if is_punct(&token, ';') => self.read_up_to_semicolon(&statement, block),
                _ => {
                    statement.push(token);
                    continue;
                }
            }
            statement.clear();
        }
        self.read_up_to_semicolon(&statement, block);
    }

    fn read_up_to_semicolon(&mut self, mut tokens: &[TokenTree], block: Option<&ModeList>) {
        while let Some((statement, rest)) = run_on::split(tokens) {
            let help = "end each rule with `;`: a comma only comes before a rule's options";
            self.diagnostics.report(&rest[0], "expected `;` between two rules", help);
            self.read_statement(statement, block);
            tokens = &rest[usize::from(is_punct(&rest[0], ','))..];
        }
        self.read_statement(tokens, block);
    }

    fn read_mode_block(&mut self, head: &[TokenTree], body: &Group, is_nested: bool) {
        if is_nested {
            let help = "close the outer block first; `mode A, B { … }` shares rules between modes";
            return self.diagnostics.report(stream(head), "mode blocks do not nest", help);
        }
        let Some(modes) = ModeList::from_tokens(stream(&head[1..])) else {
            let help = "write `mode A { … }`, `mode A, B { … }`, or `mode _ { … }` for every mode";
            return self.diagnostics.report(stream(head), "expected the names of modes", help);
        };
        if let ModeList::Named(names) = &modes {
            self.spec.options.modes.extend(names.iter().cloned());
        }
        self.read_statements(body.stream(), Some(&modes));
    }

    fn read_statement(&mut self, statement: &[TokenTree], block: Option<&ModeList>) {
        let (attrs, statement) = split_attributes(statement);
        let attrs = self.read_attributes(attrs);
        let first_rule = self.spec.rules.len();
        let result = match statement {
            [] => self.refuse_attributes(&attrs),
            [keyword, rest @ ..] if is_word(keyword, "let") => {
                self.read_definition(keyword, rest).and_then(|()| self.refuse_attributes(&attrs))
            }
            [keyword, rest @ ..] if is_word(keyword, "skip") => {
                self.read_skip(keyword, rest).and_then(|()| self.refuse_attributes(&attrs))
            }
            // A definition or a variant may be called `reject` too.
            [keyword, rest @ ..]
                if is_word(keyword, "reject")
                    && arguments::find_arrow(statement).is_none()
                    && syn::parse2::<syn::Variant>(stream(statement)).is_err() =>
            {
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

    fn read_attributes(&mut self, tokens: &[TokenTree]) -> Vec<syn::Attribute> {
        let attrs = self.diagnostics.take(syn::Attribute::parse_outer.parse2(stream(tokens)));
        self.without_conditions(attrs.unwrap_or_default())
    }

    fn refuse_attributes(&self, attrs: &[syn::Attribute]) -> syn::Result<()> {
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
        self.spec.definitions.push(Definition { name, pattern });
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
                self.spec.variants.push(Variant::new(name.clone(), fields));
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
        self.spec.rules.push(Rule { pattern, target, options });
    }

    fn pattern(&mut self, tokens: TokenStream) -> Pattern {
        Pattern::or_invalid(tokens, Pattern::parse_tokens, &mut self.diagnostics)
    }
}

/// The attributes and the type of the `enum` line, and any tokens after them.
fn parse_header(input: ParseStream) -> syn::Result<(Vec<syn::Attribute>, Item, TokenStream)> {
    let attrs = input.call(syn::Attribute::parse_outer)?;
    let vis = input.parse()?;
    input.parse::<syn::Token![enum]>()?;
    let name = input.parse()?;
    let mut generics: syn::Generics = input.parse()?;
    generics.where_clause = input.parse()?;
    Ok((attrs, Item { vis, name, generics, arguments: None, declare_with: None }, input.parse()?))
}

/// A variant, and any tokens after it.
fn parse_variant(input: ParseStream) -> syn::Result<(syn::Variant, TokenStream)> {
    Ok((input.parse()?, input.parse()?))
}

/// Whether braces after these tokens hold the rules of a mode. They may also hold the count of a repeat,
/// as in `mode {2}` or `mode digit {2}`, where `mode` is the name of a definition.
fn is_mode_block(head: &[TokenTree], body: &Group) -> bool {
    head.len() > 1
        && is_word(&head[0], "mode")
        && !head.iter().rev().any(is_in_braces)
        && arguments::find_arrow(head).is_none()
        && syn::parse2::<syn::LitInt>(arguments::split_first(body.stream()).0).is_err()
}

fn is_in_braces(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// The attributes at the start of a statement, and the rest.
fn split_attributes(tokens: &[TokenTree]) -> (&[TokenTree], &[TokenTree]) {
    let is_attribute =
        |pair: &&[TokenTree]| matches!(pair, [hash, TokenTree::Group(_)] if is_punct(hash, '#'));
    tokens.split_at(2 * tokens.chunks(2).take_while(is_attribute).count())
}
