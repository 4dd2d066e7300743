//! The four methods of Kondrak, "Determining Recurrent Sound Correspondences by Inducing Translation Models" (2002).

use std::collections::BTreeMap;

use super::{Correspondence, Link, List, Method, Scores, Settings};

const MOST_ROUNDS: usize = 20;
/// What an unlinked segment costs in the first alignment, in units of G².
const FIRST_INDEL: f64 = 2.0;

#[derive(Clone, Copy, Default)]
struct SoundCounts {
    cooccurrences: f64,
    links: f64,
    score: f64,
    is_valid: bool,
}

type Tallies = BTreeMap<(usize, usize), SoundCounts>;

/// The class in which two segments are estimated, if they may be linked at all (section 5).
fn class(list: &List, method: Method, (u, v): (usize, usize)) -> Option<bool> {
    match (method, list.sounds[u].is_vowel(), list.sounds[v].is_vowel()) {
        (Method::A | Method::B, ..) | (_, false, false) => Some(false),
        (Method::C, true, true) => Some(true),
        _ => None,
    }
}

/// Dunning's G², negative where the two avoid each other.
fn g_squared(together: f64, [first, second]: [f64; 2], all: f64) -> f64 {
    let cells = [
        (together, first * second),
        (first - together, first * (all - second)),
        (second - together, (all - first) * second),
        (all - first - second + together, (all - first) * (all - second)),
    ];
    let sum: f64 =
        cells.iter().filter(|(seen, _)| *seen > 0.0).map(|(seen, expected)| seen * (seen * all / expected).ln()).sum();
    (2.0 * sum).copysign(together * all - first * second)
}

/// Each pair of segments that co-occurs, scored by G².
fn start(list: &List, method: Method) -> Tallies {
    let (mut tallies, mut margins, mut all) = (Tallies::new(), vec![[0.0; 2]; list.texts.len()], 0.0);
    for pair in &list.pairs {
        let counts = pair.each_ref().map(|word| {
            let mut counts = BTreeMap::<usize, f64>::new();
            word.iter().for_each(|&id| *counts.entry(id).or_default() += 1.0);
            counts
        });
        for ((&u, a), (&v, b)) in counts[0].iter().flat_map(|a| counts[1].iter().map(move |b| (a, b))) {
            if class(list, method, (u, v)).is_some() {
                tallies.entry((u, v)).or_default().cooccurrences += a.min(*b);
                margins[u][0] += a.min(*b);
                margins[v][1] += a.min(*b);
                all += a.min(*b);
            }
        }
    }
    for (&(u, v), tally) in &mut tallies {
        tally.score = g_squared(tally.cooccurrences, [margins[u][0], margins[v][1]], all);
    }
    tallies
}

/// The links of all best alignments, each with its share of them (section 4). An alignment earns 1 for each link,
/// and loses `indel` for each unlinked segment before the last link.
pub(super) fn align(lengths: [usize; 2], indel: f64, may_link: impl Fn(usize, usize) -> bool) -> Vec<Link> {
    let cells: Vec<(usize, usize)> =
        (0..lengths[0]).flat_map(|i| (0..lengths[1]).map(move |j| (i, j))).filter(|&(i, j)| may_link(i, j)).collect();
    let precedes = |a: usize, b: usize| cells[a].0 < cells[b].0 && cells[a].1 < cells[b].1;
    // The most links in a chain that ends at each cell, and how many such chains there are.
    let mut chains = Vec::<(usize, f64)>::new();
    for cell in 0..cells.len() {
        let before = || (0..cell).filter(|&other| precedes(other, cell)).map(|other| chains[other]);
        let most = before().map(|(links, _)| links).max().unwrap_or(0);
        chains.push((
            most + 1,
            before().filter(|(links, _)| *links == most).map(|(_, count)| count).sum::<f64>().max(1.0),
        ));
    }
    let score =
        |cell: usize| chains[cell].0 as f64 - indel * (cells[cell].0 + cells[cell].1 + 2 - 2 * chains[cell].0) as f64;
    let best = (0..cells.len()).map(score).fold(1e-6, f64::max);
    let mut endings: Vec<f64> = (0..cells.len()).map(|cell| f64::from(score(cell) > best - 1e-9)).collect();
    let total: f64 = endings.iter().zip(&chains).map(|(ends, (_, count))| ends * count).sum();
    for cell in (0..cells.len()).rev() {
        let next = (cell..cells.len()).filter(|&other| precedes(cell, other) && chains[other].0 == chains[cell].0 + 1);
        endings[cell] += next.map(|other| endings[other]).sum::<f64>();
    }
    let link = |(cell, &(i, j)): (usize, &(usize, usize))| Link {
        places: [i..i + 1, j..j + 1],
        weight: chains[cell].1 * endings[cell] / total,
    };
    cells.iter().enumerate().filter(|(cell, _)| endings[*cell] > 0.0).map(link).collect()
}

