package xcsp

import (
	"fmt"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
)

// relation is a list of tuples. It is parsed when a constraint first uses it.
type relation struct {
	*element
	parsed   bool
	arity    int
	tuples   []float64 // end to end
	costs    []float64
	fallback *float64 // nil for a soft relation with no defaultCost
}

func (r *reader) addRelation(name string, table *relation, scope []int) {
	reference := table.attribute("name")
	if line := r.Line; !table.parsed {
		r.parseRelation(table)
		r.Line = line
	}
	if len(table.costs) > 0 && table.arity != len(scope) {
		r.Fail("constraint %s has %d variables, but the tuples of %s have %d values", name, len(scope), reference, table.arity)
	}
	key := fmt.Appendf(nil, "%q", reference)
	for _, v := range scope {
		key = fmt.Appendf(key, " %d", r.domainOf[v].number)
	}
	costs, ok := r.made[string(key)]
	if !ok {
		r.Line = table.line
		costs = r.List(r.Sizes(scope), r.listing(table, scope), func() float64 {
			if table.fallback == nil {
				r.Note("relation %s has no defaultCost, so the tuples that it leaves out are forbidden", reference)
				return r.Forbidden()
			}
			return *table.fallback
		})
		r.made[string(key)] = costs
	}
	r.Add(name, scope, costs)
}

// listing keeps the tuples that lie in the scope's domains; a relation may serve wider ones too.
func (r *reader) listing(table *relation, scope []int) *draft.Listing {
	r.Spend(len(table.tuples))
	var listing draft.Listing
	tuple := make([]int, len(scope))
	for t, cost := range table.costs {
		inside := true
		for i := 0; i < len(scope) && inside; i++ {
			tuple[i], inside = r.domainOf[scope[i]].index[table.tuples[t*len(scope)+i]]
		}
		if inside {
			listing.Set(tuple, cost)
		}
	}
	return &listing
}

// parseRelation reads "1 2|2 1", or "5: 1 2|2 1|7: 3 3", where a cost holds until the next.
func (r *reader) parseRelation(table *relation) {
	name, semantics := table.attribute("name"), r.need(table.element, "semantics")
	var cost *float64
	switch semantics {
	case "supports":
		cost, table.fallback = new(0.0), new(r.Forbidden())
	case "conflicts":
		cost, table.fallback = new(r.Forbidden()), new(0.0)
	case "soft":
		r.Scored = true
		if word := table.attribute("defaultCost"); word != "" {
			table.fallback = new(r.cost("defaultCost", word))
		}
	default:
		r.Fail("the semantics of relation %s must be supports, conflicts or soft, not %q", name, semantics)
	}
	table.parsed = true
	words, length := table.words(r.Builder), 0
	for {
		word := words.Next()
		switch {
		case word != "" && word != "|" && words.Peek() == ":":
			if words.Next(); semantics != "soft" || length > 0 {
				r.Fail(`relation %s has a cost where none belongs: costs start a tuple of a soft relation, after a "|"`, name)
			}
			cost = new(r.cost("a cost", word))
		case word != "" && word != "|":
			table.tuples = append(table.tuples, r.Number("a value of a tuple", word))
			length++
		case length == 0:
		case cost == nil:
			r.Fail(`the first tuple of soft relation %s has no cost, such as "5:", before it`, name)
		case len(table.costs) > 0 && length != table.arity:
			r.Fail("a tuple of relation %s has %d values, and those before it %d", name, length, table.arity)
		default:
			table.costs, table.arity, length = append(table.costs, *cost), length, 0
		}
		if word == "" {
			return
		}
	}
}

func (r *reader) cost(what, word string) float64 {
	return r.checkSign(r.Number(what, word))
}

// checkSign refuses a negative cost under a maximalCost: it could undo a cost that counts as forbidden.
func (r *reader) checkSign(cost float64) float64 {
	if cost < 0 && cost > -exactLimit && r.Limit != nil {
		r.Fail("a cost is %g, but with a finite maximalCost no cost may be negative", cost)
	}
	return cost
}
