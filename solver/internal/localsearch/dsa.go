package localsearch

import "github.com/pipeplan/pipeplan/solver/internal/agent"

// dsa is the Distributed Stochastic Algorithm. A round is one value to each neighbour.
type dsa struct {
	mayMove bool
	// A neighbour that has all its own values may be a round ahead.
	received []int32 // by place: the round of its last value, which may wrap around
	early    []earlyValue

	climber
	probability float64
	variant     string
}

type earlyValue struct{ place, value int }

func newDSA(view *agent.View) agent.Agent {
	return &dsa{
		climber:     newClimber(view),
		probability: probability(view),
		variant:     view.Options["variant"],
		received:    make([]int32, len(view.Neighbours)),
	}
}

func (a *dsa) Receive(port agent.Port, inbox []agent.Envelope) {
	for _, e := range inbox {
		m, ok := e.Message.(*value)
		if !ok {
			a.census.receive(port, e.Message)
			continue
		}
		if !a.running() {
			continue
		}
		place := a.around.Place(e.From)
		if a.received[place]++; a.received[place] != int32(a.round) {
			a.early = append(a.early, earlyValue{place, m.Value})
			continue
		}
		a.around.Set(place, m.Value)
		if a.heard++; a.hasAll(&a.heard) {
			a.play(port)
		}
	}
}

func (a *dsa) play(port agent.Port) {
	if a.review() {
		now := a.scores[a.current.Value]
		sideways := a.variant == "C" || a.variant == "B" && now != score{}
		a.mayMove = a.ownGain != score{} || sideways && a.alternative != a.current.Value && !now.less(a.scores[a.alternative])
	}
	if a.mayMove && a.view.Rand.Float64() < a.probability {
		a.move(port, a.alternative)
	}
	a.endRound(port, !a.mayMove)

	// The neighbour whose value ended the round is not among these, so they cannot end the next.
	for _, e := range a.early {
		a.around.Set(e.place, e.value)
	}
	a.heard, a.early = len(a.early), a.early[:0]
}
