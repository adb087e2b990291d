//! Which flags hold at each place in a regex.

use regex_syntax::ast::{self, Ast, Flag};

/// The flags that reach into a definition from around its reference. `x` does not: it says how text
/// is parsed, and a definition is parsed alone.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Flags {
    /// `i`, if the regex has turned it on or off. Otherwise the rule decides.
    pub(super) ignores_case: Option<bool>,
    pub(super) multi_line: bool,
    pub(super) dot_matches_new_line: bool,
    pub(super) swaps_greed: bool,
    pub(super) crlf: bool,
}

impl Flags {
    fn after(self, written: &ast::Flags) -> Self {
        let state = |flag, before| written.flag_state(flag).unwrap_or(before);
        Self {
            ignores_case: written.flag_state(Flag::CaseInsensitive).or(self.ignores_case),
            multi_line: state(Flag::MultiLine, self.multi_line),
            dot_matches_new_line: state(Flag::DotMatchesNewLine, self.dot_matches_new_line),
            swaps_greed: state(Flag::SwapGreed, self.swaps_greed),
            crlf: state(Flag::CRLF, self.crlf),
        }
    }

    /// Whether this part of a regex is a lazy repeat.
    pub(super) fn is_lazy(self, part: &Ast) -> bool {
        matches!(part, Ast::Repetition(repeat) if repeat.greedy == self.swaps_greed)
    }

    /// Calls `visit` on each part of a regex that starts under these flags, the inner parts first.
    pub(super) fn walk(mut self, ast: &mut Ast, visit: &mut dyn FnMut(&mut Ast, Self)) {
        self.walk_on(ast, visit);
    }

    /// A flag holds to the end of its group, so `self` is carried from each part to the next.
    fn walk_on(&mut self, ast: &mut Ast, visit: &mut dyn FnMut(&mut Ast, Self)) {
        match ast {
            Ast::Flags(set) => *self = self.after(&set.flags),
            Ast::Group(group) => {
                group.flags().map_or(*self, |flags| self.after(flags)).walk(&mut group.ast, visit);
            }
            Ast::Repetition(repetition) => self.walk_on(&mut repetition.ast, visit),
            Ast::Alternation(all) => all.asts.iter_mut().for_each(|ast| self.walk_on(ast, visit)),
            Ast::Concat(all) => all.asts.iter_mut().for_each(|ast| self.walk_on(ast, visit)),
            _ => {}
        }
        visit(ast, *self);
    }
}
