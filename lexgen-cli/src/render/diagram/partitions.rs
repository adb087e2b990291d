//! Writes out the working of a minimiser for `--steps`, as a course on automata would.
//!
//! The DFA is first cut down to an [`Exercise`]. The real minimiser then runs on that, and reports each step
//! to an observer, which formats it.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_core::automata::hopcroft::{self, Progress};
use lexgen_core::automata::{ClassId, Limit, StateId, Table, Unit};
use lexgen_core::textbook::{moore, table_filling, union};

use super::{Diagram, Stage};
use crate::lexer::automata::{Automata, Minimizer};
use crate::render::columns::{align, braces};
use crate::render::labels::state_name;
use crate::status::Failure;

/// With more states than this, nobody could follow the working.
const MAX_STATES: usize = 60;

/// A DFA as a textbook exercise would give it. Its alphabet has only the classes that some edge reads, and it
/// has a dead state only if one of those classes leads there.
///
/// The table numbers its states afresh, and those numbers are called *places*. Its dead state comes last.
struct Exercise<'d> {
    dfa: &'d Diagram<'d>,
    table: Table,
    /// For each place in `table`, the state of the DFA.
    states: Vec<StateId>,
    /// For each class of `table`, the classes of the DFA that it stands for.
    classes: Vec<Vec<ClassId>>,
}

impl Diagram<'_> {
    /// Refuses an automaton that is too large for `--steps`.
    pub fn check_workable(&self) -> Result<(), Failure> {
        if self.states.len() <= MAX_STATES {
            return Ok(());
        }
        Err(Failure::Refused(format!(
            "the {} has {} states, and --steps shows the working for at most {MAX_STATES}. \
             Narrow it with --rule NAME or --mode NAME",
            self.stage.title(),
            self.states.len(),
        )))
    }
}

/// Returns the DFA's transition table, followed by the steps that minimise it into the automaton of `stage`.
pub(super) fn working(automata: &Automata, dfa: &Diagram, stage: Stage) -> Result<String, Failure> {
    dfa.check_workable()?;
    let whole = if stage == Stage::Min { &union::of_rules(automata.dfa()) } else { automata.dfa() };
    let exercise = Exercise::new(dfa, whole);
    let steps = match automata.minimizer {
        Minimizer::Hopcroft => Ok(exercise.hopcroft()),
        Minimizer::Moore => exercise.moore(),
        Minimizer::TableFilling => exercise.table_filling(),
    };
    let steps = steps.map_err(|limit| Failure::Refused(format!("no working: {limit}")))?;
    Ok(format!("{}\n{steps}", dfa.to_table()))
}

impl<'d> Exercise<'d> {
    fn new(dfa: &'d Diagram<'d>, whole: &Table) -> Self {
        let read = dfa.edges().flat_map(|(_, edge)| edge.label.classes()).copied();
        let mut states = Vec::from_iter(dfa.states.iter().map(|state| StateId::new(state.id)));
        // Merge the classes that none of these states tells apart.
        let mut classes: Vec<Vec<ClassId>> = Vec::new();
        for class in BTreeSet::from_iter(read) {
            let is_alike =
                |other| states.iter().all(|&it| whole.step(it, class) == whole.step(it, other));
            match classes.iter_mut().find(|others| is_alike(others[0])) {
                Some(others) => others.push(class),
                None => classes.push(vec![class]),
            }
        }
        let row = |state| classes.iter().map(move |alike| whole.step(state, alike[0]));
        if states.iter().flat_map(|&state| row(state)).any(|to| to == StateId::DEAD) {
            states.push(StateId::DEAD);
        }
        let place = |to| states.iter().position(|&state| state == to).map(StateId::new);
        let table = Table {
            class_count: classes.len(),
            next: states.iter().flat_map(|&state| row(state)).filter_map(place).collect(),
            verdicts: states.iter().map(|&state| whole.verdict(state)).collect(),
            starts: Vec::new(),
            probes: Vec::new(),
        };
        Self { dfa, table, states, classes }
    }

    fn name(&self, place: usize) -> String {
        state_name(self.states[place])
    }

    /// Formats one block, such as `{1, 3}`.
    fn block(&self, block_of: &[usize], block: usize) -> String {
        braces((0..block_of.len()).filter(|&it| block_of[it] == block).map(|it| self.name(it)))
    }

