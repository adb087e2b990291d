//! Hints to the optimiser. Each calls the standard library's hint if the compiler is new enough to have it,
//! and otherwise falls back on plain code with the same result.
#![allow(clippy::incompatible_msrv, reason = "`build.rs` asks the compiler")]

/// Marks the branch that calls it as seldom taken.
#[cfg_attr(has_cold_path, inline(always))]
#[cfg_attr(not(has_cold_path), cold, inline)]
pub fn cold_path() {
    #[cfg(has_cold_path)]
    core::hint::cold_path();
}

/// Picks one of two numbers, and asks for a conditional move, because a branch would often be mispredicted.
#[inline(always)]
pub fn select_unpredictable(condition: bool, if_true: u32, if_false: u32) -> u32 {
    #[cfg(has_select_unpredictable)]
    return core::hint::select_unpredictable(condition, if_true, if_false);
    #[cfg(not(has_select_unpredictable))]
    return if condition { if_true } else { if_false };
}
