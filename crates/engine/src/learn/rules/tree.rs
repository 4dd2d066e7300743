//! Transfer rules between phrase structures (Varga and Yokoyama, 3.2).

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;
use smol_str::SmolStr;

use reibun_language::lexicon::{Glossary, squash};
use reibun_language::syntax::phrases::PhraseTree;
use reibun_memory::pairs::PairId;
use reibun_text::bits::{Cover, cover, extent, members};
use reibun_text::hashing::{hash_text, mix};
use reibun_text::{SOURCE, TARGET};

use super::{SwitchedOff, note_example, ranked};

/// A transfer rule is used, and counts for the recall, with so many instances (4).
const LEAST_INSTANCES: u32 = 2;
const VARIANTS_KEPT: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Kind {
    Head,
    Regular,
    Lexical,
}

/// Two trees, and what the dictionary, whose entries are the terminal rules, says of their words.
pub struct TreePair {
    pub pair: PairId,
    pub trees: [PhraseTree; 2],
    /// The leaves that have a translation in the dictionary.
    pub(crate) translatable: [Cover; 2],
    /// For each source leaf, the target leaves that translate it.
    pub matches: Vec<Cover>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Part {
    /// The translation of the source's child with this number, and its category.
    Child(u8, SmolStr),
    /// A function word that only the target has: its category, and its words with their counts.
    Word(SmolStr, Vec<(SmolStr, u32)>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Transfer {
    label: SmolStr,
    pub parts: Vec<Part>,
    /// The inflections of the head's translation, with their counts.
    pub(crate) inflections: Vec<(SmolStr, u32)>,
    pub(crate) instances: u32,
    pub examples: Vec<PairId>,
    /// The hash of its name.
    id: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct TreeRule {
    pub kind: Kind,
    source: String,
    /// How many candidates it got, and how many of those were clean.
    candidates: u32,
    pub(crate) clean: u32,
    /// The commonest first.
    transfers: Vec<Transfer>,
}

impl TreeRule {
    pub(crate) fn usable<'a>(&'a self, off: &SwitchedOff) -> impl Iterator<Item = &'a Transfer> {
        self.transfers.iter().filter(move |own| own.instances >= LEAST_INSTANCES && !off.contains(&own.id))
    }

    /// The paper's three: all candidates, the clean ones, and this one's.
    pub fn counts(&self, transfer: &Transfer) -> [u32; 3] {
        [self.candidates, self.clean, transfer.instances]
    }

    /// It has no counts and no inflection, so that it stays the same when rules are learned again.
    pub fn name(&self, transfer: &Transfer) -> String {
        let is_alone = transfer.parts.iter().filter(|part| matches!(part, Part::Child(..))).count() == 1;
        let part = |part: &Part| match part {
            Part::Child(_, label) if is_alone => label.to_string(),
            Part::Child(child, label) => format!("{label}{}", child + 1),
            Part::Word(label, _) => label.to_string(),
        };
        format!(
            "{} = {} > {}",
            self.source,
            transfer.label,
            transfer.parts.iter().map(part).collect::<Vec<_>>().join(" + ")
        )
    }
}

impl Transfer {
    /// A hash of its order and of its function words' categories.
    fn shape(&self) -> u64 {
        self.parts.iter().fold(0, |hash, part| match part {
            Part::Child(child, _) => mix(hash, (*child).into()),
            Part::Word(label, _) => mix(hash, hash_text(label)),
        })
    }

    /// The head's usual inflection, and the usual function words.
    pub fn describe(&self) -> String {
        let words = self.parts.iter().filter_map(|part| {
            if let Part::Word(_, words) = part { Some(format!("“{}”", words.first()?.0)) } else { None }
        });
        let inflection =
            self.inflections.first().filter(|(text, count)| !text.is_empty() && 2 * count >= self.instances);
        words.chain(inflection.map(|(text, _)| format!("<{text}>"))).collect::<Vec<_>>().join(" ")
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct TreeRules {
    /// By the hash of their source side. Only the solved ones.
    rules: FxHashMap<u64, TreeRule>,
    /// For each [`Kind`], the frequency of all source rules, and of those that have a transfer rule.
    coverage: [[u32; 2]; 3],
    /// How often the translation of a word of each category has each inflection; the key "" counts all.
    inflections: FxHashMap<SmolStr, FxHashMap<SmolStr, u32>>,
}

/// The source side of a phrase's rule. A word with no translation stands for itself (instantiate), and a phrase is told
/// apart by its marker where that decides its place or the meaning of another function word.
fn source_side(tree: &PhraseTree, at: usize, translatable: Cover) -> String {
    let phrase = &tree.phrases[at];
    let has_function_word = phrase.children.iter().any(|&child| tree.phrases[child].leaves & translatable == 0);
    let mut text = format!("{} >", phrase.label);
    for (number, child) in phrase.children.iter().map(|&child| &tree.phrases[child]).enumerate() {
        text += if number == 0 { " " } else { " + " };
        match child.leaves & translatable {
            0 => members(child.leaves).for_each(|leaf| text += &tree.leaves[leaf].word),
            _ => text += &child.label,
        }
        if let Some(marker) = child
            .marker
            .filter(|_| child.leaves & translatable != 0 && (child.head != phrase.head || has_function_word))
        {
            text.extend(["[", &tree.leaves[marker].word, "]"]);
        }
    }
    text
}

/// One occurrence of a source rule.
struct Instance {
    pair: PairId,
    key: u64,
    source: String,
    kind: Kind,
    /// The rules of the children, which must be solved first.
    below: SmallVec<[u64; 2]>,
    /// None without any correspondence, and an error if it is unfit.
    candidate: Option<Result<Transfer, ()>>,
}

impl TreePair {
    /// Two words match where the dictionary lists their stems.
    pub fn by_dictionary(trees: Vec<[PhraseTree; 2]>, dictionary: &Glossary) -> Vec<Self> {
        let targets: FxHashSet<SmolStr> = dictionary.all_translations().map(squash).collect();
        let pair = |(at, trees): (i64, [PhraseTree; 2])| {
            let stems: Vec<SmolStr> = trees[TARGET].leaves.iter().map(|leaf| squash(&leaf.stem)).collect();
            let listed: Vec<&[SmolStr]> =
                trees[SOURCE].leaves.iter().map(|leaf| dictionary.translations(&leaf.stem)).collect();
            let matches = listed
                .iter()
                .map(|own| cover((0..stems.len()).filter(|&leaf| own.iter().any(|word| squash(word) == stems[leaf]))))
                .collect();
            let translatable = [
                cover((0..listed.len()).filter(|&leaf| !listed[leaf].is_empty())),
                cover((0..stems.len()).filter(|&leaf| targets.contains(&stems[leaf]))),
            ];
            Self { pair: PairId(at), trees, translatable, matches }
        };
        (1..).zip(trees).map(pair).collect()
    }

    fn matched(&self, phrase: usize) -> Cover {
        let all = cover(0..self.trees[TARGET].leaves.len());
        members(self.trees[SOURCE].phrases[phrase].leaves).fold(0, |found, leaf| found | self.matches[leaf]) & all
    }

    /// The lowest target phrase that holds the translations of a source phrase's words (identify_match). The highest
    /// source phrase of those words also takes the function words around it.
    fn counterpart(&self, phrase: usize) -> Option<usize> {
        let (matched, [source, target]) = (self.matched(phrase), &self.trees);
        let upward = |at: usize| std::iter::successors(Some(at), |&at| target.phrases[at].parent);
        let fits = |&at: &usize| {
            matched & !target.phrases[at].leaves == 0 && (target.has_bare_words || at >= target.leaves.len())
        };
        let lowest = upward(members(matched).next()?).find(fits)?;
        let content = |side: usize, at: usize| self.trees[side].phrases[at].leaves & self.translatable[side];
        let is_highest = phrase >= source.leaves.len()
            && source.phrases[phrase].parent.is_none_or(|parent| content(0, parent) != content(0, phrase));
        upward(lowest).take_while(|&at| at == lowest || (is_highest && content(1, at) == content(1, lowest))).last()
    }

    /// Unfit if the counterpart has a word with a translation that the source phrase lacks (clean_candidates).
    fn candidate(&self, at: usize, counterparts: &[Option<usize>]) -> Option<Result<Transfer, ()>> {
        let ([source, target], whole) = (&self.trees, &self.trees[TARGET].phrases[counterparts[at]?]);
        let is_clean = |own: usize, leaves: Cover| leaves & self.translatable[TARGET] & !self.matched(own) == 0;
        let children = source.phrases[at]
            .children
            .iter()
            .enumerate()
            .filter(|(_, child)| source.phrases[**child].leaves & self.translatable[SOURCE] != 0);
        let block = |(number, &child): (usize, &usize)| {
            let own = &target.phrases[counterparts[child]?];
            let is_phrase = child >= source.leaves.len() && is_clean(child, own.leaves);
            let leaves = if is_phrase { own.leaves } else { cover(extent(self.matched(child))) };
            let label = if leaves.count_ones() == 1 { &target.phrases[extent(leaves).start].label } else { &own.label };
            Some((leaves, Part::Child(number as u8, label.clone())))
        };
        let Some(mut parts) = children.map(block).collect::<Option<Vec<_>>>() else { return Some(Err(())) };
        let taken = parts.iter().fold(0, |all, (leaves, _)| all | leaves);
        if !is_clean(at, whole.leaves)
            || parts.iter().map(|(leaves, _)| leaves.count_ones()).sum::<u32>() != taken.count_ones()
        {
            return Some(Err(()));
        }
        parts.extend(members(whole.leaves & !taken).map(|leaf| {
            (1 << leaf, Part::Word(target.phrases[leaf].label.clone(), vec![(target.leaves[leaf].word.clone(), 1)]))
        }));
        parts.sort_by_key(|(leaves, _)| leaves.trailing_zeros());
        let inflections = self.inflection(at).map(|text| (text.clone(), 1)).into_iter().collect();
        let label = if whole.children.is_empty() { &source.phrases[at].label } else { &whole.label }.clone();
        Some(Ok(Transfer {
            label,
            parts: parts.into_iter().map(|(_, part)| part).collect(),
            inflections,
            instances: 1,
            examples: vec![self.pair],
            id: 0,
        }))
    }

    /// That of the translation of a phrase's head, or else of its only word that has one.
    fn inflection(&self, at: usize) -> Option<&SmolStr> {
        let own =
            Some(self.matched(self.trees[SOURCE].phrases[at].head)).filter(|&own| own != 0).unwrap_or(self.matched(at));
        members(own & self.translatable[TARGET]).last().map(|leaf| &self.trees[TARGET].leaves[leaf].inflection)
    }

    fn instances(&self) -> Vec<Instance> {
        let source = &self.trees[SOURCE];
        let counterparts: Vec<_> = (0..source.phrases.len()).map(|at| self.counterpart(at)).collect();
        let (mut instances, mut keys) = (Vec::new(), vec![None; source.phrases.len()]);
        for (at, phrase) in source
            .phrases
            .iter()
            .enumerate()
            .skip(source.leaves.len())
            .filter(|(_, phrase)| phrase.leaves & self.translatable[SOURCE] != 0)
        {
            let (text, below) = (
                source_side(source, at, self.translatable[SOURCE]),
                phrase.children.iter().filter_map(|&child| keys[child]).collect::<SmallVec<_>>(),
            );
            let kind = if phrase.parent.is_none() {
                Kind::Head
            } else if below.is_empty() {
                Kind::Lexical
            } else {
                Kind::Regular
            };
            let key = *keys[at].insert(hash_text(&text));
            instances.push(Instance {
                pair: self.pair,
                key,
                source: text,
                kind,
                below,
                candidate: self.candidate(at, &counterparts),
            });
        }
        instances
    }
}

fn tally(counts: &mut Vec<(SmolStr, u32)>, more: &[(SmolStr, u32)]) {
    for (text, count) in more {
        match counts.iter_mut().find(|(own, _)| own == text) {
            Some((_, sum)) => *sum += count,
            None => counts.push((text.clone(), *count)),
        }
    }
}

/// Candidates with the same order and the same categories of function words are one transfer rule.
fn group<'a>(candidates: impl Iterator<Item = (PairId, &'a Transfer)>) -> Vec<Transfer> {
    let mut groups = BTreeMap::<u64, Transfer>::new();
    for (pair, candidate) in candidates {
        let add = |sum: &mut Transfer| {
            sum.instances += 1;
            note_example(&mut sum.examples, pair);
            tally(&mut sum.inflections, &candidate.inflections);
            for parts in sum.parts.iter_mut().zip(&candidate.parts) {
                if let (Part::Word(_, words), Part::Word(_, more)) = parts {
                    tally(words, more);
                }
            }
        };
        groups.entry(candidate.shape()).and_modify(add).or_insert_with(|| candidate.clone());
    }
    let mut transfers: Vec<Transfer> = groups.into_values().filter(|own| own.instances >= LEAST_INSTANCES).collect();
    transfers.sort_by_key(|own| std::cmp::Reverse(own.instances));
    transfers.truncate(VARIANTS_KEPT);
    for transfer in &mut transfers {
        let words = transfer
            .parts
            .iter_mut()
            .filter_map(|part| if let Part::Word(_, words) = part { Some(words) } else { None });
        words.chain([&mut transfer.inflections]).for_each(|counts| *counts = ranked(counts.drain(..)));
    }
    transfers
}

impl TreeRules {
    pub fn learn(pairs: impl ParallelIterator<Item = TreePair>) -> Self {
        let read = |pair: TreePair| {
            let leaves = (0..pair.trees[SOURCE].leaves.len()).filter_map(|leaf| {
                Some([pair.trees[SOURCE].phrases[leaf].label.clone(), pair.inflection(leaf)?.clone()])
            });
            (pair.instances(), leaves.collect::<Vec<_>>())
        };
        let (instances, inflections): (Vec<_>, Vec<_>) = pairs.map(read).unzip();
        let mut learned = Self::default();
        for [label, inflection] in inflections.into_iter().flatten() {
            let counts = learned.inflections.entry(label).or_default();
            *counts.entry("".into()).or_default() += 1;
            *counts.entry(inflection.clone()).or_default() += u32::from(!inflection.is_empty());
        }
        // Bottom-up (solve_rule): a rule is attempted wherever the rules of its children are solved.
        let (mut solved, mut by_rule) = (FxHashSet::default(), FxHashMap::<u64, Vec<&Instance>>::default());
        let is_ready =
            |instance: &Instance, solved: &FxHashSet<u64>| instance.below.iter().all(|key| solved.contains(key));
        instances.iter().flatten().for_each(|instance| by_rule.entry(instance.key).or_default().push(instance));
        loop {
            let is_solved = |own: &[&Instance]| {
                own.iter().any(|instance| matches!(instance.candidate, Some(Ok(_))) && is_ready(instance, &solved))
            };
            let new: Vec<u64> = by_rule
                .iter()
                .filter(|(key, own)| !solved.contains(*key) && is_solved(own))
                .map(|(key, _)| *key)
                .collect();
            if new.is_empty() {
                break;
            }
            solved.extend(new);
        }
        for (key, own) in by_rule {
            let candidates = || {
                own.iter()
                    .filter(|instance| is_ready(instance, &solved))
                    .filter_map(|instance| Some((instance.pair, instance.candidate.as_ref()?)))
            };
            let clean = || candidates().filter_map(|(pair, candidate)| Some((pair, candidate.as_ref().ok()?)));
            let Instance { kind, source, .. } = own[0];
            let [frequency, candidates, clean_count] =
                [own.len(), candidates().count(), clean().count()].map(|count| count as u32);
            let mut rule =
                TreeRule { kind: *kind, source: source.clone(), candidates, clean: clean_count, transfers: Vec::new() };
            rule.transfers = group(clean())
                .into_iter()
                .map(|transfer| Transfer { id: hash_text(&rule.name(&transfer)), ..transfer })
                .collect();
            learned.coverage[*kind as usize][0] += frequency;
            if !rule.transfers.is_empty() {
                learned.coverage[*kind as usize][1] += frequency;
                learned.rules.insert(key, rule);
            }
        }
        learned
    }

    pub(crate) fn rule_of(&self, tree: &PhraseTree, phrase: usize, translatable: Cover) -> Option<&TreeRule> {
        self.rules.get(&hash_text(&source_side(tree, phrase, translatable)))
    }

    pub fn all(&self) -> impl Iterator<Item = (&TreeRule, &Transfer)> {
        self.rules.values().flat_map(|rule| rule.transfers.iter().map(move |transfer| (rule, transfer)))
    }

    /// The leaves of the first phrase that follows the transfer rule with this id, and of its counterpart.
    pub(super) fn locate(&self, id: u64, pair: &TreePair) -> Option<[Cover; 2]> {
        let ((rule, transfer), [source, target]) = (self.all().find(|(_, own)| own.id == id)?, &pair.trees);
        let counterparts: Vec<_> = (0..source.phrases.len()).map(|at| pair.counterpart(at)).collect();
        let follows = |&at: &usize| {
            source_side(source, at, pair.translatable[SOURCE]) == rule.source
                && matches!(pair.candidate(at, &counterparts), Some(Ok(own)) if own.shape() == transfer.shape())
        };
        let at = (source.leaves.len()..source.phrases.len()).find(follows)?;
        Some([source.phrases[at].leaves, target.phrases[counterparts[at]?].leaves])
    }

    /// The paper's weighted recall (4.1) for each [`Kind`], in percent.
    pub fn recall(&self) -> [f32; 3] {
        self.coverage.map(|[all, solved]| 100.0 * solved as f32 / all.max(1) as f32)
    }

    /// The logarithm of how much likelier a transfer rule makes an inflection of a word of this category.
    pub(crate) fn lift(&self, transfer: &Transfer, label: &str, inflection: &str) -> f32 {
        let Some(counts) = self.inflections.get(label).filter(|_| !inflection.is_empty()) else { return 0.0 };
        let usual = (counts.get(inflection).copied().unwrap_or(0) as f32 + 1.0)
            / (counts.get("").copied().unwrap_or(0) as f32 + 1.0);
        let own = transfer.inflections.iter().find(|(text, _)| text == inflection).map_or(0, |(_, count)| *count);
        ((own as f32 + 5.0 * usual) / (transfer.instances as f32 + 5.0) / usual).ln()
    }
}
