//! Links the words of any source and translation by what the memory has taught, and learns nothing from them.

use std::sync::Arc;

use reibun_language::align::{Aligner, Alignment, LinkCounts, SentencePair};
use reibun_language::lexicon::Lexicon;
use reibun_language::syntax::Analyser;
use reibun_memory::analysis;
use reibun_text::language::Profile;
use reibun_text::vocabulary::Vocabulary;

#[derive(Clone, Copy)]
pub struct Linker<'a> {
    /// For the source, then the target.
    pub analysers: &'a [Analyser; 2],
    pub lexicon: &'a Lexicon,
    /// The memory's words.
    pub vocabulary: &'a Arc<Vocabulary>,
    pub counts: &'a LinkCounts,
    pub(super) alignment: &'a Alignment,
}

impl<'a> Linker<'a> {
    pub(crate) fn with_counts(self, counts: &'a LinkCounts) -> Self {
        Self { counts, ..self }
    }

    pub fn profiles(&self) -> [&'static Profile; 2] {
        self.analysers.each_ref().map(Analyser::profile)
    }

    /// `vocabulary` holds the words of the pairs, over those of the memory.
    pub fn link(&self, pairs: &mut [SentencePair], vocabulary: &Vocabulary) {
        let [source, target] = self.profiles();
        Aligner { source, target, vocabulary, lexicon: self.lexicon }.extend(pairs, self.counts, self.alignment);
    }

    /// The linked sentences of two texts without tags. A sentence that is too long to align is left out.
    pub fn analyse(&self, texts: [&str; 2], vocabulary: &mut Vocabulary) -> Vec<SentencePair> {
        let trees = analysis::parse(texts, self.analysers);
        let mut pairs: Vec<_> = trees.iter().map(|sentence| analysis::intern(sentence, vocabulary)).collect();
        self.link(&mut pairs, vocabulary);
        pairs
    }
}
