//! The expected texts are what MiniZinc 2.10 prints.

use crate::ranges::INFINITY;
use crate::{Datum, EnumPart, Enums, Members, Printer, Style, show};

/// `enum C = {R, 'b b'}` and `enum D = F(C) ++ _(1..1)`.
fn enums() -> Enums {
    let members = ["R", "b b"].map(|name| EnumPart::Member(name.into()));
    let constructor = EnumPart::Constructor {
        name: "F".into(),
        of: Some("C".into()),
        arguments: vec![[1, 2]],
    };
    let mut enums = Enums::default();
    enums.define("C", members.into()).unwrap();
    let parts = vec![constructor, EnumPart::Anonymous(vec![[1, 1]])];
    enums.define("D", parts).unwrap();
    enums
}

fn shown(datum: &Datum, shape: &str) -> [String; 3] {
    [Style::Show, Style::Dzn, Style::Json]
        .map(|style| Printer::new(&enums(), style).show(datum, &shape.parse().unwrap()))
}

#[test]
fn floats_have_sixteen_digits() {
    let floats = vec![0.1 + 0.2, -0.0, 1e15, 1e16, 1e-4, 1.5e-5, f64::INFINITY];
    assert_eq!(
        show(&Datum::list(Members::Floats(floats))),
        "[0.3, -0.0, 1000000000000000.0, 1e+16, 0.0001, 1.5e-05, infinity]"
    );
}

#[test]
fn sets_are_ranges_or_members() {
    let set = |ranges: &[[i64; 2]]| show(&Datum::IntSet(ranges.to_vec()));
    assert_eq!(set(&[]), "{}");
    assert_eq!(set(&[[1, 1]]), "1..1");
    assert_eq!(set(&[[1, 2], [4, 4]]), "{1,2,4}");
    assert_eq!(set(&[[-INFINITY, 3], [7, 7]]), "-infinity..3 union {7}");
    assert_eq!(
        set(&[[1, 2], [4, 4], [7, INFINITY]]),
        "{1,2,4} union 7..infinity"
    );
    let json = &shown(&Datum::IntSet(vec![[1, 3], [5, 5]]), "any")[2];
    assert_eq!(json, r#"{ "set" : [[1,3],5]}"#);
}

#[test]
fn enum_members_have_their_names() {
    assert_eq!(
        shown(&Datum::IntSet(vec![[2, 3]]), "set of D"),
        [
            "{F(b b), to_enum(D,3)}",
            "{F('b b'), to_enum(D,3)}",
            r#"{"set":[{ "c" : "F", "e" : {"e":"b b"}}, {"e":"D", "i":3}]}"#
        ]
    );
}

#[test]
fn records_have_their_field_names() {
    let absent = Datum::Tuple(vec![Datum::Bool(false), Datum::Int(0)]);
    let record = Datum::Tuple(vec![absent, Datum::String("\"\n".into())]);
    let [show, _, json] = shown(&record, "record(opt int: a, string: 'x y')");
    assert_eq!(show, r#"(a: <>, 'x y': "\"\n")"#);
    assert_eq!(json, r#"{"a": null, "x y": "\"\n"}"#);
}

#[test]
fn a_matrix_keeps_its_indices_only_in_an_assignment() {
    let matrix = Datum::array(vec![[0, 1], [1, 2]], Members::Ints(vec![100, 2, 3, 4]));
    let shape = "array[int, C] of int";
    let [show, _, json] = shown(&matrix, shape);
    assert_eq!([show, json], ["[100, 2, 3, 4]", "[[100, 2], [3, 4]]"]);
    assert_eq!(
        Printer::new(&enums(), Style::Dzn).assignment("m", &matrix, &shape.parse().unwrap()),
        "m = \n[|      R: 'b b': \n | 0: 100,     2\n | 1:   3,     4\n |];\n"
    );
}
