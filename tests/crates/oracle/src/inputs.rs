//! Short inputs, read off a lexer's MDD so that they reach every part of it.

use std::collections::VecDeque;

use fastrand::Rng;
use lexgen_core::automata::{ClassId, Mdd, ModeId, StateId, Verdict};
use lexgen_model::random::{BRACKET_TEXTS, BREAK, CLOSERS};
use lexgen_model::{Input, Spec, Start};

/// An input, and where to start in it.
pub type Probe = (Vec<u8>, Start);

/// Writes inputs for one lexer.
pub struct Writer<'m> {
    mdd: &'m Mdd,
    kind: Input,
    mode_count: usize,
    has_layout: bool,
    has_until: bool,
    has_reset: bool,
    has_empty_pops: bool,
    /// The source of its choices.
    pub rng: Rng,
    /// For each state, its live targets with the classes that lead there.
    edges: Vec<Vec<(StateId, Vec<ClassId>)>>,
    routes: Vec<Route>,
}

/// A shortest way to a state.
#[derive(Clone)]
struct Route {
    mode: usize,
    behind: Option<ClassId>,
    classes: Vec<ClassId>,
    state: StateId,
}

impl<'m> Writer<'m> {
    /// A writer for the lexer with this MDD.
    pub fn new(mdd: &'m Mdd, spec: &Spec, rng: Rng) -> Self {
        let Spec { input: kind, mode_count, has_layout, .. } = *spec;
        let table = &mdd.table;
        let edges =
            (0..table.state_count()).map(|state| table.edges(StateId::new(state))).collect();
        let has_until = spec.rules.iter().any(|rule| rule.until.is_some());
        let has_reset = spec.has_reset();
        let has_empty_pops = spec.rules.iter().any(|rule| rule.pops_on_empty);
        let mut writer = Self {
            mdd,
            kind,
            mode_count,
            has_layout,
            has_until,
            has_reset,
            has_empty_pops,
            rng,
            edges,
            routes: Vec::new(),
        };
        (0..table.starts.len()).for_each(|mode| writer.find_routes(mode));
        writer
    }

    fn find_routes(&mut self, mode: usize) {
        let start = |behind| {
            let state = self.mdd.table.start(ModeId::new(mode), behind);
            Route { mode, behind, classes: Vec::new(), state }
        };
        let sides = [None].into_iter().chain(self.mdd.alphabet.classes().map(Some));
        let mut queue: VecDeque<Route> = sides.map(start).collect();
        let mut seen = vec![false; self.edges.len()];
        while let Some(route) = queue.pop_front() {
            if std::mem::replace(&mut seen[route.state.index()], true) {
                continue;
            }
            for (state, classes) in &self.edges[route.state.index()] {
                let class = classes[self.rng.usize(..classes.len())];
                let classes = [&route.classes[..], &[class]].concat();
                queue.push_back(Route { classes, state: *state, ..route });
            }
            self.routes.push(route);
        }
    }

    /// Calls `check` with inputs that take each transition, the dead ones too, in each mode.
    pub fn cover_transitions(&mut self, mut check: impl FnMut(Probe)) {
        const WANTED: usize = 4000;
        let rounds = WANTED.div_ceil(self.routes.len() * self.mdd.table.class_count);
        for route in self.routes.clone() {
            check(self.follow(&route));
            for class in self.mdd.alphabet.classes().flat_map(|class| vec![class; rounds]) {
                let (mut input, start) = self.follow(&route);
                self.push_unit(&mut input, class);
                if self.rng.bool() {
                    self.push_walk(&mut input, self.mdd.table.step(route.state, class), 3);
                }
                self.push_tail(&mut input);
                check((input, start));
            }
        }
    }

    /// Calls `check` with runs of every length around the sizes of vectors, each once at the end of
    /// the input and once before more.
    pub fn cover_runs(&mut self, mut check: impl FnMut(Probe)) {
        const MAX_LOOPS: usize = 12;
        let loops = |route: &&Route| self.mdd.table.row(route.state).contains(&route.state);
        let routes = self.routes.iter().filter(loops).filter(|r| r.state != StateId::DEAD).cloned();
        for route in self.rng.choose_multiple(routes, MAX_LOOPS) {
            for len in (0..=68).chain(124..=132) {
                let (mut input, start) = self.follow(&route);
                self.push_run(&mut input, route.state, len);
                check((input.clone(), start));
                self.push_walk(&mut input, route.state, 2);
                check((input.clone(), start));
                self.push_tail(&mut input);
                check((input, start));
            }
        }
    }

    /// Text that is likely to be one token of `mode`, with runs of up to `max_run` units.
    pub fn token(&mut self, mode: usize, max_run: usize) -> Vec<u8> {
        let route = self.routes[self.rng.usize(..self.routes.len())].clone();
        let mut text = Vec::new();
        let mut state = self.mdd.table.start(ModeId::new(mode), None);
        if route.mode == mode && self.rng.usize(..3) == 0 {
            route.classes.iter().for_each(|&class| self.push_unit(&mut text, class));
            state = route.state;
        }
        self.push_walk(&mut text, state, max_run);
        text
    }

