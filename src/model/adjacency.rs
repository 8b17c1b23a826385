//! An ascending list of indices for each index, all in one array.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Adjacency {
    /// `members[starts[i]..starts[i + 1]]` is list `i`.
    starts: Vec<usize>,
    members: Vec<usize>,
}

impl Default for Adjacency {
    fn default() -> Adjacency {
        Adjacency { starts: vec![0], members: Vec::new() }
    }
}

impl Adjacency {
    /// List `i` holds each `j` of a pair `[i, j]`, once. Every `i` must be below `count`.
    pub fn from_pairs(count: usize, pairs: impl Iterator<Item = [usize; 2]> + Clone) -> Adjacency {
        let mut next = vec![0; count + 1];
        pairs.clone().for_each(|[i, _]| next[i + 1] += 1);
        (0..count).for_each(|i| next[i + 1] += next[i]);
        let mut listed = vec![0; next[count]];
        for [i, j] in pairs {
            listed[next[i]] = j;
            next[i] += 1;
        }
        // Filling has turned each start into an end.
        let (mut lists, mut start) = (Adjacency::default(), 0);
        lists.members.reserve(listed.len());
        for &end in &next[..count] {
            lists.push(&mut listed[std::mem::replace(&mut start, end)..end]);
        }
        lists
    }

    /// Adds a list, given in any order and perhaps with repeats.
    pub fn push(&mut self, list: &mut [usize]) {
        list.sort_unstable();
        self.members.extend(list.chunk_by(|a, b| a == b).map(|run| run[0]));
        self.starts.push(self.members.len());
    }

    /// For each index below `count`, the lists that hold it.
    pub fn transposed(&self, count: usize) -> Adjacency {
        Adjacency::from_pairs(count, self.pairs().map(|[i, j]| [j, i]))
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The total length of the lists.
    pub fn size(&self) -> usize {
        self.members.len()
    }

    #[inline]
    pub fn get(&self, i: usize) -> &[usize] {
        &self.members[self.starts[i]..self.starts[i + 1]]
    }

    /// The total length of the lists before list `i`.
    pub fn start(&self, i: usize) -> usize {
        self.starts[i]
    }

    pub fn holds(&self, i: usize, j: usize) -> bool {
        self.get(i).binary_search(&j).is_ok()
    }

    /// For each list, the sum of the entries that it names. No such sum overflows.
    pub fn word_sums<'a>(&'a self, words: &'a [i64]) -> impl Iterator<Item = i128> + 'a {
        (0..self.len()).map(|i| self.get(i).iter().map(|&j| i128::from(words[j])).sum())
    }

    /// Each `[i, j]` with `j` in list `i`, ascending.
    pub fn pairs(&self) -> impl Iterator<Item = [usize; 2]> + Clone {
        (0..self.len()).flat_map(|i| self.get(i).iter().map(move |&j| [i, j]))
    }
}
