package domain

import (
	"fmt"
	"math"
	"strings"
)

// request is a sound nomination beside what its link can pump. Volumes are signed m³.
type request struct {
	row, link int
	low, high float64    // nominated; infinite where blank
	week      [2]float64 // the most that the link's week holds: forward, reverse
}

// lots are the whole lots that the request leaves its lane. Low is above High if there is none.
func (r request) lots(lot float64) Range {
	within := func(volume float64) float64 { return min(max(volume/lot, -maxLots), maxLots) }
	return Range{ceilLots(within(max(r.low, -r.week[1]))), floorLots(within(min(r.high, r.week[0])))}
}

func (r request) fits(lot float64) bool { lots := r.lots(lot); return lots.Low <= lots.High }

func (r request) beyondLink() bool {
	const rounding = 1 + 1e-12
	return r.low > r.week[0]*rounding || r.high < -r.week[1]*rounding
}

func (c *checker) checkNominations() {
	rows := make(map[[2]int]int, len(c.Nominations))
	var requests []request
	for i, row := range c.Nominations {
		key := c.resolveLane("nominations", i, row.Link, row.Product)
		if !c.claim(rows, key, "nominations", i, "link", row.Link, row.Product) {
			continue
		}
		r := request{row: i, link: key[0], low: valueOr(row.MinVolume, math.Inf(-1)), high: valueOr(row.MaxVolume, math.Inf(1))}
		flowrate, usable := c.flowrates[key]
		if !usable && !c.doubted[r.link] {
			c.add("nominations", i, "product", "%s cannot use %s: flowrates has no row for the two", row.Product, row.Link)
		}
		switch {
		case !c.sound("nominations", i, "min_volume", "max_volume"):
		case r.low > r.high:
			c.add("nominations", i, "min_volume", "%s m³ of %s on %s is above max_volume, %s m³ (volumes are signed: reverse is negative)",
				figure(r.low), row.Product, row.Link, figure(r.high))
		case usable:
			if hours, known := c.hours(r.link); known && c.sound("flowrates", flowrate, "forward_rate", "reverse_rate") {
				r.week = [2]float64{c.Flowrates[flowrate].ForwardRate * hours, c.Flowrates[flowrate].ReverseRate * hours}
				requests = append(requests, r)
			}
		}
	}
	if c.sound("settings", wholeTable, "lot") {
		c.checkOverbooking(c.checkWholeLots(requests))
	}
}

// hours are a link's pumping hours, if the figures behind them are sound.
func (c *checker) hours(link int) (hours float64, known bool) {
	table, row := c.linkRow(link)
	var availability *float64
	if link < len(c.Pipelines) {
		availability = c.Pipelines[link].Availability
	} else {
		availability = c.Piers[row].Availability
	}
	return valueOr(availability, 1) * c.Settings.HorizonHours,
		c.sound(table, row, "availability") && c.sound("settings", wholeTable, "horizon_hours")
}

// checkWholeLots reports the requests that hold no whole lot, and returns the others.
func (c *checker) checkWholeLots(requests []request) (feasible []request) {
	lot, advice := c.Settings.Lot, ""
	for _, r := range requests {
		if r.fits(lot) {
			feasible = append(feasible, r)
			continue
		}
		row, column := c.Nominations[r.row], "min_volume"
		if r.high < 0 {
			column = "max_volume"
		}
		asked := fmt.Sprintf("%s of %s on %s", r.describe(), row.Product, row.Link)
		physical := Range{-floorLots(r.week[1] / lot), floorLots(r.week[0] / lot)}
		if r.beyondLink() {
			way, week, nearest := "forward", r.week[0], physical.High
			if r.high < 0 {
				way, week, nearest = "in reverse", r.week[1], physical.Low
			}
			c.add("nominations", r.row, column, "%s cannot be met: the link pumps at most %s m³ %s (rate × horizon × availability); the nearest volume in whole lots is %s m³",
				asked, figure(week), way, figure(float64(nearest)*lot))
			continue
		}
		if advice == "" {
			advice = fittingLot(requests, lot)
		}
		lots := r.lots(lot)
		below, above := physical.Clamp(lots.High), physical.Clamp(lots.Low)
		nearest := "volume is " + figure(float64(below)*lot)
		if above != below {
			nearest = "volumes are " + figure(float64(below)*lot) + " and " + figure(float64(above)*lot)
		}
		c.add("nominations", r.row, column, "%s holds no whole lot of %s m³ that the link can pump; the nearest %s m³, and %s", asked, figure(lot), nearest, advice)
	}
	return feasible
}

func (r request) describe() string {
	switch {
	case r.low == r.high:
		return figure(r.low) + " m³"
	case math.IsInf(r.high, 1):
		return "at least " + figure(r.low) + " m³"
	case math.IsInf(r.low, -1):
		return "at most " + figure(r.high) + " m³"
	}
	return figure(r.low) + " to " + figure(r.high) + " m³"
}

// fittingLot offers the largest round lot below the present one that every request holds.
func fittingLot(requests []request, lot float64) string {
	for exponent := int(math.Floor(math.Log10(lot))); exponent >= -6; exponent-- {
	candidates:
		for _, digits := range []float64{5, 2.5, 2, 1} {
			candidate := digits * math.Pow10(exponent)
			if candidate >= lot {
				continue
			}
			for _, r := range requests {
				if !r.beyondLink() && !r.fits(candidate) {
					continue candidates
				}
			}
			return "a lot of " + figure(candidate) + " m³ would fit"
		}
	}
	return "no round lot would fit"
}

// checkOverbooking reports each link whose nominations together need more than its hours.
func (c *checker) checkOverbooking(requests []request) {
	type booking struct {
		occupation float64
		rows       []int
		parts      []string
	}
	bookings := map[int]*booking{}
	var links []int
	for _, r := range requests {
		least := r.lots(c.Settings.Lot).Clamp(0)
		if least == 0 {
			continue
		}
		if bookings[r.link] == nil {
			bookings[r.link] = &booking{}
			links = append(links, r.link)
		}
		b := bookings[r.link]
		share := math.Abs(float64(least)) * (c.Settings.Lot / r.week[direction(least)])
		b.occupation += share
		b.rows = append(b.rows, r.row)
		b.parts = append(b.parts, fmt.Sprintf("%s m³ of %s takes %.1f%%", figure(float64(least)*c.Settings.Lot), c.Nominations[r.row].Product, 100*share))
	}
	for _, link := range links {
		if b := bookings[link]; len(b.rows) > 1 && excess(b.occupation, 1) > 0 {
			hours, _ := c.hours(link)
			c.add("nominations", b.rows[0], "link", "the nominations on %s together need %s pumping hours, and it has %s: %s",
				c.links.names[link], figure(math.Ceil(b.occupation*hours*100)/100), figure(hours), strings.Join(b.parts, ", "))
			c.blame(b.rows[1:]...)
		}
	}
}
