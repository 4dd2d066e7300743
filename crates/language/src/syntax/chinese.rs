//! Chinese words and their parts of speech, from Jieba. Its dictionary and the built-in model know simplified
//! characters, so a word in traditional ones is read as that, and has it as its lemma.

use std::io::BufReader;
use std::sync::LazyLock;

use hanconv::RawDictionary;
use jieba_rs::Jieba;
use rustc_hash::FxHashMap;

use reibun_text::script::is_han;
use reibun_text::words::{Span, WordKind};

use super::tags::Upos;
use super::tree::Token;

/// As frequent as the dictionary's own words of computing.
const TAIWANESE_WORD_COUNT: usize = 100;
const SHORTEST_PART: usize = 2;
/// What negates a verb or gives its aspect is a word of its own, and so are these verbs of one character after it.
const PREFIXES: [char; 3] = ['不', '未', '已'];
const SHORT_VERBS: &str = "能会要可是得再在";
/// Jieba's tags for an adverb and for an idiom.
const ADVERB: &str = "d";
const IDIOM: &str = "i";
/// The verbs of the dictionary that are also auxiliaries or prepositions.
const FUNCTION_WORDS: &str = "能够 应该 应当 可能 需要 作为 针对 用于 位于 有关 来自 直到 随着";
const NUMERALS: &str = "〇一二三四五六七八九十百千";

static SEGMENTER: LazyLock<Jieba> = LazyLock::new(|| {
    let packed: &[u8] = include_bytes!("../../../../assets/jieba/dict.zst");
    let unpacked = ruzstd::decoding::StreamingDecoder::new(packed).expect("the built-in dictionary is zstd data");
    let mut jieba = Jieba::with_dict(&mut BufReader::new(unpacked)).expect("the built-in dictionary suits this Jieba");
    // Taiwan has words of its own, such as 滑鼠 and 資料夾.
    for (word, _) in RawDictionary::TWPhrasesRev.iter() {
        let word = simplified(word);
        if !jieba.has_word(&word) && word.chars().all(is_han) {
            jieba.add_word(&word, Some(TAIWANESE_WORD_COUNT), Some("n"));
        }
    }
    jieba
});

/// Character for character, so that offsets stay.
fn simplified(text: &str) -> String {
    static CHARACTERS: LazyLock<FxHashMap<char, char>> = LazyLock::new(|| {
        let pairs = RawDictionary::TSCharacters.iter();
        let pairs = pairs.filter_map(|(traditional, simple)| traditional.chars().next().zip(simple.chars().next()));
        pairs.filter(|(traditional, simple)| traditional.len_utf8() == simple.len_utf8()).collect()
    });
    text.chars().map(|c| CHARACTERS.get(&c).copied().unwrap_or(c)).collect()
}

/// Joins the Han characters among `words` into words, and keeps the others as they are.
pub(super) fn tokenize(text: &str, words: &[Span]) -> Vec<Token> {
    let is_native = |word: &Span| text[word.bytes.clone()].chars().all(is_han);
    let mut tokens = Vec::with_capacity(words.len());
    for run in words.chunk_by(|a, b| is_native(a) && is_native(b) && a.bytes.end == b.bytes.start) {
        if !is_native(&run[0]) {
            tokens.push(Token::new(text, &run[0]));
            continue;
        }
        let mut start = run[0].bytes.start;
        let simple = simplified(&text[start..run[run.len() - 1].bytes.end]);
        // Jieba can guess unknown words too, but a small memory knows more of their characters than of them.
        for found in SEGMENTER.tag(&simple, false) {
            for (word, tag) in parts(found.word, found.tag) {
                let is_number = word.chars().all(|c| NUMERALS.contains(c)) && word != "一";
                let kind = if is_number { WordKind::Number } else { WordKind::Word };
                let token = Token::new(text, &Span { bytes: start..start + word.len(), kind });
                tokens.push(Token { lemma: word.into(), xpos: tag.into(), ..token });
                start += word.len();
            }
        }
    }
    tokens
}

/// A compound as the words that it is made of, which a small memory is likelier to have: 应用|程序, 不|能. A suffix
/// such as the 器 of 过滤器 stays, since half a word must not be swapped or tagged.
fn parts<'a>(word: &'a str, tag: &'a str) -> Vec<(&'a str, &'a str)> {
    let cuts: Vec<usize> = word.char_indices().map(|(at, _)| at).collect();
    let tag_of = |part| SEGMENTER.tag(part, false).last().map_or(tag, |found| found.tag);
    let inner = cuts.get(SHORTEST_PART..(cuts.len() + 1).saturating_sub(SHORTEST_PART)).unwrap_or_default();
    let mut halves = inner.iter().map(|&at| [&word[..at], &word[at..]]).filter(|_| tag != IDIOM);
    if let Some(halves) = halves.find(|halves| halves.iter().all(|half| SEGMENTER.has_word(half))) {
        return halves.into_iter().flat_map(|half| parts(half, tag_of(half))).collect();
    }
    let is_verb = |rest: &&str| SEGMENTER.has_word(rest) && (cuts.len() > SHORTEST_PART || SHORT_VERBS.contains(*rest));
    match (word.strip_prefix(PREFIXES).filter(is_verb), &cuts[..]) {
        (Some(verb), &[_, cut, ..]) => vec![(&word[..cut], ADVERB), (verb, tag_of(verb))],
        _ => vec![(word, tag)],
    }
}

/// Lets `annotate` see each word in simplified characters. Its treebank is small, so where it takes a noun or a verb
/// of the dictionary for a function word, which could then be dropped, the dictionary prevails.
pub(super) fn annotate_with(tokens: &mut [Token], annotate: impl FnOnce(&mut [Token])) {
    let mut forms = Vec::with_capacity(tokens.len());
    for token in tokens.iter_mut() {
        let simple = simplified(&token.form).into();
        forms.push(std::mem::replace(&mut token.form, simple));
    }
    annotate(tokens);
    tokens.iter_mut().zip(forms).for_each(|(token, form)| token.form = form);
    for token in tokens.iter_mut().filter(|token| token.function && token.lemma.chars().count() > 1) {
        let upos = match token.xpos.chars().next() {
            Some('v') if !FUNCTION_WORDS.split(' ').any(|word| word == token.lemma) => Upos::Verb,
            Some('n') => Upos::Noun,
            Some('a' | 'b') => Upos::Adj,
            _ => continue,
        };
        (token.upos, token.function) = (upos, false);
    }
    for token in tokens.iter_mut().filter(|token| token.upos.is_nominal()) {
        match token.xpos.chars().next() {
            Some('d') => token.upos = Upos::Adv,
            Some('m') => token.upos = Upos::Num,
            _ => {}
        }
    }
}
