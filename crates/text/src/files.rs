//! Reading files that may be gzipped, and writing them whole or not at all.

use std::fs;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::time::Duration;

use flate2::bufread::MultiGzDecoder;

use crate::error::{Error, InFile, Result, TextError};

pub const MOST_UNPACKED_BYTES: u64 = 1 << 30;
/// A scanner soon lets go of a file.
const TRIES_WHILE_OPEN: u32 = 10;
const PAUSE_WHILE_OPEN: Duration = Duration::from_millis(100);

/// Gzip data, of which only so many more bytes may be read.
struct Unpacked(MultiGzDecoder<BufReader<fs::File>>, u64);

impl Read for Unpacked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |cause: io::Error| io::Error::other(TextError::GzipDamaged { cause: cause.to_string() });
        let length = self.0.read(buffer).map_err(damaged)?;
        self.1 = self.1.checked_sub(length as u64).ok_or(io::Error::other(TextError::UnpacksPastLimit))?;
        Ok(length)
    }
}

/// A file's content, unpacked if it is gzipped.
pub fn open(path: &Path) -> Result<Box<dyn Read>> {
    let mut input = BufReader::new(fs::File::open(path).in_file(path)?);
    Ok(match input.fill_buf().in_file(path)?.starts_with(&[0x1f, 0x8b]) {
        true => Box::new(Unpacked(MultiGzDecoder::new(input), MOST_UNPACKED_BYTES)),
        false => Box::new(input),
    })
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if fs::metadata(path).in_file(path)?.len() > MOST_UNPACKED_BYTES {
        return Err(Error::file(path, TextError::FileTooLarge));
    }
    open(path)?.take(MOST_UNPACKED_BYTES + 1).read_to_end(&mut bytes).in_file(path)?;
    Ok(bytes)
}

/// Lines ended by LF, CRLF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

/// A temporary file beside `path`, to take its place.
pub fn draft_of(path: &Path) -> Result<tempfile::NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let builder = &mut tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(
        fs::metadata(path).map_or(std::os::unix::fs::PermissionsExt::from_mode(0o666), |old| old.permissions()),
    );
    builder.tempfile_in(folder).map_err(|cause| Error::file(path, TextError::FolderNotWritable { cause: cause.kind() }))
}

/// Replaces the file in one step, so that a failure leaves the old one as it was.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut file = draft_of(path)?;
    file.write_all(bytes).in_file(path)?;
    finish(file, path)
}

/// Puts a draft in its place, once it is on the disk.
pub fn finish(draft: tempfile::NamedTempFile, path: &Path) -> Result<()> {
    draft.as_file().sync_all().in_file(path)?;
    let mut outcome = draft.persist(path);
    for _ in 0..TRIES_WHILE_OPEN {
        match outcome {
            Err(failure) if is_open_elsewhere(&failure.error) => {
                std::thread::sleep(PAUSE_WHILE_OPEN);
                outcome = failure.file.persist(path);
            }
            _ => break,
        }
    }
    outcome.map(drop).map_err(|failure| match is_open_elsewhere(&failure.error) {
        true => Error::file(path, TextError::OpenElsewhere),
        false => Error::file(path, failure.error),
    })
}

/// Windows lets no file be replaced that Word, a virus scanner or a search index has open.
fn is_open_elsewhere(error: &io::Error) -> bool {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    cfg!(windows) && matches!(error.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION))
}

/// As UTF-8, and gzipped where the name ends in `.gz`.
pub fn write_text(path: &Path, text: &str) -> Result<()> {
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
        return write_atomically(path, text.as_bytes());
    }
    let mut packed = Vec::new();
    flate2::read::GzEncoder::new(text.as_bytes(), flate2::Compression::default())
        .read_to_end(&mut packed)
        .in_file(path)?;
    write_atomically(path, &packed)
}

/// The last extension in lower case, apart from `.gz`.
pub fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.trim_end_matches(".gz").rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_owned())
}

/// The name of a file, for showing.
pub fn name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
