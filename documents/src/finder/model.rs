//! The finder's learned models, and the archive that stores them.

use std::sync::Arc;

use parsrec_learn::archive::{Archive, Bytes, ModelError};
use parsrec_learn::trees::Trees;
use parsrec_reference::known::KnownCues;

use super::context::FEATURE_COUNT;
use super::hashing::{Vocabulary, WEIGHT_STEP, Weights};
use super::labels::{LINE_CLASSES, NOTE_LABELS};
use crate::lexicon::RoleLexicon;

static EMBEDDED: &[u8] = include_bytes!("../../models/finder.bin");

const WORDING_SECTION: &str = "wording";
const NOTE_WORDS_SECTION: &str = "note-words";
const LIST_SECTION: &str = "list";
const START_SECTION: &str = "start";
const NOTE_SECTION: &str = "note";
const CUES_SECTION: &str = "cues";
const LEXICON_SECTION: &str = "lexicon";

/// The learned models that find references.
#[derive(Clone, Debug)]
pub struct Finder {
    pub(crate) vocabulary: Vocabulary,
    /// Gives a line its class by its words alone.
    pub(crate) wording: Weights,
    /// Whether a line is in a list of references.
    pub(crate) list: Trees,
    /// Whether a line of a list starts a reference.
    pub(crate) start: Trees,
    /// Whether a line cites a work in a note.
    pub(crate) note: Trees,
    /// Labels the words of notes.
    pub(crate) note_words: Weights,
}

impl Finder {
    /// The finder that is part of the program. `L` reads its lexicon.
    pub fn embedded<L: RoleLexicon>() -> Finder {
        Archive::open(Bytes::Embedded(EMBEDDED))
            .and_then(|archive| Finder::from_archive::<L>(&archive))
            .expect("the shipped finder is valid")
    }

    /// Reads a stored finder. `L` reads its lexicon.
    pub fn from_archive<L: RoleLexicon>(archive: &Archive) -> Result<Finder, ModelError> {
        LINE_CLASSES.check(archive)?;
        NOTE_LABELS.check(archive)?;

        // Files of format version 1 do not name their kinds of cue.
        let cues = archive
            .names(CUES_SECTION)?
            .unwrap_or_else(KnownCues::version_1);

        let lexicon = L::open(&Archive::open(archive.get(LEXICON_SECTION)?)?)?;

        Ok(Finder {
            vocabulary: Vocabulary {
                lexicon: Arc::new(lexicon),
                cues,
            },
            wording: read_weights(archive, WORDING_SECTION)?,
            list: read_trees(archive, LIST_SECTION)?,
            start: read_trees(archive, START_SECTION)?,
            note: read_trees(archive, NOTE_SECTION)?,
            note_words: read_weights(archive, NOTE_WORDS_SECTION)?,
        })
    }

    /// The finder with its lexicon, so that it outlives changes to the parsers' one.
    pub fn to_archive(&self) -> Archive {
        let mut archive = Archive::default();
        archive.add(
            LEXICON_SECTION,
            self.vocabulary.lexicon.to_archive().to_bytes(),
        );
        archive.add(WORDING_SECTION, self.wording.bytes().clone());
        archive.add(NOTE_WORDS_SECTION, self.note_words.bytes().clone());
        archive.add(LIST_SECTION, self.list.to_bytes());
        archive.add(START_SECTION, self.start.to_bytes());
        archive.add(NOTE_SECTION, self.note.to_bytes());
        archive.add_json(CUES_SECTION, &self.vocabulary.cues);
        LINE_CLASSES.add_to(&mut archive);
        NOTE_LABELS.add_to(&mut archive);
        archive
    }
}

fn read_weights(archive: &Archive, section: &str) -> Result<Weights, ModelError> {
    Weights::from_bytes(archive.get(section)?, WEIGHT_STEP)
        .ok_or_else(|| ModelError::Damaged("the finder's weights have a wrong size".into()))
}

fn read_trees(archive: &Archive, section: &str) -> Result<Trees, ModelError> {
    Trees::from_bytes(&archive.get(section)?, FEATURE_COUNT)
        .ok_or_else(|| ModelError::Damaged("its trees are malformed".into()))
}

#[cfg(test)]
mod tests {
    use parsrec_reference::tokens::Token;

    use super::*;

    /// Gives every token the same roles.
    #[derive(Debug)]
    struct FixedRoles(u64);

    impl RoleLexicon for FixedRoles {
        fn typical_roles(&self, tokens: &[Token]) -> Vec<u64> {
            vec![self.0; tokens.len()]
        }

        fn to_archive(&self) -> Archive {
            let mut archive = Archive::default();
            archive.add_json("roles", &self.0);
            archive
        }

        fn open(archive: &Archive) -> Result<Self, ModelError> {
            // The embedded finder has a real lexicon, which names no roles.
            Ok(FixedRoles(archive.json("roles").unwrap_or(0)))
        }
    }

    fn roles_of(finder: &Finder) -> Vec<u64> {
        finder.vocabulary.lexicon.typical_roles(&[Token::default()])
    }

    #[test]
    fn a_stored_finder_keeps_its_lexicon() {
        let mut finder = Finder::embedded::<FixedRoles>();
        finder.vocabulary.lexicon = Arc::new(FixedRoles(7));
        let reopened = Finder::from_archive::<FixedRoles>(&finder.to_archive());
        assert_eq!(roles_of(&reopened.unwrap()), [7]);
    }

    #[test]
    fn a_stored_finder_names_its_cues_and_labels() {
        let mut finder = Finder::embedded::<FixedRoles>();
        finder.vocabulary.cues = KnownCues::from_names(&["signal", "page"]).unwrap();
        let archive = Archive::open(finder.to_archive().to_bytes()).unwrap();

        let names = |section| archive.json::<Vec<String>>(section).unwrap();
        assert_eq!(names("cues"), ["signal", "page"]);
        assert_eq!(names("line-classes"), ["other", "start", "inside", "note"]);
        assert_eq!(names("note-labels"), ["outside", "begin", "within"]);

        let reopened = Finder::from_archive::<FixedRoles>(&archive).unwrap();
        assert_eq!(reopened.vocabulary.cues.names(), ["signal", "page"]);
    }

    #[test]
    fn a_finder_that_names_no_cues_has_those_of_version_1() {
        let finder = Finder::embedded::<FixedRoles>();
        assert_eq!(
            finder.vocabulary.cues.names(),
            KnownCues::version_1().names()
        );
    }

    #[test]
    fn other_labels_ask_for_an_upgrade() {
        for section in ["line-classes", "note-labels"] {
            let mut archive = Archive::default();
            archive.add_json(section, &["other", "caption"]);
            let error = Finder::from_archive::<FixedRoles>(&archive).unwrap_err();
            assert!(error.to_string().contains("upgrade"), "{section}: {error}");
        }
    }

    #[test]
    fn a_cue_kind_that_this_build_lacks_asks_for_an_upgrade() {
        let mut archive = Archive::default();
        archive.add_json(CUES_SECTION, &["heraldry"]);
        let error = Finder::from_archive::<FixedRoles>(&archive).unwrap_err();
        assert!(error.to_string().contains("upgrade"), "{error}");
    }
}
