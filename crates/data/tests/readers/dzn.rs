use crate::read;

/// Columns in errors count from the `x` of `x = value;`.
#[track_caller]
fn check(table: &str) {
    crate::check(table, |shape, value| {
        read("dzn", shape, format!("x = {value};"))
    });
}

#[test]
fn scalars() {
    check(
        r#"
        int :: -9223372036854775808
        int :: - /* ; */ 0x1F => -31
        int :: 0o17 => 15
        int :: (n) => 3
        int :: true => 1
        int :: G => 2
        float :: n => 3.0
        float :: -25e-1 => -2.5
        float :: -infinity
        bool :: false
        string :: "a;\"b\\\n%"
        opt int :: <>
        opt Color :: B
        Node :: Leaf(G)
        Node :: to_enum(Node, 4) => Root
        "#,
    );
}

#[test]
fn sets_and_structures() {
    check(
        r#"
        set of int :: {5, 1, 2, n,} => {1,2,3,5}
        set of int :: 1..n union {7} => {1,2,3,7}
        set of int :: 3..1 => {}
        set of Color :: G..B => {G, B}
        set of Color :: Color => {R, G, B}
        set of bool :: {true}
        set of float :: 1..2.5 union {2.0, 4} => 1.0..2.5 union 4.0..4.0
        tuple(int) :: (1,)
        tuple(float, string) :: (1, "a") => (1.0, "a")
        record(int: b, opt Color: a) :: (b: 1, a: R) => (a: R, b: 1)
        "#,
    );
}

#[test]
fn arrays() {
    check(
        r#"
        array[int] of int :: []
        array[int] of float :: [1, 2.5, 3,] => [1.0, 2.5, 3.0]
        array[int] of bool :: [true, false, true]
        array[int] of Color :: [R, B, R, B, G]
        array[int] of opt int :: [1, 2, <>, n] => [1, 2, <>, 3]
        array[int] of var int :: [1, _, 3]
        array[int] of set of int :: [{}, 1..2, {1,3}]
        array[int] of set of int :: [{3, 1, 2}, { }, {4,}, {n}, {9}, {1, 7, 8, 9}] => [1..3, {}, 4..4, 3..3, 9..9, {1,7,8,9}]
        array[int] of set of float :: [{1, 2}, {3.5, 4.5}] => [{1.0,2.0}, {3.5,4.5}]
        array[int] of set of Color :: [{}, {R}, {G, B}, {}]
        array[int] of array[int] of int :: [[1], [], [2, 3]]
        array[int] of int :: [0: 7, 8, 9] => [0: 7, 1: 8, 2: 9]
        array[Color] of int :: [B: 1, G: 2] => [G: 2, B: 1]
        array[int] of int :: array1d(0..n-1, [4, 5, 6]) => [0: 4, 1: 5, 2: 6]
        array[int, int] of int :: [| |] => []
        array[int, int] of int :: [| 1, 2, | 3, 4 | |] => [| 1, 2 | 3, 4 |]
        array[int, Color] of int :: [| G: B: | 0: 1, 2 | 1: 3, 4 |]
        array[int, int] of int :: [(2, 1): 5, (1, 1): 6] => [| 6 | 5 |]
        array[int, Color] of int :: array2d({1}, Color, [1, 2, 3]) => [| R: G: B: | 1, 2, 3 |]
        array[int, int, int] of int :: [| |1|2|, |3|4| |] => array3d(1..2, 1..2, 1..1, [1, 2, 3, 4])
        "#,
    );
}

#[test]
fn enum_definitions() {
    check(
        "
        enum E :: {a, 'b c'} ++ F(G..B) ++ H(0..n-1) => {a, 'b c', F(G), F(B), H(0), H(1), H(2)}
        enum E :: anon_enum(n) => {to_enum(E,1), to_enum(E,2), to_enum(E,3)}
        enum E :: _(4..5) ++ {z} => {to_enum(E,1), to_enum(E,2), z}
        enum E :: {a, 2} => 1:9: expected the name of a member, found an integer
        enum E :: 1..3 => 1:5: this does not define an enum
        ",
    );
}

#[test]
fn what_is_no_literal_is_evaluated_whole() {
    for (shape, text) in [
        ("int", "n + 1"),
        ("int", "abs(-3)"),
        ("int", "-2 ^ 2"),
        ("int", "sum(i, j in 1..n)(i)"),
        ("int", "let { int: a = 1; } in a"),
        ("float", "0x1.8p3"),
        ("string", r#""a\(f(";)"))b" ++ "\x41""#),
        ("array[int] of int", "[1, 2, 3, n div 2]"),
        ("array[int] of int", "[1 | i in 1..n]"),
        ("array[int] of int", "[1] ++ [2]"),
        ("array[int] of int", "array1d(1..2, [1, -n])"),
    ] {
        let result = read("dzn", shape, format!("x = {text} % ;\n; y = 1"));
        assert_eq!(result, format!("evaluate {text}"));
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    check(
        r#"
        float :: 1,5 => 1:5: a number has a decimal comma or a thousands separator
        string :: “a” => 1:5: expected a value, found a curly quote
        int :: −1 => 1:5: expected a value, found a typographic dash
        string :: "a => 1:5: this string is not closed
        int :: 1 y = 2 => 1:7: expected `;`, found `y`
        int :: /* => 1:5: this comment is not closed
        int :: 9223372036854775808 => 1:5: an integer does not fit in 64 bits
        float :: 1e999 => 1:5: a float is too large
        int :: 1.5 => 1:5: expected `int`, found a float
        int :: _ => 1:5: `_` can stand only for a decision variable
        Color :: 1 => 1:5: expected `Color`, found an integer
        Color :: Root => 1:5: expected `Color`, found `Root` of type `Node`
        array[int] of Color :: [R, G, Blue] => 1:12: `Blue` is not defined
        array[int] of int :: [1, 2, 2.5] => 1:12: expected `int`, found a float
        array[int] of int :: [1, {2}, 3, 4, 5, 6] => 1:9: expected `int`, found a set
        array[int] of int :: [1 2] => 1:8: expected `,` or `]`, found `2`
        array[int] of int :: [1, 2 => 1:10: expected `,` or `]`, found `;`
        array[int] of int :: [1: 1, 3: 1] => 1:5: the indices leave a gap
        array[int] of int :: [1: 1, 1: 1] => 1:12: this index is given twice
        array[int] of int :: array1d(1..n, [1]) => 1:5: the index sets call for 3 members, but the list has 1
        array[int] of int :: [| 1 |] => 1:5: expected `array[int] of int`, found an array of 2 dimensions
        array[int, int] of int :: [| 1, 2 | 3 |] => 1:15: the matrix is ragged: row 2 has 1 member, but the first has 2
        record(int: a) :: (b: 1) => 1:9: the record has no field `b`
        record(int: a, int: b) :: (b: 1) => 1:5: the field `a` is missing
        "#,
    );
}
