package delegation

import "math/bits"

// positionSet has one bit for each position of the total order.
type positionSet []uint64

func newPositionSet(limit int) positionSet { return make(positionSet, limit/64+1) }

func (s positionSet) add(position int)    { s[position>>6] |= 1 << (position & 63) }
func (s positionSet) remove(position int) { s[position>>6] &^= 1 << (position & 63) }

// join adds the members of other, which has none past the end of s.
func (s positionSet) join(other positionSet) {
	for i := range min(len(s), len(other)) {
		s[i] |= other[i]
	}
}

// last is the largest member, or −1.
func (s positionSet) last() int {
	for i := len(s) - 1; i >= 0; i-- {
		if s[i] != 0 {
			return i*64 + bits.Len64(s[i]) - 1
		}
	}
	return -1
}

// all yields the members in ascending order.
func (s positionSet) all(yield func(int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(i*64 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}
