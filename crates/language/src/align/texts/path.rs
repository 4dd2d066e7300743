//! The likeliest way through two texts in order, searched in a band around a chain of anchors.

use std::ops::Range;

use rayon::prelude::*;

use reibun_text::{SOURCE, TARGET};

use super::{Bead, Lexical, Sentence};

/// How many sentences of each text a bead takes. The first four pair them.
const SHAPES: [[usize; 2]; 6] = [[1, 1], [1, 2], [2, 1], [2, 2], [1, 0], [0, 1]];
const USUAL_SHARES: [f32; 6] = [0.86, 0.03, 0.03, 0.002, 0.04, 0.04];
/// About how many cells are searched where no anchor shows the way.
const MOST_CELLS: usize = 3_000_000;
/// So many anchors in a row may be wrong, and the way may stray so far from the others.
const SLACK: usize = 4;
const MARGIN: usize = 8;
/// Neighbours share their subject, so an untranslated one looks like a part of the translation beside it. Where no
/// paragraphs tell them apart, joining one needs so much more evidence.
const MERGE_DOUBT: f32 = 3.0;

/// How the translator worked.
pub(super) struct Habits {
    shares: [f32; 6],
    /// Of the logarithms of lengths: their usual difference, and how far it strays.
    shift: f32,
    spread: f32,
}

fn log_length(sentences: &[Sentence]) -> f32 {
    (sentences.iter().map(Sentence::length).sum::<f32>() + 4.0).ln()
}

/// The mean and the deviation of a text's log lengths.
fn lengths(text: &[Sentence]) -> [f32; 2] {
    let mean = text.chunks(1).map(log_length).sum::<f32>() / text.len().max(1) as f32;
    [
        mean,
        ((text.chunks(1).map(|own| (log_length(own) - mean).powi(2)).sum::<f32>() + 2.0) / (text.len() + 4) as f32)
            .sqrt(),
    ]
}

/// Short sentences stray further.
fn looseness(log_length: f32) -> f32 {
    0.6 + 3.0 * (-log_length / 2.0).exp()
}

impl Habits {
    pub(super) fn new(texts: [&[Sentence]; 2]) -> Self {
        let count = texts[SOURCE].len().min(texts[TARGET].len()) as f32;
        Self {
            shares: USUAL_SHARES,
            shift: (lengths(texts[TARGET])[0] - lengths(texts[SOURCE])[0]) * count / (count + 5.0),
            spread: 0.17,
        }
    }

    pub(super) fn learn(&mut self, texts: [&[Sentence]; 2], beads: &[Bead]) {
        // A missing chapter is one omission.
        let events: Vec<_> = beads
            .chunk_by(|a, b| !a.is_pair() && a.sides[0].len() == b.sides[0].len() && !b.is_pair())
            .map(|run| run[0].sides.each_ref().map(Range::len))
            .collect();
        self.shares = std::array::from_fn(|shape| {
            (events.iter().filter(|own| **own == SHAPES[shape]).count() as f32 + 60.0 * USUAL_SHARES[shape])
                / (events.len() + 60) as f32
        });
        let pairs: Vec<[f32; 2]> = beads
            .iter()
            .filter(|bead| bead.is_pair())
            .map(|bead| [0, 1].map(|side| log_length(&texts[side][bead.sides[side].clone()])))
            .collect();
        let mean = |value: &dyn Fn(&[f32; 2]) -> f32, before: f32| {
            (pairs.iter().map(value).sum::<f32>() + 20.0 * before) / (pairs.len() + 20) as f32
        };
        self.shift = mean(&|[source, target]| target - source, self.shift);
        self.spread = mean(&|[source, target]| (target - source - self.shift).abs() / looseness(*source), self.spread);
    }
}

/// The longest run of anchors that rises on both sides. They are sorted by source.
fn chain(anchors: &[[usize; 2]]) -> Vec<[usize; 2]> {
    let (mut ends, mut before) = (Vec::<usize>::new(), Vec::new());
    for (at, [_, target]) in anchors.iter().enumerate() {
        let length = ends.partition_point(|&end| anchors[end][1] < *target);
        before.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        ends.splice(length..ends.len().min(length + 1), [at]);
    }
    let mut chain: Vec<_> =
        std::iter::successors(ends.last().copied(), |&at| before[at]).map(|at| anchors[at]).collect();
    chain.reverse();
    chain
}

