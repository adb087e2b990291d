//! Orders the slots within each column of a picture, and gives each slot its vertical position, here called
//! its height.
//!
//! The slots come with their columns already assigned. They are sorted so that few edges cross, placed by the
//! `layout` crate, and then nudged so that short edges run straight. That crate lays graphs out in rows, so
//! its x is our y.

use layout::adt::dag::{DAG, NodeHandle};
use layout::core::base::Orientation;
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use layout::topo::optimizer::EdgeCrossOptimizer;
use layout::topo::placer::Placer;

/// The `layout` crate's search for fewer crossings takes time in the cube of a column's length. It is skipped
/// if the sum of those cubes exceeds this.
const MAX_SEARCH_WORK: usize = 20_000;
/// How many times the sorting and the straightening go over the columns.
const SWEEPS: usize = 4;
const NODE_SPACING: f64 = 14.0;
const EDGE_SPACING: f64 = 6.0;

/// The room that a node or a label needs. `above` and `below` are measured from the height at which its edges
/// meet it.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub(super) width: f64,
    pub(super) above: f64,
    pub(super) below: f64,
}

/// A node, or the place at which an edge crosses a column.
pub(super) struct Slot {
    pub(super) column: usize,
    pub(super) extent: Extent,
    /// For the slot of an edge, the index of the next slot towards the edge's target. A node has `None`.
    pub(super) leads_to: Option<usize>,
}

impl Slot {
    fn spacing(&self) -> f64 {
        if self.leads_to.is_some() { EDGE_SPACING } else { NODE_SPACING }
    }

    /// The least difference in height between this slot and a slot below it.
    fn clearance(&self, lower: &Self) -> f64 {
        self.extent.below + self.spacing().midpoint(lower.spacing()) + lower.extent.above
    }
}

/// Returns the height of each slot, shifted so that the topmost extent begins at `top`. A joint is a pair of
/// slots in adjacent columns that an edge connects, with the left slot first.
pub(super) fn of(slots: &[Slot], joints: &[(usize, usize)], top: f64) -> Vec<f64> {
    if slots.is_empty() {
        return Vec::new();
    }
    let mut graph = VisualGraph::new(Orientation::TopToBottom);
    graph.dag.set_validate(false);
    for slot in slots {
        let Extent { above, below, .. } = slot.extent;
        // The crate moves a connector as if it had no size, and then panics at the overlap. So a slot with a
        // label must not be a connector.
        let is_bend = slot.leads_to.is_some() && slot.extent.width == 0.0;
        let shape = if is_bend { ShapeKind::Connector(None) } else { ShapeKind::None };
        let size = Point::new((above + below).max(1.0), 1.0);
        let mut element = Element::create(shape, StyleAttr::simple(), graph.orientation(), size);
        let center = Point::new((above - below) / 2.0, 0.0);
        element.pos = Position::new(Point::zero(), size, center, Point::splat(slot.spacing()));
        let handle = graph.add_node(element);
        graph.dag.update_node_rank_level(handle, slot.column, None);
    }
    joints.iter().for_each(|&(left, right)| graph.dag.add_edge(left.into(), right.into()));
    sort_by_neighbors(&mut graph.dag);
    let search_work: usize = graph.dag.ranks().iter().map(|column| column.len().pow(3)).sum();
    if search_work <= MAX_SEARCH_WORK {
        EdgeCrossOptimizer::new(&mut graph.dag).optimize();
    }
    Placer::new(&mut graph).layout(false);

    let mut heights: Vec<f64> = graph.iter_nodes().map(|it| graph.pos(it).center().x).collect();
    for _ in 0..SWEEPS {
        graph.dag.ranks().iter().rev().for_each(|column| straighten(column, slots, &mut heights));
    }
    let tops = slots.iter().zip(&heights).map(|(slot, height)| height - slot.extent.above);
    let shift = top - tops.fold(f64::INFINITY, f64::min);
    heights.iter().map(|height| (height + shift).round()).collect()
}

/// Reduces crossings by the barycentre heuristic. It sweeps right and left over the columns, and sorts each
/// column by the mean position of each slot's neighbours in the column that the sweep has just left.
fn sort_by_neighbors(dag: &mut DAG) {
    // The position of each slot in its column, scaled to lie between 0 and 1.
    let mut places = vec![0.0; dag.len()];
    let count = dag.num_levels();
    let rightwards = (0..count).map(|column| (column, true));
    let leftwards = (0..count).rev().map(|column| (column, false));
    let sweep = rightwards.chain(leftwards);
    for (column, looks_left) in sweep.cycle().take(count * (2 * SWEEPS + 1)) {
        let mean_place = |&slot: &NodeHandle| {
            let neighbors = if looks_left { dag.predecessors(slot) } else { dag.successors(slot) };
            let sum: f64 = neighbors.iter().map(|other| places[other.get_index()]).sum();
            if neighbors.is_empty() {
                places[slot.get_index()]
            } else {
                sum / neighbors.len() as f64
            }
        };
        let mut sorted: Vec<_> = dag.row(column).iter().map(|it| (mean_place(it), *it)).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (index, &(_, slot)) in sorted.iter().enumerate() {
            places[slot.get_index()] = (index as f64 + 0.5) / sorted.len() as f64;
            dag.row_mut(column)[index] = slot;
        }
    }
}

/// Moves the label of each short edge as near to its target's height as its neighbours allow, which saves the
/// edge a bend. An edge is short if its label is its only slot.
fn straighten(column: &[NodeHandle], slots: &[Slot], heights: &mut [f64]) {
    let at = |place: usize| column.get(place).map(NodeHandle::get_index);
    for place in (0..column.len()).chain((0..column.len()).rev()) {
        let index = column[place].get_index();
        let slot = &slots[index];
        let upper = place.checked_sub(1).and_then(at);
        let lower = at(place + 1);
        let is_short = |&next: &usize| slot.extent.width > 0.0 && slots[next].leads_to.is_none();
        let Some(next) = slot.leads_to.filter(is_short) else { continue };
        let least = upper.map_or(f64::MIN, |it| heights[it] + slots[it].clearance(slot));
        let most = lower.map_or(f64::MAX, |it| heights[it] - slot.clearance(&slots[it]));
        heights[index] = heights[next].max(least).min(most);
    }
}
