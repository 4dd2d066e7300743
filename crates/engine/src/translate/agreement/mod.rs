//! The agreement pass. It mends the seams of a sentence, where words from different places must suit each other:
//! between the pieces of a composed proposal, and around a phrase that was put into a draft.

mod articles;
mod endings;
mod nouns;
mod phrase;
mod quantities;
mod replacement;
#[cfg(test)]
mod tests;
mod verbs;
mod wording;

use reibun_text::vocabulary::Vocabulary;

use crate::translate::query::Query;
pub(super) use replacement::Replacement;
pub(super) use wording::Wording;

/// What made the seams.
pub(super) enum Seams<'a> {
    /// Each word may be from another example, and is mended as well as it can be.
    Composed,
    /// A noun phrase has given way to another in a sentence that was right.
    Noun(&'a Replacement<'a>),
    /// Words that have their own forms already.
    Inflected,
}

/// Returns whether all that must agree with a replaced noun is certain to.
pub(super) fn enforce(query: &Query, wording: &mut Wording, seams: &Seams, vocabulary: &mut Vocabulary) -> bool {
    if query.weights.without.agreement {
        return true;
    }
    // A noun gets its number before anything agrees with it, and an article suits the word that finally follows it.
    match seams {
        Seams::Composed => {
            quantities::join_units(query, wording, vocabulary);
            quantities::count_nouns(query, wording, vocabulary);
            articles::drop_stray(query, wording, vocabulary);
            nouns::agree(query, wording, vocabulary);
            verbs::agree(query, wording, vocabulary);
            endings::add_light_verbs(query, wording, vocabulary);
        }
        Seams::Noun(replacement) if !replacement::replace(query, wording, replacement, vocabulary) => return false,
        Seams::Noun(_) | Seams::Inflected => {}
    }
    articles::suit_sounds(query, wording, vocabulary);
    articles::contract(query, wording, vocabulary);
    true
}
