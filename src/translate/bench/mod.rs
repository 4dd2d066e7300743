//! What linguists ask of the engine: a pair's trees and links with their reasons, and the pairs worth looking at.

pub(crate) mod drawing;
pub(crate) mod review;
pub(crate) mod search;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use super::Engine;
use super::inspect::Trees;
use crate::align::correspondences::{NodeAlignment, NodeLink};
use crate::align::sheet::Sheet;
use crate::align::{Link, SentencePair};
use crate::formats::cognate_lists::{WordList, WordPair};
use crate::formats::conllu::Block;
use crate::memory::analysis;
use crate::memory::pairs::Pair;
use crate::syntax::tree;
use crate::syntax::word::spell;
use crate::text::vocabulary::{Vocabulary, WordId};

/// The combinations of correspondences are exponentially many.
const MOST_EXAMPLES: usize = 80;

/// How a sheet's word links become correspondences of nodes, and what those yield.
#[derive(Clone, Debug, Default)]
pub(crate) struct Explanation {
    /// A node's `word` counts the sheet's words.
    pub(crate) trees: Trees,
    /// The candidates that lost, each with its harmony and that of the one that won.
    pub(crate) rejected: Vec<(NodeLink, [f32; 2])>,
    /// The basic examples, then the smallest combinations.
    pub(crate) examples: Vec<[String; 2]>,
}

impl Engine {
    /// A pair's sentences as a person left them, or else as Reibun analyses them. It need not be in the memory.
    pub(crate) fn sheets(&self, pair: &Pair) -> Vec<Sheet> {
        let texts = [pair.source.as_str(), &pair.target];
        let mut sheets = pair.sheets.clone().map_or_else(Vec::new, Vec::from);
        if sheets.is_empty() {
            let sheet = |tokens: [Vec<_>; 2]| Sheet {
                trees: [0, 1].map(|side| Block::new(&tree::to_conllu(texts[side], &tokens[side]))),
                links: Vec::new(),
                has_own_links: false,
            };
            sheets.extend(analysis::parse(texts, &self.analysers).into_iter().map(sheet));
        }
        let examples = self.examples.of_pair(pair.id);
        self.link_sheets(&mut sheets, texts, |at| examples.get(at).map(|example| &**example));
        sheets
    }

    /// Finds the links of the sheets that have none of their own.
    pub(crate) fn relink(&self, sheets: &mut [Sheet], texts: [&str; 2]) {
        self.link_sheets(sheets, texts, |_| None);
    }

    fn link_sheets<'a>(
        &self,
        sheets: &mut [Sheet],
        texts: [&str; 2],
        known: impl Fn(usize) -> Option<&'a SentencePair>,
    ) {
        let (mut vocabulary, placements) =
            (Vocabulary::over(&self.vocabulary), Sheet::place_all(sheets, texts, self.profiles()));
        for (at, (sheet, placement)) in
            sheets.iter_mut().zip(placements).enumerate().filter(|(_, (sheet, _))| !sheet.has_own_links)
        {
            let Some(placement) = placement.filter(|placement| analysis::fits(&placement.tokens)) else { continue };
            let mut pair = [analysis::intern(&placement.tokens, &mut vocabulary)];
            match known(at).filter(|known| {
                (known.source.len(), known.target.len()) == (pair[0].source.len(), pair[0].target.len())
            }) {
                Some(known) => pair[0].links = known.links.clone(),
                None => self.aligner(&vocabulary).extend(&mut pair, &self.models.links, &self.alignment),
            }
            let word = |side: usize, token: usize| placement.token_of[side].partition_point(|&other| other < token);
            sheet.links = pair[0]
                .links
                .iter()
                .map(|link| link.between([word(0, link.source()), word(1, link.target())]))
                .collect();
        }
    }

    /// Each content word of the memory with its usual translation, as a list to look for cognates in.
    pub(crate) fn word_list(&self) -> WordList {
        let pair = |(source, target): (WordId, WordId)| WordPair {
            meaning: self.vocabulary[target].to_owned(),
            words: [source, target].map(|id| self.vocabulary[id].to_owned()),
        };
        let mut pairs: Vec<WordPair> = self.models.shared.usual_translations().map(pair).collect();
        pairs.retain(|pair| {
            pair.words.iter().all(|word| word.chars().all(|c| c.is_alphabetic() && !('一'..='鿿').contains(&c)))
        });
        pairs.sort_by(|a, b| a.words.cmp(&b.words));
        WordList { pairs, languages: None }
    }

    /// Nothing for a sentence that is too long to align.
    pub(crate) fn explain(&self, sheets: &[Sheet], texts: [&str; 2], sentence: usize) -> Option<Explanation> {
        let mut vocabulary = Vocabulary::over(&self.vocabulary);
        let placement = Sheet::place_all(sheets, texts, self.profiles())
            .into_iter()
            .nth(sentence)
            .flatten()
            .filter(|own| analysis::fits(&own.tokens))?;
        let mut pair = [analysis::intern(&placement.tokens, &mut vocabulary)];
        if let Some(links) = &placement.own_links {
            pair[0].pin(links);
        } else {
            // The weak links are candidates too, and a sheet does not hold them.
            self.aligner(&vocabulary).extend(&mut pair, &self.models.links, &self.alignment);
            let between_tokens =
                |link: &Link| {
                    Some(link.between([
                        *placement.token_of[0].get(link.source())?,
                        *placement.token_of[1].get(link.target())?,
                    ]))
                };
            pair[0].links = sheets[sentence].links.iter().filter_map(between_tokens).collect();
        }
        let (alignment, mut trees) = (NodeAlignment::new(&pair[0], self.profiles(), &vocabulary), Trees::default());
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
        Some(Explanation {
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
