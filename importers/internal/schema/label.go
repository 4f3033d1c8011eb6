package schema

import (
	"slices"
	"strings"
	"sync"

	"github.com/pipeplan/pipeplan/importers/internal/names"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
)

// longestLabel is more bytes than any name with its unit has.
const longestLabel = 120

// squashed holds every spelling of each table's and column's name, as [names.Squash] gives it.
var squashed = sync.OnceValue(func() map[*Text][]string {
	spellings := map[*Text][]string{}
	for _, t := range Tables {
		spellings[&t.Name] = []string{t.Name[English], names.Squash(t.Name[Portuguese])}
		for _, c := range slices.Concat(t.Columns, t.Settings) {
			for _, name := range c.spellings() {
				spellings[&c.Name] = append(spellings[&c.Name], names.Squash(name))
			}
		}
	}
	return spellings
})

func (c *Column) spellings() []string { return slices.Concat(c.Name[:], c.Also) }

func named(columns []*Column, name string) *Column {
	name = names.Squash(name)
	for _, c := range columns {
		if slices.Contains(squashed()[&c.Name], name) {
			return c
		}
	}
	return nil
}

// cutBrackets takes out the last bracketed part of a label.
func cutBrackets(label string) (outside, inside string, found bool) {
	open := strings.LastIndexAny(label, "([")
	if open < 0 {
		return label, "", false
	}
	inside, after := label[open+1:], ""
	if end := strings.IndexAny(inside, ")]"); end >= 0 {
		inside, after = inside[:end], inside[end+1:]
	}
	return label[:open] + " " + after, strings.TrimSpace(inside), true
}

// Match finds the column that a heading names, and the text of its unit. What is in brackets is
// taken for a unit whether or not it is one; without brackets, only a known unit is.
func Match(columns []*Column, label string) (column *Column, unit string) {
	if label == "" || len(label) > longestLabel {
		return nil, ""
	}
	if outside, inside, found := cutBrackets(label); found {
		if column = named(columns, label); column != nil && names.Squash(inside) != "" {
			return column, "" // "vazão (reversa)"
		}
		if strings.Contains(outside, "%") {
			inside = strings.TrimSpace("% " + strings.Trim(inside, "%"))
		}
		return named(columns, outside), inside
	}
	if column = named(columns, label); column != nil {
		if strings.Contains(label, "%") {
			return column, "%"
		}
		return column, ""
	}
	words := strings.Fields(names.Key(label))
	for i := len(words) - 1; i > 0; i-- {
		if column = named(columns, strings.Join(words[:i], " ")); column != nil && column.Dimension != quantity.None {
			unit = strings.Join(words[i:], " ")
			if _, known := quantity.ParseUnit(unit); known {
				return column, unit
			}
		}
	}
	return nil, ""
}

// common are words that several names share, so that they point to none by themselves.
var common = []string{"stock", "estoque", "rate", "vazao", "volume", "tariff", "tarifa", "share", "fracao", "weight", "peso", "de", "hours"}

// NearMiss returns the name, of one of the columns, that a label was probably meant to be.
func NearMiss(columns []*Column, label string) (*Column, string) {
	if len(label) > longestLabel {
		return nil, ""
	}
	bare, _, _ := cutBrackets(label)
	words := names.Words(bare)
	typo := func(_ *Column, name string) bool { return names.Typo(bare, name) }
	// Only a figure has a default that could hide the loss of its column.
	reworded := func(c *Column, name string) bool {
		return c.Dimension != quantity.None && (names.Mentions(label, name) || shortens(words, name) || len(words) == 1 && names.Derives(words[0], name) ||
			len(words) > 1 && slices.ContainsFunc(unitless(words), func(start string) bool { return names.Typo(start, name) }))
	}
	for _, near := range []func(*Column, string) bool{typo, reworded} {
		for _, c := range columns {
			if alike := slices.DeleteFunc(c.spellings(), func(name string) bool { return !near(c, name) }); len(alike) > 0 {
				return c, names.Nearest(bare, alike)
			}
		}
	}
	return nil, ""
}

// unitless returns each start of the words that only a unit follows.
func unitless(words []string) (starts []string) {
	for i := 1; i < len(words); i++ {
		if _, known := quantity.ParseUnit(strings.Join(words[i:], " ")); known {
			starts = append(starts, strings.Join(words[:i], " "))
		}
	}
	return starts
}

// shortens reports whether the words are some of a name's, with one that tells it apart, as "reverse" is of reverse_rate.
func shortens(words []string, name string) bool {
	full, telling := names.Words(name), false
	for _, word := range words {
		i := slices.IndexFunc(full, func(f string) bool { return names.Abbreviates(word, f) })
		if i < 0 {
			return false
		}
		telling = telling || !slices.Contains(common, full[i])
	}
	return telling
}

// UnitIn finds a unit that a title or a group's heading gives, as "Volumes em mil m³" and "Stocks (bbl)" do.
func UnitIn(title string) (unit quantity.Unit, text string) {
	if len(title) > 2*longestLabel {
		return quantity.Unit{}, ""
	}
	_, inside, _ := cutBrackets(title)
	candidates := []string{title, inside}
	words := strings.Fields(names.Key(title))
	for i := len(words) - 2; i >= 0; i-- {
		if word := words[i]; word == "em" || word == "in" || strings.HasSuffix(word, ":") && strings.HasPrefix(word, "uni") {
			for end := min(len(words), i+6); end > i+1; end-- {
				candidates = append(candidates, strings.Trim(strings.Join(words[i+1:end], " "), ".,;)"))
			}
		}
	}
	for _, text := range candidates {
		if unit, known := quantity.ParseUnit(text); known && unit.Dimension != quantity.None {
			return unit, strings.Trim(text, "()[]")
		}
	}
	return quantity.Unit{}, ""
}
