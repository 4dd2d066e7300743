//! Moving in the grid, what its rows say, and changing many of them at once.

use reibun_project::BasisKind;

use super::*;

const FIVE: &str = "One bolt.\nTwo bolts.\nThree bolts.\nFour bolts.\nFive bolts.\n";

impl Window {
    fn current_segment(&self) -> usize {
        self.workspace().desk.documents.current()
    }

    fn states(&self) -> Vec<State> {
        self.saved().iter().map(|work| work.state).collect()
    }

    fn saved_texts(&self) -> Vec<String> {
        self.saved().into_iter().map(|work| work.target).collect()
    }

    fn jump_to(&mut self, number: &str) {
        self.press(CTRL, Key::G);
        self.write(number);
        self.press(NONE, Key::Enter);
    }

    fn translate_as(&mut self, text: &str) {
        self.press(CTRL, Key::A);
        self.write(text);
        self.press(CTRL, Key::Enter);
    }

    fn press_pointer(&mut self, pos: egui::Pos2, pressed: bool) {
        self.0.event(Event::PointerMoved(pos));
        self.0.event(Event::PointerButton { pos, button: egui::PointerButton::Primary, pressed, modifiers: NONE });
    }

    fn click_point(&mut self, pos: egui::Pos2) {
        self.press_pointer(pos, true);
        self.press_pointer(pos, false);
        self.settle();
    }
}

#[test]
fn a_row_says_what_it_is_and_where_its_text_came_from_also_after_a_restart() {
    let home = home();
    let page = "<h2>Stop the pump.</h2><ul><li>Stop the motor.<li>Mind it.<li>Mind it.</ul><button>Thank you.</button>";
    let mut window = Window::small(&home, "es", "a.html", page);
    window.press(CTRL, Key::Num1);
    window.press(CTRL, Key::Enter);
    window.press(Modifiers::SHIFT, Key::Tab);
    window.write(" Ya");
    window.press(CTRL, Key::Enter);
    window.command("pretransl");
    window.click("Pre-translate");
    window.translate_as("Ojo.");
    let mut window = window.restart(&home);
    let bases: Vec<_> = window.saved().iter().map(|work| work.basis.unwrap()).collect();
    assert_eq!(bases.iter().map(|basis| basis.is_edited).collect::<Vec<_>>(), [false, true, false, false, false]);
    assert_eq!(
        [bases[2].kind, bases[3].kind, bases[4].kind],
        [BasisKind::Typed, BasisKind::Repetition, BasisKind::Exact]
    );
    for label in ["H2", "button", "exact 100%", "100%, edited", "typed", "repetition", "State: proposed"] {
        assert!(window.0.query_all_by_label(label).next().is_some(), "{label}");
    }
    window.assert_shows("Translation · Spanish");
    window.jump_to("1");
    window.translate_as("Alto");
    assert_eq!(window.saved()[0].basis, Some(BasisKind::Typed.into()));
}

#[test]
fn a_bilingual_file_shows_its_notes_and_that_a_translation_is_its_own() {
    let home = home();
    let catalogue = "#. On the toolbar\nmsgid \"Open\"\nmsgstr \"Abrir\"\n\nmsgid \"Close\"\nmsgstr \"\"\n";
    let window = Window::small(&home, "es", "a.po", catalogue);
    assert_eq!(window.current_segment(), 1);
    window.assert_shows("On the toolbar");
    window.assert_shows("from the file");
}

#[test]
fn arrows_pages_and_a_number_move_and_reopening_returns_there() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", FIVE);
    window.write(&"Un perno muy largo. ".repeat(5));
    window.press(CTRL | Modifiers::CTRL, Key::Home);
    window.press(NONE, Key::ArrowDown);
    assert_eq!(window.current_segment(), 0, "there is a line below");
    window.press(CTRL | Modifiers::CTRL, Key::End);
    window.press(NONE, Key::ArrowDown);
    window.press(NONE, Key::ArrowDown);
    window.press(NONE, Key::ArrowUp);
    assert_eq!(window.current_segment(), 1);

    let second = home.path().join("b.txt");
    std::fs::write(&second, (1..=200).map(|line| format!("Press key {line}.\n")).collect::<String>()).unwrap();
    window.drop_files(&[&second]);
    window.press(NONE, Key::PageDown);
    assert!((4..30).contains(&window.current_segment()));
    window.press(NONE, Key::PageUp);
    window.press(NONE, Key::PageUp);
    assert_eq!(window.current_segment(), 0);
    window.jump_to("201");
    window.assert_shows("from 1 to 200");
    window.press(NONE, Key::Escape);
    window.fill("Find", "key 7");
    window.jump_to("150");
    window.write("Fuera del filtro");
    assert_eq!(window.restart(&home).editor(), "Fuera del filtro");
}

