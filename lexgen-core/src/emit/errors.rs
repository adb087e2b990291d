//! Emits the methods of `Lex` for what is no match: errors, and the end of the input.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::actions::{call_at, local, method_of};
use crate::spec::as_reference;

impl Emitter<'_> {
    /// The methods that turn the lexer's own errors into the user's type, and that put the `#[fallback]`
    /// variant in the place of an error.
    pub(super) fn errors(self, lexer: &TokenStream) -> TokenStream {
        let [lex, error] = ["lex", "error"].map(local);
        let spec = &self.lexer.spec;
        let ty = self.error_type();
        let converted = match spec.options.error.as_ref().map(|option| &option.callback) {
            None => quote!(#error),
            Some(Some(callback)) => {
                call_at(callback, quote!(make_error::<_, #ty>), quote!(#lex, #error, #callback))
            }
            Some(None) => {
                let conversion = call_at(&ty, quote!(Conversion::<#ty>::of), quote!(#error));
                call_at(&ty, quote!(MadeError::<#ty>::value), method_of(conversion, "convert"))
            }
        };
        let recovered = match spec.variants.iter().find(|variant| variant.is_fallback) {
            None => quote!(__lexgen::Err(#error)),
            Some(variant) => {
                let payload = variant.field().map(|field| match as_reference(&field.ty) {
                    Some(_) => self.slice(&field.ty, quote!(#lex.slice())),
                    None => {
                        let held = &field.ty;
                        let parts = quote!(#error, #lex.slice());
                        let stand_in = call_at(held, quote!(StandIn::<#held, #ty, _>::of), parts);
                        let function = quote!(MadeFallback::<#held, #ty>::value);
                        call_at(held, function, method_of(stand_in, "convert"))
                    }
                });
                let token = self.construct(variant, quote!(#payload));
                quote!(__lexgen::Ok(#token))
            }
        };
        quote! {
            #[inline]
            fn __convert_error(#lex: &mut #lexer, #error: __lexgen::Error) -> #ty {
                use __lexgen::conversion_methods::*;
                #converted
            }

            #[inline]
            fn __recover(#lex: &#lexer, mut #error: #ty) -> ::core::result::Result<Self, #ty> {
                use __lexgen::conversion_methods::*;
                __lexgen::AnyError(&mut #error).place(#lex.span());
                #recovered
            }

            #[inline]
            fn __span_of_error(#error: &mut #ty) -> ::core::option::Option<__lexgen::Span> {
                use __lexgen::conversion_methods::*;
                __lexgen::AnyError(#error).own_span()
            }
        }
    }

    pub(super) fn eof(self) -> Option<TokenStream> {
        let variant = self.lexer.spec.variants.iter().find(|variant| variant.is_eof)?;
        let token = self.construct(variant, quote!());
        Some(quote! {
            #[inline]
            fn __eof() -> ::core::option::Option<Self> {
                __lexgen::Some(#token)
            }
        })
    }
}
