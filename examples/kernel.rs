//! Heat spreading along a rod: a pure function on `array<f64>` that gives back the buffer it took.

wlt::wl! {
    #![implicit]

    /// The temperatures after `steps` steps. The two ends keep theirs.
    #[in_place]
    fn diffuse(mut rod: array<f64>, rate: f64, steps: int) -> array<f64> {
        if rod.len() < 3 { return rod; }
        for _ in 0..steps {
            // What `rod[i - 1]` held before it was overwritten.
            let mut left = rod[0];
            for i in 1..len(rod) - 1 {
                let here = rod[i];
                rod[i] = here + rate * (left - 2.0 * here + rod[i + 1]);
                left = here;
            }
        }
        rod
    }
}

fn main() {
    let mut rod = vec![0.0, 0.0, 0.0, 100.0, 0.0, 0.0, 0.0];
    for _ in 0..5 {
        println!("{:p} {rod:5.1?}", rod.as_ptr());
        rod = diffuse(rod, 0.25, 2);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The textbook step, which copies the rod.
    fn step(rod: Vec<f64>, rate: f64) -> Vec<f64> {
        let mut next = rod.clone();
        for (i, cells) in rod.windows(3).enumerate() {
            next[i + 1] = cells[1] + rate * (cells[0] - 2.0 * cells[1] + cells[2]);
        }
        next
    }

    fn wave(length: u32) -> Vec<f64> {
        (0..length).map(|i| f64::from(i).cos()).collect()
    }

    #[test]
    fn it_agrees_with_the_copying_version_to_the_bit() {
        for length in [0, 1, 2, 3, 4, 100] {
            assert_eq!(diffuse(wave(length), 0.3, 20), (0..20).fold(wave(length), |rod, _| step(rod, 0.3)));
        }
    }

    #[test]
    fn the_same_buffer_comes_back_and_nothing_is_allocated() {
        let mut rod = wave(100_000);
        let buffer = rod.as_ptr();
        let allocated = allocation_counter::measure(|| rod = diffuse(std::mem::take(&mut rod), 0.3, 3));
        assert_eq!((rod.as_ptr(), allocated.count_total), (buffer, 0));
    }
}
