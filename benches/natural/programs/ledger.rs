//! A ledger of accounts: structs with methods, and orders that can fail with `?`.

use super::{Side, Suite, random};

mod wl {
    wlt::wl! {
        #![implicit]

        pub enum Order {
            Deposit { to: int, amount: int },
            Withdraw { from: int, amount: int },
            Transfer { from: int, to: int, amount: int },
        }

        enum Refusal { Unknown, OverLimit, Short(int) }

        struct Account { number: int, balance: int, limit: Option<int>, history: array }

        impl Account {
            fn book(&mut self, change: int) {
                self.balance += change;
                self.history.push(change);
            }

            fn withdraw(&mut self, amount: int) -> Result<(), Refusal> {
                if self.limit.is_some_and(|limit| amount > limit) { return Err(Refusal::OverLimit); }
                if amount > self.balance { return Err(Refusal::Short(amount - self.balance)); }
                self.book(-amount);
                Ok(())
            }
        }

        struct Ledger { accounts: array<Account> }

        impl Ledger {
            fn open(&mut self, number: int, limit: Option<int>) {
                self.accounts.push(Account { number, balance: 0, limit, history: array![] });
            }

            fn find(&self, number: int) -> Option<int> {
                for (at, account) in self.accounts.iter().enumerate() {
                    if account.number == number { return Some(at); }
                }
                None
            }

            fn apply(&mut self, order: hi Order) -> Result<(), Refusal> {
                match order {
                    Order::Deposit { to, amount } => {
                        let to = self.find(to).ok_or(Refusal::Unknown)?;
                        self.accounts[to].book(amount);
                    }
                    Order::Withdraw { from, amount } => {
                        let from = self.find(from).ok_or(Refusal::Unknown)?;
                        self.accounts[from].withdraw(amount)?;
                    }
                    Order::Transfer { from, to, amount } => {
                        let from = self.find(from).ok_or(Refusal::Unknown)?;
                        let to = self.find(to).ok_or(Refusal::Unknown)?;
                        self.accounts[from].withdraw(amount)?;
                        self.accounts[to].book(amount);
                    }
                }
                Ok(())
            }
        }

        /// What was refused, then each account's balance and number of bookings.
        pub fn settle(orders: hi array<Order>, accounts: int) -> array {
            let mut ledger = Ledger { accounts: array![] };
            for number in 0..accounts {
                ledger.open(number, if number % 3 == 0 { Some(800) } else { None });
            }
            let (mut unknown, mut over_limit, mut missing) = (0, 0, 0);
            for order in orders {
                match ledger.apply(order) {
                    Ok(()) => {}
                    Err(Refusal::Unknown) => unknown += 1,
                    Err(Refusal::OverLimit) => over_limit += 1,
                    Err(Refusal::Short(by)) => missing += by,
                }
            }
            let mut summary = array![unknown, over_limit, missing];
            for account in ledger.accounts {
                summary.push(account.balance);
                summary.push(account.history.len());
            }
            summary
        }
    }
}

enum Order {
    Deposit { to: i64, amount: i64 },
    Withdraw { from: i64, amount: i64 },
    Transfer { from: i64, to: i64, amount: i64 },
}

enum Refusal {
    Unknown,
    OverLimit,
    Short(i64),
}

struct Account {
    number: i64,
    balance: i64,
    limit: Option<i64>,
    history: Vec<i64>,
}

impl Account {
    fn book(&mut self, change: i64) {
        self.balance += change;
        self.history.push(change);
    }

    fn withdraw(&mut self, amount: i64) -> Result<(), Refusal> {
        if self.limit.is_some_and(|limit| amount > limit) {
            return Err(Refusal::OverLimit);
        }
        if amount > self.balance {
            return Err(Refusal::Short(amount - self.balance));
        }
        self.book(-amount);
        Ok(())
    }
}

struct Ledger {
    accounts: Vec<Account>,
}

impl Ledger {
    fn open(&mut self, number: i64, limit: Option<i64>) {
        self.accounts.push(Account { number, balance: 0, limit, history: Vec::new() });
    }

    fn find(&self, number: i64) -> Option<usize> {
        self.accounts.iter().position(|account| account.number == number)
    }

    fn apply(&mut self, order: &Order) -> Result<(), Refusal> {
        match *order {
            Order::Deposit { to, amount } => {
                let to = self.find(to).ok_or(Refusal::Unknown)?;
                self.accounts[to].book(amount);
            }
            Order::Withdraw { from, amount } => {
                let from = self.find(from).ok_or(Refusal::Unknown)?;
                self.accounts[from].withdraw(amount)?;
            }
            Order::Transfer { from, to, amount } => {
                let from = self.find(from).ok_or(Refusal::Unknown)?;
                let to = self.find(to).ok_or(Refusal::Unknown)?;
                self.accounts[from].withdraw(amount)?;
                self.accounts[to].book(amount);
            }
        }
        Ok(())
    }
}

fn settle(orders: &[Order], accounts: i64) -> Vec<i64> {
    let mut ledger = Ledger { accounts: Vec::new() };
    for number in 0..accounts {
        ledger.open(number, (number % 3 == 0).then_some(800));
    }
    let (mut unknown, mut over_limit, mut missing) = (0, 0, 0);
    for order in orders {
        match ledger.apply(order) {
            Ok(()) => {}
            Err(Refusal::Unknown) => unknown += 1,
            Err(Refusal::OverLimit) => over_limit += 1,
            Err(Refusal::Short(by)) => missing += by,
        }
    }
    let mut summary = vec![unknown, over_limit, missing];
    for account in ledger.accounts {
        summary.extend([account.balance, account.history.len() as i64]);
    }
    summary
}

/// They name 17 accounts, of which 16 are opened.
fn orders() -> Vec<Order> {
    let order = |n: &[i64]| {
        let (from, to, amount) = (n[0] % 17, n[1] % 17, 1 + n[2] % 1_000);
        match n[3] % 3 {
            0 => Order::Deposit { to, amount },
            1 => Order::Withdraw { from, amount },
            _ => Order::Transfer { from, to, amount },
        }
    };
    random(30_000 * 4, 1 << 30).chunks(4).map(order).collect()
}

fn convert(order: Order) -> wl::Order {
    match order {
        Order::Deposit { to, amount } => wl::Order::Deposit { to, amount },
        Order::Withdraw { from, amount } => wl::Order::Withdraw { from, amount },
        Order::Transfer { from, to, amount } => wl::Order::Transfer { from, to, amount },
    }
}

pub fn run(suite: &mut impl Suite) {
    let converted = || orders().into_iter().map(convert).collect::<Vec<_>>();
    suite.compare(
        "ledger",
        Side { input: &converted, run: |orders| (wl::settle(&orders, 16), orders), numbers: |(summary, _)| summary },
        Side { input: &orders, run: |orders| (settle(&orders, 16), orders), numbers: |(summary, _)| summary },
    );
}
