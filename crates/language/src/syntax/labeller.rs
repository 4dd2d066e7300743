//! Names the relation of each arc of a finished tree.

use serde::{Deserialize, Serialize};

use reibun_text::hashing::features;

use super::linear::{Linear, Perceptron, Scorer};
use super::parser::{Atoms, atoms};
use super::tags::Relation;
use super::tree::Token;

const EPOCHS: usize = 4;

/// The features of each word that has a head.
fn arcs(tokens: &[Token], atoms: &[Atoms]) -> Vec<(usize, [u64; 20])> {
    // The outermost children of each word, counted from 1 as the atoms are.
    let mut outer = vec![[0; 2]; tokens.len()];
    for (word, head) in tokens.iter().enumerate().filter_map(|(word, token)| Some((word, token.head()?))) {
        if word > head || outer[head][0] == 0 {
            outer[head][usize::from(word > head)] = word + 1;
        }
    }
    let arc = |word: usize| {
        let head = tokens[word].head()?;
        let (child, parent, side) = (atoms[word + 1], atoms[head + 1], word < head);
        let ([left, right], [head_left, head_right]) =
            (outer[word].map(|at| atoms[at]), outer[head].map(|at| atoms[at]));
        let (before, after) = (atoms[word], atoms.get(word + 2).copied().unwrap_or_default());
        let (distance, above) = (word.abs_diff(head).min(5), tokens[head].head().map_or(0, |at| atoms[at + 1].tag));
        let features = features![
            [child.word, side],
            [child.fine, side],
            [parent.word, side, child.tag],
            [child.tag, parent.tag, side],
            [child.fine, parent.fine, side],
            [child.word, parent.tag, side],
            [child.word, parent.word],
            [child.tag, parent.tag, side, distance],
            [child.tag, left.fine, parent.tag],
            [child.tag, right.fine, parent.tag],
            [left.word, side],
            [left.fine, parent.word, side],
            [child.tag, before.fine, side],
            [child.tag, after.fine, side],
            [after.fine, parent.tag],
            [child.tag, parent.tag, head_left.fine, side],
            [child.tag, head_right.fine, side],
            [child.tag, parent.tag, above, side],
            [child.fine, left.tag, right.tag, side],
            [after.fine, parent.word],
        ];
        Some((word, features))
    };
    (0..tokens.len()).filter_map(arc).collect()
}

#[derive(Serialize, Deserialize)]
pub(super) struct Labeller(Linear);

impl Labeller {
    pub(super) fn is_whole(&self) -> bool {
        self.0.is_whole()
    }

    pub(super) fn label(&self, tokens: &mut [Token], atoms: &[Atoms]) {
        tokens.iter_mut().for_each(|token| token.relation = Relation::Root);
        for (word, features) in arcs(tokens, atoms) {
            tokens[word].relation = match Relation::ALL[self.0.best(&features, Relation::ALL.len())] {
                Relation::Root => Relation::Dep,
                relation => relation,
            };
        }
    }

    pub(super) fn train(sentences: &[Vec<Token>]) -> Self {
        let labelled = |tokens: &Vec<Token>| {
            let arcs = arcs(tokens, &atoms(tokens)).into_iter();
            arcs.map(|(word, features)| (features, tokens[word].relation as usize)).collect::<Vec<_>>()
        };
        let mut cases: Vec<_> = sentences.iter().flat_map(labelled).collect();
        let mut weights = Perceptron::new(cases.len() * 4);
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..EPOCHS {
            random.shuffle(&mut cases);
            for (features, relation) in &cases {
                weights.learn(features, Relation::ALL.len(), *relation);
            }
        }
        Self(weights.finish())
    }
}
