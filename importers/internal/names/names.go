// Package names decides when two spellings are one name, and when one is a slip for another.
package names

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pipeplan/pipeplan/domain"
	"golang.org/x/text/unicode/norm"
)

// Key is what two spellings of one name share. Letter case, accents, Unicode form, invisible
// characters, the amount of space, and spaces against underscores make no difference to it.
func Key(name string) string {
	if isKey(name) {
		return name
	}
	if !isASCII(name) {
		name = norm.NFKD.String(name)
	}
	var key strings.Builder
	key.Grow(len(name))
	gap := false
	for _, r := range name {
		switch {
		case r == '_' || unicode.IsSpace(r):
			gap = key.Len() > 0
		case isAccent(r) || isInvisible(r):
		default:
			if gap {
				key.WriteByte(' ')
				gap = false
			}
			if r == 'ß' {
				key.WriteString("ss")
			} else {
				key.WriteRune(unicode.ToLower(unicode.ToUpper(r)))
			}
		}
	}
	if key.Len() == 0 {
		return name // "_" is a name, and differs from a blank
	}
	return key.String()
}

func isKey(name string) bool {
	for i := range len(name) {
		if c := name[i]; c <= ' ' || c > '~' || c == '_' || 'A' <= c && c <= 'Z' {
			return false
		}
	}
	return true
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// isAccent leaves out the marks of other scripts, where they tell letters apart.
func isAccent(r rune) bool { return 0x300 <= r && r <= 0x36f }

func isInvisible(r rune) bool { return r == 0 || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) }

// Trim drops the spaces and invisible characters around a text.
func Trim(text string) string {
	if n := len(text); n == 0 || text[0] > ' ' && text[0] <= '~' && text[n-1] > ' ' && text[n-1] <= '~' {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || isInvisible(r) })
}

// OneLine puts a space for each run of line breaks and tabs, as a wrapped cell has.
// It reports false if another control character is left.
func OneLine(text string) (string, bool) {
	if !strings.ContainsFunc(text, unicode.IsControl) {
		return text, true
	}
	text = strings.Join(strings.Fields(text), " ")
	return text, !strings.ContainsFunc(text, unicode.IsControl)
}

// Words splits a name's key at everything that is no letter or digit.
func Words(name string) []string {
	return strings.FieldsFunc(Key(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Squash is a key without gaps or punctuation, by which tables, columns and settings are known.
func Squash(name string) string {
	if key := Key(name); !strings.ContainsFunc(key, func(r rune) bool { return r < 'a' || r > 'z' }) {
		return key
	}
	return strings.Join(Words(name), "")
}

// innocent are common headings that happen to be a letter away from one of ours.
var innocent = []string{"note", "notes", "altitude", "cases", "fase", "fases", "log", "ordem"}

// Typo reports whether typed is name with a slip or, in a long name, two.
func Typo(typed, name string) bool {
	typed, name = singular(Squash(typed)), singular(Squash(name))
	allowed := 2
	switch {
	case len(name) <= 2 || slices.Contains(innocent, typed):
		return false
	case len(name) <= 5 || !strings.HasPrefix(typed, name[:1]): // "semana" is two letters from "demanda"
		allowed = 1
	}
	_, edits := domain.NearestName(typed, []string{name})
	return edits <= allowed
}

// singular undoes the one Portuguese plural that is more than a letter away: "nomeações".
func singular(word string) string {
	if stem, found := strings.CutSuffix(word, "oes"); found {
		return stem + "ao"
	}
	return word
}

// Nearest returns the spelling that is fewest slips from what was typed.
func Nearest(typed string, spellings []string) string {
	edits := func(spelling string) int {
		_, n := domain.NearestName(Squash(typed), []string{Squash(spelling)})
		return n
	}
	return slices.MinFunc(spellings, func(a, b string) int { return edits(a) - edits(b) })
}

// Derives reports whether a word has the stem of a long name, as "disponível" and "unavailability" have.
func Derives(word, name string) bool {
	const stem = 7
	name = Key(name)
	return len(name) >= stem+5 && !strings.Contains(name, " ") && strings.Contains(word, name[:stem])
}

// Mentions reports whether typed has every word of name, whole or cut short, as "Demanda prevista"
// and "estoque mín." do.
func Mentions(typed, name string) bool {
	words := Words(typed)
	for _, wanted := range Words(name) {
		if wanted != "de" && !slices.ContainsFunc(words, func(word string) bool { return Abbreviates(word, wanted) }) {
			return false
		}
	}
	return true
}

// Abbreviates reports whether one word is the other, or its first three letters or more. A product is no production.
func Abbreviates(word, full string) bool {
	return word == full || len(word) >= 3 && strings.HasPrefix(full, word) && word != "product" ||
		(full == "min" || full == "max") && strings.HasPrefix(word, full+"im")
}
