//! Everything that the window can do, with its name and keys. Menus, the palette and the list of keys
//! are all drawn from this one table.

use eframe::egui::{Context, Event, Key, KeyboardShortcut, Modifiers, ThemePreference};

use reibun_project::import::ImportKind;

#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) enum Page {
    Alignment,
    Cognates,
    Rules,
    Pairing,
    Mining,
    Memory,
    Termbase,
    Review,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) enum Command {
    NewProject,
    OpenProject,
    CloseProject,
    AddDocument,
    AddFolder,
    ReplaceDocument,
    RemoveDocument,
    Import(ImportKind),
    FindDictionaries,
    Attach,
    ListAttached,
    ExportTranslation,
    ExportFolder,
    ExportMemory,
    /// The pairs that the memory's page lists. Only that page offers it.
    ExportSelection,
    ExportTerms,
    ExportAnalysis,
    ImportTrees,
    ExportTrees,
    ExportFigure,
    OpenWordList,
    ExportRules,
    Pack,
    Unpack,
    Merge,
    Register,
    About,
    Quit,
    Undo,
    Redo,
    RecentChanges,
    Find,
    Replace,
    Confirm,
    ConfirmAndStep,
    InsertProposal(usize),
    InsertTerm(usize),
    InsertDraft,
    InsertUntouchedDraft,
    AskAgain,
    TakeSuggestion,
    DismissSuggestion,
    CopySource,
    Clear,
    InsertTag,
    Next,
    Previous,
    Down,
    Up,
    PageDown,
    PageUp,
    GoTo,
    SelectDown,
    SelectUp,
    SelectAll,
    PushToTwins,
    NextUnconfirmed,
    NextDocument,
    Split,
    Join,
    ToggleLock,
    TakeRival,
    DropRival,
    Note,
    Concordance,
    NewTerm,
    ConnectService,
    Team,
    Pretranslate,
    CheckAll,
    ChooseChecks,
    Analyse,
    ExportReview,
    ImportReview,
    Explain,
    Align,
    Open(Page),
    Palette,
    TogglePieces,
    FoldTrees,
    Preview,
    ResetLayout,
    Theme(ThemePreference),
    LargerText,
    SmallerText,
    NormalText,
    Keys,
}

pub(crate) const MENUS: [&str; 6] = ["File", "Edit", "Segment", "Tools", "View", "Help"];

/// For a command that only makes sense as a key.
const NO_MENU: &str = "";

const OTHER_IMPORTS: u8 = 10;
const OTHER_EXPORTS: u8 = 11;
/// The groups that stand in a submenu, with its name.
pub(crate) const SUBMENUS: [(u8, &str); 2] = [(OTHER_IMPORTS, "Other imports"), (OTHER_EXPORTS, "Other exports")];

pub(crate) struct CommandEntry {
    pub command: Command,
    pub(crate) menu: &'static str,
    /// Entries of one group stand together in their menu.
    pub group: u8,
    pub(crate) label: String,
    pub(crate) keys: Vec<KeyboardShortcut>,
}

impl CommandEntry {
    pub(crate) fn key_names(&self, context: &Context) -> String {
        self.keys.iter().map(|keys| context.format_shortcut(keys)).collect::<Vec<_>>().join(", ")
    }
}

pub(crate) fn table() -> &'static [CommandEntry] {
    static TABLE: std::sync::LazyLock<Vec<CommandEntry>> = std::sync::LazyLock::new(build_table);
    &TABLE
}

