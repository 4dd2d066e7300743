//! The dictionary entries that a person has switched off, as constraints on the options.

use std::ops::Range;

use reibun_language::lexicon::NamedEntry;
use reibun_language::syntax::word::Word;
use reibun_memory::examples::Example;
use reibun_text::vocabulary::Vocabulary;

use super::as_it_stands;
use crate::translate::best::option::TranslationOption;
use crate::translate::query::{Cover, Query, cover, members};

/// An entry that is off, with input words that are its source.
struct Ban<'a> {
    entry: &'a NamedEntry,
    input: Cover,
}

fn bans<'a>(query: &Query<'a>, vocabulary: &Vocabulary) -> Vec<Ban<'a>> {
    let mut bans = Vec::new();
    for entry in &query.lexicon.switched_off_entries {
        let found = query.rules.dictionary.headwords.find(entry, 0, &query.words, vocabulary);
        bans.extend(found.map(|words| Ban { entry, input: cover(words) }));
    }
    bans
}

impl Ban<'_> {
    /// Where `target` has the entry's translation.
    fn places(&self, query: &Query, target: &[Word], vocabulary: &Vocabulary) -> Vec<Range<usize>> {
        query.rules.dictionary.headwords.find(self.entry, 1, target, vocabulary).collect()
    }

    fn rules_out(&self, query: &Query, option: &TranslationOption, vocabulary: &Vocabulary) -> bool {
        let (part, is_content) = (&option.part, members(self.input).any(|at| !query.words[at].function));
        if part.cover & self.input != self.input {
            return false;
        }
        let target: Vec<Word> = part.target().copied().collect();
        // In a longer piece, the same word may translate another.
        let may_translate_it = |at: usize| part.words[at].source.is_none_or(|source| self.input >> source & 1 == 1);
        // With its usual translation gone, leaving the word out would often be the cheapest.
        let is_left_out = is_content && part.cover == self.input && target.iter().all(|word| word.function);
        is_left_out || self.places(query, &target, vocabulary).into_iter().flatten().any(may_translate_it)
    }
}

/// Takes out the options that use such an entry, before and after `guess` adds those for words that have too few.
/// A word that is left with none stays as it is.
pub(super) fn impose(
    query: &Query,
    options: &mut Vec<TranslationOption>,
    vocabulary: &mut Vocabulary,
    guess: fn(&Query, &mut Vec<TranslationOption>, &mut Vocabulary),
) {
    let bans = bans(query, vocabulary);
    let take_out = |options: &mut Vec<TranslationOption>, vocabulary: &Vocabulary| {
        options.retain(|option| !bans.iter().any(|ban| ban.rules_out(query, option, vocabulary)));
    };
    take_out(options, vocabulary);
    guess(query, options, vocabulary);
    take_out(options, vocabulary);
    for at in bans.iter().flat_map(|ban| members(ban.input)) {
        if !options.iter().any(|option| option.is_for(at)) {
            let copy = as_it_stands(query, at, vocabulary);
            options.push(TranslationOption::guessed(query, copy, 0.0, vocabulary));
        }
    }
}

/// The input words that an example translates by such an entry. `input_of` tells what a word of its source matches.
pub(in crate::translate) fn used_in(
    query: &Query,
    example: &Example,
    input_of: impl Fn(usize) -> Option<usize>,
    vocabulary: &Vocabulary,
) -> Cover {
    let is_used = |ban: &Ban| {
        let places = ban.places(query, &example.target, vocabulary);
        let may_translate_it = |target: usize| {
            let inputs = cover(example.sources_of(target).filter_map(&input_of));
            inputs & ban.input != 0 || example.sources_of(target).next().is_none()
        };
        places.into_iter().flatten().any(may_translate_it)
    };
    bans(query, vocabulary).into_iter().filter(is_used).fold(0, |all, ban| all | ban.input)
}
