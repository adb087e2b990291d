//! The automaton of the enum that `lossy` declares. It shares the tables and the shortcuts of the user's enum.

/// Gives `$bytes` the automaton of `$text`, with a decoder that reads a byte that is not UTF-8 as `$stray`.
#[doc(hidden)]
#[macro_export]
macro_rules! __lossy_automaton {
    ($bytes:ty, $text:ty, $stray:literal) => {
        const _: () = {
            use ::core::primitive::{bool, u8, u32, usize};
            use $crate::__private::{self as __rt, Automaton};

            impl Automaton for $bytes {
                type __Modes = <$text as Automaton>::__Modes;
                type __History = <$text as Automaton>::__History;
                type __GuardBits = <$text as Automaton>::__GuardBits;
                const __MACHINE: __rt::Machine =
                    __rt::Machine { stray: __rt::Some($stray), ..<$text as Automaton>::__MACHINE };
                const __SECOND_PASSES: &'static [__rt::SecondPass] =
                    <$text as Automaton>::__SECOND_PASSES;

                #[inline(always)]
                fn __token_type() -> __rt::TypeId {
                    __rt::TypeId::of::<Self>()
                }

                #[inline(always)]
                fn __shortcut(
                    __input: &[u8],
                    __start: usize,
                    __mode: usize,
                    __settings: &__rt::Settings,
                ) -> __rt::Scan {
                    <$text as Automaton>::__shortcut(__input, __start, __mode, __settings)
                }

                #[inline(always)]
                fn __leaves_line_blank(__rule: u32) -> bool {
                    <$text as Automaton>::__leaves_line_blank(__rule)
                }

                #[inline(always)]
                fn __trace_of_rule(__rule: u32) -> __rt::Trace {
                    <$text as Automaton>::__trace_of_rule(__rule)
                }

                #[inline(always)]
                fn __mode_change(__rule: u32) -> __rt::ModeChangeOf<Self> {
                    <$text as Automaton>::__mode_change(__rule)
                }
            }
        };
    };
}
