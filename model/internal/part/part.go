// Package part holds the agents that one process runs, and carries their messages to the others.
//
// There is an agent for each link and for each base. A link knows its lanes' costs and loads, and a
// base its tanks' bands. They work in rounds, in which a link talks only to the tanks at its ends,
// and all add their shares to a few sums. Their state lies in flat arrays, by lane or by tank, so a
// message between two agents of one process is a write to a slot that the other reads. Slots that
// belong to another company's agent are filled by [Part.Exchange], one batch a round.
//
// With one company there is nothing to exchange, and the agents' code is the same.
// Counts of lots are float64, like the relaxed flows that they bound; whole ones are exact.
package part

import (
	"slices"

	"github.com/pipeplan/pipeplan/domain"
)

// Part is one process's agents. It leaves out lanes that can carry nothing.
type Part struct {
	Network *domain.Network
	Weights domain.Weights
	Limit   float64 // on occupation

	Links    []Link // our own
	Lanes    []Lane // our own by link, then the other companies' that touch our tanks
	OwnLanes int
	Tanks    []Tank  // our own that a lane touches
	Slots    int     // tank slots: Tanks, then the foreign ends of our lanes, then Sea
	Sea      int32   // the slot at the far end of every pier; its price is always 0
	Stranded float64 // the penalties of our tanks that no lane touches
	AllLanes int     // in the whole network

	LaneIndex []int   // by lane: its index in Network.Lanes
	TankIndex []int   // by slot, but for Sea: its index in Network.Tanks
	Ends      [][]End // by slot, but for Sea: the lanes that meet there

	borders [][]border // by product + 1, or 0 for all; then by peer
	*post
}

// Link is a link agent's lanes, Lanes[First:End].
type Link struct{ First, End int }

// Lane is one product on one link. Cost and Load are per lot, forward then reverse, and are
// known only of our own lanes.
type Lane struct {
	From, To   int32 // tank slots
	Link       int   // index in Links
	Cost, Load [2]float64
}

// End is a lane as one of its tanks sees it.
type End struct {
	Lane int32
	Sign float64 // +1 if a forward lot comes in, −1 if it goes out
}

// Box is the range of lots that each lane may take. Only a link knows its own, until it shares it.
type Box struct{ Low, High []float64 }

// Clone copies the box.
func (b Box) Clone() Box { return Box{slices.Clone(b.Low), slices.Clone(b.High)} }

// Clamp returns the number of lots nearest to lots that the lane may take.
func (b Box) Clamp(lane int, lots float64) float64 { return min(max(lots, b.Low[lane]), b.High[lane]) }

// Inward is a lane's range, counted into the tank at one of its ends.
func (b Box) Inward(end End) (low, high float64) {
	if end.Sign < 0 {
		return -b.High[end.Lane], -b.Low[end.Lane]
	}
	return b.Low[end.Lane], b.High[end.Lane]
}

// WholeBox is all that the rates and nominations allow.
func (p *Part) WholeBox() Box {
	box := Box{make([]float64, len(p.Lanes)), make([]float64, len(p.Lanes))}
	for i, index := range p.LaneIndex {
		allowed := p.Network.Lanes[index].Allowed
		box.Low[i], box.High[i] = float64(allowed.Low), float64(allowed.High)
	}
	return box
}

// Lots restates flows by the network's lanes, for evaluation.
func (p *Part) Lots(flows []float64) []int {
	lots := make([]int, len(p.Network.Lanes))
	for i, index := range p.LaneIndex {
		lots[index] = int(flows[i])
	}
	return lots
}

// EndAt is a lane as the tank in one of its two slots sees it.
func (p *Part) EndAt(slot int32, lane int) End {
	if p.Lanes[lane].From == slot {
		return End{int32(lane), -1}
	}
	return End{int32(lane), 1}
}

// Inflow is the net flow into a tank.
func (p *Part) Inflow(tank int, flows []float64) float64 {
	total := 0.0
	for _, end := range p.Ends[tank] {
		total += end.Sign * flows[end.Lane]
	}
	return total
}

// Reach is the least and the most net flow that a box allows into a tank.
func (p *Part) Reach(tank int, box Box) (least, most float64) {
	for _, end := range p.Ends[tank] {
		low, high := box.Inward(end)
		least, most = least+low, most+high
	}
	return least, most
}

