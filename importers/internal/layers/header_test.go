package layers_test

import (
	"testing"

	"github.com/pipeplan/pipeplan/domain"
)

func balances(text string) files { return files{"balances.csv": text} }
func settings(rows string) files { return files{"settings.csv": "setting,value\n" + rows} }

const thousandRows = "Refinery,diesel,9,0,5,10\nSão Paulo,diesel,0,8,4,8\n"

func TestFindingTheHeader(t *testing.T) {
	runRules(t, []rule{
		{name: "titles with other separators", files: balances("Week 51; final\nBase:,all,Product:,all\n\n" + balancesHeader + balancesRows)},
		{name: "a row of dashes for units", files: balances(balancesHeader + ",,-,-,-,-\n" + balancesRows)},
		{name: "a row of units", files: balances(balancesHeader + ",,mil m³,(mil m³),[1000 m3],thousand m³\n" + thousandRows)},
		{name: "a row of units with a label", files: balances(balancesHeader + "Unidade,,mil m³,mil m³,mil m³,mil m³\n" + thousandRows)},
		{name: "export details that name a column", files: files{"bases.csv": "Empresa;Petro\n\nBase;\nRefinery;\nSão Paulo;\n"}},
		{name: "a row of units with a mass", files: balances(balancesHeader + ",,m³,t,m³,m³\n" + balancesRows), errors: []string{"D1|mass"}},
		{name: "a row of units with an unknown one", files: balances(balancesHeader + ",,m³,gal,m³,m³\n" + balancesRows), errors: []string{"D1|gal|not a known unit"}},
		{name: "units that disagree", errors: []string{"D1|demand"},
			files: balances("base,product,production,demand (m³),opening_stock,capacity\n,,,mil m³,,\n" + balancesRows)},
		{name: "group names", files: balances("Where,,Flows,,Tank,\n" + balancesHeader + balancesRows)},
		{name: "names over two rows",
			files: balances("Base,Produto,Produção,Demanda,Capacidade,Estoque,,\n,,,,,inicial,mínimo,máximo\nRefinery,diesel,9000,0,10000,5000,1,9000\nSão Paulo,diesel,0,8000,8000,4000,,\n"),
			want:  func(s *domain.Scenario) { s.Balances[0].MinStock, s.Balances[0].MaxStock = new(1.0), new(9000.0) }},
		{name: "a merged group that gives the unit", files: balances("base,product,Volumes (mil m³)\n,,production,demand,opening stock,capacity\n" + thousandRows),
			edit: func(b book) {
				b.merge("balances", "A1", "A2")
				b.merge("balances", "B1", "B2")
				b.merge("balances", "C1", "F1")
			}},
		{name: "a merged heading over forward and reverse", files: files{"tariffs.csv": "Trecho,Tarifa (R$/m³)\n,normal,reversa\nMain,12,7"},
			edit: func(b book) { b.merge("tariffs", "A1", "A2"); b.merge("tariffs", "B1", "C1") },
			want: func(s *domain.Scenario) { s.Tariffs[0].ReverseTariff = new(7.0) }},
		{name: "a heading merged over two columns of data", files: files{"tariffs.csv": "link,tariff\nMain,12,7"},
			edit: func(b book) { b.merge("tariffs", "B1", "C1") }, errors: []string{"C1|twice"}},
		{name: "a heading and its data merged alike", files: files{"tariffs.csv": "link,,tariff\nMain,,12"},
			edit: func(b book) { b.merge("tariffs", "A1", "B1"); b.merge("tariffs", "A2", "B2") }},
		{name: "a unit only in a title", files: balances("Valores em mil m³\n\n" + balancesHeader + thousandRows), errors: []string{"A1|mil m|production"}},
		{name: "a title in the usual unit", files: balances("Valores em m³\n\n" + balancesHeader + balancesRows)},
		{name: "a unit for each row", errors: []string{"G3|mil m³|ignored"},
			files: balances("base,product,production,demand,opening_stock,capacity,Unidade\nRefinery,diesel,9000,0,5000,10000,m³\nSão Paulo,diesel,0,8,4,8,mil m³\n")},
		{name: "a header repeated as on a new page", files: balances(balancesHeader + "Refinery,diesel,9000,0,5000,10000\n" + balancesHeader + "São Paulo,diesel,0,8000,4000,8000\n")},
		{name: "no header", files: balances(balancesRows), errors: []string{"A1|no header|capacity"}},
		{name: "no key column", files: balances("base,opening_stock,capacity\nRefinery,1,2\n"), errors: []string{"row 1|no column product"}},
		{name: "a first row with no key is no second header", files: balances(balancesHeader + ",,1,2,3,4\n" + balancesRows), errors: []string{"A2|blank", "B2|blank"}},
	})
}

