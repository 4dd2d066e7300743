//! A cell for each two words.

use reibun_language::align::sheet::Sheet;
use reibun_text::conllu::Column;
use reibun_text::figure::{Anchor, Figure, Ink, Shape, text_width};
use reibun_text::{SOURCE, TARGET};

use super::{Drawing, MARGIN, Spot, WORD_SIZE, fitting, ink_of};

/// The source's words down the side, and the target's along the top. A possible link is hollow.
pub(super) fn draw(sheet: &Sheet) -> Drawing {
    const CELL: f32 = 20.0;
    let words = sheet.trees.each_ref().map(|tree| tree.words());
    let [left, top] = words.each_ref().map(|words| {
        words.iter().map(|word| text_width(word.get(Column::Form), WORD_SIZE)).fold(0.0, f32::max) + 2.0 * MARGIN
    });
    let corner = |row: usize, column: usize| [left + column as f32 * CELL, top + row as f32 * CELL];
    let [right, bottom] = corner(words[SOURCE].len(), words[TARGET].len());
    let mut drawing = Drawing {
        figure: Figure { size: [right + MARGIN, bottom + MARGIN], shapes: Vec::new() },
        headers: Some([left, top]),
        ..Drawing::default()
    };
    (0..=words[SOURCE].len())
        .for_each(|row| drawing.line(&[corner(row, 0), corner(row, words[TARGET].len())], Ink::Grid));
    (0..=words[TARGET].len())
        .for_each(|column| drawing.line(&[corner(0, column), corner(words[SOURCE].len(), column)], Ink::Grid));
    for (row, word) in words[SOURCE].iter().enumerate() {
        let [_, y] = corner(row, 0);
        drawing.text([left - 5.0, y + CELL / 2.0], Anchor::Right, WORD_SIZE, word.get(Column::Form), Ink::Text);
        drawing.spots.push((Spot::Word(0, row), [[0.0, y], [left, y + CELL]]));
        drawing.spots.extend(
            (0..words[TARGET].len())
                .map(|column| (Spot::Cell([row, column]), [corner(row, column), corner(row + 1, column + 1)])),
        );
    }
    for (column, word) in words[TARGET].iter().enumerate() {
        let [x, _] = corner(0, column);
        drawing.text([x + CELL / 2.0, top - 5.0], Anchor::Upright, WORD_SIZE, word.get(Column::Form), Ink::Text);
        drawing.spots.push((Spot::Word(1, column), [[x, 0.0], [x + CELL, top]]));
    }
    for link in fitting(sheet, &words) {
        let ([x, y], half) =
            (corner(link.source(), link.target()).map(|edge| edge + CELL / 2.0), 3.0 + f32::from(link.percent) / 20.0);
        let square = vec![[x - half, y - half], [x + half, y - half], [x + half, y + half], [x - half, y + half]];
        let shape = if link.is_sure() { Shape::Filled(square) } else { Shape::Frame([square[0], square[2]]) };
        drawing.figure.shapes.push((shape, ink_of(link.reason)));
    }
    drawing
}
