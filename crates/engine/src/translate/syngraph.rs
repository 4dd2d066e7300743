//! SYNGRAPH (Kyoto paper, 4): the input's nodes with all their paraphrases packed onto them, so that
//! no combination of paraphrases is ever spelt out.

use smallvec::{SmallVec, smallvec};

use reibun_language::lexicon::keys;
use reibun_language::syntax::nodes::NodeTree;
use reibun_language::syntax::word::{self, Word};
use reibun_text::spelling::fold;
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;

use super::query::{Cover, Query, cover, members};

const MOST_WORDS: usize = 4;
const MOST_SENSES: usize = 12;

/// One reading of some adjoining input nodes: a basic node, or a SYN node.
#[derive(Clone)]
pub(super) struct Sense {
    pub(super) nodes: Cover,
    /// The content words that an example must have.
    pub(super) concepts: SmallVec<[WordId; 2]>,
    /// The node score: 1 for the input's own word.
    pub(super) score: f32,
}

pub(super) struct SynGraph {
    pub(super) tree: NodeTree,
    /// For each node, the senses whose top it is, its own first.
    pub(super) senses: Vec<Vec<Sense>>,
}

/// What a node matches by.
pub(super) fn concept(tree: &NodeTree, node: usize, words: &[Word], vocabulary: &Vocabulary) -> Option<WordId> {
    match tree.nodes[node].content {
        Some(word) => Some(words[word].concept()),
        None => vocabulary.get(tree.omitted_pronoun?),
    }
}

impl SynGraph {
    /// Only expressions with a word in `wanted` get SYN nodes.
    pub(super) fn new(query: &Query, wanted: Cover, vocabulary: &mut Vocabulary) -> Self {
        let words = &query.words;
        let tree = NodeTree::new(words, query.source_profile, vocabulary);
        tree.omitted_pronoun.map(|pronoun| vocabulary.intern(pronoun));
        let basic = |node: usize| {
            vec![Sense {
                nodes: 1 << node,
                concepts: concept(&tree, node, words, vocabulary).into_iter().collect(),
                score: 1.0,
            }]
        };
        let mut senses: Vec<Vec<Sense>> = (0..tree.nodes.len()).map(basic).collect();
        let is_content = |at: &usize| !words[*at].function && words[*at].kind == WordKind::Word;
        for first in (0..words.len()).filter(is_content) {
            for span in (first..words.len()).take(MOST_WORDS).filter(is_content).map(|last| first..last + 1) {
                let nodes = cover(span.clone().filter(is_content).map(|word| tree.node_of[word]));
                let mut tops = members(nodes)
                    .filter(|&node| tree.nodes[node].parent.is_none_or(|parent| nodes >> parent & 1 == 0));
                if let (Some(top), None, true) = (tops.next(), tops.next(), cover(span.clone()) & wanted != 0) {
                    let stand_ins = stand_ins(query, &words[span], vocabulary).into_iter();
                    senses[top].extend(stand_ins.map(|(concepts, score)| Sense { nodes, concepts, score }));
                }
            }
        }
        for senses in &mut senses {
            senses.sort_by(|a, b| b.score.total_cmp(&a.score).then(b.nodes.count_ones().cmp(&a.nodes.count_ones())));
            senses.truncate(MOST_SENSES);
        }
        Self { tree, senses }
    }
}

/// The paraphrases of an expression whose words the memory has.
fn stand_ins(query: &Query, expression: &[Word], vocabulary: &mut Vocabulary) -> Vec<(SmallVec<[WordId; 2]>, f32)> {
    let is_known = |concept: &WordId| !query.examples.with_concept(*concept).is_empty();
    let content = |words: &[Word]| {
        words.iter().filter(|word| !word.function).map(|word| word.lemma).collect::<SmallVec<[WordId; 2]>>()
    };
    let mut found: Vec<_> = query
        .models
        .shared
        .stand_ins(&content(expression))
        .into_iter()
        .map(|(lemmas, score)| (lemmas.clone(), score))
        .collect();
    for key in if query.lexicon.thesaurus.is_empty() { Vec::new() } else { keys(expression, vocabulary) } {
        for (text, score) in query.lexicon.thesaurus.stand_ins(&key) {
            match vocabulary.get(&fold(text)).filter(is_known) {
                Some(lemma) => found.push((smallvec![lemma], score)),
                None if text.len() <= 40 && (text.contains(' ') || !query.source_profile.spaced) => {
                    found.push((content(&word::intern(&query.source_analyser.analyse(text), vocabulary)), score));
                }
                None => {}
            }
        }
    }
    found.retain(|(concepts, _)| !concepts.is_empty() && concepts.iter().all(is_known));
    found
}
