//! Lays a graph out in columns from left to right: the sizes of nodes and labels in, their coordinates out.
//!
//! Nodes stand in the odd columns and labels in the even columns. An edge has a *slot* in each column between
//! its ends, which keeps nodes out of its way. Its first slot holds its label, and the others are empty. For
//! a start at A and the edges A → B, B → C and A → C:
//!
//! ```text
//! column     0       1    2       3       4       5
//!            start   A    label   B       label   C
//! A → C                   label   empty   empty
//! ```
//!
//! [`heights`] then places the slots within each column, with the help of the `layout` crate. That crate
//! could assign the columns too, but its way of breaking cycles takes exponential time.

use super::heights::{self, Extent, Slot};

/// How many slots a picture may have.
pub(super) const MAX_SLOTS: usize = 6000;
const MARGIN: f64 = 12.0;
const MIN_COLUMN_GAP: f64 = 16.0;

/// An edge between two different nodes, which are given by index. The arrow to a start state has no `from`.
pub(super) struct Link {
    pub(super) from: Option<usize>,
    pub(super) to: usize,
    pub(super) label: Extent,
}

/// The position of a slot.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    /// The x of the left side of the slot's column. `right` is that of the right side.
    pub(super) left: f64,
    pub(super) right: f64,
    pub(super) y: f64,
}

impl Spot {
    pub(super) fn x(self) -> f64 {
        self.left.midpoint(self.right)
    }
}

pub(super) struct Layout {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) nodes: Vec<Spot>,
    /// For each link, its slots from the source to the target. There is at least one, and the first holds the
    /// label.
    pub(super) routes: Vec<Vec<Spot>>,
}

/// Lays out the nodes and the links. Returns `None` if that takes more than [`MAX_SLOTS`].
pub(super) fn place(nodes: &[Extent], links: &[Link]) -> Option<Layout> {
    let column_of: Vec<usize> = ranks(nodes.len(), links).iter().map(|rank| 2 * rank + 1).collect();
    let slot = |(&column, &extent)| Slot { column, extent, leads_to: None };
    let mut slots: Vec<Slot> = column_of.iter().zip(nodes).map(slot).collect();
    let mut routes = Vec::new();
    let mut joints = Vec::new();
    for link in links {
        let first = slots.len();
        let to = column_of[link.to];
        let columns: Vec<usize> = match link.from.map(|from| column_of[from]) {
            None => vec![to - 1],
            Some(from) if from < to => (from + 1..to).collect(),
            Some(from) => (to + 1..from).rev().collect(),
        };
        debug_assert!(!columns.is_empty(), "the ends of a link have different ranks");
        let extents = [link.label].into_iter().chain(std::iter::repeat(Extent::default()));
        let nexts = (first + 1..first + columns.len()).chain([link.to]);
        for ((column, extent), next) in columns.into_iter().zip(extents).zip(nexts) {
            slots.push(Slot { column, extent, leads_to: Some(next) });
        }
        if slots.len() > MAX_SLOTS {
            return None;
        }
        let chain: Vec<_> =
            link.from.into_iter().chain(first..slots.len()).chain([link.to]).collect();
        let left_first =
            |&[a, b]: &[usize; 2]| if slots[a].column < slots[b].column { (a, b) } else { (b, a) };
        joints.extend(chain.array_windows().map(left_first));
        routes.push(first..slots.len());
    }
    let heights = heights::of(&slots, &joints, MARGIN);
    let sides = sides(&slots, &heights, &joints);
    let spot = |index: usize| {
        let (left, right) = sides[slots[index].column];
        Spot { left, right, y: heights[index] }
    };
    let bottoms = slots.iter().zip(&heights).map(|(slot, y)| y + slot.extent.below);
    Some(Layout {
        width: sides.last().map_or(0.0, |side| side.1) + MARGIN,
        height: bottoms.fold(0.0, f64::max) + MARGIN,
        nodes: (0..nodes.len()).map(spot).collect(),
        routes: routes.into_iter().map(|route| route.map(spot).collect()).collect(),
    })
}

/// The rank of each node: the length of the longest path to it, once the edges that close a cycle have been
/// reversed.
fn ranks(count: usize, links: &[Link]) -> Vec<usize> {
    let mut onward = vec![Vec::new(); count];
    let edges = || links.iter().filter_map(|link| Some((link.from?, link.to)));
    edges().for_each(|(from, to)| onward[from].push(to));
    let mut seen = vec![false; count];
    let mut finished = Vec::new();
    let starts = links.iter().filter(|link| link.from.is_none()).map(|link| link.to);
    starts.chain(0..count).for_each(|root| search(root, &onward, &mut seen, &mut finished));

    // In reverse postorder, every edge points forwards unless it closes a cycle. Ranking each node after all
    // its neighbours that are already ranked, whichever way their edges point, therefore reverses exactly
    // those edges.
    let mut ranks: Vec<Option<usize>> = vec![None; count];
    for &node in finished.iter().rev() {
        let touching = edges().filter(|&(from, to)| from == node || to == node);
        let neighbors = touching.map(|(from, to)| if from == node { to } else { from });
        let highest = neighbors.filter_map(|other| ranks[other]).max();
        ranks[node] = Some(highest.map_or(0, |rank| rank + 1));
    }
    ranks.into_iter().flatten().collect()
}

/// A depth-first search that appends nodes to `finished` in postorder. The limit on drawn states bounds the
/// recursion.
fn search(node: usize, onward: &[Vec<usize>], seen: &mut [bool], finished: &mut Vec<usize>) {
    if !seen[node] {
        seen[node] = true;
        onward[node].iter().for_each(|&next| search(next, onward, seen, finished));
        finished.push(node);
    }
}

/// The x of the left and right sides of each column. The gap before a column grows with the steepest edge
/// that crosses it.
fn sides(slots: &[Slot], heights: &[f64], joints: &[(usize, usize)]) -> Vec<(f64, f64)> {
    const GAP_PER_RISE: f64 = 0.25;
    let count = slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0);
    let mut widths = vec![0.0_f64; count];
    for slot in slots {
        widths[slot.column] = widths[slot.column].max(slot.extent.width);
    }
    let mut gaps = vec![MIN_COLUMN_GAP; count];
    for &(left, right) in joints {
        let gap = &mut gaps[slots[right].column];
        *gap = gap.max(MIN_COLUMN_GAP + (heights[left] - heights[right]).abs() * GAP_PER_RISE);
    }
    let mut right = MARGIN - MIN_COLUMN_GAP;
    let side = |(width, gap): (f64, f64)| {
        let left = right + gap.round();
        right = left + width.ceil();
        (left, right)
    };
    widths.into_iter().zip(gaps).map(side).collect()
}
