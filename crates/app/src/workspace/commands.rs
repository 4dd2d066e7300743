//! Hands commands, requests and chosen files to the part that they concern.

use std::path::PathBuf;

use reibun_project::bulk::Bulk;
use reibun_project::sharing;
use reibun_project::types::files::{Choices, trados};
use reibun_project::types::memory::Pair;
use reibun_project::types::translating::Kind;
use reibun_text::error::Error;
use reibun_text::{files, tags};

use super::Workspace;
use crate::backend::Event;
use crate::commands::Command;
use crate::commands::Page;
use crate::desk::selection::Pick;
use crate::dock::Tool;
use crate::error::WindowError;
use crate::jobs::{self, exports, folders, imports};
use crate::panels::attached::{self, AttachedList};
use crate::panels::{ConnectForm, Correction, GoTo, Pretranslate, Replace, TeamForm, TermForm};
use crate::purpose::Purpose;
use crate::request::Request;
use crate::sources::Absence;

impl Workspace {
    pub(crate) fn can(&self, command: Command) -> bool {
        use Command::*;
        let (documents, help) = (&self.desk.documents, &self.desk.help);
        let is_open = self.desk.memory.overview.is_some();
        let has_segment = documents.segment().is_some();
        let is_writable = documents.segment().is_some_and(|segment| !segment.work.locked);
        match command {
            CloseProject => true,
            // These read documents from the store again, which lacks the text that only the window has.
            Merge | RemoveDocument | ReplaceDocument if self.desk.saving.has_failed() => false,
            AddDocument | Import(_) | ExportMemory | ExportTerms | ImportTrees | ExportTrees | OpenWordList
            | ExportRules | Pack | Merge | RecentChanges | Align | Open(_) | ConnectService => is_open,
            AddFolder | ChooseChecks => is_open,
            ExportFolder => documents.folder_at_hand().is_some(),
            ExportSelection => self.pages.chosen_pairs().is_some(),
            FindDictionaries | Team | Attach | ListAttached => is_open,
            ExportReview | ImportReview => has_segment,
            ExportFigure => self.pages.alignment.has_pair(),
            Replace | Pretranslate | CheckAll | Analyse | ExportTranslation | ExportAnalysis => has_segment,
            Undo | Redo if self.pages.shown.is_some() || !has_segment => is_open,
            NewTerm if self.pages.shown == Some(Page::Termbase) => true,
            _ if self.pages.shown.is_some() => false,
            Concordance | NewTerm | FoldTrees | ResetLayout => is_open,
            RemoveDocument | ReplaceDocument => documents.path_at_hand().is_some(),
            InsertProposal(rank) => is_writable && rank < help.proposals.len(),
            InsertTerm(rank) => is_writable && rank < help.phrases().count(),
            InsertDraft => is_writable && (help.proposals.best_draft().is_some() || help.proposals.is_held()),
            TakeSuggestion | DismissSuggestion => is_writable && self.desk.offer_at_hand().is_some(),
            InsertUntouchedDraft => is_writable && help.proposals.untouched_draft().is_some(),
            AskAgain => {
                let is_exact = help.proposals.get(0).is_some_and(|best| best.kind == Kind::Exact);
                let is_awaited = matches!(self.desk.absent_draft(), Some(Absence::Awaited(_)));
                is_writable && !is_exact && !is_awaited && self.desk.sources.service.standing().is_some()
            }
            Up => self.desk.caret.at_edges[0],
            Down => self.desk.caret.at_edges[1],
            Confirm | Clear if self.desk.selection.count() > 0 => has_segment,
            Confirm | ConfirmAndStep | CopySource | Clear | InsertTag => is_writable,
            TakeRival | DropRival => is_writable && documents.segment().is_some_and(|own| !own.work.rivals.is_empty()),
            NextDocument => documents.open.len() > 1,
            _ => has_segment,
        }
    }

