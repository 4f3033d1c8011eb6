package reports

import "strconv"

// fact is one line of how a plan was made. Its value is text or a number.
type fact struct {
	label string
	value any
	note  string
}

// settings are the scenario's settings and the weights used.
func (v *view) settings() []fact {
	s, w := v.scenario.Settings, v.network.Weights
	weight := func(label string, value float64, given *float64, unit string) fact {
		origin := v.say("from the settings", "dos parâmetros")
		if given == nil {
			origin = v.say("scaled from the data", "calculado a partir dos dados")
		}
		return fact{v.inMoney(label, ""), value, unit + "; " + origin}
	}
	band := v.say("of capacity, where a tank gives none", "da capacidade, se o tanque não informar")
	return []fact{
		{v.say("Horizon (h)", "Horizonte (h)"), s.HorizonHours, ""},
		{v.say("Lot (m³)", "Lote (m³)"), s.Lot, v.say("every movement is a whole number of lots", "toda movimentação é um número inteiro de lotes")},
		{v.say("Band minimum (%)", "Mínimo da faixa (%)"), 100 * s.MinStockShare, band},
		{v.say("Band maximum (%)", "Máximo da faixa (%)"), 100 * s.MaxStockShare, band},
		{v.say("Occupation limit (%)", "Limite de ocupação (%)"), 100 * s.OccupationLimit, v.say("of a link's available hours", "das horas disponíveis do trecho")},
		weight(v.say("Shortage weight", "Peso de falta"), w.Shortage, s.ShortageWeight, v.say("per lot below empty or above full", "por lote abaixo de zero ou acima da capacidade")),
		weight(v.say("Balance weight", "Peso de balanço"), w.Balance, s.BalanceWeight, v.say("times the square of the lots out of band", "vezes o quadrado dos lotes fora da faixa")),
		weight(v.say("Occupation weight", "Peso de ocupação"), w.Occupation, s.OccupationWeight, v.say("times the occupation above the limit", "vezes a ocupação acima do limite")),
	}
}

// method is the version and the choices that would repeat the run, and the work that it took.
func (v *view) method() []fact {
	o, r := v.Result.Options, v.Result
	facts := []fact{
		{v.say("Version", "Versão"), "pipeplan " + v.Version, ""},
		{v.say("Algorithm", "Algoritmo"), o.Algorithm, "--algorithm"},
		{v.say("Preprocessing", "Pré-processamento"), o.Preprocess, "--preprocess"},
		{v.say("Value order", "Ordem dos valores"), o.Values, "--values"},
		{v.say("Variable order", "Ordem das variáveis"), o.Order, "--order"},
		{v.say("Structure", "Estrutura"), o.Structure, "--structure"},
		{v.say("Gap asked for", "Gap pedido"), o.Gap, "--gap"},
		{v.say("Time limit (s)", "Limite de tempo (s)"), o.TimeLimit.Seconds(), "--time-limit"},
		{v.say("Seed", "Semente"), strconv.FormatUint(o.Seed, 10), "--seed"},
		{v.say("Rounds of prices", "Rodadas de preços"), float64(r.Preprocessing.PriceRounds), ""},
		{v.say("Messages outside the search", "Mensagens fora da busca"), float64(r.Preprocessing.Messages), ""},
		{v.say("Messages in the search", "Mensagens na busca"), float64(r.Search.Messages), ""},
	}
	if t := v.Traffic; t != nil {
		facts = append(facts,
			fact{v.say("Rounds between companies", "Rodadas entre as empresas"), float64(t.Rounds), ""},
			fact{v.say("Messages sent to the others", "Mensagens enviadas às outras"), float64(t.Messages), ""},
			fact{v.say("Bytes sent to the others", "Bytes enviados às outras"), float64(t.Bytes), ""})
	}
	return facts
}
