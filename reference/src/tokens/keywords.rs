//! Looks a word up among the cues and the names of months.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::cues::{CUE_KINDS, Cues};
use crate::text::folded_hash;

/// The words for each month, from January.
const MONTHS: [&str; 12] = [
    "january jan januar jänner janvier janv enero ene janeiro gennaio gen januari stycznia ocak \
        января январь янв січня ledna tammikuuta ianuarie ιανουαρίου يناير",
    "february feb februar février févr fév febrero fevereiro febbraio februari lutego şubat \
        февраля февраль фев февр лютого února helmikuuta februarie φεβρουαρίου فبراير",
    "march mar märz mrz mars marzo março maart marca mart марта март березня března maaliskuuta \
        martie március maret μαρτίου مارس",
    "april apr avril avr abril abr aprile kwietnia nisan апреля апрель апр квітня dubna \
        huhtikuuta április απριλίου أبريل",
    "may mai mayo maio maggio mag mei maja mayıs мая май травня května toukokuuta május maj \
        μαΐου مايو",
    "june jun juni juin junio junho giugno giu czerwca haziran июня июнь червня června kesäkuuta \
        iunie június ιουνίου يونيو",
    "july jul juli juillet juil julio julho luglio lug lipca temmuz июля июль липня července \
        heinäkuuta iulie július ιουλίου يوليو",
    "august aug août agosto ago augustus sierpnia ağustos августа август авг серпня srpna \
        elokuuta augusti agustus augusztus αυγούστου أغسطس",
    "september sep sept septembre septiembre setembro set settembre września eylül сентября \
        сентябрь сент вересня září syyskuuta septembrie szeptember σεπτεμβρίου سبتمبر",
    "october oct oktober okt octobre octubre outubro out ottobre ott października ekim октября \
        октябрь окт жовтня října lokakuuta octombrie οκτωβρίου أكتوبر",
    "november nov novembre noviembre novembro listopada kasım ноября ноябрь нояб листопада \
        listopadu marraskuuta noiembrie νοεμβρίου نوفمبر",
    "december dec dezember dez décembre diciembre dic dezembro dicembre grudnia aralık декабря \
        декабрь дек грудня prosince joulukuuta decembrie desember δεκεμβρίου ديسمبر",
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