    pub(crate) fn run_command(&mut self, command: Command) {
        let Self { desk, dock, panels, pages, messages, backend, .. } = self;
        let selection = desk.caret.selected.each_ref().map(|text| tags::plain(text).into_owned());
        if matches!(command, Command::Replace | Command::Pretranslate | Command::CheckAll) {
            pages.shown = None;
        }
        let has_selection = desk.selection.count() > 0;
        let has_own_undo = match pages.shown {
            Some(page) => matches!(page, Page::Alignment | Page::Pairing | Page::Review),
            None => desk.documents.segment().is_some(),
        };
        match command {
            Command::RemoveDocument => panels.removal = desk.documents.remove_or_ask(&backend.queues),
            Command::RecentChanges => {
                desk.actions.refresh(&backend.queues);
                panels.shows_changes = true;
            }
            Command::Undo | Command::Redo if !has_own_undo => {
                let offered = desk.actions.offered().filter(|action| action.is_undone == (command == Command::Redo));
                let request = offered.cloned().map(Request::Reverse);
                self.serve(request);
            }
            Command::Undo | Command::Redo if pages.shown == Some(Page::Review) => {
                pages.review.travel(command == Command::Undo, desk, messages)
            }
            Command::Undo | Command::Redo if pages.shown.is_some() => {
                pages.travel(command == Command::Undo, &backend.queues)
            }
            Command::Undo | Command::Redo => desk.travel(command == Command::Undo, messages),
            Command::FindDictionaries => self.dictionaries.find_all(&backend.queues),
            Command::ListAttached => {
                panels.attached = desk.memory.overview.as_ref().map(|overview| AttachedList::of(&overview.attached))
            }
            Command::Align => self.align_segment(),
            Command::Open(page) => pages.open(page, backend, messages),
            Command::Confirm if has_selection => desk.edit_selection(Bulk::Confirm, messages),
            Command::Clear if has_selection => desk.edit_selection(Bulk::Clear, messages),
            Command::ToggleLock if has_selection => desk.toggle_selected_locks(messages),
            Command::Confirm | Command::ConfirmAndStep => {
                desk.confirm(panels.grid.rows(), command == Command::Confirm, messages)
            }
            Command::InsertProposal(rank) => desk.insert_proposal(rank),
            Command::InsertTerm(rank) => desk.insert_term(rank),
            Command::InsertDraft => desk.insert_draft(),
            Command::InsertUntouchedDraft => desk.insert_untouched_draft(),
            Command::TakeSuggestion => desk.offer_at_hand().into_iter().for_each(|own| desk.take_suggestion(own)),
            Command::DismissSuggestion => {
                desk.offer_at_hand().into_iter().for_each(|own| desk.dismiss_suggestion(own, messages))
            }
            Command::CopySource => desk.copy_source(),
            Command::Clear => desk.replace_text(String::new()),
            Command::InsertTag => desk.insert_tag(messages),
            Command::Next | Command::Down => desk.step(panels.grid.rows(), 1),
            Command::Previous | Command::Up => desk.step(panels.grid.rows(), -1),
            Command::PageDown => desk.step(panels.grid.rows(), panels.grid.page()),
            Command::PageUp => desk.step(panels.grid.rows(), -panels.grid.page()),
            Command::GoTo => panels.go_to = desk.documents.document().map(|own| GoTo::new(own.segments.len())),
            Command::SelectDown => desk.extend_selection(panels.grid.rows(), 1),
            Command::SelectUp => desk.extend_selection(panels.grid.rows(), -1),
            Command::SelectAll => desk.select(Pick::All, panels.grid.rows()),
            Command::PushToTwins => {
                let at = desk.twin_offer().map_or(desk.documents.current(), |offer| offer.segment);
                desk.push_to_twins(at, messages);
            }
            Command::NextUnconfirmed => desk.go_to_unconfirmed(panels.grid.rows(), messages),
            Command::NextDocument => desk.show_next_document(),
            Command::Split => {
                let byte = desk.caret.in_source;
                desk.recut("Split", |document, at| document.split(at, byte), messages);
            }
            Command::Join => desk.recut("Join", |document, at| document.join(at), messages),
            Command::TakeRival | Command::DropRival => {
                match desk.documents.segment().and_then(|own| own.work.rivals.first().cloned()) {
                    Some(rival) if command == Command::TakeRival => desk.take_rival(&rival),
                    Some(rival) => desk.edit(|document, at| document.drop_rival(at, &rival)),
                    None => {}
                }
            }
            Command::ToggleLock => desk.edit(|document, at| document.toggle_lock(at)),
            Command::Find => panels.grid.find(selection.into_iter().find(|text| !text.is_empty())),
            Command::Replace => panels.replace = Some(Replace::new(&selection[1])),
            Command::TogglePieces => panels.highlight.shows_pieces ^= true,
            Command::FoldTrees => dock.fold_or_unfold(Tool::Trees),
            Command::ResetLayout => dock.reset(),
            Command::Preview if dock.is_in_view(Tool::Preview) => dock.bring_forward(Tool::Trees),
            Command::Preview => dock.bring_forward(Tool::Preview),
            Command::Note => panels.wants_focus = Some(Tool::Note),
            Command::Explain if dock.is_in_view(Tool::Why) => dock.bring_forward(Tool::Trees),
            Command::Explain => dock.bring_forward(Tool::Why),
            Command::NewTerm => {
                let selection =
                    selection.map(|text| text.trim().trim_end_matches(['.', ',', ';', ':', '。', '、']).into());
                let texts = pages.sought_term().map_or(selection, |sought| [sought, String::new()]);
                panels.term = Some(TermForm::adding(&texts));
                dock.bring_forward(Tool::Terms);
            }
            Command::Concordance => match selection.into_iter().find(|text| !text.trim().is_empty()) {
                Some(text) => {
                    panels.concordance.search(text, &backend.queues);
                    dock.bring_forward(Tool::Concordance);
                }
                None => (panels.concordance, panels.wants_focus) = (Default::default(), Some(Tool::Concordance)),
            },
            Command::AskAgain => {
                (messages.notice, messages.status) = Default::default();
                desk.ask_service(true);
            }
            Command::Team => panels.team = Some(TeamForm::new(&backend.queues)),
            Command::ConnectService => {
                let (keys, overview) = (desk.sources.service.keys(), desk.memory.overview.as_ref());
                panels.connect = overview.map(|own| ConnectForm::new(keys, own.languages.clone(), &backend.queues));
            }
            Command::Pretranslate => {
                let dialog = |document| Pretranslate::new(document, &desk.sources.service, &backend.queues);
                panels.pretranslate = desk.documents.document().map(dialog);
            }
            Command::CheckAll => {
                dock.bring_forward(Tool::Checks);
                desk.stop_typing();
                desk.check_again();
            }
            Command::ChooseChecks => panels.chooses_checks = true,
            Command::Analyse => self.analyse(None),
            _ => {}
        }
    }

