//! Translation by tree rules. As in the paper (4.2), all suitable rules are applied, and a language model picks.

use std::sync::Arc;

use reibun_language::syntax::phrases::PhraseTree;
use reibun_language::syntax::word::Word;
use reibun_text::spelling::fold;
use reibun_text::vocabulary::{Vocabulary, WordId};

use super::{induced, translations, units};
use crate::learn::language_model::Context;
use crate::learn::rules::tree::{Part as RulePart, Transfer, TreeRule};
use crate::learn::surface::{Capital, Placed};
use crate::translate::inflection::Wanted;
use crate::translate::part::Part;
use crate::translate::query::{Cover, Query, cover, members};

/// Translations kept for each phrase.
const BEAM: usize = 10;
const LANGUAGE_MODEL_WEIGHT: f32 = 0.5;
/// Offsets the language model's liking for short sentences.
const WORD_BONUS: f32 = 2.2;
/// The log share of a form that the memory lacks and a rule asks for.
const GENERATED: f32 = -2.5;

#[derive(Clone, Default)]
struct Derivation {
    parts: Vec<Arc<Part>>,
    /// Without the language model.
    score: f32,
    /// The head word's translation, and what its inflection has added to the score.
    head: Option<Word>,
    lift: f32,
}

struct Transferrer<'a> {
    query: &'a Query<'a>,
    tree: PhraseTree,
    translatable: Cover,
}

impl<'a> Transferrer<'a> {
    fn new(query: &'a Query<'a>, vocabulary: &Vocabulary) -> Self {
        Self {
            query,
            tree: PhraseTree::derive(&query.words, vocabulary),
            translatable: query.rules.translatable(&query.words),
        }
    }

