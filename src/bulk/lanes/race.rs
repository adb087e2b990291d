//! Chooses between the lanes and the direct engine by timing them on the blocks as they come.
//!
//! Which engine is faster depends on the processor, on the callbacks, and above all on how well the branches
//! are predicted on this text. No count of bytes or tokens shows that. Both engines give the same tokens, so
//! the clock affects only speed.
//!
//! The *leader* is the engine that was faster when they were last compared, and it gets most blocks. Now and
//! then its *rival* gets one block as a trial. If the lanes (L) keep beating the direct engine (D), the
//! blocks go `L D LL D LLLL D`, and so on.

/// The most blocks between two trials of the slower engine.
const MAX_INTERVAL: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Engine {
    Lanes,
    Direct,
}

/// The time that a block took, in seconds per byte.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Cost(pub(super) f32);

#[derive(Clone)]
pub(super) struct Race {
    leader: Engine,
    /// Each engine's cost on the last block that it had.
    leader_cost: Cost,
    rival_cost: Cost,
    /// How many blocks the leader gets between trials. It doubles at each trial that the rival loses.
    interval: u32,
    /// How many blocks the leader still gets before the next trial. At 0, the next block is the trial.
    blocks_to_trial: u32,
}

impl Race {
    pub(super) const START: Self = Self {
        leader: Engine::Lanes,
        leader_cost: Cost(f32::INFINITY),
        rival_cost: Cost(f32::INFINITY),
        interval: 1,
        blocks_to_trial: 1,
    };

    /// The engine for the next block.
    pub(super) fn engine(&self) -> Engine {
        match (self.leader, self.blocks_to_trial) {
            (Engine::Lanes, 1..) | (Engine::Direct, 0) => Engine::Lanes,
            (Engine::Direct, 1..) | (Engine::Lanes, 0) => Engine::Direct,
        }
    }

    /// Records the cost of a block that was lexed with [`engine`](Self::engine).
    pub(super) fn record(&mut self, cost: Cost) {
        if self.blocks_to_trial > 0 {
            // A sharp slowdown suggests another kind of text, so the rival gets its trial at once.
            let has_slowed = cost.0 > 2.0 * self.leader_cost.0 && cost > self.rival_cost;
            self.blocks_to_trial = if has_slowed { 0 } else { self.blocks_to_trial - 1 };
            self.leader_cost = cost;
            return;
        }
        if cost < self.leader_cost {
            self.leader = self.engine();
            self.interval = 1;
            self.rival_cost = self.leader_cost;
            self.leader_cost = cost;
        } else {
            self.rival_cost = cost;
            self.interval = MAX_INTERVAL.min(2 * self.interval);
        }
        self.blocks_to_trial = self.interval;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs `blocks` blocks at these costs for the two engines, and returns how many went to the lanes.
    fn blocks_of_lanes(race: &mut Race, blocks: usize, lanes: f32, direct: f32) -> usize {
        let mut take_block = || {
            let is_lanes = race.engine() == Engine::Lanes;
            race.record(Cost(if is_lanes { lanes } else { direct }));
            is_lanes
        };
        (0..blocks).filter(|_| take_block()).count()
    }

    #[test]
    fn the_faster_engine_gets_nearly_every_block() {
        assert!((970..1000).contains(&blocks_of_lanes(&mut Race::START.clone(), 1000, 1.0, 1.1)));
        assert!((1..30).contains(&blocks_of_lanes(&mut Race::START.clone(), 1000, 1.1, 1.0)));
    }

    #[test]
    fn a_leader_that_slows_sharply_is_replaced_at_once_and_may_come_back() {
        let mut race = Race::START;
        blocks_of_lanes(&mut race, 1000, 1.0, 2.0);
        assert_eq!(blocks_of_lanes(&mut race, 3, 9.0, 2.0), 1);
        assert!(blocks_of_lanes(&mut race, 1000, 9.0, 2.0) < 30);
        assert!(blocks_of_lanes(&mut race, 1000, 1.0, 2.0) > 900);
    }
}
