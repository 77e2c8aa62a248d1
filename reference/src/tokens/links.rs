//! Recognises DOIs, web addresses and arXiv identifiers, so that each is one token.

use super::Shape;
use crate::text::is_invisible;

/// The length and shape of the link that `rest` starts with.
pub(super) fn scan(rest: &str, after_arxiv: bool) -> Option<(usize, Shape)> {
    if is_doi(rest) {
        return Some((link_length(rest), Shape::Doi));
    }
    let is_address = matches!(
        rest.as_bytes().first()? | 0x20,
        b'h' | b'w' | b'f' | b'd' | b'a'
    ) && [
        "http://",
        "https://",
        "ftp://",
        "www.",
        "doi.org/",
        "dx.doi.org/",
        "arxiv.org/",
    ]
    .iter()
    .any(|prefix| starts_with_ignoring_case(rest, prefix));
    if is_address {
        let link = &rest[..link_length(rest)];
        return Some((link.len(), shape_of_address(link)));
    }
    // "2004.1234" is as likely a year and a page.
    let length = arxiv_length(rest)?;
    let like_a_year = rest.starts_with("19") || rest.starts_with("20");
    (after_arxiv || !like_a_year || length > 9).then_some((length, Shape::Arxiv))
}

fn shape_of_address(link: &str) -> Shape {
    let path = link.split_once("://").map_or(link, |(_, path)| path);
    let host = path.split('/').next().unwrap_or(path);
    if host.contains("doi") && doi_start(path).is_some() {
        Shape::Doi
    } else if host.ends_with("arxiv.org") && (path.contains("/abs/") || path.contains("/pdf/")) {
        Shape::Arxiv
    } else {
        Shape::Url
    }
}

fn starts_with_ignoring_case(text: &str, prefix: &str) -> bool {
    text.as_bytes()
        .get(..prefix.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

fn digits(text: &str) -> usize {
    text.bytes().take(12).take_while(u8::is_ascii_digit).count()
}

fn is_doi(text: &str) -> bool {
    text.strip_prefix("10.").is_some_and(|rest| {
        let length = digits(rest);
        (4..=9).contains(&length)
            && (rest[length..].starts_with('/')
                || starts_with_ignoring_case(&rest[length..], "%2f"))
    })
}

/// Where the first DOI in `text` starts.
pub fn doi_start(text: &str) -> Option<usize> {
    text.match_indices("10.")
        .map(|(at, _)| at)
        .find(|&at| is_doi(&text[at..]))
}

/// A link runs to the next space or unmatched bracket, less the punctuation that ends the sentence.
fn link_length(rest: &str) -> usize {
    let (mut depth, mut end) = (0, 0);
    for (offset, character) in rest.char_indices() {
        match character {
            '(' | '[' | '<' | '{' => depth += 1,
            ')' | ']' | '>' | '}' if depth > 0 => depth -= 1,
            ')' | ']' | '>' | '}' | '"' | '“' | '”' | '«' | '»' | '，' | '。' | '；' | '）'
            | '（' => break,
            _ if character.is_whitespace() => break,
            _ => {}
        }
        let is_punctuation = matches!(
            character,
            '.' | ',' | ';' | ':' | '?' | '!' | '\'' | '’' | '(' | '[' | '<' | '{'
        );
        if !is_punctuation && !is_invisible(character) {
            end = offset + character.len_utf8();
        }
    }
    end
}

const ARXIV_ARCHIVES: [&str; 22] = [
    "astro-ph", "cond-mat", "gr-qc", "hep-ex", "hep-lat", "hep-ph", "hep-th", "math-ph", "nucl-ex",
    "nucl-th", "quant-ph", "q-bio", "q-alg", "alg-geom", "chao-dyn", "solv-int", "cmp-lg", "dg-ga",
    "physics", "math", "nlin", "cs",
];

/// The length of the arXiv identifier, old or new and with its version, that `text` starts with.
pub fn arxiv_length(text: &str) -> Option<usize> {
    let length = if text.starts_with(|character: char| character.is_ascii_digit()) {
        let is_dated = digits(text) == 4
            && ("07".."40").contains(&&text[..2])
            && ("01".."13").contains(&&text[2..4]);
        let serial = digits(text.get(4..).filter(|_| is_dated)?.strip_prefix('.')?);
        matches!(serial, 4 | 5).then_some(5 + serial)?
    } else {
        let slash = text
            .bytes()
            .take(12)
            .take_while(|&byte| byte != b' ')
            .position(|byte| byte == b'/')?;
        let archive = text[..slash].split('.').next()?;
        (ARXIV_ARCHIVES.contains(&archive) && digits(&text[slash + 1..]) == 7)
            .then_some(slash + 8)?
    };
    let version = text[length..].strip_prefix('v').map_or(0, digits);
    Some(length + version + usize::from(version > 0))
}
