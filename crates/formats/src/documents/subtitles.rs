//! SubRip and WebVTT. Each speaker's words in a cue are a paragraph, whatever lines they were broken into.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use reibun_text::{SOURCE, TARGET, tags, words};

use super::inline::Inline;
use super::markup::pattern;
use super::pass::Pass;
use super::references::Spellings;
use super::{Languages, line_end};
use crate::FormatError;
use crate::options::Options;

/// The usual limit of a subtitle's line. A character of Chinese or Japanese counts twice.
const LINE_WIDTH: usize = 42;

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    SubRip,
    WebVtt,
}

static TIMING: LazyLock<Regex> = LazyLock::new(|| {
    let time = "[0-9]+(?::[0-9]+){1,3}(?:[,.][0-9]+)?";
    pattern(&format!(r"^{time}\s*-->\s*{time}"))
});

pub(super) fn traverse_srt(pass: &mut Pass, options: &Options) -> Result<Languages, FormatError> {
    traverse(pass, options, Dialect::SubRip)
}

pub(super) fn traverse_vtt(pass: &mut Pass, options: &Options) -> Result<Languages, FormatError> {
    static LANGUAGE: LazyLock<Regex> = LazyLock::new(|| pattern(r"\AWEBVTT.*\n(?:\S.*\n)*?Language: *([A-Za-z0-9-]+)"));
    let source = pass.source;
    if !source.trim_start().starts_with("WEBVTT") {
        return Err(FormatError::NoWebVtt.on_line(1));
    }
    let languages = traverse(pass, options, Dialect::WebVtt)?;
    if let Some(code) = LANGUAGE.captures(source).and_then(|found| found.get(1))
        && pass.has_changes_in(code.end()..source.len())
    {
        pass.replace(code.range(), options.languages[TARGET].tag().to_owned());
    }
    Ok(languages)
}

fn traverse(pass: &mut Pass, options: &Options, dialect: Dialect) -> Result<Languages, FormatError> {
    let (source, line_end) = (pass.source, line_end(pass.source));
    for cue in cues(source, dialect)? {
        let is_same_speaker = |_: &Range<usize>, next: &Range<usize>| !starts_turn(&source[next.clone()]);
        for lines in cue.chunk_by(is_same_speaker) {
            let (mut inline, mut spellings) = (Inline::default(), Spellings::default());
            for (at, line) in lines.iter().enumerate() {
                if at > 0 && options.languages[SOURCE].profile().spaced {
                    inline.text(" ");
                }
                dialect.read_line(source, line.clone(), &mut inline, &mut spellings);
            }
            let text = inline.finish();
            let Some(translation) = pass.offer(text, &inline, None) else { continue };
            // Two speakers have a line each.
            let text = if lines.len() == cue.len() { wrapped(&translation.text) } else { translation.text };
            let new = inline.render(&text, pass, |text| dialect.escape(text, &spellings));
            // An empty line would end the cue.
            let new: Vec<&str> = new.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty()).collect();
            pass.replace(lines[0].start..lines[lines.len() - 1].end, new.join(line_end));
        }
    }
    Ok(Languages::default())
}

/// Each line, without the white space at its ends.
fn lines(source: &str) -> Vec<Range<usize>> {
    let mut start = 0;
    let trim = |line: &str| {
        let first = start + line.len() - line.trim_start().len();
        start += line.len() + 1;
        first..first + line.trim().len()
    };
    source.split(if source.contains('\n') { '\n' } else { '\r' }).map(trim).collect()
}

/// The lines of text of each cue.
fn cues(source: &str, dialect: Dialect) -> Result<Vec<Vec<Range<usize>>>, FormatError> {
    let (lines, mut cues, mut in_cue) = (lines(source), Vec::<Vec<Range<usize>>>::new(), false);
    let text_of = |at: usize| lines.get(at).map_or("", |line| &source[line.clone()]);
    for (at, line) in lines.iter().enumerate() {
        let text = text_of(at);
        let next = if text_of(at + 1).is_empty() { text_of(at + 2) } else { text_of(at + 1) };
        let follows_timing = at > 0 && TIMING.is_match(text_of(at - 1));
        let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        if TIMING.is_match(text) {
            cues.push(Vec::new());
            in_cue = true;
        } else if text.contains("->") && text.split(':').next().is_some_and(|start| start.parse::<u32>().is_ok()) {
            return Err(FormatError::BadCueTimes.on_line(at + 1));
        } else if text.is_empty() {
            // SubRip has nothing but cues, so text after a stray empty line is still the cue's.
            in_cue &= dialect == Dialect::SubRip;
        } else if let Some(cue) = cues.last_mut().filter(|_| in_cue)
            && (follows_timing || !is_number || !TIMING.is_match(next))
        {
            cue.push(line.clone());
        }
    }
    if cues.is_empty() && dialect == Dialect::SubRip && !source.trim().is_empty() {
        return Err(FormatError::NoCues.on_line(1));
    }
    Ok(cues)
}

