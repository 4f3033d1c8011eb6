package reports

import (
	"io"
	"slices"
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
		v.editChanges().screenFlows(&s, v.say("Movements, from the best plan to this one", "Movimentações, do melhor plano para este"))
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

// tankNote is what is wrong with a tank, and why, if that is known.
type tankNote struct{ what, why string }

// tankNotes lists tanks, with those that share a cause together above it.
func (s *screen) tankNotes(notes []tankNote) {
	for i, first := range notes {
		if i == 0 {
			s.section("")
		}
		if slices.ContainsFunc(notes[:i], func(n tankNote) bool { return n.why == first.why }) {
			continue
		}
		for _, note := range notes[i:] {
			if note.why == first.why {
				s.prose(2, note.what)
			}
		}
		if first.why != "" {
			s.prose(6, first.why)
		}
	}
}

func (v *view) screenTroubles(s *screen) {
	shown := v.troubles
	if len(shown) > screenTanks+1 {
		shown = shown[:screenTanks]
	}
	notes := make([]tankNote, len(shown))
	for i, t := range shown {
		notes[i] = tankNote{v.tankName(t.Tank) + ": " + v.howFar(t.Account), v.why(t)}
	}
	s.tankNotes(notes)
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
