//! The names under which a stored model lists its outputs.

use parsrec_learn::archive::{Archive, ModelError};

/// The labels that a model scores, in the order of its weights.
#[derive(Clone, Copy, Debug)]
pub struct LabelNames {
    section: &'static str,
    names: &'static [&'static str],
}

/// The classes of a line, which the model of wording and the transformer's heads score.
pub const LINE_CLASSES: LabelNames = LabelNames {
    section: "line-classes",
    names: &["other", "start", "inside", "note"],
};

/// The labels of a word in a note.
pub const NOTE_LABELS: LabelNames = LabelNames {
    section: "note-labels",
    names: &["outside", "begin", "within"],
};

impl LabelNames {
    /// Adds the section that lists them.
    pub fn add_to(self, archive: &mut Archive) {
        archive.add_json(self.section, &self.names);
    }

    /// Refuses a model that lists other labels. Format version 1 lists none, and has these.
    pub fn check(self, archive: &Archive) -> Result<(), ModelError> {
        match archive.names::<Vec<String>>(self.section)? {
            Some(stored) if stored != self.names => Err(ModelError::UnknownName(format!(
                "the finder has the labels {stored:?}, and this parsrec knows only {:?}; \
                 upgrade parsrec",
                self.names
            ))),
            _ => Ok(()),
        }
    }
}
