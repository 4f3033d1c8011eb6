package model

import (
	"testing"

	"github.com/pipeplan/pipeplan/domain"
)

// BenchmarkSearch proves those of 200 small weeks in which prices leave the algorithm something to search.
func BenchmarkSearch(b *testing.B) {
	var weeks []*domain.Network
	for seed := range uint64(200) {
		week := generated(b, 8, 3, 1000, 0, seed)
		if got := mustPlan(b, week, exactly()); got.Search.Cycles > 0 && got.Preprocessing.Branches < 10 {
			weeks = append(weeks, week)
		}
	}
	for _, algorithm := range []string{"sbb", "adopt", "bnb-adopt", "afb-bj", "dpop"} {
		b.Run(algorithm, func(b *testing.B) {
			options := exactly()
			options.Algorithm = algorithm
			var cycles, messages int64
			for b.Loop() {
				cycles, messages = 0, 0
				for _, week := range weeks {
					search := mustPlan(b, week, options).Search
					cycles, messages = cycles+search.Cycles, messages+search.Messages
				}
			}
			b.ReportMetric(float64(len(weeks)), "weeks")
			b.ReportMetric(float64(cycles), "cycles")
			b.ReportMetric(float64(messages), "messages")
		})
	}
}
