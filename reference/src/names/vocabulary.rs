//! The words that stand between and around names.
//!
//! They add to the cues, which cannot grow without changing what stored models see.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::text::{EMPTY_HASH, extend_hash, folded_hash};
use crate::tokens::{Cues, Token};

/// What a word does in a list of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Term {
    And,
    /// Says what the people did: "eds", "Director".
    Role,
    /// Says what kind of body an organisation is.
    Organisation,
    /// Ends the name of a company: "Inc".
    LegalForm,
    /// Starts a family name in Arabic script.
    NamePrefix,
    /// One of the few family names that most Vietnamese have.
    VietnameseFamily,
}

/// Separated by spaces. Case and accents do not matter.
const TERMS: [(Term, &str); 6] = [
    (
        Term::And,
        "with dan és a ja và și και та і و ו oraz ir un in dhe ile mit avec และ और एवं 及 與 と 和",
    ),
    (
        Term::Role,
        "inventor inventors assignee assignees applicant director directors producer producers \
         host hosts writer writers author authors compilers translators illustrator narrator \
         performer presenter chair chairs guest executive eds éd éds coordinador coordinadora \
         coordinadores coordenador coordenadora compilador compiladores curatore curatori reds \
         uitg utg авт упоряд отв общ науч гл под مترجم ویراستار گردآورنده محرر تأليف",
    ),
    (
        Term::Organisation,
        "contributors developers authors community staff taskforce alliance coalition secretariat \
         parliament senate congress court tribunal министерство комитет служба правительство \
         агентство институт академия организация совет фонд центр управление ассоциация банк \
         міністерство інститут ministerstwo urząd instytut ministerstvo úřad ústav minisztérium \
         hivatal intézet bakanlığı kurumu müdürlüğü başkanlığı derneği kementerian departemen \
         lembaga dinas ministerio ministerie secretaría departamento dirección gobierno governo \
         gouvernement agencia agenzia associazione ministerul institutul υπουργείο وزارة منظمة \
         جامعة مركز مؤسسة هيئة مجمع وزارت سازمان دانشگاه مرکز موسسه فرهنگستان",
    ),
    (
        Term::LegalForm,
        "inc incorporated ltd limited llc llp plc corp co company gmbh ltda pty sons associates",
    ),
    (Term::NamePrefix, "عبد ابن بن بنت أبو أبي آل"),
    (
        Term::VietnameseFamily,
        "nguyễn trần phạm huỳnh phan vũ võ đặng dang bùi đỗ ngô dương",
    ),
];

static TERMS_BY_HASH: LazyLock<FxHashMap<u64, Term>> = LazyLock::new(|| {
    let mut terms = FxHashMap::default();
    for (term, words) in TERMS {
        terms.extend(
            words
                .split_whitespace()
                .map(|word| (folded_hash(word), term)),
        );
    }
    terms
});

/// The folded hash of a `word` in small ASCII letters, for use in a constant.
pub(super) const fn ascii_hash(word: &str) -> u64 {
    let mut hash = EMPTY_HASH;
    let mut index = 0;
    while index < word.len() {
        hash = extend_hash(hash, word.as_bytes()[index] as char);
        index += 1;
    }
    hash
}

/// Whether `token` is a word of this kind, or a cue that means the same.
pub(super) fn is_term(token: &Token, term: Term) -> bool {
    let cues = match term {
        Term::And => Cues::AND,
        Term::Role => Cues::EDITOR | Cues::TRANSLATOR,
        Term::Organisation => Cues::ORGANISATION | Cues::INSTITUTION,
        Term::LegalForm | Term::NamePrefix | Term::VietnameseFamily => Cues::NONE,
    };
    token.is(cues) || TERMS_BY_HASH.get(&token.word) == Some(&term)
}
