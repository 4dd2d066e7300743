//! The ranked proposals.

use eframe::egui::{
    Align, Button, Frame, Label, Layout, Margin, Popup, RichText, Role, ScrollArea, Sense, SetOpenCommand, Stroke, Ui,
    UiBuilder, Vec2, WidgetInfo,
};

use reibun_project::import::ImportKind;
use reibun_project::types::translating::{Kind, Proposal};

use super::highlight::Highlight;
use super::suggestions;
use super::tracing::{describe, marked_text, show_flags, show_trace};
use crate::commands::Command;
use crate::desk::help::Help;
use crate::desk::suggestions::Offer;
use crate::provenance::provenance_line;
use crate::request::Request;
use crate::sources::{Absence, ProposalList};
use crate::theme::{MEDIUM, RADIUS, SMALL, colours};
use crate::widgets::{Mark, Marked, badge, heading, hint};

/// That of a card with one line of text, so that the others seldom move when the draft comes.
const HELD_HEIGHT: f32 = 38.0;
const GAUGE: Vec2 = Vec2::new(36.0, 5.0);

pub(crate) struct ProposalsPanel<'a> {
    pub(crate) help: &'a Help,
    pub(crate) highlight: &'a mut Highlight,
    pub(crate) is_memory_empty: bool,
    pub(crate) is_analysed: bool,
    /// Of the current segment.
    pub source: Option<&'a str>,
    /// What its tags are, by their numbers.
    pub(crate) tag_names: Vec<(usize, &'a str)>,
    /// Whether the first proposals are still on their way.
    pub(crate) is_waiting: bool,
    pub(crate) absent_draft: Option<Absence>,
}

impl ProposalsPanel<'_> {
    pub(crate) fn show(self, ui: &mut Ui) -> Option<Request> {
        let (list, source) = (&self.help.proposals, self.source.unwrap_or_default());
        let mut request = None;
        if self.source.is_none() && !self.is_memory_empty {
            hint(ui, "Proposals for the current segment will appear here.");
        } else if list.is_empty() && !list.is_held() && self.absent_draft.is_none() {
            request = self.show_why_empty(ui);
        }
        let content = |ui: &mut Ui| {
            if list.is_held() {
                request = held_place(ui, self.absent_draft.as_ref());
            } else if let Some(absence) = &self.absent_draft {
                request = show_absence(ui, absence);
            }
            for (rank, proposal) in list.ranked() {
                request =
                    card(ui, self.help, source, &self.tag_names, (rank, proposal), self.highlight).or(request.take());
            }
            phrases(ui, self.help).or(request)
        };
        ScrollArea::vertical().id_salt("proposals").auto_shrink(false).show(ui, content).inner
    }

    fn show_why_empty(&self, ui: &mut Ui) -> Option<Request> {
        if self.is_memory_empty {
            hint(
                ui,
                "The memory is empty. Import old translations, or just start: each segment that you confirm teaches Reibun.",
            );
            let buttons = |ui: &mut Ui| {
                let imports = ui.button("Import memory…").clicked().then_some(Command::Import(ImportKind::Memory));
                let connects = ui.button("Drafts from a service…").clicked().then_some(Command::ConnectService);
                imports.or(connects).map(Request::Command)
            };
            return ui.horizontal(buttons).inner;
        } else if self.is_waiting || self.help.is_finding_known() {
            return None;
        }
        let text = match self.help.phrases().next() {
            _ if !self.is_analysed => "No close match. Composed proposals follow once the memory is analysed.",
            Some(_) => "The memory has too little for a whole translation.",
            None => "The memory has nothing for this segment yet. It learns from your translation.",
        };
        hint(ui, text);
        None
    }
}

fn card_frame(ui: &Ui, is_chosen: bool) -> Frame {
    let stroke = Stroke::new(1.0, if is_chosen { colours(ui).accent } else { colours(ui).line });
    let margin = Margin::symmetric(MEDIUM as i8, SMALL as i8 + 1);
    Frame::new().fill(colours(ui).paper).stroke(stroke).corner_radius(RADIUS).inner_margin(margin)
}

