package reports

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/reports/internal/xlsx"
)

// movementCostColumn is where the summary finds the costs to add up.
const movementCostColumn = 7

// movementsSheet is also what `verify` reads back: keep its name and its first five headings.
func (b *workbook) movementsSheet() xlsx.Sheet {
	columns := []tableColumn{textColumn(b.say("Link", "Trecho")), textColumn(b.say("Product", "Produto")),
		textColumn(b.say("From", "Origem")), textColumn(b.say("To", "Destino")),
		{heading: "Volume (m³)", format: b.volumesIn, summed: true, look: xlsx.Editable},
		summedColumn(b.say("Pumping hours (h)", "Horas de bombeio (h)"), hoursFormat),
		numberColumn(b.inMoney(b.say("Tariff", "Tarifa"), "/m³"), b.ratesIn),
		summedColumn(b.inMoney(b.say("Cost", "Custo"), ""), b.moneyIn), textColumn(b.say("Link's owner", "Empresa do trecho"))}
	t := table{columns, len(b.moved), func(i int) ([]any, severity) {
		m := b.moved[i]
		link := &b.network.Links[m.link]
		row := []any{link.Name, b.productName(m.product), b.baseName(m.from), b.baseName(m.to), tidy(m.volume), m.Hours, m.tariff, tidy(m.Cost), link.Owner}
		if link.Foreign {
			row[5], row[6], row[7] = nil, nil, nil
		}
		if m.Barred {
			return row, alarm
		}
		return row, fine
	}}
	note := b.say("Each row pumps its volume from From to To, in whole lots of %s. To change the plan, edit a volume, delete a row, "+
		"add one at the end, or swap From and To to reverse it; a pier's far end is (sea). "+
		"Then save, and run “pipeplan verify” with your inputs and “--plan” this file: only that recomputes the other figures.",
		"Cada linha bombeia o volume da Origem para o Destino, em lotes inteiros de %s. Para mudar o plano, edite um volume, apague uma linha, "+
			"inclua outra no fim ou troque Origem e Destino para inverter; a outra ponta de um píer é (mar). "+
			"Depois salve e rode “pipeplan verify” com seus dados e “--plan” este arquivo: só assim os demais números são recalculados.", b.volume(b.scenario.Settings.Lot))
	if b.network.Owner != "" {
		note = b.say("The movements on this company's links, and at its bases. Hours and costs on other companies' links are theirs, and are not known here.",
			"Movimentações nos trechos desta empresa e em suas bases. Horas e custos em trechos de outras empresas são delas e não constam aqui.")
	}
	sheet := t.sheet(b.names.movements, b.names.movements, note)
	if len(b.busy) > 0 {
		list := func(column, source string, names int) xlsx.List {
			return xlsx.List{Cells: fmt.Sprintf("%s%d:%[1]s%[3]d", column, tableFirstRow, reachOf(t.rows)),
				Source: xlsx.Range(source, 0, tableFirstRow, tableHeaderRow+names)}
		}
		sheet.Lists = []xlsx.List{list("A", b.names.occupation, len(b.busy)), list("B", b.names.costs, len(b.scenario.Products))}
	}
	return sheet
}

func (b *workbook) volumeColumn(english, portuguese string) tableColumn {
	return summedColumn(b.say(english, portuguese)+" (m³)", b.volumesIn)
}

func (b *workbook) causesTable(most int) table {
	return table{rows: min(len(b.troubles), most),
		columns: []tableColumn{textColumn("Base"), textColumn(b.say("Product", "Produto")), textColumn(b.say("State", "Situação")),
			numberColumn(b.say("Below empty or above full (m³)", "Falta ou transbordo (m³)"), b.volumesIn),
			numberColumn(b.say("Outside the band (m³)", "Fora da faixa (m³)"), b.volumesIn), {heading: b.say("Why", "Por quê"), prose: 80}},
		row: func(i int) ([]any, severity) {
			t := b.troubles[i]
			tank := &b.network.Tanks[t.Tank]
			return []any{b.baseName(tank.Base), b.productName(tank.Product), b.stateName(t.State), blankIfZero(t.Beyond), t.Outside, b.why(t)}, stateSeverity(t.State)
		}}
}

func (b *workbook) causesSheet() xlsx.Sheet {
	return b.causesTable(len(b.troubles)).sheet(b.names.causes, b.say("Tanks out of limits, and why", "Tanques fora dos limites, e por quê"),
		b.say("Worst first. A link is full when its hours hold no further lot, which can be just under 100%.",
			"Do pior para o melhor. Um trecho está lotado quando não cabe mais um lote em suas horas, o que pode ocorrer pouco abaixo de 100%."))
}

