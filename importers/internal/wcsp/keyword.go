package wcsp

import (
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
)

var forbidden = math.Inf(1)

// keywordFunction reads a function that is given by a keyword and its parameters.
func (r *reader) keywordFunction(name string, scope []int) {
	sizes := r.Sizes(scope)
	var cost func(values []int) float64
	switch keyword := r.words.Need("the keyword after a default cost of -1"); keyword {
	case ">=", ">", "<=", "<", "=", "disj", "sdisj":
		if len(scope) != 2 {
			r.Fail("the cost function %s takes 2 variables, not %d", keyword, len(scope))
		}
		of := r.arithmetic(keyword)
		cost = func(values []int) float64 { return of(values[0], values[1]) }
	case "knapsack":
		cost = r.knapsack(sizes)
	case "salldiff":
		measure, each := r.words.Need("the measure of salldiff"), r.cost("the cost of salldiff")
		if !slices.Contains([]string{"var", "dec", "decbi"}, measure) {
			r.Fail("the measure of salldiff must be var, dec or decbi, not %q", measure)
		}
		if measure != "var" || r.Limit == nil && each == forbidden || r.Limit != nil && each >= *r.Limit {
			r.AddPairwise(name, scope, each, func(v int) int { return r.Variables[v].Size }, func(_, i int) float64 { return float64(i) })
			return
		}
		cost = func(values []int) float64 {
			distinct, _ := draft.Distinct(values)
			return each * float64(len(values)-len(distinct))
		}
	default:
		r.Fail("the cost function %q is not supported; those that are: >=, >, <=, <, =, disj, sdisj, salldiff, knapsack", keyword)
	}
	r.Add(name, scope, r.Compute(sizes, len(scope), draft.Costs{Of: cost, Best: new(0.0)}))
}

func (r *reader) parameter() int { return r.words.Int("a parameter", math.MinInt32, math.MaxInt32) }

func (r *reader) arithmetic(keyword string) func(x, y int) float64 {
	a, b := r.parameter(), r.parameter()
	apart := func(x, y int) bool { return x >= y+b || y >= x+a }
	switch keyword {
	case "disj":
		penalty := r.cost("the penalty of disj")
		return func(x, y int) float64 { return costIf(!apart(x, y), penalty) }
	case "sdisj":
		lastX, lastY := r.parameter(), r.parameter()
		costX, costY := r.cost("a cost of sdisj"), r.cost("a cost of sdisj")
		return func(x, y int) float64 {
			if x > lastX || y > lastY || x < lastX && y < lastY && !apart(x, y) {
				return forbidden
			}
			return costIf(x == lastX, costX) + costIf(y == lastY, costY)
		}
	}
	// The comparisons cost the amount by which x misses y + a, up to b.
	miss := map[string]func(over int) int{
		">=": func(over int) int { return -over },
		">":  func(over int) int { return 1 - over },
		"<=": func(over int) int { return over },
		"<":  func(over int) int { return over + 1 },
		"=":  func(over int) int { return max(over, -over) },
	}[keyword]
	return func(x, y int) float64 {
		by := miss(x - y - a)
		return float64(max(by, 0)) + costIf(by > b, forbidden)
	}
}

// knapsack allows the 0/1 values whose weights add up to at least a capacity.
func (r *reader) knapsack(sizes []int) func(values []int) float64 {
	capacity, weights := r.parameter(), make([]int, len(sizes))
	for i, size := range sizes {
		if weights[i] = r.parameter(); size > 2 {
			r.Fail("knapsack takes variables of 2 values, not %d", size)
		}
	}
	return func(values []int) float64 {
		total := 0
		for i, value := range values {
			total += value * weights[i]
		}
		return costIf(total < capacity, forbidden)
	}
}

func costIf(condition bool, cost float64) float64 {
	if condition {
		return cost
	}
	return 0
}
