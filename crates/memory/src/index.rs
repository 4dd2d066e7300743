//! Finds the sources that may be similar enough to a query, without reading the others.
//!
//! Three filters, none of which can lose a match: by length, by the count of shared symbols, and by the longest common
//! subsequence. They see 16 bits of each symbol; symbols that fall together only make a source look closer.

use std::ops::Range;

use rustc_hash::FxHashMap;

/// A symbol that so many sources have gets a bit for every source, in place of a list.
const DENSE: usize = 256;
/// The subsequence filter takes queries of up to 64 times as many symbols.
const MOST_BLOCKS: usize = 4;

/// A source is known by its place in the order of length. There are at most 65,536.
#[derive(Default)]
pub struct Index {
    rows: Vec<u16>,
    /// Of each source in `symbols`, and after the last.
    starts: Vec<u32>,
    symbols: Vec<u16>,
    /// Sorted, each with the range of its list, or with the start of its bitmap and 0.
    keys: Vec<[u32; 3]>,
    lists: Vec<u16>,
    bitmaps: Vec<u64>,
}

fn narrow(symbol: u32) -> u16 {
    (symbol ^ symbol >> 16) as u16
}

/// Each symbol with the number of its occurrence, so that repeats count as often as both sides have them.
fn keys(symbols: &[u16]) -> Vec<u32> {
    let mut keys: Vec<u32> = symbols.iter().map(|&symbol| u32::from(symbol) << 16).collect();
    keys.sort_unstable();
    (1..keys.len()).for_each(|at| {
        keys[at] = if keys[at] >> 16 == keys[at - 1] >> 16 { keys[at - 1].saturating_add(1) } else { keys[at] }
    });
    keys
}

pub struct Probe {
    length: usize,
    keys: Vec<u32>,
    /// For each symbol, its row of `places`, or 0.
    slots: Vec<u16>,
    /// A bit for each place of the query at which a symbol stands.
    places: Vec<[u64; MOST_BLOCKS]>,
}

impl Probe {
    pub fn new(symbols: &[u32]) -> Self {
        let symbols: Vec<u16> = symbols.iter().copied().map(narrow).collect();
        let (mut slots, mut places) = (vec![0; 1 << 16], vec![[0; MOST_BLOCKS]]);
        for (at, &symbol) in symbols.iter().enumerate().take(64 * MOST_BLOCKS) {
            let slot = &mut slots[usize::from(symbol)];
            if *slot == 0 {
                *slot = places.len() as u16;
                places.push([0; MOST_BLOCKS]);
            }
            places[usize::from(*slot)][at / 64] |= 1 << (at % 64);
        }
        Self { length: symbols.len(), keys: keys(&symbols), slots, places }
    }

    /// The length of the longest common subsequence, with a bit for each place (Hyyrö, 2004).
    fn common<const BLOCKS: usize>(&self, symbols: &[u16]) -> usize {
        let mut unmatched = [u64::MAX; BLOCKS];
        for &symbol in symbols {
            let (places, mut carry) = (&self.places[usize::from(self.slots[usize::from(symbol)])], false);
            for (block, places) in unmatched.iter_mut().zip(places) {
                let sum;
                (sum, carry) = block.carrying_add(*block & places, carry);
                *block = sum | (*block & !places);
            }
        }
        unmatched.iter().map(|block| block.count_zeros() as usize).sum()
    }

    fn most_in_common(&self, symbols: &[u16]) -> usize {
        match self.length.div_ceil(64) {
            ..=1 => self.common::<1>(symbols),
            2 => self.common::<2>(symbols),
            3..=MOST_BLOCKS => self.common::<MOST_BLOCKS>(symbols),
            _ => self.length,
        }
    }
}

/// A counter for each source, with each of its bits in a plane of its own. Adding a bitmap is then a few vector
/// instructions for hundreds of sources.
struct Counters {
    planes: Vec<Vec<u64>>,
    carry: Vec<u64>,
    added: usize,
}

impl Counters {
    /// Adds two bitmaps at once, which halves the carries.
    fn add(&mut self, [a, b]: [&[u64]; 2]) {
        self.added += 2;
        let Some((lowest, higher)) = self.planes[..=self.added.ilog2() as usize].split_first_mut() else { return };
        for (((bits, carry), a), b) in lowest.iter_mut().zip(&mut self.carry).zip(a).zip(b) {
            (*bits, *carry) = (*bits ^ a ^ b, (a & b) | (*bits & (a ^ b)));
        }
        for plane in higher {
            plane
                .iter_mut()
                .zip(&mut self.carry)
                .for_each(|(bits, carry)| (*bits, *carry) = (*bits ^ *carry, *bits & *carry));
        }
    }

    fn increment(&mut self, word: usize, mut bit: u64) {
        for plane in &mut self.planes {
            (plane[word], bit) = (plane[word] ^ bit, plane[word] & bit);
            if bit == 0 {
                break;
            }
        }
    }

    /// Which of 64 counters have reached a count.
    fn reached(&self, word: usize, count: usize) -> u64 {
        let compare = |so_far: u64, (bit, plane): (usize, &Vec<u64>)| {
            if count >> bit & 1 == 1 { so_far & plane[word] } else { so_far | plane[word] }
        };
        if count >> self.planes.len() > 0 { 0 } else { self.planes.iter().enumerate().fold(u64::MAX, compare) }
    }
}

