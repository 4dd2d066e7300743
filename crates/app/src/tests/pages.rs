use super::*;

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
        let engine = open_project(&window.workspace().path).unwrap().analysis_mut().plain_snapshot().unwrap().engine;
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
    window.assert_shows("Word pairs behind it");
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
    let entries = open_project(&window.workspace().path).unwrap().terms().entries().unwrap();
    assert_eq!(entries.iter().map(|entry| entry.headword.as_str()).collect::<Vec<_>>(), ["filter", "filter = filtro"]);
}

/// An empty project, and the two sides of the sample's memory as documents, the translation without its third line.
pub(super) fn with_old_manual(home: &TempDir) -> (Window, [PathBuf; 2]) {
    let rows: Vec<_> = include_str!("../../../../samples/en-es/manual-v1.tsv")
        .lines()
        .filter_map(|row| row.split_once('\t'))
        .collect();
    let paths = ["old.txt", "viejo.txt"].map(|name| home.path().join(name));
    std::fs::write(&paths[0], rows.iter().map(|row| row.0).collect::<Vec<_>>().join("\n")).unwrap();
    std::fs::write(&paths[1], rows[..2].iter().chain(&rows[3..]).map(|row| row.1).collect::<Vec<_>>().join("\n"))
        .unwrap();
    let languages = ["en", "es"].map(reibun_testing::language);
    create_project(&home.path().join("p.reibun"), languages.each_ref(), &[]).unwrap();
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
    let best = window.0.get_all_by_label_contains(" = ").next().unwrap().accesskit_node().label().unwrap();
    window.press(NONE, Key::A);
    window.press(NONE, Key::R);
    window.click("Find terms in the memory");
    assert!(window.0.query_by_label(&best).is_none());
    let project = open_project(&window.workspace().path).unwrap();
    assert_eq!((project.terms().entries().unwrap().len(), project.memory().imports().unwrap()[0].pairs), (2, 151));
}

#[test]
fn a_project_that_is_open_is_not_opened_twice() {
    let home = home();
    let first = Window::sample(&home, 1);
    Window::sample(&home, 1).assert_shows("dehumidifier.reibun is open in another window");
    drop(first);
    let mut window = Window::sample(&home, 1);
    window.command("about");
    window.assert_shows("IPADIC 2.7.0");
}

#[test]
fn a_damaged_store_is_restored_from_the_window() {
    let home = home();
    let [project, _] = SAMPLES[1].working_copy(home.path()).unwrap();
    open_project(&project).unwrap().copies().back_up(true).unwrap();
    std::fs::write(project.with_extension("sqlite"), "x".repeat(9000)).unwrap();
    let mut window = Window::open(&home, Some(project));
    window.assert_shows("the store is damaged");
    window.click("Restore the backup");
    window.assert_shows("153 pairs in the memory");
}

#[test]
fn a_fault_on_the_worker_costs_one_answer_and_is_logged() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    crate::desktop::log_panics(home.path());
    window.workspace().backend.queues.run(|_| panic!("a test's own"));
    window.settle();
    window.assert_shows("met a fault of its own");
    assert!(std::fs::read_to_string(home.path().join("faults.log")).unwrap().contains("a test's own"));
    window.press(CTRL, Key::ArrowDown);
    window.assert_shows("Instrucciones de seguridad");
}

#[test]
fn a_colleague_unpacks_and_corrects_and_the_work_is_merged() {
    let home = home();
    reibun_project::user::set_name(home.path(), "Eva").unwrap();
    let mut window = Window::sample(&home, 1);
    let own = window.workspace().path.clone();
    window.write("Uno");
    window.press(CTRL, Key::Enter);
    window.command("pack for");
    window.click("Export");
    window.write("Mío");
    window.drop_files(&[&own.with_extension("reibunpack")]);
    let theirs = window.workspace().path.clone();
    assert!(theirs != own && window.workspace().desk.documents.current() == 1);
    window.write("Suyo");
    window.press(CTRL, Key::ArrowUp);
    window.write(" y dos");
    window.press(CTRL, Key::Enter);
    window.drop_files(&[&own]);
    window.command("merge a coll");
    window.write(theirs.to_str().unwrap());
    window.press(NONE, Key::Enter);
    let work = window.saved();
    assert_eq!(
        [&work[0].target, &work[1].target, &work[1].note, &work[1].rivals[0].text],
        ["Uno y dos", "Mío", "", "Suyo"]
    );
    window.assert_shows("154 pairs in the memory");

    window.assert_shows("Eva's version");
    window.click("Take: Suyo");
    let work = window.saved().remove(1);
    assert_eq!((&*work.target, work.state, &*work.rivals[0].text, work.rivals.len()), ("Suyo", State::Draft, "Mío", 1));
    window.command("drop the other");
    assert_eq!(window.saved()[1].rivals, []);
    window.press(CTRL, Key::Z);
    assert_eq!(window.saved()[1], work);
}

#[test]
fn the_palette_reaches_the_document_from_another_page() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.command("find terms");
    window.command("check the document");
    assert_eq!(window.editor(), "");
}
