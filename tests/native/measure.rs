use crate::programs::{fib, sort_linear};
use wlt::{Column, CostTable};

fn fib_table(sizes: &[usize]) -> CostTable {
    wlt::measure(sizes.iter().copied(), |n| n as i64, fib::li::fib, fib::li::fib_in)
}

#[test]
fn a_table_has_the_counts_of_the_call_alone() {
    let cost = fib_table(&[10]).rows()[0].cost;
    assert_eq!((cost.input, cost.created, cost.freed, cost.peak, cost.balance()), (1, 75, 72, 4, 3));
}

#[test]
fn growth_is_fitted_whatever_the_order_of_the_sizes() {
    let table = fib_table(&[4000, 0, 1000, 1000, 2000]);
    assert!((table.growth(Column::Created).unwrap() - 1.0).abs() < 0.01);
    assert_eq!(table.growth(Column::Balance), Some(0.0));
}

#[test]
fn a_negative_constant_does_not_grow() {
    let table = wlt::measure(
        [4, 8, 16],
        |n| (vec![0; n], n as i64),
        |(a, n)| sort_linear::li::sort(a, 0, n),
        |(a, n), meter| sort_linear::li::sort_in(a, 0, n, meter),
    );
    assert_eq!((table.rows()[2].cost.balance(), table.growth(Column::Balance)), (-2, Some(0.0)));
}

#[test]
fn one_size_has_no_growth() {
    for sizes in [&[][..], &[5], &[0, 5], &[5, 5]] {
        let table = fib_table(sizes);
        assert_eq!(table.growth(Column::Peak), None);
        assert!(table.to_string().ends_with('-'));
    }
}

/// The lines of `text` without their last column, which is a time.
fn untimed(text: &str, separator: &str) -> Vec<String> {
    text.lines().map(|line| line.rsplit_once(separator).unwrap().0.trim_end().to_owned()).collect()
}

#[test]
fn it_prints_and_writes_csv() {
    let (table, mut csv) = (fib_table(&[10, 100]), Vec::new());
    table.write_csv(&mut csv).unwrap();
    let csv = String::from_utf8(csv).unwrap();
    assert_eq!(untimed(&csv, ","), ["size,input,created,freed,peak,balance", "10,1,75,72,4,3", "100,1,705,702,4,3"]);
    let printed = [
        "     n  created   freed    peak  balance",
        "    10       75      72       4        3",
        "   100      705     702       4        3",
        "growth   n^0.97  n^0.99  n^0.00   n^0.00",
    ];
    assert_eq!(untimed(&table.to_string(), "  "), printed);
}

#[test]
fn a_failed_write_is_reported() {
    assert!(fib_table(&[1]).write_csv(&mut [0u8; 8][..]).is_err());
}
