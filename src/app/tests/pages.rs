use super::*;

const NONE: Modifiers = Modifiers::NONE;

#[test]
fn links_and_heads_are_corrected_kept_and_undone() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.press(NONE, Key::F4);
    window.click("Search");
    window.fill("Pattern", "receipt ~ []");
    window.press(NONE, Key::Enter);
    window.click("Open the pair Keep the receipt.");
    window.click("Arcs");
    window.click("Source word: Keep");
    window.press(NONE, Key::H);
    window.press(NONE, Key::ArrowRight);
    window.press(NONE, Key::H);
    window.assert_shows("That would make a cycle");
    window.press(NONE, Key::P);
    window.assert_shows("possible, 50%");
    let corrected = |window: &Window| {
        let engine = Project::open(&window.workspace().path).unwrap().plain_snapshot().unwrap().engine;
        engine.pairs.find("Keep the receipt.", None).unwrap().sheets.as_ref().map(|sheets| sheets[0].link([1, 2]))
    };
    assert_eq!(corrected(&window), Some(Some(false)));
    window.click("Review");
    window.click("Refresh");
    window.assert_shows("sentences checked: 1");
    window.click("Figure…");
    window.click("Export");
    assert!(std::fs::read_to_string(window.workspace().path.with_extension("svg")).unwrap().contains(">recibo<"));
    window.press(CTRL, Key::Z);
    assert_eq!(corrected(&window), None);
    window.press(NONE, Key::Escape);
    assert_eq!(window.editor(), "");
}

#[test]
fn a_correspondence_shows_the_words_behind_it() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.command("cognates");
    window.click("Use the project's dictionary");
    window.click("Show t : t");
    window.assert_shows("WORD PAIRS BEHIND IT");
    let list = home.path().join("list.tsv");
    std::fs::write(&list, "father\tpater\tfather\nfoot\tped\n").unwrap();
    window.drop_files(&[&list]);
    window.assert_shows("list.tsv: line 2: ");
}
