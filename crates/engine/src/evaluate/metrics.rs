//! How far translations are from their references: edits, chrF, BLEU and NIST. chrF and BLEU follow
//! sacreBLEU's defaults, and NIST follows Doddington's definition on the same tokens as BLEU.

use std::hash::Hash;
use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashMap;

use crate::translate::edits::edits;

const CHRF_ORDER: usize = 6;
const BLEU_ORDER: usize = 4;
const NIST_ORDER: usize = 5;

fn grams<T: Hash + Eq>(items: &[T], length: usize) -> FxHashMap<&[T], usize> {
    let mut counts = FxHashMap::default();
    items.windows(length).for_each(|gram| *counts.entry(gram).or_default() += 1);
    counts
}

/// The grams that both have, each as often as both have it.
fn shared<'a, T: Hash + Eq>(items: &'a [T], reference: &[T], length: usize) -> Vec<(&'a [T], usize)> {
    let theirs = grams(reference, length);
    grams(items, length).into_iter().filter_map(|(gram, count)| Some((gram, count.min(*theirs.get(gram)?)))).collect()
}

/// For each gram length: those of the texts, of the references, and shared.
fn overlap<T: Hash + Eq>(pairs: &[[Vec<T>; 2]], order: usize) -> Vec<[f64; 3]> {
    let count = |length: usize| {
        pairs.iter().fold([0.0; 3], |sum, [text, reference]| {
            let [ours, theirs] = [text, reference].map(|items| items.windows(length).len());
            let both: usize = shared(text, reference, length).iter().map(|(_, count)| count).sum();
            // sacreBLEU's chrF does not count grams that the reference is too short to have.
            let ours = if order == CHRF_ORDER && theirs == 0 { 0 } else { ours };
            [sum[0] + ours as f64, sum[1] + theirs as f64, sum[2] + both as f64]
        })
    };
    (1..=order).map(count).collect()
}

/// From 0 to 100, over pairs of a text and its reference.
pub(crate) fn chrf(pairs: &[[&str; 2]]) -> f64 {
    let letters = |text: &str| text.chars().filter(|c| !c.is_whitespace()).collect::<Vec<_>>();
    let mut counts = overlap(&pairs.iter().map(|pair| pair.map(letters)).collect::<Vec<_>>(), CHRF_ORDER);
    counts.retain(|[ours, theirs, _]| *ours > 0.0 && *theirs > 0.0);
    let [precision, recall] =
        [0, 1].map(|side| counts.iter().map(|count| count[2] / count[side]).sum::<f64>() / counts.len() as f64);
    if precision + recall > 0.0 { 500.0 * precision * recall / (4.0 * precision + recall) } else { 0.0 }
}

/// The tokens of mteval-v13a, or characters where words have no spaces.
fn tokens(text: &str, spaced: bool) -> Vec<String> {
    static RULES: LazyLock<[(Regex, &str); 4]> = LazyLock::new(|| {
        [
            (r"([{-~\[-` -&(-+:-@/])", " $1 "),
            (r"([^0-9])([.,])", "$1 $2 "),
            (r"([.,])([^0-9])", " $1 $2"),
            (r"([0-9])(-)", "$1 $2 "),
        ]
        .map(|(pattern, replacement)| (Regex::new(pattern).expect("the pattern is valid"), replacement))
    });
    if !spaced {
        return text.chars().filter(|c| !c.is_whitespace()).map(String::from).collect();
    }
    let plain = text.replace("&quot;", "\"").replace("&amp;", "&").replace("&lt;", "<").replace("&gt;", ">");
    let cut = RULES
        .iter()
        .fold(format!(" {plain} "), |text, (rule, replacement)| rule.replace_all(&text, *replacement).into_owned());
    cut.split_whitespace().map(str::to_owned).collect()
}

#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Scores {
    pub segments: usize,
    /// Per 100 characters of the references.
    pub edits: f64,
    #[serde(rename = "chrF")]
    pub chrf: f64,
    #[serde(rename = "BLEU")]
    pub bleu: f64,
    #[serde(rename = "NIST")]
    pub nist: f64,
}

