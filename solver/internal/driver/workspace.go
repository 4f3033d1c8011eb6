package driver

import (
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// workspace is the memory that a run sets itself up in. It is used again, because a caller that
// solves thousands of small problems would otherwise spend most of its time collecting garbage.
type workspace struct {
	nodes                   []node
	terms                   []term
	seats                   []seat
	handles                 []agent.Constraint
	layout, scopes, scratch []int
}

// seat is what one agent is given.
type seat struct {
	view   agent.View
	source rand.PCG
	rand   rand.Rand
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// release lets go of the run's agents and problem, and offers the memory to the next run.
func (w *workspace) release() {
	clear(w.nodes)
	clear(w.terms)
	clear(w.seats)
	clear(w.handles)
	workspaces.Put(w)
}

// slab hands out pieces of one allocation.
type slab[T any] []T

// newSlab is n zero values, in room if they fit.
func newSlab[T any](room *[]T, n int) slab[T] {
	*room = slices.Grow((*room)[:0], n)[:n]
	clear(*room)
	return *room
}

func (s *slab[T]) take(n int) []T {
	piece := (*s)[:n:n]
	*s = (*s)[n:]
	return piece
}
