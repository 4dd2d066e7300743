//! CoNLL-U, the format of Universal Dependencies. A block is kept cell for cell, so nothing is lost.

mod editing;
mod error;

pub use error::ConlluError;

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Column {
    Id,
    Form,
    Lemma,
    Upos,
    Xpos,
    Feats,
    Head,
    Deprel,
    Deps,
    Misc,
}

use Column::*;

/// A word, a multiword token or an empty node.
#[derive(Clone, Default, PartialEq, Debug, Serialize, Deserialize)]
pub struct Line([String; 10]);

impl Line {
    /// Empty for "_", unless that is the form.
    pub fn get(&self, column: Column) -> &str {
        Some(self.0[column as usize].as_str()).filter(|cell| *cell != "_" || column == Form).unwrap_or_default()
    }

    pub fn set(&mut self, column: Column, text: &str) {
        self.0[column as usize] = if text.is_empty() { "_".into() } else { text.replace(char::is_control, " ") };
    }

    /// From 0; nothing for the root.
    pub fn head(&self) -> Option<usize> {
        self.get(Head).parse::<usize>().ok()?.checked_sub(1)
    }

    fn is_word(&self) -> bool {
        !self.get(Id).contains(['-', '.'])
    }

    pub(crate) fn misc(&self, name: &str) -> Option<&str> {
        self.get(Misc).split('|').find_map(|field| field.strip_prefix(name)?.strip_prefix('='))
    }

    fn space_after(&self) -> &'static str {
        if self.misc("SpaceAfter") == Some("No") { "" } else { " " }
    }
}

#[derive(Clone, Default, PartialEq, Debug, Serialize, Deserialize)]
pub struct Block {
    pub comments: Vec<String>,
    lines: Vec<Line>,
    /// The numbers that the file gave its words, where it did not count from 1. They are written back.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    numbers: Vec<usize>,
}

#[derive(Clone, Default)]
pub struct Row {
    /// Where the word stands in the text. The words of a multiword token share its range.
    pub bytes: Range<usize>,
    pub lemma: String,
    pub upos: String,
    pub xpos: String,
    pub feats: String,
    pub head: Option<usize>,
    pub deprel: String,
    pub reading: String,
}

/// A basic tree over a text.
#[derive(Clone, Default)]
pub struct Sentence {
    pub text: String,
    pub rows: Vec<Row>,
}

impl Block {
    pub fn new(sentence: &Sentence) -> Self {
        let line = |(index, row): (usize, &Row)| {
            let joined = sentence.rows.get(index + 1).is_some_and(|next| next.bytes.start == row.bytes.end);
            let reading = (!row.reading.is_empty()).then(|| format!("Reading={}", row.reading));
            let misc = reading.into_iter().chain(joined.then(|| "SpaceAfter=No".into())).collect::<Vec<_>>().join("|");
            let (id, head) = ((index + 1).to_string(), row.head.map_or(0, |head| head + 1).to_string());
            let cells = [
                &id,
                &sentence.text[row.bytes.clone()],
                &row.lemma,
                &row.upos,
                &row.xpos,
                &row.feats,
                &head,
                &row.deprel,
                "",
                &misc,
            ];
            Line(cells.map(|cell| if cell.is_empty() { "_" } else { cell }.to_owned()))
        };
        let extent = sentence
            .rows
            .first()
            .zip(sentence.rows.last())
            .map_or(0..0, |(first, last)| first.bytes.start..last.bytes.end);
        let comments = vec![format!("# text = {}", sentence.text[extent].replace(char::is_control, " "))];
        Self { comments, lines: sentence.rows.iter().enumerate().map(line).collect(), numbers: Vec::new() }
    }

    pub fn numbered(mut self, number: usize) -> Self {
        self.comments.insert(0, format!("# sent_id = {number}"));
        self
    }

    pub fn words(&self) -> Vec<&Line> {
        self.lines.iter().filter(|line| line.is_word()).collect()
    }

    /// What stands in the text, each with its words.
    fn tokens(&self) -> Vec<(&Line, Range<usize>)> {
        let (mut tokens, mut covered) = (Vec::new(), 0);
        for line in self.lines.iter().filter(|line| !line.get(Id).contains('.')) {
            let last = line.get(Id).rsplit('-').next().and_then(|last| last.parse().ok()).unwrap_or(0);
            if last > covered {
                tokens.push((line, std::mem::replace(&mut covered, last)..last));
            }
        }
        tokens
    }

    pub fn spelt(&self) -> String {
        self.tokens().iter().flat_map(|(token, _)| [token.get(Form), token.space_after()]).collect()
    }

    /// What its comment says, if the forms are found in that; else spelt from the forms.
    pub fn text(&self) -> String {
        let stated =
            self.comments.iter().find_map(|comment| comment.strip_prefix("# text")?.trim_start().strip_prefix('='));

        stated.filter(|text| self.over(text, 0).is_some()).map_or_else(|| self.spelt(), str::to_owned).trim().to_owned()
    }

    /// Its tree over a text that holds its forms from `start` on. Later roots hang on the first.
    pub fn over(&self, text: &str, mut start: usize) -> Option<Sentence> {
        let (words, mut rows) = (self.words(), Vec::new());
        let root = words.iter().position(|word| word.head().is_none());
        for (token, own) in self.tokens() {
            let mut first = None;
            for part in token.get(Form).split_whitespace() {
                let at = start + text.get(start..)?.find(part)?;
                (first, start) = (first.or(Some(at)), at + part.len());
            }
            for (at, word) in own.clone().zip(words.get(own)?) {
                let [lemma, upos, xpos, feats, deprel] =
                    [Lemma, Upos, Xpos, Feats, Deprel].map(|column| word.get(column).to_owned());
                let (head, reading) = (
                    word.head().or(root.filter(|&root| root != at)),
                    word.misc("Reading").unwrap_or_default().to_owned(),
                );
                rows.push(Row { bytes: first?..start, lemma, upos, xpos, feats, head, deprel, reading });
            }
        }
        self.check().ok().map(|()| Sentence { text: text.to_owned(), rows })
    }