    fn rule(&self, phrase: usize) -> Option<&'a TreeRule> {
        self.query.rules.tree.rule_of(&self.tree, phrase, self.translatable)
    }

    fn best(&self, derivations: Vec<Derivation>, is_whole: bool) -> Vec<Derivation> {
        let rate = |derivation: Derivation| {
            let keys: Vec<u32> = derivation
                .parts
                .iter()
                .flat_map(|part| &part.words)
                .map(|placed| placed.word.key.0)
                .chain(is_whole.then_some(WordId::END.0))
                .collect();
            let fluency = self
                .query
                .models
                .words
                .score_all(if is_whole { Context::START } else { Context::NONE }, keys.iter().copied());
            (derivation.score + LANGUAGE_MODEL_WEIGHT * fluency + WORD_BONUS * keys.len() as f32, keys, derivation)
        };
        let mut rated: Vec<_> = derivations.into_iter().map(rate).collect();
        rated.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut seen = rustc_hash::FxHashSet::default();
        rated
            .into_iter()
            .filter_map(|(_, keys, derivation)| seen.insert(keys).then_some(derivation))
            .take(BEAM)
            .collect()
    }

    fn join(&self, left: &[Derivation], right: &[Derivation], takes_head: bool) -> Vec<Derivation> {
        let join = |a: &Derivation, b: &Derivation| {
            let Derivation { head, lift, .. } = *if takes_head { b } else { a };
            Derivation { parts: [&a.parts[..], &b.parts].concat(), score: a.score + b.score, head, lift }
        };
        // Both lists are ranked, so a poor one is tried only with a good one.
        let pairs =
            left.iter().enumerate().flat_map(|(rank, a)| right.iter().take(2 * BEAM / (rank + 1)).map(move |b| (a, b)));
        self.best(pairs.map(|(a, b)| join(a, b)).collect(), false)
    }

    /// The terminal rules: for each word, its translations. A unit's stand at its highest word.
    fn terminals(&mut self, vocabulary: &mut Vocabulary) -> Vec<Vec<Derivation>> {
        let (words, mut derivations) = (&self.query.words, vec![vec![Derivation::default()]; self.query.words.len()]);
        for unit in units(self.query, true, vocabulary) {
            let top = unit
                .clone()
                .rfind(|&at| words[at].head().is_none_or(|head| !unit.contains(&head)))
                .unwrap_or(unit.start);
            let mut found = translations(self.query, unit.clone(), vocabulary);
            if unit.len() > 1 || self.query.terms.iter().any(|term| term.words == unit) {
                self.translatable |= cover(unit.clone().filter(|&at| !words[at].function || at == top));
            }
            let is_content = self.translatable >> top & 1 == 1 && found.iter().any(|(part, _)| !part.words.is_empty());
            found.retain(|(part, _)| !is_content || !part.words.is_empty());
            let derivation = |(part, share): (Part, f32)| {
                let head = part.words.iter().map(|placed| placed.word).rfind(|word| !word.function);
                Derivation { parts: vec![part.into()], score: share.ln(), head, lift: 0.0 }
            };
            derivations[top] = found.into_iter().map(derivation).collect();
        }
        derivations
    }

    /// Scores the head's inflection by the rule, and adds the form that the rule usually has if no derivation has it.
    fn inflected(
        &self,
        derivations: &[Derivation],
        phrase: usize,
        transfer: &Transfer,
        vocabulary: &mut Vocabulary,
    ) -> Vec<Derivation> {
        let mut derivations = derivations.to_vec();
        let usual =
            transfer.inflections.first().filter(|(feats, count)| !feats.is_empty() && 2 * count >= transfer.instances);
        let is_missing = |feats: &str| {
            derivations.iter().all(|derivation| derivation.head.is_none_or(|head| &vocabulary[head.feats] != feats))
        };
        if let (Some((feats, _)), Some(best)) = (usual.filter(|(feats, _)| is_missing(feats)), derivations.first())
            && let Some(old) = best.head
            && let Some(new) = self.query.inflector.inflect(&old, Wanted::Features(feats), vocabulary)
        {
            let swap = |part: &Arc<Part>| {
                let words = part
                    .words
                    .iter()
                    .map(|placed| if placed.word == old { Placed { word: new, ..*placed } } else { *placed })
                    .collect();
                Arc::new(Part { words, ..Part::clone(part) })
            };
            derivations.push(Derivation {
                parts: best.parts.iter().map(swap).collect(),
                score: best.score + GENERATED,
                head: Some(new),
                ..*best
            });
        }
        let label = &self.tree.phrases[self.tree.phrases[phrase].head].label;
        for derivation in &mut derivations {
            let lift = derivation
                .head
                .map_or(0.0, |head| self.query.rules.tree.lift(transfer, label, &vocabulary[head.feats]));
            (derivation.score, derivation.lift) = (derivation.score + lift - derivation.lift, lift);
        }
        derivations
    }

    fn phrase(&self, at: usize, below: &[Vec<Derivation>], vocabulary: &mut Vocabulary) -> Vec<Derivation> {
        let phrase = &self.tree.phrases[at];
        let is_head = |child: usize| self.tree.phrases[child].head == phrase.head;
        let absorbed = phrase
            .children
            .iter()
            .map(|&child| self.tree.phrases[child].leaves)
            .filter(|leaves| leaves & self.translatable == 0)
            .fold(0, |all, own| all | own);
        let mut found = Vec::new();
        for (rule, transfer) in self
            .rule(at)
            .into_iter()
            .flat_map(|rule| rule.usable(&self.query.lexicon.switched_off).take(4).map(move |own| (rule, own)))
        {
            let own = Part { cover: absorbed, rule: Some(rule.name(transfer).into()), ..induced(0..0, &[]) };
            let mut derivations = vec![Derivation {
                parts: vec![own.clone().into()],
                score: (transfer.instances as f32 / rule.clean as f32).ln(),
                ..Derivation::default()
            }];
            for part in &transfer.parts {
                derivations = match part {
                    RulePart::Child(number, _) => {
                        let Some(&child) = phrase.children.get(usize::from(*number)) else { continue };
                        let inflected = (is_head(child) && absorbed != 0)
                            .then(|| self.inflected(&below[child], at, transfer, vocabulary));
                        self.join(&derivations, inflected.as_ref().unwrap_or(&below[child]), is_head(child))
                    }
                    RulePart::Word(_, words) => {
                        let derivation = |(text, count): &(smol_str::SmolStr, u32)| {
                            let word = self
                                .query
                                .rules
                                .paradigms
                                .word(vocabulary.get(&fold(text)).or(vocabulary.get(text))?)?;
                            let words = vec![Placed {
                                word,
                                source: members(absorbed).next().map(|at| at as u8),
                                follows: false,
                                capital: Capital::UNKNOWN,
                            }];
                            Some(Derivation {
                                parts: vec![Part { words, ..own.clone() }.into()],
                                score: (*count as f32 / transfer.instances as f32).ln(),
                                ..Derivation::default()
                            })
                        };
                        self.join(&derivations, &words.iter().take(3).filter_map(derivation).collect::<Vec<_>>(), false)
                    }
                };
            }
            found.extend(derivations);
        }
        // The children may also keep their order and the dictionary's words, since the parse may be wrong.
        let mut plain = vec![Derivation::default()];
        phrase.children.iter().for_each(|&child| plain = self.join(&plain, &below[child], is_head(child)));
        self.best([found, plain].concat(), false)
    }
}

