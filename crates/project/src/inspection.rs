//! What a linguist asks of the analysed memory.

use std::sync::Arc;

use reibun_engine::linguistics::concordance::Concordance;
use reibun_engine::linguistics::explanation::Explanation;
use reibun_engine::linguistics::review::{Accuracy, Doubt, accuracy, doubts};
use reibun_engine::linguistics::rule_book::{Listed, RuleBook};
use reibun_engine::linguistics::rule_examples::{RuleExample, examples_of};
use reibun_engine::linguistics::search::{Found, Pattern, search};
use reibun_engine::linguistics::sheets::{relink, sheets_of};
use reibun_engine::linguistics::trees::Trees;
use reibun_engine::linguistics::word_list::word_list;
use reibun_engine::translate::Engine;
use reibun_language::align::sheet::Sheet;
use reibun_memory::pairs::Pair;
use reibun_text::records::WordList;

use super::Snapshot;

#[derive(Clone, Copy)]
pub struct Inspector<'a>(&'a Engine);

impl Snapshot {
    pub fn inspector(&self) -> Inspector<'_> {
        Inspector(&self.engine)
    }
}

impl<'a> Inspector<'a> {
    pub fn trees(self, texts: [&str; 2]) -> Trees {
        Trees::of(self.0.corpus(), self.0.linker(), texts)
    }

    /// The newest pairs first.
    pub fn concordance(self, text: &str, most: usize) -> Concordance {
        Concordance::of_newest(self.0.corpus(), text, most)
    }

    pub fn search(self, pattern: &Pattern, most: usize) -> Found {
        search(self.0.corpus(), pattern, most)
    }

    pub fn doubts(self, most: usize) -> Vec<Doubt> {
        doubts(self.0.corpus(), self.0.linker(), most)
    }

    pub fn accuracy(self) -> Option<Accuracy> {
        accuracy(self.0.corpus(), self.0.linker())
    }

    /// The memory's own pair with these texts, as it is now.
    pub fn stored(self, pair: &Pair) -> Option<Arc<Pair>> {
        self.0.pairs.find(&pair.source, Some(&pair.target))
    }

    pub fn sheets(self, pair: &Pair) -> Vec<Sheet> {
        sheets_of(self.0.corpus(), self.0.linker(), pair)
    }

    pub fn relink(self, sheets: &mut [Sheet], texts: [&str; 2]) {
        relink(self.0.linker(), sheets, texts);
    }

    pub fn explanation(self, sheets: &[Sheet], texts: [&str; 2], sentence: usize) -> Explanation {
        Explanation::of(self.0.linker(), sheets, texts, sentence).unwrap_or_default()
    }

    pub fn word_list(self) -> WordList {
        word_list(self.0.shared_translations(), self.0.corpus().vocabulary)
    }

    pub fn rule_book(self) -> RuleBook<'a> {
        RuleBook::new(self.0)
    }

    pub fn longest_rule(self) -> usize {
        self.0.rule_settings.max_length()
    }

    pub fn rule_examples(self, listed: &Listed) -> Vec<RuleExample> {
        examples_of(listed, self.0)
    }
}
