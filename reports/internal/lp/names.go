package lp

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/pipeplan/pipeplan/domain"
)

// longestLabel keeps a name of two labels under CBC's limit of 100 characters.
const longestLabel = 32

// names are the labels of a network's parts: ASCII letters, digits and underscores, and unique.
type names struct {
	bases, products, links []string
	legend                 []string // for the labels that do not speak for themselves
}

func namesOf(n *domain.Network) names {
	var all names
	all.bases = all.labels("base", len(n.Scenario.Bases), func(i int) string { return n.Scenario.Bases[i].Name })
	all.products = all.labels("product", len(n.Scenario.Products), func(i int) string { return n.Scenario.Products[i].Name })
	all.links = all.labels("link", len(n.Links), func(i int) string { return n.Links[i].Name })
	return all
}

func (all *names) labels(kind string, count int, name func(int) string) []string {
	labels, taken := make([]string, count), map[string]bool{}
	for i := range labels {
		label, plain := plainLabel(name(i))
		if !plain || taken[strings.ToLower(label)] {
			// No plain label holds two underscores in a row.
			label += "__" + strconv.Itoa(i+1)
			all.legend = append(all.legend, fmt.Sprintf("%s %s is %+.16q", kind, label, name(i)))
		}
		labels[i], taken[strings.ToLower(label)] = label, true
	}
	return labels
}

// plainLabel drops accents and joins the words of a name. It is plain if nothing else was lost.
func plainLabel(name string) (label string, plain bool) {
	unaccented := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(name))
	plain = true
	label = strings.Join(strings.FieldsFunc(unaccented, func(r rune) bool {
		kept := r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))
		plain = plain && (kept || strings.ContainsRune(" -_", r))
		return !kept
	}), "_")
	if len(label) > longestLabel {
		return label[:longestLabel], false
	}
	return label, plain && label != ""
}
