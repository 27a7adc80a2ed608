//! The ways in which a command can fail.

use std::io::{self, ErrorKind};
use std::path::Path;

pub enum Failure {
    Script(lsys::Error),
    Other {
        message: String,
        help: Option<String>,
        is_usage: bool,
    },
    /// The user has been told already.
    Reported,
    /// The reader of the output has all that it wants.
    ClosedPipe,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self::Other { message: message.into(), help: None, is_usage: false }
    }

    /// A fault in the command line.
    pub fn usage(message: impl Into<String>) -> Self {
        Self::Other { message: message.into(), help: None, is_usage: true }
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        if let Self::Other { help, .. } = &mut self {
            *help = Some(text.into());
        }
        self
    }

    pub fn writing(path: &Path, error: &io::Error) -> Self {
        let name = if path == Path::new("-") { "the output".to_owned() } else { path.display().to_string() };
        match error.kind() {
            ErrorKind::BrokenPipe => Self::ClosedPipe,
            ErrorKind::NotFound => Self::new(format!("cannot write {name}: its folder does not exist")),
            _ => Self::new(format!("cannot write {name}: {}", reason(error))),
        }
    }

    pub fn status(&self) -> u8 {
        match self {
            Self::ClosedPipe => 0,
            Self::Other { is_usage: true, .. } => 2,
            _ => 1,
        }
    }
}

/// What the system said, without its error number or the name of a temporary file.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    let text = text.split(" (os error").next().unwrap_or_default();
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}

impl From<lsys::Error> for Failure {
    fn from(error: lsys::Error) -> Self {
        if error.io_error_kind() == Some(ErrorKind::BrokenPipe) { Self::ClosedPipe } else { Self::Script(error) }
    }
}
