//! The memory browser: search, edit and delete pairs, and take back a whole import.

use eframe::egui::{Align, Context, Label, Layout, RichText, ScrollArea, Ui, vec2};

use super::correction::Correction;
use crate::app::dialogs::modal;
use crate::app::theme::{LARGE, MEDIUM, colours};
use crate::app::widgets::{counted, field, heading, hint};
use crate::app::worker::{Core, Topic};
use crate::app::workspace::Workspace;
use crate::memory::pairs::{Hits, Pair};
use crate::memory::store::{Import, ImportId};
use crate::text::spelling::finder;

const WIDTH: f32 = 820.0;
const ROW: f32 = 22.0;
const MOST_ROWS: usize = 5000;

#[derive(Default)]
pub(super) struct Browser {
    text: String,
    hits: Hits,
    imports: Vec<Import>,
    /// The import whose removal waits for a second click.
    doomed: Option<ImportId>,
    has_focused: bool,
}

impl Workspace {
    pub(in crate::app) fn browse_memory(&mut self) {
        let finder = finder(self.panels.browser.get_or_insert_default().text.trim(), false);
        let search = move |core: &mut Core| {
            core.project.catch_up(&mut core.snapshot)?;
            Ok((core.snapshot.engine.pairs.search(finder.as_ref(), MOST_ROWS), core.project.store.imports()?))
        };
        self.worker.run(Some(Topic::Browser), search, |workspace, found| {
            if let Some(browser) = &mut workspace.panels.browser {
                (browser.hits, browser.imports) = found;
            }
        });
    }

    pub(super) fn memory_changed(&mut self) {
        self.look_up();
        if self.panels.browser.is_some() {
            self.browse_memory();
        }
    }
}

pub(super) fn show(context: &Context, workspace: &mut Workspace) {
    let Some(browser) = &mut workspace.panels.browser else { return };
    let (mut is_searched, mut taken_back) = (false, None);
    let closings = modal(context, "Memory", WIDTH, |ui| {
        ui.horizontal(|ui| {
            let input = field(ui, &mut browser.text, "Search the memory", "Search either language", 320.0);
            if !ui.is_sizing_pass() && !std::mem::replace(&mut browser.has_focused, true) {
                input.request_focus();
            }
            is_searched = input.changed();
            let Hits { pairs, total, is_partial } = &browser.hits;
            let listed = if pairs.len() < *total {
                format!(", of which the newest {} are listed", pairs.len())
            } else {
                String::new()
            };
            ui.weak(counted(*total, "pair") + if *is_partial { " or more" } else { "" } + &listed);
        });
        ui.add_space(MEDIUM);
        let height = (context.content_rect().height() - 380.0).max(120.0);
        let list =
            ScrollArea::vertical().id_salt("pairs").auto_shrink(false).min_scrolled_height(height).max_height(height);
        list.show_rows(ui, ROW, browser.hits.pairs.len(), |ui, rows| {
            for pair in browser.hits.pairs[rows].iter().filter(|pair| ui.horizontal(|ui| row(ui, pair)).inner) {
                workspace.panels.correction = Some(Correction::of(pair));
            }
        });
        ui.add_space(MEDIUM);
        heading(ui, "Imports");
        ScrollArea::vertical()
            .id_salt("imports")
            .max_height(4.0 * ROW)
            .auto_shrink([false, true])
            .show(ui, |ui| taken_back = imports(ui, browser));
        ui.add_space(MEDIUM);
        ui.button("Close").clicked()
    });
    if closings != (false, false) {
        workspace.panels.browser = None;
    } else if is_searched {
        workspace.browse_memory();
    } else if let Some(import) = taken_back {
        workspace.worker.run(
            None,
            move |core| core.project.store.take_back(import),
            |workspace, ()| workspace.memory_changed(),
        );
    }
}

/// Returns whether the pair is to be edited.
fn row(ui: &mut Ui, pair: &Pair) -> bool {
    for text in [&pair.source, &pair.target] {
        let size = vec2(WIDTH / 2.0 - 2.5 * LARGE, ROW);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            ui.add(Label::new(text).truncate());
        });
    }
    ui.link("Edit…").accessible_name(format!("Edit the pair {}", pair.source)).clicked()
}

fn imports(ui: &mut Ui, browser: &mut Browser) -> Option<ImportId> {
    if browser.imports.is_empty() {
        hint(ui, "Nothing has been imported.");
    }
    let mut taken_back = None;
    for import in &browser.imports {
        ui.horizontal(|ui| {
            ui.label(&import.file);
            let records = counted(import.records as usize, "record");
            ui.weak(format!("{records}, {} UTC", import.created.get(..16).unwrap_or_default().replace('T', " ")));
            if browser.doomed != Some(import.id) {
                browser.doomed = ui
                    .link("Take back…")
                    .accessible_name(format!("Take back {}", import.file))
                    .clicked()
                    .then_some(import.id)
                    .or(browser.doomed);
            } else if ui.button(RichText::new(format!("Remove {records}")).color(colours(ui).bad)).clicked() {
                taken_back = browser.doomed.take();
            } else if ui.button("Keep").clicked() {
                browser.doomed = None;
            }
        });
    }
    taken_back
}
