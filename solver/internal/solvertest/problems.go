// Package solvertest helps to test algorithms: seeded problems, brute force as their twin, runs
// under the real driver, scripted orders of messages, and transcripts. It does not import package
// solver, so an algorithm's own tests can use it.
package solvertest

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/pipeplan/pipeplan/solver/dcop"
)

// Shape limits the problems of [Random]. Its zero value allows every kind.
type Shape struct {
	Variables int  // at most; 0 for 7, or 8 if Hard
	Values    int  // at most; 0 for 3, or 4 if Hard
	MaxArity  int  // 0 for 4
	Hard      bool // only costs that are zero or forbidden, about as often satisfiable as not
}

// Random makes a small problem. From seed to seed it has or lacks: constants, unary and n-ary
// constraints, domains of one value, several variables for an agent, isolated variables, several
// components, negative, fractional and forbidden costs, stated best costs, maximising and a limit.
func Random(seed uint64, shape Shape) *dcop.Problem {
	random := rand.New(rand.NewPCG(seed, 0x5eed))
	oneIn := func(n int) bool { return random.IntN(n) == 0 }
	if shape.Hard {
		shape.Variables, shape.Values = cmp.Or(shape.Variables, 8), cmp.Or(shape.Values, 4)
	}
	p := &dcop.Problem{Name: fmt.Sprint("random-", seed), Maximize: oneIn(4)}
	most := cmp.Or(shape.Variables, 7)
	n, shared := 1+max(random.IntN(most), random.IntN(most)), oneIn(2)
	for v := range n {
		variable := dcop.Variable{Name: fmt.Sprint("x", v), Size: 1}
		if values := cmp.Or(shape.Values, 3); values > 1 && !oneIn(8) {
			variable.Size = 2 + random.IntN(values-1)
		}
		if shared {
			variable.Agent = fmt.Sprint("a", random.IntN(3))
		}
		p.Variables = append(p.Variables, variable)
	}
	scopes := randomScopes(random, n, cmp.Or(shape.MaxArity, 4))
	forbidden := []float64{0, 0, 0.1, 0.3}[random.IntN(4)]
	if shape.Hard {
		// The phase transition lies near where one solution is expected; asking for four makes up for clustering.
		assignments := 1.0
		for _, variable := range p.Variables {
			assignments *= float64(variable.Size)
		}
		forbidden = 1 - math.Pow(min(1, 4/assignments), 1/float64(len(scopes)+1))
	}
	unit, lowest, spread := []float64{1, 1, 0.25, 0.1}[random.IntN(4)], -5*random.IntN(2), []int{3, 10, 100}[random.IntN(3)]
	sign, promise := 1.0, oneIn(4)
	if p.Maximize {
		sign = -1
	}
	for _, scope := range scopes {
		c := Table(p, scope, func() float64 {
			if len(scope) > 0 && random.Float64() < forbidden {
				return sign * math.Inf(1)
			} else if shape.Hard {
				return 0
			}
			return sign * unit * float64(lowest+random.IntN(spread))
		})
		if promise && shape.Hard {
			c.Hard = true
		} else if promise {
			c.Best = new(sign * unit * float64(lowest))
		}
		p.Constraints = append(p.Constraints, c)
	}
	if !shape.Hard && oneIn(5) {
		if optimum, assignment := BruteForce(p); assignment != nil {
			// With tenths, whether a sum equals the limit would depend on the order of adding.
			steps := float64(random.IntN(5) - 1)
			if unit == 0.1 {
				steps += 0.5
			}
			p.Limit = new(optimum + sign*unit*steps)
		}
	}
	return p
}

func randomScopes(random *rand.Rand, n, maxArity int) [][]int {
	groups := [][]int{random.Perm(n)}
	if all := groups[0]; n >= 4 && random.IntN(4) == 0 {
		groups = [][]int{all[:n/2], all[n/2:]}
	}
	var scopes [][]int
	for _, group := range groups {
		for range len(group) - 1 + random.IntN(len(group)+2) {
			arity := []int{0, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 4}[random.IntN(16)]
			scope := random.Perm(len(group))[:min(arity, maxArity, len(group))]
			for i := range scope {
				scope[i] = group[scope[i]]
			}
			scopes = append(scopes, scope)
		}
	}
	return scopes
}

// Table is a constraint on variables of p whose costs come from next, last variable fastest.
func Table(p *dcop.Problem, scope []int, next func() float64) dcop.Constraint {
	sizes, count := make([]int, len(scope)), 1
	for i, v := range scope {
		sizes[i] = p.Variables[v].Size
		count *= sizes[i]
	}
	costs := make([]float64, count)
	for i := range costs {
		costs[i] = next()
	}
	return dcop.Constraint{Scope: scope, Cost: func(values []int) float64 {
		index := 0
		for i, value := range values {
			if value < 0 || value >= sizes[i] {
				panic(fmt.Sprintf("the values %v are out of range for domains of %v", values, sizes))
			}
			index = index*sizes[i] + value
		}
		return costs[index]
	}}
}

// New is a problem with no constraint yet, whose variables x0, x1, … have the given sizes.
func New(sizes ...int) *dcop.Problem {
	p := &dcop.Problem{}
	for v, size := range sizes {
		p.Variables = append(p.Variables, dcop.Variable{Name: fmt.Sprint("x", v), Size: size})
	}
	return p
}

// Add gives p a constraint with the listed costs, last variable fastest.
func Add(p *dcop.Problem, scope []int, costs ...float64) {
	p.Constraints = append(p.Constraints, Table(p, scope, func() float64 {
		cost := costs[0]
		costs = costs[1:]
		return cost
	}))
}

// BruteForce tries every assignment. It returns the optimum and the first assignment that has it,
// or the forbidden cost and nil if none is allowed.
func BruteForce(p *dcop.Problem) (optimum float64, best []int) {
	sign := signOf(p)
	least := math.Inf(1)
	for assignment := make([]int, len(p.Variables)); ; {
		if cost := sign * p.Objective(assignment); cost < least && (p.Limit == nil || cost < sign**p.Limit) {
			least, best = cost, append([]int{}, assignment...)
		}
		v := len(assignment) - 1
		for ; v >= 0 && assignment[v] == p.Variables[v].Size-1; v-- {
			assignment[v] = 0
		}
		if v < 0 {
			return sign * least, best
		}
		assignment[v]++
	}
}

func signOf(p *dcop.Problem) float64 {
	if p.Maximize {
		return -1
	}
	return 1
}
