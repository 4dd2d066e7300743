//! Colours, spacing and type. Colour is never the only signal, and the pieces' colours are those of
//! Okabe and Ito, which colour-blind readers can tell apart.

use std::sync::Arc;

use eframe::egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Frame, Margin, Stroke, TextStyle,
    Theme, Ui, Visuals, vec2,
};

/// The one spacing scale.
pub(crate) const SMALL: f32 = 4.0;
pub(crate) const MEDIUM: f32 = 8.0;
pub(crate) const LARGE: f32 = 16.0;
pub(crate) const RADIUS: f32 = 4.0;

const REGULAR: &str = "Noto Sans";
const BOLD: &str = "Noto Sans Bold";
const HAN: &str = "Han";

/// As on Windows and macOS. egui's own is shorter than many people click.
const DOUBLE_CLICK_SECONDS: f64 = 0.5;

pub(crate) struct Colours {
    pub(crate) accent: Color32,
    pub(crate) good: Color32,
    pub warning: Color32,
    pub(crate) bad: Color32,
    pub text: Color32,
    pub(crate) faint: Color32,
    pub line: Color32,
    pub(crate) paper: Color32,
    pub(crate) panel: Color32,
    /// Behind the current row and the chosen proposal.
    pub current: Color32,
}

const fn hex(rgb: u32) -> Color32 {
    Color32::from_rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

const LIGHT: Colours = Colours {
    accent: hex(0x0b63b0),
    good: hex(0x007a5a),
    warning: hex(0x9a5b00),
    bad: hex(0xc03a00),
    text: hex(0x1c2128),
    faint: hex(0x59626c),
    line: hex(0xd8dde3),
    paper: hex(0xffffff),
    panel: hex(0xf5f6f8),
    current: hex(0xe8f1fb),
};

const DARK: Colours = Colours {
    accent: hex(0x6cb6ff),
    good: hex(0x4cc9a0),
    warning: hex(0xf0b545),
    bad: hex(0xff8c5a),
    text: hex(0xe3e7ec),
    faint: hex(0x98a2ad),
    line: hex(0x363c44),
    paper: hex(0x191c21),
    panel: hex(0x22262c),
    current: hex(0x213044),
};

pub(crate) fn colours(ui: &Ui) -> &'static Colours {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

pub(crate) fn piece_colour(piece: usize) -> Color32 {
    hex([0x56b4e9, 0xe69f00, 0x009e73, 0xcc79a7, 0xc9bb1e, 0x0072b2, 0xd55e00][piece % 7])
}

/// A piece's colour as a background for text.
pub(crate) fn piece_tint(piece: usize, is_lit: bool) -> Color32 {
    piece_colour(piece).gamma_multiply(if is_lit { 0.6 } else { 0.26 })
}

/// For the user's own text, which is a little larger than the window's.
pub(crate) fn text_font() -> FontId {
    FontId::proportional(14.5)
}

/// The bold face, in which `TextFormat::italics` can slant text as in the regular one.
pub(crate) fn bold_font(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

pub(crate) fn can_show(context: &Context, letter: char) -> bool {
    context.fonts_mut(|fonts| fonts.has_glyph(&text_font(), letter))
}

pub(crate) fn bar(ui: &Ui) -> Frame {
    Frame::new().fill(colours(ui).panel).inner_margin(Margin::symmetric(MEDIUM as i8, SMALL as i8))
}

pub(crate) fn pane(ui: &Ui) -> Frame {
    Frame::new().fill(colours(ui).panel).inner_margin(MEDIUM)
}

/// egui's own face is light, and too faint for a day's reading. It stays for the signs that Noto Sans lacks.
pub(crate) fn fonts(han: Option<FontData>) -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let mut fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    if let Some(han) = han {
        fonts.font_data.insert(HAN.to_owned(), Arc::new(han));
        fallbacks.push(HAN.to_owned());
    }
    for (name, bytes, family) in [
        (REGULAR, notosans::REGULAR_TTF, FontFamily::Proportional),
        (BOLD, notosans::BOLD_TTF, FontFamily::Name(BOLD.into())),
    ] {
        fonts.font_data.insert(name.to_owned(), Arc::new(FontData::from_static(bytes)));
        fonts.families.insert(family, [vec![name.to_owned()], fallbacks.clone()].concat());
    }
    fonts
}

/// Inside a pane of the dock.
pub(crate) fn tool() -> Frame {
    Frame::new().inner_margin(Margin { bottom: 0, ..Margin::symmetric(MEDIUM as i8, SMALL as i8 + 2) })
}

pub(crate) fn install(context: &Context) {
    context.set_fonts(fonts(None));
    for (theme, colours, mut visuals) in [(Theme::Light, LIGHT, Visuals::light()), (Theme::Dark, DARK, Visuals::dark())]
    {
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) =
            (colours.panel, colours.panel, colours.paper);
        (visuals.hyperlink_color, visuals.warn_fg_color, visuals.error_fg_color) =
            (colours.accent, colours.warning, colours.bad);
        visuals.weak_text_color = Some(colours.faint);
        visuals.selection.bg_fill = colours.paper.lerp_to_gamma(colours.accent, 0.25);
        visuals.selection.stroke = Stroke::new(1.0, colours.accent);
        visuals.window_stroke = Stroke::new(1.0, colours.line);
        // A blinking cursor would wake an idle window.
        visuals.text_cursor.blink = false;
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke = Stroke::new(1.0, colours.line);
        widgets.inactive.bg_stroke = Stroke::new(1.0, colours.line);
        widgets.inactive.weak_bg_fill = colours.paper;
        for widget in [
            &mut widgets.noninteractive,
            &mut widgets.inactive,
            &mut widgets.hovered,
            &mut widgets.active,
            &mut widgets.open,
        ] {
            (widget.fg_stroke.color, widget.corner_radius) = (colours.text, CornerRadius::same(RADIUS as u8));
        }
        context.set_visuals_of(theme, visuals);
    }
    context.options_mut(|options| options.input_options.max_double_click_delay = DOUBLE_CLICK_SECONDS);
    context.all_styles_mut(|style| {
        style.spacing.item_spacing = vec2(MEDIUM, SMALL);
        style.spacing.button_padding = vec2(MEDIUM, SMALL - 1.0);
        style.spacing.window_margin = Margin::same(LARGE as i8);
        style.spacing.interact_size.y = 22.0;
        let sizes = [(TextStyle::Small, 11.5), (TextStyle::Body, 13.0), (TextStyle::Button, 13.0)];
        style.text_styles.insert(TextStyle::Heading, bold_font(17.0));
        style.text_styles.extend(sizes.map(|(name, size)| (name, FontId::proportional(size))));
    });
}
