//! What a row of the field table says about its field, besides the name and the normaliser.

/// The kind of value that a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    /// A list of people and organisations.
    Names,
    /// A calendar date, or words such as "in press".
    Date,
    /// Words, such as a title or a place.
    Text,
    /// A number or a range, which may have letters in it: "12", "S3-S9".
    Number,
    /// A code or an address. One that is malformed is no value.
    Identifier,
}

/// Which punctuation at the edges of a span is part of the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edges {
    /// Only brackets and quotes that pair with one inside the value.
    Plain,
    /// Also the "¿", "?", "!" and "%" of a sentence.
    Prose,
    /// Any that does not separate fields. The value may also go on after a line break.
    Link,
}

/// When a dot after a span is part of the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FinalDot {
    Never,
    /// After an initial or a suffix: "Orr, K.".
    InNames,
    /// After the last word of an abbreviated title: "J. Moat Res.".
    InAbbreviatedTitle,
    /// After a dotted acronym or a common abbreviation: "U.S.", "Ltd.".
    AfterAbbreviation,
}

/// What must be equal for two spans to count as the same value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    /// The text as it is written.
    Written,
    /// The text that the normaliser gives.
    Normalized,
    /// The year alone.
    Year,
}

/// How a field is treated. A row starts from the constant for its kind of value, and changes what
/// differs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Properties {
    pub kind: ValueKind,
    pub is_main: bool,
    pub is_csl_variable: bool,
    pub edges: Edges,
    pub final_dot: FinalDot,
    pub comparison: Comparison,
}

impl Properties {
    pub const NAMES: Properties = Properties::new(ValueKind::Names).final_dot(FinalDot::InNames);
    pub const DATE: Properties = Properties::new(ValueKind::Date);
    pub const TEXT: Properties = Properties::new(ValueKind::Text);
    pub const PROSE: Properties = Properties::TEXT.edges(Edges::Prose);
    pub const NUMBER: Properties = Properties::new(ValueKind::Number);
    pub const IDENTIFIER: Properties = Properties::new(ValueKind::Identifier);
    pub const LINK: Properties = Properties::IDENTIFIER.edges(Edges::Link);

    const fn new(kind: ValueKind) -> Properties {
        Properties {
            kind,
            is_main: false,
            is_csl_variable: true,
            edges: Edges::Plain,
            final_dot: FinalDot::Never,
            comparison: Comparison::Written,
        }
    }

    /// Marks one of the fields that identify a work.
    pub const fn main(mut self) -> Properties {
        self.is_main = true;
        self
    }

    /// Marks a field that CSL has no variable for.
    pub const fn not_in_csl(mut self) -> Properties {
        self.is_csl_variable = false;
        self
    }

    pub const fn edges(mut self, edges: Edges) -> Properties {
        self.edges = edges;
        self
    }

    pub const fn final_dot(mut self, final_dot: FinalDot) -> Properties {
        self.final_dot = final_dot;
        self
    }

    pub const fn compare(mut self, comparison: Comparison) -> Properties {
        self.comparison = comparison;
        self
    }
}