fn starts_turn(line: &str) -> bool {
    static TURN: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"^(?:<[^<>]*>|\{\\[^{}]*\})*(?:[-–—]|<v[ .]|>>|&gt;&gt;)"));
    TURN.is_match(line)
}

impl Dialect {
    fn read_line(self, source: &str, line: Range<usize>, inline: &mut Inline, spellings: &mut Spellings) {
        static SUBRIP: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"(?i)<(/)?(b|i|u|s|font)(?:\s[^<>]*)?>|\{\\[^{}]*\}"));
        static WEBVTT: LazyLock<Regex> = LazyLock::new(|| pattern(r"<(/)?([a-z]+)[^<>]*>|<[0-9:.]+>"));
        let mut decode = |text: &str| if self == Self::WebVtt { spellings.decode(text) } else { text.to_owned() };
        let (text, mut done) = (&source[line.clone()], 0);
        let markup: &Regex = if self == Self::WebVtt { &WEBVTT } else { &SUBRIP };
        for found in markup.captures_iter(text) {
            let whole = found.get_match();
            inline.text(&decode(&text[done..whole.start()]));
            let native = (line.start + whole.start()..line.start + whole.end()).into();
            match (found.get(1), found.get(2).map(|name| name.as_str().to_lowercase())) {
                (Some(_), Some(name)) => inline.close(&name, native),
                (None, Some(name)) => {
                    inline.open(&name, &name, native);
                    inline.describe(&name, true, None);
                }
                (_, None) => inline.alone("", "", native),
            }
            done = whole.end();
        }
        inline.text(&decode(&text[done..]));
    }

    fn escape(self, text: &str, spellings: &Spellings) -> String {
        match self {
            Self::SubRip => text.to_owned(),
            Self::WebVtt => spellings.encode(&text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")),
        }
    }
}

/// A translation that is too long for one line, and has no line break of its own, in two lines of like length.
fn wrapped(translation: &str) -> String {
    let (mut width, mut start, mut breaks) = (0, 0, Vec::new());
    for (text, tag) in tags::parts(translation) {
        for (at, c) in text.char_indices() {
            width += if words::is_unspaced(c) { 2 } else { 1 };
            if matches!(c, ' ' | '、' | '。' | '，') {
                breaks.push((width, start + at + c.len_utf8()));
            }
        }
        start += text.len() + tag.map_or(0, |tag| tag.to_string().len());
    }
    let inner = breaks.into_iter().filter(|&(before, _)| before < width);
    match inner.min_by_key(|&(before, _)| usize::abs_diff(2 * before, width)) {
        Some((_, at)) if width > LINE_WIDTH && !translation.contains('\n') => {
            format!("{}\n{}", &translation[..at], &translation[at..])
        }
        _ => translation.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use crate::documents::tests::{open, texts, written};

    #[test]
    fn a_cue_is_joined_to_be_translated_and_broken_to_be_shown() {
        let srt = "1\r\n00:00:01,000 --> 00:00:02,000\r\n{\\an8}Stop <i>the\r\npump</i>\r\n\r\n\
                   2\r\n00:00:03,000 --> 00:00:04,000\r\n- Now?\r\n- Yes.\r\n3\r\n00:00:05,000 --> 00:00:06,000\r\n42\r\n";
        let file = open("srt", srt);
        assert_eq!(texts(&file), ["‹1/›Stop ‹2›the pump‹/2›", "- Now?", "- Yes.", "42"]);
        let new = written(&file, &["‹1/›Detenga ahora mismo ‹2›la bomba del circuito de agua‹/2›", "- ¿Ya?\n\n¿Sí?"]);
        let expected = srt
            .replace("Stop <i>the\r\npump", "Detenga ahora mismo <i>la\r\nbomba del circuito de agua")
            .replace("Now?", "¿Ya?\r\n¿Sí?");
        assert_eq!(new, expected);
    }

    #[test]
    fn webvtt_keeps_notes_and_settings_and_escapes_its_text() {
        let vtt = "WEBVTT\nLanguage: en\n\nintro\n00:01.000 --> 00:02.000 line:0\n<v Ana>Salt &amp; <c.red>oil</c>\n\nNOTE Check\n";
        let file = open("vtt", vtt);
        assert_eq!(texts(&file), ["‹1/›Salt & ‹2›oil‹/2›"]);
        let expected = vtt.replace(": en", ": es").replace("Salt &amp; <c.red>oil", "Sal --&gt; <c.red>&lt;");
        assert_eq!(written(&file, &["‹1/›Sal --> ‹2›<‹/2›"]), expected);
    }
}
