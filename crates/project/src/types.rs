//! The types in which a project answers, and the plain functions on them. The window takes them from here, and depends on
//! none of the crates that define them.

/// What the file dialogs, the preview and the exports need to know of formats.
pub mod files {
    pub use reibun_formats::cognate_lists::read as read_word_list;
    pub use reibun_formats::delimited::write_csv;
    pub use reibun_formats::documents::{Block, Emphasis, Role, TYPES as DOCUMENT_TYPES, trados};
    pub use reibun_formats::figures::write as write_figure;
    pub use reibun_formats::file_types::FileTypes;
    pub use reibun_formats::folder::Folder;
    pub use reibun_formats::memories::{
        IMPORT_TYPES, MEMORY_EXPORT_TYPES, TERM_EXPORT_TYPES, TERM_IMPORT_TYPES, is_for_import_only,
    };
    pub use reibun_formats::options::{Choices, encoding_named, two_columns, two_languages};
    pub use reibun_formats::review::EXTENSIONS as REVIEW_EXTENSIONS;
    pub use reibun_formats::{FormatError, language_guess};
}

/// Trees, links, drawings, rules and cognates.
pub mod inspection {
    pub use reibun_engine::error::EngineError;
    pub use reibun_engine::learn::mining;
    pub use reibun_engine::linguistics::concordance::{Concordance, Hit, MOST_HITS};
    pub use reibun_engine::linguistics::drawing::nodes::{self, Setting};
    pub use reibun_engine::linguistics::drawing::{Drawing, Form, Spot, Stage};
    pub use reibun_engine::linguistics::explanation::Explanation;
    pub use reibun_engine::linguistics::review::{Accuracy, Doubt};
    pub use reibun_engine::linguistics::rule_book::{Knowledge, Listed, RuleBook};
    pub use reibun_engine::linguistics::rule_examples::{RuleExample, examples_of};
    pub use reibun_engine::linguistics::search::{Found, Pattern};
    pub use reibun_engine::linguistics::trees::Trees;
    pub use reibun_language::align::sheet::Sheet;
    pub use reibun_language::cognates;
    pub use reibun_language::syntax::tags::{Relation, Upos};
}

/// Pairs, and choosing among them.
pub mod memory {
    pub use reibun_memory::pairs::{MemoryId, Pair, PairId};
    pub use reibun_memory::provenance::{OWN_MEMORY, Provenance};
    pub use reibun_memory::upkeep::{Filter, Grouping, Origin, Period, Preview, Rewrite, Sample, Selection};
}

/// Proposals, suggestions and terms.
pub mod translating {
    pub use reibun_engine::translate::Method;
    pub use reibun_engine::translate::completion::first_word;
    pub use reibun_engine::translate::drafts::key as draft_key;
    pub use reibun_engine::translate::edits::kept_share;
    pub use reibun_engine::translate::known::KnownPhrase;
    pub use reibun_engine::translate::proposal::{Concern, Flag, Kind, Origin, Piece, Proposal, excerpt};
    pub use reibun_engine::translate::suggestion::Suggestion;
    pub use reibun_engine::translate::terms::FoundTerm;
    pub use reibun_engine::translate::warning::Warning;
    pub use reibun_engine::translate::weights::ConfidenceFeature;
    pub use reibun_engine::translate::worth::PRETRANSLATED_PERCENT;
    pub use reibun_memory::pairs::Place;
    pub use reibun_memory::similarity::{composed, differences};
    pub use reibun_memory::verdicts::{Rewording, Verdict};
}
