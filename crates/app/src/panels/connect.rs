//! The form that connects a project to a service for drafts. It reaches no address before the user has agreed to it.

use std::sync::Arc;

use eframe::egui::{Align, Checkbox, ComboBox, Context, Frame, Grid, Label, Layout, RichText, TextEdit, Ui};

use reibun_services::{Client, Failure, Key, Keys, PRESETS, Protocol, Scope, Service};
use reibun_text::language::Language;
use reibun_text::progress::Progress;

use crate::backend::{Pending, Queues};
use crate::dialogs::{Answer, modal};
use crate::theme::{LARGE, MEDIUM, RADIUS, colours};
use crate::widgets::{FIELD_MARGIN, counted, field, hint, primary};

const FIELD_WIDTH: f32 = 462.0;
const MODEL_WIDTH: f32 = 340.0;

pub(crate) enum Decision {
    Connect { service: Service, key: Option<Key>, style_note: String },
    Disconnect { forgets_key: bool },
}

/// What the server has answered to the form.
enum Reply {
    Models(Vec<String>),
    /// A sample sentence, and its translation.
    Sample([String; 2]),
}

pub(crate) struct ConnectForm {
    protocol: Protocol,
    address: String,
    key: String,
    model: String,
    style_note: String,
    /// For this protocol and address alone.
    has_agreed: bool,
    connected: Option<Service>,
    models: Vec<String>,
    /// What the last question to the server has led to.
    outcome: Option<Result<String, String>>,
    reading: Pending<(Option<Service>, String)>,
    asking: Pending<Result<Reply, Failure>>,
    progress: Arc<Progress>,
    keys: Keys,
    languages: [Language; 2],
}

impl ConnectForm {
    pub(crate) fn new(keys: Keys, languages: [Language; 2], queues: &Queues) -> Self {
        let reading = queues.ask(|core| {
            core.project.reload()?;
            Ok((core.project.drafts().connection()?, core.project.drafts().style_note().to_owned()))
        });
        Self {
            protocol: PRESETS[0].protocol,
            address: PRESETS[0].url.to_owned(),
            key: String::new(),
            model: String::new(),
            style_note: String::new(),
            has_agreed: false,
            connected: None,
            models: Vec::new(),
            outcome: None,
            reading,
            asking: Pending::default(),
            progress: Arc::default(),
            keys,
            languages,
        }
    }

    pub(crate) fn show(&mut self, context: &Context, queues: &Queues) -> Answer<Decision> {
        self.receive();
        let (answer, is_closed) = modal(context, "Drafts from a service", 540.0, |ui| {
            if self.reading.is_waiting() {
                ui.disable();
            }
            hint(ui, "A service drafts each segment, and Reibun mends that from your memory and terms.");
            ui.add_space(MEDIUM);
            Grid::new("service").spacing([LARGE, MEDIUM]).show(ui, |ui| self.show_fields(ui, queues));
            ui.add_space(MEDIUM);
            self.show_consent(ui, queues);
            self.show_outcome(ui);
            ui.add_space(MEDIUM);
            ui.horizontal(|ui| self.show_buttons(ui, queues)).inner
        });
        if is_closed { Answer::Cancelled } else { answer }
    }

    fn service(&self) -> reibun_text::error::Result<Service> {
        let model = if self.protocol.has_models() { self.model.trim() } else { "" };
        Service::new(self.protocol, self.address.trim(), model)
    }

    /// The only way to a service that may be reached.
    fn agreed_service(&self) -> Option<Service> {
        if self.has_agreed { self.service().ok() } else { None }
    }

    fn receive(&mut self) {
        if let Some((connected, style_note)) = self.reading.take() {
            if let Some(service) = &connected {
                (self.protocol, self.has_agreed) = (service.protocol(), true);
                (self.address, self.model) = (service.url().to_owned(), service.model().to_owned());
            }
            (self.connected, self.style_note) = (connected, style_note);
        }
        let Some(reply) = self.asking.take() else { return };
        self.outcome = Some(match reply {
            Ok(Reply::Sample([sample, translation])) => Ok(format!("It works: “{sample}” became “{translation}”")),
            Ok(Reply::Models(models)) => {
                if let ([only], "") = (&models[..], self.model.trim()) {
                    self.model = only.clone();
                }
                self.models = models;
                Ok(format!("The server has {}.", counted(self.models.len(), "model")))
            }
            Err(failure) if failure.scope == Scope::Segment => Err(format!("Its answer was of no use. {failure}")),
            Err(failure) => Err(failure.to_string()),
        });
    }

