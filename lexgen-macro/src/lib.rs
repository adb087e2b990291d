//! The entry points of lexgen's macros. Use them through the `lexgen-mdd` package.

mod manual;

use proc_macro::{Literal, TokenStream, TokenTree};

/// Turns an enum whose variants carry patterns into a lexer, which `Token::lexer(input)` starts.
///
/// ```text
/// #[derive(Lexer)]
/// #[lexer(skip r"\s+")]
/// enum Token<'s> {
///     #[token("if", ignore(case))]                  If,
///     #[regex("[0-9]+")]                            Num(u64),
///     #[regex("@[a-z]+", |lex| &lex.slice()[1..])]  Tag(&'s str),
/// }
/// ```
///
/// The longest match wins, and the manual says [how ties are settled](manual/spec/index.html#matching).
/// With no callback, a field borrows the text or is parsed from it.
///
/// The manual has [the attributes](manual/spec/index.html#the-derive), the options of
/// [a rule](manual/spec/index.html#options-of-a-rule) and of
/// [the enum](manual/spec/index.html#options-of-the-enum), and [recipes](manual/cookbook/index.html).
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, pattern, eof, fallback))]
pub fn derive_lexer(input: TokenStream) -> TokenStream {
    lexgen_core::expand_derive(input.into()).into()
}

/// Turns an enum into a lexer, as logos' derive of this name does. Use it through `lexgen-logos`.
///
/// It takes `#[token]`, `#[regex]` and `#[logos]` as logos 0.16 does, and in them the options of
/// lexgen's own derive too. On a variant, `#[eof]` and `#[fallback]` go inside `#[logos(…)]`.
#[proc_macro_derive(Logos, attributes(logos, token, regex, error, extras, end))]
pub fn derive_logos(input: TokenStream) -> TokenStream {
    lexgen_core::expand_logos_derive(input.into()).into()
}

/// Declares a token enum and its lexer as a list of rules.
///
/// ```text
/// lexer! {
///     #[derive(Debug)]
///     pub enum Token<'s>;
///
///     let digit = ['0'-'9'];
///
///     skip [" \t\n"]+;
///     skip "/*" !(_* "*/" _*) "*/";
///     "if" => If, ignore(case);
///     digit+ => Num(u64);
///     '"' => Quote, push = Text;
///     #[eof] End;
///
///     mode Text {
///         [^'"']+ => Chunk(&'s str);
///         '"' => Quote, pop;
///     }
/// }
/// ```
///
/// Matching, fields and options are those of [the derive](macro@Lexer). A rule's options follow its
/// variant, and `#[lexer(…)]` goes above the `enum` line.
///
/// The manual has [the statements](manual/spec/index.html#lexer) and
/// [the patterns](manual/spec/index.html#patterns).
#[proc_macro]
pub fn lexer(input: TokenStream) -> TokenStream {
    lexgen_core::expand_rule_list(input.into()).into()
}

/// What `#[logos]` means on a `#[derive(Lexer)]` if no other derive claims it.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn logos(_: TokenStream, item: TokenStream) -> TokenStream {
    lexgen_core::refuse_leftover_options(item.into()).into()
}

/// The same for `#[error]`. On a variant rustc refuses it unexpanded, but shows the note.
#[doc(hidden)]
#[deprecated = "a lexgen error is an `Err`: remove `#[error]`, or write `#[fallback]` to have this variant stand in for errors"]
#[proc_macro_attribute]
pub fn error(_: TokenStream, item: TokenStream) -> TokenStream {
    item
}

/// The text of `lexgen::manual`'s module of this name.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(module: TokenStream) -> TokenStream {
    let page = manual::page(&module.to_string()).expect("the package has the manual's pages");
    TokenTree::from(Literal::string(&page)).into()
}
