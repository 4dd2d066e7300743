//! The meaning check: whether a translation says what its source says, whoever or whatever wrote it.
//!
//! It compares what can be told from words alone, so it needs no trees and no memory. Each test looks for something on
//! one side that nothing on the other accounts for, and in doubt it keeps quiet.

mod chatter;
mod codes;
mod debris;
mod fault;
mod glue;
mod language;
mod negation;
mod numbers;
mod opposites;
mod quantities;
mod senses;
mod side;
#[cfg(test)]
mod tests;

use std::ops::Range;

use reibun_language::syntax::Analyser;
use reibun_text::language::Language;
use reibun_text::{SOURCE, TARGET};

pub use codes::is_name;
pub use debris::{TELLING_WIDTH, bare, width};
pub use fault::{Fault, Unusable};
pub use glue::unglued;
pub(crate) use side::Side;

/// Of a longer text, only whether it is a translation at all is checked.
const MOST_BYTES: usize = 100_000;

#[derive(Clone, PartialEq, Debug)]
pub struct Finding {
    pub fault: Fault,
    /// Bytes of the source and of the translation, with their tags. Either may be none.
    pub source: Vec<Range<usize>>,
    pub target: Vec<Range<usize>>,
}

/// What a project knows of words beyond the built-in lists. Both words are folded.
pub trait Translations {
    /// Whether the one is known to translate the other.
    fn translates(&self, source: &str, target: &str) -> bool;
}

/// A source and its translation.
#[derive(Clone, Copy)]
struct Pair<'a> {
    source: &'a Side<'a>,
    target: &'a Side<'a>,
    known: &'a dyn Translations,
}

type Bytes = Range<usize>;

impl Pair<'_> {
    fn finding(
        self,
        fault: Fault,
        source: impl IntoIterator<Item = Bytes>,
        target: impl IntoIterator<Item = Bytes>,
    ) -> Finding {
        let source = source.into_iter().map(|bytes| self.source.locate(&bytes)).collect();
        Finding { fault, source, target: target.into_iter().map(|bytes| self.target.locate(&bytes)).collect() }
    }

    /// Whether both languages' words for a sense are known.
    fn knows(self, sense: &str) -> bool {
        self.source.senses.has(sense) && self.target.senses.has(sense)
    }

    /// Whether the two languages usually put phrases in one order.
    fn has_same_order(self) -> bool {
        let [ours, theirs] = [self.source.profile, self.target.profile];
        ours.spaced == theirs.spaced && ours.head_final == theirs.head_final
    }

    /// Whether a translation may well be a free one: the languages are far apart, or the sentence is long.
    fn may_be_free(self) -> bool {
        const LONG: usize = 20;
        self.source.words.len().min(self.target.words.len()) > if self.has_same_order() { LONG } else { LONG / 2 }
    }
}

#[derive(Clone, Copy)]
pub struct MeaningCheck<'a> {
    /// For the source, then the target.
    pub analysers: &'a [Analyser; 2],
    pub known: &'a dyn Translations,
}

impl MeaningCheck<'_> {
    /// Both texts may have tags.
    pub fn check(self, source: &str, translation: &str) -> Vec<Finding> {
        self.check_against(&self.read_source(source), translation)
    }

    /// For a source that has several translations to check.
    pub(crate) fn read_source<'s>(self, source: &'s str) -> Side<'s> {
        Side::new(source, &self.analysers[SOURCE])
    }

    /// The numbers by which another text in the source's language differs from it.
    pub(crate) fn other_numbers(self, source: &Side, other: &str) -> Vec<Finding> {
        numbers::compare(Pair { source, target: &Side::new(other, &self.analysers[SOURCE]), known: self.known })
            .findings
    }

    /// The words of another text in the source's language of which the source has the opposite, where a translation
    /// that was made from that text's still has their sense.
    pub(crate) fn kept_opposites(self, source: &Side, other: &str, translation: &str) -> Vec<Finding> {
        let other = &Side::new(other, &self.analysers[SOURCE]);
        let turned = opposites::check(Pair { source, target: other, known: self.known });
        let follows = || {
            !opposites::check(Pair {
                source: other,
                target: &Side::new(translation, &self.analysers[TARGET]),
                known: self.known,
            })
            .is_empty()
        };
        if turned.is_empty() || follows() { Vec::new() } else { turned }
    }

    pub(crate) fn check_against(self, source: &Side, translation: &str) -> Vec<Finding> {
        let target = &Side::new(translation, &self.analysers[TARGET]);
        let pair = Pair { source, target, known: self.known };
        let languages = self.analysers.each_ref().map(Analyser::language);
        let unusable = why_unusable(languages, source.tagged, translation);
        let mut findings = Vec::from_iter(unusable.map(|why| pair.finding(Fault::Unusable(why), None, None)));
        // The lists of one language say nothing of a text in another.
        let is_foreign = matches!(unusable, Some(Unusable::Untranslated | Unusable::WrongLanguage));
        if is_foreign || source.text.len().max(target.text.len()) > MOST_BYTES {
            return findings;
        }
        findings.extend(codes::check(pair));
        let numbers = numbers::compare(pair);
        findings.extend(negation::check(pair));
        findings.extend(quantities::check(pair, &numbers));
        findings.extend(numbers.findings);
        findings.extend(opposites::check(pair));
        findings.extend(language::left_over(pair));
        findings.extend(debris::check(pair));
        findings.extend(glue::check(pair));
        findings
    }
}

/// Why a text is no translation of a source at all, if it is none. Both may have tags.
pub fn why_unusable(languages: [&Language; 2], source: &str, translation: &str) -> Option<Unusable> {
    let [plain_source, plain] = [source, translation].map(reibun_text::tags::plain);
    chatter::check(languages[TARGET], &plain_source, &plain)
        .or_else(|| debris::misshapen(&plain_source, &plain))
        .or_else(|| language::check(languages, source, &plain))
}
