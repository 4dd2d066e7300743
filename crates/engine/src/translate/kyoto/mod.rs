//! The Kyoto paper's method: retrieve subtrees, cover the input greedily, and join the examples at their bonds.

mod combine;
pub(super) mod retrieve;

use reibun_text::vocabulary::Vocabulary;

use super::part::Part;
use super::query::{Cover, Query, cover};
use super::syngraph::SynGraph;
use retrieve::{Retrieval, TreeMatch};

pub(super) fn translate(query: &Query, vocabulary: &mut Vocabulary) -> Vec<Part> {
    let graph = SynGraph::new(query, Cover::MAX, vocabulary);
    let retrieval = Retrieval { query, graph: &graph };
    // A user's terms come before any example.
    let terms = cover(query.terms.iter().flat_map(|term| term.words.clone()).map(|word| graph.tree.node_of[word]));
    let mut free = cover(0..graph.tree.nodes.len()) & !terms;
    let mut candidates = retrieval.all(free, free, vocabulary);
    let mut chosen: Vec<TreeMatch> = Vec::new();
    // The best example first, then the best for what remains (3.2). One that overlaps is cut back and competes again.
    while let Some(best) =
        (0..candidates.len()).max_by(|&a, &b| candidates[a].rank(query).total_cmp(&candidates[b].rank(query)))
    {
        let best = candidates.swap_remove(best);
        if best.input_nodes() & !free == 0 {
            free &= !best.input_nodes();
            candidates.retain(|other| free >> other.root() & 1 == 1);
            chosen.push(best);
        } else {
            candidates.extend(retrieval.again(&best, free, vocabulary));
        }
    }
    combine::combine(query, &graph.tree, &chosen, vocabulary)
}
