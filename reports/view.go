package reports

import (
	"cmp"
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/domain"
)

// view is a report's content, chosen and ordered once for every format.
type view struct {
	words
	*Report
	plan     *domain.Plan
	network  *domain.Network
	scenario *domain.Scenario
	accounts []domain.Account // by tank
	troubles []domain.Trouble // worst first
}

func (r *Report) plan() *domain.Plan {
	if r.Edit != nil {
		return r.Edit.Plan
	}
	return r.Result.Plan
}

func (r *Report) view() *view {
	p := r.plan()
	s := p.Network.Scenario
	return &view{words: newWords(r.Lang, s.Settings.Currency), Report: r, plan: p, network: p.Network, scenario: s,
		accounts: p.Accounts(), troubles: p.Troubles()}
}

// severity is how much something should stand out.
type severity int

const (
	fine    severity = iota
	warning          // outside a band, or over the occupation limit
	alarm            // below empty, above full, or against a hard rule
)

func stateSeverity(state domain.TankState) severity {
	switch state {
	case domain.InBand:
		return fine
	case domain.Short, domain.Overflowing:
		return alarm
	}
	return warning
}

func (v *view) linkSeverity(link int) severity {
	switch use := v.plan.Links[link]; {
	case use.Overbooked:
		return alarm
	case use.Excess > 0:
		return warning
	}
	return fine
}

// baseName is that of a base, or of the sea.
func (v *view) baseName(base int) string {
	if base == domain.Sea {
		return v.sea()
	}
	return v.scenario.Bases[base].Name
}

func (w words) sea() string { return w.say("(sea)", "(mar)") }

func (v *view) productName(product int) string { return v.scenario.Products[product].Name }

// tankName is a tank's base and product.
func (v *view) tankName(tank int) string {
	t := &v.network.Tanks[tank]
	return v.baseName(t.Base) + ", " + v.productName(t.Product)
}

// movement is a flow the way it runs, so that its volume is positive.
type movement struct {
	lane, link, product int
	from, to            int // bases, or domain.Sea
	volume, tariff      float64
	domain.Flow
}

// movements are the flows that are not zero, by link and product.
func (v *view) movements() []movement {
	var all []movement
	for i, flow := range v.plan.Flows {
		if flow.Volume == 0 {
			continue
		}
		lane := &v.network.Lanes[i]
		link := &v.network.Links[lane.Link]
		m := movement{i, lane.Link, lane.Product, link.From, link.To, math.Abs(flow.Volume), lane.Tariff[0], flow}
		if flow.Volume < 0 {
			m.from, m.to, m.tariff = m.to, m.from, lane.Tariff[1]
		}
		all = append(all, m)
	}
	return all
}

// listed reports whether a tank is shown: it is a real one, or product was left or missed where there is none.
func (v *view) listed(tank int) bool {
	return v.network.Tanks[tank].Balance >= 0 || v.accounts[tank].State != domain.InBand
}

// tanksByTrouble lists the troubled tanks, worst first, and then the others in the input's order.
func (v *view) tanksByTrouble() []int {
	var tanks []int
	for _, t := range v.troubles {
		tanks = append(tanks, t.Tank)
	}
	for i := range v.accounts {
		if v.listed(i) && v.accounts[i].State == domain.InBand {
			tanks = append(tanks, i)
		}
	}
	return tanks
}

// linksByOccupation lists the links, busiest first. Other companies' are left out.
func (v *view) linksByOccupation() []int {
	var links []int
	for i := range v.network.Links {
		if !v.network.Links[i].Foreign {
			links = append(links, i)
		}
	}
	slices.SortStableFunc(links, func(a, b int) int {
		return cmp.Compare(v.plan.Links[b].Occupation, v.plan.Links[a].Occupation)
	})
	return links
}

// occupationDecimals is how many decimals of a percentage show that a link is over the limit, if it is.
func (v *view) occupationDecimals(link int) int {
	if over := v.plan.Links[link].Excess; over > 0 {
		return min(max(decimalsFor(100*over)-3, 1), 6)
	}
	return 1
}

// occupation is a link's occupation as a percentage.
func (v *view) occupation(link int) string {
	return v.number(100*v.plan.Links[link].Occupation, v.occupationDecimals(link)) + "%"
}

func (v *view) linksOverLimit() []int {
	return slices.DeleteFunc(v.linksByOccupation(), func(link int) bool { return v.linkSeverity(link) == fine })
}

// hourValue estimates what one more available hour on a link would save. It is 0 where there are
// no prices, and where a whole horizon of such hours would be lost in the prices' own noise.
func (v *view) hourValue(link int) float64 {
	values := v.Result.HourValues
	if values == nil || !(values[link]*v.scenario.Settings.HorizonHours > 1e-6*v.plan.TransportCost) {
		return 0
	}
	return values[link]
}

// bottlenecks lists the links on which one more hour is worth something or that are over the
// limit, the most valuable first.
func (v *view) bottlenecks() []int {
	links := slices.DeleteFunc(v.linksByOccupation(), func(link int) bool {
		return v.hourValue(link) == 0 && v.linkSeverity(link) == fine
	})
	slices.SortStableFunc(links, func(a, b int) int { return cmp.Compare(v.hourValue(b), v.hourValue(a)) })
	return links
}

// tally counts what is out of limits.
type tally struct {
	short, overflowing, outside int     // tanks; outside counts only those between empty and full
	unmet, spilt                float64 // m³ below empty, and above full
	overLimit                   int     // links
}

func tallyOf(p *domain.Plan, accounts []domain.Account) tally {
	var t tally
	for _, a := range accounts {
		switch a.State {
		case domain.Short:
			t.short, t.unmet = t.short+1, t.unmet+a.Beyond
		case domain.Overflowing:
			t.overflowing, t.spilt = t.overflowing+1, t.spilt+a.Beyond
		case domain.BelowBand, domain.AboveBand:
			t.outside++
		}
	}
	for _, use := range p.Links {
		if use.Excess > 0 {
			t.overLimit++
		}
	}
	return t
}

func penaltiesOf(p *domain.Plan) float64 {
	return p.BalancePenalty + p.OccupationPenalty + p.ShortagePenalty
}

// standing is what is proven of the reported plan.
type standing struct {
	status                     string
	objective, lowerBound, gap float64
}

func (s standing) gapMoney() float64 { return max(s.objective-s.lowerBound, 0) }

func (r *Report) standing() standing {
	if r.Edit == nil {
		return standing{string(r.Result.Status), r.Result.Objective, r.Result.LowerBound, r.Result.Gap}
	}
	// A plan that breaks a rule can undercut the bound; its own objective is then a bound as well.
	s := standing{status: "feasible", objective: r.Edit.Plan.Objective, lowerBound: min(r.Result.LowerBound, r.Edit.Plan.Objective)}
	if len(r.Edit.Breaches) > 0 {
		s.status = "invalid"
	}
	if s.objective > 0 {
		s.gap = s.gapMoney() / s.objective
	}
	return s
}
