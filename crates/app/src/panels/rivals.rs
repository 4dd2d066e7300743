//! A segment's other translations, under its editor.

use eframe::egui::{Frame, Label, RichText, Ui, vec2};

use reibun_project::{Rival, RivalKind, Work};
use reibun_text::tags;

use crate::request::Request;
use crate::theme::{RADIUS, SMALL, colours};
use crate::widgets::clicked_once;

pub(super) fn title(rival: &Rival) -> String {
    match (rival.kind, rival.author.as_str()) {
        (RivalKind::Colleague, "") => "A colleague's version".into(),
        (RivalKind::Colleague, author) => format!("{author}'s version"),
        (RivalKind::Earlier, "") => "An earlier version".into(),
        (RivalKind::Earlier, author) => format!("{author}'s earlier version"),
        (RivalKind::Overruled, _) => "Before the file brought its approved translation".into(),
        (RivalKind::BeforeReview, _) => "Before the review was accepted".into(),
        (RivalKind::Part, _) => "A part, as it was translated before".into(),
    }
}

pub(super) fn show(ui: &mut Ui, work: &Work) -> Option<Request> {
    let mut request = None;
    for rival in &work.rivals {
        let frame = Frame::new().fill(ui.visuals().panel_fill).corner_radius(RADIUS).inner_margin(SMALL);
        frame.show(ui, |ui| {
            ui.set_width(ui.available_width());
            (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (vec2(2.0 * SMALL, 0.0), 0.0);
            ui.horizontal_wrapped(|ui| {
                ui.label(RichText::new(title(rival)).small().color(colours(ui).warning));
                let link = |ui: &mut Ui, verb: &str| {
                    let name = format!("{verb}: {}", tags::plain(&rival.text));
                    clicked_once(&ui.link(RichText::new(verb).small()).accessible_name(&name))
                };
                if !work.locked && link(ui, "Take") {
                    request = Some(Request::TakeRival(rival.clone()));
                }
                if link(ui, "Drop") {
                    request = Some(Request::DropRival(rival.clone()));
                }
            });
            ui.add(Label::new(tags::plain(&rival.text)).wrap());
        });
    }
    request
}
