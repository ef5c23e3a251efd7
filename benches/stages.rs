//! One benchmark for each stage between a model's text and its FlatZinc.

use std::hint::black_box;
use std::io::sink;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use microzinc::{Compiler, Format, Program, Settings, Source};

const MICROZINC: &str = include_str!("../examples/queens.uzn");

const MINIZINC: &str = r#"
include "globals.mzn";
int: n;
array[1..n] of int: length = [i mod 7 + 1 | i in 1..n];
array[1..n] of var 0..sum(length): start;
var int: end = max(i in 1..n)(start[i] + length[i]);
constraint disjunctive(start, length);
constraint forall(i in 2..n)(start[i] < start[i - 1] -> sum(j in 1..i)(start[j]) >= i);
solve minimize end;
"#;

fn compile(name: &str, text: &str) -> Program {
    Compiler::default()
        .compile([Source::new(name, text)])
        .unwrap()
}

fn front_ends(criterion: &mut Criterion) {
    criterion.bench_function("compile/microzinc", |b| {
        b.iter(|| compile("m.uzn", MICROZINC))
    });
    criterion.bench_function("compile/minizinc", |b| {
        b.iter(|| compile("m.mzn", MINIZINC))
    });
    let bytes = compile("m.mzn", MINIZINC).to_bytes();
    criterion.bench_function("load", |b| {
        b.iter(|| Program::from_bytes(black_box(&bytes)).unwrap())
    });
}

fn data(criterion: &mut Criterion) {
    let program = compile(
        "m.uzn",
        "function par int: main(array[int] of par int: xs) = length(xs);",
    );
    let numbers: Vec<String> = (0..200_000_u64)
        .map(|i| (i * i % 99_991).to_string())
        .collect();
    let text = format!("xs = [{}];", numbers.join(", "));
    let mut group = criterion.benchmark_group("data");
    group.throughput(Throughput::Bytes(text.len() as u64));
    group.bench_function("dzn", |b| {
        b.iter(|| program.run(Settings::with_text(&text)).unwrap())
    });
}

fn interpreter(criterion: &mut Criterion) {
    let programs = [
        ("calls", include_str!("../tools/loop/binomial.uzn")),
        ("tail_calls", include_str!("../tools/loop/euclid.uzn")),
        ("arrays", include_str!("../tools/loop/detours.uzn")),
        ("loops", include_str!("../tools/loop/lattice.uzn")),
    ];
    let mut group = criterion.benchmark_group("interpret");
    group.sample_size(10);
    for (name, text) in programs {
        let program = compile("m.uzn", text);
        group.bench_function(name, |b| {
            b.iter(|| program.run(Settings::default()).unwrap())
        });
    }
}

fn flattening(criterion: &mut Criterion) {
    let program = compile("m.mzn", MINIZINC);
    let run = || program.run(Settings::with_text("n = 200")).unwrap();
    let mut instance = run();
    let model = instance.flatten().unwrap();
    let mut group = criterion.benchmark_group("flatten");
    group.throughput(Throughput::Elements(model.constraints() as u64));
    group.bench_function("collect", |b| b.iter(run));
    group.bench_function("finish", |b| b.iter(|| instance.flatten().unwrap()));
    group.bench_function("write", |b| {
        b.iter(|| model.write(Format::FlatZinc, sink()).unwrap())
    });
}

criterion_group!(benches, front_ends, data, interpreter, flattening);
criterion_main!(benches);
