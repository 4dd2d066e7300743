//! Text in the encodings in which people save it.

use std::io::{self, BufRead, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use reibun_text::error::{InFile, Result};
use reibun_text::files;

use super::options::Options;

const SETTLE: &str = "name its encoding with --encoding, or save the file as UTF-8";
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
    /// Reads UTF-8 or UTF-16.
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = files::read_bytes(path)?;
        Self::decode(&bytes, wide_encoding(&bytes).unwrap_or(UTF_8)).in_file(path)
    }

    /// Reads any encoding that can be told. `declared` is what the file says of itself.
    pub fn detect(bytes: &[u8], declared: Option<&str>, options: &Options) -> std::result::Result<Self, String> {
        let text = Self::decode(bytes, detect(bytes, declared, options)?)?;
        let label = declared.filter(|_| text.encoding == WINDOWS_1252).unwrap_or_default().to_lowercase();
        let limit = match label {
            _ if label.contains("ascii") => '\u{7f}',
            _ if label.contains("8859") || label.starts_with("latin") => '\u{ff}',
            _ => char::MAX,
        };
        Ok(Self { limit, ..text })
    }

    /// Decodes by the byte-order mark, or as `unmarked` where there is none.
    pub fn decode(bytes: &[u8], unmarked: &'static Encoding) -> std::result::Result<Self, String> {
        let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or((unmarked, 0));
        let (mut decoder, mut content) = (encoding.new_decoder_without_bom_handling(), String::new());
        let is_valid = decode_more(&mut decoder, &bytes[mark_length..], &mut content, true);
        let line_at = |end: usize| content[..end].matches('\n').count() + 1;
        if let Some(at) = content.find('\0') {
            return Err(format!("line {}: a zero byte, so this is not a text file", line_at(at)));
        } else if !is_valid {
            return Err(format!("line {}: the text is not valid {}", line_at(content.len()), encoding.name()));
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

/// UTF-16 with no mark shows in where its zero bytes stand.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = || bytes.chunks_exact(2).take(4096);
    let [even, odd] = [0, 1].map(|side| units().filter(|unit| unit[side] == 0).count());
    let has_ascii = |side: usize| units().any(|unit| unit[side] == 0 && b"\n\t <".contains(&unit[1 - side]));
    [(UTF_16LE, odd, even, 1), (UTF_16BE, even, odd, 0)]
        .into_iter()
        .find(|&(_, own, other, side)| own > 2 * other && own >= 2.max(units().count() / 50) && has_ascii(side))
        .map(|(encoding, ..)| encoding)
}

/// The start of a file as text, good enough to find a declaration or a root element in.
pub(crate) fn opening(bytes: &[u8]) -> String {
    let start = &bytes[..bytes.len().min(16_384)];
    wide_encoding(start).unwrap_or(UTF_8).decode(start).0.into_owned()
}

/// A mark wins, then the user's word, then valid UTF-8, since files are often saved anew under their old
/// declaration. A code page that nobody names must be one of the project's languages.
fn detect(bytes: &[u8], declared: Option<&str>, options: &Options) -> std::result::Result<&'static Encoding, String> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    if let Some(encoding) = marked.or(options.encoding).or_else(|| wide_encoding(bytes)) {
        return Ok(encoding);
    }
    let declared = declared.and_then(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    let declared = declared.map(Encoding::output_encoding).filter(|&encoding| encoding != UTF_8);
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    match declared {
        _ if valid + invalid == 0 && bytes.windows(3).any(|three| three == b"\x1b$B") => return Ok(ISO_2022_JP),
        Some(declared) if invalid > 0 || valid == 0 => return Ok(declared),
        _ if invalid == 0 => return Ok(UTF_8),
        _ => {}
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let read = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        // In a Latin code page, a long run of accents is some other script misread.
        let is_latin = |c: char| !c.is_ascii() && c < '\u{250}';
        let is_plausible = !text.contains(|c| ('\u{80}'..'\u{a0}').contains(&c))
            && text.split(|c| !is_latin(c)).all(|run| run.chars().count() < 5);
        is_plausible.then_some((encoding, text))
    };
    let profiles = options.languages.each_ref().map(|language| language.profile());
    let mut readings: Vec<_> =
        profiles.iter().flat_map(|profile| profile.code_pages).copied().filter_map(read).collect();
    let guessed = read(guess).map(|(_, text)| text);
    if profiles.iter().any(|profile| profile.code_pages.is_empty()) {
        readings.extend(guessed.clone().map(|text| (guess, text)));
    }
    // Mostly valid UTF-8 is damaged UTF-8.
    readings.retain(|(encoding, _)| {
        valid == 0 || (!encoding.is_single_byte() && valid < 4 * invalid) || 4 * valid < invalid
    });
    let is_only = readings.windows(2).all(|pair| pair[0].1 == pair[1].1);
    let chosen = readings.iter().find(|(_, text)| is_only || Some(text) == guessed.as_ref());
    chosen.map(|(encoding, _)| *encoding).ok_or_else(|| {
        let line = bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().matches('\n').count()) + 1;
        let names: Vec<&str> = readings.iter().map(|(encoding, _)| encoding.name()).collect();
        match names[..] {
            [] => format!("line {line}: the text is not valid UTF-8; {SETTLE}"),
            _ => format!("line {line}: the text is not valid UTF-8, and could be {}; {SETTLE}", names.join(" or ")),
        }
    })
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
        let decoder = detect(&sample[..whole], declared(&opening(&sample)), options).in_file(path)?.new_decoder();
        let input = Box::new(io::Cursor::new(sample).chain(input));
        Ok(Self { input, decoder, text: String::new(), consumed: 0, is_finished: false, is_valid: true })
    }
}

impl BufRead for Stream {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.text.len() && !(self.is_finished && self.is_valid) {
            if !self.is_valid {
                return Err(io::Error::other(format!(
                    "the text is not valid {}; {SETTLE}",
                    self.decoder.encoding().name()
                )));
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
