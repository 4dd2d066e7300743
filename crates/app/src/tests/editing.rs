//! Tags, terms and fast keys in the editor, and Find and Replace.

use reibun_text::records::{Entry, EntryKind};

use super::*;

const TAGGED: &str = "<p>Stop the <b>pump</b> with <code>pump off</code>.";

fn key(modifiers: Modifiers, key: Key) -> Event {
    Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers }
}

impl Window {
    fn in_one_frame(&mut self, events: impl IntoIterator<Item = Event>) {
        self.0.input_mut().events.extend(events);
        self.settle();
    }

    fn copied(&mut self) -> String {
        self.0.input_mut().events.push(Event::Copy);
        self.0.step();
        let copied = self.0.output().platform_output.commands.iter().find_map(|command| match command {
            egui::OutputCommand::CopyText(text) => Some(text.clone()),
            _ => None,
        });
        copied.unwrap_or_default()
    }

    /// Each stretch of painted text that reads so: its format, and the middle of its first character.
    fn stretches(&self, text: &str) -> Vec<(egui::TextFormat, egui::Pos2)> {
        let mut found = Vec::new();
        for clipped in &self.0.output().shapes {
            let egui::Shape::Text(shape) = &clipped.shape else { continue };
            let job = &shape.galley.job;
            for section in &job.sections {
                let (start, end) = (section.byte_range.start.0, section.byte_range.end.0);
                if job.text[start..end] == *text && section.format.color.a() > 0 {
                    let cursor = egui::text::CCursor::new(job.text[..start].chars().count());
                    let place = shape.galley.pos_from_cursor(cursor).center() + egui::vec2(2.0, 0.0);
                    found.push((section.format.clone(), shape.pos + place.to_vec2()));
                }
            }
        }
        found
    }

    /// The place of a stretch of the current source.
    fn in_source(&self, text: &str) -> egui::Pos2 {
        let source = self.0.get_by_label("Source").rect();
        self.stretches(text).into_iter().map(|(_, place)| place).find(|place| source.contains(*place)).unwrap()
    }

    fn rest_pointer_at(&mut self, place: egui::Pos2) {
        self.0.event(Event::PointerMoved(place));
        (0..3).for_each(|_| self.settle());
    }

    fn translate_all(&mut self, texts: &[&str]) {
        for text in texts {
            self.write(text);
            self.press(CTRL, Key::Enter);
        }
    }

    fn begin_replacing(&mut self, old: &str, new: &str) {
        self.press(CTRL, Key::H);
        self.fill("Text to replace", old);
        self.fill("Replacement", new);
    }

    fn translations(&self) -> Vec<String> {
        self.saved().into_iter().map(|work| work.target).collect()
    }
}

#[test]
fn a_tag_is_one_character_for_every_key() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.html", TAGGED);
    window.write("a‹1›b‹/1›‹2:pump off›");
    let left = || key(NONE, Key::ArrowLeft);
    window.in_one_frame([left(), left(), Event::Text("x".into()), key(Modifiers::SHIFT, Key::ArrowRight)]);
    assert_eq!((window.editor().as_str(), window.copied().as_str()), ("a‹1›bx‹/1›‹2:pump off›", "‹/1›"));
    window.in_one_frame([Event::Cut, key(NONE, Key::Delete), key(NONE, Key::Home), key(NONE, Key::ArrowRight)]);
    assert_eq!(window.editor(), "a‹1›bx");
    window.in_one_frame([Event::Paste("‹/1›‹/1›".into()), key(NONE, Key::Backspace), key(NONE, Key::Delete)]);
    assert_eq!(window.editor(), "a‹/1›bx");
    for typed in ["‹", "1", "›", "\u{100000}"] {
        window.write(typed);
    }
    assert_eq!(window.editor(), "a‹/1›‹1›\u{100000}bx");
}

