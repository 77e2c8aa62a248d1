//! The lists of templates, news outlets, months and so on in `lists.txt`.

const LISTS: &str = include_str!("lists.txt");

/// The entries of the list with this name, which may go on over several lines.
pub fn entries(name: &str) -> Vec<&'static str> {
    let mut entries = Vec::new();
    for line in LISTS.lines() {
        if let Some((line_name, choices)) = line.split_once(": ")
            && line_name == name
        {
            entries.extend(choices.split(" | "));
        }
    }
    entries
}