/// For each number of source sentences done, the numbers of target sentences that are searched.
fn band([height, width]: [usize; 2], anchors: &[[usize; 2]]) -> Vec<Range<usize>> {
    let points = [&[[0, 0]], &chain(anchors)[..], &[[height, width]]].concat();
    let (reach, mut band) = ((MOST_CELLS / (height + 1)).max(100) / 2, Vec::<Range<usize>>::new());
    for row in 0..=height {
        let next = points.partition_point(|point| point[0] <= row).clamp(1, points.len() - 1);
        let ([top, left], [bottom, right]) =
            (points[next.saturating_sub(1 + SLACK)], points[(next + SLACK).min(points.len() - 1)]);
        let mut columns = left.saturating_sub(MARGIN)..(right + MARGIN).min(width) + 1;
        if (bottom - top) * (right - left) > (2 * reach * (bottom - top)).max(MOST_CELLS / 10) {
            let ([top, left], [bottom, right]) = (points[next - 1], points[next]);
            let middle = left + (row - top) * (right - left) / (bottom - top).max(1);
            columns = columns.start.max(middle.saturating_sub(reach))..columns.end.min(middle + reach);
        }
        let start = columns.start.min(band.last().map_or(0, |last| last.end - 1));
        band.push(start..if row == height { width + 1 } else { columns.end.max(start + 1) });
    }
    band
}

struct Grid {
    band: Vec<Range<usize>>,
    /// The evidence for each pairing shape that ends in a cell.
    evidence: Vec<Vec<[f32; 4]>>,
    priors: [f32; 6],
}

type Totals = Vec<Vec<f64>>;

fn add_logarithms(a: f64, b: f64) -> f64 {
    if (a - b).abs() < 20.0 { a.max(b) + (-(a - b).abs()).exp().ln_1p() } else { a.max(b) }
}

impl Grid {
    fn new(texts: [&[Sentence]; 2], lexical: Option<&Lexical>, habits: &Habits, band: Vec<Range<usize>>) -> Self {
        // The log length of the one, and of the two, sentences before each place.
        let [sources, targets] = texts.map(|text| {
            (0..=text.len())
                .map(|end| [1, 2].map(|count| log_length(&text[end.saturating_sub(count)..end])))
                .collect::<Vec<_>>()
        });
        let has_paragraphs = lexical.is_some()
            && texts.iter().all(|text| 10 * text.iter().filter(|own| !own.opens_paragraph).count() > text.len());
        let [mean, deviation] = lengths(texts[TARGET]);
        let row = |predictions: &mut Option<[_; 2]>, (row, columns): (usize, &Range<usize>)| {
            let first = columns.start.saturating_sub(2);
            let words: Vec<[f32; 2]> = match lexical.zip(predictions.as_mut()).filter(|_| row > 0) {
                Some((lexical, [last, before])) => {
                    lexical.predict(row - 1, last);
                    lexical.predict(row.saturating_sub(2), before);
                    (first..columns.end - 1)
                        .map(|target| [lexical.score(&[last], target), lexical.score(&[last, before], target)])
                        .collect()
                }
                None => vec![[0.0; 2]; columns.end - first],
            };
            let evidence = |column: usize, [down, across]: [usize; 2]| {
                if row < down || column < across {
                    return 0.0;
                }
                let (source, target) = (sources[row][down - 1], targets[column][across - 1]);
                let spread = habits.spread * looseness(source);
                let by_chance = -((target - mean - 0.8 * (across - 1) as f32) / deviation).powi(2).min(8.0) / 2.0
                    - (2.5 * deviation).ln();
                let length =
                    -((target - source - habits.shift).abs() / spread).min(9.0) - (2.0 * spread).ln() - by_chance;
                let opens = [&texts[SOURCE][row - down..row], &texts[TARGET][column - across..column]]
                    .map(|own| own.iter().map(|sentence| sentence.opens_paragraph));
                let merged = opens.iter().flat_map(|own| own.clone().skip(1)).filter(|&opens| opens).count() as f32;
                let [ours, theirs] = opens.map(|mut own| own.next());
                let structure =
                    if has_paragraphs { (if ours == theirs { 0.5 } else { -2.0 }) - 2.5 * merged } else { 0.0 };
                let doubt =
                    if lexical.is_some() && !has_paragraphs { MERGE_DOUBT * (down + across - 2) as f32 } else { 0.0 };
                length + structure - doubt
                    + words[column - across - first..column - first].iter().map(|own| own[down - 1]).sum::<f32>()
            };
            columns.clone().map(|column| std::array::from_fn(|shape| evidence(column, SHAPES[shape]))).collect()
        };
        let evidence =
            band.par_iter().enumerate().map_init(|| lexical.map(|own| [own.blank(), own.blank()]), row).collect();
        Self { band, evidence, priors: habits.shares.map(f32::ln) }
    }

