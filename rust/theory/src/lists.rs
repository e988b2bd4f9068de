//! Many short lists in one allocation.

#[derive(Clone, Debug)]
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Groups the entries by their keys, which are below `keys`, and keeps their order.
    pub fn new(keys: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let Some((_, any)) = entries.clone().next() else {
            return Self { starts: Vec::new(), items: Vec::new() };
        };
        let mut starts = vec![0u32; keys + 2];
        entries.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![any; starts[keys + 1] as usize];
        entries.for_each(|(key, item)| {
            items[starts[key + 1] as usize] = item;
            starts[key + 1] += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    /// The same for entries that can be read only once, under as many keys as they need.
    pub fn gather(entries: impl Iterator<Item = (usize, T)>) -> Self {
        let entries: Vec<(u32, T)> = entries.map(|(key, item)| (key as u32, item)).collect();
        let keys = entries.iter().map(|entry| entry.0 as usize + 1).max().unwrap_or(0);
        Self::new(keys, entries.iter().map(|&(key, item)| (key as usize, item)))
    }

    #[inline]
    pub fn get(&self, key: usize) -> &[T] {
        match self.starts.get(key..key + 2) {
            Some(&[start, end]) => &self.items[start as usize..end as usize],
            _ => &[],
        }
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }
}
