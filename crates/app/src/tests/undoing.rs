//! No slip loses work.

use reibun_text::records::EntryKind;

use super::*;

impl Window {
    /// Both clicks come before a person could have read anything.
    fn double_click_at(&mut self, places: [egui::Pos2; 2]) {
        let mut time = self.0.ctx.input(|input| input.time);
        for pos in places {
            let button = |pressed| Event::PointerButton {
                pos,
                button: egui::PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            };
            for events in [vec![Event::PointerMoved(pos)], vec![button(true), button(false)], vec![], vec![]] {
                time += 0.04;
                (self.0.input_mut().time, self.0.input_mut().events) = (Some(time), events);
                self.0.step();
            }
        }
        self.0.input_mut().time = None;
        self.settle();
    }

    fn undo_listed(&mut self, title: &str) {
        self.command("recent changes");
        let is_wanted = |label: String| label.starts_with("Undo: ") && label.contains(title);
        let button = self.0.query_all_by(|node| node.label().is_some_and(is_wanted)).next();
        button.unwrap_or_else(|| panic!("{title} is not in {:?}", self.workspace().desk.actions.listed())).click();
        self.settle();
        self.click("Close");
    }

    fn targets(&self) -> Vec<String> {
        self.saved().into_iter().map(|work| work.target).collect()
    }

    fn entries(&self) -> Vec<(EntryKind, String)> {
        self.project().terms().entries().unwrap().into_iter().map(|entry| (entry.kind, entry.value)).collect()
    }
}

#[test]
fn a_document_with_work_is_removed_after_a_question_and_comes_back_after_a_restart() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.");
    window.write("Borrador");
    window.press(CTRL_SHIFT, Key::N);
    window.write("Ask the client");
    let before = window.saved();
    window.command("remove this document");
    window.press(NONE, Key::Enter);
    window.assert_shows("a translation or a note in 1 segment");
    window.click("Cancel");
    assert_eq!(window.saved(), before);
    window.command("remove this document");
    window.click("Remove");
    assert_eq!(window.saved(), []);
    window.click("Undo the last change");
    assert_eq!(window.editor(), "Borrador");
    window.click("Redo the last change");
    assert_eq!(window.saved(), []);

    let mut window = window.restart(&home);
    window.undo_listed("Remove");
    assert_eq!((window.saved(), window.editor()), (before, "Borrador".into()));
}

#[test]
fn a_replaced_document_comes_back_with_its_drafts() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.");
    window.write("Borrador");
    let other = home.path().join("wrong.txt");
    std::fs::write(&other, "Something else.").unwrap();
    window.command("replace with a new");
    window.write(other.to_str().unwrap());
    window.press(NONE, Key::Enter);
    assert_eq!(window.editor(), "");
    let mut window = window.restart(&home);
    window.undo_listed("wrong.txt");
    assert_eq!(window.editor(), "Borrador");
}

#[test]
fn a_double_click_answers_no_question() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.");
    window.press(CTRL_SHIFT, Key::M);
    let link = window.0.get_by_label("Take back old.tsv").rect().center();
    window.double_click_at([link; 2]);
    window.assert_shows("Take back the import?");
    window.click("Cancel");
    window.press(NONE, Key::Escape);

    // At worst the question opens with its button under the pointer.
    window.write("Borrador");
    window.command("remove this document");
    let button = window.0.get_by_label("Remove").rect().center();
    window.click("Cancel");
    window.0.hover_at(button);
    window.settle();
    window.0.state_mut().workspace.as_mut().unwrap().run_command(crate::commands::Command::RemoveDocument);
    window.0.step();
    window.double_click_at([button; 2]);
    window.assert_shows("Remove the document?");
    assert_eq!((window.targets(), window.project().memory().records().unwrap().len()), (vec!["Borrador".into()], 3));
    window.click("Remove");
    assert_eq!(window.saved(), []);
}

