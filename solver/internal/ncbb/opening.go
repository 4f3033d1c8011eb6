package ncbb

import (
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/subtree"
)

// opening is the state of the greedy pass: values go down, and estimates come up.
type opening struct {
	values    int // ancestors' values still to come
	estimates []estimate
	due       int     // estimates still to come
	floor     float64 // the subtree's least conceivable cost
}

func (s *searcher) hearGreedy(port agent.Port, from, value int) {
	k, needed := s.own.context.Find(from)
	if !needed {
		return
	}
	s.own.context[k].Value = int32(value)
	if s.values--; s.values == 0 {
		s.pickGreedily(port)
	}
}

func (s *searcher) pickGreedily(port agent.Port) {
	s.own.sum(s.view.Self)
	value := s.own.cheapest()
	port.Assign(value)
	for _, v := range s.view.Neighbours {
		if v > s.view.Self {
			port.Send(v, greedy{value})
		}
	}
	s.sendEstimate(port)
}

func (s *searcher) hearEstimate(port agent.Port, b *branch, m estimate) {
	s.estimates[b.place] = m
	s.due--
	s.sendEstimate(port)
}

// sendEstimate ends the greedy pass, once all that it waits for is in.
func (s *searcher) sendEstimate(port agent.Port) {
	if s.values > 0 || s.due > 0 {
		return
	}
	value := s.own.cheapest()
	sum := estimate{Floor: s.own.least[0], Cost: s.own.byValue[value]}
	sum.Witness = subtree.Witness{Agent: int32(s.view.Self), Value: int32(value)}
	for _, b := range s.own.context {
		sum.Links = append(sum.Links, link{int(b.Agent), s.view.Self})
	}
	for i, e := range s.estimates {
		sum.Floor, sum.Cost = sum.Floor+e.Floor, sum.Cost+e.Cost
		sum.Witness.Below = append(sum.Witness.Below, e.Witness)
		for _, l := range e.Links {
			if l.Ancestor != s.view.Self {
				sum.Links = append(sum.Links, l)
				continue
			}
			b := &s.branches[i]
			b.listeners = append(b.listeners, l.Listener)
			s.branchOf[l.Listener], s.heeded = b, true
		}
	}
	s.estimates, s.floor = nil, sum.Floor
	if !s.root() {
		port.Send(s.view.Parent, sum)
		return
	}
	s.offer(port, result{Found: true, Cost: sum.Cost, Witness: sum.Witness})
	if !s.prove(port, s.floor) {
		s.begin(port, s.target()-s.floor)
	}
}
