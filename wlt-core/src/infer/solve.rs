//! Ends a body's inference: what was deferred is settled, and `un` spreads into what it holds.

use super::{Body, Held, Node, Ty, Why};
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Splice, Variable};
use crate::term::{Param, Term};
use crate::token::Span;
use crate::types::Qual;
use std::collections::HashMap;

impl Body<'_> {
    pub(super) fn solve(
        mut self,
        params: Vec<Param<Ty>>,
        term: Term<Ty>,
        variables: &mut Vec<Variable>,
        splices: &mut Vec<Splice>,
    ) -> (Vec<Param>, Term) {
        self.spoiled |= self.table.has_error;
        self.settle_types();
        self.join_splice_mentions();
        self.settle_qualifiers();
        for ty in std::mem::take(&mut self.rather_un) {
            if self.is_scalar(ty) || matches!(self.table.node(ty.pre), Node::Array(_) | Node::Str) {
                self.table.settle(ty.qual, Qual::Un);
            }
        }
        self.spread_un();
        self.read_out(params, term, variables, splices)
    }

    /// Once nothing more can be learnt, a type of which only its class is known is a scalar.
    fn is_scalar(&self, ty: Ty) -> bool {
        matches!(self.table.node(ty.pre), Node::Scalar(_) | Node::Unknown(Some(_)))
    }

    /// Whether `id` can make it `un`.
    fn is_flat_sequence(&self, ty: Ty) -> bool {
        match self.table.node(ty.pre) {
            Node::Array(element) => self.is_scalar(*element),
            node => matches!(node, Node::Str),
        }
    }

    fn join_splice_mentions(&mut self) {
        for (var, ty, span) in std::mem::take(&mut self.splice_mentions) {
            if !self.is_scalar(ty) {
                self.expect(self.mention(var, span), ty, Why::Context);
            }
        }
    }

    fn spread_un(&mut self) {
        let holdings = std::mem::take(&mut self.holdings);
        let mut by_holder = HashMap::<_, Vec<_>>::new();
        for holding in &holdings {
            by_holder.entry(self.table.qual_root(holding.holder.qual)).or_default().push(holding);
        }
        let holders = holdings.iter().rev().map(|holding| holding.holder.qual);
        let mut pending: Vec<_> = holders.filter(|qual| self.table.qual(*qual) == Some(Qual::Un)).collect();
        while let Some(qual) = pending.pop() {
            for holding in by_holder.remove(&self.table.qual_root(qual)).unwrap_or_default() {
                let error = match holding.held {
                    Held::Field(id, field) => self.items.cannot_be_un(id, holding.span, field),
                    Held::Element(part)
                        if matches!(self.table.node(part.pre), Node::Scalar(_) | Node::Unknown(_) | Node::Error) =>
                    {
                        continue;
                    }
                    Held::Part(part) | Held::Element(part) if self.table.settle(part.qual, Qual::Un) => {
                        pending.push(part.qual);
                        continue;
                    }
                    Held::Part(part) | Held::Element(part) => self.linear_part(holding.holder, part, holding.span),
                };
                self.report(error);
                break;
            }
        }
    }

    fn linear_part(&self, holder: Ty, part: Ty, span: Span) -> Diagnostic {
        let holder = match self.table.node(holder.pre) {
            Node::Data(id, _) => format!("`un {}`", self.program()[*id].name.text),
            Node::Extern(id, _) => format!("`un {}`", self.program()[*id].name.text),
            Node::Array(_) => "`un` array".to_owned(),
            Node::List(_) => "`un` list".to_owned(),
            _ => "`un` tuple".to_owned(),
        };
        let variable = match &self.program().tokens[span.first as usize..=span.last as usize] {
            [token] => self.locals.iter().rfind(|it| it.name.span < span && token.is_word(&it.name.text)),
            _ => None,
        };
        let ty = self.show(part, true);
        let what = variable.map_or(format!("a `{ty}`"), |local| format!("`{}`, which is `{ty}`", local.name.text));
        let message = format!("an {holder} can be used many times, so it cannot hold {what}");
        let help = match self.table.node(part.pre) {
            Node::Param(_) => format!("let the whole be `li`, or bound the parameter: `<{ty}: un>`"),
            _ if self.is_scalar(part) || self.has_copy(part) || self.is_flat_sequence(part) => {
                format!(
                    "let the whole be `li`, or store an `un` copy: `id({})`",
                    variable.map_or("...", |it| &it.name.text)
                )
            }
            _ => "let the whole be `li`, or make this part `un`".to_owned(),
        };
        let note = variable.map(|local| (local.name.span, format!("`{}` is bound here", local.name.text)));
        Diagnostic { note, ..Diagnostic::new(Code::LinearInUnrestricted, span, message, help) }
    }
}
