//! Other projects' memories in the window.

use super::*;

fn with_attached(home: &TempDir) -> Window {
    let [path, rows] = ["Acme.reibun", "acme.tsv"].map(|name| home.path().join(name));
    std::fs::write(&rows, "Open the lid.\tAbra la tapa.\n").unwrap();
    let languages = ["en", "es"].map(reibun_testing::language);
    let mut other = create_project(&path, languages.each_ref(), &[]).unwrap();
    other.memory_mut().import(&[rows], Default::default(), &Default::default(), &Default::default(), || ()).unwrap();
    let mut window = Window::small(home, "es", "a.txt", "Open the lid.");
    window.command("attach a memory");
    window.write(path.to_str().unwrap());
    window.press(NONE, Key::Enter);
    window
}

#[test]
fn a_memory_is_attached_renamed_and_detached() {
    let home = home();
    let mut window = with_attached(&home);
    window.assert_shows("exact 100%");
    window.click("1 attached");
    window.fill("Name of memory 1", "The client");
    window.click("Save");
    window.assert_shows("The client · ");
    window.command("attached memories");
    window.click("Detach: The client");
    window.click("Save");
    assert!(window.project().attachments().list().is_empty() && window.0.query_by_label("exact 100%").is_none());
}

#[test]
fn a_missing_memory_is_named_and_work_goes_on() {
    let home = home();
    let window = with_attached(&home);
    std::fs::remove_file(home.path().join("Acme.reibun")).unwrap();
    let mut window = window.restart(&home);
    window.assert_shows("The attached memory “Acme” is left out");
    window.write("Abra.");
    window.press(CTRL, Key::Enter);
    assert_eq!(window.saved()[0].state, State::Confirmed);
}
