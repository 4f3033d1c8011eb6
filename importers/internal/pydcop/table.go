package pydcop

import (
	"strconv"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
	"github.com/pipeplan/pipeplan/importers/internal/lazy"
)

func (r *reader) readConstraint(e entry) {
	fields := r.fields(e, "constraint")
	need := func(key string) *node {
		if fields[key] == nil {
			r.at(e.key)
			r.Fail("constraint %s has no %s", e.name, key)
		}
		return fields[key]
	}
	switch kind := r.text(need("type"), "a constraint's type"); kind {
	case "intention":
		if source := fields["source"]; source != nil {
			r.at(source)
			r.Fail("constraint %s calls a Python file, and a problem may not run other files; write the function's body under \"function: |\"", e.name)
		}
		r.addExpression(e.name, need("function"), fields["partial"])
	case "extensional":
		r.addTable(e, need("variables"), fields["values"], fields["default"])
	default:
		r.Fail("the type of constraint %s must be intention or extensional, not %q", e.name, kind)
	}
}

// addTable reads a map from costs to tuples, such as "10: R G | G R".
func (r *reader) addTable(e entry, variables, rows, fallback *node) {
	var names []string
	var scope []int
	for _, item := range r.oneOrMany(variables) {
		name := strings.TrimSpace(r.text(item, "a variable's name"))
		s, ok := r.symbols[name]
		if !ok {
			r.Fail("constraint %s has the unknown variable %q", e.name, name)
		}
		if names = append(names, name); s.variable >= 0 {
			scope = append(scope, s.variable)
		}
	}
	if len(names) == 0 {
		r.Fail("constraint %s lists no variables", e.name)
	}
	sizes := r.Sizes(scope)
	var listing draft.Listing
	sameCost := func(row entry) string { return strconv.FormatFloat(r.cost(row.key), 'g', -1, 64) }
	for _, row := range r.lastOfEach(r.pairs(rows, "the values of constraint "+e.name, 0), sameCost) {
		cost, text := r.cost(row.key), r.text(row.value, "a list of tuples")
		if _, spelt := r.symbols[names[0]].domain.index[text]; len(names) == 1 && !spelt {
			text = r.scalar(row.value, "a list of values").String()
		}
		for tuple := range strings.SplitSeq(text, "|") {
			if values, applies := r.tuple(e.name, names, tuple); applies {
				listing.Set(values, cost)
			}
		}
	}
	r.at(e.key)
	r.Add(e.name, scope, r.List(sizes, &listing, func() float64 {
		if fallback == nil {
			r.Fail("constraint %s gives no cost for some combinations, and has no default", e.name)
		}
		return r.cost(fallback)
	}))
}

var quotedWords = lazy.Pattern(`'[^']*'|"[^"]*"|\S+`)

// tuple gives the values of the variables. It does not apply if an external variable differs.
func (r *reader) tuple(constraint string, names []string, text string) (values []int, applies bool) {
	words := strings.Fields(text)
	if len(words) == 0 {
		return nil, false
	} else if len(names) == 1 {
		words = []string{strings.TrimSpace(text)}
	} else if len(words) != len(names) {
		words = quotedWords().FindAllString(text, -1)
	}
	if len(words) != len(names) {
		r.Fail("constraint %s has %d variables, and the tuple %q has %d values", constraint, len(names), strings.TrimSpace(text), len(words))
	}
	applies = true
	for i, name := range names {
		s := r.symbols[name]
		if value := r.valueOf(name, s, words[i]); s.variable >= 0 {
			values = append(values, value)
		} else if value != s.fixed {
			applies = false
		}
	}
	return values, applies
}

// cost also takes "inf" and "1e3", which YAML 1.1 leaves as strings.
func (r *reader) cost(n *node) float64 {
	return r.Number("a cost", r.scalar(n, "a cost").String())
}
