use super::*;
use crate::commands::Command;

fn run(window: &mut Window, command: Command) {
    window.0.state_mut().workspace.as_mut().unwrap().run_command(command);
    window.settle();
}

#[test]
fn documents_are_weighed_at_rates_that_are_remembered_and_exported() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.\nWhere does this go?");
    let second = home.path().join("b, new.txt");
    std::fs::write(&second, "Where does this go?\nNobody knows").unwrap();
    window.drop_files(&[&second]);
    window.command("analyse the job");
    window.0.get_by_label("Rate for Repetitions").focus();
    window.settle();
    window.press(CTRL, Key::A);
    window.write("40");
    window.press(NONE, Key::Enter);
    window.click("b, new.txt");
    window.assert_shows("Matches in b, new.txt");
    window.assert_shows("3.60");

    let mut window = window.restart(&home);
    window.command("analyse the job");
    window.click("Export as CSV…");
    window.click("Export");
    let csv = std::fs::read_to_string(home.path().join("p.analysis.csv")).unwrap();
    for row in ["repetitions,1,4,16,40,1.60,", "none,1,4,16,100,4.00,a.txt", "total,2,6,27,,3.60,\"b, new.txt\""] {
        assert!(csv.lines().any(|line| line == row), "{row} is not in {csv}");
    }
}

#[test]
fn rates_that_cannot_be_read_are_not_passed_over_in_silence() {
    let home = home();
    std::fs::write(home.path().join("rates.ron"), "{\"none\": 250}").unwrap();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.");
    window.command("analyse the job");
    window.assert_shows("These are not your rates");
}

#[test]
fn progress_follows_every_edit_in_words() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump. Thank you. Where does this go?");
    window.assert_shows("0 of 9 words");
    window.press(CTRL, Key::Num1);
    window.press(CTRL, Key::Enter);
    window.assert_shows("3 of 9 words");
    run(&mut window, Command::Join);
    window.assert_shows("Segments: 1 of 2 confirmed");
    run(&mut window, Command::ToggleLock);
    window.assert_shows("3 of 3 words");
    for shown in ["3 of 9 words", "Segments: 1 of 3 confirmed", "0 of 9 words"] {
        window.press(CTRL, Key::Z);
        window.assert_shows(shown);
    }
    window.press(CTRL, Key::Y);
    window.restart(&home).assert_shows("3 of 9 words");
}

#[test]
fn progress_in_japanese_is_in_characters() {
    let home = home();
    let window = Window::sample(&home, 0);
    let characters = window.workspace().desk.documents.shown().unwrap().tally().all.characters;
    window.assert_shows(&format!("0 of {characters} characters"));
}
