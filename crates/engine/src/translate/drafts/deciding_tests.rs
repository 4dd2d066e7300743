//! What is changed unasked, and what is only suggested. The drafts here are model-written.

use reibun_memory::verdicts::{Verdict, Verdicts};

use super::tests::{correct, mended, proposals, suggested, term};
use crate::testing::engine;
use crate::translate::Engine;
use crate::translate::proposal::{Kind, Origin};

const BASKETS: [(&str, &str); 4] = [
    ("Empty the basket.", "Vacíe la cesta."),
    ("Wash the basket.", "Lave la cesta."),
    ("The basket is light.", "La cesta es ligera."),
    ("Lift the lid.", "Levante la tapa."),
];

fn goes_to(engine: &mut Engine, place: &str) {
    correct(engine, &format!("Choose {place}."), &format!("Elija {place}."), &format!("Vaya a {place}."));
}

#[test]
fn a_correction_is_suggested_after_once_and_made_after_twice_as_a_whole_phrase() {
    let (mut engine, source, draft) = (engine("en-es", &[], &[]), "Choose Turbo.", "Elija Turbo.");
    goes_to(&mut engine, "Eco");
    assert_eq!(mended(&mut engine, source, draft).text, draft);
    assert_eq!(suggested(&mut engine, source, draft), ["Vaya a Turbo."]);
    goes_to(&mut engine, "Auto");
    assert_eq!(mended(&mut engine, source, draft).text, "Vaya a Turbo.");
    assert_eq!(mended(&mut engine, "Choose a ripe melon.", "Elija un melón maduro.").kind, Kind::Draft);
}

#[test]
fn a_correction_that_was_gone_against_is_not_made_again() {
    let mut engine = engine("en-es", &[], &[]);
    ["Eco", "Auto"].into_iter().for_each(|place| goes_to(&mut engine, place));
    correct(&mut engine, "Choose Mini.", "Elija Mini.", "Elija Mini.");
    goes_to(&mut engine, "Maxi");
    assert_eq!(mended(&mut engine, "Choose Turbo.", "Elija Turbo.").kind, Kind::Draft);
}

#[test]
fn the_memory_suggests_its_word_with_all_that_agrees_and_changes_nothing() {
    let (mut engine, source) = (engine("en-es", &BASKETS, &[]), "Dry the empty basket.");
    assert_eq!(proposals(&mut engine, source, "Seque el canasto vacío.")[0].text, "Seque el canasto vacío.");
    assert_eq!(suggested(&mut engine, source, "Seque el canasto vacío."), ["Seque la cesta vacía."]);
    let found = engine.suggest("Dry the ‹1›basket‹/1›.", "Seque el ‹1›canasto‹/1›.").remove(0);
    assert_eq!(found.taken_in("Seque el ‹1›canasto‹/1›."), "Seque la ‹1›cesta‹/1›.");
    assert_eq!((found.origin, found.times, found.example.is_some()), (Origin::Example, Some([3, 3]), true));
}

#[test]
fn the_memory_does_not_suggest_against_the_translator() {
    let mut engine = engine("en-es", &BASKETS, &[]);
    correct(&mut engine, "Hang the basket.", "Cuelgue el canasto.", "Cuelgue el canasto.");
    assert_eq!(suggested(&mut engine, "Dry the basket.", "Seque el canasto."), [""; 0]);
}

#[test]
fn a_suggestion_that_is_dismissed_twice_is_not_offered_again_in_any_inflection() {
    let (mut engine, mut verdicts) = (engine("en-es", &BASKETS, &[]), Verdicts::default());
    for (source, text) in [("Dry the basket.", "Seque el canasto."), ("Fill the baskets.", "Llene los canastos.")] {
        verdicts.add(Verdict::dismissed(source, engine.suggest(source, text).remove(0).wording));
        engine.verdicts = verdicts.clone().into();
        assert!(engine.suggest(source, text).is_empty());
    }
    assert!(engine.suggest("Move the basket.", "Mueva el canasto.").is_empty());
}

#[test]
fn the_translation_of_the_same_words_with_other_marks_is_one_suggestion() {
    let pairs =
        [("Before baking, let the dough rest (overnight).", "Deje reposar la masa una noche antes de hornear.")];
    let (source, draft) =
        ("Before baking let the dough rest overnight.", "Antes de hornear, deje descansar la masa toda la noche.");
    assert_eq!(suggested(&mut engine("en-es", &pairs, &[]), source, draft), [pairs[0].1]);
}

#[test]
fn typography_is_applied_everywhere_in_a_segment_or_nowhere() {
    let rows = ["Sol", "Luna", "Mar", "Río", "Roca"]
        .map(|name| (format!("Add 0.5 kg of \"{name}\"."), format!("Añada 0,5 kg de «{name}».")));
    let mut engine = engine("en-es", &rows.each_ref().map(|(a, b)| (a.as_str(), b.as_str())), &[]);
    let mut text = |source, draft| mended(&mut engine, source, draft).text;
    assert_eq!(
        text("Mix \"A\" and \"B\" with 1.5 kg.", "Mezcle \"A\" y “B” con 1.5 kg."),
        "Mezcle «A» y «B» con 1,5 kg."
    );
    for (source, draft) in
        [("Cut \"A\" to 3\".", "Corte \"A\" a 3\"."), ("Add 1.5 kg as in 2.4.", "Añada 1.5 kg como en 2.4.")]
    {
        assert_eq!(text(source, draft), draft);
    }
}

#[test]
fn only_a_sentence_with_exchanged_numbers_or_terms_ranks_above_a_draft() {
    let pairs = [
        ("Knead the dough for 5 minutes.", "Amase la masa 5 minutos."),
        ("Rinse the bowl well.", "Aclare bien el bol."),
    ];
    let mut engine = engine("en-es", &pairs, &[term("bowl", "bol"), term("pan", "cazo")]);
    let mut first = |source, draft| proposals(&mut engine, source, draft).remove(0).text;
    assert_eq!(
        first("Knead the dough for 8 minutes.", "Trabaje la masa durante 8 minutos."),
        "Amase la masa 8 minutos."
    );
    assert_eq!(first("Rinse the pan well.", "Enjuague bien el cazo."), "Aclare bien el cazo.");
    assert_eq!(first("Rinse the dough well.", "Enjuague bien la masa."), "Enjuague bien la masa.");
}

#[test]
fn a_term_takes_no_other_words_with_it() {
    let mut engine =
        engine("en-es", &[("Lift the lid at night.", "Levante la tapa por la noche.")], &[term("tray", "fuente")]);
    let proposal = mended(&mut engine, "Lift the tray slowly at night.", "Levante la bandeja con calma por la noche.");
    assert_eq!(proposal.text, "Levante la fuente con calma por la noche.");
}
