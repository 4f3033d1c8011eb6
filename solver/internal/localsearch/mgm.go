package localsearch

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// bid is the gain of the move that the sender wants to make.
type bid struct {
	Gain score
	Rank int // the lower wins a tie: the sender's number, or the lower of a pair's
}

func (m *bid) String() string { return fmt.Sprint("GAIN ", m.Gain) }

// noBid is shared by all who have nothing to gain, which is most agents in most rounds.
var noBid = &bid{}

func newBid(gain score, rank int) *bid {
	if gain == (score{}) {
		return noBid
	}
	return &bid{gain, rank}
}

// auction holds one round's bids in a neighbourhood.
type auction struct {
	own   *bid // nil until it is sent
	rival bid  // the best of the neighbours'
	heard int
}

func (a *auction) hear(m *bid) {
	a.heard++
	if m.beats(&a.rival) {
		a.rival = *m
	}
}

func (m *bid) beats(other *bid) bool {
	return other.Gain.less(m.Gain) || m.Gain == other.Gain && m.Rank < other.Rank
}

// won counts a tie of both gain and rank as a win: that is the bid of this agent's own partner.
func (a *auction) won() bool { return a.own != noBid && !a.rival.beats(a.own) }

// mgm is Maximum Gain Message. A round is a value, then a bid, to each neighbour.
//
// A neighbour's next value follows this agent's bid, and its next bid this agent's next value.
// So no message is ever too early to be taken in.
type mgm struct {
	auction auction
	climber
}

// LocalOptimum is 1, at agent 0, once the agents know that none can improve alone.
func (a *mgm) LocalOptimum() int { return a.optimumOf(1) }

func (a *mgm) Receive(port agent.Port, inbox []agent.Envelope) {
	for _, e := range inbox {
		switch m := e.Message.(type) {
		case *value:
			a.around.Set(a.around.Place(e.From), m.Value)
			a.heard++
		case *bid:
			a.auction.hear(m)
		default:
			a.census.receive(port, m)
		}
	}
	for a.running() && a.step(port) {
	}
}

// step does the next part of the round, and reports false if it must wait for messages.
func (a *mgm) step(port agent.Port) bool {
	switch {
	case a.auction.own == nil && a.hasAll(&a.heard):
		a.review()
		a.auction.own = newBid(a.ownGain, a.census.self)
		a.around.Broadcast(port, a.auction.own)
	case a.auction.own != nil && a.hasAll(&a.auction.heard):
		if a.auction.won() {
			a.move(port, a.alternative)
		}
		atRest := a.auction.own == noBid
		a.auction = auction{}
		a.endRound(port, atRest)
	default:
		return false
	}
	return true
}
