package adopt

import "github.com/pipeplan/pipeplan/solver/internal/agent"

// allocate shares the threshold out among the children, each between its bounds.
//
// The shares and δ must not add up to more than the threshold, even by rounding. If they did,
// every child could be content while this agent was not, and all would wait for ever.
func (s *searcher) allocate(port agent.Port, threshold float64) {
	n := &s.node
	slack := threshold - n.ChoiceLower()
	for trim := threshold - below(threshold); s.share(slack) > threshold; trim *= 2 {
		slack -= trim
	}
	for i, share := range s.shares {
		// A child holds its threshold between its own bounds, so it need not be told to.
		if b := n.Child(i); n.Behind(i) || min(max(n.Sent(i), b.Lower), b.Upper) != share {
			n.Allow(port, i, share)
		}
	}
}

// share gives each child its lower bound and what it can use of the slack, and returns the total with δ.
func (s *searcher) share(slack float64) float64 {
	total := s.node.Local()
	for i := range s.shares {
		b := s.node.Child(i)
		s.shares[i] = min(b.Lower+max(slack, 0), b.Upper)
		slack -= s.shares[i] - b.Lower
		total += s.shares[i]
	}
	return total
}
