//! Small things that the window keeps for next time, as RON. Losing one loses no work, so no failure is reported.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use reibun_text::files;

pub(crate) fn read<T: DeserializeOwned>(file: &Path) -> Option<T> {
    ron::from_str(&std::fs::read_to_string(file).ok()?).ok()
}

pub(crate) fn write(file: &Path, value: &impl Serialize) {
    if let (Ok(()), Ok(text)) = (file.parent().map_or(Ok(()), std::fs::create_dir_all), ron::to_string(value)) {
        let _ = files::write_atomically(file, text.as_bytes());
    }
}
