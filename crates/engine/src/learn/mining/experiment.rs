//! The paper's experiment: balanced samples, each group of features left out, and two learning curves.

use rayon::prelude::*;

use reibun_language::align::SentencePair;

use super::classifier::{Classifier, Dictionary, Sample};
use super::phrases::{PhrasePair, combinations, sample};

/// Of each kind, for training and for testing.
const SAMPLES: usize = 1000;

/// Translations and other combinations in turn.
pub struct Samples<'a> {
    pairs: Vec<(PhrasePair<'a>, bool)>,
    /// As many wrong combinations from within one sentence pair.
    near_misses: Vec<PhrasePair<'a>>,
    /// How many sentences were read, and how many of the translations rest on a person's links.
    pub sentences: usize,
    pub checked: usize,
}

impl<'a> Samples<'a> {
    /// From the first sentences on, until there are enough. As in the paper, a wrong pair is any two phrases.
    pub fn new(sentences: impl Iterator<Item = &'a SentencePair>) -> Self {
        let (mut random, mut right, mut near_misses, mut count, mut checked) =
            (fastrand::Rng::with_seed(8), Vec::new(), Vec::new(), 0, 0);
        for pair in sentences {
            if right.len() == SAMPLES {
                break;
            }
            let (mut own, wrong) = combinations(pair);
            own.truncate(if wrong.is_empty() { 0 } else { SAMPLES - right.len() });
            (count, checked) = (count + 1, checked + if pair.is_pinned { own.len() } else { 0 });
            near_misses.extend(own.iter().filter_map(|_| random.choice(&wrong).cloned()));
            right.extend(own);
        }
        random.shuffle(&mut right);
        let any = |side: usize, random: &mut fastrand::Rng| {
            random.choice(&near_misses).map(|pair: &PhrasePair<'a>| pair[side].clone())
        };
        let pairs = right
            .into_iter()
            .filter_map(|pair| Some([(pair, true), ([any(0, &mut random)?, any(1, &mut random)?], false)]))
            .flatten()
            .collect();
        Self { pairs, near_misses, sentences: count, checked }
    }

    pub fn translations(&self) -> usize {
        self.pairs.len() / 2
    }

    fn features(&self, dictionary: &Dictionary, without: &[&str], is_hard: bool) -> Vec<Sample> {
        let pairs = self.pairs.iter().enumerate().map(|(at, (pair, is_pair))| {
            (if is_hard && !is_pair { &self.near_misses[at / 2] } else { pair }, *is_pair)
        });
        pairs.map(|(pair, is_pair)| (sample(pair, is_pair, dictionary).0.without(without), is_pair)).collect()
    }
}

struct Trial {
    name: String,
    without: Vec<&'static str>,
    samples: usize,
    dictionary_tenths: u32,
    is_hard: bool,
}

/// The name, the precision and the recall of each trial, in percent.
pub fn run(training: &Samples, test: &Samples, dictionary: &Dictionary) -> Vec<(String, [f64; 2])> {
    let trial = |name: String, without: &[&'static str]| Trial {
        name,
        without: without.to_vec(),
        samples: 2 * SAMPLES,
        dictionary_tenths: 10,
        is_hard: false,
    };
    let mut trials = vec![trial("all features".into(), &[]), trial("the paper's features".into(), &["added"])];
    trials.push(Trial { is_hard: true, ..trial("all features, wrong pairs from one sentence".into(), &[]) });
    let groups = ["1a", "1b", "1", "2a", "2b", "2", "3a", "3b", "3", "4a", "4b", "4", "5a", "5b", "5"];
    trials.extend(groups.map(|group| trial(format!("the paper's without {group}"), &["added", group])));
    trials.extend(
        [100, 200, 500, 1000, 1500].map(|samples| Trial { samples, ..trial(format!("{samples} samples"), &[]) }),
    );
    trials.extend([0, 2, 4, 6, 8].map(|tenths| Trial {
        dictionary_tenths: tenths,
        ..trial(format!("{}% of the dictionary", 10 * tenths), &[])
    }));
    let score = |Trial { name, without, samples, dictionary_tenths, is_hard }: Trial| {
        let dictionary: Dictionary =
            dictionary.iter().copied().filter(|[a, b]| (a ^ b) % 10 < dictionary_tenths).collect();
        let [lessons, cases] = [training, test].map(|own| own.features(&dictionary, &without, is_hard));
        let classifier = Classifier::train(&lessons[..samples.min(lessons.len())]);
        let found: Vec<&Sample> = cases
            .iter()
            .filter(|(features, _)| classifier.as_ref().is_some_and(|own| own.margin(features) > 0.0))
            .collect();
        let right = 100.0 * found.iter().filter(|(_, is_pair)| *is_pair).count() as f64;
        (name, [right / found.len().max(1) as f64, right / test.translations().max(1) as f64])
    };
    trials.into_par_iter().map(score).collect()
}
