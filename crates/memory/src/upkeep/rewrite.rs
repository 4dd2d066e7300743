//! Replacing text in pairs, and what that would do.

use reibun_text::error::TextError;
use reibun_text::search::{Replaced, Search};
use reibun_text::tags;

use crate::pairs::PairId;

#[derive(Clone)]
pub struct Rewrite {
    search: Search,
    replacement: String,
    /// 0 for the source, 1 for the target.
    side: usize,
    title: String,
}

/// One text before and after.
pub struct Sample {
    pub pair: PairId,
    pub old: String,
    pub new: Replaced,
}

#[derive(Default)]
pub struct Preview {
    /// Those that change.
    pub pairs: Vec<PairId>,
    pub hits: usize,
    /// Hits that stay, since they are in text that a tag stands for.
    pub protected: usize,
    /// Pairs that stay, since nothing would be left of their text.
    pub emptied: usize,
    /// Of the first pairs.
    pub samples: Vec<Sample>,
}

impl Rewrite {
    /// `old` is the text from which `search` was made. The error tells the user what is wrong with `new`.
    pub fn new(search: Search, [old, new]: [&str; 2], in_source: bool) -> Result<Self, TextError> {
        search.check(new)?;
        let title = format!("Replace “{old}” with “{new}” in the memory");
        Ok(Self { search, replacement: new.to_owned(), side: usize::from(!in_source), title })
    }

    /// For the list of actions.
    pub fn title(&self) -> &str {
        &self.title
    }

    pub fn search(&self) -> &Search {
        &self.search
    }

    fn replace(&self, text: &str) -> Replaced {
        self.search.replace(text, &self.replacement, 0..usize::MAX)
    }

    /// A pair's texts afterwards, unless it stays as it is.
    pub fn apply(&self, mut texts: [String; 2]) -> Option<[String; 2]> {
        let old = &texts[self.side];
        let Replaced { text, places, .. } = self.replace(old);
        // A word that goes from an edge leaves its space there.
        let new = if old.trim() == old { text.trim().to_owned() } else { text };
        let changes = !places.is_empty() && !is_blank(&new) && new != *old;
        texts[self.side] = new;
        changes.then_some(texts)
    }

    /// Counts a pair, and keeps it as a sample if there are fewer than `most_samples`.
    pub fn foresee(&self, pair: PairId, texts: [&str; 2], preview: &mut Preview, most_samples: usize) {
        let old = texts[self.side];
        if !self.search.is_match(old) {
            return;
        }
        let new = self.replace(old);
        preview.protected += new.protected;
        if self.apply(texts.map(String::from)).is_none() {
            preview.emptied += usize::from(!new.places.is_empty() && is_blank(&new.text));
            return;
        }
        preview.hits += new.places.len();
        preview.pairs.push(pair);
        if preview.samples.len() < most_samples {
            preview.samples.push(Sample { pair, old: old.to_owned(), new });
        }
    }
}

fn is_blank(text: &str) -> bool {
    tags::plain(text).trim().is_empty()
}
