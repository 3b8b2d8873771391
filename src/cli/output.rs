//! Standard output, which carries a command's result and nothing else.

use std::io::{self, Write};

use crate::support::error::{Error, Result};

/// A reader that has left, such as `head`, is no error.
pub fn print(content: impl AsRef<[u8]>) -> Result<()> {
    let mut output = io::stdout().lock();
    let written = output.write_all(content.as_ref());
    match written.and_then(|()| output.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::failure(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}
