package reports

import (
	"math"

	"github.com/pipeplan/pipeplan/domain"
)

type flowRow struct {
	Link    string      `json:"link"`
	Product string      `json:"product"`
	Volume  jsonNumber  `json:"volume"`
	From    string      `json:"from,omitempty"` // the link's own ends; a pier has no "from"
	To      string      `json:"to"`
	Hours   *jsonNumber `json:"hours,omitempty"` // unknown on another company's link
	Cost    *jsonNumber `json:"cost,omitempty"`
}

func (v *view) flowRows() []flowRow {
	movements := v.movements()
	rows := make([]flowRow, len(movements))
	for i, m := range movements {
		link := &v.network.Links[m.link]
		row := flowRow{Link: link.Name, Product: v.productName(m.product), Volume: jsonNumber(m.Volume), To: v.baseName(link.To)}
		if link.From != domain.Sea {
			row.From = v.baseName(link.From)
		}
		if !link.Foreign {
			row.Hours, row.Cost = new(jsonNumber(m.Hours)), new(jsonNumber(m.Cost))
		}
		rows[i] = row
	}
	return rows
}

type stockRow struct {
	Base         string           `json:"base"`
	Product      string           `json:"product"`
	ClosingStock jsonNumber       `json:"closing_stock"`
	MinStock     jsonNumber       `json:"min_stock"`
	MaxStock     jsonNumber       `json:"max_stock"`
	Capacity     jsonNumber       `json:"capacity"`
	State        domain.TankState `json:"state"`
	MarginalCost *jsonNumber      `json:"marginal_cost_estimate,omitempty"`
}

func (v *view) stockRows() []stockRow {
	rows := make([]stockRow, 0, len(v.scenario.Balances))
	for i := range v.accounts {
		if !v.listed(i) {
			continue
		}
		tank, a := &v.network.Tanks[i], &v.accounts[i]
		row := stockRow{v.baseName(tank.Base), v.productName(tank.Product), stockNumber(a.Closing),
			jsonNumber(tank.MinStock), jsonNumber(tank.MaxStock), jsonNumber(a.Capacity), a.State, nil}
		if costs := v.Result.MarginalCosts; costs != nil {
			row.MarginalCost = new(jsonNumber(costs[i]))
		}
		rows = append(rows, row)
	}
	return rows
}

// stockNumber rounds away what subtracting large decimal figures leaves in the last digits.
func stockNumber(m3 float64) jsonNumber { return jsonNumber(math.Round(m3*1e8) / 1e8) }

type linkRow struct {
	Link           string      `json:"link"`
	Owner          string      `json:"owner,omitempty"`
	Occupation     jsonNumber  `json:"occupation"`
	OverLimit      bool        `json:"over_limit"`
	Hours          jsonNumber  `json:"hours"`
	AvailableHours jsonNumber  `json:"available_hours"`
	Cost           jsonNumber  `json:"cost"`
	HourValue      *jsonNumber `json:"hour_value_estimate,omitempty"`
}

func (v *view) linkRows() []linkRow {
	var rows []linkRow
	for i, use := range v.plan.Links {
		link := &v.network.Links[i]
		if link.Foreign {
			continue
		}
		row := linkRow{link.Name, link.Owner, jsonNumber(use.Occupation), use.Excess > 0,
			jsonNumber(use.Hours), jsonNumber(link.Hours), jsonNumber(use.Cost), nil}
		if v.Result.HourValues != nil {
			row.HourValue = new(jsonNumber(v.hourValue(i)))
		}
		rows = append(rows, row)
	}
	return rows
}

type troubleRow struct {
	Base      string           `json:"base"`
	Product   string           `json:"product"`
	State     domain.TankState `json:"state"`
	Outside   jsonNumber       `json:"outside_band"`
	Beyond    jsonNumber       `json:"beyond_tank"`
	Cause     domain.Cause     `json:"cause"`
	Obstacles []obstacleRow    `json:"obstacles,omitempty"`
	Why       string           `json:"why"`
}

type obstacleRow struct {
	Link    string         `json:"link"`
	Barrier domain.Barrier `json:"barrier"`
}

// mostListedObstacles keeps the document's size in proportion where thousands of tanks share a wide cut.
const mostListedObstacles = 20

func (v *view) troubleRows() []troubleRow {
	rows := make([]troubleRow, len(v.troubles))
	for i, t := range v.troubles {
		tank := &v.network.Tanks[t.Tank]
		rows[i] = troubleRow{v.baseName(tank.Base), v.productName(tank.Product), t.State,
			stockNumber(t.Outside), stockNumber(t.Beyond), t.Cause, nil, v.why(t)}
		for _, o := range t.Obstacles[:min(len(t.Obstacles), mostListedObstacles)] {
			rows[i].Obstacles = append(rows[i].Obstacles, obstacleRow{v.network.Links[o.Link].Name, o.Barrier})
		}
	}
	return rows
}

type totalRow struct {
	Name   string     `json:"name"`
	Volume jsonNumber `json:"volume"`
	Cost   jsonNumber `json:"cost"`
}

func totalRows(totals []domain.Total) []totalRow {
	rows := make([]totalRow, len(totals))
	for i, t := range totals {
		rows[i] = totalRow{t.Name, jsonNumber(t.Volume), jsonNumber(t.Cost)}
	}
	return rows
}
