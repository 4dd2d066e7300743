//! What the engine brings to two whole texts: its analysers, its dictionaries and its aligned examples.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Engine;
use crate::align::SentencePair;
use crate::align::texts::{self, Bead, Lexical, Seeds, Sentence};
use crate::error::Result;
use crate::learn::mining::classifier::Dictionary;
use crate::learn::mining::{MOST_LESSONS, Mining, Texts};
use crate::learn::rules::evenly;
use crate::lexicon::Lexicon;
use crate::memory::analysis::MOST_WORDS;
use crate::progress::Progress;
use crate::syntax::Analyser;
use crate::syntax::word::{self, Word};
use crate::text::kana::{is_katakana, romanise};
use crate::text::spelling::{fold, sound, sound_similarity};
use crate::text::vocabulary::Vocabulary;
use crate::text::words::WordKind;

/// Terms are sought in so many sentences of the memory.
const MOST_MINED: usize = 12_000;
/// So many different words of each text are compared by their sound.
const MOST_SOUNDS: usize = 4000;

/// What imported dictionaries and terms say of the words of these sentences.
pub(crate) fn listed<'a>(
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

pub(crate) fn stem_pairs(seeds: &Seeds) -> Dictionary {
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

impl Engine {
    /// Gives the sentences their words.
    fn read(&self, texts: &mut [Vec<Sentence>; 2], progress: &Progress) -> Result<Vocabulary> {
        progress.begin("Parsing", texts.iter().map(Vec::len).sum())?;
        let mut vocabulary = Vocabulary::over(&self.vocabulary);
        for (analyser, chunk) in self
            .analysers
            .iter()
            .zip(texts)
            .flat_map(|(analyser, text)| text.chunks_mut(1024).map(move |chunk| (analyser, chunk)))
        {
            let analyse = |sentence: &Sentence| {
                let mut tokens = analyser.tokenize(&sentence.text);
                tokens.truncate(MOST_WORDS);
                analyser.annotate(&mut tokens);
                tokens
            };
            let trees: Vec<_> = chunk.par_iter().map(analyse).collect();
            chunk
                .iter_mut()
                .zip(trees)
                .for_each(|(sentence, tokens)| sentence.words = word::intern(&tokens, &mut vocabulary));
            progress.advance(chunk.len())?;
        }
        Ok(vocabulary)
    }

    /// The imported dictionary, loan words, and the induced dictionary.
    fn seeds(&self, texts: [&[Sentence]; 2], vocabulary: &Vocabulary) -> Seeds {
        let mut seeds =
            listed(texts[0].iter().map(|own| &own.words[..]), &self.lexicon, &self.analysers[1], vocabulary);
        loan_words(texts, vocabulary)
            .into_iter()
            .for_each(|[source, target]| seeds.entry(source).or_default().push((target, 1.0)));
        for entry in &self.rules.dictionary.entries {
            let [sources, targets] =
                entry.words.each_ref().map(|words| words.iter().filter(|word| !word.function || words.len() == 1));
            sources.for_each(|word| {
                seeds
                    .entry(word.stem)
                    .or_default()
                    .extend(targets.clone().map(|other| (other.stem, (entry.count as f32).sqrt())))
            });
        }
        seeds
    }

    /// Nothing if the texts are no translations of each other.
    pub(crate) fn pair_sentences(
        &self,
        texts: &mut [Vec<Sentence>; 2],
        by_length_alone: bool,
        progress: &Progress,
    ) -> Result<Option<Vec<Bead>>> {
        let vocabulary = (!by_length_alone).then(|| self.read(texts, progress)).transpose()?;
        let (seeds, texts) = (
            vocabulary.map(|vocabulary| self.seeds([&texts[0], &texts[1]], &vocabulary)),
            texts.each_ref().map(Vec::as_slice),
        );
        let beads = texts::align(texts, seeds.as_ref(), progress)?;
        Ok((by_length_alone || texts::is_translation(texts, &beads)).then_some(beads))
    }

    /// Nothing if hardly a sentence has its like in the other text.
    pub(crate) fn mine(&self, texts: &mut [Vec<Sentence>; 2], progress: &Progress) -> Result<Option<Mining>> {
        let vocabulary = self.read(texts, progress)?;
        let (seeds, sentences) = (self.seeds([&texts[0], &texts[1]], &vocabulary), texts.each_ref().map(Vec::as_slice));
        let mut lexical = Lexical::new(sentences, &seeds);
        // Texts that are still in order are paired far more surely in order.
        let beads = texts::align(sentences, Some(&seeds), progress)?;
        let mut partners: Vec<_> = beads.iter().filter_map(Bead::one_to_one).collect();
        let shorter = sentences[0].len().min(sentences[1].len());
        if texts::is_translation(sentences, &beads) && 4 * partners.len() > 3 * shorter {
            lexical.learn(&partners);
        } else {
            let sure;
            (partners, sure) = texts::partners(&mut lexical, progress)?;
            if 16 * sure < shorter && shorter >= 20 && !texts::is_translation(sentences, &beads) {
                return Ok(None);
            }
        }
        let dictionary = stem_pairs(&seeds).into_iter().chain(lexical.translations()).collect();
        self.mine_in(
            &Texts { sentences, partners: &partners, dictionary: &dictionary, vocabulary: &vocabulary },
            progress,
        )
        .map(Some)
    }

    /// Terms from the aligned memory itself.
    pub(crate) fn mine_memory(&self, progress: &Progress) -> Result<Mining> {
        let examples: Vec<_> = evenly(self.examples.iter().collect::<Vec<_>>().into_iter(), MOST_MINED).collect();
        let sentence = |text: &String, words: &Vec<Word>| Sentence {
            text: text.clone(),
            words: words.clone(),
            opens_paragraph: true,
        };
        let (sources, targets): (Vec<_>, Vec<_>) = examples
            .iter()
            .map(|own| (sentence(&own.pair.source, &own.source), sentence(&own.pair.target, &own.target)))
            .unzip();
        let (partners, dictionary): (Vec<_>, _) = (
            (0..examples.len()).map(|at| [at; 2]).collect(),
            stem_pairs(&self.seeds([&sources, &targets], &self.vocabulary)),
        );
        self.mine_in(
            &Texts {
                sentences: [&sources, &targets],
                partners: &partners,
                dictionary: &dictionary,
                vocabulary: &self.vocabulary,
            },
            progress,
        )
    }

    fn mine_in(&self, texts: &Texts, progress: &Progress) -> Result<Mining> {
        let all: Vec<&SentencePair> =
            self.examples.iter().map(|example| &**example).filter(|pair| pair.source.len() <= 40).collect();
        Mining::new(texts, &evenly(all.into_iter(), MOST_LESSONS).collect::<Vec<_>>(), &self.lexicon, progress)
    }
}