func (b *workbook) stocksSheet() xlsx.Sheet {
	t := table{rows: len(b.tanksListed),
		columns: []tableColumn{textColumn("Base"), textColumn(b.say("Product", "Produto")),
			b.volumeColumn("Opening stock", "Estoque inicial"), b.volumeColumn("Production", "Produção"), b.volumeColumn("Demand", "Demanda"),
			b.volumeColumn("Received", "Recebido"), b.volumeColumn("Sent", "Enviado"), b.volumeColumn("Closing stock", "Estoque final"),
			b.volumeColumn("Band minimum", "Mínimo da faixa"), b.volumeColumn("Band maximum", "Máximo da faixa"), b.volumeColumn("Capacity", "Capacidade"),
			textColumn(b.say("State", "Situação")), b.volumeColumn("Outside the band", "Fora da faixa")},
		row: func(i int) ([]any, severity) {
			tank, a := &b.network.Tanks[b.tanksListed[i]], &b.accounts[b.tanksListed[i]]
			closing := formula{fmt.Sprintf("C%d+D%[1]d-E%[1]d+F%[1]d-G%[1]d", tableFirstRow+i), float64(stockNumber(a.Closing))}
			return []any{b.baseName(tank.Base), b.productName(tank.Product), a.Opening, a.Production, a.Demand, a.Received, a.Sent, closing,
				tank.MinStock, tank.MaxStock, a.Capacity, b.stateName(a.State), blankIfZero(a.Outside)}, stateSeverity(a.State)
		}}
	return t.sheet(b.say("Stocks", "Estoques"), b.say("Stocks against their bands", "Estoques e suas faixas"),
		b.say("Closing stock = opening stock + production − demand + received − sent. Below zero, it is demand that is not met. Tanks out of limits come first.",
			"Estoque final = inicial + produção − demanda + recebido − enviado. Abaixo de zero, é demanda não atendida. Os tanques fora dos limites vêm primeiro."))
}

// linksTable lists links with their hours, and one last column.
func (b *workbook) linksTable(links []int, last tableColumn, value func(link int) any) table {
	return table{rows: len(links),
		columns: []tableColumn{textColumn(b.say("Link", "Trecho")), textColumn(b.say("From", "Origem")), textColumn(b.say("To", "Destino")),
			textColumn(b.say("Owner", "Empresa")), numberColumn(b.say("Availability", "Disponibilidade"), xlsx.Percent),
			numberColumn(b.say("Hours available (h)", "Horas disponíveis (h)"), hoursFormat), numberColumn(b.say("Pumping hours (h)", "Horas de bombeio (h)"), hoursFormat),
			b.occupationColumn(links), textColumn(b.say("State", "Situação")), last},
		row: func(i int) ([]any, severity) {
			l := links[i]
			link, use := &b.network.Links[l], &b.plan.Links[l]
			return []any{link.Name, b.baseName(link.From), b.baseName(link.To), link.Owner, link.Availability, link.Hours,
				use.Hours, use.Occupation, b.linkState(l), value(l)}, b.linkSeverity(l)
		}}
}

func (b *workbook) occupationColumn(links []int) tableColumn {
	format := xlsx.Percent
	for _, link := range links {
		format.Decimals = max(format.Decimals, min(b.occupationDecimals(link), 3))
	}
	return numberColumn(b.say("Occupation", "Ocupação"), format)
}

func (b *workbook) occupationSheet() xlsx.Sheet {
	limit := b.scenario.Settings.OccupationLimit
	t := b.linksTable(b.busy, numberColumn(b.say("Hours left to the limit (h)", "Folga até o limite (h)"), hoursFormat),
		func(link int) any { return limit*b.network.Links[link].Hours - b.plan.Links[link].Hours })
	t.columns[5].summed, t.columns[6].summed = true, true
	return t.sheet(b.names.occupation, b.say("Occupation of each link", "Ocupação de cada trecho"),
		b.say("Occupation = pumping hours ÷ hours available, busiest first. Above %s it is penalised; above 100%% it cannot be pumped.",
			"Ocupação = horas de bombeio ÷ horas disponíveis, da maior para a menor. Acima de %s há penalidade; acima de 100%% não há como bombear.", b.percent(limit)))
}

