//! The three forms in which an alignment is drawn. No text or box overlaps another.

mod arcs;
mod matrix;
pub mod nodes;

use reibun_language::align::sheet::Sheet;
use reibun_language::align::{Link, Reason};
use reibun_text::conllu::Line;
use reibun_text::figure::{Anchor, Figure, Ink, Point, Shape};
use reibun_text::{SOURCE, TARGET};

use super::explanation::Explanation;

const MARGIN: f32 = 8.0;
const WORD_SIZE: f32 = 14.0;
const NOTE_SIZE: f32 = 11.0;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, clap::ValueEnum)]
pub enum Form {
    /// Trees of content words side by side
    #[default]
    Nodes,
    /// Words with their arcs, tags and lemmas
    Arcs,
    /// A cell for each two words
    Matrix,
}

impl Form {
    /// With a width, the nodes are set closer and the arcs are folded to keep within it. A matrix cannot be.
    pub fn draw(self, sheet: &Sheet, explanation: &Explanation, stage: Stage, width: Option<f32>) -> Drawing {
        let setting = nodes::Setting { width, ..nodes::Setting::FIGURE };
        match self {
            Self::Nodes => nodes::draw(&explanation.trees, &explanation.rejected, stage, &setting),
            Self::Arcs => arcs::draw(sheet, width),
            Self::Matrix => matrix::draw(sheet),
        }
    }
}

/// The steps of the Kyoto paper's alignment, in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Debug, Default)]
pub enum Stage {
    Candidates,
    Disambiguated,
    Roots,
    NounPhrases,
    #[default]
    Parents,
}

impl Stage {
    pub const ALL: [(Self, &str); 5] = [
        (Self::Candidates, "1. Candidates"),
        (Self::Disambiguated, "2. Disambiguated"),
        (Self::Roots, "3. Pronouns and roots"),
        (Self::NounPhrases, "4. Noun phrases merged"),
        (Self::Parents, "5. The rest merged"),
    ];

    fn of(reason: Reason) -> Self {
        match reason {
            Reason::Pronoun | Reason::Root => Self::Roots,
            Reason::NounPhrase => Self::NounPhrases,
            Reason::Parent => Self::Parents,
            _ => Self::Candidates,
        }
    }
}

/// What a part of a drawing stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Spot {
    /// By side and row.
    Node(usize, usize),
    Word(usize, usize),
    Cell([usize; 2]),
}

#[derive(Clone, Debug, Default)]
pub struct Drawing {
    pub figure: Figure,
    /// With their top left and bottom right corners.
    pub spots: Vec<(Spot, [Point; 2])>,
    /// The shape of each link, with the two nodes or words that it joins.
    pub links: Vec<(usize, [usize; 2])>,
    /// What lies left of this point or above it names the rows and columns, and should stay in view.
    pub headers: Option<Point>,
}

impl Drawing {
    fn text(&mut self, at: Point, anchor: Anchor, size: f32, text: &str, ink: Ink) {
        self.figure.shapes.push((Shape::Text { at, anchor, size, text: text.to_owned() }, ink));
    }

    fn line(&mut self, points: &[Point], ink: Ink) {
        self.figure.shapes.push((Shape::Line { points: points.to_vec(), width: 1.0, is_dashed: false }, ink));
    }

    /// A link is as thick as it is sure, and dashed where it rests on a rule or is only possible.
    fn link(&mut self, points: &[Point], ends: [usize; 2], percent: u8, reason: Reason, ink: Option<Ink>) {
        let is_dashed = ink.is_some() || reason == Reason::Possible || Stage::of(reason) != Stage::Candidates;
        self.links.push((self.figure.shapes.len(), ends));
        let shape = Shape::Line { points: points.to_vec(), width: 0.6 + f32::from(percent) / 100.0, is_dashed };
        self.figure.shapes.push((shape, ink.unwrap_or(ink_of(reason))));
    }

    fn frame(&mut self, spot: Spot, corners: [Point; 2]) {
        self.figure.shapes.push((Shape::Frame(corners), Ink::Grid));
        self.spots.push((spot, corners));
    }
}

fn ink_of(reason: Reason) -> Ink {
    if matches!(reason, Reason::Corrected | Reason::Possible) { Ink::Corrected } else { Ink::Link }
}

fn fitting<'a>(sheet: &'a Sheet, words: &'a [Vec<&Line>; 2]) -> impl Iterator<Item = &'a Link> {
    sheet.links.iter().filter(|link| link.source() < words[SOURCE].len() && link.target() < words[TARGET].len())
}
