use super::*;

#[test]
fn a_correction_is_reused_in_another_sentence_after_reopening() {
    let home = home();
    let mut window = Window::sample(&home, 0);
    window.assert_shows("Source node: フィルターを");
    window.assert_shows("Target node: the filter");
    window.press(CTRL, Key::Num1);
    assert_eq!(window.editor(), "If dirt remains, wash the filter with water.");
    window.fill("Translation", "If dirt remains, wash the strainer with water.");
    window.press(CTRL, Key::Enter);
    window.assert_shows("1 of 36 confirmed");
    drop(window);

    let mut window = Window::open(&home, None);
    assert_eq!(
        (window.0.state().title.as_str(), window.workspace().desk.documents.current()),
        ("dishwasher – Reibun", 1)
    );
    window.go_to("運転中はフィルター");
    window.press(CTRL, Key::Num1);
    assert_eq!(window.editor(), "Do not remove the strainer during operation.");
}

#[test]
fn the_first_run_opens_a_sample_that_the_fonts_can_show() {
    let home = home();
    let mut window = Window::open(&home, None);
    assert_eq!(window.0.state().title, "dehumidifier – Reibun");
    window.command("close project");
    window.click(SAMPLES[0].title);
    window.assert_shows("No font on this machine shows Japanese");
}

#[test]
fn from_an_empty_start_to_an_exported_translation() {
    let home = home();
    let [document, memory, second] = ["guide.txt", "old.tsv", "more.txt"].map(|name| home.path().join(name));
    std::fs::write(&document, "Stop the pump. Replace the motor.\r\n\r\nStop the pump.").unwrap();
    std::fs::write(&memory, "Stop the pump.\tPysäytä pumppu.\nStop the motor.\tPysäytä moottori.\nReplace the pump.\tVaihda pumppu.\nAlone\n").unwrap();
    std::fs::write(&second, "Another").unwrap();
    let mut window = Window::open(&home, Some(home.path().join("gone.reibun")));
    window.assert_shows("gone.reibun: ");
    window.drop_files(&[&document]);
    window.fill("Source language", "english");
    window.fill("Target language", "not a tag");
    window.fill("Memories", memory.to_str().unwrap());
    window.click("Create");
    window.assert_shows("\"not a tag\" is not a language tag");
    window.fill("Target language", "fi");
    window.click("Create");
    window.assert_shows("line 4: skipped: no target");
    window.assert_shows("fi has no parser");
    for _ in 0..3 {
        window.press(CTRL, Key::Num1);
        window.press(CTRL, Key::Enter);
    }
    window.press(CTRL, Key::E);
    window.press(Modifiers::NONE, Key::Enter);
    assert_eq!(
        std::fs::read_to_string(home.path().join("guide.fi.txt")).unwrap(),
        "Pysäytä pumppu. Vaihda moottori.\r\n\r\nPysäytä pumppu."
    );
    window.drop_files(&[&second]);
    window.assert_shows("0 of 1 confirmed");
    window.press(CTRL, Key::PageDown);
    window.assert_shows("3 of 3 confirmed");
}

#[test]
fn typing_is_completed_saved_as_a_draft_and_undone() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.write("Cuando el");
    assert!(window.painted().iter().any(|grey| grey.starts_with(" ventilador")), "{:?}", window.painted());
    window.press(Modifiers::NONE, Key::Tab);
    assert_eq!(window.editor(), "Cuando el ventilador");
    assert_eq!((window.saved()[0].target.as_str(), window.saved()[0].state), ("Cuando el ventilador", State::Draft));
    window.assert_shows("153 pairs in the memory");
    window.press(CTRL_SHIFT, Key::S);
    assert!(window.editor().starts_with("If the fan"));
    window.press(CTRL, Key::Z);
    window.press(CTRL, Key::Z);
    assert_eq!(window.editor(), "Cuando el");
    window.press(CTRL, Key::Y);
    assert_eq!(window.saved()[0].target, "Cuando el ventilador");
}

#[test]
fn keys_that_arrive_together_act_in_order() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    let key = |key| Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers: CTRL };
    window.0.input_mut().events.extend([
        Event::Text("Uno".into()),
        key(Key::Enter),
        key(Key::Num1),
        key(Key::Enter),
        Event::Text("Tres".into()),
    ]);
    window.settle();
    let targets: Vec<_> = window.saved().into_iter().take(3).map(|work| work.target).collect();
    assert_eq!(targets, ["Uno", "Instrucciones de seguridad", "Tres"]);
}

