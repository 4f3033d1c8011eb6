package localsearch

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// long is the number of values, or of constraints, from which weighing offers minds the time limit.
const long = 256

// offer proposes a joint move, unless it is empty.
type offer struct {
	Changed bool // the sender or one of its neighbours moved in the last round
	// Scores, by the sender's value, leave out the constraints that it shares with the receiver.
	// The receiver adds those, so they count once.
	Scores []score
	Terms  int // in each score, at most
}

var noOffer, noOfferChanged = &offer{}, &offer{Changed: true}

func (m *offer) String() string {
	if len(m.Scores) == 0 {
		return "NO_OFFER"
	}
	return fmt.Sprint("OFFER ", m.Scores)
}

type placedOffer struct {
	*offer
	place int
}

// reply answers an offer with the best joint move, even if it is turned down.
type reply struct {
	Accepted bool
	Value    int // the receiver's
	Gain     score
}

func (m *reply) String() string {
	if !m.Accepted {
		return fmt.Sprint("REJECT gain ", m.Gain)
	}
	return fmt.Sprintf("ACCEPT value %d, gain %v", m.Value, m.Gain)
}

// commit tells the partner whether this agent's neighbours let the pair move.
type commit struct{ Go bool }

func (m *commit) String() string {
	if m.Go {
		return "GO"
	}
	return "NO_GO"
}

func (a *mgm2) sendOffers(port agent.Port) {
	empty := noOffer
	if a.review() {
		empty = noOfferChanged
		clear(a.barren)
	}
	a.best, a.gain = a.alternative, a.ownGain
	a.offeredTo, a.partner = nobody, nobody
	if slices.Contains(a.barren, false) && a.view.Rand.Float64() < a.probability {
		a.offeredTo = a.pickNeighbour()
	}
	for place := range a.around.Len() {
		m := empty
		if place == a.offeredTo {
			m = &offer{empty.Changed, make([]score, len(a.scores)), len(a.around.Terms)}
			a.scoreWithout(m.Scores, a.around.Shared(place))
		}
		port.Send(a.around.Agent(place), m)
	}
}

// pickNeighbour draws among those with which a joint move may gain.
func (a *mgm2) pickNeighbour() int {
	picked, seen := nobody, 0
	for place, barren := range a.barren {
		if barren {
			continue
		}
		if seen++; a.view.Rand.IntN(seen) == 0 {
			picked = place
		}
	}
	return picked
}

func (a *mgm2) answerOffers(port agent.Port) {
	// In the order of the senders, so that delays do not decide ties.
	slices.SortFunc(a.offers, func(x, y placedOffer) int { return cmp.Compare(x.place, y.place) })
	var accepted *reply
	for _, o := range a.offers {
		if len(o.Scores) == 0 {
			a.barren[o.place] = false
			continue
		}
		if len(a.around.Terms) >= long && !port.Reserve(1) {
			break // the run has been stopped
		}
		own, answer := a.bestJointMove(port, o)
		a.barren[o.place] = answer.Gain == score{}
		to := o.place
		if a.offeredTo == nobody && a.gain.less(answer.Gain) {
			// It takes the place of the best so far, which is turned down in its stead.
			a.best, a.gain = own, answer.Gain
			accepted, answer = answer, accepted
			a.partner, to = to, a.partner
		}
		if answer != nil {
			port.Send(a.around.Agent(to), answer)
		}
	}
	if accepted != nil {
		accepted.Accepted = true
		port.Send(a.around.Agent(a.partner), accepted)
	}
	a.offers = a.offers[:0]
}

// bestJointMove looks at the moves in which both agents change. The others are single moves.
func (a *mgm2) bestJointMove(port agent.Port, o placedOffer) (int, *reply) {
	if a.private == nil {
		a.private = make([]score, len(a.scores))
	}
	shared := a.around.Shared(o.place)
	a.scoreWithout(a.private, shared)
	mineNow, theirsNow := a.current.Value, a.around.Value(o.place)
	now := a.scores[mineNow].plus(o.Scores[theirsNow])
	best, bestMine, bestTheirs := now, mineNow, theirsNow
	for mine, private := range a.private {
		if len(o.Scores) >= long && !port.Reserve(1) {
			break // the run has been stopped
		}
		for theirs, offered := range o.Scores {
			if mine == mineNow || theirs == theirsNow {
				continue
			}
			total := private.plus(offered)
			for i := 0; i < len(shared) && total.less(best); i++ {
				total = total.with(a.around.CostWith(shared[i], mine, o.place, theirs), a.view.Limit)
			}
			if total.less(best) {
				best, bestMine, bestTheirs = total, mine, theirs
			}
		}
	}
	return bestMine, &reply{Value: bestTheirs, Gain: gainOf(now, best, len(a.around.Terms)+o.Terms)}
}
