//! Sorting in linear time, so that fitting stays linear in the rows.

/// Runs this short are sorted by insertion.
const SHORT_RUN: usize = 24;

/// A stable radix sort. It starts from the highest bits in which keys differ, so that runs soon fit in the cache.
pub fn sort_by_key<T: Copy>(items: &mut [T], key: impl Fn(&T) -> u64) {
    sort_run(items, &mut items.to_vec(), &key);
}

fn sort_run<T: Copy>(items: &mut [T], scratch: &mut [T], key: &impl Fn(&T) -> u64) {
    if items.len() <= SHORT_RUN {
        for next in 1..items.len() {
            let (item, mut place) = (items[next], next);
            while place > 0 && key(&items[place - 1]) > key(&item) {
                items[place] = items[place - 1];
                place -= 1;
            }
            items[place] = item;
        }
        return;
    }
    let first = key(&items[0]);
    let Some(highest) = items.iter().fold(0, |bits, item| bits | (key(item) ^ first)).checked_ilog2() else { return };
    let byte = |item: &T| usize::from((key(item) >> highest.saturating_sub(7)) as u8);
    let mut places = [0; 256];
    items.iter().for_each(|item| places[byte(item)] += 1);
    places.iter_mut().fold(0, |start, place| start + std::mem::replace(place, start));
    for item in items.iter() {
        let place = &mut places[byte(item)];
        scratch[*place] = *item;
        *place += 1;
    }
    items.copy_from_slice(&scratch[..items.len()]);
    let mut start = 0;
    for end in places {
        if end > start + 1 {
            sort_run(&mut items[start..end], scratch, key);
        }
        start = end;
    }
}

#[cfg(test)]
mod tests {
    use leeway_numerics::random::{index_below, stream};

    #[test]
    fn agrees_with_the_standard_stable_sort() {
        let random = &mut stream(1, 0);
        let mut items: Vec<(u64, usize)> =
            (0..2000).map(|place| ((index_below(random, 600) as u64) << index_below(random, 55), place)).collect();
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        super::sort_by_key(&mut items, |item| item.0);
        assert_eq!(items, expected);
    }
}
