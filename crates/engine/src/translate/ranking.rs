//! The order of the engine `best`'s proposals, once each has been checked. Confidences are lowered to follow it.

use reibun_language::syntax::word::{self, Word};
use reibun_memory::pairs::Pair;
use reibun_memory::similarity::composed;
use reibun_text::tags;
use reibun_text::vocabulary::{Vocabulary, WordId};

use super::Engine;
use super::edits::kept_share;
use super::proposal::{Concern, Kind, Proposal};
use super::stretches::stretches;

/// A match of this percentage is near. Less this margin, that is about the share of it that can be kept.
const NEAR_PERCENT: u8 = 75;
const NEAR_MATCH_MARGIN: f32 = 0.3;
/// Below this, only the best proposal is shown.
const LEAST_CONFIDENCE: f32 = 0.1;
/// A provider of whose drafts the translator keeps less than this is poor, and they rank by their confidence.
const POOR: f32 = 0.5;
/// A draft gains by sharing more than half with a sure proposal from the examples.
const AGREEMENT_GAIN: f32 = 0.3;
/// What is left of a draft's confidence after a warning, after words that seem to be left out, and if it is no translation.
const AFTER_WARNING: f32 = 0.85;
const AFTER_OMISSION: f32 = 0.95;
const IF_UNUSABLE: f32 = 0.4;
/// Each proposal has at most this share of the confidence of a draft above it.
const STEP: f32 = 0.98;
const DRAFT_CONFIDENCES: [f32; 2] = [0.1, 0.95];

fn is_built(proposal: &Proposal) -> bool {
    matches!(proposal.kind, Kind::Composed | Kind::Repaired)
}

impl Engine {
    /// The source has its tags.
    pub(super) fn rank(&self, tagged: &str, proposals: &mut Vec<Proposal>) {
        let source = &tags::plain(tagged);
        self.rate_drafts(tagged, proposals);
        lower_warned(proposals);
        self.rate_matches(source, proposals);
        proposals.sort_by(|a, b| b.confidence.total_cmp(&a.confidence));
        // Other orders of the same untranslated words help nobody.
        let mut has_untranslated = false;
        proposals.retain(|own| own.untranslated_share() == 0.0 || !std::mem::replace(&mut has_untranslated, true));
        let least = proposals.first().map_or(0.0, |best| best.confidence.min(LEAST_CONFIDENCE));
        // Where nothing that was built is worth offering, a match is all the help there is.
        let is_quiet = proposals.iter().all(|proposal| proposal.kind == Kind::Fuzzy || !proposal.is_offered());
        proposals.retain(|own| own.confidence >= least || own.is_drafted() || (is_quiet && own.is_recalled()));
        match self.drafts.get(tagged).filter(|_| proposals.iter().any(Proposal::is_drafted)) {
            Some(draft) => self.put_draft_first(source, self.drafts.trust(draft), proposals),
            None => self.prefer_near_match(source, proposals),
        }
    }

    pub(super) fn rate_drafts(&self, tagged: &str, proposals: &mut [Proposal]) {
        let (Some(draft), Some(best)) = (self.drafts.get(tagged), proposals.iter().find(|own| own.is_drafted())) else {
            return;
        };
        let mut confidence = self.drafts.trust(draft);
        if let Some(rival) = proposals.iter().find(|own| is_built(own)) {
            confidence += AGREEMENT_GAIN * rival.confidence * (kept_share(&rival.text, &best.text) - 0.5);
        }
        for flag in &best.flags {
            confidence *= match flag.concern() {
                Concern::Unusable => IF_UNUSABLE,
                Concern::Omitted => AFTER_OMISSION,
                concern if concern.is_warning() => AFTER_WARNING,
                _ => 1.0,
            };
        }
        confidence = confidence.clamp(DRAFT_CONFIDENCES[0], DRAFT_CONFIDENCES[1]);
        for proposal in proposals.iter_mut().filter(|own| own.is_drafted()) {
            proposal.confidence = confidence;
            confidence *= STEP;
        }
    }

    /// An unchanged match is worth what it shares with the best translation, unless only a penalty keeps it from being exact.
    fn rate_matches(&self, source: &str, proposals: &mut [Proposal]) {
        let stands = |own: &Proposal| {
            let is_same =
                |pair: &Pair| own.same_words || (pair.penalty > 0 && composed(&pair.source) == composed(source.trim()));
            own.main_example.as_ref().is_some_and(|(pair, _)| is_same(pair) && self.obeys_terms(pair))
        };
        let is_rated = |own: &Proposal| !own.is_recalled() || (own.same_words && stands(own));
        let best = proposals
            .iter()
            .filter(|own| is_rated(own))
            .reduce(|best, own| if own.confidence > best.confidence { own } else { best });
        let Some((text, confidence)) = best.map(|best| (best.text.clone(), best.confidence)) else { return };
        for hit in proposals.iter_mut().filter(|own| own.is_recalled() && !stands(own)) {
            hit.confidence = confidence * kept_share(&hit.text, &text);
        }
    }

