package reports

import (
	"github.com/pipeplan/pipeplan/model"
)

// title names the plan.
func (v *view) title() string {
	title := v.say("Pumping plan", "Plano de bombeio")
	if v.Edit != nil {
		title = v.say("Edited pumping plan", "Plano de bombeio editado")
	}
	if name := v.scenario.Settings.Name; name != "" {
		title += ": " + name
	}
	if owner := v.network.Owner; owner != "" {
		title += v.say(" (the part of %s)", " (parte de %s)", owner)
	}
	return title
}

// headline is the plan in one sentence.
func (v *view) headline() (string, severity) {
	if v.Edit != nil && len(v.Edit.Breaches) > 0 {
		rules := v.counted(len(v.Edit.Breaches), v.say("hard rule", "regra obrigatória"), v.say("hard rules", "regras obrigatórias"))
		return v.say("This plan cannot be carried out: it breaks %s.", "Este plano não pode ser executado: ele viola %s.", rules), alarm
	}
	verdict, level := v.verdict(tallyOf(v.plan, v.accounts))
	if v.network.Owner != "" {
		verdict += v.say(" This covers only this company's tanks and links.", " Isso vale só para os tanques e trechos desta empresa.")
	}
	return verdict, level
}

func (w words) verdict(t tally) (string, severity) {
	var parts []string
	level := warning
	if t.short > 0 {
		parts, level = append(parts, w.say("%s short of demand by %s", "%s com falta de %s", w.tanks(t.short), w.volume(t.unmet))), alarm
	}
	if t.overflowing > 0 {
		parts, level = append(parts, w.say("%s above full by %s", "%s com %s acima da capacidade", w.tanks(t.overflowing), w.volume(t.spilt))), alarm
	}
	switch {
	case t.outside > 0 && level == alarm:
		parts = append(parts, w.say("%s more out of band", "mais %s fora da faixa", w.count(t.outside)))
	case t.outside > 0:
		parts = append(parts, w.say("%s out of band", "%s fora da faixa", w.tanks(t.outside)))
	}
	if t.overLimit > 0 {
		parts = append(parts, w.say("%s over the occupation limit", "%s acima do limite de ocupação", w.links(t.overLimit)))
	}
	switch {
	case parts == nil:
		return w.say("All demand is met, every tank ends in its band, and no link is over the occupation limit.",
			"Toda a demanda é atendida, todo tanque fecha na faixa e nenhum trecho passa do limite de ocupação."), fine
	case t.short == 0:
		return w.say("All demand is met, with %s.", "Toda a demanda é atendida, com %s.", w.list(parts, 4)), level
	}
	return w.say("The plan leaves %s.", "O plano deixa %s.", w.list(parts, 4)), level
}

// amount is one line of a plan's money.
type amount struct {
	label string
	value float64
	note  string
}

// amounts are transport cost, penalties and their total, in that order.
func (v *view) amounts() [3]amount {
	amounts := [3]amount{
		{label: v.say("Transport cost", "Custo de transporte"), value: v.plan.TransportCost},
		{label: v.say("Penalties", "Penalidades"), value: penaltiesOf(v.plan)},
		{label: "Total", value: v.standing().objective},
	}
	if amounts[1].value > 0 {
		amounts[1].note = v.say("not money paid: they rank what is out of limits", "não são pagas: servem para pesar o que sai dos limites")
	}
	if v.network.Owner != "" {
		amounts[0].note = v.say("on this company's own links", "nos trechos desta empresa")
		amounts[1].label = v.say("Own penalties", "Penalidades próprias")
		amounts[2].label = v.say("Total of all companies", "Total de todas as empresas")
	}
	return amounts
}

// penalties splits the penalties by kind, gravest first.
func (v *view) penalties() [3]amount {
	return [3]amount{
		{label: v.say("Stocks below empty or above full", "Estoques abaixo de zero ou acima da capacidade"), value: v.plan.ShortagePenalty},
		{label: v.say("Stocks out of band", "Estoques fora da faixa"), value: v.plan.BalancePenalty},
		{label: v.say("Links over the limit", "Trechos acima do limite"), value: v.plan.OccupationPenalty},
	}
}

