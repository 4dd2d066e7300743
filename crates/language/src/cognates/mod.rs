//! Recurrent sound correspondences and cognates, from a list of words with the same meanings in two languages.

mod cordi;
mod mixture;
mod paths;
mod sounds;
pub(crate) mod spelling;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use reibun_text::records::WordList;

use sounds::Sound;

use crate::error::LanguageError;

/// Segments past this many are not compared.
const MOST_SEGMENTS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, clap::ValueEnum)]
pub enum Method {
    /// Scores by the share of links
    A,
    /// With a model of noise
    B,
    /// With vowels and consonants apart
    C,
    /// With consonants alone
    D,
    /// With phonetic similarity, context, and correspondences of several segments
    #[default]
    Best,
}

#[derive(Clone, Copy, PartialEq, Debug, clap::Args)]
pub struct Settings {
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    pub method: Method,
    /// For methods A to D: what an unlinked segment costs, where a link earns 1
    #[arg(short = 'd', long, default_value_t = 0.15, value_parser = not_negative)]
    pub indel: f64,
    /// For methods A to D: a correspondence must be stronger than this many links; 1 by default, and 3 for D
    #[arg(short = 't', long, value_parser = not_negative)]
    pub threshold: Option<f64>,
    /// A pair with a word of fewer segments scores 0
    #[arg(long, default_value_t = 0)]
    pub min_length: usize,
}

fn not_negative(text: &str) -> Result<f64, LanguageError> {
    text.parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0).ok_or(LanguageError::NegativeNumber)
}

impl Default for Settings {
    fn default() -> Self {
        Self { method: Method::Best, indel: 0.15, threshold: None, min_length: 0 }
    }
}

impl Settings {
    pub fn threshold(&self) -> f64 {
        self.threshold.unwrap_or(if self.method == Method::D { 3.0 } else { 1.0 })
    }
}

/// Segments of the two words that correspond.
#[derive(Clone, PartialEq, Debug)]
pub struct Link {
    pub places: [std::ops::Range<usize>; 2],
    /// Its share of the best alignments, or its probability.
    pub weight: f64,
}

#[derive(Clone, Debug)]
pub struct ScoredPair {
    pub segments: [Vec<String>; 2],
    pub links: Vec<Link>,
    /// The higher, the likelier the words are cognate.
    pub score: f64,
}

impl ScoredPair {
    pub fn linked(&self, link: &Link) -> [String; 2] {
        [0, 1].map(|side| self.segments[side][link.places[side].clone()].concat())
    }
}

#[derive(Clone, Debug)]
pub struct Correspondence {
    pub segments: [String; 2],
    pub cooccurrences: usize,
    pub links: f64,
    pub score: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// In the list's order.
    pub pairs: Vec<ScoredPair>,
    /// The strongest first.
    pub correspondences: Vec<Correspondence>,
}

impl Comparison {
    /// The numbers of the pairs, the likeliest cognates first.
    pub fn ranking(&self) -> Vec<usize> {
        let mut ranking: Vec<usize> = (0..self.pairs.len()).collect();
        ranking.sort_by(|&a, &b| self.pairs[b].score.total_cmp(&self.pairs[a].score));
        ranking
    }
}

/// The words of a list as numbers, which both languages share.
#[derive(Default)]
struct List {
    texts: Vec<String>,
    sounds: Vec<Sound>,
    pairs: Vec<[Vec<usize>; 2]>,
}

impl List {
    fn new(words: &[[&str; 2]]) -> Self {
        let (mut list, mut ids) = (Self::default(), FxHashMap::default());
        let notations = [0, 1].map(|side| sounds::Notation::of(words.iter().map(|pair| pair[side])));
        for pair in words {
            let pair = [0, 1].map(|side| {
                let intern = |segment: String| {
                    *ids.entry(segment).or_insert_with_key(|segment| {
                        list.sounds.push(notations[side].sound(segment));
                        list.texts.push(segment.clone());
                        list.texts.len() - 1
                    })
                };
                notations[side].segments(pair[side]).into_iter().take(MOST_SEGMENTS).map(intern).collect()
            });
            list.pairs.push(pair);
        }
        list
    }

    /// In how many places two runs of segments could be linked.
    fn cooccurrences(&self, runs: [&[usize]; 2]) -> usize {
        let count = |word: &[usize], run: &[usize]| word.windows(run.len()).filter(|own| *own == run).count();
        self.pairs.iter().map(|[a, b]| count(a, runs[0]).min(count(b, runs[1]))).sum()
    }

    fn spell(&self, run: &[usize]) -> String {
        run.iter().map(|&id| self.texts[id].as_str()).collect()
    }
}

/// The score and the links of each pair.
type Scores = Vec<(f64, Vec<Link>)>;

pub fn compare_list(list: &WordList, settings: &Settings) -> Comparison {
    compare(&list.pairs.iter().map(|pair| pair.words.each_ref().map(String::as_str)).collect::<Vec<_>>(), settings)
}

fn compare(words: &[[&str; 2]], settings: &Settings) -> Comparison {
    let list = List::new(words);
    let (scores, mut correspondences) =
        if settings.method == Method::Best { mixture::run(&list) } else { cordi::run(&list, settings) };
    correspondences.sort_by(|a, b| b.score.total_cmp(&a.score).then_with(|| a.segments.cmp(&b.segments)));
    let describe = |(pair, (score, links)): (&[Vec<usize>; 2], (f64, Vec<Link>))| ScoredPair {
        segments: pair.each_ref().map(|word| word.iter().map(|&id| list.texts[id].clone()).collect()),
        score: if pair.iter().any(|word| word.len() < settings.min_length.max(1)) { 0.0 } else { score },
        links,
    };
    Comparison { pairs: list.pairs.iter().zip(scores).map(describe).collect(), correspondences }
}
