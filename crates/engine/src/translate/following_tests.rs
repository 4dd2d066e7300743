//! Parts of a memory's own sentences are exchanged, changed and negated: the proposal follows, or warns. The pairs are
//! model-written.

use proptest::prelude::*;
use proptest::sample::select;

use reibun_testing::seeded;

use super::proposal::{Concern, Proposal};
use super::{Engine, Method};
use crate::testing::engine;

/// With `A` and `B` for two numbers.
const COUNTING: [(&str, &str); 5] = [
    ("Give A drops every B days.", "Dé A gotas cada B días."),
    ("Mix A eggs with B apples.", "Mezcle A huevos con B manzanas."),
    ("Join rope A to rope B.", "Una la cuerda A a la cuerda B."),
    ("After A weeks, cut B branches.", "Corte B ramas después de A semanas."),
    ("Row A has B seats.", "La fila A tiene B asientos."),
];
const ORDERS: [(&str, &str); 7] = [
    ("Open the left gate.", "Abra la puerta izquierda."),
    ("Close the right window.", "Cierre la ventana derecha."),
    ("Water the plants before dinner.", "Riegue las plantas antes de la cena."),
    ("Wash the jars after use.", "Lave los tarros después del uso."),
    ("Do not freeze the milk.", "No congele la leche."),
    ("Boil half the rice.", "Hierva la mitad del arroz."),
    ("Peel all the pears.", "Pele todas las peras."),
];
/// Words of a source, others for them, what the translation must have then, and what it must not.
const CHANGES: [[&str; 4]; 11] = [
    ["left", "right", "derech", "izquierd"],
    ["right", "left", "izquierd", "derech"],
    ["Open", "Close", "cierre", "abra"],
    ["before", "after", "después", "antes"],
    ["after", "before", "antes", "después"],
    ["Do not freeze", "Freeze", "congele", "no "],
    ["Wash", "Do not wash", "no ", "\0"],
    ["Peel", "Never peel", "nunca", "\0"],
    ["half the", "the", "arroz", "mitad"],
    ["the jars", "half the jars", "mitad", "\0"],
    ["all the", "the", "peras", "todas"],
];

fn counted(text: &str, [a, b]: [u32; 2]) -> String {
    text.replace("A ", &format!("{a} ")).replace("A.", &format!("{a}.")).replace('B', &b.to_string())
}

fn memory() -> Engine {
    let counting = COUNTING.map(|(source, target)| (counted(source, [4, 7]), counted(target, [4, 7])));
    let counting = counting.iter().map(|(source, target)| (source.as_str(), target.as_str()));
    engine("en-es", &counting.chain(ORDERS).collect::<Vec<_>>(), &[])
}

fn warns(proposal: &Proposal) -> bool {
    proposal.is_warned() || proposal.has_gaps()
}

#[test]
fn each_number_goes_where_its_counterpart_stood() {
    let (engine, number) = (memory(), || prop_oneof![Just(4), Just(7), 2..300u32]);
    proptest!(seeded(), |((source, target) in select(&COUNTING[..]), a in number(), b in number())| {
        let proposals = engine.propose(&counted(source, [a, b]), None, Method::Best);
        prop_assert_eq!((&proposals[0].text, proposals[0].flags.len()), (&counted(target, [a, b]), 0));
        prop_assert!(proposals[1..].iter().all(warns), "{proposals:#?}");
    });
}

#[test]
fn a_changed_or_negated_part_is_followed_or_warned_of() {
    let engine = memory();
    proptest!(seeded(), |([old, new, wanted, banned] in select(&CHANGES[..]), ending in "(| today| now)")| {
        let (source, _) = ORDERS.iter().find(|(source, _)| source.contains(old)).unwrap();
        let source = source.replace(old, new).replace('.', &format!("{ending}."));
        for proposal in engine.propose(&source, None, Method::Best) {
            let text = proposal.text.to_lowercase();
            let follows = text.contains(wanted) && !text.contains(banned);
            let is_other_sentence = proposal.is_recalled() && !text.contains(banned) && banned != "\0";
            prop_assert!(follows || warns(&proposal) || is_other_sentence, "{source} → {text}");
        }
    });
}

#[test]
fn a_repair_says_when_it_cannot_tell_what_stood_for_a_word() {
    let pairs = [("Shut the gate firmly.", "Atranque el portón."), ("Paint the gate.", "Pinte el portón.")];
    let repair = engine("en-es", &pairs, &[]).propose("Shut the gate.", None, Method::Best).remove(0);
    let flag = repair.flags.iter().find(|flag| flag.concern() == Concern::Unaccounted);
    assert!(flag.is_some_and(|flag| flag.warning.to_string().contains("“firmly”")) && repair.has_gaps(), "{repair:#?}");
}

#[test]
fn one_proposal_at_most_has_untranslated_words_and_it_is_no_grey_text() {
    let proposals = memory().propose("Wash the muddy boots and the left saddle before dinner.", None, Method::Best);
    let untranslated: Vec<_> = proposals.iter().filter(|own| own.untranslated_share() > 0.0).collect();
    assert!(untranslated.len() == 1 && !untranslated[0].may_be_grey_text(), "{proposals:#?}");
}

#[test]
fn a_day_is_written_as_an_ordinal_where_the_example_has_one() {
    let engine = engine("ja-en", &[("5日に届きます。", "It arrives on the fifth.")], &[]);
    let best = engine.propose("21日に届きます。", None, Method::Best).remove(0);
    assert_eq!((best.text.as_str(), best.flags.len()), ("It arrives on the twenty-first.", 0));
}

#[test]
fn two_letters_that_have_changed_places_do_so_in_the_translation() {
    let engine = engine("en-es", &[("Screw leg A to board B.", "Atornille la pata A al tablero B.")], &[]);
    let best = engine.propose("Screw leg B to board A.", None, Method::Best).remove(0);
    assert_eq!((best.text.as_str(), best.flags.len()), ("Atornille la pata B al tablero A.", 0));
}

#[test]
fn two_nouns_that_have_changed_roles_are_followed_or_warned_of() {
    let pairs = [
        ("Pour the milk into the flour.", "Vierta la leche en la harina."),
        ("Warm the milk.", "Caliente la leche."),
        ("Sift the flour.", "Tamice la harina."),
    ];
    let proposals = engine("en-es", &pairs, &[]).propose("Pour the flour into the milk.", None, Method::Best);
    assert!(!proposals.is_empty());
    for proposal in proposals {
        assert!(proposal.text == "Vierta la harina en la leche." || proposal.is_warned(), "{proposal:#?}");
    }
}

#[test]
fn both_halves_of_a_french_negation_go() {
    let pairs = [("Do not cover the pan.", "Ne couvrez pas la casserole."), ("Cover the bowl.", "Couvrez le bol.")];
    let best = engine("en-fr", &pairs, &[]).propose("Cover the pan.", None, Method::Best).remove(0);
    assert_eq!(best.text, "Couvrez la casserole.");
}
