//! Warnings, and keeping quiet.

use super::*;

/// The English sample's memory, with a document of these segments.
fn with_segments(home: &TempDir, segments: &[&str]) -> Window {
    let [project, document] = SAMPLES[1].working_copy(home.path()).unwrap();
    std::fs::write(document, segments.join("\n\n")).unwrap();
    Window::open(home, Some(project))
}

fn grey_text(window: &Window) -> String {
    window.workspace().desk.help.completion_of(&window.editor()).to_owned()
}

#[test]
fn known_words_stand_in_the_place_of_a_poor_proposal() {
    let home = home();
    let mut window = with_segments(&home, &["Purple elephants juggle water, zorks, filter gizmos", "Giraffes juggle"]);
    assert_eq!((window.proposals().len(), grey_text(&window).as_str()), (0, ""));
    window.assert_shows("The memory has too little for a whole translation.");
    window.press(Modifiers::ALT, Key::Num1);
    window.click("Insert filtro");
    assert_eq!(window.editor(), "agua filtro");
    window.press(CTRL, Key::ArrowDown);
    window.assert_shows("The memory has nothing for this segment yet.");
}

#[test]
fn unknown_words_share_a_line_and_are_pretranslated_only_on_request() {
    let home = home();
    let mut window = with_segments(&home, &["Clean the gasket with water and remove the shim from the tank."]);
    window.assert_shows("Not translated: gasket, shim.");
    for allows_gaps in [false, true] {
        window.command("pretransl");
        window.set_least_confidence_to_nothing();
        if allows_gaps {
            window.click("Also where words are left out or not translated");
        }
        window.click("Pre-translate");
        assert_eq!(window.editor().contains("gasket"), allows_gaps);
    }
}

#[test]
fn a_match_with_a_warning_is_neither_grey_text_nor_pretranslated() {
    let home = home();
    let [path, document, memory] = ["p.reibun", "a.txt", "old.tsv"].map(|name| home.path().join(name));
    std::fs::write(&document, "Keep the lid closed, ideally overnight.").unwrap();
    std::fs::write(&memory, "Keep the lid closed, not overnight.\tNo.\n").unwrap();
    let languages = ["en", "es"].map(reibun_testing::language);
    let mut project = create_project(&path, languages.each_ref(), &[document]).unwrap();
    project
        .memory_mut()
        .import(&[memory], Default::default(), &Default::default(), &Default::default(), || ())
        .unwrap();
    let mut window = Window::open(&home, Some(path));
    window.assert_shows("⚠ The translation has a negation, and the source has none.");
    assert!(!grey_text(&window).contains("No"));
    window.command("pretransl");
    window.set_least_confidence_to_nothing();
    window.click("Also where words are left out or not translated");
    window.click("Pre-translate");
    assert!(!window.editor().contains("No"));
}
