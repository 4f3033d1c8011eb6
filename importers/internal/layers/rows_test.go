package layers_test

import (
	"strings"
	"testing"
	"time"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
	"github.com/xuri/excelize/v2"
)

// renamed is the small network with its last base under another name, in the files and in the result.
func renamed(written, read string) rule {
	r := rule{name: "a base named " + written, files: files{}, want: func(s *domain.Scenario) {
		s.Bases[1].Name, s.Pipelines[0].To, s.Balances[1].Base = read, read, read
	}}
	for name, text := range smallNetwork {
		r.files[name] = strings.ReplaceAll(text, "São Paulo", written)
	}
	return r
}

func TestNames(t *testing.T) {
	numeric := renamed("101", "101")
	numeric.edit = func(b book) { b.set("balances", "A3", "101") }
	runRules(t, []rule{
		renamed("=1+1", "=1+1"), renamed("'=1+1", "=1+1"), renamed("007", "007"), renamed("1.500", "1.500"), renamed("base", "base"),
		renamed(`"a, ""b"""`, `a, "b"`), renamed("\"two\nlines\"", "two lines"), renamed("_", "_"), numeric,
		{name: "sloppy references", files: balances(balancesHeader + " REFINERY\u00a0,Diesel\x00,9000,0,5000,10000\nsa\u0303o__pau\u200blo,ｄｉｅｓｅｌ,0,8000,4000,8000\n")},
		{name: "one name twice", files: files{"bases.csv": "base\nRefinery\nSão Paulo\nSAO PAULO \n"}, errors: []string{"A4|twice|row 3"}},
		{name: "a comma in a file of one column", files: files{"products.csv": "product\ndiesel\nnaphtha, light\n"},
			want: func(s *domain.Scenario) { s.Products = append(s.Products, domain.Product{Name: "naphtha, light"}) }},
		{name: "an error for a name", files: files{"products.csv": "product\ndiesel\n#N/D\n"}, errors: []string{"A3|#N/D"}},
		{name: "a control character", files: files{"products.csv": "product\ndiesel\n\x1b[31mred\n"}, errors: []string{"A3|control"}},
		{name: "a long name", files: files{"products.csv": "product\ndiesel\n" + strings.Repeat("x", 256)}, errors: []string{"A3|255"}},
		{name: "a kind", files: files{"bases.csv": "base,tipo\nRefinery,refnaria\nSão Paulo,AQUAVIARIO\n"}, errors: []string{`B2|nearest is "refinaria"`}},
		{name: "owners", files: files{"bases.csv": "base,owner\nRefinery,Petróleo SA\nSão Paulo,petroleo_sa\n"},
			want: func(s *domain.Scenario) { s.Bases[0].Owner, s.Bases[1].Owner = "Petróleo SA", "Petróleo SA" }},
	})
}

func TestTotals(t *testing.T) {
	both := renamed("Total", "Total")
	both.files["balances.csv"] += "Total,,9000,8000,9000,18000\n"
	both.remarks = "row 4|also a name"
	runRules(t, []rule{
		renamed("Total", "Total"), renamed("Total Santos", "Total Santos"), both,
		{name: "in every table", remarks: "skipped the total", files: files{
			"products.csv": "product\ndiesel\nTotal\n", "bases.csv": "base\nRefinery\nSão Paulo\nTOTAL:\n",
			"pipelines.csv": smallNetwork["pipelines.csv"] + "Total,1,1\n", "flowrates.csv": smallNetwork["flowrates.csv"] + ",Total,500\n",
			"tariffs.csv": smallNetwork["tariffs.csv"] + "Total geral,,12\n", "balances.csv": balancesHeader + balancesRows + "Total,diesel,1,1,1,1\nTotal,,1,1,1,1\n"}},
		{name: "the label in whichever column is first", files: files{"pipelines.csv": "to,from,pipeline\nSão Paulo,Refinery,Main\nTotal,,\n"}},
		{name: "a nameless row of the owner Total", files: files{"bases.csv": "base,kind,owner\nRefinery,,\nSão Paulo,,\n,terminal,Total\n"}, errors: []string{"A4|blank"}},
		{name: "a remark with the word in it", files: balances("base,product,opening_stock,capacity,obs\nRefinery,,1,2,total outage\n"), errors: []string{"B2|blank"}},
		{name: "subtotals", files: balances(balancesHeader + "Refinery,diesel,9000,0,5000,10000\nRefinery Total,,9000,0,5000,10000\nSão Paulo,diesel,0,8000,4000,8000\n")},
		{name: "merged over the keys", files: balances(balancesHeader + balancesRows + "Total,,1,1,1,1"), edit: func(b book) { b.merge("balances", "A4", "B4") }},
		{name: "an owner named Total", files: files{"bases.csv": "base,owner\nRefinery,\nSão Paulo,Total\n"}, want: func(s *domain.Scenario) { s.Bases[1].Owner = "Total" }},
		{name: "a last base named Total that nothing uses yet", files: files{"bases.csv": "base,kind\nRefinery,\nSão Paulo,\nTotal,terminal\n"}, remarks: "Total has no link",
			want: func(s *domain.Scenario) { s.Bases = append(s.Bases, domain.Base{Name: "Total", Kind: "terminal"}) }},
		{name: "a misspelt name with Total in it", files: balances(balancesHeader + balancesRows + "Total Santoss,diesel,1,1,1,1\n"), errors: []string{"A4|no base"}},
		{name: "sums with no label", files: balances(balancesHeader + balancesRows + ",,9000,8000,9000,18000\n"), errors: []string{"A4|blank", "B4|blank"}},
	})
}

