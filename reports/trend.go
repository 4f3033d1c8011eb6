package reports

import (
	"io"
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/model"
	"github.com/pipeplan/pipeplan/reports/internal/xlsx"
)

// Week is one line of a batch's trend. [Report.Week] makes one. For a week that was not planned,
// give Name and Failure.
type Week struct {
	Name    string
	Failure string   // why the week has no plan
	Notes   []string // such as opening stocks that were held between empty and full

	currency                      string
	status                        model.Status
	transportCost, penalties, gap float64
	tally
	busiest      string
	occupation   float64
	worstTrouble string
	closing      []productStock
}

type productStock struct {
	product string
	m3      float64
}

// Week keeps the few figures of the report that a trend shows, and none of the plan itself.
func (r *Report) Week(name string) Week {
	v := r.view()
	week := Week{Name: name, currency: v.currency, status: r.Result.Status, transportCost: v.plan.TransportCost,
		penalties: penaltiesOf(v.plan), gap: r.standing().gapMoney(), tally: tallyOf(v.plan, v.accounts)}
	if links := v.linksByOccupation(); len(links) > 0 {
		week.busiest, week.occupation = v.network.Links[links[0]].Name, v.plan.Links[links[0]].Occupation
	}
	if len(v.troubles) > 0 {
		worst := v.troubles[0]
		week.worstTrouble = v.tankName(worst.Tank) + ": " + v.howFar(worst.Account) + ". " + v.why(worst)
	}
	for _, product := range v.scenario.Products {
		week.closing = append(week.closing, productStock{product: product.Name})
	}
	for i, a := range v.accounts {
		week.closing[v.network.Tanks[i].Product].m3 += min(max(a.Closing, 0), a.Capacity)
	}
	return week
}

// trend lays weeks out as sheets.
type trend struct {
	words
	weeks   []Week
	moneyIn xlsx.Format
	mixed   bool // the weeks' currencies differ, so their costs do not add up
}

// WriteTrend writes a workbook that sets weeks side by side, in the order given.
func WriteTrend(w io.Writer, weeks []Week, lang string) error {
	var currencies []string
	dearest := 0.0
	for _, week := range weeks {
		if week.Failure == "" && !slices.Contains(currencies, week.currency) {
			currencies = append(currencies, week.currency)
		}
		dearest = max(dearest, week.transportCost)
	}
	t := trend{newWords(lang, strings.Join(currencies, ", ")), weeks, moneyFormat(dearest), len(currencies) > 1}
	title := t.say("Week by week", "Semana a semana")
	return xlsx.Write(w, title, t.weeksSheet(title), t.stocksSheet(), t.chartsSheet())
}

func (t trend) weeksSheet(title string) xlsx.Sheet {
	money := func(heading string) tableColumn {
		return tableColumn{heading: t.inMoney(heading, ""), format: t.moneyIn, summed: !t.mixed}
	}
	whole := xlsx.Number(0)
	columns := []tableColumn{textColumn(t.say("Week", "Semana")), textColumn(t.say("Plan", "Plano")),
		money(t.say("Transport cost", "Custo de transporte")), money(t.say("Penalties", "Penalidades")), money("Gap"),
		summedColumn(t.say("Demand not met (m³)", "Demanda não atendida (m³)"), whole), summedColumn(t.say("Tanks out of band", "Tanques fora da faixa"), whole),
		summedColumn(t.say("Links over the limit", "Trechos acima do limite"), whole), textColumn(t.say("Busiest link", "Trecho mais ocupado")),
		numberColumn(t.say("Its occupation", "Ocupação dele"), xlsx.Percent), {heading: t.say("Remarks", "Observações"), prose: 64}}
	weeks := table{columns, len(t.weeks), func(i int) ([]any, severity) {
		week := &t.weeks[i]
		if week.Failure != "" {
			row := make([]any, len(columns))
			row[0], row[1], row[len(row)-1] = week.Name, t.say("Not planned", "Não planejada"), t.firstFaults(week.Failure)
			return row, alarm
		}
		_, level := t.verdict(week.tally)
		remarks := strings.TrimSpace(week.worstTrouble + " " + strings.Join(week.Notes, "; "))
		return []any{week.Name, t.statusName(week.status), tidy(week.transportCost), week.penalties, week.gap, week.unmet,
			float64(week.outOfBand()), float64(week.overLimit), week.busiest, week.occupation, remarks}, level
	}}
	return weeks.sheet(t.say("Weeks", "Semanas"), title,
		t.say("Penalties are not money paid: they rank what is out of limits. The gap is the most by which any plan could be better. Each week's own workbook has the detail.",
			"As penalidades não são pagas: pesam o que sai dos limites. O gap é o máximo que algum plano poderia ser melhor. O detalhe está na planilha de cada semana."))
}

