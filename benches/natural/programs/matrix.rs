//! The product of two square matrices of floats, each in one array, a row at a time.

use super::{Side, Suite, random};

mod wl {
    wlt::wl! {
        #![implicit]

        pub fn product(a: hi array<f64>, b: hi array<f64>, n: int) -> array<f64> {
            let mut c = array![0.0; n * n];
            for i in 0..n {
                for k in 0..n {
                    let factor = a[i * n + k];
                    for j in 0..n {
                        c[i * n + j] += factor * b[k * n + j];
                    }
                }
            }
            c
        }
    }
}

fn product(a: &[f64], b: &[f64], n: usize) -> Vec<f64> {
    let mut c = vec![0.0; n * n];
    for i in 0..n {
        for k in 0..n {
            let factor = a[i * n + k];
            for j in 0..n {
                c[i * n + j] += factor * b[k * n + j];
            }
        }
    }
    c
}

const ORDER: usize = 120;

fn matrices() -> (Vec<f64>, Vec<f64>, usize) {
    let cells: Vec<f64> = random(2 * ORDER * ORDER, 1000).iter().map(|&n| n as f64 / 7.0).collect();
    let (a, b) = cells.split_at(ORDER * ORDER);
    (a.to_vec(), b.to_vec(), ORDER)
}

pub fn run(suite: &mut impl Suite) {
    let numbers = |cells: Vec<f64>| cells.iter().map(|cell| cell.to_bits() as i64).collect();
    suite.compare(
        "matrix product",
        Side { input: &matrices, run: |(a, b, n)| wl::product(&a, &b, n as i64), numbers },
        Side { input: &matrices, run: |(a, b, n)| product(&a, &b, n), numbers },
    );
}
