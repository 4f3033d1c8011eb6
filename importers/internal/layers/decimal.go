package layers

import (
	"math"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// decimal is how one input's numbers that are text are read.
type decimal struct {
	quantity.Convention
	settled bool
	reason  string // what settled it
	refused bool   // a number with two readings has been reported
}

const noEvidence = "no other number in this input tells which"

// sample is a number that is text, with its place.
type sample struct {
	place
	subject string
	text    string
	value   [2]float64
}

// tally counts samples, and keeps the first.
type tally struct {
	count int
	first sample
}

func (t *tally) add(count int, first func() sample) {
	if t.count == 0 && count > 0 {
		t.first = first()
	}
	t.count += count
}

// census sorts the numbers of a source, or of a whole input.
type census struct {
	only      [2]tally // valid under one convention alone
	ambiguous tally
	volumes   tally // the ambiguous ones that are in m³ or m³/h
	round     bool  // one of those ends in 0, as a fraction seldom does
	whole     int   // numbers with no mark, but for 0
}

func takeCensus(s *source) (c census) {
	for _, f := range s.fields {
		if f.Dimension == quantity.None || f.broken {
			continue
		}
		for _, row := range s.rows {
			cell := row.Stored(f.at)
			if cell.Kind != grid.Text || cell.Text == "0" {
				continue
			}
			if isWhole(cell.Text) {
				c.whole++
				continue
			}
			n := quantity.ParseNumber(cell.Text, f.Dimension)
			this := func() sample { return sample{s.cell(row.Number, f.at), f.Name[schema.English], cell.Text, n.Value} }
			switch {
			case n.Ambiguous():
				c.ambiguous.add(1, this)
				if (f.Dimension == quantity.Volume || f.Dimension == quantity.Rate) && !f.unit.Converts() && !n.Unit.Converts() {
					c.volumes.add(1, this)
					c.round = c.round || strings.HasSuffix(cell.Text, "0")
				}
			case n.Valid[quantity.Point] && !n.Valid[quantity.Comma]:
				c.only[quantity.Point].add(1, this)
			case n.Valid[quantity.Comma] && !n.Valid[quantity.Point]:
				c.only[quantity.Comma].add(1, this)
			}
		}
	}
	return c
}

func isWhole(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return true
}

// settleDecimal chooses an input's convention. The option decides, except that among several inputs
// one whose numbers all agree keeps its own: a layer that needs the option must not spoil the others.
// Without the option the numbers decide, and any that disagree with most are errors when they are read.
func (r *reader) settleDecimal(in *input, sources []*source, several bool) {
	var all census
	each := make([]census, len(sources))
	for i, s := range sources {
		each[i] = takeCensus(s)
		all.ambiguous.add(each[i].ambiguous.count, func() sample { return each[i].ambiguous.first })
		for c, only := range each[i].only {
			all.only[c].add(only.count, func() sample { return only.first })
		}
	}
	most, asked := quantity.Point, quantity.Point
	if all.only[quantity.Comma].count > all.only[quantity.Point].count {
		most = quantity.Comma
	}
	if r.Decimal == quantity.Comma.String() {
		asked = quantity.Comma
	}
	evidence, d := all.only[most], &in.decimal
	switch {
	case r.Decimal != "" && !(several && most != asked && evidence.count > 0 && all.only[asked].count == 0):
		*d = decimal{Convention: asked, settled: true, reason: "--decimal " + r.Decimal}
	case evidence.count > 0:
		*d = decimal{Convention: most, settled: true, reason: quote(evidence.first.text) + " in " + evidence.first.place.String()}
		if first := all.ambiguous.first; all.ambiguous.count > 0 {
			r.note(first.place, "read %s as %s, and others like it: the decimal mark is a %s, going by %s", quote(first.text), plain(first.value[most]), most, d.reason)
		}
		for _, c := range each {
			r.doubtFractions(c, d)
		}
	case all.ambiguous.count > 0:
		r.refuseAmbiguous(all.ambiguous, d, noEvidence)
	}
}

// doubtFractions guards against one file of a folder saved under another convention: its 340.000 m³
// would become 340 on the evidence of the other files alone.
func (r *reader) doubtFractions(c census, d *decimal) {
	first := c.volumes.first
	if c.volumes.count == 0 || c.only[d.Convention].count > 0 || math.Abs(first.value[d.Convention]) > math.Abs(first.value[d.Other()]) {
		return
	}
	if c.round && c.volumes.count >= 3 && c.volumes.count > c.whole {
		r.refuseAmbiguous(c.volumes, d, "the marks in this table look like thousands, while the input elsewhere has a decimal "+d.String()+", going by "+d.reason)
		return
	}
	r.warn(first.place, first.subject, "%s is read as %s, not %s, only because another table has a decimal %s: %s",
		quote(first.text), plain(first.value[d.Convention]), plain(first.value[d.Other()]), d.Convention, d.reason)
}

func (r *reader) refuseAmbiguous(numbers tally, d *decimal, why string) {
	first, others := numbers.first, ""
	if numbers.count > 1 {
		others = " (and " + plural(numbers.count-1, "more number") + " like it)"
	}
	r.fail(first.place, first.subject, "%s%s is %s with a decimal point and %s with a decimal comma, and %s; say which with --decimal point|comma",
		quote(first.text), others, plain(first.value[quantity.Point]), plain(first.value[quantity.Comma]), why)
	d.refused = true
}
