//! Each fault as a small class diagram: its classes on a ring, and its numbers in red.
//!
//! A layered layout would hide the cycle, and has no place for a label at the end of a line.

use super::Fault;
use super::report::Source;
use crate::numbers::{self, Counted};
use finowl_model::ontology::{Axiom, Class, ClassExpression, Ontology, Role};
use finowl_write::render::Renderer;
use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

const FONT: f64 = 14.0;
const LINE: f64 = 20.0;
const MARGIN: f64 = 20.0;
const BOX_HEIGHT: f64 = 34.0;
/// The free length of a line between two boxes, and how far a loop or a parallel line swings out.
const GAP: f64 = 190.0;
const SWING: f64 = 70.0;
const INK: &str = "#335577";
const GUILTY: &str = "#c01c28";

type Point = (f64, f64);

/// An association or, without a role, a generalisation from the first end to the second.
struct Edge {
    role: Option<Role>,
    ends: [ClassExpression; 2],
    /// The numbers at each end.
    marks: [Vec<String>; 2],
}

/// The edges of a fault, and its other axioms in words.
fn edges(fault: &Fault, ontology: &Ontology, renderer: &Renderer) -> (Vec<Edge>, Vec<String>) {
    let own = || fault.explanation.axioms.iter().map(|&index| (index, &ontology.axioms[index]));
    // One direction stands for a role, its inverse, and a property that is stated to be that.
    let direction = |role: Role| {
        let stated = own().find_map(|(_, axiom)| match *axiom {
            Axiom::InverseObjectProperties(a, b) if b.property() == role.property() => {
                Some(if b == role { a.inverse() } else { a })
            }
            _ => None,
        });
        let role = stated.unwrap_or(role);
        (Role::from(role.property()), usize::from(!role.is_inverse()))
    };
    let (mut edges, mut notes, mut bounds) = (Vec::new(), Vec::new(), Vec::new());
    let is_a = |sub: &ClassExpression, sup: &ClassExpression| Edge {
        role: None,
        ends: [sub.clone(), sup.clone()],
        marks: Default::default(),
    };
    for (index, axiom) in own() {
        let (source, before) = (Source::new(index, ontology, renderer), bounds.len());
        for bound in numbers::bounds(axiom).into_iter().filter(|bound| !bound.is_nested) {
            if let (Some(subject), Counted::Neighbours(role, filler)) =
                (numbers::subject(axiom), bound.counted)
            {
                let sign = if bound.is_upper { '≤' } else { '≥' };
                let mark = source.multiplicity.clone().unwrap_or(format!("{sign} {}", bound.count));
                let (role, far) = direction(role);
                let mut ends = [subject.into(), filler];
                ends.rotate_left(1 - far);
                bounds.push((role, ends, far, mark));
            }
        }
        // A complete generalisation set stands for its generalisations too.
        if let (Axiom::SubClassOf(whole, ClassExpression::UnionOf(parts)), Some(_)) =
            (axiom, &source.element)
        {
            edges.extend(parts.iter().map(|part| is_a(part, whole)));
        }
        match axiom {
            Axiom::SubClassOf(sub @ ClassExpression::Class(_), sup @ ClassExpression::Class(_)) => {
                edges.push(is_a(sub, sup));
            }
            Axiom::InverseObjectProperties(..) => {}
            _ if bounds.len() > before => {}
            _ => notes.push(source.element.unwrap_or(source.axiom)),
        }
        if let Axiom::DisjointUnion(whole, parts) = axiom {
            edges.extend(parts.iter().map(|part| is_a(part, &(*whole).into())));
        }
    }
    let mut seen = BTreeSet::new();
    edges.retain(|edge| seen.insert(edge.ends.clone()));
    // A bound that leaves a class open joins an edge that names it.
    let is_open = |end: &ClassExpression| *end == ClassExpression::THING;
    bounds.sort_by_key(|bound| bound.1.iter().filter(|end| is_open(end)).count());
    for (role, ends, far, mark) in bounds {
        let fits = |edge: &Edge| {
            let agree =
                |(a, b): (&ClassExpression, &ClassExpression)| a == b || is_open(a) || is_open(b);
            edge.role == Some(role) && edge.ends.iter().zip(&ends).all(agree)
        };
        if !edges.iter().any(fits) {
            edges.push(Edge { role: Some(role), ends: ends.clone(), marks: Default::default() });
        }
        for edge in edges.iter_mut().filter(|edge| fits(edge)) {
            for (old, new) in edge.ends.iter_mut().zip(&ends).filter(|pair| is_open(pair.0)) {
                *old = new.clone();
            }
            if !edge.marks[far].contains(&mark) {
                edge.marks[far].push(mark.clone());
            }
        }
    }
    (edges, notes)
}

