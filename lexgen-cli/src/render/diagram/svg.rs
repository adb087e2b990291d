//! Draws a diagram as an SVG picture.
//!
//! This module measures the nodes and labels, has [`layout`] place them, and draws the arrows between them.
//! States and edges carry their ids in `data-` attributes, so that the HTML page's stepper can highlight
//! them.

use super::heights::Extent;
use super::layout::{self, Layout, Link, MAX_SLOTS, Spot};
use super::shapes::{Chip, Direction, LINE_HEIGHT, Node, draw_text, text_width};
use super::{Diagram, State};
use crate::status::Failure;

const STYLE: &str = include_str!("picture.css");
const ARROW_LEN: f64 = 8.0;
/// How far apart edges meet a node, if there is room.
const PORT_SPACING: f64 = 10.0;
/// A picture that is wider than this is laid out downwards instead, if that makes it narrower.
const PAGE_WIDTH: f64 = 1200.0;

/// What is drawn along a [`Link`].
struct Arrow {
    label: Chip,
    attributes: String,
}

/// A diagram that has been laid out. `links`, `arrows` and the layout's `routes` share their indices.
struct Picture<'d> {
    direction: Direction,
    nodes: Vec<Node<'d>>,
    links: Vec<Link>,
    arrows: Vec<Arrow>,
    layout: Layout,
}

impl Diagram<'_> {
    pub fn to_svg(&self) -> Result<String, Failure> {
        self.check_drawable()?;
        let mut picture = self.lay_out(Direction::Right)?;
        if picture.size().0 > PAGE_WIDTH {
            let upright = self.lay_out(Direction::Down)?;
            picture = std::cmp::min_by(picture, upright, |a, b| a.size().0.total_cmp(&b.size().0));
        }
        let (graph_width, bottom) = picture.size();
        let notes = self.folding.as_slice();
        let notes_width = text_width(notes) + 2.0 * LINE_HEIGHT;
        let notes_height = notes.len() as f64 * 2.0 * LINE_HEIGHT;
        let width = graph_width.max(notes_width);
        let height = bottom + notes_height;
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"automaton\" role=\"img\" \
             width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
             <title>{}: {}</title>\n<style>\n{STYLE}</style>\n\
             <rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n",
            self.stage.title(),
            self.size(),
        );
        svg.extend((0..picture.arrows.len()).map(|index| picture.arrow(index)));
        svg.extend(picture.nodes.iter().zip(&picture.layout.nodes).map(|(it, &at)| it.draw(at)));
        svg += &draw_text(notes, ["origin"; 2], (notes_width / 2.0, bottom.midpoint(height)));
        Ok(svg + "</svg>\n")
    }

    fn lay_out<'d>(&'d self, direction: Direction) -> Result<Picture<'d>, Failure> {
        let node = |state: &'d State| {
            let loops = state.edges.iter().filter(|edge| edge.to == state.id);
            let loops = loops.map(|edge| self.text(&edge.label));
            let label = loops.reduce(|all, one| all + ", " + &one);
            let label = label.map(|label| Chip::new(&label, direction));
            Node::new(state, state.caption(self.stage), label, direction)
        };
        let nodes: Vec<Node> = self.states.iter().map(node).collect();
        let (links, arrows) = self.links(direction);
        let extents: Vec<Extent> = nodes.iter().map(Node::extent).collect();
        let layout = layout::place(&extents, &links)
            .ok_or_else(|| self.too_large(&format!("{MAX_SLOTS} nodes, labels and bends")))?;
        Ok(Picture { direction, nodes, links, arrows, layout })
    }

    /// The arrows to the start states, and every edge except the loops, which are drawn with their nodes.
    fn links(&self, direction: Direction) -> (Vec<Link>, Vec<Arrow>) {
        let link = |from: Option<usize>, to, label: String, attributes| {
            let label = Chip::new(&label, direction);
            let from = from.map(|id| self.place_of(id));
            let to = self.place_of(to);
            (Link { from, to, label: label.extent() }, Arrow { label, attributes })
        };
        let starts = self.starts.iter().map(|start| {
            link(None, start.state, self.start_text(start), "class=\"edge start\"".to_owned())
        });
        let edges = self.edges().filter(|(from, edge)| from.id != edge.to).map(|(from, edge)| {
            let class = if edge.is_silent() { "edge silent" } else { "edge" };
            let attributes = format!("class=\"{class}\" data-edge=\"{}-{}\"", from.id, edge.to);
            link(Some(from.id), edge.to, self.text(&edge.label), attributes)
        });
        starts.chain(edges).unzip()
    }
}

