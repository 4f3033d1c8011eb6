package reports

import (
	"slices"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/reports/internal/layout"
	"github.com/pipeplan/pipeplan/reports/internal/page"
)

// pageData is what the page's map and tables are drawn from.
func (v *view) pageData() page.Data {
	data := page.Data{Locale: v.say("en", "pt-BR"), Words: v.pageWords(), Limit: v.scenario.Settings.OccupationLimit,
		Products: []string{}, Links: []page.Link{}, Movements: []page.Movement{}, Tanks: []page.Tank{}}
	data.Bases, data.ToScale = v.pageBases()
	for _, product := range v.scenario.Products {
		data.Products = append(data.Products, product.Name)
	}
	for i, link := range v.network.Links {
		use := v.plan.Links[i]
		data.Links = append(data.Links, page.Link{Name: link.Name, Owner: link.Owner, From: link.From, To: link.To, Foreign: link.Foreign,
			Available: link.Hours, Hours: use.Hours, Occupation: use.Occupation, Cost: use.Cost, HourValue: roughly(v.hourValue(i)),
			State: v.linkState(i), Level: pageLevels[v.linkSeverity(i)]})
	}
	for _, m := range v.movements() {
		data.Movements = append(data.Movements, page.Movement{Link: m.link, Product: m.product, From: m.from, To: m.to,
			Volume: m.volume, Hours: m.Hours, Tariff: m.tariff, Cost: m.Cost})
	}
	for rank, i := range v.tanksByTrouble() {
		tank, a := &v.network.Tanks[i], v.accounts[i]
		shown := page.Tank{Base: tank.Base, Product: tank.Product, Opening: a.Opening, Production: a.Production, Demand: a.Demand,
			Received: a.Received, Sent: a.Sent, Closing: a.Closing, Min: tank.MinStock, Max: tank.MaxStock, Capacity: a.Capacity,
			State: v.stateName(a.State), Level: pageLevels[stateSeverity(a.State)]}
		if rank < len(v.troubles) {
			shown.HowFar, shown.Why = v.howFar(a), v.why(v.troubles[rank])
		}
		if v.Result.MarginalCosts != nil {
			shown.MarginalCost = &v.Result.MarginalCosts[i]
		}
		data.Tanks = append(data.Tanks, shown)
	}
	return data
}

// pageBases places the bases, and reports whether all have coordinates.
func (v *view) pageBases() (bases []page.Base, toScale bool) {
	graph := layout.Graph{Sites: make([]*layout.Site, len(v.scenario.Bases))}
	for i, base := range v.scenario.Bases {
		if base.Latitude != nil && base.Longitude != nil {
			graph.Sites[i] = &layout.Site{Latitude: *base.Latitude, Longitude: *base.Longitude}
		}
	}
	for _, link := range v.network.Links {
		if link.From != domain.Sea {
			graph.Edges = append(graph.Edges, [2]int{link.From, link.To})
		}
	}
	places := graph.Place()
	schematic := graph.Schematic(places)
	onScreen := func(p complex128) [2]float32 { return [2]float32{float32(real(p)), float32(1 - imag(p))} }
	bases = make([]page.Base, len(places))
	for i, base := range v.scenario.Bases {
		bases[i] = page.Base{Name: base.Name, Kind: base.Kind, Owner: base.Owner, Places: [2][2]float32{onScreen(schematic[i]), onScreen(places[i])}}
	}
	return bases, !slices.Contains(graph.Sites, nil)
}

// pageWords are the phrases of the page's controls, legend and tables.
func (v *view) pageWords() map[string]string {
	return map[string]string{
		"allProducts": v.say("All products", "Todos os produtos"),
		"search":      v.say("Find a base or link", "Buscar base ou trecho"),
		"toScale":     v.say("To scale", "Em escala"),
		"zoomIn":      v.say("Zoom in", "Aproximar"),
		"zoomOut":     v.say("Zoom out", "Afastar"),
		"zoomFit":     v.say("Show all", "Mostrar tudo"),
		"close":       v.say("Close", "Fechar"),
		"map":         v.say("Map of the flows. The tables below have the same figures.", "Mapa dos fluxos. As tabelas abaixo têm os mesmos valores."),
		"noScript":    v.say("The map and the tables need JavaScript: open this file in a browser.", "O mapa e as tabelas precisam de JavaScript: abra este arquivo em um navegador."),

		"occupation":  v.say("Occupation", "Ocupação"),
		"overLimit":   v.say("over the limit", "acima do limite"),
		"unused":      v.say("unused", "sem uso"),
		"closed":      v.say("closed", "fechado"),
		"refinery":    v.say("refinery", "refinaria"),
		"terminal":    "terminal",
		"marine":      v.say("marine terminal", "terminal aquaviário"),
		"pier":        v.say("pier", "píer"),
		"sea":         v.sea(),
		"outOfBand":   v.say("out of band", "fora da faixa"),
		"emptyOrFull": v.say("short, or above full", "em falta ou acima da capacidade"),
		"of":          v.say("of", "de"),
		"foreign":     v.say("Another company's: only what it brings or takes is known.", "De outra empresa: só se sabe o que traz ou leva."),

		"movements": v.say("Movements", "Movimentações"),
		"stocks":    v.say("Stocks", "Estoques"),
		"links":     v.say("Links", "Trechos"),
		"about":     v.say("Costs and settings", "Custos e parâmetros"),
		"showMore":  v.say("Show more", "Mostrar mais"),
		"noRows":    v.say("Nothing to show.", "Nada a mostrar."),
		"total":     "Total",
		"only":      v.say("Only", "Somente"),
		"estimates": "* " + v.estimatesNote(),

		"link":         v.say("Link", "Trecho"),
		"from":         v.say("From", "Origem"),
		"to":           v.say("To", "Destino"),
		"product":      v.say("Product", "Produto"),
		"base":         "Base",
		"owner":        v.say("Owner", "Empresa"),
		"state":        v.say("State", "Situação"),
		"volume":       "Volume (m³)",
		"hours":        v.say("Pumping (h)", "Bombeio (h)"),
		"available":    v.say("Available (h)", "Disponível (h)"),
		"tariff":       v.inMoney(v.say("Tariff", "Tarifa"), "/m³"),
		"cost":         v.inMoney(v.say("Cost", "Custo"), ""),
		"hourValue":    v.inMoney(v.say("One more hour*", "Uma hora a mais*"), ""),
		"marginalCost": v.inMoney(v.say("Marginal cost*", "Custo marginal*"), "/m³"),
		"opening":      v.say("Opening (m³)", "Inicial (m³)"),
		"production":   v.say("Production (m³)", "Produção (m³)"),
		"demand":       v.say("Demand (m³)", "Demanda (m³)"),
		"received":     v.say("Received (m³)", "Recebido (m³)"),
		"sent":         v.say("Sent (m³)", "Enviado (m³)"),
		"closing":      v.say("Closing (m³)", "Final (m³)"),
		"band":         v.say("Band (m³)", "Faixa (m³)"),
		"level":        v.say("Level", "Nível"),
	}
}
