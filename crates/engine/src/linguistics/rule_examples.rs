//! The pairs behind an entry or a rule, with the words that it matched.

use std::ops::Range;
use std::sync::Arc;

use reibun_language::lexicon::NamedEntry;
use reibun_language::syntax::word::Word;
use reibun_memory::examples::Example;
use reibun_memory::pairs::Pair;
use reibun_text::bits::{Cover, members};
use reibun_text::vocabulary::Vocabulary;

use super::rule_book::Listed;
use crate::learn::rules::Lesson;
use crate::translate::Engine;

pub struct RuleExample {
    pub pair: Arc<Pair>,
    /// Bytes of the source and of the target. There are none if its links have changed since the rule was learned.
    pub marked: [Vec<Range<usize>>; 2],
}

pub fn examples_of(listed: &Listed, engine: &Engine) -> Vec<RuleExample> {
    let (corpus, entry) = (engine.corpus(), listed.term.clone().map(|sides| NamedEntry { sides }));
    let marks = |example: &Example| {
        let lesson = Lesson::new(example, false);
        let [source, target] = match &entry {
            Some(entry) => engine.rules.locate_entry(entry, &lesson, corpus.vocabulary),
            None => engine.rules.locate_rule(&listed.name, &lesson, corpus.vocabulary),
        }?;
        Some([runs(source, &example.source, corpus.vocabulary), runs(target, &example.target, corpus.vocabulary)])
    };
    let example = |&id| {
        let pair = engine.example_of_rule(id)?;
        let marked = corpus.examples.of_pair(pair.id).iter().find_map(marks).unwrap_or_default();
        Some(RuleExample { pair, marked })
    };
    listed.examples.iter().filter_map(example).collect()
}

/// The bytes of each run of neighbours among some words.
fn runs(chosen: Cover, words: &[Word], vocabulary: &Vocabulary) -> Vec<Range<usize>> {
    let chosen: Vec<usize> = members(chosen).collect();
    let bytes = |run: &[usize]| words[run[0]].bytes(vocabulary).start..words[run[run.len() - 1]].bytes(vocabulary).end;
    chosen.chunk_by(|a, b| a + 1 == *b).map(bytes).collect()
}
