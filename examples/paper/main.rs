//! Runs the paper's programs and sets their measured memory cost beside what the paper claims.

mod programs;
mod studies;

use wlt::{Column, CostTable};

fn main() {
    println!("C = cells created - cells freed, for the linear program (C_li) and its unrestricted twin (C_un).");
    println!("Every result has been checked. The sorts get a reversed array, and make about n²/2 calls.");
    for study in studies::all() {
        print!("\n{:<12}", study.name);
        study.li.rows().iter().for_each(|row| print!("{:>10}", format!("n={}", row.size)));
        println!("   fitted   paper");
        print_line("C_li", &study.li, study.claims[0]);
        print_line("C_un", &study.un, study.claims[1]);
    }
}

fn print_line(title: &str, table: &CostTable, claim: &str) {
    print!("  {title:<10}");
    table.rows().iter().for_each(|row| print!("{:>10}", row.cost.balance()));
    println!("   n^{:.2}   {claim}", table.growth(Column::Balance).unwrap_or(f64::NAN));
}

#[test]
fn the_costs_are_those_worked_out_from_the_paper() {
    let [fib, mapa, map, sort, sort_linear] = studies::all();
    let follows = |table: &CostTable, formula: fn(i64) -> i64| {
        table.rows().iter().for_each(|row| assert_eq!(row.cost.balance(), formula(row.size as i64)));
    };
    follows(&fib.li, |_| 3);
    follows(&fib.un, |n| 7 * n + 5);
    follows(&mapa.li, |_| 0);
    follows(&mapa.un, |n| n * n + 7 * n + 2);
    follows(&map.li, |_| 0);
    follows(&map.un, |n| 3 * n + 1);
    follows(&sort.li, |n| (n * n + n) / 2 - 1);
    follows(&sort_linear.li, |_| -2);
    let at_10_and_80 = |table: &CostTable| [0, 3].map(|row| table.rows()[row].cost.balance());
    assert_eq!(at_10_and_80(&sort.un), [1_466, 540_921]);
    assert_eq!(at_10_and_80(&sort_linear.un), [1_277, 528_202]);
}
