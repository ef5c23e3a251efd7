//! Calls, checkpoints and rollbacks.

use microzinc::{Compiler, Format, Instance, Program, Settings, Source};

/// The predicates narrow domains, make aliases, share definitions with the model and with each
/// other, revive one that the model does not use, and use cached calls.
const MODEL: &str = "
    array[0..5] of var 0..9: x;
    array[0..2] of var bool: b;
    var set of 0..5: s;
    var 0.0..9.0: f;
    array[0..5] of int: cost = [0: 3, 1, 4, 1, 5, 9];
    function var int: half(var int: y) :: promise_total =
        let { var 0..4: h; constraint 2 * h <= y /\\ y <= 2 * h + 1; } in h;
    var int: unused = half(x[0]) * x[1];
    constraint x[0] * x[2] + x[3] <= 40 \\/ b[0];
    constraint b[1] -> x[4] != x[5];
    solve maximize sum(x);

    predicate p0(int: i, int: j) :: export = x[i] = j;
    predicate p1(int: i, int: j) :: export = x[i] != j;
    predicate p2(int: i, int: j) :: export = x[i] = x[j];
    predicate p3(int: i, int: j) :: export = x[i] * x[j] <= 30;
    predicate p4(int: i, int: j) :: export = unused >= i \\/ x[j] > 1;
    predicate p5(int: i, int: j) :: export = half(x[i]) != half(x[j] + 1);
    predicate p6(int: i, int: j) :: export = b[i mod 3] = (x[j] < x[i]);
    predicate p7(int: i, int: j) :: export = b[i mod 3] != b[j mod 3] \\/ i = j;
    predicate p8(int: i, int: j) :: export = cost[x[i]] + x[x[j]] > 2;
    predicate p9(int: i, int: j) :: export = x[i] in s /\\ card(s diff {j}) <= 4;
    predicate p10(int: i, int: j) :: export = f * 0.5 + x[i] >= j;
    predicate p11(int: i, int: j) :: export = max(x) >= x[i] + j mod 2 :: domain;";

/// What changes an instance. Flattening does, as the instance keeps what was simplified.
#[derive(Debug)]
enum Step {
    Call(String, (u8, u8)),
    Flatten,
}

fn compile(name: &str, model: &str) -> Program {
    let program = Compiler::default().compile([Source::new(name, model)]);
    Program::from_bytes(&program.unwrap().to_bytes()).unwrap()
}

fn flatzinc(instance: &mut Instance) -> String {
    let (model, mut bytes) = (instance.flatten().unwrap(), Vec::new());
    model.write(Format::FlatZinc, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn afresh(program: &Program, steps: &[Step]) -> String {
    let mut instance = program.run(Settings::default()).unwrap();
    for step in steps {
        match step {
            Step::Call(predicate, arguments) => instance.call(predicate, arguments).unwrap(),
            Step::Flatten => drop(instance.flatten().unwrap()),
        }
    }
    flatzinc(&mut instance)
}

#[test]
fn an_instance_is_as_if_the_calls_that_were_rolled_back_had_never_been() {
    let program = compile("m.mzn", MODEL);
    let mut inconsistent = 0;
    for seed in 0..30 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut instance = program.run(Settings::default()).unwrap();
        let mut checkpoints = vec![(instance.checkpoint(), 0)];
        let mut steps: Vec<Step> = Vec::new();
        for _ in 0..60 {
            match random.u8(..6) {
                0 => checkpoints.push((instance.checkpoint(), steps.len())),
                1 => {
                    inconsistent += usize::from(instance.is_inconsistent());
                    let depth = random.usize(..checkpoints.len());
                    let (checkpoint, kept) = checkpoints.drain(depth..).next().unwrap();
                    instance.rollback(checkpoint);
                    steps.truncate(kept);
                    checkpoints.push((instance.checkpoint(), kept));
                }
                2 => {
                    let fresh = afresh(&program, &steps);
                    assert_eq!(flatzinc(&mut instance), fresh, "seed {seed}: {steps:?}");
                    steps.push(Step::Flatten);
                }
                _ => {
                    let predicate = format!("p{}", random.u8(..12));
                    let arguments = (random.u8(..6), random.u8(..6));
                    instance.call(&predicate, &arguments).unwrap();
                    steps.push(Step::Call(predicate, arguments));
                }
            }
        }
    }
    assert!(inconsistent > 0, "no rollback undid an inconsistency");
}

#[test]
fn threads_share_a_program() {
    let model =
        "var 1..9: x; predicate below(par int: n) = let { constraint int_lt(x, n); } in root;
        predicate main() = let { constraint solve_maximize(x); } in root;";
    let program = &compile("m.uzn", model);
    std::thread::scope(|threads| {
        for n in 3..6 {
            threads.spawn(move || {
                let mut instance = program.run(Settings::default()).unwrap();
                instance.call("below", &(n,)).unwrap();
                assert!(flatzinc(&mut instance).starts_with(&format!("var 1..{}:", n - 1)));
            });
        }
    });
}

#[test]
fn a_call_is_checked() {
    let model = "array[1..2] of var 1..9: x;
        predicate same() :: export = x[1] = x[2];
        predicate pin(int: i, set of int: to) :: export = assert(i < 3, \"too far\", x[i] in to);";
    let program = compile("m.mzn", model);
    let mut instance = program.run(Settings::default()).unwrap();
    for (outcome, expected) in [
        (instance.call("pinn", &()), "did you mean `pin`"),
        (instance.call("pin", &(1,)), "found a tuple of 1 field"),
        (instance.call("pin", &(1.5, [1])), "found a float"),
        (instance.call("same", &(1,)), "found a tuple of 1 field"),
        (instance.call("pin", &(3, [1])), "too far"),
    ] {
        let error = outcome.unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    instance.call("same", &()).unwrap();
    instance.call("pin", &(1, [7])).unwrap();
    assert!(flatzinc(&mut instance).contains("[7,7]"));
}
