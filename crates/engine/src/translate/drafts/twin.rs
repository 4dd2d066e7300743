//! The memory's translation of a sentence that has just the words of this one, but other marks or spaces.

use reibun_language::syntax::word::Word;
use reibun_memory::examples::Example;
use reibun_memory::verdicts::Rewording;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::diff::hunks;
use super::sentence::Sentence;
use crate::translate::proposal::Origin;
use crate::translate::suggestion::{Rewrite, Suggestion};

/// A shorter source may be a label, whose translation depends on where it stands.
const LEAST_WORDS: usize = 5;

/// One suggestion for all that differs, so that the result is a sentence that a person wrote. `text` is the whole
/// translation without its tags.
pub(super) fn suggestion(sentence: &Sentence, text: &str, vocabulary: &Vocabulary) -> Option<Suggestion> {
    let (query, ours) = (sentence.query, sentence.plain_words());
    let is_word = |word: &&Word| word.kind != WordKind::Mark;
    let spelling = |words: &[Word]| {
        words
            .iter()
            .filter(is_word)
            .map(|word| if word.key.is_class() { word.form } else { word.key })
            .collect::<Vec<_>>()
    };
    let ending = |words: &[Word]| words.last().filter(|word| !is_word(word)).map(|word| word.key);
    let source = Some(spelling(&query.words)).filter(|words| words.len() >= LEAST_WORDS)?;
    let is_twin = |example: &&Example| {
        example.pair.penalty == 0
            && ending(&example.source) == ending(&query.words)
            && spelling(&example.source) == source
    };
    let twins: Vec<&Example> = query.near.iter().map(|&(id, _)| &query.examples[id]).filter(is_twin).collect();
    if twins.iter().any(|own| spelling(&own.target) == spelling(&ours)) {
        return None;
    }
    let (example, whole) = (twins.first()?, sentence.bytes(0..ours.len(), vocabulary));
    // A pair whose translation was not kept up with its source has lost some name.
    let has = |words: &[Word], word: &Word| words.iter().any(|own| own.key == word.key);
    if query.words.iter().filter(is_word).any(|word| has(&ours, word) && !has(&example.target, word)) {
        return None;
    }
    let start = example.target.first()?.bytes(vocabulary).start;
    let new = example.pair.target.get(start..example.target.last()?.bytes(vocabulary).end)?;
    let [old, new] = [(&text[whole.clone()], &ours, whole.start), (new, &example.target, start)]
        .map(|(text, words, start)| with_gaps(text, words, start, vocabulary));
    let offset = |at: usize| whole.start + old[..at].iter().map(|own| own.len()).sum::<usize>();
    let rewrite = |hunk: super::diff::Hunk| Rewrite {
        bytes: offset(hunk.old.start)..offset(hunk.old.end),
        text: new[hunk.new].concat(),
    };
    Some(Suggestion {
        source: vec![query.bytes(0..query.words.len(), vocabulary)],
        rewrites: hunks(&old, &new).into_iter().map(rewrite).collect(),
        origin: Origin::Example,
        example: Some(example.pair.clone()),
        times: Some([
            twins.iter().filter(|own| spelling(&own.target) == spelling(&example.target)).count(),
            twins.len(),
        ]),
        wording: Rewording { old: old.concat(), new: new.concat() },
    })
}

/// A sentence cut before each word, which keeps the space after it. Its words' bytes count from `start`.
fn with_gaps<'a>(text: &'a str, words: &[Word], start: usize, vocabulary: &Vocabulary) -> Vec<&'a str> {
    let cuts: Vec<usize> = words.iter().map(|word| word.bytes(vocabulary).start - start).chain([text.len()]).collect();
    cuts.windows(2).filter_map(|cut| text.get(cut[0]..cut[1])).collect()
}
