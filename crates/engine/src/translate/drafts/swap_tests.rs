//! A swap keeps the draft's grammar, or is not made. The drafts here are model-written.

use super::tests::{concerns, correct, mended, suggested, term};
use crate::testing::engine;
use crate::translate::Engine;
use crate::translate::proposal::Concern;

/// Each row is "source | draft | mended draft", without the last where the draft stays.
fn check(engine: &mut Engine, rows: &[&str]) {
    let rows = rows.iter().map(|row| row.split(" | ").collect::<Vec<_>>());
    let (got, wanted): (Vec<_>, Vec<_>) =
        rows.map(|row| (mended(engine, row[0], row[1]).text, row[row.len() - 1])).unzip();
    assert_eq!(got, wanted);
}

/// The same for a draft with its first suggestion taken.
fn check_suggested(engine: &mut Engine, rows: &[&str]) {
    for row in rows.iter().map(|row| row.split(" | ").collect::<Vec<_>>()) {
        let text =
            suggested(engine, row[0], row[1]).into_iter().next().unwrap_or_else(|| mended(engine, row[0], row[1]).text);
        assert_eq!(text, row[row.len() - 1]);
    }
}

fn with_terms(pair: &str, terms: &[(&str, &str)]) -> Engine {
    engine(pair, &[], &terms.iter().map(|(source, target)| term(source, target)).collect::<Vec<_>>())
}

#[test]
fn a_noun_is_flagged_and_not_put_in_for_a_verb_or_an_adjective() {
    let mut engine = with_terms("en-es", &[("plug", "clavija"), ("light", "piloto")]);
    check(&mut engine, &["Plug the unit in. | Enchufe la unidad.", "The unit is light. | La unidad es ligera."]);
    assert_eq!(concerns(&mended(&mut engine, "Plug the unit in.", "Enchufe la unidad.")), [Concern::Term]);
    check(
        &mut with_terms("en-de", &[("cover", "Gehäuse")]),
        &["Do not cover the vents. | Decken Sie die Öffnungen nicht ab."],
    );
    check(
        &mut with_terms("ja-en", &[("設定", "setting")]),
        &["言語を設定できます。 | You can configure the language."],
    );
}

#[test]
fn a_verb_takes_the_form_of_the_old_one_and_strands_no_particle() {
    check(
        &mut with_terms("en-es", &[("remove", "extraer")]),
        &["The cover has been removed. | Se ha quitado la tapa. | Se ha extraído la tapa."],
    );
    check(
        &mut with_terms("en-de", &[("remove", "entnehmen"), ("switch off", "abschalten")]),
        &[
            "Remove the cover. | Nehmen Sie die Abdeckung ab. | Entnehmen Sie die Abdeckung.",
            "The filter was removed. | Der Filter wurde entfernt.",
            "Switch off the device. | Schalten Sie das Gerät aus.",
        ],
    );
    check(
        &mut with_terms("en-ja", &[("remove", "取り外す")]),
        &[
            "Do not remove the cover. | カバーを外さないでください。 | カバーを取り外さないでください。",
            "Remove the filter. | フィルターを削除してください。 | フィルターを取り外してください。",
        ],
    );
    check(
        &mut with_terms("ja-en", &[("取り外す", "detach")]),
        &["カバーを取り外しました。 | The cover was taken off. | The cover was detached."],
    );
}

#[test]
fn a_compound_keeps_its_other_half() {
    check(
        &mut with_terms("en-de", &[("device", "Apparat"), ("tank", "Wanne")]),
        &[
            "Open the device settings. | Öffnen Sie die Geräteeinstellungen.",
            "Clean the water tank. | Reinigen Sie den Wasserbehälter.",
        ],
    );
}

#[test]
fn a_german_noun_phrase_is_declined() {
    let terms = [("tank", "Wanne"), ("device", "Apparat"), ("cable", "Leitung"), ("computer", "Rechner")];
    check(
        &mut with_terms("en-de", &terms),
        &[
            "Empty the full tank. | Leeren Sie den vollen Behälter. | Leeren Sie die volle Wanne.",
            "The water in the tank is hot. | Das Wasser im Behälter ist heiß. | Das Wasser in der Wanne ist heiß.",
            "The back of the device is hot. | Die Rückseite des Geräts ist heiß. | Die Rückseite des Apparats ist heiß.",
            "The cables are too short. | Die Kabel sind zu kurz. | Die Leitungen sind zu kurz.",
            "Work with several computers. | Arbeiten Sie mit mehreren Computern. | Arbeiten Sie mit mehreren Rechnern.",
        ],
    );
}

