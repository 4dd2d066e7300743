//! The drafts here are model-written.

use proptest::prelude::*;

use reibun_text::records::{Entry, EntryKind};
use reibun_text::tags;

use super::Draft;
use crate::testing::{engine, pair, sample_engine};
use crate::translate::completion::{Completer, Outlook};
use crate::translate::proposal::{Concern, Kind, Origin, Proposal, excerpt};
use crate::translate::{Engine, Method};

fn give(engine: &mut Engine, source: &str, draft: &str) {
    engine.drafts.insert(source, Draft { text: draft.into(), provider: "agency".into() });
}

pub(super) fn proposals(engine: &mut Engine, source: &str, draft: &str) -> Vec<Proposal> {
    give(engine, source, draft);
    engine.prepare(source).unwrap();
    engine.propose(source, None, Method::Best)
}

/// The first proposal that comes from the draft.
pub(super) fn mended(engine: &mut Engine, source: &str, draft: &str) -> Proposal {
    proposals(engine, source, draft).into_iter().find(Proposal::is_drafted).unwrap()
}

/// The draft with each of its suggestions taken.
pub(super) fn suggested(engine: &mut Engine, source: &str, draft: &str) -> Vec<String> {
    let text = mended(engine, source, draft).text;
    engine.suggest(source, &text).iter().map(|own| own.taken_in(&text)).collect()
}

pub(super) fn correct(engine: &mut Engine, source: &str, draft: &str, confirmed: &str) {
    give(engine, source, draft);
    engine.add(&[pair(1000 + engine.pairs.len() as i64, source, confirmed, true)]).unwrap();
}

fn traced(proposal: &Proposal, origin: Origin) -> Vec<String> {
    let own = proposal.pieces.iter().filter(|piece| piece.origin == origin);
    own.map(|piece| excerpt(&proposal.text, &piece.target)).collect()
}

pub(super) fn concerns(proposal: &Proposal) -> Vec<Concern> {
    proposal.flags.iter().map(|flag| flag.concern()).collect()
}

pub(super) fn term(source: &str, target: &str) -> Entry {
    Entry::new(EntryKind::Term, source, target)
}

#[test]
fn with_no_memory_the_draft_comes_first_letter_for_letter() {
    let draft = "Vacíe  el tanque («a diario»)…";
    let first = proposals(&mut engine("en-es", &[], &[]), "Empty the tank (daily)...", draft).remove(0);
    assert_eq!((first.kind, first.text.as_str()), (Kind::Draft, draft));
}

#[test]
fn a_term_is_put_in_and_its_neighbours_agree() {
    let mut engine = engine("en-es", &[], &[term("tank", "cubeta")]);
    let one = mended(&mut engine, "Clean the empty tank.", "Limpie el tanque vacío.");
    assert_eq!(one.text, "Limpie la cubeta vacía.");
    assert!(traced(&one, Origin::Term)[0].contains("cubeta"));
    assert_eq!(mended(&mut engine, "Clean the tanks.", "Limpie los tanques.").text, "Limpie las cubetas.");
}

#[test]
fn the_untouched_draft_stays_in_the_list_and_names_the_term() {
    let mut engine = engine("en-es", &[], &[term("tank", "cubeta")]);
    let all = proposals(&mut engine, "Clean the tank.", "Limpie el tanque.");
    assert_eq!([all[0].kind, all[1].kind], [Kind::Mended, Kind::Draft]);
    assert_eq!((all[1].text.as_str(), concerns(&all[1])), ("Limpie el tanque.", vec![Concern::Term]));
    assert_eq!(engine.propose("Clean the tank.", None, Method::Draft)[0].text, "Limpie el tanque.");
}

#[test]
fn a_correction_is_suggested_from_the_next_segment_on_in_other_inflections_too() {
    let mut engine = engine("en-es", &[], &[]);
    correct(&mut engine, "Open the file.", "Abra el archivo.", "Abra el fichero.");
    let next = suggested(&mut engine, "You can delete the files.", "Puede eliminar los archivos.");
    assert_eq!(next, ["Puede eliminar los ficheros."]);
    let other_sense = "El archivo municipal cierra hoy.";
    assert_eq!(suggested(&mut engine, "Our town archive closes today.", other_sense), [""; 0]);
}