impl Picture<'_> {
    fn size(&self) -> (f64, f64) {
        self.direction.turn(self.layout.width, self.layout.height)
    }

    /// Draws one link: its line, its arrowhead and its label.
    fn arrow(&self, index: usize) -> String {
        let Arrow { label, attributes } = &self.arrows[index];
        let link = &self.links[index];
        let route = &self.layout.routes[index];
        let first = route[0];
        let last = route[route.len() - 1];
        let target = self.layout.nodes[link.to];
        // Positive if the arrow points to the right, and negative if it points back to the left.
        let sign = (target.x() - last.x()).signum();
        let way_in_and_out =
            |it: Spot| if sign > 0.0 { (it.left, it.right) } else { (it.right, it.left) };

        // The line runs level through each column, and makes an S-curve between columns. Each level stretch
        // is stored as its starting x, its ending x and its y.
        let mut levels = Vec::new();
        if let Some(from) = link.from {
            let (x, y) = self.port(from, index, first);
            levels.push((x, way_in_and_out(self.layout.nodes[from]).1, y));
        }
        for &spot in route {
            let (enter, leave) = way_in_and_out(spot);
            levels.push((if link.from.is_some() { enter } else { spot.x() }, leave, spot.y));
        }
        let (tip, tip_y) = self.port(link.to, index, last);
        let back = sign * ARROW_LEN;
        levels.push((way_in_and_out(target).0 - back, tip - back, tip_y));
        let points = |points: &[(f64, f64)]| self.direction.points(points);
        let (x, end, y) = levels[0];
        let mut path = format!("M{}", points(&[(x, y), (end, y)]));
        for &[(_, from_x, from_y), (x, end, y)] in levels.array_windows() {
            if from_y != y {
                let middle = from_x.midpoint(x);
                path += &format!(" C{}", points(&[(middle, from_y), (middle, y), (x, y)]));
            }
            path += &format!(" L{}", points(&[(end, y)]));
        }
        let head = points(&[(tip, tip_y), (tip - back, tip_y - 4.0), (tip - back, tip_y + 4.0)]);
        format!(
            "<g {attributes}><path d=\"{path}\"/><path class=\"head\" d=\"M{head}z\"/>{}</g>\n",
            label.draw(first.x(), first.y)
        )
    }

    /// The point at which a link meets a node. `beside` is the link's slot next to the node. The links on one
    /// side of a node are spread out in the order of their slots' heights, so that they do not cross there.
    fn port(&self, node: usize, link: usize, beside: Spot) -> (f64, f64) {
        let spot = self.layout.nodes[node];
        let mut neighbors = Vec::new();
        for (index, (other, route)) in self.links.iter().zip(&self.layout.routes).enumerate() {
            let near = if other.to == node { route.last() } else { route.first() };
            let is_attached = other.to == node || other.from == Some(node);
            match near {
                Some(near) if is_attached && near.left == beside.left => {
                    neighbors.push((near.y, index))
                }
                _ => {}
            }
        }
        let above = neighbors.iter().filter(|&&other| other < (beside.y, link)).count();
        let shape = &self.nodes[node];
        let gaps = (neighbors.len() - 1) as f64;
        let spacing = PORT_SPACING.min(shape.room_for_edges() / gaps);
        let rise = ((above as f64 - gaps / 2.0) * spacing).round();
        (spot.x() + (beside.x() - spot.x()).signum() * shape.reach(rise), spot.y + rise)
    }
}
