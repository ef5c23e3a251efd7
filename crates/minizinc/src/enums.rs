//! Enums. Their members are plain integers by now; the VM needs their names only to read and show
//! values. So a built-in that does that is given the enums' globals, to have them defined first.

use microzinc_ir::ast::Expr;
use microzinc_minizinc_types::{self as mzn, EnumPart};
use microzinc_values::Shape;

use crate::builder::Builder;
use crate::lowerer::Lowerer;

impl<'a> Lowerer<'a, '_> {
    /// The set of an enum's members.
    pub fn define_enum(&mut self, b: Builder<'a>, name: &str, parts: &[EnumPart<'a>]) -> Expr<'a> {
        let (mut rows, mut sources) = (Vec::new(), Vec::new());
        let row = |name, source: &str, set| b.tuple(&[b.string(name), b.string(source), set]);
        for &part in parts {
            match part {
                EnumPart::Names(names) => {
                    rows.extend(names.iter().map(|name| row(name, "", b.set(&[]))));
                }
                EnumPart::Constructor(name, set) => {
                    let ty = self.model.globals()[set.0 as usize].declaration.binding.ty;
                    let source = self.shape(ty).member().clone();
                    rows.push(row(
                        name.unwrap_or(""),
                        &source.to_string(),
                        self.global(b, set),
                    ));
                    sources.push(source);
                }
            }
        }
        let enums = self.enums_of(b, &Shape::Tuple(sources));
        b.call("define_enum", &[b.string(name), b.list(&rows), enums])
    }

    /// The enums that must be defined before a value of this shape is read or shown.
    pub fn enums_of(&mut self, b: Builder<'a>, shape: &Shape) -> Expr<'a> {
        let names = shape.enums();
        self.enums_where(b, |it| names.contains(&it.name))
    }

    /// The enums that the data defines.
    pub fn data_enums(&mut self, b: Builder<'a>) -> Expr<'a> {
        self.enums_where(b, |it| it.parts.is_none())
    }

    fn enums_where(&mut self, b: Builder<'a>, test: impl Fn(&mzn::Enum<'a>) -> bool) -> Expr<'a> {
        let enums = self.model.enums().iter().filter(|it| test(it));
        let ids: Vec<_> = enums.map(|it| it.members).collect();
        b.list(&ids.iter().map(|&id| self.global(b, id)).collect::<Vec<_>>())
    }
}
