//! Lemmas by the longest known ending of a word with its part of speech.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use reibun_text::spelling::{Case, capitalise};
use reibun_text::words::WordKind;

use super::endings::{Changes, Endings};
use super::tags::Upos;
use super::tree::Token;

#[derive(Serialize, Deserialize)]
pub(super) struct Lemmatiser {
    endings: Endings,
    /// The tags whose lemmas have a capital, as German nouns do.
    capitalised: Vec<Upos>,
}

fn lower(token: &Token) -> String {
    token.form.to_lowercase().replace('’', "'")
}

impl Lemmatiser {
    pub(super) fn lemmatise(&self, token: &mut Token) {
        if token.kind != WordKind::Word || !token.xpos.is_empty() || token.upos == Upos::Propn {
            return;
        }
        let word = lower(token);
        let lemma = self.endings.change(&word, token.upos as u64);
        let is_name = lemma == word && matches!(token.case(), Case::Upper | Case::Mixed) && !token.upos.is_function();
        if !lemma.is_empty() && !is_name {
            token.lemma = if self.capitalised.contains(&token.upos) { capitalise(&lemma) } else { lemma }.into();
        }
    }

    pub(super) fn train<'a>(words: impl Iterator<Item = &'a Token>) -> Self {
        let (mut changes, mut capitals) = (Changes::new(), BTreeMap::<Upos, isize>::new());
        for token in words {
            *changes
                .entry((lower(token), token.upos as u64))
                .or_default()
                .entry(token.lemma.to_lowercase())
                .or_default() += 1;
            *capitals.entry(token.upos).or_default() += if Case::of(&token.lemma) == Case::Title { 1 } else { -1 };
        }
        let capitalised = capitals.into_iter().filter(|(_, lead)| *lead > 0).map(|(upos, _)| upos).collect();
        Self { endings: Endings::train(&changes), capitalised }
    }
}
