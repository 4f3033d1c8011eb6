package driver

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/ordering"
)

// DefaultMemoryLimit stands for a MemoryLimit of 0.
const DefaultMemoryLimit = 1 << 30

const (
	maxDomain = 1 << 24
	maxDelay  = 10_000
	// bytesPerNeighbour is a word in the graph, and in each of the two renumbered copies of it.
	bytesPerNeighbour = 24
)

func variableName(p *dcop.Problem, v int) string {
	if name := p.Variables[v].Name; name != "" {
		return name
	}
	return fmt.Sprintf("x%d", v)
}

func constraintName(p *dcop.Problem, i int) string {
	if name := p.Constraints[i].Name; name != "" {
		return fmt.Sprintf("constraint %q", name)
	}
	return fmt.Sprintf("constraint %d", i)
}

// CheckProblem refuses a problem that is not well formed. Unless it is partial, every constraint needs its Cost.
func CheckProblem(p *dcop.Problem, partial bool) error {
	if p == nil {
		return Refuse("there is no problem to solve")
	}
	if p.Limit != nil && math.IsNaN(*p.Limit) {
		return Refuse("the problem's limit is not a number")
	}
	for v := range p.Variables {
		variable := &p.Variables[v]
		if variable.Size < 1 || variable.Size > maxDomain {
			return Refuse("variable %q has %d values; it needs from 1 to %d", variableName(p, v), variable.Size, maxDomain)
		}
		if variable.Labels != nil && len(variable.Labels) != variable.Size {
			return Refuse("variable %q has %d values but %d labels", variableName(p, v), variable.Size, len(variable.Labels))
		}
	}
	seenIn := make([]int, len(p.Variables))
	for i := range p.Constraints {
		c := &p.Constraints[i]
		if c.Cost == nil && !partial {
			return Refuse("%s has no cost function", constraintName(p, i))
		}
		if c.Best != nil && math.IsNaN(*c.Best) {
			return Refuse("the best cost of %s is not a number", constraintName(p, i))
		}
		for _, v := range c.Scope {
			if v < 0 || v >= len(p.Variables) {
				return Refuse("%s names variable %d, but there are %d variables", constraintName(p, i), v, len(p.Variables))
			}
			if seenIn[v] == i+1 {
				return Refuse("%s names variable %q twice", constraintName(p, i), variableName(p, v))
			}
			seenIn[v] = i + 1
		}
	}
	return nil
}

// checkShape refuses scopes that are too wide for the algorithm or the memory limit.
func checkSize(p *dcop.Problem, memoryLimit int64) error {
	pairs := int64(0)
	for i := range p.Constraints {
		arity := len(p.Constraints[i].Scope)
		pairs += int64(arity) * int64(arity-1)
	}
	n := int64(len(p.Variables))
	if most := max(memoryLimit, DefaultMemoryLimit) / bytesPerNeighbour; min(pairs, n*n) > most {
		return Refuse("the problem is too large: its constraints join more than %d pairs of variables", most/2)
	}
	return nil
}

func checkOptions(p *dcop.Problem, o *Options) error {
	switch n := len(p.Variables); {
	case o.Order != "" && !slices.Contains(ordering.Names, o.Order):
		return Refuse("unknown order %q", o.Order)
	case o.Structure != "" && o.Structure != "tree" && o.Structure != "chain":
		return Refuse("unknown structure %q; choose tree or chain", o.Structure)
	case o.Priority != nil && !isPermutation(o.Priority, n):
		return Refuse("the priority must list each of the %d variables once", n)
	case !(o.ErrorBound >= 0) || math.IsInf(o.ErrorBound, 0):
		return Refuse("the error bound is %g; it must be finite and not negative", o.ErrorBound)
	case !(o.RelativeGap >= 0) || math.IsInf(o.RelativeGap, 0):
		return Refuse("the relative gap is %g; it must be finite and not negative", o.RelativeGap)
	case math.IsNaN(o.Threshold) || math.IsInf(o.Threshold, 0):
		return Refuse("the threshold is %g; it must be finite", o.Threshold)
	case o.Threshold != 0 && p.Maximize:
		return Refuse("a threshold is a lower bound on a cost, and this problem maximises")
	case o.MaxCycles < 0:
		return Refuse("the limit on cycles is %d; it must not be negative", o.MaxCycles)
	case o.MemoryLimit < 0:
		return Refuse("the memory limit is %d; it must not be negative", o.MemoryLimit)
	case o.Delay < 0 || o.Delay > maxDelay:
		return Refuse("the delay is %d cycles; it must be from 0 to %d", o.Delay, maxDelay)
	case !(o.Loss >= 0 && o.Loss <= 1):
		return Refuse("the loss is %g; it must be a share from 0 to 1", o.Loss)
	case !(o.Corrupt >= 0 && o.Corrupt <= 1):
		return Refuse("the corruption is %g; it must be a share from 0 to 1", o.Corrupt)
	case o.Goroutines && (o.Delay > 0 || o.faulty()):
		return Refuse("delay, loss and corruption are simulated cycle by cycle, so they cannot be used with goroutines")
	case o.Goroutines && o.Peers != nil:
		return Refuse("a run across processes cannot use goroutines")
	case o.Peers == nil:
		return nil
	case o.Peers.Self() < 0 || o.Peers.Self() >= o.Peers.Count():
		return Refuse("this process is number %d of %d", o.Peers.Self(), o.Peers.Count())
	case len(o.Hosts) != n:
		return Refuse("there are %d hosts for %d variables", len(o.Hosts), n)
	}
	for v, host := range o.Hosts {
		if host < 0 || host >= o.Peers.Count() {
			return Refuse("variable %q is hosted by process %d, but there are %d processes", variableName(p, v), host, o.Peers.Count())
		}
	}
	return nil
}

func (o *Options) faulty() bool { return o.Loss > 0 || o.Corrupt > 0 }

func isPermutation(list []int, n int) bool {
	seen := make([]bool, n)
	for _, v := range list {
		if v < 0 || v >= n || seen[v] {
			return false
		}
		seen[v] = true
	}
	return len(list) == n
}

// fillVariants checks the options that were given for an algorithm, and adds the defaults.
func fillVariants(algorithm *agent.Algorithm, given map[string]string) (map[string]string, error) {
	filled := make(map[string]string, len(algorithm.Options))
	var names []string
	for _, option := range algorithm.Options {
		names = append(names, option.Name)
		value, set := given[option.Name]
		switch {
		case !set:
			value = option.Default
		case option.Choices != nil && !slices.Contains(option.Choices, value):
			return nil, Refuse("option %s of %s cannot be %q; choose %s", option.Name, algorithm.Name, value, strings.Join(option.Choices, ", "))
		case option.Check != nil:
			if err := option.Check(value); err != nil {
				return nil, Refuse("option %s of %s cannot be %q: %v", option.Name, algorithm.Name, value, err)
			}
		}
		filled[option.Name] = value
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if len(names) == 0 {
			return nil, Refuse("%s has no option %q, nor any other", algorithm.Name, name)
		}
		if !slices.Contains(names, name) {
			return nil, Refuse("%s has no option %q; it has %s", algorithm.Name, name, strings.Join(names, ", "))
		}
	}
	return filled, nil
}
