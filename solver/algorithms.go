package solver

import (
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
)

// Algorithm describes one value of [Options.Algorithm].
type Algorithm struct {
	Name    string
	Summary string
	Options []Option // the keys of [Options.Variants]

	Complete     bool // given time, it ends with a proof
	Satisfaction bool // it takes only costs that are zero or forbidden
	Symmetric    bool // every variable of a constraint must know its costs
}

// Option is a variant or a parameter of an algorithm.
type Option struct {
	Name    string
	Summary string
	Default string
	Choices []string // nil for a number
}

// Algorithms lists every algorithm, those for optimisation first.
func Algorithms() []Algorithm {
	list := make([]Algorithm, len(table))
	for i, a := range table {
		list[i] = Algorithm{
			Name: a.Name, Summary: a.Summary, Complete: !a.Incomplete, Satisfaction: a.Satisfaction,
			Symmetric: a.Symmetric,
		}
		for _, o := range a.Options {
			list[i].Options = append(list[i].Options, Option{o.Name, o.Summary, o.Default, slices.Clone(o.Choices)})
		}
	}
	return list
}

func find(name string) (*agent.Algorithm, error) {
	for i := range table {
		if table[i].Name == name {
			return &table[i], nil
		}
	}
	var names []string
	for _, a := range table {
		names = append(names, a.Name)
	}
	return nil, driver.Refuse("unknown algorithm %q; choose %s", name, strings.Join(names, ", "))
}

// suitedTo names the algorithms that take a well-formed problem.
func suitedTo(p *dcop.Problem) []string {
	hard := driver.IsHard(p)
	partial := slices.ContainsFunc(p.Constraints, func(c dcop.Constraint) bool { return c.Cost == nil })
	var names []string
	for _, a := range table {
		if (hard || !a.Satisfaction) && !(partial && a.Symmetric) {
			names = append(names, a.Name)
		}
	}
	return names
}
