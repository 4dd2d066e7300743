//! The New Project form. It asks for the files first, since they tell most of the rest.

use std::path::{Path, PathBuf};

use eframe::egui::{Event, Grid, Label, RichText, ScrollArea, Ui};

use reibun_project::types::files::{
    Choices, DOCUMENT_TYPES, FileTypes, FormatError, IMPORT_TYPES, is_for_import_only, trados,
};
use reibun_project::unclear::Unclear;
use reibun_project::{Opener, Project};
use reibun_text::error::{Error, Result};
use reibun_text::files;

use super::language_fields::LanguageFields;
use super::path::NO_SYSTEM_DIALOG;
use super::{Answer, Questions};
use crate::picker::{Picked, Picker, typed_path};
use crate::theme::{LARGE, MEDIUM, colours};
use crate::widgets::{field, footer, hint, submitted};

const FIELD_WIDTH: f32 = 360.0;
/// A longer list of files scrolls, so that Create stays on the screen.
const LIST_HEIGHT: f32 = 110.0;

/// Where the caret is to go.
#[derive(Clone, Copy, PartialEq)]
enum Field {
    Documents,
    Memories,
    /// The first language that the files do not tell, or else the place.
    Lacking,
    Language(usize),
    Place,
}

#[derive(Default)]
struct FileList {
    paths: Vec<PathBuf>,
    takes_folders: bool,
    typed: String,
    picker: Option<Picker>,
}

impl FileList {
    fn typed(&self) -> Option<PathBuf> {
        (!self.typed.trim().is_empty()).then(|| typed_path(&self.typed))
    }

    /// With the path that is typed and not yet added.
    fn all(&self) -> Vec<PathBuf> {
        self.paths.iter().cloned().chain(self.typed().filter(|path| !self.paths.contains(path))).collect()
    }

    fn add(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        for path in paths {
            if !self.paths.contains(&path) {
                self.paths.push(path);
            }
        }
    }

    /// Returns whether the user goes on from it.
    fn show(
        &mut self,
        ui: &mut Ui,
        name: &str,
        types: &FileTypes,
        takes_focus: bool,
        problem: &mut Option<String>,
    ) -> bool {
        let mut goes_on = false;
        match Picker::poll(&mut self.picker) {
            Some(Picked::Files(paths)) => {
                self.add(paths);
                goes_on = true;
            }
            Some(Picked::Unavailable) => *problem = Some(NO_SYSTEM_DIALOG.into()),
            Some(Picked::Cancelled) | None => {}
        }
        ui.label(name);
        ui.horizontal(|ui| {
            let input = field(ui, &mut self.typed, name, "Type a file's path, or drop the file here", FIELD_WIDTH)
                .on_hover_text(&types.names);
            if submitted(ui, &input) {
                *problem =
                    self.typed().filter(|path| !(self.takes_folders && path.is_dir())).and_then(|path| absence(&path));
                goes_on = problem.is_none();
                if goes_on {
                    (self.paths, self.typed) = (self.all(), String::new());
                } else {
                    input.request_focus();
                }
            }
            if takes_focus {
                input.request_focus();
            } else if input.lost_focus() && self.typed().is_some_and(|path| path.is_file()) {
                (self.paths, self.typed) = (self.all(), String::new());
            }
            if ui.button("Browse…").accessible_name(format!("Browse for {name}")).clicked() {
                self.picker = Some(Picker::open(ui.ctx(), name, &types.extensions, None));
            }
        });
        ui.end_row();
        if !self.paths.is_empty() {
            ui.label("");
            let list =
                ScrollArea::vertical().id_salt((name, "list")).min_scrolled_height(LIST_HEIGHT).max_height(LIST_HEIGHT);
            ui.vertical(|ui| list.show(ui, |ui| self.paths.retain(|path| !show_file(ui, path))));
            ui.end_row();
        }
        goes_on
    }
}

/// Returns whether it is to be removed from its list.
fn show_file(ui: &mut Ui, path: &Path) -> bool {
    let name = files::name(path);
    let row = ui.horizontal(|ui| {
        ui.scope(|ui| {
            ui.set_width(FIELD_WIDTH);
            ui.add(Label::new(&name).truncate()).on_hover_text(path.to_string_lossy());
        });
        ui.link("Remove").accessible_name(format!("Remove {name}")).clicked()
    });
    row.inner
}

/// Says why a typed path names no file.
fn absence(path: &Path) -> Option<String> {
    match path.display() {
        _ if path.is_file() => None,
        folder if path.is_dir() => Some(format!("{folder} is a folder. Add the name of a file in it.")),
        file => Some(format!("There is no file {file}.")),
    }
}

