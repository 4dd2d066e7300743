//! The form that shares a project's memory with a team, and the team's place in the status bar.

use std::time::Duration;

use eframe::egui::{Align, Checkbox, Color32, Context, Frame, Label, Layout, RichText, TextEdit, Ui};

use reibun_services::Key;
use reibun_services::team::Address;
use reibun_text::error::Result;

use crate::backend::{Pending, Queues};
use crate::commands::Command;
use crate::dialogs::{Answer, modal};
use crate::request::Request;
use crate::team::{State, Team, TeamStatus};
use crate::theme::{MEDIUM, RADIUS, colours};
use crate::widgets::{FIELD_MARGIN, field, grouped, heading, hint, primary};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

pub(crate) struct Membership {
    pub name: String,
    /// With the password, if one was typed. Nothing for a user who works alone.
    pub team: Option<(Address, Option<Key>)>,
}

#[derive(Default)]
pub(crate) struct TeamForm {
    name: String,
    address: String,
    password: String,
    memory: String,
    /// For this address alone.
    has_agreed: bool,
    is_member: bool,
    reading: Pending<(String, Option<Address>)>,
}

impl TeamForm {
    pub(crate) fn new(queues: &Queues) -> Self {
        // A damaged record is mended by joining again.
        let reading = queues.ask(|core| Ok((core.project.user_name(), core.project.team().address().ok().flatten())));
        Self { reading, ..Self::default() }
    }

    pub(crate) fn show(&mut self, context: &Context, team: &Team) -> Answer<Membership> {
        if let Some((name, address)) = self.reading.take() {
            (self.name, self.is_member, self.has_agreed) = (name, address.is_some(), address.is_some());
            if let Some(address) = address {
                (self.memory, self.address) = (address.memory().to_owned(), address.with_memory("").to_string());
            }
        }
        let (answer, is_closed) = modal(context, "Team", 540.0, |ui| {
            if self.reading.is_waiting() {
                ui.disable();
            }
            hint(ui, "Share this project's memory and terms through a PostgreSQL server.");
            ui.add_space(MEDIUM);
            self.show_fields(ui);
            ui.add_space(MEDIUM);
            self.show_consent(ui);
            if let Some(standing) = team.standing() {
                ui.add(Label::new(RichText::new(explain(&standing)).color(colour(ui, &standing.state))).wrap());
            }
            ui.add_space(MEDIUM);
            ui.horizontal(|ui| self.show_buttons(ui)).inner
        });
        if is_closed { Answer::Cancelled } else { answer }
    }

    fn team(&self) -> Result<(Address, Option<Key>)> {
        let (address, password) = Address::parse(&self.address)?;
        let address = if self.memory.trim().is_empty() { address } else { address.with_memory(&self.memory) };
        Ok((address, Key::password(&self.password).or(password)))
    }

    fn show_fields(&mut self, ui: &mut Ui) {
        heading(ui, "Your name");
        field(ui, &mut self.name, "Your name", "Shown beside your translations", f32::INFINITY);

        heading(ui, "Address");
        if field(ui, &mut self.address, "Address", "postgresql://USER@HOST/DATABASE", f32::INFINITY).changed() {
            self.has_agreed = false;
        }

        heading(ui, "Password");
        let advice = if self.is_member { "Leave it empty to go on as before" } else { "Kept in the system's keychain" };
        let password = TextEdit::singleline(&mut self.password).password(true).hint_text(advice);
        ui.add(password.desired_width(f32::INFINITY).margin(FIELD_MARGIN)).accessible_name("Password");

        heading(ui, "Memory");
        field(ui, &mut self.memory, "Memory", "Only if the team has several for these languages", f32::INFINITY);
    }

    fn show_consent(&mut self, ui: &mut Ui) {
        let colours = colours(ui);
        let address = match self.team() {
            Ok((address, _)) => address,
            Err(_) if self.address.trim().is_empty() => return drop(hint(ui, "With no address, you work alone.")),
            Err(error) => return drop(ui.add(Label::new(RichText::new(error.to_string()).color(colours.bad)).wrap())),
        };
        let tint = colours.paper.lerp_to_gamma(colours.warning, 0.1);
        Frame::new().fill(tint).corner_radius(RADIUS).inner_margin(MEDIUM).show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.add(Label::new(address.statement()).wrap());
            // The usual box is too faint on this tint.
            let unticked = &mut ui.visuals_mut().widgets.inactive;
            (unticked.bg_fill, unticked.bg_stroke.color) = (colours.paper, colours.faint);
            ui.add(Checkbox::new(&mut self.has_agreed, format!("I agree to share them through {}", address.host())));
        });
    }

    fn show_buttons(&self, ui: &mut Ui) -> Answer<Membership> {
        let name = self.name.clone();
        if self.is_member && ui.button("Leave the team").clicked() {
            return Answer::Given(Membership { name, team: None });
        }
        let team = self.team().ok().filter(|_| self.has_agreed);
        let is_alone = self.address.trim().is_empty();
        let is_ready = is_alone || team.is_some();
        let action = if is_alone || self.is_member { "Save" } else { "Join" };
        let buttons = |ui: &mut Ui| {
            (ui.add_enabled_ui(is_ready, |ui| primary(ui, action)).inner.clicked(), ui.button("Cancel").clicked())
        };
        match ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner {
            (true, _) => Answer::Given(Membership { name, team }),
            (_, is_cancelled) => Answer::none(is_cancelled),
        }
    }
}

fn colour(ui: &Ui, state: &State) -> Color32 {
    match state {
        State::Refused(_) => colours(ui).bad,
        State::Offline(_) | State::ReadOnly => colours(ui).warning,
        State::Connecting | State::Busy | State::Synced => colours(ui).faint,
    }
}

fn explain(TeamStatus { address, state, .. }: &TeamStatus) -> String {
    match state {
        State::Connecting => format!("Connecting to {}…", address.host()),
        State::Busy => format!("Exchanging changes with {}…", address.host()),
        State::Synced => format!("In step with {}.", address.host()),
        State::ReadOnly => "Your role may only read the team's memory, so your changes stay local.".into(),
        State::Offline(reason) => format!("{reason} Your changes are kept, and sent when it is back."),
        State::Refused(reason) => reason.clone(),
    }
}

pub(super) fn show_team(ui: &mut Ui, team: &Team) -> Option<Request> {
    let standing = team.standing()?;
    let state = match standing.state {
        State::Connecting => "connecting".into(),
        State::Busy => {
            ui.ctx().request_repaint_after(PROGRESS_INTERVAL);
            let (stage, share) = team.progress().state();
            format!("{}, {:.0}%", stage.to_lowercase(), 100.0 * share)
        }
        State::Synced => "synced".into(),
        State::ReadOnly => "read only".into(),
        State::Offline(_) => "offline".into(),
        State::Refused(_) => "refused".into(),
    };
    let waiting = if standing.waiting > 0 { format!(", {} waiting", grouped(standing.waiting)) } else { String::new() };
    ui.separator();
    let link = ui.link(RichText::new(format!("Team: {state}{waiting}")).color(colour(ui, &standing.state)));
    link.on_hover_text(explain(&standing)).clicked().then_some(Request::Command(Command::Team))
}
