// Package dimacs reads the DIMACS formats for graph colouring (.col), satisfiability (.cnf) and
// weighted MaxSAT (.wcnf). The "p" line says which one a file is. Variables keep their numbers,
// from x1.
package dimacs

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

type reader struct {
	*draft.Builder
	words *draft.Words
}

// Read adds the file's problem to b. colors is for a graph, and 0 if none was given.
// It reports whether the file is a graph.
func Read(b *draft.Builder, text string, colors int) (isGraph bool) {
	r := &reader{b, b.Words(text, 1)}
	if r.skipComments(); r.words.Next() != "p" {
		r.Fail(`a DIMACS file starts with a line such as "p edge 10 15" or "p cnf 20 91"`)
	}
	headerLine := r.Line
	header := b.Words(r.words.RestOfLine(), headerLine)
	kind := header.Need("the kind of problem")
	isGraph = slices.Contains([]string{"edge", "edges", "col"}, kind)
	if !isGraph && kind != "cnf" && kind != "wcnf" {
		r.Fail("the kind of problem must be edge, col, cnf or wcnf, not %q", kind)
	}
	variables := header.Int("the number of variables or vertices", 0, draft.MaxVariables)
	declared := header.Int("the number of clauses or edges", 0, math.MaxInt)
	size := 2
	if isGraph {
		if size = colors; colors == 0 {
			r.Fail("a graph does not say how many colours it may use; give --colors")
		}
	}
	for i := range variables {
		r.AddVariable(dcop.Variable{Name: "x" + strconv.Itoa(i+1), Size: size})
	}

	var found int
	noun := "clauses"
	if isGraph {
		noun, found = "edges", r.edges(colors)
	} else if hard := math.Inf(1); kind == "cnf" {
		found = r.clauses(false, hard)
	} else {
		if word := header.Next(); word != "" {
			hard = r.Number("the weight of hard clauses", word)
		}
		r.Scored, found = true, r.clauses(true, hard)
	}
	switch {
	case found == declared, isGraph && (found == 2*declared || 2*found == declared): // edges are counted or listed both ways
	case found < declared:
		r.Fail("the file ends after %d of the %d %s in its header", found, declared, noun)
	default:
		r.Line = headerLine
		r.Note("the header says %d %s; all %d in the file are used", declared, noun, found)
	}
	return isGraph
}

func (r *reader) skipComments() {
	for strings.HasPrefix(r.words.Peek(), "c") {
		r.words.Next()
		r.words.RestOfLine()
	}
}

// edges reads the graph, and returns how many edge lines it has.
func (r *reader) edges(colors int) (count int) {
	differ := r.Compute([]int{colors, colors}, 1, draft.Costs{Best: new(0.0), Hard: true, Of: func(values []int) float64 {
		if values[0] == values[1] {
			return math.Inf(1)
		}
		return 0
	}})
	seen := map[[2]int]bool{}
	for r.skipComments(); r.words.Peek() != ""; r.skipComments() {
		kind := r.words.Next()
		line := r.Words(r.words.RestOfLine(), r.Line)
		if slices.Contains([]string{"n", "d", "v", "x"}, kind) {
			r.Note("lines of kind %q, such as vertex weights, are ignored", kind)
			continue
		} else if kind != "e" {
			r.Fail(`a line starts with %q, where an edge such as "e 1 2" is expected`, kind)
		}
		count++
		u, v := line.Int("a vertex", 1, len(r.Variables)), line.Int("a vertex", 1, len(r.Variables))
		if line.Next() != "" {
			r.Note("edge weights are ignored")
		}
		if edge := [2]int{min(u, v), max(u, v)}; u == v {
			r.Note("loops, such as that of vertex %d, are ignored", u)
		} else if !seen[edge] {
			seen[edge] = true
			r.Add("e"+strconv.Itoa(count), []int{edge[0] - 1, edge[1] - 1}, differ)
		}
	}
	return count
}

// clauses reads the formula, and returns how many clauses it has. Value 1 is true.
func (r *reader) clauses(weighted bool, hard float64) (count int) {
	// SATLIB's files close with "%" and "0".
	for r.skipComments(); r.words.Peek() != "" && r.words.Peek() != "%"; r.skipComments() {
		count++
		weight := hard
		if weighted {
			if weight = r.Number("a clause's weight", r.words.Next()); weight < 0 {
				r.Fail("a clause's weight is negative")
			}
		}
		if weight >= hard {
			weight = math.Inf(1)
		}
		r.addClause("c"+strconv.Itoa(count), r.literals(), weight)
	}
	return count
}

func (r *reader) literals() (literals []int) {
	for {
		if r.skipComments(); r.words.Peek() == "" && len(literals) > 0 {
			r.Note("the last clause has no closing 0; check that the file is whole")
			return literals
		}
		literal := r.words.Int("a literal", -len(r.Variables), len(r.Variables))
		if literal == 0 {
			return literals
		}
		if literals = append(literals, literal); len(literals) > draft.MaxArity {
			r.Fail("a clause has more than %d literals, which is the limit", draft.MaxArity)
		}
	}
}

func (r *reader) addClause(name string, literals []int, weight float64) {
	variables := make([]int, len(literals))
	for i, literal := range literals {
		variables[i] = max(literal, -literal) - 1
	}
	scope, places := draft.Distinct(variables)
	falsifying := slices.Repeat([]int{-1}, len(scope))
	for i, literal := range literals {
		value := 0
		if literal < 0 {
			value = 1
		}
		if falsifying[places[i]] == 1-value {
			return // it holds a literal and its negation, so it is always true
		}
		falsifying[places[i]] = value
	}
	r.Add(name, scope, draft.Costs{Best: new(0.0), Hard: math.IsInf(weight, 1), Of: func(values []int) float64 {
		if slices.Equal(values, falsifying) {
			return weight
		}
		return 0
	}})
}
