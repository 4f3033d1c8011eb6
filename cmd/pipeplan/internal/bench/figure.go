package bench

import (
	"io"

	"github.com/pipeplan/pipeplan/cmd/pipeplan/internal/plot"
)

// WriteSVG plots the means of the table, with a row for each family and a panel for each measure.
func (r *Results) WriteSVG(w io.Writer) error {
	figure := plot.Figure{Title: r.Title}
	for _, c := range r.Contenders {
		figure.Series = append(figure.Series, printable(c.Label))
	}
	for f, family := range r.Families {
		row := plot.Row{Title: printable(family.Name) + ": " + r.meanOf(family), Axis: family.Axis, Joined: family.Swept}
		for _, point := range family.Points {
			row.Labels = append(row.Labels, printable(point.Label))
		}
		points := r.runsAt(f)
		for _, m := range r.Measures {
			panel := plot.Panel{Axis: m.heading, Values: make([][]plot.Value, len(r.Contenders))}
			for _, contenders := range points {
				for c, runs := range contenders {
					mean := m.mean(runs, r.Geometric)
					panel.Values[c] = append(panel.Values[c], plot.Value{Y: mean.value, Open: mean.censored, AtLeast: mean.censored && m.kind != property})
				}
			}
			row.Panels = append(row.Panels, panel)
		}
		figure.Rows = append(figure.Rows, row)
	}
	tally := r.Tally()
	if tally.Stopped > 0 {
		figure.Notes = append(figure.Notes, "Open markers include runs that were stopped"+r.limits()+". An arrow marks a lower bound.")
	}
	if left := tally.Refused + tally.Failed + tally.Missed; left > 0 {
		figure.Notes = append(figure.Notes, figureOf(left)+" of "+figureOf(r.Size())+" runs were refused, failed or interrupted, and are not in the means.")
	}
	return figure.WriteSVG(w)
}

func figureOf(n int) string { return figure(float64(n)) }

func (r *Results) limits() string {
	cycles := figure(float64(r.MaxCycles)) + " cycles"
	switch {
	case r.MaxCycles > 0 && r.TimeLimit > 0:
		return " (limits: " + cycles + ", " + r.TimeLimit.String() + ")"
	case r.MaxCycles > 0:
		return " (limit: " + cycles + ")"
	case r.TimeLimit > 0:
		return " (limit: " + r.TimeLimit.String() + ")"
	}
	return ""
}