/// Number 1 while the draft is on its way, and still if none comes, so that no other proposal changes its key.
fn held_place(ui: &mut Ui, absence: Option<&Absence>) -> Option<Request> {
    let content = |ui: &mut Ui| {
        ui.set_min_size(Vec2::new(ui.available_width(), HELD_HEIGHT));
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.y) = (16.0, 2.0);
        ui.label(RichText::new("1").small().weak());
        show_absence(ui, absence.unwrap_or(&Absence::Refused("No draft has come.".into())))
    };
    card_frame(ui, false).fill(colours(ui).panel).show(ui, content).inner
}

fn show_absence(ui: &mut Ui, absence: &Absence) -> Option<Request> {
    match absence {
        Absence::Awaited(provider) => {
            hint(ui, format!("Asking {provider} for a draft…"));
            None
        }
        Absence::Refused(reason) => {
            ui.add(Label::new(RichText::new(reason).small().color(colours(ui).warning)).wrap());
            let again = Button::new("Ask again").shortcut_text(Command::AskAgain.key_name(ui.ctx()));
            ui.add(again).accessible_name("Ask again").clicked().then_some(Request::Command(Command::AskAgain))
        }
    }
}

fn card(
    ui: &mut Ui,
    help: &Help,
    source: &str,
    names: &[(usize, &str)],
    (rank, proposal): (usize, &Proposal),
    highlight: &mut Highlight,
) -> Option<Request> {
    let (colours, is_chosen) = (colours(ui), rank == help.chosen);
    let (frame, mut request) = (card_frame(ui, is_chosen), None);
    let content = |ui: &mut Ui| {
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.y) = (16.0, 2.0);
        if ui.horizontal(|ui| header(ui, &help.proposals, rank, proposal)).inner {
            request = Some(Request::InsertProposal(rank));
        }
        let lit = highlight.lit.filter(|lit| lit.0 == rank).map(|lit| lit.1);
        let shows_pieces = lit.is_some() || (is_chosen && highlight.shows_pieces);
        let marked = marked_text(ui, proposal, shows_pieces, lit).named(names.to_vec());
        let (text, byte) = suggestions::mark(ui, marked, &proposal.text, &proposal.suggestions).show(ui);
        let piece = byte.and_then(|byte| {
            proposal.pieces.iter().position(|piece| piece.target.iter().any(|bytes| bytes.contains(&byte)))
        });
        if let Some(piece) = piece {
            highlight.point_at((rank, piece));
        }
        if let Some(number) = byte.and_then(|byte| suggestions::at_byte(&proposal.text, &proposal.suggestions, byte)) {
            help.point_at(Offer { rank: Some(rank), number });
            text.clone()
                .on_hover_ui_at_pointer(|ui| suggestions::explain(ui, &proposal.text, &proposal.suggestions[number]));
        } else if let Some(byte) = byte
            && !proposal.is_recalled()
        {
            text.clone().on_hover_ui_at_pointer(|ui| show_trace(ui, proposal, byte, help.provider.as_deref()));
        }
        if text.clicked() {
            ui.data_mut(|data| data.insert_temp(text.id, piece));
            request = Some(Request::ChooseProposal(rank));
        }
        let clicked = ui.data(|data| data.get_temp::<Option<usize>>(text.id)).flatten();
        if let Some((number, piece)) = clicked
            .and_then(|number| Some((number, proposal.pieces.get(number)?)))
            .filter(|(_, piece)| !piece.alternatives.is_empty())
        {
            Popup::menu(&text)
                .open_memory(text.clicked().then_some(SetOpenCommand::Bool(true)))
                .at_pointer_fixed()
                .accessible_name("Other translations")
                .show(|ui| {
                    heading(ui, "Other translations");
                    for (alternative, _) in
                        piece.alternatives.iter().enumerate().filter(|(_, text)| ui.button(*text).clicked())
                    {
                        request = Some(Request::SwapPiece { rank, piece: number, alternative });
                    }
                });
        }
        show_flags(ui, proposal, source);
        if let Some(doubt) = help.proposals.doubt(rank) {
            ui.label(RichText::new(doubt).small().color(colours.warning));
        } else if let Some((example, _)) =
            proposal.main_example.as_ref().filter(|_| matches!(proposal.kind, Kind::Fuzzy | Kind::Repaired))
        {
            let [_, theirs] = help.proposals.differences(rank);
            let source = Marked::minor(ui, &example.source).mark(theirs, Mark::Underline(colours.faint));
            source.show(ui).0.on_hover_text("The example's source. What the current segment lacks is marked.");
        }
        if let Some(provenance) = &proposal.provenance {
            provenance_line(ui, provenance);
        }
    };
    let response =
        ui.scope_builder(UiBuilder::new().id_salt(rank).sense(Sense::CLICK), |ui| frame.show(ui, content)).response;
    let is_clicked = response.accessible_name(format!("Proposal {}", rank + 1)).clicked();
    request.or(is_clicked.then_some(Request::ChooseProposal(rank)))
}

