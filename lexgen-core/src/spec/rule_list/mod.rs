//! The front end of `lexer! { … }`.
//!
//! It cuts the body into statements before it parses any, so that an error in one does not hide the next.
//! The body of a `mode` block and the text of an included file are cut in the same way.

mod include;
mod included_tokens;
mod run_on;
mod statement;

use std::path::Path;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};

use super::arguments::{self, is_punct, is_word, stream, trees};
use super::{Item, ModeList, Spec};
use crate::Diagnostics;
use crate::diagnostics::error;
use crate::names::Names;
use include::Files;
use included_tokens::Place;

/// Reads the body of the macro, in the package that Cargo is building.
pub fn from_rule_list(body: TokenStream) -> (Spec, Diagnostics) {
    let root = std::env::var_os("CARGO_MANIFEST_DIR");
    from_rule_list_in(body, root.as_ref().map(Path::new))
}

/// Reads the body of the macro. `include` finds its files from `root`.
pub fn from_rule_list_in(body: TokenStream, root: Option<&Path>) -> (Spec, Diagnostics) {
    let mut reader = Reader {
        spec: Spec::default(),
        diagnostics: Diagnostics::default(),
        files: Files::new(root),
        variant_names: Names::default(),
        field_texts: Vec::new(),
    };
    let statements = reader.read_header(body);
    reader.read_statements(statements, &[], None);
    reader.spec.validate(&mut reader.diagnostics);
    (reader.spec, reader.diagnostics)
}

struct Reader {
    spec: Spec,
    /// Its origin is that of the statement which is being read.
    diagnostics: Diagnostics,
    files: Files,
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

    /// `places` has an entry for each token of an included file, and is empty for the macro's own tokens.
    fn read_statements(&mut self, tokens: TokenStream, places: &[Place], block: Option<&ModeList>) {
        let outer = self.diagnostics.origin();
        let tokens = trees(tokens);
        let mut start = 0;
        for (end, token) in tokens.iter().enumerate() {
            let statement = &tokens[start..end];
            match token {
                TokenTree::Group(body)
                    if is_in_braces(token)
                        && is_mode_block(split_attributes(statement).1, body) =>
                {
                    let (attrs, head) = split_attributes(statement);
                    self.move_to(places.get(start + attrs.len()));
                    let attrs = self.read_attributes(attrs);
                    let result = self.refuse_attributes(&attrs);
                    self.diagnostics.take(result);
                    if let Some(modes) = self.read_modes(head, block.is_some()) {
                        let inside = places.get(end).map_or(&[][..], |place| &place.inside);
                        self.read_statements(body.stream(), inside, Some(&modes));
                    }
                }
                _ if is_punct(token, ';') => {
                    self.read_up_to_semicolon(&tokens[..end], start, places, block)
                }
                _ => continue,
            }
            start = end + 1;
        }
        self.read_up_to_semicolon(&tokens, start, places, block);
        self.diagnostics.replace_origin(outer);
    }

    /// Notes that what is read next stands at this place, if that is in an included file.
    fn move_to(&mut self, place: Option<&Place>) {
        if let Some(place) = place {
            self.diagnostics.replace_origin(place.origin.clone());
        }
    }

    /// Reads the tokens from `start` on, which should be one statement.
    fn read_up_to_semicolon(
        &mut self,
        tokens: &[TokenTree],
        mut start: usize,
        places: &[Place],
        block: Option<&ModeList>,
    ) {
        loop {
            let (attrs, rest) = split_attributes(&tokens[start..]);
            self.move_to(places.get(if rest.is_empty() { start } else { start + attrs.len() }));
            let Some((statement, rest)) = run_on::split(&tokens[start..]) else {
                return self.read_statement(&tokens[start..], block);
            };
            let help = "end each rule with `;`: a comma only comes before a rule's options";
            self.diagnostics.report(&rest[0], "expected `;` between two rules", help);
            self.read_statement(statement, block);
            start += statement.len() + usize::from(is_punct(&rest[0], ','));
        }
    }

    /// Reads and declares the modes in the head of a block.
    fn read_modes(&mut self, head: &[TokenTree], is_nested: bool) -> Option<ModeList> {
        if is_nested {
            let help = "close the outer block first; `mode A, B { … }` shares rules between modes";
            self.diagnostics.report(stream(head), "mode blocks do not nest", help);
            return None;
        }
        let modes = ModeList::from_tokens(stream(&head[1..]));
        match &modes {
            Some(ModeList::Named(names)) => {
                for name in &names[..] {
                    self.spec.options.modes.push((name.clone(), self.diagnostics.origin()));
                }
            }
            Some(ModeList::All | ModeList::Initial) => {}
            None => {
                let help =
                    "write `mode A { … }`, `mode A, B { … }`, or `mode _ { … }` for every mode";
                self.diagnostics.report(stream(head), "expected the names of modes", help);
            }
        }
        modes
    }

    /// Reads the statements of the file that `include` names.
    fn read_file(&mut self, statement: &[TokenTree], block: Option<&ModeList>) -> syn::Result<()> {
        let Ok(literal) = syn::parse2::<syn::LitStr>(stream(&statement[1..])) else {
            let help = "write `include \"path/from/the/package.rules\";`";
            return Err(error(stream(statement), "`include` needs the path of one file", help));
        };
        if self.files.is_spent() {
            return Ok(());
        }
        let text = self.files.open(&literal)?;
        let path = literal.value();
        match included_tokens::parse(&text, &path, literal.span()) {
            Ok(tokens) => self.read_statements(tokens.stream, &tokens.places, block),
            Err((origin, problem)) => {
                let help =
                    "an included file has statements of `lexer!`, written just as they are there";
                self.diagnostics.push_at(&origin, error(&literal, problem, help));
            }
        }
        self.files.close();
        if !self.spec.options.included.contains(&path) {
            self.spec.options.included.push(path);
        }
        Ok(())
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
