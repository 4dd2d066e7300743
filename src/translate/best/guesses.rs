//! Choices for words that no example has as they stand, and for a user's terms.

use super::choice::Choice;
use super::phrases::{Run, SAMPLE};
use crate::lexicon::{Glossary, Hit, squash};
use crate::memory::examples::{Occurrence, Reading};
use crate::syntax::tags::Upos;
use crate::syntax::word::{Word, spell};
use crate::text::kana::{is_japanese, is_katakana, romanise};
use crate::text::numerals::{Numeral, NumeralType};
use crate::text::spelling::{Case, capitalise, fold, sound, sound_similarity};
use crate::text::vocabulary::{Vocabulary, WordId};
use crate::text::words::WordKind;
use crate::translate::draft::{Mapping, Part, adapt};
use crate::translate::kyoto::retrieve::Retrieval;
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, Query, cover, extent, members};
use crate::translate::syngraph::SynGraph;
use crate::translate::transfer::carry_number;
use crate::translate::weights::Feature;

/// A word with fewer occurrences gets guesses beside its examples.
const RARE: usize = 4;
const DICTIONARY_SENSES: usize = 5;
/// What a guess's probability is taken to be, as a logarithm.
const GUESS: f32 = -1.0;

/// Makes sure that each word has a choice of its own.
pub(super) fn add(query: &Query, choices: &mut Vec<Choice>, vocabulary: &mut Vocabulary) {
    let examples = &query.engine.examples;
    let translated = choices
        .iter()
        .map(|choice| choice.part.cover)
        .filter(|own| own.count_ones() == 1)
        .fold(0, |all, own| all | own);
    let is_rare = |at: &usize| translated >> at & 1 == 0 || examples.with_key(query.words[*at].key).len() < RARE;
    let rare = cover((0..query.words.len()).filter(is_rare));
    for hit in query.engine.lexicon.dictionary.find(&query.words, vocabulary) {
        let own = cover(hit.words.clone());
        for (rank, translation) in
            hit.translations.iter().take(DICTIONARY_SENSES).enumerate().filter(|_| own & rare != 0)
        {
            let mut part = Part::literal(own, &query.target_words(translation, vocabulary), Origin::Dictionary);
            part.words.iter_mut().for_each(|placed| placed.capital = placed.capital.clamp(0.0, 4.0));
            choices.push(guess(query, part, GUESS * (1.0 + rank as f32 / 2.0), vocabulary));
        }
    }
    let unknown = cover(members(rare).filter(|&at| translated >> at & 1 == 0 && !query.words[at].function));
    let is_name = |word: &Word| {
        (word.upos == Upos::Propn && word.case == Case::Title) || matches!(word.case, Case::Upper | Case::Mixed)
    };
    choices.extend(paraphrases(query, cover(members(unknown).filter(|&at| !is_name(&query.words[at]))), vocabulary));
    for (at, word) in query.words.iter().enumerate() {
        // A word's own examples show its number and tense, however few they are.
        if translated >> at & 1 == 0 && word.kind == WordKind::Word {
            choices.extend(other_forms(query, at, vocabulary));
        }
        if unknown >> at & 1 == 1 && word.kind == WordKind::Word {
            choices.extend(compound(query, at, vocabulary));
        }
        let has_choice = choices.iter().any(|choice| choice.part.cover == 1 << at);
        let is_native = vocabulary[word.form].starts_with(is_japanese);
        // An example with the same neighbour knows better how a number is written.
        let is_shown =
            choices.iter().any(|choice| choice.part.cover == 1 << at && choice.features[Feature::Neighbours] > 0.0);
        // A few examples cannot tell whether a particle or an article needs a translation.
        if has_choice
            && rare >> at & 1 == 1
            && word.function
            && word.kind == WordKind::Word
            && !word.negates(query.engine.profiles()[0], vocabulary)
        {
            choices.push(guess(query, Part::literal(1 << at, &[], Origin::Example), GUESS, vocabulary));
        }
        if !has_choice
            || (word.key.is_class() && !is_shown)
            || (rare >> at & 1 == 1 && !is_native && word.kind == WordKind::Word)
        {
            choices.push(guess(
                query,
                as_it_stands(query, at, vocabulary),
                if translated >> at & 1 == 1 { 4.0 * GUESS } else { 0.0 },
                vocabulary,
            ));
        }
    }
    impose_terms(query, choices, vocabulary);
}

