//! A damaged `.uzb` is refused or runs, and never panics.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use microzinc::{Format, Program, Settings};

use crate::compile;

const HEADER: usize = 24;

/// Uses every kind of value, and most instructions.
const TOUR: &str = r#"
annotation hint(array[int] of var int: xs, string: why);
par int: n = 3;
array[1..n, 1..2] of var 0..n: grid :: output;
function tuple(par set of int, string): label(par int: k) :: cache_result = let { string: s = show(k); } in ({k, 7}, s);
function var int: twice(var int: x) = let { var 0..9: y; constraint int_plus(x, x, y); } in y;
function par int: count(par int: k, array[int] of par int: seen) = let {
  par bool: end = eq(k, 0); par int: m = sub(k, 1); array[int] of par int: more = append(seen, [k, k, k, k, k]);
} in if end then sum(seen) else count(m, more) endif;
predicate main() = let {
  var set of 1..n: s; var 0.0..2.5: f; var bool: b;
  par int: total = count(4, [1]);
  array[int, int] of tuple(par set of int, string): labels = [(i, j): label(i) | i in 1..2, j in {1, 2}];
  any: first = labels[1, 2];
  par int: safe = otherwise(div(total, 0), 2);
  array[int] of var int: column = [twice(grid[i, 1]) | i in 1..n];
  var int: all = sum(column);
  var float: scaled = mul(f, 1.5);
  constraint or_else(b, le(all, safe), lt(scaled, grid[1, 2])) :: hint(column, first.2);
  constraint set_subset(s, first.1);
  constraint solve_maximize(all);
} in root;
"#;

fn refusal(bytes: &[u8]) -> String {
    Program::from_bytes(bytes).unwrap_err().to_string()
}

#[test]
fn a_round_trip_changes_nothing() {
    let bytes = compile(TOUR).to_bytes();
    assert_eq!(Program::from_bytes(&bytes).unwrap().to_bytes(), bytes);
}

#[test]
fn damage_is_refused_by_name() {
    let bytes = compile(TOUR).to_bytes();
    for length in [0, 5, 10, HEADER, bytes.len() - 1] {
        assert!(refusal(&bytes[..length]).ends_with("is truncated"));
    }
    let with = |at: usize, byte: u8| [&bytes[..at], &[byte], &bytes[at + 1..]].concat();
    assert!(refusal(&with(99, !bytes[99])).contains("has been altered"));
    assert!(refusal(&with(8, 2)).contains("from a newer release: it has format version 2"));
    assert!(refusal(TOUR.as_bytes()).ends_with("is not MicroZinc bytecode"));
}

/// Loads and runs some bytes, for a short while, and says whether they ran to the end.
fn survives(bytes: &[u8]) -> bool {
    let Ok(program) = Program::from_bytes(bytes) else {
        return false;
    };
    program.disassemble();
    let settings = Settings::default();
    let (stop, (done, waiting)) = (Arc::clone(&settings.stop), channel::<()>());
    std::thread::spawn(move || {
        let is_late =
            waiting.recv_timeout(Duration::from_millis(50)) == Err(RecvTimeoutError::Timeout);
        stop.store(is_late, Ordering::Relaxed);
    });
    let model = program
        .run(settings)
        .and_then(|mut instance| instance.flatten());
    drop(done);
    model.is_ok_and(|model| model.write(Format::FlatZinc, std::io::sink()).is_ok())
}

#[test]
fn no_change_with_a_repaired_checksum_panics() {
    let original = compile(TOUR).to_bytes();
    let after_source = original
        .windows(11)
        .position(|text| text == b"} in root;\n")
        .unwrap()
        + 11;
    let mut random = fastrand::Rng::with_seed(1);
    let survivors = (0..1500).filter(|_| {
        let mut bytes = original.clone();
        for _ in 0..random.usize(1..=2) {
            let at = random.usize(after_source..bytes.len());
            bytes[at] = if random.bool() {
                bytes[at] ^ (1 << random.u8(..3))
            } else {
                random.u8(..100)
            };
        }
        let checksum = crc32fast::hash(&bytes[HEADER..]);
        bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
        survives(&bytes)
    });
    assert!((50..1450).contains(&survivors.count()));
}
