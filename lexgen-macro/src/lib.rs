//! The entry points of lexgen's two macros. Use them through the `lexgen-mdd` package.

use proc_macro::TokenStream;

/// Turns an enum whose variants carry patterns into a lexer.
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, pattern, eof, fallback))]
pub fn derive_lexer(input: TokenStream) -> TokenStream {
    lexgen_core::expand_derive(input.into()).into()
}

/// Declares a token enum and its lexer as a list of rules.
#[proc_macro]
pub fn lexer(input: TokenStream) -> TokenStream {
    lexgen_core::expand_rule_list(input.into()).into()
}
