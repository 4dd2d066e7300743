use reibun_language::syntax::word::spell;
use reibun_text::records::{Entry, EntryKind};
use reibun_text::vocabulary::Vocabulary;

use super::{Seams, Wording, enforce};
use crate::learn::surface::Placed;
use crate::testing::engine;
use crate::translate::Method;
use crate::translate::part::Part;
use crate::translate::proposal::Origin;
use crate::translate::query::Query;

/// Each word of `target` is a piece of its own, and translates the source word that `sources` gives for it.
fn mended(languages: &str, memory: (&str, &str), [source, target]: [&str; 2], sources: &[usize]) -> String {
    let engine = engine(languages, &[memory], &[]);
    let mut vocabulary = Vocabulary::over(&engine.vocabulary);
    let query = Query::new(&engine, &engine.analysers[0].analyse(source), &mut vocabulary);
    let words = query.target_words(target, &mut vocabulary);
    let part = |(&word, &source): (_, &usize)| Part {
        words: vec![Placed::verbatim(word, Some(source), false)],
        ..Part::literal(1 << source, &[], Origin::Example)
    };
    let parts: Vec<_> = words.iter().zip(sources).map(part).collect();
    let mut wording = Wording::new(parts.iter().enumerate());
    enforce(&query, &mut wording, &Seams::Composed, &mut vocabulary);
    spell(wording.words.iter().map(|placed| &placed.word), &vocabulary)
}

fn in_english(texts: [&str; 2], sources: &[usize]) -> String {
    mended("es-en", ("Abra la puerta.", "Open the door."), texts, sources)
}

#[test]
fn a_verb_agrees_with_its_subject() {
    let texts = ["La matriz está definida.", "The array are defined."];
    assert_eq!(in_english(texts, &[0, 1, 2, 3, 4]), "The array is defined.");
    assert_eq!(in_english(["Esto está vacío.", "This are empty."], &[0, 1, 2, 3]), "This is empty.");
    let texts = ["The users can enter.", "Los usuarios puede entrar."];
    assert_eq!(mended("en-es", ("Open.", "Abra."), texts, &[0, 1, 2, 3, 4]), "Los usuarios pueden entrar.");
}

#[test]
fn a_verb_keeps_its_number_after_two_subjects() {
    let texts = ["La fila y la columna están vacías.", "The row and the column are empty."];
    assert_eq!(in_english(texts, &[0, 1, 2, 3, 4, 5, 6, 7]), texts[1]);
}

#[test]
fn an_article_is_single_and_suits_the_next_word() {
    assert_eq!(in_english(["Inserte un objeto.", "Insert a object."], &[0, 1, 2, 3]), "Insert an object.");
    assert_eq!(in_english(["Inserte una fila.", "Insert the a row."], &[0, 1, 1, 2, 3]), "Insert a row.");
    assert_eq!(in_english(["Abra la ayuda.", "Open help the."], &[0, 2, 1, 3]), "Open help.");
}

#[test]
fn a_unit_follows_its_number() {
    assert_eq!(in_english(["Use 50 Hz ahora.", "Use Hz now 50."], &[0, 2, 3, 1, 4]), "Use now 50 Hz.");
}

/// The best proposal from one pair and one term. The pairs are model-written.
fn with_term(languages: &str, pair: (&str, &str), [term, translation]: [&str; 2], source: &str) -> String {
    let engine = engine(languages, &[pair], &[Entry::new(EntryKind::Term, term, translation)]);
    engine.propose(source, None, Method::Best).remove(0).text
}

#[test]
fn a_russian_phrase_keeps_the_case_of_its_place() {
    let term = ["cover", "верхняя крышка"];
    let pair = ("Carefully remove the filter.", "Осторожно снимите фильтр.");
    assert_eq!(with_term("en-ru", pair, term, "Carefully remove the cover."), "Осторожно снимите верхнюю крышку.");
    let pair = ("Never work without the filter.", "Никогда не работайте без фильтра.");
    let proposed = with_term("en-ru", pair, term, "Never work without the cover.");
    assert_eq!(proposed, "Никогда не работайте без верхней крышки.");
}

#[test]
fn a_russian_noun_agrees_with_its_number() {
    let waits = |number| {
        with_term("en-ru", ("Wait 5 minutes.", "Подождите 5 минут."), ["a", "а"], &format!("Wait {number} minutes."))
    };
    assert_eq!([21, 3, 12].map(waits), ["Подождите 21 минуту.", "Подождите 3 минуты.", "Подождите 12 минут."]);
}

#[test]
fn a_korean_particle_suits_the_word_before_it() {
    let pair = ("Slowly remove the filter.", "필터를 천천히 분리합니다.");
    assert_eq!(with_term("en-ko", pair, ["cover", "뚜껑"], "Slowly remove the cover."), "뚜껑을 천천히 분리합니다.");
}
