//! Finds the heading and the column of references in a table.

use parsrec_reference::ParseError;
use parsrec_reference::text::fold;

use super::{Entries, Entry, ListOptions, ReadError};

/// How many rows are looked at before the first reference is given out.
const SAMPLE: usize = 50;
const USUAL_HEADINGS: [&str; 12] = [
    "text",
    "reference",
    "references",
    "ref",
    "citation",
    "citations",
    "raw",
    "rawreference",
    "unstructured",
    "bibliography",
    "referenz",
    "referencia",
];

#[derive(Clone, Debug)]
pub struct Row {
    pub cells: Vec<String>,
    pub number: usize,
    pub is_cut: bool,
}

pub type Rows = Box<dyn Iterator<Item = Result<Row, ReadError>> + Send>;

impl Row {
    pub fn is_blank(&self) -> bool {
        self.filled() == 0
    }

    fn filled(&self) -> usize {
        self.cells
            .iter()
            .filter(|cell| !cell.trim().is_empty())
            .count()
    }

    pub fn position(&self, heading: &str) -> Option<usize> {
        self.cells
            .iter()
            .position(|cell| cell.trim() == heading)
            .or_else(|| {
                self.cells
                    .iter()
                    .position(|cell| cell.trim().to_lowercase() == heading.to_lowercase())
            })
    }
}

pub fn is_like_reference(cell: &str) -> bool {
    cell.len() >= 25
        && cell.contains(|character: char| character.is_ascii_digit())
        && cell.trim().contains([' ', '，', '（'])
        && cell.contains(['.', ',', '，', '。'])
}

pub fn entries(rows: Rows, options: &ListOptions) -> Result<Entries, ReadError> {
    let mut rows = rows
        .filter(|row| !row.as_ref().is_ok_and(Row::is_blank))
        .peekable();
    let mut sample: Vec<Row> = std::iter::from_fn(|| rows.next_if(Result::is_ok))
        .take(SAMPLE)
        .flatten()
        .collect();
    if sample.is_empty() {
        return Ok(Box::new(rows.filter_map(|row| row.err().map(Err))));
    }
    let heading = heading_row(&sample, options.column.as_deref());
    let headings = heading
        .map(|at| sample.drain(..=at).collect::<Vec<Row>>())
        .unwrap_or_default();
    if let [title, .., _] = headings.as_slice() {
        (options.notify)(format!(
            "row {} is above the heading, and was passed over",
            title.number
        ));
    }
    let width = sample
        .iter()
        .chain(headings.last())
        .map(|row| row.cells.len())
        .max()
        .unwrap_or(0);
    let names = column_names(headings.last(), width);
    let column = column(&names, &sample, options.column.as_deref())?;
    let entry = move |Row {
                          mut cells,
                          number,
                          is_cut,
                      }| {
        cells.resize(cells.len().max(names.len()), String::new());
        let entry = Entry::new(cells[column].trim().to_owned(), number);
        let name = |at: usize| {
            names
                .get(at)
                .cloned()
                .unwrap_or_else(|| format!("column {}", at + 1))
        };
        let columns = cells
            .into_iter()
            .enumerate()
            .filter(|&(at, _)| at != column)
            .map(|(at, cell)| (name(at), cell.into()))
            .collect();
        if is_cut {
            entry.with_problem(ParseError::TooLong)
        } else {
            Entry { columns, ..entry }
        }
    };
    Ok(Box::new(
        sample
            .into_iter()
            .map(Ok)
            .chain(rows)
            .map(move |row| row.map(&entry)),
    ))
}

/// The row with the wanted heading; or else the first as full as the table, unless references start before it.
fn heading_row(sample: &[Row], wanted: Option<&str>) -> Option<usize> {
    let fullest = sample.iter().map(Row::filled).max()?;
    let named = |row: &Row| match wanted {
        Some(wanted) => wanted.parse::<usize>().is_err() && row.position(wanted).is_some(),
        None => row
            .cells
            .iter()
            .any(|cell| USUAL_HEADINGS.contains(&fold(cell).as_str())),
    };
    let first_reference = sample
        .iter()
        .position(|row| {
            row.cells.iter().any(|cell| is_like_reference(cell))
                && row.filled() * 2 > fullest.min(2)
        })
        .unwrap_or(sample.len());
    let above = &sample[..first_reference];
    sample
        .iter()
        .take(10)
        .position(|row| named(row) && row.filled() >= fullest.min(2))
        .or_else(|| above.iter().position(named))
        .or_else(|| above.iter().position(|row| row.filled() * 2 > fullest))
}

/// Every column gets a name of its own, so that none is lost in the output.
fn column_names(heading: Option<&Row>, width: usize) -> Vec<String> {
    let mut taken = std::collections::HashSet::new();
    let name = |at: usize| match heading
        .and_then(|heading| heading.cells.get(at))
        .map_or("", |cell| cell.trim())
    {
        "" => format!("column {}", at + 1),
        name if taken.insert(name) => name.to_owned(),
        name => format!("{name} ({})", at + 1),
    };
    (0..width).map(name).collect()
}

fn column(names: &[String], sample: &[Row], wanted: Option<&str>) -> Result<usize, ReadError> {
    let listed = |columns: &[usize]| {
        columns
            .iter()
            .take(30)
            .map(|&at| format!("{:?}", names[at]))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let all: Vec<usize> = (0..names.len()).collect();
    let those = |is_one: &dyn Fn(usize) -> bool| {
        all.iter()
            .copied()
            .filter(|&at| is_one(at))
            .collect::<Vec<usize>>()
    };
    let candidates = match wanted {
        Some(wanted) => {
            let is_twin = |at: usize| names[at] == format!("{wanted} ({})", at + 1);
            let exact = those(&|at| names[at] == wanted || is_twin(at));
            let found = [
                exact,
                those(&|at| names[at].to_lowercase() == wanted.to_lowercase()),
                those(&|at| wanted.parse() == Ok(at + 1)),
            ];
            let missing = || {
                ReadError::Unsuitable(format!(
                    "it has no column {wanted:?}; the columns are {}",
                    listed(&all)
                ))
            };
            found
                .into_iter()
                .find(|found| !found.is_empty())
                .ok_or_else(missing)?
        }
        None => {
            let holds_references = |at: usize| {
                sample
                    .iter()
                    .filter(|row| {
                        row.cells
                            .get(at)
                            .is_some_and(|cell| is_like_reference(cell))
                    })
                    .count()
                    * 2
                    > sample.len()
            };
            let is_usual = |at: usize| USUAL_HEADINGS.contains(&fold(&names[at]).as_str());
            [those(&holds_references), those(&is_usual)]
                .into_iter()
                .find(|found| !found.is_empty())
                .unwrap_or_else(|| all.clone())
        }
    };
    match candidates[..] {
        [only] => Ok(only),
        _ => Err(ReadError::Unsuitable(format!(
            "the column of references is ambiguous: it could be {}; give its name or number with --column",
            listed(&candidates)
        ))),
    }
}
