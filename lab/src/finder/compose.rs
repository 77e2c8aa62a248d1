//! Makes up papers from the prose of real ones, with lists and notes of real and generated references.

use fastrand::Rng;
use parsrec_documents::train::{Labelled, LabelledLine};
use parsrec_formats::records::markup::{Marked, sections};
use parsrec_reference::Field;
use parsrec_reference::labels::Example;
use parsrec_reference::text::{fold, year_in};

use super::typeset::{Block, Kind};

const LIST_HEADINGS: [&str; 12] = [
    "References",
    "References",
    "References",
    "REFERENCES",
    "Bibliography",
    "Literature Cited",
    "Works Cited",
    "7 References",
    "Literatur",
    "Bibliographie",
    "Referências",
    "Further material",
];
const SIGNALS: [&str; 16] = [
    "",
    "",
    "",
    "",
    "",
    "See ",
    "See also ",
    "Cf. ",
    "Vgl. ",
    "Vgl. dazu ",
    "Siehe ",
    "Voir ",
    "See, e.g., ",
    "For a survey, see ",
    "Quoted in ",
    "So auch ",
];
/// What leads from the middle of a sentence to a reference.
const LEADS: [&str; 12] = [
    " vgl. ",
    ", vgl. ",
    " siehe ",
    " siehe auch: ",
    " in: ",
    " bei ",
    ": ",
    ", see ",
    " see ",
    " in ",
    "; cf. ",
    " etwa ",
];
const SAME_AUTHOR: [&str; 6] = ["ders.", "ders.", "dies.", "Ders.", "idem", "id."];
const SAME_WORK: [&str; 10] = [
    "Ibid.",
    "Ibid., p. #.",
    "Ibid., #.",
    "ibid #.",
    "Ebd.",
    "Ebd., S. #.",
    "Ebd., S. #ff.",
    "Id. at #.",
    "Ivi, p. #.",
    "Ibidem, pp. #–#.",
];
const EARLIER_WORK: [&str; 8] = [
    "@, op. cit., p. #.",
    "@, op. cit.",
    "@, a.a.O., S. #.",
    "@ (Anm. #), S. #.",
    "@ (n #) #.",
    "@, supra note #, at #.",
    "@, loc. cit.",
    "@, op. cit., n. #, p. #.",
];
const PLACES: [&str; 7] = ["", "", "", ", p. #", ", #", ", S. #", ", pp. #–#"];

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn with_numbers(template: &str, random: &mut Rng) -> String {
    template
        .split('#')
        .map(str::to_owned)
        .reduce(|text, part| format!("{text}{}{part}", random.u32(1..200)))
        .unwrap_or_default()
}

/// The headings, paragraphs and table rows of a JATS article.
pub fn blocks_of(article: &str) -> Vec<Block> {
    let article = article
        .split("<ref-list")
        .next()
        .unwrap_or_default()
        .replace("</td>", " </td>")
        .replace("</th>", " </th>");
    let mut blocks = Vec::new();
    for (name, kind) in [
        ("title", Kind::Heading),
        ("p", Kind::Prose),
        ("tr", Kind::Row),
    ] {
        for section in sections(&article, name) {
            let text: String = Marked::read(section).text.chars().take(900).collect();
            blocks.push((section.as_ptr() as usize, Block { kind, text }));
        }
    }
    blocks.sort_by_key(|&(position, _)| position);
    blocks
        .into_iter()
        .map(|(_, block)| block)
        .filter(|block| block.text.len() > 3)
        .collect()
}

/// The running text in the first half of a real document, in paragraphs of a few lines.
pub fn prose_of(document: &Labelled) -> Vec<Block> {
    let is_prose = |LabelledLine { line, pieces }: &LabelledLine| {
        pieces.is_empty() && line.text.len() > 40 && !line.text.contains(['0', '1', '2', '9'])
    };
    let lines: Vec<&str> = document.lines[..document.lines.len() / 2]
        .iter()
        .filter(|line| is_prose(line))
        .map(|labelled| labelled.line.text.as_str())
        .collect();
    let paragraph = |lines: &[&str]| {
        Some(
            lines
                .join(" ")
                .replace("- ", "")
                .split_once(". ")?
                .1
                .rsplit_once(". ")?
                .0
                .to_owned()
                + ".",
        )
    };
    lines
        .chunks(9)
        .filter_map(paragraph)
        .map(|text| Block {
            kind: Kind::Prose,
            text,
        })
        .collect()
}

/// The list of a real document, to be set again in other layouts.
pub fn list_of(document: &Labelled) -> Vec<Example> {
    let listed = document
        .references()
        .into_iter()
        .filter(|reference| !reference.is_in_note && (30..400).contains(&reference.text.len()));
    let unlabelled = |text: String| {
        text.trim_start_matches(|c: char| !c.is_alphabetic())
            .replace("- ", "")
    };
    listed
        .map(|reference| Example {
            text: unlabelled(reference.text),
            ..Example::default()
        })
        .collect()
}

