//! Looks a word up among the cues and the names of months.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::cues::{CUE_KINDS, Cues};
use crate::text::folded_hash;

/// The words for each month, from January.
const MONTHS: [&str; 12] = [
    "january jan januar jänner janvier janv enero ene janeiro gennaio gen januari stycznia ocak \
        января",
    "february feb februar février févr fév febrero fevereiro febbraio februari lutego şubat \
        февраля",
    "march mar märz mrz mars marzo março maart marca mart марта",
    "april apr avril avr abril abr aprile kwietnia nisan апреля",
    "may mai mayo maio maggio mag mei maja mayıs мая",
    "june jun juni juin junio junho giugno giu czerwca haziran июня",
    "july jul juli juillet juil julio julho luglio lug lipca temmuz июля",
    "august aug août agosto ago augustus sierpnia ağustos августа",
    "september sep sept septembre septiembre setembro set settembre września eylül сентября",
    "october oct oktober okt octobre octubre outubro out ottobre ott października ekim октября",
    "november nov novembre noviembre novembro listopada kasım ноября",
    "december dec dezember dez décembre diciembre dic dezembro dicembre grudnia aralık декабря",
];

#[derive(Clone, Copy, Default)]
struct Keyword {
    cues: Cues,
    month: Option<u8>,
}

/// The keywords, by their folded hash.
static KEYWORDS: LazyLock<FxHashMap<u64, Keyword>> = LazyLock::new(|| {
    let mut keywords = FxHashMap::<u64, Keyword>::default();
    for (row, kind) in CUE_KINDS.iter().enumerate() {
        for word in kind.words.split_whitespace() {
            let keyword = keywords.entry(folded_hash(word)).or_default();
            keyword.cues |= Cues::from_row(row);
        }
    }
    for (month, words) in (1..).zip(MONTHS) {
        for word in words.split_whitespace() {
            let keyword = keywords.entry(folded_hash(word)).or_default();
            keyword.cues |= Cues::MONTH;
            keyword.month = Some(month);
        }
    }
    keywords
});

/// The month, from 1, that the word with this folded hash names.
pub fn month_number(word: u64) -> Option<u8> {
    KEYWORDS.get(&word)?.month
}

impl Cues {
    /// The cues of the word with this folded hash.
    pub fn of(word: u64) -> Cues {
        KEYWORDS
            .get(&word)
            .map_or(Cues::NONE, |keyword| keyword.cues)
    }
}