    pub(super) fn serve(&mut self, requests: impl IntoIterator<Item = Request>) {
        for request in requests {
            let can_insert =
                matches!(request, Request::InsertProposal(rank) if self.can(Command::InsertProposal(rank)));
            let Self { desk, panels, pages, messages, backend, .. } = self;
            match request {
                Request::Command(command) => self.chosen = Some(command),
                Request::GoTo(at) => desk.go_to(at),
                Request::GoToSpot(at, spot) => desk.go_to_spot(at, spot),
                Request::Select(pick) => desk.select(pick, panels.grid.rows()),
                Request::EditSelection(bulk) => desk.edit_selection(bulk, messages),
                Request::PushToTwins(at) => desk.push_to_twins(at, messages),
                Request::DeclineTwinOffer => desk.decline_twin_offer(),
                Request::Type(text) => desk.type_text(text),
                Request::StopTyping => desk.stop_typing(),
                Request::TakeSuggestion(offer) => desk.take_suggestion(offer),
                Request::DismissSuggestion(offer) => desk.dismiss_suggestion(offer, messages),
                Request::Ignore(at, finding) => desk.ignore(at, &finding),
                Request::SwitchCheck(check, is_on) => desk.switch_check(check, is_on),
                Request::Insert(text) => desk.insert_at_caret(&text),
                Request::ReplaceBytes(bytes, text) => desk.replace_bytes(bytes, &text),
                Request::TakeCompletion { whole } => desk.take_completion(whole),
                Request::SuggestSpelling(byte) => desk.help.suggest_spelling(byte, &backend.queues),
                Request::Annotate(note) => desk.edit(|document, at| document.annotate(at, note)),
                Request::TakeRival(rival) => desk.take_rival(&rival),
                Request::DropRival(rival) => desk.edit(|document, at| document.drop_rival(at, &rival)),
                Request::InsertProposal(rank) if can_insert => desk.insert_proposal(rank),
                Request::InsertProposal(rank) | Request::ChooseProposal(rank) => desk.choose_proposal(rank),
                Request::SwapPiece { rank, piece, alternative } => desk.swap_piece(rank, piece, alternative),
                Request::ShowProposalInTrees(shows) => {
                    desk.trees_show_proposal = shows;
                    desk.review();
                }
                Request::AddToDictionary(word) => backend.queues.change(move |project| {
                    project.checks_mut().add_spelling_word(&word).map(|()| Event::SpellingChanged)
                }),
                Request::Reverse(_) if desk.saving.has_failed() => {
                    messages.status = "Nothing can be undone until your latest changes are saved.".into()
                }
                Request::Reverse(action) => desk.reverse(&action),
                Request::AnalyseMemory => desk.memory.resume_analysis(&mut backend.tasks),
                Request::RetryService => {
                    messages.notice = None;
                    desk.ask_service(false);
                }
                Request::EditExample(pair) => panels.correction = Some(Correction::of(&pair)),
                Request::EditTerm(term) => panels.term = Some(TermForm::editing(term)),
                Request::TakeBack(question) => panels.taking_back = Some(question),
                Request::DeletePairs(question) => panels.deleting_pairs = Some(question),
                Request::ReplaceInMemory(dialog) => panels.memory_replace = Some(dialog),
                Request::Align(pair) => pages.align(pair, backend, messages),
                Request::LeavePage => {
                    pages.shown = None;
                    desk.go_to(desk.documents.current());
                }
            }
        }
    }

