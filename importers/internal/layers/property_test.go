package layers_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
)

// awkward are names that spreadsheets, CSV or a reader's own rules are apt to spoil.
var awkward = []string{"São Sebastião", "Total", "=1+1", "007", "1.500", `a, "b"; c;`, "<b>x</b> & y", "@home", "-5", "Érico_Açu", "TRUE", "1-2", "d'Oeste", "12"}

// randomScenario is valid, with figures of at most ten digits.
func randomScenario(r *rand.Rand) *domain.Scenario {
	pool := func() func() string {
		order, next := r.Perm(2*len(awkward)), 0
		return func() string {
			if next++; order[next] < len(awkward) {
				return awkward[order[next]]
			}
			return "Name " + strconv.Itoa(order[next])
		}
	}
	figure := func(most int) float64 {
		places := pick(r, 1, 1, 10, 1000)
		return float64(r.IntN(most*places)) / float64(places)
	}
	maybe := func(x float64) *float64 { return pick(r, &x, nil) }
	share := func() float64 { return float64(500+r.IntN(501)) / 1000 }
	s := &domain.Scenario{Settings: domain.Settings{Name: pick(r, append(awkward, "")...), Currency: pick(r, "", "BRL"), HorizonHours: 24 + figure(200),
		Lot: pick(r, 0.125, 1, 100, 1000), MinStockShare: 0.25, MaxStockShare: share(), OccupationLimit: share(),
		BalanceWeight: maybe(figure(1e7)), OccupationWeight: maybe(figure(1e7)), ShortageWeight: maybe(figure(1e7))}}
	productName, baseName, linkName := pool(), pool(), pool()
	for range 1 + r.IntN(3) {
		s.Products = append(s.Products, domain.Product{Name: productName()})
	}
	for i := range 2 + r.IntN(4) {
		base := domain.Base{Name: baseName(), Kind: pick(r, "", "refinery", "terminal", "marine"), Owner: pick(r, "", "Total", "Cia Ação"),
			Latitude: maybe(-figure(90)), Longitude: maybe(figure(180))}
		if s.Bases = append(s.Bases, base); i > 0 {
			s.Pipelines = append(s.Pipelines, domain.Pipeline{Name: linkName(), From: s.Bases[r.IntN(i)].Name, To: base.Name, Availability: maybe(share()), Owner: pick(r, "", "Total")})
		}
		if r.IntN(3) == 0 {
			s.Piers = append(s.Piers, domain.Pier{Name: linkName(), Base: base.Name, Availability: maybe(share())})
		}
		for _, product := range s.Products {
			row := domain.Balance{Base: base.Name, Product: product.Name, Production: pick(r, 0, figure(1e6)), Demand: figure(1e5), OpeningStock: figure(1e5), Capacity: figure(1e7)}
			if r.IntN(3) == 0 {
				row.MinStock, row.MaxStock = new(figure(1000)), new(float64(1000+r.IntN(1e5)))
			}
			s.Balances = append(s.Balances, row)
		}
	}
	s.Settings.HorizonHours = float64(int(s.Settings.HorizonHours))
	addLanes := func(link string) {
		s.Tariffs = append(s.Tariffs, domain.Tariff{Link: link, Tariff: figure(2000), ReverseTariff: maybe(figure(50))})
		for _, product := range s.Products {
			s.Flowrates = append(s.Flowrates, domain.Flowrate{Link: link, Product: product.Name, ForwardRate: figure(3000), ReverseRate: pick(r, 0, figure(3000))})
			if r.IntN(4) == 0 {
				s.Tariffs = append(s.Tariffs, domain.Tariff{Link: link, Product: product.Name, Tariff: figure(50)})
			}
			if r.IntN(4) == 0 {
				s.Nominations = append(s.Nominations, domain.Nomination{Link: link, Product: product.Name, MinVolume: maybe(-figure(1e5)), MaxVolume: maybe(figure(1e5))})
			}
		}
	}
	for _, p := range s.Pipelines {
		addLanes(p.Name)
	}
	for _, p := range s.Piers {
		addLanes(p.Name)
	}
	return s
}

