//! Deciding on a reviewer's copy in the window.

use super::*;

const TARGETS: [&str; 3] = ["Abra la tapa.", "Cierre el grifo.", "Espere."];

/// The reviewer has changed all three segments and remarked on the first, and the translator has changed the last.
fn with_review(home: &TempDir) -> Window {
    let mut window = Window::small(home, "es", "a.txt", "Open the lid.\n\nClose the tap.\n\nWait.\n");
    for target in TARGETS {
        window.write(target);
        window.press(CTRL, Key::Enter);
    }
    let path = home.path().join("review.xlf");
    window.command("export for review");
    window.fill("Path", path.to_str().unwrap());
    window.press(NONE, Key::Enter);
    window.write(" Ya.");
    let copy = std::fs::read_to_string(&path).unwrap().replace("tapa", "cubierta").replace("grifo", "caño");
    let copy =
        copy.replace("Espere", "Aguarde").replacen("<segment", "<notes><note>Our term</note></notes><segment", 1);
    std::fs::write(&path, copy).unwrap();
    window.command("import a reviewer");
    window.write(path.to_str().unwrap());
    window.press(NONE, Key::Enter);
    window
}

fn targets(window: &Window) -> Vec<String> {
    window.saved().into_iter().map(|work| work.target).collect()
}

fn remembers(window: &Window, target: &str) -> bool {
    window.project().memory().records().unwrap().iter().any(|record| record.unit.target == target)
}

#[test]
fn changes_are_decided_one_by_one_and_undone() {
    let home = home();
    let mut window = with_review(&home);
    window.assert_shows("Reviewer: Our term");
    for key in [Key::N, Key::A, Key::R, Key::A] {
        window.press(NONE, key);
    }
    window.assert_shows("Segment 2: Rejected");
    window.assert_shows("Segment 3: You have changed this translation since the export.");
    assert_eq!(targets(&window), ["Abra la cubierta.", TARGETS[1], "Espere. Ya."]);
    assert_eq!(window.saved()[0].note, "Reviewer: Our term");
    assert!(remembers(&window, "Abra la cubierta.") && !remembers(&window, TARGETS[0]));

    window.press(NONE, Key::W);
    let last = &window.saved()[2];
    assert_eq!((&*last.target, last.state, last.rivals[0].text == "Espere. Ya."), ("Aguarde.", State::Confirmed, true));

    (0..3).for_each(|_| window.press(CTRL, Key::Z));
    window.assert_shows("Segment 2: To decide");
    assert_eq!(targets(&window), [TARGETS[0], TARGETS[1], "Espere. Ya."]);
    assert!(
        remembers(&window, TARGETS[0]) && !remembers(&window, "Abra la cubierta.") && !remembers(&window, "Aguarde.")
    );
}

#[test]
fn accepting_all_leaves_what_was_rejected_or_changed_since() {
    let home = home();
    let mut window = with_review(&home);
    window.press(NONE, Key::R);
    window.press(Modifiers::SHIFT, Key::A);
    window.assert_shows("1 change accepted. 1 left");
    assert_eq!(targets(&window), [TARGETS[0], "Cierre el caño.", "Espere. Ya."]);
}
