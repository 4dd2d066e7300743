//! The system's file dialog, awaited on a thread of its own.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use eframe::egui::Context;

/// Where the system has no dialog, rfd answers "nothing" faster than a person could.
const FASTEST_CANCEL: Duration = Duration::from_millis(700);

pub(crate) enum Picked {
    Files(Vec<PathBuf>),
    Cancelled,
    Unavailable,
}

pub(crate) struct Picker(Receiver<Picked>);

impl Picker {
    /// With `save_as`, asks for a file to write; otherwise for files to read.
    pub(crate) fn open(context: &Context, title: &str, extensions: &[&str], save_as: Option<&Path>) -> Self {
        let mut dialog = rfd::AsyncFileDialog::new().set_title(title);
        if !extensions.is_empty() {
            dialog = dialog.add_filter(extensions.join(", "), extensions).add_filter("All files", &["*"]);
        }
        let answer: std::pin::Pin<Box<dyn Future<Output = Option<Vec<rfd::FileHandle>>> + Send>> = match save_as {
            Some(path) => {
                let file = dialog
                    .set_directory(path.parent().unwrap_or(path))
                    .set_file_name(reibun_text::files::name(path))
                    .save_file();
                Box::pin(async { file.await.map(|file| vec![file]) })
            }
            None => Box::pin(dialog.pick_files()),
        };
        Self::awaiting(context, answer)
    }

    pub(crate) fn for_folders(context: &Context, title: &str) -> Self {
        Self::awaiting(context, rfd::AsyncFileDialog::new().set_title(title).pick_folders())
    }

    fn awaiting(
        context: &Context,
        answer: impl Future<Output = Option<Vec<rfd::FileHandle>>> + Send + 'static,
    ) -> Self {
        let ((sender, receiver), context, start) = (channel(), context.clone(), Instant::now());
        std::thread::spawn(move || {
            let _ = sender.send(match pollster::block_on(answer) {
                Some(files) => Picked::Files(files.iter().map(|file| file.path().to_owned()).collect()),
                None if start.elapsed() < FASTEST_CANCEL => Picked::Unavailable,
                None => Picked::Cancelled,
            });
            context.request_repaint();
        });
        Self(receiver)
    }

    /// The answer once there is one, which also ends the picker.
    pub(crate) fn poll(picker: &mut Option<Self>) -> Option<Picked> {
        picker.as_ref()?.0.try_recv().ok().inspect(|_| *picker = None)
    }
}

/// A path as people type or paste it: perhaps in quotes, perhaps from `~`.
pub(crate) fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    match (text.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(text),
    }
}
