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

    #[inline(always)]
    pub fn text_if(&mut self, condition: bool, text: &str) {
        if condition {
            self.text(text);
        }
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
            _ => self.long_int(value),
        }
    }

    fn long_int(&mut self, value: i64) {
        if !(-9999..=9999).contains(&value) {
            return self.text(itoa::Buffer::new().format(value));
        }
        self.block(b"-", usize::from(value < 0));
        let size = value.unsigned_abs() as u32;
        let digits =
            (size / 1000) | (size / 100 % 10) << 8 | (size / 10 % 10) << 16 | (size % 10) << 24;
        let zeros = digits.trailing_zeros() / 8;
        self.block(
            &((digits | 0x3030_3030) >> (8 * zeros)).to_le_bytes(),
            4 - zeros as usize,
        );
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

    /// Replaces the comma that ends the text, if there is one.
    #[inline(always)]
    pub fn close(&mut self, bracket: u8) {
        match self.bytes.last_mut() {
            Some(last @ b',') => *last = bracket,
            _ => self.bytes.push(bracket),
        }
    }

    /// The text that `write` makes, apart from this buffer's.
    pub fn render(&mut self, write: impl FnOnce(&mut Buffer<'_>)) -> String {
        let mut text = Vec::new();
        let mut buffer = Buffer {
            bytes: Vec::new(),
            out: &mut text,
            error: None,
        };
        write(&mut buffer);
        self.error = self.error.take().or(buffer.finish().err());
        String::from_utf8_lossy(&text).into_owned()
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
