//! The instructions that allocate or reach the store.

use microzinc_bytecode::{Callee, Instruction as I, SiteId};
use microzinc_values::Indexing;
use microzinc_values::ranges::Range;
use smallvec::SmallVec;

use crate::control::Registers;
use crate::fault::{Outcome, malformed};
use crate::runtime::{Bracket, Runtime};
use crate::value::Value;

impl Runtime<'_> {
    #[inline(always)]
    pub fn perform(&mut self, instruction: I, mut r: Registers<'_>) -> Outcome<()> {
        let program = self.program;
        let site = |id: SiteId| &program.sites[id.index()];
        match instruction {
            I::Remember { value, function } => self.remember(function, r[value], r)?,
            I::Builtin {
                to,
                first,
                site: id,
            } => {
                let arguments = r.run(first, site(id).signature.parameters.len());
                r[to] = self.call_site(id, arguments)?;
            }

            I::Tuple { to, first, count } => r[to] = self.heap.new_tuple(r.run(first, count))?,
            I::Range { to, low, high } => {
                r[to] = self.heap.new_range(r[low].int(), r[high].int())?
            }
            I::List { to, first, count } => r[to] = self.heap.new_list(r.run(first, count))?,
            I::Reshape {
                to,
                array,
                first,
                count,
            } => {
                let index_sets = self.index_sets(r.run(first, count))?;
                r[to] = self.heap.reshape(r[array], &index_sets, Indexing::Exact)?;
            }
            I::Index {
                to,
                array,
                first,
                count,
            } => r[to] = self.heap.index(r[array], r.run(first, count))?,

            I::Keep { mark, layout } => {
                let roots = self
                    .gathered
                    .get_mut(r[mark].high()..)
                    .ok_or_else(malformed)?;
                self.heap
                    .keep(r[mark].low(), roots, &program.layouts[layout.index()]);
            }
            I::EndList { to, mark } => {
                r[to] = self.consume(r[mark], |this, members| this.heap.new_list(members))?
            }
            I::EndIndexed { to, mark, count } => {
                r[to] = self.consume(r[mark], |this, entries| {
                    this.indexed_array(entries, count.into())
                })?;
            }

            I::PostLinear {
                mark,
                comparison,
                float,
            } => {
                self.consume(r[mark], |this, terms| {
                    this.post_linear(terms, comparison, float)
                })?;
            }
            I::ReifyLinear {
                to,
                mark,
                comparison,
                float,
            } => {
                r[to] = self.consume(r[mark], |this, terms| {
                    this.reify_linear(terms, comparison, float)
                })?;
            }
            I::EndSum { to, mark, float } => {
                r[to] = self.consume(r[mark], |this, terms| this.sum(terms, float))?
            }
            I::PostClause { mark } => self.consume(r[mark], Self::post_clause)?,
            I::EndClause { to, mark, negated } => {
                r[to] = self
                    .consume(r[mark], Self::disjunction)?
                    .negated_if(negated)
                    .into();
            }
            I::Post {
                first,
                site: id,
                negated,
            } => {
                self.post(
                    id,
                    r.run(first, site(id).signature.parameters.len()),
                    negated,
                )?;
            }
            I::Equate { a, b } => self.equate_booleans(r[a], r[b])?,
            I::Fail {} => self.store.fail(),

            I::Lift { to, from, site: id } => {
                let signature = &site(id).signature;
                let ty = signature.parameters.first().ok_or_else(malformed)?;
                r[to] = self.coerce(r[from], ty, &signature.result)?;
            }
            I::Fresh {
                to,
                domain,
                site: id,
            } => r[to] = self.fresh(site(id), r[domain])?,
            I::Conform {
                value,
                domain,
                site: id,
            } => self.conform(site(id), r[value], r[domain])?,
            I::CheckIndexSet {
                array,
                set,
                dimension,
                site: id,
            } => {
                self.check_index_set(site(id), r[array], dimension.into(), r[set])?;
            }
            I::Adopt {
                array,
                first,
                count,
            } => {
                let index_sets = self.index_sets(r.run(first, count))?;
                r[array] = self.adopt(r[array], &index_sets)?;
            }
            I::Extent { counter, set } => r[counter] = self.extent(r[counter], r[set])?,
            I::OpenScope {} => {
                self.brackets.push(Bracket::Scope);
                self.store.open_scope();
            }
            I::CloseScope { result, layout } => {
                let ty = program.layouts[layout.index()]
                    .first()
                    .ok_or_else(malformed)?;
                self.close_scope(r[result], ty)?;
            }
            I::PushAnnotation { annotation } => {
                self.store
                    .push_annotation(self.annotation(r[annotation])?.clone());
                self.brackets.push(Bracket::Annotation);
            }
            I::LeaveScope {} => self.step_outside(self.store.enclosing_scope()),
            I::End {} => self.close(&[])?,
            _ => unreachable!("the interpreter loop runs every other instruction"),
        }
        Ok(())
    }

    fn call_site(&mut self, id: SiteId, arguments: &[Value]) -> Outcome<Value> {
        let site = &self.program.sites[id.index()];
        match &site.callee {
            Callee::Builtin(builtin) => self.builtin(*builtin, arguments, &site.signature),
            Callee::Relation(_) => self.reify(id, arguments),
            Callee::Definition(_) => self.define(id, arguments),
            Callee::Annotation(name) => self.new_annotation(id, name, arguments),
            Callee::Coercion | Callee::Declaration(_) => Err(malformed()),
        }
    }

    /// Takes what has been gathered since a mark off the stack, and builds something of it.
    #[inline(always)]
    fn consume<T>(
        &mut self,
        mark: Value,
        build: impl FnOnce(&mut Self, &[Value]) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut gathered = std::mem::take(&mut self.gathered);
        let built = gathered
            .get(mark.high()..)
            .ok_or_else(malformed)
            .and_then(|since| build(self, since));
        gathered.truncate(mark.high());
        self.gathered = gathered;
        built
    }

    fn index_sets(&self, sets: &[Value]) -> Outcome<SmallVec<[Range; 4]>> {
        sets.iter().map(|&set| self.heap.index_set(set)).collect()
    }
}
