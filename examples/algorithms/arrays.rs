//! Quicksort and binary search on arrays.

wlt::wl! {
    #![implicit]

    #[in_place]
    pub fn quicksort(mut a: array) -> array {
        sort_range(a, 0, a.len());
        a
    }

    /// Sorts from `start` up to, but not including, `end`.
    fn sort_range(a: mut array, mut start: int, end: int) {
        while end - start >= 2 {
            let middle = partition(a, start, end - 1);
            sort_range(a, start, middle);
            start = middle;
        }
    }

    /// Hoare's partition: nothing before the index that it gives is greater than anything after.
    fn partition(a: mut array, mut left: int, mut right: int) -> int {
        let pivot = a[left + (right - left) / 2];
        loop {
            while a[left] < pivot { left += 1; }
            while a[right] > pivot { right -= 1; }
            if left >= right { return right + 1; }
            a.swap(left, right);
            left += 1;
            right -= 1;
        }
    }

    /// An index of `key` in the sorted array `a`, which is only read.
    #[in_place]
    pub fn binary_search(a: hi array, key: int) -> Option<int> {
        let (mut start, mut end) = (0, a.len());
        while start < end {
            let middle = start + (end - start) / 2;
            if a[middle] == key { return Some(middle); }
            if a[middle] < key { start = middle + 1; } else { end = middle; }
        }
        None
    }
}
