//! For the benchmark: how long each frame took.

use std::fs::File;
use std::io::Write;

/// Names the file that gets a line of milliseconds for each frame.
const VARIABLE: &str = "REIBUN_FRAME_LOG";

pub(super) struct FrameLog(Option<File>);

impl FrameLog {
    pub(super) fn from_environment() -> Self {
        Self(std::env::var_os(VARIABLE).and_then(|path| File::create(path).ok()))
    }

    /// eframe tells the time of the frame before, without the wait for the display.
    pub(super) fn note(&mut self, frame: &eframe::Frame) {
        if let (Some(file), Some(seconds)) = (&mut self.0, frame.info().cpu_usage) {
            let _ = file.write_all(format!("{:.3}\n", 1000.0 * seconds).as_bytes());
        }
    }
}