#[test]
fn enter_during_composition_confirms_nothing() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.0.event(Event::Ime(ImeEvent::Preedit { text: "かく".into(), active_range_chars: None }));
    window.press(CTRL, Key::Enter);
    window.0.event(Event::Ime(ImeEvent::Commit("確認".into())));
    window.settle();
    assert_eq!((window.saved()[0].target.as_str(), window.saved()[0].state), ("確認", State::Draft));
}

#[test]
fn pretranslating_filtering_and_replacing_can_be_undone() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.write("Mi texto");
    window.command("pretransl");
    window.click("Pre-translate");
    let before = window.saved();
    assert_eq!((before[0].target.as_str(), before[1].state), ("Mi texto", State::Proposed));
    window.click("Filter by state");
    window.click("Draft");
    assert_eq!(window.workspace().panels.grid.rows(), [0]);
    window.click("Show all");
    window.press(CTRL, Key::H);
    window.write("seguridad");
    window.fill("Replacement", "uso");
    window.assert_shows("Instrucciones de uso");
    window.click("Replace all");
    assert_eq!(window.saved()[1].target, "Instrucciones de uso");
    window.press(CTRL, Key::Z);
    assert_eq!(window.saved(), before);
}

#[test]
fn segments_are_joined_split_locked_and_annotated() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    let count = window.saved().len();
    window.go_to("Read this manual");
    window.press(CTRL, Key::J);
    assert_eq!(window.saved().len(), count - 1);
    window.click("Source");
    window.press(CTRL_SHIFT, Key::T);
    assert_eq!(window.saved().len(), count);
    window.press(CTRL_SHIFT, Key::N);
    window.write("Ask the client");
    window.press(Modifiers::NONE, Key::Escape);
    window.press(CTRL, Key::L);
    window.write("no");
    assert_eq!(window.saved()[2], Work { locked: true, note: "Ask the client".into(), ..Work::default() });
}

#[test]
fn a_new_term_is_proposed_inserted_by_key_and_checked() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.press(CTRL, Key::T);
    window.write("fan");
    window.fill("Term's translation", "soplador");
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.workspace().desk.help.proposals.get(0).unwrap().text.contains("el soplador"));
    window.write("Si el");
    window.press(CTRL, Key::Enter);
    window.press(Modifiers::NONE, Key::F8);
    window.assert_shows("The term for “fan” is “soplador”.");
    window.0.get_all_by_label("Go to segment 1").next().unwrap().click();
    window.settle();
    window.press(Modifiers::ALT, Key::Num1);
    assert_eq!(window.editor(), "Si el soplador");
}

#[test]
fn a_piece_is_lit_up_and_swapped_in_place() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.go_to("Keep the batteries");
    let proposal = window.workspace().desk.help.proposals.get(0).unwrap().clone();
    let text = window.0.get_all_by_label(&proposal.text).next().unwrap().rect();
    let mut places = (0..40).map(|step| text.left_top() + egui::vec2(8.0 * step as f32 + 4.0, 10.0));
    let point = |place| {
        window.0.hover_at(place);
        window.settle();
        let piece = &proposal.pieces[window.workspace().panels.highlight.lit?.1];
        Some((place, piece, piece.alternatives.first()?))
    };
    let (place, piece, other) = places.find_map(point).unwrap();
    window.0.drag_at(place);
    window.0.event(Event::PointerButton {
        pos: place,
        button: egui::PointerButton::Primary,
        pressed: false,
        modifiers: Modifiers::NONE,
    });
    window.settle();
    window.click(other);
    let expected = [&proposal.text[..piece.target[0].start], other, &proposal.text[piece.target[0].end..]].concat();
    assert_eq!(window.editor().to_lowercase(), expected.to_lowercase());
}

#[test]
fn the_memory_is_searched_corrected_and_taken_back() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.press(CTRL, Key::ArrowDown);
    window.press(Modifiers::NONE, Key::F3);
    window.write("grille");
    window.assert_shows("rejilla (3)");
    window.press(Modifiers::NONE, Key::F2);
    window.click("Edit the example of piece 1");
    window.fill("Example's translation", "Normas de seguridad");
    window.click("Save");
    assert_eq!(window.workspace().desk.help.proposals.get(0).unwrap().text, "Normas de seguridad");
    window.press(CTRL_SHIFT, Key::M);
    window.write("receipt");
    window.click("Edit the pair Keep the receipt.");
    window.click("Delete it from the memory");
    window.assert_shows("152 pairs in the memory");
    window.click("Take back manual-v1.tsv");
    window.click("Remove 151 pairs");
    window.assert_shows("1 pair in the memory");
}

