//! Top-level declarations.
//!
//! A global's type is found when it is first named, and its definition is checked later, in turn,
//! unless the type must be inferred from it.

use microzinc_diagnostics::Span;
use microzinc_library::Section;
use microzinc_minizinc_syntax::ast::{self, Item, Name, TypeKind};
use rustc_hash::FxHashSet;

use super::annotations::{Visibility, has_marker};
use super::declarations::Head;
use super::errors::Reported;
use super::names::Symbol;
use super::scope::Scope;
use super::{Checker, Result};
use crate::{Declaration, Domain, Expr, ExprKind, Global, GlobalId, Kind, Origin, Ty, Type};

#[derive(Default)]
pub(super) struct Globals<'a> {
    checked: Vec<Global<'a>>,
    slots: Vec<Slot<'a>>,
    /// How many have had their turn to be defined.
    defined: usize,
    /// The names that assignment items define.
    assigned: FxHashSet<&'a str>,
    /// Each global with one that its type or its definition names.
    pub needs: Vec<(GlobalId, GlobalId)>,
    /// What `set(cardinality) of` asks of globals.
    pub constraints: Vec<Expr<'a>>,
}

#[derive(Clone, Copy)]
struct Slot<'a> {
    /// With the value of its assignment item, if there is one.
    syntax: &'a ast::Declaration<'a>,
    origin: Origin,
    /// Whether the declaration itself leaves the value, or some of it, to be found.
    is_open: bool,
    /// Whether its definition may need a solver, so that an output cannot evaluate it.
    is_opaque: bool,
    /// The global that evaluates its definition again on a solution.
    twin: Option<GlobalId>,
    state: State<'a>,
}

#[derive(Clone, Copy)]
enum State<'a> {
    Waiting,
    Typing,
    Typed(&'a Head<'a>),
    /// Defined here, or by the enum that it belongs to.
    Done(Ty<'a>),
    Failed,
}