#[test]
fn a_chip_explains_itself_and_a_double_click_selects_it() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.html", TAGGED);
    let pos = window.in_source("1");
    window.rest_pointer_at(pos);
    window.assert_shows("Start of tag 1: bold");
    let button = |pressed| Event::PointerButton { pos, button: egui::PointerButton::Primary, pressed, modifiers: NONE };
    window.in_one_frame([true, false, true, false].map(button));
    assert_eq!(window.copied(), "‹1›");
}

#[test]
fn words_look_as_their_tags_say_on_both_sides() {
    let xliff = r#"<xliff version="1.2"><file source-language="en" target-language="es"><body><trans-unit id="1">
        <source>Do <g id="1" ctype="bold">stop</g> the <bpt id="2">&lt;i></bpt>fan<ept id="2">&lt;/i></ept>.</source>
        </trans-unit></body></file></xliff>"#;
    for (name, text) in
        [("a.html", "Do <b>stop</b> the <em>fan</em>."), ("a.md", "Do **stop** the *fan*."), ("a.xlf", xliff)]
    {
        let home = home();
        let mut window = Window::small(&home, "es", name, text);
        window.write("‹1›Pare‹/1› el ‹2›aparato‹/2›.");
        let is_bold = |format: &egui::TextFormat| format.font_id == crate::theme::bold_font(format.font_id.size);
        for (bold, italic) in [("stop", "fan"), ("Pare", "aparato")] {
            assert!(window.stretches(bold).iter().any(|(own, _)| is_bold(own) && !own.italics), "{name}");
            assert!(window.stretches(italic).iter().any(|(own, _)| !is_bold(own) && own.italics), "{name}");
        }
    }
}

#[test]
fn a_row_keeps_its_text_in_place_when_it_becomes_current() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Alpha one.\n\nBeta two.");
    window.write("Uno uno.");
    let cells = ["Source", "Translation"].map(|name| window.0.get_by_label(name).rect());
    let places = |window: &Window| {
        let place = |text| {
            window.stretches(text).iter().map(|own| own.1).find(|at| cells.iter().any(|cell| cell.contains(*at)))
        };
        ["Alpha one.", "Uno uno."].map(place)
    };
    let as_current = places(&window);
    window.press(CTRL, Key::ArrowDown);
    assert!(as_current.iter().all(Option::is_some));
    assert_eq!(places(&window), as_current);
}

#[test]
fn a_term_is_marked_in_the_source_and_tells_its_translation() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Clean the rotor today.");
    window.workspace().backend.queues.change(|project| {
        project
            .terms_mut()
            .add_entry(&Entry::new(EntryKind::Term, "rotor", "rodete").explained("", "Only in pumps"))?;
        project.terms_mut().add_entry(&Entry::new(EntryKind::Forbidden, "rotor", "hélice"))?;
        Ok(crate::backend::Event::MemoryChanged)
    });
    window.settle();
    let place = window.in_source("rotor");
    assert!(window.stretches("rotor").iter().any(|(format, at)| *at == place && format.background.a() > 0));
    window.rest_pointer_at(place);
    ["Term: rodete", "Only in pumps", "Forbidden: hélice"].into_iter().for_each(|text| window.assert_shows(text));
}

#[test]
fn quick_tabs_count_each_even_before_the_grey_text_has_come() {
    let tab = || key(NONE, Key::Tab);
    let typed = |text: &str| Event::Text(text.into());
    let text = "Thank you.\n\nStop the pump.\n\nStop the motor.";
    for frames_between in 0..3 {
        let home = home();
        let mut window = Window::small(&home, "es", "a.txt", text);
        let keys = [tab(), key(CTRL, Key::ArrowDown), tab(), tab(), typed("!"), key(CTRL, Key::Enter), typed("Det")];
        for event in keys.into_iter().chain([tab(), tab()]) {
            window.0.input_mut().events.push(event);
            (0..frames_between).for_each(|_| window.0.step());
        }
        window.settle();
        assert_eq!(window.translations()[..2], ["Gracias", "Detenga la!"], "{frames_between}");
        assert_eq!(window.editor().split(' ').count(), 2, "{}", window.editor());
        window.press(Modifiers::ALT, Key::Delete);
        window.in_one_frame([tab(), tab()]);
        assert_eq!(window.editor(), "Detenga el");
    }
}

