package localsearch

import (
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// phase is what an MGM-2 agent waits for.
type phase int

const (
	awaitValues phase = iota
	awaitOffers       // one from every neighbour, most of them empty
	awaitReply        // to this agent's own offer
	awaitBids
	awaitCommit // from the partner
)

const nobody = -1

// mgm2 is MGM-2. In each round some agents offer a joint move to one neighbour. The others
// accept the best offer that beats their own move. Pairs and single agents then bid as in MGM,
// and a pair moves if both of its agents have won.
//
// Offers go by chance, so a round without a move proves nothing. An agent therefore remembers
// the neighbours with which a joint move was found to gain nothing, until a value changes around
// either of the two. It offers only to the others, and is at rest when there are none.
type mgm2 struct {
	climber
	probability float64
	barren      []bool // by neighbour's place

	phase       phase
	offersHeard int
	offers      []placedOffer
	reply       *reply
	auction     auction
	commit      *commit

	// This round's intention.
	offeredTo, partner int // places, or nobody
	best               int
	gain               score

	private []score // scratch
}

func newMGM2(view *agent.View) agent.Agent {
	return &mgm2{climber: newClimber(view), probability: probability(view), barren: make([]bool, len(view.Neighbours))}
}

// LocalOptimum is 2, at agent 0, once the agents know that no two of them can improve.
func (a *mgm2) LocalOptimum() int { return a.optimumOf(2) }

func (a *mgm2) Receive(port agent.Port, inbox []agent.Envelope) {
	for _, e := range inbox {
		switch m := e.Message.(type) {
		case *value:
			a.around.Set(a.around.Place(e.From), m.Value)
			a.heard++
		case *offer:
			a.offersHeard++
			if m.Changed || len(m.Scores) > 0 {
				a.offers = append(a.offers, placedOffer{m, a.around.Place(e.From)})
			}
		case *reply:
			a.reply = m
		case *bid:
			a.auction.hear(m)
		case *commit:
			a.commit = m
		default:
			a.census.receive(port, m)
		}
	}
	for a.running() && a.step(port) {
	}
}

// step does the next part of the round, and reports false if it must wait for messages.
func (a *mgm2) step(port agent.Port) bool {
	switch {
	case a.phase == awaitValues && a.hasAll(&a.heard):
		a.sendOffers(port)
		a.phase = awaitOffers
	case a.phase == awaitOffers && a.hasAll(&a.offersHeard):
		a.answerOffers(port)
		a.phase = awaitReply
	case a.phase == awaitReply && (a.offeredTo == nobody || a.reply != nil):
		a.sendBid(port)
		a.phase = awaitBids
	case a.phase == awaitBids && a.hasAll(&a.auction.heard):
		if a.partner != nobody {
			port.Send(a.around.Agent(a.partner), &commit{a.auction.won()})
		}
		a.phase = awaitCommit
	case a.phase == awaitCommit && (a.partner == nobody || a.commit != nil):
		a.finish(port)
		a.phase = awaitValues
	default:
		return false
	}
	return true
}

func (a *mgm2) sendBid(port agent.Port) {
	if m := a.reply; m != nil {
		a.barren[a.offeredTo] = m.Gain == score{}
		if m.Accepted {
			a.partner, a.best, a.gain = a.offeredTo, m.Value, m.Gain
		}
	}
	rank := a.census.self
	if a.partner != nobody {
		rank = min(rank, a.around.Agent(a.partner))
	}
	a.auction.own = newBid(a.gain, rank)
	a.around.Broadcast(port, a.auction.own)
}

func (a *mgm2) finish(port agent.Port) {
	if a.auction.won() && (a.partner == nobody || a.commit.Go) {
		a.move(port, a.best)
	}
	atRest := a.auction.own == noBid && !slices.Contains(a.barren, false)
	a.auction, a.reply, a.commit = auction{}, nil, nil
	a.endRound(port, atRest)
}
