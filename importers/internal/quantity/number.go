package quantity

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Convention says which mark is the decimal one. The other may group thousands.
type Convention uint8

// The two conventions. They index [Number.Value] and [Number.Valid].
const (
	Point Convention = iota
	Comma
)

func (c Convention) String() string { return [...]string{"point", "comma"}[c] }

// Other is the opposite convention.
func (c Convention) Other() Convention { return 1 - c }

// Number is a text read under each convention.
type Number struct {
	Value [2]float64
	Valid [2]bool
	Unit  Unit // written with it, as in "95%" or "R$ 24,60"
}

// Ambiguous reports whether the conventions give two different numbers, as they do for "57.500".
func (n Number) Ambiguous() bool {
	return n.Valid[Point] && n.Valid[Comma] && n.Value[Point] != n.Value[Comma]
}

// longestNumber is more characters than any number with its unit needs.
const longestNumber = 100

// ParseNumber reads a trimmed text as a figure of dimension d. Shares and angles never reach a
// thousand, so a mark in them is a decimal one. What is not finite is not valid.
func ParseNumber(text string, d Dimension) Number {
	if x, ok := wholeNumber(text); ok {
		return Number{Value: [2]float64{x, x}, Valid: [2]bool{true, true}}
	}
	if len(text) > longestNumber {
		return Number{}
	}
	digits, unit, negative, ok := splitNumber(plainSigns(text))
	if !ok {
		return Number{}
	}
	n := Number{Unit: unit}
	for c, marks := range [2][2]byte{Point: {'.', ','}, Comma: {',', '.'}} {
		x, valid := parseDigits(digits, marks[0], marks[1], d != Share && d != Angle)
		if negative && x != 0 {
			x = -x
		}
		n.Value[c], n.Valid[c] = x, valid
	}
	return n
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func wholeNumber(text string) (float64, bool) {
	if text == "" || len(text) > 15 {
		return 0, false
	}
	var n int64
	for i := range len(text) {
		if !isDigit(text[i]) {
			return 0, false
		}
		n = 10*n + int64(text[i]-'0')
	}
	return float64(n), true
}

// plainSigns rewrites full-width digits, typographic minus signs and no-break spaces in ASCII.
// Superscripts stay as they are, since 10³ is not 103.
func plainSigns(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r < utf8.RuneSelf:
		case r == '−' || r == '–':
			return '-'
		case r == '’':
			return '\''
		case r == 0xa0 || r == 0x2007 || r == 0x2009 || r == 0x202f || 0xff01 <= r && r <= 0xff5e:
			r, _ = utf8.DecodeRuneInString(norm.NFKC.String(string(r)))
		}
		return r
	}, text)
}

// splitNumber takes off what surrounds the digits: a sign or an accountant's brackets, a currency before, a unit after.
func splitNumber(text string) (digits string, unit Unit, negative, ok bool) {
	signs := 0
	if len(text) > 2 && text[0] == '(' && text[len(text)-1] == ')' {
		text, negative, signs = text[1:len(text)-1], true, 1
	}
	start := strings.IndexAny(text, "0123456789.,")
	if start < 0 {
		return "", Unit{}, false, false
	}
	end := start
	for end < len(text) {
		if c := text[end]; isDigit(c) || c == '.' || c == ',' {
			end++
		} else if rest := text[end+1:]; (c == ' ' || c == '\'') && rest != "" && isDigit(rest[0]) {
			end++
		} else if exponent := strings.TrimLeft(rest, "+-"); (c == 'e' || c == 'E') && exponent != "" && isDigit(exponent[0]) {
			end = len(text) - len(exponent)
		} else {
			break
		}
	}
	before, after := text[:start], text[end:]
	negative = negative || strings.Contains(before, "-")
	signs += strings.Count(before, "-") + strings.Count(before, "+")
	ok = signs <= 1
	if before = strings.Trim(before, "+- "); before != "" {
		money, known := simpleUnit(strings.ToLower(before))
		ok = ok && known && money.Dimension == Money
	}
	if written := before + after; ok && written != "" {
		unit, ok = ParseUnit(written)
		ok = ok && unit.Dimension != None
	}
	return text[start:end], unit, negative, ok
}

// parseDigits reads digits, a decimal mark and an exponent. Thousands come in threes after a first
// group that has no leading zero, all with one mark, and never with an exponent.
func parseDigits(text string, decimal, thousand byte, grouped bool) (float64, bool) {
	exponent := ""
	if e := strings.IndexAny(text, "eE"); e >= 0 {
		text, exponent, grouped = text[:e], text[e:], false
	}
	whole, fraction := text, ""
	if i := strings.IndexByte(text, decimal); i >= 0 {
		whole, fraction = text[:i], text[i+1:]
	}
	var buffer [longestNumber + 1]byte
	plain := buffer[:0]
	var mark byte
	run := 0
	for i := range len(whole) {
		c := whole[i]
		switch {
		case isDigit(c):
			plain = append(plain, c)
			run++
		case mark == 0 && grouped && (c == thousand || c == ' ' || c == '\'') && 1 <= run && run <= 3 && whole[0] != '0',
			c == mark && run == 3:
			mark, run = c, 0
		default:
			return 0, false
		}
	}
	if mark != 0 && run != 3 || strings.ContainsAny(fraction, ".,' ") {
		return 0, false
	}
	plain = append(append(append(plain, '.'), fraction...), exponent...)
	x, err := strconv.ParseFloat(string(plain), 64)
	if err != nil || math.IsInf(x, 0) {
		return 0, false
	}
	return x, true
}

// Format writes x with a decimal point, exactly, and so that it has one reading: 24.625 is "24.6250".
func Format(x float64) string {
	if size := math.Abs(x); size >= 1e21 || size != 0 && size < 1e-7 {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if ParseNumber(text, Volume).Ambiguous() {
		text += "0"
	}
	return text
}

// SpreadsheetDigits is how many significant digits a spreadsheet keeps.
const SpreadsheetDigits = 15

// Round rounds x to a number of significant decimal digits.
func Round(x float64, digits int) float64 {
	var text [32]byte
	x, _ = strconv.ParseFloat(string(strconv.AppendFloat(text[:0], x, 'e', digits-1, 64)), 64)
	return x
}
