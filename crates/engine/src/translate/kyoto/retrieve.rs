//! Retrieval of the examples whose subtrees match the input's (Kyoto paper, 3.1 and 4).

use reibun_language::align::correspondences::NodeAlignment;
use reibun_language::syntax::nodes::NodeTree;
use reibun_language::syntax::word::Word;
use reibun_memory::examples::{Example, ExampleId};
use reibun_text::vocabulary::Vocabulary;
use reibun_text::{SOURCE, TARGET};

use crate::translate::best::switched_off;
use crate::translate::part::{Mapping, adapt};
use crate::translate::query::{Cover, Query, cover, members};
use crate::translate::similarity::outside_similarity;
use crate::translate::syngraph::{Sense, SynGraph, concept};

const EXAMPLES_PER_SENSE: usize = 40;
/// What is left of a node's score where its function words differ.
const OTHER_FUNCTION_WORDS: f32 = 0.7;

/// Input nodes that match nodes of an example's source.
#[derive(Clone)]
pub(in crate::translate) struct Unit {
    /// The input's, then the example's.
    pub(super) nodes: [Cover; 2],
    pub(super) tops: [usize; 2],
    /// The node score of the sense that matched.
    pub(in crate::translate) score: f32,
}

#[derive(Clone)]
pub(in crate::translate) struct TreeMatch {
    pub(in crate::translate) example: ExampleId,
    /// Each after its parent.
    pub(in crate::translate) units: Vec<Unit>,
    pub(in crate::translate) target_nodes: Cover,
    pub(in crate::translate) mapping: Mapping,
    /// Size plus outside similarity.
    pub(in crate::translate) score: f32,
}

impl TreeMatch {
    pub(super) fn root(&self) -> usize {
        self.units[0].tops[SOURCE]
    }

    pub(in crate::translate) fn input_nodes(&self) -> Cover {
        self.units.iter().fold(0, |all, unit| all | unit.nodes[SOURCE])
    }

    pub(super) fn source_nodes(&self) -> Cover {
        self.units.iter().fold(0, |all, unit| all | unit.nodes[TARGET])
    }

    /// The score, with ties going to a correction and then to the more similar sentence.
    pub(super) fn rank(&self, query: &Query) -> f32 {
        self.score + 0.3 * query.recency(self.example) + 0.05 * query.overlap(self.example)
    }
}

pub(super) fn same_function_words(sides: [(&NodeTree, usize, &[Word]); 2]) -> bool {
    let [ours, theirs] = sides.map(|(tree, node, words)| tree.function_words(node, words).map(|word| word.lemma));
    ours.eq(theirs)
}

pub(in crate::translate) struct Retrieval<'a> {
    pub(in crate::translate) query: &'a Query<'a>,
    pub(in crate::translate) graph: &'a SynGraph,
}

