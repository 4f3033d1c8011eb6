package localsearch

import "fmt"

// score is a sum of costs, or a difference of two sums. One forbidden combination outweighs any
// finite cost.
type score struct {
	Broken int
	Cost   float64
}

func (s score) String() string {
	if s.Broken == 0 {
		return fmt.Sprint(s.Cost)
	}
	return fmt.Sprintf("%v and %d forbidden", s.Cost, s.Broken)
}

// with adds one constraint's cost.
func (s score) with(cost, limit float64) score {
	if cost >= limit {
		return score{s.Broken + 1, s.Cost}
	}
	return score{s.Broken, s.Cost + cost}
}

func (s score) plus(t score) score { return score{s.Broken + t.Broken, s.Cost + t.Cost} }

func (s score) less(t score) bool {
	return s.Broken < t.Broken || s.Broken == t.Broken && s.Cost < t.Cost
}

// gainOf is what a move saves, or zero. Each score is a sum of so many terms, and a saving that
// their rounding could explain is none: agents would otherwise chase it in circles.
func gainOf(before, after score, terms int) score {
	const rounding = 0x1p-52
	gain := score{before.Broken - after.Broken, before.Cost - after.Cost}
	if (score{Cost: before.Cost * rounding * float64(terms)}).less(gain) {
		return gain
	}
	return score{}
}
