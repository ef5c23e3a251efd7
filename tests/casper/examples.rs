//! The examples, against answers that are known or found by brute force.

use serde_json::{Value, json};

use crate::{Folder, has, on_minisat, solutions};

fn examples() -> Folder {
    Folder::with(&[
        ("queens.csp", include_str!("../../examples/queens.csp")),
        ("roots.csp", include_str!("../../examples/roots.csp")),
        ("ruler.csp", include_str!("../../examples/ruler.csp")),
        ("tiles.csp", include_str!("../../examples/tiles.csp")),
        ("siphons.csp", include_str!("../../examples/siphons.csp")),
        ("enzyme.xml", include_str!("../../examples/enzyme.xml")),
        ("enzyme.json", r#"{"network": "enzyme.xml"}"#),
    ])
}

fn typed<T: serde::de::DeserializeOwned>(value: &Value) -> T {
    T::deserialize(value).unwrap()
}

#[test]
fn eight_queens_stand_in_92_ways_in_ascending_order() {
    let folder = examples();
    folder.output("compile queens.csp");
    let found = solutions(&folder, "-a queens.uzb -D n=8");
    let columns =
        |it: &Value| Vec::from_iter((0..8).map(|row| it["queens"][row]["column"].as_i64()));
    assert_eq!(found.len(), 92);
    assert!(found.iter().map(columns).is_sorted_by(|a, b| a < b));
    if has("fzn-gecode") {
        assert_eq!(
            solutions(&folder, "-a queens.uzb -D n=8 --solver gecode"),
            found
        );
    }
}

#[test]
fn splitting_finds_the_roots() {
    let roots = [-71, 4, 650].map(|x| json!({"x": x}));
    assert_eq!(solutions(&examples(), "-a roots.csp"), roots);
}

#[test]
fn both_methods_find_the_shortest_ruler() {
    for increasing in [false, true] {
        let arguments = format!("-a ruler.csp -D n=5;increasing={increasing}");
        assert_eq!(
            solutions(&examples(), &arguments),
            [json!({"marks": [0, 1, 4, 9, 11]})]
        );
    }
}

#[test]
fn the_packing_covers_each_cell_once() {
    let mut covers = [[0; 4]; 5];
    for placed in typed::<Vec<Value>>(&solutions(&examples(), "tiles.csp")[0]["boxes"]) {
        let [[x, y], [width, height]] =
            ["origin", "size"].map(|it| typed::<[usize; 2]>(&placed[it]));
        for column in &mut covers[x..x + width] {
            column[y..y + height].iter_mut().for_each(|cell| *cell += 1);
        }
    }
    assert_eq!(covers, [[1; 4]; 5]);
}

#[test]
fn the_siphons_are_those_of_brute_force() {
    let reactions: [[&[usize]; 2]; 3] = [[&[0, 1], &[2]], [&[2], &[0, 1]], [&[2], &[0, 3]]];
    let sets = (0..16).map(|bits| Vec::from_iter((0..4).map(|place| bits >> (3 - place) & 1 == 1)));
    let siphons = Vec::from_iter(sets.filter(|set| {
        let touches = |places: &[usize]| places.iter().any(|&place| set[place]);
        reactions
            .iter()
            .all(|[needs, makes]| !touches(makes) || touches(needs))
    }));
    let (folder, arguments) = (examples(), "siphons.csp enzyme.json");
    let found = solutions(&folder, arguments);
    assert_eq!(
        Vec::from_iter(found.iter().map(|it| typed::<Vec<bool>>(&it["siphon"]))),
        siphons
    );
    if has("minisat") {
        assert_eq!(on_minisat(&folder, arguments), siphons);
    }
}

#[test]
fn the_emitted_microzinc_searches_alike() {
    let folder = examples();
    folder.output("compile roots.csp --emit uzn -o roots.uzn");
    assert_eq!(
        solutions(&folder, "-a roots.uzn"),
        solutions(&folder, "-a roots.csp")
    );
}
