//! Endings that a seam has put on a noun, which cannot carry them without a light verb: 제공|습니다 for 제공합니다.

use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_text::vocabulary::Vocabulary;

use super::wording::{Wording, is_in_memory};
use crate::translate::query::Query;

pub(super) fn add_light_verbs(query: &Query, wording: &mut Wording, vocabulary: &mut Vocabulary) {
    let profile = query.target_profile;
    for at in 1..wording.words.len() {
        let (stem, ending) = (wording.words[at - 1].word, wording.words[at].word);
        if !ending.is_bound(profile) || ending.upos != Upos::Aux || wording.are_in_one_piece(at - 1, at) {
            continue;
        }
        // A true verb's lemma has an ending.
        let is_noun = stem.is_content() && stem.lemma == stem.key && !is_in_memory(query, &wording.words[at - 1..=at]);
        if let Some(form) = (profile.grammar.ending_on_noun)(&vocabulary[ending.form]).filter(|_| is_noun) {
            let key = vocabulary.intern(&form);
            wording.inflect(at, Word { form: key, key, ..ending }, "an ending needs a light verb on a NOUN");
        }
    }
}
