//! The commands. Results go to standard output, progress and errors to standard error.

#![cfg_attr(feature = "window", windows_subsystem = "windows")]

mod attaching;
mod console;
mod error;
#[cfg(feature = "window")]
mod installing;
mod keeping;
mod linguistics;
mod memory;
mod quality;
mod review;
mod reviewing;
mod rules;
mod services;
mod team;
mod texts;
mod translate;
mod upkeep;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use console::Failure;

use crate::error::CommandError;

/// Lookups make many small allocations, and a start fills hundreds of megabytes; it does both faster than the system's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A translation memory that builds new translations from pieces of old ones.
///
/// With no command, it opens the window.
#[derive(Parser)]
#[command(name = "reibun", version, args_conflicts_with_subcommands = true)]
struct Call {
    /// The project or pack to open, or a document or package to start one for; the last project by default
    #[arg(value_parser = project_to_open)]
    project: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Make a project and its store, beside each other
    New(memory::New),
    /// Add a document or a folder to a project, or put a new version in the place of one
    Add(memory::Add),
    /// Add memories, terms, dictionaries, thesauri or machine drafts to a project
    Import(memory::Import),
    /// Write a project's memory or terms
    Export(memory::Export),
    /// List the pairs of a project's memory, or its duplicates or rival translations
    Pairs(upkeep::Pairs),
    /// Replace text throughout a project's memory, or a part of it
    Replace(upkeep::Replace),
    /// Delete a part of a project's memory, or all but one of its duplicates or rival translations
    Delete(upkeep::Delete),
    /// Translate a document, or one segment a line from standard input
    Translate(translate::Translate),
    /// Print the memory's closest matches for each line of standard input, as JSON
    Match(translate::Match),
    /// Count the words and characters of documents by match band, as CSV
    Analyze(review::Analyze),
    /// List what the checks find in the translated segments of documents
    Check(review::Documents),
    /// Print the proposal for each row of a job, then learn the row's target; the store is left as it was
    Replay(quality::Replay),
    /// Score the proposals for a job against its targets, by match band
    Eval(quality::Eval),
    /// Find the weights of the engine `best` on held-out parts of memories, and print them
    Tune(quality::Tune),
    /// Print a CoNLL-U tree for each line of standard input
    Parse(linguistics::parsing::Parse),
    /// Learn from a file of pairs and print their word links
    Align(linguistics::parsing::Align),
    /// Train a tagger, lemmatiser and parser on CoNLL-U files
    Train(linguistics::parsing::Train),
    /// Pair the sentences of a document and its translation, and print them as TSV
    Pair(texts::Pair),
    /// Find phrase pairs in two texts with no sentence alignment, or in the memory
    Mine(texts::Mine),
    /// Score the classifier of `mine` on balanced samples
    EvalMining(texts::EvalMining),
    /// Print, switch off or export the dictionary and the rules learned from the memory
    Rules(rules::Rules),
    /// Learn tree rules from bracketed phrase structures and a dictionary
    TreeRules(rules::FromBrackets),
    /// Search the memory by word, lemma, tag, relation and link
    Search(linguistics::corpus::Search),
    /// List the pairs whose links are most doubtful, or score the aligner against corrected links
    Review(linguistics::corpus::Review),
    /// Draw a pair's trees and links as SVG, PNG or TikZ
    Figure(linguistics::corpus::Figure),
    /// Add parallel CoNLL-U trees and Pharaoh links, in place of Reibun's own
    ImportTrees(linguistics::trees::ImportTrees),
    /// Write the memory as parallel CoNLL-U and Pharaoh links
    ExportTrees(linguistics::trees::ExportTrees),
    /// Find sound correspondences and cognates in a word list
    Cognates(linguistics::cognates::Cognates),
    #[command(flatten)]
    Attaching(attaching::Attaching),
    #[command(flatten)]
    Reviewing(reviewing::Reviewing),
    #[command(flatten)]
    Services(services::Services),
    #[command(flatten)]
    Team(team::Team),
    #[command(flatten)]
    Keeping(keeping::Keeping),
    #[cfg(feature = "window")]
    #[command(flatten)]
    Installing(installing::Installing),
    /// Time lookups and confirmations for a job, as JSON; the rows join the memory
    #[command(hide = true)]
    Measure(quality::Measure),
}

/// Tells a mistyped command from the name of a project.
fn project_to_open(text: &str) -> Result<PathBuf, CommandError> {
    let path = PathBuf::from(text);
    if path.extension().is_some() || path.is_file() { Ok(path) } else { Err(CommandError::NoCommandNorProject) }
}

fn main() -> ExitCode {
    #[cfg(all(windows, feature = "window"))]
    reibun_app::desktop::system::borrow_console();
    let call = Call::parse();
    let outcome = match call.command {
        #[cfg(feature = "window")]
        None => reibun_app::run(call.project).map_err(Failure::from),
        #[cfg(not(feature = "window"))]
        None => <Call as clap::CommandFactory>::command()
            .error(clap::error::ErrorKind::MissingSubcommand, "this build has no window, so name a command")
            .exit(),
        Some(Command::New(command)) => command.run(),
        Some(Command::Add(command)) => command.run(),
        Some(Command::Import(command)) => command.run(),
        Some(Command::Export(command)) => command.run(),
        Some(Command::Pairs(command)) => command.run(),
        Some(Command::Replace(command)) => command.run(),
        Some(Command::Delete(command)) => command.run(),
        Some(Command::Translate(command)) => command.run(),
        Some(Command::Match(command)) => command.run(),
        Some(Command::Analyze(command)) => command.run(),
        Some(Command::Check(documents)) => documents.check(),
        Some(Command::Replay(command)) => command.run(),
        Some(Command::Eval(command)) => command.run(),
        Some(Command::Tune(command)) => command.run(),
        Some(Command::Parse(command)) => command.run(),
        Some(Command::Align(command)) => command.run(),
        Some(Command::Train(command)) => command.run(),
        Some(Command::Pair(command)) => command.run(),
        Some(Command::Mine(command)) => command.run(),
        Some(Command::EvalMining(command)) => command.run(),
        Some(Command::Attaching(command)) => command.run(),
        Some(Command::Reviewing(command)) => command.run(),
        Some(Command::Services(command)) => command.run(),
        Some(Command::Team(command)) => command.run(),
        Some(Command::Keeping(command)) => command.run(),
        #[cfg(feature = "window")]
        Some(Command::Installing(command)) => command.run(),
        Some(Command::Measure(command)) => command.run(),
        Some(Command::Rules(command)) => command.run(),
        Some(Command::TreeRules(command)) => command.run(),
        Some(Command::Search(command)) => command.run(),
        Some(Command::Review(command)) => command.run(),
        Some(Command::Figure(command)) => command.run(),
        Some(Command::ImportTrees(command)) => command.run(),
        Some(Command::ExportTrees(command)) => command.run(),
        Some(Command::Cognates(command)) => command.run(),
    };
    match outcome {
        Ok(()) | Err(Failure::OutputClosed) => ExitCode::SUCCESS,
        Err(Failure::Error(error)) => {
            let advice =
                if matches!(error, reibun_text::error::Error::Damaged { .. }) { " with `reibun restore`" } else { "" };
            console::tell(format_args!("reibun: {error}{advice}"));
            ExitCode::FAILURE
        }
    }
}
