package layout

import (
	"math"
	"math/cmplx"
	"slices"
	"sort"
)

// aspect is the width of a schematic, whose height is 1.
const aspect = 1.4

const (
	evenness       = 0.7 // how far each coordinate moves towards its rank among the bases
	spacingRounds  = 80
	mostForDetours = 300 // past this many bases, nobody reads the map unzoomed, and the check is quadratic
)

// Schematic spreads places over aspect × 1 so that no base hides another, or sits on a pipeline that
// is not its own. What lies north or east of something mostly stays so.
func (g Graph) Schematic(places []complex128) []complex128 {
	points := slices.Clone(places)
	xs, ys := evenOut(places, func(p complex128) float64 { return real(p) }), evenOut(places, func(p complex128) float64 { return imag(p) })
	for i := range points {
		points[i] = complex(aspect*xs[i], ys[i]) + scale(someDirection(i), 1e-4)
	}
	room := 0.7 * math.Sqrt(aspect/float64(len(points)))
	for range spacingRounds {
		if len(points) <= mostForDetours {
			g.clearPipelines(points, 0.45*room)
		}
		separate(points, room)
		for i, p := range points {
			points[i] = complex(min(max(real(p), 0), aspect), min(max(imag(p), 0), 1))
		}
	}
	return points
}

// evenOut blends one coordinate, from 0 to 1, with its rank.
func evenOut(points []complex128, coordinate func(complex128) float64) []float64 {
	values := make([]float64, len(points))
	for i, p := range points {
		values[i] = coordinate(p)
	}
	sorted := slices.Sorted(slices.Values(values))
	for i, value := range values {
		low, high := sorted[0], sorted[len(sorted)-1]
		if high-low < 1e-9 {
			values[i] = 0.5
			continue
		}
		first, end := sort.SearchFloat64s(sorted, value), sort.SearchFloat64s(sorted, math.Nextafter(value, 2))
		rank := float64(first+end-1) / 2 / float64(len(sorted)-1)
		values[i] = evenness*rank + (1-evenness)*(value-low)/(high-low)
	}
	return values
}

// separate pushes apart the points that are nearer than room, finding them through a grid.
func separate(points []complex128, room float64) {
	const mostInCell = 16 // bases on one spot then part a few at a time, not in quadratic time
	columns, rows := int(aspect/room)+3, int(1/room)+3
	cells := make([][]int, columns*rows)
	for i, p := range points {
		column, row := min(max(int(real(p)/room), 0), columns-3)+1, min(max(int(imag(p)/room), 0), rows-3)+1
		for around := range 9 {
			cell := cells[(row+around/3-1)*columns+column+around%3-1]
			for _, j := range cell[max(len(cell)-mostInCell, 0):] {
				away := points[i] - points[j] + scale(someDirection(i), 1e-9)
				if distance := length(away); distance < room {
					push := scale(away, (room-distance)/distance/3)
					points[i], points[j] = points[i]+push, points[j]-push
				}
			}
		}
		cells[row*columns+column] = append(cells[row*columns+column], i)
	}
}

// clearPipelines pushes each base away from the pipelines that pass nearer than room.
func (g Graph) clearPipelines(points []complex128, room float64) {
	for _, e := range g.Edges {
		for i := range points {
			along := points[e[1]] - points[e[0]]
			span := length(along)
			if i == e[0] || i == e[1] || span < room {
				continue
			}
			direction := scale(along, 1/span)
			offset := (points[i] - points[e[0]]) * cmplx.Conj(direction)
			if real(offset) > 0 && real(offset) < span && math.Abs(imag(offset)) < room {
				push := scale(direction*1i, math.Copysign(room-math.Abs(imag(offset)), imag(offset))/4)
				points[i] += push
				points[e[0]] -= scale(push, 1-real(offset)/span)
				points[e[1]] -= scale(push, real(offset)/span)
			}
		}
	}
}
