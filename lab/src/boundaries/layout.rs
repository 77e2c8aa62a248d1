//! The ways in which a list is laid out to measure its splitting.

const HANGING_INDENT: &str = "    ";

/// How the references of a list are put on lines.
#[derive(Clone, Copy)]
enum Lines {
    OneEach,
    /// Each line of a reference but its first starts with the indent.
    Wrapped {
        indent: &'static str,
    },
    AllOnOne,
}

/// One way to lay out a list.
pub struct ListLayout {
    pub name: &'static str,
    is_numbered: bool,
    lines: Lines,
}

pub const LAYOUTS: [ListLayout; 6] = [
    ListLayout {
        name: "one a line",
        is_numbered: false,
        lines: Lines::OneEach,
    },
    ListLayout {
        name: "hanging indent",
        is_numbered: false,
        lines: Lines::Wrapped {
            indent: HANGING_INDENT,
        },
    },
    ListLayout {
        name: "no indent",
        is_numbered: false,
        lines: Lines::Wrapped { indent: "" },
    },
    ListLayout {
        name: "numbered, hanging indent",
        is_numbered: true,
        lines: Lines::Wrapped {
            indent: HANGING_INDENT,
        },
    },
    ListLayout {
        name: "numbered, no indent",
        is_numbered: true,
        lines: Lines::Wrapped { indent: "" },
    },
    ListLayout {
        name: "one paragraph",
        is_numbered: false,
        lines: Lines::AllOnOne,
    },
];

impl ListLayout {
    /// What stands before the reference with this number. Its form varies with the width of the
    /// lines, so that both forms are measured.
    pub fn label(&self, number: usize, width: usize) -> String {
        if !self.is_numbered {
            String::new()
        } else if width.is_multiple_of(20) {
            format!("[{number}] ")
        } else {
            format!("{number}. ")
        }
    }

    /// The text of a list. If its lines are wrapped, they have at most `width` characters.
    pub fn text(&self, references: &[String], width: usize) -> String {
        match self.lines {
            Lines::OneEach => references.join("\n"),
            Lines::AllOnOne => references.join(" "),
            Lines::Wrapped { indent } => {
                let wrapped: Vec<String> = references
                    .iter()
                    .map(|reference| wrap(reference, width, indent))
                    .collect();
                wrapped.join("\n")
            }
        }
    }
}

fn wrap(text: &str, width: usize, indent: &str) -> String {
    let mut wrapped = String::new();
    let mut column = 0;
    for word in text.split(' ') {
        let length = word.chars().count();
        if column > 0 && column + length < width {
            wrapped.push(' ');
            column += 1;
        } else if column > 0 {
            wrapped.push('\n');
            wrapped.push_str(indent);
            column = indent.len();
        }
        wrapped.push_str(word);
        column += length;
    }
    wrapped
}
