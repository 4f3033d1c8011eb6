package domain

import (
	"strconv"
	"strings"
)

// register is the declared names of one kind, each with its index.
type register struct {
	kind    string
	names   []string
	index   map[string]int
	nearest map[string]string // suggestions already worked out
}

// mostSuggestions bounds the searches for a nearest name, each of which reads every name.
const mostSuggestions = 200

func newRegister(kind string, size int) *register {
	return &register{kind: kind, names: make([]string, 0, size), index: make(map[string]int, size), nearest: map[string]string{}}
}

// declare gives the name the next index. If an earlier one has the name, it returns that one's.
func (r *register) declare(name string) (earlier int, repeated bool) {
	if earlier, repeated = r.index[name]; !repeated && name != "" {
		r.index[name] = len(r.names)
	}
	r.names = append(r.names, name)
	return earlier, repeated
}

func (r *register) suggest(name string) string {
	nearest, done := r.nearest[name]
	if !done && len(r.nearest) < mostSuggestions {
		nearest, _ = NearestName(name, r.names)
		r.nearest[name] = nearest
	}
	return nearest
}

func (r *register) unknown(name string) string {
	message := "there is no " + r.kind + " " + quote(name)
	if nearest := r.suggest(name); nearest != "" {
		message += "; the nearest is " + quote(nearest)
	}
	return message
}

func quote(name string) string { return strconv.Quote(name) }

// longestCompared bounds the work of comparing two names.
const longestCompared = 64

// NearestName returns the valid name that is fewest edits from name, and how many. An edit adds,
// drops or changes a letter, or swaps two neighbours; case costs nothing. With no valid name, it returns "".
func NearestName(name string, valid []string) (nearest string, edits int) {
	letters := func(s string) []rune {
		runes := []rune(strings.ToLower(s))
		return runes[:min(len(runes), longestCompared)]
	}
	typed := letters(name)
	for _, candidate := range valid {
		if candidate == "" {
			continue
		}
		if d := editDistance(typed, letters(candidate)); nearest == "" || d < edits {
			nearest, edits = candidate, d
		}
	}
	return nearest, edits
}

func editDistance(a, b []rune) int {
	var rows [3][longestCompared + 1]int
	older, last, next := &rows[0], &rows[1], &rows[2]
	for j := range len(b) + 1 {
		last[j] = j
	}
	for i := range a {
		next[0] = i + 1
		for j := range b {
			change := 1
			if a[i] == b[j] {
				change = 0
			}
			next[j+1] = min(last[j]+change, last[j+1]+1, next[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				next[j+1] = min(next[j+1], older[j-1]+1)
			}
		}
		older, last, next = last, next, older
	}
	return last[len(b)]
}
