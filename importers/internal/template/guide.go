package template

import (
	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
	"github.com/xuri/excelize/v2"
)

var advice = []schema.Text{
	{"Fill the sheets from left to right, so that the drop-down lists have names to offer.",
		"Preencha as abas da esquerda para a direita, para que as listas tenham nomes a oferecer."},
	{"Dark headings are required, and light ones optional. Point at a heading to read its note.",
		"Os cabeçalhos escuros são obrigatórios, e os claros, opcionais. Aponte para um cabeçalho para ler a sua nota."},
	{"To use another unit, change the one in the heading: mil m³, L or bbl; per hour or per day.",
		"Para usar outra unidade, troque a do cabeçalho: mil m³, L ou bbl; por hora ou por dia."},
	{"Formulas, titles, a closing Total row, and columns and sheets of your own are all fine.",
		"Pode usar fórmulas, títulos, uma linha final de Total, e colunas e abas próprias."},
	{"To check the file:  pipeplan validate FILE.xlsx", "Para conferir o arquivo:  pipeplan validate ARQUIVO.xlsx"},
	{"To plan the week:  pipeplan plan FILE.xlsx -o plan.xlsx", "Para planejar a semana:  pipeplan plan ARQUIVO.xlsx -o plano.xlsx --lang pt"},
}

// writeGuide turns the first sheet into a page on how to fill in the others.
func (b *book) writeGuide() {
	b.check(b.SetSheetName(b.GetSheetName(0), schema.OwnSheet))
	b.check(b.SetSheetView(schema.OwnSheet, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	b.stream(schema.OwnSheet, func(w *excelize.StreamWriter) {
		b.check(w.SetColWidth(1, 1, 24))
		b.check(w.SetColWidth(2, 2, 120))
		row := 0
		line := func(style int, texts ...string) {
			var cells []any
			for _, text := range texts {
				cells = append(cells, excelize.Cell{Value: text, StyleID: style})
			}
			row++
			height := 18.0
			if style == b.styles.title {
				height = 30
			}
			b.check(w.SetRow(grid.CellName(row, 0), cells, excelize.RowOpts{Height: height}))
		}
		line(b.styles.title, b.say(schema.Text{"A week's data for pipeplan", "Os dados de uma semana para o pipeplan"}))
		line(0, b.scenario.Settings.Name)
		for _, text := range advice {
			line(0, b.say(text))
		}
		line(0)
		line(b.styles.required, b.say(schema.Text{"Sheet", "Aba"}), b.say(schema.Text{"What it holds", "O que contém"}))
		for _, table := range schema.Tables {
			name := b.say(table.Name)
			if table.Optional {
				name += b.say(schema.Text{" (optional)", " (opcional)"})
			}
			line(b.styles.wrapped, name, b.say(table.Note))
		}
	})
}