#[test]
fn the_analysis_agrees_with_the_proposals_and_is_exported() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.press(CTRL, Key::Num1);
    let characters = window.editor().chars().count();
    window.press(CTRL, Key::Enter);
    window.command("analyse the job");
    window.assert_shows(&format!("saved typing {characters} of the {characters} characters"));
    window.click("Export as CSV…");
    window.click("Export");
    let csv = std::fs::read_to_string(window.workspace().path.with_extension("analysis.csv")).unwrap();
    let count = |band: &str| {
        csv.lines().find_map(|row| row.strip_prefix(band)?.split(',').nth(1)?.parse::<usize>().ok()).unwrap()
    };
    let mut exact = 0;
    for _ in 0..count("total") {
        exact += usize::from(window.workspace().desk.help.proposals.get(0).unwrap().confidence == 1.0);
        window.press(CTRL, Key::ArrowDown);
    }
    assert_eq!(count("context") + count("100"), exact + 1);
}

#[test]
fn a_failed_save_is_told_and_the_text_is_kept_until_it_succeeds() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    let store = window.fill_the_disk();
    window.write("Uno");
    window.press(CTRL, Key::Enter);
    window.assert_shows("no room");
    window.assert_shows("saving…");
    store.execute_batch("DROP TRIGGER full").unwrap();
    window.write("Dos");
    assert_eq!((window.saved()[0].state, window.saved()[1].target.as_str()), (State::Confirmed, "Dos"));
}

#[test]
fn a_long_document_draws_only_what_is_in_sight_and_then_rests() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    let document = home.path().join("long.txt");
    std::fs::write(&document, (0..100_000).map(|line| format!("Press key {line}.\n")).collect::<String>()).unwrap();
    window.drop_files(&[&document]);
    window.go_to("key 99999");
    window.assert_shows("Segment 99999");
    assert!(window.0.query_all_by_label_contains("Segment ").count() < 40);
    window.command("dark theme");
    window.0.run();
    assert_eq!(window.0.ctx.theme(), egui::Theme::Dark);
}

#[test]
fn tags_are_proposed_protected_placed_by_key_and_exported() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    let [first, second] = ["a.html", "b.html"].map(|name| home.path().join(name));
    std::fs::write(&first, "<p>Keep the <b>receipt</b>.<p>Old").unwrap();
    window.drop_files(&[&first]);
    window.press(CTRL, Key::Num1);
    assert!(window.editor().ends_with(" ‹1›recibo‹/1›."), "{}", window.editor());
    window.press(Modifiers::NONE, Key::Backspace);
    window.press(Modifiers::NONE, Key::Backspace);
    assert!(window.editor().ends_with(" ‹1›recibo"));
    window.write("s");
    window.press(Modifiers::NONE, Key::F9);
    window.press(CTRL, Key::Enter);
    std::fs::write(&second, "<h1>New</h1><p>Keep the <i>receipt</i>.").unwrap();
    window.command("replace with a new");
    window.write(second.to_str().unwrap());
    window.press(Modifiers::NONE, Key::Enter);
    window.assert_shows("with 1 changed segment");
    window.press(CTRL, Key::E);
    window.press(Modifiers::NONE, Key::Enter);
    assert!(std::fs::read_to_string(home.path().join("b.es.html")).unwrap().ends_with(" <i>recibos</i>"));
}

#[test]
fn an_unclear_file_is_settled_in_the_window() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    let table = home.path().join("old.csv");
    std::fs::write(&table, "de,fr\nYes,Sí\n").unwrap();
    window.drop_files(&[&table]);
    window.assert_shows("“Columns” chooses two of them");
    let is_field = |node: &egui_kittest::kittest::AccessKitNode| {
        node.is_text_input() && !node.label().unwrap().starts_with("Term")
    };
    assert!(window.0.get_all_by(is_field).all(|field| field.rect().width() > 150.0));
    window.fill("Columns", "1,2");
    window.click("Import");
    window.assert_shows("1 imported");
}

#[test]
fn an_export_spares_a_new_document_and_needs_no_project_file() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    let document = home.path().join("new.txt");
    std::fs::write(&document, "Keep the receipt.").unwrap();
    window.drop_files(&[&document]);
    window.press(CTRL, Key::Num1);
    std::fs::remove_file(&window.workspace().path).unwrap();
    window.press(CTRL, Key::E);
    window.fill("Path", document.to_str().unwrap());
    window.press(Modifiers::NONE, Key::Enter);
    window.assert_shows("this is a source document");
    assert_eq!(std::fs::read_to_string(&document).unwrap(), "Keep the receipt.");
    window.press(CTRL, Key::E);
    window.press(Modifiers::NONE, Key::Enter);
    assert_eq!(std::fs::read_to_string(home.path().join("new.es.txt")).unwrap(), window.editor());
}