// firstFaults keeps a week with hundreds of faults, one a line, to one legible cell.
func (t trend) firstFaults(failure string) string {
	const most = 2
	faults := strings.Split(failure, "\n")
	if len(faults) > most {
		faults = append(faults[:most:most], t.more(len(faults)-most))
	}
	return strings.Join(faults, " | ")
}

func (t tally) outOfBand() int { return t.short + t.overflowing + t.outside }

func (w words) statusName(status model.Status) string {
	switch status {
	case model.Optimal:
		return w.say("Optimal", "Ótimo")
	case model.WithinGap:
		return w.say("Within the gap", "Dentro do gap")
	}
	return w.say("Stopped early", "Parou antes")
}

func (t trend) stocksSheet() xlsx.Sheet {
	columns, columnOf := []tableColumn{textColumn(t.say("Week", "Semana"))}, map[string]int{}
	for _, week := range t.weeks {
		for _, stock := range week.closing {
			if columnOf[stock.product] == 0 {
				columnOf[stock.product] = len(columns)
				columns = append(columns, numberColumn(stock.product+" (m³)", xlsx.Number(0)))
			}
		}
	}
	stocks := table{columns, len(t.weeks), func(i int) ([]any, severity) {
		row := make([]any, len(columns))
		row[0] = t.weeks[i].Name
		for _, stock := range t.weeks[i].closing {
			row[columnOf[stock.product]] = stock.m3
		}
		return row, fine
	}}
	title := t.say("Closing stocks", "Estoques finais")
	return stocks.sheet(title, title, t.say("What all tanks hold together at the end of each week.", "O que todos os tanques guardam juntos no fim de cada semana."))
}

func (t trend) chartsSheet() xlsx.Sheet {
	page := &chartPage{name: t.say("Charts", "Gráficos")}
	add := func(title string, format xlsx.Format, colour string, value func(*Week) float64) {
		page.add(title, table{[]tableColumn{textColumn(t.say("Week", "Semana")), numberColumn(title, format)}, len(t.weeks),
			func(i int) ([]any, severity) {
				if week := &t.weeks[i]; week.Failure == "" {
					return []any{week.Name, value(week)}, fine
				}
				return []any{t.weeks[i].Name, nil}, fine
			}}, xlsx.Series{Colour: colour})
	}
	add(t.inMoney(t.say("Transport cost", "Custo de transporte"), ""), t.moneyIn, xlsx.Blue, func(w *Week) float64 { return w.transportCost })
	add(t.say("Occupation of the busiest link", "Ocupação do trecho mais ocupado"), xlsx.Percent, xlsx.Navy, func(w *Week) float64 { return w.occupation })
	if slices.ContainsFunc(t.weeks, func(w Week) bool { return w.unmet > 0 }) {
		add(t.say("Demand not met (m³)", "Demanda não atendida (m³)"), xlsx.Number(0), xlsx.Red, func(w *Week) float64 { return w.unmet })
	}
	return page.sheet()
}
