//! The two languages of a new project, which its files suggest.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use eframe::egui::{Context, Ui};

use reibun_project::types::files::{language_guess, trados};
use reibun_text::error::TextError;
use reibun_text::language::{Language, code_of_name};
use reibun_text::{SOURCE, TARGET};

use crate::widgets::{field, submitted};

const NAMES: [&str; 2] = ["Source language", "Target language"];

#[derive(Default)]
pub(super) struct LanguageFields {
    /// Names or tags, as typed.
    texts: [String; 2],
    /// What the files suggested last. A new guess replaces that, and never what the user wrote.
    guessed: [String; 2],
    /// The documents and the memories that it was made from.
    read: [Vec<PathBuf>; 2],
    /// The target languages of a package.
    offered: Vec<Language>,
    guessing: Option<Receiver<Guess>>,
}

#[derive(Default)]
struct Guess {
    languages: [Option<Language>; 2],
    offered: Vec<Language>,
}

/// "English", or "English (en-US)" where the name alone would lose part of the tag.
fn write(language: &Language) -> String {
    match language.name() {
        name if read(name).is_ok_and(|own| own == *language) => name.to_owned(),
        name => format!("{name} ({language})"),
    }
}

fn read(text: &str) -> Result<Language, TextError> {
    let text = text.trim();
    match text.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')) {
        Some((_, tag)) => tag.parse(),
        // A short word is a tag, even if some language is called so.
        None => code_of_name(text).filter(|_| text.len() > 3).as_deref().unwrap_or(text).parse(),
    }
}

impl LanguageFields {
    pub(super) fn languages(&self) -> Result<[Language; 2], TextError> {
        Ok([read(&self.texts[SOURCE])?, read(&self.texts[TARGET])?])
    }

    pub(super) fn first_empty(&self) -> Option<usize> {
        self.texts.iter().position(|text| text.trim().is_empty())
    }

    pub(super) fn is_guessing(&self) -> bool {
        self.guessing.is_some()
    }

    pub(super) fn are_guessed(&self) -> bool {
        self.texts.iter().zip(&self.guessed).any(|(text, guessed)| !text.is_empty() && text == guessed)
    }

    /// Reads the files on a thread of its own whenever they change, and takes in what they say.
    pub(super) fn follow(&mut self, context: &Context, files: [&Vec<PathBuf>; 2]) {
        if files != self.read.each_ref() {
            self.read = files.map(Vec::clone);
            let ((sender, receiver), context, [documents, memories]) = (channel(), context.clone(), self.read.clone());
            std::thread::spawn(move || {
                let offered = documents.iter().map(|path| trados::targets(path)).find(|own| !own.is_empty());
                let languages = language_guess::guess(&documents, &memories);
                let _ = sender.send(Guess { languages, offered: offered.unwrap_or_default() });
                context.request_repaint();
            });
            self.guessing = Some(receiver);
        }
        let Guess { languages, offered } = match self.guessing.as_ref().map(Receiver::try_recv) {
            None | Some(Err(TryRecvError::Empty)) => return,
            Some(answer) => answer.unwrap_or_default(),
        };
        (self.guessing, self.offered) = (None, offered);
        for ((text, guessed), language) in self.texts.iter_mut().zip(&mut self.guessed).zip(languages) {
            if text.trim().is_empty() || text == guessed {
                *guessed = language.as_ref().map(write).unwrap_or_default();
                text.clone_from(guessed);
            }
        }
    }

    pub(super) fn awaits_choice(&self) -> bool {
        self.offered.len() > 1 && self.texts[TARGET].trim().is_empty()
    }

    /// A package's target languages where it has several, as a row of a grid. Returns whether one was chosen.
    pub(super) fn show_offered(&mut self, ui: &mut Ui) -> bool {
        if self.offered.len() < 2 {
            return false;
        }
        ui.label("In the package");
        let mut is_chosen = false;
        ui.horizontal_wrapped(|ui| {
            for name in self.offered.iter().map(write) {
                if ui.radio(self.texts[TARGET] == name, name.as_str()).clicked() {
                    (self.texts[TARGET], is_chosen) = (name, true);
                }
            }
        });
        ui.end_row();
        is_chosen
    }

    /// One side, as a row of a grid. Returns whether the user goes on from it.
    pub(super) fn show(&mut self, ui: &mut Ui, side: usize, width: f32, takes_focus: bool) -> bool {
        let (name, text) = (NAMES[side], &mut self.texts[side]);
        ui.label(name);
        let row = ui.horizontal(|ui| {
            let input = field(ui, text, name, "A name such as Japanese, or a tag such as pt-BR", width);
            if takes_focus {
                input.request_focus();
            }
            let list = |ui: &mut Ui| Language::known().find(|language| ui.button(language.name()).clicked());
            let menu = ui.menu_button("Choose…", list);
            menu.response.accessible_name(format!("Choose the {}", name.to_lowercase()));
            let chosen = menu.inner.flatten().inspect(|language| *text = write(language));
            chosen.is_some() || submitted(ui, &input)
        });
        ui.end_row();
        row.inner
    }
}
