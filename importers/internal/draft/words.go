package draft

import (
	"math"
	"strconv"
	"strings"
)

// Words reads text that is split by white space, and keeps the builder's line up to date.
type Words struct {
	b    *Builder
	rest string
	line int
}

// Words starts on text whose first line has the given number.
func (b *Builder) Words(text string, line int) *Words { return &Words{b, text, line} }

// Next is the next word, or blank at the end.
func (w *Words) Next() string {
	start := 0
	for ; start < len(w.rest) && w.rest[start] <= ' '; start++ {
		if w.rest[start] == '\n' {
			w.line++
		}
	}
	end := start
	for end < len(w.rest) && w.rest[end] > ' ' {
		end++
	}
	word := w.rest[start:end]
	if w.rest = w.rest[end:]; word != "" {
		w.b.Line = w.line
	}
	return word
}

// Peek is the word that Next will return.
func (w *Words) Peek() string {
	ahead := *w
	return ahead.Next()
}

// RestOfLine takes what is left of the current line.
func (w *Words) RestOfLine() string {
	line, _, _ := strings.Cut(w.rest, "\n")
	w.rest = w.rest[len(line):]
	return line
}

// Need is the next word, which must be there. what names it for the fault.
func (w *Words) Need(what string) string {
	word := w.Next()
	if word == "" {
		w.b.Fail("%s is missing; is the file cut short?", what)
	}
	return word
}

// Int reads a whole number from low to high.
func (w *Words) Int(what string, low, high int) int {
	word := w.Need(what)
	n, err := strconv.Atoi(word)
	if err != nil && (n == 0 || strings.Trim(word, "+-0123456789") != "") {
		w.b.Fail("%s must be a whole number, not %q", what, word)
	}
	if err != nil || n < low || n > high {
		w.b.Fail("%s must be from %d to %d, not %s", what, low, high, word)
	}
	return n
}

// Number reads a decimal number, "inf" or "infinity". what names it for the fault.
func (b *Builder) Number(what, word string) float64 {
	x, err := strconv.ParseFloat(word, 64)
	if err != nil || math.IsNaN(x) || strings.ContainsAny(word, "xX_") {
		b.Fail("%s must be a number, not %q", what, word)
	}
	return x
}
