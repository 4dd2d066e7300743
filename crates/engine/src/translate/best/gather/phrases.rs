//! Finds the phrases of the input in the examples. There is no phrase table: a sample of each phrase's
//! occurrences is looked up anew for each input.

use rustc_hash::FxHashSet;

use reibun_memory::examples::{Occurrence, Posting, WordOrder};
use reibun_text::vocabulary::Vocabulary;

use super::extraction::{Phrase, SAMPLE, walk};
use crate::translate::best::option::TranslationOption;
use crate::translate::proposal::Origin;
use crate::translate::query::{Query, cover};

const LONGEST_PHRASE: usize = 10;

/// The options for each run of words that the memory has, as written or in the order expected of the target.
pub(super) fn options(query: &Query, vocabulary: &mut Vocabulary) -> Vec<TranslationOption> {
    let (mut options, mut done) = (Vec::new(), FxHashSet::default());
    let written: Vec<usize> = (0..query.words.len()).collect();
    for (reading, order) in [(WordOrder::AsWritten, &written), (WordOrder::Reordered, &query.order)] {
        for start in 0..order.len() {
            let rest = &order[start..order.len().min(start + LONGEST_PHRASE)];
            let postings = query.examples.with_key(query.words[rest[0]].key);
            if reading == WordOrder::AsWritten {
                let sample = sample(query, postings.iter().map(|posting| posting.at), &rest[..1]);
                let phrase =
                    Phrase { words: &rest[..1], reading, occurrences: postings.len(), origin: Origin::Example };
                options.extend(phrase.options(query, &sample, vocabulary));
            }
            let mut found: Vec<&Posting> = Vec::new();
            for length in 2..=rest.len() {
                let words = &rest[..length];
                let goes_on = |posting: &&Posting| has_last_word(query, posting, words, reading);
                if length == 2 {
                    found.extend(postings.iter().filter(goes_on));
                } else {
                    found.retain(goes_on);
                }
                if found.is_empty() {
                    break;
                }
                if done.insert(cover(words.iter().copied())) {
                    let sample = sample(query, found.iter().map(|posting| posting.at), words);
                    let phrase = Phrase { words, reading, occurrences: found.len(), origin: Origin::Example };
                    options.extend(phrase.options(query, &sample, vocabulary));
                }
            }
        }
    }
    options
}

/// Whether an occurrence of all but the last of two or more `words` goes on with that one.
#[inline]
fn has_last_word(query: &Query, posting: &Posting, words: &[usize], reading: WordOrder) -> bool {
    let last = words.len() - 1;
    let wanted = query.words[words[last]].key;
    if let Some(&key) = posting.next[reading as usize].get(last - 1) {
        return key == wanted;
    }
    let example = &query.examples[posting.at.example];
    walk(example, posting.at.word, reading).nth(last).is_some_and(|word| example.source[word].key == wanted)
}

/// Where memories disagree on one of the words, only the one that decides has a vote, if it has the phrase.
fn sample(query: &Query, all: impl ExactSizeIterator<Item = Occurrence> + Clone, words: &[usize]) -> Vec<Occurrence> {
    let size = sample_size(query, words);
    if let Some(wording) = words.iter().find_map(|&word| query.house_wordings[word].as_ref()) {
        let trusted: Vec<_> = all.clone().filter(|at| wording.trusts(&query.examples[at.example])).collect();
        if !trusted.is_empty() {
            return query.sample(trusted.into_iter(), size);
        }
    }
    query.sample(all, size)
}

/// Small words are everywhere, and a few of their occurrences tell as much as many.
fn sample_size(query: &Query, words: &[usize]) -> usize {
    if words.iter().all(|&word| query.words[word].function) { SAMPLE / 2 } else { SAMPLE }
}
