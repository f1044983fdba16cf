//! Sets of small numbers, and square tables of them.

pub(crate) struct BitSet(Box<[u64]>);

impl BitSet {
    /// The `members` are below `size`.
    pub(crate) fn new(size: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut words = vec![0; size.div_ceil(64)];
        members.into_iter().for_each(|member| words[member / 64] |= 1 << (member % 64));
        Self(words.into())
    }

    #[inline]
    pub(crate) fn has(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 == 1
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = usize> + '_ {
        members(&self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BitMatrix {
    size: usize,
    width: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    pub(crate) fn new(size: usize) -> Self {
        let width = size.div_ceil(64);
        Self { size, width, words: vec![0; width * size] }
    }

    #[inline]
    pub(crate) fn get(&self, row: usize, column: usize) -> bool {
        self.words[row * self.width + column / 64] >> (column % 64) & 1 == 1
    }

    #[inline]
    pub(crate) fn set(&mut self, row: usize, column: usize, value: bool) {
        let word = &mut self.words[row * self.width + column / 64];
        *word = *word & !(1 << (column % 64)) | u64::from(value) << (column % 64);
    }

    pub(crate) fn clear(&mut self) {
        self.words.fill(0);
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    pub(crate) fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }

    pub(crate) fn members(&self, row: usize) -> impl Iterator<Item = usize> + '_ {
        members(self.row(row))
    }

    /// Of a symmetric table: the set left once the rows with fewer than `degree` members in it are
    /// taken out, again and again.
    pub(crate) fn core(&self, degree: usize) -> Vec<u64> {
        let count = |row: usize| self.row(row).iter().map(|word| word.count_ones() as usize).sum();
        let mut degrees: Vec<usize> = (0..self.size).map(count).collect();
        let mut removed: Vec<_> = (0..self.size).filter(|&row| degrees[row] < degree).collect();
        while let Some(row) = removed.pop() {
            for neighbour in self.members(row) {
                if degrees[neighbour] == degree {
                    removed.push(neighbour);
                }
                degrees[neighbour] -= 1;
            }
        }
        let mut core = vec![0; self.width];
        for row in (0..self.size).filter(|&row| degrees[row] >= degree) {
            core[row / 64] |= 1 << (row % 64);
        }
        core
    }
}

pub(crate) fn members(set: &[u64]) -> impl Iterator<Item = usize> + '_ {
    set.iter().enumerate().flat_map(|(index, &word)| ones(word).map(move |bit| index * 64 + bit))
}

/// The positions of the bits that are set, lowest first.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// A whole number that sorts as `value` does.
#[inline]
pub(crate) fn sort_key(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}