/// The classes in the order of a walk along the edges, so that a cycle comes out as a ring.
fn ring(start: Option<Class>, edges: &[Edge]) -> Vec<ClassExpression> {
    let mut waiting: Vec<ClassExpression> = edges.iter().map(|edge| edge.ends[0].clone()).collect();
    waiting.extend(start.filter(|&class| class != Class::THING).map(Into::into));
    let mut order = Vec::new();
    while let Some(next) = waiting.pop() {
        if !order.contains(&next) {
            let touching = edges.iter().rev().filter(|edge| edge.ends.contains(&next));
            waiting.extend(touching.flat_map(|edge| edge.ends.clone()));
            order.push(next);
        }
    }
    order
}

/// Characters outside ASCII may be twice as wide.
fn width(text: &str) -> f64 {
    text.chars().map(|c| if c < '\u{2E80}' { 0.6 } else { 1.0 }).sum::<f64>() * FONT
}

/// SVG elements, and the rectangle that they cover.
#[derive(Default)]
struct Canvas {
    body: String,
    low: Point,
    high: Point,
}

impl Canvas {
    fn cover(&mut self, (x, y): Point, (dx, dy): Point) {
        self.low = (self.low.0.min(x - dx), self.low.1.min(y - dy));
        self.high = (self.high.0.max(x + dx), self.high.1.max(y + dy));
    }

    fn text(&mut self, (x, y): Point, text: &str, style: &str) {
        let printable =
            text.replace(|c: char| c.is_control() || c == '\u{FFFE}' || c == '\u{FFFF}', " ");
        let text = printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        self.body +=
            &format!("<text x=\"{x:.0}\" y=\"{:.0}\" {style}>{text}</text>\n", y + FONT / 3.0);
    }

    /// Centred on a white ground, which hides the line behind it.
    fn label(&mut self, at: Point, text: &str, style: &str) {
        self.rectangle(at, (width(text) / 2.0 + 2.0, LINE / 2.0 - 1.0), "fill=\"white\"");
        self.text(at, text, &format!("text-anchor=\"middle\" {style}"));
    }

    fn rectangle(&mut self, at: Point, half: Point, style: &str) {
        self.cover(at, half);
        let (x, y, width, height) = (at.0 - half.0, at.1 - half.1, 2.0 * half.0, 2.0 * half.1);
        self.body += &format!(
            "<rect x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" {style}/>\n"
        );
    }

    fn line(&mut self, points: &[Point], fill: &str) {
        points.iter().for_each(|&point| self.cover(point, (0.0, 0.0)));
        let points = Vec::from_iter(points.iter().map(|(x, y)| format!("{x:.1},{y:.1}"))).join(" ");
        self.body += &format!("<polyline points=\"{points}\" fill=\"{fill}\" stroke=\"{INK}\"/>\n");
    }

    /// A line of text below all that is there.
    fn paragraph(&mut self, text: &str, style: &str) {
        let y = self.high.1 + LINE / 2.0;
        self.cover((width(text) / 2.0, y), (width(text) / 2.0, LINE / 2.0));
        self.text((0.0, y), text, style);
    }

    /// Another canvas below all that is there.
    fn append(&mut self, other: &Self) {
        let (x, y) = (MARGIN - other.low.0, self.high.1 + MARGIN - other.low.1);
        self.body += &format!("<g transform=\"translate({x:.0} {y:.0})\">\n{}</g>\n", other.body);
        self.cover((x + other.high.0, y + other.high.1 + MARGIN), (0.0, 0.0));
    }
}

/// Points along a cubic Bézier curve.
fn curve([a, b, c, d]: [Point; 4]) -> Vec<Point> {
    let point = |step: u8| {
        let (t, s) = (f64::from(step) / 60.0, 1.0 - f64::from(step) / 60.0);
        let mix = |a, b, c, d| s * s * s * a + 3.0 * s * t * (s * b + t * c) + t * t * t * d;
        (mix(a.0, b.0, c.0, d.0), mix(a.1, b.1, c.1, d.1))
    };
    (0..=60).map(point).collect()
}