/// The path itself, or with a number after its name if a project or a store has that name already.
fn unused(path: PathBuf) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let numbered = (2..100).map(|number| path.with_file_name(format!("{stem} {number}.reibun")));
    let is_free = |own: &PathBuf| !own.exists() && !own.with_extension("sqlite").exists();
    std::iter::once(path.clone()).chain(numbered).find(is_free).unwrap_or_else(|| path.clone())
}

pub(crate) struct NewProject {
    documents: FileList,
    memories: FileList,
    languages: LanguageFields,
    /// Empty for the suggested place.
    place: String,
    picker: Option<Picker>,
    problem: Option<String>,
    /// For each document whose encoding could not be told.
    encodings: Vec<(PathBuf, Questions)>,
    focus: Option<Field>,
}

impl Default for NewProject {
    fn default() -> Self {
        Self {
            documents: FileList { takes_folders: true, ..FileList::default() },
            memories: FileList::default(),
            languages: LanguageFields::default(),
            place: String::new(),
            picker: None,
            problem: None,
            encodings: Vec::new(),
            focus: Some(Field::Documents),
        }
    }
}

impl NewProject {
    pub(crate) fn add(&mut self, documents: Vec<PathBuf>, memories: Vec<PathBuf>) {
        self.documents.add(documents);
        self.memories.add(memories);
        self.focus = Some(match [&self.documents, &self.memories].map(|list| list.paths.is_empty()) {
            [true, _] => Field::Documents,
            // A package brings its own.
            [_, true] if !self.documents.paths.iter().any(|path| trados::is_package(path)) => Field::Memories,
            _ => Field::Lacking,
        });
    }

    /// The form again, with why its project could not be made.
    pub(crate) fn rejected(mut self, error: Error) -> Self {
        match Unclear::of(error) {
            Ok(unclear) => {
                let question = Questions::on_encoding(&unclear);
                self.encodings.retain(|(other, _)| *other != unclear.path);
                self.encodings.push((unclear.path, question));
                self.problem = None;
            }
            Err(error) => (self.problem, self.focus) = (Some(error.to_string()), Some(Field::Place)),
        }
        self
    }

    pub(crate) fn memories(&self) -> Vec<PathBuf> {
        self.memories.all()
    }

    /// They are added once the project is open, where their progress shows.
    pub(crate) fn folders(&self) -> Vec<PathBuf> {
        self.documents.all().into_iter().filter(|path| path.is_dir()).collect()
    }

    /// The work of making the project, for another thread.
    pub(crate) fn creation(&self) -> impl FnOnce(&Opener) -> Result<Project> + Send + use<> {
        let (languages, mut plain) = (self.languages.languages(), self.documents.all());
        plain.retain(|path| !path.is_dir() && self.encodings.iter().all(|(other, _)| other != path));
        let answered: std::result::Result<Vec<_>, FormatError> =
            self.encodings.iter().map(|(path, question)| Ok((path.clone(), question.choices()?))).collect();
        move |Opener { path, home }: &Opener| {
            let plain: Vec<_> = plain.into_iter().map(|own| (own, Choices::default())).collect();
            let (languages, answered) = (languages.map_err(Error::other)?, answered.map_err(Error::other)?);
            Project::create_with_choices(path, home, languages.each_ref(), &[plain, answered].concat())
        }
    }

    #[cfg(test)]
    pub(crate) fn is_guessing(&self) -> bool {
        self.languages.is_guessing()
    }

    /// Beside the first document and named after it, unless another folder or name is typed.
    fn path(&self) -> PathBuf {
        let own_folder =
            || directories::UserDirs::new().map(|user| user.document_dir().unwrap_or(user.home_dir()).to_owned());
        let first = self.documents.all().into_iter().next();
        let usual = first.unwrap_or_else(|| own_folder().unwrap_or_default().join("project")).with_extension("reibun");
        let typed = typed_path(&self.place);
        if self.place.trim().is_empty() {
            return unused(usual);
        } else if typed.is_dir() {
            return unused(typed.join(files::name(&usual)));
        }
        let named = if files::extension(&typed) == "reibun" { typed } else { typed.with_added_extension("reibun") };
        // The program's working folder means nothing to someone who started it by its icon.
        usual.parent().map_or(named.clone(), |folder| folder.join(&named))
    }

