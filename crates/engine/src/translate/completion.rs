//! Continues a translation from what has been typed.
//!
//! The search runs once for a segment. Each keystroke then only weighs the next word: by the candidates
//! that read most like the typed text, by what the source's words can become, and by the language model.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use unicode_segmentation::UnicodeSegmentation;

use reibun_language::align::LinkCounts;
use reibun_language::syntax::Analyser;
use reibun_language::syntax::word::{self, Word};
use reibun_text::hashing::hash_text;
use reibun_text::script::is_kana_or_han;
use reibun_text::spelling::{Case, capitalise};
use reibun_text::tags::{self, Stripped};
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;
use reibun_text::{SOURCE, TARGET};

use super::proposal::Proposal;
use super::query::Query;
use super::stretches::stretches;
use super::{Engine, best};
use crate::learn::language_model::{Context, LanguageModel};

const READINGS: usize = 40;
/// What each typed word that a reading lacks costs its vote, as a logarithm.
const MISMATCH: f32 = 1.0;

/// A whole translation that may be the one being typed.
struct Hypothesis {
    text: String,
    keys: Vec<WordId>,
    places: Vec<Range<usize>>,
    weight: f32,
}

/// All that completions for one segment need. It holds no part of the engine, which may learn on.
pub struct Outlook {
    readings: Vec<Hypothesis>,
    /// Target words that some source word can become, with how likely and how written.
    expected: FxHashMap<String, (f32, String)>,
}

/// What one press of Tab takes: any space, and the next word or mark.
pub fn first_word(continuation: &str) -> &str {
    let word = continuation.trim_start();
    if let Some((tag, _)) = tags::find(word).next().filter(|(bytes, _)| bytes.start == 0) {
        return &continuation[..continuation.len() - word.len() + tag.end];
    }
    let is_character = |piece: &&str| piece.starts_with(is_kana_or_han);
    let mut pieces = word.split_word_bounds().peekable();
    let length = match pieces.peek().is_some_and(is_character) {
        true => pieces.take(2).take_while(is_character).map(str::len).sum(),
        false => pieces.next().map_or(0, str::len),
    };
    &continuation[..continuation.len() - word.len() + length]
}

/// Stands for a word in a reading, and does not depend on a vocabulary.
fn identity(form: &str) -> WordId {
    WordId(hash_text(&form.to_lowercase()) as u32)
}

impl Outlook {
    /// `shown` is the text of the proposals that may be grey text, the best first.
    pub fn new(engine: &Engine, source: &str, shown: &[String]) -> Self {
        let mut texts: Vec<(String, f32)> =
            shown.iter().zip(0..).map(|(text, rank)| (tags::plain(text).into_owned(), 0.5f32.powi(2 * rank))).collect();
        let mut expected = FxHashMap::<String, (f32, String)>::default();
        let (plain, check) = (tags::plain(source), engine.meaning_check());
        let (stretches, side) = (stretches(&engine.analysers[SOURCE], &plain), check.read_source(&plain));
        for tokens in stretches.iter().take(8) {
            let mut vocabulary = Vocabulary::over(&engine.vocabulary);
            let query = Query::new(engine, tokens, &mut vocabulary);
            let outcome = best::translate(&query, &mut vocabulary);
            let best = outcome.candidates.first().map_or(0.0, |best| best.score);
            let is_offered =
                || best::proposals(&query, &outcome, &vocabulary).first().is_some_and(Proposal::is_offered);
            let candidates =
                outcome.candidates.iter().take(if stretches.len() == 1 && is_offered() { READINGS } else { 0 });
            let candidates = candidates.filter(|candidate| {
                !outcome.is_flagged(&query, candidate, &vocabulary)
                    && check.check_against(&side, &candidate.text).is_empty()
            });
            texts.extend(
                candidates.map(|candidate| (candidate.text.clone(), 0.2 * (0.5 * (candidate.score - best)).exp())),
            );
            let near = query.near.iter().flat_map(|&(id, similarity)| {
                engine.examples[id].target.iter().map(move |word| (word, 0.1 * similarity))
            });
            // A name or a code may be copied, and an ordinary word is never offered untranslated.
            let is_copied =
                |word: &&Word| word.kind != WordKind::Word || !matches!(word.case, Case::Lower | Case::None);
            let copies = query.words.iter().filter(is_copied).map(|word| (word, 0.02));
            for (word, probability) in outcome.words().chain(near).chain(copies) {
                let form = &vocabulary[word.form];
                let known = expected.entry(form.to_lowercase()).or_default();
                if probability > known.0 {
                    *known = (probability, form.to_owned());
                }
            }
        }
        let read = |(text, weight): (String, f32)| {
            let tokens = engine.analysers[TARGET].tokenize(&text);
            let (keys, places) = tokens.iter().map(|token| (identity(&token.form), token.bytes())).unzip();
            Hypothesis { text, keys, places, weight }
        };
        Self { readings: texts.into_iter().map(read).collect(), expected }
    }
}

/// What is known of the target language.
pub struct Completer<'a> {
    analyser: &'a Analyser,
    vocabulary: &'a Arc<Vocabulary>,
    language_model: &'a LanguageModel,
    counts: &'a LinkCounts,
}

impl<'a> Completer<'a> {
    pub fn new(engine: &'a Engine) -> Self {
        let Engine { analysers: [_, analyser], vocabulary, models, .. } = engine;
        Self { analyser, vocabulary, language_model: &models.words, counts: &models.links }
    }