fn build_table() -> Vec<CommandEntry> {
    use Command::*;
    // COMMAND is Cmd on macOS and Ctrl elsewhere.
    let [ctrl, shifted, alt, bare] =
        [Modifiers::COMMAND, Modifiers::COMMAND | Modifiers::SHIFT, Modifiers::ALT, Modifiers::NONE]
            .map(|modifiers| move |key: Key| KeyboardShortcut::new(modifiers, key));
    let mut table = Vec::new();
    let mut add = |menu: &'static str, group: u8, command: Command, label: &str, keys: &[KeyboardShortcut]| {
        table.push(CommandEntry { command, menu, group, label: label.to_owned(), keys: keys.to_vec() });
    };
    add("File", 0, NewProject, "New project…", &[ctrl(Key::N)]);
    add("File", 0, OpenProject, "Open project…", &[ctrl(Key::O)]);
    add("File", 0, CloseProject, "Close project", &[]);
    add("File", 1, AddDocument, "Add document…", &[shifted(Key::O)]);
    add("File", 1, AddFolder, "Add folder…", &[]);
    add("File", 1, ReplaceDocument, "Replace with a new version…", &[]);
    add("File", 1, RemoveDocument, "Remove this document", &[]);
    add("File", 2, Import(ImportKind::Memory), "Import memory…", &[ctrl(Key::I)]);
    add("File", 2, Attach, "Attach a memory or termbase…", &[]);
    add("File", 2, ListAttached, "Attached memories…", &[]);
    add("File", 2, Import(ImportKind::Terms), "Import terms…", &[]);
    add("File", OTHER_IMPORTS, Import(ImportKind::Dictionary), "Import dictionary…", &[]);
    add("File", OTHER_IMPORTS, FindDictionaries, "Use an installed dictionary", &[]);
    add("File", OTHER_IMPORTS, Import(ImportKind::Thesaurus), "Import thesaurus…", &[]);
    add("File", OTHER_IMPORTS, Import(ImportKind::Drafts), "Import drafts…", &[]);
    add("File", OTHER_IMPORTS, ImportTrees, "Import trees and links…", &[]);
    add("File", 3, ExportTranslation, "Export translation…", &[ctrl(Key::E)]);
    add("File", 3, ExportFolder, "Export the whole folder…", &[]);
    add("File", OTHER_EXPORTS, ExportMemory, "Export memory…", &[]);
    add("File", OTHER_EXPORTS, ExportTerms, "Export terms…", &[]);
    add("File", OTHER_EXPORTS, ExportAnalysis, "Export analysis as CSV…", &[]);
    add("File", OTHER_EXPORTS, ExportTrees, "Export trees and links…", &[]);
    add("File", OTHER_EXPORTS, ExportFigure, "Export the alignment as a figure…", &[]);
    add("File", 4, Pack, "Pack for a colleague…", &[]);
    add("File", 4, Unpack, "Unpack a project…", &[]);
    add("File", 4, Merge, "Merge a colleague's work…", &[]);
    add("File", 4, Team, "Team…", &[]);
    add("File", 5, Quit, "Quit", &[ctrl(Key::Q)]);
    add("Edit", 0, Undo, "Undo", &[ctrl(Key::Z)]);
    add("Edit", 0, Redo, "Redo", &[ctrl(Key::Y), shifted(Key::Z)]);
    add("Edit", 0, RecentChanges, "Recent changes…", &[]);
    add("Edit", 1, Find, "Find and filter", &[ctrl(Key::F)]);
    add("Edit", 1, Replace, "Find and replace…", &[ctrl(Key::H), shifted(Key::H)]);
    add("Edit", 2, SelectDown, "Select down to the next segment", &[shifted(Key::ArrowDown)]);
    add("Edit", 2, SelectUp, "Select up to the previous segment", &[shifted(Key::ArrowUp)]);
    add("Edit", 2, SelectAll, "Select all shown segments", &[shifted(Key::A)]);
    add("Segment", 0, Confirm, "Confirm and go to the next unconfirmed", &[ctrl(Key::Enter)]);
    add("Segment", 0, ConfirmAndStep, "Confirm and go to the next row", &[shifted(Key::Enter)]);
    add("Segment", 0, PushToTwins, "Update the repetitions", &[shifted(Key::R)]);
    add("Segment", 0, CopySource, "Copy source", &[ctrl(Key::Insert), shifted(Key::S)]);
    add("Segment", 0, InsertTag, "Insert the next tag", &[ctrl(Key::Comma), bare(Key::F9)]);
    add("Segment", 0, Clear, "Clear translation", &[alt(Key::Delete)]);
    for (rank, key) in (1..=9).filter_map(|number: usize| Some((number - 1, Key::from_name(&number.to_string())?))) {
        add("Segment", 1, InsertProposal(rank), &format!("Insert proposal {}", rank + 1), &[ctrl(key)]);
        add("Segment", 1, InsertTerm(rank), &format!("Insert term or known word {}", rank + 1), &[alt(key)]);
    }
    add("Segment", 2, InsertDraft, "Insert the machine's draft, mended", &[ctrl(Key::D)]);
    add("Segment", 2, InsertUntouchedDraft, "Insert the untouched draft", &[shifted(Key::D)]);
    add("Segment", 2, AskAgain, "Ask the service for a new draft", &[ctrl(Key::R)]);
    add("Segment", 2, TakeSuggestion, "Take the suggestion", &[alt(Key::Enter)]);
    add(
        "Segment",
        2,
        DismissSuggestion,
        "Dismiss the suggestion",
        &[KeyboardShortcut::new(Modifiers::ALT | Modifiers::SHIFT, Key::Enter)],
    );
    add("Segment", 3, Next, "Next segment", &[ctrl(Key::ArrowDown)]);
    add("Segment", 3, Previous, "Previous segment", &[ctrl(Key::ArrowUp)]);
    add("Segment", 3, NextUnconfirmed, "Next unconfirmed segment", &[ctrl(Key::U)]);
    add("Segment", 3, GoTo, "Go to segment…", &[ctrl(Key::G)]);
    add(NO_MENU, 0, Down, "Down from the last line", &[bare(Key::ArrowDown)]);
    add(NO_MENU, 0, Up, "Up from the first line", &[bare(Key::ArrowUp)]);
    add(NO_MENU, 0, PageDown, "A screen down", &[bare(Key::PageDown)]);
    add(NO_MENU, 0, PageUp, "A screen up", &[bare(Key::PageUp)]);
    add("Segment", 3, NextDocument, "Next document", &[ctrl(Key::PageDown)]);
    add("Segment", 4, Split, "Split at the cursor in the source", &[shifted(Key::T)]);
    add("Segment", 4, Join, "Join with the next", &[ctrl(Key::J)]);
    add("Segment", 4, ToggleLock, "Lock or unlock", &[ctrl(Key::L)]);
    add("Segment", 4, TakeRival, "Take the other version", &[]);
    add("Segment", 4, DropRival, "Drop the other version", &[]);
    add("Segment", 4, Note, "Write a note", &[shifted(Key::N)]);
    add("Tools", 0, Concordance, "Concordance", &[ctrl(Key::K), bare(Key::F3)]);
    add("Tools", 0, NewTerm, "New term from the selection", &[ctrl(Key::T)]);
    add("Tools", 0, Explain, "Explain the proposal", &[bare(Key::F2)]);
    add("Tools", 1, ConnectService, "Drafts from a service…", &[]);
    add("Tools", 1, Pretranslate, "Pre-translate…", &[]);
    add("Tools", 1, CheckAll, "Check the document", &[bare(Key::F8)]);
    add("Tools", 1, ChooseChecks, "Choose checks…", &[]);
    add("Tools", 1, Analyse, "Analyse the job", &[]);
    add("Tools", 1, ExportReview, "Export for review…", &[]);
    add("Tools", 1, ImportReview, "Import a reviewer's copy…", &[]);
    add("Tools", 1, Open(Page::Review), "Decide on the review", &[]);
    add("Tools", 2, Open(Page::Memory), "Browse the memory", &[shifted(Key::M)]);
    add("Tools", 2, Open(Page::Termbase), "Browse the termbase", &[shifted(Key::B)]);
    add("Tools", 2, Open(Page::Pairing), "Pair a document with its translation", &[]);
    add("Tools", 2, Open(Page::Mining), "Find terms", &[]);
    add("Tools", 3, Align, "Inspect the alignment", &[bare(Key::F4)]);
    add("Tools", 3, Open(Page::Rules), "Dictionary and rules", &[]);
    add("Tools", 3, Open(Page::Cognates), "Cognates and sound correspondences", &[]);
    add("View", 0, Palette, "Command palette", &[ctrl(Key::P), shifted(Key::P)]);
    add("View", 3, FoldTrees, "Fold or unfold the trees", &[bare(Key::F6)]);
    add("View", 3, Preview, "Preview the translation", &[bare(Key::F7)]);
    add("View", 3, TogglePieces, "Show or hide the colours of pieces", &[]);
    add("View", 3, ResetLayout, "Put the tools back in their places", &[]);
    add("View", 1, Theme(ThemePreference::Light), "Light theme", &[]);
    add("View", 1, Theme(ThemePreference::Dark), "Dark theme", &[]);
    add("View", 1, Theme(ThemePreference::System), "Theme of the system", &[]);
    add("View", 2, LargerText, "Larger text", &[ctrl(Key::Plus)]);
    add("View", 2, SmallerText, "Smaller text", &[ctrl(Key::Minus)]);
    add("View", 2, NormalText, "Normal text size", &[ctrl(Key::Num0)]);
    add("Help", 0, Keys, "Keys", &[bare(Key::F1)]);
    add("Help", 1, Register, "Open projects by double-click", &[]);
    add("Help", 1, About, "About Reibun", &[]);
    table
}

