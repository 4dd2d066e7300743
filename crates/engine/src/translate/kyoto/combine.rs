//! Joins the chosen examples at their child and parent bonds (Kyoto paper, 3.3), and lets the language
//! model decide on pronouns that the input does not call for (3.5).

use reibun_language::align::Reason;
use reibun_language::align::correspondences::NodeAlignment;
use reibun_language::syntax::nodes::NodeTree;
use reibun_language::syntax::tags::{Relation, Upos};
use reibun_memory::examples::Example;
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;
use reibun_text::{SOURCE, TARGET};

use super::retrieve::{TreeMatch, same_function_words};
use crate::learn::language_model::Context;
use crate::translate::best::likeliest_part;
use crate::translate::part::{Part, adapt};
use crate::translate::proposal::Origin;
use crate::translate::query::{Cover, Query, cover, extent, members};
use crate::translate::similarity::word_similarity;

const MOST_OPTIONAL_PRONOUNS: usize = 4;

struct Item {
    part: Part,
    optional: bool,
}

impl From<Part> for Item {
    fn from(part: Part) -> Self {
        Self { part, optional: false }
    }
}

struct Combiner<'a> {
    query: &'a Query<'a>,
    tree: &'a NodeTree,
    chosen: &'a [TreeMatch],
    vocabulary: &'a mut Vocabulary,
}

pub(super) fn combine(query: &Query, tree: &NodeTree, chosen: &[TreeMatch], vocabulary: &mut Vocabulary) -> Vec<Part> {
    let items = tree.root().map_or(Vec::new(), |root| Combiner { query, tree, chosen, vocabulary }.subtree(root, true));
    let optional: Vec<usize> = (0..items.len()).filter(|&at| items[at].optional).take(MOST_OPTIONAL_PRONOUNS).collect();
    let variant = |left_out: usize| {
        let is_kept =
            |at: &usize| optional.iter().position(|other| other == at).is_none_or(|bit| left_out >> bit & 1 == 0);
        let parts: Vec<Part> = (0..items.len()).filter(is_kept).map(|at| items[at].part.clone()).collect();
        let symbols: Vec<u32> =
            parts.iter().flat_map(|part| &part.words).map(|placed| placed.word.key.0).chain([WordId::END.0]).collect();
        (query.models.words.score_all(Context::START, symbols.iter().copied()) / symbols.len() as f32, parts)
    };
    (0..1 << optional.len()).map(variant).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(Vec::new(), |(_, parts)| parts)
}

impl<'a> Combiner<'a> {
    fn example(&self, found: &TreeMatch) -> (&'a Example, &'a NodeAlignment) {
        let example = &self.query.examples[found.example];
        (example, example.nodes([self.query.source_profile, self.query.target_profile], self.vocabulary))
    }

