package localsearch

import "github.com/pipeplan/pipeplan/solver/internal/agent"

// dsa is the Distributed Stochastic Algorithm. A round is one value to each neighbour.
type dsa struct {
	climber
	probability float64
	variant     string

	// A neighbour that has all its own values may be a round ahead.
	received []int // by place: how many values it has sent
	early    []earlyValue
}

type earlyValue struct{ place, value int }

func newDSA(view *agent.View) agent.Agent {
	return &dsa{
		climber:     newClimber(view),
		probability: probability(view),
		variant:     view.Options["variant"],
		received:    make([]int, len(view.Neighbours)),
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
		if a.received[place]++; a.received[place] > a.round {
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
	a.rescore()
	best, gain := a.bestOther()
	now := a.scores[a.current.Value]
	sideways := a.variant == "C" || a.variant == "B" && now != score{}
	mayMove := gain != score{} || sideways && best != a.current.Value && !now.less(a.scores[best])
	if mayMove && a.view.Rand.Float64() < a.probability {
		a.move(port, best)
	}
	a.endRound(port, !mayMove)

	// The neighbour whose value ended the round is not among these, so they cannot end the next.
	for _, e := range a.early {
		a.around.Set(e.place, e.value)
	}
	a.heard, a.early = len(a.early), a.early[:0]
}