#[test]
fn a_correction_is_learned_in_japanese() {
    let mut engine = engine("en-ja", &[], &[]);
    correct(&mut engine, "Replace the valve.", "弁を交換してください。", "バルブを交換してください。");
    assert_eq!(suggested(&mut engine, "The valve opens at night.", "弁は夜に開きます。"), ["バルブは夜に開きます。"]);
}

#[test]
fn a_correction_that_the_translator_takes_back_is_not_suggested_again() {
    let mut engine = engine("en-es", &[], &[]);
    correct(&mut engine, "Open the file.", "Abra el archivo.", "Abra el fichero.");
    correct(
        &mut engine,
        "Print this file twice.",
        "Imprima este archivo dos veces.",
        "Imprima este archivo dos veces.",
    );
    assert_eq!(suggested(&mut engine, "Each file has a name.", "Cada archivo tiene un nombre."), [""; 0]);
}

#[test]
fn a_lost_negation_or_number_is_a_warning_and_costs_confidence() {
    let mut engine = engine("en-es", &[], &[]);
    let sound = mended(&mut engine, "Do not wait 25 minutes.", "No espere 25 minutos.");
    assert_eq!(concerns(&sound), []);
    for (draft, concern) in [("Espere 25 minutos.", Concern::Negation), ("No espere 52 minutos.", Concern::Number)] {
        let faulty = mended(&mut engine, "Do not wait 25 minutes.", draft);
        assert_eq!(concerns(&faulty), [concern]);
        assert!(faulty.confidence < sound.confidence);
        assert_eq!(concerns(&engine.propose("Do not wait 25 minutes.", None, Method::Draft)[0]), [concern]);
    }
}

#[test]
fn words_that_a_draft_leaves_out_are_marked_in_the_source() {
    let source = "Clean the filter and the tank.";
    let proposal = mended(&mut sample_engine("en-es", &[]), source, "Limpie el filtro.");
    let omitted = proposal.flags.iter().filter(|flag| flag.concern() == Concern::Omitted);
    assert_eq!(omitted.map(|flag| excerpt(source, &flag.source)).collect::<Vec<_>>(), ["tank"]);
}

#[test]
fn a_draft_of_another_sentence_is_flagged() {
    let (mut engine, source) = (sample_engine("en-es", &[]), "Clean the filter and empty the water tank.");
    let unrelated = mended(&mut engine, source, "Mañana llueve en toda la costa norte.");
    assert!(unrelated.flags[0].warning.to_string().contains("none of the words"));

    let mut engine = crate::testing::engine("en-es", &[("Stop the small pump.", "Detenga la bomba pequeña.")], &[]);
    let copied = mended(&mut engine, "Stop the small fan.", "Detenga la bomba pequeña.");
    assert!(copied.flags.iter().any(|flag| flag.warning.to_string().contains("similar sentence, which lacks “fan”")));
}

#[test]
fn quotes_and_spaces_follow_the_memory() {
    let rows = ["Start", "Stop", "Mode", "Timer", "Auto", "Eco", "Turbo", "Reset", "Power", "Menu", "Lock", "Swing"]
        .map(|name| (format!("Press \"{name}\": it blinks."), format!("Appuyez sur «{name}» : il clignote.")));
    let mut engine = engine("en-fr", &rows.each_ref().map(|(a, b)| (a.as_str(), b.as_str())), &[]);
    let proposal = mended(&mut engine, "Hold \"Boost\": the fan runs.", "Maintenez \"Boost\": le ventilateur tourne.");
    assert_eq!(proposal.text, "Maintenez «Boost» : le ventilateur tourne.");
}

#[test]
fn an_exact_match_wins_and_a_draft_never_enters_the_memory() {
    let mut engine = engine("en-es", &[("Stop the pump.", "Detenga la bomba.")], &[]);
    let all = proposals(&mut engine, "Stop the pump.", "Pare la bomba.");
    assert_eq!((all[0].kind, all[0].text.as_str()), (Kind::Exact, "Detenga la bomba."));
    proposals(&mut engine, "Open the lid.", "Abra la tapa.");
    assert!(engine.propose("Close the lid.", None, Method::Best).iter().all(|own| !own.text.contains("tapa")));
}

