package reports

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model"
)

// Names that a spreadsheet, a page or a terminal might take for something else.
const (
	formulaName = "=1+1"
	markupName  = "<b>x</b>"
	pathName    = "a: b/c"
)

// shortWeek has a refinery, a marine terminal that exports, and a terminal that its pipeline cannot supply.
func shortWeek() *domain.Scenario {
	s := &domain.Scenario{Settings: domain.DefaultSettings(), Products: []domain.Product{{Name: "diesel"}},
		Bases: []domain.Base{{Name: formulaName, Owner: "north"}, {Name: markupName, Owner: "north"}, {Name: pathName, Owner: "south"}},
		Pipelines: []domain.Pipeline{{Name: "Trunk", From: formulaName, To: pathName, Availability: new(0.5)},
			{Name: "Spur", From: markupName, To: formulaName}},
		Piers: []domain.Pier{{Name: "Pier", Base: markupName}},
		Flowrates: []domain.Flowrate{{Link: "Trunk", Product: "diesel", ForwardRate: 40},
			{Link: "Spur", Product: "diesel", ForwardRate: 50, ReverseRate: 50}, {Link: "Pier", Product: "diesel", ReverseRate: 100}},
		Tariffs: []domain.Tariff{{Link: "Trunk", Tariff: 24.6}, {Link: "Spur", Tariff: 7, ReverseTariff: new(8.0)}, {Link: "Pier", Tariff: 30}},
		Balances: []domain.Balance{{Base: formulaName, Product: "diesel", Production: 4000, OpeningStock: 5000, Capacity: 10000},
			{Base: pathName, Product: "diesel", Demand: 3250, OpeningStock: 1000, Capacity: 2000}}}
	s.Settings.HorizonHours, s.Settings.Currency, s.Settings.Name = 100, "BRL", "week 12"
	s.Settings.BalanceWeight, s.Settings.OccupationWeight, s.Settings.ShortageWeight = new(1e4), new(1e3), new(1e6)
	return s
}

var shortWeekMoves = []domain.Movement{{Link: "Trunk", Product: "diesel", Volume: 2000},
	{Link: "Spur", Product: "diesel", Volume: -1000}, {Link: "Pier", Product: "diesel", Volume: -1000}}

// reportOn reports on fixed movements, so that the tests do not depend on how plans are found.
func reportOn(t *testing.T, s *domain.Scenario, owner, lang string) *Report {
	t.Helper()
	n, err := s.NetworkOf(owner)
	if err != nil {
		t.Fatal(err)
	}
	const objective, bound = 4297300, 4290000
	result := &model.Result{Plan: n.Check(shortWeekMoves).Plan, Options: model.DefaultOptions(), Status: model.Feasible, Stopped: model.StopTimeLimit,
		Objective: objective, LowerBound: bound, Gap: float64(objective-bound) / objective, FoundBy: model.StepSearch, ProvedBy: model.StepPrices,
		HourValues: make([]float64, len(n.Links)), MarginalCosts: make([]float64, len(n.Tanks))}
	result.Options.Algorithm, result.HourValues[0] = "adopt", 483016
	return &Report{Result: result, Lang: lang, Version: "1.0", Inputs: []Source{{"week.xlsx", "abc"}}}
}

func rendered(t testing.TB, write func(io.Writer) error) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestSummarySaysWhatFallsShortAndWhy(t *testing.T) {
	for lang, want := range map[string]string{"en": `Pumping plan: week 12
The plan leaves 1 tank short of demand by 250 m³ and 1 link over the occupation limit.

  a: b/c, diesel: 250 m³ short of demand (1,050 m³ below its band)
      No more can get in: Trunk is full, its availability reduced to 50% (50 h of 100 h).

Over the limit of 90%: Trunk (100%).
One more pumping hour is worth most (estimate, penalties included) on Trunk (483,000 BRL).

Transport cost     87,200 BRL
Penalties       4,210,100 BRL  not money paid: they rank what is out of limits
Total           4,297,300 BRL
Stopped at the time limit: no plan can be better by more than 7,300 BRL (a gap of 0.17%).
Found by the agents' search (adopt); the gap was proved by the prices that bases and links
exchanged.
`, "pt": `Plano de bombeio: week 12
O plano deixa 1 tanque com falta de 250 m³ e 1 trecho acima do limite de ocupação.

  a: b/c, diesel: faltam 250 m³ para a demanda (1.050 m³ abaixo da faixa)
      Não há como trazer mais: Trunk está lotado, com disponibilidade reduzida a 50% (50 h de 100 h).
`} {
		if got := string(rendered(t, reportOn(t, shortWeek(), "", lang).WriteSummary)); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got\n%s\nwant\n%s", lang, got, want)
		}
	}
}

func TestSummaryKeepsControlCharactersOffTheTerminal(t *testing.T) {
	s := shortWeek()
	s.Settings.Name = "week\x1b[2J\n12"
	if got := string(rendered(t, reportOn(t, s, "", "en").WriteSummary)); !strings.HasPrefix(got, "Pumping plan: week [2J 12\n") {
		t.Errorf("got %q", got)
	}
}

