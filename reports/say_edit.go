package reports

import (
	"math"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model"
)

// breach says what a movement breaks, and where it was written.
func (v *view) breach(b domain.Breach) string {
	volume := v.volume(math.Abs(b.Volume))
	left := v.say("; its %s is left out of the figures", "; seus %s ficam fora das contas", volume)
	var what string
	switch b.Rule {
	case domain.RuleHours:
		return v.say("%s needs %s of pumping, and has only %s.", "%s precisa de %s de bombeio e só tem %s.",
			b.Link, v.number(b.Hours, 2)+" h", v.number(b.High, 2)+" h")
	case domain.RuleKnownLink:
		what = v.say("the network has no such link", "a rede não tem esse trecho") + left
	case domain.RuleKnownProduct:
		what = v.say("the network has no such product", "a rede não tem esse produto") + left
	case domain.RuleCarried:
		what = v.say("the link has no flow rate for this product", "o trecho não tem vazão para esse produto") + left
	case domain.RuleWholeLots:
		low, high := math.Abs(b.Low), math.Abs(b.High)
		what = v.say("%s m³ is not a whole number of lots; the nearest are %s and %s", "%s m³ não é um número inteiro de lotes; os mais próximos são %s e %s",
			v.number(math.Abs(b.Volume), 6), v.number(min(low, high), 6), v.number(max(low, high), 6)+" m³")
	case domain.RuleOpen:
		what = v.say("the link is closed, and cannot carry %s", "o trecho está fechado e não pode levar %s", volume)
	case domain.RuleDirection:
		what = v.say("the link cannot carry %s in that direction", "o trecho não pode levar %s nesse sentido", volume)
	case domain.RuleNomination:
		allowed := v.say("from %s to %s", "de %s a %s", v.figure(b.Low), v.volume(b.High))
		if b.Low == b.High {
			allowed = v.say("exactly %s", "exatamente %s", v.volume(b.Low))
		}
		what = v.say("%s is against the nomination, which allows %s", "%s contraria a nomeação, que permite %s", v.volume(b.Volume), allowed)
	}
	if b.Place != "" {
		what += " (" + b.Place + ")"
	}
	return b.Link + ", " + b.Product + ": " + what + "."
}

// editDifference is what the edit adds to the best plan's transport cost and to its penalties.
func (r *Report) editDifference() (transport, penalties float64) {
	edited, best := r.Edit.Plan, r.Result.Plan
	return difference(best.TransportCost, edited.TransportCost), difference(penaltiesOf(best), penaltiesOf(edited))
}

// difference is after − before, and 0 where only rounding tells them apart.
func difference(before, after float64) float64 {
	if math.Abs(after-before) <= 1e-12*math.Abs(before) {
		return 0
	}
	return after - before
}

// editCost sets an edited plan against the best one.
func (v *view) editCost() []string {
	best := v.say("the optimum", "o ótimo")
	if v.Result.Status != model.Optimal {
		best = v.say("the best plan found", "o melhor plano encontrado")
	}
	transport, penalties := v.editDifference()
	line := v.say("Compared with %s: %s in transport cost, and %s in penalties.", "Comparado com %s: %s no custo de transporte e %s nas penalidades.",
		best, v.signedMoney(transport), v.signedMoney(penalties))
	if transport == 0 && penalties == 0 {
		line = v.say("It costs the same as %s.", "Custa o mesmo que %s.", best)
	}
	lines := []string{line}
	switch s := v.standing(); {
	case len(v.Edit.Breaches) > 0:
		lines = append(lines, v.say("That is no fair comparison until the plan keeps the rules.", "A comparação só vale quando o plano cumprir as regras."))
	case v.Result.Status != model.Optimal:
		money, share := v.gap(s.gapMoney(), s.gap)
		lines = append(lines, v.say("No plan can be better than this one by more than %s (a gap of %s).",
			"Nenhum plano pode ser melhor que este por mais de %s (gap de %s).", money, share))
	}
	return lines
}

func (w words) signedMoney(change float64) string { return plus(change) + w.money(change) }

func plus(change float64) string {
	if change > 0 {
		return "+"
	}
	return ""
}