    /// A few tokens, parts of tokens and stray units.
    pub fn jumble(&mut self) -> Vec<u8> {
        let mut input = Vec::new();
        for _ in 0..self.rng.usize(..16) {
            let mode = self.rng.usize(..self.mdd.table.starts.len());
            let max_run = self.rng.usize(..30);
            let mut token = self.token(mode, max_run);
            // The rules with parts start with control characters, and would be rare among a language's rules.
            if self.has_until && self.rng.usize(..3) == 0 {
                let mut tries = (0..20).map(|_| self.token(mode, max_run));
                token = tries.find(|it| matches!(it[..], [0x0E..0x20, ..])).unwrap_or(token);
            }
            match self.rng.usize(..6) {
                0 => self.push_stray(&mut input),
                1 => input.extend(&token[..self.kind.step_back(&token, token.len()).unwrap_or(0)]),
                2 => input.extend([&b" "[..], b"\n", b"\r\n", b"\r"][self.rng.usize(..4)]),
                _ => input.extend(token),
            }
            // The MDD knows nothing of closers, and without one a token takes the rest of the input.
            if self.has_until && self.rng.usize(..4) == 0 {
                input.extend(CLOSERS[self.rng.usize(..CLOSERS.len())].bytes());
            }
            // Recovery needs an open mode or bracket and then the right text, which chance seldom brings together.
            if self.has_empty_pops && self.rng.bool() {
                input.extend(["{", "[", BREAK][self.rng.usize(..3)].bytes());
            }
            if self.has_reset && self.rng.usize(..3) == 0 {
                input.extend(BRACKET_TEXTS[self.rng.usize(..BRACKET_TEXTS.len())].bytes());
            }
            if self.has_layout && self.rng.bool() {
                const MARGINS: &[&str] = &[
                    "",
                    "",
                    " ",
                    " ",
                    "  ",
                    "    ",
                    "\t",
                    " \t",
                    " \x0C ",
                    "\\\n ",
                    " \\\n",
                    "\x0C\\\r\n  ",
                ];
                input.extend(format!("\n{}", MARGINS[self.rng.usize(..MARGINS.len())]).bytes());
            }
        }
        input
    }

    /// Appends a unit of any class.
    pub fn push_stray(&mut self, input: &mut Vec<u8>) {
        let class = ClassId::new(self.rng.usize(..self.mdd.table.class_count));
        self.push_unit(input, class);
    }

    fn follow(&mut self, route: &Route) -> Probe {
        let mut input = Vec::new();
        route.behind.into_iter().for_each(|class| self.push_unit(&mut input, class));
        let start = Start { mode: route.mode % self.mode_count, offset: input.len() };
        route.classes.iter().for_each(|&class| self.push_unit(&mut input, class));
        (input, start)
    }

    /// Shortcuts leave the end of the input to the table, so most inputs go on for a while.
    fn push_tail(&mut self, input: &mut Vec<u8>) {
        for _ in 0..self.rng.usize(..3) {
            self.push_stray(input);
        }
        if self.rng.usize(..4) > 0 {
            input.extend(b" aaaaaaaaaaaaaaaaaa");
        }
    }

    /// Goes on from `state` at random, and mostly stops where a match can end.
    fn push_walk(&mut self, input: &mut Vec<u8>, mut state: StateId, max_run: usize) {
        const MAX_STEPS: usize = 60;
        for step in 0..MAX_STEPS {
            let len = self.rng.usize(..=max_run);
            self.push_run(input, state, len);
            let may_end = self.mdd.table.verdict(state) != Verdict::Reject;
            let may_stop = may_end && self.rng.usize(..3 + step) > 1;
            let Some((to, classes)) = self.rng.choice(&self.edges[state.index()]) else { return };
            if may_stop {
                return;
            }
            let class = classes[self.rng.usize(..classes.len())];
            state = *to;
            self.push_unit(input, class);
        }
    }

    /// Appends at least `len` bytes on which `state` leads to itself, if there are any.
    fn push_run(&mut self, input: &mut Vec<u8>, state: StateId, len: usize) {
        let Some(edge) = self.edges[state.index()].iter().position(|edge| edge.0 == state) else {
            return;
        };
        let end = input.len() + len;
        while input.len() < end {
            let classes = &self.edges[state.index()][edge].1;
            let class = classes[self.rng.usize(..classes.len())];
            self.push_unit(input, class);
        }
    }

    /// Appends a member of the class: mostly a low one, and often from the edge of a range.
    fn push_unit(&mut self, input: &mut Vec<u8>, class: ClassId) {
        let ranges = self.mdd.alphabet.members(class).ranges();
        let among = if self.rng.bool() { ranges.len().min(4) } else { ranges.len() };
        let dice = self.rng.u8(..4);
        let (low, high) = ranges[self.rng.usize(..among)];
        let unit = match dice {
            0 => low,
            1 => high,
            2 => self.rng.u32(low..=high),
            _ => self.rng.u32(low..=high.min(low + 0x40)),
        };
        self.kind.push(input, unit);
    }
}
