//! As in the Kyoto paper: one node a row in reading order, indented by depth, and the target mirrored.

use reibun_language::align::correspondences::NodeLink;
use reibun_text::figure::{Anchor, Figure, Ink, text_width};

use super::{Drawing, MARGIN, NOTE_SIZE, Spot, Stage, WORD_SIZE};
use crate::linguistics::trees::{ShownNode, Trees};

const INDENT: f32 = 20.0;
/// The least at which a deep tree is still easy to follow.
const TIGHT_INDENT: f32 = 8.0;
const PADDING: f32 = 10.0;
/// Between the trees, for the links.
const LEAST_GAP: f32 = 36.0;
/// Small trees are this far apart, so that they stay in place while words are typed.
const STEADY_WIDTH: f32 = 560.0;
/// Tight indents still give way to a label up to this share of a tree's room.
const LABEL_SHARE: f32 = 0.7;

/// How the trees are set.
pub struct Setting<'a> {
    /// Indents shrink to keep within it, and then the labels that are still too long.
    pub width: Option<f32>,
    pub row_height: f32,
    pub text_size: f32,
    /// The width of a text at a size.
    pub measure: &'a dyn Fn(&str, f32) -> f32,
}

impl Setting<'_> {
    pub(super) const FIGURE: Setting<'static> =
        Setting { width: None, row_height: 26.0, text_size: WORD_SIZE, measure: &text_width };

    fn box_width(&self, text: &str, size: f32) -> f32 {
        ((self.measure)(text, size) + PADDING).max(INDENT)
    }

    fn tree_width(&self, nodes: &[ShownNode], indent: f32) -> f32 {
        let end = |node: &ShownNode| node.depth as f32 * indent + self.box_width(&node.label, self.text_size);
        nodes.iter().map(end).fold(0.0, f32::max) + MARGIN
    }

    /// The width in which both trees are easy to read, with no label made smaller.
    pub fn easy_width(&self, trees: &Trees) -> f32 {
        trees.nodes.iter().map(|nodes| self.tree_width(nodes, TIGHT_INDENT)).sum::<f32>() + LEAST_GAP
    }

    /// A text that is too long is set smaller, and then loses its middle: either end may hold the content word.
    fn shorten(&self, text: &str, room: f32) -> (String, f32) {
        let fits = |text: &str, size: f32| self.box_width(text, size) <= room + 0.5;
        if let Some(size) = [self.text_size, NOTE_SIZE].into_iter().find(|&size| fits(text, size)) {
            return (text.to_owned(), size);
        }
        let letters: Vec<char> = text.chars().collect();
        let ends = |kept: usize| -> String {
            letters[..kept].iter().chain(&['…']).chain(&letters[letters.len() - kept..]).collect()
        };
        let counts: Vec<usize> = (1..letters.len().div_ceil(2)).collect();
        (ends(counts.partition_point(|&kept| fits(&ends(kept), NOTE_SIZE))), NOTE_SIZE)
    }
}

struct Label {
    text: String,
    size: f32,
    /// Its box, from the tree's own edge of the drawing.
    extent: [f32; 2],
}

/// One tree, set within the room that it has.
struct SetTree {
    labels: Vec<Label>,
    indent: f32,
    width: f32,
}

impl SetTree {
    fn new(nodes: &[ShownNode], room: f32, setting: &Setting) -> Self {
        let room = room - MARGIN;
        let indent_leaving = |longest_label: f32| {
            let most = |node: &ShownNode| {
                (room - setting.box_width(&node.label, setting.text_size).min(longest_label)) / node.depth as f32
            };
            nodes.iter().filter(|node| node.depth > 0).map(most).fold(INDENT, f32::min).max(0.0)
        };
        let indent = indent_leaving(room).max(indent_leaving(LABEL_SHARE * room).min(TIGHT_INDENT));
        let label = |node: &ShownNode| {
            let start = node.depth as f32 * indent;
            let (text, size) = setting.shorten(&node.label, room - start);
            Label { extent: [start, start + setting.box_width(&text, size)], text, size }
        };
        let labels: Vec<Label> = nodes.iter().map(label).collect();
        Self { width: labels.iter().map(|label| label.extent[1]).fold(0.0, f32::max) + MARGIN, labels, indent }
    }
}