    /// The field that gets the caret in this frame.
    fn take_focus(&mut self, ui: &Ui) -> Option<Field> {
        let waits = ui.is_sizing_pass() || (self.focus == Some(Field::Lacking) && self.languages.is_guessing());
        // The caret is not taken from a user who has gone on while the files were read.
        let is_active = |event: &Event| matches!(event, Event::Text(_) | Event::PointerButton { .. });
        if ui.input(|input| input.events.iter().any(is_active)) {
            self.focus.take_if(|step| *step == Field::Lacking);
        }
        match self.focus.take_if(|_| !waits)? {
            Field::Lacking => Some(self.languages.first_empty().map_or(Field::Place, Field::Language)),
            step => Some(step),
        }
    }

    /// Returns whether Enter was pressed in the last of them.
    fn show_fields(&mut self, ui: &mut Ui) -> bool {
        let focus = self.take_focus(ui);
        let has = |step: Field| focus == Some(step);
        if self.documents.show(ui, "Documents", &DOCUMENT_TYPES, has(Field::Documents), &mut self.problem) {
            let is_memory = |path: &mut PathBuf| is_for_import_only(&files::extension(path));
            self.memories.add(self.documents.paths.extract_if(.., is_memory));
            self.focus = Some(Field::Memories);
        }
        if self.memories.show(ui, "Memories", &IMPORT_TYPES, has(Field::Memories), &mut self.problem) {
            self.focus = Some(Field::Lacking);
        }
        for side in 0..2 {
            if self.languages.show(ui, side, FIELD_WIDTH, has(Field::Language(side))) {
                self.focus = Some(Field::Lacking);
            }
        }
        if self.languages.show_offered(ui) {
            self.focus = Some(Field::Lacking);
        }
        ui.label("Save as");
        let row = ui.horizontal(|ui| {
            let path = self.path();
            let input = field(ui, &mut self.place, "Save as", &files::name(&path), FIELD_WIDTH);
            if has(Field::Place) {
                input.request_focus();
            }
            if ui.button("Browse…").accessible_name("Browse for the project's place").clicked() {
                self.picker = Some(Picker::open(ui.ctx(), "Save the project as", &["reibun"], Some(&path)));
            }
            submitted(ui, &input)
        });
        ui.end_row();
        row.inner
    }

    fn advice(&self) -> String {
        if self.languages.is_guessing() {
            "Reading the languages from the files…".into()
        } else if self.languages.awaits_choice() {
            "The package is for several languages. Choose the one that you translate into.".into()
        } else if self.languages.first_empty().is_some() {
            "Type or drop the document to translate, and your memory if you have one. Enter goes to the next field."
                .into()
        } else {
            let origin = if self.languages.are_guessed() { "The languages come from your files. " } else { "" };
            format!("{origin}The project will be saved as {}.", self.path().display())
        }
    }

    pub(crate) fn show(&mut self, ui: &mut Ui) -> Answer<PathBuf> {
        self.languages.follow(ui.ctx(), [&self.documents.paths, &self.memories.paths]);
        match Picker::poll(&mut self.picker) {
            Some(Picked::Files(paths)) => {
                self.place = paths.first().map(|path| path.to_string_lossy().into_owned()).unwrap_or_default();
                self.focus = Some(Field::Place);
            }
            Some(Picked::Unavailable) => self.problem = Some(NO_SYSTEM_DIALOG.into()),
            Some(Picked::Cancelled) | None => {}
        }
        let grid = Grid::new("new project").num_columns(2).spacing([LARGE, MEDIUM]);
        let mut is_submitted = grid.show(ui, |ui| self.show_fields(ui)).inner;
        let documents = self.documents.all();
        self.encodings.retain(|(path, _)| documents.contains(path));
        for (path, question) in &mut self.encodings {
            is_submitted |= ui.push_id(&*path, |ui| question.show(ui)).inner;
        }
        ui.add_space(MEDIUM);
        hint(ui, self.advice());
        if let Some(problem) = &self.problem {
            ui.add(Label::new(RichText::new(problem).color(colours(ui).bad)).wrap());
        }
        if self.focus.is_some() && !self.languages.is_guessing() {
            ui.ctx().request_repaint();
        }
        let is_ready = self.languages.first_empty().is_none();
        if is_submitted && !is_ready {
            self.focus = Some(Field::Lacking);
        }
        match footer(ui, "Create", is_ready) {
            (accepted, _) if accepted || (is_submitted && is_ready) => Answer::Given(self.path()),
            (_, is_cancelled) => Answer::none(is_cancelled),
        }
    }
}
