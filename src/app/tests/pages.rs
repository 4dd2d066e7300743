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

#[test]
fn a_rule_is_switched_off_and_an_entry_becomes_a_term_for_good() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.command("dictionary and rules");
    window.fill("Filter", "filter = filtro");
    window.click("Show filter = filtro");
    window.assert_shows("Trees and links of ");
    window.click("Make it a term");
    window.click("Switched off");
    window.click("Learn again");
    window.click("Export…");
    window.click("Export");
    let dix = std::fs::read_to_string(window.workspace().path.with_extension("dix")).unwrap();
    assert!(dix.contains("<l>tank<") && !dix.contains("<l>filter<s n=\"n\"/></l><r>filtro"));
    let entries = Project::open(&window.workspace().path).unwrap().store.entries().unwrap();
    assert_eq!(entries.iter().map(|entry| entry.headword.as_str()).collect::<Vec<_>>(), ["filter", "filter = filtro"]);
}

/// An empty project, and the two sides of the sample's memory as documents, the translation without its third line.
fn with_old_manual(home: &TempDir) -> (Window, [PathBuf; 2]) {
    let rows: Vec<_> =
        include_str!("../../../samples/en-es/manual-v1.tsv").lines().filter_map(|row| row.split_once('\t')).collect();
    let paths = ["old.txt", "viejo.txt"].map(|name| home.path().join(name));
    std::fs::write(&paths[0], rows.iter().map(|row| row.0).collect::<Vec<_>>().join("\n")).unwrap();
    std::fs::write(&paths[1], rows[..2].iter().chain(&rows[3..]).map(|row| row.1).collect::<Vec<_>>().join("\n"))
        .unwrap();
    let languages = ["en", "es"].map(crate::text::language::language);
    Project::create(&home.path().join("p.reibun"), languages.each_ref(), &[], &Default::default()).unwrap();
    (Window::open(home, Some(home.path().join("p.reibun"))), paths)
}

#[test]
fn two_documents_are_paired_mended_imported_and_mined() {
    let home = home();
    let (mut window, [source, target]) = with_old_manual(&home);
    window.command("pair a document");
    window.drop_files(&[&target, &source]);
    window.click("Pair the sentences");
    window.assert_shows("seem to be swapped");
    window.click("Swap");
    window.click("Pair the sentences");
    window.assert_shows("left out");
    window.press(NONE, Key::Delete);
    window.press(NONE, Key::Delete);
    window.press(CTRL, Key::Z);
    window.click("Add 151 pairs to the memory");
    window.assert_shows("151 pairs in the memory");

    window.click("Find terms");
    window.click("Find terms in them");
    window.click("Pair filter = filtro");
    window.press(NONE, Key::A);
    window.press(NONE, Key::R);
    window.click("Find terms in the memory");
    assert!(window.0.query_by_label("Pair filter = filtro").is_none());
    let project = Project::open(&window.workspace().path).unwrap();
    assert_eq!((project.store.entries().unwrap().len(), project.store.imports().unwrap()[0].records), (2, 151));
}
