//! A calculator by recursive descent, with a cursor that changes and errors that `?` passes on.

use super::{Side, Suite};

mod wl {
    wlt::wl! {
        #![implicit]

        struct Parser { text: array<u8>, at: int }

        impl Parser {
            fn peek(&self) -> Option<u8> {
                if self.at < len(self.text) { Some(self.text[self.at]) } else { None }
            }

            fn eat(&mut self, wanted: u8) -> bool {
                while self.peek() == Some(b' ') { self.at += 1; }
                let found = self.peek() == Some(wanted);
                if found { self.at += 1; }
                found
            }

            fn number(&mut self) -> Result<int, str> {
                let start = self.at;
                let mut value = 0;
                while let Some(digit @ b'0'..=b'9') = self.peek() {
                    value = value * 10 + (digit - b'0') as int;
                    self.at += 1;
                }
                if self.at == start { return Err(format!("expected a number at {start}")); }
                Ok(value)
            }

            fn factor(&mut self) -> Result<int, str> {
                if !self.eat(b'(') { return self.number(); }
                let value = self.sum()?;
                if !self.eat(b')') { return Err(format!("expected `)` at {}", self.at)); }
                Ok(value)
            }

            fn product(&mut self) -> Result<int, str> {
                let mut value = self.factor()?;
                while self.eat(b'*') { value = wrapping_mul(value, self.factor()?); }
                Ok(value)
            }

            fn sum(&mut self) -> Result<int, str> {
                let mut value = self.product()?;
                loop {
                    if self.eat(b'+') {
                        value = wrapping_add(value, self.product()?);
                    } else if self.eat(b'-') {
                        value = wrapping_sub(value, self.product()?);
                    } else {
                        return Ok(value);
                    }
                }
            }
        }

        pub fn calculate(text: array<u8>) -> Result<int, str> {
            let mut parser = Parser { text, at: 0 };
            let value = parser.sum()?;
            if parser.at < len(parser.text) { return Err(format!("expected an operator at {}", parser.at)); }
            Ok(value)
        }
    }
}

struct Parser {
    text: Vec<u8>,
    at: usize,
}

impl Parser {
    fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    fn eat(&mut self, wanted: u8) -> bool {
        while self.peek() == Some(b' ') {
            self.at += 1;
        }
        let found = self.peek() == Some(wanted);
        if found {
            self.at += 1;
        }
        found
    }

    fn number(&mut self) -> Result<i64, String> {
        let start = self.at;
        let mut value = 0;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            value = value * 10 + i64::from(digit - b'0');
            self.at += 1;
        }
        if self.at == start {
            return Err(format!("expected a number at {start}"));
        }
        Ok(value)
    }

    fn factor(&mut self) -> Result<i64, String> {
        if !self.eat(b'(') {
            return self.number();
        }
        let value = self.sum()?;
        if !self.eat(b')') {
            return Err(format!("expected `)` at {}", self.at));
        }
        Ok(value)
    }

    fn product(&mut self) -> Result<i64, String> {
        let mut value = self.factor()?;
        while self.eat(b'*') {
            value = value.wrapping_mul(self.factor()?);
        }
        Ok(value)
    }

    fn sum(&mut self) -> Result<i64, String> {
        let mut value = self.product()?;
        loop {
            if self.eat(b'+') {
                value = value.wrapping_add(self.product()?);
            } else if self.eat(b'-') {
                value = value.wrapping_sub(self.product()?);
            } else {
                return Ok(value);
            }
        }
    }
}

fn calculate(text: Vec<u8>) -> Result<i64, String> {
    let mut parser = Parser { text, at: 0 };
    let value = parser.sum()?;
    if parser.at < parser.text.len() {
        return Err(format!("expected an operator at {}", parser.at));
    }
    Ok(value)
}

fn formula(numbers: usize, random: &mut fastrand::Rng) -> String {
    if numbers == 1 {
        return random.u32(1..10_000).to_string();
    }
    let split = random.usize(1..numbers);
    let (left, right) = (formula(split, random), formula(numbers - split, random));
    let operator = ['+', '-', '*'][random.usize(0..3)];
    if random.bool() { format!("({left} {operator} {right})") } else { format!("{left} {operator} {right}") }
}

pub fn run(suite: &mut impl Suite) {
    let text = formula(30_000, &mut fastrand::Rng::with_seed(1)).into_bytes();
    let numbers = |result: Result<i64, String>| vec![result.expect("the formula is well formed")];
    suite.compare(
        "parser",
        Side { input: &|| text.clone(), run: wl::calculate, numbers },
        Side { input: &|| text.clone(), run: calculate, numbers },
    );
}
