//! What follows a number: its unit, or the noun that it counts.

use reibun_language::syntax::morphology::Agreement;
use reibun_language::syntax::tags::{Relation, Upos};
use reibun_language::syntax::word::Word;
use reibun_text::numerals::is_unit;
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;

use super::nouns::is_noun;
use super::wording::Wording;
use crate::learn::surface::{Capital, Placed};
use crate::translate::best::as_it_stands;
use crate::translate::inflection::{self, Wanted};
use crate::translate::query::Query;

/// A form that follows numbers so often in the memory, and more often than the other, is a measure: "5 Prozent".
const LEAST_MEASURE_OCCURRENCES: f32 = 3.0;
/// A larger number is more likely a year or a model than a count, unless the source's noun shows that it is one.
const LONGEST_UNMARKED_COUNT: usize = 3;

/// Puts each unit back behind its number, where the search has parted them or dropped it.
pub(super) fn join_units(query: &Query, wording: &mut Wording, vocabulary: &mut Vocabulary) {
    for unit in 1..query.words.len() {
        let number = unit - 1;
        if query.words[number].kind != WordKind::Number || !is_unit(&vocabulary[query.words[unit].form]) {
            continue;
        }
        let Some([own, of_number]) = wording.step_covering(unit).zip(wording.step_covering(number)).map(<[_; 2]>::from)
        else {
            continue;
        };
        let translates =
            |placed: Option<&Placed>, input: usize| placed.is_some_and(|own| own.source == Some(input as u8));
        let is_alone = |step: usize| wording.part(step).cover.count_ones() == 1;
        if is_alone(own) && translates(wording.part(of_number).words.last(), number) {
            if wording.part(own).words.is_empty() {
                wording.set_part(own, as_it_stands(query, unit, vocabulary));
            }
            // A language may put a word for the unit first, but not its symbol.
            if wording.part(own).target().any(|word| word.key == query.words[unit].key) {
                wording.move_step(own, of_number + 1);
            }
        } else if is_alone(of_number) && translates(wording.part(own).words.first(), unit) {
            wording.move_step(of_number, own);
        }
    }
}

/// "1 Minute", "5 Minuten".
pub(super) fn count_nouns(query: &Query, wording: &mut Wording, vocabulary: &mut Vocabulary) {
    let profile = query.target_profile;
    // A noun whose ending shows its case is counted as it is declined.
    if query.inflector.declension().is_some_and(|rules| rules.nouns.is_some()) {
        return;
    }
    for at in 1..wording.words.len() {
        let (number, noun) = (wording.words[at - 1], wording.words[at]);
        // An example vouches for its noun only beside its own number.
        let is_attested = wording.are_from_one_example(at - 1, at) && !number.is_verbatim();
        if number.word.kind != WordKind::Number
            || is_attested
            || profile.counts_in_singular
            || !is_counted(query, &wording.words, at, vocabulary)
        {
            continue;
        }
        let wanted = inflection::number(&vocabulary[number.word.form] != "1");
        let Some(form) = query.inflector.inflect(&noun.word, Wanted::Agreeing(wanted), vocabulary) else { continue };
        let after_numbers = |key: WordId| query.models.words.occurrences(&[WordId::INTEGER.0, key.0]);
        let is_measure = after_numbers(noun.word.key) >= LEAST_MEASURE_OCCURRENCES && after_numbers(form.key) == 0.0;
        if !is_measure && source_allows(query, &noun, wanted, vocabulary) {
            let capital = if profile.capital_nouns { Capital::Verbatim(true) } else { noun.capital };
            let word = Word { space_before: noun.word.space_before, ..form };
            wording.replace(at, [Placed { word, capital, ..noun }], "NOUN agrees with its NUM");
        }
    }
}

/// Not in "a 5 minute delay", nor in "Heading 2 style".
fn is_counted(query: &Query, words: &[Placed], noun: usize, vocabulary: &Vocabulary) -> bool {
    let Some([number, source]) =
        words[noun - 1].source.zip(words[noun].source).map(|both| <[u8; 2]>::from(both).map(usize::from))
    else {
        return false;
    };
    let (count, counted) = (&query.words[number], &query.words[source]);
    let is_marked = vocabulary[counted.feats].contains("Number=");
    let is_label = number > 0 && matches!(query.words[number - 1].upos, Upos::Noun | Upos::Propn);
    is_noun(query, &words[noun])
        && count.kind == WordKind::Number
        && !is_unit(&vocabulary[words[noun].word.form])
        && words.get(noun + 1).is_none_or(|next| !is_noun(query, next) && &vocabulary[next.word.form] != "-")
        && (source == number + 1 || (count.head() == Some(source) && count.relation == Relation::Nummod))
        && (is_marked || (!is_label && vocabulary[count.form].chars().count() <= LONGEST_UNMARKED_COUNT))
}

fn source_allows(query: &Query, noun: &Placed, wanted: Agreement, vocabulary: &Vocabulary) -> bool {
    // Russian has a singular after 2, 3 and 4.
    let source = query.source_profile;
    source.grammar.declension.as_ref().is_some_and(|rules| rules.nouns.is_some())
        || noun.source.is_some_and(|at| !Agreement::of(&vocabulary[query.words[usize::from(at)].feats]).clashes(wanted))
}
