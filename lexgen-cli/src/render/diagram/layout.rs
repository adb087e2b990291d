//! Places a graph in columns, from left to right.
//!
//! Nodes stand in the odd columns and labels in the even ones, and an edge has a slot in each
//! column that it crosses. The `layout` crate finds the heights. Its own way of breaking cycles
//! takes exponential time, so the columns are assigned here.

use super::heights::{self, Extent, Slot};

/// How many slots a picture may have.
pub(super) const MAX_SLOTS: usize = 6000;
const MARGIN: f64 = 12.0;
const MIN_COLUMN_GAP: f64 = 16.0;

/// An edge between two different nodes, by index, or with no source the arrow to a start.
pub(super) struct Link {
    pub(super) from: Option<usize>,
    pub(super) to: usize,
    pub(super) label: Extent,
}

/// Where something stands.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    /// The sides of its column.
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
    /// For each link its slots, from its source on. The first holds the label.
    pub(super) routes: Vec<Vec<Spot>>,
}

/// `None` if the graph needs more than [`MAX_SLOTS`].
pub(super) fn place(nodes: &[Extent], links: &[Link]) -> Option<Layout> {
    let column_of: Vec<usize> = ranks(nodes.len(), links).iter().map(|rank| 2 * rank + 1).collect();
    let slot = |(&column, &extent)| Slot { column, extent, leads_to: None };
    let mut slots: Vec<Slot> = column_of.iter().zip(nodes).map(slot).collect();
    let (mut routes, mut joints) = (Vec::new(), Vec::new());
    for link in links {
        let (first, to) = (slots.len(), column_of[link.to]);
        let columns: Vec<usize> = match link.from.map(|from| column_of[from]) {
            None => vec![to - 1],
            Some(from) if from < to => (from + 1..to).collect(),
            Some(from) => (to + 1..from).rev().collect(),
        };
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

/// The longest path to each node, once the edges that close a cycle are turned round.
fn ranks(count: usize, links: &[Link]) -> Vec<usize> {
    let mut onward = vec![Vec::new(); count];
    let edges = || links.iter().filter_map(|link| Some((link.from?, link.to)));
    edges().for_each(|(from, to)| onward[from].push(to));
    let (mut seen, mut finished) = (vec![false; count], Vec::new());
    let starts = links.iter().filter(|link| link.from.is_none()).map(|link| link.to);
    starts.chain(0..count).for_each(|root| search(root, &onward, &mut seen, &mut finished));

    // A node finishes after all that it leads to, but for the nodes on the way to it.
    let mut ranks: Vec<Option<usize>> = vec![None; count];
    for &node in finished.iter().rev() {
        let neighbors = edges().filter(|&(a, b)| a == node || b == node).map(|(a, b)| a + b - node);
        ranks[node] = Some(neighbors.filter_map(|other| ranks[other]).max().map_or(0, |r| r + 1));
    }
    ranks.into_iter().flatten().collect()
}

/// Depth first. The limit on drawn states bounds the recursion.
fn search(node: usize, onward: &[Vec<usize>], seen: &mut [bool], finished: &mut Vec<usize>) {
    if !std::mem::replace(&mut seen[node], true) {
        onward[node].iter().for_each(|&next| search(next, onward, seen, finished));
        finished.push(node);
    }
}

/// The sides of each column. The gap before one grows with the steepest edge that crosses it.
fn sides(slots: &[Slot], heights: &[f64], joints: &[(usize, usize)]) -> Vec<(f64, f64)> {
    const GAP_PER_RISE: f64 = 0.25;
    let count = slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0);
    let (mut widths, mut gaps) = (vec![0.0_f64; count], vec![MIN_COLUMN_GAP; count]);
    slots.iter().for_each(|slot| widths[slot.column] = widths[slot.column].max(slot.extent.width));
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
