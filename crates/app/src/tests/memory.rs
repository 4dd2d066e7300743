//! Where matches come from, the concordance, and the memory's page.

use super::*;

const LONG: &str = "Before you open the housing for the first time, and again after every season in which the unit \
                    has stood outdoors, drain the valve and leave it to dry in a warm place for two whole days.";

/// A project into which so many pairs about valves were imported, and a long one.
fn with_valves(home: &TempDir, count: usize) -> Window {
    let unit = |source: &str, target: &str| {
        format!(
            r#"<tu creationid="Bo" creationdate="20200101T000000Z" changeid="Ana" changedate="20240302T101500Z">
            <tuv xml:lang="en"><seg>{source}</seg></tuv><tuv xml:lang="es"><seg>{target}</seg></tuv></tu>"#
        )
    };
    let short = (1..=count).map(|at| unit(&format!("Open valve {at}."), &format!("Abra la válvula {at}.")));
    let units: String = [unit(LONG, "Vacíe la válvula.")].into_iter().chain(short).collect();
    let path = home.path().join("client.tmx");
    std::fs::write(&path, format!("<tmx><body>{units}</body></tmx>")).unwrap();
    let mut window = Window::small(home, "es", "a.txt", "Open valve 1.\n\nStop the pump.");
    window.drop_files(&[&path]);
    window
}

impl Window {
    /// Turns the wheel over the rows that have this text, until their list ends.
    pub(super) fn scroll_to_end(&mut self, text: &str) {
        let rows: Vec<_> = self.0.get_all_by_label_contains(text).map(|row| row.rect()).collect();
        self.0.hover_at(rows[rows.len() / 2].center());
        self.settle();
        use egui::TouchPhase::{End, Move, Start};
        for phase in [Start, Move, Move, Move, End] {
            let (unit, source) = (egui::MouseWheelUnit::Point, egui::MouseWheelSource::Wheel);
            self.0.event(Event::MouseWheel { unit, delta: egui::vec2(0.0, -1e6), phase, source, modifiers: NONE });
            self.settle();
        }
    }
}

#[test]
fn a_match_names_its_memory_author_and_date_and_a_confirmation_takes_it_over() {
    let home = home();
    let mut window = with_valves(&home, 2);
    window.assert_shows("client.tmx · Ana · 2024-03-02");
    let exported = |window: &Window| {
        let path = home.path().join("out.tmx");
        window.project().memory().export(&path).unwrap();
        std::fs::read_to_string(path).unwrap()
    };
    let signature = r#"creationid="Bo" creationdate="20200101T000000Z" changeid="Ana" changedate="20240302T101500Z""#;
    assert_eq!(exported(&window).matches(signature).count(), 3);

    window.press(CTRL, Key::Num1);
    window.press(CTRL, Key::Enter);
    window.assert_shows("old.tsv · added 20");
    window.press(CTRL, Key::ArrowUp);
    window.assert_shows("This project · ");
    assert_eq!(exported(&window).matches(signature).count(), 2);
}

#[test]
fn the_concordance_shows_several_hits_and_scrolls_to_the_last() {
    let home = home();
    let mut window = with_valves(&home, 90);
    window.press(NONE, Key::F3);
    window.write("valve");
    window.assert_shows("91 hits");
    let in_sight = window.0.get_all_by_label("client.tmx · Ana · 2024-03-02").count();
    assert!((3..30).contains(&in_sight), "{in_sight}");
    window.scroll_to_end("Abra la válvula");
    let is_whole = |window: &Window| window.painted().iter().any(|text| text.starts_with("Before you open"));
    assert!(window.painted().iter().any(|text| text.starts_with('…') && text.ends_with("the ")) && !is_whole(&window));
    window.click(LONG);
    assert!(is_whole(&window));
}

#[test]
fn the_page_wraps_sentences_marks_hits_and_undoes_a_deletion() {
    let home = home();
    let mut window = with_valves(&home, 90);
    window.press(CTRL_SHIFT, Key::M);
    window.assert_shows("94 pairs");
    assert!(window.0.get_all_by_label_contains("Edit the pair").count() < 30);
    window.scroll_to_end("Abra la válvula");
    assert!(window.0.get_by_label(LONG).rect().height() > 50.0);

    window.write("HOUSING");
    assert!(window.painted().contains(&"housing".to_owned()));
    window.assert_shows("client.tmx\nAna · 2024-03-02");
    window.click(&format!("Delete the pair {LONG}"));
    window.assert_shows("Nothing found");
    window.click("Undo the last change");
    window.assert_shows("client.tmx\nAna · 2024-03-02");
}
