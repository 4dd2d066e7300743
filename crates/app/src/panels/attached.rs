//! The memories and termbases that the project reads besides its own: their order, names and penalties.

use std::path::PathBuf;

use eframe::egui::{Button, Context, DragValue, Grid, Label, RichText, ScrollArea, Ui};

use reibun_project::attached::{MOST_PENALTY, Standing};

use crate::backend::{Event, Queues};
use crate::commands::Command;
use crate::dialogs::{Answer, modal};
use crate::theme::{LARGE, MEDIUM, colours};
use crate::widgets::{clicked_once, counted, field, footer, heading, hint};

const WIDTH: f32 = 760.0;
const NAME_WIDTH: f32 = 170.0;
const CONTENTS_WIDTH: f32 = 250.0;

pub(crate) struct AttachedList(Vec<Standing>);

enum ListEdit {
    /// With the one above.
    Swap(usize),
    Detach(usize),
}

pub(crate) fn attach(paths: Vec<PathBuf>, queues: &Queues) {
    for path in paths {
        queues.change(move |project| {
            project.reload()?;
            let name = project.attachments_mut().attach(&path, None, None)?.attachment.name;
            Ok(Event::ProjectFileChanged(format!("“{name}” is attached. File > Attached memories sets its penalty.")))
        });
    }
}

impl AttachedList {
    pub(crate) fn of(standings: &[Standing]) -> Self {
        Self(standings.to_vec())
    }

    /// Gives the command to go on with, once the list is saved.
    pub(crate) fn show(&mut self, context: &Context, queues: &Queues) -> Answer<Option<Command>> {
        let ((adds, (is_saved, is_cancelled)), is_closed) = modal(context, "Attached memories", WIDTH, |ui| {
            hint(
                ui,
                "The project reads these too, and never changes them. Its own wording comes first, then that of the \
                 lowest penalty, then that of the higher row.",
            );
            ui.add_space(MEDIUM);
            if self.0.is_empty() {
                ui.label("Nothing is attached yet.");
            } else {
                let area = ScrollArea::vertical().max_height(context.content_rect().height() / 2.0);
                area.auto_shrink([false, true]).show(ui, |ui| self.show_rows(ui));
            }
            ui.add_space(MEDIUM);
            let is_ready = self.0.iter().all(|own| !own.attachment.name.trim().is_empty());
            (
                ui.add_enabled(is_ready, Button::new("Attach a memory or termbase…")).clicked(),
                footer(ui, "Save", is_ready),
            )
        });
        if !(adds || is_saved) {
            return Answer::none(is_cancelled || is_closed);
        }
        let list: Vec<_> = self.0.iter().map(|own| own.attachment.clone()).collect();
        queues.change(move |project| {
            project.attachments_mut().set(list).map(|()| Event::ProjectFileChanged(String::new()))
        });
        Answer::Given(adds.then_some(Command::Attach))
    }

    fn show_rows(&mut self, ui: &mut Ui) {
        let (count, mut step) = (self.0.len(), None);
        Grid::new("attached").spacing([LARGE, MEDIUM]).show(ui, |ui| {
            ["Name", "Penalty", "Holds"].into_iter().for_each(|name| heading(ui, name));
            ui.end_row();
            for (at, standing) in self.0.iter_mut().enumerate() {
                step = show_row(ui, standing, at, count).or(step.take());
                ui.end_row();
            }
        });
        match step {
            Some(ListEdit::Swap(at)) => self.0.swap(at - 1, at),
            Some(ListEdit::Detach(at)) => drop(self.0.remove(at)),
            None => {}
        }
    }
}

fn show_row(
    ui: &mut Ui,
    Standing { attachment, contents }: &mut Standing,
    at: usize,
    count: usize,
) -> Option<ListEdit> {
    let name = attachment.name.clone();
    ui.horizontal(|ui| {
        ui.set_min_width(NAME_WIDTH);
        field(ui, &mut attachment.name, &format!("Name of memory {}", at + 1), "Name", NAME_WIDTH)
            .on_hover_text(&attachment.path)
    });
    ui.add(DragValue::new(&mut attachment.penalty).range(0..=MOST_PENALTY).suffix("%"))
        .accessible_name(format!("Penalty of {name}"))
        .on_hover_text("What is taken off the percentage of its matches");
    let text = match contents {
        Ok([pairs, terms]) => RichText::new(format!("{}, {}", counted(*pairs, "pair"), counted(*terms, "term"))),
        Err(cause) => RichText::new(format!("Left out: {cause}")).color(colours(ui).bad),
    };
    ui.vertical(|ui| {
        ui.set_width(CONTENTS_WIDTH);
        ui.add(Label::new(text).wrap());
    });
    let buttons = |ui: &mut Ui| {
        let mut button = |text: &str, is_enabled: bool| {
            clicked_once(&ui.add_enabled(is_enabled, Button::new(text)).accessible_name(format!("{text}: {name}")))
        };
        let steps = [
            button("Up", at > 0).then_some(ListEdit::Swap(at)),
            button("Down", at + 1 < count).then_some(ListEdit::Swap(at + 1)),
            button("Detach", true).then_some(ListEdit::Detach(at)),
        ];
        steps.into_iter().flatten().next()
    };
    ui.horizontal(buttons).inner
}
