package reroute

import (
	"math"

	"github.com/pipeplan/pipeplan/model/internal/part"
)

// way is a tank's cheapest way to be rid of a lot of surplus or, with the sign turned, to get one.
type way struct {
	distance float64 // its cost at the present prices
	hops     int32   // break ties, so that no excess goes round in circles
	via      int32   // the first lane, or one of the constants below
	room     float64 // lots for which the first step costs the same
}

const (
	viaNeed int32 = -1 // the tank has the opposite excess
	viaKeep int32 = -2 // it changes its own intake
)

// viaPeer is a way that goes on in another process.
func viaPeer(peer int) int32 { return -3 - int32(peer) }

func (w *way) beatenBy(distance float64, hops int32) bool {
	return distance < w.distance || distance == w.distance && hops < w.hops
}

// wave is the state of the offers.
type wave struct {
	ways     []way // by tank slot
	queue    offers
	border   []bool    // by tank slot: another process has a copy of its way
	news     float64   // the least distance that the other processes have not heard of
	offered  []float64 // by tank slot: a distance just received
	leaving  []float64 // by tank slot: lots on their way to another process
	arrivals []arrival
}

func newWave(p *part.Part) wave {
	w := wave{ways: make([]way, p.Slots), border: make([]bool, p.Slots)}
	if !p.Alone() {
		w.offered, w.leaving = make([]float64, p.Slots), make([]float64, p.Slots)
	}
	for slot := len(p.Tanks); slot < int(p.Sea); slot++ {
		w.border[slot] = true
	}
	for _, lane := range p.Lanes[p.OwnLanes:] {
		w.border[lane.From], w.border[lane.To] = true, true
	}
	return w
}

// spread finds the ways, and returns the distance of the farthest tank with an excess of this sign.
func (r *Router) spread(sign float64) (reach float64) {
	p := r.part
	r.queue, r.news = r.queue[:0], 0
	waiting := 0
	for _, tank := range r.tanks {
		if excess := sign * r.excess[tank]; excess < 0 {
			r.ways[tank] = way{via: viaNeed}
		} else {
			cost, run := r.tankSlope(tank, sign)
			r.ways[tank] = way{distance: reduced(cost, sign*r.prices[tank], 0), via: viaKeep, room: run}
			if excess > 0 {
				waiting++
			}
		}
		r.queue = append(r.queue, offer{r.ways[tank].distance, 0, tank})
	}
	for _, tank := range r.foreignTanks {
		r.ways[tank] = way{distance: math.Inf(1), via: viaNeed}
	}
	r.queue.arrange()
	for _, pier := range r.piers {
		r.offerAlong(part.End{Lane: pier, Sign: -1}, p.Sea, sign)
	}
	if p.Alone() {
		return r.deliver(sign, waiting)
	}
	for {
		r.deliver(sign, -1)
		if reach, settled := r.trade(sign); settled {
			return reach
		}
	}
}

// deliver hands out offers, cheapest first, until none is left or the waiting tanks all have their
// ways. It returns the last distance.
func (r *Router) deliver(sign float64, waiting int) (distance float64) {
	p := r.part
	for len(r.queue) > 0 && waiting != 0 {
		next := r.queue.pop()
		if way := &r.ways[next.tank]; way.distance != next.distance || way.hops != next.hops {
			continue
		}
		distance = next.distance
		if int(next.tank) < len(p.Tanks) && sign*r.excess[next.tank] > 0 {
			waiting--
		}
		for _, end := range p.Ends[next.tank] {
			if int(end.Lane) < p.OwnLanes {
				r.offerAlong(end, next.tank, sign)
			}
		}
	}
	return distance
}

// offerAlong has a link offer a tank's way, with its own cost added, to the tank at its other end.
func (r *Router) offerAlong(end part.End, tank int32, sign float64) {
	lane := &r.part.Lanes[end.Lane]
	other, from := lane.From+lane.To-tank, &r.ways[tank]
	way := &r.ways[other]
	r.part.Messages++
	if !way.beatenBy(from.distance, from.hops+1) {
		return
	}
	cost, run := r.tolls[end.Lane].slope(r.flows[end.Lane], sign*end.Sign)
	if run <= 0 {
		return
	}
	distance := from.distance + reduced(cost, sign*r.prices[other], sign*r.prices[tank])
	if way.beatenBy(distance, from.hops+1) {
		way.distance, way.hops, way.via, way.room = distance, from.hops+1, end.Lane, run
		r.queue.push(offer{distance, way.hops, other})
		if r.border[other] {
			r.news = min(r.news, distance)
		}
	}
}

// trade swaps the ways of border tanks. It reports whether nobody had news within reach.
func (r *Router) trade(sign float64) (reach float64, settled bool) {
	p := r.part
	totals := [2]float64{0, -r.news}
	for _, tank := range r.tanks {
		if sign*r.excess[tank] > 0 {
			totals[0] = max(totals[0], r.ways[tank].distance)
		}
	}
	r.news = math.Inf(1)
	distance := func(_ int, tank int32) float64 { return r.ways[tank].distance }
	hops := func(_ int, tank int32) float64 { return float64(r.ways[tank].hops) }
	take := func(peer int, tank int32, hops float64) {
		if r.offered[tank] < 0 || hops < 0 || hops > math.MaxInt32/2 {
			p.Malformed(peer)
		}
		if r.ways[tank].beatenBy(r.offered[tank], int32(hops)) {
			r.ways[tank] = way{distance: r.offered[tank], hops: int32(hops), via: viaPeer(peer)}
			r.queue.push(offer{r.offered[tank], int32(hops), tank})
			if int(tank) < len(p.Tanks) {
				r.news = min(r.news, r.offered[tank]) // a third company may touch it too
			}
		}
	}
	p.Exchange(part.Totals{Max: totals[:]},
		part.Parcel{Route: part.TanksOut, Product: r.number, Give: distance, Values: r.offered},
		part.Parcel{Route: part.TanksOut, Product: r.number, Give: hops, Take: take},
		part.Parcel{Route: part.TanksBack, Product: r.number, Give: distance, Values: r.offered},
		part.Parcel{Route: part.TanksBack, Product: r.number, Give: hops, Take: take})
	return totals[0], -totals[1] > totals[0]
}
