//! Counts the lexer's work, so that tests can check its complexity without a clock.
//!
//! Outside this crate's own unit tests, counting compiles to nothing.

#[cfg(test)]
std::thread_local!(static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });

/// Adds to this thread's count. A step is one match, one transition, or one vector of bytes.
#[inline(always)]
pub(crate) fn count_steps(_steps: usize) {
    #[cfg(test)]
    STEPS.set(STEPS.get() + _steps);
}

/// Runs `work`, and returns the number of steps that it took and its result.
#[cfg(test)]
pub(crate) fn steps_in<R>(work: impl FnOnce() -> R) -> (usize, R) {
    STEPS.set(0);
    let result = work();
    (STEPS.get(), result)
}
