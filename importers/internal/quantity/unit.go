// Package quantity reads numbers and units as planners write them, in English or Portuguese.
package quantity

import (
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/names"
	"golang.org/x/text/currency"
)

// Dimension is what a figure measures.
type Dimension uint8

// The dimensions, each with the unit that a scenario holds it in.
const (
	None   Dimension = iota // text
	Volume                  // m³
	Rate                    // m³/h
	Tariff                  // money per m³
	Share                   // of 1
	Time                    // hours
	Money
	Angle // degrees
	Mass  // known only to be refused
)

// Accepted says which units a dimension takes.
func (d Dimension) Accepted() string {
	return [...]string{
		Volume: "m³, mil m³ (thousand m³), L or bbl",
		Rate:   "a volume per hour or per day, such as m³/h or bbl/d",
		Tariff: "a currency per volume, such as R$/m³ or USD/bbl",
		Share:  "%, or no unit for a share of 1",
		Time:   "hours or days",
		Money:  "a currency",
		Angle:  "degrees",
		Mass:   "",
	}[d]
}

// Unit converts a figure to the scenario's unit. The zero Unit is none, and changes nothing.
type Unit struct {
	Dimension Dimension
	Currency  string // ISO code, if the unit names one
	scale     float64
}

// Percent is the unit of "95%".
var Percent = Unit{Dimension: Share, scale: 0.01}

// Converts reports whether the unit differs from the scenario's.
func (u Unit) Converts() bool { return u.scale != 0 && u.scale != 1 || u.Dimension == Mass }

// Fits reports whether the unit can measure d. A bare currency on a tariff is per m³.
func (u Unit) Fits(d Dimension) bool {
	return u.Dimension == d || u.Dimension == None || u.Dimension == Money && d == Tariff
}

// Convert restates x. It rounds off the last two of a spreadsheet's 15 digits, where a conversion
// leaves its noise, so that 93.894 mil m³ is 93894 m³ exactly.
func (u Unit) Convert(x float64) float64 {
	if !u.Converts() {
		return x
	}
	return Round(x*u.scale, SpreadsheetDigits-2)
}

// barrel is 42 US gallons of 231 cubic inches, in m³.
const barrel = 0.158987294928

var spellings = []struct {
	dimension Dimension
	scale     float64
	words     []string
}{
	{Volume, 1, []string{"m3", "m^3", "cbm", "kl", "metrocubico", "metroscubicos", "cubicmetre", "cubicmetres", "cubicmeter", "cubicmeters"}},
	{Volume, 0.001, []string{"l", "lt", "lts", "litro", "litros", "litre", "litres", "liter", "liters"}},
	{Volume, barrel, []string{"bbl", "bbls", "barril", "barris", "barrel", "barrels"}},
	{Volume, 1000 * barrel, []string{"kbbl"}},
	{Rate, 1, []string{"m3h"}},
	{Rate, 1.0 / 24, []string{"m3d"}},
	{Rate, barrel / 24, []string{"bpd", "bbld"}},
	{Rate, 1000 * barrel / 24, []string{"kbpd"}},
	{Time, 1, []string{"h", "hr", "hrs", "hora", "horas", "hour", "hours"}},
	{Time, 24, []string{"d", "dia", "dias", "day", "days"}},
	{Time, 168, []string{"semana", "semanas", "week", "weeks"}},
	{Share, 0.01, []string{"%", "percent", "pct", "percentual"}},
	{Share, 1, []string{"0-1", "0–1", "fraction", "fracao", "share"}},
	{Angle, 1, []string{"°", "o", "deg", "degrees", "graus", "decimaldegrees", "grausdecimais"}},
	{Money, 1, []string{"$", "currency", "moeda", "money"}},
	{Mass, 1, []string{"t", "kt", "mt", "ton", "tons", "tonne", "tonnes", "tonelada", "toneladas", "kg", "kgs", "lb", "lbs"}},
}

// thousands are the ways to write a thousand before a unit; 103 is the key of 10³.
var thousands = []string{"milharesde", "mil", "thousandsof", "thousand", "x1000", "×1000", "1000", "1,000", "10^3", "103", "'000", "000"}

// ParseUnit reads a unit such as "mil m³/dia". A blank or a dash is no unit.
func ParseUnit(text string) (Unit, bool) {
	key := " " + strings.Trim(names.Key(text), " ()[]") + " "
	if strings.Trim(key, " -–—") == "" {
		return Unit{}, true
	}
	for _, swap := range [][2]string{{" em ", " "}, {" in ", " "}, {" por cento ", "%"}, {" per cent ", "%"}, {" per ", "/"}, {" por ", "/"}, {" ", ""}, {".", ""}} {
		key = strings.ReplaceAll(key, swap[0], swap[1])
	}
	top, bottom, ratio := strings.Cut(key, "/")
	if ratio && top == "" {
		top = "$"
	}
	u, ok := simpleUnit(top)
	if !ok || !ratio {
		return u, ok
	}
	per, ok := simpleUnit(bottom)
	switch {
	case ok && (u.Dimension == Mass || per.Dimension == Mass):
		return Unit{Dimension: Mass}, true
	case u.Dimension == Volume && per.Dimension == Time:
		return Unit{Dimension: Rate, scale: u.scale / per.scale}, true
	case u.Dimension == Money && per.Dimension == Volume:
		return Unit{Dimension: Tariff, Currency: u.Currency, scale: u.scale / per.scale}, true
	}
	return Unit{}, false
}

func simpleUnit(word string) (Unit, bool) {
	scale := 1.0
	for _, prefix := range thousands {
		if rest, found := strings.CutPrefix(word, prefix); found {
			word, scale = rest, 1000
			break
		}
	}
	for _, s := range spellings {
		if slices.Contains(s.words, word) {
			return Unit{Dimension: s.dimension, scale: scale * s.scale}, true
		}
	}
	if code := Currency(word); code != "" {
		return Unit{Dimension: Money, Currency: code, scale: scale}, true
	}
	return Unit{}, false
}

// Currency returns the ISO code of a currency's sign, name or code, or "".
func Currency(text string) string {
	switch key := names.Key(text); key {
	case "r$", "real", "reais":
		return "BRL"
	case "us$", "u$", "dollars", "dolares":
		return "USD"
	case "€", "euro", "euros":
		return "EUR"
	case "£":
		return "GBP"
	case "all", "top", "try", "cup", "mop", "sos", "xxx": // codes that are more often words
	default:
		if unit, err := currency.ParseISO(key); err == nil {
			return unit.String()
		}
	}
	return ""
}
