//! The ways of choosing among parsers.

/// How parsers are chosen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// The most promising parser, then others while a field is in doubt. Each field's best
    /// candidate wins.
    Cascade,
    /// Every parser. Each field's best candidate wins.
    Everyone,
    /// For each field, the parser that the string alone predicts to be right: the published method.
    FieldFromString,
    /// The parser with the highest predicted span F1 on the reference.
    PerReference,
    /// For each field, the parser that was best at it on the whole.
    Hybrid,
    /// Every parser. A value needs three votes, or a majority of a smaller panel.
    Vote,
    /// The first of these parsers that answers. Each is given by its index in the panel.
    Ranked(Vec<usize>),
}

impl Strategy {
    /// Whether each field's best candidate wins. Only then do second readings and the list count.
    pub fn weighs_candidates(&self) -> bool {
        matches!(self, Strategy::Cascade | Strategy::Everyone)
    }
}
