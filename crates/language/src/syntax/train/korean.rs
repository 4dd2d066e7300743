//! Cuts the words of a Korean treebank into stems, particles and endings. Its LEMMA and XPOS must list each word's
//! morphemes with a plus between them, and tag them as the Sejong corpus does.

use std::ops::Range;

use reibun_text::conllu::{Row, Sentence};
use reibun_text::hangul::coda;

use crate::syntax::korean::{Lesson, Piece, Run, Splitter, runs};

/// The forms of manuals, which news and chat lack. They are model-written, as are the nouns.
const LIGHT_VERBS: &str = "하십시오 합니다 하려면 하세요 됩니다 하거나 하여 해야 하면 하지 할 한 하는 하고 하기 하도록 \
    된 되는 되지 되면 되어 될 됨 함 되었습니다 했습니다 되었는지 하는지 되며 하며 되므로 시킵니다 시키십시오";
const ENDINGS_AFTER_CONSONANT: &str = "으십시오 습니다 으려면 거나 지 으면 으므로 도록 음 는지";
const ENDINGS_AFTER_VOWEL: &str = "십시오 려면 거나 지 면 므로 도록 는지 세요";
/// Nouns whose last syllable looks like a particle or an ending.
const NOUNS: &str = "추가 평가 단가 원가 국가 증가 허가 불가 정의 동의 주의 문의 임의 경로 회로 세로 가로 통로 결과 효과 초과 \
    통과 경과 속도 온도 습도 각도 밀도 강도 용도 시도 재시도 연도 해상도 정밀도 빈도 한도 높이 길이 깊이 넓이 차이 사이 종이 \
    손잡이 디스플레이 트레이 릴레이 페이지 메시지 이미지 패키지 배터리 중지 정지 금지 유지 방지 감지 용지 카트리지 크기 밝기 \
    초기 주기 대기 전기 공기 기기 보기 찾기 편집기 보고 경고 재고 참고 창고 로고 화면 표면 전면 후면 측면 도면 권한 제한 기한 \
    역할 분할 승인 확인 원인 로그인 라인 도메인 디자인 파일 메일 스타일 문서 순서 센서 커서 보고서 설명서 인증서 미만 \
    안테나 나사 덮개 단계 필드 카드 모드 코드 사용자 관리자 포함 결함 핸들 번들 스레드 매크로 프로세서 리소스 가이드";
const PARTICLES: [[&str; 2]; 7] =
    [["", ""], ["을", "를"], ["이", "가"], ["은", "는"], ["의", "의"], ["에", "에"], ["과", "와"]];
/// One verb of the treebank in so many gets a form of manuals too.
const SPARSENESS: usize = 2;

/// The sentence with a row for each piece. A stem takes the word's place in the tree, and the rest hangs on it.
pub(super) fn split_words(gold: &Sentence) -> Sentence {
    let words: Vec<Vec<Row>> = gold.rows.iter().map(|row| split_word(&gold.text, row)).collect();
    let starts = words.iter().scan(0, |next, own| Some(std::mem::replace(next, *next + own.len())));
    let (starts, mut rows): (Vec<usize>, _) = (starts.collect(), Vec::new());
    for (own, &stem) in words.into_iter().zip(&starts) {
        for (index, row) in own.into_iter().enumerate() {
            rows.push(Row { head: if index == 0 { row.head.map(|head| starts[head]) } else { Some(stem) }, ..row });
        }
    }
    Sentence { text: gold.text.clone(), rows }
}

fn piece_of(tag: &str, morpheme: &str) -> Piece {
    match tag {
        "XSV" | "XSA" => Piece::LightVerb,
        "VCP" => Piece::Copula,
        "XSN" if morpheme == "들" => Piece::Plural,
        _ if tag.starts_with('J') => Piece::Particle,
        _ if tag.starts_with('E') => Piece::Ending,
        _ => Piece::Stem,
    }
}

fn split_word(text: &str, row: &Row) -> Vec<Row> {
    let mut morphemes: Vec<(&str, &str)> = row.lemma.split('+').zip(row.xpos.split('+')).collect();
    if row.lemma.split('+').count() != row.xpos.split('+').count() || row.xpos.is_empty() {
        return vec![Row { xpos: String::new(), ..row.clone() }];
    }
    let (mut form, mut bound) = (&text[row.bytes.clone()], Vec::new());
    let mut bind = |bytes: Range<usize>, piece: Piece, feats: &str| {
        let (upos, deprel) = match piece {
            Piece::Particle => ("ADP", "case"),
            Piece::Plural => ("PART", "case"),
            Piece::Copula => ("AUX", "cop"),
            _ => ("AUX", "aux"),
        };
        let bytes = row.bytes.start + bytes.start..row.bytes.start + bytes.end;
        let [lemma, upos, xpos, feats, deprel] =
            [&text[bytes.clone()], upos, piece.xpos(), feats, deprel].map(Into::into);
        bound.push(Row { bytes, lemma, upos, xpos, feats, deprel, ..Row::default() });
    };
    while let Some(&(morpheme, tag)) = morphemes.last()
        && let piece @ (Piece::Particle | Piece::Plural) = piece_of(tag, morpheme)
        && let Some(rest) = form.strip_suffix(morpheme).filter(|rest| rest.len() < form.len())
    {
        bind(rest.len()..form.len(), piece, "");
        form = rest;
        morphemes.pop();
    }
    let feats = verb_form(morphemes.last().map_or("", |(_, tag)| tag));
    let length = morphemes.iter().take_while(|(morpheme, tag)| piece_of(tag, morpheme) == Piece::Stem).count();
    let stem: String = morphemes[..length].iter().map(|(morpheme, _)| *morpheme).collect();
    let next = morphemes.get(length).map(|(morpheme, tag)| (piece_of(tag, morpheme), *tag));
    if let Some((piece, _)) = next.filter(|_| form.len() > stem.len() && form.starts_with(&stem)) {
        bind(stem.len()..form.len(), piece, feats);
        form = &form[..stem.len()];
    }
    bound.reverse();
    if form.is_empty() {
        // A particle after a bracket is a word of the treebank already.
        bound.iter_mut().take(1).for_each(|first| first.head = row.head);
        return if bound.is_empty() { vec![row.clone()] } else { bound };
    }
    let last_tag = morphemes[..length].last().map_or("", |(_, tag)| tag);
    let upos = upos_of(last_tag, next.map_or("", |(_, tag)| tag)).unwrap_or(&row.upos);
    let lemma = if last_tag.starts_with('V') { format!("{stem}다") } else { form.to_owned() };
    let bytes = row.bytes.start..row.bytes.start + form.len();
    let stem = Row { bytes, lemma, upos: upos.into(), xpos: String::new(), feats: feats.into(), ..row.clone() };
    [with_counter(text, &stem).map_or(vec![stem], Vec::from), bound].concat()
}

