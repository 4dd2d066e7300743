//! A pair as parsed sentence pairs.

use reibun_language::align::sheet::Sheet;
use reibun_language::align::{Link, SentencePair};
use reibun_language::syntax::tags::Relation;
use reibun_language::syntax::tree::Token;
use reibun_language::syntax::{Analyser, word};
use reibun_text::hashing::mix;
use reibun_text::sentences;
use reibun_text::vocabulary::Vocabulary;

use super::pairs::Pair;

/// Raised whenever trees, links, counts, rules or their saved form change, so that stores derive them again.
const VERSION: u64 = 10;
/// A longer sentence serves as a plain match only, and is translated in parts.
pub const MOST_WORDS: usize = 120;

type Trees = [Vec<Token>; 2];

/// Tells derived data from that of another version or other models.
pub fn stamp(analysers: &[Analyser; 2]) -> i64 {
    analysers.iter().fold(VERSION, |stamp, analyser| mix(stamp, analyser.fingerprint())) as i64
}

/// The trees of a pair: sentence by sentence where both sides have as many (Kyoto paper, 2), and
/// otherwise as one. Offsets count from the start of the segment.
pub fn parse(texts: [&str; 2], analysers: &[Analyser; 2]) -> Vec<[Vec<Token>; 2]> {
    let parse_side = |side: usize| {
        let parse_sentence = |bytes: std::ops::Range<usize>| {
            let mut tokens = analysers[side].tokenize(&texts[side][bytes.clone()]);
            if tokens.len() <= MOST_WORDS {
                analysers[side].annotate(&mut tokens);
            }
            tokens.iter_mut().for_each(|token| token.byte_start += bytes.start as u32);
            if let Some(first) = tokens.first_mut() {
                first.space_before = texts[side][..bytes.start].ends_with(char::is_whitespace);
            }
            tokens
        };
        sentences::split_bare(texts[side], analysers[side].profile())
            .into_iter()
            .map(parse_sentence)
            .collect::<Vec<_>>()
    };
    let (sources, targets) = (parse_side(0), parse_side(1));
    let mut pairs: Vec<[Vec<Token>; 2]> = match sources.len() == targets.len() {
        true => sources.into_iter().zip(targets).map(Into::into).collect(),
        false => vec![[join(sources), join(targets)]],
    };
    pairs.retain(fits);
    pairs
}

pub fn fits(trees: &[Vec<Token>; 2]) -> bool {
    trees.iter().all(|tokens| (1..=MOST_WORDS).contains(&tokens.len()))
}

/// A person's trees where there are any, with their links if those are a person's too.
pub fn trees_of(pair: &Pair, analysers: &[Analyser; 2]) -> Vec<(Trees, Option<Vec<Link>>)> {
    let texts = [pair.source.as_str(), &pair.target];
    let Some(sheets) = &pair.sheets else {
        return parse(texts, analysers).into_iter().map(|trees| (trees, None)).collect();
    };
    let placements = Sheet::place_all(sheets, texts, analysers.each_ref().map(Analyser::profile)).into_iter().flatten();
    placements.filter(|own| fits(&own.tokens)).map(|own| (own.tokens, own.own_links)).collect()
}

/// One tree, in which later sentences hang on the root of the first.
fn join(sentences: Vec<Vec<Token>>) -> Vec<Token> {
    let mut joined: Vec<Token> = Vec::new();
    for sentence in sentences {
        let (offset, root) = (joined.len() as u32, joined.iter().position(|token| token.head.is_none()));
        joined.extend(sentence.into_iter().map(|token| match (token.head, root) {
            (None, Some(root)) => Token { head: Some(root as u32), relation: Relation::Parataxis, ..token },
            (head, _) => Token { head: head.map(|head| head + offset), ..token },
        }));
    }
    joined
}

pub fn intern([source, target]: &[Vec<Token>; 2], vocabulary: &mut Vocabulary) -> SentencePair {
    SentencePair::new(word::intern(source, vocabulary), word::intern(target, vocabulary))
}