impl Index {
    pub fn new(sources: &[Vec<u32>]) -> Self {
        let mut index =
            Self { rows: (0..sources.len()).map(|row| row as u16).collect(), starts: vec![0], ..Self::default() };
        index.rows.sort_by_key(|&row| sources[usize::from(row)].len());
        let mut lists = FxHashMap::<u32, Vec<u16>>::default();
        for (place, &row) in index.rows.iter().enumerate() {
            let start = index.symbols.len();
            index.symbols.extend(sources[usize::from(row)].iter().copied().map(narrow));
            index.starts.push(index.symbols.len() as u32);
            keys(&index.symbols[start..]).into_iter().for_each(|key| lists.entry(key).or_default().push(place as u16));
        }
        for (key, list) in lists {
            let (start, bitmap) = (index.lists.len() as u32, index.bitmaps.len());
            if list.len() < DENSE {
                index.lists.extend(list);
                index.keys.push([key, start, index.lists.len() as u32]);
            } else {
                index.bitmaps.resize(bitmap + sources.len().div_ceil(64), 0);
                list.into_iter()
                    .map(usize::from)
                    .for_each(|place| index.bitmaps[bitmap + place / 64] |= 1 << (place % 64));
                index.keys.push([key, bitmap as u32, 0]);
            }
        }
        index.keys.sort_unstable();
        index
    }

    fn source(&self, place: usize) -> &[u16] {
        &self.symbols[self.starts[place] as usize..self.starts[place + 1] as usize]
    }

    /// Each row with its symbols.
    pub fn sources(&self) -> impl Iterator<Item = (usize, &[u16])> {
        self.rows.iter().enumerate().map(|(place, &row)| (row.into(), self.source(place)))
    }

    /// The counts of shared symbols in so many words of 64 sources.
    fn count(&self, probe: &Probe, words: Range<usize>) -> Counters {
        let blank = vec![0; words.len()];
        let mut counters = Counters {
            planes: vec![blank.clone(); (probe.length + 1).ilog2() as usize + 1],
            carry: blank.clone(),
            added: 0,
        };
        let found = probe.keys.iter().filter_map(|key| {
            Some(self.keys[self.keys.binary_search_by_key(key, |own| own[0]).ok()?].map(|own| own as usize))
        });
        let (dense, sparse): (Vec<_>, Vec<_>) = found.partition(|[.., end]| *end == 0);
        for two in dense.chunks(2) {
            counters.add(
                [0, 1].map(|at| two.get(at).map_or(&blank[..], |[_, start, _]| &self.bitmaps[*start..][words.clone()])),
            );
        }
        for place in
            sparse.into_iter().flat_map(|[_, start, end]| &self.lists[start..end]).map(|&place| usize::from(place))
        {
            if words.contains(&(place / 64)) {
                counters.increment(place / 64 - words.start, 1 << (place % 64));
            }
        }
        counters
    }

    /// Calls `found` with each row whose similarity may reach `least`. It answers what is needed from then on.
    pub fn scan(&self, probe: &Probe, mut least: f64, mut found: impl FnMut(usize) -> f64) {
        let needed = |least: f64, length: usize| (least * probe.length.max(length) as f64 - 1e-6).ceil() as usize;
        let first_with = |is_past: &dyn Fn(usize) -> bool| {
            let mut places = 0..self.rows.len();
            while !places.is_empty() {
                let middle = places.start.midpoint(places.end);
                places = if is_past(self.source(middle).len()) { places.start..middle } else { middle + 1..places.end };
            }
            places.start
        };
        let places = first_with(&|length| length >= needed(least, 0))..first_with(&|length| {
            needed(least, length) > probe.length
        });
        if places.is_empty() {
            return;
        }
        let words = places.start / 64..places.end.div_ceil(64);
        let counters = self.count(probe, words.clone());
        for (at, word) in words.enumerate() {
            let mut reached = counters.reached(at, needed(least, self.source(64 * word).len()));
            while reached != 0 {
                let place = 64 * word + reached.trailing_zeros() as usize;
                reached &= reached - 1;
                if places.contains(&place)
                    && probe.most_in_common(self.source(place)) >= needed(least, self.source(place).len())
                {
                    least = found(self.rows[place].into());
                }
            }
        }
    }

    /// In this machine's byte order, which the stamp records.
    pub fn to_bytes(&self) -> Vec<u8> {
        use bytemuck::cast_slice as bytes;
        let sections: [&[u8]; 6] = [
            bytes(&self.rows),
            bytes(&self.starts),
            bytes(&self.symbols),
            bytes(&self.keys),
            bytes(&self.lists),
            bytes(&self.bitmaps),
        ];
        [bytes(&sections.map(|section| section.len() as u64)), &sections.concat()].concat()
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        fn values<T: bytemuck::Pod>(bytes: &[u8]) -> Vec<T> {
            bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect()
        }
        let (lengths, mut rest) = bytes.split_at_checked(6 * 8)?;
        let mut sections = values::<u64>(lengths).into_iter().map(|length| rest.split_off(..length as usize));
        let mut next = || sections.next().flatten();
        Some(Self {
            rows: values(next()?),
            starts: values(next()?),
            symbols: values(next()?),
            keys: values(next()?),
            lists: values(next()?),
            bitmaps: values(next()?),
        })
    }
}
