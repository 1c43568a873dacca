//! An evaluator over a hidden tree, and a simplifier that rewrites an owned one.

use super::{Side, Suite, first};

mod wl {
    wlt::wl! {
        #![implicit]

        pub enum Expr { Number(int), Variable(int), Negate(Expr), Add(Expr, Expr), Multiply(Expr, Expr) }

        /// The seed decides the shape.
        pub fn grow(size: int, seed: int) -> Expr {
            let next = seed * 48_271 % 2_147_483_647;
            if size <= 1 {
                return if next % 2 == 0 { Expr::Number(next / 2 % 5) } else { Expr::Variable(next / 2 % 4) };
            }
            let left = 1 + next / 8 % (size - 1);
            match next % 8 {
                0 => Expr::Negate(grow(size - 1, next)),
                1..=4 => Expr::Add(grow(left, next), grow(size - left, next + 1)),
                _ => Expr::Multiply(grow(left, next), grow(size - left, next + 1)),
            }
        }

        pub fn evaluate(expr: hi Expr, variables: hi array) -> int {
            match expr {
                Expr::Number(n) => n,
                Expr::Variable(at) => variables[at],
                Expr::Negate(a) => wrapping_sub(0, evaluate(a, variables)),
                Expr::Add(a, b) => wrapping_add(evaluate(a, variables), evaluate(b, variables)),
                Expr::Multiply(a, b) => wrapping_mul(evaluate(a, variables), evaluate(b, variables)),
            }
        }

        pub fn simplify(expr: Expr) -> Expr {
            match expr {
                Expr::Negate(a) => match simplify(a) {
                    Expr::Number(n) => Expr::Number(wrapping_sub(0, n)),
                    a => Expr::Negate(a),
                },
                Expr::Add(a, b) => match (simplify(a), simplify(b)) {
                    (Expr::Number(m), Expr::Number(n)) => Expr::Number(wrapping_add(m, n)),
                    (Expr::Number(0), other) | (other, Expr::Number(0)) => other,
                    (a, b) => Expr::Add(a, b),
                },
                Expr::Multiply(a, b) => match (simplify(a), simplify(b)) {
                    (Expr::Number(m), Expr::Number(n)) => Expr::Number(wrapping_mul(m, n)),
                    (Expr::Number(1), other) | (other, Expr::Number(1)) => other,
                    (a, b) => Expr::Multiply(a, b),
                },
                leaf => leaf,
            }
        }

        pub fn size(expr: hi Expr) -> int {
            match expr {
                Expr::Number(_) | Expr::Variable(_) => 1,
                Expr::Negate(a) => 1 + size(a),
                Expr::Add(a, b) | Expr::Multiply(a, b) => 1 + size(a) + size(b),
            }
        }
    }
}

enum Expr {
    Number(i64),
    Variable(usize),
    Negate(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Multiply(Box<Expr>, Box<Expr>),
}

fn grow(size: i64, seed: i64) -> Expr {
    let next = seed * 48_271 % 2_147_483_647;
    if size <= 1 {
        return if next % 2 == 0 { Expr::Number(next / 2 % 5) } else { Expr::Variable(next as usize / 2 % 4) };
    }
    let left = 1 + next / 8 % (size - 1);
    match next % 8 {
        0 => Expr::Negate(grow(size - 1, next).into()),
        1..=4 => Expr::Add(grow(left, next).into(), grow(size - left, next + 1).into()),
        _ => Expr::Multiply(grow(left, next).into(), grow(size - left, next + 1).into()),
    }
}

fn evaluate(expr: &Expr, variables: &[i64]) -> i64 {
    match expr {
        Expr::Number(n) => *n,
        Expr::Variable(at) => variables[*at],
        Expr::Negate(a) => evaluate(a, variables).wrapping_neg(),
        Expr::Add(a, b) => evaluate(a, variables).wrapping_add(evaluate(b, variables)),
        Expr::Multiply(a, b) => evaluate(a, variables).wrapping_mul(evaluate(b, variables)),
    }
}

fn simplify(expr: Expr) -> Expr {
    match expr {
        Expr::Negate(a) => match simplify(*a) {
            Expr::Number(n) => Expr::Number(n.wrapping_neg()),
            a => Expr::Negate(a.into()),
        },
        Expr::Add(a, b) => match (simplify(*a), simplify(*b)) {
            (Expr::Number(m), Expr::Number(n)) => Expr::Number(m.wrapping_add(n)),
            (Expr::Number(0), other) | (other, Expr::Number(0)) => other,
            (a, b) => Expr::Add(a.into(), b.into()),
        },
        Expr::Multiply(a, b) => match (simplify(*a), simplify(*b)) {
            (Expr::Number(m), Expr::Number(n)) => Expr::Number(m.wrapping_mul(n)),
            (Expr::Number(1), other) | (other, Expr::Number(1)) => other,
            (a, b) => Expr::Multiply(a.into(), b.into()),
        },
        leaf => leaf,
    }
}

fn size(expr: &Expr) -> i64 {
    match expr {
        Expr::Number(_) | Expr::Variable(_) => 1,
        Expr::Negate(a) => 1 + size(a),
        Expr::Add(a, b) | Expr::Multiply(a, b) => 1 + size(a) + size(b),
    }
}

const VARIABLES: [i64; 4] = [3, -7, 11, 5];

pub fn run(suite: &mut impl Suite) {
    suite.compare(
        "expression: evaluate",
        Side {
            input: &|| (wl::grow(40_000, 1), VARIABLES),
            run: |(expr, variables)| (wl::evaluate(&expr, &variables), expr),
            numbers: first,
        },
        Side {
            input: &|| (grow(40_000, 1), VARIABLES),
            run: |(expr, variables)| (evaluate(&expr, &variables), expr),
            numbers: first,
        },
    );
    suite.compare(
        "expression: simplify",
        Side {
            input: &|| wl::grow(20_000, 1),
            run: wl::simplify,
            numbers: |expr| vec![wl::size(&expr), wl::evaluate(&expr, &VARIABLES)],
        },
        Side {
            input: &|| grow(20_000, 1),
            run: simplify,
            numbers: |expr| vec![size(&expr), evaluate(&expr, &VARIABLES)],
        },
    );
}