func tabulate[Row any](name string, keys int, headings string, rows []Row, cells func(Row) []any) table {
	tb := table{name: name, keys: keys, headings: strings.Split(headings, ", ")}
	for _, row := range rows {
		values := cells(row)
		for i, value := range values {
			if x, optional := value.(*float64); optional && x != nil {
				values[i] = *x
			} else if optional || value == "" || value == reference("") {
				values[i] = nil
			}
		}
		tb.rows = append(tb.rows, values)
	}
	return tb
}

func tablesOf(s *domain.Scenario, r *rand.Rand) []table {
	const lane, availability = "link/trecho/name, product/produto/name, ", "availability/disponibilidade/share"
	set := s.Settings
	kinds := map[string]string{"refinery": "refinaria", "terminal": "terminal", "marine": "aquaviário"}
	return []table{
		tabulate(settingsName, 1, "setting/parâmetro/name, value/valor/name", [][]any{
			{"name/nome/name", set.Name}, {"currency/moeda/name", set.Currency}, {"horizon_hours/horizonte/time", set.HorizonHours}, {"lot/lote/volume", set.Lot},
			{"min_stock_share/fração mínima/share", set.MinStockShare}, {"max_stock_share/fração máxima/share", set.MaxStockShare},
			{"occupation_limit/limite de ocupação/share", set.OccupationLimit}, {"balance_weight/peso de balanço/plain", set.BalanceWeight},
			{"occupation_weight/peso de ocupação/plain", set.OccupationWeight}, {"shortage_weight/peso de falta/plain", set.ShortageWeight},
		}, slices.Clone[[]any]),
		tabulate("products/produtos/name", 1, "product/produto/name", s.Products, func(p domain.Product) []any { return []any{p.Name} }),
		tabulate("bases/bases/name", 1, "base/base/name, kind/tipo/name, owner/empresa/name, latitude/latitude/plain, longitude/longitude/plain", s.Bases,
			func(b domain.Base) []any {
				return []any{b.Name, reference(pick(r, b.Kind, kinds[b.Kind])), b.Owner, b.Latitude, b.Longitude}
			}),
		tabulate("pipelines/dutos/name", 1, "pipeline/duto/name, from/origem/name, to/destino/name, "+availability+", owner/empresa/name", s.Pipelines,
			func(p domain.Pipeline) []any {
				return []any{p.Name, reference(p.From), reference(p.To), p.Availability, p.Owner}
			}),
		tabulate("piers/píeres/name", 1, "pier/píer/name, base/base/name, "+availability, s.Piers,
			func(p domain.Pier) []any { return []any{p.Name, reference(p.Base), p.Availability} }),
		tabulate("flowrates/vazões/name", 2, lane+"forward_rate/vazão normal/rate, reverse_rate/vazão reversa/rate", s.Flowrates,
			func(f domain.Flowrate) []any {
				return []any{reference(f.Link), reference(f.Product), f.ForwardRate, f.ReverseRate}
			}),
		tabulate(tariffsName, 2, lane+"tariff/tarifa/tariff, reverse_tariff/tarifa reversa/tariff", s.Tariffs,
			func(t domain.Tariff) []any {
				return []any{reference(t.Link), reference(t.Product), t.Tariff, t.ReverseTariff}
			}),
		tabulate("balances/balanços/name", 2, "base/base/name, product/produto/name, production/produção/volume, demand/demanda/volume, "+
			"opening_stock/estoque inicial/volume, capacity/capacidade/volume, min_stock/estoque mínimo/volume, max_stock/estoque máximo/volume", s.Balances,
			func(b domain.Balance) []any {
				return []any{reference(b.Base), reference(b.Product), b.Production, b.Demand, b.OpeningStock, b.Capacity, b.MinStock, b.MaxStock}
			}),
		tabulate("nominations/nomeações/name", 2, lane+"min_volume/volume mínimo/volume, max_volume/volume máximo/volume", s.Nominations,
			func(n domain.Nomination) []any {
				return []any{reference(n.Link), reference(n.Product), n.MinVolume, n.MaxVolume}
			}),
	}
}

