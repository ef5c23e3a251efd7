use super::*;
use Builtin::*;

fn holds_of(builtin: Builtin, arguments: impl FnOnce(&mut Model) -> Vec<Term>) -> bool {
    let mut model = Model::default();
    let arguments: Vec<_> = arguments(&mut model).into_iter().map(Arg::Term).collect();
    model.add_constraint(Predicate::Builtin(builtin), &arguments);
    let (model, values) = (&model, &[][..]);
    Assignment { model, values }.check().is_ok()
}

fn holds_of_ints(builtin: Builtin, values: [i64; 3]) -> bool {
    holds_of(builtin, |model| {
        values.map(|value| model.constants.add_int(value)).into()
    })
}

#[test]
fn integer_functions_round_towards_zero_and_are_partial() {
    assert!(holds_of_ints(IntDiv, [-7, 2, -3]));
    assert!(holds_of_ints(IntMod, [-7, 2, -1]));
    assert!(holds_of_ints(IntMod, [7, -2, 1]));
    assert!(holds_of_ints(IntPow, [0, 0, 1]));
    assert!(holds_of_ints(IntPow, [2, -1, 0]));
    assert!(holds_of_ints(IntPow, [-1, -3, -1]));
    assert!(!holds_of_ints(IntDiv, [0, 0, 0]));
    assert!(!holds_of_ints(IntPow, [0, -1, 0]));
    assert!(!holds_of_ints(IntTimes, [1 << 32, 1 << 32, 0]));
}

#[test]
fn sets_are_ordered_as_ascending_lists() {
    let members = |bits: i64| (0..4).filter(move |bit| bits >> bit & 1 == 1);
    for (a, b) in (0..256).map(|pair| (pair / 16, pair % 16)) {
        let sets = |model: &mut Model| {
            let set = |bits| {
                model
                    .constants
                    .add_set(&ranges::from_members(members(bits)))
            };
            [a, b].map(set).to_vec()
        };
        assert_eq!(holds_of(SetLt, sets), members(a).lt(members(b)));
        assert_eq!(holds_of(SetLe, sets), members(a).le(members(b)));
    }
}

#[test]
fn only_loose_float_comparisons_have_a_tolerance() {
    let holds = |builtin, a, b| holds_of(builtin, |_| vec![Term::float(a), Term::float(b)]);
    assert!(holds(FloatEq, 0.1 + 0.2, 0.3));
    assert!(holds(FloatLe, 1e9 + 1.0, 1e9));
    assert!(!holds(FloatLe, 1.001, 1.0));
    assert!(!holds(FloatLt, 1.0, 1.0));
    assert!(!holds(FloatSqrt, -1.0, 0.0));
    assert!(!holds(FloatLn, 0.0, f64::MIN));
}

#[test]
fn a_check_says_what_is_wrong() {
    let mut model = Model::default();
    let x = Arg::Term(model.add_variable(Domain::Int(&[[1, 2], [4, 4]])));
    let b = Arg::Term(model.add_variable(Domain::Bool));
    for name in ["int_le_imp", "mystery"] {
        let predicate = Predicate::Native(model.natives.len() as u32);
        let (name, parameters) = (name.to_owned(), IntLeReif.parameters().to_vec());
        model.natives.push(Native { name, parameters });
        model.add_constraint(predicate, &[x, Arg::Term(Term(2)), b]);
    }
    let check = |x, b| {
        let (model, values) = (&model, &[Datum::Int(x), Datum::Bool(b)][..]);
        Assignment { model, values }.check()
    };
    assert_eq!(check(3, false), Err(Violation::Domain(0)));
    assert_eq!(check(4, true), Err(Violation::Constraint(0)));
    assert_eq!(check(4, false), Err(Violation::Unknown(1)));
    assert_eq!(check(1, false), Err(Violation::Unknown(1)));
}
