//! The trees in which a segment is translated: its sentences, and the parts of one that is too long.

use reibun_language::syntax::Analyser;
use reibun_language::syntax::tree::Token;
use reibun_text::words::WordKind;
use reibun_text::{SOURCE, sentences};

use super::{Engine, commands};

/// A longer sentence is translated in stretches, cut at a mark where there is one.
const MOST_WORDS_AT_ONCE: usize = 100;

/// Offsets count from the start of `text`.
pub(crate) fn stretches(analyser: &Analyser, text: &str) -> Vec<Vec<Token>> {
    regrouped_stretches(analyser, text, |_| {})
}

impl Engine {
    /// Those of a text to translate, in which each hyphenated name is one word.
    pub(crate) fn source_stretches(&self, text: &str) -> Vec<Vec<Token>> {
        regrouped_stretches(&self.analysers[SOURCE], text, |tokens| commands::join(self, text, tokens))
    }
}

fn regrouped_stretches(analyser: &Analyser, text: &str, regroup: impl Fn(&mut Vec<Token>)) -> Vec<Vec<Token>> {
    let mut stretches = Vec::new();
    for sentence in sentences::split_bare(text, analyser.profile()) {
        let mut tokens = analyser.tokenize(&text[sentence.clone()]);
        for token in &mut tokens {
            token.byte_start += sentence.start as u32;
        }
        regroup(&mut tokens);
        let mut rest = tokens.as_mut_slice();
        while !rest.is_empty() {
            let (stretch, after) = rest.split_at_mut(first_length(rest));
            analyser.annotate(stretch);
            stretches.push(stretch.to_vec());
            rest = after;
        }
    }
    stretches
}

fn first_length(tokens: &[Token]) -> usize {
    if tokens.len() <= MOST_WORDS_AT_ONCE {
        return tokens.len();
    }
    match tokens[..MOST_WORDS_AT_ONCE].iter().rposition(|token| token.kind == WordKind::Mark) {
        Some(mark) if mark >= MOST_WORDS_AT_ONCE / 4 => mark + 1,
        _ => MOST_WORDS_AT_ONCE,
    }
}
