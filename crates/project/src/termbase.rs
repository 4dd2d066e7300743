//! The terms as a list that is browsed, searched and edited.

use std::ops::Deref;

use regex::Regex;

use reibun_text::error::Result;
use reibun_text::records::{Entry, EntryKind};
use reibun_text::spelling::bare_letters;

use super::Project;
use crate::handles::Terms;

#[derive(Default)]
pub struct Termbase {
    /// In alphabetical order. Of a term's translations the one that rules proposals comes first.
    pub terms: Vec<Entry>,
}

impl Termbase {
    /// The places of the terms that have the status and the text. Those that have it only in their definition or note
    /// come last.
    pub fn search(&self, finder: Option<&Regex>, status: Option<EntryKind>) -> Vec<usize> {
        let is_in = |texts: [&str; 2]| finder.is_none_or(|finder| texts.iter().any(|text| finder.is_match(text)));
        let (mut named, mut explained) = (Vec::new(), Vec::new());
        for (at, term) in self.terms.iter().enumerate().filter(|(_, term)| status.is_none_or(|own| own == term.kind)) {
            if is_in([&term.headword, &term.value]) {
                named.push(at);
            } else if is_in([&term.definition, &term.note]) {
                explained.push(at);
            }
        }
        [named, explained].concat()
    }
}

impl<P: Deref<Target = Project>> Terms<P> {
    pub fn list(&self) -> Result<Termbase> {
        let mut terms = self.project.store.terms()?;
        terms.reverse();
        terms.sort_by_cached_key(|term| {
            let (headword, status) = (term.headword.to_lowercase(), term.kind);
            (bare_letters(&headword), headword, EntryKind::STATUSES.iter().position(|(kind, _)| *kind == status))
        });
        Ok(Termbase { terms })
    }
}

impl Terms<&mut Project> {
    /// Adds a term, or puts it in the place of an old one, as one action.
    pub fn save(&mut self, old: Option<&Entry>, term: &Entry) -> Result<()> {
        self.project.store.save_term(old, term)
    }
}