/// What one paper is made of.
pub struct Material<'a> {
    pub blocks: &'a [Block],
    /// In one style.
    pub references: Vec<&'a Example>,
    /// Real footnotes, with their references marked and without their numbers.
    pub notes: &'a [String],
}

impl Material<'_> {
    fn prose(&self, count: usize, random: &mut Rng) -> Vec<Block> {
        let start = random.usize(..self.blocks.len());
        self.blocks
            .iter()
            .cycle()
            .skip(start)
            .take(count)
            .map(|block| Block {
                text: block.text.clone(),
                ..*block
            })
            .collect()
    }

    fn sentence(&self, random: &mut Rng) -> String {
        let paragraph = self
            .prose(30, random)
            .into_iter()
            .find(|block| block.kind == Kind::Prose)
            .map(|block| block.text);
        paragraph
            .unwrap_or_default()
            .split_inclusive(". ")
            .next()
            .unwrap_or_default()
            .trim()
            .to_owned()
    }

    fn list(&self, references: &[&Example], random: &mut Rng) -> Vec<Block> {
        let mut texts: Vec<String> = references
            .iter()
            .map(|example| unnumbered(example))
            .collect();
        let label = pick(
            random,
            &[
                "", "", "", "", "", "[#] ", "[#] ", "#. ", "#. ", "# ", "(#) ", "#) ", "[@] ", "• ",
            ],
        );
        if !label.contains('#') || random.u8(..4) == 0 {
            texts.sort_by_cached_key(|text| fold(text));
        }
        let ditto = pick(random, &["", "", "", "", "———. ", "– ", "Ders. "]);
        let heading = (random.u8(..5) > 0).then(|| Block {
            kind: Kind::Heading,
            text: pick(random, &LIST_HEADINGS).into(),
        });
        let items = (1..).zip(texts).map(|(number, mut text)| {
            let year = year_in(&text).unwrap_or("1999").to_owned();
            let key: String = text
                .matches(char::is_alphabetic)
                .take(3)
                .chain([&year[2..]])
                .collect();
            if let Some(at) = text.find(&year).filter(|&at| {
                !ditto.is_empty()
                    && label.is_empty()
                    && number > 1
                    && at < 60
                    && random.u8(..5) == 0
            }) {
                text = format!("{ditto}{}", &text[text[..at].trim_end_matches('(').len()..]);
            }
            Block {
                kind: Kind::Listed,
                text: format!(
                    "<ref>{}{text}</ref>",
                    label.replace('#', &number.to_string()).replace('@', &key)
                ),
            }
        });
        heading
            .into_iter()
            .chain(items.collect::<Vec<_>>())
            .collect()
    }

    fn citation(&self, random: &mut Rng) -> String {
        let example = self.references[random.usize(..self.references.len())];
        let authors = example
            .spans_of(Field::Author)
            .next()
            .map_or("", |span| &example.text[span]);
        let name = authors
            .split([',', ' '])
            .max_by_key(|word| word.len())
            .unwrap_or_default();
        match random.u8(..8) {
            0 if name.len() > 2 => with_numbers(pick(random, &EARLIER_WORK), random).replace(
                '@',
                if authors.len() < 25 && random.bool() {
                    authors
                } else {
                    name
                },
            ),
            2 if name.len() > 2 && random.bool() => {
                let title = example
                    .spans_of(Field::Title)
                    .next()
                    .map_or("", |span| &example.text[span]);
                let short = title
                    .split([':', '.'])
                    .next()
                    .unwrap_or_default()
                    .split(' ')
                    .take(random.usize(1..5));
                format!(
                    "{name}, {}{}.",
                    short.collect::<Vec<_>>().join(" "),
                    with_numbers(pick(random, &PLACES[3..]), random)
                )
            }
            1 if name.len() > 2 => unnumbered(example)
                .replacen(authors, pick(random, &SAME_AUTHOR), 1)
                .replace("..", "."),
            _ => {
                format!(
                    "{}{}.",
                    unnumbered(example).trim_end_matches('.'),
                    with_numbers(pick(random, &PLACES), random)
                )
            }
        }
    }

    fn note(&self, cites: bool, random: &mut Rng) -> String {
        match random.u8(..10) {
            kind if !cites || kind == 0 => {
                format!("{} {}", self.sentence(random), self.sentence(random))
            }
            1 => {
                format!(
                    "{}<ref>{}</ref>",
                    pick(random, &SIGNALS[..10]),
                    with_numbers(pick(random, &SAME_WORK), random)
                )
            }
            2..4 => self.notes[random.usize(..self.notes.len())].clone(),
            _ => {
                let mut note = if random.u8(..4) == 0 {
                    self.sentence(random) + " "
                } else {
                    String::new()
                };
                if random.u8(..4) == 0 {
                    let opening = self
                        .sentence(random)
                        .split(' ')
                        .take(random.usize(2..12))
                        .collect::<Vec<_>>()
                        .join(" ");
                    note.extend([opening.trim_end_matches(['.', ',']), pick(random, &LEADS)]);
                } else {
                    note += pick(random, &SIGNALS);
                }
                for _ in 0..[0, 0, 0, 1, 1, 2][random.usize(..6)] {
                    let citation = self.citation(random);
                    note += &match random.u8(..5) {
                        0 => format!("<ref>{citation}</ref> {}", pick(random, &SIGNALS[5..])),
                        _ => format!(
                            "<ref>{}</ref>; {}",
                            citation.trim_end_matches('.'),
                            pick(random, &["", "", "", "", "and ", "see also ", "sowie "])
                        ),
                    };
                }
                note += &format!("<ref>{}</ref>", self.citation(random));
                if random.u8(..4) == 0 {
                    format!("{note} {}", self.sentence(random))
                } else {
                    note
                }
            }
        }
    }

    /// Prose with notes, which `cite` works or else only remark.
    fn annotated(&self, count: usize, cite: bool, random: &mut Rng) -> Vec<Block> {
        let (kind, label) = (
            [Kind::Footnote, Kind::Footnote, Kind::Endnote][random.usize(..3)],
            pick(random, &[" ", " ", ". "]),
        );
        let (mut blocks, mut endnotes, mut number) = (Vec::new(), Vec::new(), 0);
        for block in self.prose(count, random) {
            blocks.push(block);
            for _ in 0..if cite {
                random.u8(..4)
            } else {
                random.u8(..4) / 3
            } {
                number += 1;
                let note = Block {
                    kind,
                    text: format!("{number}{label}{}", self.note(cite, random)),
                };
                if kind == Kind::Footnote {
                    &mut blocks
                } else {
                    &mut endnotes
                }
                .push(note);
            }
        }
        blocks.extend((!endnotes.is_empty()).then(|| Block {
            kind: Kind::Heading,
            text: pick(random, &["Notes", "NOTES", "Anmerkungen"]).into(),
        }));
        blocks.into_iter().chain(endnotes).collect()
    }

    /// A paper that cites only in its notes.
    pub fn essay(&self, random: &mut Rng) -> Vec<Block> {
        self.annotated(random.usize(6..16), true, random)
    }

    pub fn paper(&self, random: &mut Rng) -> Vec<Block> {
        let (length, all) = (random.usize(3..16), &self.references[..]);
        let few = &all[..all.len().min(random.usize(1..7))];
        let (before, after) = (self.annotated(length, false, random), random.usize(..10));
        let mut parts = match random.u8(..20) {
            0 => vec![before],
            1 => vec![self.list(if random.bool() { few } else { all }, random)],
            2..5 => vec![self.prose(length / 3, random), self.list(few, random)],
            5..7 => all
                .chunks(all.len() / 2 + 1)
                .flat_map(|part| [self.prose(length, random), self.list(part, random)])
                .collect(),
            7..11 => vec![self.annotated(length, true, random)],
            _ => vec![before, self.list(all, random)],
        };
        if random.u8(..5) < 2 {
            parts.push(vec![Block {
                kind: Kind::Heading,
                text: pick(
                    random,
                    &[
                        "Appendix",
                        "Tables",
                        "Acknowledgements",
                        "A Proofs",
                        "Figure legends",
                    ],
                )
                .into(),
            }]);
            parts.push(self.prose(after, random));
        }
        parts.into_iter().flatten().collect()
    }
}

fn unnumbered(example: &Example) -> String {
    let start = example
        .spans_of(Field::CitationNumber)
        .next()
        .filter(|span| span.start < 3)
        .map_or(0, |span| span.end);
    let text = example.text[start..].trim_start_matches([']', ')', '.', ' ', '\t']);
    SIGNALS
        .iter()
        .rev()
        .find_map(|signal| text.strip_prefix(signal))
        .unwrap_or(text)
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

/// The notes of a legal-footnotes file, with `<ref>` around each reference.
pub fn legal_notes(content: &str) -> Vec<String> {
    let note = |output: &str| {
        let marked = Marked::read(output);
        let (mut note, mut done) = (
            String::new(),
            marked
                .all("label")
                .next()
                .map_or(0, |label| label.bytes.end),
        );
        for bibl in marked.all("bibl") {
            if let Some(before) = marked.text.get(done..bibl.bytes.start) {
                note += &format!("{before}<ref>{}</ref> ", marked.text_of(bibl).trim());
                done = bibl.bytes.end;
            }
        }
        note + &marked.text[done..]
    };
    sections(content, "output")
        .filter(|output| output.starts_with("<output type=\"segmented-instance\""))
        .map(note)
        .collect()
}