#[test]
fn a_click_puts_the_caret_where_it_lands() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", FIVE);
    window.translate_as("oooooooo");
    let text = window.0.get_by_label("oooooooo").rect();
    window.click_point(text.center());
    window.write("-");
    assert_eq!(window.editor(), "oooo-oooo");
    let source = window.0.get_by_label("Three bolts.").rect();
    window.click_point(source.right_center() - egui::vec2(0.5, 0.0));
    assert!(window.0.get_by_label("Source").is_focused());
    assert_eq!((window.current_segment(), window.workspace().desk.caret.in_source), (2, "Three bolts.".len()));
    window.write("Tres");
    assert_eq!(window.editor(), "Tres");
}

#[test]
fn the_divider_drags() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", FIVE);
    let left = window.0.get_by_label("Translation").rect().left();
    let grip = window.0.get_by_label("Divider between source and translation").rect().center();
    window.press_pointer(grip, true);
    window.0.event(Event::PointerMoved(grip - egui::vec2(60.0, 0.0)));
    window.settle();
    window.press_pointer(grip - egui::vec2(60.0, 0.0), false);
    window.settle();
    assert_eq!(window.0.get_by_label("Translation").rect().left(), left - 60.0);
}

#[test]
fn selected_rows_change_in_one_step_that_skips_empty_and_locked_ones() {
    use State::{Confirmed, Draft, New};
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", FIVE);
    for text in ["Uno.", "Dos.", "Tres."] {
        window.write(text);
        window.press(NONE, Key::ArrowDown);
    }
    window.0.get_by_label("Dos.").click_secondary();
    window.settle();
    window.0.get_by_label_contains("Lock C").click();
    window.settle();
    window.press(CTRL_SHIFT, Key::A);
    window.press(CTRL, Key::Enter);
    window.assert_shows("2 segments confirmed. Skipped: 2 empty, 1 locked.");
    assert_eq!(window.states(), [Confirmed, Draft, Confirmed, New, New]);
    window.press(CTRL, Key::Z);
    assert_eq!(window.states(), [Draft, Draft, Draft, New, New]);

    window.0.get_by_label("Four bolts.").click_modifiers(Modifiers::SHIFT);
    window.settle();
    window.0.get_by_label("Tres.").click_modifiers(CTRL);
    window.settle();
    window.click("Unlock the selected segments");
    window.0.get_by_label("Uno.").click_secondary();
    window.settle();
    window.click("Clear 3 segments");
    assert_eq!(window.saved_texts(), ["", "", "Tres.", "", ""]);

    window.press(NONE, Key::Escape);
    window.press(CTRL_SHIFT, Key::ArrowDown);
    window.press(CTRL, Key::L);
    assert_eq!(window.saved().iter().map(|work| work.locked).collect::<Vec<_>>(), [false, false, false, true, true]);
}

#[test]
fn a_corrected_repetition_is_offered_to_its_twins_in_all_documents() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Mind it.\nMind it.\nMind it.\n");
    window.translate_as("Ojo.");
    window.press(CTRL, Key::Enter);
    window.press(CTRL, Key::L);
    assert!(window.0.query_by_label("Leave them").is_none());
    let second = home.path().join("b.txt");
    std::fs::write(&second, "Mind it.\nMind it.\n").unwrap();
    window.drop_files(&[&second]);
    window.translate_as("Cuidado.");
    window.assert_shows("Segment 1 now differs from 2 repetitions, 2 in other documents.");
    window.press(CTRL_SHIFT, Key::R);
    assert_eq!(window.saved_texts(), ["Cuidado.", "Cuidado.", "Ojo.", "Cuidado.", "Cuidado."]);
    assert_eq!(window.states()[..2], [State::Confirmed; 2]);
    assert!(window.workspace().desk.help.proposals.iter().all(|proposal| proposal.text != "Ojo."));
    window.click("Undo the last change");
    assert_eq!(window.saved_texts()[..2], ["Ojo."; 2]);
}

#[test]
fn the_preview_shows_running_text_follows_the_segment_and_leads_to_one() {
    let home = home();
    let filler = "<p>Filler.</p>".repeat(300);
    let page =
        format!("<h1>Care</h1><p>Lift it. Turn it.</p><table><tr><td>Part<td>Use</table>{filler}<ol><li>Last</ol>");
    let mut window = Window::small(&home, "es", "a.html", &page);
    window.press(NONE, Key::F7);
    window.jump_to("2");
    window.write("Levántelo.");
    let [part, used] = ["Part", "Use"].map(|text| window.0.get_all_by_label(text).last().unwrap().rect());
    assert!(part.top() == used.top() && part.right() < used.left());
    let paragraph = window.0.get_by_label("Levántelo. Turn it.").rect();
    window.click_point(paragraph.right_center() - egui::vec2(5.0, 0.0));
    assert_eq!(window.current_segment(), 2);
    window.jump_to("306");
    assert!(window.painted().contains(&"1.".to_owned()));
    assert!(window.0.query_all_by_label("Filler.").count() < 40);
}
