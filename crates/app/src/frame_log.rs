//! For the benchmark: how long each frame took.

use std::fs::File;
use std::io::Write;
use std::time::Instant;

/// Names the file that gets a line for each frame: the milliseconds of its layout, and of the whole frame before.
const VARIABLE: &str = "REIBUN_FRAME_LOG";

pub(crate) struct FrameLog(Option<File>);

impl FrameLog {
    pub(crate) fn from_environment() -> Self {
        Self(std::env::var_os(VARIABLE).and_then(|path| File::create(path).ok()))
    }

    /// The whole includes the graphics driver's work, but not the wait for the display.
    pub(crate) fn note(&mut self, start: Instant, frame: &eframe::Frame) {
        if let (Some(file), Some(whole)) = (&mut self.0, frame.info().cpu_usage) {
            let line = format!("{:.3} {:.3}\n", 1000.0 * start.elapsed().as_secs_f32(), 1000.0 * whole);
            let _ = file.write_all(line.as_bytes());
        }
    }
}
