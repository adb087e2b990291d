//! Hints to the optimiser: the standard library's, or stand-ins where it is too old to have them.

#[cfg(has_cold_path)]
pub use core::hint::cold_path;
#[cfg(has_select_unpredictable)]
pub use core::hint::select_unpredictable;

/// Marks the branch that calls it as seldom taken.
#[cfg(not(has_cold_path))]
#[cold]
#[inline]
pub fn cold_path() {}

/// Picks one of two values that are both at hand, which the optimiser mostly does with no branch.
#[cfg(not(has_select_unpredictable))]
#[inline(always)]
pub fn select_unpredictable<T>(condition: bool, if_true: T, if_false: T) -> T {
    if condition { if_true } else { if_false }
}
