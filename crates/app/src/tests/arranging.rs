//! The tools around the grid.

use super::*;
use crate::dock::Tool;

impl Window {
    fn drag(&mut self, from: egui::Pos2, to: egui::Pos2) {
        let button =
            |pos, pressed| Event::PointerButton { pos, button: egui::PointerButton::Primary, pressed, modifiers: NONE };
        let moves = (1..=8).map(|step| Event::PointerMoved(from.lerp(to, (step as f32 / 6.0).min(1.0))));
        for event in [Event::PointerMoved(from), button(from, true)].into_iter().chain(moves).chain([button(to, false)])
        {
            self.0.event(event);
            self.0.step();
        }
        self.settle();
    }

    fn place_of(&self, label: &str) -> egui::Pos2 {
        self.0.get_by_label(label).rect().center()
    }
}

#[test]
fn the_daily_tools_are_in_view_together() {
    let home = home();
    let window = Window::small(&home, "es", "job.txt", "Stop the pump now.");
    for tool in [Tool::Segments, Tool::Proposals, Tool::Terms, Tool::Checks, Tool::Concordance, Tool::Trees] {
        assert!(window.workspace().dock.is_in_view(tool), "{tool:?}");
    }
}

#[test]
fn one_key_folds_the_trees_and_typing_goes_on() {
    let home = home();
    let mut window = Window::small(&home, "es", "job.txt", "Stop the pump now.");
    window.write("Pare");
    window.press(NONE, Key::F6);
    assert!(window.0.query_by_label("Trees and links").is_none());
    window.write(" ya");
    assert_eq!(window.editor(), "Pare ya");
    let mut window = window.restart(&home);
    window.click("Show the trees (F6)");
    window.assert_shows("Trees and links");
}

#[test]
fn a_tool_stays_where_it_was_dragged_until_the_tools_are_put_back() {
    let home = home();
    let mut window = Window::small(&home, "es", "job.txt", "Stop the pump now.");
    let own_place = window.place_of("Concordance");
    window.drag(own_place, window.place_of("Note") + egui::vec2(40.0, 0.0));
    let mut window = window.restart(&home);
    assert_eq!(window.place_of("Concordance").y, window.place_of("Note").y);
    window.command("put the tools back");
    assert_eq!(window.place_of("Concordance"), own_place);
}

#[test]
fn a_damaged_layout_gives_way_to_the_standard_one() {
    let home = home();
    let mut window = Window::small(&home, "es", "job.txt", "Stop the pump now.");
    window.press(NONE, Key::F6);
    let file = home.path().join("layout.ron");
    std::fs::write(&file, std::fs::read_to_string(&file).unwrap().replace("Segments", "Note")).unwrap();
    assert!(window.restart(&home).workspace().dock.is_in_view(Tool::Segments));
}

#[test]
fn the_score_stands_in_why_and_not_on_the_proposal() {
    let home = home();
    let mut window = Window::small(&home, "es", "job.txt", "Stop the pump now.");
    assert!(window.0.query_all_by_label_contains("score").next().is_none());
    window.press(NONE, Key::F2);
    window.assert_shows("its examples score");
    window.press(NONE, Key::F2);
    assert!(window.workspace().dock.is_in_view(Tool::Trees));
}

#[test]
fn every_control_has_a_name_for_screen_readers() {
    use egui::accesskit::{Action, Role};
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.press(CTRL, Key::Num1);
    let commands = crate::commands::table().iter().filter(|entry| ["Edit", "Tools"].contains(&entry.menu));
    for entry in commands.filter(|entry| !entry.command.edits_text()) {
        window.command(&entry.label);
        let is_nameless = |node: &egui_kittest::kittest::AccessKitNode| {
            let is_control = node.is_text_input() || node.data().supports_action(Action::Click);
            let name = node.label().or(node.value().filter(|_| !node.is_text_input()));
            // egui and egui_tiles make scroll bars and the borders of panes, and give us no way to name them.
            is_control
                && !matches!(node.role(), Role::ScrollBar | Role::Unknown)
                && name.is_none_or(|name| name.trim().is_empty())
        };
        let nameless: Vec<_> =
            window.0.query_all_by(is_nameless).map(|node| (node.accesskit_node().role(), node.rect())).collect();
        assert_eq!(nameless, [], "after {}", entry.label);
        window.press(NONE, Key::Escape);
    }
}