#[test]
fn a_provider_whose_drafts_are_rewritten_loses_trust() {
    let mut engine = engine("en-es", &[], &[]);
    let before = mended(&mut engine, "Open the lid.", "Abra la tapa.").confidence;
    for number in 0..8 {
        let [source, draft, confirmed] =
            ["Press button", "Prensa yema", "Pulse el botón"].map(|text| format!("{text} {number}"));
        correct(&mut engine, &source, &draft, &confirmed);
    }
    assert!(mended(&mut engine, "Open the lid.", "Abra la tapa.").confidence < before - 0.15);
}

#[test]
fn tags_are_placed_in_a_draft_that_has_none() {
    let (mut engine, source) = (sample_engine("en-es", &[]), "Never shake the ‹1›filter‹/1› outdoors.");
    let expected = "Nunca agite el ‹1›filtro‹/1› al aire libre.";
    assert_eq!(mended(&mut engine, source, "Nunca agite el filtro al aire libre.").text, expected);
    assert_eq!(engine.propose(source, None, Method::Draft)[0].text, expected);
}

#[test]
fn completion_picks_the_draft_up_again() {
    let (mut engine, source) = (engine("en-es", &[], &[]), "Always rinse the hose with warm water.");
    let all = proposals(&mut engine, source, "Enjuague siempre la manguera con agua tibia.");
    let outlook = Outlook::new(&engine, source, &all.into_iter().map(|own| own.text).collect::<Vec<_>>());
    assert_eq!(Completer::new(&engine).complete(&outlook, "Aclare siempre el tubo con "), "agua tibia.");
}

#[test]
fn any_draft_gives_traced_proposals_with_the_tags_of_the_source() {
    let engine = sample_engine("en-es", &[term("tank", "cubeta")]);
    let words = "(el|la|tanque|filtro|No|de|«|»|\\.|,|25|‹1›|‹/1›|é|e\u{301}|水|\n| )";
    proptest!(reibun_testing::seeded(), |(words in prop::collection::vec(words, 1..12))| {
        let (mut engine, source) = (engine.clone(), "Do not clean the ‹1›tank‹/1›. Wait 25 minutes.");
        give(&mut engine, source, &words.join(" "));
        for mut proposal in engine.propose(source, None, Method::Best).into_iter().filter(Proposal::is_drafted) {
            let text = proposal.text.clone();
            prop_assert!(proposal.target_ranges().all(|bytes| text.get(bytes.clone()).is_some()), "{text}");
            prop_assert!(tags::faults(source, "", &text).is_empty(), "{text}");
        }
    });
}

#[test]
fn numbers_are_compared_by_value_and_negations_by_meaning() {
    let mut engine = engine("en-es", &[], &[]);
    for (source, draft, expected) in [
        ("Use 1.5 litres.", "Use 15 litros.", &[Concern::Number][..]),
        ("Store at -5 °C.", "Guárdelo a 5 °C.", &[Concern::Number]),
        ("Do not wash it and do not dry it.", "No lo lave y séquelo.", &[Concern::Negation]),
        ("Clean the long hose.", "Clean the long hose.", &[Concern::Unusable]),
        ("Use 2 screws.", "Use dos tornillos.", &[]),
        ("It starts at 3 p.m.", "Empieza a las 15:00.", &[]),
        ("The value is not valid.", "El valor es inválido.", &[]),
    ] {
        assert_eq!(concerns(&mended(&mut engine, source, draft)), expected, "{draft}");
    }
}

#[test]
fn a_negation_that_a_draft_says_in_one_word_stays() {
    let things = ["Printing", "Saving", "Sorting", "Editing", "Copying", "Moving", "Sharing", "Signing"];
    let rows = things.map(|thing| (format!("{thing} is possible."), format!("{thing} es posible.")));
    let mut engine = engine("en-es", &rows.each_ref().map(|(a, b)| (a.as_str(), b.as_str())), &[]);
    assert_eq!(mended(&mut engine, "It is not possible.", "Es imposible.").text, "Es imposible.");
}

#[test]
fn a_draft_on_a_new_subject_comes_before_what_the_examples_make() {
    let mut engine = sample_engine("en-es", &[]);
    let first = proposals(&mut engine, "Turn off your computer.", "Apague su ordenador.").remove(0);
    assert!(first.is_drafted(), "{}", first.text);
}
