//! A program that imports the library in `examples/shelf`. It lends a reader all the books that they
//! ask for, or none. Leave out the loop that puts the holds back, and it does not compile.

use shelf::stock::Stock;

wlt::wl! {
    #![implicit]

    use shelf::list::{map, reverse};
    use shelf::stock::{Refusal, Stock};

    fn lend_all(stock: mut Stock, titles: hi array<str>) -> Result<list<str>, Refusal> {
        let mut holds = [];
        let held: Result<(), Refusal> = try {
            for title in titles {
                let hold = stock.hold(title)?;
                holds = [hold, ..holds];
            }
        };
        if let Err(refusal) = held {
            for hold in holds { stock.put_back(hold); }
            return Err(refusal);
        }
        Ok(map(reverse(holds), |hold| hold.lend()))
    }
}

fn stock() -> Stock {
    let mut stock = Stock::new();
    for (title, copies) in [("Persuasion", 1), ("Emma", 2), ("Middlemarch", 1)] {
        stock.add(title.to_owned(), copies);
    }
    stock
}

fn main() {
    let mut stock = stock();
    for wanted in [["Emma", "Persuasion"], ["Middlemarch", "Persuasion"]] {
        let outcome = lend_all(&mut stock, &wanted.map(String::from));
        println!("{wanted:?}: {outcome:?}, which leaves {:?}", stock.listing());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use shelf::stock::Refusal;

    #[test]
    fn all_the_books_are_lent_in_order() {
        let mut stock = stock();
        let lent = lend_all(&mut stock, &["Persuasion", "Emma"].map(String::from));
        assert_eq!(lent.map(Vec::from), Ok(vec!["Persuasion".to_owned(), "Emma".to_owned()]));
        assert_eq!(stock.listing(), ["1 Emma", "1 Middlemarch", "0 Persuasion"]);
    }

    #[test]
    fn a_refusal_midway_puts_back_what_was_on_hold() {
        let refusals =
            [("Persuasion", Refusal::NoneLeft("Persuasion".into())), ("Ulysses", Refusal::Unknown("Ulysses".into()))];
        for (third, refusal) in refusals {
            let mut stock = stock();
            let lent = lend_all(&mut stock, &["Emma", "Persuasion", third, "Middlemarch"].map(String::from));
            assert_eq!(lent.err(), Some(refusal));
            assert_eq!(stock.listing(), ["2 Emma", "1 Middlemarch", "1 Persuasion"]);
        }
    }
}
