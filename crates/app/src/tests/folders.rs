//! Folders and packages, from the drop to the delivery.

use super::*;

#[test]
fn a_dropped_folder_is_searched_translated_and_exported_in_its_shape() {
    let home = home();
    let manual = home.path().join("manual");
    for number in 0..30 {
        let chapter = manual.join(format!("chapter{number}"));
        std::fs::create_dir_all(&chapter).unwrap();
        std::fs::write(chapter.join("index.md"), format!("Step {number}.\n")).unwrap();
    }
    std::fs::write(manual.join("logo.png"), "picture").unwrap();
    std::fs::write(manual.join("broken.docx"), "PK").unwrap();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.");
    window.drop_files(&[&manual]);
    window.assert_shows("30 documents added");
    window.assert_shows("broken.docx");
    assert!(window.project().documents().paths()[3].ends_with("chapter2/index.md"));
    window.click("Document");
    window.write("ter27");
    window.press(NONE, Key::Enter);
    let label = &window.workspace().desk.documents.shown().unwrap().label;
    assert_eq!(Path::new(label), Path::new("chapter27/index.md"));
    window.write("Paso 27.");
    window.command("whole folder");
    window.assert_shows("Not confirmed: 30 segments in 30 documents.");
    window.press(NONE, Key::Enter);
    let written = |name: &str| std::fs::read_to_string(home.path().join("manual.es").join(name)).unwrap();
    assert_eq!(
        ["chapter27/index.md", "chapter3/index.md", "logo.png"].map(written),
        ["Paso 27.\n", "Step 3.\n", "picture"]
    );
}

#[test]
fn a_dropped_package_asks_for_its_language_and_is_returned() {
    let home = home();
    let package = home.path().join("job.sdlppx");
    let direction = |code| format!("<LanguageDirection SourceLanguageCode='en-US' TargetLanguageCode='{code}'/>");
    let project = format!("<PackageProject>{}</PackageProject>", ["fr-CA", "es-ES"].map(direction).concat());
    let xliff = "<xliff><file><body><trans-unit id='1'><source>Stop.</source></trans-unit></body></file></xliff>";
    let parts = [("job.sdlproj", project.as_str()), ("fr-CA/a.sdlxliff", xliff), ("es-ES/a.sdlxliff", xliff)];
    std::fs::write(&package, reibun_testing::zipped(&parts)).unwrap();
    let mut window = Window::small(&home, "de", "a.txt", "Stop the pump.");
    window.drop_files(&[&package]);
    window.await_languages();
    window.assert_shows("The package is for several languages");
    window.click("Spanish (es-ES)");
    window.press(NONE, Key::Enter);
    window.write("Alto.");
    window.press(CTRL, Key::Enter);
    window.press(CTRL, Key::E);
    window.press(NONE, Key::Enter);
    let returned = window.project().documents_mut().read(&home.path().join("job.es-ES.sdlrpx")).unwrap();
    assert_eq!(returned.segments[0].given_target(), "Alto.");
}
