//! The resource files of programs. Only values are translated, and each stays a string.

pub(super) mod json;
pub(super) mod message;
#[cfg(test)]
mod tests;
pub(super) mod yaml;

use reibun_text::SOURCE;

use crate::options::{Options, normal_code, primary};

fn is_source_language(code: &str, options: &Options) -> bool {
    let is_code = code.split(['-', '_']).skip(1).all(|part| part.len() <= 4);
    is_code && primary(&normal_code(&code.replace('_', "-"))) == options.languages[SOURCE].primary()
}