    fn at<T: Copy>(&self, values: &[Vec<T>], [row, column]: [usize; 2]) -> Option<T> {
        values.get(row)?.get(column.checked_sub(self.band[row].start)?).copied()
    }

    /// The cell from which a shape leads to this one, and what the step scores.
    fn step(&self, end: [usize; 2], shape: usize) -> Option<([usize; 2], f64)> {
        let start = [end[0].checked_sub(SHAPES[shape][0])?, end[1].checked_sub(SHAPES[shape][1])?];
        Some((start, f64::from(self.priors[shape] + self.at(&self.evidence, end)?.get(shape).unwrap_or(&0.0))))
    }

    /// For each cell, the ways to it from the start, or from it to the end, combined.
    fn totals(&self, is_forward: bool, combine: fn(f64, f64) -> f64) -> Totals {
        let mut totals: Totals = self.band.iter().map(|columns| vec![f64::NEG_INFINITY; columns.len()]).collect();
        let cells =
            self.band.iter().enumerate().flat_map(|(row, columns)| columns.clone().map(move |column| [row, column]));
        let cells: Box<dyn Iterator<Item = _>> = if is_forward { Box::new(cells) } else { Box::new(cells.rev()) };
        for (number, cell) in cells.enumerate() {
            let way = |shape: usize| {
                let end = if is_forward { cell } else { [0, 1].map(|side| cell[side] + SHAPES[shape][side]) };
                let (start, score) = self.step(end, shape)?;
                Some(score + self.at(&totals, if is_forward { start } else { end })?)
            };
            let total =
                (0..SHAPES.len()).filter_map(way).fold(if number == 0 { 0.0 } else { f64::NEG_INFINITY }, combine);
            totals[cell[0]][cell[1] - self.band[cell[0]].start] = total;
        }
        totals
    }
}

pub(super) fn best(
    texts: [&[Sentence]; 2],
    lexical: Option<&Lexical>,
    habits: &Habits,
    anchors: &[[usize; 2]],
) -> Vec<Bead> {
    let mut end = texts.map(<[Sentence]>::len);
    let grid = Grid::new(texts, lexical, habits, band(end, anchors));
    let (best, (before, after)) = rayon::join(
        || grid.totals(true, f64::max),
        || rayon::join(|| grid.totals(true, add_logarithms), || grid.totals(false, add_logarithms)),
    );
    let (whole, mut beads) = (grid.at(&before, end).unwrap_or(0.0), Vec::new());
    let ways = |end: [usize; 2]| {
        let way = |shape: usize| {
            grid.step(end, shape).and_then(|(start, score)| Some((grid.at(&best, start)? + score, start, score, shape)))
        };
        (0..SHAPES.len()).filter_map(way).max_by(|a, b| a.0.total_cmp(&b.0))
    };
    while let Some((_, start, score, shape)) = ways(end) {
        let through = grid
            .at(&before, start)
            .zip(grid.at(&after, end))
            .map_or(0.0, |(before, after)| (before + score + after - whole).exp());
        beads.push(Bead {
            sides: [0, 1].map(|side| start[side]..end[side]),
            probability: through as f32,
            evidence: score as f32 - grid.priors[shape],
        });
        end = start;
    }
    beads.reverse();
    beads
}
