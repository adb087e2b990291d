//! Gives a regex the meaning that it had in a lexer of bytes before logos 0.16.
//!
//! There a class that has every character beyond ASCII, such as `[^\n]`, stood for any byte beyond ASCII
//! wherever it was directly repeated. So `//[^\n]*` took a comment in Latin-1 too. The repetitions that a
//! match cannot do without, such as the first of `+`, still read whole characters.

use regex_syntax::hir::{
    Capture, Class, ClassBytes, ClassBytesRange, ClassUnicode, Hir, HirKind, Repetition,
};

/// Where a part stands in its regex.
#[derive(Clone, Copy)]
struct Place {
    /// Whether only groups and alternations lie between the part and an optional repetition.
    is_repeated: bool,
    /// Whether a repetition around the part has been written out twice. Doing so again at each level would
    /// take exponential space.
    is_copied: bool,
}

pub(super) fn rewrite(regex: &Hir) -> Hir {
    rewrite_at(regex, Place { is_repeated: false, is_copied: false })
}

fn rewrite_at(hir: &Hir, place: Place) -> Hir {
    let each = |parts: &[Hir], place| parts.iter().map(|part| rewrite_at(part, place)).collect();
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) if place.is_repeated && is_open(class) => {
            let byte = |c| u8::try_from(c).unwrap_or(u8::MAX);
            let ranges =
                class.iter().map(|it| ClassBytesRange::new(byte(it.start()), byte(it.end())));
            Hir::class(Class::Bytes(ClassBytes::new(ranges)))
        }
        HirKind::Capture(capture) => {
            let sub = Box::new(rewrite_at(&capture.sub, place));
            Hir::capture(Capture { index: capture.index, name: capture.name.clone(), sub })
        }
        HirKind::Alternation(parts) => Hir::alternation(each(parts, place)),
        HirKind::Concat(parts) => Hir::concat(each(parts, Place { is_repeated: false, ..place })),
        HirKind::Repetition(repetition) => rewrite_repetition(repetition, place.is_copied),
        HirKind::Empty | HirKind::Literal(_) | HirKind::Class(_) | HirKind::Look(_) => hir.clone(),
    }
}

fn rewrite_repetition(repetition: &Repetition, is_copied: bool) -> Hir {
    let Repetition { min, max, greedy, ref sub } = *repetition;
    let repeat = |min, max, place| {
        Hir::repetition(Repetition { min, max, greedy, sub: Box::new(rewrite_at(sub, place)) })
    };
    if min == 0 || is_copied {
        // With `min` above 1, counting bytes in place of characters would change what valid text matches.
        return repeat(min, max, Place { is_repeated: min <= 1, is_copied });
    }
    let required = repeat(min, Some(min), Place { is_repeated: false, is_copied: true });
    let optional =
        repeat(0, max.map(|max| max - min), Place { is_repeated: true, is_copied: true });
    Hir::concat(vec![required, optional])
}

/// Whether the class's last range starts within ASCII, and runs to the last character.
fn is_open(class: &ClassUnicode) -> bool {
    class.ranges().last().is_some_and(|last| last.start().is_ascii() && last.end() == char::MAX)
}