    /// What most likely follows `typed`; empty where nothing does.
    pub fn complete(&self, outlook: &Outlook, typed: &str) -> String {
        let typed = &Stripped::new(typed).plain;
        let as_proposed = outlook.readings.first().and_then(|best| best.text.strip_prefix(typed.as_str()));
        if let Some(rest) = as_proposed.or((typed.len() > 2000).then_some("")) {
            return rest.to_owned();
        }
        let mut vocabulary = Vocabulary::over(self.vocabulary);
        let words = word::intern(&self.analyser.tokenize(typed), &mut vocabulary);
        let finish = |done: &[Word], begun: &str| self.next_word(outlook, done, begun, &vocabulary);
        if let Some((last, done)) =
            words.split_last().filter(|(last, _)| last.kind != WordKind::Mark && !typed.ends_with(char::is_whitespace))
        {
            let begun = &vocabulary[last.form];
            if let Some((word, rest)) =
                finish(done, begun).filter(|(word, _)| word.trim_start().chars().count() > begun.chars().count())
            {
                return word.trim_start().chars().skip(begun.chars().count()).chain(rest.chars()).collect();
            }
        }
        // With no whole translation to follow, a word is only finished.
        if outlook.readings.is_empty() {
            return String::new();
        }
        let (word, rest) = finish(&words, "").unwrap_or_default();
        let is_open =
            typed.ends_with(char::is_whitespace) || typed.ends_with(['(', '[', '«', '“', '„', '¿', '¡', '-', '/']);
        [if is_open { word.trim_start() } else { &word }, &rest].concat()
    }

    /// The word after `done` that starts with `begun`, with any space before it, and the text after it.
    fn next_word(
        &self,
        outlook: &Outlook,
        done: &[Word],
        begun: &str,
        vocabulary: &Vocabulary,
    ) -> Option<(String, String)> {
        let (begun, keys): (String, Vec<WordId>) =
            (begun.to_lowercase(), done.iter().map(|word| identity(&vocabulary[word.form])).collect());
        // For each word: its votes, and the strongest with the reading and place that cast it.
        let mut votes = FxHashMap::<String, (f32, f32, Option<(&Hypothesis, usize)>)>::default();
        let mut total = 0.0;
        for reading in &outlook.readings {
            for (at, errors) in mismatches(&keys, &reading.keys).into_iter().enumerate() {
                let vote = reading.weight * (-MISMATCH * errors).exp();
                let word =
                    reading.places.get(at).map_or(String::new(), |place| reading.text[place.clone()].to_lowercase());
                total += vote;
                if word.starts_with(&begun) {
                    let (sum, strongest, voter) = votes.entry(word).or_default();
                    *sum += vote;
                    if vote > *strongest {
                        (*strongest, *voter) = (vote, Some((reading, at)));
                    }
                }
            }
        }
        let known = self
            .counts
            .target_words()
            .filter(|(_, count)| *count > 0.0 && !begun.is_empty())
            .map(|(key, _)| &vocabulary[key]);
        for word in outlook
            .expected
            .keys()
            .map(String::as_str)
            .chain(known)
            .filter(|word| word.starts_with(&begun) && !word.starts_with(' '))
        {
            votes.entry(word.to_owned()).or_default();
        }
        let context =
            done.iter().fold(Context::START, |context, word| self.language_model.score(context, word.key.0).1);
        let rate = |word: &str, votes: f32| {
            let key = match word {
                "" => Some(WordId::END),
                _ if word.starts_with(|c: char| c.is_ascii_digit()) => Some(WordId::INTEGER),
                _ => vocabulary.get(word),
            };
            let fluency = self.language_model.score(context, key.map_or(u32::MAX, |key| key.0)).0;
            let is_used = word.len() > 3 && keys.contains(&identity(word));
            let expected = outlook.expected.get(word).map_or(0.0, |known| known.0) * if is_used { 0.05 } else { 1.0 };
            0.6 * fluency + (votes / f32::max(total, 1e-30) + 0.15 * expected + 0.002).ln()
        };
        let rated = votes.iter().map(|(word, (votes, _, voter))| (rate(word, *votes), word, voter));
        let (_, word, voter) = rated.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(a.1)))?;
        let space = if self.analyser.profile().spaced && word.starts_with(char::is_alphanumeric) { " " } else { "" };
        Some(match voter.and_then(|(reading, at)| Some((reading, at, reading.places.get(at)?))) {
            Some((reading, at, place)) => {
                let (form, before) = (&reading.text[place.clone()], &reading.text[..place.start]);
                let form = match (at, done.len()) {
                    (_, 0) => capitalise(form),
                    (0, _) if form.chars().skip(1).all(char::is_lowercase) => word.clone(),
                    _ => form.to_owned(),
                };
                (
                    [if before.ends_with(' ') { " " } else { space }, &form].concat(),
                    reading.text[place.end..].to_owned(),
                )
            }
            None => {
                let form = outlook
                    .expected
                    .get(word)
                    .map(|known| &known.1)
                    .filter(|form| form.chars().skip(1).any(char::is_uppercase));
                ([space, form.unwrap_or(word)].concat(), String::new())
            }
        })
    }
}

/// For each place in a reading, the cost of having typed `typed` for what stands before it. A place
/// right after the last typed word is cheaper.
fn mismatches(typed: &[WordId], reading: &[WordId]) -> Vec<f32> {
    let mut costs: Vec<f32> = (0..=reading.len()).map(|skipped| 0.5 * skipped as f32).collect();
    for (index, word) in typed.iter().enumerate() {
        let (mut diagonal, penalty) = (costs[0], if index + 1 == typed.len() { 2.0 } else { 1.0 });
        costs[0] += penalty;
        for (at, other) in reading.iter().enumerate() {
            let matched = diagonal + if word == other { 0.0 } else { penalty };
            diagonal = costs[at + 1];
            costs[at + 1] = matched.min(costs[at + 1] + penalty).min(costs[at] + 0.5 * penalty);
        }
    }
    costs
}
