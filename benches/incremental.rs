//! Fixing a neighbourhood of 100 variables in a model of 100,000 constraints, and undoing it.

use criterion::{Criterion, criterion_group, criterion_main};
use microzinc::{Compiler, Settings, Source};

/// A chain of tasks, each kept apart from the ten after it.
const MODEL: &str = "
    int: n = 10000;
    array[1..n + 10] of var 0..1000: start;
    constraint forall(i in 1..n, j in 1..10)(start[i] + j != start[i + j]);
    predicate keep(array[int] of int: tasks, array[int] of int: times) :: export =
        forall(i in index_set(tasks))(start[tasks[i]] = times[i]);";

fn neighbourhood(criterion: &mut Criterion) {
    let source = Source::new("chain.mzn", MODEL);
    let program = Compiler::default().compile([source]).unwrap();
    let tasks = Vec::from_iter((1..=100).map(|task| task * 97));
    let arguments = (tasks, vec![500; 100]);
    let mut instance = program.run(Settings::default()).unwrap();
    assert_eq!(instance.flatten().unwrap().constraints(), 100_000);

    let mut group = criterion.benchmark_group("neighbourhood");
    group.sample_size(20);
    group.bench_function("run afresh", |bencher| {
        bencher.iter(|| {
            let mut fresh = program.run(Settings::default()).unwrap();
            fresh.call("keep", &arguments).unwrap();
        });
    });
    group.bench_function("checkpoint, call, rollback", |bencher| {
        bencher.iter(|| {
            let checkpoint = instance.checkpoint();
            instance.call("keep", &arguments).unwrap();
            instance.rollback(checkpoint);
        });
    });
    group.bench_function("the same, and a flat model", |bencher| {
        bencher.iter(|| {
            let checkpoint = instance.checkpoint();
            instance.call("keep", &arguments).unwrap();
            let model = instance.flatten().unwrap();
            instance.rollback(checkpoint);
            model
        });
    });
}

criterion_group!(benches, neighbourhood);
criterion_main!(benches);