pub(in crate::translate) fn translate(query: &Query, vocabulary: &mut Vocabulary) -> Vec<Part> {
    let mut transferrer = Transferrer::new(query, vocabulary);
    let mut derivations = transferrer.terminals(vocabulary);
    let ending = derivations.split_off(transferrer.tree.leaves.len());
    for phrase in derivations.len()..transferrer.tree.phrases.len() {
        derivations.push(transferrer.phrase(phrase, &derivations, vocabulary));
    }
    let whole = ending
        .iter()
        .fold(derivations.pop().unwrap_or_default(), |derivations, mark| transferrer.join(&derivations, mark, false));
    let best = transferrer.best(whole, true).into_iter().next().unwrap_or_default();
    best.parts.iter().filter(|part| part.cover != 0 || !part.words.is_empty()).map(|part| Part::clone(part)).collect()
}

/// What a tree rule says of the order of two phrases.
pub(in crate::translate) struct Order {
    /// Their head words, in the target's order.
    pub(in crate::translate) heads: [usize; 2],
    /// From 0 to 1.
    pub(in crate::translate) strength: f32,
    pub(in crate::translate) is_swapped: bool,
    pub(in crate::translate) rule: Arc<str>,
}

pub(in crate::translate) fn orders(query: &Query, vocabulary: &Vocabulary) -> Vec<Order> {
    let transferrer = Transferrer::new(query, vocabulary);
    let phrases = &transferrer.tree.phrases;
    let order = |at: usize| {
        let &[left, right] = &phrases[at].children[..] else { return None };
        let heads = [left, right].map(|child| phrases[child].head);
        let rule =
            transferrer.rule(at).filter(|_| heads.iter().all(|head| transferrer.translatable >> head & 1 == 1))?;
        let is_swapped = |transfer: &Transfer| {
            transfer
                .parts
                .iter()
                .find_map(|part| if let RulePart::Child(child, _) = part { Some(*child == 1) } else { None })
                == Some(true)
        };
        let transfers = || rule.usable(&query.lexicon.switched_off);
        let lead = transfers().map(|own| own.instances as f32 * if is_swapped(own) { 1.0 } else { -1.0 }).sum::<f32>()
            / (rule.clean as f32 + 2.0);
        let transfer = transfers().find(|own| is_swapped(own) == (lead > 0.0))?;
        Some(Order {
            heads: if lead > 0.0 { [heads[1], heads[0]] } else { heads },
            strength: lead.abs(),
            is_swapped: lead > 0.0,
            rule: rule.name(transfer).into(),
        })
    };
    (transferrer.tree.leaves.len()..phrases.len()).filter_map(order).collect()
}
