package subtree

// slab hands out fresh memory from blocks, to spare an allocation for each message. Nothing is
// used twice, so a message stays as it was sent. Blocks start small, for the sake of short runs.
type slab[T any] struct {
	free   []T
	pieces int // in the last block
}

const mostPieces = 32

func (s *slab[T]) copy(items ...T) []T {
	if len(s.free) < len(items) {
		s.pieces = min(2*s.pieces+2, mostPieces)
		s.free = make([]T, s.pieces*len(items))
	}
	piece := s.free[:len(items):len(items)]
	s.free = s.free[len(items):]
	copy(piece, items)
	return piece
}
