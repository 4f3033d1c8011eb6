package reports

import (
	"strings"

	"github.com/pipeplan/pipeplan/domain"
)

// mostObstacles is how many links one cause describes; a cut can hold hundreds.
const mostObstacles = 4

// stateName labels a tank's state in a table.
func (w words) stateName(state domain.TankState) string {
	switch state {
	case domain.Short:
		return w.say("Short", "Em falta")
	case domain.Overflowing:
		return w.say("Above full", "Acima da capacidade")
	case domain.BelowBand:
		return w.say("Below band", "Abaixo da faixa")
	case domain.AboveBand:
		return w.say("Above band", "Acima da faixa")
	}
	return w.say("In band", "Na faixa")
}

// howFar says by how much a tank misses its band.
func (w words) howFar(a domain.Account) string {
	outside, beyond := w.volume(a.Outside), w.volume(a.Beyond)
	switch a.State {
	case domain.Short:
		if a.Beyond > a.Demand+1e-6 {
			return w.say("%s short, as it sends on more than it has (%s below its band)", "faltam %s, pois envia mais do que tem (%s abaixo da faixa)", beyond, outside)
		}
		return w.say("%s short of demand (%s below its band)", "faltam %s para a demanda (%s abaixo da faixa)", beyond, outside)
	case domain.Overflowing:
		return w.say("%s with nowhere to go (%s above its band)", "sobram %s sem destino (%s acima da faixa)", beyond, outside)
	case domain.BelowBand:
		return w.say("%s below its band", "%s abaixo da faixa", outside)
	}
	return w.say("%s above its band", "%s acima da faixa", outside)
}

// why gives a trouble's cause in whole sentences.
func (v *view) why(t domain.Trouble) string {
	// either picks the wording for a tank that is too low, or for one that is too high.
	either := func(low, high string) string {
		if t.State.Low() {
			return low
		}
		return high
	}
	product := v.productName(v.network.Tanks[t.Tank].Product)
	lot, lacking, obstacles := v.volume(v.scenario.Settings.Lot), v.volume(t.Lacking), v.obstacles(t.Obstacles)
	network := either(v.say("The whole network has too little %s: %s less than its bands need, and no pier can import it.",
		"Falta %s na rede toda: %s a menos do que as faixas pedem, e nenhum píer pode importar.", product, lacking),
		v.say("The whole network has too much %s: %s more than its bands hold, and no pier can export it.",
			"Sobra %s na rede toda: %s a mais do que cabe nas faixas, e nenhum píer pode exportar.", product, lacking))
	var cause string
	switch t.Cause {
	case domain.CutOff:
		cause = either(v.say("No more can get in: ", "Não há como trazer mais: "), v.say("No more can get out: ", "Não há como escoar mais: ")) + obstacles
	case domain.OtherCompany:
		return v.say("The cause cannot be told from this company's figures alone: %s.",
			"Os dados desta empresa não bastam para apontar a causa: %s.", obstacles)
	case domain.NetworkBalance:
		return network
	case domain.IslandBalance:
		cause = either(v.say("This part of the network (%s) has %s too little %s for its bands, and no route brings more",
			"Nesta parte da rede (%s) faltam %s de %s para as faixas, e nenhuma rota traz mais", v.tanks(t.Tanks), lacking, product),
			v.say("This part of the network (%s) has %s too much %s for its bands, and no route takes it away",
				"Nesta parte da rede (%s) sobram %s de %s além das faixas, e nenhuma rota escoa a sobra", v.tanks(t.Tanks), lacking, product))
	case domain.NoRoute:
		cause = either(v.say("No route brings %s to this base", "Nenhuma rota traz %s até esta base", product),
			v.say("No route takes %s away from this base", "Nenhuma rota escoa %s desta base", product))
	case domain.CoarseLots:
		cause = v.say("Lots of %s are too coarse to bring it into its band; a smaller lot would help",
			"Lotes de %s são grandes demais para acertar a faixa; um lote menor ajudaria", lot)
	case domain.LowWeights:
		cause = v.say("With these weights the cure costs more than the penalty: one more lot %s would add %s and save %s",
			"Com estes pesos, corrigir custa mais que a penalidade: mais um lote %s somaria %s e pouparia %s",
			v.partner(t), v.money(t.MoveCost), v.money(t.Saving))
	case domain.Avoidable:
		cause = v.say("This is avoidable: one more lot %s could be moved, and would lower the total",
			"É evitável: dá para mover mais um lote %s, e isso reduziria o total", v.partner(t))
	}
	if obstacles != "" && t.Cause != domain.CutOff {
		cause += " (" + obstacles + ")"
	}
	if t.Lacking > 0 && (t.Cause == domain.CutOff || t.Cause == domain.LowWeights) {
		return cause + ". " + network
	}
	return cause + "."
}

