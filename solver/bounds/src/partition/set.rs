//! Sets of stops, kinds or cuts, each in one wide word.

pub(super) type Set = u128;

pub(super) const WIDTH: usize = Set::BITS as usize;
pub(super) const ALL: Set = Set::MAX;

#[inline]
pub(super) fn only(member: usize) -> Set {
    1 << member
}

#[inline]
pub(super) fn has(set: Set, member: usize) -> bool {
    set >> member & 1 == 1
}

pub(super) fn set_of(members: impl IntoIterator<Item = usize>) -> Set {
    members.into_iter().fold(0, |set, member| set | only(member))
}

/// Lowest first.
#[inline]
pub(super) fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}
