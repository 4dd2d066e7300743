//! Reibun, a translation memory that builds new translations from pieces of old ones.
//!
//! The stable interface is the `reibun` command. `docs/architecture.md` explains the modules.

mod align;
mod app;
mod cli;
mod cognates;
mod desktop;
mod error;
mod evaluate;
mod formats;
#[cfg(test)]
mod fuzzing;
mod hashing;
mod learn;
mod lexicon;
mod linguistics;
mod logistic;
mod meaning;
mod memory;
mod pairing;
mod progress;
mod project;
mod services;
mod syntax;
#[cfg(test)]
mod testing;
mod text;
mod translate;

/// Runs the program with the arguments of this process: a command, or else the window.
pub fn run() -> std::process::ExitCode {
    #[cfg(windows)]
    desktop::system::borrow_console();
    cli::run()
}
