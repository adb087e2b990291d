//! Checks that the default random lexers use every shortcut, and meet every reason for not using one. The
//! tests of agreement would prove nothing about a shortcut that no lexer has.

use std::collections::BTreeSet;

use lexgen_core::automata::backup::Backup;
use lexgen_core::automata::{Mdd, StateId};
use lexgen_core::plan::branches::{Branches, Case, Jump};
use lexgen_core::plan::classes::Wide;
use lexgen_core::plan::keywords::KEY_LEN;
use lexgen_core::plan::run::{Run, Test};
use lexgen_core::plan::words::Words;
use lexgen_core::plan::{Plan, Shortcuts};
use lexgen_model::{Action, ModeChange, Spec, Syntax};
use lexgen_oracle::subjects;

/// The traits that were looked for, and those that were found.
#[derive(Default)]
struct Census {
    sought: BTreeSet<String>,
    found: BTreeSet<String>,
}

impl Census {
    fn note(&mut self, name: &str, is_there: bool) {
        self.sought.insert(name.into());
        self.found.extend(is_there.then(|| name.into()));
    }

    /// Wants both a lexer with the trait and one without.
    fn both(&mut self, name: &str, is_there: bool) {
        self.note(name, is_there);
        self.note(&format!("not: {name}"), !is_there);
    }

    fn spec(&mut self, spec: &Spec, kept: &[usize]) {
        use Action::*;
        self.both("derive", spec.syntax == Syntax::Derive);
        self.both("modes", spec.mode_count > 1);
        if spec.rules.iter().any(|rule| rule.is_trivia) {
            self.both("trivia that is kept", spec.keeps_trivia);
        }
        self.both("layout", spec.has_layout);
        if spec.has_layout {
            self.both("reset", spec.has_reset());
        }
        self.note("`^` in a list", spec.is_start_listed.contains(&true));
        for rule in kept.iter().map(|&rule| &spec.rules[rule]) {
            self.note("after", rule.after.is_some());
            self.note("not_after", rule.not_after.is_some());
            rule.mark.inspect(|_| self.both("mark of a token", rule.action.has_variant()));
            self.note("mark", rule.mark.is_some());
            self.note("pop_to", matches!(rule.change, Some(ModeChange::PopTo(_))));
            self.note("empty bracket that pops", rule.pops_on_empty && rule.duty.is_some());
            self.note("extend", rule.is_extended);
            self.note("exclusive", rule.is_exclusive);
            self.note("or_end", rule.or_end);
            self.note("escape", rule.escape.is_some());
            self.note("closer_followed_by", rule.closer_followed_by.is_some());
            rule.until.inspect(|(_, is_nested)| self.both("nested", *is_nested));
        }
        self.both("eof", spec.has_eof);
        self.both("fallback", spec.has_fallback);
        for action in [
            Plain,
            Skip,
            Reject,
            Borrow,
            Parse,
            SkipEven,
            RefuseThree,
            Bump,
            Unread,
            PushAgain,
            Groups,
            Hex,
            Unescape,
        ] {
            let is_used = kept.iter().any(|&rule| spec.rules[rule].action == action);
            self.note(&format!("action {action:?}"), is_used);
        }
    }

    fn plan(&mut self, plan: &Plan, mdd: &Mdd) {
        self.both("packed table", plan.transitions.packing.is_some());
        self.both("more than 255 rules", plan.numbering.rules.len() > 255);
        self.both(
            "fieldless rules that change the mode",
            plan.numbering.last_plain < plan.numbering.last_fieldless,
        );
        self.both("several sets of starts", plan.shortcuts.len() > 1);
        self.both("looks behind", plan.looks_behind);
        self.both("probes", !plan.probes.is_empty());
        self.both("unbounded backing up", plan.backup == Backup::Unbounded);
        self.note("bytes", matches!(plan.classes.wide, Wide::Absent));
        self.note("one class beyond ASCII", matches!(plan.classes.wide, Wide::Uniform(_)));
        self.note("class trie", matches!(plan.classes.wide, Wide::Trie(_)));
        for shortcuts in &plan.shortcuts {
            self.shortcuts(shortcuts);
            self.branches(&shortcuts.branches, mdd);
        }
    }

