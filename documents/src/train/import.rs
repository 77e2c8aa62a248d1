//! Reads labelled documents: a user's own, EXCITE's layout files and AnyStyle's `.ttx`.

use parsrec_reference::text::{fold, for_each_folded};

use super::labelled::{Labelled, Piece};
use crate::read::text::lay_out;
use crate::{Document, Line, furniture};

/// Marks `references` where their letters and digits stand in `document`. Also gives those that stand nowhere.
pub fn aligned<'a>(
    name: &str,
    document: Document,
    references: &[&'a str],
) -> (Labelled, Vec<&'a str>) {
    // The line and the bytes of the character behind each byte of the folded text.
    let (mut folded, mut origins) = (String::new(), Vec::new());
    for ((at, line), _) in document
        .lines
        .iter()
        .enumerate()
        .zip(furniture::of(&document.lines))
        .filter(|(_, is_furniture)| !is_furniture)
    {
        for (start, character) in line.text.char_indices() {
            let bytes = start..start + character.len_utf8();
            for_each_folded(&line.text[bytes.clone()], |letter| folded.push(letter));
            origins.resize(folded.len(), (at, bytes));
        }
    }
    let mut lines: Vec<(Line, Vec<Piece>)> = document
        .lines
        .into_iter()
        .map(|line| (line, Vec::new()))
        .collect();
    let (mut is_taken, mut missing, mut done) = (vec![false; folded.len()], Vec::new(), 0);
    for &reference in references {
        let key = fold(reference);
        let free = |from: usize| {
            folded[from..]
                .match_indices(&key)
                .map(|(at, _)| from + at)
                .find(|&at| !is_taken[at..at + key.len()].contains(&true))
        };
        let Some(start) = Some(done)
            .filter(|_| !key.is_empty())
            .and_then(|done| free(done).or_else(|| free(0)))
        else {
            missing.push(reference);
            continue;
        };
        done = start + key.len();
        is_taken[start..done].fill(true);
        for (part, number) in origins[start..done]
            .chunk_by(|left, right| left.0 == right.0)
            .zip(0..)
        {
            let bytes = part[0].1.start..part[part.len() - 1].1.end;
            lines[part[0].0].1.push(Piece {
                bytes,
                is_start: Some(number == 0),
            });
        }
    }
    lines
        .iter_mut()
        .for_each(|(_, pieces)| pieces.sort_by_key(|piece| piece.bytes.start));
    (
        Labelled {
            name: name.to_owned(),
            lines,
            weight: 1.0,
        },
        missing,
    )
}

/// Takes `<ref>` and `</ref>` out of a line. `open` says whether a reference goes on, and whether it has any text yet.
pub fn untag(tagged: &str, open: &mut Option<bool>) -> (String, Vec<Piece>) {
    let (mut text, mut pieces, mut rest) = (String::new(), Vec::new(), tagged);
    loop {
        let tag = ["<ref>", "</ref>"]
            .into_iter()
            .filter_map(|tag| Some((rest.find(tag)?, tag)))
            .min();
        let (part, start) = (&rest[..tag.map_or(rest.len(), |(at, _)| at)], text.len());
        text += part;
        if let Some(has_text) = open.as_mut().filter(|_| !part.trim().is_empty()) {
            pieces.push(Piece {
                bytes: start..text.len(),
                is_start: Some(!std::mem::replace(has_text, true)),
            });
        }
        let Some((at, tag)) = tag else {
            return (text, pieces);
        };
        (*open, rest) = ((tag == "<ref>").then_some(false), &rest[at + tag.len()..]);
    }
}

/// Each row has a line's text, left, top, height, width and block, between tabs. `None` for any other file.
pub fn excite_layout(name: &str, content: &str) -> Option<Labelled> {
    let (mut lines, mut open, mut page) = (Vec::<(Line, Vec<Piece>)>::new(), None, 1);
    for row in content.lines() {
        let cells: Vec<&str> = row.rsplitn(6, '\t').collect();
        let numbers: Vec<f32> = cells
            .iter()
            .take(5)
            .filter_map(|cell| cell.trim().parse().ok())
            .filter(|number: &f32| number.is_finite())
            .collect();
        let (&[_, width, size, top, x], Some(tagged)) = (numbers.as_slice(), cells.get(5)) else {
            continue;
        };
        let ((text, pieces), y) = (untag(tagged, &mut open), top + size);
        // The files mark no pages. A jump upwards starts one, unless it leads to the next column.
        page +=
            u32::from(lines.last().is_some_and(|(last, _)| {
                y < last.y - 200.0 && (x < last.x + 100.0 || width < 30.0)
            }));
        lines.push((
            Line {
                text,
                page,
                x,
                y,
                width,
                size: size.max(1.0),
                ..Line::default()
            },
            pieces,
        ));
    }
    join_labels(&mut lines);
    discount_raised_marks(&mut lines);
    (!lines.is_empty()).then(|| Labelled {
        name: name.to_owned(),
        lines,
        weight: 1.0,
    })
}

