//! Folding as a balanced tree.

/// Combines neighbours, then neighbouring results, and so on. Where the cost follows the size of
/// the operands, this takes n log n where a fold takes n².
pub(crate) fn balanced<T>(
    items: impl IntoIterator<Item = T>,
    combine: impl Fn(T, T) -> T,
) -> Option<T> {
    let mut pending: Vec<T> = Vec::new();
    for (count, mut item) in (1_usize..).zip(items) {
        for _ in 0..count.trailing_zeros() {
            item = combine(pending.pop()?, item);
        }
        pending.push(item);
    }
    pending.into_iter().rev().reduce(|later, earlier| combine(earlier, later))
}
