//! Reports the first syntax error in each file that is named on the command line.

use std::process::ExitCode;

use bumpalo::Bump;
use microzinc_diagnostics::{SourceFile, Sources, decode};
use microzinc_minizinc_syntax::parse;

fn main() -> std::io::Result<ExitCode> {
    let mut status = ExitCode::SUCCESS;
    for path in std::env::args().skip(1) {
        let mut sources = Sources::default();
        let file = sources.add(SourceFile::new(&path, decode(std::fs::read(&path)?)));
        let text = sources.text(file);
        if let Err(error) = parse(&Bump::new(), text, file, 0..text.len()) {
            eprintln!("{}", error.render(&sources, false));
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}
