//! A diagram as a picture. States and edges carry their numbers, so that a page can light them.

use unicode_width::UnicodeWidthStr;

use super::heights::Extent;
use super::layout::{self, Layout, Link, MAX_SLOTS, Spot};
use super::{Diagram, Edge, State};
use crate::status::Failure;

const STYLE: &str = include_str!("picture.css");
/// The advance of a monospaced character at the size in [`STYLE`].
const CHAR_WIDTH: f64 = 7.9;
const LINE_HEIGHT: f64 = 16.0;
const PADDING: f64 = 9.0;
const LOOP_HEIGHT: f64 = 22.0;
const ARROW_LEN: f64 = 8.0;
/// How far apart edges meet a node, if there is room.
const PORT_SPACING: f64 = 10.0;

/// Text that is safe between tags and in a quoted attribute, in XML and in HTML.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A state as a pill, with its loop on top.
struct Node<'d> {
    state: &'d State,
    caption: Vec<String>,
    half_width: f64,
    radius: f64,
    loop_label: Option<String>,
}

/// What is drawn along a [`Link`].
struct Arrow<'d> {
    label: &'d str,
    attributes: String,
}

impl Diagram {
    pub fn to_svg(&self) -> Result<String, Failure> {
        self.check_drawable()?;
        let node = |state| Node::new(state, State::caption(state, self.stage));
        let nodes: Vec<Node> = self.states.iter().map(node).collect();
        let (links, arrows) = self.links();
        let extents: Vec<Extent> = nodes.iter().map(Node::extent).collect();
        let layout = layout::place(&extents, &links)
            .ok_or_else(|| self.too_large(&format!("{MAX_SLOTS} nodes, labels and bends")))?;

        let Layout { width, height, .. } = layout;
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"automaton\" role=\"img\" \
             width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
             <title>{}: {}</title>\n<style>\n{STYLE}</style>\n\
             <rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n",
            self.stage.title(),
            self.size(),
        );
        let picture = Picture { nodes: &nodes, links: &links, layout: &layout };
        svg.extend(arrows.iter().enumerate().map(|(index, arrow)| picture.arrow(index, arrow)));
        svg.extend(nodes.iter().zip(&layout.nodes).map(|(node, &spot)| node.draw(spot)));
        Ok(svg + "</svg>\n")
    }

    /// The arrows to the starts, and every edge but the loops.
    fn links(&self) -> (Vec<Link>, Vec<Arrow<'_>>) {
        let index = |id: usize| id - self.states[0].id;
        let link = |from: Option<usize>, to, label: &str| {
            let (above, below) = (LINE_HEIGHT / 2.0, LINE_HEIGHT / 2.0);
            let label = Extent { width: chip_width(label), above, below };
            Link { from: from.map(index), to: index(to), label }
        };
        let starts = self.starts.iter().map(|start| {
            let arrow =
                Arrow { label: &start.label, attributes: "class=\"edge start\"".to_owned() };
            (link(None, start.state, &start.label), arrow)
        });
        let edges = self.edges().filter(|(from, edge)| from.id != edge.to).map(|(from, edge)| {
            let arrow = Arrow { label: &edge.label, attributes: edge_attributes(from, edge) };
            (link(Some(from.id), edge.to, &edge.label), arrow)
        });
        starts.chain(edges).unzip()
    }
}

fn edge_attributes(from: &State, edge: &Edge) -> String {
    let class = if edge.classes.is_empty() { "edge silent" } else { "edge" };
    format!("class=\"{class}\" data-edge=\"{}-{}\"", from.id, edge.to)
}

fn text_width(text: &str) -> f64 {
    (text.width() as f64 * CHAR_WIDTH).ceil()
}

fn text(class: &str, x: f64, y: f64, text: &str) -> String {
    format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\">{}</text>", escape(text))
}

impl<'d> Node<'d> {
    fn new(state: &'d State, caption: Vec<String>) -> Self {
        let radius = caption.len() as f64 * LINE_HEIGHT / 2.0 + PADDING;
        let widest = caption.iter().map(|line| text_width(line)).fold(0.0, f64::max);
        let half_width =
            if widest < radius { radius } else { (widest / 2.0 + radius * 0.7).ceil() };
        let loops = state.edges.iter().filter(|edge| edge.to == state.id);
        let loop_label = loops.map(|edge| edge.label.clone()).reduce(|all, one| all + ", " + &one);
        Self { state, caption, half_width, radius, loop_label }
    }

    fn extent(&self) -> Extent {
        let label = self.loop_label.as_deref();
        Extent {
            width: label.map_or(0.0, chip_width).max(2.0 * self.half_width),
            above: self.radius + label.map_or(0.0, |_| LOOP_HEIGHT + LINE_HEIGHT),
            below: self.radius,
        }
    }

    /// How far its outline is from its middle, at this height above or below it.
    fn reach(&self, rise: f64) -> f64 {
        (self.half_width - self.radius + (self.radius.powi(2) - rise.powi(2)).sqrt()).round()
    }

