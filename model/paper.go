package model

import (
	"math"

	"github.com/pipeplan/pipeplan/model/internal/encode"
	"github.com/pipeplan/pipeplan/model/internal/part"
)

// mostValues limits the domains of a search without prices. Algorithms keep state for each value.
const mostValues = 5e6

// planAsInPaper searches the whole model, from no plan and from the paper's bound or none.
func (r *run) planAsInPaper() {
	p, box := r.part, r.part.WholeBox()
	p.Exchange(part.Totals{}, part.Parcel{Route: part.LanesOut, Values: box.Low}, part.Parcel{Route: part.LanesOut, Values: box.High})
	still := make([]float64, len(p.Lanes))
	encoding := encode.New(p, r.choices(box, still, nil))
	if encoding.Values > mostValues {
		p.Fail(refuse("preprocess %q leaves %.0f values to search, and the limit is %.0f; use \"prices\", or a larger lot",
			r.Options.Preprocess, encoding.Values, mostValues))
	}
	if r.Options.Preprocess == "paper" {
		r.Preprocessing.LowerBound = r.paperBound()
		r.prove(r.Preprocessing.LowerBound, StepPaperBound)
	}
	options := r.searchOptions(encoding)
	if r.Options.Algorithm == "sbb" && len(options.Variants) == 0 {
		options.Variants = map[string]string{"values": "domain"} // or it would sort them by cost
	}
	options.Threshold = max(0, r.LowerBound-encoding.Offset)
	// The solver sees the objective less a constant, so this asks for no less than the gap.
	options.RelativeGap = r.innerGap()
	found := r.search(encoding, options)
	r.Search = found.Stats
	if found.Assignment != nil {
		r.offer(encoding.Flows(found.Assignment), StepSearch)
	}
	r.prove(found.Bound+encoding.Offset, StepSearch)
	if r.LowerBound >= r.Objective*(1-exactGap) {
		return
	}
	if p.Exchange(part.Totals{}); !p.Stopped() {
		r.Stopped = StopSearchEnded
	}
	// No plan is shown that rerouting one product would improve.
	copy(still, r.flows)
	r.router.Round(still)
	r.router.Improve(still, make([]float64, p.Slots), 0)
	r.offer(still, StepRerouting)
}

// paperBound is the paper's bound, in money. Each lot that a tank is away from its band must either
// be moved, by a movement that serves two tanks at most, or be paid for as a deviation.
func (r *run) paperBound() float64 {
	p := r.part
	away, saving := []float64{0, p.Stranded}, []float64{-2 * p.Weights.Balance}
	for _, tank := range p.Tanks {
		away[0] += math.Max(0, max(tank.Low, -tank.High))
	}
	for _, lane := range p.Lanes[:p.OwnLanes] {
		for way, load := range lane.Load {
			if load > 0 {
				saving[0] = max(saving[0], -lane.Cost[way])
			}
		}
	}
	p.Exchange(part.Totals{Sum: away, Max: saving})
	return 0.5*away[0]*-saving[0] + away[1]
}