func TestDecimalMarks(t *testing.T) {
	tariff := func(text string) files { return files{"tariffs.csv": "link;tariff\nMain;" + text + "\n"} }
	is := func(x float64) func(*domain.Scenario) { return func(s *domain.Scenario) { s.Tariffs[0].Tariff = x } }
	point, comma := importers.ScenarioOptions{Decimal: "point"}, importers.ScenarioOptions{Decimal: "comma"}
	const grouped = "base;product;production;demand;opening_stock;capacity\nRefinery;diesel;9.000;0;5.000;10.000\nSão Paulo;diesel;0;8.000;4.000;8.000\n"
	runRules(t, []rule{
		{files: tariff("13,75"), want: is(13.75)},
		{files: tariff("R$ 1.024,60"), want: is(1024.6)},
		{files: tariff("1.375"), errors: []string{"B2|1.375|1375|--decimal point"}},
		{files: tariff("1.375"), options: point, want: is(1.375)},
		{files: tariff("1.375"), options: comma, want: is(1375)},
		{files: tariff("13.75"), options: comma, errors: []string{"B2|13.75|--decimal comma"}},
		{files: tariff("12%"), errors: []string{"B2|wrong kind"}},
		{name: "settled by another table", files: files{"balances.csv": grouped, "tariffs.csv": "link;tariff\nMain;12,0\n"}, remarks: `"9.000" as 9000|12,0`},
		{name: "one file saved again in Brazil", files: files{"balances.csv": grouped, "tariffs.csv": "link,tariff\nMain,12.0\n"}, errors: []string{"9.000|look like thousands|--decimal"}},
		{name: "one fraction settled by another table", remarks: "only because",
			files: files{"flowrates.csv": "link,product,forward_rate\nMain,diesel,564.705\n", "tariffs.csv": "link,tariff\nMain,12.0\n"},
			want:  func(s *domain.Scenario) { s.Flowrates[0].ForwardRate = 564.705 }},
		{name: "one error for many", files: balances(grouped), errors: []string{"5 more numbers"}},
		{name: "both marks", files: files{"tariffs.csv": "link;tariff;reverse_tariff\nMain;12.5;1,5\n", "settings.csv": "setting,value\nlot,0.5"}, errors: []string{"C2|1,5|decimal point|0.5"}},
		{name: "a layer is not settled by another input", files: tariff("12,0"), layer: tariff("1.375"), errors: []string{"--decimal"}},
		{name: "the option for a layer leaves the others alone", files: tariff("12.0"), layer: tariff("1.375"), options: comma, want: is(1375)},
		{name: "a share has no thousands", layer: files{"pipelines.csv": "pipeline,availability\nMain,1.000\n"}, want: func(s *domain.Scenario) { s.Pipelines[0].Availability = new(1.0) }},
		{name: "stored numbers have no convention", edit: func(b book) { b.set("tariffs", "C2", 1.375); b.set("flowrates", "C2", "500,0") }, want: is(1.375)},
		{name: "a decimal comma in a comma file", files: files{"tariffs.csv": "link,product,tariff\nMain,,13,75\n"}, errors: []string{"row 2|4 fields|quotation"}},
		{name: "the same before a blank", files: files{"tariffs.csv": "link,product,tariff,reverse_tariff\nMain,,13,75,\n"}, errors: []string{"row 2|5 fields"}},
		{name: "a mere separator at the end", files: balances(balancesHeader + strings.ReplaceAll(balancesRows, "\n", ",\n"))},
	})
}