// splitIntoLayers moves some figures to a second layer, and leaves a blank or a wrong figure in the first.
func splitIntoLayers(tables []table, r *rand.Rand) (second []table) {
	for _, tb := range tables {
		over := table{name: tb.name, keys: tb.keys, headings: tb.headings}
		for _, row := range tb.rows {
			moved := make([]any, len(row))
			copy(moved, row[:tb.keys])
			for i, value := range row {
				if _, isNumber := value.(float64); isNumber && r.IntN(4) == 0 {
					moved[i], row[i] = value, pick[any](r, nil, 0.5)
				}
			}
			if slices.ContainsFunc(moved[tb.keys:], func(value any) bool { return value != nil }) {
				over.rows = append(over.rows, moved)
			}
		}
		r.Shuffle(len(over.rows), func(i, j int) { over.rows[i], over.rows[j] = over.rows[j], over.rows[i] })
		second = append(second, over)
	}
	return second
}

// eachSeed runs a test on many seeds, and on PIPEPLAN_SEEDS of them if that is set.
func eachSeed(t *testing.T, seeds int, test func(*testing.T, *rand.Rand)) {
	if n, err := strconv.Atoi(os.Getenv("PIPEPLAN_SEEDS")); err == nil {
		seeds = n
	}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, rand.New(rand.NewPCG(uint64(seed), 0))) })
	}
}

func TestAnyScenarioInAnyFormReadsBack(t *testing.T) {
	eachSeed(t, 120, func(t *testing.T, r *rand.Rand) {
		want := randomScenario(r)
		inputs := [][]table{tablesOf(want, r)}
		if r.IntN(3) == 0 {
			inputs = append(inputs, splitIntoLayers(inputs[0], r))
		}
		var paths []string
		comma := r.IntN(2) == 0
		for _, tables := range inputs {
			paths = append(paths, (&saver{Rand: r, t: t, workbook: r.IntN(3) == 0, comma: comma, latin: r.IntN(4) == 0}).save(tables))
		}
		in, err := importers.ReadScenario(paths, importers.ScenarioOptions{})
		if err != nil && strings.Contains(err.Error(), "say which with --decimal") { // by chance, two readings remain
			in, err = importers.ReadScenario(paths, importers.ScenarioOptions{Decimal: map[bool]string{false: "point", true: "comma"}[comma]})
		}
		must(t, err)
		wantScenario(t, in.Scenario, want)
	})
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	eachSeed(t, 12, func(t *testing.T, r *rand.Rand) {
		want := randomScenario(r)
		want.Balances[0].Demand, want.Tariffs[0].Tariff = 93894.1234567891, 1.23456789012345e-8
		want.Products = append(want.Products, domain.Product{Name: "'=kept"}, domain.Product{Name: "_x0041_"}, domain.Product{Name: pick(r, "Soma", "Sum", "x;")})
		csv, err := importers.ScenarioCSV(want)
		must(t, err)
		if bytes.Contains(csv["bases.csv"], []byte("\n=")) || bytes.Contains(csv["products.csv"], []byte("\n@")) {
			t.Errorf("a name would run as a formula:\n%s%s", csv["bases.csv"], csv["products.csv"])
		}
		in, err := importers.ReadScenario([]string{writeFolder(t, csv)}, importers.ScenarioOptions{})
		must(t, err)
		wantScenario(t, in.Scenario, want)

		var workbook bytes.Buffer
		must(t, importers.WriteTemplate(&workbook, want, pick(r, "en", "pt")))
		in, err = readBytes(t, "week.xlsx", workbook.Bytes())
		must(t, err)
		wantScenario(t, in.Scenario, want)
		if len(in.Notes) > 0 {
			t.Errorf("the template reads with notes: %q", in.Notes)
		}
	})
}

func TestEmptyTemplateChangesNothingAsALayer(t *testing.T) {
	var workbook bytes.Buffer
	must(t, importers.WriteTemplate(&workbook, nil, "pt"))
	rule{files: settings("lot,50\n"), layer: files{"empty.xlsx": workbook.String()}, want: func(s *domain.Scenario) { s.Settings.Lot = 50 }}.run(t)
}
