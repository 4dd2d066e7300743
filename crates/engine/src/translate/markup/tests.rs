use proptest::prelude::*;

use crate::testing::{dictionary, engine};
use crate::translate::{Engine, Method};

fn spanish() -> Engine {
    let pairs = [
        ("Open the file.", "Abra el archivo."),
        ("Open the folder.", "Abra la carpeta."),
        ("Delete the file.", "Elimine el archivo."),
        ("Delete 3 files.", "Elimine 3 archivos."),
        ("Open 1 file.", "Abra 1 archivo."),
        ("Save the file", "Guardar el archivo"),
        ("Close the folder", "Cerrar la carpeta"),
    ];
    engine("en-es", &pairs, &dictionary("open=abra,delete=elimine,file=archivo,folder=carpeta,save=guardar,and=y"))
}

fn best(engine: &Engine, source: &str) -> String {
    engine.propose(source, None, Method::Best).remove(0).text
}

#[test]
fn paired_tags_enclose_the_translation_of_their_words() {
    let source = r#"<p>Delete the <a href="a.html" class="link table">folder</a>.</p>"#;
    assert_eq!(best(&spanish(), source), r#"<p>Elimine la <a href="a.html" class="link table">carpeta</a>.</p>"#);
}

#[test]
fn an_access_key_stays_on_a_letter() {
    let spanish = spanish();
    assert_eq!(best(&spanish, "&Save the folder"), "&Guardar la carpeta");
    assert_eq!(best(&spanish, "Sav_e the folder"), "Guardar la carp_eta");
    assert_eq!(best(&engine("en-ja", &[("Save", "保存")], &[]), "~Save"), "保存(~S)");
    assert_eq!(best(&engine("ja-en", &[("保存", "Save")], &[]), "保存(&V)"), "Sa&ve");
}

#[test]
fn each_branch_of_a_choice_is_translated_in_place() {
    let spanish = spanish();
    let [ours, theirs] =
        ["{n, plural, one {# file} other {# files}}", "{n, plural, one {# archivo} other {# archivos}}"];
    assert_eq!(best(&spanish, ours), theirs);
    assert_eq!(best(&spanish, &format!("Delete {ours}.")), format!("Elimine {theirs}."));
}

#[test]
fn codes_keep_their_letters_and_spaces() {
    let spanish = spanish();
    for code in ["--all", "-l", "%@", "$file", "{count:>4}", "file.txt", "-5", "dpkg-deb", "`open file`"] {
        assert_eq!(best(&spanish, &format!("Delete {code}.")), format!("Elimine {code}."));
    }
}

#[test]
fn a_sentence_after_an_escape_has_its_capital() {
    assert_eq!(best(&spanish(), r"Delete the folder.\nOpen the file."), r"Elimine la carpeta.\nAbra el archivo.");
}

#[test]
fn a_command_is_not_translated_by_halves() {
    let spanish = spanish();
    assert!(best(&spanish, "Run open-file.").contains("open-file"));
    assert!(best(&spanish, "Delete the file-based folder.").contains("archivo"));
}

#[test]
fn times_and_dates_are_written_as_in_the_example() {
    let pairs = [
        ("Open at 3:00 PM.", "Ab 15:00 Uhr offen."),
        ("The offer ends on 03/04/2024.", "Das Angebot endet am 04.03.2024."),
        ("Wait 1 minute.", "Warten Sie 1 Minute."),
        ("Store at -20 °C.", "Bei -20 °C lagern."),
    ];
    let german = engine("en-de", &pairs, &[]);
    assert_eq!(best(&german, "Open at 4:00 PM."), "Ab 16:00 Uhr offen.");
    assert_eq!(best(&german, "The offer ends on 05/06/2025."), "Das Angebot endet am 06.05.2025.");
    assert_eq!(best(&german, "Wait 5 minutes."), "Warten Sie 5 Minuten.");
    assert_eq!(best(&german, "Store at 4 °C."), "Bei 4 °C lagern.");
}

#[test]
fn any_markup_gives_pieces_that_name_real_bytes() {
    let spanish = spanish();
    let source = r"(<b>|</b>|<i>|</i>|\{n, plural,|one \{|\}|#|&|_é|\(&S\)|Open|the file| |é){1,14}";
    proptest!(reibun_testing::seeded(), |(source in source)| {
        for mut proposal in spanish.propose(&source, None, Method::Best) {
            let text = proposal.text.clone();
            prop_assert!(proposal.target_ranges().all(|bytes| text.get(bytes.clone()).is_some()));
            prop_assert!(proposal.source_ranges().all(|bytes| source.get(bytes.clone()).is_some()));
        }
    });
}
