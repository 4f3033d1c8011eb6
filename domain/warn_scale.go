package domain

import "slices"

// series is the figures of one column, by row. A blank is 0.
type series struct {
	table, column string
	figures       []float64
}

func seriesOf[Row any](table, name string, rows []Row, of func(*Row) float64) series {
	figures := make([]float64, len(rows))
	for i := range rows {
		figures[i] = of(&rows[i])
	}
	return series{table, name, figures}
}

// volumes are the columns of balances, with the capacity first.
func (s *Scenario) volumes() []series {
	return []series{
		seriesOf("balances", "capacity", s.Balances, func(b *Balance) float64 { return b.Capacity }),
		seriesOf("balances", "production", s.Balances, func(b *Balance) float64 { return b.Production }),
		seriesOf("balances", "demand", s.Balances, func(b *Balance) float64 { return b.Demand }),
		seriesOf("balances", "opening_stock", s.Balances, func(b *Balance) float64 { return b.OpeningStock }),
		seriesOf("balances", "min_stock", s.Balances, func(b *Balance) float64 { return valueOr(b.MinStock, 0) }),
		seriesOf("balances", "max_stock", s.Balances, func(b *Balance) float64 { return valueOr(b.MaxStock, 0) }),
	}
}

// sorted returns the figures that are not 0, rising.
func (s series) sorted() []float64 {
	figures := slices.DeleteFunc(slices.Clone(s.figures), func(x float64) bool { return x == 0 })
	slices.Sort(figures)
	return figures
}

// A slip of a thousand on a figure that was itself twenty times off the middle leaves fifty. It must also
// stand clear of the bulk of its column, so that a column that is simply wide is left alone.
// A tank whose figures agree with each other may simply be very large or small, up to a point.
const (
	farFromMedian = 50
	clearOfBulk   = 10
	beyondAnyTank = 400
)

// warnOutliers finds figures about a thousand times their neighbours, or a thousandth: litres for m³, or a misread mark.
func (n *Network) warnOutliers(found *Faults) {
	s := n.Scenario
	volumes := s.volumes()
	for _, c := range append(slices.Clip(volumes),
		seriesOf("flowrates", "forward_rate", s.Flowrates, func(f *Flowrate) float64 { return f.ForwardRate }),
		seriesOf("flowrates", "reverse_rate", s.Flowrates, func(f *Flowrate) float64 { return f.ReverseRate }),
		seriesOf("tariffs", "tariff", s.Tariffs, func(t *Tariff) float64 { return t.Tariff }),
		seriesOf("tariffs", "reverse_tariff", s.Tariffs, func(t *Tariff) float64 { return valueOr(t.ReverseTariff, 0) }),
	) {
		sorted := c.sorted()
		if len(sorted) < 3 {
			continue
		}
		tail := max(len(sorted)/10, 1)
		low, median, high := sorted[tail], sorted[len(sorted)/2], sorted[len(sorted)-1-tail]
		// Small figures are common, so those are warned of only below a gap.
		floor := 0.0
		for i := range tail {
			if sorted[i]*clearOfBulk <= sorted[i+1] {
				floor = sorted[i]
			}
		}
		for row, x := range c.figures {
			switch {
			case c.table == "balances" && x < beyondAnyTank*median && x*beyondAnyTank > median && c.agreesWithRow(volumes, row):
			case x >= farFromMedian*median && x >= clearOfBulk*high:
				found.add(c.table, row, c.column, "%s is %.0f times the column's median, %s; check its unit and its decimal mark", figure(x), x/median, figure(median))
			case x > 0 && x <= floor && x*farFromMedian <= median && x*clearOfBulk <= low:
				found.add(c.table, row, c.column, "%s is %.0f times smaller than the column's median, %s; check its unit and its decimal mark", figure(x), median/x, figure(median))
			}
		}
	}
}

// agreesWithRow reports whether another column has a figure of the same order in the row.
func (s series) agreesWithRow(columns []series, row int) bool {
	x := s.figures[row]
	return slices.ContainsFunc(columns, func(other series) bool {
		y := other.figures[row]
		return other.column != s.column && x < clearOfBulk*y && y < clearOfBulk*x
	})
}

// warnColumnScales finds a whole column of balances that is out of scale with the capacities, as one in mil m³ with no unit is.
func (n *Network) warnColumnScales(found *Faults) {
	const outOfScale = 200
	volumes := n.Scenario.volumes()
	for _, c := range volumes[1:] {
		ratios := series{figures: make([]float64, len(c.figures))}
		for row, capacity := range volumes[0].figures {
			if capacity > 0 {
				ratios.figures[row] = c.figures[row] / capacity
			}
		}
		sorted := ratios.sorted()
		if len(sorted) < 3 {
			continue
		}
		if median := sorted[len(sorted)/2]; median >= outOfScale {
			found.add(c.table, wholeTable, c.column, "is typically %.0f times the capacity; check the units of the two columns", median)
		} else if median*outOfScale <= 1 {
			found.add(c.table, wholeTable, c.column, "is typically %.0f times smaller than the capacity; check the units of the two columns", 1/median)
		}
	}
}
