//! The dictionaries that are installed on the machine.

use super::*;

fn install_freedict(home: &TempDir) {
    let folder = home.path().join("dictd");
    std::fs::create_dir(&folder).unwrap();
    std::fs::write(folder.join("freedict-eng-spa.index"), "fan\tA\tP\n").unwrap();
    std::fs::write(folder.join("freedict-eng-spa.dict"), "fan\nventilador\n").unwrap();
}

fn is_offered(window: &Window) -> bool {
    window.0.query_by_label("Use FreeDict").is_some()
}

#[test]
fn a_dictionary_is_offered_once_found_again_and_used_with_one_click() {
    let home = home();
    install_freedict(&home);
    let mut window = Window::small(&home, "es", "a.txt", "Stop the fan.");
    assert!(is_offered(&window));
    window.click("No, thanks");
    assert!(!is_offered(&window));
    window = window.restart(&home);
    assert!(!is_offered(&window));
    window.command("installed dictionary");
    window.click("Use FreeDict");
    assert!(window.proposals()[0].ends_with(" ventilador."), "{:?}", window.proposals());
    window.command("installed dictionary");
    window.assert_shows("The project has FreeDict already.");
    assert!(!is_offered(&window));
}

#[test]
fn none_is_offered_for_other_languages_or_for_a_sample() {
    let home = home();
    install_freedict(&home);
    assert!(!is_offered(&Window::sample(&home, 1)));
    let mut window = Window::small(&home, "de", "a.txt", "Stop the fan.");
    assert!(!is_offered(&window));
    window.command("installed dictionary");
    window.assert_shows("No dictionary for English and German is installed.");
}