#[test]
fn changed_deleted_and_taken_back_pairs_return_after_a_restart() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.");
    let pairs = |window: &Window| {
        let mut targets: Vec<_> =
            window.project().memory().records().unwrap().into_iter().map(|own| own.unit.target).collect();
        targets.sort();
        targets
    };
    let before = pairs(&window);
    window.press(CTRL_SHIFT, Key::M);
    window.click("Edit the pair Stop the pump.");
    window.fill("Example's translation", "Pare la bomba.");
    window.click("Save");
    window.click("Edit the pair Stop the motor.");
    window.click("Delete it from the memory");
    window.assert_shows("Undo the last change");
    window.click("Take back old.tsv");
    window.click("Remove 1 pair");
    assert_eq!(pairs(&window), ["Pare la bomba."]);

    let mut window = window.restart(&home);
    for _ in 0..3 {
        window.undo_listed("");
    }
    assert_eq!(pairs(&window), before);
    assert_eq!(window.workspace().desk.help.proposals.get(0).unwrap().text, "Detenga la bomba.");
}

#[test]
fn a_double_click_deletes_one_term_and_it_returns_after_a_restart() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.");
    window.add_term("stop", "parar");
    window.add_term("pump", "bomba");
    let link = window.0.get_all_by_label_contains("Delete the term").next().unwrap().rect().center();
    window.double_click_at([link; 2]);
    assert_eq!(window.entries().len(), 1);
    let mut window = window.restart(&home);
    window.undo_listed("Delete");
    assert_eq!((window.entries().len(), window.workspace().desk.help.terms.len()), (2, 2));
}

#[test]
fn a_review_outlives_a_restart_and_verdicts_on_terms_are_undone() {
    let home = home();
    let (mut window, [source, target]) = pages::with_old_manual(&home);
    window.command("pair a document");
    window.drop_files(&[&source, &target]);
    window.click("Pair the sentences");
    window.press(NONE, Key::Delete);
    window.assert_shows("Add 151 pairs");

    let mut window = window.restart(&home);
    window.assert_shows("review of paired sentences");
    window.command("pair a document");
    window.click("Discard the review");
    window.click("Undo the last change");
    window.click("Add 151 pairs to the memory");
    assert!(window.project().pairings().saved().unwrap().is_none());

    window.click("Find terms");
    window.click("Find terms in the memory");
    let first = |window: &Window| {
        let row = window.0.get_all_by_label_contains("Pair ").filter_map(|own| own.accesskit_node().label());
        row.into_iter().find(|label| label.contains(" = ")).unwrap()
    };
    let best = first(&window);
    window.press(NONE, Key::R);
    assert_ne!(first(&window), best);
    window.press(CTRL, Key::Z);
    assert_eq!((first(&window), window.entries()), (best, vec![]));
    window.press(NONE, Key::A);
    assert_eq!(window.entries()[0].0, EntryKind::Term);
    let mut window = window.restart(&home);
    window.undo_listed("");
    assert_eq!(window.entries(), []);
}

#[test]
fn a_merge_is_checked_and_undone_after_a_restart() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.\n\nWait 5 minutes.");
    let own = window.workspace().path.clone();
    window.command("pack for");
    window.click("Export");
    window.write("Mío.");
    window.drop_files(&[&own.with_extension("reibunpack")]);
    let theirs = window.workspace().path.clone();
    window.press(CTRL, Key::ArrowDown);
    window.write("Espere 6 minutos.");
    window.drop_files(&[&own]);
    window.command("merge a coll");
    window.write(theirs.to_str().unwrap());
    window.press(NONE, Key::Enter);
    assert_eq!(window.marked(), [1]);
    window.assert_shows("Undo the last change");

    let mut window = window.restart(&home);
    window.undo_listed("Merge");
    assert_eq!((window.targets(), window.marked()), (vec!["Mío.".into(), String::new()], vec![]));
}

#[test]
fn a_merge_by_a_command_is_shown_when_the_window_gets_the_focus() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Lift it. Turn it.");
    let pack = home.path().join("p.reibunpack");
    window.project().copies().pack(&pack).unwrap();
    let theirs = Project::unpack(&pack, None).unwrap();
    let mut colleague = Window::open(&super::home(), Some(theirs.clone()));
    colleague.press(CTRL, Key::J);
    drop(colleague);
    window.project().copies_mut().merge(&theirs).unwrap();
    window.0.event(Event::WindowFocused(true));
    window.settle();
    window.write("Levántelo y gírelo.");
    assert_eq!(window.restart(&home).targets(), ["Levántelo y gírelo."]);
}