    /// Opens the current segment with its translation, or else with the chosen proposal.
    fn align_segment(&mut self) {
        let Some(segment) = self.desk.documents.segment() else {
            return self.pages.open(Page::Alignment, &mut self.backend, &mut self.messages);
        };
        let target = match self.desk.help.chosen_proposal() {
            Some(proposal) if segment.work.target.trim().is_empty() => &proposal.text,
            _ => &segment.work.target,
        };
        let pair = Pair::loose(&tags::plain(segment.source()), &tags::plain(target));
        self.pages.align(pair, &mut self.backend, &mut self.messages);
    }

    fn analyse(&mut self, csv: Option<PathBuf>) {
        let documents = self.desk.documents.open.iter().map(|open| open.document().clone()).collect();
        jobs::documents::analyse(documents, csv, self.rates.current(), &mut self.backend.tasks);
    }

    /// Does with files what they were chosen for.
    pub(crate) fn use_paths(&mut self, purpose: Purpose, paths: Vec<PathBuf>, choices: Choices) {
        let Some(first) = paths.first().cloned() else { return };
        let (documents, queues, tasks) = (&mut self.desk.documents, &self.backend.queues, &mut self.backend.tasks);
        match purpose {
            // These need no open project.
            Purpose::OpenProject | Purpose::Unpack => {}
            Purpose::AddDocument | Purpose::AddFolder => {
                let (whole, single) = paths.into_iter().partition(|path| path.is_dir());
                documents.add(single, choices.clone(), queues);
                folders::add(whole, choices, tasks);
            }
            Purpose::ExportFolder => {
                let Some(folder) = documents.folder_at_hand() else { return };
                let open = documents.open.iter().map(|open| open.document().clone()).collect();
                folders::export(folder.to_owned(), open, first, tasks);
            }
            Purpose::ReplaceDocument => documents.replace(first, choices, queues),
            Purpose::Attach => attached::attach(paths, queues),
            Purpose::Merge => {
                self.messages.status = "Merging…".into();
                documents.merge(first, queues);
            }
            Purpose::Import(kind) => imports::records(paths, kind, choices, tasks),
            Purpose::ImportTrees => imports::trees(first, tasks),
            Purpose::OpenWordList => self.pages.cognates.compare(Some(first), tasks),
            Purpose::Pack => exports::pack(first, tasks),
            Purpose::ExportTranslation => match documents.document() {
                Some(document) => exports::translation(first, document.clone(), queues),
                None => self.messages.report(Error::other(WindowError::NothingToExport)),
            },
            Purpose::ExportMemory => exports::records(first, "pair", |own, path| own.memory().export(path), queues),
            Purpose::ExportSelection => {
                let Some(chosen) = self.pages.chosen_pairs() else { return };
                exports::records(
                    first,
                    "pair",
                    move |project, path| project.memory().export_pairs(chosen.pairs(), path),
                    queues,
                );
            }
            Purpose::ExportTerms => exports::records(first, "term", |own, path| own.terms().export(path), queues),
            Purpose::ExportReview => {
                let Some(document) = documents.document().cloned() else { return };
                exports::file(first, queues, move |core, path| core.project.reviews().export(&document, path))
            }
            Purpose::ImportReview => {
                self.pages.shown = Some(Page::Review);
                self.pages.review.read(Some(first), tasks);
            }
            Purpose::ExportTrees => exports::trees(first, tasks),
            Purpose::ExportRules => exports::file(first, queues, |core, path| {
                reibun_project::trees::export_rules(&core.snapshot.inspector().rule_book(), path)
            }),
            Purpose::ExportFigure => self.pages.alignment.export_figure(first, queues),
            Purpose::ExportAnalysis => self.analyse(Some(first)),
        }
    }