/// The row of each node. The smaller tree skips rows, so that its links are as level as they can be.
fn rows(trees: &Trees) -> [Vec<usize>; 2] {
    let mut rows = trees.nodes.each_ref().map(|nodes| (0..nodes.len()).collect::<Vec<_>>());
    let side = usize::from(rows[1].len() < rows[0].len());
    let spare = rows[1 - side].len() - rows[side].len();
    let mut partners = vec![Vec::new(); rows[side].len()];
    trees.links.iter().for_each(|link| partners[link.nodes[side]].push(link.nodes[1 - side]));
    // By node and rows skipped before it: the least slant of all links up to its own.
    let mut slants: Vec<Vec<usize>> = Vec::new();
    for (node, partners) in partners.iter().enumerate() {
        let mut before = usize::MAX;
        let slant = |skipped: usize| {
            before = before.min(slants.last().map_or(0, |last| last[skipped]));
            before + partners.iter().map(|partner| partner.abs_diff(node + skipped)).sum::<usize>()
        };
        let own = (0..=spare).map(slant).collect();
        slants.push(own);
    }
    let mut skipped = spare;
    for (row, slants) in rows[side].iter_mut().zip(&slants).rev() {
        skipped = (0..=skipped).min_by_key(|&count| slants[count]).unwrap_or(0);
        *row += skipped;
    }
    rows
}

/// The drawing is as high as its rows, so that it can be cut between any two.
pub fn draw(trees: &Trees, rejected: &[(NodeLink, [f32; 2])], stage: Stage, setting: &Setting) -> Drawing {
    let (rows, row_height) = (rows(trees), setting.row_height);
    let count = rows[0].len().max(rows[1].len()) as f32;
    let natural = trees.nodes.each_ref().map(|nodes| setting.tree_width(nodes, INDENT));
    let roomy = natural[0] + (100.0 + 6.0 * count) + natural[1];
    let width = setting.width.map_or(roomy, |width| width.min(roomy.max(STEADY_WIDTH)));
    let shared = width - LEAST_GAP;
    let sides =
        [0, 1].map(|side| SetTree::new(&trees.nodes[side], (shared - natural[1 - side]).max(shared / 2.0), setting));
    let point = |side: usize, x: f32, node: usize| {
        [if side == 0 { x + 2.0 } else { width - x - 2.0 }, (rows[side][node] as f32 + 0.5) * row_height]
    };
    let figure = Figure { size: [width, count * row_height], shapes: Vec::new() };
    let mut drawing = Drawing { figure, ..Drawing::default() };
    let accepted = trees.links.iter().filter(|link| Stage::of(link.reason) <= stage).map(|link| (link, None));
    let lost = rejected
        .iter()
        .filter(|_| stage <= Stage::Disambiguated)
        .map(|(link, _)| (link, (stage == Stage::Disambiguated).then_some(Ink::Rejected)));
    for (link, ink) in lost.chain(accepted) {
        let [source, target] = [0, 1].map(|side| {
            let node = link.nodes[side];
            [sides[side].labels[node].extent[1], sides[side].width].map(|x| point(side, x, node))
        });
        drawing.link(&[source[0], source[1], target[1], target[0]], link.nodes, link.percent, link.reason, ink);
    }
    let half = (0.43 * row_height).round();
    for (side, tree) in sides.iter().enumerate() {
        for (at, (node, label)) in trees.nodes[side].iter().zip(&tree.labels).enumerate() {
            let [[near, y], [far, _]] = label.extent.map(|x| point(side, x, at));
            if let Some(parent) = node.parent {
                let [x, from] = point(side, tree.labels[parent].extent[0] + tree.indent / 2.0, parent);
                drawing.line(&[[x, from + half.copysign(y - from)], [x, y], [near, y]], Ink::Faint);
            }
            drawing.frame(Spot::Node(side, at), [[near.min(far), y - half], [near.max(far), y + half]]);
            let ink = if node.word.is_some() { Ink::Text } else { Ink::Faint };
            drawing.text([(near + far) / 2.0, y], Anchor::Centre, label.size, &label.text, ink);
        }
    }
    drawing
}
