//! Numbers all that an `after` list can name: the start of the input, the variants, and the names that only
//! a `mark` option gives. Each is called a *mark*, since a variant is the mark of its rules by default.

use proc_macro2::Ident;
use syn::ext::IdentExt;

use super::variants::Variants;
use crate::diagnostics::error;
use crate::names::Names;
use crate::spec::{Previous, Spec, VariantId};
use crate::{Diagnostics, Origin};

/// A mark, by index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct MarkId(pub(super) usize);

impl MarkId {
    /// What the lexer remembers before its first token.
    pub(super) const START: Self = Self(0);

    pub(super) fn of_variant(variant: VariantId) -> Self {
        Self(1 + variant.index())
    }
}

pub(super) struct Marks {
    /// Indexed by [`MarkId`].
    names: Names,
    /// The names that are no variant's, each where it is first given. They have the last ids.
    new_names: Vec<(Ident, Origin)>,
    /// For each mark, whether some rule's `mark` option gives it.
    is_given: Vec<bool>,
}

impl Marks {
    /// Collects the marks of a spec.
    pub(super) fn of(spec: &Spec) -> Self {
        let mut names = Names::default();
        names.push("^".into());
        for variant in &spec.variants {
            names.push(variant.name.unraw().to_string());
        }
        let is_given = vec![false; names.all().len()];
        let mut marks = Self { names, new_names: Vec::new(), is_given };
        for rule in &spec.rules {
            let Some(name) = &rule.options.mark else { continue };
            match marks.id(name) {
                Some(mark) => marks.is_given[mark.0] = true,
                None => {
                    marks.names.push(name.unraw().to_string());
                    marks.new_names.push((name.clone(), rule.origin.clone()));
                    marks.is_given.push(true);
                }
            }
        }
        marks
    }

    pub(super) fn count(&self) -> usize {
        self.names.all().len()
    }

    pub(super) fn name(&self, mark: MarkId) -> &str {
        &self.names.all()[mark.0]
    }

    pub(super) fn id(&self, name: &Ident) -> Option<MarkId> {
        self.names.index_of(&name.unraw().to_string()).map(MarkId)
    }

    pub(super) fn of_previous(&self, previous: &Previous) -> Option<MarkId> {
        match previous {
            Previous::Start(_) => Some(MarkId::START),
            Previous::Named(name) => self.id(name),
        }
    }

    /// The mark of a name, or the error for one that is unknown or that the lexer never remembers.
    pub(super) fn find(&self, name: &Ident, variants: &Variants) -> syn::Result<MarkId> {
        match self.id(name) {
            Some(mark) if self.is_given[mark.0] => Ok(mark),
            Some(_) => {
                let help = format!("name an ordinary variant, or give a rule `mark = {name}`");
                variants.find_token(name, &help).map(MarkId::of_variant)
            }
            None => match self.names.nearest(&name.unraw().to_string()) {
                Some(near) if near != "^" => {
                    let problem = format!("unknown variant or mark `{name}`");
                    Err(error(name, problem, format!("did you mean `{near}`?")))
                }
                _ => variants.find(name).map(MarkId::of_variant),
            },
        }
    }

    /// Reports each new name that is in no list, since it is likely a typing mistake. `lists_with` has, for
    /// each mark, the lists that name it.
    pub(super) fn report_unused(
        &self,
        lists_with: &[Vec<usize>],
        variants: &Variants,
        diagnostics: &mut Diagnostics,
    ) {
        let first = self.count() - self.new_names.len();
        for (index, (name, origin)) in self.new_names.iter().enumerate() {
            if !lists_with[first + index].is_empty() {
                continue;
            }
            let help = match variants.names.nearest(&name.unraw().to_string()) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("give some rule `after = [{name}]`, or remove the mark"),
            };
            let problem =
                format!("the mark `{name}` is no variant, and no `after` or `not_after` names it");
            diagnostics.push_at(origin, error(name, problem, help));
        }
    }
}
