//! Hints to the optimiser: the standard library's, or stand-ins where it is too old to have them.
#![allow(clippy::incompatible_msrv, reason = "`build.rs` asks the compiler")]

/// Marks the branch that calls it as seldom taken.
#[cfg_attr(has_cold_path, inline(always))]
#[cfg_attr(not(has_cold_path), cold, inline)]
pub fn cold_path() {
    #[cfg(has_cold_path)]
    core::hint::cold_path();
}

/// Picks one of two numbers, with no branch if it can.
#[inline(always)]
pub fn select_unpredictable(condition: bool, if_true: u32, if_false: u32) -> u32 {
    #[cfg(has_select_unpredictable)]
    return core::hint::select_unpredictable(condition, if_true, if_false);
    #[cfg(not(has_select_unpredictable))]
    return if condition { if_true } else { if_false };
}
