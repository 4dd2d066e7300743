//! Explains a sentence that any method has built: which input words became which text, and by which example.

use std::ops::Range;

use reibun_language::syntax::word::spell;
use reibun_memory::examples::Example;
use reibun_text::vocabulary::Vocabulary;

use super::part::{Mapping, Part};
use super::proposal::{Origin, Piece};
use super::query::{Query, members};
use super::similarity::outside_similarity;

const MOST_ALTERNATIVES: usize = 6;

/// Parts that are explained as one, and the bytes of the text that they wrote.
struct Merged {
    part: Part,
    target: Vec<Range<usize>>,
}

/// One piece for each example used; the runs that a repair keeps are one piece. `places` tells where each
/// word stands in the text, and `alternatives` are other translations of input words, the likeliest first.
pub(super) fn pieces(
    query: &Query,
    parts: &[Part],
    (text, places): (&str, &[Range<usize>]),
    alternatives: &[&Part],
    vocabulary: &Vocabulary,
) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for Merged { part, target } in merge(parts, places) {
        let words: Vec<usize> = members(part.cover).collect();
        let bytes = |word: usize| query.words[word].bytes(vocabulary);
        let runs = words.chunk_by(|a, b| a + 1 == *b);
        let mut piece = Piece {
            source: runs.map(|run| bytes(run[0]).start..bytes(run[run.len() - 1]).end).collect(),
            alternatives: match &target[..] {
                [only] => other_wordings(&part, &text[only.clone()], alternatives, vocabulary),
                _ => Vec::new(),
            },
            target,
            origin: part.origin,
            example: None,
            in_example: Default::default(),
            size: 0,
            outside_similarity: 0.0,
            rule: part.rule.clone(),
        };
        if let Some((id, mapping)) = &part.example {
            let example = &query.examples[*id];
            piece.example = Some(example.pair.clone());
            piece.in_example = places_in_example(&part, example, mapping, vocabulary);
            piece.size = words.iter().filter(|&&word| !query.words[word].function).count();
            piece.outside_similarity = outside_similarity(query, example, mapping, Some(vocabulary));
        }
        pieces.push(piece);
    }
    pieces
}

fn merge(parts: &[Part], places: &[Range<usize>]) -> Vec<Merged> {
    let (mut merged, mut written) = (Vec::<Merged>::new(), 0);
    for part in parts {
        let own = &places[written..written + part.words.len()];
        written += own.len();
        let bytes = own.first().zip(own.last()).map(|(first, last)| first.start..last.end);
        match merged.iter_mut().find(|other| belong_together(&other.part, part)) {
            Some(other) => {
                absorb(&mut other.part, part);
                other.target.extend(bytes);
            }
            None => merged.push(Merged { part: part.clone(), target: bytes.into_iter().collect() }),
        }
    }
    merged
}

fn belong_together(a: &Part, b: &Part) -> bool {
    (a.origin == Origin::Kept && b.origin == Origin::Kept) || (a.cover == b.cover && (a.cover != 0 || a.rule == b.rule))
}

fn absorb(whole: &mut Part, part: &Part) {
    if whole.cover != part.cover
        && let (Some((_, mapping)), Some((_, more))) = (&mut whole.example, &part.example)
    {
        mapping.extend_from_slice(more);
    }
    whole.cover |= part.cover;
    whole.rule = whole.rule.take().or(part.rule.clone());
    whole.words.extend(&part.words);
}

/// The alternatives for the same input words that differ from `shown`, and from each other, in more than case.
fn other_wordings(part: &Part, shown: &str, alternatives: &[&Part], vocabulary: &Vocabulary) -> Vec<String> {
    let (mut wordings, mut seen) = (Vec::new(), vec![shown.to_lowercase()]);
    for other in alternatives.iter().filter(|other| other.cover == part.cover) {
        let wording = spell(other.target(), vocabulary);
        let lowered = wording.to_lowercase();
        if !seen.contains(&lowered) {
            seen.push(lowered);
            wordings.push(wording);
            if wordings.len() == MOST_ALTERNATIVES {
                break;
            }
        }
    }
    wordings
}

/// The bytes of the example's source, and of its target, that the part was taken from.
fn places_in_example(
    part: &Part,
    example: &Example,
    mapping: &Mapping,
    vocabulary: &Vocabulary,
) -> [Vec<Range<usize>>; 2] {
    let sources = mapping.iter().map(|&(_, own)| &example.source[usize::from(own)]);
    let targets = example.target.iter().filter(|word| part.target().any(|used| used == *word));
    [sources.map(|word| word.bytes(vocabulary)).collect(), targets.map(|word| word.bytes(vocabulary)).collect()]
}
