//! The types of tuples and records, and the order of their fields.

use std::iter::zip;

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::ast::{Name, TypeInst};

use super::described::{Described, Sizes};
use super::{Checker, Few, Result};
use crate::{Domain, Kind, Ty, Type};

impl<'a> Checker<'a, '_> {
    /// A record's names and fields, in the order of the names.
    pub(super) fn sorted_fields<T: Copy>(
        &mut self,
        fields: &[(Name<'a>, T)],
    ) -> Result<(&'a [&'a str], Few<T>)> {
        let mut sorted = Few::from_slice(fields);
        sorted.sort_by_key(|(name, _)| name.text);
        if let Some([(first, _), (again, _)]) = sorted
            .windows(2)
            .find(|pair| pair[0].0.text == pair[1].0.text)
        {
            let title = format!("there are two fields named `{}`", first.text);
            return Err(self.repeated(&title, first.span, again.span));
        }
        let names = self
            .arena
            .alloc_slice_fill_iter(sorted.iter().map(|(name, _)| name.text));
        Ok((names, sorted.iter().map(|(_, field)| *field).collect()))
    }

    pub(super) fn structure_type(
        &mut self,
        names: Option<&'a [&'a str]>,
        fields: &[TypeInst<'a>],
        given: Option<Ty<'a>>,
    ) -> Result<Described<'a>> {
        let given = given.and_then(Type::fields).unwrap_or_default();
        let fields = fields.iter().enumerate();
        let fields = fields.map(|(at, field)| self.type_inst(field, given.get(at).copied()));
        let fields = fields.collect::<Result<Few<_>>>()?;
        Ok(self.structure_of(names, &fields))
    }

    fn structure_of(
        &self,
        names: Option<&'a [&'a str]>,
        fields: &[Described<'a>],
    ) -> Described<'a> {
        let types: Few<_> = fields.iter().map(|field| field.ty).collect();
        let mut described = Described::plain(self.types.structure(names, &types));
        if fields
            .iter()
            .any(|field| !matches!(field.domain, Domain::Any))
        {
            described.domain = Domain::Fields(
                self.arena
                    .alloc_slice_fill_iter(fields.iter().map(|field| field.domain)),
            );
        }
        if fields
            .iter()
            .any(|field| !matches!(field.sizes, Sizes::Any))
        {
            described.sizes = Sizes::Fields(
                self.arena
                    .alloc_slice_fill_iter(fields.iter().map(|field| field.sizes)),
            );
        }
        described
    }

    pub(super) fn concatenated_type(&mut self, parts: &[TypeInst<'a>]) -> Result<Described<'a>> {
        let (mut wholes, mut fields) = (Few::new(), Few::new());
        for part in parts {
            let described = self.type_inst(part, None)?;
            let count = described.ty.fields().unwrap_or_default().len();
            wholes.push((described.ty, part.span));
            fields.extend((0..count).map(|at| described.field(at)));
        }
        let (names, fields) = self.merged_fields(&wholes, fields)?;
        Ok(self.structure_of(names, &fields))
    }

    /// The names and the order of the `fields` of tuples or records that `++` joins.
    pub(super) fn merged_fields<T: Copy>(
        &mut self,
        wholes: &[(Ty<'a>, Span)],
        fields: Few<T>,
    ) -> Result<(Option<&'a [&'a str]>, Few<T>)> {
        let is_record = matches!(wholes[0].0.kind, Kind::Record(..));
        let mut names = Few::new();
        for &(ty, span) in wholes {
            match ty.kind {
                Kind::Record(own, _) if is_record && !ty.is_opt => {
                    names.extend(own.iter().map(|&text| Name { text, span }))
                }
                Kind::Tuple(_) if !is_record && !ty.is_opt => {}
                _ => {
                    return self.mismatch(span, if is_record { "a record" } else { "a tuple" }, ty);
                }
            }
        }
        if !is_record {
            return Ok((None, fields));
        }
        let (names, fields) = self.sorted_fields(&zip(names, fields).collect::<Few<_>>())?;
        Ok((Some(names), fields))
    }
}
