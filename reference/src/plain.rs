//! Takes Markdown, HTML and terminal colours out of a reference, and remembers where everything was.

use std::borrow::Cow;
use std::ops::Range;

/// Tags that sit inside running text. Any other `<…>` may be part of a title or a DOI.
const INLINE_TAGS: [&str; 19] = [
    "a", "abbr", "b", "bold", "cite", "code", "em", "font", "i", "italic", "mark", "sc", "scp",
    "small", "span", "strong", "sub", "sup", "u",
];
const BLOCK_TAGS: [&str; 6] = ["br", "div", "li", "ol", "p", "ul"];
/// No tag or entity is longer, which keeps the search for its end short.
const LONGEST_TAG: usize = 600;
const LONGEST_ENTITY: usize = 12;

/// A stretch of markup, and the stretch of plain text that stands for it.
#[derive(Debug)]
struct Edit {
    original: Range<usize>,
    plain: Range<usize>,
}

/// A reference without its markup.
#[derive(Debug)]
pub struct Plain<'a> {
    original: &'a str,
    text: Cow<'a, str>,
    edits: Vec<Edit>,
}

impl<'a> Plain<'a> {
    pub fn of(original: &'a str) -> Plain<'a> {
        let mut plain = Plain {
            original,
            text: Cow::Borrowed(original),
            edits: Vec::new(),
        };
        let has_sign = original.bytes().fold(false, |found, byte| {
            found | matches!(byte, b'<' | b'&' | b'*' | b'_' | b']' | 0x1b)
        });
        if !has_sign || original.len() > crate::MAX_REFERENCE_BYTES {
            return plain;
        }
        let mut replacements = markup(original);
        replacements.sort_by_key(|(bytes, _)| bytes.start);
        let (mut text, mut copied) = (String::new(), 0);
        for (bytes, replacement) in replacements {
            if bytes.start >= copied {
                text.push_str(&original[copied..bytes.start]);
                copied = bytes.end;
                plain.edits.push(Edit {
                    original: bytes,
                    plain: text.len()..text.len() + replacement.len(),
                });
                text.push_str(&replacement);
            }
        }
        if plain.has_markup() {
            plain.text = Cow::Owned(text + &original[copied..]);
        }
        plain
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn original(&self) -> &'a str {
        self.original
    }

    pub fn has_markup(&self) -> bool {
        !self.edits.is_empty()
    }

    /// Where bytes of the plain text are in the original, without the markup at their edges.
    pub fn original_range(&self, bytes: &Range<usize>) -> Range<usize> {
        self.translate(bytes, |edit| (&edit.plain, &edit.original))
    }

    /// Where bytes of the original are in the plain text.
    pub fn range_of(&self, bytes: &Range<usize>) -> Range<usize> {
        self.translate(bytes, |edit| (&edit.original, &edit.plain))
    }

    fn translate(
        &self,
        bytes: &Range<usize>,
        sides: fn(&Edit) -> (&Range<usize>, &Range<usize>),
    ) -> Range<usize> {
        let moved = |offset: usize, edits_before: usize| {
            edits_before
                .checked_sub(1)
                .map(|last| sides(&self.edits[last]))
                .map_or(offset, |(from, to)| {
                    to.end + offset.saturating_sub(from.end)
                })
        };
        let start = moved(
            bytes.start,
            self.edits.partition_point(|edit| {
                sides(edit).0.end <= bytes.start || sides(edit).0.start < bytes.start
            }),
        );
        start
            ..moved(
                bytes.end,
                self.edits
                    .partition_point(|edit| sides(edit).0.start < bytes.end),
            )
            .max(start)
    }
}

/// Each stretch of markup, with the text that it stands for.
fn markup(text: &str) -> Vec<(Range<usize>, Cow<'_, str>)> {
    let (mut found, mut open_emphasis, mut open_link, mut at) =
        (Vec::new(), Vec::<Range<usize>>::new(), None, 0);
    while let Some(offset) = text[at..].find(['<', '&', '*', '_', '[', ']', '\x1b']) {
        let (start, rest) = (at + offset, &text[at + offset..]);
        let up_to = |closer: u8, most: usize| {
            rest.bytes()
                .take(most)
                .position(|byte| byte == closer)
                .map(|end| &rest[..=end])
        };
        at = start + 1;
        match rest.as_bytes()[0] {
            b'<' => {
                let Some(tag) = up_to(b'>', LONGEST_TAG) else {
                    continue;
                };
                let name = tag[1..]
                    .trim_start_matches('/')
                    .split([' ', '/', '>'])
                    .next()
                    .unwrap_or_default()
                    .to_ascii_lowercase();
                let is_tag = !tag.contains(' ') || tag.contains('=') || tag.ends_with("/>");
                if is_tag
                    && INLINE_TAGS
                        .iter()
                        .chain(&BLOCK_TAGS)
                        .any(|known| *known == name)
                {
                    at = start + tag.len();
                    found.push((
                        start..at,
                        if BLOCK_TAGS.contains(&name.as_str()) {
                            " "
                        } else {
                            ""
                        }
                        .into(),
                    ));
                }
            }
            b'&' => {
                let entity = up_to(b';', LONGEST_ENTITY).filter(|entity| {
                    entity[1..entity.len() - 1]
                        .bytes()
                        .all(|byte| byte.is_ascii_alphanumeric() || byte == b'#')
                });
                found.extend(
                    entity
                        .map(|entity| {
                            (
                                start..start + entity.len(),
                                html_escape::decode_html_entities(entity),
                            )
                        })
                        .filter(|(bytes, decoded)| decoded.len() < bytes.len()),
                );
            }
            0x1b => {
                let colour = up_to(b'm', LONGEST_ENTITY * 2).filter(|code| {
                    code[1..code.len() - 1]
                        .bytes()
                        .all(|byte| matches!(byte, b'0'..=b'9' | b'[' | b';'))
                });
                found.extend(colour.map(|code| (start..start + code.len(), "".into())));
            }
            b'[' => open_link = Some(start),
            // "[text](address)" is the text and then the address, or only one where they are the same.
            b']' if rest.starts_with("](http") => {
                let (Some(open), Some(address)) = (open_link.take(), up_to(b')', LONGEST_TAG))
                else {
                    continue;
                };
                let end = start + address.len();
                found.push((open..open + 1, "".into()));
                if address[..address.len() - 1].ends_with(&text[open + 1..start]) {
                    found.push((start..end, "".into()));
                } else {
                    found.extend([(start..start + 2, " ".into()), (end - 1..end, "".into())]);
                }
                at = end;
            }
            b']' => {}
            sign => {
                at = start + rest.bytes().take_while(|&byte| byte == sign).count();
                let (before, after) = (
                    text[..start].chars().next_back().unwrap_or(' '),
                    text[at..].chars().next().unwrap_or(' '),
                );
                let is_pair = |open: &Range<usize>| text[open.clone()] == text[start..at];
                if !before.is_whitespace()
                    && !after.is_alphanumeric()
                    && open_emphasis.last().is_some_and(is_pair)
                {
                    found.extend(
                        open_emphasis
                            .pop()
                            .into_iter()
                            .chain(Some(start..at))
                            .map(|bytes| (bytes, "".into())),
                    );
                } else if at - start <= 3
                    && (before.is_whitespace() || "(“\"[*_".contains(before))
                    && (after.is_alphanumeric() || "“\"‘«(*_".contains(after))
                {
                    open_emphasis.push(start..at);
                }
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_goes_and_lookalikes_stay() {
        let cases = [
            (
                "Orr &amp; Ito. <i>Moats</i> of CO<SUB>2</SUB>&#46;",
                "Orr & Ito. Moats of CO2.",
            ),
            (
                "Orr. *Deep moats*, **4**, _Dig_. ***Leeds***",
                "Orr. Deep moats, 4, Dig. Leeds",
            ),
            (
                "[Moats](https://example.org/a). [10.5555/x](https://doi.org/10.5555/x)",
                "Moats https://example.org/a. 10.5555/x",
            ),
            ("<li class=\"ref\">Orr</li>", " Orr "),
            ("\x1b[1;31mOrr\x1b[0m, K.", "Orr, K."),
        ];
        for (marked, want) in cases {
            assert_eq!(Plain::of(marked).text(), want);
        }
        for text in [
            "A* and B* search",
            "R&D; AT&T",
            "______. 1999",
            "https://example.org/_a_/b_c_",
            "a<b and c>d",
            "10.5555/1:1<17::A>2.0",
        ] {
            assert!(!Plain::of(text).has_markup(), "{text}");
        }
    }

    #[test]
    fn ranges_translate_both_ways() {
        let plain = Plain::of("Orr. <i>Moats &amp; weirs</i>, 1999");
        assert_eq!(&plain.text()[5..18], "Moats & weirs");
        assert_eq!(
            &plain.original()[plain.original_range(&(5..18))],
            "Moats &amp; weirs"
        );
        assert_eq!(plain.range_of(&(5..29)), 5..18);
    }
}
