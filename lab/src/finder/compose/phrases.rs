//! The stock phrases of made-up papers.
//!
//! A phrase that is listed twice is drawn twice as often. `#` stands for a number.

use fastrand::Rng;

use crate::draws::pick;

/// Headings of a list of references.
pub const LIST_HEADINGS: [&str; 12] = [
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

/// What stands before a reference in a note. The empty ones are first, then the short ones.
pub const SIGNALS: [&str; 16] = [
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
pub const LEADS: [&str; 12] = [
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

/// What stands in place of the author who was cited last.
pub const SAME_AUTHOR: [&str; 6] = ["ders.", "ders.", "dies.", "Ders.", "idem", "id."];

/// What stands in place of the work that was cited last.
pub const SAME_WORK: [&str; 10] = [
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

/// What refers to a work that was cited further up. `@` stands for its author.
pub const EARLIER_WORK: [&str; 8] = [
    "@, op. cit., p. #.",
    "@, op. cit.",
    "@, a.a.O., S. #.",
    "@ (Anm. #), S. #.",
    "@ (n #) #.",
    "@, supra note #, at #.",
    "@, loc. cit.",
    "@, op. cit., n. #, p. #.",
];

/// The cited pages, after a reference. The empty ones are first.
pub const PAGES: [&str; 7] = ["", "", "", ", p. #", ", #", ", S. #", ", pp. #–#"];

/// Those of [`PAGES`] that are not empty.
pub const WRITTEN_PAGES: &[&str] = PAGES.split_at(3).1;
/// Those of [`SIGNALS`] that are empty or short.
pub const SHORT_SIGNALS: &[&str] = SIGNALS.split_at(10).0;
/// Those of [`SIGNALS`] that are not empty.
pub const WRITTEN_SIGNALS: &[&str] = SIGNALS.split_at(5).1;

/// What follows the semicolon between two references.
pub const CONJUNCTIONS: [&str; 7] = ["", "", "", "", "and ", "see also ", "sowie "];

/// What stands before each entry of a list. `@` stands for a key such as "Orr99".
pub const LIST_LABELS: [&str; 14] = [
    "", "", "", "", "", "[#] ", "[#] ", "#. ", "#. ", "# ", "(#) ", "#) ", "[@] ", "• ",
];

/// What stands in a list in place of the author of the entry above.
pub const DITTO_MARKS: [&str; 7] = ["", "", "", "", "———. ", "– ", "Ders. "];

/// Headings of the endnotes.
pub const NOTE_HEADINGS: [&str; 3] = ["Notes", "NOTES", "Anmerkungen"];

/// Headings of what follows the references.
pub const BACK_MATTER_HEADINGS: [&str; 5] = [
    "Appendix",
    "Tables",
    "Acknowledgements",
    "A Proofs",
    "Figure legends",
];

/// One of `templates`, with a number in place of each `#`.
pub fn pick_with_numbers(random: &mut Rng, templates: &[&str]) -> String {
    let mut text = String::new();
    for character in pick(random, templates).chars() {
        if character == '#' {
            text += &random.u32(1..200).to_string();
        } else {
            text.push(character);
        }
    }
    text
}