fn diagram(fault: &Fault, edges: &[Edge], renderer: &Renderer) -> Canvas {
    let classes = ring(fault.empty().next(), edges);
    let names: Vec<String> = classes.iter().map(|class| renderer.readable(class)).collect();
    let halves: Vec<Point> =
        names.iter().map(|name| (width(name) / 2.0 + 12.0, BOX_HEIGHT / 2.0)).collect();
    let roles =
        edges.iter().filter_map(|edge| edge.role).map(|role| width(&renderer.readable(&role)));
    let widest = halves.iter().map(|half| 2.0 * half.0).fold(0.0, f64::max);
    let side = widest + roles.fold(0.0, f64::max) + GAP;
    let count = classes.len() as f64;
    let radius = |side: f64| if count < 2.0 { 0.0 } else { side / 2.0 / (PI / count).sin() };
    let angle = |at: usize| PI + TAU * at as f64 / count;
    // Most lines of a large ring run across it, where there is room for their names anyway.
    let across = radius(side).min(radius(widest + GAP / 2.0).max(side));
    let centre = |at| (across * angle(at).cos(), radius(GAP) * angle(at).sin());
    let place = |edge: &Edge| {
        edge.ends.each_ref().map(|end| classes.iter().take_while(|c| *c != end).count())
    };

    let (mut canvas, mut labels) = (Canvas::default(), Vec::new());
    for (n, edge) in edges.iter().enumerate() {
        let [from, to] = place(edge);
        let is_parallel = |other: &&Edge| place(other) == [from, to] || place(other) == [to, from];
        let rank = edges[..n].iter().filter(is_parallel).count() as f64;
        let (a, d) = (centre(from), centre(to));
        let (b, c) = if from == to {
            // Loops go above and below their box in turn.
            let side = if (a.1 > 1.0) == (rank % 2.0 == 0.0) { 1.0 } else { -1.0 };
            let size = SWING * (1.6 + (rank / 2.0).floor());
            ((a.0 - 2.5 * size, a.1 + side * size), (a.0 + 2.5 * size, a.1 + side * size))
        } else {
            let swing = rank - (edges.iter().filter(is_parallel).count() - 1) as f64 / 2.0;
            let (dx, dy) = (d.0 - a.0, d.1 - a.1);
            let out = swing * 2.0 * SWING / dx.hypot(dy) * if from < to { 1.0 } else { -1.0 };
            let at = |t: f64| (a.0 + t * dx - out * dy, a.1 + t * dy + out * dx);
            (at(0.25), at(0.75))
        };
        let is_clear = |point: Point, room: Point| {
            [from, to].into_iter().all(|at| {
                (point.0 - centre(at).0).abs() > halves[at].0 + room.0
                    || (point.1 - centre(at).1).abs() > halves[at].1 + room.1
            })
        };
        let points = curve([a, b, c, d]);
        canvas.line(&points, "none");
        let Some(role) = edge.role else {
            if let Some(last) = points.iter().rposition(|&point| is_clear(point, (0.0, 0.0))) {
                let (near, tip) = (points[last], points[last + 1]);
                let way = (near.1 - tip.1).atan2(near.0 - tip.0);
                let corner = |turn: f64| {
                    (near.0 + 16.0 * (way + turn).cos(), near.1 + 16.0 * (way + turn).sin())
                };
                canvas.line(&[near, corner(0.45), corner(-0.45), near], "white");
            }
            continue;
        };
        labels.push((
            points[points.len() / 2],
            renderer.readable(&role),
            format!("fill=\"{INK}\""),
        ));
        for (end, marks) in edge.marks.iter().enumerate().filter(|entry| !entry.1.is_empty()) {
            let text = marks.join(", ");
            let mut free =
                points.iter().filter(|&&point| is_clear(point, (width(&text) / 2.0 + 10.0, LINE)));
            let at = if end == 0 { free.next() } else { free.next_back() };
            labels.extend(
                at.map(|&at| (at, text, format!("fill=\"{GUILTY}\" font-weight=\"bold\""))),
            );
        }
    }
    labels.iter().for_each(|(at, text, style)| canvas.label(*at, text, style));
    for (at, class) in classes.iter().enumerate() {
        let is_empty = fault.empty().any(|empty| *class == empty.into());
        let fill = if is_empty { "#fbe0de" } else { "#eef4fa" };
        canvas.rectangle(centre(at), halves[at], &format!("fill=\"{fill}\" stroke=\"{INK}\""));
        canvas.text(centre(at), &names[at], "text-anchor=\"middle\"");
    }
    canvas
}

/// One picture of all faults, one below the other.
pub fn svg(faults: &[Fault], ontology: &Ontology, renderer: &Renderer) -> String {
    let mut page = Canvas::default();
    if faults.is_empty() {
        page.paragraph("No fault found.", "");
    }
    for (at, fault) in faults.iter().enumerate() {
        let (edges, notes) = edges(fault, ontology, renderer);
        page.paragraph(
            &format!("Fault {}: {}", at + 1, fault.summary(renderer)),
            "font-weight=\"bold\"",
        );
        page.append(&diagram(fault, &edges, renderer));
        notes.iter().for_each(|note| page.paragraph(&format!("With: {note}"), ""));
        for repair in &fault.repairs {
            page.paragraph(&format!("Repair: {}", repair.describe(ontology, renderer).line()), "");
        }
        page.high.1 += if at + 1 < faults.len() { 2.0 * MARGIN } else { 0.0 };
    }
    let (width, height) = (page.high.0 + 2.0 * MARGIN, page.high.1 + 2.0 * MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
         font-family=\"sans-serif\" font-size=\"{FONT}\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <g transform=\"translate({MARGIN} {MARGIN})\">\n{}</g>\n</svg>\n",
        page.body
    )
}
