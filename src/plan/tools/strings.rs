//! Strings that are each kept once, in one block.

use super::index::Id;
use super::memory::{self, OutOfMemory};
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use std::hash::BuildHasher;

#[derive(Default)]
pub struct Strings<I> {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    ids: HashTable<I>,
    hasher: RandomState,
}

#[inline]
fn slice<'a>(bytes: &'a [u8], ends: &[usize], position: usize) -> &'a [u8] {
    &bytes[position.checked_sub(1).map_or(0, |before| ends[before])..ends[position]]
}

/// Ids are short or empty, and for those a call to `memcmp` costs more than comparing.
#[inline(always)]
pub fn is_same(a: &[u8], b: &[u8]) -> bool {
    a.len() == b.len()
        && match a.len() {
            0 => true,
            length @ 1..4 => [0, length / 2, length - 1].iter().all(|&index| a[index] == b[index]),
            4..=8 => have_same_ends::<4>(a, b),
            9..=16 => have_same_ends::<8>(a, b),
            _ => a == b,
        }
}

#[inline]
fn have_same_ends<const LENGTH: usize>(a: &[u8], b: &[u8]) -> bool {
    (a.first_chunk::<LENGTH>() == b.first_chunk()) & (a.last_chunk::<LENGTH>() == b.last_chunk())
}

impl<I: Id> Strings<I> {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn bytes(&self, id: I) -> &[u8] {
        slice(&self.bytes, &self.ends, id.position())
    }

    /// For a string that was added as text.
    pub fn text(&self, id: I) -> &str {
        std::str::from_utf8(self.bytes(id)).unwrap_or_default()
    }

    pub fn texts(&self) -> impl Iterator<Item = (I, &str)> + Clone {
        (0..self.len()).map(I::new).map(|id| (id, self.text(id)))
    }

    #[inline]
    pub fn find(&self, wanted: &[u8]) -> Option<I> {
        self.ids.find(self.hasher.hash_one(wanted), |&id| is_same(self.bytes(id), wanted)).copied()
    }

    /// Ids count up from 0, in the order of first appearance.
    pub fn add(&mut self, string: impl AsRef<[u8]>) -> Result<I, OutOfMemory> {
        let string = string.as_ref();
        if let Some(id) = self.find(string) {
            return Ok(id);
        }
        let id = I::new(self.len());
        memory::make_room(&mut self.bytes, string.len())?;
        memory::push(&mut self.ends, self.bytes.len() + string.len())?;
        self.bytes.extend_from_slice(string);
        let hash = |id: &I| self.hasher.hash_one(slice(&self.bytes, &self.ends, id.position()));
        self.ids.try_reserve(1, hash).map_err(|_| OutOfMemory)?;
        self.ids.insert_unique(hash(&id), id, hash);
        Ok(id)
    }
}

#[cfg(test)]
#[test]
fn strings_are_the_same_only_if_every_byte_is() {
    for length in 0..20 {
        let string = vec![b'a'; length];
        assert!(is_same(&string, &string.clone()) && !is_same(&string, &vec![b'a'; length + 1]));
        for index in 0..length {
            let mut other = string.clone();
            other[index] = b'b';
            assert!(!is_same(&string, &other), "byte {index} of {length}");
        }
    }
}
