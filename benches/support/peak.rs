//! The peak heap of one side. Including this file installs the counting allocator, so no timing may include it.

use crate::side::Side;

pub fn peak<I, O>(side: &Side<I, O>) -> (u64, Vec<i64>) {
    // Whatever making the input needs for a moment is not the program's, so only what it leaves counts.
    let (mut input, mut output) = (None, None);
    let held = allocation_counter::measure(|| input = Some((side.input)())).bytes_current;
    let added = allocation_counter::measure(|| output = input.take().map(side.run)).bytes_max;
    (held as u64 + added, output.map(side.numbers).unwrap_or_default())
}
