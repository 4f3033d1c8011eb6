package domain

import "math"

// Range is the whole numbers from Low to High.
type Range struct{ Low, High int }

// Clamp returns the member of r nearest to n.
func (r Range) Clamp(n int) int { return min(max(n, r.Low), r.High) }

// Distance is how far n lies outside r.
func (r Range) Distance(n int) int { return max(r.Low-n, n-r.High, 0) }

// maxLots caps every count of lots, so that sums of them stay exact in a float64.
const maxLots = 1 << 42

// gridTolerance is how near a count of lots must be to a whole number to be taken for it. Decimal
// inputs are inexact in binary: 0.95 × 168 × 500 m³ has to be 798 lots of 100, not 797.99….
func gridTolerance(lots float64) float64 { return 1e-9 + 1e-14*math.Abs(lots) }

func floorLots(lots float64) int {
	return int(min(max(math.Floor(lots+gridTolerance(lots)), -maxLots), maxLots))
}

func ceilLots(lots float64) int { return -floorLots(-lots) }

// inflowRange is the net inflows, in lots, that take a stock from idle to between low and high.
// If there is none, the nearest stands for them: the upper on a tie.
func inflowRange(low, high, idle, lot float64) Range {
	from, to := (low-idle)/lot, (high-idle)/lot
	above, below := ceilLots(from), floorLots(to)
	switch {
	case above <= below:
		return Range{above, below}
	case float64(above)-to <= from-float64(below)+gridTolerance(to):
		return Range{above, above}
	}
	return Range{below, below}
}
