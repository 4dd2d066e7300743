//! The source with its arcs above, and the target with its arcs below. A long pair is folded into bands, like a
//! score: an arc or link whose other end is in another band runs to the edge on that side.

use std::ops::Range;

use reibun_language::align::Link;
use reibun_language::align::sheet::Sheet;
use reibun_text::conllu::{Column, Line};
use reibun_text::figure::{Anchor, Ink, Shape, text_width};

use super::{Drawing, MARGIN, NOTE_SIZE, Spot, WORD_SIZE, fitting};

const LEVEL: f32 = 20.0;
const WORD_HEIGHT: f32 = 52.0;
/// Between the two sentences of a pair that is in one piece, and of one that is folded.
const GAP: f32 = 110.0;
const FOLDED_GAP: f32 = 56.0;
/// A band may end early to cut fewer links, but holds this share of the words that would fit.
const LEAST_FILL: f32 = 0.65;

fn word_width(word: &Line) -> f32 {
    let notes = [Column::Lemma, Column::Upos].map(|column| text_width(word.get(column), NOTE_SIZE));
    text_width(word.get(Column::Form), WORD_SIZE).max(notes[0]).max(notes[1]) + 10.0
}

/// The words of one sentence that stand in one band.
struct Stretch<'a> {
    sentence: &'a [&'a Line],
    words: Range<usize>,
    centres: Vec<f32>,
    width: f32,
}

impl<'a> Stretch<'a> {
    fn new(sentence: &'a [&'a Line], words: Range<usize>) -> Self {
        let mut stretch = Self { sentence, words: words.clone(), centres: Vec::new(), width: MARGIN };
        let mut end = MARGIN;
        for at in words.clone() {
            // A label must fit on its arc, whether that goes to a neighbour or to an edge.
            let span = |own: usize, heads: Range<usize>| {
                let has_arc = sentence[own].head().is_some_and(|head| heads.contains(&head));
                if has_arc { text_width(&stretch.label(own), NOTE_SIZE) + 20.0 } else { 0.0 }
            };
            let after_last =
                stretch.centres.last().map_or(0.0, |last| last + span(at, at - 1..at).max(span(at - 1, at..at + 1)));
            let half = word_width(sentence[at]) / 2.0;
            let centre = (end + half).max(after_last).max(span(at, 0..words.start));
            end = centre + half + MARGIN;
            stretch.width = stretch.width.max(end).max(centre + span(at, words.end..sentence.len()));
            stretch.centres.push(centre);
        }
        stretch
    }

    fn centre(&self, word: usize) -> Option<f32> {
        self.centres.get(word.checked_sub(self.words.start)?).copied()
    }

    /// The relation, and the head too if that is in another band.
    fn label(&self, word: usize) -> String {
        let relation = self.sentence[word].get(Column::Deprel);
        match self.sentence[word].head().filter(|head| !self.words.contains(head)).and_then(|at| self.sentence.get(at))
        {
            Some(head) => format!("{relation} ({})", head.get(Column::Form)),
            None => relation.to_owned(),
        }
    }

    /// The height of each word's arc: above all shorter ones that share a gap with it. The root's is 0.
    fn levels(&self) -> Vec<usize> {
        // The edges are the places before the first word and after the last.
        let count = self.words.len();
        let place = |word: usize| (word + 1).saturating_sub(self.words.start).min(count + 1);
        let arc = |word: usize| {
            let (own, head) = (place(word), place(self.sentence[word].head()?));
            Some((own - 1, own.min(head)..own.max(head)))
        };
        let mut arcs: Vec<_> = self.words.clone().filter_map(arc).collect();
        arcs.sort_by_key(|(_, gaps)| gaps.len());
        let (mut heights, mut levels) = (vec![0; count + 1], vec![0; count]);
        for (word, gaps) in arcs {
            levels[word] = 1 + heights[gaps.clone()].iter().max().unwrap_or(&0);
            heights[gaps].fill(levels[word]);
        }
        levels
    }

    /// The height that its arcs need.
    fn reach(&self) -> f32 {
        let has_root = self.sentence[self.words.clone()].iter().any(|word| word.head().is_none());
        (self.levels().into_iter().max().unwrap_or(0) + usize::from(has_root)) as f32 * LEVEL + MARGIN
    }

    fn draw(&self, drawing: &mut Drawing, side: usize, top: f32) {
        let (reach, (edge, outward)) = (self.reach(), [(top, -1.0), (top + WORD_HEIGHT, 1.0)][side]);
        for ((at, &x), level) in self.words.clone().zip(&self.centres).zip(self.levels()) {
            let (word, level) = (self.sentence[at], level as f32);
            let half = word_width(word) / 2.0;
            drawing.frame(Spot::Word(side, at), [[x - half, top], [x + half, top + WORD_HEIGHT]]);
            drawing.text([x, top + 12.0], Anchor::Centre, WORD_SIZE, word.get(Column::Form), Ink::Text);
            drawing.text([x, top + 29.0], Anchor::Centre, NOTE_SIZE, word.get(Column::Lemma), Ink::Faint);
            drawing.text([x, top + 43.0], Anchor::Centre, NOTE_SIZE, word.get(Column::Upos), Ink::Faint);
            let y = edge + outward * word.head().map_or(reach - 2.0 * MARGIN, |_| level * LEVEL - 6.0);
            let (from, first_point) = match word.head().map(|head| (head, self.centre(head))) {
                Some((_, Some(head))) => (head + (3.0 + 9.0 / level).copysign(x - head), 0),
                Some((head, None)) => (if head < at { 0.0 } else { drawing.figure.size[0] }, 1),
                None => (x, 2),
            };
            drawing.line(&[[from, edge], [from, y], [x, y], [x, edge]][first_point..], Ink::Faint);
            let arrow = vec![[x, edge], [x - 2.5, edge + 6.0 * outward], [x + 2.5, edge + 6.0 * outward]];
            drawing.figure.shapes.push((Shape::Filled(arrow), Ink::Faint));
            drawing.text([(from + x) / 2.0, y + 7.0 * outward], Anchor::Centre, NOTE_SIZE, &self.label(at), Ink::Text);
        }
    }
}

