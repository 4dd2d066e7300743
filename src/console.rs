//! Standard input, output and error.

use std::fmt::Display;
use std::io::{BufRead, ErrorKind, Write};
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use reibun_project::{Project, home};
use reibun_text::error::Error;
use reibun_text::progress::Progress;

use crate::error::CommandError;

pub(crate) enum Failure {
    Error(Error),
    /// The reader has all that it wants, as `head` has.
    OutputClosed,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub(crate) type Outcome = Result<(), Failure>;

/// Prints a line of results.
pub(crate) fn print(line: impl Display) -> Outcome {
    writeln!(std::io::stdout(), "{line}").map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::OutputClosed,
        _ => Error::other(CommandError::StandardOutput { cause: error.to_string() }).into(),
    })
}

/// Prints a translation so that it takes one line.
pub(crate) fn print_on_one_line(text: &str) -> Outcome {
    print(text.replace(['\n', '\r'], " "))
}

/// Prints cells with tabs between them.
pub(crate) fn print_row(cells: &[&dyn Display]) -> Outcome {
    print(cells.iter().map(|cell| cell.to_string().replace(['\t', '\n', '\r'], " ")).collect::<Vec<_>>().join("\t"))
}

/// Prints a line for the person who is watching.
pub(crate) fn tell(line: impl Display) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// Answers each line of standard input as soon as it arrives.
pub(crate) fn for_each_line(mut answer: impl FnMut(&str) -> Outcome) -> Outcome {
    for (index, line) in std::io::stdin().lock().split(b'\n').enumerate() {
        let fail = |cause: &dyn Display| {
            Error::other(CommandError::StandardInput { line: index + 1, cause: cause.to_string() })
        };
        let line =
            String::from_utf8(line.map_err(|error| fail(&error))?).map_err(|_| fail(&"the text is not valid UTF-8"))?;
        answer(line.trim_start_matches('\u{feff}').trim_end_matches('\r'))?;
    }
    Ok(())
}

/// Runs work under a progress bar, which appears only in a terminal and only if the work is long.
pub(crate) fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let (progress, (finished, waiting)) = (&Progress::default(), mpsc::channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{msg:20} {wide_bar} {percent:>3}%")
                .unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = ProgressBar::new(1000).with_style(style);
            while waiting.recv_timeout(Duration::from_millis(250)) == Err(mpsc::RecvTimeoutError::Timeout) {
                let (stage, share) = progress.state();
                bar.set_message(stage);
                bar.set_position((share * 1000.0) as u64);
            }
            bar.finish_and_clear();
        });
        let _finished = finished;
        work(progress)
    })
}

/// For the user who runs the command.
pub(crate) fn open(path: &Path) -> reibun_text::error::Result<Project> {
    Project::open(path, &home())
}
