//! Suggestions and findings in the editor, and the answers to them. All sentences are model-written.

use super::*;

const ALT: Modifiers = Modifiers::ALT;
const ALT_SHIFT: Modifiers = Modifiers::ALT.plus(Modifiers::SHIFT);
const MEMORY: &str = "Empty the basket.\tVacíe la cesta.\nWash the basket.\tLave la cesta.\n\
                      The basket is light.\tLa cesta es ligera.\nLift the lid.\tLevante la tapa.\n";
const TEXT: &str = "Dry the basket.\n\nFill the basket.\n\nMove the basket.\n\nNever add 3 eggs.\n";

fn kitchen(home: &TempDir) -> Window {
    let [path, document, memory, drafts] = ["p.reibun", "a.txt", "m.tsv", "d.tsv"].map(|name| home.path().join(name));
    for (file, text) in [(&document, TEXT), (&memory, MEMORY), (&drafts, "Dry the basket.\tSeque el canasto.\n")] {
        std::fs::write(file, text).unwrap();
    }
    let languages = ["en", "es"].map(reibun_testing::language);
    let mut project = create_project(&path, languages.each_ref(), &[document]).unwrap();
    for (file, kind) in [(memory, Default::default()), (drafts, reibun_project::import::ImportKind::Drafts)] {
        project.memory_mut().import(&[file], kind, &Default::default(), &Default::default(), || ()).unwrap();
    }
    drop(project);
    Window::open(home, Some(path))
}

impl Window {
    /// Draws frames, each of which takes a quarter of a second, until any pause is over.
    pub(super) fn pause(&mut self) {
        self.0.run_steps(8);
        self.settle();
    }
}

#[test]
fn pointing_at_a_suggestion_in_a_draft_explains_it_and_one_key_takes_it() {
    let home = home();
    let mut window = kitchen(&home);
    assert_eq!(window.proposals()[0], "Seque el canasto.");
    window.point_at("Seque el canasto.", "canasto");
    window.pause();
    ["la cesta", "As the memory has it in all 3 examples", "the basket."]
        .into_iter()
        .for_each(|text| window.assert_shows(text));
    window.press(ALT, Key::Enter);
    assert_eq!(window.editor(), "Seque la cesta.");
}

#[test]
fn typed_text_gets_suggestions_and_one_that_is_dismissed_twice_stays_away() {
    let home = home();
    let mut window = kitchen(&home);
    window.press(ALT_SHIFT, Key::Enter);
    window.press(CTRL, Key::Num1);
    assert_eq!((window.editor().as_str(), window.count("Suggested:")), ("Seque el canasto.", 0));

    window.press(CTRL, Key::ArrowDown);
    window.write("Llene el canasto.");
    window.pause();
    window.click("Take the suggestion");
    assert_eq!(window.editor(), "Llene la cesta.");
    window.press(CTRL, Key::Z);
    window.assert_shows("Suggested: la cesta");
    window.press(ALT_SHIFT, Key::Enter);

    let mut window = window.restart(&home);
    window.go_to("Move the");
    window.write("Mueva el canasto.");
    window.pause();
    assert_eq!(window.count("Suggested:"), 0);
}

#[test]
fn a_finding_waits_for_the_end_of_typing_and_stays_until_it_is_ignored() {
    let home = home();
    let mut window = kitchen(&home);
    window.go_to("Never add");
    window.write("Añada");
    window.pause();
    assert_eq!((window.marked(), window.count("⚠")), (vec![], 0));
    window.write(" 3 huevos.");
    window.pause();
    window.assert_shows("⚠ The source has a negation, and the translation has none.");
    window.press(CTRL, Key::Enter);
    assert_eq!((window.marked(), window.count("Fails a check")), (vec![3], 1));
    window.press(CTRL, Key::E);
    window.assert_shows("Segment 4: The source has a negation");
    window.press(NONE, Key::Escape);

    window.press(NONE, Key::F8);
    window.click("Ignore in segment 4: negation");
    let mut window = window.restart(&home);
    assert_eq!(window.marked(), [0; 0]);
    window.go_to("Never add");
    window.press(CTRL, Key::A);
    window.write("Agregue 3 huevos.");
    window.pause();
    assert_eq!(window.marked(), [3]);
}

#[test]
fn a_check_is_switched_off_for_the_project() {
    let home = home();
    let mut window = kitchen(&home);
    window.go_to("Never add");
    window.write("Añada 4 huevos.");
    window.press(NONE, Key::F8);
    assert_eq!(window.count("Ignore in segment 4"), 4);
    window.command("choose checks");
    window.click("Negation");
    let mut window = window.restart(&home);
    window.press(NONE, Key::F8);
    ["The number 3 has become 4.", "Choose checks (1 off)"].into_iter().for_each(|text| window.assert_shows(text));
    assert_eq!(window.count("has a negation"), 0);
}
