//! The layout of an open project, with one file for each panel.

mod analysis;
mod browser;
mod checks;
mod concordance;
mod correction;
mod editor;
mod filter;
mod grid;
mod pretranslate;
mod proposals;
mod replace;
mod status;
mod terms;
mod trees;
mod why;

use eframe::egui::{CentralPanel, Frame, Key, Panel, ScrollArea, TextEdit, Ui};

use super::commands::Command;
use super::theme::{self, SMALL, colours};
use super::widgets::banner;
use super::workspace::Workspace;
use crate::project::quote::Quote;
pub(super) use editor::editor_id;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Tab {
    #[default]
    Why,
    Terms,
    Concordance,
    Checks,
    Note,
}

/// A piece of a proposal, by their numbers.
type PieceId = (usize, usize);

#[derive(Default)]
pub(super) struct Panels {
    pub(super) grid: grid::Grid,
    /// Whether the trees show the chosen proposal although a translation is typed.
    pub(super) trees_show_proposal: bool,
    pub(super) quote: Option<Quote>,
    tab: Tab,
    /// Asks the tab to focus its first field.
    tab_wants_focus: bool,
    /// The piece under the pointer in the last frame, which every panel lights up; and in this one.
    pub(super) lit: Option<PieceId>,
    pointed_at: Option<PieceId>,
    new_term: terms::NewTerm,
    concordance: concordance::Search,
    browser: Option<browser::Browser>,
    correction: Option<correction::Correction>,
    replace: Option<replace::Replace>,
    /// The least confidence, while the dialog is open.
    pretranslate: Option<u8>,
}

impl Panels {
    pub(super) fn show_tab(&mut self, tab: Tab, with_focus: bool) {
        (self.tab, self.tab_wants_focus) = (tab, with_focus);
    }

    pub(super) fn has_dialog(&self) -> bool {
        self.quote.is_some()
            || self.browser.is_some()
            || self.correction.is_some()
            || self.replace.is_some()
            || self.pretranslate.is_some()
    }
}

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace, composing: bool) -> Option<Command> {
    let panels = &mut workspace.panels;
    if std::mem::replace(&mut panels.lit, panels.pointed_at.take()) != panels.lit {
        ui.ctx().request_repaint();
    }
    workspace.is_covered |= panels.has_dialog();
    if !workspace.is_covered && workspace.pages.shown.is_none() && ui.input(|input| input.key_pressed(Key::Escape)) {
        workspace.caret.wanted = Some(workspace.caret.in_target.end);
        workspace.notice = None;
    }
    Panel::bottom("status").frame(theme::bar(ui)).show(ui, |ui| status::show(ui, workspace));
    if workspace.notice.is_some() {
        Panel::top("notice").frame(Frame::new()).show(ui, |ui| banner(ui, &mut workspace.notice));
    }
    let command = match workspace.pages.shown {
        Some(page) => super::pages::show(ui, workspace, page),
        None => show_segments(ui, workspace, composing),
    };
    let context = ui.ctx();
    browser::show(context, workspace);
    correction::show(context, workspace);
    replace::show(context, workspace);
    pretranslate::show(context, workspace);
    if workspace.panels.pointed_at != workspace.panels.lit {
        context.request_repaint();
    }
    command.or(analysis::show(context, workspace))
}

fn show_segments(ui: &mut Ui, workspace: &mut Workspace, composing: bool) -> Option<Command> {
    let (size, mut command) = (ui.available_size(), None);
    Panel::right("help")
        .frame(Frame::new())
        .resizable(true)
        .default_size(430.0)
        .size_range(340.0..=size.x.max(800.0) * 0.6)
        .show(ui, |ui| {
            let tabs = Panel::bottom("tabs")
                .frame(theme::pane(ui))
                .resizable(true)
                .default_size(320.0)
                .size_range(120.0..=size.y.max(400.0) - 120.0);
            tabs.show(ui, |ui| show_tabs(ui, workspace));
            CentralPanel::default().frame(theme::pane(ui)).show(ui, |ui| command = proposals::show(ui, workspace));
        });
    let trees = Panel::bottom("trees")
        .frame(theme::pane(ui))
        .resizable(true)
        .default_size(260.0)
        .size_range(60.0..=size.y.max(400.0) - 140.0);
    trees.show(ui, |ui| trees::show(ui, workspace));
    CentralPanel::default()
        .frame(Frame::new().fill(colours(ui).paper))
        .show(ui, |ui| command = command.or(grid::show(ui, workspace, composing)));
    command
}

fn show_tabs(ui: &mut Ui, workspace: &mut Workspace) {
    let with_count = |name: &str, count: usize| if count > 0 { format!("{name} ({count})") } else { name.to_owned() };
    let findings =
        workspace.documents.get(workspace.shown).and_then(|open| open.findings.get(open.current)).map_or(0, Vec::len);
    let has_note = workspace.segment().is_some_and(|segment| !segment.work.note.is_empty());
    let names = [
        (Tab::Why, "Why".to_owned()),
        (Tab::Terms, with_count("Terms", workspace.help.terms.len())),
        (Tab::Concordance, "Concordance".to_owned()),
        (Tab::Checks, with_count("Checks", findings)),
        (Tab::Note, with_count("Note", has_note.into())),
    ];
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        names.into_iter().for_each(|(tab, name)| drop(ui.selectable_value(&mut workspace.panels.tab, tab, name)));
    });
    ui.add_space(SMALL);
    let (tab, wants_focus) = (workspace.panels.tab, std::mem::take(&mut workspace.panels.tab_wants_focus));
    if wants_focus {
        workspace.caret.wanted = None;
    }
    ScrollArea::vertical().id_salt(tab as u8).auto_shrink(false).show(ui, |ui| match tab {
        Tab::Why => why::show(ui, workspace),
        Tab::Terms => terms::show(ui, workspace, wants_focus),
        Tab::Concordance => concordance::show(ui, workspace, wants_focus),
        Tab::Checks => checks::show(ui, workspace),
        Tab::Note => show_note(ui, workspace, wants_focus),
    });
}

fn show_note(ui: &mut Ui, workspace: &mut Workspace, wants_focus: bool) {
    let (Some(mut note), at) = (workspace.segment().map(|segment| segment.work.note.clone()), workspace.current())
    else {
        return;
    };
    let input = TextEdit::multiline(&mut note)
        .hint_text("A note on this segment. It is not exported.")
        .desired_width(f32::INFINITY);
    let input = ui.add(input).accessible_name("Note on the segment");
    if wants_focus {
        input.request_focus();
    }
    if input.changed() {
        workspace.edit(|document| document.annotate(at, note), false);
    }
}
