//! From bytes to lines of text: the one place that knows of encodings and line ends.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FormatError;

/// The most bytes in a line, so that a stream is read in bounded memory.
pub(super) const MAX_LINE: usize = 1 << 20;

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
        Ok(Self { source, encoding, number: 0, after_carriage_return: false, bytes: Vec::new(), put_back: false })
    }

    /// The number of the last line read, from 1.
    pub fn number(&self) -> u64 {
        self.number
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
        self.number += 1;
        Ok(true)
    }

    /// The next line that is not blank, which stays to be read; empty if there is none.
    pub(super) fn peek(&mut self) -> Result<String, FormatError> {
        let mut line = String::new();
        while self.append_to(&mut line)? {
            if !line.trim().is_empty() {
                (self.put_back, self.number) = (true, self.number - 1);
                break;
            }
            line.clear();
        }
        Ok(line)
    }

    fn read_line(&mut self) -> io::Result<bool> {
        if std::mem::take(&mut self.put_back) {
            return Ok(true);
        }
        self.bytes.clear();
        loop {
            let Some(end) = self.read_to_line_end()? else { return Ok(!self.bytes.is_empty()) };
            let completes_pair = self.after_carriage_return && end == b'\n' && self.bytes.is_empty();
            self.after_carriage_return = end == b'\r';
            if !completes_pair {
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
            let mut end = None;
            match self.encoding {
                Encoding::Bytes => {
                    let length = available.iter().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
                    self.bytes.extend_from_slice(&available[..length]);
                    end = available.get(length).copied();
                    self.source.consume(length + usize::from(end.is_some()));
                }
                Encoding::Utf16(order) => {
                    let mut pair = [0; 2];
                    self.source.read_exact(&mut pair).map_err(|_| io::Error::other("this UTF-16 text is cut short"))?;
                    match if order == UTF_16LE { u16::from_le_bytes(pair) } else { u16::from_be_bytes(pair) } {
                        character @ (0x0A | 0x0D) => end = Some(character as u8),
                        _ => self.bytes.extend(pair),
                    }
                }
            }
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
