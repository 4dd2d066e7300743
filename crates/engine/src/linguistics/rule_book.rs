//! The induced entries and rules in readable form.

use std::collections::HashMap;

use serde::Serialize;

use reibun_language::lexicon::{Lexicon, NamedEntry};
use reibun_memory::pairs::PairId;
use reibun_text::hashing::hash_text;
use reibun_text::vocabulary::Vocabulary;

use crate::learn::rules::dictionary::Entry;
use crate::learn::rules::tree::TreeRules;
use crate::learn::rules::{LEAST_SENTENCES, Rules, SwitchedOff};
use crate::translate::Engine;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, clap::ValueEnum)]
pub enum Knowledge {
    /// Words and multiword units
    #[default]
    Dictionary,
    /// Rules over runs of tags
    Shallow,
    /// Rules over phrases
    Tree,
}

#[derive(Clone, Debug, Serialize)]
pub struct Listed {
    /// By which it is switched off.
    pub name: String,
    pub detail: String,
    /// An entry's occurrences; a shallow rule's places, and those that it gets right; or a tree rule's candidates, the
    /// clean ones, and its own.
    pub counts: Vec<u32>,
    pub is_off: bool,
    /// The names that must be switched on for it to be on. An entry may be off under that of another inflection.
    #[serde(skip)]
    pub switches: Vec<String>,
    #[serde(skip)]
    pub examples: Vec<PairId>,
    /// The two sides of an entry.
    #[serde(skip)]
    pub term: Option<[String; 2]>,
}

impl Listed {
    fn new(name: String, detail: String, counts: &[u32], examples: &[PairId], off: &SwitchedOff) -> Self {
        Self {
            is_off: off.contains(&hash_text(&name)),
            switches: vec![name.clone()],
            name,
            detail,
            counts: counts.to_vec(),
            examples: examples.to_vec(),
            term: None,
        }
    }

    pub fn counts_text(&self) -> String {
        self.counts.iter().map(u32::to_string).collect::<Vec<_>>().join(" / ")
    }

    fn by_frequency(all: impl Iterator<Item = Self>) -> Vec<Self> {
        let mut all: Vec<Self> = all.collect();
        all.sort_by(|a, b| b.counts.last().cmp(&a.counts.last()).then_with(|| a.name.cmp(&b.name)));
        all
    }

    pub fn of_tree_rules(rules: &TreeRules, off: &SwitchedOff) -> Vec<Self> {
        Self::by_frequency(rules.all().map(|(rule, own)| {
            let detail = format!("{:?} {}", rule.kind, own.describe());
            Self::new(rule.name(own), detail.trim_end().to_owned(), &rule.counts(own), &own.examples, off)
        }))
    }
}

#[derive(Clone, Copy)]
pub struct RuleBook<'a> {
    rules: &'a Rules,
    vocabulary: &'a Vocabulary,
    lexicon: &'a Lexicon,
}

impl<'a> RuleBook<'a> {
    pub fn new(engine: &'a Engine) -> Self {
        Self { rules: &engine.rules, vocabulary: engine.corpus().vocabulary, lexicon: &engine.lexicon }
    }

    /// The commonest first, and function words after all others.
    pub fn list(&self, knowledge: Knowledge) -> Vec<Listed> {
        let (Self { rules, vocabulary, .. }, off) = (*self, &self.lexicon.switched_off);
        match knowledge {
            Knowledge::Dictionary => self.list_entries(),
            Knowledge::Shallow => {
                Listed::by_frequency(
                    rules.shallow.rules.iter().map(|rule| {
                        Listed::new(rule.name(vocabulary), String::new(), &rule.counts, &rule.examples, off)
                    }),
                )
            }
            Knowledge::Tree => Listed::of_tree_rules(&rules.tree, off),
        }
    }

    /// Entries whose lemmas were spoilt in different ways may have one name, and are then listed as one.
    fn list_entries(&self) -> Vec<Listed> {
        let mut entries: Vec<_> = self.rules.dictionary.entries.iter().collect();
        entries.sort_by_key(|entry| entry.words.iter().any(|words| words.iter().all(|word| word.function)));
        let (mut all, mut places) = (Vec::<Listed>::new(), HashMap::new());
        for listed in entries.into_iter().map(|entry| self.list_entry(entry)) {
            let place = *places.entry(listed.name.clone()).or_insert(all.len());
            match all.get_mut(place) {
                Some(first) => first.counts[0] += listed.counts[0],
                None => all.push(listed),
            }
        }
        all
    }

    fn list_entry(&self, entry: &Entry) -> Listed {
        let Self { rules, vocabulary, lexicon } = *self;
        let sides = [0, 1].map(|side| rules.dictionary.headwords.spell(side, &entry.words[side], vocabulary));
        let named = NamedEntry { sides };
        let mut listed =
            Listed::new(named.name(), entry.describe(), &[entry.count], &entry.examples, &lexicon.switched_off);
        for switch in rules.switches(entry.unit(), lexicon, vocabulary) {
            listed.is_off = true;
            listed.switches.push(switch.name());
        }
        Listed { term: Some(named.sides), ..listed }
    }

    /// The entry or rule of this name. An entry also answers to its other inflections.
    pub fn find(&self, name: &str) -> Option<Listed> {
        let kinds = [Knowledge::Dictionary, Knowledge::Shallow, Knowledge::Tree];
        let listed = kinds.into_iter().find_map(|kind| self.list(kind).into_iter().find(|own| own.name == name));
        listed.or_else(|| {
            let (named, dictionary) = (NamedEntry::read(name)?, &self.rules.dictionary);
            let is_named = |entry: &&Entry| dictionary.headwords.names(&named, entry.unit(), self.vocabulary);
            dictionary.entries.iter().find(is_named).map(|entry| self.list_entry(entry))
        })
    }

    /// Says so if the memory is too small to learn rules from.
    pub fn lack_of_pairs(&self) -> Option<String> {
        let count = self.rules.sentences;
        (count < LEAST_SENTENCES).then(|| {
            format!("Too few pairs to learn rules from: there are {count}, and about {LEAST_SENTENCES} are needed.")
        })
    }

    /// The dictionary, as Apertium's `.dix`.
    pub fn to_dix(&self) -> String {
        self.rules.to_dix(self.lexicon, self.vocabulary)
    }

    /// The shallow rules, as Apertium's `.t1x`.
    pub fn to_t1x(&self) -> String {
        self.rules.to_t1x(&self.lexicon.switched_off, self.vocabulary)
    }
}
