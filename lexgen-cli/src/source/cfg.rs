//! Applies `cfg` and `cfg_attr` to an enum, as rustc does before a derive sees it.
//!
//! The command knows nothing of the crate's build, so every option, such as `unix` or `feature = "x"`, counts
//! as set.

use syn::punctuated::Punctuated;
use syn::{Attribute, Meta};

/// Drops the variants whose `cfg` is false. Returns false if the item's own `cfg` is false.
pub(super) fn configure(item: &mut syn::DeriveInput) -> bool {
    if let syn::Data::Enum(data) = &mut item.data {
        let variants = std::mem::take(&mut data.variants).into_iter();
        let kept = |mut variant: syn::Variant| apply(&mut variant.attrs).then_some(variant);
        data.variants = variants.filter_map(kept).collect();
    }
    apply(&mut item.attrs)
}

/// Unfolds each `cfg_attr`, and returns whether every `cfg` holds.
fn apply(attrs: &mut Vec<Attribute>) -> bool {
    *attrs = std::mem::take(attrs).into_iter().flat_map(unfold).collect();
    let conditions = attrs.iter().filter(|attr| attr.path().is_ident("cfg"));
    conditions.flat_map(|attr| arguments(&attr.meta)).all(|condition| holds(&condition))
}

/// Replaces a `cfg_attr` with the attributes that it stands for. Any other attribute is returned as it is.
fn unfold(attr: Attribute) -> Vec<Attribute> {
    if !attr.path().is_ident("cfg_attr") {
        return vec![attr];
    }
    let mut arguments = arguments(&attr.meta).into_iter();
    if !arguments.next().is_some_and(|condition| holds(&condition)) {
        return Vec::new();
    }
    arguments.flat_map(|meta| unfold(Attribute { meta, ..attr.clone() })).collect()
}

fn holds(condition: &Meta) -> bool {
    let operands = arguments(condition);
    match condition.path().get_ident().map(ToString::to_string).as_deref() {
        Some("all") => operands.iter().all(holds),
        Some("any") => operands.iter().any(holds),
        Some("not") => !operands.iter().all(holds),
        Some("false") => false,
        _ => true,
    }
}

/// The arguments in the parentheses of an attribute or a condition. `true` and `false` are returned as paths.
fn arguments(meta: &Meta) -> Vec<Meta> {
    let argument = |input: syn::parse::ParseStream| match input.parse::<Option<syn::LitBool>>()? {
        Some(literal) => Ok(Meta::Path(literal.token().into())),
        None => input.parse(),
    };
    let all = |input: syn::parse::ParseStream| {
        Punctuated::<Meta, syn::Token![,]>::parse_terminated_with(input, argument)
    };
    let parsed = meta.require_list().and_then(|list| list.parse_args_with(all));
    parsed.map(Vec::from_iter).unwrap_or_default()
}