impl Retrieval<'_> {
    /// For each of the `roots`, the largest match in each example that has it, within the `free` nodes.
    pub(in crate::translate) fn all(&self, roots: Cover, free: Cover, vocabulary: &mut Vocabulary) -> Vec<TreeMatch> {
        let mut matches = Vec::new();
        for root in members(roots).filter(|&root| self.graph.tree.nodes[root].content.is_some()) {
            for &concept in self.graph.senses[root].iter().flat_map(|sense| &sense.concepts) {
                for at in
                    self.query.sample(self.query.examples.with_concept(concept).iter().copied(), EXAMPLES_PER_SENSE)
                {
                    let source = &self.query.examples[at.example]
                        .nodes([self.query.source_profile, self.query.target_profile], vocabulary)
                        .trees[SOURCE];
                    matches.extend(self.find(
                        at.example,
                        [root, source.node_of[usize::from(at.word)]],
                        free,
                        vocabulary,
                    ));
                }
            }
        }
        matches
    }

    /// The same match within fewer free nodes.
    pub(super) fn again(&self, old: &TreeMatch, free: Cover, vocabulary: &mut Vocabulary) -> Option<TreeMatch> {
        self.find(old.example, old.units[0].tops, free, vocabulary)
    }

    fn find(&self, id: ExampleId, tops: [usize; 2], free: Cover, vocabulary: &mut Vocabulary) -> Option<TreeMatch> {
        let (query, tree) = (self.query, &self.graph.tree);
        let example = &query.examples[id];
        let alignment = example.nodes([query.source_profile, query.target_profile], vocabulary);
        let source = &alignment.trees[SOURCE];
        let agree = |unit: &Unit| {
            same_function_words([(tree, unit.tops[SOURCE], &query.words), (source, unit.tops[TARGET], &example.source)])
        };
        let mut units = vec![self.unit(example, source, tops, free, vocabulary)?];
        let (mut used, mut next) = (units[0].nodes, 0);
        while let Some(parent) = units.get(next).map(|unit| unit.nodes) {
            for child in members(parent[0]).flat_map(|node| tree.children(node)) {
                let theirs = members(parent[1]).flat_map(|node| source.children(node));
                let fitting =
                    theirs.filter_map(|own| self.unit(example, source, [child, own], free & !used[0], vocabulary));
                if let Some(unit) = fitting.filter(|unit| unit.nodes[TARGET] & used[1] == 0).max_by_key(agree) {
                    used = [used[0] | unit.nodes[SOURCE], used[1] | unit.nodes[TARGET]];
                    units.push(unit);
                }
            }
            next += 1;
        }
        let target_nodes = keep_whole_correspondences(&mut units, alignment)?;
        let mapping = self.map_words(example, source, &units);
        let input_of =
            |word: usize| mapping.iter().find(|(_, own)| usize::from(*own) == word).map(|&(input, _)| input.into());
        if switched_off::used_in(query, example, input_of, vocabulary)
            & cover(mapping.iter().map(|&(input, _)| input.into()))
            != 0
        {
            return None;
        }
        adapt(query, example, &mapping, 0..example.target.len(), vocabulary)?;
        let size = |unit: &Unit| {
            let nodes = members(unit.nodes[SOURCE]).filter(|&node| tree.nodes[node].content.is_some()).count();
            nodes as f32 * unit.score * if agree(unit) { 1.0 } else { OTHER_FUNCTION_WORDS }
        };
        let score =
            units.iter().map(size).sum::<f32>() + outside_similarity(query, example, &mapping, Some(vocabulary));
        Some(TreeMatch { example: id, units, target_nodes, mapping, score })
    }

    /// The best sense of an input node that the example has from the given node down.
    fn unit(
        &self,
        example: &Example,
        source: &NodeTree,
        tops: [usize; 2],
        free: Cover,
        vocabulary: &Vocabulary,
    ) -> Option<Unit> {
        let fits = |sense: &Sense| {
            let (mut missing, mut own, mut reach) = (sense.concepts.clone(), 0, vec![tops[TARGET]]);
            while let Some(node) = reach.pop() {
                let found = concept(source, node, &example.source, vocabulary);
                if let Some(at) = missing.iter().position(|&concept| Some(concept) == found) {
                    missing.remove(at);
                    own |= 1 << node;
                    reach.extend(source.children(node).filter(|_| !missing.is_empty()));
                }
            }
            missing.is_empty().then_some(Unit { nodes: [sense.nodes, own], tops, score: sense.score })
        };
        self.graph.senses[tops[SOURCE]].iter().filter(|sense| sense.nodes & !free == 0).find_map(fits)
    }

    /// The content words of each unit's tops, and the function words that they share.
    fn map_words(&self, example: &Example, source: &NodeTree, units: &[Unit]) -> Mapping {
        let mut mapping = Mapping::new();
        for unit in units {
            let (ours, theirs) = (&self.graph.tree.nodes[unit.tops[SOURCE]], &source.nodes[unit.tops[TARGET]]);
            let mut unused = theirs.words.clone();
            for &word in &ours.words {
                let is_twin = |own: &usize| match ours.content == Some(word) {
                    true => theirs.content == Some(*own),
                    false => theirs.content != Some(*own) && example.source[*own].lemma == self.query.words[word].lemma,
                };
                mapping.extend(unused.iter().position(is_twin).map(|at| (word as u8, unused.remove(at) as u8)));
            }
        }
        mapping
    }
}

/// Cuts a match back to basic correspondences that adjoin in both trees (2.6), and returns their target nodes.
fn keep_whole_correspondences(units: &mut Vec<Unit>, alignment: &NodeAlignment) -> Option<Cover> {
    let ([source, target], root) = (&alignment.trees, units[0].tops[TARGET]);
    let nodes = |side: usize, correspondence: usize| cover(alignment.nodes_of(side, correspondence));
    let above = |nodes: Cover| cover(members(nodes).filter_map(|node| target.nodes[node].parent));
    loop {
        let matched = units.iter().fold(0, |all, unit| all | unit.nodes[TARGET]);
        let first = alignment.owners[SOURCE][root].filter(|&first| nodes(0, first) & !matched == 0)?;
        let (mut sources, mut targets) = (nodes(0, first), nodes(1, first));
        while let Some(next) =
            members(matched & !sources).filter_map(|node| alignment.owners[SOURCE][node]).find(|&next| {
                nodes(0, next) & !matched == 0
                    && (above(nodes(1, next)) & targets != 0 || above(targets) & nodes(1, next) != 0)
            })
        {
            (sources, targets) = (sources | nodes(0, next), targets | nodes(1, next));
        }
        let (before, mut kept) = (units.len(), 0);
        units.retain(|unit| {
            let hangs = unit.tops[TARGET] == root
                || source.nodes[unit.tops[TARGET]].parent.is_some_and(|parent| kept >> parent & 1 == 1);
            let stays = hangs && unit.nodes[TARGET] & !sources == 0;
            kept |= if stays { unit.nodes[TARGET] } else { 0 };
            stays
        });
        if units.is_empty() || units.len() == before {
            return (!units.is_empty()).then_some(targets);
        }
    }
}