impl<'a> Checker<'a, '_> {
    pub fn globals(&self) -> &[Global<'a>] {
        &self.globals.checked
    }

    pub(super) fn note_assigned<'i>(&mut self, items: impl Iterator<Item = &'i Item<'a>>)
    where
        'a: 'i,
    {
        self.globals
            .assigned
            .extend(items.filter_map(|item| match item {
                Item::Assignment(name, _) => Some(name.text),
                _ => None,
            }));
    }

    pub(super) fn declare_value(&mut self, syntax: &'a ast::Declaration<'a>, origin: Origin) {
        let id = self.add_global(syntax, origin);
        self.declare_name(syntax.name, Symbol::Global(id), origin);
    }

    /// `annotation name;` with an assignment item is a global of type `ann`.
    pub(super) fn declare_operation(&mut self, syntax: &'a ast::Function<'a>, origin: Origin) {
        let ast::Function {
            name,
            result: ty,
            annotations,
            ..
        } = *syntax;
        let is_atom = matches!(ty.kind, TypeKind::Ann) && syntax.parameters.is_empty();
        if is_atom && syntax.body.is_none() && self.globals.assigned.contains(name.text) {
            let syntax = ast::Declaration {
                ty,
                name,
                annotations,
                definition: None,
            };
            self.declare_value(self.arena.alloc(syntax), origin);
        } else {
            self.declare_function(syntax, origin, Section::COMMON);
        }
    }

    pub(super) fn add_global(
        &mut self,
        syntax: &'a ast::Declaration<'a>,
        origin: Origin,
    ) -> GlobalId {
        let binding = self.binding(syntax.name.text, Type::BOTTOM, syntax.name.span);
        self.globals.checked.push(Global {
            declaration: Declaration {
                binding,
                domain: Domain::Any,
                annotations: &[],
                definition: None,
            },
            is_output: false,
            is_output_only: has_marker(syntax.annotations, "output_only"),
            is_internal: origin != Origin::Model,
        });
        let is_open = syntax.definition.is_none_or(lists_anonymous);
        self.globals.slots.push(Slot {
            syntax,
            origin,
            is_open,
            is_opaque: false,
            twin: None,
            state: State::Waiting,
        });
        GlobalId(self.globals.slots.len() as u32 - 1)
    }

    /// Fixes a global's type, and leaves its definition to the caller.
    pub(super) fn settle_global(&mut self, id: GlobalId, ty: Ty<'a>, definition: Option<Expr<'a>>) {
        let name = self.slot(id).syntax.name;
        let binding = self.binding(name.text, ty, name.span);
        let definition = definition.map(|definition| self.boxed(definition));
        let declaration = &mut self.globals.checked[id.0 as usize].declaration;
        (declaration.binding, declaration.definition) = (binding, definition);
        self.slot(id).state = State::Done(ty);
    }

    pub(super) fn make_internal(&mut self, id: GlobalId) {
        self.globals.checked[id.0 as usize].is_internal = true;
    }

    pub(super) fn written_definition(
        &mut self,
        id: GlobalId,
    ) -> (Option<&'a ast::Expr<'a>>, Origin) {
        let slot = self.slot(id);
        (slot.syntax.definition, slot.origin)
    }

    fn slot(&mut self, id: GlobalId) -> &mut Slot<'a> {
        &mut self.globals.slots[id.0 as usize]
    }

    /// A solver's library may set options of MiniZinc's own library that ours does not have.
    pub(super) fn assign(&mut self, name: Name<'a>, value: &'a ast::Expr<'a>) -> Result<()> {
        let id = match self.symbol(name.text)? {
            Some(Symbol::Global(id)) => id,
            _ if self.scope.origin != Origin::Model => return Ok(()),
            Some(_) => return self.fail(name.span, format!("`{}` cannot be assigned", name.text)),
            None => return self.unknown_name(name.text, name.span),
        };
        let Slot { syntax, origin, .. } = *self.slot(id);
        if let Some(first) = syntax.definition
            && origin == self.scope.origin
        {
            let title = format!("`{}` is defined twice", name.text);
            return Err(self.repeated(&title, first.span, value.span));
        }
        let definition = Some(value);
        self.slot(id).syntax = self.arena.alloc(ast::Declaration {
            definition,
            ..*syntax
        });
        self.slot(id).origin = origin.max(self.scope.origin);
        Ok(())
    }

    /// A mention of a global.
    pub(super) fn global(&mut self, id: GlobalId, span: Span) -> Result<Expr<'a>> {
        let id = self.twin_in_output(id).unwrap_or(id);
        let ty = self.global_type(id, span)?;
        self.globals
            .needs
            .extend(self.scope.global.map(|user| (user, id)));
        Ok(self.as_seen(Expr::new(ExprKind::Global(id), ty, span)))
    }

    /// Notes that the definition being checked, if any, may need a solver.
    pub(super) fn note_opaque(&mut self) {
        if let Some(id) = self.scope.global {
            self.slot(id).is_opaque = true;
        }
    }

    /// A solver gives a float only roughly, so an output works out a defined one for itself. It has
    /// no domain, which rounding could leave.
    fn twin_in_output(&mut self, id: GlobalId) -> Option<GlobalId> {
        let slot = *self.slot(id);
        let Declaration {
            binding,
            definition,
            ..
        } = self.globals()[id.0 as usize].declaration;
        let is_rough = self.scope.is_output && binding.ty.contains(&|ty| ty == Type::VAR_FLOAT);
        if !is_rough || slot.is_opaque || definition.and(slot.syntax.definition).is_none() {
            return None;
        }
        if slot.twin.is_none() {
            let syntax = ast::Declaration {
                annotations: &[],
                ..*slot.syntax
            };
            let twin = self.add_global(self.arena.alloc(syntax), slot.origin);
            let head = Head::unrestricted(self.types.fixed(binding.ty));
            self.slot(twin).state = State::Typed(self.arena.alloc(head));
            self.globals.checked[twin.0 as usize].is_output_only = true;
            self.make_internal(twin);
            self.slot(id).twin = Some(twin);
        }
        self.slot(id).twin
    }

    fn global_type(&mut self, id: GlobalId, mention: Span) -> Result<Ty<'a>> {
        let Slot { syntax, state, .. } = *self.slot(id);
        match state {
            State::Typed(head) => Ok(head.ty),
            State::Done(ty) => Ok(ty),
            State::Failed => Err(Reported),
            State::Typing => self.fail(
                mention,
                format!("the type of `{}` depends on itself", syntax.name.text),
            ),
            State::Waiting => {
                self.slot(id).state = State::Typing;
                let scope = self.scope_of(id);
                let head = self.within(scope, |checker| checker.head(syntax));
                self.slot(id).state =
                    head.map_or(State::Failed, |head| State::Typed(self.arena.alloc(head)));
                head.map(|head| head.ty)
            }
        }
    }

    pub(super) fn scope_of(&mut self, id: GlobalId) -> Scope<'a> {
        Scope {
            global: Some(id),
            is_output: self.globals()[id.0 as usize].is_output_only,
            ..Scope::new(self.slot(id).origin)
        }
    }

    /// Says whether there was one left.
    pub(super) fn define_next_global(&mut self) -> bool {
        let id = GlobalId(self.globals.defined as u32);
        let Some(&Slot { syntax, .. }) = self.globals.slots.get(self.globals.defined) else {
            return false;
        };
        self.globals.defined += 1;
        _ = self.global_type(id, syntax.name.span);
        if let State::Typed(head) = self.slot(id).state {
            let scope = self.scope_of(id);
            _ = self.within(scope, |checker| checker.define_global(id, syntax, head));
        }
        true
    }

    fn define_global(
        &mut self,
        id: GlobalId,
        syntax: &ast::Declaration<'a>,
        head: &Head<'a>,
    ) -> Result<()> {
        let Name { text, span } = syntax.name;
        if self.scope.is_output && syntax.definition.is_none() {
            return self.fail(
                span,
                format!("`{text}` is `output_only`, so it needs a definition"),
            );
        }
        if head.ty.contains(&|ty| ty.kind == Kind::Bottom) {
            return self.fail_with_hint(
                span,
                format!("cannot infer the type of `{text}`"),
                "write it out",
            );
        }
        let mut definition = self.definition(syntax, head)?;
        // An option of the library's that nothing sets is absent. Data may set those that matter.
        let takes_data = self.scope.origin == Origin::Model || text.starts_with("mzn_ignore_");
        if definition.is_none() && !takes_data && head.ty.is_opt {
            definition = Some(self.boxed(self.absent(span).typed(head.ty)));
        }
        // An annotation may speak of the global that it is on.
        self.scope.global = None;
        let mention = Expr::new(ExprKind::Global(id), head.ty, span);
        let cardinalities = self.cardinalities(head, mention)?;
        self.globals.constraints.extend(cardinalities);
        self.globals.checked[id.0 as usize].declaration = Declaration {
            binding: self.binding(text, head.ty, span),
            domain: head.domain,
            annotations: self.annotations(syntax.annotations, Some(mention))?,
            definition,
        };
        Ok(())
    }

    /// Decisions are shown unless they are marked `no_output` or anything is marked `add_to_output`.
    pub(super) fn choose_outputs(&mut self) {
        let Globals { checked, slots, .. } = &mut self.globals;
        let visibility = |slot: &Slot| Visibility::of(slot.syntax.annotations);
        let shows_decisions = !slots
            .iter()
            .any(|slot| visibility(slot) == Visibility::Added);
        for (global, slot) in checked.iter_mut().zip(slots) {
            let is_decision = slot.is_open && global.declaration.binding.ty.has_var();
            global.is_output = match visibility(slot) {
                _ if global.is_internal => false,
                Visibility::Shown | Visibility::Added => true,
                Visibility::Hidden => false,
                Visibility::Unstated => shows_decisions && is_decision,
            };
        }
    }
}

/// Whether it is an array literal with `_` among its members.
fn lists_anonymous(expr: &ast::Expr) -> bool {
    match expr.kind {
        ast::ExprKind::List(members) => members
            .iter()
            .any(|member| matches!(member.kind, ast::ExprKind::Anonymous)),
        ast::ExprKind::Matrix(matrix) => lists_anonymous(&matrix.members),
        _ => false,
    }
}
