//! CoNLL-U, the format of Universal Dependencies.

use std::fmt::Write;
use std::ops::Range;

#[derive(Clone, Default)]
pub(crate) struct Row {
    /// Where the word stands in the text. The words of a multiword token share its range.
    pub(crate) bytes: Range<usize>,
    pub(crate) lemma: String,
    pub(crate) upos: String,
    pub(crate) xpos: String,
    pub(crate) feats: String,
    pub(crate) head: Option<usize>,
    pub(crate) deprel: String,
    /// `Name=value` fields besides `SpaceAfter`; written, not read.
    pub(crate) misc: Vec<String>,
}

#[derive(Clone, Default)]
pub(crate) struct Sentence {
    pub(crate) text: String,
    pub(crate) rows: Vec<Row>,
}

/// Reads the basic trees; the text is spelt from the forms. An error names the line.
pub(crate) fn read(content: &str) -> Result<Vec<Sentence>, String> {
    let mut sentences = Vec::new();
    let mut sentence = Sentence::default();
    let (mut token, mut last_in_token) = (0..0, 0);
    for (index, line) in content.lines().chain([""]).enumerate() {
        let fail = |cause: &str| format!("line {}: {cause}", index + 1);
        if line.trim().is_empty() && !sentence.rows.is_empty() {
            check_tree(&sentence.rows).map_err(fail)?;
            sentences.push(std::mem::take(&mut sentence));
            last_in_token = 0;
        }
        if line.trim().is_empty() || line.starts_with('#') {
            continue;
        }
        let [id, form, lemma, upos, xpos, feats, head, deprel, _, misc] = line.split('\t').collect::<Vec<_>>()[..]
        else {
            return Err(fail("a CoNLL-U row needs 10 columns with tabs between them"));
        };
        if id.contains('.') {
            continue;
        }
        let number = |text: &str| text.parse::<usize>().map_err(|_| fail(&format!("\"{text}\" is not a word number")));
        let (first, last) = id.split_once('-').unwrap_or((id, id));
        if number(first)? != sentence.rows.len() + 1 {
            return Err(fail(&format!("word {} was expected, not {first}", sentence.rows.len() + 1)));
        }
        if number(first)? > last_in_token {
            token = sentence.text.len()..sentence.text.len() + form.len();
            last_in_token = number(last)?;
            sentence.text += form;
            sentence.text += if misc.contains("SpaceAfter=No") { "" } else { " " };
        }
        if first == id {
            let [lemma, upos, xpos, feats, deprel] = [lemma, upos, xpos, feats, deprel].map(str::to_owned);
            let head = number(head)?.checked_sub(1);
            sentence.rows.push(Row { bytes: token.clone(), lemma, upos, xpos, feats, head, deprel, misc: Vec::new() });
        }
    }
    Ok(sentences)
}

fn check_tree(rows: &[Row]) -> Result<(), &'static str> {
    if rows.iter().any(|row| row.head.is_some_and(|head| head >= rows.len())) {
        return Err("the sentence above has a head that is none of its words");
    }
    if (0..rows.len()).any(|word| std::iter::successors(Some(word), |&at| rows[at].head).nth(rows.len()).is_some()) {
        return Err("the heads of the sentence above form a cycle");
    }
    match rows.iter().filter(|row| row.head.is_none()).count() {
        1 => Ok(()),
        _ => Err("the sentence above has more than one root"),
    }
}

/// One block; a blank line must follow it.
pub(crate) fn write(sentence: &Sentence, id: usize) -> String {
    let text = sentence.text.trim().replace(char::is_control, " ");
    let mut block = format!("# sent_id = {id}\n# text = {text}\n");
    for (index, row) in sentence.rows.iter().enumerate() {
        let joined = sentence.rows.get(index + 1).is_some_and(|next| next.bytes.start == row.bytes.end);
        let misc: Vec<&str> = row.misc.iter().map(String::as_str).chain(joined.then_some("SpaceAfter=No")).collect();
        let (head, misc) = (row.head.map_or(0, |head| head + 1).to_string(), misc.join("|"));
        let form = &sentence.text[row.bytes.clone()];
        let columns = [form, &row.lemma, &row.upos, &row.xpos, &row.feats, &head, &row.deprel, "", &misc];
        let _ = writeln!(
            block,
            "{}\t{}",
            index + 1,
            columns.map(|cell| if cell.is_empty() { "_" } else { cell }).join("\t")
        );
    }
    block
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(id: &str, form: &str, head: &str) -> String {
        format!("{id}\t{form}\t_\tX\t_\t_\t{head}\tdep\t_\t_\n")
    }

    #[test]
    fn the_words_of_a_multiword_token_share_its_text() {
        let content = [row("1-2", "del", "_"), row("1", "de", "3"), row("2", "el", "3"), row("3", "mar", "0")].concat();
        let sentence = &read(&content).unwrap()[0];
        let forms: Vec<_> = sentence.rows.iter().map(|row| &sentence.text[row.bytes.clone()]).collect();
        assert_eq!(forms, ["del", "del", "mar"]);
    }

    #[test]
    fn faults_name_their_line() {
        let cycle = [row("1", "a", "2"), row("2", "b", "1")].concat();
        assert_eq!(read(&cycle).err().unwrap(), "line 3: the heads of the sentence above form a cycle");
        assert!(read("# text = a\n1\ta\n").err().unwrap().starts_with("line 2: "));
    }
}
