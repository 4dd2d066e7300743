//! Terms, and text left untranslated.

use reibun_engine::translate::Engine;
use reibun_engine::translate::warning::TermFault;
use reibun_text::records::{Entry, EntryKind};
use reibun_text::spelling::Case;
use reibun_text::words::{self, WordKind};
use reibun_text::{SOURCE, TARGET};

use super::Fault;
use super::sample::Sample;

/// How many ordinary words show that a program's message is language, and no name, keyword or loanword.
const WORDS_OF_A_PHRASE: usize = 2;
/// In letters, of a unit's symbol beside a number.
const LONGEST_SYMBOL: usize = 3;

pub(super) fn terms(sample: &Sample, engine: &Engine) -> Vec<Fault> {
    let [source, target] = if sample.is_entry { &sample.prose } else { &sample.plain };
    let fault = |Entry { kind, headword, value: term, .. }| match kind {
        EntryKind::Forbidden => TermFault::Forbidden { headword, term },
        _ => TermFault::NotUsed { headword, term },
    };
    engine.term_finder().faults(source, target).into_iter().map(fault).map(Fault::Term).collect()
}

/// A copy that is too short for the meaning check to be sure of, since many a word is the same in two languages.
pub(super) fn copied(sample: &Sample) -> Option<Fault> {
    let is_copy =
        sample.plain[SOURCE].trim() == sample.plain[TARGET].trim() && is_language(&sample.prose[SOURCE], sample);
    is_copy.then_some(Fault::Copied)
}

fn is_language(source: &str, sample: &Sample) -> bool {
    if sample.is_entry && sample.profiles[SOURCE].spaced {
        let is_command_line = ["--", " [", " <"].iter().any(|mark| source.contains(mark));
        let words: Vec<&str> =
            source.split_whitespace().map(|word| word.trim_end_matches(['.', ',', '!', '?', ':'])).collect();
        let is_word =
            |word: &str| word.chars().all(char::is_alphabetic) && word.chars().skip(1).all(|c| !c.is_uppercase());
        let is_ordinary = |word: &str| is_word(word) && word.len() > 1 && !word.starts_with(char::is_uppercase);
        // The capital of a first word says nothing, if an ordinary word follows it.
        let count =
            words.iter().enumerate().filter(|&(at, word)| is_ordinary(word) || (at == 0 && is_word(word))).count();
        // As in "Santiago del Estero", or in an English catalogue's "Středočeský kraj".
        let is_name = words.last().is_some_and(|word| word.starts_with(char::is_uppercase))
            || (sample.profiles[SOURCE].code == "en" && source.chars().any(|c| c.is_alphabetic() && !c.is_ascii()));
        return !is_command_line && !is_name && count >= WORDS_OF_A_PHRASE && 2 * count > words.len();
    }
    // Not a unit such as the dB(A) of "42 dB(A)", nor the letters of a part number.
    let is_ordinary = |chunk: &str| {
        let mut words =
            words::split(chunk, sample.profiles[SOURCE]).into_iter().filter(|span| span.kind == WordKind::Word);
        let is_value = chunk.contains(|c: char| c.is_ascii_digit()) && sample.profiles[SOURCE].spaced;
        !is_value && words.any(|span| matches!(Case::of(&chunk[span.bytes]), Case::Lower | Case::Title | Case::None))
    };
    let chunks: Vec<&str> = source.split_whitespace().collect();
    let is_unit = |at: usize| {
        let letters = chunks[at].split(|c: char| !c.is_alphabetic()).map(|own| own.chars().count()).max();
        let neighbours = [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| chunks.get(at));
        letters <= Some(LONGEST_SYMBOL) && neighbours.into_iter().any(|own| own.contains(|c: char| c.is_ascii_digit()))
    };
    (0..chunks.len()).any(|at| is_ordinary(chunks[at]) && !is_unit(at))
}