func TestCells(t *testing.T) {
	share := func(heading string, value any, format string) rule {
		return rule{want: func(s *domain.Scenario) { s.Pipelines[0].Availability = new(0.95) }, edit: func(b book) {
			b.set("pipelines", "D1", heading)
			if b.set("pipelines", "D2", value); format != "" {
				b.format("pipelines", "D2", format)
			}
		}}
	}
	demand := func(value any) func(book) { return func(b book) { b.set("balances", "D3", value) } }
	formula := func(text string) func(book) { return func(b book) { b.formula("balances", "D3", text) } }
	runRules(t, []rule{
		share("availability", 0.95, "0%"), share("availability (%)", 0.95, "0.0%"), share("availability (%)", 95, ""), share("availability%", 95, "0.00"),
		share("availability (%)", "95%", ""), share("availability", "95,0 %", ""), share("availability", 95, `0"%"`), share("availability (%)", 95, `0\%`),
		{name: "a fraction under %", files: files{"pipelines.csv": "pipeline,from,to,availability (%)\nMain,Refinery,São Paulo,0.95\n"}, remarks: "D2|only 0.95%",
			want: func(s *domain.Scenario) { s.Pipelines[0].Availability = new(0.0095) }},
		{name: "the value as it was written", files: files{"pipelines.csv": "pipeline,from,to,availability (%)\nMain,Refinery,São Paulo,120\n"}, errors: []string{`D2|"120"`}},
		{name: "display is not value", edit: func(b book) { b.format("balances", "D3", `#,##0, "mil m³"`) }},
		{name: "a percentage for a volume", edit: func(b book) { b.set("balances", "D3", 0.4); b.format("balances", "D3", "0%") }, errors: []string{"D3|percentage"}},
		{edit: demand(time.Date(2026, 5, 3, 0, 0, 0, 0, time.UTC)), errors: []string{"D3|date|2026-05-03"}},
		{edit: demand(true), errors: []string{"D3|TRUE"}},
		{edit: demand("NaN"), errors: []string{"D3|NaN"}},
		{edit: demand("-"), errors: []string{"D3|type 0"}},
		{edit: demand(1e13), errors: []string{"D3|too large"}},
		{name: "a date for a name", edit: func(b book) { b.set("products", "A3", time.Date(2026, 1, 2, 0, 0, 0, 0, time.UTC)) }, errors: []string{"A3|date"}},
		{edit: formula("=2*E3"), remarks: "computed 1 formula"},
		{name: "a chain across sheets", edit: func(b book) {
			b.add("my forecast", "1000,4")
			b.formula("my forecast", "C1", "A1*B1")
			must(b.t, b.SetDefinedName(&excelize.DefinedName{Name: "half", RefersTo: "'my forecast'!$C$1"}))
			b.formula("balances", "D3", "half+SUM('my forecast'!C:C)")
		}},
		{name: "a stored 0 that stands in for a value", edit: func(b book) {
			b.set("balances", "D3", 0)
			must(b.t, b.SetCellFormula("balances", "D3", "2*E3"))
			must(b.t, b.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
		}},
		{edit: formula("1/0"), errors: []string{"D3|#DIV/0!"}},
		{edit: formula("D3+1"), errors: []string{"D3|itself"}},
		{edit: formula("SUM(D:D)"), errors: []string{"D3|itself"}},
		{edit: formula("NOSUCH(1)"), errors: []string{"D3"}},
		{edit: formula("[1]Plan1!A1"), errors: []string{"D3|no stored value"}},
		{name: "an error inside a sum", edit: func(b book) { b.formula("balances", "H9", "1/0"); formula("SUM(H8:H9)")(b) }, errors: []string{"D3|#DIV/0!"}},
		{name: "a text number inside a formula", edit: func(b book) { b.set("balances", "H9", "8.000"); formula("H9*1")(b) }, errors: []string{"D3|H9|as text"}},
		{name: "a formula whose text has two readings", edit: formula(`"8."&"000"`), errors: []string{"D3|8.000|--decimal"}},
		{name: "a formula whose text has one", edit: formula(`"8000"&",0"`)},
		{name: "a formula that nothing reads", edit: func(b book) { b.formula("balances", "H2", "1/0") }},
		{name: "hidden rows and sheets", remarks: "1 hidden row|is hidden", edit: func(b book) {
			must(b.t, b.SetRowVisible("balances", 2, false))
			must(b.t, b.SetSheetVisible("tariffs", false))
		}},
		{name: "a merged number", edit: func(b book) { b.merge("balances", "E2", "E3") }, want: func(s *domain.Scenario) { s.Balances[1].OpeningStock = 5000 }},
	})
}

func TestLayers(t *testing.T) {
	carried := importers.ScenarioOptions{OpeningStocks: map[[2]string]float64{{"REFINERY", "diesel"}: 5000, {"São Paulo", "diesel"}: 4000, {"Gone", "diesel"}: 1}}
	weights := "setting,value\nbalance_weight,1\noccupation_weight,2\nshortage_weight,3\n"
	runRules(t, []rule{
		{name: "keys and one column", layer: balances("produto,base,demanda\nDIESEL,sao paulo,0\ndiesel,Refinery,\n"), want: func(s *domain.Scenario) { s.Balances[1].Demand = 0 }},
		{name: "a required column from a later layer", files: balances("base,product,production,demand,opening_stock\nRefinery,diesel,9000,0,\nSão Paulo,diesel,0,8000,4000\n"),
			layer: balances("base,product,opening_stock,capacity\nRefinery,diesel,5000,10000\nSão Paulo,diesel,,8000\n")},
		{name: "a name declared in a later layer", files: files{"bases.csv": "base\nRefinery\n"}, layer: files{"bases.csv": "base\nSão Paulo\n"}},
		{name: "a bad value that a layer replaces", files: files{"tariffs.csv": "link,tariff\nMain,-1\n"}, layer: files{"tariffs.csv": "link,tariff\nMain,12\n"}},
		{name: "a fault is placed in the layer that gave it", layer: files{"Tarifas.csv": "link,tariff\nMain,-1\n"}, errors: []string{"Tarifas.csv|B2|negative"}},
		{name: "a misspelt key that would add a pipeline", layer: files{"pipelines.csv": "pipeline,availability\nMian,0\n"}, errors: []string{`A2|Mian|from and to|"Main"`}},
		{name: "a misspelt key that would add a tank", layer: balances("base,product,demand\nSão Palo,diesel,1\n"), errors: []string{`A2|"São Paulo"`}},
		{name: "a layer that changes nothing", layer: balances("base,product,consumo\nSão Paulo,diesel,1\n"), remarks: "no figure is read|consumo"},
		{name: "a file known by its columns", layer: files{"outage.csv": "pipeline,availability\nMain,0.5\n"}, remarks: "read as the table pipelines",
			want: func(s *domain.Scenario) { s.Pipelines[0].Availability = new(0.5) }},
		{name: "a file of no table", layer: files{"outage.csv": "link,product\nMain,diesel\n"}, errors: []string{"outage.csv|holds no table"}},
		{name: "carried stocks", options: carried, files: balances("base,product,production,demand,capacity\nRefinery,diesel,9000,0,10000\nSão Paulo,diesel,0,8000,8000\n")},
		{name: "a network alone", options: importers.ScenarioOptions{Partial: true}, files: balances(absent), want: func(s *domain.Scenario) { s.Balances = nil }},
		{name: "a company without its own figures", options: importers.ScenarioOptions{Owner: "COAST"}, errors: []string{"balances"},
			files: files{"settings.csv": weights, "bases.csv": "base,owner\nRefinery,inland\nSão Paulo,coast\n", "flowrates.csv": absent, "tariffs.csv": absent, "balances.csv": absent}},
	})
}

func TestEveryErrorOnce(t *testing.T) {
	runRules(t, []rule{
		{name: "of reading, of fields, of names and of lots together",
			files: files{"balances.csv": balancesHeader + "Refinery,diesel,x,-1,,10000\nSantos,diesel,0,1,1,1\nRefinery,diesel,y,0,0,0\n",
				"nominations.csv": "link,product,min_volume,max_volume\nMain,diesel,150,150\n"},
			errors: []string{`C2|"x"`, "D2|negative", "E2|blank", "A3|Santos", "A4|twice", `C4|"y"`, "nominations.csv|C2|100 and 200|a lot of 50"}},
		{name: "a missing table is not every name in it", files: files{"bases.csv": absent}, errors: []string{"table bases"}},
		{name: "nor is a misspelt one", files: files{"bases.csv": absent, "basse.csv": smallNetwork["bases.csv"]}, errors: []string{"basse|bases"}},
		{name: "nor is an empty one", files: files{"bases.csv": "base\n"}, errors: []string{"bases.csv|no rows"}},
		{name: "missing tariffs are not every flow rate", files: files{"tariffs.csv": absent}, errors: []string{"table tariffs"}},
		{name: "a misspelt link is not also a missing tariff", files: files{"tariffs.csv": "link,tariff\nMian,1\n"}, errors: []string{`Mian|"Main"`}},
		{name: "an unreadable rate is not also an impossible nomination",
			files: files{"flowrates.csv": "link,product,forward_rate\nMain,diesel,?\n", "nominations.csv": "link,product,min_volume\nMain,diesel,100\n"}, errors: []string{"C2|?"}},
		{name: "an unreadable capacity is not also a wrong band", files: balances("base,product,opening_stock,capacity,min_stock\nRefinery,diesel,1,,5\n"), errors: []string{"D2|blank"}},
	})
}
