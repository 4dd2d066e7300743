//! Whether two words have changed places since an example, as in "radians to degrees" after "degrees to radians".

use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_memory::examples::Example;
use reibun_text::language::Profile;
use reibun_text::spelling::Case;
use reibun_text::vocabulary::{Vocabulary, WordId};

use crate::translate::warning::Warning;

/// A noun, or a letter that names a part.
fn is_argument(word: &Word) -> bool {
    !word.key.is_class() && (matches!(word.upos, Upos::Noun | Upos::Propn) || word.case == Case::Upper)
}

/// The word that gives a noun its role: the nearest that is no part of its phrase, on the side on which prepositions or
/// particles stand.
fn marker<'a>(words: &'a [Word], at: usize, profile: &Profile) -> Option<&'a Word> {
    let is_outside = |word: &&Word| !is_argument(word) && !matches!(word.upos, Upos::Det | Upos::Adj | Upos::Num);
    if profile.head_final { words[at + 1..].iter().find(is_outside) } else { words[..at].iter().rfind(is_outside) }
}

fn only(words: &[Word], lemma: WordId) -> Option<usize> {
    let mut places = (0..words.len()).filter(|&at| words[at].lemma == lemma);
    places.next().filter(|_| places.next().is_none())
}

/// Two nouns of an old source, each of which has the other's marker in a new one. Those of a list have no roles.
pub(super) fn exchanged(new: &[Word], old: &[Word], profile: &Profile) -> Option<[usize; 2]> {
    let markers = |at: usize| {
        let lemma = Some(&old[at]).filter(|word| is_argument(word))?.lemma;
        let both = [marker(old, only(old, lemma)?, profile), marker(new, only(new, lemma)?, profile)];
        let has_role = |own: &Option<&Word>| own.is_none_or(|word| !matches!(word.upos, Upos::Cconj | Upos::Punct));
        let [then, now] = both.map(|own| own.map(|word| word.key));
        (then != now && both.iter().all(has_role)).then_some((at, then, now))
    };
    let moved: Vec<_> = (0..old.len()).filter_map(markers).collect();
    moved.iter().find_map(|&(one, then, now)| Some([one, moved.iter().find(|own| (own.2, own.1) == (then, now))?.0]))
}

/// Whether a translation has the example's words for two of its nouns, each with the marker that the other has there.
pub(super) fn follows(
    translation: &[Word],
    example: &Example,
    nouns: [usize; 2],
    profile: &Profile,
    vocabulary: &Vocabulary,
) -> bool {
    // A preposition keeps its first letter when it joins an article.
    let initial =
        |words: &[Word], at: usize| marker(words, at, profile).and_then(|word| vocabulary[word.key].chars().next());
    let places = |noun: usize| {
        let then = example.targets_of(noun).find(|&at| is_argument(&example.target[at]))?;
        Some((then, only(translation, example.target[then].lemma)?))
    };
    let [Some(one), Some(other)] = nouns.map(places) else { return false };
    (one.0 < other.0) != (one.1 < other.1)
        && [(one, other), (other, one)]
            .iter()
            .all(|(own, theirs)| initial(translation, own.1) == initial(&example.target, theirs.0))
}

pub(super) fn warning(old: &[Word], nouns: [usize; 2], vocabulary: &Vocabulary) -> Warning {
    let [one, other] = nouns.map(|at| vocabulary[old[at].form].to_owned());
    Warning::ExchangedRoles(one, other)
}
