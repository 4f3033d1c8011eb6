package template

import (
	"fmt"

	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
	"github.com/xuri/excelize/v2"
)

// linksSheet is hidden. It joins the pipelines and the piers, since a drop-down list takes one range.
const linksSheet = schema.OwnSheet + "_links"

// spareNames is how many names a planner can add before the lists stop showing them.
const spareNames = 500

// addList gives a column that refers to names a drop-down list of them. It warns of another name
// and does not refuse it, since another layer may declare it.
func (b *book) addList(table *schema.Table, column *schema.Column) {
	if column.List == schema.NoList || column.List == schema.OwnerNames || column.List == table.Declares {
		return
	}
	list := excelize.NewDataValidation(true)
	list.Sqref = grid.CellName(2, column.Index) + ":" + grid.CellName(excelize.TotalRows, column.Index)
	from := func(sheet string, names int) {
		list.SetSqrefDropList(fmt.Sprintf("%s!$A$2:$A$%d", sheet, 1+names+spareNames))
	}
	s := b.scenario
	switch column.List {
	case schema.ProductNames:
		from(b.say(schema.Products.Name), len(s.Products))
	case schema.BaseNames:
		from(b.say(schema.Bases.Name), len(s.Bases))
	case schema.LinkNames:
		from(linksSheet, len(s.Pipelines)+len(s.Piers))
	case schema.KindNames:
		var kinds []string
		for _, kind := range schema.Kinds {
			kinds = append(kinds, b.say(kind))
		}
		b.check(list.SetDropList(kinds))
	}
	list.SetError(excelize.DataValidationErrorStyleWarning, b.say(schema.Text{"Unknown name", "Nome desconhecido"}),
		b.say(schema.Text{"This name is not in the list. Keep it only if another input declares it.", "Este nome não está na lista. Mantenha-o só se outra entrada o declarar."}))
	b.check(b.AddDataValidation(b.say(table.Name), list))
}

// writeLinks lists the pipelines and then the piers by formula, so that the list follows the planner's edits.
func (b *book) writeLinks() {
	var links []string
	for _, p := range b.scenario.Pipelines {
		links = append(links, p.Name)
	}
	for _, p := range b.scenario.Piers {
		links = append(links, p.Name)
	}
	b.addSheet(linksSheet)
	b.check(b.SetSheetVisible(linksSheet, false))
	pipelines, piers := "'"+b.say(schema.Pipelines.Name)+"'!$A:$A", "'"+b.say(schema.Piers.Name)+"'!$A:$A"
	b.stream(linksSheet, func(w *excelize.StreamWriter) {
		// A1 is the row of the last pipeline.
		b.check(w.SetRow("A1", []any{excelize.Cell{Formula: "COUNTA(" + pipelines + ")", Value: 1 + len(b.scenario.Pipelines)}}))
		formula := fmt.Sprintf(`IF(ROW()<=$A$1,INDEX(%s,ROW()),INDEX(%s,ROW()-$A$1+1))&""`, pipelines, piers)
		for i, name := range append(links, make([]string, spareNames)...) {
			b.check(w.SetRow(grid.CellName(i+2, 0), []any{excelize.Cell{Formula: formula, Value: name}}))
		}
	})
}