fn guess(query: &Query, part: Part, probability: f32, vocabulary: &Vocabulary) -> Choice {
    let mut choice = Choice::new(query, part, vocabulary);
    choice.features[Feature::Forward] = probability;
    choice.features[Feature::ForwardInContext] = probability;
    choice
}

/// The part with its noun in the number of the source's, if it is not.
fn with_number(query: &Query, part: &Part, vocabulary: &mut Vocabulary) -> Option<Part> {
    let mut part = Part { rule: Some("NOUN keeps the number of its source".into()), ..part.clone() };
    carry_number(query, &query.words[extent(part.cover)], &mut part.words, vocabulary).then_some(part)
}

/// The translations of a word's other inflections, or else of words that begin like it.
fn other_forms(query: &Query, at: usize, vocabulary: &mut Vocabulary) -> Vec<Choice> {
    let (examples, word) = (&query.engine.examples, &query.words[at]);
    let mut found: Vec<Occurrence> = examples.with_concept(word.lemma).to_vec();
    if found.is_empty() && (word.case == Case::Lower || word.case == Case::Title) {
        let lemma = &vocabulary[word.lemma];
        let is_kin = |other: &&WordId| {
            let other = &vocabulary[**other];
            let shared = lemma.chars().zip(other.chars()).take_while(|(a, b)| a == b).count();
            shared + 3 >= lemma.chars().count().max(other.chars().count())
        };
        found.extend(
            examples
                .concepts_with_stem(word.stem)
                .iter()
                .filter(is_kin)
                .flat_map(|&other| examples.with_concept(other)),
        );
    }
    let run = Run { words: &[at], reading: Reading::AsWritten, occurrences: found.len(), origin: Origin::Inflected };
    let sample = query.sample(found.iter().copied(), SAMPLE / 2);
    let mut choices = run.choices(query, &sample, vocabulary);
    // Where the word's translation is always shared with another word's, that is still better than none.
    for found in sample.iter().filter(|_| choices.is_empty()).take(3).copied().collect::<Vec<_>>() {
        let (example, mapping) = (&examples[found.example], smallvec::smallvec![(at as u8, found.word)]);
        let span = extent(cover(example.targets_of(found.word.into())));
        let has_number = span
            .clone()
            .flat_map(|target| example.sources_of(target))
            .any(|source| example.source[source].key.is_class());
        if let Some(words) = ((1..=3).contains(&span.len()) && !has_number)
            .then(|| adapt(query, example, &mapping, span, vocabulary))
            .flatten()
        {
            let part = Part {
                cover: 1 << at,
                words,
                origin: Origin::Inflected,
                example: Some((found.example, mapping)),
                rule: None,
            };
            choices.push(guess(query, part, 2.0 * GUESS, vocabulary));
        }
    }
    choices.retain(|choice| word.function || !choice.part.words.is_empty());
    for choice in &mut choices {
        // The language models go on seeing the form that they know.
        choice.part = with_number(query, &choice.part, vocabulary).unwrap_or(choice.part.clone());
    }
    choices
}

/// Subtrees that match through a synonym or hypernym of an unknown word.
fn paraphrases(query: &Query, unknown: Cover, vocabulary: &mut Vocabulary) -> Vec<Choice> {
    if unknown == 0 {
        return Vec::new();
    }
    let graph = SynGraph::new(query, unknown, vocabulary);
    let paraphrased = (0..graph.senses.len()).filter(|&node| graph.senses[node].len() > 1);
    let roots = cover(paraphrased.flat_map(|node| graph.tree.ancestors(node).take(4)));
    let mut matches = Retrieval { query, graph: &graph }.all(roots, Cover::MAX, vocabulary);
    matches.retain(|found| found.units.iter().any(|unit| unit.score < 1.0));
    matches.sort_by(|a, b| b.score.total_cmp(&a.score));
    let mut choices = Vec::new();
    for found in matches.iter().take(30) {
        let example = &query.engine.examples[found.example];
        let target = &example.nodes(query.engine.profiles(), vocabulary).trees[1];
        let words = [(&graph.tree, found.input_nodes(), &query.words), (target, found.target_nodes, &example.target)]
            .map(|(tree, nodes, words)| {
                (cover(members(nodes).flat_map(|node| tree.nodes[node].words.iter().copied())), words)
            });
        let is_whole = words.iter().all(|(own, words)| own.count_ones() as usize == words.len());
        let is_mapped = |at: usize| found.mapping.iter().any(|(input, _)| usize::from(*input) == at);
        let agrees = members(words[0].0).all(|at| !query.words[at].function || is_mapped(at));
        // Function words at the edges are matched apart, or come along where the example has the same.
        for with_edges in [false, true].into_iter().filter(|&with_edges| !with_edges || agrees || is_whole) {
            let [input, span] = words.map(|(own, words)| {
                let stays = |at: &usize| {
                    !words[*at].function || (with_edges && (is_whole || words[*at].kind != WordKind::Mark))
                };
                let inner = extent(cover(members(own).filter(stays)));
                (inner.clone().all(|at| own >> at & 1 == 1) && !inner.is_empty()).then_some(inner)
            });
            let (Some(input), Some(span)) = (input, span) else { continue };
            let mapping: Mapping =
                found.mapping.iter().copied().filter(|(word, _)| input.contains(&usize::from(*word))).collect();
            let Some(words) = adapt(query, example, &mapping, span, vocabulary) else { continue };
            let part = Part {
                cover: cover(input),
                words,
                origin: Origin::Synonym,
                example: Some((found.example, mapping)),
                rule: None,
            };
            let closeness: f32 = found.units.iter().map(|unit| unit.score.ln()).sum();
            choices.push(guess(
                query,
                part,
                if with_edges { 1.5 * GUESS } else { 2.5 * GUESS } + 4.0 * closeness,
                vocabulary,
            ));
        }
    }
    choices
}

