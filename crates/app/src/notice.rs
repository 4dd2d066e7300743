//! A line that stands across the window until it is dismissed.

use std::fmt::Display;

pub(crate) struct Notice {
    pub text: String,
    pub(crate) is_error: bool,
}

impl Notice {
    pub(crate) fn note(text: impl Display) -> Self {
        Self { text: text.to_string(), is_error: false }
    }

    pub(crate) fn error(text: impl Display) -> Self {
        Self { text: text.to_string(), is_error: true }
    }
}
