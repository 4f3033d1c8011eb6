package domain

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// soundScenario has no fault and no warning. Its pipeline pumps 84,000 m³ a week forward, and half that in reverse.
func soundScenario() *Scenario {
	return &Scenario{
		Settings:  DefaultSettings(),
		Products:  []Product{{"diesel"}, {"jet"}},
		Bases:     []Base{{Name: "Paulínia", Owner: "inland"}, {Name: "Barueri", Owner: "inland"}},
		Pipelines: []Pipeline{{Name: "OPASA", From: "Paulínia", To: "Barueri"}},
		Flowrates: []Flowrate{{"OPASA", "diesel", 500, 250}, {"OPASA", "jet", 500, 0}},
		Tariffs:   []Tariff{{Link: "OPASA", Tariff: 12}},
		Balances: []Balance{
			{Base: "Paulínia", Product: "diesel", Production: 9000, OpeningStock: 5000, Capacity: 10000},
			{Base: "Barueri", Product: "diesel", Demand: 8000, OpeningStock: 4000, Capacity: 8000},
			{Base: "Paulínia", Product: "jet", Production: 700, OpeningStock: 2000, Capacity: 4000},
			{Base: "Barueri", Product: "jet", Demand: 600, OpeningStock: 1000, Capacity: 2000}},
	}
}

// finding is a change to the sound scenario, and the lines that it must bring, each cut short where it ends in "…".
type finding struct {
	change func(*Scenario)
	want   string
}

func (f finding) check(t *testing.T, got Faults) {
	t.Helper()
	lines, wanted := strings.Split(got.Error(), "\n"), strings.Split(f.want, "\n")
	same := len(lines) == len(wanted)
	for i := 0; same && i < len(lines); i++ {
		start, cut := strings.CutSuffix(wanted[i], "…")
		same = lines[i] == start || cut && strings.HasPrefix(lines[i], start)
	}
	if !same {
		t.Errorf("got\n%v\nwant\n%s", got, f.want)
	}
}

func nominating(rows ...Nomination) func(*Scenario) {
	return func(s *Scenario) { s.Nominations = rows }
}

func fixedAt(product string, volume float64) Nomination {
	return Nomination{"OPASA", product, &volume, &volume}
}

func TestFaults(t *testing.T) {
	for _, f := range []finding{
		{func(*Scenario) {}, ""},
		{func(s *Scenario) { s.Balances[1].Capacity = -5 }, "balances, row 2, capacity: -5 is negative"},
		{func(s *Scenario) { s.Balances[0].Demand, s.Tariffs[0].ReverseTariff = math.NaN(), new(math.Inf(1)) },
			"tariffs, row 1, reverse_tariff: +Inf is not a finite number\nbalances, row 1, demand: NaN is not a finite number"},
		{nominating(fixedAt("jet", -2e12)), "nominations, row 1, min_volume: -2000000000000 is too large…\nnominations, row 1, max_volume: …"},
		{func(s *Scenario) { s.Flowrates[0].ForwardRate = 1e-300 }, "flowrates, row 1, forward_rate: 1e-300 is too near 0…"},
		{func(s *Scenario) { s.Settings.Lot = 1e-9 }, "settings, lot: a lot of 1e-09 m³ is too small…"},
		{func(s *Scenario) { s.Settings = Settings{} }, "settings, horizon_hours: 0 must be above 0\nsettings, lot: 0 must be above 0"},
		{func(s *Scenario) { s.Settings.ShortageWeight = new(1e20) }, ""},
		{func(s *Scenario) { s.Bases[0].Kind, s.Bases[1].Latitude = "port", new(-91.0) },
			"bases, row 1, kind: \"port\" is not one of refinery, terminal, marine\nbases, row 2, latitude: -91 is below -90"},
		{func(s *Scenario) { s.Pipelines[0].To = "Barueir" }, `pipelines, row 1, to: there is no base "Barueir"; the nearest is "Barueri"`},
		{func(s *Scenario) { s.Pipelines[0].To = "" }, "pipelines, row 1, to: is blank, and is required"},
		{func(s *Scenario) { s.Pipelines[0].To = "Paulínia" }, "pipelines, row 1, to: OPASA starts and ends at Paulínia…"},
		{func(s *Scenario) { s.Piers = []Pier{{Name: "OPASA", Base: "Barueri"}} }, `piers, row 1, pier: "OPASA" is also a pipeline…`},
		{func(s *Scenario) { s.Piers = []Pier{{Name: "P", Base: "Barueri"}, {Name: "P", Base: "Barueri"}} }, `piers, row 2 and 1, pier: "P" is given twice`},
		{func(s *Scenario) { s.Balances[3].Product = "diesel" }, "balances, row 4 and 2, base: Barueri and diesel are given twice"},
		{func(s *Scenario) { s.Tariffs[0].Product = "jet" }, "flowrates, row 1, link: OPASA has no tariff for diesel;…"},
		{func(s *Scenario) { s.Settings.MaxStockShare = 0.3 }, "settings, max_stock_share: min_stock_share, 0.4, is above max_stock_share, 0.3"},
		{func(s *Scenario) { s.Balances[0].MinStock = new(7000.0) }, "balances, row 1, min_stock: 7000 m³ is above the top of the band, 6000 m³…"},
		{func(s *Scenario) { s.Balances[0].MinStock, s.Balances[0].MaxStock = new(2.0), new(1.0) }, "balances, row 1, min_stock: 2 m³ is above max_stock, 1 m³"},
		{nominating(fixedAt("diesel", 1250)), "nominations, row 1, min_volume: 1250 m³ of diesel on OPASA holds no whole lot of 100 m³ that the link can pump; " +
			"the nearest volumes are 1200 and 1300 m³, and a lot of 50 m³ would fit"},
		{nominating(fixedAt("diesel", -1225), fixedAt("jet", 110)), "nominations, row 1, max_volume: -1225 m³ of diesel on OPASA holds no whole lot of 100 m³ that the link can pump; " +
			"the nearest volumes are -1300 and -1200 m³, and a lot of 5 m³ would fit\nnominations, row 2…"},
		{nominating(Nomination{"OPASA", "diesel", new(90000.0), nil}), "nominations, row 1, min_volume: at least 90000 m³ of diesel on OPASA cannot be met: the link pumps at most 84000 m³ forward…"},
		{nominating(fixedAt("jet", -100)), "nominations, row 1, max_volume: -100 m³ of jet on OPASA cannot be met: the link pumps at most 0 m³ in reverse…"},
		{nominating(Nomination{"OPASA", "jet", new(-100.0), new(-200.0)}), "nominations, row 1, min_volume: -100 m³ of jet on OPASA is above max_volume…"},
		{nominating(fixedAt("diesel", -21000), fixedAt("jet", 42000)), ""},
		{nominating(fixedAt("diesel", -21000), fixedAt("jet", 42100)), "nominations, row 1 and 2, link: the nominations on OPASA together need 168.2 pumping hours, and it has 168…"},
		{func(s *Scenario) { s.Flowrates, s.Nominations = s.Flowrates[:1], []Nomination{fixedAt("jet", 0)} }, "nominations, row 1, product: jet cannot use OPASA…"},
	} {
		s := soundScenario()
		f.change(s)
		_, err := s.Network()
		faults, _ := errors.AsType[Faults](err)
		f.check(t, faults)
	}
}