/// An unknown word as two or more known ones: セルスタイル, Zellbereich, Ctrl+Space.
fn compound(query: &Query, at: usize, vocabulary: &mut Vocabulary) -> Vec<Choice> {
    let (examples, text) = (&query.engine.examples, fold(&vocabulary[query.words[at].form]));
    let least = if text.starts_with(is_japanese) { 2 } else { 4 };
    let known = |part: &str| {
        let joints = ["s", "n", "en", "es"].into_iter().filter_map(|joint| part.strip_suffix(joint));
        let forms = [part].into_iter().chain(joints).filter(|form| form.chars().count() >= least);
        forms.filter_map(|form| vocabulary.get(&fold(form))).find(|&id| !examples.with_key(id).is_empty())
    };
    let is_plain = text.len() <= 90 && !matches!(query.words[at].case, Case::Mixed | Case::Upper);
    let splits = text
        .char_indices()
        .filter(|_| is_plain)
        .filter_map(|(cut, _)| Some([known(&text[..cut])?, known(&text[cut..])?]));
    let Some(keys) = splits.max_by_key(|keys| keys.iter().map(|&key| examples.with_key(key).len()).product::<usize>())
    else {
        return Vec::new();
    };
    let [first, second] = keys.map(|key| {
        let postings = examples.with_key(key);
        let run =
            Run { words: &[at], reading: Reading::AsWritten, occurrences: postings.len(), origin: Origin::Compound };
        let mut choices =
            run.choices(query, &query.sample(postings.iter().map(|posting| posting.at), SAMPLE / 2), vocabulary);
        choices.retain(|choice| !choice.part.words.is_empty());
        choices.truncate(2);
        choices
    });
    let pairs = first.iter().flat_map(|a| second.iter().flat_map(move |b| [(a, b, 0.0), (b, a, GUESS)]));
    let join = |(a, b, order): (&Choice, &Choice, f32)| {
        let part = Part { words: [a.part.words.as_slice(), &b.part.words].concat(), ..a.part.clone() };
        guess(query, part, a.features[Feature::Forward] + b.features[Feature::Forward] + order, vocabulary)
    };
    pairs.map(join).collect()
}

