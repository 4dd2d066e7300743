//! The termbase's page, and terms beside the segment.

use reibun_text::records::{Entry, EntryKind};

use super::*;

fn terms(window: &Window) -> Vec<Entry> {
    window.project().terms().list().unwrap().terms
}

#[test]
fn a_term_is_added_edited_deleted_and_brought_back() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pumps.");
    window.press(CTRL_SHIFT, Key::B);
    window.assert_shows("No terms yet");
    window.write("pump");
    window.press(CTRL, Key::T);
    window.write("turbina");
    window.fill("Definition", "Moves water.");
    window.press(NONE, Key::Enter);
    let added = Entry::new(EntryKind::Term, "pump", "turbina").explained("Moves water.", "");
    assert_eq!(terms(&window), std::slice::from_ref(&added));

    window.click("Edit the term pump = turbina");
    window.fill("Note", "Not since 2020.");
    window.click("Forbidden");
    window.click("Save");
    let edited = Entry { kind: EntryKind::Forbidden, note: "Not since 2020.".into(), ..added };
    assert_eq!(terms(&window), std::slice::from_ref(&edited));
    window.click("Delete the term pump = turbina");
    window.assert_shows("No terms yet");
    window.click("Undo the last change");
    assert_eq!(terms(&window), [edited]);

    window.press(NONE, Key::Escape);
    for text in ["Moves water.", "turbina: Not since 2020.", "forbidden"] {
        window.assert_shows(text);
    }
    window.click("Edit the term turbina");
    window.click("Preferred");
    window.click("Save");
    assert_eq!((terms(&window)[0].kind, terms(&window)[0].headword.as_str()), (EntryKind::Term, "pump"));
}

#[test]
fn the_preferred_term_is_proposed_and_an_admitted_one_satisfies_the_check() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump now.");
    window.add_term("pump", "turbina");
    window.write("Pare el surtidor ahora.");
    window.press(CTRL, Key::Enter);
    assert_eq!(window.marked(), [0]);
    window.press(CTRL, Key::T);
    window.write("pump");
    window.press(NONE, Key::Enter);
    window.write("surtidor");
    window.click("Admitted");
    window.click("Add term");
    assert_eq!(window.marked(), [0; 0]);
    let snapshot = window.project().analysis_mut().plain_snapshot().unwrap();
    assert_eq!(snapshot.engine.lexicon.terms.translations("pump"), ["turbina"]);
}

#[test]
fn a_large_termbase_is_searched_filtered_and_scrolled() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.");
    let status = |at: usize| if at.is_multiple_of(100) { "forbidden" } else { "" };
    let rows: String = (0..2000).map(|at| format!("part {at:04}\tpieza {at:04}\t{}\n", status(at))).collect();
    let (path, kind) = (home.path().join("terms.tsv"), reibun_project::import::ImportKind::Terms);
    std::fs::write(&path, rows).unwrap();
    window.project().memory_mut().import(&[path], kind, &Default::default(), &Default::default(), || ()).unwrap();
    window.press(CTRL_SHIFT, Key::B);
    assert!((10..30).contains(&window.0.get_all_by_label_contains("Edit the term").count()));
    window.scroll_to_end("pieza 00");
    window.assert_shows("pieza 1999");
    window.write("PIEZA 12");
    window.assert_shows("100 of 2,000 terms");
    window.assert_shows("part 1200");
    window.click("Forbidden");
    window.assert_shows("1 of 2,000 terms");
}