func (v *view) partner(t domain.Trouble) string {
	switch low := t.State.Low(); {
	case t.Partner == domain.Sea && low:
		return v.say("by import", "por importação")
	case t.Partner == domain.Sea:
		return v.say("by export", "por exportação")
	case low:
		return v.say("from %s", "de %s", v.baseName(t.Partner))
	}
	return v.say("to %s", "para %s", v.baseName(t.Partner))
}

func (v *view) obstacles(obstacles []domain.Obstacle) string {
	var phrases []string
	for _, o := range obstacles[:min(len(obstacles), mostObstacles)] {
		phrases = append(phrases, v.obstacle(o))
	}
	if rest := len(obstacles) - mostObstacles; rest > 0 {
		phrases = append(phrases, v.say("and %s more", "e mais %s", v.count(rest)))
	}
	return strings.Join(phrases, "; ")
}

func (v *view) obstacle(o domain.Obstacle) string {
	link := &v.network.Links[o.Link]
	switch o.Barrier {
	case domain.LinkFull:
		return v.say("%s is full", "%s está lotado", link.Name) + v.nominatedShare(o) + v.reducedHours(link)
	case domain.LinkClosed:
		return v.say("%s is closed (availability 0)", "%s está fechado (disponibilidade 0)", link.Name)
	case domain.Nominated:
		lane := &v.network.Lanes[o.Lane]
		return v.say("a nomination holds %s on %s at %s", "uma nomeação prende %s em %s a %s",
			v.productName(lane.Product), link.Name, v.volume(v.plan.Flows[o.Lane].Volume))
	case domain.LotTooLarge:
		return v.say("one lot of %s takes longer than the %s that %s has", "um lote de %s leva mais que as %s de que %s dispõe",
			v.volume(v.scenario.Settings.Lot), v.hours(link.Hours), link.Name)
	case domain.AtLimit:
		return v.say("it would run %s above the occupation limit", "ele passaria do limite de ocupação em %s", link.Name) + v.reducedHours(link)
	case domain.OneWay:
		return v.say("%s runs only the other way", "%s só opera no outro sentido", link.Name)
	case domain.NotCarried:
		return v.say("%s does not carry it", "%s não leva esse produto", link.Name)
	}
	return v.say("%s leads to another company", "%s leva a outra empresa", link.Name)
}

// nominatedShare names the other products whose nominations take hours of a full link.
func (v *view) nominatedShare(o domain.Obstacle) string {
	link := &v.network.Links[o.Link]
	var products []string
	for i := link.First; i < link.End; i++ {
		if lane := &v.network.Lanes[i]; i != o.Lane && lane.Allowed.Distance(0) > 0 {
			products = append(products, v.productName(lane.Product))
		}
	}
	if products == nil {
		return ""
	}
	return v.say(", with a nomination for %s", ", com nomeação de %s", v.list(products, 3))
}

func (v *view) reducedHours(link *domain.Link) string {
	if link.Availability == 1 {
		return ""
	}
	return v.say(", its availability reduced to %s (%s of %s)", ", com disponibilidade reduzida a %s (%s de %s)",
		v.percent(link.Availability), v.hours(link.Hours), v.hours(v.scenario.Settings.HorizonHours))
}

// linkState labels a link in a table. It is blank for one that has room.
func (v *view) linkState(link int) string {
	switch use := v.plan.Links[link]; {
	case use.Overbooked:
		return v.say("Overbooked", "Acima de 100%")
	case use.Excess > 0:
		return v.say("Over the limit", "Acima do limite")
	case v.network.Links[link].Hours == 0:
		return v.say("Closed", "Fechado")
	case v.hourValue(link) > 0:
		return v.say("Bottleneck", "Gargalo")
	}
	return ""
}
