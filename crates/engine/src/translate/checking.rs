//! Puts proposals through the meaning check, with what the project knows of words.

use reibun_language::syntax::word;
use reibun_text::checks::Check;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::{SOURCE, TARGET, tags};

use super::proposal::{Flag, Kind, Proposal};
use super::{Engine, roles};
use crate::meaning::{Fault, Finding, MeaningCheck, Side, Translations};
use crate::translate::warning::Warning;

/// The share of a word's links that makes another its translation, and the fewest links that show it.
const LEAST_SHARE: f32 = 0.25;
const LEAST_LINKS: f32 = 0.5;
/// It takes so many to show that a word has a negation in it.
const LEAST_NEGATED_LINKS: f32 = 2.5;

impl Translations for Engine {
    fn translates(&self, source: &str, target: &str) -> bool {
        let glossaries = [&self.lexicon.terms, &self.lexicon.admitted, &self.lexicon.dictionary];
        // A glossary lists the singular.
        let forms = source.char_indices().rev().take(2).map(|(at, _)| &source[..at]).filter(|own| own.len() > 2);
        let is_listed = |form: &str| {
            let mut listed = glossaries.iter().flat_map(|glossary| glossary.translations(form));
            listed.any(|own| own.len() > 2 && target.starts_with(&own.to_lowercase()))
        };
        let is_linked = || {
            let [links, share] = self.models.links.of_keys(self.vocabulary.get(source)?, self.vocabulary.get(target)?);
            let negates = self.profiles()[TARGET].negation.words.contains(&target);
            Some(share >= LEAST_SHARE && links >= if negates { LEAST_NEGATED_LINKS } else { LEAST_LINKS })
        };
        is_linked() == Some(true) || forms.chain([source]).any(is_listed)
    }
}

impl Engine {
    pub fn meaning_check(&self) -> MeaningCheck<'_> {
        MeaningCheck { analysers: &self.analysers, known: self }
    }

    /// Adds a flag for each finding that the translator has not silenced. The texts have their tags.
    pub(super) fn flag_meaning(&self, source: &str, proposals: &mut [Proposal]) {
        let side = self.meaning_check().read_source(source);
        for proposal in proposals {
            let mut findings = self.meaning_check().check_against(&side, &proposal.text);
            match proposal.kind {
                Kind::Fuzzy => {
                    self.compare_sources(&side, proposal, &mut findings);
                    proposal.flags.extend(self.turned_roles(source, proposal));
                }
                // Their pieces say just which words are not translated.
                Kind::Repaired | Kind::Composed => {
                    findings.retain(|own| !own.fault.is_about_whole_text());
                    let is_news = proposal.kind == Kind::Repaired
                        && findings.iter().all(|own| own.fault.check() != Check::Opposite);
                    proposal.flags.extend(is_news.then(|| self.kept_opposite(&side, proposal)).flatten());
                }
                Kind::Exact | Kind::Draft | Kind::Mended => {}
            }
            findings
                .retain(|own| !self.verdicts.silence(source, &proposal.text, own.fault.check(), &own.fault.about()));
            proposal.flags.extend(findings.into_iter().map(Flag::from));
            proposal.flags.sort_by_key(|flag| flag.concern());
        }
    }

    /// For a repair of an example that says the opposite, unless the translation has plainly followed.
    fn kept_opposite(&self, side: &Side, repair: &Proposal) -> Option<Flag> {
        let (pair, _) = repair.main_example.as_ref()?;
        let Finding { fault: Fault::Opposite([_, old]), source, .. } =
            self.meaning_check().kept_opposites(side, &pair.source, &repair.text).pop()?
        else {
            return None;
        };
        Some(Flag { source, ..Warning::KeptOpposite(old).into() })
    }

    /// For a match that has two of the source's nouns the other way round.
    fn turned_roles(&self, source: &str, hit: &Proposal) -> Option<Flag> {
        let (pair, _) = hit.main_example.as_ref().filter(|_| !hit.same_words)?;
        let mut vocabulary = Vocabulary::over(&self.vocabulary);
        let [example] = self.examples.of_pair(pair.id) else { return None };
        let [tokens] = &self.source_stretches(&tags::plain(source))[..] else { return None };
        let nouns = roles::exchanged(&word::intern(tokens, &mut vocabulary), &example.source, self.profiles()[SOURCE])?;
        Some(roles::warning(&example.source, nouns, &vocabulary).into())
    }

    /// Where a match differs from its own source in the same way, its translator chose to say it so. And a number
    /// by which the two sources differ is a fault, however the translation words it.
    fn compare_sources(&self, side: &Side, hit: &Proposal, findings: &mut Vec<Finding>) {
        let Some((pair, _)) = hit.main_example.as_ref().filter(|_| !hit.same_words) else { return };
        findings.retain(|own| !own.fault.is_about_whole_text());
        if !findings.is_empty() {
            let chosen = self.meaning_check().check(&pair.source, &pair.target);
            findings.retain(|own| chosen.iter().all(|other| other.fault != own.fault));
        }
        if findings.iter().all(|own| own.fault.check() != Check::Numbers) {
            let numbers = self.meaning_check().other_numbers(side, &pair.source).into_iter();
            findings.extend(numbers.map(|own| Finding { target: Vec::new(), ..own }));
        }
    }
}

impl From<Finding> for Flag {
    fn from(Finding { fault, source, target }: Finding) -> Self {
        Self { warning: Warning::Meaning(fault), source, target }
    }
}
