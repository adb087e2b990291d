//! A separate index type for each kind of thing, so that a state cannot be mistaken for a class or a rule.

/// A value that converts to an index and back, which lets all such types share one sort.
pub(crate) trait Id: Copy {
    fn from_index(index: usize) -> Self;
    fn to_index(self) -> usize;
}

impl Id for super::Unit {
    #[inline(always)]
    fn from_index(index: usize) -> Self {
        index as Self
    }

    #[inline(always)]
    fn to_index(self) -> usize {
        self as usize
    }
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        // Macros run unoptimised, where only `inline(always)` removes a call.
        impl $name {
            /// The id at this index. The limits keep every index far below 2³².
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The index of this id.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Id for $name {
            #[inline(always)]
            fn from_index(index: usize) -> Self {
                Self::new(index)
            }

            #[inline(always)]
            fn to_index(self) -> usize {
                self.index()
            }
        }
    )*};
}

ids! {
    /// A class of characters that no pattern tells apart.
    ClassId,
    /// A rule, in written order.
    RuleId,
    /// A start of the automaton: a mode, paired with a set of previous tokens if the lexer uses `after`.
    /// Lexing begins in the first start.
    ModeId,
    /// A state of the ε-NFA.
    EnfaState,
    /// A state of the ε-free NFA.
    NfaState,
    /// A state of a deterministic table.
    StateId,
    /// A probe: a table row that looks at the next unit, to settle a match that depends on what follows it.
    ProbeId,
}

impl StateId {
    /// The state from which nothing matches.
    pub const DEAD: Self = Self(0);
}
