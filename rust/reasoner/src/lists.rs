//! Lists indexed by dense numbers, in one allocation.

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lists<T> {
    ends: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { ends: Vec::new(), items: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    /// Items keep their order within each list.
    pub fn grouped(lists: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut ends = vec![0; lists];
        let mut filler = None;
        for (list, item) in pairs.clone() {
            ends[list] += 1;
            filler = Some(item);
        }
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut items = filler.map_or_else(Vec::new, |filler| vec![filler; total]);
        for (list, item) in pairs {
            items[ends[list]] = item;
            ends[list] += 1;
        }
        Self { ends, items }
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.ends.push(self.items.len());
    }

    pub fn get(&self, list: usize) -> &[T] {
        &self.items[if list == 0 { 0 } else { self.ends[list - 1] }..self.ends[list]]
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, T)> + Clone {
        (0..self.len()).flat_map(|list| self.get(list).iter().map(move |&item| (list, item)))
    }
}
