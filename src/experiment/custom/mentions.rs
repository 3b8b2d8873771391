//! The files that the words of a command may name.

use std::env;
use std::path::{Path, PathBuf};

/// What ends a file's name within a word, as in `--model=a.bin` or a line for `sh -c`.
const SEPARATORS: [char; 13] = [
    ' ', '\t', '\n', '=', ',', ';', '|', '&', '<', '(', ')', '"', '\'',
];

/// Names of files, and of the folders of Python packages, relative to `folder`. Most will not
/// exist: a guess too many costs nothing, and one too few leaves stale results.
pub fn mentions(words: &[String], folder: &Path) -> Vec<String> {
    let mut files = words.to_vec();
    files.extend(words.iter().flat_map(|word| spaced_names(word)));
    let mut packages = Vec::new();
    let mut entered = Vec::new();
    let mut previous = "";
    for piece in words.iter().flat_map(|word| word.split(SEPARATORS)) {
        if piece.is_empty() {
            continue;
        }
        if previous == "cd" {
            entered.push(piece);
        }
        if previous == "-m" && piece.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            let (top, _) = piece.split_once('.').unwrap_or((piece, ""));
            files.push(format!("{top}.py"));
            packages.push(top.to_owned());
        }
        if folder.join(piece).join("__main__.py").is_file() && piece != "." {
            packages.push(piece.to_owned());
        }
        // What follows `>` is written, not read.
        if !previous.ends_with('>') {
            let (read, _) = piece.split_once('>').unwrap_or((piece, ""));
            files.push(read.to_owned());
            files.extend(value_of_short_option(read).map(str::to_owned));
        }
        previous = piece;
    }
    for inner in entered {
        for names in [&mut files, &mut packages] {
            let within = Vec::from_iter(names.iter().map(|name| format!("{inner}/{name}")));
            names.extend(within);
        }
    }
    files.retain(|name| !folder.join(name).is_dir());
    files.extend(packages);
    files
}

/// What a line for a shell holds together, by quotes or by `\ `.
fn spaced_names(word: &str) -> Vec<String> {
    let quoted = |quote: char| word.split(quote).skip(1).step_by(2).map(str::to_owned);
    let joined = word.replace("\\ ", "\0");
    let escaped = joined.split(SEPARATORS).map(|word| word.replace('\0', " "));
    let names = quoted('\'').chain(quoted('"')).chain(escaped);
    names.filter(|name| name.contains(' ')).collect()
}

/// As in `-fmine.awk`.
fn value_of_short_option(piece: &str) -> Option<&str> {
    let option = piece.strip_prefix('-')?;
    option.strip_prefix(|c: char| c.is_ascii_alphabetic())
}

pub fn is_bare(program: &str) -> bool {
    !program.contains(std::path::is_separator)
}

/// The file that the system would run for a bare name.
pub fn on_search_path(program: &str, folder: &Path) -> Option<PathBuf> {
    if !is_bare(program) {
        return None;
    }
    let names = [
        program.to_owned(),
        program.to_owned() + env::consts::EXE_SUFFIX,
    ];
    for place in env::split_paths(&env::var_os("PATH")?) {
        for name in &names {
            let path = folder.join(&place).join(name);
            if is_program(&path) {
                return Some(path);
            }
        }
    }
    None
}

#[cfg(unix)]
fn is_program(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;

    let metadata = path.metadata();
    metadata.is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_program(path: &Path) -> bool {
    path.is_file()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_found_wherever_a_word_reads_it() {
        let folder = tempfile::tempdir().unwrap();
        for name in ["data", "tools"] {
            std::fs::create_dir(folder.path().join(name)).unwrap();
        }
        let names = |words: &[&str], name: &str| {
            let words = Vec::from_iter(words.iter().map(|&word| word.to_owned()));
            mentions(&words, folder.path()).contains(&name.to_owned())
        };
        assert!(names(&["python3", "my method.py"], "my method.py"));
        assert!(names(&["run", "--model=a.bin"], "a.bin"));
        assert!(names(&["awk", "-fmine.awk"], "mine.awk"));
        assert!(names(&["python3", "-m", "mine"], "mine.py"));
        assert!(names(&["python3", "-m", "tools.cut"], "tools"));
        assert!(names(&["sh", "-c", "python3 'a.py' <b|sort"], "a.py"));
        assert!(names(&["sh", "-c", "python3 'a.py' <b|sort"], "b"));
        assert!(!names(&["sh", "-c", "run 2> log; run >>log"], "log"));
        assert!(!names(&["run", "data"], "data"));
        assert!(names(&["sh", "-c", "sh 'my cut.sh' 3"], "my cut.sh"));
        assert!(names(&["sh", "-c", "sh my\\ cut.sh 3"], "my cut.sh"));
        assert!(names(&["sh", "-c", "cd tools && sh c.sh"], "tools/c.sh"));
    }
}
