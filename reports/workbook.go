package reports

import (
	"io"

	"github.com/pipeplan/pipeplan/reports/internal/xlsx"
)

// workbook lays a view out as sheets.
type workbook struct {
	*view
	names              sheetNames
	moneyIn, volumesIn xlsx.Format
	ratesIn            xlsx.Format // money per m³
	moved              []movement
	tanksListed, busy  []int // tanksByTrouble and linksByOccupation
}

// sheetNames are the sheets that others refer to.
type sheetNames struct{ movements, occupation, costs, causes, bottlenecks, breaches string }

var hoursFormat = xlsx.Number(1)

// WriteWorkbook writes the plan as an Excel workbook, which docs/reports.md describes.
func (r *Report) WriteWorkbook(w io.Writer) error {
	v := r.view()
	dearest := 0.0
	for i := range v.network.Lanes {
		dearest = max(dearest, v.network.Lanes[i].Tariff[0], v.network.Lanes[i].Tariff[1])
	}
	b := &workbook{view: v, moved: v.movements(), tanksListed: v.tanksByTrouble(), busy: v.linksByOccupation(),
		names: sheetNames{v.say("Movements", "Movimentações"), v.say("Occupation", "Ocupação"), v.say("Costs", "Custos"), v.say("Causes", "Causas"),
			v.say("Bottlenecks", "Gargalos"), v.say("Rules broken", "Regras violadas")},
		moneyIn: moneyFormat(v.plan.TransportCost), volumesIn: volumeFormat(v.scenario.Settings.Lot),
		ratesIn: xlsx.Number(max(decimalsFor(dearest), 2))}

	sheets := []xlsx.Sheet{b.summarySheet()}
	if v.Edit != nil && len(v.Edit.Breaches) > summaryBreaches {
		sheets = append(sheets, b.breachesSheet())
	}
	if len(v.troubles) > 0 {
		sheets = append(sheets, b.causesSheet())
	}
	sheets = append(sheets, b.movementsSheet(), b.stocksSheet(), b.occupationSheet(), b.chartsSheet(), b.bottlenecksSheet())
	if r.Result.MarginalCosts != nil {
		sheets = append(sheets, b.marginalCostsSheet())
	}
	sheets = append(sheets, b.costsSheet())
	if v.Edit != nil {
		sheets = append(sheets, v.editChanges().flowsSheet(v.say("Differences", "Diferenças"),
			v.say("Best plan", "Melhor plano"), v.say("Edited plan", "Plano editado")))
	}
	return xlsx.Write(w, v.title(), append(sheets, b.originSheet())...)
}
