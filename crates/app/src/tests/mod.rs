//! The window, driven through its accessibility tree.

mod arranging;
mod attaching;
mod checking;
mod dictionaries;
mod drafts;
mod editing;
mod folders;
mod grid;
mod memory;
mod offering;
mod pages;
mod quoting;
mod reviewing;
mod services;
mod sources;
mod starting;
mod suggesting;
mod team;
mod termbase;
mod tools;
mod translating;
mod trees;
mod undoing;
mod upkeep;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use eframe::egui::{self, Event, ImeEvent, Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use tempfile::TempDir;

use reibun_project::samples::SAMPLES;
use reibun_project::{Project, Work};
use reibun_text::language::Language;
use reibun_text::records::State;

use super::App;
use super::sources::Source;
use super::workspace::Workspace;
use crate::environment::Environment;

const NONE: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

struct Window(Harness<'static, App>);

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl Window {
    fn open(home: &TempDir, project: Option<PathBuf>) -> Self {
        let mut window = Self::start(home, project, super::sources::all());
        window.settle();
        window
    }

    fn start(home: &TempDir, project: Option<PathBuf>, sources: Vec<Arc<dyn Source>>) -> Self {
        let environment = Environment {
            home: home.path().to_owned(),
            spelling_folders: vec![home.path().to_owned()],
            data_folders: vec![home.path().to_owned()],
            sources,
            keys: reibun_services::Keys::in_memory(),
            retry_policy: reibun_services::RetryPolicy::BRIEF,
            is_native: false,
            is_registered: true,
        };
        // The machine's fonts are not used in tests, so Japanese has no glyphs.
        let builder = Harness::builder().with_size([1280.0, 720.0]).allow_missing_glyphs();
        Self(builder.build_eframe(|creation| App::new(&creation.egui_ctx, environment, project)))
    }

    fn sample(home: &TempDir, sample: usize) -> Self {
        Self::open(home, Some(SAMPLES[sample].working_copy(home.path()).unwrap()[0].clone()))
    }

    /// `p.reibun`, from English, with one document and a memory of three pairs.
    fn small(home: &TempDir, target_language: &str, name: &str, text: &str) -> Self {
        let [path, document, memory] = ["p.reibun", name, "old.tsv"].map(|name| home.path().join(name));
        let rows = "Stop the pump.\tDetenga la bomba.\nStop the motor.\tDetenga el motor.\nThank you.\tGracias.\n";
        std::fs::write(&document, text).unwrap();
        std::fs::write(&memory, rows).unwrap();
        let languages = ["en", target_language].map(reibun_testing::language);
        let mut project = create_project(&path, languages.each_ref(), &[document]).unwrap();
        project
            .memory_mut()
            .import(&[memory], Default::default(), &Default::default(), &Default::default(), || ())
            .unwrap();
        drop(project);
        Self::open(home, Some(path))
    }

    fn restart(self, home: &TempDir) -> Self {
        drop(self);
        Self::open(home, None)
    }

    /// Draws until the workers have nothing left to say.
    fn settle(&mut self) {
        let mut quiet_frames = 0;
        for _ in 0..20_000 {
            self.0.step();
            let app = self.0.state();
            let is_idle = |workspace: &Workspace| workspace.backend.is_idle();
            quiet_frames = if app.postponed.is_empty()
                && app.offers.pending.is_none()
                && app.workspace.as_ref().is_none_or(is_idle)
            {
                quiet_frames + 1
            } else {
                0
            };
            if quiet_frames > 4 {
                return;
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        panic!("the window never came to rest");
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn write(&mut self, text: &str) {
        self.0.event(Event::Text(text.into()));
        self.settle();
    }

    fn click(&mut self, label: &str) {
        self.0.get_all_by_label(label).last().unwrap().click();
        self.settle();
    }

    fn fill(&mut self, label: &str, text: &str) {
        self.0.get_by(|node| node.label().as_deref() == Some(label) && node.is_text_input()).focus();
        self.settle();
        self.press(CTRL, Key::A);
        self.write(text);
    }

    fn command(&mut self, letters: &str) {
        self.press(CTRL, Key::P);
        self.write(letters);
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn drop_files(&mut self, paths: &[&Path]) {
        self.0.input_mut().dropped_files.extend(paths.iter().map(|path| Arc::new(Dropped(path.to_path_buf())) as _));
        self.settle();
    }

    /// Goes to the first segment that holds the text.
    fn go_to(&mut self, text: &str) {
        self.press(CTRL, Key::F);
        self.write(text);
        self.press(Modifiers::NONE, Key::Enter);
        self.click("Show all");
    }

    fn add_term(&mut self, source: &str, target: &str) {
        self.press(CTRL, Key::T);
        self.fill("Term", source);
        self.fill("Term's translation", target);
        self.press(NONE, Key::Enter);
    }

    /// In the dialog for pre-translating.
    fn set_least_confidence_to_nothing(&mut self) {
        let slider = self.0.get_by_role(egui::accesskit::Role::Slider).rect();
        let (pos, button) = (slider.left_center() + egui::vec2(1.0, 0.0), egui::PointerButton::Primary);
        self.0.event(Event::PointerMoved(pos));
        for pressed in [true, false] {
            self.0.event(Event::PointerButton { pos, button, pressed, modifiers: NONE });
        }
        self.settle();
    }

    /// No edit can be saved until the trigger `full` is dropped.
    fn fill_the_disk(&self) -> rusqlite::Connection {
        let store = rusqlite::Connection::open(self.workspace().path.with_extension("sqlite")).unwrap();
        let trigger = "CREATE TRIGGER full BEFORE INSERT ON segments BEGIN SELECT RAISE(FAIL, 'no room'); END";
        store.execute_batch(trigger).unwrap();
        store
    }

    /// The segments that have findings.
    fn marked(&self) -> Vec<usize> {
        let mut segments: Vec<_> =
            self.workspace().desk.documents.shown().unwrap().checks.all_from(0).map(|(at, _)| at).collect();
        segments.dedup();
        segments
    }

    #[track_caller]
    fn assert_shows(&self, text: &str) {
        assert!(self.0.query_all_by_label_contains(text).next().is_some(), "\"{text}\" is not in {:#?}", self.0.root());
    }

    fn editor(&self) -> String {
        self.0.get_by_label("Translation").value().unwrap_or_default()
    }

    /// The stretches of text that the last frame painted in a colour that can be seen.
    fn painted(&self) -> Vec<String> {
        let mut stretches = Vec::new();
        for clipped in &self.0.output().shapes {
            if let egui::Shape::Text(shape) = &clipped.shape {
                let job = &shape.galley.job;
                let seen = job.sections.iter().filter(|section| section.format.color.a() > 0);
                stretches.extend(seen.map(|own| job.text[own.byte_range.start.0..own.byte_range.end.0].to_owned()));
            }
        }
        stretches
    }

    fn workspace(&self) -> &Workspace {
        self.0.state().workspace.as_ref().unwrap()
    }

    /// As another program would find it on disk now.
    fn project(&self) -> Project {
        open_project(&self.workspace().path).unwrap()
    }

    fn saved(&self) -> Vec<Work> {
        let documents = self.project().documents_mut().read_named(&[]).unwrap();
        documents.into_iter().flat_map(|document| document.segments).map(|segment| segment.work).collect()
    }
}

fn home() -> TempDir {
    tempfile::tempdir().unwrap()
}

/// For the user in whose folder it stands.
fn open_project(path: &Path) -> reibun_text::error::Result<Project> {
    Project::open(path, path.parent().unwrap())
}

fn create_project(
    path: &Path,
    languages: [&Language; 2],
    documents: &[PathBuf],
) -> reibun_text::error::Result<Project> {
    Project::create(path, path.parent().unwrap(), languages, documents, &Default::default())
}