#[test]
fn articles_capitals_and_possessives_survive_a_swap() {
    check(
        &mut with_terms("en-es", &[("tank", "cubeta")]),
        &[
            "The tank is dirty and must be cleaned. | El depósito está sucio y debe ser limpiado. \
             | La cubeta está sucia y debe ser limpiada.",
            "TANK FULL | DEPÓSITO LLENO | CUBETA LLENA",
            "Both tanks are new. | Ambos depósitos son nuevos. | Ambas cubetas son nuevas.",
        ],
    );
    check_suggested(
        &mut with_terms("ja-en", &[("本体", "appliance")]),
        &[
            "本体を置きます。 | Place a unit. | Place an appliance.",
            "本体の重さは5 kgです。 | The unit's weight is 5 kg. | The appliance's weight is 5 kg.",
        ],
    );
}

#[test]
fn a_corrected_verb_is_conjugated() {
    let mut spanish = engine("en-es", &[], &[]);
    correct(&mut spanish, "Press the button.", "Presione el botón.", "Pulse el botón.");
    check_suggested(&mut spanish, &["You have pressed the button. | Ha presionado el botón. | Ha pulsado el botón."]);

    let mut german = engine("en-de", &[], &[]);
    correct(&mut german, "Check the hose.", "Überprüfen Sie den Schlauch.", "Kontrollieren Sie den Schlauch.");
    correct(&mut german, "Start the pump.", "Starten Sie die Pumpe.", "Schalten Sie die Pumpe ein.");
    check_suggested(
        &mut german,
        &[
            "Check the valve. | Überprüfen Sie das Ventil. | Kontrollieren Sie das Ventil.",
            "Start the fan after an hour. | Starten Sie den Lüfter nach einer Stunde.",
        ],
    );

    let mut japanese = engine("en-ja", &[], &[]);
    correct(&mut japanese, "Remove the lid.", "ふたを削除します。", "ふたを取り外します。");
    check_suggested(
        &mut japanese,
        &["Do not remove the lid. | ふたを削除しないでください。 | ふたを取り外さないでください。"],
    );
}

#[test]
fn a_correction_does_not_spread_to_another_word_or_mood() {
    let mut spanish = engine("en-es", &[], &[]);
    correct(&mut spanish, "Turn the knob right.", "Gire el mando a la izquierda.", "Gire el mando a la derecha.");
    check_suggested(
        &mut spanish,
        &["Slide the lever left, not right. | Deslice la palanca a la izquierda, no a la derecha."],
    );

    let mut japanese = engine("en-ja", &[], &[]);
    for (source, object) in
        [("Clean the filter.", "フィルター"), ("Clean the lid.", "ふた"), ("Clean the hose.", "ホース")]
    {
        correct(&mut japanese, source, &format!("{object}を掃除します。"), &format!("{object}を掃除してください。"));
    }
    check(
        &mut japanese,
        &[
            "The pump starts automatically. | ポンプは自動的に起動します。",
            "Start the pump. | ポンプを起動します。 | ポンプを起動してください。",
        ],
    );
}

