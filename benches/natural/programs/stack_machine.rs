//! A stack machine over an array of instructions, which counts the steps of Collatz sequences.

use super::{Side, Suite};

mod wl {
    wlt::wl! {
        #![implicit]

        #[derive(Clone, Copy)]
        pub enum Op {
            Push(int), Load(int), Store(int),
            Add, Multiply, Divide, Remainder,
            Jump(int), JumpIfZero(int), Halt,
        }

        /// `None` if the stack runs out.
        pub fn execute(code: hi array<Op>) -> Option<int> {
            let mut stack = array![];
            let mut variables = array![0; 8];
            let mut next = 0;
            loop {
                let op = code[next];
                next += 1;
                match op {
                    Op::Push(n) => stack.push(n),
                    Op::Load(slot) => stack.push(variables[slot]),
                    Op::Store(slot) => variables[slot] = stack.pop()?,
                    Op::Add => {
                        let (b, a) = (stack.pop()?, stack.pop()?);
                        stack.push(a + b);
                    }
                    Op::Multiply => {
                        let (b, a) = (stack.pop()?, stack.pop()?);
                        stack.push(a * b);
                    }
                    Op::Divide => {
                        let (b, a) = (stack.pop()?, stack.pop()?);
                        stack.push(a / b);
                    }
                    Op::Remainder => {
                        let (b, a) = (stack.pop()?, stack.pop()?);
                        stack.push(a % b);
                    }
                    Op::Jump(target) => next = target,
                    Op::JumpIfZero(target) => if stack.pop()? == 0 { next = target; },
                    Op::Halt => return stack.pop(),
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Op {
    Push(i64),
    Load(usize),
    Store(usize),
    Add,
    Multiply,
    Divide,
    Remainder,
    Jump(usize),
    JumpIfZero(usize),
    Halt,
}

fn execute(code: &[Op]) -> Option<i64> {
    let mut stack = Vec::new();
    let mut variables = [0; 8];
    let mut next = 0;
    loop {
        let op = code[next];
        next += 1;
        match op {
            Op::Push(n) => stack.push(n),
            Op::Load(slot) => stack.push(variables[slot]),
            Op::Store(slot) => variables[slot] = stack.pop()?,
            Op::Add => {
                let (b, a) = (stack.pop()?, stack.pop()?);
                stack.push(a + b);
            }
            Op::Multiply => {
                let (b, a) = (stack.pop()?, stack.pop()?);
                stack.push(a * b);
            }
            Op::Divide => {
                let (b, a) = (stack.pop()?, stack.pop()?);
                stack.push(a / b);
            }
            Op::Remainder => {
                let (b, a) = (stack.pop()?, stack.pop()?);
                stack.push(a % b);
            }
            Op::Jump(target) => next = target,
            Op::JumpIfZero(target) => {
                if stack.pop()? == 0 {
                    next = target;
                }
            }
            Op::Halt => return stack.pop(),
        }
    }
}

/// The steps from each of 1 to 400 down to 1, in either side's instructions. The slots are `start`, `n` and `steps`.
macro_rules! collatz {
    ($($op:ident)::+) => {{
        use $($op)::+::*;
        [
            &[Push(400), Store(0)][..],
            &[Load(0), JumpIfZero(35), Load(0), Store(1)], // 2: while start != 0, n = start
            &[Load(1), Push(-1), Add, JumpIfZero(30)], // 6: while n != 1
            &[Load(2), Push(1), Add, Store(2)], // 10: steps += 1
            &[Load(1), Push(2), Remainder, JumpIfZero(25)], // 14: if n is odd
            &[Load(1), Push(3), Multiply, Push(1), Add, Store(1), Jump(6)], // 18: n = 3 * n + 1
            &[Load(1), Push(2), Divide, Store(1), Jump(6)], // 25: else n /= 2
            &[Load(0), Push(-1), Add, Store(0), Jump(2)], // 30: start -= 1
            &[Load(2), Halt], // 35
        ]
        .concat()
    }};
}

fn value<I>((value, _input): (Option<i64>, I)) -> Vec<i64> {
    vec![value.expect("the stack does not run out")]
}

pub fn run(suite: &mut impl Suite) {
    suite.compare(
        "stack machine",
        Side { input: &|| collatz!(wl::Op), run: |code| (wl::execute(&code), code), numbers: value },
        Side { input: &|| collatz!(Op), run: |code| (execute(&code), code), numbers: value },
    );
}