/// The height of a line there includes the raised number of a note, and our PDF reader gives the size of the text.
fn discount_raised_marks(lines: &mut [(Line, Vec<Piece>)]) {
    for at in 0..lines.len() {
        let (line, is_digit) = (&lines[at].0, |c: char| c.is_ascii_digit());
        let is_glued = |word: &str| word.ends_with(is_digit) && word.contains(char::is_lowercase);
        let opens_note =
            line.text.starts_with(is_digit) && (line.text.len() > 60 || line.text.ends_with('.'));
        let near = [1, -1, 2, -2, 3, -3]
            .into_iter()
            .filter_map(|step| lines.get(at.checked_add_signed(step)?));
        let mut sizes = near
            .filter(|(other, _)| other.page == line.page)
            .map(|(other, _)| other.size);
        let plain = sizes.find(|size| (1.08..1.35).contains(&(line.size / size)));
        if let Some(size) = plain.filter(|_| opens_note || line.text.split(' ').any(is_glued)) {
            lines[at].0.size = size;
        }
    }
}

/// The numbers of notes and list items are lines of their own there, and our PDF reader puts them with their text.
fn join_labels(lines: &mut Vec<(Line, Vec<Piece>)>) {
    for at in 0..lines.len() {
        let (label, label_pieces) = lines[at].clone();
        if label.text.len() > 12
            || label.text.contains(' ')
            || !label.text.contains(|c: char| c.is_ascii_digit())
        {
            continue;
        }
        let is_beside = |(line, _): &&mut (Line, Vec<Piece>)| {
            line.page == label.page
                && (line.y - label.y).abs() < 0.6 * line.size
                && (-1.0..45.0).contains(&(line.x - label.right()))
                && line.width > 20.0
        };
        let near = at.saturating_sub(40)..lines.len().min(at + 60);
        if let Some((line, pieces)) = lines[near].iter_mut().find(is_beside) {
            let shift = label.text.len() + 1;
            (line.text, line.width, line.x) = (
                format!("{} {}", label.text, line.text),
                line.right() - label.x,
                label.x,
            );
            pieces
                .iter_mut()
                .for_each(|piece| piece.bytes = piece.bytes.start + shift..piece.bytes.end + shift);
            if let (
                Some(first),
                Some(Piece {
                    is_start: Some(true),
                    ..
                }),
            ) = (pieces.first_mut(), label_pieces.first())
            {
                first.is_start = Some(true);
            }
            lines[at].0.text.clear();
        }
    }
    lines.retain(|(line, _)| !line.text.trim().is_empty());
}

/// The format marks the lines of a list, but not where its references start. A clear hanging indent does.
pub fn ttx(name: &str, content: &str) -> Option<Labelled> {
    let (mut label, mut text, mut is_listed) = ("", String::new(), Vec::new());
    for (own, row) in content.split('\n').filter_map(|row| row.split_once('|')) {
        label = Some(own.trim())
            .filter(|own| !own.is_empty())
            .unwrap_or(label);
        text.extend([row.strip_prefix(' ').unwrap_or(row), "\n"]);
        is_listed.extend(
            row.split('\u{c}')
                .filter(|part| !part.trim().is_empty())
                .map(|_| label == "ref"),
        );
    }
    let document = lay_out(&text);
    let mut listed = is_listed.into_iter();
    let mut is_in_list = false;
    let mut lines = Vec::new();
    for line in document.lines {
        is_in_list = if line.is_wrapped {
            is_in_list
        } else {
            listed.next()?
        };
        let pieces = Vec::from_iter(is_in_list.then_some(Piece {
            bytes: 0..line.text.len(),
            is_start: None,
        }));
        lines.push((line, pieces));
    }
    for run in lines
        .chunk_by_mut(|upper, lower| upper.1.len() == lower.1.len() && upper.0.page == lower.0.page)
    {
        let left = run.iter().map(|(line, _)| line.x).fold(f32::MAX, f32::min);
        let outer = run.iter().filter(|(line, _)| line.x < left + 8.0).count();
        if run.len() >= 10 && (run.len() / 5..=run.len() * 2 / 3).contains(&outer) {
            run.iter_mut().for_each(|(line, pieces)| {
                pieces
                    .iter_mut()
                    .for_each(|piece| piece.is_start = Some(line.x < left + 8.0))
            });
        }
    }
    (!lines.is_empty()).then(|| Labelled {
        name: name.to_owned(),
        lines,
        weight: 1.0,
    })
}
