use eframe::egui::Rect;
use eframe::egui::accesskit::Role;

use super::*;

const SOURCE: &str = "Once you have created the report, open the valve of the large tank behind the pump, wait until \
    the water in the pipe is cold, clean the filter with a soft cloth, check the seal of the door for cracks, tighten \
    the screws on the cover of the motor, and write the date of the inspection in the logbook.";
const TARGET: &str = "Cuando haya creado el informe, abra la válvula del depósito grande detrás de la bomba, espere \
    hasta que el agua del tubo esté fría, limpie el filtro con un paño suave, revise si la junta de la puerta tiene \
    grietas, apriete los tornillos de la tapa del motor y anote la fecha de la inspección en el diario.";

fn long_sentence(home: &TempDir) -> Window {
    let mut window = Window::small(home, "es", "a.txt", SOURCE);
    window.write(TARGET);
    window
}

fn places(window: &Window, label: &str) -> Vec<Rect> {
    window.0.query_all_by_label_contains(label).map(|node| node.rect()).collect()
}

fn canvas(window: &Window) -> Rect {
    window.0.get_by_role(Role::Canvas).rect()
}

fn click_at(window: &mut Window, pos: egui::Pos2) {
    window.0.event(Event::PointerMoved(pos));
    for pressed in [true, false] {
        window.0.event(Event::PointerButton { pos, button: egui::PointerButton::Primary, pressed, modifiers: NONE });
    }
    window.settle();
}

#[test]
fn both_trees_fit_the_width_and_follow_the_caret() {
    let home = home();
    let mut window = long_sentence(&home);
    for width in [1280.0, 620.0] {
        window.0.set_size(egui::vec2(width, 720.0));
        window.press(Modifiers::CTRL, Key::End);
        window.assert_shows("Target node: en el diario");
        window.assert_shows("Source node: in the logbook");
        assert!(places(&window, "Target node: el informe").is_empty());
        let (nodes, pane) = (places(&window, " node: "), canvas(&window));
        assert!(nodes.len() > 10 && pane.right() < width);
        for (at, node) in nodes.iter().enumerate() {
            assert!(pane.left() <= node.left() && node.right() <= pane.right(), "{node:?} is outside {pane:?}");
            assert!(nodes[..at].iter().all(|other| !other.intersects(*node)));
        }
        window.press(Modifiers::CTRL, Key::Home);
        window.assert_shows("Source node: Once … have created");
        assert!(places(&window, "Target node: en el diario").is_empty());
    }
}

#[test]
fn the_trees_follow_the_wheel_and_a_caret_in_the_source() {
    let home = home();
    let mut window = long_sentence(&home);
    window.press(Modifiers::CTRL, Key::Home);
    assert!(places(&window, "Source node: in the logbook").is_empty());
    window.0.event(Event::PointerMoved(canvas(&window).center()));
    let (unit, delta, phase) = (egui::MouseWheelUnit::Point, egui::vec2(0.0, -150.0), egui::TouchPhase::Move);
    window.0.event(Event::MouseWheel { unit, delta, phase, source: egui::MouseWheelSource::Unknown, modifiers: NONE });
    window.settle();
    assert!(places(&window, "Source node: the report").is_empty());
    let source = window.0.get_by(|node| node.label().as_deref() == Some("Source") && node.is_text_input()).rect();
    click_at(&mut window, source.right_bottom() - egui::vec2(4.0, 10.0));
    window.assert_shows("Source node: in the logbook");
}

#[test]
fn a_long_pair_is_folded_and_stays_legible_when_fitted() {
    let home = home();
    let mut window = long_sentence(&home);
    window.press(NONE, Key::F4);
    window.click("Arcs");
    window.click("Fit");
    let (words, room) = (places(&window, " word: "), canvas(&window));
    assert!(words.len() > 120 && room.width() < 1000.0);
    assert!(words.iter().all(|word| room.contains_rect(*word) && word.height() > 45.0));
}

#[test]
fn the_headers_of_the_matrix_stay_in_view() {
    let home = home();
    let mut window = long_sentence(&home);
    window.press(NONE, Key::F4);
    window.click("Matrix");
    let corner = |window: &Window| {
        [places(window, "Source word: logbook")[0].left(), places(window, "Target word: diario")[0].top()]
    };
    let (before, unscrolled) = (corner(&window), canvas(&window).min);
    for key in [Key::ArrowDown, Key::ArrowRight] {
        (0..65).for_each(|_| window.0.key_press(key));
        window.settle();
    }
    let scrolled = unscrolled - canvas(&window).min;
    assert!(scrolled.min_elem() > 300.0, "{scrolled:?}");
    assert!(corner(&window).iter().zip(before).all(|(now, before)| (now - before).abs() < 5.0));
}
