//! The paper's score of an example (3.2): its size, plus the similarity of the nodes just outside it.

use reibun_language::lexicon::squash;
use reibun_language::syntax::word::Word;
use reibun_memory::examples::Example;
use reibun_text::vocabulary::Vocabulary;

use super::query::{Query, cover};

/// From 0 to 1, by lemma, then by thesaurus and shared translations, then by tag and relation. Without
/// a vocabulary the slow middle step is left out.
pub(super) fn word_similarity(query: &Query, a: &Word, b: &Word, vocabulary: Option<&Vocabulary>) -> f32 {
    if a.concept() == b.concept() {
        return 1.0;
    }
    let by_grammar = 0.2 * f32::from(a.upos == b.upos) + 0.1 * f32::from(a.relation == b.relation);
    let Some(vocabulary) = vocabulary else { return by_grammar };
    let (key, other) = (squash(&vocabulary[a.lemma]), squash(&vocabulary[b.lemma]));
    let listed = query.lexicon.thesaurus.stand_ins(&key).filter(|(word, _)| squash(word) == other);
    let shared = query.models.shared.stand_ins(&[a.lemma]).into_iter().filter(|(lemmas, _)| lemmas[..] == [b.lemma]);
    listed.map(|(_, score)| score).chain(shared.map(|(_, score)| score)).fold(by_grammar, f32::max)
}

/// The sum over the input's outside parent and outside children, each against its like in the example.
pub(super) fn outside_similarity(
    query: &Query,
    example: &Example,
    mapping: &[(u8, u8)],
    vocabulary: Option<&Vocabulary>,
) -> f32 {
    let pairs = || mapping.iter().map(|&(input, own)| (usize::from(input), usize::from(own)));
    let (inside, own_inside) = (cover(pairs().map(|pair| pair.0)), cover(pairs().map(|pair| pair.1)));
    let similarity =
        |input: usize, own: usize| word_similarity(query, &query.words[input], &example.source[own], vocabulary);
    let children = |words: &'_ [Word], head: usize, inside: u128| {
        cover(
            (0..words.len())
                .filter(|&at| words[at].head() == Some(head) && !words[at].function && inside >> at & 1 == 0),
        )
    };
    let (mut parent, mut sum) = (0f32, 0.0);
    for (input, own) in pairs().filter(|&(input, _)| !query.words[input].function) {
        if let (Some(head), Some(own_head)) = (query.words[input].head(), example.source[own].head())
            && inside >> head & 1 == 0
            && own_inside >> own_head & 1 == 0
        {
            parent = parent.max(similarity(head, own_head));
        }
        let mut theirs = children(&example.source, own, own_inside);
        for child in super::query::members(children(&query.words, input, inside)) {
            let rated = super::query::members(theirs).map(|other| (similarity(child, other), other));
            if let Some((best, other)) = rated.max_by(|a, b| a.0.total_cmp(&b.0)) {
                sum += best;
                theirs &= !(1 << other);
            }
        }
    }
    parent + sum
}