    /// Only a person's own sentence may stand above a draft, unless the provider is poor or the draft no translation.
    fn put_draft_first(&self, source: &str, trust: f32, proposals: &mut [Proposal]) {
        let is_unusable = proposals
            .iter()
            .any(|own| own.is_drafted() && own.flags.iter().any(|flag| flag.concern() == Concern::Unusable));
        let Some(draft) = proposals.iter().find(|own| own.is_drafted()).map(|own| own.confidence) else { return };
        let tier = |own: &Proposal| match own.kind {
            Kind::Draft | Kind::Mended => 1,
            // Only its tags, or where it was used, keep it from being exact.
            _ if own.confidence > draft
                && own
                    .main_example
                    .as_ref()
                    .is_some_and(|(pair, _)| own.same_words && composed(&pair.source) == composed(source.trim())) =>
            {
                0
            }
            _ if !own.flags.is_empty() => 2,
            _ if self.is_exchange(source, own) => 0,
            _ if (trust < POOR || is_unusable) && own.confidence > draft && own.is_offered() && is_built(own) => 0,
            _ => 2,
        };
        proposals.sort_by_cached_key(tier);
        let first = proposals.iter().position(Proposal::is_drafted).unwrap_or_default();
        proposals[..first].iter_mut().for_each(|own| own.confidence = own.confidence.max(draft / STEP));
        for at in first + 1..proposals.len() {
            proposals[at].confidence = proposals[at].confidence.min(STEP * proposals[at - 1].confidence);
        }
    }

    /// Whether a proposal is a pair of the memory in which just numbers, codes or terms were exchanged.
    fn is_exchange(&self, source: &str, proposal: &Proposal) -> bool {
        let Some((pair, _)) =
            proposal.main_example.as_ref().filter(|(pair, _)| is_built(proposal) && pair.penalty == 0)
        else {
            return false;
        };
        let mut vocabulary = Vocabulary::over(&self.vocabulary);
        let mut words = |side: usize, text: &str| -> Vec<Word> {
            stretches(&self.analysers[side], text)
                .iter()
                .flat_map(|tokens| word::intern(tokens, &mut vocabulary))
                .collect()
        };
        let (sources, targets) = (
            [words(0, source), words(0, &pair.source)],
            [words(1, &tags::plain(&proposal.text)), words(1, &pair.target)],
        );
        let terms = sources.each_ref().map(|words| self.lexicon.terms.find_longest(words, &vocabulary));
        let spelling = |word: &Word| if word.key.is_class() || word.byte_start == 0 { word.key } else { word.form };
        let forms =
            |side: usize| sources[side].iter().map(|word| if word.key.is_class() { word.form } else { word.key });
        // With one stand-in for each number, code and term.
        let outline = |side: usize| {
            let mut keys: Vec<_> = sources[side].iter().map(spelling).collect();
            terms[side].iter().rev().for_each(|term| drop(keys.splice(term.words.clone(), [WordId::START])));
            keys
        };
        // Articles and endings may follow a term, and nothing else.
        let rest = |side: usize| {
            let listed = terms[side]
                .iter()
                .flat_map(|term| term.translations)
                .map(|own| own.to_lowercase())
                .collect::<Vec<_>>()
                .join(" ");
            let is_in_term = |word: &Word| [word.key, word.lemma].iter().any(|&own| listed.contains(&vocabulary[own]));
            let others =
                targets[side].iter().filter(|word| listed.is_empty() || (word.is_content() && !is_in_term(word)));
            others
                .map(|word| if listed.is_empty() || word.key.is_class() { spelling(word).0 } else { word.stem })
                .collect::<Vec<_>>()
        };
        forms(0).ne(forms(1)) && outline(0) == outline(1) && rest(0) == rest(1)
    }

    /// Where what was built is far less sure than a near match is near, that match is better left alone. It must have
    /// the source's meaning, names and terms. A proposal with an unknown word stays first, since it shows what the match
    /// would hide.
    fn prefer_near_match(&self, source: &str, proposals: &mut [Proposal]) {
        let Some(best) = proposals.first().filter(|best| is_built(best) && !best.has_gaps()) else { return };
        let worth = |own: &Proposal| {
            let percent =
                own.main_example.as_ref().map(|(_, percent)| *percent).filter(|&percent| percent >= NEAR_PERCENT)?;
            let is_name = |word: &&str| word.chars().skip(1).any(|c| c.is_uppercase() || c.is_ascii_digit());
            let mut names = source.split(|c: char| !c.is_ascii_alphanumeric()).filter(is_name);
            let is_safe = own.kind == Kind::Fuzzy
                && !own.is_warned()
                && names.all(|name| own.text.contains(name) || !best.text.contains(name))
                && self.term_finder().faults(source, &own.text).is_empty();
            Some(f32::from(percent) / 100.0 - NEAR_MATCH_MARGIN).filter(|&worth| is_safe && worth > best.confidence)
        };
        let rated = proposals.iter().enumerate().filter_map(|(at, own)| Some((at, worth(own)?)));
        if let Some((at, worth)) = rated.max_by(|a, b| a.1.total_cmp(&b.1)) {
            proposals[at].confidence = worth;
            proposals[..=at].rotate_right(1);
        }
    }
}

/// What was built and may have changed the meaning comes after what was built and has not.
fn lower_warned(proposals: &mut [Proposal]) {
    let sound = proposals.iter().filter(|own| is_built(own) && !own.is_warned() && !own.has_gaps());
    let Some(ceiling) = sound.map(|own| STEP * own.confidence).reduce(f32::max) else { return };
    proposals
        .iter_mut()
        .filter(|own| is_built(own) && own.is_warned())
        .for_each(|own| own.confidence = own.confidence.min(ceiling));
}
