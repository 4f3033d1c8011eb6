package reports

import (
	"fmt"
	"slices"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/reports/internal/xlsx"
)

// mostBars is how many categories a chart can label legibly.
const mostBars = 40

// chartDataColumn is where a chart's figures start, after the charts and a margin.
const chartDataColumn = 2

// chartPage is a sheet of charts. Their figures stand to the right, outside the print area, so
// that sorting or filtering the report's tables does not disturb them.
type chartPage struct {
	name   string
	rows   [][]xlsx.Cell
	charts []xlsx.Chart
}

// add draws a table whose first column labels it, and whose other columns are the series.
func (p *chartPage) add(title string, t table, series ...xlsx.Series) {
	if t.rows == 0 {
		return
	}
	margin := []xlsx.Cell{{Look: xlsx.Plain}, {Look: xlsx.Plain}}
	header := t.header()
	for i := range header {
		header[i].Wrap = false // every row keeps the same height
	}
	p.rows = append(p.rows, slices.Concat(margin, header))
	chart := xlsx.Chart{Title: title, Anchor: fmt.Sprint("A", 1+xlsx.ChartRows*len(p.charts)), Sheet: p.name, Labels: chartDataColumn,
		Header: len(p.rows), End: len(p.rows) + t.rows, Format: t.columns[1].format, Series: series}
	for i := range series {
		series[i].Column = chartDataColumn + 1 + i
	}
	for i := range t.rows {
		p.rows = append(p.rows, slices.Concat(margin, t.cells(i)))
	}
	p.rows = append(p.rows, margin)
	p.charts = append(p.charts, chart)
}

func (p *chartPage) sheet() xlsx.Sheet {
	height := max(xlsx.ChartRows*len(p.charts), 1)
	for len(p.rows) < height {
		p.rows = append(p.rows, []xlsx.Cell{{Look: xlsx.Plain}})
	}
	return xlsx.Sheet{Name: p.name, Rows: slices.Values(p.rows), Widths: []float64{xlsx.ChartColumnWidth, 3},
		Charts: p.charts, OnePage: true, PrintArea: fmt.Sprint("$A$1:$B$", height)} // LibreOffice does not shrink a lone column to fit
}

func shareColumns(headings ...string) []tableColumn {
	columns := []tableColumn{textColumn(headings[0])}
	for _, heading := range headings[1:] {
		columns = append(columns, numberColumn(heading, xlsx.Percent))
	}
	return columns
}

// split puts a figure in one of two series, which are coloured differently.
func split(x float64, amiss bool) (within, beyond any) {
	if amiss {
		return nil, x
	}
	return x, nil
}

func (b *workbook) chartsSheet() xlsx.Sheet {
	page := &chartPage{name: b.say("Charts", "Gráficos")}

	title := b.say("Occupation of each link", "Ocupação de cada trecho")
	if len(b.busy) > mostBars {
		title = b.say("Occupation of the %d busiest of %s", "Ocupação dos %d mais ocupados entre %s", mostBars, b.links(len(b.busy)))
	}
	page.add(title, table{rows: min(len(b.busy), mostBars),
		columns: shareColumns(b.say("Link", "Trecho"), b.say("Within the limit", "Dentro do limite"), b.say("Over the limit", "Acima do limite"), b.say("Limit", "Limite")),
		row: func(i int) ([]any, severity) {
			use := b.plan.Links[b.busy[i]]
			within, over := split(use.Occupation, use.Excess > 0)
			return []any{b.network.Links[b.busy[i]].Name, within, over, b.scenario.Settings.OccupationLimit}, fine
		}}, xlsx.Series{Colour: xlsx.Blue}, xlsx.Series{Colour: xlsx.Amber}, xlsx.Series{Shape: xlsx.Line, Colour: xlsx.Red})

	tanks := slices.DeleteFunc(slices.Clone(b.tanksListed), func(tank int) bool { return b.accounts[tank].Capacity == 0 })
	title = b.say("Closing stocks against their bands, as a share of capacity", "Estoques finais e suas faixas, em parte da capacidade")
	if len(tanks) > mostBars {
		title += b.say(" (%d of %s, any out of limits first)", " (%d de %s, primeiro os fora dos limites)", mostBars, b.tanks(len(tanks)))
	}
	page.add(title, table{rows: min(len(tanks), mostBars),
		columns: shareColumns(b.say("Tank", "Tanque"), " ", b.say("Band", "Faixa"), b.say("In band", "Na faixa"), b.say("Out of band", "Fora da faixa")),
		row: func(i int) ([]any, severity) {
			tank, a := &b.network.Tanks[tanks[i]], &b.accounts[tanks[i]]
			in, out := split(a.Closing/a.Capacity, a.State != domain.InBand)
			return []any{b.tankName(tanks[i]), tank.MinStock / a.Capacity, (tank.MaxStock - tank.MinStock) / a.Capacity, in, out}, fine
		}}, xlsx.Series{}, xlsx.Series{Colour: xlsx.Green}, xlsx.Series{Shape: xlsx.Dots, Colour: xlsx.Navy}, xlsx.Series{Shape: xlsx.Diamonds, Colour: xlsx.Red})
	return page.sheet()
}
