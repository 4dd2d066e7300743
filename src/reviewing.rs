//! `export-review` and `import-review`.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use reibun_project::document::Document;
use reibun_project::editing::History;
use reibun_project::review::{Acceptance, Review};
use reibun_text::error::Error;
use reibun_text::files;

use super::console::{Outcome, print_row, tell};
use crate::console::open;
use crate::error::CommandError;

#[derive(Subcommand)]
pub(crate) enum Reviewing {
    /// Write one of a project's documents for a reviewer, as a DOCX table or as XLIFF 2
    ExportReview {
        project: PathBuf,
        document: PathBuf,
        /// NAME.docx or NAME.xlf
        #[arg(short, long)]
        output: PathBuf,
    },
    /// List the changes and comments in a reviewer's copy, and accept them if asked
    ImportReview(ImportReview),
}

#[derive(Args)]
pub(crate) struct ImportReview {
    project: PathBuf,
    /// The reviewer's DOCX or XLIFF file
    copy: PathBuf,
    /// Accept every change whose standing is `open`
    #[arg(long)]
    accept_all: bool,
    /// Accept the changes of these segments, even in spite of a conflict or damaged tags
    #[arg(long, value_delimiter = ',', value_name = "NUMBERS")]
    accept: Vec<usize>,
    /// Leave these segments out of --accept-all
    #[arg(long, value_delimiter = ',', value_name = "NUMBERS", requires = "accept_all")]
    reject: Vec<usize>,
    /// Keep the comments as notes on their segments
    #[arg(long)]
    notes: bool,
}

impl Reviewing {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::ExportReview { project, document, output } => {
                let mut project = open(&project)?;
                let document = project.documents_mut().read(&document)?;
                Ok(project.reviews().export(&document, &output)?)
            }
            Self::ImportReview(command) => command.run(),
        }
    }
}

impl ImportReview {
    fn run(self) -> Outcome {
        let mut project = open(&self.project)?;
        let (document, review) = project.reviews_mut().read(&self.copy)?;
        self.check_numbers(&review, &document)?;
        let (mut acceptance, mut accepted) = (Acceptance::new(&document), 0);
        for suggestion in &review.suggestions {
            let Some(number) = suggestion.place(&document).map(|at| at + 1) else { continue };
            if self.accept.contains(&number) {
                accepted += usize::from(acceptance.accept(suggestion));
            } else if self.accept_all && !self.reject.contains(&number) {
                accepted += usize::from(acceptance.accept_if_open(suggestion));
            }
            if self.notes {
                acceptance.keep_comments(suggestion);
            }
        }
        let (remarks, edit) = (std::mem::take(&mut acceptance.remarks), acceptance.into_edit());
        let (name, mut history) = (files::name(&document.path), History::new(document));
        if edit.segments() > 0 {
            let title = format!("Take in the review “{}” of “{name}”", review.file);
            project.documents_mut().save_as_action(&history.apply(edit, false), &title)?;
        }
        remarks.iter().for_each(tell);
        if review.absent > 0 {
            tell(format_args!("Segments that have no row in this copy: {}.", review.absent));
        }
        let changes = review.suggestions.iter().filter(|suggestion| suggestion.text.is_some()).count();
        tell(format_args!("{name}: changes: {changes}; accepted now: {accepted}."));
        list(&review, &history.document)
    }

    /// A mistyped number must not let a change through.
    fn check_numbers(&self, review: &Review, document: &Document) -> Outcome {
        let changed = review.suggestions.iter().filter(|suggestion| suggestion.text.is_some());
        let numbers: Vec<usize> = changed.filter_map(|suggestion| Some(suggestion.place(document)? + 1)).collect();
        match self.accept.iter().chain(&self.reject).find(|&number| !numbers.contains(number)) {
            Some(number) => Err(Error::file(&self.copy, CommandError::NoChange { segment: number.to_string() }).into()),
            None => Ok(()),
        }
    }
}

fn list(review: &Review, document: &Document) -> Outcome {
    for suggestion in &review.suggestions {
        let number = suggestion.place(document).map(|at| (at + 1).to_string()).unwrap_or_default();
        let standing = suggestion.standing(document);
        let comments: Vec<String> = suggestion.comments.iter().map(ToString::to_string).collect();
        print_row(&[
            &number,
            &standing.name(),
            &suggestion.authors,
            &suggestion.source,
            &suggestion.before,
            &suggestion.text.as_deref().unwrap_or_default(),
            &comments.join(" | "),
            &standing.warning().unwrap_or_default(),
        ])?;
    }
    Ok(())
}