/// Returns whether the proposal is to be inserted.
fn header(ui: &mut Ui, list: &ProposalList, rank: usize, proposal: &Proposal) -> bool {
    let colours = colours(ui);
    let (kind, colour) = match proposal.kind {
        _ if list.is_superseded(rank) => ("earlier draft", colours.faint),
        Kind::Exact if proposal.same_context => ("context", colours.good),
        Kind::Exact => ("exact", colours.good),
        Kind::Fuzzy => ("fuzzy", colours.warning),
        Kind::Repaired => ("repaired", colours.accent),
        Kind::Draft => ("untouched draft", colours.accent),
        Kind::Mended => ("mended draft", colours.accent),
        Kind::Composed => ("composed", colours.accent),
    };
    let small = |text: String| RichText::new(text).small();
    ui.label(small((rank + 1).to_string()).weak());
    // Rounding must not make a guess look certain.
    let most = if proposal.kind == Kind::Exact { 100 } else { 99 };
    match proposal.main_example.as_ref().filter(|_| proposal.is_recalled() || proposal.kind == Kind::Repaired) {
        Some((_, percent)) => {
            badge(ui, &format!("{kind} {}%", most.min(*percent)), colour)
                .on_hover_text("How close the source of the match is");
        }
        None => drop(badge(ui, kind, colour)),
    }
    let is_best_draft = list.best_draft() == Some(rank);
    let command = match proposal.kind {
        Kind::Draft | Kind::Mended if is_best_draft && rank > 0 => Command::InsertDraft,
        Kind::Draft if rank > 0 && !list.is_superseded(rank) => Command::InsertUntouchedDraft,
        _ => Command::InsertProposal(rank),
    };
    let insert = |ui: &mut Ui| {
        let link = ui.link(small(command.key_name(ui.ctx())));
        gauge(ui, most.min((100.0 * proposal.confidence).round() as u8));
        link.accessible_name(format!("Insert proposal {}", rank + 1)).on_hover_text("Insert it").clicked()
    };
    ui.with_layout(Layout::right_to_left(Align::Center), insert).inner
}

fn gauge(ui: &mut Ui, percent: u8) {
    let (bar, response) = ui.allocate_exact_size(GAUGE, Sense::hover());
    let filled = bar.with_max_x(bar.left() + bar.width() * f32::from(percent) / 100.0);
    ui.painter().rect_filled(bar, RADIUS, colours(ui).line);
    ui.painter().rect_filled(filled, RADIUS, colours(ui).faint);
    response.widget_info(|| WidgetInfo::labeled(Role::Meter, true, format!("{percent}% sure")));
    response.on_hover_text(format!("You can probably keep {percent}% of this text"));
}

/// Where no whole translation is offered: the terms, and the other words that the project knows.
fn phrases(ui: &mut Ui, help: &Help) -> Option<Request> {
    help.known.first()?;
    let mut request = None;
    ui.add_space(MEDIUM);
    heading(ui, "Known words");
    ui.horizontal_wrapped(|ui| {
        for (rank, ([source, target], origin)) in help.phrases().enumerate() {
            let button =
                Button::new(format!("{source} = {target}")).shortcut_text(Command::InsertTerm(rank).key_name(ui.ctx()));
            if ui
                .add(button)
                .accessible_name(format!("Insert {target}"))
                .on_hover_text(describe(origin, None))
                .clicked()
            {
                request = Some(Request::Insert(target.to_owned()));
            }
        }
    });
    request
}
