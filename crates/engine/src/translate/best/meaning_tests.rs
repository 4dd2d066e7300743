//! What a proposal keeps of its source, and what it says when it cannot. The pairs here are model-written.

use proptest::prelude::*;

use reibun_testing::seeded;
use reibun_text::vocabulary::Vocabulary;

use super::translate;
use crate::testing::{dictionary, engine, sample_engine};
use crate::translate::proposal::{Concern, Kind, Proposal, excerpt};
use crate::translate::query::Query;
use crate::translate::weights::{ConfidenceFeature, Feature};
use crate::translate::{Engine, Method};

fn built(engine: &Engine, source: &str) -> Vec<Proposal> {
    let mut proposals = engine.propose(source, None, Method::Best);
    proposals.retain(|proposal| proposal.kind != Kind::Fuzzy);
    proposals
}

fn best(engine: &Engine, source: &str) -> Proposal {
    built(engine, source).remove(0)
}

fn has(proposal: &Proposal, concern: Concern) -> bool {
    proposal.flags.iter().any(|flag| flag.concern() == concern)
}

#[test]
fn a_polite_japanese_negation_is_kept_whatever_the_weights() {
    let pairs = [
        ("ファイルを削除できます。", "You can delete the file."),
        ("表を削除できます。", "You can delete the table."),
        ("表を開けます。", "You can open the table."),
        ("名前を変更できません。", "You cannot change the name."),
        ("名前を変更できます。", "You can change the name."),
    ];
    let mut engine = engine("ja-en", &pairs, &dictionary("表=table,削除=delete,変更=change,名前=name,ファイル=file"));
    engine.weights.score[Feature::NegationChanged] = 50.0;
    let proposal = best(&engine, "表を削除できません。");
    assert_eq!(proposal.text, "You cannot delete the table.");
    assert!(proposal.flags.is_empty(), "{:?}", proposal.flags);
    assert!(built(&engine, "ファイルを変更できます。").iter().all(|proposal| !proposal.text.contains("not")));
}

#[test]
fn a_negation_that_no_example_shows_is_written_and_is_a_warning() {
    let pairs = [("You can open the file.", "Puede abrir el archivo."), ("Close the file.", "Cierre el archivo.")];
    let proposal = best(&engine("en-es", &pairs, &dictionary("open=abrir,file=archivo")), "Cannot open the file.");
    assert!(proposal.text.to_lowercase().split(' ').any(|word| word == "no"), "{}", proposal.text);
    assert!(has(&proposal, Concern::Negation));
}

#[test]
fn a_name_keeps_its_spelling_against_the_examples() {
    let pairs =
        [("Start spamassassin now.", "Inicie spamassassin ahora."), ("Use a basic form.", "Use un formulario básico.")];
    let engine = engine("en-es", &pairs, &dictionary("start=inicie,now=ahora,basic=básico"));
    assert_eq!(best(&engine, "Start SpamAssassin now.").text, "Inicie SpamAssassin ahora.");
    assert_eq!(best(&engine, "Start BASIC now.").text, "Inicie BASIC ahora.");
}

#[test]
fn a_name_never_takes_the_digit_of_another() {
    let engine = engine("en-es", &[("Open Sheet2 now.", "Abra Sheet2 ahora.")], &dictionary("open=abra,now=ahora"));
    assert_eq!(best(&engine, "Open Sheet4 now.").text, "Abra Sheet4 ahora.");
}

#[test]
fn a_negation_in_capitals_is_translated() {
    let pairs = [("Do not open the lid.", "No abra la tapa."), ("Open the door.", "Abra la puerta.")];
    let engine = engine("en-es", &pairs, &dictionary("open=abra,lid=tapa,door=puerta"));
    assert_eq!(best(&engine, "Do NOT open the door.").text, "No abra la puerta.");
}

#[test]
fn a_unit_and_a_product_are_not_swapped_for_others() {
    let spanish = engine("en-es", &[("Wait 5 m now.", "Espere 5 m ahora.")], &dictionary("wait=espere,now=ahora"));
    assert_eq!(best(&spanish, "Wait 10 ms now.").text, "Espere 10 ms ahora.");
    let pairs = [("Start Thunderbird.", "Groupwise を起動します。"), ("Close the file.", "ファイルを閉じます。")];
    let text =
        best(&engine("en-ja", &pairs, &dictionary("start=起動,close=閉じ,file=ファイル")), "Close Thunderbird.").text;
    assert!(text.contains("Thunderbird"), "{text}");
}

