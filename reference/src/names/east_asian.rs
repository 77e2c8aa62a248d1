//! Chinese, Japanese and Korean names, which have no spaces to part them from the words around.

use std::ops::Range;

use crate::text::{folded_hash, is_east_asian};
use crate::word_table;

/// Written after the last name that a list gives.
const ET_AL: [&str; 6] = ["等人", "等", "ほか", "他", "외", "등"];
/// What the people did. Where one ends another, the longer is first.
const ROLES: [&str; 45] = [
    "总主编",
    "副主编",
    "責任編集",
    "主编",
    "主編",
    "编著",
    "編著",
    "编译",
    "編譯",
    "編訳",
    "编写",
    "编辑",
    "編集",
    "编纂",
    "選編",
    "选编",
    "译注",
    "譯注",
    "訳注",
    "校注",
    "点校",
    "點校",
    "校订",
    "校译",
    "整理",
    "翻译",
    "翻訳",
    "監訳",
    "監修",
    "共著",
    "共編",
    "共訳",
    "原著",
    "编",
    "編",
    "著",
    "译",
    "譯",
    "訳",
    "撰",
    "注",
    "옮김",
    "지음",
    "엮음",
    "편저",
];
/// Roles that also end many names, so that they count only as words of their own.
const SEPARATE_ROLES: [&str; 9] = ["저", "역", "편", "공저", "공역", "편역", "校", "辑", "绘"];
/// "And", where it is written with no space between two names.
const AND: [char; 5] = ['和', '与', '與', '及', 'と'];
/// A Chinese name has two or three characters.
const CHINESE_NAME_LENGTHS: Range<usize> = 2..4;
/// The level in the table of words from which a character is a usual Chinese family name.
const MIN_LEVEL_OF_CHINESE_FAMILY: u8 = 5;
const MIN_LEVEL_OF_COMMONEST_FAMILIES: u8 = 9;

/// A run of characters without the words at its end.
pub(super) struct Trimmed<'a> {
    /// Empty if the run has only such words.
    pub name: &'a str,
    pub has_et_al: bool,
}

/// Takes "等" and roles such as "主编" from the end of `run`.
pub(super) fn trim_name(run: &str) -> Trimmed<'_> {
    if !run.starts_with(is_east_asian) {
        return Trimmed {
            name: run,
            has_et_al: false,
        };
    }
    let mut name = if SEPARATE_ROLES.contains(&run) {
        ""
    } else {
        run
    };
    name = without_ending(name, &ROLES).unwrap_or(name);
    let before_et_al = without_ending(name, &ET_AL);
    name = before_et_al.unwrap_or(name);
    Trimmed {
        name,
        has_et_al: before_et_al.is_some(),
    }
}

/// A run of two characters is a name, even if its second is among the `endings`.
fn without_ending<'a>(run: &'a str, endings: &[&str]) -> Option<&'a str> {
    let rest = endings.iter().find_map(|ending| run.strip_suffix(ending))?;
    let is_two_character_name =
        run.chars().count() == 2 && !rest.is_empty() && !ET_AL.contains(&rest);
    (!is_two_character_name).then_some(rest)
}

/// Where the "和" of "张三和李四" is. It is also a common character within names.
pub(super) fn inner_and(run: &str) -> Option<Range<usize>> {
    let is_name = |name: &str| {
        CHINESE_NAME_LENGTHS.contains(&name.chars().count()) && starts_with_chinese_family(name)
    };
    let mut candidates = run.match_indices(AND).take(CHINESE_NAME_LENGTHS.end);
    let (start, and) = candidates
        .find(|&(start, and)| is_name(&run[..start]) && is_name(&run[start + and.len()..]))?;
    Some(start..start + and.len())
}

/// Whether two runs with only a space between them are two people, and not the halves of one.
pub(super) fn are_two_people(left: &str, right: &str) -> bool {
    let shortest = left.chars().count().min(right.chars().count());
    if left.starts_with(is_hangul) {
        return shortest >= 3;
    }
    if left.starts_with(is_katakana) || shortest < 2 {
        return false;
    }
    // A Japanese family name may start like a Chinese name.
    let is_family_name = word_table::usage(folded_hash(left)).family > 0;
    // Most Japanese names are two and two characters, so those need a very common family name.
    let is_like_japanese = left.chars().count() == 2
        && level_of_first_character(right) < MIN_LEVEL_OF_COMMONEST_FAMILIES;
    let are_chinese =
        starts_with_chinese_family(left) && starts_with_chinese_family(right) && !is_like_japanese;
    !is_family_name && (are_chinese || (shortest >= 3 && left.chars().count() > 3))
}

/// Whether the middle dot in `gap` stands within one foreign name, as in "托马斯·韦瑟比" and
/// "ジョン・オア". Japanese and Korean also put one between people.
pub(super) fn is_dot_within_name(left: &str, gap: &str, right: &str) -> bool {
    if left.starts_with(is_hangul) || gap.contains(['/', '／', '|']) {
        false
    } else if gap.contains('・') {
        let is_katakana_or_initial = |run: &str| run.starts_with(is_katakana) || run.len() == 1;
        is_katakana_or_initial(left) && is_katakana_or_initial(right)
    } else {
        let are_initials = left.len() == 1 && right.len() == 1 && gap == "·";
        are_initials || left.starts_with(is_east_asian) || right.starts_with(is_east_asian)
    }
}

fn starts_with_chinese_family(name: &str) -> bool {
    level_of_first_character(name) >= MIN_LEVEL_OF_CHINESE_FAMILY
}

/// How common the first character of `name` is as a family name.
fn level_of_first_character(name: &str) -> u8 {
    let first = &name[..name.chars().next().map_or(0, char::len_utf8)];
    word_table::usage(folded_hash(first)).family
}

fn is_hangul(character: char) -> bool {
    matches!(character, '\u{1100}'..='\u{11ff}' | '\u{ac00}'..='\u{d7af}')
}

pub(super) fn is_katakana(character: char) -> bool {
    matches!(character, '\u{30a0}'..='\u{30ff}')
}
