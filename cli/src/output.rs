//! Standard output, whose reader may leave before the command ends.

use std::io::{self, Write};

/// Drops what is written once the reader has left, so that the command goes on to its exit status.
pub struct Output<W> {
    inner: Option<W>,
}

impl<W: Write> Output<W> {
    pub fn new(inner: W) -> Self {
        Self { inner: Some(inner) }
    }

    /// The result of `action`; `dropped` if nobody reads.
    fn attempt<T>(&mut self, dropped: T, action: impl FnOnce(&mut W) -> io::Result<T>) -> io::Result<T> {
        match self.inner.as_mut().map(action) {
            Some(Err(error)) if is_closed_pipe(&error) => self.inner = None,
            Some(result) => return result,
            None => {}
        }
        Ok(dropped)
    }
}

impl<W: Write> Write for Output<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(bytes.len(), |inner| inner.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt((), W::flush)
    }
}

/// For a command whose output may never end: a reader such as `head` has had enough, which is no failure.
pub fn until_closed(result: anyhow::Result<()>) -> anyhow::Result<()> {
    result.or_else(|error| if error.downcast_ref().is_some_and(is_closed_pipe) { Ok(()) } else { Err(error) })
}

fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}
