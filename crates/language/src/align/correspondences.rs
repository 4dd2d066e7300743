//! From word links to the basic correspondences between the nodes of two trees (Kyoto paper, 2.3 to 2.5).

use reibun_text::language::Profile;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::{SOURCE, TARGET};

use super::{Link, Reason, SentencePair};
use crate::syntax::nodes::NodeTree;
use crate::syntax::tags::{Relation, Upos};
use crate::syntax::word::Word;

/// How sure the rules for nodes with no evidence of their own are taken to be.
const RULE_PERCENT: u8 = 30;

/// Two nodes that belong to one correspondence, and why.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct NodeLink {
    /// The source node, then the target node.
    pub nodes: [usize; 2],
    pub percent: u8,
    pub reason: Reason,
}

/// Nodes of the source that translate nodes of the target, as the links between them.
#[derive(Clone, Debug)]
pub struct Correspondence {
    pub links: Vec<NodeLink>,
}

impl Correspondence {
    fn holds(&self, side: usize, node: usize) -> bool {
        self.links.iter().any(|link| link.nodes[side] == node)
    }

    fn conflicts_with(&self, other: &Self) -> bool {
        other.links.iter().any(|link| self.holds(0, link.nodes[SOURCE]) || self.holds(1, link.nodes[TARGET]))
    }
}

#[derive(Clone, Debug)]
pub struct NodeAlignment {
    /// The source's, then the target's.
    pub trees: [NodeTree; 2],
    pub correspondences: Vec<Correspondence>,
    /// For each side, the correspondence of each node. Only an omitted pronoun may have none.
    pub owners: [Vec<Option<usize>>; 2],
    /// The links that lost, each with its harmony and that of the candidate that won.
    pub rejected: Vec<(NodeLink, [f32; 2])>,
}

impl NodeAlignment {
    pub fn new(pair: &SentencePair, profiles: [&Profile; 2], vocabulary: &Vocabulary) -> Self {
        let words = [pair.source.as_slice(), &pair.target];
        let trees = [0, 1].map(|side| NodeTree::new(words[side], profiles[side], vocabulary));
        let owners = [0, 1].map(|side| vec![None; trees[side].nodes.len()]);
        let mut alignment = Self { trees, correspondences: Vec::new(), owners, rejected: Vec::new() };
        alignment.disambiguate(alignment.candidates(pair));
        alignment.link_omitted_pronouns(words);
        alignment.link_roots();
        for (side, words) in words.into_iter().enumerate() {
            alignment.merge_within_noun_phrases(side, words);
            alignment.merge_into_parents(side);
        }
        alignment
    }

    /// Links between content words. Sure ones that share a node, and whose other ends adjoin, make
    /// one correspondence of several nodes.
    fn candidates(&self, pair: &SentencePair) -> Vec<Correspondence> {
        let between_nodes = |link: &Link| {
            let words = [link.source(), link.target()];
            let nodes = [0, 1].map(|side| self.trees[side].node_of[words[side]]);
            let is_content = (0..2).all(|side| self.trees[side].nodes[nodes[side]].content == Some(words[side]));
            is_content.then_some(NodeLink { nodes, percent: link.percent, reason: link.reason })
        };
        let mut candidates: Vec<Correspondence> = Vec::new();
        for link in pair.links.iter().filter_map(between_nodes) {
            let adjoins = |other: &NodeLink| {
                let distance = |side: usize| self.trees[side].distance(link.nodes[side], other.nodes[side]);
                (0..2).any(|side| {
                    let neighbours = link.nodes[1 - side].abs_diff(other.nodes[1 - side]) == 1;
                    link.nodes[side] == other.nodes[side]
                        && (pair.is_pinned || distance(1 - side) <= 1 + usize::from(neighbours))
                })
            };
            let joined = candidates.extract_if(.., |candidate| candidate.links.iter().any(adjoins));
            let links = joined.flat_map(|candidate| candidate.links).chain([link]).collect();
            candidates.push(Correspondence { links });
        }
        // A weak link matters only where neither of its words has a sure one.
        let is_open =
            |link: &&Link| pair.targets_of(link.source()).chain(pair.sources_of(link.target())).next().is_none();
        let weak = pair.weak_links.iter().filter(is_open).filter_map(between_nodes);
        candidates.extend(weak.map(|link| Correspondence { links: vec![link] }));
        candidates
    }

    /// The support of the accepted correspondences for a candidate: the sum of 1/n + 1/m (2.4).
    fn harmony(&self, candidate: &Correspondence) -> f32 {
        let closeness = |other: &Correspondence, side: usize| {
            let pairs =
                candidate.links.iter().flat_map(|a| other.links.iter().map(move |b| (a.nodes[side], b.nodes[side])));
            1.0 / pairs.map(|(a, b)| self.trees[side].distance(a, b)).min().unwrap_or(1).max(1) as f32
        };
        self.correspondences.iter().map(|other| closeness(other, 0) + closeness(other, 1)).sum()
    }

