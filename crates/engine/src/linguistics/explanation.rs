//! Why a sentence's nodes correspond as they do, and which examples follow from that.

use std::collections::BTreeSet;

use reibun_language::align::correspondences::{NodeAlignment, NodeLink};
use reibun_language::align::sheet::Sheet;
use reibun_language::align::{Link, SentencePair};
use reibun_language::syntax::word::spell;
use reibun_memory::analysis;
use reibun_text::vocabulary::Vocabulary;

use super::trees::Trees;
use crate::translate::Linker;

/// The combinations of correspondences are exponentially many.
const MOST_EXAMPLES: usize = 80;

/// How a sheet's word links become correspondences of nodes, and what those yield.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    /// A node's `word` counts the sheet's words.
    pub trees: Trees,
    /// The candidates that lost, each with its harmony and that of the one that won.
    pub rejected: Vec<(NodeLink, [f32; 2])>,
    /// The basic examples, then the smallest combinations.
    pub examples: Vec<[String; 2]>,
}

impl Explanation {
    /// Nothing for a sentence that is too long to align.
    pub fn of(linker: Linker, sheets: &[Sheet], texts: [&str; 2], sentence: usize) -> Option<Self> {
        let mut vocabulary = Vocabulary::over(linker.vocabulary);
        let placement = Sheet::place_all(sheets, texts, linker.profiles())
            .into_iter()
            .nth(sentence)
            .flatten()
            .filter(|own| analysis::fits(&own.tokens))?;
        let mut pair = [analysis::intern(&placement.tokens, &mut vocabulary)];
        if let Some(links) = &placement.own_links {
            pair[0].pin(links);
        } else {
            // The weak links are candidates too, and a sheet does not hold them.
            linker.link(&mut pair, &vocabulary);
            let between_tokens =
                |link: &Link| {
                    Some(link.between([
                        *placement.token_of[0].get(link.source())?,
                        *placement.token_of[1].get(link.target())?,
                    ]))
                };
            pair[0].links = sheets[sentence].links.iter().filter_map(between_tokens).collect();
        }
        let (alignment, mut trees) = (NodeAlignment::new(&pair[0], linker.profiles(), &vocabulary), Trees::default());
        let rows = trees.add_pair(&pair[0], &alignment, &vocabulary);
        for (nodes, token_of) in trees.nodes.iter_mut().zip(&placement.token_of) {
            nodes
                .iter_mut()
                .flat_map(|node| &mut node.word)
                .for_each(|word| *word = token_of.partition_point(|other| other < word));
        }
        let shown = |(link, harmonies): &(NodeLink, _)| {
            (NodeLink { nodes: [0, 1].map(|side| rows[side][link.nodes[side]]), ..*link }, *harmonies)
        };
        Some(Self {
            trees,
            rejected: alignment.rejected.iter().map(shown).collect(),
            examples: examples(&pair[0], &alignment, &vocabulary),
        })
    }
}

/// Each set of correspondences that adjoin in both trees is an example (Kyoto paper, 2.6).
fn examples(pair: &SentencePair, alignment: &NodeAlignment, vocabulary: &Vocabulary) -> Vec<[String; 2]> {
    let hangs_on = |side: usize, a: usize, b: usize| {
        alignment.nodes_of(side, a).any(|node| {
            alignment.trees[side].nodes[node].parent.is_some_and(|parent| alignment.owners[side][parent] == Some(b))
        })
    };
    let adjoins = |set: &BTreeSet<usize>, new: usize| {
        (0..2).all(|side| set.iter().any(|&old| hangs_on(side, old, new) || hangs_on(side, new, old)))
    };
    let count = alignment.correspondences.len();
    let (mut sets, mut done): (Vec<BTreeSet<usize>>, _) = ((0..count).map(|one| [one].into()).collect(), 0);
    while done < sets.len() && sets.len() < count + MOST_EXAMPLES {
        for new in 0..count {
            let larger: BTreeSet<usize> = sets[done].iter().copied().chain([new]).collect();
            if adjoins(&sets[done], new) && !sets.contains(&larger) {
                sets.push(larger);
            }
        }
        done += 1;
    }
    let write = |set: &BTreeSet<usize>, side: usize| {
        let (words, tree) = ([&pair.source, &pair.target][side], &alignment.trees[side]);
        let own: Vec<usize> = (0..words.len())
            .filter(|&word| alignment.owners[side][tree.node_of[word]].is_some_and(|owner| set.contains(&owner)))
            .collect();
        let runs: Vec<String> = own
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| spell(run.iter().map(|&word| &words[word]), vocabulary))
            .collect();
        if runs.is_empty() { format!("({})", tree.omitted_pronoun.unwrap_or_default()) } else { runs.join(" … ") }
    };
    sets.iter().map(|set| [0, 1].map(|side| write(set, side))).collect()
}
