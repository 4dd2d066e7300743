//! The shallow transfer rules of ReTraTos, and how they are applied (3.2).

use std::ops::Range;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use reibun_language::syntax::morphology::Agreement;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_memory::pairs::PairId;
use reibun_text::hashing::mix;
use reibun_text::vocabulary::{Vocabulary, WordId};

use super::dictionary::head_of;
use super::paradigms::Paradigms;
use super::{Rules, SwitchedOff};

/// Whether a rule tests morphological values, and lexical ones. An ambiguous pattern is settled by the first, then
/// by the second, then by both.
pub(super) const FILTERS: [[bool; 2]; 4] = [[false, false], [true, false], [false, true], [true, true]];

/// A source word, or a unit of several, with its translation by the dictionary.
#[derive(Clone)]
pub(crate) struct Item {
    pub words: Range<usize>,
    pub target: Vec<Word>,
    pub(super) is_function: bool,
    /// All that a rule can test.
    pub(super) facts: Test,
}

/// What a rule asks of one item.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub(crate) struct Test {
    pub tag: Upos,
    /// A function word's key.
    pub word: Option<WordId>,
    /// For a noun, those of its translation: that is where genders differ.
    pub agreement: Agreement,
    /// For another content word, its own features.
    pub(crate) feats: WordId,
}

impl Test {
    pub(super) fn filtered(self, [by_morphology, by_word]: [bool; 2]) -> Self {
        let bare = if by_morphology {
            self
        } else {
            Self { agreement: Agreement::default(), feats: WordId::default(), ..self }
        };
        Self { word: self.word.filter(|_| by_word), ..bare }
    }

    fn hash(self, seed: u64) -> u64 {
        let [gender, number] = self.agreement.0.map(|value| value.map_or(0, |value| u64::from(value) + 1));
        mix(
            mix(seed, u64::from(self.feats.0) << 16 | (self.tag as u64) << 8 | gender << 4 | number),
            self.word.map_or(0, |word| word.0.into()),
        )
    }
}

pub(super) fn condition(items: &[Item], filter: [bool; 2]) -> u64 {
    items.iter().fold(0, |hash, item| item.facts.filtered(filter).hash(hash))
}

impl Item {
    pub(crate) fn new(
        sentence: &[Word],
        words: Range<usize>,
        target: Vec<Word>,
        paradigms: &Paradigms,
        vocabulary: &Vocabulary,
    ) -> Self {
        let head = *head_of(&sentence[words.clone()]).unwrap_or(&sentence[0]);
        let is_noun = matches!(head.upos, Upos::Noun | Upos::Propn);
        let facts = Test {
            tag: if is_noun { Upos::Noun } else { head.upos },
            word: head.function.then_some(sentence[words.start].key),
            agreement: head_of(&target)
                .filter(|_| is_noun)
                .map(|noun| paradigms.agreement(noun, vocabulary))
                .unwrap_or_default(),
            feats: if is_noun || head.function { WordId::default() } else { head.feats },
        };
        Self { words, target, is_function: head.function, facts }
    }
}

