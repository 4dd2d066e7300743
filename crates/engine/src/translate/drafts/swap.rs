//! Puts new words in the place of some of a sentence, so that its grammar stays right, or else not at all.

use std::ops::Range;

use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::{Word, spell};
use reibun_text::spelling::Case;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::diff::hunks;
use super::mend::Splice;
use super::sentence::Sentence;
use crate::learn::surface::{Capital, Placed};
use crate::translate::agreement::{self, Replacement, Seams, Wording};
use crate::translate::part::Part;
use crate::translate::proposal::Origin;
use crate::translate::query::Query;

/// What is known of the form of a new noun.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Given {
    /// It is in the singular, as a glossary lists it.
    Listed,
    /// It is as it stood in some sentence, or is listed in the plural.
    InSomeForm,
}

pub(super) fn is_nominal(upos: Upos) -> bool {
    matches!(upos, Upos::Noun | Upos::Propn)
}

/// The word that gives a phrase its number and gender.
pub(super) fn head_of(query: &Query, phrase: &[Placed]) -> Option<usize> {
    let (profile, rules) = (query.target_profile, query.inflector.declension());
    let preposition = phrase.iter().skip(1).position(|own| own.word.upos == Upos::Adp).filter(|_| !profile.head_final);
    let content = || (0..preposition.map_or(phrase.len(), |at| at + 1)).filter(|&at| phrase[at].word.is_content());
    let mut nouns = content().filter(|&at| is_nominal(phrase[at].word.upos));
    // "Drain valve" ends in its head, and "válvula de drenaje" and "клапан слива" begin with it.
    match rules {
        Some(rules) if rules.adjectives_follow => nouns.next().or(content().next()),
        Some(rules) if rules.nouns.is_some() => nouns.next().or(content().next_back()),
        _ => content().next_back(),
    }
}

/// A noun phrase for another: it takes the old one's number and case, and all that agreed with that agrees with it.
pub(super) fn noun(
    sentence: &Sentence,
    old: Range<usize>,
    new: Vec<Placed>,
    given: Given,
    vocabulary: &mut Vocabulary,
) -> Option<Vec<Splice>> {
    let (query, profile) = (sentence.query, sentence.query.target_profile);
    let (old_head, new_head) =
        (old.start + head_of(query, &sentence.words[old.clone()])?, old.start + head_of(query, &new)?);
    let is_alone =
        sentence.words.iter().enumerate().all(|(at, own)| old.contains(&at) || own.word.kind == WordKind::Mark);
    if query.inflector.declension().is_none() {
        // Without its grammar, only a noun that has no ending and no gender can be replaced.
        let (word, feats) = (sentence.word(old_head), &vocabulary[sentence.word(old_head).feats]);
        let is_bare = |word: &Word| word.key == word.lemma && query.inflector.analyser.has_parser();
        let is_safe = !profile.spaced
            || profile.binds_function_words
            || (is_alone && given == Given::Listed)
            || (is_bare(word)
                && !feats.contains("Gender")
                && (given == Given::Listed || is_bare(&new[new_head - old.start].word)));
        return is_safe.then(|| inflected(sentence, old, new, vocabulary))?;
    }
    let replacement = Replacement {
        sentence: &sentence.words,
        new: (new_head, old.start..old.start + new.len()),
        old: (old_head, old.clone()),
        is_base: given == Given::Listed,
    };
    splices(sentence, old, new, &Seams::Noun(&replacement), vocabulary)
}

/// Words that have their forms already, and with which nothing agrees.
pub(super) fn inflected(
    sentence: &Sentence,
    old: Range<usize>,
    new: Vec<Placed>,
    vocabulary: &mut Vocabulary,
) -> Option<Vec<Splice>> {
    let Splice { old, new } = Splice::trimmed(sentence, old, &new)?;
    splices(sentence, old, new, &Seams::Inflected, vocabulary)
}

fn splices(
    sentence: &Sentence,
    old: Range<usize>,
    mut new: Vec<Placed>,
    seams: &Seams,
    vocabulary: &mut Vocabulary,
) -> Option<Vec<Splice>> {
    keep_capitals(sentence, &mut new, vocabulary);
    let part = |words: &[Placed], origin| Part { words: words.to_vec(), ..Part::literal(0, &[], origin) };
    let (before, after) = (0..old.start, old.end..sentence.words.len());
    let parts = [
        part(&sentence.words[before.clone()], Origin::Draft),
        part(&new, Origin::Term),
        part(&sentence.words[after.clone()], Origin::Draft),
    ];
    let mut wording = Wording::new(parts.iter().enumerate());
    agreement::enforce(sentence.query, &mut wording, seams, vocabulary).then_some(())?;
    let changes = |own: Range<usize>, words: &[Placed]| {
        let [had, has] = [&sentence.words[own.clone()], words]
            .map(|words| words.iter().map(|own| own.word.form).collect::<Vec<_>>());
        let splice = |hunk: super::diff::Hunk| Splice {
            old: own.start + hunk.old.start..own.start + hunk.old.end,
            new: words[hunk.new].to_vec(),
        };
        hunks(&had, &has).into_iter().map(splice).collect::<Vec<_>>()
    };
    let own = Splice { old, new: wording.parts[1].1.words.clone() };
    Splice::trimmed(sentence, own.old.clone(), &own.new)?;
    let particle = suited_particle(sentence, &own, vocabulary);
    let (before, after) = (changes(before, &wording.parts[0].1.words), changes(after, &wording.parts[2].1.words));
    Some(before.into_iter().chain([own]).chain(particle).chain(after).collect())
}

/// The particle after the new words, if they call for its other form.
fn suited_particle(sentence: &Sentence, Splice { old, new }: &Splice, vocabulary: &mut Vocabulary) -> Option<Splice> {
    let profile = sentence.query.target_profile;
    let at = (old.end..sentence.words.len()).find(|&at| sentence.word(at).kind != WordKind::Mark)?;
    let particle = Some(sentence.words[at]).filter(|own| own.word.upos == Upos::Adp && own.word.is_bound(profile))?;
    let before = spell(new.iter().chain(&sentence.words[old.end..at]).map(|placed| &placed.word), vocabulary);
    let form = (profile.grammar.particle_after)(&before, &vocabulary[particle.word.form])?;
    // It is written as it stands here, since the old word may be before it when it is.
    let word = Word { form: vocabulary.intern(form), upos: Upos::Aux, ..particle.word };
    (word.form != particle.word.form).then(|| Splice { old: at..at + 1, new: vec![Placed { word, ..particle }] })
}

/// Writes the new words in capitals where the whole sentence is.
fn keep_capitals(sentence: &Sentence, new: &mut [Placed], vocabulary: &mut Vocabulary) {
    let is_upper = |words: &[Word]| words.iter().all(|word| matches!(word.case, Case::Upper | Case::None));
    let has_capitals = |words: &[Word]| words.iter().any(|word| word.case == Case::Upper);
    let (words, source) = (sentence.plain_words(), &sentence.query.words);
    let is_spaced = sentence.query.target_profile.spaced;
    // A lone word in capitals may be an abbreviation.
    if is_spaced && is_upper(&words) && has_capitals(&words) && (words.len() > 1 || has_capitals(source)) {
        for placed in new {
            let form = vocabulary[placed.word.form].to_uppercase();
            placed.word = Word { form: vocabulary.intern(&form), case: Case::of(&form), ..placed.word };
            placed.capital = Capital::Verbatim(true);
        }
    }
}
