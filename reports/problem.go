package reports

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/pipeplan/pipeplan/solver/dcop"
)

// maxWrittenCosts bounds one constraint's table.
const maxWrittenCosts = 1 << 22

// WriteProblem writes a generic problem as "yaml" (pyDCOP), "xcsp" (2.1, as FRODO reads it) or
// "wcsp" (toulbar2). Constraints become tables, and values are written as their numbers from 0,
// not their labels. A problem that the format cannot state is refused before anything is written.
func WriteProblem(w io.Writer, p *dcop.Problem, format string) error {
	write := map[string]func(*bufio.Writer, *dcop.Problem, []costTable) error{"yaml": writeYAML, "xcsp": writeXCSP, "wcsp": writeWCSP}[format]
	if write == nil {
		return fmt.Errorf("unknown format %q; choose yaml, xcsp or wcsp", format)
	}
	tables := make([]costTable, len(p.Constraints))
	for i, c := range p.Constraints {
		if err := tables[i].fill(p, c); err != nil {
			return err
		}
	}
	out := bufio.NewWriter(w)
	if err := write(out, p, tables); err != nil {
		return err
	}
	return out.Flush()
}

// costTable is a constraint as its commonest cost and the tuples that cost something else.
type costTable struct {
	fallback float64
	costs    []float64            // the others, in order of appearance
	tuples   map[float64][]string // each as "0 2 1"
	count    int
}

func (t *costTable) fill(p *dcop.Problem, c dcop.Constraint) error {
	cells := 1
	for _, v := range c.Scope {
		if cells *= p.Variables[v].Size; cells > maxWrittenCosts {
			return fmt.Errorf("constraint %s has more than %d combinations, which is too many to write", c.Name, maxWrittenCosts)
		}
	}
	t.tuples = map[float64][]string{}
	values, words := make([]int, len(c.Scope)), make([]string, len(c.Scope))
	var order []float64
	for cell := range cells {
		for i := len(values) - 1; i >= 0; i-- {
			size := p.Variables[c.Scope[i]].Size
			values[i], cell = cell%size, cell/size
			words[i] = strconv.Itoa(values[i])
		}
		cost := c.Cost(values)
		if math.IsNaN(cost) {
			return fmt.Errorf("constraint %s has a cost that is not a number", c.Name)
		} else if t.tuples[cost] == nil {
			order = append(order, cost)
		}
		if t.tuples[cost] = append(t.tuples[cost], strings.Join(words, " ")); len(t.tuples[cost]) > len(t.tuples[t.fallback]) {
			t.fallback = cost
		}
	}
	t.count = cells - len(t.tuples[t.fallback])
	delete(t.tuples, t.fallback)
	for _, cost := range order {
		if cost != t.fallback {
			t.costs = append(t.costs, cost)
		}
	}
	return nil
}

func (t *costTable) allCosts() []float64 { return append([]float64{t.fallback}, t.costs...) }

// costText has no exponent, which YAML 1.1 would read as a string.
func costText(cost float64, infinity string) string {
	return strings.NewReplacer("+Inf", infinity, "Inf", infinity).Replace(strconv.FormatFloat(cost, 'f', -1, 64))
}

var (
	plainName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_.]*$`)
	notInName = regexp.MustCompile(`[^A-Za-z0-9_.-]+`)
)

func checkNames(p *dcop.Problem) error {
	for _, v := range p.Variables {
		if !plainName.MatchString(v.Name) || v.Agent != "" && !plainName.MatchString(v.Agent) {
			return fmt.Errorf("variable %q of agent %q cannot be written: names must be letters, digits, dots and underscores", v.Name, v.Agent)
		}
	}
	return nil
}

func problemName(p *dcop.Problem) string {
	if name := notInName.ReplaceAllString(p.Name, "_"); name != "" {
		return name
	}
	return "problem"
}

// membership lists the agents and the domain sizes in order of appearance, and each agent's variables.
func membership(p *dcop.Problem) (agents []string, variables map[string][]string, sizes []int) {
	variables = map[string][]string{}
	seen := map[int]bool{}
	for _, v := range p.Variables {
		if variables[agentOf(v)] == nil {
			agents = append(agents, agentOf(v))
		}
		variables[agentOf(v)] = append(variables[agentOf(v)], v.Name)
		if !seen[v.Size] {
			seen[v.Size], sizes = true, append(sizes, v.Size)
		}
	}
	return agents, variables, sizes
}

func agentOf(v dcop.Variable) string {
	if v.Agent == "" {
		return "agent_" + v.Name
	}
	return v.Agent
}

func scopeNames(p *dcop.Problem, c dcop.Constraint) []string {
	names := make([]string, len(c.Scope))
	for i, v := range c.Scope {
		names[i] = p.Variables[v].Name
	}
	return names
}
