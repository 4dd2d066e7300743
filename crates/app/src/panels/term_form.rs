//! The dialog that adds a term or edits one.

use eframe::egui::{Context, Key, KeyboardShortcut, Modifiers, ScrollArea, TextEdit, Ui};

use reibun_text::records::{Entry, EntryKind};
use reibun_text::spelling::capitalise;

use crate::backend::{Event, Queues};
use crate::dialogs::{Answer, modal};
use crate::theme::{MEDIUM, SMALL};
use crate::widgets::{FIELD_MARGIN, field, footer, heading, hint, submitted};
use crate::wrapped_rows::{Width, cells};

const WIDTH: f32 = 520.0;
/// Of the definition and of the note, so that a long one leaves the buttons in sight.
const MOST_HEIGHT: f32 = 120.0;

pub(crate) struct TermForm {
    /// Nothing for a new term.
    old: Option<Entry>,
    term: Entry,
    is_edited: bool,
    has_focused: bool,
}

impl TermForm {
    pub(crate) fn adding([source, target]: &[String; 2]) -> Self {
        Self { old: None, term: Entry::new(EntryKind::Term, source, target), is_edited: false, has_focused: false }
    }

    pub(crate) fn editing(term: Entry) -> Self {
        Self { old: Some(term.clone()), term, is_edited: false, has_focused: false }
    }

    /// Saves the term itself, and so only tells whether it is still open.
    pub(crate) fn show(&mut self, context: &Context, queues: &Queues) -> Answer<()> {
        let (title, action) = if self.old.is_some() { ("Edit the term", "Save") } else { ("New term", "Add term") };
        let ((is_saved, is_cancelled), is_closed) = modal(context, title, WIDTH, |ui| {
            let is_entered = self.show_texts(ui) | self.show_status(ui) | self.show_explanations(ui);
            let is_ready = [&self.term.headword, &self.term.value].iter().all(|text| !text.trim().is_empty());
            let (is_accepted, is_cancelled) = footer(ui, action, is_ready);
            (is_accepted || (is_entered && is_ready), is_cancelled)
        });
        if is_saved {
            let Entry { kind, headword, value, definition, note } = &self.term;
            let (old, term) = (self.old.clone(), Entry::new(*kind, headword, value).explained(definition, note));
            if old.as_ref() != Some(&term) {
                queues.change(move |project| {
                    project.terms_mut().save(old.as_ref(), &term).map(|()| Event::MemoryChanged)
                });
            }
            return Answer::Given(());
        }
        // A stray click beside the dialog must not cost what was typed in it.
        let is_stray = self.is_edited && context.input(|input| input.pointer.any_click());
        Answer::none(is_cancelled || (is_closed && !is_stray))
    }

    /// Each of these three returns whether Enter was pressed in it.
    fn show_texts(&mut self, ui: &mut Ui) -> bool {
        let mut inputs = Vec::new();
        cells(ui, &[Width::Share(0.5); 2], MEDIUM, |ui, column| {
            let (text, head, name) = match column {
                0 => (&mut self.term.headword, "Source", "Term"),
                _ => (&mut self.term.value, "Translation", "Term's translation"),
            };
            heading(ui, head);
            inputs.push(field(ui, text, name, "", f32::INFINITY));
        });
        self.is_edited |= inputs.iter().any(|input| input.changed());
        let is_entered = inputs.iter().any(|input| submitted(ui, input));
        // Enter leads on to the text that is still lacking.
        if is_entered || (!ui.is_sizing_pass() && !std::mem::replace(&mut self.has_focused, true)) {
            inputs[usize::from(!self.term.headword.trim().is_empty())].request_focus();
        }
        is_entered
    }

    fn show_status(&mut self, ui: &mut Ui) -> bool {
        ui.add_space(MEDIUM);
        heading(ui, "Status");
        let mut is_entered = false;
        ui.horizontal(|ui| {
            for (kind, name) in EntryKind::STATUSES {
                let choice = ui.radio_value(&mut self.term.kind, kind, capitalise(name));
                self.is_edited |= choice.changed();
                is_entered |= choice.has_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            }
        });
        let meaning = match self.term.kind {
            EntryKind::Forbidden => "Proposals avoid it, and the check reports it.",
            EntryKind::Admitted => "The check accepts it in place of the preferred translation.",
            _ => "Proposals use it, and the check asks for it.",
        };
        hint(ui, meaning);
        is_entered
    }

    fn show_explanations(&mut self, ui: &mut Ui) -> bool {
        let mut is_entered = false;
        ui.add_space(SMALL);
        for (name, text) in [("Definition", &mut self.term.definition), ("Note", &mut self.term.note)] {
            ui.add_space(SMALL);
            heading(ui, name);
            let input = TextEdit::multiline(text)
                .desired_rows(2)
                .desired_width(f32::INFINITY)
                .margin(FIELD_MARGIN)
                .return_key(KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter));
            let area = ScrollArea::vertical().id_salt(name).max_height(MOST_HEIGHT).min_scrolled_height(0.0);
            let input = area.show(ui, |ui| ui.add(input)).inner.accessible_name(name);
            self.is_edited |= input.changed();
            is_entered |=
                input.has_focus() && ui.input(|input| input.key_pressed(Key::Enter) && !input.modifiers.shift);
        }
        is_entered
    }
}
