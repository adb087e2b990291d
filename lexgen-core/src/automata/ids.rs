//! One index type for each kind of thing, so that they cannot be mixed up.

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
    )*};
}

ids! {
    /// A class of characters that no pattern tells apart.
    ClassId,
    /// A rule, in written order.
    RuleId,
    /// A mode. Lexing starts in the first.
    ModeId,
    /// A state of the ε-NFA.
    EnfaState,
    /// A state of the ε-free NFA.
    NfaState,
    /// A state of a deterministic table.
    StateId,
    /// A question about the next character, asked to settle a match that has context.
    ProbeId,
}

impl StateId {
    /// The state from which nothing matches.
    pub const DEAD: Self = Self(0);
}
