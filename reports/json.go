package reports

import (
	"encoding/json"
	"io"
)

// WriteJSON writes the plan document.
func (r *Report) WriteJSON(w io.Writer) error {
	res, p := r.Result, r.Result.Plan
	n := p.Network
	s := n.Scenario
	flows, stocks := []map[string]any{}, []map[string]any{}
	for i, f := range p.Flows {
		if l := n.Lanes[i]; f.Lots != 0 {
			flows = append(flows, map[string]any{"link": n.Links[l.Link].Name, "product": s.Products[l.Product].Name, "volume": f.Volume})
		}
	}
	for i, t := range n.Tanks {
		if t.Balance >= 0 {
			stocks = append(stocks, map[string]any{"base": s.Bases[t.Base].Name, "product": s.Products[t.Product].Name, "closing_stock": p.Stocks[i].Closing})
		}
	}
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	return e.Encode(map[string]any{"format": 1, "status": res.Status, "objective": res.Objective, "lower_bound": res.LowerBound, "gap": res.Gap,
		"transport_cost": p.TransportCost, "flows": flows, "stocks": stocks, "solver": res.Search, "found_by": res.FoundBy, "proved_by": res.ProvedBy, "preprocessing": res.Preprocessing})
}