// Restrict is the part with only some lanes free, chosen by the same public rule in every process,
// and the others held at the given flows. Its costs leave out what is held. The second result
// gives, for each of its lanes, the lane of p.
func (p *Part) Restrict(flows []float64, free func(link, product int) bool) (*Part, []int) {
	open := make([]bool, len(p.Network.Lanes))
	var lanes []int
	for i, index := range p.LaneIndex {
		if open[index] = free(p.Network.Lanes[index].Link, p.Network.Lanes[index].Product); open[index] {
			lanes = append(lanes, i)
		}
	}
	few := &Part{Network: p.Network, Weights: p.Weights, Limit: p.Limit, post: p.post}
	few.place(open)
	few.Stranded = 0
	for i := range few.Tanks {
		slot, _ := slices.BinarySearch(p.TankIndex[:len(p.Tanks)], few.TankIndex[i])
		held := 0.0
		for _, end := range p.Ends[slot] {
			if !open[p.LaneIndex[end.Lane]] {
				held += end.Sign * flows[end.Lane]
			}
		}
		t := p.Tanks[slot]
		few.Tanks[i] = Tank{t.Low - held, t.High - held, t.Empty - held, t.Full - held}
	}
	return few, lanes
}

// place numbers the lanes that are open, and the tanks that they touch.
func (p *Part) place(open []bool) {
	n := p.Network
	touched := make([]bool, len(n.Tanks))
	for _, foreign := range []bool{false, true} {
		for _, link := range n.Links {
			if link.Foreign != foreign {
				continue
			}
			first := len(p.LaneIndex)
			for i := link.First; i < link.End; i++ {
				if !open[i] {
					continue
				}
				p.LaneIndex = append(p.LaneIndex, i)
				for _, tank := range [2]int{n.Lanes[i].From, n.Lanes[i].To} {
					if tank != domain.Sea {
						touched[tank] = true
					}
				}
			}
			if !foreign && len(p.LaneIndex) > first {
				p.Links = append(p.Links, Link{first, len(p.LaneIndex)})
				p.OwnLanes = len(p.LaneIndex)
			}
		}
	}
	p.joinLanes(p.placeTanks(touched))
	if !p.Alone() {
		p.drawBorders()
	}
	p.AllLanes = int(p.Sum(float64(p.OwnLanes)))
}

// placeTanks gives each touched tank a slot, and returns the slots by the network's index.
func (p *Part) placeTanks(touched []bool) []int32 {
	slots := make([]int32, len(touched))
	for _, foreign := range []bool{false, true} {
		for i := range p.Network.Tanks {
			tank := &p.Network.Tanks[i]
			switch {
			case tank.Foreign != foreign:
			case touched[i]:
				slots[i] = int32(len(p.TankIndex))
				p.TankIndex = append(p.TankIndex, i)
				if !foreign {
					p.Tanks = append(p.Tanks, TankOf(tank))
				}
			case !foreign:
				stranded := TankOf(tank)
				p.Stranded += p.Penalty(&stranded, 0)
			}
		}
	}
	p.Sea, p.Slots = int32(len(p.TankIndex)), len(p.TankIndex)+1
	return slots
}

func (p *Part) joinLanes(slots []int32) {
	p.Lanes = make([]Lane, len(p.LaneIndex))
	degree := make([]int, p.Slots)
	for i, index := range p.LaneIndex {
		lane := &p.Network.Lanes[index]
		p.Lanes[i] = Lane{From: p.Sea, To: slots[lane.To], Cost: lane.Cost, Load: lane.Load}
		if lane.From != domain.Sea {
			p.Lanes[i].From = slots[lane.From]
		}
		degree[p.Lanes[i].From]++
		degree[p.Lanes[i].To]++
	}
	for l, link := range p.Links {
		for i := link.First; i < link.End; i++ {
			p.Lanes[i].Link = l
		}
	}
	ends := make([]End, 2*len(p.Lanes))
	p.Ends = make([][]End, p.Slots)
	for slot, count := range degree {
		p.Ends[slot], ends = ends[:0:count], ends[count:]
	}
	for i, lane := range p.Lanes {
		p.Ends[lane.To] = append(p.Ends[lane.To], End{int32(i), 1})
		p.Ends[lane.From] = append(p.Ends[lane.From], End{int32(i), -1})
	}
}