/// The last resort: a number or mark in the target's style, a Japanese name or loan word in Latin
/// letters, or else the word itself.
pub(in crate::translate) fn as_it_stands(query: &Query, at: usize, vocabulary: &mut Vocabulary) -> Part {
    let (word, [source, target]) = (query.words[at], query.engine.profiles());
    let form = &vocabulary[word.form];
    let (text, origin) = match word.kind {
        WordKind::Number => {
            (Numeral::read(form, source).and_then(|number| number.write(NumeralType::Digits, target)), Origin::Copied)
        }
        WordKind::Mark => {
            let place =
                source.punctuation.iter().position(|mark| *mark == form).filter(|_| source.spaced != target.spaced);
            (place.map(|place| target.punctuation[place].to_owned()), Origin::Copied)
        }
        WordKind::Word if form.starts_with(is_japanese) => {
            let reading = if form.chars().all(is_katakana) { form } else { &vocabulary[word.reading] };
            let is_spelt = (word.upos == Upos::Propn || reading == form) && target.sample_letter <= 'ɏ';
            match romanise(&fold(reading)) {
                latin if !is_spelt || latin.is_empty() || !latin.is_ascii() => (None, Origin::Untranslated),
                latin if word.upos == Upos::Propn => (Some(capitalise(&latin)), Origin::Transliterated),
                latin => (Some(sounding_like(query, &latin, vocabulary).unwrap_or(latin)), Origin::Transliterated),
            }
        }
        WordKind::Word if word.case == Case::Lower && form.chars().all(char::is_alphabetic) && source.spaced => {
            (None, Origin::Untranslated)
        }
        WordKind::Word
            if word.case == Case::None || (word.case == Case::Title && word.upos != Upos::Propn && source.spaced) =>
        {
            (None, Origin::Untranslated)
        }
        WordKind::Word | WordKind::Code => (None, Origin::Copied),
    };
    let words = text.map_or(vec![word], |text| query.target_words(&text, vocabulary));
    let mut part = Part::literal(1 << at, &words, origin);
    if word.key != WordId::OPENING_QUOTE && &vocabulary[word.form] == source.punctuation[6] {
        // Alone, a straight quote is taken to open.
        part.words.iter_mut().for_each(|placed| placed.word.key = placed.word.form);
    }
    part
}

/// The word of the memory's targets that a romanised loan word most likely stands for.
fn sounding_like(query: &Query, latin: &str, vocabulary: &Vocabulary) -> Option<String> {
    let own = sound(latin);
    let initial = |word: &str| {
        sound(word.get(..2).unwrap_or(word))
            .first()
            .map(|letter| if b"aeiou".contains(letter) { b'a' } else { *letter })
    };
    let (own_initial, words) = (initial(latin), query.engine.models.links.target_words());
    let words = words
        .map(|(key, count)| (&vocabulary[key], count))
        .filter(|(word, count)| *count > 0.0 && word.len().abs_diff(latin.len()) <= 4);
    let mut initials = rustc_hash::FxHashMap::default();
    let words = words.filter(|(word, _)| {
        word.is_ascii()
            && word.len() >= 3
            && *initials.entry(&word[..2]).or_insert_with(|| initial(word)) == own_initial
    });
    let rated = words.map(|(word, count)| (sound_similarity(&own, &sound(word)) + 0.005 * count.ln(), word));
    rated
        .filter(|(similarity, _)| *similarity >= 0.8)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, word)| word.to_owned())
}

pub(super) fn holds_term(term: &Hit, words: &[Word], vocabulary: &Vocabulary) -> bool {
    term.translations.iter().any(|translation| Glossary::occurs(translation, words, vocabulary))
}

/// Only choices that use a term may touch its words, and none may use a forbidden translation.
fn impose_terms(query: &Query, choices: &mut Vec<Choice>, vocabulary: &mut Vocabulary) {
    let target = |choice: &Choice| choice.part.words.iter().map(|placed| placed.word).collect::<Vec<_>>();
    for forbidden in query.engine.lexicon.forbidden.find(&query.words, vocabulary) {
        let own = cover(forbidden.words.clone());
        choices.retain(|choice| choice.part.cover & own == 0 || !holds_term(&forbidden, &target(choice), vocabulary));
        for at in
            forbidden.words.filter(|at| choices.iter().all(|choice| choice.part.cover != 1 << at)).collect::<Vec<_>>()
        {
            choices.push(guess(query, as_it_stands(query, at, vocabulary), 0.0, vocabulary));
        }
    }
    for term in &query.terms {
        let own = cover(term.words.clone());
        choices.retain(|choice| match choice.part.cover & own {
            0 => true,
            shared => shared == own && holds_term(term, &target(choice), vocabulary),
        });
        for (rank, translation) in term.translations.iter().rev().enumerate() {
            let part = Part::literal(own, &query.target_words(translation, vocabulary), Origin::Term);
            // A term is listed in the singular, unless it has no other.
            let is_inflected = query.words[term.words.clone()].iter().any(|word| word.key != word.lemma)
                && squash(&spell(&query.words[term.words.clone()], vocabulary)) != term.key;
            let part = is_inflected.then(|| with_number(query, &part, vocabulary)).flatten().unwrap_or(part);
            choices.push(guess(query, part, GUESS * (1 + rank) as f32, vocabulary));
        }
    }
}
