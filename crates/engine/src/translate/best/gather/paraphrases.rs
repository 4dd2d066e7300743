//! Options from subtrees that match through a synonym or hypernym of an unknown word.

use std::ops::Range;

use reibun_language::syntax::word::Word;
use reibun_text::TARGET;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::GUESS;
use crate::translate::best::option::TranslationOption;
use crate::translate::kyoto::retrieve::Retrieval;
use crate::translate::part::{Mapping, Part, adapt};
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, Query, cover, extent, has, members};
use crate::translate::syngraph::SynGraph;

/// How many nodes, from a paraphrased one upwards, may be the root of a subtree.
const ROOTS_PER_WORD: usize = 4;
const MOST_SUBTREES: usize = 30;
/// The log probability of a subtree with the function words at its edges, and without.
const WITH_EDGES: f32 = 1.5 * GUESS;
const WITHOUT_EDGES: f32 = 2.5 * GUESS;
/// Of the log similarity of the words that stand in for each other.
const CLOSENESS_WEIGHT: f32 = 4.0;

/// Which function words at the edges of a subtree come along with it.
#[derive(Clone, Copy, PartialEq)]
enum Edges {
    None,
    Words,
    WordsAndMarks,
}

pub(super) fn options(query: &Query, unknown: Cover, vocabulary: &mut Vocabulary) -> Vec<TranslationOption> {
    if unknown == 0 {
        return Vec::new();
    }
    let graph = SynGraph::new(query, unknown, vocabulary);
    let paraphrased = (0..graph.senses.len()).filter(|&node| graph.senses[node].len() > 1);
    let roots = cover(paraphrased.flat_map(|node| graph.tree.ancestors(node).take(ROOTS_PER_WORD)));
    let mut matches = Retrieval { query, graph: &graph }.all(roots, Cover::MAX, vocabulary);
    matches.retain(|found| found.units.iter().any(|unit| unit.score < 1.0));
    matches.sort_by(|a, b| b.score.total_cmp(&a.score));

    let mut options = Vec::new();
    for found in matches.iter().take(MOST_SUBTREES) {
        let example = &query.examples[found.example];
        let target_tree = &example.nodes([query.source_profile, query.target_profile], vocabulary).trees[TARGET];
        let input = cover(members(found.input_nodes()).flat_map(|node| graph.tree.nodes[node].words.iter().copied()));
        let target = cover(members(found.target_nodes).flat_map(|node| target_tree.nodes[node].words.iter().copied()));
        let closeness: f32 = found.units.iter().map(|unit| unit.score.ln()).sum();

        // Function words at the edges are matched apart, or come along where the example has the same.
        let mapped = cover(found.mapping.iter().map(|&(word, _)| word.into()));
        let is_whole =
            input.count_ones() as usize == query.words.len() && target.count_ones() as usize == example.target.len();
        let cuts: &[Edges] = if is_whole {
            &[Edges::None, Edges::WordsAndMarks]
        } else if members(input & !mapped).all(|at| !query.words[at].function) {
            &[Edges::None, Edges::Words]
        } else {
            &[Edges::None]
        };
        for &edges in cuts {
            let Some(input) = trimmed(&query.words, input, edges) else { continue };
            let Some(target) = trimmed(&example.target, target, edges) else { continue };
            let mapping: Mapping =
                found.mapping.iter().copied().filter(|&(word, _)| input.contains(&word.into())).collect();
            let Some(words) = adapt(query, example, &mapping, target, vocabulary) else { continue };
            let part = Part::from_example(cover(input), words, Origin::Synonym, found.example, mapping);
            let prior = if edges == Edges::None { WITHOUT_EDGES } else { WITH_EDGES };
            options.push(TranslationOption::guessed(query, part, prior + CLOSENESS_WEIGHT * closeness, vocabulary));
        }
    }
    options
}

/// The run of a subtree's words within its edges, unless it is empty or has a gap.
fn trimmed(sentence: &[Word], subtree: Cover, edges: Edges) -> Option<Range<usize>> {
    let stays = |&at: &usize| match edges {
        Edges::None => !sentence[at].function,
        Edges::Words => !sentence[at].function || sentence[at].kind != WordKind::Mark,
        Edges::WordsAndMarks => true,
    };
    let run = extent(cover(members(subtree).filter(stays)));
    (!run.is_empty() && run.clone().all(|at| has(subtree, at))).then_some(run)
}
