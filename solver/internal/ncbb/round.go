package ncbb

import (
	"cmp"
	"math"
	"slices"
	"unsafe"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/subtree"
)

// round is the state of one search of the agent's subtree.
type round struct {
	bound      float64     // only a smaller extra cost is wanted
	candidates []candidate // cheapest first
	working    int         // branches that have candidates left
	settled    int         // at the root, the leading candidates that are finished or priced out
	best       result
}

// candidate is a value that may be worth its cost.
type candidate struct {
	value      int
	own        float64 // this agent's extra cost
	extra      float64 // own, the rises and the results so far
	cost       float64 // in full, of this agent and the finished branches
	unfinished int     // branches
	below      []subtree.Witness
}

const bytesPerValue = int64(unsafe.Sizeof(candidate{})) + 8

func (s *searcher) begin(port agent.Port, bound float64) {
	s.bound, s.candidates, s.working = bound, s.candidates[:0], len(s.branches)
	least := s.own.least[len(s.own.context)]
	for value, cost := range s.own.byValue {
		if extra := cost - least; extra < bound && (s.heeded || extra == 0 && len(s.candidates) == 0) {
			s.candidates = append(s.candidates, candidate{value: value, own: extra, extra: extra, cost: cost, unfinished: len(s.branches)})
		}
	}
	slices.SortFunc(s.candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.own, b.own), a.value-b.value)
	})
	if len(s.branches) == 0 {
		s.complete(port, &s.candidates[0])
		s.answer(port)
	}
	for i := range s.branches {
		s.branches[i].next = 0
	}
	for i := range s.branches {
		s.explore(port, &s.branches[i])
	}
}

// explore sets a branch to work on the next candidate that is still in the running.
func (s *searcher) explore(port agent.Port, b *branch) {
	for b.next < len(s.candidates) && s.candidates[b.next].extra >= s.bound {
		b.next++
	}
	if s.done || s.root() && s.review(port) {
		return
	}
	if b.next == len(s.candidates) {
		if s.working--; s.working == 0 {
			s.answer(port)
		}
		return
	}
	if b.awaited = len(b.listeners); b.awaited == 0 {
		s.descend(port, b)
	}
	var m agent.Message = announce{s.candidates[b.next].value}
	for _, listener := range b.listeners {
		port.Send(listener, m)
	}
}

func (s *searcher) hearRise(port agent.Port, b *branch, cost float64) {
	s.candidates[b.next].extra += cost
	if b.awaited--; b.awaited == 0 {
		s.descend(port, b)
	}
}

// descend has the child search, unless the rises have priced the candidate out.
func (s *searcher) descend(port agent.Port, b *branch) {
	if extra := s.candidates[b.next].extra; extra < s.bound {
		port.Send(s.view.Children[b.place], search{s.bound - extra})
		return
	}
	s.explore(port, b)
}

func (s *searcher) hearResult(port agent.Port, b *branch, m result) {
	c := &s.candidates[b.next]
	b.next++
	if m.Found {
		if c.below == nil {
			c.below = make([]subtree.Witness, len(s.branches))
		}
		c.extra, c.cost, c.below[b.place] = c.extra+m.Extra, c.cost+m.Cost, m.Witness
		if c.unfinished--; c.unfinished == 0 && c.extra < s.bound {
			s.complete(port, c)
		}
	} else {
		c.extra = math.Inf(1)
	}
	s.explore(port, b)
}

// complete takes a candidate that every branch has searched as the best so far.
func (s *searcher) complete(port agent.Port, c *candidate) {
	witness := subtree.Witness{Agent: int32(s.view.Self), Value: int32(c.value), Below: c.below}
	found := result{Found: true, Extra: c.extra, Cost: c.cost, Witness: witness}
	if s.root() {
		s.offer(port, found)
		s.bound = s.target() - s.floor
		return
	}
	s.best, s.bound = found, c.extra
}

func (s *searcher) answer(port agent.Port) {
	if s.root() {
		s.conclude(port)
		return
	}
	port.Send(s.view.Parent, s.best)
	s.best = result{}
}
