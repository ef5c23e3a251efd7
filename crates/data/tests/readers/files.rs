//! Files as wholes: their encodings, their size, and damage to them.

use microzinc_data::{Input, Target, read_dzn};
use microzinc_types::Type;
use microzinc_values::{Datum, Members};

use crate::{Fixture, read};

#[test]
fn every_way_of_saving_reads_the_same() {
    for (file, text, expected) in [
        ("dzn", "% é\nx =\n\t\"é\"", "\"é\""),
        ("json", "{\n\"x\":\n\"é\"}", "\"é\""),
        (
            "dzn",
            "%\n\nx = /* é */ 1",
            "3:13: expected `string`, found an integer",
        ),
    ] {
        let little = || text.encode_utf16().flat_map(u16::to_le_bytes);
        for bytes in [
            text.into(),
            format!("\u{FEFF}{text}").into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.chars().map(|character| character as u8).collect(),
            little().collect(),
            [0xFF, 0xFE].into_iter().chain(little()).collect(),
            Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes)),
        ] {
            assert_eq!(read(file, "string", bytes), expected);
        }
    }
}

#[test]
fn long_lists_read_back_exactly() {
    let mut random = fastrand::Rng::with_seed(1);
    let integers = (0..30_000).map(|_| (random.i64(..) >> random.u32(..64)).to_string());
    let integers: Vec<String> = integers.collect();
    let floats = (0..30_000).map(|_| format!("{:?}", f64::from(random.i32(..)) / 8.0));
    for (member, items) in [("float", floats.collect()), ("int", integers)] {
        let shape = format!("array[int] of {member}");
        let separators = [",", ", ", " ,\r\n", ",/* , */"];
        let separated = |item| format!("{item}{}", separators[random.usize(..4)]);
        let list: String = items.iter().map(separated).collect();
        let expected = format!("[{}]", items.join(", "));
        assert!(read("dzn", &shape, format!("x = [{list}]")) == expected);
        assert!(read("json", &shape, format!("{{\"x\": [{list}]}}")) == expected);
    }
}

#[test]
fn short_floats_are_rounded_as_long_ones_are() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut digits = || String::from_iter((0..random.usize(1..10)).map(|_| random.digit(10)));
    let floats = Vec::from_iter((0..5000).map(|_| format!("-{}.{}", digits(), digits())));
    let (shape, ty) = (
        &"array[int] of float".parse().unwrap(),
        &Type::array(1, Type::FLOAT),
    );
    let input = Input::from_text("dzn", format!("x = [{}]", floats.join(",")));
    let assignment = read_dzn(&input).unwrap().remove(0);
    let found = assignment.resolve(Target { shape, ty }, &mut Fixture::new());
    let expected = floats.iter().map(|text| text.parse().unwrap()).collect();
    assert!(found.unwrap() == Datum::list(Members::Floats(expected)));
}

#[test]
fn the_reader_goes_back_over_many_blocks() {
    let list = "1,\n".repeat(50_000);
    let result = read("dzn", "array[int] of int", format!("x = [{list}-n]"));
    assert!(result == format!("evaluate [{list}-n]"));
    let result = read("dzn", "array[int] of int", format!("x = [{list} 0.5]"));
    assert_eq!(result, "50001:2: expected `int`, found a float");
}

#[test]
fn nesting_is_limited() {
    let brackets = "[".repeat(100_000);
    for (file, start) in [("dzn", "x = "), ("json", "{\"x\":")] {
        let result = read(file, "int", format!("{start}{brackets}"));
        assert!(result.ends_with("nested more than 100 deep"), "{result}");
    }
}

#[test]
fn damaged_files_never_panic() {
    let shape = "array[int, Color] of record(opt Node: a, set of float: b, string: c)";
    let mut random = fastrand::Rng::with_seed(2);
    for (file, text) in [
        (
            "dzn",
            r#"x = [| R: | 0: (a: Leaf(R), b: 1..2.5, c: "é\n") |]; y = f("\(1)");"#,
        ),
        (
            "json",
            r#"{"x": [[{"a": {"c": "Leaf", "e": "R"}, "b": [[1, 2]], "c": "é\n"}]]}"#,
        ),
    ] {
        assert!(read(file, shape, text).starts_with("[|"));
        for _ in 0..5000 {
            let mut bytes = text.as_bytes().to_vec();
            for _ in 0..random.usize(1..4) {
                let [at, from] = [(); 2].map(|()| random.usize(..bytes.len()));
                match random.u8(..4) {
                    0 => bytes[at] = random.u8(..),
                    1 => bytes.insert(at, bytes[from]),
                    2 => bytes.swap(at, from),
                    _ => bytes.truncate(at + 1),
                }
            }
            read(file, shape, bytes);
        }
    }
}
