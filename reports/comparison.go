package reports

import (
	"io"
	"math"

	"github.com/pipeplan/pipeplan/domain"
)

// screenChanges is how many of each kind of change the terminal shows.
const screenChanges = 8

// Comparison reports what changed between two plans.
type Comparison struct {
	Changes       *domain.Comparison
	Before, After string // what to call the plans, such as their files' names
	Lang          string // "en", the default, or "pt"
}

// changeView is a comparison's content, for every format.
type changeView struct {
	words
	*domain.Comparison
}

func (c *Comparison) view() changeView {
	currency := c.Changes.After.Currency
	if currency != c.Changes.Before.Currency {
		currency = ""
	}
	return changeView{newWords(c.Lang, currency), c.Changes}
}

func (v *view) editChanges() changeView {
	return changeView{v.words, domain.Compare(v.Result.Plan.Record(), v.plan.Record())}
}

func (c *Comparison) title(w words) string {
	return w.say("What changed from %s to %s", "O que mudou de %s para %s", c.Before, c.After)
}

// remarks are the comparison in a sentence, and what makes its figures less than comparable.
func (v changeView) remarks() []string {
	remarks := []string{v.say("Movements changed: %s. Closing stocks changed: %s. Occupations changed: %s.",
		"Movimentações alteradas: %s. Estoques finais alterados: %s. Ocupações alteradas: %s.",
		v.count(len(v.Flows)), v.count(len(v.Stocks)), v.count(len(v.Occupations)))}
	if len(v.Flows)+len(v.Stocks)+len(v.Occupations) == 0 {
		remarks[0] = v.say("The movements and closing stocks are the same in both plans.", "As movimentações e os estoques finais são iguais nos dois planos.")
	}
	if before, after := v.Before.Currency, v.After.Currency; before != after && before != "" && after != "" {
		remarks = append(remarks, v.say("Mind that the currencies differ: %s and %s.", "Atenção: as moedas são diferentes, %s e %s.", before, after))
	}
	if v.Before.Occupations == nil || v.After.Occupations == nil {
		remarks = append(remarks, v.say("Occupations are not compared, since a plan does not list them.", "As ocupações não são comparadas, pois um dos planos não as traz."))
	}
	return remarks
}

// moneyChange is one line of both plans' money.
type moneyChange struct {
	label         string
	before, after float64
}

func (v changeView) amounts() []moneyChange {
	return []moneyChange{
		{v.say("Transport cost", "Custo de transporte"), v.Before.TransportCost, v.After.TransportCost},
		{v.say("Penalties", "Penalidades"), v.Before.Penalties, v.After.Penalties},
		{"Total", v.Before.Objective, v.After.Objective},
	}
}

func valueOf(e *domain.Entry) float64 {
	if e == nil {
		return 0
	}
	return e.Value
}

// flowChange is a changed flow, turned so that its larger volume is positive.
type flowChange struct {
	from, to      string // blank if the plans do not say
	before, after float64
}

func (v changeView) turned(c domain.Change) flowChange {
	f := flowChange{before: valueOf(c.Before), after: valueOf(c.After)}
	for _, e := range []*domain.Entry{c.Before, c.After} {
		if e != nil && e.From != e.To {
			f.from, f.to = v.orSea(e.From), v.orSea(e.To)
		}
	}
	if f.from != "" && f.before+f.after < 0 {
		f = flowChange{f.to, f.from, -f.before, -f.after}
	}
	return f
}

func (w words) orSea(base string) string {
	if base == "" {
		return w.sea()
	}
	return base
}

// drift says how a tank or a link stands against its limits, unless it is within them in both plans.
func (v changeView) drift(c domain.Change, amiss, within string) (string, severity) {
	switch {
	case c.Before == nil:
		return v.say("only in the second plan", "só no segundo plano"), fine
	case c.After == nil:
		return v.say("only in the first plan", "só no primeiro plano"), fine
	case c.After.Amiss && c.Before.Amiss:
		return v.say("still ", "ainda ") + amiss, warning
	case c.After.Amiss:
		return v.say("now ", "agora ") + amiss, warning
	case c.Before.Amiss:
		return v.say("now ", "agora ") + within, fine
	}
	return "", fine
}