#[test]
fn text_that_was_written_over_returns_after_a_restart() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump. Stop the motor.");
    let typed = "Apague usted el aparato.";
    window.write(typed);
    type Slip = fn(&mut Window);
    let slips: [(&str, Slip); 6] = [
        ("Write over “Apague", |window| window.press(CTRL, Key::Num1)),
        ("Clear “Apague", |window| window.press(Modifiers::ALT, Key::Delete)),
        ("Write over “Apague", |window| window.fill("Translation", "x")),
        ("Join segment 1", |window| window.press(CTRL, Key::J)),
        ("Pre-translate 1 segment", |window| {
            window.command("pretransl");
            window.click("Pre-translate");
        }),
        ("Replace text in 1 segment", |window| {
            window.press(CTRL, Key::H);
            window.write("a");
            window.click("Replace all");
        }),
    ];
    for (title, slip) in slips {
        slip(&mut window);
        assert_ne!(window.targets(), [typed, ""], "{title}");
        window.assert_shows("Undo the last change");
        window = window.restart(&home);
        window.undo_listed(title);
        assert_eq!((window.targets(), window.editor()), (vec![typed.into(), String::new()], typed.into()), "{title}");
    }
}

#[test]
fn text_that_was_written_over_is_within_reach_after_more_typing() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.");
    window.write("Apague usted el aparato.");
    window.fill("Translation", "P");
    window.write("are.");
    let mut window = window.restart(&home);
    window.undo_listed("Write over");
    assert_eq!(window.editor(), "Pare.");
    assert!(window.saved()[0].rivals.iter().any(|own| own.text == "Apague usted el aparato."));
}

#[test]
fn closing_with_unsaved_text_asks_and_tries_to_save_it() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.");
    let store = window.fill_the_disk();
    window.write("Uno");
    window.assert_shows("Not saved");
    window.command("close project");
    window.assert_shows("Your latest changes are not saved");
    window.click("Cancel");
    assert_eq!(window.editor(), "Uno");
    store.execute_batch("DROP TRIGGER full").unwrap();
    window.command("close project");
    assert!(window.0.state().workspace.is_none());
    assert_eq!(window.restart(&home).editor(), "Uno");
}

#[test]
fn an_idle_window_leaves_all_work_in_the_store_s_own_file_and_asks_for_no_frame() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.");
    window.write("Uno.");
    window.press(CTRL, Key::Enter);
    // A status asks for one frame, in which it goes away.
    window.0.state_mut().workspace.as_mut().unwrap().messages.status.clear();
    window.0.run();
    let is_copied_whole = || {
        let copy = tempfile::tempdir().unwrap();
        for name in ["p.reibun", "p.sqlite", "a.txt"] {
            std::fs::copy(home.path().join(name), copy.path().join(name)).unwrap();
        }
        let documents =
            open_project(&copy.path().join("p.reibun")).and_then(|mut own| own.documents_mut().read_named(&[]));
        documents.is_ok_and(|documents| documents[0].segments[0].work.state == State::Confirmed)
    };
    wait_until(is_copied_whole);
    assert!(!window.0.ctx.has_requested_repaint());
}

#[test]
#[cfg(unix)]
fn a_store_that_is_replaced_under_the_window_is_not_called_saved() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.");
    let (path, store) = (window.workspace().path.clone(), home.path().join("p.sqlite"));
    window.project().copies().back_up(true).unwrap();
    assert!(Project::restore(&path).is_err());
    window.0.get_by_label("Saved");
    std::fs::rename(&store, home.path().join("aside")).unwrap();
    std::fs::copy(home.path().join("aside"), &store).unwrap();
    window.0.event(Event::WindowFocused(true));
    wait_until(|| {
        window.0.step();
        window.0.query_by_label("Not saved").is_some()
    });
    window.write("Uno.");
    window.press(CTRL, Key::Enter);
    assert!(window.0.query_by_label("Saved").is_none() && window.0.query_by_label("State: confirmed").is_none());
}

fn wait_until(mut has_happened: impl FnMut() -> bool) {
    for _ in 0..600 {
        if has_happened() {
            return;
        }
        std::thread::sleep(Duration::from_millis(100));
    }
    panic!("it never happened");
}
