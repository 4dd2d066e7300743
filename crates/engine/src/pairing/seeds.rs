//! The word translations that are known before two texts are paired.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use reibun_language::align::texts::{Seeds, Sentence};
use reibun_language::lexicon::Lexicon;
use reibun_language::syntax::Analyser;
use reibun_language::syntax::word::{self, Word};
use reibun_text::kana::{is_katakana, romanise};
use reibun_text::spelling::{fold, sound, sound_similarity};
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use crate::learn::mining::classifier::Dictionary;
use crate::learn::rules::Rules;

/// So many different words of each text are compared by their sound.
const MOST_SOUNDS: usize = 4000;

/// What imported dictionaries and terms say of the words of these sentences.
pub fn listed<'a>(
    sentences: impl Iterator<Item = &'a [Word]>,
    lexicon: &Lexicon,
    target: &Analyser,
    vocabulary: &Vocabulary,
) -> Seeds {
    let (mut seeds, mut seen) = (Seeds::default(), FxHashSet::default());
    for word in
        sentences.flatten().filter(|word| !word.function && word.kind == WordKind::Word && seen.insert(word.lemma))
    {
        let senses = [&lexicon.terms, &lexicon.dictionary]
            .into_iter()
            .flat_map(|glossary| glossary.translations(&vocabulary[word.lemma]));
        let tokens = senses.take(16).map(|sense| target.tokenize(sense)).filter(|tokens| tokens.len() <= 3).flatten();
        seeds.entry(word.stem).or_default().extend(
            tokens.filter(|token| token.form.len() > 2).map(|token| (word::stem(&fold(&token.lemma), token.kind), 0.5)),
        );
    }
    seeds
}

pub fn stem_pairs(seeds: &Seeds) -> Dictionary {
    seeds.iter().flat_map(|(&stem, row)| row.iter().map(move |&(other, _)| [stem, other])).collect()
}

/// The stems of katakana words, each with that of the other text's word that sounds most like it.
fn loan_words(texts: [&[Sentence]; 2], vocabulary: &Vocabulary) -> Vec<[u32; 2]> {
    let sounds = |side: usize, is_loan: bool| {
        let mut seen = FxHashSet::default();
        let words = texts[side]
            .iter()
            .flat_map(|own| &own.words)
            .filter(|word| word.kind == WordKind::Word && !word.function && seen.insert(word.lemma));
        let own = words
            .map(|word| (word.stem, &vocabulary[word.lemma]))
            .filter(|(_, text)| if is_loan { text.chars().all(is_katakana) } else { text.is_ascii() });
        own.take(MOST_SOUNDS)
            .map(|(stem, text)| (stem, if is_loan { sound(&romanise(text)) } else { sound(text) }))
            .filter(|(_, sound)| sound.len() >= 3)
            .collect::<Vec<_>>()
    };
    let of_side = |side: usize| {
        let (loans, others) = (sounds(side, true), sounds(1 - side, false));
        let likest = |(stem, own): &(u32, Vec<u8>)| {
            let near = others.iter().filter(|(_, other)| other.len() <= own.len() + 2 && own.len() <= 2 * other.len());
            let (_, other) = near
                .map(|(stem, other)| (sound_similarity(own, other), *stem))
                .filter(|(similarity, _)| *similarity >= 0.75)
                .max_by(|a, b| a.0.total_cmp(&b.0))?;
            Some(if side == 0 { [*stem, other] } else { [other, *stem] })
        };
        loans.par_iter().filter_map(likest).collect::<Vec<_>>()
    };
    (0..2).flat_map(of_side).collect()
}

pub(super) fn add_loan_words(seeds: &mut Seeds, texts: [&[Sentence]; 2], vocabulary: &Vocabulary) {
    for [source, target] in loan_words(texts, vocabulary) {
        seeds.entry(source).or_default().push((target, 1.0));
    }
}

/// Adds the dictionary that was induced from the memory.
pub(super) fn add_induced(seeds: &mut Seeds, rules: &Rules) {
    for entry in &rules.dictionary.entries {
        let [sources, targets] =
            entry.words.each_ref().map(|words| words.iter().filter(|word| !word.function || words.len() == 1));
        let weight = (entry.count as f32).sqrt();
        for word in sources {
            seeds.entry(word.stem).or_default().extend(targets.clone().map(|other| (other.stem, weight)));
        }
    }
}
