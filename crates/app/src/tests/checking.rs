//! What the window says of a translation is true.

use super::*;

const CATALOGUE: &str = "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=UTF-8\\nLanguage: es\\n\"\n\n";

#[test]
fn marks_follow_restarts_joins_splits_replacements_undoing_and_terms() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Open it. Close it.\n\nWait 5 minutes.\n\nStop the pump.");
    for text in ["Ábralo.", "Ciérrelo.", "Espere 6 minutos.", "Detenga la bomba."] {
        window.write(text);
        window.press(CTRL, Key::Enter);
    }
    let mut window = window.restart(&home);
    assert_eq!(window.marked(), [2]);
    window.assert_shows("Fails a check");
    window.go_to("Open it");
    window.press(CTRL, Key::J);
    assert_eq!(window.marked(), [1]);
    window.press(CTRL, Key::Z);
    assert_eq!(window.marked(), [2]);
    window.go_to("Open it");
    window.click("Source");
    window.press(NONE, Key::Home);
    for _ in 0.."Open".len() {
        window.press(NONE, Key::ArrowRight);
    }
    window.press(CTRL_SHIFT, Key::T);
    assert_eq!(window.marked().last(), Some(&3));
    window.press(CTRL, Key::Z);

    window.press(CTRL, Key::H);
    window.write("6");
    window.fill("Replacement", "5");
    window.click("Replace all");
    assert_eq!(window.marked(), [0; 0]);
    window.press(CTRL, Key::Z);
    assert_eq!(window.marked(), [2]);
    window.add_term("pump", "turbina");
    assert_eq!(window.marked(), [2, 3]);
    window.click("Undo the last change");
    assert_eq!(window.marked(), [2]);
}

#[test]
fn mending_one_repetition_clears_the_mark_of_the_other() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Open it.\n\nOpen it.");
    window.write("Ábralo.");
    window.press(CTRL, Key::ArrowDown);
    window.write("Ábrala.");
    assert_eq!(window.marked(), [0, 1]);
    window.fill("Translation", "Ábralo.");
    assert_eq!(window.marked(), [0; 0]);
}

#[test]
fn spelling_is_checked_in_the_whole_document_and_a_word_is_added_for_good() {
    let home = home();
    std::fs::write(home.path().join("es.aff"), "SET UTF-8\n").unwrap();
    std::fs::write(home.path().join("es.dic"), "2\npare\nla\n").unwrap();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.\n\nWait.");
    window.write("Pare la motobomba.");
    window.press(CTRL, Key::Enter);
    let mut window = window.restart(&home);
    assert_eq!(window.marked(), [0]);
    window.press(NONE, Key::F8);
    window.click("Add motobomba to the dictionary");
    window.assert_shows("Nothing was found");
    assert_eq!(window.restart(&home).marked(), [0; 0]);
}

#[test]
fn an_export_lists_what_it_mended_and_each_line_leads_to_its_segment() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.html", "<p>Wait.<p>Press <img src=a.png> now.<p>Go on.");
    for text in ["Espere.", "Pulse ahora."] {
        window.write(text);
        window.press(CTRL, Key::Enter);
    }
    window.press(CTRL, Key::E);
    window.press(NONE, Key::Enter);
    window.assert_shows("before you deliver a.es.html");
    window.click("Go to segment 2");
    assert_eq!(window.editor(), "Pulse ahora.");
    window.press(NONE, Key::F9);
    window.press(CTRL, Key::E);
    window.press(NONE, Key::Enter);
    assert!(window.0.query_by_label_contains("before you deliver").is_none());
}

#[test]
fn a_match_is_exact_only_for_its_own_usage() {
    let home = home();
    let entries = "msgctxt \"door\"\nmsgid \"Open\"\nmsgstr \"\"\n\nmsgctxt \"shop\"\nmsgid \"Open\"\nmsgstr \"\"\n";
    let mut window = Window::small(&home, "es", "a.po", &[CATALOGUE, entries].concat());
    window.write("Abrir");
    window.press(CTRL, Key::Enter);
    window.assert_shows("fuzzy 99%");
    assert!(window.0.query_by_label("100% sure").is_none());
    assert!(window.workspace().desk.help.proposals.doubt(0).is_some());
    assert_ne!(window.saved()[1].state, State::Confirmed);
    window.press(CTRL, Key::ArrowUp);
    window.assert_shows("100% sure");
}

#[test]
fn scripts_that_the_editor_cannot_handle_are_named_by_language_and_by_text() {
    let warning = "script the cursor may stand in the wrong place";
    Window::small(&home(), "ta", "a.txt", "Wait.").assert_shows(&format!("In Tamil {warning}"));
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Wait.\n\nSay น้ำ.");
    window.assert_shows(&format!("In Thai {warning}"));
    assert!(window.0.query_by_label_contains("right to left").is_none());
    window.write("שלום");
    window.assert_shows("cannot lay out Hebrew script from right to left");
}

#[test]
fn an_export_tells_beforehand_what_is_unfinished() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Wait 5 minutes.\n\nStop the pump.");
    window.write("Espere 6 minutos.");
    window.press(CTRL, Key::Enter);
    window.press(CTRL, Key::E);
    window.assert_shows("Not confirmed: 1 segment. Still in the source language: 1.");
    window.assert_shows("Segment 1: The number 5 has become 6.");
}

#[test]
fn a_term_counts_as_used_inside_a_german_compound() {
    let home = home();
    let mut window = Window::small(&home, "de", "a.txt", "Open the master document.");
    window.add_term("document", "Dokument");
    window.write("Öffnen Sie das Globaldokument.");
    window.press(CTRL, Key::Enter);
    assert_eq!(window.marked(), [0; 0]);
}

#[test]
fn a_reviser_confirms_row_by_row() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "One.\n\nTwo.\n\nThree.");
    for text in ["Uno.", "Dos."] {
        window.write(text);
        window.press(CTRL, Key::Enter);
    }
    window.go_to("One");
    window.press(CTRL_SHIFT, Key::Enter);
    assert_eq!(window.editor(), "Dos.");
}
