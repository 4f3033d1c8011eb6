package domain

import (
	"cmp"
	"math"
	"slices"
)

// Record is a plan's figures by name, so that plans for different networks can be compared.
type Record struct {
	Currency                            string
	Objective, TransportCost, Penalties float64
	Flows                               []Entry // signed m³, by link and product
	Costs                               []Entry // by link and product; nil if not known
	Stocks                              []Entry // closing m³, by base and product
	Occupations                         []Entry // by link; nil if not known
}

// Entry is one figure of a [Record].
type Entry struct {
	Name, Product string
	Value         float64
	From, To      string // of a flow, where known: its link's ends, blank for the sea
	Amiss         bool   // a tank is outside its band, or a link is over the limit
	Why           string // the cause of that, where the plan's document gives one
}

// Change is a figure that differs between two plans. Each side is nil where that plan has no entry.
type Change struct {
	Name, Product string
	Before, After *Entry
	Difference    float64 // after − before, counting a missing side as 0
}

// Comparison is what changed from one plan to another. Each list starts with its largest change.
type Comparison struct {
	Before, After                     *Record
	Flows, Costs, Stocks, Occupations []Change
}

// Record lists the plan's figures by name.
func (p *Plan) Record() *Record {
	n, s := p.Network, p.Network.Scenario
	record := &Record{Currency: s.Settings.Currency, Objective: p.Objective, TransportCost: p.TransportCost,
		Penalties: p.BalancePenalty + p.OccupationPenalty + p.ShortagePenalty,
		Costs:     []Entry{}, Occupations: []Entry{}}
	for i, flow := range p.Flows {
		if flow.Volume == 0 {
			continue
		}
		link := &n.Links[n.Lanes[i].Link]
		entry := Entry{Name: link.Name, Product: s.Products[n.Lanes[i].Product].Name, Value: flow.Volume, To: s.Bases[link.To].Name}
		if link.From != Sea {
			entry.From = s.Bases[link.From].Name
		}
		record.Flows = append(record.Flows, entry)
		entry.Value = flow.Cost
		record.Costs = append(record.Costs, entry)
	}
	for i, account := range p.Accounts() {
		if tank := &n.Tanks[i]; tank.Balance >= 0 || account.State != InBand {
			record.Stocks = append(record.Stocks, Entry{Name: s.Bases[tank.Base].Name, Product: s.Products[tank.Product].Name,
				Value: account.Closing, Amiss: account.State != InBand})
		}
	}
	for i, use := range p.Links {
		if !n.Links[i].Foreign {
			record.Occupations = append(record.Occupations, Entry{Name: n.Links[i].Name, Value: use.Occupation, Amiss: use.Excess > 0})
		}
	}
	return record
}

// Compare finds what changed. Costs and occupations are compared only if both plans have them.
func Compare(before, after *Record) *Comparison {
	c := &Comparison{Before: before, After: after,
		Flows: changes(before.Flows, alignFlows(after.Flows, before.Flows)), Stocks: changes(before.Stocks, after.Stocks)}
	if before.Costs != nil && after.Costs != nil {
		c.Costs = changes(before.Costs, after.Costs)
	}
	if before.Occupations != nil && after.Occupations != nil {
		c.Occupations = changes(before.Occupations, after.Occupations)
	}
	return c
}

// alignFlows turns round the flows of links whose ends the other plan names the other way.
func alignFlows(flows, other []Entry) []Entry {
	ends := make(map[string][2]string, len(other))
	for _, e := range other {
		ends[e.Name] = [2]string{e.From, e.To}
	}
	flows = slices.Clone(flows)
	for i := range flows {
		if e := &flows[i]; e.From != e.To && ends[e.Name] == [2]string{e.To, e.From} {
			e.From, e.To, e.Value = e.To, e.From, -e.Value
		}
	}
	return flows
}

func changes(before, after []Entry) []Change {
	all := make([]Change, len(before))
	index := make(map[[2]string]int, len(before))
	for i := range before {
		e := &before[i]
		index[[2]string{e.Name, e.Product}] = i
		all[i] = Change{Name: e.Name, Product: e.Product, Before: e, Difference: -e.Value}
	}
	for i := range after {
		e := &after[i]
		at, found := index[[2]string{e.Name, e.Product}]
		if !found {
			at = len(all)
			all = append(all, Change{Name: e.Name, Product: e.Product})
		}
		all[at].After = e
		all[at].Difference += e.Value
	}
	all = slices.DeleteFunc(all, Change.negligible)
	slices.SortStableFunc(all, func(a, b Change) int { return cmp.Compare(math.Abs(b.Difference), math.Abs(a.Difference)) })
	return all
}

// negligible reports whether only rounding tells the two sides apart.
func (c Change) negligible() bool {
	if c.Before == nil || c.After == nil {
		return c.Difference == 0
	}
	return math.Abs(c.Difference) <= 1e-11*(math.Abs(c.Before.Value)+math.Abs(c.After.Value)) && c.Before.Amiss == c.After.Amiss
}
