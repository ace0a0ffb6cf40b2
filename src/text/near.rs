//! Binary search that starts from a guess.

/// As [`slice::partition_point`], in time logarithmic in the distance from `guess`.
#[inline]
pub(crate) fn partition_near<T>(items: &[T], guess: usize, before: impl Fn(&T) -> bool) -> usize {
    let (mut low, mut high) = (guess.min(items.len()), guess.min(items.len()));
    let mut step = 1;
    while high < items.len() && before(&items[high]) {
        (low, high, step) = (high + 1, (high + step).min(items.len()), step * 2);
    }
    while low > 0 && !before(&items[low - 1]) {
        (high, low, step) = (low - 1, low.saturating_sub(step), step * 2);
    }
    low + items[low..high].partition_point(before)
}

#[test]
fn every_guess_gives_the_partition_point() {
    let items: Vec<usize> = (0..40).collect();
    for point in 0..=40 {
        for guess in 0..45 {
            assert_eq!(partition_near(&items, guess, |&item| item < point), point);
        }
    }
}
