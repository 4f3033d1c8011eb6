package xcsp

import (
	"fmt"
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
)

// exactLimit is where float64, which carries the formulas' integers, stops being exact.
const exactLimit = 1 << 53

// formula is a predicate or a function. It is compiled when a constraint first uses it.
type formula struct {
	*element
	parameters []string
	size       int // terms
	value      term
}

// term works out part of a formula. It gives NaN for what is undefined, such as a division by zero.
type term func(arguments []float64) float64

// argument is a constant, or a variable by its place in the constraint's scope.
type argument struct {
	place  int // −1 for a constant
	values []float64
}

func (a argument) of(values []int) float64 {
	if a.place < 0 {
		return a.values[0]
	}
	return a.values[values[a.place]]
}

// argument reads a constant or a variable, and adds the variable to the scope if it is missing there.
func (r *reader) argument(word string, scope *[]int) argument {
	v, ok := r.variables[word]
	if !ok {
		return argument{-1, []float64{r.constant(word, "a number or a variable")}}
	}
	if r.Spend(len(*scope)); !slices.Contains(*scope, v) {
		*scope = append(*scope, v)
	}
	return argument{slices.Index(*scope, v), r.domainOf[v].values}
}

func (r *reader) constant(word, expected string) float64 {
	switch {
	case word == "true" || word == "false":
		return truth(word == "true")
	case word == "":
		r.Fail("%s is missing", expected)
	case word != "infinity" && (word[0] > '9' || word[0] < '+' || word == ","):
		r.Fail("%q stands where %s is expected", word, expected)
	}
	return r.Number("a constant", word)
}

func (r *reader) addFormula(name string, f *formula, declared []int, e *element) {
	reference := f.attribute("name")
	if f.value == nil {
		r.compile(f)
	}
	var scope []int
	var arguments []argument
	key := fmt.Appendf(nil, "%q", reference)
	add := func(word string) {
		a := r.argument(word, &scope)
		if arguments = append(arguments, a); a.place < 0 {
			key = fmt.Append(key, " ", word)
		} else {
			key = fmt.Appendf(key, " %d@%d", r.domainOf[scope[a.place]].number, a.place)
		}
	}
	words := e.first("parameters").words(r.Builder)
	for word := words.Next(); word != ""; word = words.Next() {
		add(word)
	}
	if len(arguments) == 0 {
		for _, v := range declared {
			add(r.Variables[v].Name)
		}
	}
	if len(arguments) != len(f.parameters) {
		r.Fail("constraint %s gives %d parameters, and %s takes %d", name, len(arguments), reference, len(f.parameters))
	}
	if _, ok := r.made[string(key)]; !ok {
		r.made[string(key)] = r.apply(f, arguments, r.Sizes(scope))
	}
	r.Add(name, scope, r.made[string(key)])
}

// apply makes the costs of a formula on its arguments. What is undefined is forbidden.
func (r *reader) apply(f *formula, arguments []argument, sizes []int) draft.Costs {
	forbidden, isPredicate := r.Forbidden(), f.name == "predicate"
	r.Scored = r.Scored || !isPredicate
	value := func(values []int, actual []float64) float64 {
		for i, a := range arguments {
			actual[i] = a.of(values)
		}
		return f.value(actual)
	}
	cost := func(x float64) float64 {
		if math.IsNaN(x) || isPredicate && x == 0 {
			return forbidden
		} else if isPredicate {
			return 0
		}
		return x
	}
	const undefined = "%s divides by zero, or passes 2^53, for some values; they are forbidden"
	if steps := f.size + len(arguments); r.Fits(sizes, steps) {
		r.Spend(int(draft.Combinations(sizes)) * steps)
		actual := make([]float64, len(arguments))
		return r.Tabulate(sizes, func(values []int) float64 {
			x := value(values, actual)
			if math.IsNaN(x) {
				r.Note(undefined, f.attribute("name"))
			}
			return r.checkSign(cost(x))
		})
	}
	costs := draft.Costs{Of: func(values []int) float64 { return cost(value(values, make([]float64, len(arguments)))) }}
	if isPredicate {
		costs.Best, costs.Hard = new(0.0), true
	}
	return costs
}

func (r *reader) compile(f *formula) {
	words := f.first("parameters").words(r.Builder)
	for kind := words.Next(); kind != ""; kind = words.Next() {
		if kind != "int" {
			r.Fail(`the parameters of %s must read "int X int Y", and %q stands for "int"`, f.attribute("name"), kind)
		}
		if f.parameters = append(f.parameters, words.Need("a parameter's name")); len(f.parameters) > draft.MaxArity {
			r.Fail("%s has more than %d parameters, which is the limit", f.attribute("name"), draft.MaxArity)
		}
	}
	functional := f.first("expression", "functional")
	if words = functional.words(r.Builder); functional.name == "" {
		r.Fail("%s has no <expression> with a <functional> form; infix, postfix and MathML are not supported", f.attribute("name"))
	}
	f.value = r.term(f, words, 0)
	if word := words.Next(); word != "" {
		r.Fail("%q follows the end of the expression", word)
	}
}

func (r *reader) term(f *formula, words *draft.Words, depth int) term {
	if f.size++; depth > draft.MaxNesting {
		r.Fail("the expression is nested more than %d deep, which is the limit", draft.MaxNesting)
	}
	word := words.Next()
	if words.Peek() != "(" {
		r.Spend(len(f.parameters))
		if i := slices.Index(f.parameters, word); i >= 0 {
			return func(arguments []float64) float64 { return arguments[i] }
		}
		constant := r.constant(word, "a number or a parameter")
		return func([]float64) float64 { return constant }
	}
	var operands []term
	for separator := words.Next(); separator != ")"; separator = words.Need("a closing bracket") {
		if len(operands) > 0 && separator != "," {
			r.Fail("%q stands where a comma or a closing bracket is expected", separator)
		}
		operands = append(operands, r.term(f, words, depth+1))
	}
	return r.operation(word, operands)
}
