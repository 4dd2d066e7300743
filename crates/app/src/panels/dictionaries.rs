//! Offers the dictionaries that are installed on the machine: once for a project, and again when the user asks.

use std::path::{Path, PathBuf};

use eframe::egui::{Panel, Ui};

use reibun_project::dictionaries::{self, InstalledDictionary};
use reibun_project::{Project, samples};
use reibun_text::error::Result;
use reibun_text::hashing::hash_text;

use crate::backend::{Pending, Queues};
use crate::environment::Environment;
use crate::messages::Messages;
use crate::theme::{self, colours};
use crate::widgets::clicked_once;

/// In the home folder. It has an empty file for each project and dictionary that has been offered.
const OFFERED: &str = "dictionaries-offered";

#[derive(Default)]
struct Found {
    offered: Vec<InstalledDictionary>,
    /// Why there is nothing to offer to a user who has asked.
    remark: Option<String>,
}

pub(crate) struct DictionaryOffer {
    home: PathBuf,
    folders: Vec<PathBuf>,
    offered: Vec<InstalledDictionary>,
    finding: Pending<Found>,
}

impl DictionaryOffer {
    pub(crate) fn new(environment: &Environment) -> Self {
        let (home, folders) = (environment.home.clone(), environment.data_folders.clone());
        Self { home, folders, offered: Vec::new(), finding: Pending::default() }
    }

    /// Looks for those that the project at this path has not been offered yet. A sample needs none.
    pub(crate) fn find_new(&mut self, path: &Path, queues: &Queues) {
        if samples::is_working_copy(path, &self.home) {
            return;
        }
        let (path, markers, folders) = (path.to_owned(), self.home.join(OFFERED), self.folders.clone());
        self.finding = queues.ask(move |core| {
            let mut installed = dictionaries::installed(core.project.languages(), &folders);
            installed.retain(|dictionary| mark_as_offered(&markers, &path, dictionary));
            Ok(Found { offered: not_imported(&core.project, &installed)?, remark: None })
        });
    }

    pub(crate) fn find_all(&mut self, queues: &Queues) {
        let folders = self.folders.clone();
        self.finding = queues.ask(move |core| {
            let languages @ [source, target] = core.project.languages();
            let installed = dictionaries::installed(languages, &folders);
            let offered = not_imported(&core.project, &installed)?;
            let remark = if installed.is_empty() {
                format!(
                    "No dictionary for {} and {} is installed. Debian and Ubuntu have them in the packages edict and \
                     dict-freedict-…, and File > Other imports > Import dictionary reads one from anywhere.",
                    source.name(),
                    target.name()
                )
            } else {
                format!("The project has {} already.", names(&installed))
            };
            Ok(Found { remark: offered.is_empty().then_some(remark), offered })
        });
    }

    pub(crate) fn receive(&mut self, messages: &mut Messages) {
        if let Some(Found { offered, remark }) = self.finding.take() {
            self.offered = offered;
            remark.into_iter().for_each(|remark| messages.note(remark));
        }
    }

    /// Returns the file that is to be imported.
    pub(crate) fn show(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        if self.offered.is_empty() {
            return None;
        }
        let content = |ui: &mut Ui| {
            let verb = if self.offered.len() == 1 { "is" } else { "are" };
            let names = names(&self.offered);
            ui.label(format!("{names} {verb} installed here, and can translate words that the memory lacks."));
            let mut chosen = None;
            for InstalledDictionary { name, path } in &self.offered {
                if clicked_once(&ui.button(format!("Use {name}")).on_hover_text(path.display().to_string())) {
                    chosen = Some(path.clone());
                }
            }
            let decline =
                ui.button("No, thanks").on_hover_text("File > Other imports > Use an installed dictionary asks again");
            (chosen, decline.clicked())
        };
        let bar = Panel::top("dictionaries").frame(theme::bar(ui).fill(colours(ui).current));
        let (chosen, is_declined) = bar.show(ui, |ui| ui.horizontal_wrapped(content).inner).inner;
        if is_declined || chosen.is_some() {
            self.offered.clear();
        }
        chosen
    }
}

/// Returns whether this is the first time.
fn mark_as_offered(markers: &Path, project: &Path, dictionary: &InstalledDictionary) -> bool {
    let marker = markers.join(format!("{:016x}-{}", hash_text(&project.to_string_lossy()), dictionary.name));
    std::fs::create_dir_all(markers).and_then(|()| std::fs::File::create_new(marker)).is_ok()
}

fn not_imported(project: &Project, installed: &[InstalledDictionary]) -> Result<Vec<InstalledDictionary>> {
    let mut new = Vec::new();
    for dictionary in installed {
        if !project.terms().has_imported(dictionary)? {
            new.push(dictionary.clone());
        }
    }
    Ok(new)
}

fn names(dictionaries: &[InstalledDictionary]) -> String {
    dictionaries.iter().map(|dictionary| dictionary.name).collect::<Vec<_>>().join(" and ")
}
