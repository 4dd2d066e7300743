//! Pairs the sentences of two whole texts, and mines terms from them, with the help of what a project knows.

pub mod seeds;

use rayon::prelude::*;

use reibun_language::align::SentencePair;
use reibun_language::align::texts::{self, Bead, Lexical, Seeds, Sentence};
use reibun_language::lexicon::Lexicon;
use reibun_language::syntax::Analyser;
use reibun_language::syntax::word::{self, Word};
use reibun_memory::analysis::MOST_WORDS;
use reibun_text::error::Result;
use reibun_text::progress::Progress;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::{SOURCE, TARGET};

use crate::learn::mining::{MOST_LESSONS, Mining, Texts};
use crate::learn::rules::{Rules, evenly};
use crate::translate::{Corpus, Engine};
use seeds::stem_pairs;

/// Terms are sought in so many sentences of the memory.
const MOST_MINED: usize = 12_000;
const SENTENCES_AT_ONCE: usize = 1024;

pub struct Pairer<'a> {
    analysers: &'a [Analyser; 2],
    lexicon: &'a Lexicon,
    rules: &'a Rules,
    corpus: Corpus<'a>,
}

impl<'a> Pairer<'a> {
    pub fn new(engine: &'a Engine) -> Self {
        Self { analysers: &engine.analysers, lexicon: &engine.lexicon, rules: &engine.rules, corpus: engine.corpus() }
    }

    /// Gives the sentences their words.
    fn read(&self, texts: &mut [Vec<Sentence>; 2], progress: &Progress) -> Result<Vocabulary> {
        progress.begin("Parsing", texts.iter().map(Vec::len).sum())?;
        let mut vocabulary = Vocabulary::over(self.corpus.vocabulary);
        for (analyser, text) in self.analysers.iter().zip(texts) {
            let analyse = |sentence: &Sentence| {
                let mut tokens = analyser.tokenize(&sentence.text);
                tokens.truncate(MOST_WORDS);
                analyser.annotate(&mut tokens);
                tokens
            };
            for chunk in text.chunks_mut(SENTENCES_AT_ONCE) {
                let trees: Vec<_> = chunk.par_iter().map(analyse).collect();
                for (sentence, tokens) in chunk.iter_mut().zip(trees) {
                    sentence.words = word::intern(&tokens, &mut vocabulary);
                }
                progress.advance(chunk.len())?;
            }
        }
        Ok(vocabulary)
    }

    /// The imported dictionary, loan words, and the induced dictionary.
    fn seeds(&self, texts: [&[Sentence]; 2], vocabulary: &Vocabulary) -> Seeds {
        let sources = texts[SOURCE].iter().map(|own| &own.words[..]);
        let mut seeds = seeds::listed(sources, self.lexicon, &self.analysers[TARGET], vocabulary);
        seeds::add_loan_words(&mut seeds, texts, vocabulary);
        seeds::add_induced(&mut seeds, self.rules);
        seeds
    }

    /// Nothing if the texts are no translations of each other.
    pub fn pair_sentences(
        &self,
        texts: &mut [Vec<Sentence>; 2],
        by_length_alone: bool,
        progress: &Progress,
    ) -> Result<Option<Vec<Bead>>> {
        let vocabulary = (!by_length_alone).then(|| self.read(texts, progress)).transpose()?;
        let (seeds, texts) = (
            vocabulary.map(|vocabulary| self.seeds([&texts[SOURCE], &texts[TARGET]], &vocabulary)),
            texts.each_ref().map(Vec::as_slice),
        );
        let beads = texts::align(texts, seeds.as_ref(), progress)?;
        Ok((by_length_alone || texts::is_translation(texts, &beads)).then_some(beads))
    }

    /// Nothing if hardly a sentence has its like in the other text.
    pub fn mine(&self, texts: &mut [Vec<Sentence>; 2], progress: &Progress) -> Result<Option<Mining>> {
        let vocabulary = self.read(texts, progress)?;
        let (seeds, sentences) =
            (self.seeds([&texts[SOURCE], &texts[TARGET]], &vocabulary), texts.each_ref().map(Vec::as_slice));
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
    pub fn mine_memory(&self, progress: &Progress) -> Result<Mining> {
        let examples: Vec<_> =
            evenly(self.corpus.examples.iter().collect::<Vec<_>>().into_iter(), MOST_MINED).collect();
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
            stem_pairs(&self.seeds([&sources, &targets], self.corpus.vocabulary)),
        );
        self.mine_in(
            &Texts {
                sentences: [&sources, &targets],
                partners: &partners,
                dictionary: &dictionary,
                vocabulary: self.corpus.vocabulary,
            },
            progress,
        )
    }

    fn mine_in(&self, texts: &Texts, progress: &Progress) -> Result<Mining> {
        let all: Vec<&SentencePair> =
            self.corpus.examples.iter().map(|example| &**example).filter(|pair| pair.source.len() <= 40).collect();
        Mining::new(texts, &evenly(all.into_iter(), MOST_LESSONS).collect::<Vec<_>>(), self.lexicon, progress)
    }
}