func TestALinkBarelyOverTheLimitLooksSo(t *testing.T) {
	s := shortWeek()
	s.Flowrates[0].ForwardRate = 44.443
	if got := string(rendered(t, reportOn(t, s, "", "en").WriteSummary)); !strings.Contains(got, "Over the limit of 90%: Trunk (90.003%).") {
		t.Errorf("got %s", got)
	}
}

func TestEveryCauseAndBreachIsWordedInBothLanguages(t *testing.T) {
	seen := map[string]bool{}
	check := func(sentence string) {
		if len(sentence) < 20 || seen[sentence] || strings.Contains(sentence, "%!") || strings.Contains(sentence, "%%") {
			t.Errorf("blank, repeated or malformed: %q", sentence)
		}
		seen[sentence] = true
	}
	for _, lang := range []string{"en", "pt"} {
		v := reportOn(t, shortWeek(), "", lang).view()
		for _, cause := range []domain.Cause{domain.CutOff, domain.NoRoute, domain.IslandBalance, domain.NetworkBalance, domain.LowWeights, domain.Avoidable} {
			for _, state := range []domain.TankState{domain.Short, domain.AboveBand} {
				check(v.why(domain.Trouble{Cause: cause, Account: domain.Account{State: state}}))
			}
		}
		check(v.why(domain.Trouble{Cause: domain.CoarseLots}))
		for _, barrier := range []domain.Barrier{domain.LinkFull, domain.LinkClosed, domain.Nominated, domain.LotTooLarge,
			domain.AtLimit, domain.OneWay, domain.NotCarried, domain.Border} {
			check(v.why(domain.Trouble{Cause: domain.OtherCompany, Obstacles: []domain.Obstacle{{Barrier: barrier}}}))
		}
		for _, rule := range []domain.Rule{domain.RuleKnownLink, domain.RuleKnownProduct, domain.RuleCarried, domain.RuleWholeLots,
			domain.RuleOpen, domain.RuleDirection, domain.RuleNomination, domain.RuleHours} {
			check(v.breach(domain.Breach{Rule: rule}))
		}
	}
}

func TestDocumentHoldsThePlan(t *testing.T) {
	document := string(rendered(t, reportOn(t, shortWeek(), "", "en").WriteJSON))
	if !json.Valid([]byte(document)) {
		t.Fatalf("not JSON:\n%s", document)
	}
	for _, want := range []string{`"format": 1,`, `"status": "feasible"`, `"objective": 4297300,`, `"lower_bound": 4290000,`, `"gap_money": 7300,`,
		`"transport_cost": 87200,`, `{"balance":1210000,"occupation":100,"shortage":3000000,"total":4210100}`, `"stopped": "time_limit"`,
		`{"link":"Pier","product":"diesel","volume":-1000,"to":"\u003cb\u003ex\u003c/b\u003e","hours":10,"cost":30000}`,
		`{"base":"a: b/c","product":"diesel","closing_stock":-250,`, `"cause":"cut_off","obstacles":[{"link":"Trunk","barrier":"full"}]`} {
		if !strings.Contains(document, want) {
			t.Errorf("no %s in\n%s", want, document)
		}
	}
}

func TestACompanySeesOnlyItsPart(t *testing.T) {
	report := reportOn(t, shortWeek(), "south", "en")
	var document struct {
		Objective            float64
		TransportCost        float64 `json:"transport_cost"`
		Flows, Stocks, Links []map[string]any
		Troubles             []struct{ Cause string }
	}
	if err := json.Unmarshal(rendered(t, report.WriteJSON), &document); err != nil {
		t.Fatal(err)
	}
	if document.Objective != 4297300 || document.TransportCost != 0 || len(document.Stocks) != 1 || len(document.Links) != 0 ||
		len(document.Flows) != 1 || document.Flows[0]["cost"] != nil || document.Troubles[0].Cause != "across_borders" {
		t.Errorf("got %+v", document)
	}
	if headline, _ := report.view().headline(); !strings.Contains(headline, "only this company's") {
		t.Errorf("the headline speaks for the whole network: %s", headline)
	}
	for sheet, rows := range sheetsOf(t, rendered(t, report.WriteWorkbook)) {
		for _, cell := range slices.Concat(rows...) {
			if slices.Contains([]string{"24.6", "49200", "4000", "Spur", "Pier"}, cell) {
				t.Errorf("sheet %s shows the other company's %s", sheet, cell)
			}
		}
	}
}

func TestReportsRepeatByteForByte(t *testing.T) {
	a, b := reportOn(t, shortWeek(), "", "en"), reportOn(t, shortWeek(), "", "en")
	if !bytes.Equal(rendered(t, a.WriteJSON), rendered(t, b.WriteJSON)) {
		t.Error("the documents differ")
	}
	if !bytes.Equal(rendered(t, a.WriteWorkbook), rendered(t, b.WriteWorkbook)) {
		t.Error("the workbooks differ")
	}
}

func TestAGapIsNeverUnderstated(t *testing.T) {
	for want, gap := range map[string][2]float64{"142,301 0.21%": {142300.2, 0.002003}, "896 0.01%": {896, 0.0001}, "0.3 30%": {0.1 + 0.2, 0.1 + 0.2}, "0 0%": {}} {
		if money, share := newWords("en", "").gap(gap[0], gap[1]); money+" "+share != want {
			t.Errorf("%v is shown as %s %s, want %s", gap, money, share, want)
		}
	}
}
