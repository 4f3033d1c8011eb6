package model

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

func refuse(format string, args ...any) error { return &OptionError{fmt.Sprintf(format, args...)} }

// checked fills in the defaults, and refuses what cannot plan the network.
func (o Options) checked(network *domain.Network) (Options, error) {
	defaults := DefaultOptions()
	for _, choice := range []struct {
		name      string
		value     *string
		otherwise string
		allowed   []string
	}{
		{"preprocess", &o.Preprocess, defaults.Preprocess, []string{"prices", "paper", "none"}},
		{"values", &o.Values, defaults.Values, []string{"alternating", "increasing"}},
		{"order", &o.Order, defaults.Order, []string{"domain", "degree", "small-tree"}},
		{"structure", &o.Structure, defaults.Structure, []string{"tree", "chain"}},
	} {
		if *choice.value = cmp.Or(*choice.value, choice.otherwise); !slices.Contains(choice.allowed, *choice.value) {
			return o, refuse("%s %q is unknown; use %s", choice.name, *choice.value, strings.Join(choice.allowed, ", "))
		}
	}
	o.Algorithm = cmp.Or(o.Algorithm, defaults.Algorithm)
	together := o.Peers != nil && o.Peers.Count() > 1
	switch {
	case !(o.Gap >= 0 && o.Gap < 1):
		return o, refuse("the gap is %v; it must be at least 0 and below 1, such as 0.001 for 0.1%%", o.Gap)
	case o.TimeLimit < 0:
		return o, refuse("the time limit is %v; it cannot be negative", o.TimeLimit)
	case together && network.Owner == "":
		return o, refuse("a run across companies needs one company's view of the network")
	case !together && network.Owner != "" && len(Owners(network.Scenario)) > 1:
		return o, refuse("%s's part of the network can be planned only together with the other companies", network.Owner)
	case together && slices.Index(Owners(network.Scenario), network.Owner) != o.Peers.Self(),
		together && len(Owners(network.Scenario)) != o.Peers.Count():
		return o, refuse("the peers are not the network's owners, in order")
	}
	return o, o.checkAlgorithm(together)
}

// checkAlgorithm tries the algorithm and its variants on a speck with the model's traits, soft costs
// on several variables at once, so that it is refused at the start and whatever the week.
func (o Options) checkAlgorithm(together bool) error {
	speck := &dcop.Problem{
		Variables: []dcop.Variable{{Name: "a", Size: 2}, {Name: "b", Size: 2}, {Name: "c", Size: 2}},
		Constraints: []dcop.Constraint{{Name: "volume conservation", Scope: []int{0, 1, 2},
			Cost: func(values []int) float64 { return float64(values[0] + values[1] + values[2]) }}},
	}
	_, err := solver.Solve(context.Background(), speck, solver.Options{Algorithm: o.Algorithm, Variants: o.Variants, MaxCycles: 1})
	if err != nil {
		return refuse("%v", err)
	}
	for _, algorithm := range solver.Algorithms() {
		if algorithm.Name == o.Algorithm && algorithm.Symmetric && together {
			return refuse("%s shows each cost to all of its variables, so it cannot keep companies' figures apart", o.Algorithm)
		}
	}
	return nil
}
