package reports

import (
	"fmt"
	"io"
	"math"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/reports/internal/xlsx"
)

// summaryChanges is how many changed stocks the first sheet shows.
const summaryChanges = 8

// WriteWorkbook writes every change as an Excel workbook.
func (c *Comparison) WriteWorkbook(w io.Writer) error {
	v := c.view()
	before, after := v.say("Before", "Antes"), v.say("After", "Depois")
	money := moneyFormat(max(v.Before.TransportCost, v.After.TransportCost))
	largestFirst := v.say("Only what changed, largest first.", "Só o que mudou, da maior diferença para a menor.")
	stocks := v.changesTable(v.Stocks, []string{"Base", v.say("Product", "Produto")}, " (m³)", volumesOf(v.Stocks), v.stockDrift)
	links := v.changesTable(v.Occupations, []string{v.say("Link", "Trecho")}, "", xlsx.Percent, v.linkDrift)
	costs := v.changesTable(v.Costs, []string{v.say("Link", "Trecho"), v.say("Product", "Produto")}, v.inMoney("", ""), money, nil)

	page := &blocks{widths: []float64{26, 14, 20, 20, 20, 26}}
	page.text(c.title(v.words), xlsx.Title)
	for _, remark := range v.remarks() {
		page.text(remark, xlsx.Plain)
	}
	for i, note := range v.troubled() {
		if i == 0 {
			page.heading(v.say("Out of limits in the second plan", "Fora dos limites no segundo plano"))
		}
		page.text(note.what+". "+note.why, xlsx.Warning)
	}
	page.heading(v.inMoney(v.say("Cost", "Custo"), ""))
	amounts, first := v.amounts(), len(page.rows)+2
	page.table(table{rows: len(amounts),
		columns: []tableColumn{{span: 2}, numberColumn(before, money), numberColumn(after, money), numberColumn(v.say("Change", "Diferença"), signed(money))},
		row: func(i int) ([]any, severity) {
			a := amounts[i]
			return []any{a.label, a.before, a.after, formula{fmt.Sprintf("D%d-C%[1]d", first+i), a.after - a.before}}, fine
		}})
	if len(v.Stocks) > 0 {
		page.heading(v.say("Largest changes in closing stocks", "Maiores diferenças nos estoques finais"))
		brief := stocks(len(page.rows) + 2)
		brief.rows = min(brief.rows, summaryChanges)
		page.table(brief)
	}
	return xlsx.Write(w, c.title(v.words), page.sheet(v.say("Summary", "Resumo")),
		v.flowsSheet(v.say("Movement changes", "Mudanças de movimentação"), before, after),
		costs(tableFirstRow).sheet(v.say("Cost changes", "Mudanças de custo"), v.say("Changes in transport cost", "Mudanças no custo de transporte"), largestFirst),
		stocks(tableFirstRow).sheet(v.say("Stock changes", "Mudanças de estoque"), v.say("Changes in closing stocks", "Mudanças nos estoques finais"), largestFirst),
		links(tableFirstRow).sheet(v.say("Occupation changes", "Mudanças de ocupação"), v.say("Changes in occupation", "Mudanças na ocupação"),
			largestFirst+v.say(" Changes are in percentage points.", " As diferenças estão em pontos percentuais.")))
}

func signed(format xlsx.Format) xlsx.Format {
	format.Signed = true
	return format
}

// volumesOf shows decimals only where the least change needs them. It is the last.
func volumesOf(changes []domain.Change) xlsx.Format {
	if len(changes) > 0 && math.Abs(changes[len(changes)-1].Difference) < 1 {
		return xlsx.Number(2)
	}
	return xlsx.Number(0)
}

// changesTable lists changes under one or two key columns, from a given first row of a sheet.
// Without drift to describe each, the table sums its changes.
func (v changeView) changesTable(changes []domain.Change, keys []string, unit string, format xlsx.Format,
	drift func(domain.Change) (string, severity)) func(firstRow int) table {
	var columns []tableColumn
	for _, key := range keys {
		columns = append(columns, textColumn(key))
	}
	columns = append(columns, numberColumn(v.say("Before", "Antes")+unit, format), numberColumn(v.say("After", "Depois")+unit, format),
		tableColumn{heading: v.say("Change", "Diferença") + unit, format: signed(format), summed: drift == nil})
	if drift != nil {
		columns = append(columns, textColumn(v.say("State", "Situação")))
	}
	return func(firstRow int) table {
		return table{columns, len(changes), func(i int) ([]any, severity) {
			c := changes[i]
			change := formula{fmt.Sprintf("%s%d-%s%[2]d", xlsx.Column(len(keys)+1), firstRow+i, xlsx.Column(len(keys))), c.Difference}
			row := append([]any{c.Name, c.Product}[:len(keys)], valueOf(c.Before), valueOf(c.After), change)
			if drift == nil {
				return row, fine
			}
			state, level := drift(c)
			return append(row, state), level
		}}
	}
}

// flowsSheet lists the changed movements, with a name for each plan.
func (v changeView) flowsSheet(name, before, after string) xlsx.Sheet {
	format := volumesOf(v.Flows)
	t := table{rows: len(v.Flows),
		columns: []tableColumn{textColumn(v.say("Link", "Trecho")), textColumn(v.say("Product", "Produto")),
			textColumn(v.say("From", "Origem")), textColumn(v.say("To", "Destino")),
			numberColumn(before+" (m³)", format), numberColumn(after+" (m³)", format), numberColumn(v.say("Change (m³)", "Diferença (m³)"), signed(format))},
		row: func(i int) ([]any, severity) {
			c := v.Flows[i]
			f := v.turned(c)
			return []any{c.Name, c.Product, f.from, f.to, f.before, f.after, formula{fmt.Sprintf("F%d-E%[1]d", tableFirstRow+i), f.after - f.before}}, fine
		}}
	return t.sheet(name, v.say("Changes in movements", "Mudanças nas movimentações"),
		v.say("Only what changed, largest first. A negative volume runs from To to From.",
			"Só o que mudou, da maior diferença para a menor. Um volume negativo vai do Destino para a Origem."))
}