// proof says how good the plan is, and which steps found and proved it.
func (v *view) proof() []string {
	if v.Edit != nil {
		return v.editCost()
	}
	s := v.standing()
	money, share := v.gap(s.gapMoney(), s.gap)
	gap := v.say("no plan can be better by more than %s (a gap of %s).", "nenhum plano pode ser melhor por mais de %s (gap de %s).", money, share)
	quality := v.stopped() + gap
	switch v.Result.Status {
	case model.Optimal:
		quality = v.say("Proven optimal: no plan has a lower total (a gap of %s).", "Ótimo comprovado: nenhum plano tem total menor (gap de %s).", v.money(0))
		if s.gapMoney() > 1e-7*v.plan.TransportCost { // a billionth of vast penalties can still be money
			quality = v.say("Proven optimal but for rounding: ", "Ótimo comprovado, salvo arredondamento: ") + gap
		}
	case model.WithinGap:
		quality = v.say("Proven close to the optimum: ", "Comprovadamente perto do ótimo: ") + gap
	}
	steps := v.say("Found by %s", "Encontrado por %s", v.step(v.Result.FoundBy))
	switch proved := v.Result.ProvedBy; {
	case proved == "":
	case v.Result.Status != model.Optimal && proved == v.Result.FoundBy:
		steps += v.say(", which also proved the gap", ", que também comprovou o gap")
	case v.Result.Status != model.Optimal:
		steps += v.say("; the gap was proved by %s", "; o gap foi comprovado por %s", v.step(proved))
	case proved == v.Result.FoundBy:
		steps = v.say("Found and proved by %s", "Encontrado e comprovado por %s", v.step(proved))
	default:
		steps += v.say("; proved by %s", "; comprovado por %s", v.step(proved))
	}
	return []string{quality, steps + "."}
}

func (v *view) stopped() string {
	switch v.Result.Stopped {
	case model.StopTimeLimit:
		return v.say("Stopped at the time limit: ", "Parou no limite de tempo: ")
	case model.StopInterrupted:
		return v.say("Interrupted: ", "Interrompido: ")
	case model.StopStalled:
		return v.say("Stopped when it had not improved for a good while: ", "Parou depois de um bom tempo sem melhorar: ")
	}
	return v.say("The search ended without a full proof: ", "A busca terminou sem prova completa: ")
}

func (v *view) step(step model.Step) string {
	switch step {
	case model.StepPrices:
		return v.say("the prices that bases and links exchanged", "preços trocados entre bases e trechos")
	case model.StepPaperBound:
		return v.say("counting the lots that must move", "contagem dos lotes que precisam ser movidos")
	case model.StepFirstPlan:
		return v.say("rounding the priced flows to whole lots", "arredondamento dos fluxos para lotes inteiros")
	case model.StepRerouting:
		return v.say("rerouting one product at a time", "troca de rotas, um produto por vez")
	case model.StepBranching:
		return v.say("trying the ways to share the busiest links", "teste das formas de repartir os trechos mais ocupados")
	case model.StepNeighbourhood:
		return v.say("replanning a few links at a time", "replanejamento de poucos trechos por vez")
	case model.StepSearch:
		return v.say("the agents' search (%s)", "busca dos agentes (%s)", v.Result.Options.Algorithm)
	}
	return string(step)
}

// estimatesNote goes with the figures that come from the prices.
func (v *view) estimatesNote() string {
	switch {
	case v.Result.HourValues == nil && v.Result.MarginalCosts == nil:
		return v.say("There are no estimates, since this run worked out no prices.", "Não há estimativas, pois esta execução não calculou preços.")
	case v.paysPenalties():
		return v.say("Estimates, good for small changes. Penalties are in them, so use them to rank, not as money.",
			"Estimativas, válidas para mudanças pequenas. Incluem penalidades: servem para ordenar, não como dinheiro.")
	}
	return v.say("Estimates, good for small changes. A figure far above the tariffs has a penalty in it.",
		"Estimativas, válidas para mudanças pequenas. Um valor muito acima das tarifas inclui penalidade.")
}

// paysPenalties reports whether the plan that the prices belong to pays any penalty that is known here.
func (v *view) paysPenalties() bool { return penaltiesOf(v.Result.Plan) > 0 }