impl Scores {
    /// Over pairs of a text and its reference.
    pub fn of(pairs: &[[&str; 2]], spaced: bool) -> Self {
        let changed: usize = pairs.iter().map(|[text, reference]| edits(text, reference)).sum();
        let length: usize = pairs.iter().map(|[_, reference]| reference.chars().count()).sum();
        let words: Vec<_> = pairs.iter().map(|pair| pair.map(|text| tokens(text, spaced))).collect();
        let edits = 100.0 * changed as f64 / length.max(1) as f64;
        Self { segments: pairs.len(), edits, chrf: chrf(pairs), bleu: bleu(&words), nist: nist(&words) }
    }
}

fn bleu(pairs: &[[Vec<String>; 2]]) -> f64 {
    let (counts, mut smoothing) = (overlap(pairs, BLEU_ORDER), 1.0);
    if counts[0][2] == 0.0 || counts.iter().any(|count| count[0] == 0.0) {
        return 0.0;
    }
    let precision = |&[ours, _, both]: &[f64; 3]| {
        smoothing /= if both == 0.0 { 2.0 } else { 1.0 };
        (if both == 0.0 { smoothing } else { both } / ours).ln()
    };
    let brevity = (1.0 - counts[0][1] / counts[0][0]).min(0.0);
    100.0 * (brevity + counts.iter().map(precision).sum::<f64>() / BLEU_ORDER as f64).exp()
}

fn nist(pairs: &[[Vec<String>; 2]]) -> f64 {
    let [ours, theirs] = [0, 1].map(|side| pairs.iter().map(|pair| pair[side].len()).sum::<usize>());
    let mut seen = FxHashMap::<&[String], usize>::from_iter([(&[][..], theirs)]);
    for [_, reference] in pairs {
        (1..=NIST_ORDER)
            .flat_map(|length| reference.windows(length))
            .for_each(|gram| *seen.entry(gram).or_default() += 1);
    }
    let precision = |length: usize| {
        let information = |(gram, count): (&[String], usize)| {
            count as f64 * (seen[&gram[..length - 1]] as f64 / seen[gram] as f64).log2()
        };
        let gained: f64 =
            pairs.iter().flat_map(|[text, reference]| shared(text, reference, length)).map(information).sum();
        gained / pairs.iter().map(|[text, _]| text.windows(length).len()).sum::<usize>().max(1) as f64
    };
    // Two thirds of the reference's length halve the score.
    let shortfall = (ours.max(1) as f64 / theirs.max(1) as f64).min(1.0).ln();
    (1..=NIST_ORDER).map(precision).sum::<f64>() * (0.5f64.ln() * (shortfall / 1.5f64.ln()).powi(2)).exp()
}

/// Spearman's coefficient; tied values share their mean rank.
pub(crate) fn rank_correlation(pairs: &[[f32; 2]]) -> f64 {
    let [a, b] = [0, 1].map(|side| {
        let mut sorted: Vec<f32> = pairs.iter().map(|pair| pair[side]).collect();
        sorted.sort_by(f32::total_cmp);
        let rank = |value: f32| {
            sorted.partition_point(|&other| other < value) + sorted.partition_point(|&other| other <= value)
        };
        pairs.iter().map(|pair| rank(pair[side]) as f64 - pairs.len() as f64).collect::<Vec<_>>()
    });
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt().max(f64::MIN_POSITIVE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_metrics_agree_with_sacrebleu() {
        let scores = Scores::of(
            &[["The cat sat on the mat, too.", "The cat is on the mat, too."], ["Press 1.5 keys", "Press the 1.5 key"]],
            true,
        );
        assert_eq!(
            [scores.edits, scores.chrf, scores.bleu].map(|score| format!("{score:.2}")),
            ["18.18", "65.81", "54.71"]
        );
        assert!((rank_correlation(&[[1.0, 1.0], [2.0, 3.0], [3.0, 2.0], [4.0, 9.0]]) - 0.8).abs() < 1e-9);
    }
}
