package bench

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Measure is a figure of a run that tables and plots can show.
type Measure struct {
	name, heading string
	kind          measureKind
	of            func(*run) float64 // NaN where the run has none
}

type measureKind int

const (
	count    measureKind = iota // grows while a run goes on
	duration                    // the same, but not whole
	property                    // of the result
)

var measures = []Measure{
	{"cycles", "cycles", count, func(r *run) float64 { return float64(r.stats.Cycles) }},
	{"messages", "messages", count, func(r *run) float64 { return float64(r.stats.Messages) }},
	{"nccc", "NCCC", count, func(r *run) float64 { return float64(r.stats.NCCC) }},
	{"enccc", "NCCC with delays", count, func(r *run) float64 { return r.detail(max(r.stats.ENCCC, r.stats.NCCC)) }},
	{"all-messages", "all messages", count, func(r *run) float64 {
		s := &r.stats
		return float64(s.Messages + s.OrderingMessages + s.DetectionMessages + s.Acknowledgements + s.Retransmissions + r.before.Messages)
	}},
	{"owner-messages", "messages between owners", count, func(r *run) float64 { return r.detail(r.stats.BetweenOwners) }},
	{"largest-message", "largest message", count, func(r *run) float64 { return r.detail(r.stats.LargestSize) }},
	{"seconds", "seconds", duration, func(r *run) float64 { return r.seconds }},
	{"depth", "depth", property, func(r *run) float64 { return r.detail(r.stats.Depth) }},
	{"objective", "objective", property, func(r *run) float64 { return r.objective }},
	{"relative", "objective / optimum", property, func(r *run) float64 { return r.relative }},
	{"guarantee", "guaranteed share", property, func(r *run) float64 { return r.guarantee }},
}

// DefaultMeasures are the three that the literature compares.
const DefaultMeasures = "cycles,messages,nccc"

// MeasureNames lists what [ParseMeasures] takes.
func MeasureNames() string {
	var names []string
	for _, m := range measures {
		names = append(names, m.name)
	}
	return strings.Join(names, ", ")
}

// ParseMeasures reads names between commas.
func ParseMeasures(list string) (chosen []Measure, err error) {
	for _, name := range strings.Split(list, ",") {
		i := slices.IndexFunc(measures, func(m Measure) bool { return strings.EqualFold(m.name, strings.TrimSpace(name)) })
		if i < 0 {
			return nil, fmt.Errorf("unknown measure %q; choose %s", name, MeasureNames())
		}
		chosen = append(chosen, measures[i])
	}
	return chosen, nil
}

// mean is NaN where no run has the measure.
type mean struct {
	value    float64
	censored bool // a run in it was stopped
}

// runsAt gives each contender's runs at each point of a family, in matching order.
func (r *Results) runsAt(family int) [][][]*run {
	points := make([][][]*run, len(r.Families[family].Points))
	for p := range points {
		points[p] = make([][]*run, len(r.Contenders))
	}
	for _, t := range r.trials {
		for i := 0; t.family == family && i < len(t.runs); i++ {
			run := &t.runs[i]
			points[t.point][run.contender] = append(points[t.point][run.contender], run)
		}
	}
	return points
}

func (m Measure) covers(r *run) bool { return r.outcome.counted() && !math.IsNaN(m.of(r)) }

// mean takes a count of 0 as 1 in a geometric mean, which a single 0 would otherwise wipe out.
func (m Measure) mean(runs []*run, geometric bool) mean {
	var sum, n float64
	censored := false
	for _, r := range runs {
		if !m.covers(r) {
			continue
		}
		value := m.of(r)
		if geometric && m.kind == count {
			value = max(value, 1)
		}
		if geometric {
			value = math.Log(value)
		}
		sum, n, censored = sum+value, n+1, censored || r.outcome.censored()
	}
	if geometric {
		return mean{math.Exp(sum / n), censored}
	}
	return mean{sum / n, censored}
}

// pairedMeans are over the instances and seeds for which both contenders have the measure.
func (m Measure) pairedMeans(of, to []*run, geometric bool) (mean, mean) {
	var first, second []*run
	for i := range of {
		if m.covers(of[i]) && m.covers(to[i]) {
			first, second = append(first, of[i]), append(second, to[i])
		}
	}
	return m.mean(first, geometric), m.mean(second, geometric)
}