func TestFaultsOfACompanysView(t *testing.T) {
	s := soundScenario()
	s.Bases[1].Owner, s.Settings.BalanceWeight, s.Settings.ShortageWeight = "", new(1.0), new(0.0)
	_, err := s.NetworkOf("inlnad")
	faults, _ := errors.AsType[Faults](err)
	finding{want: "bases, row 2, owner: Barueri has no owner…\n" + `bases, owner: there is no owner "inlnad"; the nearest is "inland"` +
		"\nsettings, occupation_weight: is not given…"}.check(t, faults)
}

func TestNominationsPassExactlyWhenSomePlanKeepsThem(t *testing.T) {
	random, passed := rand.New(rand.NewPCG(3, 4)), 0
	const trials, lot = 400, 10000
	for range trials {
		s := soundScenario()
		s.Settings.Lot = lot
		free, _ := s.Network()
		var bounds [2][2]float64
		for i, product := range s.Products {
			bounds[i][0] = float64(1000 * (random.IntN(120) - 50))
			bounds[i][1] = bounds[i][0] + float64(1000*random.IntN(25))
			s.Nominations = append(s.Nominations, Nomination{"OPASA", product.Name, &bounds[i][0], &bounds[i][1]})
		}
		keeps := func(i, lots int) bool { return bounds[i][0] <= float64(lots*lot) && float64(lots*lot) <= bounds[i][1] }
		possible := false
		for diesel := -10; diesel <= 10; diesel++ {
			for jet := -10; jet <= 10; jet++ {
				possible = possible || keeps(0, diesel) && keeps(1, jet) && free.Evaluate([]int{diesel, jet}).Valid()
			}
		}
		if _, err := s.Network(); (err == nil) != possible {
			t.Fatalf("%v: a plan is possible: %v; got %v", bounds, possible, err)
		} else if err == nil {
			passed++
		}
	}
	if passed < trials/10 || passed > trials*9/10 {
		t.Errorf("%d of %d passed, which tests one side only", passed, trials)
	}
}

func TestNearestName(t *testing.T) {
	valid := []string{"", "Santos", "Barueri", "São Sebastião"}
	for name, want := range map[string]int{"barueri": 0, "Barueir": 1, "Baruer": 1, "Barruerri": 2} {
		if nearest, edits := NearestName(name, valid); nearest != "Barueri" || edits != want {
			t.Errorf("%s: got %s at %d, want Barueri at %d", name, nearest, edits, want)
		}
	}
}
