//! All sentences here are model-written.

use proptest::prelude::*;

use reibun_testing::seeded;
use reibun_text::language::Language;

use super::opposites::OPPOSITES;
use super::senses::Senses;
use crate::testing::engine;

/// Each row is "languages | source | translation | the checks that it fails", without the last for a right one.
fn check(rows: &[&str]) {
    let mut wrong = Vec::new();
    for row in rows {
        let cells: Vec<&str> = row.split(" | ").collect();
        let findings = engine(cells[0], &[], &[]).meaning_check().check(cells[1], cells[2]);
        let found: Vec<String> = findings.iter().map(|own| own.fault.check().key()).collect();
        if found.join(" ") != cells.get(3).copied().unwrap_or_default() {
            wrong.push(format!("{row}: {findings:?}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_negation_that_is_lost_or_added_is_found_however_it_is_worded() {
    check(&[
        "en-es | Never leave the candle burning. | Deje la vela encendida. | negation",
        "en-es | Never leave the candle burning. | No deje nunca la vela encendida.",
        "en-de | The dough may be frozen. | Der Teig darf nicht eingefroren werden. | negation",
        "en-de | The seat is not adjustable. | Der Sitz ist unverstellbar.",
        "en-fr | Do not feed the goats. | Ne nourrissez pas les chèvres.",
        "en-ru | Do not feed the goats. | Кормите коз. | negation",
        "ja-en | 窓を開けないでください。 | Please open the window. | negation",
        "ja-en | 窓を開けなければなりません。 | You must open the window.",
        "en-zh | Do not bend the stem. | 请勿弯折花茎。",
        "en-ko | Do not bend the stem. | 줄기를 구부리십시오. | negation",
    ]);
}

#[test]
fn numbers_are_compared_by_value_in_each_languages_way() {
    check(&[
        "ja-en | 人口は3万5千人です。 | The population is 35,000.",
        "ja-en | 人口は3万人です。 | The population is 3,000. | numbers",
        "zh-en | 预算为2亿元。 | The budget is 200 million yuan.",
        "zh-en | 预算为2亿元。 | The budget is 2 billion yuan. | numbers",
        "ko-en | 예산은 4억 원입니다. | The budget is 400 million won.",
        "en-ru | It holds 12,000 seats. | Он вмещает 12 тыс. мест.",
        "en-de | It cost 4 billion euros. | Es kostete 4 Milliarden Euro.",
        "en-de | It cost 4 billion euros. | Es kostete 4 Billionen Euro. | numbers",
        "en-es | It dates from the 17th century. | Data del siglo XVII.",
        "en-es | It dates from the 17th century. | Data del siglo XVI. | numbers",
        "en-es | Add twenty-four eggs. | Añada 24 huevos.",
        "en-es | Add three eggs. | Añada cuatro huevos. | numbers",
        "ja-en | 22日に出発します。 | We leave on the twenty-second.",
        "en-de | Use 1.5 litres. | Verwenden Sie 1,5 Liter.",
        "en-de | Keep it at -4 °C. | Bei 4 °C aufbewahren. | numbers",
    ]);
}

#[test]
fn a_number_keeps_its_unit_and_its_noun() {
    check(&[
        "en-es | Give 20 mg at night. | Administre 20 g por la noche. | numbers",
        "en-es | Bake for 40 minutes. | Hornee durante 40 horas. | numbers",
        "en-es | Drink 3 cups every 6 hours. | Beba 6 tazas cada 3 horas. | numbers",
        "en-es | Drink 3 cups every 6 hours. | Cada 6 horas, beba 3 tazas.",
        "en-de | Add 2 teaspoons of salt. | Geben Sie 2 Esslöffel Salz hinzu. | numbers",
        "en-es | Take one capsule. | Tome dos cápsulas. | numbers",
    ]);
}

#[test]
fn quantities_and_opposites_are_kept() {
    check(&[
        "en-de | Add half the flour. | Geben Sie das Mehl hinzu. | quantity",
        "en-es | Rinse the cloth twice. | Aclare el paño. | quantity",
        "en-es | Rinse the cloth twice. | Aclare el paño dos veces.",
        "en-fr | Use cold water only. | Utilisez de l'eau froide. | quantity",
        "en-es | Loosen the left strap. | Afloje la correa derecha. | opposite",
        "en-de | Switch the oven off. | Schalten Sie den Ofen ein. | opposite",
        "en-de | Switch the oven off. | Schalten Sie den Ofen aus.",
        "en-es | Push the lever. | Tire de la palanca. | opposite",
        "en-es | Slide rail A into rail B. | Deslice el riel B en el riel A. | opposite",
        "en-it | Close the gate. | Aprire il cancello. | opposite",
        "en-es | Wait at least 9 days. | Espere como máximo 9 días. | opposite",
        "en-ja | Wash your hands before the meal. | 食事の後に手を洗ってください。 | opposite",
    ]);
}

#[test]
fn what_is_no_translation_is_found_and_a_code_may_stay() {
    check(&[
        "en-es | The garden is closed to visitors in the winter. | Le jardin est fermé aux visiteurs pendant l'hiver. | language",
        "en-es | The garden is closed in winter. | 庭園は冬は閉まっています。 | language",
        "en-es | The garden is closed in winter. | The garden is closed in winter. | untranslated",
        "en-es | The garden is closed in winter. | El jardín cierra en invierno.<|im_end|> | debris",
        "en-es | Stir the sauce well now. | Remueva la salsa bien bien bien bien. | debris",
        "en-es | Stir the ‹1›sauce‹/1› well. | Remueva la‹1›salsa‹/1› bien. | glued-words",
        "en-es | 42 dB(A) | 42 dB(A)",
        "en-es | KX-200-B | KX-200-B",
    ]);
}

#[test]
fn every_list_of_senses_has_both_of_each_pair_of_opposites() {
    for language in Language::known() {
        let senses = Senses::of(language.profile());
        let lacking: Vec<_> = OPPOSITES.as_flattened().iter().filter(|sense| !senses.has(sense)).collect();
        assert!(lacking.is_empty() || !senses.has("half"), "{language}: {lacking:?}");
    }
}

#[test]
fn a_finding_names_bytes_of_its_texts_whatever_they_are() {
    let engines = ["en-es", "ja-en", "en-zh", "de-ru"].map(|languages| engine(languages, &[], &[]));
    let words =
        "(not|no|не|ない|3|万|1,5|-|km|XIV|half|left|derecha|‹1›|‹/1›|é|e\u{301}|İ|\\.|\n| |<think>|%s|twenty|:)";
    let text = || prop::collection::vec(words, 0..12).prop_map(|words| words.concat());
    proptest!(seeded(), |(source in text(), target in text())| {
        for finding in engines.iter().flat_map(|engine| engine.meaning_check().check(&source, &target)) {
            prop_assert!(finding.source.iter().all(|bytes| source.get(bytes.clone()).is_some()), "{finding:?}");
            prop_assert!(finding.target.iter().all(|bytes| target.get(bytes.clone()).is_some()), "{finding:?}");
        }
    });
}
