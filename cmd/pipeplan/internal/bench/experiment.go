// Package bench runs algorithms over instances and seeds, and reports what each needed.
//
// An [Experiment] is a grid. Its instances are grouped into a [Point], such as the random problems
// of one tightness, and the points of one sweep into a [Family]. Every [Contender] runs on every
// instance with every seed. A run depends on those three alone, so the order in which the cores take
// the runs changes no count.
//
// A run that a limit stops is censored: its true counts are at least those that it reached. It
// enters a mean with those, which makes the mean a lower bound, and every output marks it so.
package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

// mostRuns keeps the results within a few hundred megabytes.
const mostRuns = 500_000

// Experiment is what to run, and how to sum it up.
type Experiment struct {
	Title      string
	Contenders []Contender
	Families   []Family
	FirstSeed  uint64
	Seeds      int // runs of each contender on each instance

	TimeLimit   time.Duration // for each run; 0 for none, as below
	MaxCycles   int64
	MemoryLimit int64

	Measures    []Measure
	Geometric   bool
	Comparisons []Comparison // nil compares each contender with the first
}

// Family is a sweep, or a list of files. It gets a table and a row of plots.
type Family struct {
	Name   string
	Axis   string // what tells its points apart
	Swept  bool   // the points form a sequence, which a line may join
	Points []Point
}

// WithShortLabels takes the folder that all the points' labels share as the family's name.
func (f Family) WithShortLabels() Family {
	const separators = `/\`
	first := strings.TrimRight(f.Points[0].Label, separators)
	folder := first[:strings.LastIndexAny(first, separators)+1]
	for _, point := range f.Points {
		for folder != "" && (!strings.HasPrefix(point.Label, folder) || point.Label == folder) {
			folder = folder[:strings.LastIndexAny(folder[:len(folder)-1], separators)+1]
		}
	}
	f.Name, f.Points = cmp.Or(folder, f.Name), slices.Clone(f.Points)
	for i := range f.Points {
		f.Points[i].Label = f.Points[i].Label[len(folder):]
	}
	return f
}

// Point is the instances that one mean is taken over.
type Point struct {
	Label     string
	Instances []Instance
}

// Instance is a problem, made only when its runs are due.
type Instance struct {
	Name string // a path, or the arguments of `pipeplan generate`
	Make func() (Subject, error)
}

// Subject is a generic problem or a planning network.
type Subject struct {
	Problem *dcop.Problem
	Network *domain.Network
}

// Comparison asks for the ratio of two contenders' means, by label.
type Comparison struct{ Of, To string }

// Size is the number of runs.
func (e *Experiment) Size() int {
	instances := 0
	for _, family := range e.Families {
		for _, point := range family.Points {
			instances += len(point.Instances)
		}
	}
	return instances * len(e.Contenders) * e.Seeds
}

// Check finds the mistakes that would spoil every run of a contender.
func (e *Experiment) Check() error {
	if e.Seeds > mostRuns || e.Size() > mostRuns {
		return fmt.Errorf("that is over the limit of %d runs; use fewer instances, algorithms or seeds", mostRuns)
	}
	for i, c := range e.Contenders {
		for _, earlier := range e.Contenders[:i] {
			if earlier.Label == c.Label {
				return fmt.Errorf("--algorithm %s is given twice", c.Label)
			}
		}
		if err := c.check(); err != nil {
			return fmt.Errorf("%s: %w", c.Label, err)
		}
	}
	return nil
}

// comparisons gives the pairs of contenders to compare, by index.
func (e *Experiment) comparisons() (pairs [][2]int) {
	index := map[string]int{}
	for i, c := range e.Contenders {
		if index[c.Label] = i; i > 0 && e.Comparisons == nil {
			pairs = append(pairs, [2]int{i, 0})
		}
	}
	for _, c := range e.Comparisons {
		pairs = append(pairs, [2]int{index[c.Of], index[c.To]})
	}
	return pairs
}
