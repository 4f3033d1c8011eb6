package layers_test

import (
	"testing"

	"github.com/xuri/excelize/v2"
)

// withForecast gives the demand of 8000 by a formula that has no stored value, over a sheet of figures.
func withForecast(formula string) func(book) {
	return func(b book) {
		must(b.t, b.SetDefinedName(&excelize.DefinedName{Name: "table", RefersTo: "balances!$J$1:$K$3"}))
		for cell, value := range map[string]any{"J1": "a", "K1": 1000, "J2": "ab", "K2": 8000, "J3": "a", "K3": 7000} {
			b.set("balances", cell, value)
		}
		b.formula("balances", "D3", formula)
	}
}

// formulasOf8000 are formulas that excelize alone gets wrong, or cannot compute.
var formulasOf8000 = []string{
	`+K2`, `sum(K1,K3)`, `VLOOKUP("ab",J1:K3,2,)`, `VLOOKUP("ab",table,2,)`, `IF(Z9="",8000,1)`, `IF(""<>Z9,1,8000)`, `IF(K2="",1,K2)`,
	`ROUNDUP(1000*1.1,-2)+6900`, `INT(4.35*100)+7565`, `ROUNDDOWN(0.3,1)*10+7997`, `CEILING(1000*1.1,100)+6900`, `ROUNDUP(INT(K2),0)`,
	`IF(Z9="",SUMIF(J1:J3,"a",K1:K3),"say ""no""")`, `SUBTOTAL(9,K1,K3)`,
}

func TestFormulasAreComputedAsInASpreadsheet(t *testing.T) {
	var rules []rule
	for _, formula := range formulasOf8000 {
		rules = append(rules, rule{name: formula, edit: withForecast(formula)})
	}
	runRules(t, append(rules, rule{name: "shared formulas", edit: func(b book) {
		b.set("balances", "H2", 0)
		b.set("balances", "H3", 8000)
		must(b.t, b.SetCellValue("balances", "D3", nil))
		b.formula("balances", "D2", "0")
		must(b.t, b.SetCellFormula("balances", "D2", `IF(I2="",H2,1)`, excelize.FormulaOpts{Type: new(excelize.STCellFormulaTypeShared), Ref: new("D2:D3")}))
	}}))
}

func TestFormulasThatWouldBeMisreadAreRefused(t *testing.T) {
	var rules []rule
	for formula, why := range map[string]string{
		`SUMPRODUCT((J1:J3="a")*K1:K3)`: "J1:J3 as an array",
		`SUM(IF(J1:J3="a",K1:K3))`:      "J1:J3 as an array",
		`K:K`:                           "K:K as an array",
		`SUM((K1,K3))`:                  "joins or intersects",
		`SUMIF(J1:J3,"a",K1)`:           "differ in size",
		`INDEX(J1:K3,,2)`:               "argument of INDEX empty",
	} {
		rules = append(rules, rule{name: formula, edit: withForecast(formula), errors: []string{"D3|save it|" + why}})
	}
	runRules(t, append(rules, rule{name: "a subtotal of subtotals", errors: []string{"D3|SUBTOTAL"}, edit: func(b book) {
		withForecast("SUBTOTAL(9,K2:K3)")(b)
		b.formula("balances", "K3", "subtotal(9,K2)")
	}}))
}
