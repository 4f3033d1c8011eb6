package reports

import (
	"fmt"
	"slices"

	"github.com/pipeplan/pipeplan/reports/internal/xlsx"
)

// How much of each list the summary sheet shows.
const (
	summaryTanks    = 7
	summaryLinks    = 5
	summaryBreaches = 10
)

func (b *workbook) summarySheet() xlsx.Sheet {
	page := &blocks{widths: []float64{22, 16, 19, 18, 20, 60}}
	page.text(b.title(), xlsx.Title)
	page.banner(b.headline())
	rest := func(all, shown int, sheet string) {
		if all > shown {
			page.text(b.more(all-shown)+b.say(", on the sheet %s.", ", na aba %s.", sheet), xlsx.Note)
		}
	}
	if b.Edit != nil && len(b.Edit.Breaches) > 0 {
		page.heading(b.names.breaches)
		for _, breach := range b.Edit.Breaches[:min(len(b.Edit.Breaches), summaryBreaches)] {
			page.text(b.breach(breach), xlsx.Alarm)
		}
		rest(len(b.Edit.Breaches), summaryBreaches, b.names.breaches)
	}
	if len(b.troubles) > 0 {
		page.heading(b.say("Tanks out of limits, and why", "Tanques fora dos limites, e por quê"))
		page.table(b.causesTable(summaryTanks))
		rest(len(b.troubles), summaryTanks, b.names.causes)
	}
	page.heading(b.inMoney(b.say("What the plan costs", "Quanto o plano custa"), ""))
	b.addAmounts(page)
	page.add()
	for _, line := range b.proof() {
		page.text(line, xlsx.Plain)
	}
	page.heading(b.say("What is pumped", "O que é bombeado"))
	page.table(b.productsTable())
	if len(b.busy) > 0 {
		page.heading(b.say("Bottlenecks and busiest links", "Gargalos e trechos mais ocupados"))
		links := b.bottlenecks()
		all := len(links)
		for _, link := range b.busy {
			if len(links) < summaryLinks && !slices.Contains(links, link) {
				links = append(links, link)
			}
		}
		page.table(b.briefLinksTable(links[:min(len(links), summaryLinks)]))
		rest(all, summaryLinks, b.names.bottlenecks)
		page.text(b.estimatesNote(), xlsx.Note)
	}
	sheet := page.sheet(b.say("Summary", "Resumo"))
	sheet.OnePage = true
	return sheet
}

func (b *workbook) addAmounts(page *blocks) {
	line := func(a amount, look xlsx.Look, formula string) int {
		page.add(xlsx.Cell{Value: a.label, Look: look, Span: 3},
			xlsx.Cell{Value: tidy(a.value), Formula: formula, Format: b.moneyIn, Look: look, Span: 2}, xlsx.Cell{Value: a.note, Look: xlsx.Note, Wrap: true})
		return len(page.rows)
	}
	amounts := b.amounts()
	transport := line(amounts[0], xlsx.Body, "SUM("+xlsx.Range(b.names.movements, movementCostColumn, tableFirstRow, reachOf(len(b.moved)))+")")
	if amounts[1].value == 0 {
		line(amounts[1], xlsx.Body, "")
	} else {
		line(amounts[1], xlsx.Body, fmt.Sprintf("SUM(D%d:D%d)", transport+2, transport+4))
		for _, kind := range b.penalties() {
			kind.label = "      " + kind.label
			line(kind, xlsx.Note, "")
		}
	}
	sum := fmt.Sprintf("D%d+D%d", transport, transport+1)
	if b.network.Owner != "" {
		sum = "" // the other companies' parts are not in this workbook
	}
	line(amounts[2], xlsx.Total, sum)
	s := b.standing()
	line(amount{b.say("Lower bound", "Limite inferior"), s.lowerBound, b.say("proven: no plan has a lower total", "comprovado: nenhum plano tem total menor")}, xlsx.Note, "")
}

func (b *workbook) productsTable() table {
	products := b.plan.Totals().ByProduct
	return table{rows: len(products),
		columns: []tableColumn{textColumn(b.say("Product", "Produto")), b.volumeColumn("On all links", "Em todos os trechos"),
			b.volumeColumn("Imported", "Importado"), b.volumeColumn("Exported", "Exportado"), summedColumn(b.inMoney(b.say("Cost", "Custo"), ""), b.moneyIn)},
		row: func(i int) ([]any, severity) {
			p := products[i]
			return []any{p.Name, p.Volume, p.Imported, p.Exported, tidy(p.Cost)}, fine
		}}
}

func (b *workbook) briefLinksTable(links []int) table {
	return table{rows: len(links),
		columns: []tableColumn{textColumn(b.say("Link", "Trecho")), b.occupationColumn(links),
			textColumn(b.say("State", "Situação")), numberColumn(b.say("Availability", "Disponibilidade"), xlsx.Percent),
			b.hourValueColumn(), {heading: b.say("Between", "Entre"), prose: 1}},
		row: func(i int) ([]any, severity) {
			l := links[i]
			link := &b.network.Links[l]
			return []any{link.Name, b.plan.Links[l].Occupation, b.linkState(l), link.Availability, blankIfZero(roughly(b.hourValue(l))),
				b.baseName(link.From) + " – " + b.baseName(link.To)}, b.linkSeverity(l)
		}}
}

func (b *workbook) breachesSheet() xlsx.Sheet {
	t := table{rows: len(b.Edit.Breaches),
		columns: []tableColumn{textColumn(b.say("Link", "Trecho")), {heading: b.say("What is wrong", "O que está errado"), prose: 110}},
		row: func(i int) ([]any, severity) {
			return []any{b.Edit.Breaches[i].Link, b.breach(b.Edit.Breaches[i])}, alarm
		}}
	headline, _ := b.headline()
	return t.sheet(b.names.breaches, b.names.breaches, headline)
}

// originSheet records what made the plan.
func (b *workbook) originSheet() xlsx.Sheet {
	page := &blocks{widths: []float64{36, 20, 72}}
	page.text(b.say("What this plan was made from", "De onde vem este plano"), xlsx.Title)
	files := b.Inputs
	if b.Edit != nil {
		files = append(files[:len(files):len(files)], b.EditedIn)
	}
	page.heading(b.say("Files read", "Arquivos lidos"))
	page.table(table{rows: len(files),
		columns: []tableColumn{{heading: b.say("File", "Arquivo"), prose: 1, span: 2}, textColumn(b.say("Fingerprint (SHA-256)", "Assinatura (SHA-256)"))},
		row:     func(i int) ([]any, severity) { return []any{files[i].Path, files[i].SHA256}, fine }})
	if len(b.Notes) > 0 {
		page.heading(b.say("Notes on the inputs", "Observações sobre os dados"))
		for _, note := range b.Notes {
			page.text(note, xlsx.Body)
		}
	}
	facts := func(heading string, facts []fact) {
		page.heading(heading)
		for _, f := range facts {
			x, _ := f.value.(float64)
			page.add(xlsx.Cell{Value: f.label}, xlsx.Cell{Value: f.value, Format: xlsx.Number(exactDecimals(x))}, xlsx.Cell{Value: f.note, Look: xlsx.Note})
		}
	}
	facts(b.say("Settings and weights", "Parâmetros e pesos"), b.settings())
	facts(b.say("Method", "Método"), b.method())
	return page.sheet(b.say("Inputs", "Entradas"))
}