func (v changeView) stockDrift(c domain.Change) (string, severity) {
	if c.Before != nil && c.After != nil && c.After.Amiss && c.After.Value < 0 {
		return v.say("short", "em falta"), alarm
	}
	return v.drift(c, v.say("out of band", "fora da faixa"), v.say("in band", "na faixa"))
}

func (v changeView) linkDrift(c domain.Change) (string, severity) {
	return v.drift(c, v.say("over the limit", "acima do limite"), v.say("within the limit", "dentro do limite"))
}

// troubled lists the tanks, of those that changed most, that the second plan leaves out of band.
func (v changeView) troubled() []tankNote {
	var notes []tankNote
	for _, c := range v.Stocks {
		if c.After != nil && c.After.Amiss && len(notes) < screenTanks {
			drift, _ := v.stockDrift(c)
			notes = append(notes, tankNote{v.say("%s, %s: %s, closing at %s", "%s, %s: %s, fechando em %s", c.Name, c.Product, drift, v.volume(c.After.Value)), c.After.Why})
		}
	}
	return notes
}

// WriteSummary writes the largest changes, for a terminal.
func (c *Comparison) WriteSummary(w io.Writer) error {
	v := c.view()
	var s screen
	s.prose(0, c.title(v.words))
	for _, remark := range v.remarks() {
		s.prose(0, remark)
	}
	s.tankNotes(v.troubled())
	s.section("")
	rows := [][]string{{v.currency, v.say("Before", "Antes"), v.say("After", "Depois"), v.say("Change", "Diferença")}}
	for _, a := range v.amounts() {
		rows = append(rows, append([]string{a.label}, sides(a.before, a.after, v.figure)...))
	}
	s.table(0, "lrrr", rows)
	v.screenFlows(&s, v.say("Movements", "Movimentações"))
	v.screenList(&s, v.inMoney(v.say("Transport cost", "Custo de transporte"), ""), v.Costs, func(c domain.Change) []string {
		return append([]string{c.Name + ", " + c.Product}, sides(valueOf(c.Before), valueOf(c.After), v.figure)...)
	})
	v.screenList(&s, v.say("Closing stocks (m³)", "Estoques finais (m³)"), v.Stocks, func(c domain.Change) []string {
		drift, _ := v.stockDrift(c)
		return append(append([]string{c.Name + ", " + c.Product}, sides(valueOf(c.Before), valueOf(c.After), v.figure)...), drift)
	})
	v.screenList(&s, v.say("Occupation (changes in percentage points)", "Ocupação (diferenças em pontos percentuais)"), v.Occupations, func(c domain.Change) []string {
		drift, _ := v.linkDrift(c)
		return append(append([]string{c.Name}, sides(valueOf(c.Before), valueOf(c.After), v.percent)...), drift)
	})
	return s.writeTo(w)
}

func sides(before, after float64, format func(float64) string) []string {
	change := difference(before, after)
	if change < 0 {
		return []string{format(before), format(after), "-" + format(math.Abs(change))}
	}
	return []string{format(before), format(after), plus(change) + format(change)}
}

func (v changeView) screenFlows(s *screen, heading string) {
	v.screenList(s, heading+" (m³)", v.Flows, func(c domain.Change) []string {
		f := v.turned(c)
		row := append([]string{c.Name + ", " + c.Product}, sides(f.before, f.after, v.figure)...)
		if f.from != "" {
			row = append(row, f.from+" → "+f.to)
		}
		return row
	})
}

func (v changeView) screenList(s *screen, heading string, changes []domain.Change, row func(domain.Change) []string) {
	if len(changes) == 0 {
		return
	}
	s.section(heading)
	var rows [][]string
	for _, c := range changes[:min(len(changes), screenChanges)] {
		cells := row(c)
		cells[1] += " →"
		rows = append(rows, cells)
	}
	s.table(2, "lrrrl", rows)
	if rest := len(changes) - screenChanges; rest > 0 {
		s.prose(2, v.more(rest))
	}
}