/// A word such as 3개 as a number and its counter.
fn with_counter(text: &str, word: &Row) -> Option<[Row; 2]> {
    let run = runs(text, word.bytes.clone()).pop().filter(|run| run.end == word.bytes.end)?;
    let number = word.bytes.start..run.start;
    text[number.clone()].ends_with(|c: char| c.is_ascii_digit()).then(|| {
        let counter = Row { lemma: text[run.clone()].into(), bytes: run, deprel: "clf".into(), ..word.clone() };
        [Row { bytes: number, upos: "NUM".into(), ..word.clone() }, counter]
    })
}

fn verb_form(last_tag: &str) -> &'static str {
    match last_tag {
        "EF" => "VerbForm=Fin",
        "EC" => "VerbForm=Conv",
        "ETM" => "VerbForm=Part",
        "ETN" => "VerbForm=Vnoun",
        _ => "",
    }
}

/// By a stem's last morpheme and the one after it.
fn upos_of(tag: &str, next: &str) -> Option<&'static str> {
    Some(match (tag, next) {
        (_, "XSV") | ("VV" | "VX", _) => "VERB",
        (_, "XSA") | ("VA" | "VCN", _) => "ADJ",
        ("NNG" | "NNB" | "XSN" | "XR", _) => "NOUN",
        ("NNP" | "SL" | "SH", _) => "PROPN",
        ("NP", _) => "PRON",
        ("SN" | "NR", _) => "NUM",
        ("MAG", _) => "ADV",
        ("MAJ", _) => "CCONJ",
        ("MM", _) => "DET",
        _ => return None,
    })
}

/// From sentences that [`split_words`] has cut.
pub(super) fn train_splitter(sentences: &[Sentence]) -> Splitter {
    let mut lessons = Vec::new();
    for sentence in sentences {
        for run in runs(&sentence.text, 0..sentence.text.len()) {
            let inside = sentence.rows.iter().filter(|row| run.contains(&row.bytes.start));
            let cuts = inside.filter_map(|row| Some((row.bytes.start - run.start, Piece::bound(&row.xpos)?))).collect();
            lessons.push(Lesson { run: Run::new(&sentence.text, run), cuts });
        }
    }
    let added = words_of_manuals(&lessons);
    lessons.extend(
        added.iter().map(|(word, cut)| Lesson { run: Run::new(word, 0..word.len()), cuts: Vec::from_iter(*cut) }),
    );
    Splitter::train(&lessons)
}

/// The treebank's verbs with the endings of instructions, and the nouns of manuals with their particles.
fn words_of_manuals(lessons: &[Lesson]) -> Vec<(String, Option<(usize, Piece)>)> {
    let (mut words, mut random) = (Vec::new(), fastrand::Rng::with_seed(7));
    let is_open = |stem: &str| stem.chars().next_back().and_then(coda) == Some("");
    let mut add = |stem: &str, bound: &str, piece: Piece| {
        words.push((format!("{stem}{bound}"), (!bound.is_empty()).then_some((stem.len(), piece))));
    };
    for lesson in lessons.iter().step_by(SPARSENESS) {
        let Some(&(end @ 1.., piece)) = lesson.cuts.first() else { continue };
        let stem = &lesson.run.syllables[..end];
        let forms = match piece {
            Piece::LightVerb => LIGHT_VERBS,
            Piece::Ending if is_open(stem) => ENDINGS_AFTER_VOWEL,
            Piece::Ending => ENDINGS_AFTER_CONSONANT,
            Piece::Copula => "입니다",
            _ => continue,
        };
        add(stem, random.choice(forms.split_whitespace().collect::<Vec<_>>()).unwrap_or_default(), piece);
    }
    for noun in NOUNS.split_whitespace() {
        for forms in [PARTICLES[0]; 2].iter().chain(&PARTICLES) {
            add(noun, forms[usize::from(is_open(noun))], Piece::Particle);
        }
    }
    words
}
