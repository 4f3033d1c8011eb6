package layout

import (
	"math"
	"slices"
)

// Stress majorisation moves each base to the weighted mean of where every other would have it. Here
// a base heeds only its nearest bases and a few pivots that stand for all the rest, so the work is
// linear in the size of the network. Classical scaling on the pivots' distances gives the start.
const (
	nearestHeeded = 50
	mostPivots    = 40
	settleRounds  = 60
	powerRounds   = 100
)

// reach is a base, and how many pipelines away it is.
type reach struct{ base, hops int }

// nearest lists up to most bases by their distance from start, which comes first. seen is scratch, all false.
func (c *component) nearest(start, most int, seen []bool) []reach {
	found := []reach{{start, 0}}
	seen[start] = true
	for i := 0; i < len(found); i++ {
		for _, next := range c.neighbours[found[i].base] {
			if !seen[next] && len(found) < most {
				seen[next], found = true, append(found, reach{next, found[i].hops + 1})
			}
		}
	}
	for _, r := range found {
		seen[r.base] = false
	}
	return found
}

// pivots are bases far from each other, each with its distance to every base.
func (c *component) pivots() (pivots []int, hops [][]float64) {
	n := len(c.bases)
	seen, toNearest := make([]bool, n), slices.Repeat([]int{n}, n)
	for len(pivots) < min(n, mostPivots) {
		pivot, row := slices.Index(toNearest, slices.Max(toNearest)), make([]float64, n)
		for _, r := range c.nearest(pivot, n, seen) {
			row[r.base], toNearest[r.base] = float64(r.hops), min(toNearest[r.base], r.hops)
		}
		pivots, hops = append(pivots, pivot), append(hops, row)
	}
	return pivots, hops
}

// draft lays the component out with pipelines about 1 long.
func (c *component) draft() []complex128 {
	n := len(c.bases)
	points := make([]complex128, n)
	_, rows := c.pivots()
	doubleCentreSquares(rows)
	var axes [][]float64
	for _, unit := range []complex128{1, 1i} {
		axis := principalAxis(rows, axes)
		axes = append(axes, axis)
		for i := range points {
			points[i] += scale(unit, axis[i])
		}
	}
	total, count := 0.0, 0.0
	for i, neighbours := range c.neighbours {
		for _, j := range neighbours {
			total, count = total+length(points[i]-points[j]), count+1
		}
	}
	for i := range points {
		points[i] = scale(points[i], count/max(total, 1e-9)) + scale(someDirection(i), 0.1)
	}
	c.settle(points, make([]bool, n))
	return points
}

func doubleCentreSquares(rows [][]float64) {
	columnMeans := make([]float64, len(rows[0]))
	for _, row := range rows {
		mean := dot(row, row) / float64(len(row))
		for i := range row {
			row[i] = row[i]*row[i] - mean
			columnMeans[i] += row[i] / float64(len(rows))
		}
	}
	for _, row := range rows {
		addTimes(row, -1, columnMeans)
	}
}

// principalAxis is the rows' leading singular vector, among those at right angles to earlier ones.
func principalAxis(rows, earlier [][]float64) []float64 {
	axis := make([]float64, len(rows[0]))
	for i := range axis {
		axis[i] = real(someDirection(i + len(earlier)))
	}
	for range powerRounds {
		next := make([]float64, len(axis))
		for _, row := range rows {
			addTimes(next, dot(row, axis), row)
		}
		for _, other := range earlier {
			addTimes(next, -dot(next, other), other)
		}
		clear(axis)
		addTimes(axis, 1/max(math.Sqrt(dot(next, next)), 1e-6), next)
	}
	return axis
}

func (c *component) settle(points []complex128, pinned []bool) {
	type wish struct {
		other        int
		hops, weight float64
	}
	n := len(points)
	pivots, hops := c.pivots()
	wishes, seen := make([][]wish, n), make([]bool, n)
	for i := range points {
		if pinned[i] {
			continue
		}
		near := c.nearest(i, nearestHeeded, seen)
		for _, r := range near[1:] {
			wishes[i] = append(wishes[i], wish{r.base, float64(r.hops), 1 / float64(r.hops*r.hops)})
		}
		for p, pivot := range pivots {
			if d := hops[p][i]; d > float64(near[len(near)-1].hops) {
				wishes[i] = append(wishes[i], wish{pivot, d, float64(n) / float64(len(pivots)) / (d * d)})
			}
		}
	}
	for range settleRounds {
		for i, own := range wishes {
			var sum complex128
			weights := 0.0
			for _, w := range own {
				away := points[i] - points[w.other]
				sum += scale(points[w.other]+scale(away, w.hops/max(length(away), 1e-9)), w.weight)
				weights += w.weight
			}
			if weights > 0 {
				points[i] = scale(sum, 1/weights)
			}
		}
	}
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func addTimes(to []float64, factor float64, from []float64) {
	for i := range to {
		to[i] += factor * from[i]
	}
}