func (b *workbook) hourValueColumn() tableColumn {
	return numberColumn(b.inMoney(b.say("One more hour, estimate", "Uma hora a mais, estimativa"), "/h"), b.moneyIn)
}

func (b *workbook) bottlenecksSheet() xlsx.Sheet {
	links, note := b.bottlenecks(), b.estimatesNote()
	switch {
	case b.Result.HourValues == nil:
	case len(links) == 0:
		note = b.say("No link holds this plan back: by the estimates, one more hour on any of them would save nothing.",
			"Nenhum trecho limita este plano: pelas estimativas, uma hora a mais em qualquer um deles não pouparia nada.")
	default:
		note = b.say("What the total would fall by if a link had one more hour available. ", "Quanto o total cairia se o trecho tivesse mais uma hora disponível. ") + note
	}
	t := b.linksTable(links, b.hourValueColumn(), func(link int) any { return blankIfZero(roughly(b.hourValue(link))) })
	return t.sheet(b.names.bottlenecks, b.say("Bottlenecks, by what one more hour is worth", "Gargalos, pelo valor de uma hora a mais"), note)
}

func (b *workbook) marginalCostsSheet() xlsx.Sheet {
	columns := []tableColumn{textColumn("Base")}
	for _, product := range b.scenario.Products {
		columns = append(columns, numberColumn(b.inMoney(product.Name, "/m³"), b.ratesIn))
	}
	rows := make([][]any, len(b.scenario.Bases))
	for _, i := range b.tanksListed {
		tank := &b.network.Tanks[i]
		if rows[tank.Base] == nil {
			rows[tank.Base] = make([]any, len(columns))
			rows[tank.Base][0] = b.baseName(tank.Base)
		}
		rows[tank.Base][1+tank.Product] = b.Result.MarginalCosts[i]
	}
	rows = slices.DeleteFunc(rows, func(row []any) bool { return row == nil })
	t := table{columns, len(rows), func(i int) ([]any, severity) { return rows[i], fine }}
	sheet := t.sheet(b.say("Marginal costs", "Custos marginais"), b.say("Marginal costs, estimated", "Custos marginais, estimados"),
		b.say("What one more m³ of demand at a base would add to the total. It is negative where product must be pumped away, and blank where there is no tank. ",
			"Quanto um m³ a mais de demanda na base somaria ao total. É negativo onde há produto a escoar, e fica vazio onde não há tanque. ")+b.estimatesNote())
	for i := range sheet.Widths {
		sheet.Widths[i] = max(sheet.Widths[i], 88/float64(len(columns))) // room for the note
	}
	return sheet
}

func (b *workbook) costsSheet() xlsx.Sheet {
	page := &blocks{widths: []float64{30, 18, 18, 18, 14}}
	page.text(b.say("Transport cost by product, owner and link", "Custo de transporte por produto, empresa e trecho"), xlsx.Title)
	page.text(b.say("Tariffs only, dearest first; penalties are not in these figures. A volume counts on each link that it crosses.",
		"Só tarifas, do maior custo para o menor; não inclui penalidades. Um volume conta em cada trecho que percorre."), xlsx.Note)
	add := func(heading string, totals []domain.Total) {
		slices.SortStableFunc(totals, func(a, b domain.Total) int { return cmp.Compare(b.Cost, a.Cost) })
		page.add()
		page.table(table{rows: len(totals),
			columns: []tableColumn{textColumn(heading), b.volumeColumn("Volume", "Volume"), summedColumn(b.say("Pumping hours (h)", "Horas de bombeio (h)"), hoursFormat),
				summedColumn(b.inMoney(b.say("Cost", "Custo"), ""), b.moneyIn), summedColumn(b.say("Share of cost", "Parte do custo"), xlsx.Percent)},
			row: func(i int) ([]any, severity) {
				t, share := totals[i], 0.0
				if t.Cost > 0 {
					share = t.Cost / b.plan.TransportCost
				}
				return []any{cmp.Or(t.Name, b.say("(no owner given)", "(sem empresa)")), t.Volume, t.Hours, tidy(t.Cost), share}, fine
			}})
	}
	totals := b.plan.Totals()
	add(b.say("Product", "Produto"), totals.ByProduct) // first, where the movements' list of products looks
	add(b.say("Link's owner", "Empresa do trecho"), totals.ByOwner)
	add(b.say("Link", "Trecho"), totals.ByLink)
	return page.sheet(b.names.costs)
}