#[test]
fn an_exception_is_translated_or_flagged() {
    let pairs = [("Delete all rows except the last.", "Elimine las filas."), ("Print the rows.", "Imprima las filas.")];
    let proposal = best(
        &engine("en-es", &pairs, &dictionary("delete=elimine,rows=filas,print=imprima")),
        "Print all rows except the last.",
    );
    let flagged: Vec<_> = proposal.flags.iter().map(|flag| flag.warning.to_string()).collect();
    assert!(flagged.iter().any(|message| message.contains("except")), "{}: {flagged:?}", proposal.text);
}

#[test]
fn unknown_words_stay_in_their_order_and_are_marked() {
    let proposal = best(&sample_engine("en-es", &[]), "Purple elephants dance quietly");
    assert_eq!(proposal.text, "Purple elephants dance quietly");
    let unknown = proposal.flags.iter().filter(|flag| flag.concern() == Concern::Unknown);
    assert_eq!(unknown.map(|flag| excerpt(&proposal.text, &flag.target)).collect::<Vec<_>>(), [proposal.text.as_str()]);
    assert!(proposal.confidence < 0.1);
}

#[test]
fn an_example_with_gaps_brings_its_order_and_its_preposition() {
    let pairs = [
        ("古い色を明るい赤に変更できません。", "You cannot change the old colour to bright red."),
        ("単位を選択します。", "Select the unit."),
        ("インチで測ります。", "Measure in inches."),
    ];
    let words = dictionary("古い=old,色=colour,明るい=bright,赤=red,変更=change,単位=unit,インチ=inches,に=to");
    let (engine, source) = (engine("ja-en", &pairs, &words), "インチに単位を変更できません。");
    let mut vocabulary = Vocabulary::over(&engine.vocabulary);
    let query = Query::new(&engine, &engine.analysers[0].analyse(source), &mut vocabulary);
    let outcome = translate(&query, &mut vocabulary);
    let framed = outcome.candidates.iter().find(|candidate| candidate.features[Feature::FrameGaps] == 2.0);
    assert_eq!(framed.unwrap().text, "You cannot change the unit to inches.");
}

#[test]
fn a_condition_keeps_its_if_and_its_comma() {
    let pairs = [
        ("ランプが点灯する場合、タンクを空にします。", "If the lamp lights, empty the tank."),
        ("ファンが停止する場合、電源を確認します。", "If the fan stops, check the power."),
        ("ポンプが停止します。", "The pump stops."),
        ("フィルターを交換します。", "Replace the filter."),
    ];
    let words = "ランプ=lamp,点灯=lights,タンク=tank,ファン=fan,停止=stops,電源=power,確認=check,ポンプ=pump,フィルター=filter,交換=replace";
    let engine = engine("ja-en", &pairs, &dictionary(words));
    assert_eq!(
        best(&engine, "ポンプが停止する場合、フィルターを交換します。").text,
        "If the pump stops, replace the filter."
    );
}

#[test]
fn a_near_match_comes_before_an_unsure_proposal_unless_its_negation_differs() {
    let pairs = [("Rinse the fine mesh under running water.", "Enjuague bajo el grifo la malla fina.")];
    let mut engine = engine("en-es", &pairs, &dictionary("round=redonda,fine=fina,never=nunca"));
    engine.weights.confidence[ConfidenceFeature::Bias] = -50.0;
    let first = |source| engine.propose(source, None, Method::Best).remove(0).kind;
    assert_eq!(first("Rinse the round mesh under running water."), Kind::Fuzzy);
    assert_ne!(first("Rinse the fine sieve under running water."), Kind::Fuzzy);
    assert_ne!(first("Never rinse the fine mesh under running water."), Kind::Fuzzy);
}

#[test]
fn every_proposal_has_the_negation_number_and_code_of_its_source_or_a_warning() {
    let engine = sample_engine("en-es", &[]);
    let (verbs, nouns) = ("(clean|empty|open|replace|shake)", "(filter|tank|cover|hose|zebra)");
    proptest!(seeded(), |(denies: bool, verb in verbs, noun in nouns, number in 13..900u32, code in "(--all|%s|a_b|/etc/x\\.conf)")| {
        let source = format!("{} {verb} the {noun} ({code}) for {number} hours.", if denies { "Do not" } else { "Always" });
        for proposal in built(&engine, &source) {
            let text = proposal.text.to_lowercase();
            let is_denied = text.split(|c: char| !c.is_alphabetic()).any(|word| ["no", "nunca", "sin", "ni"].contains(&word));
            prop_assert!(is_denied == denies || has(&proposal, Concern::Negation), "{source} → {text}");
            prop_assert!(text.contains(&number.to_string()) && text.contains(&format!("({code})")), "{source} → {text}");
        }
    });
}
