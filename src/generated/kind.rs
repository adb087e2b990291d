//! The impls that are the same for every type of kinds. A macro here keeps them out of each expansion.

/// Takes the type of kinds, the number of 64-bit words in a set of them, and the name of each kind. The
/// type must have the constant `__ALL` and the method `__number`.
#[doc(hidden)]
#[macro_export]
macro_rules! __kind_impls {
    ($vis:vis $kind:ty, $words:literal, $names:expr) => {
        impl $kind {
            #[doc(hidden)]
            $vis const fn __to_set(self) -> $crate::KindSet<Self> {
                $crate::KindSet::<Self>::__of_number(self.__number())
            }
        }

        impl $crate::KindType for $kind {
            type __Bits = [::core::primitive::u64; $words];
            const __NO_BITS: [::core::primitive::u64; $words] = [0; $words];
            const __KINDS: &'static [Self] = Self::__ALL;
        }

        impl ::core::convert::From<$kind> for ::core::primitive::u16 {
            #[inline]
            fn from(__kind: $kind) -> Self {
                __kind.__number()
            }
        }

        impl ::core::convert::TryFrom<::core::primitive::u16> for $kind {
            type Error = $crate::Error;

            #[inline]
            fn try_from(__number: ::core::primitive::u16) -> ::core::result::Result<Self, $crate::Error> {
                let __kind = Self::__ALL.get(__number as ::core::primitive::usize).copied();
                __kind.ok_or_else(|| ::core::convert::From::from("no kind has this number"))
            }
        }

        impl ::core::fmt::Display for $kind {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                static __NAMES: &[&::core::primitive::str] = &$names;
                __f.pad(__NAMES[self.__number() as ::core::primitive::usize])
            }
        }
    };
}
