//! Words that the dictionary lacks, apart from names and codes.

use reibun_text::{SOURCE, TARGET};

use super::Fault;
use super::sample::{GAP, Sample};
use crate::speller::Speller;

/// Shorter words are mostly units and abbreviations.
const SHORTEST_WORD: usize = 3;

pub(super) fn check(sample: &Sample, speller: &Speller) -> Vec<Fault> {
    let ([source, target], mut faults) = (&sample.prose, Vec::new());
    let source_in_lower_case = sample.plain[SOURCE].to_lowercase();
    for wrong in speller.check(target, source) {
        let (before, after) = (&target[..wrong.bytes.start], &target[wrong.bytes.end..]);
        let is_in_code = before.ends_with([GAP, '_', '=', '/', '\\', '$', '@', '%', '&'])
            || before.ends_with("--")
            || after.starts_with([GAP, '_', '=', '/', '\\', '@', '(']);
        let word = wrong.word.to_lowercase();
        let is_copied = source_in_lower_case.split(|c: char| !c.is_alphabetic()).any(|own| own == word);
        let is_short = word.chars().count() < SHORTEST_WORD;
        let finding = Fault::Misspelt(wrong.word.clone());
        if !(is_in_code || is_copied || is_short || is_name(&wrong.word, before, sample) || faults.contains(&finding)) {
            faults.push(finding);
        }
    }
    faults
}

/// A capital inside a sentence marks a name, where the source has one too and nouns have none.
fn is_name(word: &str, before: &str, sample: &Sample) -> bool {
    let opens_sentence = !before.contains(char::is_alphabetic) || before.trim_end().ends_with(['.', '?', '!', ':']);
    let source_has_name =
        sample.prose[SOURCE].split_whitespace().skip(1).any(|own| own.starts_with(char::is_uppercase));
    word.starts_with(char::is_uppercase) && !opens_sentence && source_has_name && !sample.profiles[TARGET].capital_nouns
}