#[test]
fn keys_follow_the_focus_however_fast_they_come() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Thank you.\n\nStop the pump.");
    let typed = |text: &str| Event::Text(text.into());
    window.in_one_frame([key(CTRL, Key::F), typed("pump"), key(NONE, Key::Enter), typed("Det"), key(NONE, Key::Tab)]);
    assert_eq!(window.translations(), ["", "Detenga"]);
    window.in_one_frame([
        key(CTRL, Key::F),
        typed("!"),
        key(NONE, Key::Backspace),
        key(NONE, Key::Escape),
        typed(" ya"),
    ]);
    assert_eq!(window.translations(), ["", "Detenga ya"]);
    window.in_one_frame([key(CTRL, Key::H), typed("ya")]);
    window.assert_shows("1 hit in 1 segment");
}

#[test]
fn hits_are_replaced_or_skipped_one_by_one_through_tags() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.html", "<p>A <b>b</b> c.<p>D.<p>E.");
    window.translate_all(&["La ‹1›bomba‹/1›, la bomba y la bomba.", "Vea la bomba."]);
    window.write("la bomba");
    window.press(CTRL, Key::L);
    let before = window.saved();
    window.begin_replacing("la bomba", "el motor");
    window.assert_shows("4 hits in 2 segments. 2 confirmed segments will become drafts");
    window.assert_shows("1 locked segment is left alone");
    window.assert_shows("El ‹1›motor‹/1›, la bomba y la bomba.");
    window.click("Replace");
    window.in_one_frame([key(CTRL, Key::ArrowDown), key(CTRL, Key::Enter)]);
    window.assert_shows("Next hit: a.html, segment 2");
    window.click("Skip");
    window.click("Close");
    assert_eq!(window.translations(), ["El ‹1›motor‹/1›, la bomba y el motor.", "Vea la bomba.", "la bomba"]);
    assert_eq!([0, 1].map(|at| window.saved()[at].state), [State::Draft, State::Confirmed]);
    window.assert_shows("Replaced 2 hits. 1 confirmed segment became a draft");
    window.press(CTRL, Key::Z);
    window.press(CTRL, Key::Z);
    assert_eq!(window.saved(), before);
}

#[test]
fn a_pattern_is_explained_and_replaced_in_all_documents() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "One.");
    window.write("5kg y 6kgf");
    let second = home.path().join("b.txt");
    std::fs::write(&second, "Two.").unwrap();
    window.drop_files(&[&second]);
    window.write("70kg");
    window.begin_replacing(r"(\d+kg", "$1 $2");
    window.click("Regular expression");
    window.assert_shows("unclosed group");
    window.fill("Text to replace", r"(\d+)kg");
    window.assert_shows("no group 2");
    window.fill("Text to replace", r"(\d+)(kg)");
    window.click("Whole words");
    window.assert_shows("1 hit in 1 segment");
    window.click("All documents");
    window.click("Replace all");
    assert_eq!(window.translations(), ["5 kg y 6kgf", "70 kg"]);
    window.press(CTRL, Key::Z);
    window.press(CTRL, Key::PageDown);
    window.press(CTRL, Key::Z);
    assert_eq!(window.translations(), ["5kg y 6kgf", "70kg"]);
}

#[test]
fn find_sees_through_tags_and_has_the_same_options() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.html", "<p>Stop the <b>pump</b>.<p>The pumps.<p>Other.");
    let rows = |window: &Window| window.workspace().panels.grid.rows().to_vec();
    window.fill("Find", "the pump");
    assert_eq!(rows(&window), [0, 1]);
    window.click("Find: Whole words");
    assert_eq!(rows(&window), [0]);
    window.click("Find: Regular expression");
    window.fill("Find", "(other|pumps");
    window.assert_shows("unclosed group");
    window.fill("Find", "other|pumps");
    assert_eq!(rows(&window), [1, 2]);
}
