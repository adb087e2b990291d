//! Measures and draws the shapes of an SVG picture: the node of a state with its loop, and the label of an
//! edge.
//!
//! There are two systems of coordinates. The *layout* always runs from left to right. The *picture* is either
//! the same, or has its axes swapped so that it runs downwards. Text is never turned, so a shape swaps its
//! width and height when it tells the layout its size.

use unicode_width::UnicodeWidthStr;

use super::State;
use super::heights::Extent;
use super::layout::Spot;

/// The advance of a monospaced character at the size in `picture.css`.
const CHAR_WIDTH: f64 = 7.9;
pub(super) const LINE_HEIGHT: f64 = 16.0;
const PADDING: f64 = 9.0;
const LOOP_HEIGHT: f64 = 22.0;
/// A longer label is broken into lines, where it can be.
const MAX_LINE_WIDTH: usize = 24;

/// The direction in which most edges of the picture point.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Right,
    Down,
}

impl Direction {
    /// Converts a point or a size from the layout's coordinates to the picture's, or back.
    pub(super) fn turn(self, x: f64, y: f64) -> (f64, f64) {
        if self == Self::Right { (x, y) } else { (y, x) }
    }

    /// Formats points of the layout as the picture's coordinates in an SVG path.
    pub(super) fn points(self, points: &[(f64, f64)]) -> String {
        let turned = points.iter().map(|&(x, y)| self.turn(x, y));
        Vec::from_iter(turned.map(|(x, y)| format!("{x} {y}"))).join(" ")
    }
}

/// Escapes text for use between tags or in a quoted attribute, in XML and in HTML.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn text_width(lines: &[String]) -> f64 {
    (lines.iter().map(|line| line.width()).max().unwrap_or(0) as f64 * CHAR_WIDTH).ceil()
}

/// Draws lines of text centred on a point. The first line gets the first CSS class, and the other lines the
/// second.
pub(super) fn draw_text(lines: &[String], classes: [&str; 2], (x, y): (f64, f64)) -> String {
    let line = |(index, line): (usize, &String)| {
        let y = y + (index as f64 - (lines.len() - 1) as f64 / 2.0) * LINE_HEIGHT;
        let class = classes[index.min(1)];
        format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\">{}</text>", escape(line))
    };
    lines.iter().enumerate().map(line).collect()
}

/// A label on an opaque background, so that a `-` or a `>` in it is not taken for part of its arrow.
pub(super) struct Chip {
    lines: Vec<String>,
    direction: Direction,
}

impl Chip {
    /// Wraps the label into lines. A line may break only before an operator, an `after` or a `\u{…}` escape.
    pub(super) fn new(label: &str, direction: Direction) -> Self {
        let joints = [" - ", " | ", " after ", r"\u{"];
        let breaks = (1..label.len()).filter(|&at| {
            label.get(at..).is_some_and(|rest| joints.iter().any(|joint| rest.starts_with(joint)))
        });
        let mut lines: Vec<String> = Vec::new();
        let mut from = 0;
        for to in breaks.chain((!label.is_empty()).then_some(label.len())) {
            let segment = &label[from..to];
            from = to;
            match lines.last_mut() {
                Some(line) if line.width() + segment.width() <= MAX_LINE_WIDTH => *line += segment,
                Some(_) => lines.push(segment.trim_start().to_owned()),
                None => lines.push(segment.to_owned()),
            }
        }
        Self { lines, direction }
    }

    fn size(&self) -> (f64, f64) {
        (text_width(&self.lines) + PADDING, self.lines.len().max(1) as f64 * LINE_HEIGHT)
    }

    pub(super) fn extent(&self) -> Extent {
        let (width, height) = self.size();
        let (width, height) = self.direction.turn(width, height);
        Extent { width, above: height / 2.0, below: height / 2.0 }
    }

    pub(super) fn draw(&self, x: f64, y: f64) -> String {
        if self.lines.is_empty() {
            return String::new();
        }
        let (x, y) = self.direction.turn(x, y);
        let (width, height) = self.size();
        let left = x - width / 2.0;
        let top = y - height / 2.0;
        let size = format!("width=\"{width}\" height=\"{height}\" rx=\"4\"");
        let text = draw_text(&self.lines, ["label"; 2], (x, y));
        format!("<rect class=\"chip\" x=\"{left}\" y=\"{top}\" {size}/>{text}")
    }
}

/// A state, drawn as a rectangle with round ends. Its loop, if it has one, is above it in the layout.
pub(super) struct Node<'d> {
    state: &'d State,
    caption: Vec<String>,
    direction: Direction,
    /// This and `half_height` are in the layout's coordinates.
    half_width: f64,
    half_height: f64,
    radius: f64,
    loop_label: Option<Chip>,
}

impl<'d> Node<'d> {
    pub(super) fn new(
        state: &'d State,
        caption: Vec<String>,
        loop_label: Option<Chip>,
        direction: Direction,
    ) -> Self {
        let radius = caption.len() as f64 * LINE_HEIGHT / 2.0 + PADDING;
        let widest = text_width(&caption);
        let half_text = if widest < radius { radius } else { (widest / 2.0 + radius * 0.7).ceil() };
        let (half_width, half_height) = direction.turn(half_text, radius);
        Self { state, caption, direction, half_width, half_height, radius, loop_label }
    }

    pub(super) fn extent(&self) -> Extent {
        let label = self.loop_label.as_ref().map(Chip::extent);
        Extent {
            width: label.map_or(0.0, |it| it.width).max(2.0 * self.half_width),
            above: self.half_height + label.map_or(0.0, |it| LOOP_HEIGHT + it.above + it.below),
            below: self.half_height,
        }
    }

    /// The height over which the ends of edges may be spread on one side of the node.
    pub(super) fn room_for_edges(&self) -> f64 {
        2.0 * self.half_height - self.radius / 2.0
    }

    /// The horizontal distance from the node's centre to its outline, at `rise` above or below the centre.
    pub(super) fn reach(&self, rise: f64) -> f64 {
        let into_corner = (rise.abs() - (self.half_height - self.radius)).max(0.0);
        (self.half_width - self.radius + (self.radius.powi(2) - into_corner.powi(2)).sqrt()).round()
    }

    pub(super) fn draw(&self, spot: Spot) -> String {
        let state = self.state;
        let (x, y) = self.direction.turn(spot.x(), spot.y);
        let (half_width, _) = self.direction.turn(self.half_width, self.half_height);
        let outline = |inset: f64| {
            let across = half_width - inset;
            let radius = self.radius - inset;
            let left = x - across;
            let top = y - radius;
            let width = 2.0 * across;
            let height = 2.0 * radius;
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
        svg + &draw_text(&self.caption, ["name", "origin"], (x, y)) + "</g>\n"
    }

    fn draw_loop(&self, spot: Spot) -> Option<String> {
        let label = self.loop_label.as_ref()?;
        let id = self.state.id;
        let x = spot.x();
        let top = spot.y - self.half_height;
        let label = label.draw(x, top - LOOP_HEIGHT - label.extent().below);
        let points = |points: &[(f64, f64)]| self.direction.points(points);
        Some(format!(
            "<g class=\"edge\" data-edge=\"{id}-{id}\"><path d=\"M{} c{}\"/>\
             <path class=\"head\" d=\"M{} l{}z\"/>{label}</g>\n",
            points(&[(x - 7.0, top + 2.0)]),
            points(&[(-12.0, -30.0), (24.0, -30.0), (16.0, -8.0)]),
            points(&[(x + 6.0, top + 1.0)]),
            points(&[(6.0, -7.0), (-7.0, -2.0)]),
        ))
    }
}