    fn disambiguate(&mut self, mut candidates: Vec<Correspondence>) {
        while !candidates.is_empty() {
            let is_clear =
                |at: &usize| candidates.iter().filter(|other| other.conflicts_with(&candidates[*at])).count() == 1;
            let rating =
                |at: usize| self.harmony(&candidates[at]) + f32::from(candidates[at].links[0].percent) / 1000.0;
            let chosen = (0..candidates.len()).find(is_clear).or_else(|| {
                (0..candidates.len()).map(|at| (rating(at), at)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at)| at)
            });
            let accepted = candidates.remove(chosen.unwrap_or(0));
            for loser in candidates.extract_if(.., |other| other.conflicts_with(&accepted)) {
                let harmonies = [self.harmony(&loser), self.harmony(&accepted)];
                self.rejected.extend(loser.links.into_iter().map(|link| (link, harmonies)));
            }
            accepted.links.into_iter().fold(None, |owner, link| Some(self.add(owner, link)));
        }
    }

    /// Adds a link to a correspondence, or to a new one, and returns that.
    fn add(&mut self, owner: Option<usize>, link: NodeLink) -> usize {
        let owner = owner.unwrap_or_else(|| {
            self.correspondences.push(Correspondence { links: Vec::new() });
            self.correspondences.len() - 1
        });
        self.correspondences[owner].links.push(link);
        (0..2).for_each(|side| self.owners[side][link.nodes[side]] = Some(owner));
        owner
    }

    /// Puts a remaining node into the correspondence of `host`, a node of the same tree.
    fn merge(&mut self, side: usize, node: usize, host: usize, reason: Reason) {
        let Some(owner) = self.owners[side][host] else { return };
        if let Some(link) = self.correspondences[owner].links.iter().find(|link| link.nodes[side] == host) {
            let mut nodes = link.nodes;
            nodes[side] = node;
            self.add(Some(owner), NodeLink { nodes, percent: RULE_PERCENT, reason });
        }
    }

    fn remaining(&self, side: usize) -> Vec<usize> {
        let nodes = &self.trees[side].nodes;
        (0..nodes.len()).filter(|&node| self.owners[side][node].is_none() && nodes[node].content.is_some()).collect()
    }

    fn link_omitted_pronouns(&mut self, words: [&[Word]; 2]) {
        for side in (0..2).filter(|&side| self.trees[side].omitted_pronoun.is_some()).collect::<Vec<_>>() {
            let is_subject = |node: &usize| {
                let word = self.trees[1 - side].nodes[*node].content.map(|word| &words[1 - side][word]);
                word.is_some_and(|word| word.upos == Upos::Pron && word.relation == Relation::Nsubj)
            };
            if let Some(pronoun) = self.remaining(1 - side).into_iter().find(is_subject) {
                let mut nodes = [pronoun; 2];
                nodes[side] = self.trees[side].nodes.len() - 1;
                self.add(None, NodeLink { nodes, percent: RULE_PERCENT, reason: Reason::Pronoun });
            }
        }
    }

    fn link_roots(&mut self) {
        let (Some(source), Some(target)) = (self.trees[SOURCE].root(), self.trees[TARGET].root()) else { return };
        if let (None, owner) | (owner, None) = (self.owners[SOURCE][source], self.owners[TARGET][target]) {
            self.add(owner, NodeLink { nodes: [source, target], percent: RULE_PERCENT, reason: Reason::Root });
        }
    }

    fn merge_within_noun_phrases(&mut self, side: usize, words: &[Word]) {
        use Relation::{Amod, Compound, Det, Flat, Nummod};
        let tree = &self.trees[side];
        let is_inside = |node: usize| {
            let word = tree.nodes[node].content.map(|word| &words[word]);
            word.is_some_and(|word| {
                matches!(word.relation, Amod | Compound | Det | Flat | Nummod)
                    && word.head().is_some_and(|head| words[head].upos.is_nominal())
            })
        };
        let phrases: Vec<_> =
            (0..tree.nodes.len()).map(|node| tree.ancestors(node).find(|&at| !is_inside(at))).collect();
        for node in self.remaining(side) {
            let hosts =
                (0..phrases.len()).filter(|&host| phrases[host] == phrases[node] && self.owners[side][host].is_some());
            if let Some(host) = hosts.min_by_key(|&host| self.trees[side].distance(node, host)) {
                self.merge(side, node, host, Reason::NounPhrase);
            }
        }
    }

    fn merge_into_parents(&mut self, side: usize) {
        for node in self.remaining(side) {
            let host = self.trees[side].ancestors(node).find(|&above| self.owners[side][above].is_some());
            host.into_iter().for_each(|host| self.merge(side, node, host, Reason::Parent));
        }
    }

    /// The nodes of one side that a correspondence holds.
    pub fn nodes_of(&self, side: usize, correspondence: usize) -> impl Iterator<Item = usize> {
        (0..self.owners[side].len()).filter(move |&node| self.owners[side][node] == Some(correspondence))
    }
}
