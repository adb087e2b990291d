//! Finds `(?&name)` in the text of a regex.

use std::ops::Range;

/// One `(?&name)`.
pub(super) struct Reference<'r> {
    pub(super) name: &'r str,
    pub(super) place: Range<usize>,
    /// Inside `[…]` it would silently mean the characters that spell it.
    pub(super) is_in_class: bool,
}

/// Every reference that is not escaped, in order.
pub(super) fn find(regex: &str) -> Vec<Reference<'_>> {
    let bytes = regex.as_bytes();
    let (mut references, mut class_depth, mut at) = (Vec::new(), 0_usize, 0);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' => at += 1,
            b'[' => {
                class_depth += 1;
                at += usize::from(bytes.get(at + 1) == Some(&b'^'));
                // A `]` that comes first is a member, not the end.
                at += usize::from(bytes.get(at + 1) == Some(&b']'));
            }
            b']' => class_depth = class_depth.saturating_sub(1),
            b'(' => references.extend(name_at(&regex[at..]).map(|name| Reference {
                name,
                place: at..at + "(?&)".len() + name.len(),
                is_in_class: class_depth > 0,
            })),
            _ => {}
        }
        at += 1;
    }
    references
}

fn name_at(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("(?&")?;
    let len = rest.find(|c: char| !c.is_alphanumeric() && c != '_')?;
    (len > 0 && rest[len..].starts_with(')')).then(|| &rest[..len])
}
