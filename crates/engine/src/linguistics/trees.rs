//! The trees and links of any source and translation, in a form ready to draw.

use std::ops::Range;

use reibun_language::align::SentencePair;
use reibun_language::align::correspondences::{NodeAlignment, NodeLink};
use reibun_language::syntax::nodes::NodeTree;
use reibun_language::syntax::word::{self, Word};
use reibun_text::tags::Stripped;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use crate::translate::stretches::stretches;
use crate::translate::{Corpus, Linker};

#[derive(Clone, Debug)]
pub struct ShownNode {
    pub label: String,
    /// The content word's lemma, tag and relation.
    pub detail: String,
    /// The bytes of its content word; an omitted pronoun has none.
    pub bytes: Option<Range<usize>>,
    /// The byte at which each of its words starts, marks apart.
    starts: Vec<usize>,
    /// The number of its content word in its sentence.
    pub word: Option<usize>,
    pub parent: Option<usize>,
    pub depth: usize,
}

/// The sentences of a segment one after the other, with their nodes in reading order.
#[derive(Clone, Debug, Default)]
pub struct Trees {
    /// The source's, then the target's.
    pub nodes: [Vec<ShownNode>; 2],
    pub links: Vec<NodeLink>,
}

impl Trees {
    /// Returns the row of each node of each side.
    pub(super) fn add_pair(
        &mut self,
        pair: &SentencePair,
        alignment: &NodeAlignment,
        vocabulary: &Vocabulary,
    ) -> [Vec<usize>; 2] {
        let rows = [(0, &pair.source), (1, &pair.target)]
            .map(|(side, words)| self.add(side, &alignment.trees[side], words, vocabulary));
        let links = alignment.correspondences.iter().flat_map(|correspondence| &correspondence.links);
        self.links
            .extend(links.map(|link| NodeLink { nodes: [0, 1].map(|side| rows[side][link.nodes[side]]), ..*link }));
        rows
    }

    /// Returns the row of each node.
    fn add(&mut self, side: usize, tree: &NodeTree, words: &[Word], vocabulary: &Vocabulary) -> Vec<usize> {
        // An omitted pronoun is the last node, and is shown first.
        let (count, first_row, shift) =
            (tree.nodes.len(), self.nodes[side].len(), usize::from(tree.omitted_pronoun.is_some()));
        let rows: Vec<usize> = (0..count).map(|node| first_row + (node + shift) % count).collect();
        let is_telling = |word: &&usize| words[**word].kind != WordKind::Mark;
        let start = |word: &usize| words[*word].bytes(vocabulary).start;
        let show = |node: usize| {
            let word = tree.nodes[node].content.map(|word| &words[word]);
            let detail =
                |word: &Word| format!("{} · {} · {}", &vocabulary[word.lemma], word.upos.name(), word.relation.name());
            ShownNode {
                label: tree.label(node, words, vocabulary),
                detail: word.map_or("omitted pronoun".to_owned(), detail),
                bytes: word.map(|word| word.bytes(vocabulary)),
                starts: tree.nodes[node].words.iter().filter(is_telling).map(start).collect(),
                word: tree.nodes[node].content,
                parent: tree.nodes[node].parent.map(|parent| rows[parent]),
                depth: tree.ancestors(node).count() - 1,
            }
        };
        self.nodes[side].extend((0..count).map(|row| show((row + count - shift) % count)));
        rows
    }

    /// A pair of the memory as it stands there; other texts are aligned by what the memory has taught.
    pub fn of(corpus: Corpus, linker: Linker, texts: [&str; 2]) -> Self {
        let stripped = texts.map(Stripped::new);
        let texts = stripped.each_ref().map(|own| own.plain.as_str());
        let (mut vocabulary, mut trees) = (Vocabulary::over(corpus.vocabulary), Self::default());
        let mut pairs = stored_sentences(corpus, texts);
        if pairs.is_empty() {
            pairs = linker.analyse(texts, &mut vocabulary);
        }
        for pair in &pairs {
            trees.add_pair(pair, &NodeAlignment::new(pair, linker.profiles(), &vocabulary), &vocabulary);
        }
        // With one side empty or too long to align, the trees stand alone.
        if pairs.is_empty() {
            for (side, analyser) in linker.analysers.iter().enumerate() {
                for tokens in stretches(analyser, texts[side]) {
                    let words = word::intern(&tokens, &mut vocabulary);
                    trees.add(side, &NodeTree::new(&words, analyser.profile(), &vocabulary), &words, &vocabulary);
                }
            }
        }
        for (nodes, stripped) in trees.nodes.iter_mut().zip(&stripped) {
            nodes.iter_mut().flat_map(|node| &mut node.bytes).for_each(|bytes| *bytes = stripped.locate(bytes.clone()));
            nodes.iter_mut().flat_map(|node| &mut node.starts).for_each(|at| *at = stripped.locate(*at..*at).start);
        }
        trees
    }

    /// The node of the word that a byte of a side's text is in, or else of the word before it, or else of the first.
    pub fn node_at(&self, side: usize, byte: usize) -> Option<usize> {
        let nodes = self.nodes[side].iter().enumerate();
        let starts = nodes.flat_map(|(at, node)| node.starts.iter().map(move |&start| (start, at)));
        starts.clone().filter(|&(start, _)| start <= byte).max().or_else(|| starts.min()).map(|(_, at)| at)
    }

    /// The links of a node, each with the node at its other end.
    pub fn links_of(&self, side: usize, node: usize) -> impl Iterator<Item = (&NodeLink, usize)> {
        self.links.iter().filter(move |link| link.nodes[side] == node).map(move |link| (link, link.nodes[1 - side]))
    }
}

fn stored_sentences(corpus: Corpus, [source, target]: [&str; 2]) -> Vec<SentencePair> {
    match corpus.pairs.find(source, Some(target)) {
        Some(pair) if pair.source == source && pair.target == target => {
            corpus.examples.of_pair(pair.id).iter().map(|example| (**example).clone()).collect()
        }
        _ => Vec::new(),
    }
}