    fn check(&self) -> Result<(), ConlluError> {
        let words = self.words();
        if words.iter().any(|word| word.head().is_some_and(|head| head >= words.len())) {
            Err(ConlluError::HeadOutside)
        } else if (0..words.len())
            .any(|word| std::iter::successors(Some(word), |&at| words[at].head()).nth(words.len()).is_some())
        {
            Err(ConlluError::Cycle)
        } else if self.tokens().last().is_none_or(|(_, last)| last.end != words.len()) {
            Err(ConlluError::WordsLacking)
        } else {
            Ok(())
        }
    }
}

/// With the blank line that ends it.
impl fmt::Display for Block {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut block = self.clone();
        block.renumber(|number| self.numbers.get(number.wrapping_sub(1)).copied().unwrap_or(number));
        let lines = self.comments.iter().cloned().chain(block.lines.iter().map(|line| line.0.join("\t")));
        lines.chain([String::new()]).try_for_each(|line| writeln!(formatter, "{line}"))
    }
}

/// An error names the line.
pub fn read(content: &str) -> Result<Vec<Block>, ConlluError> {
    const MOST_WORDS: usize = 5000;
    let (mut blocks, mut block, mut words) = (Vec::new(), Block::default(), 0);
    for (index, text) in super::files::lines(content).chain([""]).enumerate() {
        let fail = |error| ConlluError::OnLine { line: index + 1, error: Box::new(error) };
        if text.starts_with('#') {
            block.comments.push(text.to_owned());
        } else if !text.trim().is_empty() {
            let cells: Vec<String> = text.split('\t').map(str::to_owned).collect();
            let line = Line(cells.try_into().map_err(|_| fail(ConlluError::NotTenColumns))?);
            let number = |text: &str| {
                text.parse::<u16>()
                    .map(usize::from)
                    .map_err(|_| fail(ConlluError::NoWordNumber { text: text.to_string() }))
            };
            let numbers = line.get(Id).split(['-', '.']).map(number).collect::<Result<Vec<_>, _>>()?;
            let is_spread = block
                .numbers
                .first()
                .map_or(numbers[0] > 1, |&first| first > 1 && block.numbers.last() < Some(&numbers[0]));
            if numbers[0] != words + 1 && !is_spread && !line.get(Id).contains('.') {
                return Err(fail(ConlluError::WrongWordNumber { wanted: words + 1, found: numbers[0] }));
            } else if line.get(Form).trim().is_empty() {
                return Err(fail(ConlluError::NoForm));
            } else if words == MOST_WORDS {
                return Err(fail(ConlluError::TooManyWords { limit: MOST_WORDS }));
            } else if !line.get(Head).is_empty() {
                number(line.get(Head))?;
            }
            words += usize::from(line.is_word());
            block.numbers.extend(line.is_word().then_some(numbers[0]));
            block.lines.push(line);
        } else if !block.lines.is_empty() {
            let given = std::mem::take(&mut block.numbers);
            if given.first() > Some(&1) {
                block.renumber(|number| {
                    if number == 0 { 0 } else { given.iter().position(|&own| own == number).unwrap_or(words) + 1 }
                });
                block.numbers = given;
            }
            block.check().map_err(fail)?;
            blocks.push(std::mem::take(&mut block));
            words = 0;
        }
    }
    Ok(blocks)
}

#[cfg(test)]
mod tests {
    use super::*;

    pub(crate) const BLOCK: &str = "# note = kept\n1\tVino\tvenir\tVERB\tv\tMood=Ind\t0\troot\t0:root\t_\n1.1\tél\t_\t_\t_\t_\t_\t_\t1:nsubj\t_\n\
        2-3\tdel\t_\t_\t_\t_\t_\t_\t_\t_\n2\tde\tde\tADP\t_\t_\t4\tcase\t4:case\t_\n3\tel\tel\tDET\t_\t_\t4\tdet\t4:det\t_\n\
        4\taltamar\taltamar\tNOUN\t_\t_\t1\tobl:de\t1:obl:de|1.1:x\tSpaceAfter=No\n5\t.\t.\tPUNCT\t_\t_\t1\tpunct\t1:punct\t_\n\n";

    #[test]
    fn a_block_comes_back_whole_and_spells_its_text() {
        let block = &read(BLOCK).unwrap()[0];
        assert_eq!((block.to_string().as_str(), block.text().as_str()), (BLOCK, "Vino del altamar."));
        let sentence = block.over("1. Vino  del altamar.", 0).unwrap();
        let forms: Vec<_> = sentence.rows.iter().map(|row| &sentence.text[row.bytes.clone()]).collect();
        assert_eq!(forms, ["Vino", "del", "del", "altamar", "."]);
    }

    #[test]
    fn words_numbered_in_steps_keep_their_numbers() {
        let text = "10\ta\t_\t_\t_\t_\t20\tdet\t_\t_\n20\tb\t_\t_\t_\t_\t0\troot\t_\t_\n\n";
        let block = &read(text).unwrap()[0];
        assert_eq!((block.words()[0].head(), block.to_string().as_str()), (Some(1), text));
    }

    #[test]
    fn faults_name_their_line() {
        assert_eq!(
            read(&BLOCK.replace("\t0\troot", "\t4\troot")).err().unwrap().to_string(),
            "line 9: the heads of the sentence above form a cycle"
        );
        assert!(read("# text = a\n1\ta\n").err().unwrap().to_string().starts_with("line 2: "));
    }
}
