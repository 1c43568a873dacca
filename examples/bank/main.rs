//! A bank transfer on SQLite. Every path must commit or roll back: one that forgets does not compile.

use rusqlite::{Connection, OptionalExtension, Transaction};

wlt::wl! {
    #![implicit]
    extern {
        type Db<'a>: drop = &'a mut Connection;
        type Tx<'a> = Transaction<'a>;
        type SqlError: drop = rusqlite::Error;

        fn transaction(self: Db) -> Result<Tx, SqlError>;
        fn balance(self: hi Tx, account: int) -> Result<Option<int>, SqlError> =
            |tx, id| tx.query_row("SELECT balance FROM accounts WHERE id = ?1", [id], |row| row.get(0)).optional();
        fn add(self: hi Tx, account: int, amount: int) -> Result<(), SqlError> =
            |tx, id, n| tx.execute("UPDATE accounts SET balance = balance + ?2 WHERE id = ?1", [id, n]).map(drop);
        // Only these two take a `Tx`, so they are the only ways to be done with one.
        fn commit(self: Tx) -> Result<(), SqlError>;
        fn rollback(self: Tx) -> Result<(), SqlError>;
    }

    #[derive(PartialEq)]
    enum Failure {
        NotPositive,
        NoAccount(int),
        Overdrawn { account: int, short_by: int },
        Sql(SqlError),
        NotRolledBack { after: Failure, error: SqlError },
    }

    /// Moves `amount` between two accounts, or changes nothing.
    fn transfer(db: Db, from: int, to: int, amount: int) -> Result<(), Failure> {
        if amount <= 0 { return Err(Failure::NotPositive); }
        let tx = db.transaction()?;
        // Outside a `try`, these `?`s would leave with `tx` still open, and would not compile.
        let booked = try { post(tx, from, -amount)?; post(tx, to, amount)?; };
        let Err(failure) = booked else { return Ok(tx.commit()?) };
        match tx.rollback() {
            Ok(()) => Err(failure),
            Err(error) => Err(Failure::NotRolledBack { after: failure, error }),
        }
    }

    /// With a `hi` transaction, this can run statements but can neither commit nor roll back.
    fn post(tx: hi Tx, account: int, amount: int) -> Result<(), Failure> {
        let Some(held) = tx.balance(account)? else { return Err(Failure::NoAccount(account)) };
        let left = held.saturating_add(amount);
        if left < 0 { return Err(Failure::Overdrawn { account, short_by: -left }); }
        Ok(tx.add(account, amount)?)
    }
}

impl From<rusqlite::Error> for Failure {
    fn from(error: rusqlite::Error) -> Self {
        Failure::Sql(error)
    }
}

fn open_bank() -> rusqlite::Result<Connection> {
    let db = Connection::open_in_memory()?;
    db.execute_batch(
        "CREATE TABLE accounts (id INTEGER PRIMARY KEY, balance INTEGER NOT NULL) STRICT;
         INSERT INTO accounts VALUES (1, 100), (2, 50);",
    )?;
    Ok(db)
}

fn balances(db: &Connection) -> rusqlite::Result<Vec<i64>> {
    db.prepare("SELECT balance FROM accounts ORDER BY id")?.query_map([], |row| row.get(0))?.collect()
}

fn main() -> rusqlite::Result<()> {
    let mut db = open_bank()?;
    for (from, to, amount) in [(1, 2, 30), (1, 2, 500), (1, 9, 10)] {
        let outcome = transfer(&mut db, from, to, amount);
        println!("{amount} from {from} to {to}: {outcome:?}, leaving {:?}", balances(&db)?);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The outcome of one transfer on a new bank, and the balances after it.
    fn attempt(setup: &str, from: i64, to: i64, amount: i64) -> (Result<(), Failure>, Vec<i64>) {
        let mut db = open_bank().unwrap();
        db.execute_batch(setup).unwrap();
        let outcome = transfer(&mut db, from, to, amount);
        assert!(db.is_autocommit(), "a transaction is still open");
        (outcome, balances(&db).unwrap())
    }

    #[test]
    fn a_transfer_commits() {
        assert_eq!(attempt("", 1, 2, 100), (Ok(()), vec![0, 150]));
    }

    #[test]
    fn a_refusal_changes_nothing() {
        assert_eq!(attempt("", 1, 2, 130), (Err(Failure::Overdrawn { account: 1, short_by: 30 }), vec![100, 50]));
        assert_eq!(attempt("", 1, 2, -5), (Err(Failure::NotPositive), vec![100, 50]));
    }

    #[test]
    fn the_debit_is_rolled_back_if_the_credit_fails() {
        assert_eq!(attempt("", 1, 9, 10), (Err(Failure::NoAccount(9)), vec![100, 50]));
        let (outcome, left) = attempt(&freeze("ABORT"), 1, 2, 10);
        assert!(matches!(&outcome, Err(Failure::Sql(error)) if error.to_string() == "frozen"), "{outcome:?}");
        assert_eq!(left, [100, 50]);
    }

    #[test]
    fn a_failed_rollback_keeps_both_errors() {
        // SQLite has ended the transaction itself, so there is none left to roll back.
        let (outcome, left) = attempt(&freeze("ROLLBACK"), 1, 2, 10);
        let Err(Failure::NotRolledBack { after, error }) = outcome else { panic!("{outcome:?}") };
        assert!(matches!(&*after, Failure::Sql(error) if error.to_string() == "frozen"));
        assert!(error.to_string().contains("no transaction is active"));
        assert_eq!(left, [100, 50]);
    }

    #[test]
    fn a_failed_commit_is_reported() {
        // A deferred constraint is checked only by the commit.
        let setup = "PRAGMA foreign_keys = ON;
            CREATE TABLE audit (account REFERENCES accounts DEFERRABLE INITIALLY DEFERRED);
            CREATE TRIGGER a AFTER UPDATE ON accounts BEGIN INSERT INTO audit VALUES (9); END";
        let (outcome, left) = attempt(setup, 1, 2, 10);
        let Err(Failure::Sql(error)) = outcome else { panic!("{outcome:?}") };
        assert!(error.to_string().contains("FOREIGN KEY"));
        assert_eq!(left, [100, 50]);
    }

    fn freeze(how: &str) -> String {
        format!("CREATE TRIGGER f BEFORE UPDATE ON accounts WHEN old.id = 2 BEGIN SELECT RAISE({how}, 'frozen'); END")
    }
}
