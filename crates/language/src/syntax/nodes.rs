//! Trees of content words with their function words folded in (Kyoto paper, 2.1), and the extra node
//! of an omitted pronoun (2.2).

use smallvec::SmallVec;

use reibun_text::language::Profile;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::tags::{Relation, Upos};
use super::word::Word;

#[derive(Clone, Debug)]
pub struct Node {
    /// The content word; an omitted pronoun has none.
    pub content: Option<usize>,
    /// All its words, in reading order.
    pub words: SmallVec<[usize; 4]>,
    pub parent: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct NodeTree {
    /// In the order of their content words, and an omitted pronoun last.
    pub nodes: Vec<Node>,
    /// The node of each word.
    pub node_of: Vec<usize>,
    pub omitted_pronoun: Option<&'static str>,
}

impl NodeTree {
    pub fn new(words: &[Word], profile: &Profile, vocabulary: &Vocabulary) -> Self {
        let is_content = |word: usize| !words[word].function || words[word].head().is_none();
        let contents: Vec<usize> = (0..words.len()).filter(|&word| is_content(word)).collect();
        let owner = |word: usize| {
            // Where heads come last, a particle belongs to the word before it whatever the parse says.
            let is_particle = profile.head_final && words[word].upos == Upos::Adp;
            let content = (0..=word).rev().find(|&at| is_particle && is_content(at));
            let content = content
                .or_else(|| std::iter::successors(Some(word), |&at| words[at].head()).find(|&at| is_content(at)));
            contents.partition_point(|&other| Some(other) < content)
        };
        let node_of: Vec<usize> = (0..words.len()).map(owner).collect();
        let node = |&word: &usize| Node {
            content: Some(word),
            words: SmallVec::new(),
            parent: std::iter::successors(words[word].head(), |&at| words[at].head())
                .find(|&at| is_content(at))
                .map(|head| node_of[head]),
        };
        let mut nodes: Vec<Node> = contents.iter().map(node).collect();
        node_of.iter().enumerate().for_each(|(word, &node)| nodes[node].words.push(word));
        let mut tree = Self { nodes, node_of, omitted_pronoun: None };
        tree.omitted_pronoun = tree.estimate_pronoun(words, profile, vocabulary);
        if tree.omitted_pronoun.is_some() {
            tree.nodes.push(Node { content: None, words: SmallVec::new(), parent: tree.root() });
        }
        tree
    }

    /// The subject that the main predicate lacks, by its modality and by the case of its children.
    fn estimate_pronoun(&self, words: &[Word], profile: &Profile, vocabulary: &Vocabulary) -> Option<&'static str> {
        let root = self.root()?;
        let carries = |node: usize, lemmas: &[&str]| {
            self.function_words(node, words).any(|word| lemmas.contains(&&vocabulary[word.lemma]))
        };
        let content = &words[self.nodes[root].content?];
        let is_predicate = matches!(content.upos, Upos::Verb | Upos::Adj)
            || self.function_words(root, words).any(|word| word.upos == Upos::Aux);
        let markers = if content.upos == Upos::Adj { profile.topic_markers } else { profile.subject_markers };
        let has_subject = self.children(root).any(|child| {
            let content = self.nodes[child].content.map(|word| &words[word]);
            content.is_some_and(|word| match word.upos {
                Upos::Pron => carries(child, profile.subject_markers),
                _ => word.relation != Relation::Obl && carries(child, markers),
            })
        });
        if has_subject || !is_predicate {
            return None;
        }
        let mut pronouns = profile.omitted_pronouns.iter();
        pronouns
            .find(|omitted| omitted.modality.is_empty() || carries(root, omitted.modality))
            .map(|omitted| omitted.pronoun)
    }

    pub fn root(&self) -> Option<usize> {
        self.nodes.iter().position(|node| node.parent.is_none())
    }

    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(move |&node| self.nodes[node].parent == Some(parent))
    }

    /// The node itself, its parent, and so on up to the root.
    pub fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&at| self.nodes[at].parent)
    }

    /// The function words of a node, marks apart.
    pub fn function_words<'a>(&'a self, node: usize, words: &'a [Word]) -> impl Iterator<Item = &'a Word> {
        let node = &self.nodes[node];
        let others = node.words.iter().filter(|&&word| Some(word) != node.content);
        others.map(|&word| &words[word]).filter(|word| word.kind != WordKind::Mark)
    }

    /// The number of arcs between two nodes.
    pub fn distance(&self, a: usize, b: usize) -> usize {
        let meet = |(up, above)| Some(up + self.ancestors(b).position(|other| other == above)?);
        self.ancestors(a).enumerate().find_map(meet).unwrap_or(self.nodes.len())
    }

    /// A node's words, with an ellipsis where others stand between them, or its pronoun in brackets.
    /// Marks that stand apart from its words are left out, and so is one that ends the clause before them.
    pub fn label(&self, node: usize, words: &[Word], vocabulary: &Vocabulary) -> String {
        let node = &self.nodes[node];
        if let Some(pronoun) = self.omitted_pronoun.filter(|_| node.content.is_none()) {
            return format!("({pronoun})");
        }
        let is_telling = |&word: &usize| words[word].kind != WordKind::Mark || Some(word) == node.content;
        let runs = node.words.chunk_by(|a, b| a + 1 == *b).filter(|run| run.iter().any(is_telling));
        let runs = runs.map(|run| match run {
            [mark, next, ..] if !is_telling(mark) && words[*next].space_before && !words[*mark].space_before => {
                &run[1..]
            }
            _ => run,
        });
        let spell = |run: &[usize]| super::word::spell(run.iter().map(|&word| &words[word]), vocabulary);
        runs.map(spell).collect::<Vec<_>>().join(" … ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Analyser, word};
    use reibun_testing::language;

    fn labels(tag: &str, text: &str) -> Vec<String> {
        let (analyser, mut vocabulary) = (Analyser::new(&language(tag)), Vocabulary::default());
        let words = word::intern(&analyser.analyse(text), &mut vocabulary);
        let tree = NodeTree::new(&words, analyser.profile(), &vocabulary);
        (0..tree.nodes.len()).map(|node| tree.label(node, &words, &vocabulary)).collect()
    }

    #[test]
    fn function_words_are_folded_in() {
        assert_eq!(labels("en", "The car stopped at the intersection"), ["The car", "stopped", "at the intersection"]);
        assert_eq!(labels("ja", "信号は青でした。"), ["信号は", "青でした。"]);
    }

    #[test]
    fn words_that_are_not_adjacent_show_the_gap() {
        let labels = labels("en", "Once you have created the file, save it, and close it.");
        assert_eq!(labels, ["you", "Once … have created", "the file", "save", "it", "and close", "it"]);
    }

    #[test]
    fn omitted_pronouns_follow_modality_and_case() {
        assert_eq!(labels("ja", "胃が痛いのです"), ["胃が", "痛いのです", "(私)"]);
        assert_eq!(labels("ja", "私は胃が痛いのです"), ["私は", "胃が", "痛いのです"]);
        assert_eq!(labels("ja", "日本へ送って下さい"), ["日本へ", "送って下さい", "(あなた)"]);
    }
}
