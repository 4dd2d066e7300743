//! What a language's words mean, as far as the check compares it. Each profile names a list, with a line for a sense:
//!
//! ```text
//! half: half halves | semi* mid* !midnight
//! ```
//!
//! The words before the bar are *sure*: they call for a counterpart on the other side. Those after it are *loose*:
//! they can be one, and call for none. Words are in lower case.
//!
//! | in a word | means |
//! | --- | --- |
//! | `*` | any letters |
//! | `_` | a space or a hyphen |
//! | `a~b` | `b`, somewhere after `a` in the same clause |
//! | `!` first | not this word, whatever else the line says |
//!
//! A longer phrase makes loose what stands inside it, and so do the idioms of the line `none`, which deny
//! nothing either. A line that is named
//! by digits lists a number, `x1000` a multiplier, and `joiner` what may stand between their parts. With a line
//! `solid`, a number is written as one word, and with `concord` the negations of a clause deny one thing.
//! Units have the names that `numbers::units` gives them.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use reibun_text::language::{Language, Profile};

use super::side::Word;

const IDIOMS: &str = "none";
/// No listed phrase has more words, as the tokenisers cut them.
const LONGEST_PHRASE: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Strength {
    Sure,
    Loose,
    Excluded,
}

#[derive(Clone, Copy)]
struct Wording {
    sense: &'static str,
    strength: Strength,
    /// What must stand earlier in the clause.
    after: Option<&'static str>,
    /// What must follow the stem under which it is listed.
    rest: &'static str,
}

/// Words of a text that have a sense.
#[derive(Clone, Debug)]
pub(super) struct Mention {
    pub(super) sense: &'static str,
    pub(super) words: Range<usize>,
    /// Whether the list has it as sure.
    pub(super) is_listed_sure: bool,
    /// Whether it is sure in this text too.
    pub(super) is_sure: bool,
}

#[derive(Default)]
pub(super) struct Senses {
    /// By what stands before the first star.
    by_stem: FxHashMap<&'static str, SmallVec<[Wording; 2]>>,
    /// All beginnings of the phrases, at which looking further is worth it.
    beginnings: FxHashSet<&'static str>,
    names: FxHashSet<&'static str>,
}

fn fits(pattern: &str, word: &str) -> bool {
    match pattern.split_once('*') {
        None => pattern == word,
        Some((start, rest)) => word.strip_prefix(start).is_some_and(|word| match rest.strip_suffix('*') {
            Some(inner) => word.contains(inner),
            None => word.ends_with(rest),
        }),
    }
}

