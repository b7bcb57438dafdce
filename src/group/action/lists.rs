//! Lists of points of one type and length, numbered in lexicographic order.

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ListType {
    /// Ascending, with no point twice.
    Subsets,
    /// With no point twice.
    Arrangements,
    Tuples,
    /// Ascending.
    Monomials,
    /// As subsets, with the sign of the sorting.
    Wedge,
}

fn binomial(n: usize, k: usize) -> Option<usize> {
    let Some(rest) = n.checked_sub(k) else {
        return Some(0);
    };
    let step = |x: usize, i: usize| x as u128 * (n - i) as u128 / (i as u128 + 1);
    (0..k.min(rest)).try_fold(1, |x, i| step(x, i).try_into().ok())
}

impl ListType {
    /// The number of lists of `length` out of `points`, if it fits a word.
    pub fn count(self, points: usize, length: usize) -> Option<usize> {
        match self {
            Self::Subsets | Self::Wedge => binomial(points, length),
            Self::Monomials => binomial(points + length - 1, length),
            Self::Tuples => points.checked_pow(length.try_into().ok()?),
            Self::Arrangements if length > points => Some(0),
            Self::Arrangements => (0..length).try_fold(1usize, |x, i| x.checked_mul(points - i)),
        }
    }
}

pub(super) struct Lists {
    pub ty: ListType,
    pub points: usize,
    pub length: usize,
    pub count: usize,
    /// How far an entry of an ascending list can lie above the least that its position allows.
    slack: usize,
    /// For ascending lists, at position i and slack s: how many lists agree before i, and have a
    /// larger entry there.
    later: Vec<usize>,
}

impl Lists {
    /// The count must fit a word.
    pub fn new(ty: ListType, points: usize, length: usize) -> Self {
        let count = ty.count(points, length).expect("the count was checked");
        let mut lists = Self {
            ty,
            points,
            length,
            count,
            slack: 0,
            later: Vec::new(),
        };
        if count > 0 && lists.is_ascending() {
            lists.slack = points - 1 - lists.least(length.saturating_sub(1));
            for i in 0..length {
                let later = |s| binomial(lists.slack - s + length - 1 - i, length - i);
                let row: Option<Vec<_>> = (0..=lists.slack).map(later).collect();
                lists.later.extend(row.expect("it is below the count"));
            }
        }
        lists
    }

    fn is_ascending(&self) -> bool {
        !matches!(self.ty, ListType::Tuples | ListType::Arrangements)
    }

    /// The least entry at position `i` of an ascending list.
    #[inline]
    fn least(&self, i: usize) -> usize {
        if self.ty == ListType::Monomials { 0 } else { i }
    }

    /// The list at `place`.
    pub fn at(&self, mut place: usize) -> Vec<u32> {
        let mut list = vec![0; self.length];
        if self.is_ascending() {
            let mut after = self.count - 1 - place;
            for (i, row) in self.later.chunks(self.slack + 1).enumerate() {
                let slack = row.partition_point(|&later| later > after);
                after -= row[slack];
                list[i] = (self.least(i) + slack) as u32;
            }
            return list;
        }
        let is_injective = self.ty == ListType::Arrangements;
        for i in (0..self.length).rev() {
            let choices = self.points - if is_injective { i } else { 0 };
            (list[i], place) = ((place % choices) as u32, place / choices);
            if is_injective {
                let taken = list[i];
                (list[i + 1..].iter_mut()).for_each(|x| *x += u32::from(*x >= taken));
            }
        }
        list
    }

    /// Makes `list` the next one. The last is followed by any.
    #[inline]
    pub fn advance(&self, list: &mut [u32]) {
        let points = self.points as u32;
        for i in (0..self.length).rev() {
            match self.ty {
                ListType::Tuples => {
                    list[i] += 1;
                    if list[i] < points {
                        return;
                    }
                    list[i] = 0;
                }
                ListType::Arrangements => {
                    let Some(next) = (list[i] + 1..points).find(|x| !list[..i].contains(x)) else {
                        continue;
                    };
                    list[i] = next;
                    for j in i + 1..self.length {
                        let free = (0..points).find(|x| !list[..j].contains(x));
                        list[j] = free.expect("there are enough points");
                    }
                    return;
                }
                _ => {
                    let slack = list[i] as usize - self.least(i) + 1;
                    if slack <= self.slack {
                        (i..self.length).for_each(|j| list[j] = (self.least(j) + slack) as u32);
                        return;
                    }
                }
            }
        }
    }

    /// The place of `list`, which may be reordered, and whether a wedge changes its sign.
    /// The points of a set must differ.
    #[inline]
    pub fn place(&self, list: &mut [u32]) -> (usize, bool) {
        if !self.is_ascending() {
            let mut place = 0;
            for (i, &x) in list.iter().enumerate() {
                place = match self.ty {
                    ListType::Tuples => place * self.points + x as usize,
                    _ => {
                        let taken = list[..i].iter().filter(|&&y| y < x).count();
                        place * (self.points - i) + x as usize - taken
                    }
                };
            }
            return (place, false);
        }
        if self.ty != ListType::Monomials && self.points <= 64 {
            return self.place_in_word(list);
        }
        let mut inversions = 0;
        if self.ty == ListType::Wedge {
            for i in 1..list.len() {
                let place = list[..i].partition_point(|&x| x < list[i]);
                list[place..=i].rotate_right(1);
                inversions += i - place;
            }
        } else {
            list.sort_unstable();
        }
        let later =
            |(i, &x): (usize, &u32)| self.later[i * (self.slack + 1) + x as usize - self.least(i)];
        let after: usize = list.iter().enumerate().map(later).sum();
        (self.count - 1 - after, inversions % 2 == 1)
    }

    /// The same for a set that fits a word, whose bits are in order with no sorting.
    #[inline]
    fn place_in_word(&self, list: &[u32]) -> (usize, bool) {
        let mut set = 0u64;
        let mut swaps = 0;
        for &x in list {
            // Each larger point before this one is an inversion, and only their parity matters.
            swaps ^= set >> x;
            set |= 1 << x;
        }
        let mut after = 0;
        for i in 0..list.len() {
            after += self.later[i * self.slack + set.trailing_zeros() as usize];
            set &= set - 1;
        }
        let is_odd = self.ty == ListType::Wedge && swaps.count_ones() % 2 == 1;
        (self.count - 1 - after, is_odd)
    }
}
