//! Phrase structure, derived from a dependency tree or read from brackets (Varga and Yokoyama, 3.1).

use smallvec::{SmallVec, smallvec};
use smol_str::SmolStr;

use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::tags::{Relation, Upos};
use super::word::Word;
use crate::error::LanguageError;

/// So that a set of leaves fits a number.
const MOST_LEAVES: usize = 128;

#[derive(Clone, Debug, Default)]
pub struct Leaf {
    pub word: SmolStr,
    pub stem: SmolStr,
    pub inflection: SmolStr,
}

#[derive(Clone, Debug, Default)]
pub struct Phrase {
    pub label: SmolStr,
    /// The function word that was attached last, such as a case particle.
    pub marker: Option<usize>,
    /// A leaf has none.
    pub children: SmallVec<[usize; 2]>,
    pub parent: Option<usize>,
    /// A bit for each leaf.
    pub leaves: u128,
    pub head: usize,
}

#[derive(Clone, Debug, Default)]
pub struct PhraseTree {
    pub leaves: Vec<Leaf>,
    /// One for each leaf, then each phrase after its children. The root is the last.
    pub phrases: Vec<Phrase>,
    /// Whether a word alone may stand for a phrase, as in a derived tree.
    pub has_bare_words: bool,
}

impl PhraseTree {
    fn add(&mut self, label: &str, children: SmallVec<[usize; 2]>, head: usize, marker: Option<usize>) -> usize {
        let (at, leaves) =
            (self.phrases.len(), children.iter().fold(0, |all, &child| all | self.phrases[child].leaves));
        children.iter().for_each(|&child| self.phrases[child].parent = Some(at));
        self.phrases.push(Phrase { label: label.into(), marker, children, parent: None, leaves, head });
        at
    }

    fn of_leaves(leaves: Vec<(SmolStr, Leaf)>) -> Self {
        let phrase = |(head, (label, _)): (usize, &(SmolStr, Leaf))| Phrase {
            label: label.clone(),
            leaves: 1 << head,
            head,
            ..Phrase::default()
        };
        Self {
            phrases: leaves.iter().enumerate().map(phrase).collect(),
            leaves: leaves.into_iter().map(|(_, leaf)| leaf).collect(),
            has_bare_words: false,
        }
    }

    /// Each word takes its dependents one at a time, the nearest first, so that phrases are binary as in the paper.
    /// Marks that end the sentence stay outside. `words` is a tree of 1 to 128 words.
    pub fn derive(words: &[Word], vocabulary: &Vocabulary) -> Self {
        let root = words.iter().position(|word| word.head().is_none()).unwrap_or(0);
        let length = words.iter().rposition(|word| word.kind != WordKind::Mark).unwrap_or(0).max(root) + 1;
        let leaf = |word: &Word| {
            let label = match word.upos {
                Upos::Noun | Upos::Propn | Upos::X => "N",
                Upos::Verb => "V",
                other => other.name(),
            };
            let [word, stem, inflection] =
                [word.key, word.lemma, word.feats].map(|id| vocabulary[id].trim_start().into());
            (label.into(), Leaf { word, stem, inflection })
        };
        let mut tree = Self { has_bare_words: true, ..Self::of_leaves(words[..length].iter().map(leaf).collect()) };
        let mut dependents = vec![SmallVec::<[usize; 4]>::new(); length];
        for at in 0..length {
            let head =
                std::iter::successors(words[at].head(), |&above| words[above].head()).find(|&above| above < length);
            head.into_iter().for_each(|head| dependents[head].push(at));
        }
        let top = tree.project(root, words, &dependents);
        if top < length {
            tree.add("S", smallvec![top], root, None);
        } else {
            tree.phrases[top].label = "S".into();
        }
        tree
    }

