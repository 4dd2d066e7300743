//! Reading text as people save it, and writing files whole or not at all.

use std::fs;
use std::io::{Read, Write};
use std::path::Path;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;

use crate::error::{Error, InFile, Result};

const MOST_UNPACKED_BYTES: u64 = 1 << 30;

/// The bytes of a file, unpacked if it is gzipped.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let bytes = fs::read(path).in_file(path)?;
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes);
    }
    let mut unpacked = Vec::new();
    (MultiGzDecoder::new(&bytes[..]).take(MOST_UNPACKED_BYTES + 1).read_to_end(&mut unpacked))
        .map_err(|cause| Error::file(path, format!("the gzip data is damaged or cut short: {cause}")))?;
    if unpacked.len() as u64 > MOST_UNPACKED_BYTES {
        return Err(Error::file(path, "it unpacks to more than the limit of 1 GiB"));
    }
    Ok(unpacked)
}

/// Decoded text, and how it was saved.
pub(crate) struct Text {
    pub(crate) content: String,
    encoding: &'static Encoding,
    marked: bool,
}

impl Text {
    /// Reads UTF-8, or UTF-16 with a byte-order mark.
    pub(crate) fn read(path: &Path) -> Result<Self> {
        Self::decode(&read_bytes(path)?, UTF_8).in_file(path)
    }

    /// Decodes by the byte-order mark, or as `unmarked` where there is none.
    pub(crate) fn decode(bytes: &[u8], unmarked: &'static Encoding) -> std::result::Result<Self, String> {
        let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or((unmarked, 0));
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let mut content = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
        let (result, _) = decoder.decode_to_string_without_replacement(&bytes[mark_length..], &mut content, true);
        let line_at = |end: usize| content[..end].matches('\n').count() + 1;
        if result != DecoderResult::InputEmpty {
            let (line, name) = (line_at(content.len()), encoding.name());
            return Err(format!("line {line}: the text is not valid {name}; save the file as UTF-8"));
        }
        if let Some(at) = content.find('\0') {
            return Err(format!(
                "line {}: a zero byte, so this is not plain text; save the file as UTF-8",
                line_at(at)
            ));
        }
        content.shrink_to_fit();
        Ok(Self { content, encoding, marked: mark_length > 0 })
    }

    /// Other content, saved as this text was.
    pub(crate) fn encode_like(&self, content: &str) -> Vec<u8> {
        let marked = [if self.marked { "\u{feff}" } else { "" }, content].concat();
        if self.encoding == UTF_16LE {
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            marked.into_bytes()
        }
    }
}

/// Lines ended by LF, CRLF or CR.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

/// Replaces the file in one step, so that a failure leaves the old one as it was.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(
        fs::metadata(path).map_or(std::os::unix::fs::PermissionsExt::from_mode(0o666), |old| old.permissions()),
    );
    let mut file = (builder.tempfile_in(folder))
        .map_err(|cause| Error::file(path, format!("cannot write in its folder: {}", cause.kind())))?;
    file.write_all(bytes).and_then(|()| file.as_file().sync_all()).in_file(path)?;
    file.persist(path).map(drop).map_err(|failure| Error::file(path, failure.error))
}

/// The last extension in lower case, apart from `.gz`.
pub(crate) fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.trim_end_matches(".gz").rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_owned())
}

/// The name of a file, for showing.
pub(crate) fn name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
