//! Line numbers for parsers that go by offsets.

/// It counts only from the last offset asked for, so a walk through the text takes linear time.
#[derive(Clone)]
pub struct LineCounter<'t> {
    text: &'t [u8],
    offset: usize,
    line: usize,
}

impl<'t> LineCounter<'t> {
    pub fn new(text: &'t str, first_line: usize) -> Self {
        Self {
            text: text.as_bytes(),
            offset: 0,
            line: first_line,
        }
    }

    pub fn at(&mut self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        let line_ends = |span: &[u8]| memchr::memchr_iter(b'\n', span).count();
        if offset >= self.offset {
            self.line += line_ends(&self.text[self.offset..offset]);
        } else {
            self.line -= line_ends(&self.text[offset..self.offset]);
        }
        self.offset = offset;
        self.line
    }

    /// The line on which `part`, a slice of the text, starts.
    pub fn of(&mut self, part: &str) -> usize {
        self.at(part.as_ptr().addr() - self.text.as_ptr().addr())
    }

    /// The last line that is not blank.
    pub fn last(&mut self) -> usize {
        self.at(self.text.trim_ascii_end().len())
    }
}