    fn match_at(&self, node: usize) -> Option<&'a TreeMatch> {
        self.chosen.iter().find(|found| found.root() == node)
    }

    /// The nodes that hang on a set of input nodes.
    fn children(&self, nodes: Cover) -> Vec<usize> {
        let all = members(nodes).flat_map(|node| self.tree.children(node));
        let mut children: Vec<usize> =
            all.filter(|&child| nodes >> child & 1 == 0 && self.tree.nodes[child].content.is_some()).collect();
        children.sort_by_key(|&child| self.query.ranks[self.content(child)]);
        children
    }

    fn content(&self, node: usize) -> usize {
        self.tree.nodes[node].content.unwrap_or(0)
    }

    /// Without `with_case`, the words that tell the subtree's role are left to the bond that takes it.
    fn subtree(&mut self, node: usize, with_case: bool) -> Vec<Item> {
        let (nodes, mut items, mut used) = match self.match_at(node) {
            Some(found) => {
                let (items, marks) = self.piece(found, with_case);
                (found.input_nodes(), items, marks)
            }
            None => self.without_example(node),
        };
        used |= cover((0..self.query.words.len()).filter(|&at| self.query.words[at].kind != WordKind::Mark));
        let marks = cover(members(nodes).flat_map(|node| self.tree.nodes[node].words.iter().copied())) & !used;
        let (before, after): (Vec<_>, Vec<_>) = members(marks).partition(|&mark| mark < self.content(node));
        items
            .splice(0..0, before.into_iter().map(|mark| likeliest_part(self.query, 1 << mark, self.vocabulary).into()));
        items.extend(after.into_iter().map(|mark| likeliest_part(self.query, 1 << mark, self.vocabulary).into()));
        items
    }

    /// A term, or a word by the dictionary, with its children in the order that the order model expects.
    fn without_example(&mut self, node: usize) -> (Cover, Vec<Item>, Cover) {
        let content = self.content(node);
        let term = self.query.terms.iter().find(|term| term.words.contains(&content));
        let words = term.map_or(1 << content, |term| cover(term.words.clone()));
        let nodes = cover(
            members(words)
                .map(|word| self.tree.node_of[word])
                .filter(|&other| self.tree.ancestors(other).any(|at| at == node)),
        );
        let others = members(nodes).flat_map(|node| self.tree.nodes[node].words.iter().copied());
        let others = others.filter(|&word| words >> word & 1 == 0 && self.query.words[word].kind != WordKind::Mark);
        let mut placed: Vec<(usize, Vec<Item>)> = Vec::new();
        // A term with two tops is written at its first word's.
        let first_content = members(words).find(|&word| !self.query.words[word].function).unwrap_or(content);
        let own = (nodes >> self.tree.node_of[first_content] & 1 == 1).then_some(words);
        for words in own.into_iter().chain(others.map(|word| 1 << word)) {
            placed.push((
                self.query.ranks[extent(words).start],
                vec![likeliest_part(self.query, words, self.vocabulary).into()],
            ));
        }
        for child in self.children(nodes) {
            placed.push((self.query.ranks[self.content(child)], self.subtree(child, true)));
        }
        placed.sort_by_key(|(rank, _)| *rank);
        (nodes, placed.into_iter().flat_map(|(_, items)| items).collect(), words)
    }

    /// An example's target with the input's other children attached, and the input's marks that it shows.
    fn piece(&mut self, found: &TreeMatch, with_case: bool) -> (Vec<Item>, Cover) {
        let (example, alignment) = self.example(found);
        let target = &alignment.trees[TARGET];
        let words_of = |nodes: Cover| cover(members(nodes).flat_map(|node| target.nodes[node].words.iter().copied()));
        let is_top = |word: usize| {
            target.nodes[target.node_of[word]].parent.is_none_or(|parent| found.target_nodes >> parent & 1 == 0)
        };
        let is_case = |word: &usize| example.target[*word].relation == Relation::Case;
        let (mut own, mut marks) = (0, 0);
        for word in members(words_of(found.target_nodes)).filter(|word| with_case || !(is_case(word) && is_top(*word)))
        {
            let mut shown = found
                .mapping
                .iter()
                .filter(|(_, source)| example.sources_of(word).any(|other| other == usize::from(*source)));
            let shown = shown.next().map(|&(input, _)| input);
            let is_hyphen = example
                .target
                .get(word..word + 2)
                .is_some_and(|pair| &self.vocabulary[pair[0].form] == "-" && !pair[1].space_before);
            if example.target[word].kind != WordKind::Mark || shown.is_some() || is_hyphen {
                own |= 1 << word;
                marks |= shown.map_or(0, |input| 1 << input);
            }
        }
        // What goes before each word of the example's target.
        let mut inserts: Vec<Vec<Item>> = (0..=example.target.len()).map(|_| Vec::new()).collect();
        let mut bonds = self.child_bonds(found);
        let (mut unbonded, mut occupied) = (Vec::new(), own);
        for child in self.children(found.input_nodes()) {
            let Some((bond, bond_nodes)) = self.take_bond(found, child, &mut bonds) else {
                unbonded.push(child);
                continue;
            };
            let agrees =
                |tree, node, words| same_function_words([(self.tree, child, &self.query.words), (tree, node, words)]);
            let own_case_fits = self.match_at(child).is_none_or(|inner| {
                let (example, alignment) = self.example(inner);
                agrees(&alignment.trees[SOURCE], inner.units[0].tops[TARGET], &example.source)
            });
            let use_bond_case = !own_case_fits && agrees(&alignment.trees[SOURCE], bond, &example.source);
            let top = members(bond_nodes).min_by_key(|&node| target.ancestors(node).count()).unwrap_or(0);
            own |= cover(members(words_of(1 << top)).filter(|word| use_bond_case && is_case(word)));
            let items = self.subtree(child, !use_bond_case);
            let place = target.nodes[top].content.unwrap_or(0);
            inserts[place].extend(items);
            occupied |= 1 << place;
        }
        for child in unbonded {
            let (place, items) = (self.place_without_child_bond(found, child, occupied), self.subtree(child, true));
            // "My" takes the place of "the".
            let first = items.iter().flat_map(|item| &item.part.words).next();
            let is_determiner = first.is_some_and(|first| matches!(first.word.upos, Upos::Det | Upos::Pron));
            if is_determiner && place > 0 && example.target[place - 1].upos == Upos::Det {
                own &= !(1 << (place - 1));
            }
            let is_in_front = occupied >> place & 1 == 1;
            let at = if is_in_front && own >> place & 1 == 0 { 0 } else { inserts[place].len() };
            inserts[place].splice(at..at, items);
        }
        let is_pronoun =
            |node: &usize| target.nodes[*node].content.is_some_and(|word| example.target[word].upos == Upos::Pron);
        let merged = alignment.correspondences.iter().flat_map(|correspondence| &correspondence.links);
        let merged = cover(merged.filter(|link| link.reason == Reason::Parent).map(|link| link.nodes[TARGET]))
            & found.target_nodes;
        let merged =
            cover(members(merged).filter(|&node| {
                target.nodes[node].content.is_some_and(|word| example.sources_of(word).next().is_none())
            }));
        let unused = bonds.iter().fold(0, |all, (_, nodes)| all | nodes);
        let optional = words_of(cover(members(merged | unused).filter(is_pronoun)))
            & !cover((0..example.target.len()).filter(|&at| example.target[at].kind == WordKind::Mark));
        (self.items(found, own | optional, optional, inserts), marks)
    }

    /// The words of an example's target in runs, with the inserts between them.
    fn items(&mut self, found: &TreeMatch, words: Cover, optional: Cover, inserts: Vec<Vec<Item>>) -> Vec<Item> {
        let (example, mut items, mut start) = (self.example(found).0, Vec::new(), 0);
        let input = cover(members(found.input_nodes()).flat_map(|node| self.tree.nodes[node].words.iter().copied()));
        let origin = if found.units.iter().any(|unit| unit.score < 1.0) { Origin::Synonym } else { Origin::Example };
        let state = |at: usize| (words >> at & 1 == 1, optional >> at & 1 == 1);
        for (at, inserted) in inserts.into_iter().enumerate() {
            if state(at) != state(start) || !inserted.is_empty() {
                let is_near = |(_, own): &&(u8, u8)| {
                    example.targets_of(usize::from(*own)).any(|target| (start..at).contains(&target))
                };
                let near: Vec<_> = found.mapping.iter().filter(is_near).copied().collect();
                if let Some(words) = adapt(self.query, example, &near, start..at, self.vocabulary)
                    .filter(|_| state(start).0 && start < at)
                {
                    let part = Part {
                        cover: input,
                        words,
                        origin,
                        example: Some((found.example, found.mapping.clone())),
                        rule: None,
                    };
                    items.push(Item { part, optional: state(start).1 });
                }
                start = at;
            }
            items.extend(inserted);
        }
        items
    }

    /// The example's source nodes just below the match, each with its target nodes.
    fn child_bonds(&self, found: &TreeMatch) -> Vec<(usize, Cover)> {
        let (alignment, inside) = (self.example(found).1, found.source_nodes());
        let outside = members(inside)
            .flat_map(|node| alignment.trees[SOURCE].children(node))
            .filter(|&child| inside >> child & 1 == 0);
        let targets = |child: usize| {
            let nodes = alignment.nodes_of(1, alignment.owners[SOURCE][child]?);
            let nodes = cover(nodes.filter(|&node| alignment.trees[TARGET].nodes[node].content.is_some()));
            (nodes != 0).then_some((child, nodes))
        };
        outside.filter_map(targets).collect()
    }

    /// The bond that is most like an input child, if any plays the same role.
    fn take_bond(&self, found: &TreeMatch, child: usize, bonds: &mut Vec<(usize, Cover)>) -> Option<(usize, Cover)> {
        let ((example, alignment), word) = (self.example(found), &self.query.words[self.content(child)]);
        let source = &alignment.trees[SOURCE];
        let rate = |bond: usize| {
            let holds = |side: usize, node: Option<usize>| {
                found.units.iter().position(|unit| node.is_some_and(|node| unit.nodes[side] >> node & 1 == 1))
            };
            let same_parent = holds(0, self.tree.nodes[child].parent) == holds(1, source.nodes[bond].parent);
            let Some(own) = source.nodes[bond].content.map(|own| &example.source[own]) else {
                let markers = self.query.source_profile.subject_markers;
                let is_subject = self
                    .tree
                    .function_words(child, &self.query.words)
                    .any(|word| markers.contains(&&self.vocabulary[word.lemma]));
                return f32::from(is_subject && same_parent) * if word.upos == Upos::Pron { 3.0 } else { 1.0 };
            };
            let same_role =
                same_function_words([(self.tree, child, &self.query.words), (source, bond, &example.source)]);
            let role = f32::from(same_role) + f32::from(own.relation == word.relation);
            f32::from(same_parent) * (role + word_similarity(self.query, word, own, Some(self.vocabulary)))
        };
        let rated =
            bonds.iter().enumerate().map(|(at, (bond, _))| (rate(*bond), at)).filter(|(rating, _)| *rating >= 1.0);
        rated.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at)| bonds.remove(at))
    }

    /// As first or last child of its head: by the child's own parent bond, or else by the order model.
    fn place_without_child_bond(&self, found: &TreeMatch, child: usize, own: Cover) -> usize {
        let parent = self.tree.nodes[child].parent.unwrap_or(child);
        let by_bond = self.match_at(child).and_then(|inner| {
            let target = &self.example(inner).1.trees[TARGET];
            let outside = |node: usize| {
                Some((node, target.nodes[node].parent.filter(|&parent| inner.target_nodes >> parent & 1 == 0)?))
            };
            members(inner.target_nodes).find_map(outside).map(|(node, parent)| node < parent)
        });
        let in_front =
            by_bond.unwrap_or(self.query.ranks[self.content(child)] < self.query.ranks[self.content(parent)]);
        let (example, alignment) = self.example(found);
        let target = &alignment.trees[TARGET];
        let unit = found.units.iter().find(|unit| unit.nodes[SOURCE] >> parent & 1 == 1).unwrap_or(&found.units[0]);
        let heads = cover(
            alignment.owners[SOURCE][unit.tops[TARGET]].into_iter().flat_map(|owner| alignment.nodes_of(1, owner)),
        );
        // The child goes inside the head's own articles, prepositions and marks.
        let is_under = |word: &usize| {
            let node = target.node_of[*word];
            let is_outer =
                example.target[*word].function && (heads >> node & 1 == 1) && example.target[*word].upos != Upos::Aux;
            !is_outer && target.ancestors(node).any(|node| heads >> node & 1 == 1)
        };
        match cover(members(own).filter(is_under)) {
            0 => 0,
            under if in_front => extent(under).start,
            under => extent(under).end,
        }
    }
}
