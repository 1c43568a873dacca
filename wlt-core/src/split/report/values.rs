//! A value that would be lost or copied, where no variable is to blame.

use crate::diagnostic::{Code, Diagnostic};
use crate::program::Origin;
use crate::split::Pass;
use crate::split::future::{Exit, Later};
use crate::split::position::Position;
use crate::term::{Ignored, Pattern, PatternKind, Place, Term};
use crate::token::Span;
use crate::types::{Pretype, Pseudo, Type};

impl Pass<'_> {
    fn error(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.errors.push(Diagnostic::new(code, span, message, help));
    }

    /// The text at `span` in a sentence.
    fn cite(&self, span: Span) -> String {
        self.quote(span).map_or("this value".to_owned(), |text| format!("`{text}`"))
    }

    pub(in crate::split) fn hidden_in_tuple(&mut self, part: &Term) {
        let x = part.as_use().map_or(self.cite(part.span), |mention| format!("`{}`", self.name(mention.var)));
        let message = format!("{x} is hidden, so it cannot be put in a tuple, even to be taken apart at once");
        let help = "take one value apart at a time, with one `match` inside another";
        self.error(Code::HiddenAsValue, part.span, message, help);
    }

    pub(in crate::split) fn bad_argument(&mut self, ty: &Type, span: Span) {
        let (message, help) = if ty.is_linear() {
            (
                "a `hi` parameter does not consume its argument, so this linear value would be lost".to_owned(),
                "name it with `let`, pass the name, and consume it after the call",
            )
        } else {
            (
                format!(
                    "a `hi` parameter takes a linear variable or an `un` value of base type, but this is `{}`",
                    self.show(ty)
                ),
                "write the parameter's type with `un` for `hi`, or make the value `li`",
            )
        };
        self.error(Code::HiddenArgument, span, message, help);
    }

    pub(in crate::split) fn unread_temporary(&mut self, term: &Term) {
        let message =
            format!("this linear value of type `{}` is only read here, and would be lost", self.show(&term.ty));
        let help = format!("name it `x` with `let`, and after the read, {}", self.how_to_consume("x", &term.ty));
        self.error(Code::HiddenArgument, term.span, message, help);
    }

    pub(in crate::split) fn left_temporary(&mut self, term: &Term, exit: Exit) {
        if term.is_error() || term.ty.mentions(&Type::is_error) {
            return;
        }
        let value = self.cite(term.span);
        let message = format!("{value} is still alive at {}, and would be lost", exit.kind.describe());
        let error = Diagnostic::new(Code::AliveAtExit, exit.span, message, self.exit_first(exit));
        self.errors.push(error.with_note(term.span, "this operand waits for the later ones"));
    }

    pub(in crate::split) fn left_elements(&mut self, whole: &Term, exit: Exit) {
        let rest = format!("the remaining elements of {}", self.cite(whole.span));
        let message = format!("{rest} are still alive at {}, and would be lost", exit.kind.describe());
        let help = "let the loop consume every element: note what happened in a variable, and act on it after the loop";
        let error = Diagnostic::new(Code::AliveAtExit, exit.span, message, help);
        self.errors.push(error.with_note(whole.span, "the loop owns this"));
    }

    pub(in crate::split) fn discarded(&mut self, pattern: &Pattern, how: Ignored) {
        if pattern.ty.mentions(&Type::is_error) {
            return;
        }
        let ty = self.show(&pattern.ty);
        let mut finish = self.how_to_finish("x", &pattern.ty);
        if matches!(&*pattern.ty.pre, Pretype::Tuple(parts) if !parts.iter().any(Type::is_linear)) {
            finish += "; or make the tuple `un`, as in `match un (a, b)`";
        }
        let (message, help) = match how {
            Ignored::Underscore => {
                (format!("`_` would discard a linear value of type `{ty}`"), format!("name it `x`, then {finish}"))
            }
            Ignored::Rest => {
                (format!("`..` would discard a linear value of type `{ty}`"), format!("name it `x`, then {finish}"))
            }
            Ignored::Statement => (
                format!("this statement would discard a linear value of type `{ty}`"),
                format!("name it with `let x = ...;`, then {finish}"),
            ),
            Ignored::OtherField => unreachable!("only the whole pattern knows the name of the field"),
            Ignored::Unmatched => (
                format!("when this pattern does not fit, a linear value of type `{ty}` would be discarded"),
                format!("write a `match` whose other arms name it `x`, then {finish}"),
            ),
            Ignored::ByMethod if matches!(*pattern.ty.pre, Pretype::Param(_)) => (
                format!("{} would discard a value of type `{ty}`, which has no `drop`", self.cite(pattern.span)),
                format!("bound the parameter, `<{ty}: drop>`; or write a `match` that passes that value on"),
            ),
            Ignored::ByMethod => (
                format!("{} would discard a value of type `{ty}`, which has no `drop`", self.cite(pattern.span)),
                format!("name that value `x`, with `let` or in a `match`, then {finish}"),
            ),
            Ignored::Updated => (
                format!("`..` would discard the old value of a field, which is a linear `{ty}`"),
                format!("take the struct apart with `let`, name that field `x`, then {finish}"),
            ),
        };
        self.error(Code::Discarded, pattern.span, message, help);
    }

    /// `whole` stands for `e.field`, and leaves out the linear field at `position`.
    pub(in crate::split) fn discarded_field(&mut self, whole: &Pattern, position: usize) {
        // One report is enough, for the first.
        let is_lost = |part: &&Pattern| {
            matches!(part.kind, PatternKind::Ignore(_)) && part.ty.is_linear() && !part.ty.mentions(&Type::is_error)
        };
        let parts = whole.children();
        if parts.iter().position(is_lost) != Some(position) {
            return;
        }
        let name = match *whole.ty.pre {
            Pretype::Data(id, _) => self.program[id].variants[0].fields[position].name.as_ref(),
            _ => None,
        };
        let name = name.map_or(position.to_string(), |name| name.text.clone());
        let ty = self.show(&parts[position].ty);
        let message = format!("taking one field would discard the field `{name}`, a linear `{ty}`");
        let help = format!(
            "take the whole apart with `let`; or only read the field, as in `hi {}`, and consume the whole later",
            self.quote(whole.span).unwrap_or("value.field".to_owned())
        );
        self.error(Code::Discarded, whole.span, message, help);
    }

    pub(in crate::split) fn check_drop(&mut self, value: &Term) {
        let program = self.program;
        let ty = &value.ty;
        let x = value.as_use().map(|mention| self.name(mention.var));
        let is_resource = |it: &Type| match *it.pre {
            Pretype::Extern(id, _) => it.is_linear() && !program[id].abilities.drop,
            Pretype::Data(id, _) => {
                it.is_linear() && program[id].is_extern && !program[id].declared.is_some_and(|it| it.drop)
            }
            _ => false,
        };
        let sealed = program.sealed_resource(ty).map(|id| &program[id].name.text);
        let sealed = sealed.map(|name| format!("`{name}` has a private field, and does not declare `drop`"));
        let reason = match &*ty.pre {
            _ if value.is_error() || self.has_drop(ty) => return,
            _ if sealed.is_some() => sealed.as_deref().unwrap_or_default(),
            Pretype::Extern(..) if is_resource(ty) => "only an operator can finish with a value of an extern type",
            Pretype::Data(..) if is_resource(ty) => "its extern declaration does not give it `drop`",
            Pretype::Param(_) => "a type parameter may stand for a function or a resource",
            Pretype::Function(..) => "a function may own values that must be consumed",
            _ if program.holds(ty, is_resource) => "it holds a value of an extern type",
            _ => "it may hold a function, which may own values that must be consumed",
        };
        let what = x.as_ref().map_or("this".to_owned(), |x| format!("`{x}`"));
        let message = format!("cannot drop {what}, of type `{}`: {reason}", self.show(ty));
        let help = match (&*ty.pre, x) {
            (Pretype::Param(_), _) => {
                format!("return it or pass it on; or bound its type: `<{}: drop>`", self.show(ty))
            }
            (_, Some(x)) => self.how_to_finish(&x, ty),
            (_, None) => format!("name it with `let x = ...;`, then {}", self.how_to_finish("x", ty)),
        };
        self.error(Code::CannotDrop, value.span, message, help);
    }

    /// An assignment or an update of a place whose type has no `drop`.
    pub(in crate::split) fn drops_old_value(&mut self, ty: &Type, span: Span, is_assignment: bool) {
        let (what, place) = match self.quote(span).filter(|_| is_assignment) {
            Some(place) => (format!("assigning to `{place}`"), place),
            None => ("this".to_owned(), "a[i]".to_owned()),
        };
        let message = format!("{what} would drop the old value, but `{}` has no `drop`", self.show(ty));
        let help =
            format!("take it out with `let old = replace({place}, new);`, then {}", self.how_to_consume("old", ty));
        self.error(Code::CannotDrop, span, message, help);
    }

    pub(in crate::split) fn place_as_value(&mut self, place: &Place, position: Position) {
        let ty = place.ty();
        let x = self.quote(place.span()).unwrap_or("place".to_owned());
        let whole = self.cite(place.root.span);
        let origin = place.var().map_or(Origin::Owned, |var| self.program[var].origin);
        if let Some(var) = place.var().filter(|_| !place.has_index() && !self.has_drop(ty)) {
            // The resource was meant to go here, so that it is still there later is the same mistake.
            let later = std::mem::take(&mut self.variables[var.0].lost_fields);
            self.errors.retain(|error| error.code != Code::Discarded || !later.contains(&error.span));
        }
        let mut help = match origin {
            _ if self.is_cheap(ty) => format!("use a copy: `id({x})`"),
            Origin::Owned if !place.has_index() => {
                format!("take {whole} apart with `let`, and use its parts from then on")
            }
            Origin::Owned | Origin::Mut => format!("take it out with `replace({x}, new)`"),
            _ => "read it where it is, with an operator, a `match` or a `hi` parameter".to_owned(),
        };
        if self.may_copy(ty) && !self.is_cheap(ty) && position != Position::Dropped {
            help += &format!("; if {whole} must keep it too, use a copy: `id({x})`");
        }
        let message = format!("`{x}` is hidden, being a part of {whole}: it can be read, but not moved out");
        self.error(Code::HiddenAsValue, place.span(), message, help);
    }

    /// `array[i <- v]` drops an element, and copies the others if `array` is hidden by its `later` uses.
    pub(in crate::split) fn check_update(&mut self, array: &Term, later: Option<Later>, span: Span) {
        let Some(element) = array.ty.element() else { return };
        if !self.has_drop(element) {
            return self.drops_old_value(element, span, false);
        }
        let Some(root) = array.root().filter(|_| array.read() == Pseudo::Hi) else { return };
        let a = self.quote(array.span).unwrap_or("a".to_owned());
        let origin = self.program[root.var].origin;
        let is_asked_for = root.mark == Some(Pseudo::Hi) || matches!(origin, Origin::Lent | Origin::PartOf(_));
        let is_clonable = self.program.is_clonable(element, &self.generics);
        if is_asked_for && is_clonable {
            return;
        }
        if is_asked_for {
            let element = self.show(element);
            let message = format!("this update copies all of `{a}`, which is hidden, but `{element}` has no `Clone`");
            let help = "own the array, or take it `mut` and assign to it; or bound the type parameter by `Clone`";
            return self.error(Code::SilentCopy, array.span, message, help);
        }
        let message = format!("this update copies all of `{a}`, since `{a}` is still needed afterwards");
        let later = later.filter(|_| origin == Origin::Owned);
        let mut help = match later.filter(|later| !later.needs_value && later.next.reader.is_some()) {
            Some(later) => self.read_first(&a, later),
            None => format!("change it in place: `{a}[i] = v;`"),
        };
        if is_clonable && !self.in_place {
            help += &format!("; if both arrays are needed, say so: `hi {a}[i <- v]`");
        }
        let mut diagnostic = Diagnostic::new(Code::SilentCopy, array.span, message, help);
        diagnostic.note = later.map(|later| (later.next.span, format!("`{a}` is needed again here")));
        if is_clonable { self.warnings.push(diagnostic) } else { self.errors.push(diagnostic) }
    }
}
