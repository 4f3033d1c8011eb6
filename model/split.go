package model

import (
	"math"

	"github.com/pipeplan/pipeplan/model/internal/part"
	"github.com/pipeplan/pipeplan/model/internal/prices"
)

// nearlyWhole is how close to a whole lot a relaxed flow must be to count as one.
const nearlyWhole = 1e-3

// splitHistory is what a link has learnt of splitting one lane: by how much the bound rose, for each
// lot that the flow was moved, down and up.
type splitHistory struct{ rise, splits [2]float64 }

func (h *splitHistory) note(way int, rise float64) {
	h.rise[way] += rise
	h.splits[way]++
}

func (h *splitHistory) expect(way int, otherwise float64) float64 {
	if h.splits[way] == 0 {
		return otherwise
	}
	return h.rise[way] / h.splits[way]
}

// bestSplit picks the lane of ours for which both halves should raise the bound most, given what it
// lacks. Fractions on full links come first, as they cause the others. With no fraction, the widest
// range serves. The lane is −1 if all of ours have one value.
func (t *tree) bestSplit(lacking float64) (lane int, score float64) {
	p, m := t.part, t.market
	lane, score = -1, math.Inf(-1)
	for l, link := range p.Links {
		full := !prices.RoundsFreely(p, link, m.Flows)
		for i := link.First; i < link.End; i++ {
			flow := m.Box.Clamp(i, m.Flows[i])
			own := -1 / (m.Box.High[i] - m.Box.Low[i])
			if down := flow - math.Floor(flow); down > nearlyWhole && down < 1-nearlyWhole {
				// Until a lane has been split, a lot of it is worth what the link charges for its hours.
				guess, least := m.HourPrice(l)*p.Lanes[i].Load[part.Way(flow)], 1e-3*lacking
				own = down * max(t.history[i].expect(0, guess), least) * (1 - down) * max(t.history[i].expect(1, guess), least)
				if !full {
					own *= 1e-6
				}
			}
			if own > score {
				lane, score = i, own
			}
		}
	}
	return lane, score
}
