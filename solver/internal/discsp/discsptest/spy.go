package discsptest

import "github.com/pipeplan/pipeplan/solver/internal/agent"

// Spied is an algorithm that shows each message to see just before its agent gets it.
func Spied(algorithm agent.Algorithm, see func(from, to int, m agent.Message)) agent.Algorithm {
	inner := algorithm.New
	algorithm.New = func(view *agent.View) agent.Agent { return spy{inner(view), view.Self, see} }
	return algorithm
}

type spy struct {
	agent.Agent
	self int
	see  func(from, to int, m agent.Message)
}

func (s spy) Receive(port agent.Port, inbox []agent.Envelope) {
	for _, e := range inbox {
		s.see(e.From, s.self, e.Message)
	}
	s.Agent.Receive(port, inbox)
}
