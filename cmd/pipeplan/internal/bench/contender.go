package bench

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pipeplan/pipeplan/model"
	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

// Contender is an algorithm with its settings.
type Contender struct {
	Label     string
	algorithm string
	settings  map[string]string // those of [Settings], and the algorithm's own options
}

// Setting is a choice that every algorithm takes. Each means what the flag of `solve` or `plan` does.
type Setting struct{ Name, Usage string }

// Settings may be given to one contender, or to all.
var Settings = []Setting{
	{"order", "rank the variables by `ORDER`, as in solve or plan"},
	{"structure", "arrange the variables in a `SHAPE`: tree or chain"},
	{"gap", "stop once the result is proven within this `SHARE` of the optimum"},
	{"error-bound", "or within this `COST`; for problems"},
	{"preprocess", "`STEP` before the search: prices, paper or none; for scenarios"},
	{"values", "`ORDER` of each variable's values: alternating or increasing; for scenarios"},
	{"delay", "hold each message back by up to `MAX_CYCLES`, at random"},
	{"loss", "lose each message with probability `P`"},
	{"corrupt", "damage each message with probability `P`"},
}

// ParseContenders reads lists such as "abt,abt-do:heuristic=nogood,order=input". A contender takes
// each shared setting that it does not give itself, and each shared option that its algorithm has.
func ParseContenders(lists []string, shared map[string]string) ([]Contender, error) {
	var contenders []Contender
	used := map[string]bool{}
	for _, list := range lists {
		for _, text := range splitList(list) {
			c, err := parseContender(text)
			if err != nil {
				return nil, fmt.Errorf("--algorithm %q: %w", text, err)
			}
			for name, value := range shared {
				if c.hasOption(name, value) || isSetting(name) {
					used[name], c.settings[name] = true, cmp.Or(c.settings[name], value)
				}
			}
			contenders = append(contenders, c)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(shared)) {
		if !used[name] {
			return nil, fmt.Errorf("none of the algorithms takes the option %s=%s; `pipeplan solve --help` lists their options", name, shared[name])
		}
	}
	return contenders, nil
}

// splitList cuts at each comma that is followed by a name, not by another KEY=VALUE.
func splitList(list string) (texts []string) {
	for _, piece := range strings.Split(list, ",") {
		piece = strings.TrimSpace(piece)
		if name, _, _ := strings.Cut(piece, ":"); len(texts) > 0 && strings.Contains(name, "=") {
			texts[len(texts)-1] += "," + piece
		} else {
			texts = append(texts, piece)
		}
	}
	return texts
}

func parseContender(text string) (Contender, error) {
	name, pairs, hasSettings := strings.Cut(text, ":")
	c := Contender{Label: text, algorithm: name, settings: map[string]string{}}
	if name == "" || strings.ContainsAny(name, "= ") {
		return c, fmt.Errorf("write NAME, or NAME:KEY=VALUE,KEY=VALUE")
	}
	if !hasSettings {
		return c, nil
	}
	for _, pair := range strings.Split(pairs, ",") {
		key, value, _ := strings.Cut(pair, "=")
		if key == "" || value == "" {
			return c, fmt.Errorf("%q is not KEY=VALUE", pair)
		} else if c.settings[key] != "" {
			return c, fmt.Errorf("%s is given twice", key)
		}
		c.settings[key] = value
	}
	c.Label = cmp.Or(c.settings["label"], text)
	delete(c.settings, "label")
	return c, nil
}

func isSetting(name string) bool {
	return slices.ContainsFunc(Settings, func(s Setting) bool { return s.Name == name })
}

// hasOption also looks at the value where a name has two meanings, as SBB's "values" has.
func (c Contender) hasOption(name, value string) bool {
	for _, algorithm := range solver.Algorithms() {
		for _, option := range algorithm.Options {
			if algorithm.Name == c.algorithm && option.Name == name {
				return !isSetting(name) || slices.Contains(option.Choices, value)
			}
		}
	}
	return false
}

// String spells the contender out, shared settings included, as --algorithm takes it.
func (c Contender) String() string {
	text, separator := c.algorithm, ":"
	for _, name := range slices.Sorted(maps.Keys(c.settings)) {
		text, separator = text+separator+name+"="+c.settings[name], ","
	}
	return text
}

// method is a contender's settings as the solver takes them, and the two that only planning has.
type method struct {
	solver.Options
	preprocess, values string
}

func (c Contender) method() (method, error) {
	m := method{Options: solver.Options{Algorithm: c.algorithm}}
	words := map[string]*string{"order": &m.Order, "structure": &m.Structure, "preprocess": &m.preprocess, "values": &m.values}
	numbers := map[string]*float64{"gap": &m.RelativeGap, "error-bound": &m.ErrorBound, "loss": &m.Loss, "corrupt": &m.Corrupt}
	for _, name := range slices.Sorted(maps.Keys(c.settings)) {
		var err error
		switch value := c.settings[name]; {
		case !isSetting(name) || c.hasOption(name, value):
			if m.Variants == nil {
				m.Variants = map[string]string{}
			}
			m.Variants[name] = value
		case words[name] != nil:
			*words[name] = value
		case numbers[name] != nil:
			if *numbers[name], err = strconv.ParseFloat(value, 64); err != nil {
				return m, fmt.Errorf("%s cannot be %q; give a number, such as 0.05", name, value)
			}
		default:
			if m.Delay, err = strconv.Atoi(value); err != nil {
				return m, fmt.Errorf("%s cannot be %q; give a whole number of cycles", name, value)
			}
		}
	}
	return m, nil
}

// check has the solver judge names and ranges, on a problem that every algorithm takes.
func (c Contender) check() error {
	m, err := c.method()
	if err != nil {
		return err
	}
	m.MaxCycles = 1
	_, err = solver.Solve(context.Background(), &dcop.Problem{Variables: []dcop.Variable{{Size: 1}}}, m.Options)
	return err
}

// planning starts from the defaults of `pipeplan plan`.
func (c Contender) planning(m method) model.Options {
	o := model.DefaultOptions()
	o.Algorithm, o.Variants, o.Seed, o.TimeLimit, o.Patient = m.Algorithm, m.Variants, m.Seed, 0, true
	o.Preprocess, o.Values = cmp.Or(m.preprocess, o.Preprocess), cmp.Or(m.values, o.Values)
	o.Order, o.Structure = cmp.Or(m.Order, o.Order), cmp.Or(m.Structure, o.Structure)
	o.MaxCycles, o.MemoryLimit, o.Delay, o.Loss, o.Corrupt = m.MaxCycles, m.MemoryLimit, m.Delay, m.Loss, m.Corrupt
	if c.settings["gap"] != "" {
		o.Gap = m.RelativeGap
	}
	return o
}
