//! What two trees say of their links before anything is counted: words in like roles are linked, and so are the heads
//! of linked words.

use super::SentencePair;
use crate::syntax::tags::{Relation, Upos};
use crate::syntax::word::Word;

/// Of a link that nothing in the trees supports, against no link. A lower one gives cleaner links and worse translations.
const UNSUPPORTED: f32 = 0.7;
/// What each kind of support adds to that, as a share. A function word has little else to go by than its head.
const SAME_ROLE: f32 = 0.25;
const LINKED_HEADS: f32 = 2.0;
const LINKED_HEADS_OF_FUNCTION_WORDS: f32 = 10.0;
const LINKED_CHILDREN: f32 = 3.0;

/// Relations that translate each other as often as not.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Root,
    Subject,
    Object,
    Oblique,
    NounOfNoun,
    Adjective,
    RelativeClause,
    Adverb,
    AdverbialClause,
    Complement,
    Marker,
    Determiner,
    Auxiliary,
    Numeral,
    /// Also of every word of a chain.
    Other,
}

impl Role {
    pub(super) const COUNT: usize = Self::Other as usize + 1;

    pub(super) fn of(word: &Word) -> Self {
        match word.relation {
            Relation::Root => Self::Root,
            Relation::Nsubj | Relation::Csubj => Self::Subject,
            Relation::Obj | Relation::Iobj => Self::Object,
            Relation::Obl => Self::Oblique,
            // "My" is no noun.
            Relation::Nmod if word.upos == Upos::Pron => Self::Determiner,
            Relation::Nmod | Relation::Compound => Self::NounOfNoun,
            Relation::Amod => Self::Adjective,
            Relation::Acl => Self::RelativeClause,
            Relation::Advmod => Self::Adverb,
            Relation::Advcl => Self::AdverbialClause,
            Relation::Ccomp | Relation::Xcomp => Self::Complement,
            Relation::Case | Relation::Mark => Self::Marker,
            Relation::Det => Self::Determiner,
            Relation::Aux | Relation::Cop => Self::Auxiliary,
            Relation::Nummod => Self::Numeral,
            _ => Self::Other,
        }
    }
}

/// How much likelier the trees make each link, with a row for each source word. `agreed` holds the last pass's belief in
/// each, and is empty before the first.
pub(super) fn support(pair: &SentencePair, agreed: &[f32]) -> Vec<f32> {
    let width = pair.target.len();
    let belief = |source: usize, target: usize| agreed.get(source * width + target).copied().unwrap_or(0.0);
    let mut of_children = vec![0f32; pair.source.len() * width];
    let mut cells = Vec::with_capacity(of_children.len());
    for (source, own) in pair.source.iter().enumerate() {
        for (target, other) in pair.target.iter().enumerate() {
            let role = Role::of(own);
            let is_alike = role == Role::of(other) && role != Role::Other && own.is_content();
            let mut of_heads = 0.0;
            if let (Some(above), Some(other_above)) = (own.head(), other.head()) {
                of_heads = belief(above, other_above);
                if own.is_content() && other.is_content() {
                    let cell = &mut of_children[above * width + other_above];
                    *cell = cell.max(belief(source, target));
                }
            }
            let heads = match [own.function, other.function] {
                [true, true] => LINKED_HEADS_OF_FUNCTION_WORDS,
                [false, false] => LINKED_HEADS,
                _ => 0.0,
            };
            cells.push(UNSUPPORTED * (1.0 + SAME_ROLE * f32::from(is_alike)) * (1.0 + heads * of_heads));
        }
    }
    cells.iter_mut().zip(of_children).for_each(|(cell, belief)| *cell *= 1.0 + LINKED_CHILDREN * belief);
    cells
}