func TestColumns(t *testing.T) {
	header := func(demand string) files {
		return balances("base,product,production," + demand + ",opening_stock,capacity\n" + balancesRows)
	}
	demand := func(x float64) func(*domain.Scenario) { return func(s *domain.Scenario) { s.Balances[1].Demand = x } }
	rules := []rule{
		{files: header("DEMANDA  [Litros]"), want: demand(8)},
		{files: header("demand_bbl"), want: demand(1271.898359424)},
		{files: header("Demanda em mil m3"), want: demand(8e6)},
		{files: header("demand (m³/d)"), errors: []string{"D1|rate|whole horizon"}},
		{files: header("demand (%)"), errors: []string{"D1|wrong kind"}},
		{files: header("demand %"), errors: []string{"D1|wrong kind"}},
		{files: header("demand kg"), errors: []string{"D1|mass"}},
		{files: header("demand (Mm³)"), errors: []string{"D1|not a known unit"}},
		{files: header("remarks"), want: demand(0), remarks: `ignored 1 column: "remarks"`},
		{files: header(""), want: demand(0), remarks: "D (no heading)"},
		{name: "twice", files: balances("base,product,demanda,demand,opening_stock,capacity\n" + balancesRows), errors: []string{"D1|twice|column C"}},
		{name: "the planner's own column in tonnes", remarks: "demand (t)",
			files: balances("base,product,production,demand (t),demand,opening_stock,capacity\nRefinery,diesel,9000,0,0,5000,10000\nSão Paulo,diesel,0,6800,8000,4000,8000\n")},
		{name: "a near miss of a column that is there", remarks: "demnad",
			files: balances("base,product,production,demand,demnad,opening_stock,capacity\nRefinery,diesel,9000,0,1,5000,10000\nSão Paulo,diesel,0,8000,1,4000,8000\n")},
		{name: "a misspelt required column, once", files: balances("base,product,production,demand,opening_stock,capacty\n" + balancesRows), errors: []string{"F1|capacty|capacity"}},
		{name: "a missing required column, once", files: balances("base,product,opening_stock\nRefinery,diesel,1\nSão Paulo,diesel,1\n"), errors: []string{"no column capacity"}},
		{name: "altitude is no latitude", files: files{"bases.csv": "base,altitude,note\nRefinery,600,a\nSão Paulo,760,b\n"}, remarks: "altitude"},
		{name: "nor is a week a demand, or a product a production", remarks: "Semana|product code",
			layer: balances("base,product,Semana,product code,capacity\nRefinery,diesel,51,D1,10000\n")},
		{name: "a rate per day and a tariff per litre",
			files: files{"flowrates.csv": "link,product,Vazão normal (mil m³ por dia)\nMain,diesel,12\n", "tariffs.csv": "link,tariff (R$/L)\nMain,0.012\n"}},
		{name: "two currencies", files: files{"tariffs.csv": "link,tariff (R$/m³),reverse_tariff (USD/bbl)\nMain,12,2\n"}, errors: []string{"C1|USD|BRL"}},
	}
	for _, near := range []string{"demnad", "demands", "demnad (m³)", "demnad m3", "Demanda prevista", "weekly demand", "Dem.", "demand/day", "demand gal"} {
		rules = append(rules, rule{files: header(near), errors: []string{"D1|" + near + "|is absent"}})
	}
	runRules(t, rules)
}

func TestSettings(t *testing.T) {
	runRules(t, []rule{
		{name: "every one in Portuguese",
			files: files{"Parâmetros.csv": "Parâmetro;Valor\nNome;Semana 51\nMoeda;R$\nHorizonte;120\nLote;50\nFração mínima;30%\nfracao_maxima;0,7\n" +
				"Limite de ocupação (%);85\nPeso de balanço;1.000\nPeso de ocupação;R$ 2.000,50\nPESO DE FALTA;3E+06\n"},
			want: func(s *domain.Scenario) {
				s.Settings = domain.Settings{Name: "Semana 51", Currency: "R$", HorizonHours: 120, Lot: 50, MinStockShare: 0.3, MaxStockShare: 0.7,
					OccupationLimit: 0.85, BalanceWeight: new(1000.0), OccupationWeight: new(2000.5), ShortageWeight: new(3e6)}
			}},
		{name: "units in names", files: settings("horizon (days),5\nlot [mil m³],0.5\n"), want: func(s *domain.Scenario) { s.Settings.HorizonHours, s.Settings.Lot = 120, 500 }},
		{name: "units in values", files: settings("horizonte,5 dias\nlote,500 m³\n"), want: func(s *domain.Scenario) { s.Settings.HorizonHours, s.Settings.Lot = 120, 500 }},
		{name: "units in a column", files: files{"settings.csv": "setting,value,unit\nhorizon,5,d\nlot,0.5,mil m³\nname,,-\n"},
			want: func(s *domain.Scenario) { s.Settings.HorizonHours, s.Settings.Lot = 120, 500 }},
		{name: "a label is no evidence and no number", files: settings("name,1.500\n"), want: func(s *domain.Scenario) { s.Settings.Name = "1.500" }},
		{name: "a blank keeps the default", files: settings("lot,\n")},
		{name: "unknown", files: settings("author,me\nnote,x\n"), remarks: `"author", "note"`},
		{name: "near misses", files: settings("lto,500\nocupation limit,0.8\n"), errors: []string{"A2|lto|lot", "A3|occupation_limit"}},
		{name: "twice", files: settings("lot,50\nLote,60\n"), errors: []string{"A3|twice|row 2"}},
		{name: "mass", files: settings("lot (t),50\n"), errors: []string{"A2|mass"}},
		{name: "out of range", files: settings("name,x\noccupation_limit,90\nlot,0\n"), errors: []string{"B3|90%", "B4|above 0"}},
	})
}
