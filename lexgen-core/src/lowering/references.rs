//! Finds `(?&name)` in the text of a regex.

use std::ops::Range;

/// One `(?&name)`. Only the parser can tell whether it stands in a class or a comment.
pub(super) struct Reference<'r> {
    pub(super) name: &'r str,
    pub(super) place: Range<usize>,
}

/// Every reference that is not escaped, in order.
pub(super) fn find(regex: &str) -> Vec<Reference<'_>> {
    let mut references = Vec::new();
    let mut at = 0;
    while let Some(&byte) = regex.as_bytes().get(at) {
        match byte {
            b'\\' => at += 1,
            b'(' => references.extend(
                name_at(&regex[at..])
                    .map(|name| Reference { name, place: at..at + "(?&)".len() + name.len() }),
            ),
            _ => {}
        }
        at += 1;
    }
    references
}

/// The regex with a plain group for each reference, so that it parses and keeps all its offsets.
pub(super) fn as_groups(regex: &str, references: &[Reference]) -> String {
    let mut text = regex.to_owned();
    for Reference { place, .. } in references {
        text.replace_range(place.start..place.start + "(?&".len(), "(?:");
    }
    text
}

fn name_at(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("(?&")?;
    let len = rest.find(|c: char| !c.is_alphanumeric() && c != '_')?;
    (len > 0 && rest[len..].starts_with(')')).then(|| &rest[..len])
}
