//! Corpora give a meeting's name, place and days to the container, the publisher's place and the
//! date of publication.

use std::ops::Range;

use parsrec_reference::Field::{
    Container, Date, Editor, EventDate, EventPlace, EventTitle, Genre, Note, Place, Publisher,
    Title, Volume,
};
use parsrec_reference::labels::LabelSet;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token};

use super::draft::Draft;

/// The English words for a meeting. In other languages a place after one is often the publisher's.
const ENGLISH_WORDS: [&str; 9] = [
    "proceedings",
    "proc",
    "conference",
    "conf",
    "symposium",
    "symp",
    "workshop",
    "congress",
    "meeting",
];
/// The most words in one part of a place, as in "Salt Lake City".
const MAX_PLACE_TOKENS: usize = 3;
const LAST_DAY: u32 = 31;

pub(super) fn correct(draft: &mut Draft) {
    // A meeting's only date is that of publication.
    if !draft.has(Date) {
        for run in draft.runs_of(EventDate) {
            draft.paint_tokens(run, LabelSet::of(&[EventDate, Date]));
        }
    }

    let talk = label_talk(draft);
    let proceedings = draft
        .runs_of(Container)
        .into_iter()
        .find(|run| names_meeting(draft, run.clone()));
    let Some(name) = talk.or(proceedings) else {
        return;
    };
    doubt_end_of_name(draft, name.clone());
    label_places(draft, &name);
    label_dates(draft, &name);
}

/// "Proceedings" alone names a journal if there is a volume.
fn names_meeting(draft: &Draft, mut run: Range<usize>) -> bool {
    let has_volume = draft.has(Volume);
    run.any(|index| {
        let is_proceedings = draft.word_at(index).to_lowercase().starts_with("proc");
        is_meeting_word(&draft.tokens[index]) && !(is_proceedings && has_volume)
    })
}

fn is_meeting_word(token: &Token) -> bool {
    token.is(Cues::MEETING)
}

/// Labels "Paper presented at the" and the name after it, and returns the tokens of that name.
fn label_talk(draft: &mut Draft) -> Option<Range<usize>> {
    let count = draft.tokens.len();
    let is_word = |index: usize, words: &[&str]| {
        let matches = |word: &&str| draft.word_at(index).eq_ignore_ascii_case(word);
        index < count && words.iter().any(matches)
    };
    let verb = (1..count).find(|&index| {
        is_word(index, &["presented"])
            && is_word(index + 1, &["at", "to"])
            && draft.field_at(index) != Some(Title)
            // "Papers presented at" is a part of the name of proceedings.
            && !is_word(index - 1, &["papers"])
    })?;
    let start = verb + 2 + usize::from(is_word(verb + 2, &["the"]));
    let has_kind = is_word(verb - 1, &["paper", "poster", "talk"]);
    let labels = *draft.labels.get(start)?;
    let is_container = labels.is_some_and(|labels| labels.contains(Container));
    if !is_container && !draft.may_relabel(start, Genre.into()) {
        return None;
    }

    let length = draft.labels[start..]
        .iter()
        .take_while(|&&other| other == labels)
        .count();
    let run_end = start + length;
    // Only a container is known to end where the meeting's name does.
    let end = (start + 1..run_end)
        .find(|&index| !is_container && draft.tokens[index].before.has(Mark::Comma))
        .unwrap_or(run_end);

    if has_kind {
        draft.labels[verb - 1] = Some(Genre.into());
    }
    draft.paint_tokens(verb..start, LabelSet::NO_FIELD);
    draft.paint_tokens(start..end, EventTitle);
    let rest = LabelSet::of(&[EventTitle, EventPlace, EventDate, Date, Publisher, Note]);
    draft.paint_tokens(end..run_end, rest | LabelSet::NO_FIELD);
    Some(start..end)
}

