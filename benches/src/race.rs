//! Times several lexers in turn, so that noise and clock speed hit them alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// Runners on one input. The first is ours.
pub struct Race<'a> {
    runners: Vec<Runner<'a>>,
    /// How much each runner reads.
    pub bytes: usize,
}

struct Runner<'a> {
    name: &'static str,
    run: Box<dyn FnMut() -> u64 + 'a>,
    best: Option<Duration>,
}

impl<'a> Race<'a> {
    pub fn new(bytes: usize) -> Self {
        Self { runners: Vec::new(), bytes }
    }

    #[must_use]
    pub fn with(mut self, name: &'static str, run: impl FnMut() -> u64 + 'a) -> Self {
        self.runners.push(Runner { name, run: Box::new(run), best: None });
        self
    }

    /// Panics unless every runner computes the same checksum.
    pub fn check_agreement(&mut self, what: &str) {
        let sums: Vec<_> =
            self.runners.iter_mut().map(|runner| (runner.name, (runner.run)())).collect();
        assert!(
            sums.iter().all(|sum| sum.1 == sums[0].1),
            "{what}: the checksums differ: {sums:?}"
        );
    }

    /// Runs each runner once in each round. Returns the time that ours took in all.
    pub fn run(&mut self, rounds: u64) -> Duration {
        let mut ours = Duration::ZERO;
        for _ in 0..rounds {
            for (index, runner) in self.runners.iter_mut().enumerate() {
                let started = Instant::now();
                black_box((runner.run)());
                let time = started.elapsed();
                runner.best = Some(runner.best.map_or(time, |best| best.min(time)));
                ours += if index == 0 { time } else { Duration::ZERO };
            }
        }
        ours
    }

    /// The best speed of a runner, in MB/s.
    pub fn speed(&self, name: &str) -> Option<f64> {
        let best = self.runners.iter().find(|runner| runner.name == name)?.best?;
        Some(self.bytes as f64 / best.as_secs_f64() / 1e6)
    }

    /// Our best speed as a multiple of a peer's.
    pub fn ratio_to(&self, peer: &str) -> Option<f64> {
        self.ratio(self.runners[0].name, peer)
    }

    /// One runner's best speed as a multiple of another's.
    pub fn ratio(&self, runner: &str, peer: &str) -> Option<f64> {
        Some(self.speed(runner)? / self.speed(peer)?)
    }
}
