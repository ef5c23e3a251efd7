use crate::read;

/// A value starts in column 6.
#[track_caller]
fn check(table: &str) {
    crate::check(table, |shape, value| {
        read("json", shape, format!(r#"{{"x":{value}}}"#))
    });
}

#[test]
fn values_follow_the_shape() {
    check(
        r#"
        float :: 2e-5 => 2e-05
        string :: "\u00e9\ud83d\ude00\/" => "é😀/"
        opt int :: null => <>
        Color :: "G" => G
        int :: {"e": "G"} => 2
        Node :: {"e": {"e": "B"}, "c": "Leaf"} => Leaf(B)
        Node :: {"i": 4, "e": "Node"} => Root
        set of int :: [3, 1] => {1,3}
        set of int :: {"set": [7, [1, 2]]} => {1,2,7}
        set of float :: {"set": [[1, 2.5]]} => 1.0..2.5
        set of Color :: {"set": [["R", {"e": "G"}]]} => {R, G}
        tuple(Color, set of int) :: ["R", [1]] => (R, 1..1)
        record(int: set, opt int: e) :: {"set": 1} => (e: <>, 'set': 1)
        array[int, int] of int :: [[1, 2], [3, 4]] => [| 1, 2 | 3, 4 |]
        array[int, int] of int :: [1, 2] => [| 1 | 2 |]
        array[int, int] of int :: [[], []] => []
        array[int] of set of int :: [[1, 3], []] => [{1,3}, {}]
        array[int] of tuple(int, bool) :: [[1, true]] => [(1, true)]
        enum E :: ["a", {"e": "b"}, {"c": "F", "e": {"set": [[1, 2]]}}] => {a, b, F(1), F(2)}
        enum E :: {"set": ["a"]} => {a}
        enum E :: [{"i": {"set": [5]}}] => {to_enum(E,1)}
        "#,
    );
}

#[test]
fn errors_name_the_place_and_the_cause() {
    check(
        r#"
        float :: 1,5 => 1:6: a number has a decimal comma or a thousands separator
        string :: “a” => 1:6: expected a value, found a curly quote
        string :: "C:\data" => 1:6: this string has a bad escape
        int :: "1" => 1:6: expected `int`, found a string
        int :: 1} => 1:8: expected the end of the data, found `}`
        Color :: "Red" => 1:6: `Red` is not defined
        Node :: {"c": "Twig", "e": 1} => 1:6: `Twig` is not defined
        array[int] of int :: [[1]] => 1:7: expected `int`, found an array
        array[int, int] of int :: [[1], 2] => 1:12: expected `[`, found `2`
        array[int, int] of int :: [[1], [2, 3]] => 1:12: the matrix is ragged: this row has 2 members, but the first has 1
        "#,
    );
}