/// The name may have run on over the place and the days: "Moat Conference, Ely, UK, May 1999".
fn doubt_end_of_name(draft: &mut Draft, name: Range<usize>) {
    let mut start = name.end;
    let mut part_count = 0;
    for index in (name.start + 1..name.end).rev() {
        let gap = draft.tokens[index].before;
        if !gap.has_any([Mark::Comma, Mark::OpenRound]) {
            continue;
        }
        let part = &draft.tokens[index..start];
        if !is_like_date(part) && !is_like_place(part) {
            break;
        }
        start = index;
        part_count += 1;
    }

    let has_month = draft.tokens[start..name.end].iter().any(is_month);
    if part_count < 2 && !has_month {
        return;
    }
    for index in start..name.end {
        let token = &draft.tokens[index];
        let possible = if is_month(token) || token.is_number() {
            LabelSet::of(&[EventDate, Date])
        } else {
            LabelSet::of(&[EventPlace, EventDate])
        };
        draft.labels[index] = draft.labels[index].map(|labels| labels | possible);
    }
}

fn is_month(token: &Token) -> bool {
    token.is(Cues::MONTH)
}

fn is_like_date(part: &[Token]) -> bool {
    let is_in_date = |token: &Token| is_month(token) || token.is_number() || token.length <= 2;
    part.iter().all(is_in_date)
}

fn is_like_place(part: &[Token]) -> bool {
    let is_in_place = |token: &Token| {
        matches!(token.shape, Shape::Capitalised | Shape::ShortCapitals) && !is_meeting_word(token)
    };
    part.len() <= MAX_PLACE_TOKENS && part.iter().all(is_in_place)
}

fn label_places(draft: &mut Draft, name: &Range<usize>) {
    let is_english = name
        .clone()
        .any(|index| ENGLISH_WORDS.contains(&draft.word_at(index).to_lowercase().as_str()));
    let is_published = draft.has(Publisher) || draft.has(Editor);
    let is_talk = draft.field_at(name.start) == Some(EventTitle);
    let mut places = draft.runs_of(Place);
    places.retain(|run| run.start >= name.end);
    let has_imprint = places.iter().any(|run| is_beside_publisher(draft, run));

    for run in places {
        if is_beside_publisher(draft, &run) {
            continue;
        }
        if has_imprint || is_talk || (is_english && !is_published) {
            draft.paint_tokens(run, EventPlace);
        } else {
            draft.paint_tokens(run, LabelSet::of(&[EventPlace, Place]));
        }
    }
}

/// Whether a place is written as in "Leeds: Fell Press" or "Fell Press, Leeds".
fn is_beside_publisher(draft: &Draft, place: &Range<usize>) -> bool {
    let precedes = draft.tokens.get(place.end).is_some_and(|next| {
        next.before.has(Mark::Colon) && draft.field_at(place.end) == Some(Publisher)
    });
    precedes || draft.field_at(place.start - 1) == Some(Publisher)
}

/// A range of days is the meeting's. So may a month be, where there is another date.
fn label_dates(draft: &mut Draft, name: &Range<usize>) {
    let mut dates = draft.runs_of(Date);
    let has_year = |run: &Range<usize>| {
        let tokens = &draft.tokens[run.clone()];
        tokens.iter().any(|token| token.shape == Shape::Year)
    };
    let year_count = dates.iter().filter(|run| has_year(run)).count();
    dates.retain(|run| run.start >= name.end);
    let Some(run) = dates.into_iter().next() else {
        return;
    };

    let tokens = &draft.tokens[run.clone()];
    if !tokens.iter().any(is_month) {
        return;
    }
    let has_other_year = year_count > usize::from(has_year(&run));
    let is_day = |token: &Token| token.is_number() && token.number <= LAST_DAY;
    let is_range = tokens.iter().filter(|token| is_day(token)).count() > 1;
    if is_range && has_other_year {
        draft.paint_tokens(run, EventDate);
    } else if is_range || has_other_year {
        draft.paint_tokens(run, LabelSet::of(&[EventDate, Date]));
    }
}