impl Command {
    pub(crate) fn needs_project(self) -> bool {
        use Command::*;
        !matches!(
            self,
            NewProject
                | OpenProject
                | Quit
                | Unpack
                | Register
                | About
                | Palette
                | Theme(_)
                | LargerText
                | SmallerText
                | NormalText
                | Keys
        )
    }

    /// Whether its keys belong to another text field while that has the focus.
    pub(crate) fn edits_text(self) -> bool {
        matches!(self, Self::Undo | Self::Redo | Self::Clear | Self::Down | Self::Up)
    }

    fn inserts_proposal(self) -> bool {
        matches!(self, Self::InsertProposal(_) | Self::InsertDraft | Self::InsertUntouchedDraft)
    }

    /// Its first keys, for a hint.
    pub(crate) fn key_name(self, context: &Context) -> String {
        let keys = table().iter().find(|entry| entry.command == self).and_then(|entry| entry.keys.first());
        keys.map(|keys| context.format_shortcut(keys)).unwrap_or_default()
    }
}

/// Takes the next command's keys out of this frame's input. Keys that follow typed text wait in
/// `postponed` for the next frame, so that all happens in the order in which it was typed.
/// So do keys that need an answer which `is_waiting` says is still on its way.
pub(crate) fn pressed(
    context: &Context,
    postponed: &mut Vec<Event>,
    is_waiting: bool,
    is_available: impl Fn(Command) -> bool,
) -> Option<Command> {
    let command_of = |event: &Event| {
        let Event::Key { key, pressed: true, modifiers, .. } = event else { return None };
        let matches = |keys: &KeyboardShortcut| keys.logical_key == *key && modifiers.matches_exact(keys.modifiers);
        table()
            .iter()
            .find(|entry| entry.keys.iter().any(matches))
            .map(|entry| entry.command)
            .filter(|&command| is_available(command) || (is_waiting && command.inserts_proposal()))
    };
    let is_typing = |event: &Event| {
        matches!(event, Event::Text(_) | Event::Paste(_) | Event::Ime(_) | Event::Key { pressed: true, .. })
    };
    let is_tab = |event: &Event| matches!(event, Event::Key { key: Key::Tab, pressed: true, .. });
    // These may move the focus, and the keys after them belong to its new place.
    let leaves_field =
        |event: &Event| matches!(event, Event::Key { key: Key::Enter | Key::Escape | Key::Tab, pressed: true, .. });
    let is_in_editor = context.memory(|memory| memory.has_focus(super::panels::editor_id()));
    let command = context.input_mut(|input| {
        let events = &mut input.events;
        events.splice(0..0, postponed.drain(..));
        let at = events.iter().position(|event| command_of(event).is_some() || leaves_field(event))?;
        let needs_answer =
            (is_in_editor && is_tab(&events[at])) || command_of(&events[at]).is_some_and(Command::inserts_proposal);
        // egui moves the focus by a Tab in another field only in the frame that brought it.
        let is_eguis = !is_in_editor && is_tab(&events[at]);
        let is_first = is_eguis || !(events[..at].iter().any(is_typing) || (is_waiting && needs_answer));
        postponed.extend(events.extract_if(at + usize::from(is_first).., |event| is_typing(event)));
        let command = command_of(events.get(at).filter(|_| is_first)?)?;
        events.remove(at);
        // With Alt, a digit also arrives as text.
        if let (Command::InsertTerm(rank), Some(Event::Text(text))) = (command, postponed.first())
            && *text == (rank + 1).to_string()
        {
            postponed.remove(0);
        }
        Some(command)
    });
    if !postponed.is_empty() {
        context.request_repaint();
    }
    command
}
