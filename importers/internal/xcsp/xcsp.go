// Package xcsp reads XCSP 2.0 and 2.1 in abridged notation, with FRODO's and DisChoco's dialects.
//
// A constraint names its scope and refers to a relation (tuples), a predicate (a formula that must
// hold), a function (a formula that gives a cost) or a global constraint. Real files get their
// counts and arities wrong and put sections in any order, so only names and contents are trusted.
package xcsp

import (
	"math"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

type reader struct {
	*draft.Builder
	domainOf  []*domain // by variable
	variables map[string]int
	relations map[string]*relation
	formulas  map[string]*formula
	made      map[string]draft.Costs // by what is referred to and the domains it is applied to
}

type domain struct {
	number int
	values []float64
	labels []any
	index  map[float64]int
}

// Read adds the file's problem to b.
func Read(b *draft.Builder, text string) {
	root := parse(b, text)
	r := &reader{Builder: b, variables: map[string]int{}, relations: map[string]*relation{},
		formulas: map[string]*formula{}, made: map[string]draft.Costs{}}
	r.readHeader(root)
	r.readVariables(root)
	for _, e := range root.all("relations", "relation") {
		r.relations[r.newReference(e)] = &relation{element: e}
	}
	for _, e := range append(root.all("predicates", "predicate"), root.all("functions", "function")...) {
		r.formulas[r.newReference(e)] = &formula{element: e}
	}
	for _, e := range root.all("constraints", "constraint") {
		r.readConstraint(e)
	}
}

func (r *reader) readHeader(root *element) {
	r.Line = root.line
	if root.name != "instance" {
		r.Fail("the top element is <%s>, where XCSP has <instance>", root.name)
	}
	if format := root.attribute("format"); strings.HasPrefix(format, "XCSP3") {
		r.Fail("this is XCSP3, which is not supported; XCSP 2.0 and 2.1 are")
	}
	for _, section := range []string{"probabilities", "quantification"} {
		for _, e := range root.all(section) {
			if r.Line = e.line; len(e.children) > 0 {
				r.Fail("<%s> is not supported: every variable must be an agent's choice", section)
			}
		}
	}
	presentation := root.first("presentation")
	r.Name, r.Line = presentation.attribute("name"), presentation.line
	switch maximize := presentation.attribute("maximize"); strings.ToLower(maximize) {
	case "true":
		r.Maximize = true
	case "false", "":
	default:
		r.Fail("maximize must be true or false, not %q", maximize)
	}

	constraints := root.first("constraints")
	r.Line = constraints.line
	if word := constraints.attribute("maximalCost"); word != "" {
		if limit := r.Number("maximalCost", word); !math.IsInf(limit, 0) && r.Maximize {
			r.Note("maximalCost is ignored, since the problem maximises")
		} else if !math.IsInf(limit, 0) {
			r.Limit = &limit
		}
	}
	if word := constraints.attribute("initialCost"); word != "" {
		if cost := r.Number("initialCost", word); cost != 0 {
			r.Scored = true
			r.Add("initialCost", nil, r.Tabulate(nil, func([]int) float64 { return cost }))
		}
	}
}

func (r *reader) readVariables(root *element) {
	if r.Line = root.line; root.all("variables") == nil {
		r.Fail("<instance> has no <variables>")
	}
	domains := map[string]*domain{}
	for _, e := range root.all("domains", "domain") {
		name := r.need(e, "name")
		if domains[name] != nil {
			r.Fail("domain %s is defined twice", name)
		}
		domains[name] = r.readDomain(name, e, len(domains))
	}
	for _, e := range root.all("variables", "variable") {
		name, d := r.need(e, "name"), domains[r.need(e, "domain")]
		if _, ok := r.variables[name]; ok {
			r.Fail("variable %s is defined twice", name)
		} else if d == nil {
			r.Fail("variable %s has the unknown domain %q", name, e.attribute("domain"))
		} else if e.attribute("type") == "random" {
			r.Fail("variable %s is random, which is not supported: every variable must be an agent's choice", name)
		}
		r.variables[name] = r.AddVariable(dcop.Variable{Name: name, Agent: e.attribute("agent"), Size: len(d.values), Labels: d.labels})
		r.domainOf = append(r.domainOf, d)
	}
}

// readDomain takes numbers and ranges such as 1..9, and keeps a repeated value once.
func (r *reader) readDomain(name string, e *element, number int) *domain {
	d := &domain{number: number, index: map[float64]int{}}
	words := e.words(r.Builder)
	for word := words.Next(); word != ""; word = words.Next() {
		first, last, isRange := strings.Cut(word, "..")
		low := r.Number("a value of domain "+name, first)
		high := low
		if isRange {
			high = r.Number("the end of a range", last)
		}
		r.CheckDomain(name, float64(len(d.values))+max(1, high-low+1))
		if max(-low, high) >= exactLimit || isRange && (high < low || !isWhole(low) || !isWhole(high)) {
			r.Fail("%q in domain %s is not a number below 2^53, or a rising range of whole ones", word, name)
		}
		r.Spend(20 * int(high-low+1))
		for value := low; value <= high; value++ {
			if _, ok := d.index[value]; ok {
				continue
			}
			d.index[value] = len(d.values)
			d.values = append(d.values, value)
			if isWhole(value) {
				d.labels = append(d.labels, int(value))
			} else {
				d.labels = append(d.labels, value)
			}
		}
	}
	return d
}

func (r *reader) newReference(e *element) string {
	name := r.need(e, "name")
	if r.relations[name] != nil || r.formulas[name] != nil {
		r.Fail("%s is defined twice", name)
	}
	return name
}

func (r *reader) readConstraint(e *element) {
	name, reference := e.attribute("name"), r.need(e, "reference")
	var scope []int
	for _, word := range strings.Fields(e.attribute("scope")) {
		v, ok := r.variables[word]
		if !ok {
			r.Fail("constraint %s has the unknown variable %q in its scope", name, word)
		}
		scope = append(scope, v)
	}
	if global, ok := strings.CutPrefix(reference, "global:"); ok {
		r.addGlobal(name, global, scope, e)
	} else if table := r.relations[reference]; table != nil {
		r.addRelation(name, table, scope)
	} else if f := r.formulas[reference]; f != nil {
		r.addFormula(name, f, scope, e)
	} else {
		r.Fail("constraint %s refers to %q, which is no relation, predicate or function in the file", name, reference)
	}
}

// need moves to an element, and returns an attribute that it must have.
func (r *reader) need(e *element, attribute string) string {
	r.Line = e.line
	value := e.attribute(attribute)
	if value == "" {
		r.Fail("<%s> has no %s", e.name, attribute)
	}
	return value
}

func isWhole(x float64) bool { return x == math.Trunc(x) }