/// A constraint on the form of an item's translation.
#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
pub(crate) enum Constraint {
    Usual,
    /// It agrees with this item's translation.
    Agrees(u8),
    /// It has these features.
    Values(WordId),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) enum Slot {
    /// The translation of the item with this number.
    Item(u8, Constraint),
    /// A word of the rule's own, perhaps in the place of an item.
    Word(Word, Option<u8>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ShallowRule {
    pub tests: Vec<Test>,
    /// None where the rule only keeps a more general one from applying.
    pub(crate) slots: Option<Vec<Slot>>,
    /// How often the source side occurred, and how often the rule then gave the memory's translation.
    pub counts: [u32; 2],
    pub examples: Vec<PairId>,
    /// The hash of its name.
    pub(super) id: u64,
}

impl ShallowRule {
    pub(crate) fn name(&self, vocabulary: &Vocabulary) -> String {
        let quoted = |id: WordId| format!("“{}”", vocabulary[id].trim_start());
        let noted = |text: String, note: &str| if note.is_empty() { text } else { format!("{text}<{note}>") };
        let item = |at: u8| format!("{}{}", self.tests[usize::from(at)].tag.name(), at + 1);
        let test = |(at, test): (u8, &Test)| {
            noted(
                item(at) + &test.word.map(quoted).unwrap_or_default(),
                &(test.agreement.describe() + &vocabulary[test.feats]),
            )
        };
        let slot = |slot: &Slot| match *slot {
            Slot::Item(at, Constraint::Usual) => item(at),
            Slot::Item(at, Constraint::Agrees(noun)) => noted(item(at), &format!("agrees with {}", noun + 1)),
            Slot::Item(at, Constraint::Values(feats)) => noted(item(at), &vocabulary[feats]),
            Slot::Word(word, _) => quoted(word.key),
        };
        let target = match &self.slots {
            None => "shorter rules".to_owned(),
            Some(slots) if slots.is_empty() => "nothing".to_owned(),
            Some(slots) => slots.iter().map(slot).collect::<Vec<_>>().join(" "),
        };
        format!("{} = {target}", (0..).zip(&self.tests).map(test).collect::<Vec<_>>().join(" "))
    }
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct ShallowRules {
    pub rules: Vec<ShallowRule>,
    pub max_length: usize,
    by_condition: FxHashMap<u64, usize>,
}

/// What a slot asks of a word's form.
#[derive(Clone, Copy)]
pub(crate) enum Wish {
    Agreement(Agreement),
    Feats(WordId),
}

impl ShallowRules {
    pub(super) fn add(&mut self, rule: ShallowRule) {
        self.by_condition.insert(rule.tests.iter().fold(0, |hash, test| test.hash(hash)), self.rules.len());
        self.rules.push(rule);
    }

    /// From the left, the longest rule whose constraints hold; failing that a shorter one, down to the dictionary's word.
    pub(crate) fn apply<'a>(
        &'a self,
        items: &[Item],
        off: &SwitchedOff,
    ) -> Vec<(Range<usize>, Option<&'a ShallowRule>)> {
        let (mut steps, mut start) = (Vec::new(), 0);
        while start < items.len() {
            let rule_up_to = |end: usize| {
                let mut rules = FILTERS.iter().rev().filter_map(|&filter| {
                    self.rules.get(*self.by_condition.get(&condition(&items[start..end], filter))?)
                });
                rules
                    .find(|rule| rule.tests.len() == end - start && !off.contains(&rule.id))
                    .filter(|rule| rule.slots.is_some())
            };
            let rule = (start + 1..=items.len().min(start + self.max_length)).rev().find_map(rule_up_to);
            let end = start + rule.map_or(1, |rule| rule.tests.len());
            steps.push((std::mem::replace(&mut start, end)..end, rule));
        }
        steps
    }
}

/// The words of the slots, each with its item. With no slots, the items are written as they are.
pub(crate) fn write(
    slots: Option<&[Slot]>,
    items: &[Item],
    mut inflect: impl FnMut(&Word, Wish) -> Option<Word>,
    mut emit: impl FnMut(Option<usize>, Word),
) {
    let mut write_slot = |slot: Slot| match slot {
        Slot::Word(word, item) => emit(item.map(usize::from), word),
        Slot::Item(at, form) => {
            let target = &items[usize::from(at)].target;
            for word in target {
                let wish = match form {
                    Constraint::Agrees(noun) => Some(Wish::Agreement(items[usize::from(noun)].facts.agreement)),
                    Constraint::Values(feats) if head_of(target) == Some(word) => Some(Wish::Feats(feats)),
                    _ => None,
                };
                emit(Some(at.into()), wish.and_then(|wish| inflect(word, wish)).unwrap_or(*word));
            }
        }
    };
    match slots {
        Some(slots) => slots.iter().copied().for_each(write_slot),
        None => (0..items.len() as u8).for_each(|at| write_slot(Slot::Item(at, Constraint::Usual))),
    }
}

impl Rules {
    /// As far as the memory has the form.
    pub(super) fn grant(&self, word: &Word, wish: Wish, vocabulary: &Vocabulary) -> Option<Word> {
        match wish {
            Wish::Agreement(wanted) => self.paradigms.known_agreeing(word, wanted, vocabulary),
            Wish::Feats(feats) => self.paradigms.known_form(word, feats),
        }
    }
}
