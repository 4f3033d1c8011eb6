// Package draft is what the readers of problem files share: a problem in the making, the place
// being read, the limits on size and work, and the storage of costs.
//
// A reader stops at its first fault by calling [Builder.Fail], which unwinds to [Build].
package draft

import (
	"fmt"
	"math"

	"github.com/pipeplan/pipeplan/solver/dcop"
)

// The limits on a problem. docs/problems.md lists them.
const (
	MaxVariables   = 1_000_000
	MaxDomain      = 100_000
	MaxArity       = 10_000
	MaxNesting     = 200
	maxValues      = 20_000_000 // over all variables
	maxConstraints = 5_000_000
	maxWork        = 100_000_000 // steps of expressions, tuples, and entries reached through aliases
)

// File is a file's text, in UTF-8 with \n at the ends of lines.
type File struct{ Path, Text string }

// Fault is what is wrong with a file, and where.
type Fault struct {
	Path  string
	Line  int // 0 for the whole file
	Cause string
}

func (f *Fault) Error() string {
	if f.Line == 0 {
		return f.Path + ": " + f.Cause
	}
	return fmt.Sprintf("%s:%d: %s", f.Path, f.Line, f.Cause)
}

// Builder holds a problem while it is read. Set Maximize and Limit before making any costs.
type Builder struct {
	dcop.Problem
	Path string // the place being read
	Line int

	notes               []string
	noted               map[string]bool
	values, cells, work int
}

// Build runs a reader, and returns its problem and notes, or its [Fault].
func Build(path string, read func(*Builder)) (problem *dcop.Problem, notes []string, err error) {
	defer func() {
		switch thrown := recover().(type) {
		case nil:
		case *Fault:
			err = thrown
		default:
			panic(thrown)
		}
	}()
	b := &Builder{Path: path, noted: map[string]bool{}}
	read(b)
	if len(b.Variables) == 0 {
		b.Path, b.Line = path, 0
		b.Note("the problem has no variables")
	}
	return &b.Problem, b.notes, nil
}

// Fail ends the reading with a fault at the current place.
func (b *Builder) Fail(format string, args ...any) {
	panic(b.fault(format, args))
}

// Note records what was ignored or assumed, for the first place where it happens.
func (b *Builder) Note(format string, args ...any) {
	if !b.noted[format] {
		b.noted[format] = true
		b.notes = append(b.notes, b.fault(format, args).Error())
	}
}

func (b *Builder) fault(format string, args []any) *Fault {
	const longest = 80 // a damaged file can hold a word of any length
	for i, arg := range args {
		if text, ok := arg.(string); ok && len(text) > longest {
			args[i] = fmt.Sprintf("%.*s…", longest, text)
		}
	}
	return &Fault{b.Path, b.Line, fmt.Sprintf(format, args...)}
}

// Spend counts work that the file's size does not bound.
func (b *Builder) Spend(steps int) {
	b.Foresee(steps)
	b.work += steps
}

// Foresee refuses now what would pass the limit on work later.
func (b *Builder) Foresee(steps int) {
	if b.work+steps > maxWork {
		b.Fail("the file takes more than %d steps to expand, which is the limit", maxWork)
	}
}

// CheckDomain refuses a domain that is empty or too large, before anything is made for it.
func (b *Builder) CheckDomain(name string, size float64) {
	if size < 1 {
		b.Fail("the domain of %s is empty", name)
	} else if size > MaxDomain {
		b.Fail("the domain of %s has %.0f values; the limit is %d", name, size, MaxDomain)
	}
}

// AddVariable returns the variable's index.
func (b *Builder) AddVariable(v dcop.Variable) int {
	b.CheckDomain(v.Name, float64(v.Size))
	if len(b.Variables) == MaxVariables {
		b.Fail("there are more than %d variables, which is the limit", MaxVariables)
	}
	if b.values += v.Size; b.values > maxValues {
		b.Fail("the variables have more than %d values in all, which is the limit", maxValues)
	}
	b.Variables = append(b.Variables, v)
	return len(b.Variables) - 1
}

// Sizes gives the domain size of each variable of a scope.
func (b *Builder) Sizes(scope []int) []int {
	if len(scope) > MaxArity {
		b.Fail("a constraint has %d variables; the limit is %d", len(scope), MaxArity)
	}
	sizes := make([]int, len(scope))
	for i, v := range scope {
		sizes[i] = b.Variables[v].Size
	}
	return sizes
}

// Add adds a constraint. Where the scope names a variable twice, both places take its value.
func (b *Builder) Add(name string, scope []int, costs Costs) {
	if len(b.Constraints) == maxConstraints {
		b.Fail("there are more than %d constraints, which is the limit", maxConstraints)
	}
	if distinct, places := Distinct(scope); len(distinct) < len(scope) {
		whole := costs.Of
		scope, costs.Of = distinct, func(values []int) float64 {
			spread := make([]int, len(places))
			for i, place := range places {
				spread[i] = values[place]
			}
			return whole(spread)
		}
		costs = b.Compute(b.Sizes(scope), len(places), costs)
	}
	b.Constraints = append(b.Constraints, dcop.Constraint{Name: name, Scope: scope, Cost: costs.Of, Best: costs.Best, Hard: costs.Hard})
}

// AddPairwise charges cost for each two variables of the scope that take the same value.
// values gives what a variable's values stand for; variables of one kind have the same.
func (b *Builder) AddPairwise(name string, scope []int, cost float64, kind func(v int) int, value func(v, i int) float64) {
	b.Spend(10 * len(scope) * len(scope))
	made := map[[2]int]Costs{}
	for i, x := range scope {
		for _, y := range scope[i+1:] {
			pair, kinds := []int{x, y}, [2]int{kind(x), kind(y)}
			if _, ok := made[kinds]; !ok {
				made[kinds] = b.Compute(b.Sizes(pair), 1, Costs{Best: new(0.0), Hard: cost == b.Forbidden(), Of: func(values []int) float64 {
					if value(x, values[0]) == value(y, values[1]) {
						return cost
					}
					return 0
				}})
			}
			b.Add(name, pair, made[kinds])
		}
	}
}

// Distinct lists a scope's variables once each, and where each of the scope's is in that list.
func Distinct(scope []int) (distinct, places []int) {
	seen := make(map[int]int, 8)
	places = make([]int, len(scope))
	for i, v := range scope {
		place, ok := seen[v]
		if !ok {
			place, seen[v] = len(distinct), len(distinct)
			distinct = append(distinct, v)
		}
		places[i] = place
	}
	return distinct, places
}

// Forbidden is the cost of a combination that is not allowed.
func (b *Builder) Forbidden() float64 {
	if b.Maximize {
		return math.Inf(-1)
	}
	return math.Inf(1)
}