    fn draw(&self, spot: Spot) -> String {
        let (x, y, state) = (spot.x(), spot.y, self.state);
        let outline = |inset: f64| {
            let (across, radius) = (self.half_width - inset, self.radius - inset);
            let (left, top, width, height) = (x - across, y - radius, 2.0 * across, 2.0 * radius);
            format!(
                "<rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\"/>"
            )
        };
        let is_accepting = state.acceptance.is_accepting;
        let class = if is_accepting { "state accepting" } else { "state" };
        let mut svg = self.draw_loop(spot).unwrap_or_default();
        svg += &format!("<g class=\"{class}\" data-state=\"{}\">", state.id);
        if !state.stands_for.is_empty() {
            svg += &format!("<title>{}</title>", escape(&state.origins()));
        }
        svg += &outline(0.0);
        svg.extend(is_accepting.then(|| outline(3.0)));
        let first = y - (self.caption.len() - 1) as f64 * LINE_HEIGHT / 2.0;
        for (index, line) in self.caption.iter().enumerate() {
            let class = if index == 0 { "name" } else { "origin" };
            svg += &text(class, x, first + index as f64 * LINE_HEIGHT, line);
        }
        svg + "</g>\n"
    }

    fn draw_loop(&self, spot: Spot) -> Option<String> {
        let (label, id) = (self.loop_label.as_ref()?, self.state.id);
        let (x, top) = (spot.x(), spot.y - self.radius);
        let label = draw_label(label, x, top - LOOP_HEIGHT - LINE_HEIGHT / 2.0);
        Some(format!(
            "<g class=\"edge\" data-edge=\"{id}-{id}\"><path d=\"M{} {} c-12 -30 24 -30 16 -8\"/>\
             <path class=\"head\" d=\"M{} {} l6 -7 l-7 -2z\"/>{label}</g>\n",
            x - 7.0,
            top + 2.0,
            x + 6.0,
            top + 1.0,
        ))
    }
}

struct Picture<'a> {
    nodes: &'a [Node<'a>],
    links: &'a [Link],
    layout: &'a Layout,
}

impl Picture<'_> {
    fn arrow(&self, index: usize, Arrow { label, attributes }: &Arrow) -> String {
        let (link, route) = (&self.links[index], &self.layout.routes[index]);
        let (first, last) = (route[0], route[route.len() - 1]);
        let target = self.layout.nodes[link.to];
        let sign = (target.x() - last.x()).signum();
        let way_in_and_out =
            |it: Spot| if sign > 0.0 { (it.left, it.right) } else { (it.right, it.left) };

        // Level through each column, and an S between columns.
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
        let mut path = format!("M{} {} H{}", levels[0].0, levels[0].2, levels[0].1);
        for &[(_, from_x, from_y), (x, end, y)] in levels.array_windows() {
            if from_y != y {
                let middle = from_x.midpoint(x);
                path += &format!(" C{middle} {from_y} {middle} {y} {x} {y}");
            }
            path += &format!(" H{end}");
        }
        let head = format!("<path class=\"head\" d=\"M{tip} {tip_y} l{} -4 v8z\"/>", -back);
        format!(
            "<g {attributes}><path d=\"{path}\"/>{head}{}</g>\n",
            draw_label(label, first.x(), first.y)
        )
    }

    /// Where a link meets a node. Those on one side are spread out in the order of their heights.
    fn port(&self, node: usize, link: usize, beside: Spot) -> (f64, f64) {
        let spot = self.layout.nodes[node];
        let mut neighbors = Vec::new();
        for (index, (other, route)) in self.links.iter().zip(&self.layout.routes).enumerate() {
            let near = if other.to == node { route.last() } else { route.first() };
            let is_attached = other.to == node || other.from == Some(node);
            neighbors.extend(
                near.filter(|it| is_attached && it.left == beside.left).map(|it| (it.y, index)),
            );
        }
        let above = neighbors.iter().filter(|&&other| other < (beside.y, link)).count();
        let (shape, gaps) = (&self.nodes[node], (neighbors.len() - 1) as f64);
        let spacing = PORT_SPACING.min(1.5 * shape.radius / gaps);
        let rise = ((above as f64 - gaps / 2.0) * spacing).round();
        (spot.x() + (beside.x() - spot.x()).signum() * shape.reach(rise), spot.y + rise)
    }
}

/// A label stands on a chip, so that a `-` or a `>` is not taken for part of its arrow.
fn draw_label(label: &str, x: f64, y: f64) -> String {
    if label.is_empty() {
        return String::new();
    }
    let width = chip_width(label);
    let (left, top) = (x - width / 2.0, y - LINE_HEIGHT / 2.0);
    let size = format!("width=\"{width}\" height=\"{LINE_HEIGHT}\" rx=\"4\"");
    format!("<rect class=\"chip\" x=\"{left}\" y=\"{top}\" {size}/>{}", text("label", x, y, label))
}

fn chip_width(label: &str) -> f64 {
    text_width(label) + PADDING
}
