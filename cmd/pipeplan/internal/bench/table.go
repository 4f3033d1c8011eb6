package bench

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// WriteTable writes each family's means, and then the ratios between contenders.
func (r *Results) WriteTable(w io.Writer) error {
	var text strings.Builder
	if r.Title != "" {
		text.WriteString(r.Title + "\n\n")
	}
	for f, family := range r.Families {
		points := r.runsAt(f)
		fmt.Fprintf(&text, "%s: %s\n\n", printable(family.Name), r.meanOf(family))
		writeColumns(&text, r.meanRows(family, points), len(r.Measures))
		if len(r.comparisons()) > 0 {
			writeColumns(&text, r.ratioRows(family, points), len(r.Measures))
		}
	}
	if r.Tally().Stopped > 0 {
		text.WriteString("A stopped run enters a mean with what it had reached, so the mean is a lower bound (≥), or merely\n" +
			"provisional (~). A ratio is then a bound too, and unknown (?) if runs on both sides were stopped.\n")
	}
	_, err := io.WriteString(w, strings.TrimRight(text.String(), "\n")+"\n")
	return err
}

// meanOf says what a family's figures are.
func (r *Results) meanOf(family Family) string {
	instances, kind := len(family.Points[0].Instances), "arithmetic"
	if r.Geometric {
		kind = "geometric"
	}
	switch {
	case instances == 1 && r.Seeds == 1:
		return "single runs"
	case instances == 1:
		return fmt.Sprintf("%s means of %d seeds", kind, r.Seeds)
	case r.Seeds == 1:
		return fmt.Sprintf("%s means of %d instances", kind, instances)
	}
	return fmt.Sprintf("%s means of %d instances × %d seeds", kind, instances, r.Seeds)
}

func (r *Results) headings(axis, second string) []string {
	row := []string{axis, second}
	for _, m := range r.Measures {
		row = append(row, m.heading)
	}
	return row
}

func (r *Results) meanRows(family Family, points [][][]*run) [][]string {
	rows := [][]string{append(r.headings(family.Axis, "algorithm"), "runs")}
	for p, contenders := range points {
		label := family.Points[p].Label
		for c, runs := range contenders {
			row := []string{label, r.Contenders[c].Label}
			for _, m := range r.Measures {
				row = append(row, m.show(m.mean(runs, r.Geometric)))
			}
			rows, label = append(rows, append(row, describe(runs))), ""
		}
	}
	return rows
}

func (r *Results) ratioRows(family Family, points [][][]*run) [][]string {
	rows := [][]string{r.headings("ratio", family.Axis)}
	for _, pair := range r.comparisons() {
		label := r.Contenders[pair[0]].Label + " / " + r.Contenders[pair[1]].Label
		for p, contenders := range points {
			row := []string{label, family.Points[p].Label}
			for _, m := range r.Measures {
				row = append(row, m.showRatio(m.pairedMeans(contenders[pair[0]], contenders[pair[1]], r.Geometric)))
			}
			rows, label = append(rows, row), ""
		}
	}
	return rows
}

// describe counts runs by their outcomes, as "5: 2 at the cycle limit".
func describe(runs []*run) string {
	var parts []string
	for _, kind := range []struct {
		outcome
		words string
	}{
		{cycleLimit, "at the cycle limit"}, {timeLimit, "at the time limit"}, {memoryLimit, "at the memory limit"},
		{gaveUp, "gave up"}, {refused, "refused"}, {failed, "failed"}, {interrupted, "interrupted"}, {notStarted, "not started"},
	} {
		if n := len(slices.DeleteFunc(slices.Clone(runs), func(r *run) bool { return r.outcome != kind.outcome })); n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, kind.words))
		}
	}
	return strings.TrimSuffix(fmt.Sprintf("%d: %s", len(runs), strings.Join(parts, ", ")), ": ")
}

const noFigure = "-"

func (m Measure) show(mean mean) string {
	switch {
	case math.IsNaN(mean.value):
		return noFigure
	case !mean.censored:
		return figure(mean.value)
	case m.kind == property:
		return "~" + figure(mean.value)
	}
	return "≥" + figure(mean.value)
}

func (m Measure) showRatio(of, to mean) string {
	ratio := of.value / to.value
	switch {
	case math.IsNaN(ratio) || math.IsInf(ratio, 0):
		return noFigure
	case m.kind == property || !to.censored:
		return m.show(mean{ratio, of.censored || to.censored})
	case of.censored:
		return "?"
	}
	return "≤" + figure(ratio)
}

// figure keeps three digits, or all those before the point.
func figure(value float64) string {
	if math.Abs(value) < 99.95 {
		return strconv.FormatFloat(value, 'g', 3, 64)
	}
	text := strconv.FormatFloat(value, 'f', 0, 64)
	for at := len(text) - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// writeColumns lines up two columns of words, so many of figures, and any more of words.
func writeColumns(text *strings.Builder, rows [][]string, figures int) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			width := -widths[i]
			if i >= 2 && i < 2+figures {
				width = widths[i]
			}
			line += fmt.Sprintf("  %*s", width, printable(cell))
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	text.WriteByte('\n')
}

// printable keeps a file's name from breaking a line or steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
