package part

import "math"

// Knapsack is a link agent's own problem: at given prices, which lots earn it most? Each lane is
// worth using in one direction at most, so what is left is a bounded knapsack whose capacity is soft
// at the occupation limit and hard at 1. One value serves any number of links in turn.
type Knapsack struct {
	part  *Part
	items []item // the lanes that gain by growing, best gain per hour first

	Lots       []float64 // by the link's lane: the least that each must carry; after Whole, the best choice
	occupation float64   // of that least

	counts, bestCounts []float64
	best, unexplored   float64
	steps              int
}

type item struct {
	lane       int
	sign       float64
	gain, load float64 // per lot
	most       float64 // lots
	worth      float64 // gain per unit of occupation
	outdoes    uint64  // the later items, among the first 64, that gain no more and take no less
}

// Pose sets the problem: the link's lanes, their ranges, and what one forward lot earns on each.
// It returns the cost, less earnings, of the least that the lanes must carry, counted from the
// flows in from. [Knapsack.Relaxed] and [Knapsack.Whole] say how much can be gained on that.
func (k *Knapsack) Pose(p *Part, lanes []Lane, low, high, earns, from []float64) float64 {
	k.part, k.items, k.Lots, k.occupation = p, k.items[:0], k.Lots[:0], 0
	cost := 0.0
	for i := range lanes {
		lane, least := &lanes[i], min(max(0, low[i]), high[i])
		k.Lots = append(k.Lots, least)
		k.occupation += lane.Occupation(least)
		cost += lane.Transport(least) - earns[i]*(least-from[i])
		if gain := earns[i] - lane.Cost[0]; gain > 0 && high[i] > least {
			k.add(item{lane: i, sign: 1, gain: gain, load: lane.Load[0], most: high[i] - least})
		} else if gain := -earns[i] - lane.Cost[1]; gain > 0 && low[i] < least {
			k.add(item{lane: i, sign: -1, gain: gain, load: lane.Load[1], most: least - low[i]})
		}
	}
	return cost
}

func (k *Knapsack) add(it item) {
	it.worth = it.gain / it.load
	i := len(k.items)
	k.items = append(k.items, it)
	for ; i > 0 && k.items[i-1].worth < it.worth; i-- {
		k.items[i] = k.items[i-1]
	}
	k.items[i] = it
}

// room is how much more occupation an item of some worth would gladly take.
func (k *Knapsack) room(worth, occupation float64) float64 {
	if worth > k.part.Weights.Occupation {
		return max(0, 1-occupation)
	}
	return max(0, k.part.Limit-occupation)
}

// fill is the gain, less the penalty, of taking the items from first on, but for the barred ones,
// in any fractions.
func (k *Knapsack) fill(first int, barred uint64, occupation float64) float64 {
	gain := 0.0
	for i := first; i < len(k.items); i++ {
		if barred>>i&1 != 0 {
			continue
		}
		it := &k.items[i]
		room, need := k.room(it.worth, occupation), it.most*it.load
		if room < need {
			gain, occupation = gain+room*it.worth, occupation+room
			break
		}
		gain, occupation = gain+it.most*it.gain, occupation+need
	}
	return gain - k.part.OccupationPenalty(occupation)
}

// Relaxed is the most that fractions of lots can gain: −Inf if the least already overbooks the link.
func (k *Knapsack) Relaxed() float64 { return k.fill(0, 0, k.occupation) }

// HourPrice is the worth of one more unit of occupation in the relaxed problem.
func (k *Knapsack) HourPrice() float64 {
	occupation, price := k.occupation, 0.0
	for _, it := range k.items {
		room := k.room(it.worth, occupation)
		if room < it.most*it.load {
			occupation, price = occupation+room, it.worth
			break
		}
		occupation += it.most * it.load
	}
	if occupation > k.part.Limit+Slack {
		return max(price, k.part.Weights.Occupation)
	}
	return price
}

// Whole chooses whole lots by branch and bound, in about the given number of steps, and leaves
// them in Lots. It returns a proven ceiling on their gain, which is their gain unless it ran out.
func (k *Knapsack) Whole(steps int) float64 {
	k.counts = append(k.counts[:0], make([]float64, len(k.items))...)
	k.bestCounts = append(k.bestCounts[:0], k.counts...)
	k.best, k.unexplored, k.steps = -k.part.OccupationPenalty(k.occupation), math.Inf(-1), steps
	for i := range k.items {
		it := &k.items[i]
		for j := i + 1; j < min(len(k.items), 64); j++ {
			if k.items[j].gain <= it.gain && k.items[j].load >= it.load {
				it.outdoes |= 1 << j
			}
		}
	}
	k.branch(0, 0, k.occupation, 0)
	for i, it := range k.items {
		k.Lots[it.lane] += it.sign * k.bestCounts[i]
	}
	return max(k.best, k.unexplored)
}

// Gain is that of the lots that Whole chose.
func (k *Knapsack) Gain() float64 { return k.best }

// branch tries counts of the next item, outward from the relaxed choice. The relaxed gain is concave
// in the count, so each direction ends at the first count that cannot beat the best.
func (k *Knapsack) branch(index int, barred uint64, occupation, gain float64) {
	for index < len(k.items) && barred>>index&1 != 0 {
		k.counts[index] = 0
		index++
	}
	if index == len(k.items) {
		k.best = gain - k.part.OccupationPenalty(occupation)
		copy(k.bestCounts, k.counts)
		return
	}
	it := &k.items[index]
	start := min(it.most, math.Floor((k.room(it.worth, occupation)+Slack/2)/it.load))
	for count := start; count >= 0 && k.try(index, count, barred, occupation, gain); {
		count--
	}
	for count := start + 1; count <= it.most && k.try(index, count, barred, occupation, gain); {
		count++
	}
}

func (k *Knapsack) try(index int, count float64, barred uint64, occupation, gain float64) bool {
	it := &k.items[index]
	// While an item has lots left, those that it outdoes are of no use. Without this, a pier that
	// pumps all products alike would try every way to share its hours among them.
	if count < it.most {
		barred |= it.outdoes
	}
	occupation, gain = occupation+count*it.load, gain+count*it.gain
	ceiling := gain + k.fill(index+1, barred, occupation)
	if ceiling <= k.best {
		return false
	}
	if k.steps--; k.steps < 0 {
		k.unexplored = max(k.unexplored, ceiling)
		return false
	}
	k.counts[index] = count
	k.branch(index+1, barred, occupation, gain)
	return true
}
