//! What the window offers above any project: to register the file type, to leave the sample, to restore a backup, to unpack a project.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};

use eframe::egui::{Context, Panel, Ui};

use reibun_project::Project;
use reibun_text::error::Result;

use super::backend::guarded;
use super::commands::Command;
use super::{App, theme};
use crate::desktop::system;
use crate::environment::Environment;
use crate::notice::Notice;

/// In the home folder, once registering has been offered.
const OFFERED: &str = "registration-offered";

/// A project to open, perhaps, and what to say.
type OfferResult = (Option<PathBuf>, String);

pub(crate) struct Offers {
    registration: bool,
    stays_with_sample: bool,
    /// A project whose store is damaged.
    pub(crate) damaged: Option<PathBuf>,
    pub(crate) pending: Option<Receiver<Result<OfferResult>>>,
}

impl Offers {
    pub(crate) fn new(Environment { home, is_registered, .. }: &Environment) -> Self {
        let registration = !is_registered
            && std::fs::create_dir_all(home).and_then(|()| std::fs::File::create_new(home.join(OFFERED))).is_ok();
        Self { registration, stays_with_sample: false, damaged: None, pending: None }
    }

    fn start(&mut self, context: &Context, work: impl FnOnce() -> Result<OfferResult> + Send + 'static) {
        let ((sender, receiver), context) = (channel(), context.clone());
        std::thread::spawn(move || sender.send(guarded(work)).map(|()| context.request_repaint()).is_ok());
        self.pending = Some(receiver);
    }
}

impl App {
    pub(crate) fn register(&mut self, context: &Context) {
        self.offers.registration = false;
        self.offers.start(context, || Ok((None, system::register()?)));
    }

    pub(crate) fn unpack(&mut self, context: &Context, pack: PathBuf) {
        self.offers.start(context, move || {
            let (earlier, project) =
                (Some(pack.with_extension("")).filter(|own| own.is_dir()), Project::unpack(&pack, None)?);
            let advice = match earlier {
                Some(earlier) => {
                    format!("This is a fresh copy: any work that you did before is in {}.", earlier.display())
                }
                None => "Next time, open that file and not the pack.".to_owned(),
            };
            let text = format!("Unpacked as {}. {advice}", project.display());
            Ok((Some(project), text))
        });
    }
}

pub(crate) fn show(ui: &mut Ui, app: &mut App) {
    let context = &ui.ctx().clone();
    if let Some(outcome) = app.offers.pending.as_ref().and_then(|pending| pending.try_recv().ok()) {
        app.offers.pending = None;
        let notice = outcome.map_or_else(Notice::error, |(project, text)| {
            project.into_iter().for_each(|project| app.open(context, project, None));
            Notice::note(text)
        });
        app.tell(notice);
    }
    let mut offer = |id: &'static str, text: &str, [yes, no]: [&str; 2]| {
        let content = |ui: &mut Ui| {
            ui.label(text);
            [ui.button(yes).clicked(), ui.button(no).clicked()]
        };
        Panel::top(id)
            .frame(theme::bar(ui).fill(theme::colours(ui).current))
            .show(ui, |ui| ui.horizontal(content).inner)
            .inner
    };
    if app.offers.registration {
        match offer("registration", "Open Reibun projects with a double-click?", ["Set that up", "No, thanks"]) {
            [true, _] => app.register(context),
            [_, is_declined] => app.offers.registration = !is_declined,
        }
    }
    if app.is_greeting && app.workspace.is_some() && !app.offers.stays_with_sample {
        let text = "This is a sample to try. A project of your own starts from a document and any memories.";
        match offer("sample", text, ["New project…", "Stay with the sample"]) {
            [true, _] => app.run_command(context, Command::NewProject),
            [_, stays] => app.offers.stays_with_sample = stays,
        }
    }
    if let Some(project) = app.offers.damaged.clone() {
        match offer(
            "restore",
            "The store is damaged. Its newest backup can take its place, and the damaged file is kept.",
            ["Restore the backup", "Not now"],
        ) {
            [true, _] if app.close() => {
                app.offers.start(context, move || Project::restore(&project).map(|text| (Some(project), text)))
            }
            [_, true] => app.offers.damaged = None,
            _ => {}
        }
    }
}