    fn shortcuts(&mut self, shortcuts: &Shortcuts) {
        let Shortcuts { spaces, words, one_byte, .. } = shortcuts;
        self.both("spaces", spaces.is_some());
        self.both("spaces that are trivia", shortcuts.kept_spaces.is_some());
        self.both("words", !words.is_empty());
        self.note("several families of words", words.len() > 1);
        self.both("one-byte tokens", !one_byte.is_empty());
        self.both("shortcuts for several starts", shortcuts.starts.values().len() > 1);
        self.note("one-byte tokens that depend on the start", one_byte.rules.constant().is_none());
        self.both("one-byte tokens that may be longer", !one_byte.longer.is_empty());
        self.note("as many pairs as fit", one_byte.longer.len() == 8);
        spaces.iter().for_each(|run| self.run(run));
        words.iter().for_each(|words| self.words(words));
    }

    fn words(&mut self, words: &Words) {
        self.both("folded keywords", words.folds_case);
        self.both("words with exits", !words.exits.is_empty());
        self.both("words that run beyond ASCII", words.run.bytes.contains(0xC3));
        self.both("displaced keywords", words.keywords.displacements.len() > 1);
        self.note("identifier that depends on the start", words.rule.constant().is_none());
        for keyword in words.keywords.keywords() {
            self.note("keyword that depends on the start", keyword.rule.constant().is_none());
            let len = keyword.text.len();
            self.note("keyword that nearly fills the key", len == KEY_LEN - 1);
            self.note("keyword that fills the key", len == KEY_LEN);
            self.note(
                "short keyword left to the table",
                len < KEY_LEN && keyword.rule.values().contains(&None),
            );
        }
        self.run(&words.run);
    }

    fn run(&mut self, run: &Run) {
        self.both("run that tests for its end", run.tests_stop);
        self.both("run of letters", run.tests.iter().any(|test| matches!(test, Test::Letters(..))));
    }

    fn branches(&mut self, branches: &Branches, mdd: &Mdd) {
        self.both("many nodes", branches.nodes.len() > 30);
        for node in &branches.nodes {
            self.both("node with a run", node.run.is_some());
            self.note("node with several joins", node.joins.len() > 1);
            node.run.iter().for_each(|run| self.run(run));
            let loops_on = |state| mdd.table.row(state).iter().filter(|&&to| to == state).count();
            self.note("loop with no run", node.run.is_none() && node.state.map_or(0, loops_on) > 0);
            self.both("fork", node.is_fork());
            for (case, jump) in &node.arms {
                if let (Jump::Table, Some(state), Case::Bytes(bytes)) = (jump, node.state, case) {
                    let is_node =
                        |to: StateId| branches.nodes[1..].iter().any(|n| n.state == Some(to));
                    let target =
                        |byte: u8| mdd.table.step(state, mdd.alphabet.class_of(byte.into()));
                    let mut targets = bytes.iter().filter(u8::is_ascii).map(target);
                    self.both("handover for a cycle with two ways in", targets.any(is_node));
                }
                self.note("jump into", matches!(jump, Jump::Into(_)));
                self.note("jump forward", matches!(jump, Jump::Forward(_)));
                self.note("jump back", matches!(jump, Jump::Back(_)));
                self.note("last byte", matches!(jump, Jump::Last(_)));
                self.note("stop", matches!(jump, Jump::Stop(_)));
                self.note("handover to the table", matches!(jump, Jump::Table));
            }
        }
    }
}

#[test]
fn the_lexers_have_every_shortcut_and_every_way_out_of_one() {
    let mut census = Census::default();
    for subject in subjects() {
        census.spec(&subject.spec(), subject.kept);
        let compilation = subject.compilation();
        census.plan(&compilation.plan, &compilation.stages.mdd);
    }
    let missing: Vec<_> = census.sought.difference(&census.found).collect();
    assert!(!census.sought.is_empty() && missing.is_empty(), "no lexer has: {missing:#?}");
}
