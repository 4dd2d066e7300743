//! What the window itself has to report.

#[derive(Debug, thiserror::Error)]
pub(crate) enum WindowError {
    #[error("Reibun met a fault of its own and skipped this step. Your work is kept. {log} has the details.")]
    Panicked { log: String },
    #[cfg(not(target_os = "macos"))]
    #[error("the program cannot find itself: {cause}")]
    ProgramNotFound { cause: String },
    #[cfg(not(target_os = "macos"))]
    #[error("move the program to a folder with a plain name")]
    ProgramPathNotPlain,
    #[cfg(not(any(windows, target_os = "macos")))]
    #[error("this user has no home folder")]
    NoHome,
    #[cfg(target_os = "macos")]
    #[error("on macOS the application bundle holds the registration: move Reibun.app to the Bin")]
    RegisteredByBundle,
    #[error(
        "the window cannot open: {cause}. The commands work without one. This translates a sample:\n\n  \
         {program} translate \"{project}\" < \"{document}\""
    )]
    NoWindow { cause: String, program: String, project: String, document: String },
    #[error("the window cannot open: {cause}. See `{program} --help`. ({error})")]
    NoWindowNorSample { cause: String, program: String, error: String },
    #[error("{failure} ({details})")]
    Closed { failure: String, details: String },
    #[error("The project's service has changed meanwhile, so nothing was sent.")]
    ServiceChanged,
    #[error("{failure} Work goes on without new drafts until you click “Try again” in the status bar.")]
    ServiceFailed { failure: String },
    #[error("There is no document to export.")]
    NothingToExport,
    #[cfg(windows)]
    #[error(r"HKEY_CURRENT_USER\{key}: {cause}")]
    Registry { key: String, cause: String },
}
