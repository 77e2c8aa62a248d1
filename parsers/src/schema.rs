//! The fields and the kinds of cue that a model knows.

use parsrec_learn::archive::{Archive, ModelError};
use parsrec_learn::lattice::Labels;
use parsrec_reference::Field;
use parsrec_reference::known::{KnownCues, KnownFields};

// Every field is a label, and so is "no field".
const _: () = assert!(
    Field::COUNT < Labels::MAX,
    "the lattice needs wider kernels"
);

const FIELDS_SECTION: &str = "fields";
const CUES_SECTION: &str = "cues";

/// What a model's weights are numbered by. A model stores it, so that it works as before in a
/// build that has more fields or cues.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Schema {
    pub fields: KnownFields,
    pub cues: KnownCues,
}

impl Schema {
    /// The schema of a stored model. Files of format version 1 name none, and imply theirs.
    pub fn open(archive: &Archive) -> Result<Schema, ModelError> {
        let fields = archive.names(FIELDS_SECTION)?;
        let cues = archive.names(CUES_SECTION)?;
        Ok(Schema {
            fields: fields.unwrap_or_else(KnownFields::version_1),
            cues: cues.unwrap_or_else(KnownCues::version_1),
        })
    }

    pub fn store(&self, archive: &mut Archive) {
        archive.add_json(FIELDS_SECTION, &self.fields);
        archive.add_json(CUES_SECTION, &self.cues);
    }

    /// The labels of the model's lattice: its fields in order, and then "no field".
    pub fn labels(&self) -> Labels {
        Labels::new(self.fields.len() + 1)
    }
}

#[cfg(feature = "train")]
impl Schema {
    /// Every field and kind of cue of this build.
    pub fn current() -> Schema {
        Schema {
            fields: KnownFields::current(),
            cues: KnownCues::current(),
        }
    }

    /// This schema, followed by whatever else this build has. What it has keeps its number.
    pub fn completed(&self) -> Schema {
        let current = Schema::current();
        let fields = self.fields.iter().chain(current.fields.iter()).collect();

        let mut cues = self.cues.names();
        for name in current.cues.names() {
            if !cues.contains(&name) {
                cues.push(name);
            }
        }

        Schema {
            // This drops the repeats.
            fields: KnownFields::new(fields),
            cues: KnownCues::from_names(&cues).expect("the names are this build's, and distinct"),
        }
    }
}
