//! Set phrases that name a field which most corpora lack: "in press", "(in Russian)", "3 vols".

use std::ops::Range;
use std::sync::LazyLock;

use parsrec_reference::Field::{self, *};
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::tokens_in;
use regex::Regex;

use super::draft::Draft;

const LANGUAGES: &str = "Arabic|Bulgarian|Chinese|Croatian|Czech|Danish|Dutch|English|Finnish|\
    French|German|Greek|Hebrew|Hungarian|Italian|Japanese|Korean|Norwegian|Persian|Polish|\
    Portuguese|Romanian|Russian|Serbian|Slovak|Spanish|Swedish|Thai|Turkish|Ukrainian";
const MEDIA: &str = "internet|on-? ?line|en línea|en ligne|em linha|[a-z]+ on the internet|\
    dvd|cd-rom|video|motion picture|computer (?:software|program)|software|data ?(?:set|file)|\
    electronic (?:version|resource)|электронный ресурс|текст";
/// Punctuation or the end of the text, which shows that a phrase does not go on.
const END: &str = r"\s*(?:[^\w\s-]|$)";

/// A phrase, whose words belong to no field but for those of its value.
struct Phrase {
    /// Its one group is the value.
    pattern: Regex,
    /// The labels of the value.
    labels: LabelSet,
    /// The fields that corpora wrongly give the phrase. They are overruled.
    mistaken_for: LabelSet,
    /// The fields that the phrase may really be a part of. They stay possible.
    may_be_in: LabelSet,
}

impl Phrase {
    fn new(labels: impl Into<LabelSet>, pattern: &str) -> Phrase {
        Phrase {
            pattern: Regex::new(pattern).expect("the pattern is valid"),
            labels: labels.into(),
            mistaken_for: LabelSet::EMPTY,
            may_be_in: LabelSet::EMPTY,
        }
    }

    fn mistaken_for(mut self, fields: &[Field]) -> Phrase {
        self.mistaken_for = LabelSet::of(fields);
        self
    }

    fn may_be_in(mut self, fields: &[Field]) -> Phrase {
        self.may_be_in = LabelSet::of(fields);
        self
    }
}

static PHRASES: LazyLock<Vec<Phrase>> = LazyLock::new(|| {
    let mut phrases = Vec::new();
    phrases.extend(states_of_publication());
    phrases.extend(forms_of_work());
    phrases.extend(numbers());
    phrases
});

fn states_of_publication() -> Vec<Phrase> {
    let sure = "in press|forthcoming|to appear|to be published|in preparation|under review|\
        (?:submitted|accepted) for publication|advance online publication|im druck|\
        im erscheinen|à paraître|sous presse|no prelo|en prensa|in corso di stampa";
    let alone = format!(r"(?i)\b(submitted|accepted|unpublished|in review)(?: to\b| in\b|{END})");
    let first = r"(?:original work|originally|first) published(?: in)?|orig\.|zuerst";
    let undated = r"\b((?:[nN]\. ?d|s\. ?[da]|o\. ?J|s/d|[nN]o date|sine data))\b";
    vec![
        Phrase::new(Status, &format!(r"(?i)\b({sure})\b(?: in\b)?"))
            .mistaken_for(&[Date, Volume, Pages, Edition, Place, Genre]),
        Phrase::new(Status, &alone).mistaken_for(&[Date, Volume, Pages, Place, Genre]),
        Phrase::new(
            LabelSet::of(&[Status, Note]),
            r"(?i)\b((?:epub |online )?ahead of print)",
        ),
        Phrase::new(Note, r"\b(Epub \d{4}(?:[ /](?:[A-Z][a-z]{2}|\d\d?)\b)*)"),
        Phrase::new(LabelSet::NO_FIELD, undated).mistaken_for(&[Date]),
        Phrase::new(OriginalDate, &format!(r"(?i)\b(?:{first}) (\d{{4}})\b"))
            .mistaken_for(&[Date, Edition]),
    ]
}

fn forms_of_work() -> Vec<Phrase> {
    let language = format!(r"[(\[]\s*(?:[Aa]rticle )?[Ii]n ({LANGUAGES})\s*[)\]]");
    let bare_language = format!(r"(?:\b[Ii]n |[.(\[] ?)({LANGUAGES})(?:{END}| with\b)");
    vec![
        Phrase::new(Language, &language).mistaken_for(&[Title, Container, Pages]),
        Phrase::new(Language, &bare_language),
        Phrase::new(Medium, &format!(r"(?i)\[\s*({MEDIA})\s*\]"))
            .mistaken_for(&[Title, Container, Genre, Place, Url]),
        Phrase::new(Medium, r"\[([JMCDRPSNZ]|[A-Z]{1,2}/(?:OL|CD))\] ?[.,/]")
            .mistaken_for(&[Title, Container, Genre]),
        Phrase::new(Medium, r"\. (Print|Web)\.").mistaken_for(&[Genre, Place]),
    ]
}

fn numbers() -> Vec<Phrase> {
    let volumes = "vols|volumes|voll|Bde|Bände|Bänden|tomes|tomos|volumi";
    vec![
        Phrase::new(
            Version,
            r"(?i)\b(?:version|versão|versión|ver\.) ?(v?\d+(?:[.-]\d+)*[a-z]?)\b",
        )
        .mistaken_for(&[Edition, Volume])
        .may_be_in(&[Title, Container]),
        Phrase::new(
            NumberOfVolumes,
            &format!(r"[.,;:(] ?(?:in )?(\d\d?) ?(?:{volumes})\b"),
        )
        .mistaken_for(&[Volume, Edition, Pages])
        .may_be_in(&[Title, Container, Series]),
        Phrase::new(
            NumberOfVolumes,
            r"[.,] (\d\d?) ?(?:vol|v)\b\.?\s*(?:[,;)]|$)",
        )
        .mistaken_for(&[Volume, Edition, Pages]),
        Phrase::new(
            Issn,
            r"(?i)\b(?:[ep]-?)?ISSN\W{0,3}(\d{4} ?[-–]? ?\d{3}[\dX])\b",
        )
        .mistaken_for(&[Isbn, Pages, Number]),
        Phrase::new(
            Pmcid,
            r"\b(?:(?:PubMed )?(?:Central )?PMCID\W{0,3})?(PMC ?\d{4,})\b",
        )
        .mistaken_for(&[Pmid, Pages]),
    ]
}

pub(super) fn label(draft: &mut Draft) {
    for phrase in PHRASES.iter() {
        let mut matches = Vec::new();
        for captures in phrase.pattern.captures_iter(&draft.text) {
            if let (Some(whole), Some(value)) = (captures.get(0), captures.get(1)) {
                matches.push((whole.range(), value.range()));
            }
        }
        for (whole, value) in matches {
            label_match(draft, phrase, whole, value);
        }
    }
}

fn label_match(draft: &mut Draft, phrase: &Phrase, whole: Range<usize>, value: Range<usize>) {
    let value = tokens_in(&draft.tokens, &value);
    let tokens = tokens_in(&draft.tokens, &whole);
    let fields = phrase.mistaken_for | phrase.may_be_in;
    let is_free = tokens.clone().all(|index| draft.may_relabel(index, fields));
    if value.is_empty() || !is_free {
        return;
    }
    for index in tokens {
        let mut labels = if value.contains(&index) {
            phrase.labels
        } else {
            LabelSet::NO_FIELD
        };
        if let Some(field) = draft.field_at(index)
            && phrase.may_be_in.contains(field)
        {
            labels = labels | field;
        }
        draft.labels[index] = Some(labels);
    }
}
