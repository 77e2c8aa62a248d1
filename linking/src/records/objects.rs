//! Cuts a stream of JSON into its records, without holding more than one.

use std::io::{self, BufRead};

use super::{MAX_RECORD_BYTES, Piece};

/// Passes on each object of an array, or of the `items` or `results` of an envelope, or else each outermost object.
pub fn for_each<Stop: From<io::Error>>(
    mut text: impl BufRead,
    mut emit: impl FnMut(Piece) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let (mut piece, mut line) = (Piece::default(), 1);
    // The depth at which records start, and whether one is open.
    let (mut depth, mut level, mut is_open) = (0_usize, 0, false);
    let (mut is_in_string, mut is_escaped) = (false, false);
    // A record that cannot be JSON ends where another starts below it, whatever its brackets say.
    let (mut column, mut start_column, mut is_broken) = (0, 0, false);
    loop {
        let chunk = text.fill_buf()?;
        for &byte in chunk {
            line += usize::from(byte == b'\n');
            column = if byte == b'\n' { 0 } else { column + 1 };
            let is_structure = !is_in_string;
            is_broken |= is_in_string && byte == b'\n';
            if byte == b'{' && is_structure && is_open {
                is_broken |= depth == level + 1 && !piece.bytes.trim_ascii_end().ends_with(b":");
                if is_broken && column == start_column {
                    (depth, is_open) = (level, false);
                    emit(std::mem::take(&mut piece))?;
                }
            }
            is_in_string ^= byte == b'"' && !is_escaped;
            // No string runs over a line end, so a lost quote spoils only its own record.
            is_in_string &= byte != b'\n';
            is_escaped = is_in_string && byte == b'\\' && !is_escaped;
            match byte {
                b'[' if is_structure
                    && (!is_open && depth == 0
                        || level == 0 && depth <= 2 && opens_records(&piece.bytes)) =>
                {
                    (depth, level, is_open) = (depth + 1, depth + 1, false);
                    continue;
                }
                b'{' if is_structure && !is_open && depth == level => {
                    (piece, is_open, start_column, is_broken) = (
                        Piece {
                            bytes: Vec::new(),
                            line,
                        },
                        true,
                        column,
                        false,
                    )
                }
                _ => {}
            }
            if is_open && piece.bytes.len() <= MAX_RECORD_BYTES {
                piece.bytes.push(byte);
            }
            match byte {
                b'{' | b'[' if is_structure => depth += 1,
                b'}' | b']' if is_structure => {
                    depth = depth.saturating_sub(1);
                    if is_open && depth == level {
                        is_open = false;
                        emit(std::mem::take(&mut piece))?;
                    }
                    // The rest of an envelope holds no records.
                    level = if depth == 0 {
                        0
                    } else if depth < level {
                        usize::MAX
                    } else {
                        level
                    };
                }
                _ => {}
            }
        }
        match chunk.len() {
            0 if depth > 0 => {
                return emit(if is_open {
                    piece
                } else {
                    Piece {
                        bytes: b"{".to_vec(),
                        line,
                    }
                });
            }
            0 => return Ok(()),
            length => text.consume(length),
        }
    }
}

fn opens_records(before: &[u8]) -> bool {
    let key = before
        .trim_ascii_end()
        .strip_suffix(b":")
        .map(<[u8]>::trim_ascii_end);
    key.is_some_and(|key| key.ends_with(b"\"items\"") || key.ends_with(b"\"results\""))
}
