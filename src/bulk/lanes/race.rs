//! Chooses between the lanes and direct lexing by timing them on the blocks as they come.
//!
//! Which is faster depends on the processor, on the callbacks, and above all on how well the text's
//! branches are predicted, which no count of bytes or tokens shows. Both give the same tokens.

/// The most blocks between two trials of the slower engine.
const MAX_INTERVAL: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Engine {
    Lanes,
    Direct,
}

/// Seconds for each byte.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Cost(pub(super) f32);

#[derive(Clone)]
pub(super) struct Race {
    leader: Engine,
    /// Each engine's cost on the last block that it had.
    leader_cost: Cost,
    rival_cost: Cost,
    /// The leader's blocks between trials. It doubles at each trial that the leader wins.
    interval: u32,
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

    /// Notes what that block cost.
    pub(super) fn record(&mut self, cost: Cost) {
        if self.blocks_to_trial > 0 {
            // The text may have changed its nature.
            let has_slowed = cost.0 > 2.0 * self.leader_cost.0 && cost > self.rival_cost;
            self.blocks_to_trial = if has_slowed { 0 } else { self.blocks_to_trial - 1 };
            self.leader_cost = cost;
            return;
        }
        if cost < self.leader_cost {
            (self.leader, self.interval) = (self.engine(), 1);
            (self.leader_cost, self.rival_cost) = (cost, self.leader_cost);
        } else {
            (self.rival_cost, self.interval) = (cost, MAX_INTERVAL.min(2 * self.interval));
        }
        self.blocks_to_trial = self.interval;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many of some blocks go to the lanes, if they and direct lexing have these costs.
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
