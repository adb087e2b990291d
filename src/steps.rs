//! Counts work, so that tests can bound it without a clock.

#[cfg(test)]
std::thread_local!(static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });

/// A step is a match, a transition, or a vector's worth of bytes.
#[inline(always)]
pub(crate) fn count_steps(_steps: usize) {
    #[cfg(test)]
    STEPS.set(STEPS.get() + _steps);
}

/// How many steps some work takes, and its result.
#[cfg(test)]
pub(crate) fn steps_in<R>(work: impl FnOnce() -> R) -> (usize, R) {
    STEPS.set(0);
    let result = work();
    (STEPS.get(), result)
}