    fn ask(
        &mut self,
        queues: &Queues,
        work: impl FnOnce(Client, &Progress) -> Result<Reply, Failure> + Send + 'static,
    ) {
        self.stop_asking();
        let Some(service) = self.agreed_service() else { return };
        let (typed_key, keys, progress) = (Key::new(&self.key), self.keys.clone(), self.progress.clone());
        self.asking = queues.detach(move |_| {
            let key = typed_key.or_else(|| keys.get(&service));
            Ok(work(Client::new(service, key), &progress))
        });
    }

    fn list_models(&mut self, queues: &Queues) {
        self.ask(queues, |client, progress| client.models(progress).map(Reply::Models));
    }

    fn stop_asking(&mut self) {
        std::mem::take(&mut self.progress).cancel();
        (self.asking, self.outcome) = (Pending::default(), None);
    }

    /// What was agreed to, and learned, of one address says nothing of the next.
    fn forget_address(&mut self) {
        self.stop_asking();
        self.has_agreed = false;
        self.models.clear();
    }

    fn show_fields(&mut self, ui: &mut Ui, queues: &Queues) {
        ui.label("Service");
        self.show_presets(ui);
        ui.end_row();

        ui.label("Address");
        if field(ui, &mut self.address, "Address", "As the service's own instructions give it", FIELD_WIDTH).changed() {
            self.forget_address();
        }
        ui.end_row();

        ui.label("Key");
        let is_connected = self.connected.as_ref().is_some_and(|own| own.url() == self.address.trim());
        let advice = match PRESETS.iter().find(|preset| preset.url == self.address) {
            _ if is_connected => "Leave it empty to go on as before",
            Some(preset) if preset.needs_key => "The API key from your account",
            Some(_) => "Usually none is needed",
            None => "If the service gave you one",
        };
        let key = TextEdit::singleline(&mut self.key).password(true).hint_text(advice).desired_width(FIELD_WIDTH);
        ui.add(key.margin(FIELD_MARGIN)).accessible_name("Key");
        ui.end_row();

        if self.protocol.has_models() {
            ui.label("Model");
            ui.horizontal(|ui| self.show_models(ui, queues));
            ui.end_row();
        }
        if self.protocol.takes_examples() {
            ui.label("Style note");
            let note = TextEdit::multiline(&mut self.style_note)
                .hint_text("Such as: Formal address. Leave product names as they are.")
                .desired_rows(2)
                .desired_width(FIELD_WIDTH);
            ui.add(note.margin(FIELD_MARGIN)).accessible_name("Style note");
            ui.end_row();
        }
    }

    fn show_presets(&mut self, ui: &mut Ui) {
        let other = |protocol: Protocol| format!("Another address: {}", protocol.name());
        let mut choices: Vec<_> = PRESETS.iter().map(|own| (own.name.to_owned(), own.protocol, own.url)).collect();
        choices.extend(Protocol::ALL.map(|protocol| (other(protocol), protocol, "")));
        let is_preset =
            |(_, protocol, url): &&(String, Protocol, &str)| *protocol == self.protocol && *url == self.address;
        let shown = choices.iter().find(is_preset).map_or(other(self.protocol), |(name, ..)| name.clone());
        let list = |ui: &mut Ui| {
            for (name, protocol, url) in choices {
                if ui.selectable_label(name == shown, &name).clicked() && name != shown {
                    (self.protocol, self.address) = (protocol, url.to_owned());
                    // One service must not get the key of another.
                    (self.key, self.model) = Default::default();
                    self.forget_address();
                }
            }
        };
        let presets = ComboBox::from_id_salt("preset").selected_text(&shown).width(FIELD_WIDTH).height(f32::INFINITY);
        presets.show_ui(ui, list).response.accessible_name("Service");
    }

