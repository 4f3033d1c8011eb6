// Package wcsp reads toulbar2's WCSP format.
//
// A file is a header (name, variables, largest domain, functions, upper bound), the domain sizes,
// and the cost functions, all as words. A function is its arity, its scope, a default cost, and
// its tuples with their costs. A negative arity makes the function shared, and a negative tuple
// count −k reuses the k-th shared one. A default cost of −1 starts a function given by keyword.
// The total must stay strictly below the upper bound.
package wcsp

import (
	"math"
	"slices"
	"strconv"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

type reader struct {
	*draft.Builder
	words  *draft.Words
	shared []sharedFunction
	bound  uint64 // the upper bound, exactly; 0 unless it is a whole number
}

type sharedFunction struct {
	sizes []int
	costs draft.Costs
}

// Read adds the file's problem to b.
func Read(b *draft.Builder, text string) {
	r := &reader{Builder: b, words: b.Words(text, 1)}
	for word := r.words.Peek(); word != "" && word[0] == '#'; word = r.words.Peek() {
		r.words.Next()
		r.words.RestOfLine()
	}
	r.Name, r.Scored = r.words.Need("the problem's name"), true
	variables := r.words.Int("the number of variables", 0, draft.MaxVariables)
	r.words.Int("the largest domain size", 0, math.MaxInt)
	functions := r.words.Int("the number of cost functions", 0, math.MaxInt)
	r.bound, _ = strconv.ParseUint(r.words.Peek(), 10, 64)
	if bound := r.cost("the upper bound"); !math.IsInf(bound, 1) {
		r.Limit = &bound
	}
	for i := range variables {
		// A negative size marks an interval, which differs only in how toulbar2 stores it.
		size := r.words.Int("a domain size", -math.MaxInt, math.MaxInt)
		r.AddVariable(dcop.Variable{Name: "x" + strconv.Itoa(i), Size: max(size, -size)})
	}
	for i := range functions {
		if r.words.Peek() == "" {
			r.Fail("the file ends after %d of the %d cost functions in its header", i, functions)
		}
		r.function("f" + strconv.Itoa(i))
	}
	if word := r.words.Next(); word != "" {
		r.Fail("%q follows the last of the %d cost functions in the header", word, functions)
	}
}

func (r *reader) function(name string) {
	arity := r.words.Int("an arity", -draft.MaxArity, draft.MaxArity)
	scope := make([]int, max(arity, -arity))
	for i := range scope {
		scope[i] = r.words.Int("a variable of the scope", 0, len(r.Variables)-1)
	}
	if r.words.Peek() == "-1" {
		r.words.Next()
		r.keywordFunction(name, scope)
		return
	}
	sizes, fallback := r.Sizes(scope), r.cost("a default cost")
	var costs draft.Costs
	if count := r.words.Int("a number of tuples", -math.MaxInt, math.MaxInt); count >= 0 {
		costs = r.List(sizes, r.tuples(sizes, count), func() float64 { return fallback })
	} else if -count > len(r.shared) {
		r.Fail("shared cost function %d is not defined yet; there are %d", -count, len(r.shared))
	} else if reused := r.shared[-count-1]; !slices.Equal(reused.sizes, sizes) {
		r.Fail("shared cost function %d is for domains of sizes %v, not %v", -count, reused.sizes, sizes)
	} else {
		costs = reused.costs
	}
	if arity < 0 {
		r.shared = append(r.shared, sharedFunction{sizes, costs})
	}
	r.Add(name, scope, costs)
}

func (r *reader) tuples(sizes []int, count int) *draft.Listing {
	var listing draft.Listing
	tuple := make([]int, len(sizes))
	for range count {
		for i, size := range sizes {
			tuple[i] = r.words.Int("a value of a tuple", 0, size-1)
		}
		listing.Set(tuple, r.cost("a tuple's cost"))
	}
	return &listing
}

func (r *reader) cost(what string) float64 {
	word := r.words.Need(what)
	cost := r.Number(what, word)
	if cost < 0 {
		r.Fail("%s is %s, but WCSP costs are not negative", what, word)
	}
	if cost < 1<<53 || r.Limit == nil {
		return cost
	}
	if exact, err := strconv.ParseUint(word, 10, 64); cost < *r.Limit {
		r.Note("costs above 2^53 are rounded to 16 digits")
	} else if err == nil && exact < r.bound {
		r.Fail("%s is %s, which 16 digits cannot tell from the upper bound %d", what, word, r.bound)
	}
	return cost
}