    /// Formats a whole partition, with the blocks in the order of their first states.
    fn blocks(&self, block_of: &[usize]) -> String {
        let mut seen = BTreeSet::new();
        let blocks = block_of.iter().filter(|&&block| seen.insert(block));
        Vec::from_iter(blocks.map(|&block| self.block(block_of, block))).join(" ")
    }

    fn moore(&self) -> Result<String, Limit> {
        let mut rounds = Vec::new();
        let budget = &mut self.dfa.subject.budget();
        moore::partition(&self.table, budget, &mut |block_of| rounds.push(self.blocks(block_of)))?;
        let rounds = rounds.into_iter().chain(["no block splits".to_owned()]).enumerate();
        let rows = Vec::from_iter(rounds.map(|(round, it)| vec![format!("round {round}"), it]));
        let rule = "Moore's algorithm starts with a block for each verdict. A round parts the states\n\
                    that step into different blocks.";
        Ok(format!("{rule}\n\n{}", align(&rows)))
    }

    fn hopcroft(&self) -> String {
        let mut rows = Vec::new();
        let mut round = 0;
        let mut previous_blocks = String::new();
        // The lines of the current round: its splitter, and then each class that has split a block.
        let mut lines: Vec<String> = Vec::new();
        hopcroft::partition(&self.table, &mut |Progress { block_of, waiting, tried }| {
            let blocks = self.blocks(block_of);
            let has_split = blocks != previous_blocks;
            previous_blocks.clone_from(&blocks);
            if let Some((class, sources)) = tried {
                let sources = BTreeSet::from_iter(sources.iter().map(|state| state.index()));
                let sources = braces(sources.into_iter().map(|place| self.name(place)));
                let class = self.dfa.labels.named(&self.classes[class.index()]);
                if has_split {
                    lines.push(format!("{class} leads into it from {sources}"));
                }
                return;
            }
            // No class was tried, so the algorithm is between two splitters. Finish this round and open the
            // next.
            let queue = Vec::from_iter(waiting.iter().rev().map(|&it| self.block(block_of, it)));
            match &mut lines[..] {
                [splitter] => *splitter += " splits nothing",
                _ if queue.is_empty() => lines.push(blocks),
                _ => lines.extend([blocks, format!("waiting: {}", queue.join(" "))]),
            }
            let mut heading = format!("round {round}");
            rows.extend(lines.drain(..).map(|line| vec![std::mem::take(&mut heading), line]));
            lines.extend(queue.first().map(|next| format!("splitter {next}")));
            round += 1;
        });
        let rule = "Hopcroft's algorithm starts with a block for each verdict, and all but one wait.\n\
                    A splitter parts the states that step into it from the rest of their blocks,\n\
                    and the smaller half of each waits.";
        format!("{rule}\n\n{}", align(&rows))
    }

    fn table_filling(&self) -> Result<String, Limit> {
        let table = &self.table;
        let alphabet = &self.dfa.labels.alphabet;
        // For each pair that a class has marked, a text that tells its states apart: an example of the class,
        // and then the text of the pair that the class leads to.
        let mut texts: BTreeMap<[StateId; 2], Vec<Unit>> = BTreeMap::new();
        let mut mark = |pair: [StateId; 2], class: ClassId| {
            let [a, b] = pair.map(|state| table.step(state, class));
            let rest = texts.get(&[a.max(b), a.min(b)]).into_iter().flatten().copied();
            let first = alphabet.union(&self.classes[class.index()]).example();
            texts.insert(pair, first.into_iter().chain(rest).collect());
        };
        let block_of = table_filling::partition(table, &mut self.dfa.subject.budget(), &mut mark)?;
        let cell = |p: usize, q: usize| match texts.get(&[p, q].map(StateId::new)) {
            Some(text) => alphabet.universe().quote(text),
            None if block_of[p] == block_of[q] => "≡".to_owned(),
            None => "ε".to_owned(),
        };
        let row = |p| [self.name(p)].into_iter().chain((0..p).map(|q| cell(p, q))).collect();
        let mut rows: Vec<Vec<String>> = (1..self.states.len()).map(row).collect();
        let column_names = (0..rows.len()).map(|q| self.name(q));
        rows.push([String::new()].into_iter().chain(column_names).collect());
        let rule = "Table filling marks a pair of states with a text that tells them apart: ε if their\n\
                    verdicts differ, and else a step to a marked pair. ≡ is a pair that stays unmarked.";
        Ok(format!("{rule}\n\n{}\n{}\n", align(&rows), self.blocks(&block_of)))
    }
}
