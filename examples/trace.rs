//! Looks inside a small program: its marks, its signature, its typing derivation and its run.
//!
//! `cargo run --example trace`

fn main() {
    let program = wlt::wl_program! {
        #![implicit]

        fn bump(a: array, i: int) -> array {
            a[i <- a[i] + 1]
        }

        bump(range(3), 1)
    };
    println!("With every mark and all bookkeeping written out:\n\n{program}\n");
    println!("Signature:\n\n{}\n", program.signature());
    println!("Derivation:\n\n{}\n", program.derivation());
    println!("Trace:\n\n{}", program.trace());
}
