//! The piece of a proposal that is under the pointer, which every panel lights up.

use eframe::egui::Context;

/// A piece of a proposal, by their numbers.
pub(crate) type PieceId = (usize, usize);

#[derive(Default)]
pub(crate) struct Highlight {
    /// What was pointed at in the last frame, since any panel may be drawn first.
    pub(crate) lit: Option<PieceId>,
    pointed_at: Option<PieceId>,
    /// Whether the user has asked for the colours of all pieces.
    pub(crate) shows_pieces: bool,
}

impl Highlight {
    pub(crate) fn begin_frame(&mut self, context: &Context) {
        self.end_frame(context);
        self.lit = self.pointed_at.take();
    }

    pub(super) fn point_at(&mut self, piece: PieceId) {
        self.pointed_at = Some(piece);
    }

    pub(crate) fn end_frame(&self, context: &Context) {
        if self.pointed_at != self.lit {
            context.request_repaint();
        }
    }
}
