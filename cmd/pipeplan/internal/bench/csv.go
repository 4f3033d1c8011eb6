package bench

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"
)

// cell is a column's name, and one run's entry there.
type cell struct{ column, entry string }

// cells are stored by users, so a column is never renamed or removed.
func (r *Results) cells(t trial, run *run) []cell {
	family, contender, s := &r.Families[t.family], r.Contenders[run.contender], &run.stats
	count := func(n int64) string {
		if run.status == "" {
			return ""
		}
		return strconv.FormatInt(n, 10)
	}
	detail := func(n int64) string {
		if run.brief {
			return ""
		}
		return count(n)
	}
	return []cell{
		{"family", asText(family.Name)}, {"point", asText(family.Points[t.point].Label)}, {"instance", asText(t.instance.Name)},
		{"algorithm", asText(contender.Label)}, {"settings", asText(contender.String())}, {"seed", strconv.FormatUint(run.seed, 10)},
		{"outcome", string(run.outcome)}, {"status", run.status}, {"objective", number(run.objective)}, {"bound", number(run.bound)},
		{"cycles", count(s.Cycles)}, {"messages", count(s.Messages)}, {"nccc", count(s.NCCC)},
		{"enccc", detail(max(s.ENCCC, s.NCCC))}, {"checks", detail(s.Checks)}, {"messages_between_owners", detail(s.BetweenOwners)},
		{"total_message_size", detail(s.TotalSize)}, {"largest_message_size", detail(s.LargestSize)}, {"depth", detail(s.Depth)},
		{"ordering_cycles", detail(s.OrderingCycles)}, {"ordering_messages", detail(s.OrderingMessages)},
		{"detection_cycles", detail(s.DetectionCycles)}, {"detection_messages", detail(s.DetectionMessages)},
		{"acknowledgements", detail(s.Acknowledgements)}, {"retransmissions", detail(s.Retransmissions)},
		{"lost", detail(s.Lost)}, {"corrupted", detail(s.Corrupted)},
		{"price_rounds", count(run.before.PriceRounds)}, {"preprocessing_messages", count(run.before.Messages)},
		{"relative", number(run.relative)}, {"guarantee", number(run.guarantee)},
		{"reason", asText(run.reason)}, {"seconds", strconv.FormatFloat(run.seconds, 'f', 6, 64)},
	}
}

// WriteCSV writes a row for each run that started. Only the last column, seconds, depends on the machine.
func (r *Results) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	write := func(cells []cell, part func(cell) string) {
		row := make([]string, len(cells))
		for i, c := range cells {
			row[i] = part(c)
		}
		_ = out.Write(row) // Error reports it
	}
	write(r.cells(r.trials[0], &run{}), func(c cell) string { return c.column })
	for _, t := range r.trials {
		for i := range t.runs {
			if t.runs[i].outcome != notStarted {
				write(r.cells(t, &t.runs[i]), func(c cell) string { return c.entry })
			}
		}
	}
	out.Flush()
	return out.Error()
}

// asText puts an apostrophe before what a spreadsheet would run as a formula.
func asText(text string) string {
	text = strings.ToValidUTF8(text, "\uFFFD")
	if bare := strings.TrimLeft(text, "' \t\r\n"); bare != "" && strings.IndexByte("=+-@", bare[0]) >= 0 {
		return "'" + text
	}
	return text
}

func number(value float64) string {
	if math.IsNaN(value) {
		return ""
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
