//! The embedded library is read lazily, so only this finds a fault in an item that no model uses.

use std::collections::HashSet;

use bumpalo::Bump;
use microzinc_diagnostics::FileId;
use microzinc_library as library;
use microzinc_minizinc_syntax::ast::{Inst, Item, TypeInst, TypeKind};
use microzinc_minizinc_syntax::parse;
use microzinc_minizinc_types::{Kind, Ty, Type};

use crate::checked;

fn items<'a>(arena: &'a Bump, file: library::File, range: std::ops::Range<usize>) -> Vec<Item<'a>> {
    parse(arena, file.text, FileId(0), range)
        .unwrap_or_else(|error| panic!("{}: {error:?}", file.path))
}

#[test]
fn the_index_holds_every_item_under_its_name() {
    let arena = Bump::new();
    for entry in library::items() {
        let name = match items(&arena, entry.file(), entry.range())[..] {
            [Item::Function(function)] => function.name,
            [Item::Declaration(declaration)] => declaration.name,
            [Item::Synonym(name, _)] => name,
            [Item::Enum(_)] => continue,
            _ => panic!("`{}` is not one declaration", entry.name()),
        };
        assert_eq!(name.text, entry.name());
    }
    let counts = library::files()
        .iter()
        .map(|&file| items(&arena, file, 0..file.text.len()).len());
    let indexed = library::items()
        .iter()
        .map(|entry| (entry.file().path, entry.range()));
    assert_eq!(counts.sum::<usize>(), indexed.collect::<HashSet<_>>().len());
}

/// A type that fits a parameter, with `int` for each domain and variable.
fn example<'a>(arena: &'a Bump, syntax: &TypeInst<'a>) -> Ty<'a> {
    let kind = match syntax.kind {
        TypeKind::Bool => Kind::Bool,
        TypeKind::Float => Kind::Float,
        TypeKind::String => Kind::String,
        TypeKind::Ann => Kind::Ann,
        TypeKind::Set { member, .. } => Kind::Set(example(arena, member)),
        TypeKind::List(member) => Kind::Array(&[Type::INT], example(arena, member)),
        TypeKind::Array(dimensions, member) => Kind::Array(
            arena.alloc_slice_fill_copy(dimensions.len(), Type::INT),
            example(arena, member),
        ),
        TypeKind::Tuple(fields) => {
            Kind::Tuple(arena.alloc_slice_fill_iter(fields.iter().map(|it| example(arena, it))))
        }
        _ => Kind::Int,
    };
    arena.alloc(Type {
        kind,
        is_var: syntax.inst == Inst::Var,
        is_opt: syntax.is_opt,
    })
}

/// A function of `any $T` may be meant for only some types, and is left out.
#[test]
fn every_function_checks_for_the_types_that_it_declares() {
    let errors = checked(&[("model.mzn", "")], |arena, program| {
        let mut report = String::new();
        for entry in library::items() {
            if let [Item::Function(function)] = items(arena, entry.file(), entry.range())[..]
                && !entry.file().text[entry.range()].contains("any $")
            {
                let types: Vec<_> = function
                    .parameters
                    .iter()
                    .map(|it| example(arena, &it.ty))
                    .collect();
                let errors = program
                    .instance(entry.name(), &types)
                    .err()
                    .into_iter()
                    .flatten();
                report.extend(errors.map(|error| error.render(program.sources(), false) + "\n"));
            }
        }
        report
    });
    let errors = errors.unwrap();
    assert!(errors.is_empty(), "{errors}");
}
