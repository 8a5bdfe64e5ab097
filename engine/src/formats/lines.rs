//! From bytes to lines of text: the one place that knows of encodings and line ends.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FormatError;

/// The most bytes in a line, so that a stream is read in bounded memory.
pub(super) const MAX_LINE: usize = 1 << 20;

/// A line that may come in pieces is cut once it has this many bytes.
const PIECE: usize = 1 << 16;

/// The most bytes in a file that is read whole.
pub const MAX_FILE_BYTES: usize = 64 << 20;

#[derive(Clone, Copy)]
enum Encoding {
    /// UTF-8, or else Windows-1252.
    Bytes,
    Utf16(&'static encoding_rs::Encoding),
}

/// The lines of a text in UTF-8, UTF-16 or Windows-1252, with any line ends.
///
/// It never waits for a byte beyond the line that it returns, so it can follow a live stream.
pub struct Lines<R> {
    source: Chain<Cursor<Vec<u8>>, BufReader<R>>,
    encoding: Encoding,
    number: u64,
    after_carriage_return: bool,
    bytes: Vec<u8>,
    /// Whether `bytes` is to be returned again.
    put_back: bool,
    /// Whether a long line comes in pieces that each end with `}`, as a JSON array may be all on one line.
    pub(super) in_pieces: bool,
    /// Whether `bytes` is a piece of a line that goes on.
    is_cut: bool,
}

impl<R: Read> Lines<R> {
    /// Tells the encoding from the first two bytes of `source`.
    pub fn new(source: R) -> Result<Self, FormatError> {
        let (mut source, mut start) = (BufReader::new(source), Vec::new());
        source.by_ref().take(2).read_to_end(&mut start).map_err(|error| FormatError::new(1, error))?;
        let encoding = match start[..] {
            [0xFF, 0xFE] | [1..=255, 0] => Encoding::Utf16(UTF_16LE),
            [0xFE, 0xFF] | [0, 1..=255] => Encoding::Utf16(UTF_16BE),
            _ => Encoding::Bytes,
        };
        let source = Cursor::new(start).chain(source);
        Ok(Self {
            source,
            encoding,
            number: 0,
            after_carriage_return: false,
            bytes: Vec::new(),
            put_back: false,
            in_pieces: false,
            is_cut: false,
        })
    }

    /// The number of the last line read, from 1.
    pub fn number(&self) -> u64 {
        self.number + u64::from(self.is_cut && !self.put_back)
    }

    /// Whether the line goes on after the piece that was last read.
    pub(super) fn is_cut(&self) -> bool {
        self.is_cut
    }

    /// Adds the next line to `text`, without its end; false if there is none.
    pub fn append_to(&mut self, text: &mut String) -> Result<bool, FormatError> {
        let fail = |number: u64, cause: &str| FormatError::new(number + 1, cause);
        if !self.read_line().map_err(|error| fail(self.number, &error.to_string()))? {
            return Ok(false);
        }
        let start = text.len();
        match self.encoding {
            Encoding::Bytes => match std::str::from_utf8(&self.bytes) {
                Ok(line) => text.push_str(line),
                Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(&self.bytes).0),
            },
            Encoding::Utf16(order) => {
                let line = order.decode_without_bom_handling_and_without_replacement(&self.bytes);
                text.push_str(&line.ok_or_else(|| fail(self.number, "this is not valid UTF-16"))?);
            }
        }
        if text[start..].contains('\0') {
            let cause = "this is not text in UTF-8, UTF-16 or Windows-1252; save a workbook as CSV first";
            return Err(fail(self.number, cause));
        }
        while text[start..].starts_with('\u{FEFF}') {
            text.remove(start);
        }
        // DOS ends a file with Ctrl-Z.
        if text[start..].ends_with('\u{1A}') {
            text.pop();
        }
        self.number += u64::from(!self.is_cut);
        Ok(true)
    }

    /// The next line that is not blank, which stays to be read; empty if there is none.
    pub(super) fn peek(&mut self) -> Result<String, FormatError> {
        let mut line = String::new();
        while self.append_to(&mut line)? {
            if !line.trim().is_empty() {
                (self.put_back, self.number) = (true, self.number - u64::from(!self.is_cut));
                break;
            }
            line.clear();
        }
        Ok(line)
    }

    fn read_line(&mut self) -> io::Result<bool> {
        if !std::mem::take(&mut self.put_back) {
            self.bytes.clear();
        } else if self.in_pieces || !self.is_cut {
            return Ok(true);
        }
        loop {
            let end = self.read_to_line_end()?;
            self.is_cut = end == Some(b'}');
            let Some(end) = end else { return Ok(!self.bytes.is_empty()) };
            let follows_return = self.after_carriage_return && self.bytes.is_empty();
            self.after_carriage_return = end == b'\r';
            // Python's `csv` module, in a file opened as text on Windows, ends a line with CR CR LF.
            if !(follows_return && (end == b'\n' || self.source.fill_buf()?.starts_with(b"\n"))) {
                return Ok(true);
            }
        }
    }

    /// The character that ended the line; none at the end of the text.
    fn read_to_line_end(&mut self) -> io::Result<Option<u8>> {
        loop {
            let available = match self.source.fill_buf() {
                Ok([]) => return Ok(None),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                available => available?,
            };
            let cuts = self.in_pieces && self.bytes.len() > PIECE;
            let end = match self.encoding {
                Encoding::Bytes => {
                    let ends = |byte: u8| matches!(byte, b'\n' | b'\r') || (cuts && byte == b'}');
                    let length = available.iter().take_while(|&&byte| !ends(byte)).count();
                    let end = available.get(length).copied();
                    self.bytes.extend_from_slice(&available[..length + usize::from(end == Some(b'}'))]);
                    self.source.consume(length + usize::from(end.is_some()));
                    end
                }
                Encoding::Utf16(order) => {
                    let mut pair = [0; 2];
                    self.source.read_exact(&mut pair).map_err(|_| io::Error::other("this UTF-16 text is cut short"))?;
                    match if order == UTF_16LE { u16::from_le_bytes(pair) } else { u16::from_be_bytes(pair) } {
                        character @ (0x0A | 0x0D) => Some(character as u8),
                        character => {
                            self.bytes.extend(pair);
                            (cuts && character == u16::from(b'}')).then_some(b'}')
                        }
                    }
                }
            };
            if self.bytes.len() > MAX_LINE {
                return Err(io::Error::other("the line is longer than 1 MB, which is the limit"));
            }
            if end.is_some() {
                return Ok(end);
            }
        }
    }
}

/// All of `source`, with a line feed after each line.
pub(crate) fn read_text(source: impl Read) -> Result<String, FormatError> {
    let (mut lines, mut text) = (Lines::new(source)?, String::new());
    while lines.append_to(&mut text)? {
        if text.len() > MAX_FILE_BYTES {
            return Err(too_large(lines.number()));
        }
        text.push('\n');
    }
    Ok(text)
}

pub(super) fn too_large(line: u64) -> FormatError {
    FormatError::new(line, format!("the file is larger than {} MB, which is the limit", MAX_FILE_BYTES >> 20))
}
