package reports

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/number"
)

// words writes phrases and numbers in a report's language. Each phrase stands beside its
// translation where it is used, so neither can be changed or added without the other.
type words struct {
	portuguese bool
	currency   string // a label; may be blank
	printer    *message.Printer
}

func newWords(lang, currency string) words {
	if lang == "pt" {
		return words{true, currency, message.NewPrinter(language.BrazilianPortuguese)}
	}
	return words{false, currency, message.NewPrinter(language.English)}
}

// say picks the English or the Portuguese phrase, and fills it in if there are arguments.
func (w words) say(english, portuguese string, args ...any) string {
	phrase := english
	if w.portuguese {
		phrase = portuguese
	}
	if len(args) == 0 {
		return phrase
	}
	return fmt.Sprintf(phrase, args...)
}

// number has thousands separators, and at most so many decimals.
func (w words) number(x float64, decimals int) string {
	if math.Abs(x) < 0.5*math.Pow10(-decimals) {
		x = 0 // never "-0"
	}
	return w.printer.Sprint(number.Decimal(x, number.MaxFractionDigits(decimals)))
}

// figure keeps at least four significant digits, and every whole one.
func (w words) figure(x float64) string { return w.number(x, decimalsFor(x)) }

func decimalsFor(x float64) int {
	if x == 0 {
		return 0
	}
	return min(max(3-int(math.Floor(math.Log10(math.Abs(x)))), 0), 8)
}

// roughly keeps three significant digits, which is all that an estimate has.
func roughly(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64)
	return x
}

func (w words) count(n int) string { return w.number(float64(n), 0) }

// counted is a count with its noun, such as "1 tank" or "2 tanks".
func (w words) counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return w.count(n) + " " + many
}

func (w words) tanks(n int) string {
	return w.counted(n, w.say("tank", "tanque"), w.say("tanks", "tanques"))
}

func (w words) links(n int) string {
	return w.counted(n, w.say("link", "trecho"), w.say("links", "trechos"))
}

func (w words) volume(m3 float64) string { return w.figure(m3) + " m³" }

func (w words) hours(h float64) string { return w.number(h, 1) + " h" }

func (w words) percent(share float64) string { return w.number(100*share, 1) + "%" }

// gap gives a gap in money, and as a share to two digits. Both are rounded up, so that they stay proven.
func (w words) gap(money, share float64) (string, string) {
	up := func(x float64, decimals int) float64 {
		return math.Ceil(x*math.Pow10(decimals)-1e-6) / math.Pow10(decimals)
	}
	decimals := max(decimalsFor(100*share)-2, 1)
	return w.money(up(money, decimalsFor(money))), w.number(up(100*share, decimals), decimals) + "%"
}

func (w words) money(amount float64) string {
	return strings.TrimSpace(w.figure(amount) + " " + w.currency)
}

// inMoney adds the currency to a heading, with a unit such as "/m³": "Tariff (BRL/m³)".
func (w words) inMoney(heading, per string) string {
	switch {
	case w.currency != "":
		return heading + " (" + w.currency + per + ")"
	case per != "":
		return heading + " (" + w.say("per ", "por ") + per[1:] + ")"
	}
	return heading
}

// list joins at most so many items as prose, and counts the others.
func (w words) list(items []string, most int) string {
	if len(items) > most {
		items = append(items[:most:most], w.say("%s more", "mais %s", w.count(len(items)-most)))
	}
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + w.say(" and ", " e ") + items[last]
}

// more stands for the rows that a short list leaves out.
func (w words) more(n int) string { return w.say("… and %s more", "… e mais %s", w.count(n)) }
