// Package pydcop reads pyDCOP's YAML format.
//
// A problem has domains, variables with an optional cost function, external variables, which are
// constants here, and constraints, each a Python expression or a table. Agents, routes and hosting
// costs only place computations, so they change no cost; a variable's agent is taken from a
// must_host hint or a distribution, where there is one. Unknown keys are allowed, as in pyDCOP.
package pydcop

import (
	"strconv"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
	"github.com/pipeplan/pipeplan/importers/internal/lazy"
	"github.com/pipeplan/pipeplan/importers/internal/pyexpr"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

type reader struct {
	tree
	sections map[string][]entry // the top-level keys, each with all its occurrences
	domains  map[string]*domain
	symbols  map[string]symbol
	made     map[string]draft.Costs // by an expression's shape and domains
}

type domain struct {
	name   string
	values []pyexpr.Value
	labels []any
	index  map[string]int // by Python's str(), which is how tables spell values
}

// symbol is a variable, or an external variable with its fixed value.
type symbol struct {
	domain   *domain
	variable int // −1 if external
	fixed    int
}

// Read adds the problem that the files state together to b.
func Read(b *draft.Builder, files []draft.File) {
	r := &reader{tree: tree{Builder: b, files: files}, sections: map[string][]entry{},
		domains: map[string]*domain{}, symbols: map[string]symbol{}, made: map[string]draft.Costs{}}
	for _, document := range r.load() {
		for _, e := range r.pairs(&document, "a pyDCOP file", 0) {
			r.sections[e.name] = append(r.sections[e.name], e)
		}
	}
	r.readHeader()
	for _, e := range r.section("domains") {
		r.domains[e.name] = r.readDomain(e)
	}
	variables := r.section("variables")
	for _, e := range variables {
		r.readVariable(e, false)
	}
	for _, e := range r.section("external_variables") {
		r.readVariable(e, true)
	}
	for _, e := range variables {
		if function := r.fields(e, "variable")["cost_function"]; function != nil {
			r.addExpression("the cost of "+e.name, function, nil)
		}
	}
	for _, e := range r.section("constraints") {
		r.readConstraint(e)
	}
	r.readHosts()
}

// section lists a top-level map. Where files repeat one, pyDCOP drops all but the last, which
// nobody intends.
func (r *reader) section(name string) []entry {
	var all []entry
	for i, e := range r.sections[name] {
		if r.at(e.key); i > 0 {
			r.Note("the section %s is repeated; its parts are joined, where pyDCOP keeps only the last", name)
		}
		all = append(all, r.pairs(e.value, name, 0)...)
	}
	return r.lastOfEach(all, func(e entry) string { return e.name })
}

func (r *reader) readHeader() {
	for _, e := range r.sections["name"] {
		r.Name = r.text(e.value, "the name")
	}
	if r.sections["objective"] == nil {
		r.Path, r.Line = r.files[0].Path, 0
		r.Fail(`a pyDCOP problem needs the line "objective: min" or "objective: max"`)
	}
	for i, e := range r.sections["objective"] {
		objective := r.text(e.value, "the objective")
		if objective != "min" && objective != "max" {
			r.Fail("the objective must be min or max, not %q", objective)
		} else if i > 0 && r.Maximize != (objective == "max") {
			r.Fail("the objective is given as both min and max")
		}
		r.Maximize, r.Scored = objective == "max", true
	}
	if r.Path, r.Line = r.files[0].Path, 0; r.sections["variables"] == nil {
		r.Fail("there is no section named variables; is one of the problem's files missing?")
	} else if r.sections["constraints"] == nil {
		r.Note("there is no section named constraints")
	}
}

var rangePattern = lazy.Pattern(`^\s*([-+]?\d+)\s*\.\.\s*([-+]?\d+)\s*$`)

func (r *reader) readDomain(e entry) *domain {
	list := r.fields(e, "domain")["values"]
	if list == nil {
		r.Fail("domain %s has no values", e.name)
	}
	d := &domain{name: e.name, index: map[string]int{}}
	add := func(v pyexpr.Value) {
		if _, repeated := d.index[v.String()]; repeated {
			r.Note("domain %s repeats the value %s, which counts once", e.name, v.String())
			return
		}
		d.index[v.String()] = len(d.values)
		d.values, d.labels = append(d.values, v), append(d.labels, v.Label())
	}
	items := r.oneOrMany(list)
	if len(items) == 1 && strings.Contains(r.text(items[0], "a value"), "..") {
		low, high := r.readRange(e.name, r.text(items[0], "a range"))
		r.Spend(30 * int(high-low+1))
		for i := range high - low + 1 {
			add(pyexpr.Int(low + i))
		}
		return d
	}
	if r.at(list).kind != listKind {
		r.Fail("the values of domain %s must be a list, such as [0, 1] or [0 .. 9]", e.name)
	}
	r.CheckDomain(e.name, float64(len(items)))
	for _, item := range items {
		add(r.scalar(item, "a value of domain "+e.name))
	}
	return d
}

func (r *reader) readRange(name, text string) (low, high int64) {
	ends := rangePattern().FindStringSubmatch(text)
	if ends == nil {
		r.Fail("the range %q must be two whole numbers, such as [0 .. 9]", text)
	}
	r.CheckDomain(name, r.Number("a range's end", ends[2])-r.Number("a range's start", ends[1])+1)
	low, lowErr := strconv.ParseInt(ends[1], 10, 54)
	high, highErr := strconv.ParseInt(ends[2], 10, 54)
	if lowErr != nil || highErr != nil {
		r.Fail("the range %q passes 2^53, which is the limit", text)
	}
	return low, high
}

func (r *reader) readVariable(e entry, external bool) {
	fields := r.fields(e, "variable")
	if _, repeated := r.symbols[e.name]; repeated {
		r.Fail("%s is both a variable and an external variable", e.name)
	} else if fields["domain"] == nil {
		r.Fail("variable %s has no domain", e.name)
	} else if external && fields["initial_value"] == nil {
		r.Fail("external variable %s has no initial_value", e.name)
	}
	name := r.text(fields["domain"], "a variable's domain")
	s := symbol{domain: r.domains[name], variable: -1}
	if s.domain == nil {
		r.Fail("variable %s has the unknown domain %q", e.name, name)
	}
	if external {
		s.fixed = r.valueOf(e.name, s, r.scalar(fields["initial_value"], "an initial_value").String())
	} else {
		s.variable = r.AddVariable(dcop.Variable{Name: e.name, Size: len(s.domain.values), Labels: s.domain.labels})
	}
	if noise := fields["noise_level"]; noise != nil {
		r.at(noise)
		r.Note("noise_level is ignored: costs are exact, with no random noise added")
	}
	r.symbols[e.name] = s
}

// valueOf finds a value by its spelling in Python, or by a spelling that means the same.
func (r *reader) valueOf(name string, s symbol, word string) int {
	if i, ok := s.domain.index[word]; ok {
		return i
	}
	spellings := []string{strings.Trim(word, `'"`)}
	if x, err := strconv.ParseFloat(word, 64); err == nil {
		spellings = append(spellings, pyexpr.Float(x).String(), strings.TrimSuffix(pyexpr.Float(x).String(), ".0"))
	} else if yamlTrue().MatchString(word) || yamlFalse().MatchString(word) {
		spellings = append(spellings, pyexpr.Bool(yamlTrue().MatchString(word)).String())
	}
	for _, spelling := range spellings {
		if i, ok := s.domain.index[spelling]; ok {
			return i
		}
	}
	r.Fail("%q is not a value of %s, whose domain is %s", word, name, s.domain.name)
	return 0
}

func (r *reader) readHosts() {
	hosts := r.section("distribution")
	for _, hint := range r.section("distribution_hints") {
		if hint.name == "must_host" {
			hosts = append(r.entries(hint.value, "must_host"), hosts...)
		}
	}
	for _, host := range hosts {
		for _, item := range r.oneOrMany(host.value) {
			if s, ok := r.symbols[r.at(item).text]; ok && s.variable >= 0 {
				r.Variables[s.variable].Agent = host.name
			}
		}
	}
}
