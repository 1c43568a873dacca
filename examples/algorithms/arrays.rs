//! Quicksort and binary search on arrays.

wlt::wl! {
    #[in_place]
    pub fn quicksort(a: array) -> array {
        let end = len(a);
        sort_range(a, 0, end)
    }

    /// Sorts from `start` up to, but not including, `end`.
    fn sort_range(a: array, start: un int, end: un int) -> array {
        if end - start < 2 {
            a
        } else {
            let pivot = a[start + (end - 1 - start) / 2];
            let (a, middle) = partition(a, pivot, start, end - 1);
            sort_range(sort_range(a, start, middle), middle, end)
        }
    }

    /// Hoare's partition: nothing before the index that it gives is greater than anything after.
    fn partition(a: array, pivot: un int, left: un int, right: un int) -> (array, un int) {
        let left = skip_smaller(a, pivot, left);
        let right = skip_greater(a, pivot, right);
        if left < right { partition(swap(a, left, right), pivot, left + 1, right - 1) } else { (a, right + 1) }
    }

    fn skip_smaller(a: hi array, pivot: un int, i: un int) -> un int {
        if a[i] < pivot { skip_smaller(a, pivot, i + 1) } else { i }
    }

    fn skip_greater(a: hi array, pivot: un int, i: un int) -> un int {
        if a[i] > pivot { skip_greater(a, pivot, i - 1) } else { i }
    }

    fn swap(a: array, i: un int, j: un int) -> array {
        let (x, y) = (a[i], a[j]);
        a[i <- y][j <- x]
    }

    /// An index of `key` in the sorted array `a`, which is only read.
    #[in_place]
    pub fn binary_search(a: hi array, key: un int) -> Option<un int> {
        search_range(a, key, 0, len(a))
    }

    fn search_range(a: hi array, key: un int, start: un int, end: un int) -> Option<un int> {
        let middle = start + (end - start) / 2;
        if start == end {
            None
        } else if a[middle] < key {
            search_range(a, key, middle + 1, end)
        } else if a[middle] > key {
            search_range(a, key, start, middle)
        } else {
            Some(middle)
        }
    }
}