    /// Where an export would go by default.
    pub(crate) fn suggested_path(&self, purpose: Purpose) -> Option<PathBuf> {
        let [source_language, target_language] = &self.desk.memory.overview.as_ref()?.languages;
        let extension = match purpose {
            Purpose::ExportTranslation => {
                let source = &self.desk.documents.document()?.path;
                let extension = match source.extension() {
                    _ if trados::is_package(source) => trados::RETURN_PACKAGE.into(),
                    own => own.map_or("txt".into(), |own| own.to_string_lossy()),
                };
                return Some(source.with_extension(format!("{target_language}.{extension}")));
            }
            Purpose::ExportFolder => {
                let folder = self.path.parent()?.join(self.desk.documents.folder_at_hand()?);
                let name = format!("{}.{target_language}", files::name(&folder));
                // A pack brings the documents without their folder.
                return Some(if folder.is_dir() {
                    folder.with_file_name(name)
                } else {
                    self.path.with_file_name(name)
                });
            }
            Purpose::ExportTrees => &format!("{source_language}.conllu"),
            Purpose::ExportReview => return Some(self.desk.documents.document()?.path.with_extension("review.docx")),
            Purpose::ExportRules => "dix",
            Purpose::Pack => sharing::EXTENSION,
            Purpose::ExportFigure => "svg",
            Purpose::ExportMemory => "tmx",
            Purpose::ExportSelection => "selection.tmx",
            Purpose::ExportTerms => "tbx",
            Purpose::ExportAnalysis => "analysis.csv",
            _ => return None,
        };
        Some(self.path.with_extension(extension))
    }
}
