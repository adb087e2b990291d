//! Emits the code that makes a token without a callback: from all its text, or from its parts.
//!
//! How a text becomes a field depends on the field's type, which a macro cannot see through. So this
//! emits the same calls for every type, and rustc's method lookup chooses among the runtime's impls.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::Emitter;
use super::actions::{call_at, local, method_of};
use super::literals::number;
use crate::parts::{Conversion, GroupId, Parts, Source};
use crate::spec::{Variant, as_reference};

impl Emitter<'_> {
    /// An expression for the `Outcome` of a rule that has no callback.
    pub(super) fn without_callback(self, variant: &Variant, parts: Option<&Parts>) -> TokenStream {
        let lex = local("lex");
        let text = quote!(#lex.slice());
        let token = match (variant.field().map(|field| &field.ty), parts) {
            (Some(_), Some(parts)) if !parts.sources.is_empty() => {
                self.token_of_parts(variant, parts)
            }
            (Some(ty), _) if as_reference(ty).is_none() => {
                let reader = call_at(ty, quote!(Payload::<#ty, _>::of), text);
                self.construct(variant, self.read(ty, field_of(ty), reader))
            }
            (ty, _) => {
                let token =
                    self.construct(variant, ty.map(|ty| self.slice(ty, text)).unwrap_or_default());
                return quote!(__lexgen::Outcome::Emit(#token));
            }
        };
        // A field that fails leaves this block with its error.
        let label = label();
        quote!(#label: {
            use __lexgen::payload_methods::*;
            break #label __lexgen::Outcome::Emit(#token)
        })
    }

    /// An expression for some text as the reference `ty`.
    pub(super) fn slice(self, ty: &syn::Type, text: TokenStream) -> TokenStream {
        let source = self.source_type();
        let target = as_reference(ty).map(|reference| &reference.elem);
        quote!(<#target as __lexgen::Borrowed<#source>>::view(#text))
    }

    fn token_of_parts(self, variant: &Variant, parts: &Parts) -> TokenStream {
        let Parts { sources, conversion, groups: _, closer: _ } = parts;
        let is_lone = sources.len() == 1;
        let mut fields = TokenStream::new();
        let mut members = variant.fields.members();
        for (index, field) in variant.fields.iter().enumerate() {
            let member = members.next();
            let value = self.field(&field.ty, sources[index], conversion, is_lone);
            fields.extend(quote!(#member: #value,));
        }
        let name = &variant.name;
        let checks = conversion_checks(&variant.fields, conversion);
        quote!({ #checks Self::#name { #fields } })
    }

    /// An expression for one field.
    fn field(
        self,
        ty: &syn::Type,
        source: Source,
        conversion: &Conversion,
        is_lone: bool,
    ) -> TokenStream {
        let [lex, groups, body, span] = ["lex", "groups", "body", "span"].map(local);
        let field = field_of(ty);
        let of_span = |span: TokenStream| {
            let excerpt = quote!(__lexgen::excerpt(#lex, #span));
            if as_reference(ty).is_some() {
                return self.slice(ty, quote!(#excerpt.0));
            }
            let value = self.read(ty, value_of(ty), reader(ty, excerpt, conversion, is_lone));
            quote!(#field.field_holding(#value))
        };
        let absent = call_at(ty, quote!(absent::<#ty>), quote!());
        match source {
            Source::Whole => of_span(quote!(__lexgen::whole(#lex))),
            Source::Body => of_span(quote!(#body.start..#body.end)),
            Source::Group(GroupId(group)) => {
                let group = number(group);
                of_span(quote!(__lexgen::group(&#groups, #group)))
            }
            Source::OptionalGroup(GroupId(group)) => {
                let group = number(group);
                let present = of_span(quote!(#span.start..#span.end));
                quote!(match __lexgen::optional_group(&#groups, #group) {
                    __lexgen::Some(#span) => #present,
                    __lexgen::None => #absent,
                })
            }
            Source::Absent => absent,
        }
    }

    /// An expression for what `reader.read()` gives, which leaves the token's block if that fails. `wanted`
    /// is a `Field` of the value's type.
    fn read(self, ty: &syn::Type, wanted: TokenStream, reader: TokenStream) -> TokenStream {
        let value = local("value");
        let label = label();
        let error = self.error_type();
        let read = method_of(reader, "read");
        let result = call_at(ty, quote!(made_payload), quote!(#wanted, #read));
        quote!(match #result {
            __lexgen::Ok(#value) => #value,
            __lexgen::Err(#value) => break #label #value.of::<#error>().outcome(),
        })
    }
}

/// An expression for the reader of a field's text. A lone field gets whatever conversion the rule has.
/// Among several, each field's class decides which of them it gets.
fn reader(
    ty: &syn::Type,
    excerpt: TokenStream,
    conversion: &Conversion,
    is_lone: bool,
) -> TokenStream {
    let Conversion { radix, separator, escapes } = conversion;
    let value = value_of(ty);
    let plain = call_at(ty, quote!(Payload::of_field), quote!(#value, #excerpt));
    let unescaped = match escapes {
        Some(escapes) => {
            call_at(ty, quote!(Escaped::of_field), quote!(#value, #excerpt, &#escapes))
        }
        None => plain.clone(),
    };
    let radix = radix.unwrap_or(10);
    let separator = separator.map_or(quote!(__lexgen::None), |it| quote!(__lexgen::Some(#it)));
    let digits =
        call_at(ty, quote!(Digits::of_field), quote!(#value, #excerpt, #radix, #separator));
    let choices = match (conversion.reads_digits(), escapes) {
        (false, None) => return plain,
        (false, Some(_)) if is_lone => return unescaped,
        (true, _) if is_lone => return digits,
        (false, Some(_)) => quote!(#plain, #unescaped, #plain, #unescaped),
        (true, _) => quote!(#plain, #unescaped, #digits, #digits),
    };
    call_at(ty, quote!(FieldClass::choose), quote!(#value.field_class(), #choices))
}

/// Statements that fail to compile if an option of the rule applies to none of its fields.
fn conversion_checks(fields: &syn::Fields, conversion: &Conversion) -> TokenStream {
    let Some(first) = fields.iter().next() else { return TokenStream::new() };
    if fields.len() == 1 {
        let check = call_at(&first.ty, quote!(needs_integer), value_of(&first.ty));
        return conversion.radix.map(|_| quote!(#check;)).unwrap_or_default();
    }
    // The answers are types, and are given for the four classes in the order of `FieldClass::choose`.
    let check = |function: TokenStream, answers: TokenStream| {
        let any = local("any");
        let mut steps = TokenStream::new();
        for field in fields {
            let value = value_of(&field.ty);
            let answer = quote!(__lexgen::FieldClass::choose(#value.field_class(), #answers));
            steps.extend(quote!(let #any = __lexgen::Answer::or(#any, #answer);));
        }
        // The last call adds nothing, but it makes rustc's error point to the fields.
        let answer = call_at(fields, quote!(Answer::or), quote!(#any, __lexgen::No));
        let check = call_at(fields, function, answer);
        quote!(let #any = __lexgen::No; #steps #check;)
    };
    let yes = quote!(__lexgen::Yes);
    let no = quote!(__lexgen::No);
    let mut checks = TokenStream::new();
    if conversion.reads_digits() {
        checks.extend(check(quote!(needs_number), quote!(#no, #no, #yes, #yes)));
    }
    if conversion.escapes.is_some() {
        let of_other = if conversion.reads_digits() { &no } else { &yes };
        checks.extend(check(quote!(needs_text), quote!(#no, #yes, #no, #of_other)));
    }
    checks
}

/// An expression that stands for the type of a field.
fn field_of(ty: &syn::Type) -> TokenStream {
    call_at(ty, quote!(Field::<#ty>::of_type), quote!())
}

/// The same for the type of its value: the `T` of an `Option<T>`, and otherwise the field's own type.
fn value_of(ty: &syn::Type) -> TokenStream {
    method_of(field_of(ty), "value_type")
}

fn label() -> Lifetime {
    Lifetime::new("'__token", Span::mixed_site())
}
