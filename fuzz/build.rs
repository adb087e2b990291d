//! Writes the fuzzer's reference: the lexers of `lexers.rs` again, with shortcuts that never find anything. So
//! every match of those lexers comes from the walk through the tables.

use std::path::Path;
use std::{env, fs};

use quote::ToTokens;
use syn::visit_mut::VisitMut;

const LEXERS: &str = "fuzz_targets/kernels/lexers.rs";

/// Empties each `__shortcut`, and counts them.
struct Disabler(usize);

impl VisitMut for Disabler {
    fn visit_impl_item_fn_mut(&mut self, function: &mut syn::ImplItemFn) {
        if function.sig.ident == "__shortcut" {
            self.0 += 1;
            *function = syn::parse_quote! {
                fn __shortcut(_: &[u8], start: usize, _: usize, _: &__rt::Settings) -> __rt::Scan {
                    __rt::Scan(__rt::Found::Nothing, start, start)
                }
            };
        }
    }
}

fn main() {
    println!("cargo::rerun-if-changed={LEXERS}");
    let source = fs::read_to_string(LEXERS).expect("the lexers are there");
    let mut code = String::new();
    for item in syn::parse_file(&source).expect("the lexers are Rust").items {
        let tokens = match item {
            syn::Item::Macro(lexer) => {
                let expansion = lexgen_core::expand_rule_list(lexer.mac.tokens);
                let mut file = syn::parse2(expansion).expect("an expansion is Rust");
                let mut disabler = Disabler(0);
                disabler.visit_file_mut(&mut file);
                assert!(disabler.0 > 0, "an expansion has no function `__shortcut`");
                file.into_token_stream()
            }
            other => other.into_token_stream(),
        };
        code += &format!("{tokens}\n");
    }
    let directory = env::var_os("OUT_DIR").expect("Cargo sets it");
    fs::write(Path::new(&directory).join("walked.rs"), code).expect("OUT_DIR is writable");
}
