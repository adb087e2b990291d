//! Tells generated code what sort of type a field has, whatever that type is called.
//!
//! Each question is a method of [`Field`]. An inherent method answers for the types that are special.
//! Where its bounds do not hold, method lookup goes on to [`OrdinaryField`], which answers for the rest.

#[cfg(feature = "alloc")]
use alloc::{
    borrow::{Cow, ToOwned},
    boxed::Box,
    rc::Rc,
    string::String,
    vec::Vec,
};
use core::marker::PhantomData;

/// Stands for the type `P`, so that methods can be looked up by it.
pub struct Field<P>(PhantomData<P>);

impl<P> Field<P> {
    /// The one value of this type.
    #[inline(always)]
    pub fn of_type() -> Self {
        Self(PhantomData)
    }
}

impl<T> Field<Option<T>> {
    /// The type that a text must become to fill this field.
    #[inline(always)]
    pub fn value_type(self) -> Field<T> {
        Field::of_type()
    }

    /// The field for such a value.
    #[inline(always)]
    pub fn field_holding(self, value: T) -> Option<T> {
        Some(value)
    }
}

impl<P: Classified> Field<P> {
    /// Which conversions apply to it, if it is one of several fields.
    #[inline(always)]
    pub fn field_class(self) -> P::Class {
        P::CLASS
    }
}

/// The methods of [`Field`] for a type that is nothing special.
#[allow(missing_docs)]
pub trait OrdinaryField<P>: Sized {
    #[inline(always)]
    fn value_type(self) -> Self {
        self
    }

    #[inline(always)]
    fn field_holding(self, value: P) -> P {
        value
    }

    #[inline(always)]
    fn field_class(self) -> Other {
        Other
    }
}

impl<P> OrdinaryField<P> for Field<P> {}

/// The type of a field whose group may be absent.
#[diagnostic::on_unimplemented(
    message = "a rule can match without this field's group, but `{Self}` is not an `Option`",
    label = "its group may be absent",
    note = "make the field an `Option`, or give every match the group, as by putting a `?` or `*` inside it"
)]
pub trait Optional {
    /// The field if the group is absent.
    const ABSENT: Self;
}

#[diagnostic::do_not_recommend]
impl<T> Optional for Option<T> {
    const ABSENT: Self = None;
}

/// The field for a group that is absent.
#[inline(always)]
pub fn absent<P: Optional>() -> P {
    P::ABSENT
}

/// A class of types that the options `radix`, `separator` and `unescape` treat alike.
pub trait FieldClass {
    /// That one of the four types which stands in this class's place.
    type Choice<R, T, N, O>;

    /// Returns the argument for this class.
    fn choose<R, T, N, O>(
        self,
        reference: R,
        text: T,
        number: N,
        other: O,
    ) -> Self::Choice<R, T, N, O>;
}

/// A type of the standard library whose class is known.
pub trait Classified {
    /// Its class.
    type Class: FieldClass;
    /// The one value of that.
    const CLASS: Self::Class;
}

macro_rules! class {
    ($(#[$doc:meta])* $class:ident, $choice:ident, |$($parameter:pat_param),*| $chosen:ident) => {
        $(#[$doc])*
        pub struct $class;

        impl FieldClass for $class {
            type Choice<R, T, N, O> = $choice;

            #[inline(always)]
            fn choose<R, T, N, O>(self, reference: R, text: T, number: N, other: O) -> $choice {
                let ($($parameter),*) = (reference, text, number, other);
                $chosen
            }
        }
    };
}

class!(
    /// It borrows its text, so no conversion applies.
    Reference, R, |it, _, _, _| it
);
class!(
    /// It holds text, so only `unescape` applies.
    Textual, T, |_, it, _, _| it
);
class!(
    /// It is a primitive number, so only `radix` and `separator` apply.
    Numeric, N, |_, _, it, _| it
);
class!(
    /// It is none of those. `separator` applies to it or, if the rule has none, `unescape`.
    Other, O, |_, _, _, it| it
);

macro_rules! classify {
    ($class:ident: $($([$($generics:tt)*])? for $ty:ty),*) => {$(
        impl$(<$($generics)*>)? Classified for $ty {
            type Class = $class;
            const CLASS: $class = $class;
        }
    )*};
}

classify!(Reference: [T: ?Sized] for &T);
classify!(Textual: for char);
#[cfg(feature = "alloc")]
classify!(Textual: for String, [T] for Vec<T>, [T: ToOwned + ?Sized] for Cow<'_, T>);
#[cfg(feature = "alloc")]
classify!(Textual: [T: ?Sized] for Box<T>, [T: ?Sized] for Rc<T>);
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
classify!(Textual: [T: ?Sized] for alloc::sync::Arc<T>);
classify!(Numeric: for u8, for u16, for u32, for u64, for u128, for usize, for f32);
classify!(Numeric: for i8, for i16, for i32, for i64, for i128, for isize, for f64);

/// True, as a type, so that a trait bound can ask for it.
pub struct Yes;
/// False, as a type.
pub struct No;

/// [`Yes`] or [`No`].
pub trait Answer {
    /// `Yes` if this type or `A` is.
    type Or<A>;

    /// The disjunction of two answers.
    fn or<A>(self, other: A) -> Self::Or<A>;
}

impl Answer for Yes {
    type Or<A> = Self;

    #[inline(always)]
    fn or<A>(self, _: A) -> Self {
        self
    }
}

impl Answer for No {
    type Or<A> = A;

    #[inline(always)]
    fn or<A>(self, other: A) -> A {
        other
    }
}

/// Says that some field is a number.
#[diagnostic::on_unimplemented(
    message = "`radix` and `separator` have nothing to fill: no field is a number",
    label = "none of these fields is parsed",
    note = "remove the option, or change the type of a field"
)]
pub trait HasNumber {}

#[diagnostic::do_not_recommend]
impl HasNumber for Yes {}

/// Says that some field can be unescaped.
#[diagnostic::on_unimplemented(
    message = "`unescape` has nothing to fill: no field is a `Cow`, `String` or `char`",
    label = "none of these fields holds text of its own",
    note = "remove the option, or change the type of a field"
)]
pub trait HasText {}

#[diagnostic::do_not_recommend]
impl HasText for Yes {}

/// Compiles only for [`Yes`].
#[inline(always)]
pub fn needs_number(_: impl HasNumber) {}

/// Compiles only for [`Yes`].
#[inline(always)]
pub fn needs_text(_: impl HasText) {}
