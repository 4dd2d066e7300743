//! Changes to a tree that keep its multiword tokens, empty nodes and enhanced dependencies right.

use super::Column::{self, *};
use super::{Block, ConlluError, Line};

impl Block {
    fn place(&self, word: usize) -> Result<usize, ConlluError> {
        (0..self.lines.len()).filter(|&at| self.lines[at].is_word()).nth(word).ok_or(ConlluError::NoSuchWord)
    }

    /// The enhanced dependency that repeated the basic one follows it.
    pub fn set(&mut self, word: usize, column: Column, text: &str) -> Result<(), ConlluError> {
        let at = self.place(word)?;
        let line = &mut self.lines[at];
        let basic = |line: &Line| format!("{}:{}", line.get(Head), line.get(Deprel));
        let old = basic(line);
        line.set(column, text.trim());
        let new = basic(line);
        let enhanced: Vec<&str> = line.get(Deps).split('|').map(|own| if own == old { &new } else { own }).collect();
        line.set(Deps, &enhanced.join("|"));
        Ok(())
    }

    /// With no head, the word becomes the root, and the old root hangs on it.
    pub fn set_head(&mut self, word: usize, head: Option<usize>) -> Result<(), ConlluError> {
        let words = self.words();
        let form = |at: usize| words.get(at).map_or("", |word| word.get(Form));
        let roots: Vec<usize> = (0..words.len()).filter(|&at| words[at].head().is_none() && at != word).collect();
        let Some(head) = head else {
            roots.into_iter().try_for_each(|root| {
                self.set(root, Head, &(word + 1).to_string()).and(self.set(root, Deprel, "dep"))
            })?;
            return self.set(word, Head, "0").and(self.set(word, Deprel, "root"));
        };
        if head == word {
            return Err(ConlluError::OwnHead);
        } else if std::iter::successors(Some(head), |&at| words.get(at)?.head()).any(|above| above == word) {
            return Err(ConlluError::WouldMakeCycle { head: form(head).to_string(), word: form(word).to_string() });
        }
        self.place(head).and_then(|_| self.set(word, Head, &(head + 1).to_string()))
    }

    fn check_plain(&self, word: usize) -> Result<usize, ConlluError> {
        match self.tokens().iter().any(|(_, own)| own.contains(&word) && own.len() > 1) {
            true => Err(ConlluError::InMultiwordToken),
            false => self.place(word),
        }
    }

    /// `change` gets and gives word numbers from 1.
    pub(super) fn renumber(&mut self, change: impl Fn(usize) -> usize) {
        self.numbers.clear();
        let reference = |text: &str| {
            let (number, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
            number.parse().map_or(text.to_owned(), |number| format!("{}{rest}", change(number)))
        };
        for line in &mut self.lines {
            for (column, separator) in [(Id, "-"), (Head, "|"), (Deps, "|")] {
                line.set(column, &line.get(column).split(separator).map(reference).collect::<Vec<_>>().join(separator));
            }
        }
    }

    /// Splits at a byte of the form. The second part hangs on the first.
    pub fn split(&mut self, word: usize, byte: usize) -> Result<(), ConlluError> {
        let at = self.check_plain(word)?;
        let form = self.lines[at].get(Form).to_owned();
        let parts =
            form.split_at_checked(byte).filter(|(first, second)| !first.trim().is_empty() && !second.trim().is_empty());
        let (first, second) = parts.ok_or(ConlluError::EmptyPart)?;
        self.renumber(|number| number + usize::from(number > word + 1));
        let mut new = self.lines[at].clone();
        let enhanced = if new.get(Deps).is_empty() { String::new() } else { format!("{}:dep", word + 1) };
        let [spacing, last] = [first.trim().len() + second.trim().len() < form.len(), !new.space_after().is_empty()]
            .map(|space| if space { "" } else { "SpaceAfter=No" });
        let own = [
            (Id, &*(word + 2).to_string()),
            (Form, second.trim()),
            (Lemma, second.trim()),
            (Head, &(word + 1).to_string()),
            (Deprel, "dep"),
            (Deps, &enhanced),
            (Misc, last),
        ]
        .map(|(column, text)| (column, text.to_owned()));
        own.iter().for_each(|(column, text)| new.set(*column, text));
        [(Form, first.trim()), (Lemma, first.trim()), (Misc, spacing)]
            .into_iter()
            .for_each(|(column, text)| self.lines[at].set(column, text));
        let after = (at + 1..self.lines.len())
            .find(|&next| !self.lines[next].get(Id).contains('.'))
            .unwrap_or(self.lines.len());
        self.lines.insert(after, new);
        Ok(())
    }

    /// Joins a word with the next. The one nearer the root gives the tag and the head.
    pub fn join(&mut self, word: usize) -> Result<(), ConlluError> {
        let places = [
            self.check_plain(word)?,
            self.check_plain(word + 1)
                .map_err(|cause| if cause == ConlluError::NoSuchWord { ConlluError::NoNextWord } else { cause })?,
        ];
        if self.lines.get(places[1] + 1).is_some_and(|next| next.get(Id).contains('.')) || places[1] > places[0] + 1 {
            return Err(ConlluError::EmptyNodeFollows);
        }
        let words = self.words();
        let depth = |at: usize| std::iter::successors(Some(at), |&at| words[at].head()).count();
        let ([first, second], mut joined) =
            ([words[word], words[word + 1]], words[word + usize::from(depth(word + 1) < depth(word))].clone());
        let form = [first.get(Form), first.space_after(), second.get(Form)].concat();
        let spacing = if second.space_after().is_empty() { "SpaceAfter=No" } else { "" };
        [(Id, first.get(Id)), (Form, &form), (Lemma, &form), (Misc, spacing)]
            .into_iter()
            .for_each(|(column, text)| joined.set(column, text));
        self.lines.splice(places[0]..=places[1], [joined]);
        self.renumber(|number| number - usize::from(number > word + 1));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::conllu::read;
    use crate::conllu::tests::BLOCK;

    #[test]
    fn edits_renumber_everything_and_refuse_cycles() {
        let mut block = read(BLOCK).unwrap().remove(0);
        assert_eq!(
            block.set_head(0, Some(1)).unwrap_err().to_string(),
            "That would make a cycle: “de” already depends on “Vino”."
        );
        assert!(block.join(0).is_err() && block.split(0, 0).is_err());
        block.split(0, 2).unwrap();
        let text = block.to_string();
        assert!(
            text.contains("3-4\tdel") && text.contains("5\tcase\t5:case") && text.contains("1:obl:de|1.1:x"),
            "{text}"
        );
        block.join(4).unwrap();
        block.set_head(4, None).unwrap();
        assert_eq!(
            (block.text().as_str(), block.words()[0].head(), read(&block.to_string()).unwrap().len()),
            ("Vino del altamar.", Some(4), 1)
        );
    }
}
