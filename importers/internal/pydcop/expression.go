package pydcop

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
	"github.com/pipeplan/pipeplan/importers/internal/pyexpr"
)

// fairSample is how many steps show what the rest of a table will take.
const fairSample = 5_000_000

// expression is a program bound to the problem's variables.
type expression struct {
	name    string
	program *pyexpr.Program
	domains [][]pyexpr.Value // for each of the program's names; a constant has one value
	places  []int            // of the scope's variables among those names
}

// addExpression adds a constraint whose scope is the variables that its Python reads.
func (r *reader) addExpression(name string, function, partial *node) {
	if partial != nil {
		r.at(partial)
		r.Note("partial is ignored, as it is when pyDCOP loads a file")
	}
	source := r.text(function, "the function of "+name)
	r.Spend(len(source))
	program, err := pyexpr.Compile(source, func(name string) bool { return r.symbols[name].domain != nil })
	if fault := (*pyexpr.Error)(nil); errors.As(err, &fault) {
		if function.style == literal {
			r.Line += fault.Line
		}
		r.Fail("in %s: %v", name, err)
	}
	e := &expression{name: name, program: program}
	var scope []int
	key := []byte(program.Shape)
	for place, name := range program.Names {
		s := r.symbols[name]
		if key = fmt.Appendf(key, " %q", s.domain.name); s.variable < 0 {
			key = fmt.Append(key, s.fixed)
			e.domains = append(e.domains, s.domain.values[s.fixed:][:1])
		} else {
			scope, e.places, e.domains = append(scope, s.variable), append(e.places, place), append(e.domains, s.domain.values)
		}
	}
	if _, ok := r.made[string(key)]; !ok {
		r.made[string(key)] = r.costsOf(e, r.Sizes(scope))
	}
	r.Add(name, scope, r.made[string(key)])
}

// costsOf tabulates the expression, which also finds every combination for which it fails.
func (r *reader) costsOf(e *expression, sizes []int) draft.Costs {
	if !r.Fits(sizes, e.program.Size) {
		if costs, ok := r.untabulated(e); ok {
			return costs
		}
	}
	arguments := make([]pyexpr.Value, len(e.domains))
	cells, done, spent := int(draft.Combinations(sizes)), 0, 0
	return r.Tabulate(sizes, func(values []int) float64 {
		cost, steps, err := e.program.Run(e.arguments(arguments, values))
		if err == nil && math.IsNaN(cost) {
			err = errors.New("the result is nan")
		}
		if err != nil {
			r.Fail("in %s%v: %v", e.name, e.describe(arguments), err)
		}
		r.Spend(steps)
		if done, spent = done+1, spent+steps; spent > fairSample {
			r.Foresee(spent / done * (cells - done))
		}
		return cost
	})
}

// untabulated runs the program at each call, with its best cost bounded from its form.
func (r *reader) untabulated(e *expression) (costs draft.Costs, ok bool) {
	for _, domain := range e.domains {
		r.Spend(len(domain))
	}
	best, highest, ok := e.program.Bounds(e.domains)
	if r.Maximize {
		best = highest
	}
	if !ok {
		return costs, false
	}
	// A program that is wrong whatever the values shows it here.
	arguments := e.arguments(make([]pyexpr.Value, len(e.domains)), make([]int, len(e.places)))
	if _, _, err := e.program.Run(arguments); err != nil {
		r.Fail("in %s%v: %v", e.name, e.describe(arguments), err)
	}
	r.Note("%s has too many combinations to check in advance; any for which Python would raise an error is forbidden", e.name)
	if !math.IsInf(best, 0) {
		costs.Best = &best
	}
	forbidden := r.Forbidden()
	costs.Of = func(values []int) float64 {
		cost, _, err := e.program.Run(e.arguments(make([]pyexpr.Value, len(e.domains)), values))
		if err != nil || math.IsNaN(cost) {
			return forbidden
		}
		return cost
	}
	return costs, true
}

func (e *expression) arguments(into []pyexpr.Value, values []int) []pyexpr.Value {
	for i, domain := range e.domains {
		into[i] = domain[0]
	}
	for i, place := range e.places {
		into[place] = e.domains[place][values[i]]
	}
	return into
}

func (e *expression) describe(arguments []pyexpr.Value) string {
	if len(arguments) == 0 {
		return ""
	}
	var parts []string
	for i, name := range e.program.Names {
		parts = append(parts, name+" = "+arguments[i].String())
	}
	return ", with " + strings.Join(parts, ", ")
}
