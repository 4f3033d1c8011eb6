package quantity

import (
	"math"
	"regexp"
	"strconv"
	"testing"
)

var none = math.NaN()

func TestParseNumber(t *testing.T) {
	for text, want := range map[string][2]float64{ // with a decimal point, and with a decimal comma
		"13,75": {none, 13.75}, "13.75": {13.75, none}, "57.500": {57.5, 57500}, "1,375": {1375, 1.375}, "0.125": {0.125, none},
		"1234.567": {1234.567, none}, "1.234.567": {none, 1234567}, "1,234.5": {1234.5, none}, "1.234,5": {none, 1234.5},
		"1 234": {1234, 1234}, "1\u202f234,5": {none, 1234.5}, "1 234.567": {1234.567, none}, "1'234.5": {1234.5, none},
		"1.5e-05": {1.5e-5, none}, "1,5E-05": {none, 1.5e-5}, "1.500E+3": {1500, none}, "2e3": {2000, 2000},
		"R$ 24,60": {none, 24.6}, "-R$ 5": {-5, -5}, "R$ -5": {-5, -5}, "US$5": {5, 5}, "24,60 €": {none, 24.6}, "5EUR": {5, 5}, "95%": {95, 95},
		"(1 000)": {-1000, -1000}, "−5": {-5, -5}, "+5": {5, 5}, ".5": {0.5, none}, ",5": {none, 0.5}, "5.": {5, none}, "１２": {12, 12}, "007": {7, 7},
	} {
		n := ParseNumber(text, Volume)
		for c := range want {
			if n.Valid[c] == math.IsNaN(want[c]) || n.Valid[c] && n.Value[c] != want[c] {
				t.Errorf("%q with a decimal %s: got %v (%v), want %v", text, Convention(c), n.Value[c], n.Valid[c], want[c])
			}
		}
	}
	for _, text := range []string{"", "-", ".", "n/a", "NaN", "Inf", "1e999", "0x10", "1_000", "1,23,456", "12 34", "1.2.3", "1.234 567", "--5", "(-5)", "5-",
		"5 - 6", "1/2", "3/5/2026", "12:30", "~5", ">5", "about 5", "all 5", "10³", "5 mil", "5k", "1e", "1e+-5", "1e5e5", "1e1.5", "½", "5*"} {
		if n := ParseNumber(text, Volume); n.Valid != [2]bool{} {
			t.Errorf("%q is read as %v", text, n.Value)
		}
	}
}

func TestParseUnit(t *testing.T) {
	for text, want := range map[string]struct {
		dimension Dimension
		of1000    float64
	}{
		"m³": {Volume, 1000}, "MIL M3": {Volume, 1e6}, "10³ m³": {Volume, 1e6}, "1.000 m³": {Volume, 1e6}, "litros": {Volume, 1}, "bbl": {Volume, 158.987294928},
		"m³ por hora": {Rate, 1000}, "L/h": {Rate, 1}, "bpd": {Rate, 6.624470622}, "R$/m³": {Tariff, 1000}, "usd per L": {Tariff, 1e6}, "R$/mil m³": {Tariff, 1},
		"%": {Share, 10}, "por cento": {Share, 10}, "dias": {Time, 24000}, "t": {Mass, 1000}, "-": {None, 1000},
	} {
		if unit, known := ParseUnit(text); !known || unit.Dimension != want.dimension || unit.Convert(1000) != want.of1000 {
			t.Errorf("%q: got %+v (%v), which makes %v of 1000; want %v", text, unit, known, unit.Convert(1000), want)
		}
	}
	for _, text := range []string{"Mm³", "Mbbl", "mL", "km³", "gal", "m", "m²", "mil", "m³/s", "m³/mês", "h/m³", "m³/h/d", "m³/", "milhões de m³"} {
		if unit, known := ParseUnit(text); known {
			t.Errorf("%q is read as %+v", text, unit)
		}
	}
}

func FuzzParseNumber(f *testing.F) {
	for _, seed := range []string{"1.234,5", "R$ -24,60", "1,5E-05", "(1 000)", "95 %", "57.500", "１２ m³"} {
		f.Add(seed)
	}
	plain := regexp.MustCompile(`^-?\d{1,20}(\.\d{1,20})?([eE][-+]?\d\d?)?$`)
	f.Fuzz(func(t *testing.T, text string) {
		n := ParseNumber(text, Volume)
		if want, _ := strconv.ParseFloat(text, 64); plain.MatchString(text) && (!n.Valid[Point] || n.Value[Point] != want) {
			t.Fatalf("%q: got %+v, want %v", text, n, want)
		}
		if ratio := n.Value[Point] / n.Value[Comma]; n.Ambiguous() && math.Abs(math.Abs(math.Log10(ratio))-3) > 1e-9 {
			t.Fatalf("%q: the two readings %v are not a thousand apart", text, n.Value)
		}
		for c, x := range n.Value {
			if again := ParseNumber(Format(x), Volume); n.Valid[c] && (!again.Valid[Point] || again.Value[Point] != x || again.Ambiguous()) {
				t.Fatalf("%q: %v is written %q, which reads as %+v", text, x, Format(x), again)
			}
		}
	})
}
