package reports

import (
	"io"
	"slices"

	"github.com/pipeplan/pipeplan/domain"
)

// How much of each list fits the first screen.
const (
	screenTanks    = 6
	screenLinks    = 3
	screenBreaches = 20
)

// WriteSummary writes the plan in brief, for a terminal: what falls short and why, what it
// costs, and what is proven.
func (r *Report) WriteSummary(w io.Writer) error {
	v := r.view()
	var s screen
	s.prose(0, v.title())
	headline, _ := v.headline()
	s.prose(0, headline)
	if r.Edit != nil {
		v.screenBreaches(&s)
	}
	v.screenTroubles(&s)
	v.screenLinks(&s)

	s.section("")
	var rows [][]string
	for _, a := range v.amounts() {
		rows = append(rows, []string{a.label, v.money(a.value), a.note})
	}
	s.table(0, "lrl", rows)
	for _, line := range v.proof() {
		s.prose(0, line)
	}
	if r.Edit != nil {
		v.editChanges().screenFlows(&s, v.say("Movements that differ from that plan", "Movimentações diferentes das desse plano"))
	}
	return s.writeTo(w)
}

func (v *view) screenBreaches(s *screen) {
	for i, b := range v.Edit.Breaches {
		if i == screenBreaches {
			s.prose(2, v.more(len(v.Edit.Breaches)-i))
			return
		}
		s.prose(2, v.breach(b))
	}
}

// screenTroubles lists the worst tanks, with those that share a cause together above it.
func (v *view) screenTroubles(s *screen) {
	if len(v.troubles) == 0 {
		return
	}
	shown := v.troubles
	if len(shown) > screenTanks+1 {
		shown = shown[:screenTanks]
	}
	var causes []string
	sharing := map[string][]domain.Trouble{}
	for _, t := range shown {
		why := v.why(t)
		if !slices.Contains(causes, why) {
			causes = append(causes, why)
		}
		sharing[why] = append(sharing[why], t)
	}
	s.section("")
	for _, why := range causes {
		for _, t := range sharing[why] {
			s.prose(2, v.tankName(t.Tank)+": "+v.howFar(t.Account))
		}
		s.prose(6, why)
	}
	if rest := len(v.troubles) - len(shown); rest > 0 {
		s.prose(2, v.more(rest)+v.say("; the workbook explains each", "; a planilha explica cada um"))
	}
}

func (v *view) screenLinks(s *screen) {
	named := func(links []int, figure func(int) string) string {
		items := make([]string, len(links))
		for i, link := range links[:min(len(links), screenLinks)] {
			items[i] = v.network.Links[link].Name + " (" + figure(link) + ")"
		}
		return v.list(items, screenLinks) + "."
	}
	over := v.linksOverLimit()
	valued := slices.DeleteFunc(v.bottlenecks(), func(link int) bool { return v.hourValue(link) == 0 })
	if len(over)+len(valued) > 0 {
		s.section("")
	}
	if len(over) > 0 {
		s.prose(0, v.say("Over the limit of %s: ", "Acima do limite de %s: ", v.percent(v.scenario.Settings.OccupationLimit))+
			named(over, v.occupation))
	}
	if len(valued) > 0 {
		basis := v.say("estimate", "estimativa")
		if v.paysPenalties() {
			basis = v.say("estimate, penalties included", "estimativa, com penalidades")
		}
		s.prose(0, v.say("One more pumping hour is worth most (%s) on ", "Uma hora a mais de bombeio vale mais (%s) em ", basis)+
			named(valued, func(link int) string { return v.money(roughly(v.hourValue(link))) }))
	}
}