    fn project(&mut self, head: usize, words: &[Word], dependents: &[SmallVec<[usize; 4]>]) -> usize {
        // Of the two nearest dependents, that with the lower rank is taken first.
        let rank = |at: usize| match words[at].relation {
            _ if words[at].kind == WordKind::Mark => 5,
            Relation::Aux | Relation::Fixed | Relation::Cop => 0,
            Relation::Compound | Relation::Flat | Relation::Nummod => 1,
            Relation::Case | Relation::Mark | Relation::Cc => 4,
            Relation::Nsubj | Relation::Det | Relation::Conj | Relation::Parataxis => 3,
            _ => 2,
        };
        let (mut before, mut after): (Vec<usize>, Vec<usize>) = dependents[head].iter().partition(|&&at| at < head);
        after.reverse();
        let (mut top, mut marker) = (head, None);
        let mut label = match words[head].upos {
            Upos::Verb | Upos::Aux => "VP",
            Upos::Adj | Upos::Adv => "AP",
            _ => "NP",
        };
        loop {
            let is_before =
                after.last().is_none_or(|&right| before.last().is_some_and(|&left| rank(left) < rank(right)));
            let Some(next) = if is_before { &mut before } else { &mut after }.pop() else { return top };
            let child = self.project(next, words, dependents);
            if words[next].function && words[next].kind == WordKind::Word && words[next].upos != Upos::Det {
                (marker, label) = (Some(next), if words[next].relation == Relation::Case { "PP" } else { label });
            }
            top = self.add(label, if is_before { smallvec![child, top] } else { smallvec![top, child] }, head, marker);
        }
    }

    /// As in `(S (PP (N 夜) (Part は)) (V<2p> 行った<行く>))`: an inflection follows the category, and a stem the word.
    pub fn read(text: &str) -> Result<Self, LanguageError> {
        let spaced = text.replace('(', " ( ").replace(')', " ) ").replace('⟨', "<").replace('⟩', ">");
        let mut joined = spaced.split_whitespace().collect::<Vec<_>>().join(" ").replace(" <", "<");
        joined.retain(|c| c != '\u{feff}');
        let parts: Vec<&str> = joined.split(' ').collect();
        fn marked(part: &str) -> (&str, &str) {
            part.strip_suffix('>').and_then(|part| part.split_once('<')).unwrap_or((part, ""))
        }
        let is_leaf = |rest: &[&str]| matches!(rest, ["(", label, word, ")", ..] if ![label, word].iter().any(|own| ["(", ")"].contains(own)));
        let leaf = |at: usize| {
            let ((label, inflection), (word, stem)) = (marked(parts[at + 1]), marked(parts[at + 2]));
            (
                label.into(),
                Leaf {
                    word: word.into(),
                    stem: if stem.is_empty() { word } else { stem }.into(),
                    inflection: inflection.into(),
                },
            )
        };
        let leaves: Vec<_> = (0..parts.len()).filter(|&at| is_leaf(&parts[at..])).map(leaf).collect();
        if !(1..=MOST_LEAVES).contains(&leaves.len()) || parts.len() > 32 * MOST_LEAVES {
            return Err(LanguageError::NoTree { limit: MOST_LEAVES });
        }
        let (mut tree, mut open, mut rest, mut leaves) =
            (Self::of_leaves(leaves), Vec::<(&str, SmallVec<[usize; 2]>)>::new(), &parts[..], 0..);
        loop {
            let (done, used) = match rest {
                _ if is_leaf(rest) && !open.is_empty() => (leaves.next(), 4),
                ["(", label, "(", ..] => {
                    open.push((label, SmallVec::new()));
                    (None, 2)
                }
                [")", ..] if !open.is_empty() => {
                    let (label, children) = open.pop().unwrap_or_default();
                    let head = children.last().map_or(0, |&last| tree.phrases[last].head);
                    (Some(tree.add(label, children, head, None)), 1)
                }
                [] => return Err(LanguageError::BracketMissing),
                _ => return Err(LanguageError::NoPhrase { start: rest[..rest.len().min(4)].join(" ") }),
            };
            rest = &rest[used..];
            match open.last_mut() {
                Some((_, children)) => children.extend(done),
                None if rest.is_empty() => return Ok(tree),
                None => return Err(LanguageError::TextAfterTree),
            }
        }
    }
}