/// The first alignment, in which a link earns its G². The paper leaves this step open.
fn strongest([a, b]: &[Vec<usize>; 2], tallies: &Tallies) -> Vec<Link> {
    let weight = |i: usize, j: usize| tallies.get(&(a[i], b[j])).map(|tally| tally.score).filter(|&score| score > 0.0);
    let gaps = |i: usize| (0..=b.len()).map(|j| -FIRST_INDEL * (i + j) as f64).collect::<Vec<_>>();
    let (mut sums, mut end): (Vec<_>, _) = ((0..=a.len()).map(gaps).collect(), (0, 0));
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        let skipped = sums[i][j + 1].max(sums[i + 1][j]) - FIRST_INDEL;
        sums[i + 1][j + 1] = weight(i, j).map_or(skipped, |weight| skipped.max(sums[i][j] + weight));
        end = if sums[i + 1][j + 1] > sums[end.0][end.1] { (i + 1, j + 1) } else { end };
    }
    let ((mut i, mut j), mut links) = (end, Vec::new());
    while i > 0 && j > 0 {
        if sums[i - 1][j] - FIRST_INDEL == sums[i][j] {
            i -= 1;
        } else if sums[i][j - 1] - FIRST_INDEL == sums[i][j] {
            j -= 1;
        } else {
            links.push(Link { places: [i - 1..i, j - 1..j], weight: 1.0 });
            (i, j) = (i - 1, j - 1);
        }
    }
    links
}

/// λ+ and λ−, by maximum likelihood: the links of each pair of segments come from one of two binomials.
fn noise_model(tallies: &[SoundCounts]) -> [f64; 2] {
    let (mut rates, mut share) = ([0.8f64, 0.02], 0.2f64);
    for _ in 0..60 {
        // For true correspondences and false ones: how many, their links, and their co-occurrences.
        let mut sums = [[1e-9; 3]; 2];
        for tally in tallies {
            let truth = 1.0 / (1.0 + (1.0 - share) / share * (-likelihood_ratio(tally, rates)).exp());
            for (sum, weight) in sums.iter_mut().zip([truth, 1.0 - truth]) {
                sum.iter_mut()
                    .zip([1.0, tally.links, tally.cooccurrences])
                    .for_each(|(sum, value)| *sum += weight * value);
            }
        }
        share = (sums[0][0] / (sums[0][0] + sums[1][0])).clamp(1e-6, 1.0 - 1e-6);
        let high = (sums[0][1] / sums[0][2]).clamp(0.01, 0.999);
        rates = [high, (sums[1][1] / sums[1][2]).clamp(1e-3, high / 2.0)];
    }
    rates
}

fn likelihood_ratio(tally: &SoundCounts, [high, low]: [f64; 2]) -> f64 {
    tally.links * (high / low).ln() + (tally.cooccurrences - tally.links).max(0.0) * ((1.0 - high) / (1.0 - low)).ln()
}

fn estimate(list: &List, settings: &Settings, tallies: &mut Tallies) {
    let (total, threshold) = (tallies.values().map(|tally| tally.links).sum::<f64>(), settings.threshold());
    for own in [Some(false), Some(true)] {
        let mut members: Vec<&mut SoundCounts> = tallies
            .iter_mut()
            .filter(|(key, _)| class(list, settings.method, **key) == own)
            .map(|(_, tally)| tally)
            .collect();
        let rates = noise_model(&members.iter().map(|tally| **tally).collect::<Vec<_>>());
        for tally in &mut members {
            let (score, least) = match settings.method {
                Method::A => ((tally.links / total).ln(), (threshold / total).ln()),
                _ => (likelihood_ratio(tally, rates), threshold * (rates[0] / rates[1]).ln()),
            };
            (tally.score, tally.is_valid) = (score, score > least + 1e-9);
        }
    }
}

pub(super) fn run(list: &List, settings: &Settings) -> (Scores, Vec<Correspondence>) {
    let (mut tallies, mut alignments) = (start(list, settings.method), Vec::<Vec<Link>>::new());
    for _ in 0..MOST_ROUNDS {
        let link = |[a, b]: &[Vec<usize>; 2]| {
            align([a.len(), b.len()], settings.indel, |i, j| {
                tallies.get(&(a[i], b[j])).is_some_and(|tally| tally.is_valid)
            })
        };
        let next: Vec<_> = if alignments.is_empty() {
            list.pairs.iter().map(|pair| strongest(pair, &tallies)).collect()
        } else {
            list.pairs.iter().map(link).collect()
        };
        if next == std::mem::replace(&mut alignments, next.clone()) {
            break;
        }
        tallies.values_mut().for_each(|tally| tally.links = 0.0);
        for ([a, b], link) in
            list.pairs.iter().zip(&alignments).flat_map(|(pair, links)| links.iter().map(move |link| (pair, link)))
        {
            tallies.entry((a[link.places[0].start], b[link.places[1].start])).or_default().links += link.weight;
        }
        estimate(list, settings, &mut tallies);
    }
    let score = |([a, b], links): (&[Vec<usize>; 2], Vec<Link>)| {
        let linked: f64 = links.iter().map(|link| link.weight).sum();
        // Rounded, so that equal shares tie.
        ((2e9 * linked / (a.len() + b.len()).max(1) as f64).round() / 1e9, links)
    };
    let describe = |(&(u, v), tally): (&(usize, usize), &SoundCounts)| Correspondence {
        segments: [u, v].map(|id| list.texts[id].clone()),
        cooccurrences: tally.cooccurrences as usize,
        links: tally.links,
        score: tally.score,
    };
    (
        list.pairs.iter().zip(alignments).map(score).collect(),
        tallies.iter().filter(|(_, tally)| tally.is_valid).map(describe).collect(),
    )
}
