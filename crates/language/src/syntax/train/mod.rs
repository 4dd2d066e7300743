//! Training a model from a treebank.

mod korean;
mod manuals;
mod projection;

use rayon::prelude::*;

use reibun_text::conllu;
use reibun_text::error::{Error, Result};
use reibun_text::language::{Language, WordBreaks};
use reibun_text::progress::Progress;
use reibun_text::words::{self, WordKind};

use super::Analyser;
use super::labeller::Labeller;
use super::lemmatiser::Lemmatiser;
use super::model::Model;
use super::morphology::Inflector;
use super::parser::{self, Parser};
use super::tagger::Tagger;
use super::tree::Token;
use crate::error::LanguageError;

const FOLDS: usize = 4;
/// Longer sentences are mostly lists and tables, and lifting their arcs is slow.
const MOST_WORDS: usize = 150;

/// Returns the bytes of the model's file. The same treebank always gives the same model. The parser is the mean of
/// so many `runs` of training.
pub fn train(language: &Language, treebank: &[conllu::Sentence], runs: usize, progress: &Progress) -> Result<Vec<u8>> {
    progress.begin("Training the tagger", FOLDS + 1)?;
    let (analyser, profile) = (Analyser::without_parser(language), language.profile());
    let treebank: Vec<_> = treebank.iter().map(|gold| in_our_words(gold, profile.word_breaks)).collect();
    let splitter = (profile.word_breaks == WordBreaks::Korean).then(|| korean::train_splitter(&treebank));
    let tokenize = |text: &str| match &splitter {
        Some(splitter) => splitter.tokenize(text, &words::split(text, profile), profile),
        None => analyser.tokenize(text),
    };
    let mut sentences: Vec<Vec<Token>> = (treebank.iter().filter(|gold| gold.rows.len() <= MOST_WORDS))
        .filter_map(|gold| projection::project(gold, tokenize(&gold.text)))
        .collect();
    if sentences.is_empty() {
        return Err(Error::other(LanguageError::NoSentences { limit: MOST_WORDS }));
    }
    let gold = sentences.clone();
    let words = || {
        gold.iter()
            .flatten()
            .filter(|token| token.kind == WordKind::Word && token.xpos.is_empty() && token.lemma != "_")
    };
    let lemmatiser = Lemmatiser::train(words());
    let inflector = Inflector::train(
        words().map(|token| (token.lemma.as_str(), token.upos, token.feats.as_str(), token.form.as_str())),
    );
    let mut random = fastrand::Rng::with_seed(4);
    // A sentence and what is derived from it share a fold.
    let mut folds: Vec<usize> = (0..gold.len()).map(|index| index * 40 / gold.len() % FOLDS).collect();
    for (index, tokens) in gold.iter().enumerate() {
        sentences.extend(manuals::derive(tokens, profile, &mut random));
        folds.resize(sentences.len(), folds[index]);
    }
    let train_without = |fold: usize| {
        let kept = sentences.iter().zip(&folds).filter(|(_, own)| **own != fold);
        let tagger = Tagger::train(&kept.map(|(tokens, _)| tokens.as_slice()).collect::<Vec<_>>());
        progress.advance(1).map(|()| tagger)
    };
    let (taggers, tagger) = rayon::join(
        || (0..FOLDS).into_par_iter().map(train_without).collect::<Result<Vec<_>>>(),
        || train_without(FOLDS),
    );
    let (taggers, tagger) = (taggers?, tagger?);
    // The parser learns from tags as wrong as those that it will meet: each comes from a tagger that
    // never saw the sentence.
    for (tokens, fold) in sentences.iter_mut().zip(folds) {
        if gold.len() >= 100 { &taggers[fold] } else { &tagger }.tag(tokens);
        tokens.iter_mut().for_each(|token| lemmatiser.lemmatise(token));
    }
    progress.begin("Training the parser", sentences.len() * parser::EPOCHS * runs)?;
    let (parser, labeller) = rayon::join(|| Parser::train(&sentences, runs, progress), || Labeller::train(&sentences));
    let (language, parser) = (language.primary().to_owned(), parser?);
    let model = Model { language, tagger, lemmatiser, parser, labeller, inflector, splitter, is_first_version: false };
    model.to_bytes().map_err(|cause| Error::other(LanguageError::ModelNotPacked { cause: cause.to_string() }))
}

/// A sentence with the treebank's conventions made to suit the way in which we cut its language.
fn in_our_words(gold: &conllu::Sentence, breaks: WordBreaks) -> conllu::Sentence {
    let mut sentence = if breaks == WordBreaks::Korean { korean::split_words(gold) } else { gold.clone() };
    // UD makes a suffix such as the 器 of 服务器 a particle, and the head of its word. Ours is the whole word.
    for row in sentence.rows.iter_mut().filter(|row| breaks == WordBreaks::Jieba && row.upos == "PART") {
        match row.xpos.as_str() {
            "SFN" => row.upos = "NOUN".into(),
            "SFV" => row.upos = "VERB".into(),
            "SFA" | "PFA" => row.upos = "ADJ".into(),
            _ => {}
        }
    }
    sentence
}
