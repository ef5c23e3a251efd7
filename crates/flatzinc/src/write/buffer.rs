//! Bytes on their way out. The first error is kept for the end, so that no writer has to check.

use std::io::{self, Write};

const CHUNK: usize = 1 << 16;

pub struct Buffer<'a> {
    bytes: Vec<u8>,
    out: &'a mut dyn Write,
    error: Option<io::Error>,
}

impl<'a> Buffer<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self {
            bytes: Vec::with_capacity(2 * CHUNK),
            out,
            error: None,
        }
    }

    #[inline(always)]
    pub fn text(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
    }

    /// The first `length` bytes of a block. Copying all of it takes one instruction, and no call.
    #[inline(always)]
    pub fn block<const N: usize>(&mut self, block: &[u8; N], length: usize) {
        let end = self.bytes.len() + length;
        self.bytes.extend_from_slice(block);
        self.bytes.truncate(end);
    }

    #[inline]
    pub fn int(&mut self, value: i64) {
        match value {
            0..10 => self.bytes.push(b'0' + value as u8),
            _ => self.text(itoa::Buffer::new().format(value)),
        }
    }

    /// FlatZinc has no infinity: the greatest float stands for it.
    pub fn float(&mut self, value: f64) {
        self.text(ryu::Buffer::new().format(value.clamp(f64::MIN, f64::MAX)));
    }

    /// Writes each item, with commas between them.
    #[inline]
    pub fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        for (position, item) in items.into_iter().enumerate() {
            if position > 0 {
                self.text(",");
            }
            write(self, item);
            self.drain_if_full();
        }
    }

    #[inline]
    pub fn drain_if_full(&mut self) {
        if self.bytes.len() >= CHUNK {
            self.drain();
        }
    }

    #[cold]
    fn drain(&mut self) {
        if self.error.is_none() {
            self.error = self.out.write_all(&self.bytes).err();
        }
        self.bytes.clear();
    }

    pub fn fail(&mut self, message: &str) {
        self.error
            .get_or_insert(io::Error::new(io::ErrorKind::InvalidInput, message));
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.drain();
        self.error.map_or_else(|| self.out.flush(), Err)
    }
}
