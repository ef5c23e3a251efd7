//! What the fuzz targets do with their input. Any error is fine; a panic is a finding.

use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use microzinc::{Compiler, Data, Format, Program, Settings, Source};

/// Programs may loop for ever, so a run is stopped after this long.
const PATIENCE: Duration = Duration::from_millis(30);

/// Compiles a model, and runs it if it is one. Its `.uzb` must then load, its MicroZinc text must
/// compile, and its bytecode must not be malformed.
pub fn model(name: &str, text: &str) {
    let (compiler, source) = (Compiler::default(), || [Source::new(name, text)]);
    let Ok(program) = compiler.compile(source()) else {
        return;
    };
    let loaded = Program::from_bytes(&program.to_bytes()).unwrap();
    if let Err(error) = run(&loaded, Vec::new()) {
        assert!(
            !error.to_string().contains("bytecode is malformed"),
            "{error}"
        );
    }
    let printed = compiler.to_microzinc(source()).unwrap();
    compiler
        .compile([Source::new("printed.uzn", printed)])
        .unwrap();
}

/// Gives data to a model that has parameters of every kind.
pub fn data(data: Data) {
    static MODEL: LazyLock<Program> = LazyLock::new(|| {
        let source = Source::new("parameters.mzn", include_str!("../seeds/parameters.mzn"));
        Compiler::default().compile([source]).unwrap()
    });
    let _ = run(&MODEL, vec![data]);
}

/// Runs a program for a short while, and writes its model in every format.
pub fn run(program: &Program, data: Vec<Data>) -> Result<(), microzinc::Error> {
    let mut settings = Settings::default();
    settings.data = data;
    let (stop, (_running, waiting)) = (Arc::clone(&settings.stop), channel::<()>());
    std::thread::spawn(move || {
        let is_late = waiting.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout);
        stop.store(is_late, Ordering::Relaxed);
    });
    let model = program.run(settings)?.flatten()?;
    for format in [Format::FlatZinc, Format::Json, Format::NanoZinc] {
        let _ = model.write(format, std::io::sink());
    }
    Ok(())
}
