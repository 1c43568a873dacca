#![unrestricted]

fn f(x: int) -> (int, int) { (x, x) }

extern { type Tx; } //~ WL026

extern {
    type Tx; //~ WL026
    fn begin() -> Tx;
}
fn f() { begin(); }
