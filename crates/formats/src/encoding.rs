//! Text in the encodings in which people save it.

use std::io::{self, BufRead, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Decoder, DecoderResult, EUC_KR, Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1251,
    WINDOWS_1252,
};

use reibun_text::error::{InFile, Result};
use reibun_text::files;
use reibun_text::language::Language;

use super::options::Options;
use crate::{FormatError, Question};

/// ISO-2022-JP is ASCII with these.
const ESCAPE: u8 = 0x1b;
/// How much of a streamed file its encoding is told from.
const SAMPLE_BYTES: u64 = 1 << 20;

/// Decoded text, and how it was saved.
pub struct Text {
    pub content: String,
    encoding: &'static Encoding,
    marked: bool,
    /// The last character that the file's own declaration allows, as for ASCII and Latin-1.
    limit: char,
}

impl Text {
    /// Reads UTF-8, or UTF-16 with its mark.
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = files::read_bytes(path)?;
        Self::decode(&bytes, UTF_8).in_file(path)
    }

    /// Reads any encoding that can be told. `declared` is what the file says of itself, and `languages` those
    /// that it may be in.
    pub fn detect(
        bytes: &[u8],
        declared: Option<&str>,
        options: &Options,
        languages: &[Language],
    ) -> std::result::Result<Self, FormatError> {
        let text = detect(bytes, declared, options, languages)
            .and_then(|encoding| Self::decode(bytes, encoding))
            .map_err(|own| own.asking(Question::Encoding))?;
        let label = declared.filter(|_| text.encoding == WINDOWS_1252).unwrap_or_default().to_lowercase();
        let limit = match label {
            _ if label.contains("ascii") => '\u{7f}',
            _ if label.contains("8859") || label.starts_with("latin") => '\u{ff}',
            _ => char::MAX,
        };
        Ok(Self { limit, ..text })
    }

    /// Decodes by the byte-order mark, or as `unmarked` where there is none.
    pub fn decode(bytes: &[u8], unmarked: &'static Encoding) -> std::result::Result<Self, FormatError> {
        let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or((unmarked, 0));
        let (mut decoder, mut content) = (encoding.new_decoder_without_bom_handling(), String::new());
        let is_valid = decode_more(&mut decoder, &bytes[mark_length..], &mut content, true);
        if content.contains('\0') {
            return Err(zero_byte(content.as_bytes()));
        } else if !is_valid {
            return Err(
                FormatError::InvalidText { encoding: encoding.name() }.on_line(content.matches('\n').count() + 1)
            );
        }
        content.shrink_to_fit();
        Ok(Self { content, encoding, marked: mark_length > 0, limit: char::MAX })
    }

    /// Other content, saved as this text was. Nothing where the encoding cannot hold it.
    pub(crate) fn encode_like(&self, content: &str) -> Option<Vec<u8>> {
        let marked = [if self.marked { "\u{feff}" } else { "" }, content].concat();
        if self.encoding == UTF_16LE {
            return Some(marked.encode_utf16().flat_map(u16::to_le_bytes).collect());
        } else if self.encoding == UTF_16BE {
            return Some(marked.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        let (bytes, _, is_lossy) = self.encoding.encode(&marked);
        // Some encoders put a similar character for one that they lack, as a backslash for ¥.
        let is_exact = !is_lossy && self.encoding.decode_without_bom_handling(&bytes).0 == marked;
        (is_exact && content.chars().all(|c| c <= self.limit)).then(|| bytes.into_owned())
    }

    /// Whether the file is UTF-8 without saying so by a mark.
    pub(crate) fn is_bare_utf8(&self) -> bool {
        self.encoding == UTF_8 && !self.marked
    }
}

fn decode_more(decoder: &mut Decoder, bytes: &[u8], text: &mut String, is_last: bool) -> bool {
    text.reserve(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
    decoder.decode_to_string_without_replacement(bytes, text, is_last).0 == DecoderResult::InputEmpty
}

/// The start of a file as text, good enough to find a declaration or a root element in.
pub(crate) fn opening(bytes: &[u8]) -> String {
    let start = &bytes[..bytes.len().min(16_384)];
    UTF_8.decode(start).0.into_owned()
}

/// The mark, the user's choice, the declaration, else chardetng. Valid UTF-8 beats a declaration, since files are often
/// saved anew under their old one.
fn detect(
    bytes: &[u8],
    declared: Option<&str>,
    options: &Options,
    languages: &[Language],
) -> std::result::Result<&'static Encoding, FormatError> {
    let declared = declared.and_then(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    let is_credible = |own: &&Encoding| *own != UTF_8 && (bytes.is_ascii() || str::from_utf8(bytes).is_err());
    let declared = declared.map(Encoding::output_encoding).filter(is_credible);
    match (Encoding::for_bom(bytes).map(|(own, _)| own).or(options.encoding), declared) {
        (None, _) if bytes.contains(&0) => Err(zero_byte(bytes)),
        (Some(stated), _) | (_, Some(stated)) => Ok(stated),
        _ if is_mostly_utf8(bytes) || (bytes.is_ascii() && !bytes.contains(&ESCAPE)) => Ok(UTF_8),
        _ => guess(bytes, languages),
    }
}

fn zero_byte(bytes: &[u8]) -> FormatError {
    FormatError::ZeroByte
        .on_line(bytes.iter().take_while(|&&byte| byte != 0).filter(|&&byte| byte == b'\n').count() + 1)
}

/// Left to itself, chardetng reads "£500" as "Ł500" and "5 µg" as Chinese. So it is told each language's country, and a
/// code page that none of them uses is refused.
fn guess(bytes: &[u8], languages: &[Language]) -> std::result::Result<&'static Encoding, FormatError> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Allow);
    detector.feed(bytes, true);
    let guess_in = |domain: Option<&str>| detector.guess(domain.map(str::as_bytes), Utf8Detection::Allow);
    let code_pages = || languages.iter().map(|language| language.profile().code_pages);
    let mut guesses = code_pages().map(|own| guess_in(domain_of(own)));
    let guess = guesses.next().filter(|&first| guesses.all(|own| own == first)).unwrap_or_else(|| guess_in(None));
    match bytes.is_ascii() || code_pages().any(|own| own.is_empty() || own.contains(&guess)) {
        true => Ok(guess),
        false => Err(FormatError::UnusualEncoding { guess: guess.name() }),
    }
}

/// A top-level domain under which chardetng expects a language's code pages. Chinese has none, since either would
/// rule out the other script.
fn domain_of(code_pages: &[&'static Encoding]) -> Option<&'static str> {
    let domains = [(WINDOWS_1252, "fr"), (WINDOWS_1250, "cz"), (WINDOWS_1251, "ru"), (SHIFT_JIS, "jp"), (EUC_KR, "kr")];
    domains.into_iter().find(|(own, _)| code_pages.contains(own)).map(|(_, domain)| domain)
}

/// One stray byte in UTF-8 is damage to report, and no reason to read all the rest as a code page.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let valid = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    valid > 0 && valid >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// A file of any size and encoding, as UTF-8.
pub(crate) struct Stream {
    input: Box<dyn Read>,
    decoder: Decoder,
    text: String,
    consumed: usize,
    is_finished: bool,
    is_valid: bool,
}

impl Stream {
    pub(crate) fn open(path: &Path, declared: fn(&str) -> Option<&str>, options: &Options) -> Result<Self> {
        let (mut input, mut sample) = (files::open(path)?, Vec::new());
        input.by_ref().take(SAMPLE_BYTES).read_to_end(&mut sample).in_file(path)?;
        let whole = match sample.len() as u64 {
            SAMPLE_BYTES => sample.iter().rposition(|&byte| byte == b'<').unwrap_or(0),
            _ => sample.len(),
        };
        let decoder = detect(&sample[..whole], declared(&opening(&sample)), options, &options.languages)
            .map_err(|own| own.asking(Question::Encoding))
            .in_file(path)?
            .new_decoder();
        let input = Box::new(io::Cursor::new(sample).chain(input));
        Ok(Self { input, decoder, text: String::new(), consumed: 0, is_finished: false, is_valid: true })
    }
}

impl BufRead for Stream {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.text.len() && !(self.is_finished && self.is_valid) {
            if !self.is_valid {
                let invalid = FormatError::InvalidText { encoding: self.decoder.encoding().name() };
                return Err(io::Error::other(invalid.asking(Question::Encoding)));
            }
            let mut bytes = [0; 1 << 15];
            let length = self.input.read(&mut bytes)?;
            self.text.clear();
            (self.consumed, self.is_finished) = (0, length == 0);
            self.is_valid = decode_more(&mut self.decoder, &bytes[..length], &mut self.text, length == 0);
        }
        Ok(&self.text.as_bytes()[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&length| self.consume(length))
    }
}
