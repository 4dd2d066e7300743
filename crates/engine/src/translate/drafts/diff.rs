//! Where two sentences differ, and whether two words do.

use std::hash::Hash;
use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use reibun_language::syntax::word::Word;
use reibun_text::script::is_han;
use reibun_text::spelling::bare_letters;
use reibun_text::vocabulary::Vocabulary;

/// Whether two words are forms of one. Their letters tell that where the tagger gives them two lemmas.
pub(super) fn are_forms(one: &Word, other: &Word, vocabulary: &Vocabulary) -> bool {
    const ENDING: usize = 2;
    const LEAST_STEM: usize = 3;
    let [ours, theirs] = [one, other].map(|word| &vocabulary[word.key]);
    let shares_stem = || {
        let [ours, theirs] = [ours, theirs].map(bare_letters);
        let shared = ours.chars().zip(theirs.chars()).take_while(|(a, b)| a == b).count();
        shared >= LEAST_STEM.max(ours.chars().count().min(theirs.chars().count()).saturating_sub(ENDING))
    };
    let is_stem = |word: &str, other: &str| {
        word.chars().next().is_some_and(|first| is_han(first) && other.starts_with(first))
            && word.chars().filter(|&c| is_han(c)).count() == 1
    };
    one.key == other.key
        || one.lemma == other.lemma
        || (ours.chars().next() == theirs.chars().next()
            && (is_stem(ours, theirs) || is_stem(theirs, ours) || shares_stem()))
}

/// Words of the first sentence, and the words of the second that stand in their place.
#[derive(Clone, PartialEq, Debug)]
pub(super) struct Hunk {
    pub(super) old: Range<usize>,
    pub(super) new: Range<usize>,
}

/// In order, with a shared word between each two.
pub(super) fn hunks<T: Eq + Hash + Ord>(old: &[T], new: &[T]) -> Vec<Hunk> {
    let mut hunks: Vec<Hunk> = Vec::new();
    for step in capture_diff_slices(Algorithm::Myers, old, new) {
        let (tag, old, new) = step.as_tag_tuple();
        match hunks.last_mut() {
            _ if tag == DiffTag::Equal => {}
            Some(last) if last.old.end == old.start => {
                (last.old.end, last.new.end) = (old.end, last.new.end + new.len())
            }
            _ => hunks.push(Hunk { old, new }),
        }
    }
    // The shared words between the hunks fix where each stands in the second sentence.
    let mut shift = 0isize;
    for hunk in &mut hunks {
        let (start, length) = (hunk.old.start.saturating_add_signed(shift), hunk.new.len());
        hunk.new = start..start + length;
        shift += length as isize - hunk.old.len() as isize;
    }
    hunks
}