    fn show_models(&mut self, ui: &mut Ui, queues: &Queues) {
        field(ui, &mut self.model, "Model", "Its name", MODEL_WIDTH);
        if self.models.is_empty() {
            let button = ui.add_enabled_ui(self.agreed_service().is_some(), |ui| ui.button("List the models")).inner;
            if button.on_disabled_hover_text("Agree below first").clicked() {
                self.list_models(queues);
            }
            return;
        }
        let list = |ui: &mut Ui| {
            for model in &self.models {
                ui.selectable_value(&mut self.model, model.clone(), model);
            }
        };
        let models = ComboBox::from_id_salt("models").selected_text("Choose").width(FIELD_WIDTH - MODEL_WIDTH - MEDIUM);
        models.show_ui(ui, list).response.accessible_name("Choose a model");
    }

    fn show_consent(&mut self, ui: &mut Ui, queues: &Queues) {
        let colours = colours(ui);
        let service = match self.service() {
            Ok(service) => service,
            Err(_) if self.address.trim().is_empty() => return drop(hint(ui, "Type the service's address.")),
            Err(error) => return drop(ui.add(Label::new(RichText::new(error.to_string()).color(colours.bad)).wrap())),
        };
        let tint = if service.leaves_machine() { colours.warning } else { colours.accent };
        let frame =
            Frame::new().fill(colours.paper.lerp_to_gamma(tint, 0.1)).corner_radius(RADIUS).inner_margin(MEDIUM);
        frame.show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.add(Label::new(service.statement()).wrap());
            // The usual box is too faint on this tint.
            let unticked = &mut ui.visuals_mut().widgets.inactive;
            (unticked.bg_fill, unticked.bg_stroke.color) = (colours.paper, colours.faint);
            let consent = format!("I agree that this project's text is sent to {}", service.host());
            if ui.add(Checkbox::new(&mut self.has_agreed, consent)).changed() {
                self.stop_asking();
                if self.protocol.has_models() {
                    self.list_models(queues);
                }
            }
        });
    }

    /// It always takes a line, so that the buttons stay where they are.
    fn show_outcome(&self, ui: &mut Ui) {
        let text = match &self.outcome {
            _ if self.asking.is_waiting() => RichText::new("Waiting for the server…").weak(),
            Some(Ok(text)) => RichText::new(text).color(colours(ui).good),
            Some(Err(text)) => RichText::new(text).color(colours(ui).bad),
            None if self.has_agreed => RichText::new("Test sends a sample sentence, and none of your text.").weak(),
            None => RichText::new("Nothing is sent there before you agree.").weak(),
        };
        ui.add(Label::new(text).wrap());
    }

    fn show_buttons(&mut self, ui: &mut Ui, queues: &Queues) -> Answer<Decision> {
        let service = self.agreed_service();
        if ui.add_enabled_ui(service.is_some(), |ui| ui.button("Test")).inner.clicked() {
            let languages = self.languages.clone();
            self.ask(queues, move |client, progress| client.test(languages.each_ref(), progress).map(Reply::Sample));
        }
        if self.connected.is_some() {
            for (name, forgets_key) in [("Disconnect", false), ("Disconnect and forget the key", true)] {
                if ui.button(name).clicked() {
                    return Answer::Given(Decision::Disconnect { forgets_key });
                }
            }
        }
        let action = if self.connected.is_some() { "Save" } else { "Connect" };
        let buttons = |ui: &mut Ui| {
            (
                ui.add_enabled_ui(service.is_some(), |ui| primary(ui, action)).inner.clicked(),
                ui.button("Cancel").clicked(),
            )
        };
        let (is_accepted, is_cancelled) = ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner;
        match service {
            Some(service) if is_accepted => {
                let (key, style_note) = (Key::new(&self.key), self.style_note.trim().to_owned());
                Answer::Given(Decision::Connect { service, key, style_note })
            }
            _ => Answer::none(is_cancelled),
        }
    }
}

impl Drop for ConnectForm {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