#[test]
fn corrected_quotation_marks_are_carried_over_in_pairs() {
    let mut engine = engine("en-es", &[], &[]);
    correct(&mut engine, r#"Select "Dry" mode."#, r#"Seleccione el modo "Seco"."#, "Seleccione el modo «Seco».");
    correct(&mut engine, r#"Select "Eco"."#, r#"Seleccione "Eco"."#, "Seleccione «Eco».");
    check(
        &mut engine,
        &[
            r#"The "Fan" lamp blinks. | La luz "Ventilador" parpadea. | La luz «Ventilador» parpadea."#,
            r#"Use a 3" or 4" hose. | Use una manguera de 3" o 4"."#,
            r#"Type print("Hello") here. | Escriba print("Hello") aquí."#,
        ],
    );
}

#[test]
fn the_memory_does_not_turn_an_order_into_an_infinitive() {
    let things =
        [("file", "archivo"), ("text", "texto"), ("chart", "gráfico"), ("report", "informe"), ("book", "libro")];
    let rows = things.map(|(source, target)| (format!("Save the {source}."), format!("Guardar el {target}.")));
    let mut engine = engine("en-es", &rows.each_ref().map(|(a, b)| (a.as_str(), b.as_str())), &[]);
    check_suggested(&mut engine, &["Save the document. | Guarde el documento."]);
}

#[test]
fn a_russian_term_takes_the_case_of_the_word_that_it_replaces() {
    check(
        &mut with_terms("en-ru", &[("cover", "крышка"), ("filter", "сетчатый фильтр")]),
        &[
            "Remove the cover. | Снимите кожух. | Снимите крышку.",
            "Do not work without the cover. | Не работайте без кожуха. | Не работайте без крышки.",
            "The top cover is closed. | Верхний кожух закрыт. | Верхняя крышка закрыта.",
            "The cover was damaged. | Кожух был повреждён. | Крышка была повреждена.",
            "Remove two covers. | Снимите два кожуха. | Снимите две крышки.",
            "There is water in the filter. | В сетке есть вода. | В сетчатом фильтре есть вода.",
        ],
    );
}

#[test]
fn a_korean_particle_and_an_italian_article_suit_the_new_word() {
    check(
        &mut with_terms("en-ko", &[("cover", "뚜껑"), ("button", "단추")]),
        &[
            "Open the cover. | 덮개를 엽니다. | 뚜껑을 엽니다.",
            "Press the button. | 버튼을 누릅니다. | 단추를 누릅니다.",
        ],
    );
    check(
        &mut with_terms("en-it", &[("display", "schermo"), ("switch", "interruttore")]),
        &[
            "Clean the display. | Pulire il monitor. | Pulire lo schermo.",
            "Press the switch. | Premere il tasto. | Premere l'interruttore.",
        ],
    );
}

#[test]
fn a_dutch_term_gets_its_article_its_adjective_and_its_plural() {
    check(
        &mut with_terms("en-nl", &[("tank", "reservoir"), ("button", "toets"), ("appliance", "machine")]),
        &[
            "Empty the tank. | Leeg de tank. | Leeg het reservoir.",
            "Use a clean tank. | Gebruik een schone tank. | Gebruik een schoon reservoir.",
            "Press the buttons. | Druk op de knoppen. | Druk op de toetsen.",
            "This appliance is new. | Dit apparaat is nieuw. | Deze machine is nieuw.",
        ],
    );
}

#[test]
fn a_term_takes_the_place_of_no_verb_no_number_and_no_other_noun() {
    check_suggested(
        &mut with_terms("en-zh", &[("tank", "储水盒"), ("filter", "滤网")]),
        &["Empty the tank. | 清空水箱。 | 清空储水盒。", "Clean the filter. | 清洁过滤器。 | 清洁滤网。"],
    );
    let mut engine = with_terms("en-zh", &[("filter", "滤网")]);
    assert!(
        mended(&mut engine, "Clean the filter every 2 weeks.", "每两周清洁过滤器。").text.starts_with("每两周清洁")
    );
    let mut engine = with_terms("en-ru", &[("tank", "ёмкость")]);
    assert!(mended(&mut engine, "There is no water in the tank.", "В баке нет воды.").text.ends_with("нет воды."));
}

#[test]
fn a_noun_of_another_gender_is_not_put_in_where_a_word_stands_for_it() {
    check(
        &mut with_terms("en-es", &[("tablet", "comprimido")]),
        &[
            "Take one of the tablets. | Tome una de las pastillas.",
            "Take twenty-one tablets. | Tome veintiuna pastillas.",
            "Take the tablet. | Tome la pastilla. | Tome el comprimido.",
        ],
    );
    check(&mut with_terms("en-fr", &[("room", "local")]), &["Air the whole room. | Aérez toute la pièce."]);
}

#[test]
fn a_spanish_conjunction_suits_the_sound_of_the_new_word() {
    check(
        &mut with_terms("en-es", &[("tax", "impuesto")]),
        &["Add fees and taxes. | Sume tasas y tributos. | Sume tasas e impuestos."],
    );
}

#[test]
fn a_corrected_verb_brings_the_small_words_that_it_needs() {
    let mut engine = engine("en-de", &[], &[]);
    correct(&mut engine, "Contact the hotel.", "Kontaktieren Sie das Hotel.", "Wenden Sie sich an das Hotel.");
    check_suggested(
        &mut engine,
        &["Contact the museum. | Kontaktieren Sie das Museum. | Wenden Sie sich an das Museum."],
    );
}

#[test]
fn a_verb_whose_sense_is_its_objects_is_corrected_only_for_that_object() {
    let mut engine = engine("en-fr", &[], &[]);
    correct(&mut engine, "Use the gloves.", "Utilisez les gants.", "Portez les gants.");
    correct(&mut engine, "Use the gloves here.", "Utilisez les gants ici.", "Portez les gants ici.");
    assert_eq!(mended(&mut engine, "Use the scissors.", "Utilisez les ciseaux.").text, "Utilisez les ciseaux.");
    assert_eq!(
        mended(&mut engine, "Use the gloves now.", "Utilisez les gants maintenant.").text,
        "Portez les gants maintenant."
    );
}

#[test]
fn a_dative_plural_is_not_carried_into_another_case() {
    let mut engine = engine("en-de", &[], &[]);
    correct(&mut engine, "It is open to the guests.", "Es steht den Gästen offen.", "Es steht den Besuchern offen.");
    let (source, draft) = ("It is free for the guests.", "Es ist für die Gäste kostenlos.");
    let texts = suggested(&mut engine, source, draft);
    assert!(texts.iter().all(|text| text == "Es ist für die Besucher kostenlos."), "{texts:?}");
}
