//! `register`, `unregister`, and the files that packages hold besides the program.

use std::path::{Path, PathBuf};

use clap::{CommandFactory, Subcommand};
use clap_complete::Shell;

use reibun_app::desktop::{self, system};
use reibun_text::error::{InFile, Result};

use super::console::{Outcome, print};

#[derive(Subcommand)]
pub(crate) enum Installing {
    /// Make a double-click open projects and packs, and offer Reibun under "Open with", for this user
    Register,
    /// Undo `register`
    Unregister,
    /// Write the manual pages, shell completions, icons and desktop entry, as under /usr/share
    #[command(hide = true)]
    PackageFiles { folder: PathBuf },
}

impl Installing {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Register => print(system::register()?),
            Self::Unregister => Ok(system::unregister()?),
            Self::PackageFiles { folder } => Ok(write_package_files(&folder)?),
        }
    }
}

fn write_package_files(folder: &Path) -> Result<()> {
    let mut files = Vec::new();
    for (shell, name) in [
        (Shell::Bash, "bash-completion/completions/reibun"),
        (Shell::Zsh, "zsh/vendor-completions/_reibun"),
        (Shell::Fish, "fish/vendor_completions.d/reibun.fish"),
    ] {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut super::Call::command(), "reibun", &mut script);
        files.push((name.to_owned(), script));
    }
    for (pixels, png) in desktop::ICONS {
        files.push((format!("icons/hicolor/{pixels}x{pixels}/apps/reibun.png"), png.to_vec()));
    }
    #[cfg(not(any(windows, target_os = "macos")))]
    files.extend(system::files("reibun").map(|(name, text)| (name.to_owned(), text.into_bytes())));
    for (path, bytes) in files.into_iter().map(|(name, bytes)| (folder.join(name), bytes)) {
        path.parent()
            .map_or(Ok(()), std::fs::create_dir_all)
            .and_then(|()| std::fs::write(&path, bytes))
            .in_file(&path)?;
    }
    let pages = folder.join("man/man1");
    std::fs::create_dir_all(&pages)
        .and_then(|()| clap_mangen::generate_to(super::Call::command(), &pages))
        .in_file(&pages)
}
