//! A message for a user who has neither our window nor a terminal.

const TITLE: &str = "Reibun";

/// Returns once it is dismissed.
#[cfg(any(windows, target_os = "macos"))]
pub(crate) fn show(text: &str) {
    rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title(TITLE).set_description(text).show();
}

/// Through the first dialog program that works. The dialog outlives us, so that a script never waits for a click.
#[cfg(not(any(windows, target_os = "macos")))]
pub(crate) fn show(text: &str) {
    use std::process::{Command, Stdio};

    /// A program that cannot reach the display has given up by then.
    const PATIENCE: std::time::Duration = std::time::Duration::from_millis(700);

    let in_lines = wrapped(text);
    let programs: [(&str, &[&str]); 3] = [
        ("zenity", &["--error", "--no-markup", "--title", TITLE, "--text", text]),
        ("kdialog", &["--title", TITLE, "--error", text]),
        ("xmessage", &["-center", "-title", TITLE, "-default", "okay", &in_lines]),
    ];
    for (program, arguments) in programs {
        let mut command = Command::new(program);
        command.args(arguments).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let Ok(mut dialog) = command.spawn() else { continue };
        std::thread::sleep(PATIENCE);
        if dialog.try_wait().is_ok_and(|ended| ended.is_none_or(|status| status.success())) {
            return;
        }
    }
}

/// xmessage breaks no lines itself.
#[cfg(not(any(windows, target_os = "macos")))]
fn wrapped(text: &str) -> String {
    const COLUMNS: usize = 72;

    let (mut wrapped, mut column) = (String::new(), 0);
    for word in text.split_inclusive([' ', '\n']) {
        let length = word.chars().count();
        if column > 0 && column + length > COLUMNS {
            wrapped.push('\n');
            column = 0;
        }
        wrapped += word;
        column = if word.ends_with('\n') { 0 } else { column + length };
    }
    wrapped
}
