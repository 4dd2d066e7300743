//! From an empty start to the first segment.

use super::*;
use crate::app_dialogs::Dialog;

const SENTENCES: [&str; 3] = [
    "Stop the pump.",
    "Before you clean the filter, make sure that the machine has been switched off and that the tank is empty.",
    "If the water does not flow after a few minutes, you should ask your dealer for help with the installation.",
];

/// `manual.docx` in English, and a memory that runs from Spanish to English.
fn job(home: &TempDir) -> [PathBuf; 2] {
    let paths = ["manual.docx", "old.tmx"].map(|name| home.path().join(name));
    let body: String = SENTENCES.iter().map(|text| format!("<w:p><w:r><w:t>{text}</w:t></w:r></w:p>")).collect();
    let namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
    let document = format!("<w:document xmlns:w=\"{namespace}\"><w:body>{body}</w:body></w:document>");
    std::fs::write(&paths[0], reibun_testing::zipped(&[("word/document.xml", &document)])).unwrap();
    let unit =
        "<tuv xml:lang='es-ES'><seg>Detenga la bomba.</seg></tuv><tuv xml:lang='en-US'><seg>Stop the pump.</seg></tuv>";
    std::fs::write(&paths[1], format!("<tmx><header srclang='es-ES'/><body><tu>{unit}</tu></body></tmx>")).unwrap();
    paths
}

fn empty_start(home: &TempDir) -> Window {
    Window::open(home, Some(home.path().join("gone.reibun")))
}

impl Window {
    pub(super) fn await_languages(&mut self) {
        while matches!(&self.0.state().dialog, Some(Dialog::NewProject(form)) if form.is_guessing()) {
            self.settle();
        }
        self.settle();
    }

    fn answer(&mut self, text: &str) {
        self.write(text);
        self.press(NONE, Key::Enter);
        self.await_languages();
    }

    fn tags(&self) -> [String; 2] {
        self.project().languages().map(ToString::to_string)
    }
}

#[test]
fn a_document_and_a_memory_lead_to_the_first_segment_by_keyboard() {
    let home = home();
    let [document, memory] = job(&home);
    let mut window = empty_start(&home);
    window.press(NONE, Key::Enter);
    window.answer(document.with_extension("doc").to_str().unwrap());
    window.assert_shows("There is no file ");
    window.answer("x");
    window.answer(memory.to_str().unwrap());
    window.assert_shows("The languages come from your files");
    window.press(NONE, Key::Enter);
    assert_eq!(window.workspace().path, home.path().join("manual.reibun"));
    assert_eq!(window.tags(), ["en-US", "es-ES"]);
    window.press(CTRL, Key::Num1);
    window.press(CTRL, Key::Enter);
    assert_eq!(window.saved()[0].target, "Detenga la bomba.");
}

#[test]
fn opening_a_document_starts_a_project_and_opening_a_pack_unpacks_one() {
    let home = home();
    let [document, _] = job(&home);
    let mut window = Window::open(&home, Some(document.clone()));
    window.await_languages();
    for text in ["", "", "es", ""] {
        if window.0.state().dialog.is_some() {
            window.answer(text);
        }
    }
    assert_eq!((window.tags(), window.saved().len()), (["en".into(), "es".into()], SENTENCES.len()));
    let pack = home.path().join("job.reibunpack");
    window.project().copies().pack(&pack).unwrap();
    drop(window);
    let mut window = Window::open(&home, Some(document));
    assert_eq!(window.workspace().path, home.path().join("manual.reibun"));
    window.command("export translation");
    window.press(CTRL, Key::A);
    window.answer(home.path().join("final").to_str().unwrap());
    assert!(home.path().join("final.docx").is_file());
    drop(window);
    for (folder, advice) in [("job", "open that file and not the pack"), ("job 2", "work that you did before")] {
        let mut window = Window::open(&home, Some(pack.clone()));
        while window.0.state().workspace.is_none() && window.0.state().failure.is_none() {
            window.settle();
        }
        window.settle();
        assert_eq!(window.workspace().path, home.path().join(folder).join("manual.reibun"));
        window.assert_shows(advice);
    }
}

#[test]
fn files_dropped_on_the_first_sample_start_a_project_with_a_free_name() {
    let home = home();
    let [document, memory] = job(&home);
    std::fs::write(home.path().join("manual.sqlite"), "another project's").unwrap();
    let mut window = Window::open(&home, None);
    window.drop_files(&[&memory, &document]);
    window.await_languages();
    window.press(NONE, Key::Enter);
    assert_eq!(window.workspace().path, home.path().join("manual 2.reibun"));
    assert_eq!(window.saved().len(), SENTENCES.len());
}

#[test]
fn only_what_the_files_leave_open_is_asked() {
    let home = home();
    let document = home.path().join("notes.txt");
    std::fs::write(&document, encoding_rs::WINDOWS_1251.encode("Остановите насос.").0).unwrap();
    let mut window = empty_start(&home);
    window.drop_files(&[&document]);
    window.await_languages();
    for text in ["", "English", "es", ""] {
        window.answer(text);
    }
    window.assert_shows("In notes.txt, the text is not valid UTF-8");
    window.answer("windows-1251");
    assert_eq!(window.tags(), ["en", "es"]);
    assert_eq!(window.project().documents_mut().read_named(&[]).unwrap()[0].segments[0].source(), "Остановите насос.");
}

#[test]
fn a_file_that_is_dropped_on_a_prompt_answers_it() {
    let home = home();
    let mut window = Window::small(&home, "es", "a.txt", "Stop the pump.");
    let terms = home.path().join("terms.txt");
    std::fs::write(&terms, "pump\tbomba\n").unwrap();
    window.command("import terms");
    window.drop_files(&[&terms]);
    assert_eq!((window.project().terms().entries().unwrap().len(), window.saved().len()), (1, 1));
}