/// Where the band that begins at `starts` ends on each side: within the width, and cutting few links and arcs.
fn band_ends(words: &[Vec<&Line>; 2], links: &[&Link], starts: [usize; 2], width: f32) -> [usize; 2] {
    let lengths = words.each_ref().map(Vec::len);
    let candidates = [0, 1].map(|side| {
        let least = (starts[side] + 1).min(lengths[side]);
        let has_room = |&end: &usize| (starts[side]..end).map(|at| word_width(words[side][at])).sum::<f32>() <= width;
        let fits = |&end: &usize| end == least || Stretch::new(&words[side], starts[side]..end).width <= width;
        (least..=lengths[side]).take_while(|end| *end == least || has_room(end)).filter(fits).collect::<Vec<_>>()
    });
    let most = [0, 1].map(|side| candidates[side].last().copied().unwrap_or(lengths[side]));
    let is_full = |ends: &[usize; 2]| {
        let share = |side: usize| (ends[side] - starts[side]) as f32 / (most[side] - starts[side]) as f32;
        (0..2).any(|side| most[side] < lengths[side] && share(side) >= LEAST_FILL)
    };
    let harm = |ends: &[usize; 2]| {
        let cut_links = links.iter().filter(|link| (link.source() < ends[0]) != (link.target() < ends[1])).count();
        let cut_arcs = |side: usize| {
            let is_cut = |&(at, word): &(usize, &&Line)| {
                word.head().is_some_and(|head| (head < ends[side]) != (at < ends[side]))
            };
            words[side].iter().enumerate().filter(is_cut).count()
        };
        let left_over = most[0] - ends[0] + most[1] - ends[1];
        8 * cut_links + 2 * (cut_arcs(0) + cut_arcs(1)) + left_over
    };
    let both = candidates[0].iter().flat_map(|&source| candidates[1].iter().map(move |&target| [source, target]));
    both.filter(is_full).min_by_key(harm).unwrap_or(most)
}

fn fold<'a>(words: &'a [Vec<&'a Line>; 2], links: &[&Link], width: Option<f32>) -> Vec<[Stretch<'a>; 2]> {
    let (lengths, mut starts, mut bands) = (words.each_ref().map(Vec::len), [0, 0], Vec::new());
    while starts != lengths {
        let ends = width.map_or(lengths, |width| band_ends(words, links, starts, width));
        bands.push([0, 1].map(|side| Stretch::new(&words[side], starts[side]..ends[side])));
        starts = ends;
    }
    bands
}

pub(super) fn draw(sheet: &Sheet, width: Option<f32>) -> Drawing {
    let words = sheet.trees.each_ref().map(|tree| tree.words());
    let links: Vec<&Link> = fitting(sheet, &words).collect();
    let (mut bands, mut drawing) = (fold(&words, &links, width), Drawing::default());
    let width = bands.iter().flatten().map(|stretch| stretch.width).fold(0.0, f32::max);
    let gap = if bands.len() > 1 { FOLDED_GAP } else { GAP };
    drawing.figure.size[0] = width;
    for (number, band) in bands.iter_mut().enumerate() {
        // The shorter stretch is spread out, which keeps the links steep.
        let longer = band[0].width.max(band[1].width);
        for Stretch { centres, width, .. } in band.iter_mut() {
            centres.iter_mut().for_each(|centre| *centre *= longer / *width);
        }
        let mut top = drawing.figure.size[1];
        if number > 0 {
            drawing.line(&[[0.0, top + MARGIN], [width, top + MARGIN]], Ink::Grid);
            top += 2.0 * MARGIN;
        }
        let above = top + band[0].reach() + WORD_HEIGHT;
        for link in links.iter().filter(|link| (0..2).any(|side| band[side].words.contains(&link.words()[side]))) {
            let ends = [0, 1].map(|side| match (link.words()[side], &band[side]) {
                (word, own) if word < own.words.start => [0.0, above + gap / 2.0],
                (word, own) => own.centre(word).map_or([width, above + gap / 2.0], |x| [x, above + side as f32 * gap]),
            });
            drawing.link(&ends, link.words(), link.percent, link.reason, None);
        }
        band[0].draw(&mut drawing, 0, above - WORD_HEIGHT);
        band[1].draw(&mut drawing, 1, above + gap);
        drawing.figure.size[1] = above + gap + WORD_HEIGHT + band[1].reach();
    }
    drawing
}
