package driver

import "fmt"

// explainer is a Peers that keeps a record for people of what it sends.
type explainer interface{ Explain(to int, words []string) }

// spoken is a frame that can say what it holds of the problem. Counts of work are left out.
type spoken interface{ words(r *run) []string }

func (o opening) words(r *run) []string {
	words := []string{fmt.Sprintf("search opens; the least that our costs can be is %g, and their size %g", o.Base.Offset, o.Base.Magnitude)}
	for _, s := range o.Alone {
		words = append(words, fmt.Sprintf("%s takes value #%d", variableName(r.problem, s.Variable), s.Value))
	}
	return words
}

func (f report) words(r *run) []string {
	name := func(slot int) string { return variableName(r.problem, r.nodes[slot].variable()) }
	words := []string{fmt.Sprintf("search, cycle %d", f.Cycle)}
	if len(f.Shares) > 0 {
		words = append(words, fmt.Sprintf("our shares of the candidates' costs are %g", f.Shares))
	}
	for _, c := range f.Changes {
		if c.Value >= 0 {
			words = append(words, fmt.Sprintf("%s takes value #%d", name(c.Slot), c.Value))
		}
	}
	for _, p := range f.Proofs {
		words = append(words, fmt.Sprintf("group %d costs at least %g", p.Component, p.Bound))
	}
	for _, o := range f.Offers {
		words = append(words, fmt.Sprintf("group %d could take the values %d", o.Component, o.Values))
	}
	for _, p := range f.Posts {
		words = append(words, fmt.Sprintf("%s -> %s: %v", name(int(p.From)), name(int(p.To)), p.Message))
	}
	return words
}