impl Senses {
    pub(super) fn of(profile: &'static Profile) -> &'static Self {
        static ALL: LazyLock<HashMap<&str, OnceLock<Senses>>> = LazyLock::new(|| {
            let codes = Language::known().map(|language| language.profile().code).chain([""]);
            codes.map(|code| (code, OnceLock::new())).collect()
        });
        ALL[profile.code].get_or_init(|| Self::read(profile))
    }

    fn read(profile: &'static Profile) -> Self {
        let mut senses = Self::default();
        for (sense, words) in profile.senses.lines().filter_map(|line| line.split_once(':')) {
            let (sure, loose) = words.split_once('|').unwrap_or((words, ""));
            senses.names.insert(sense);
            sure.split_whitespace().for_each(|word| senses.add(sense, word, Strength::Sure));
            loose.split_whitespace().for_each(|word| senses.add(sense, word, Strength::Loose));
        }
        profile.negation.words.iter().for_each(|word| senses.add("not", word, Strength::Sure));
        profile.negation.implied.split_whitespace().for_each(|word| senses.add("not", word, Strength::Loose));
        senses
    }

    fn add(&mut self, sense: &'static str, word: &'static str, strength: Strength) {
        let (word, strength) = word.strip_prefix('!').map_or((word, strength), |word| (word, Strength::Excluded));
        let (after, word) = match word.split_once('~') {
            Some((first, second)) if !first.is_empty() => (Some(first), second),
            _ => (None, word),
        };
        let (stem, rest) = word.split_at(word.find('*').unwrap_or(word.len()));
        self.beginnings.extend(stem.char_indices().map(|(at, _)| &stem[..at]));
        self.by_stem.entry(stem).or_default().push(Wording { sense, strength, after, rest });
    }

    /// Whether the language's words for a sense are known.
    pub(super) fn has(&self, sense: &str) -> bool {
        self.names.contains(sense)
    }

    /// Those whose stem has more than `least` bytes, and for a whole word those without a stem too.
    fn entries<'a>(&'a self, phrase: &'a str, least: Option<usize>) -> impl Iterator<Item = &'a Wording> {
        let ends = phrase.char_indices().map(|(at, _)| at).chain([phrase.len()]);
        let ends = ends.filter(move |&end| least.is_none_or(|least| end > least));
        ends.flat_map(move |end| {
            let listed = self.by_stem.get(&phrase[..end]).into_iter().flatten();
            listed.filter(move |entry| fits(entry.rest, &phrase[end..]))
        })
    }

    /// The senses of a word on its own, each with whether it is sure.
    pub(super) fn of_word<'a>(&'a self, word: &'a str) -> impl Iterator<Item = (&'static str, bool)> + 'a {
        let plain = self.entries(word, None).filter(|own| own.after.is_none() && own.strength != Strength::Excluded);
        plain.map(|entry| (entry.sense, entry.strength == Strength::Sure))
    }

    pub(super) fn is(&self, word: &str, sense: &str) -> bool {
        self.of_word(word).any(|(own, _)| own == sense)
    }

    /// In reading order.
    pub(super) fn mentions(&self, words: &[Word]) -> Vec<Mention> {
        let mut found = Vec::new();
        for start in 0..words.len() {
            let mut phrase = String::new();
            for (end, word) in (start + 1..).zip(&words[start..]).take(LONGEST_PHRASE) {
                let least = (!phrase.is_empty()).then_some(phrase.len());
                if least.is_some() && word.stands_apart {
                    phrase.push('_');
                }
                let stem = phrase.len();
                for form in word.lemma.iter().chain([&word.key]) {
                    phrase.truncate(stem);
                    phrase += form;
                    self.note(&phrase, least, words, start..end, &mut found);
                }
                if !self.beginnings.contains(phrase.as_str()) {
                    break;
                }
            }
        }
        loosen(&mut found);
        found
    }

    fn note(&self, phrase: &str, least: Option<usize>, words: &[Word], own: Range<usize>, found: &mut Vec<Mention>) {
        let entries: SmallVec<[&Wording; 8]> = self.entries(phrase, least).collect();
        let is_excluded =
            |sense: &str| entries.iter().any(|own| own.sense == sense && own.strength == Strength::Excluded);
        for entry in entries.iter().filter(|entry| !is_excluded(entry.sense)) {
            let mut clause = (0..own.start).rev().take_while(|&at| !words[at].ends_clause());
            let opener = entry.after.map(|first| clause.find(|&at| fits(first, &words[at].key)));
            if opener == Some(None) {
                continue;
            }
            let is_sure = entry.strength == Strength::Sure;
            let mention = |words| Mention { sense: entry.sense, words, is_listed_sure: is_sure, is_sure };
            match found.iter_mut().rev().take(entries.len()).find(|twin| twin.sense == entry.sense && twin.words == own)
            {
                Some(twin) if is_sure => *twin = mention(own.clone()),
                Some(_) => {}
                None => found.push(mention(own.clone())),
            }
            found.extend(opener.flatten().filter(|_| entry.sense == IDIOMS).map(|at| mention(at..at + 1)));
        }
    }
}

fn loosen(mentions: &mut Vec<Mention>) {
    mentions.sort_by_key(|own| (own.words.start, std::cmp::Reverse(own.words.end), own.sense != IDIOMS));
    let mut wider: Vec<Mention> = Vec::new();
    mentions.retain_mut(|mention| {
        wider.retain(|other| other.words.end > mention.words.start);
        let (listed, words, sense) = (mention.clone(), mention.words.clone(), mention.sense);
        let holds = |other: &Mention| {
            other.words.end >= words.end && (other.sense == IDIOMS || (other.words != words && other.sense != sense))
        };
        mention.is_sure &= !wider.iter().any(holds);
        wider.extend(listed.is_sure.then_some(listed));
        !(mention.sense == "not" && wider.iter().any(|other| other.sense == IDIOMS && holds(other)))
    });
    // A phrase and a word inside it are one mention of their sense.
    let mut ends = FxHashMap::<&str, usize>::default();
    mentions.retain(|own| {
        let end = ends.entry(own.sense).or_default();
        own.words.end > std::mem::replace(end, own.words.end.max(*end))
    });
}
