//! A derive whose helper attributes have the names of lexgen's, as those of logos do.

use proc_macro::{TokenStream, TokenTree};

/// Gives a type without generics the constant `SEEN`: its source, as this derive saw it.
#[proc_macro_derive(Witness, attributes(token, regex, pattern, label, logos, error))]
pub fn derive_witness(item: TokenStream) -> TokenStream {
    let is_keyword = |token: &TokenTree| token.to_string() == "enum";
    let name = item.clone().into_iter().skip_while(|token| !is_keyword(token)).nth(1);
    let (name, source) = (name.expect("an enum has a name"), item.to_string());
    format!("impl {name} {{ const SEEN: &str = {source:?}; }}").parse().expect("this is Rust")
}
