package afb

import (
	"cmp"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// searcher is one agent of the chain.
type searcher struct {
	variant
	view   *agent.View
	local  *localCosts
	path   []step  // the newest partial assignment seen, of earlier agents only
	cutoff float64 // only assignments that cost less are of interest: the paper's B
	over   bool

	// The search under path, while this agent has a value on it.
	active  bool
	untried []int
	order   []int   // backs untried
	stamp   int     // of the current value
	bound   float64 // the CPA's cost with the current value, plus the estimates so far

	// The estimates under each prefix of path. They hold for all of this agent's values.
	firstStamp int
	future     []float64
	counted    []bool // by later agent
}

func (s *searcher) Start(port agent.Port) {
	const bytesPerEarlier = 40 // of path, values and future
	if port.Reserve(bytesPerEarlier*int64(s.view.Self) + int64(len(s.view.Sizes))) {
		s.local = newLocalCosts(port, s.view)
	}
	if s.local == nil {
		s.over = true
		return
	}
	s.order = make([]int, s.view.Sizes[s.view.Self])
	if s.backjump {
		s.future, s.counted = make([]float64, s.view.Self+1), make([]bool, len(s.view.Sizes))
	}
	s.local.sendFloors(port, s.view.Sizes)
	if s.view.Self == 0 {
		s.begin(port)
	}
}

// Receive reads all the news before it acts, so that it does no work on what is already obsolete.
func (s *searcher) Receive(port agent.Port, inbox []agent.Envelope) {
	if s.over {
		return
	}
	refuted := false
	for _, e := range inbox {
		switch m := e.Message.(type) {
		case *floor:
			s.local.raiseFloor(m.Costs)
		case *extend:
			s.cutoff = min(s.cutoff, m.Cutoff)
			s.observe(m.Path)
		case *forward:
			s.observe(m.Path)
		case *estimate:
			s.count(e.From, m)
		case *back:
			s.cutoff = min(s.cutoff, m.Cutoff)
			refuted = refuted || m.Stamp == s.stamp
		case *solution:
			s.cutoff = min(s.cutoff, m.Cost-s.view.ErrorBound)
		case *terminate:
			s.over = true
			port.Done()
			return
		}
	}
	if s.active && (refuted || s.bound >= s.cutoff) {
		s.assign(port)
	}
	for _, e := range inbox {
		switch m := e.Message.(type) {
		case *extend:
			if !s.over && s.isCurrent(m.Path) {
				s.begin(port)
			}
		case *forward:
			if !s.over && s.isCurrent(m.Path) {
				s.answer(port, m.Path)
			}
		}
	}
}

// observe adopts a partial assignment if it is newer than the one known: if its stamp is higher
// where they first differ, or it goes further.
func (s *searcher) observe(path []step) {
	if s.isCurrent(path) {
		return
	}
	same := 0
	for same < len(s.path) && s.path[same].Stamp == path[same].Stamp {
		same++
	}
	if same < len(s.path) && s.path[same].Stamp > path[same].Stamp {
		return
	}
	s.path, s.active = append(s.path[:same], path[same:]...), false
	for i := same; i < len(path); i++ {
		s.local.set(i, path[i].Value)
	}
}

// isCurrent reports whether path starts the newest assignment. An agent never uses a stamp twice,
// so the last one stands for the whole path.
func (s *searcher) isCurrent(path []step) bool {
	last := len(path) - 1
	return last < len(s.path) && s.path[last].Stamp == path[last].Stamp
}

func (s *searcher) answer(port agent.Port, path []step) {
	asker := len(path) - 1
	m := &estimate{Stamp: path[asker].Stamp, Cost: s.local.under(len(path)).least}
	if s.backjump {
		m.Prefixes = s.local.leastByPrefix(len(path))
	}
	port.Send(asker, m)
}

func (s *searcher) count(from int, m *estimate) {
	if m.Stamp == s.stamp {
		s.bound += m.Cost
	}
	if s.backjump && m.Stamp >= s.firstStamp && !s.counted[from] {
		s.counted[from] = true
		for prefix, cost := range m.Prefixes {
			s.future[prefix] += cost
		}
	}
}

// begin starts on this agent's values, under a new CPA.
func (s *searcher) begin(port agent.Port) {
	for v := range s.order {
		s.order[v] = v
	}
	if s.cheapestFirst {
		costs := s.local.under(s.view.Self).costs
		slices.SortStableFunc(s.order, func(a, b int) int { return cmp.Compare(costs[a], costs[b]) })
	}
	s.untried, s.firstStamp = s.order, s.stamp+1
	clear(s.future)
	clear(s.counted)
	s.assign(port)
}

// assign moves on to the next value that may beat the cutoff, or else backtracks.
func (s *searcher) assign(port agent.Port) {
	self, agents := s.view.Self, len(s.view.Sizes)
	past, costs := costOf(s.path), s.local.under(self).costs
	if self == agents-1 {
		s.complete(port, past, costs)
		s.backtrack(port)
		return
	}
	later := 0.0
	if s.backjump {
		later = s.future[self]
	}
	for len(s.untried) > 0 {
		v := s.untried[0]
		s.untried = s.untried[1:]
		if past+costs[v]+s.local.floor[v]+later >= s.cutoff {
			continue
		}
		s.stamp++
		s.active, s.bound = true, past+costs[v]
		path := append(append(make([]step, 0, self+1), s.path...), step{v, s.stamp, s.bound})
		port.Send(self+1, &extend{path, s.cutoff})
		request := &forward{path}
		for to := self + 1; to < agents; to++ {
			port.Send(to, request)
		}
		return
	}
	s.backtrack(port)
}

// complete announces the best value of the last variable, if that makes a better solution.
func (s *searcher) complete(port agent.Port, past float64, costs []float64) {
	least := slices.Min(costs)
	if past+least >= s.cutoff {
		return
	}
	s.local.values[s.view.Self] = slices.Index(costs, least)
	port.Offer(s.local.values)
	s.cutoff = past + least - s.view.ErrorBound
	s.broadcast(port, &solution{past + least})
}

func (s *searcher) backtrack(port agent.Port) {
	s.active = false
	if to := s.culprit(); to >= 0 && s.cutoff > s.view.Threshold {
		port.Send(to, &back{s.path[to].Stamp, s.cutoff})
		return
	}
	s.over = true
	port.Prove(max(s.cutoff, s.view.Threshold))
	s.broadcast(port, &terminate{})
	port.Done()
}

// culprit is the last agent whose other values may lead to a better solution, or −1.
func (s *searcher) culprit() int {
	to := s.view.Self - 1
	// The bound leaves out the value of agent to, but for its cost, which no untried one beats.
	for s.backjump && to >= 0 && s.path[to].Cost+s.local.under(to).least+s.future[to] >= s.cutoff {
		to--
	}
	return to
}

func (s *searcher) broadcast(port agent.Port, m agent.Message) {
	for other := range s.view.Sizes {
		if other != s.view.Self {
			port.Send(other, m)
		}
	}
}
