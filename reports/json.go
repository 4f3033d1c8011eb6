package reports

import (
	"bufio"
	"encoding/json"
	"io"
	"math"
	"strconv"

	"github.com/pipeplan/pipeplan/domain"
)

// documentFormat changes only if a reader of the earlier format would misread the new one.
const documentFormat = 1

// WriteJSON writes the plan document, which docs/plan-json.md describes.
func (r *Report) WriteJSON(w io.Writer) error {
	v, standing, result := r.view(), r.standing(), r.Result
	d := document{out: bufio.NewWriter(w)}
	d.put("format", documentFormat)
	d.put("status", standing.status)
	d.put("objective", jsonNumber(standing.objective))
	d.put("lower_bound", jsonNumber(standing.lowerBound))
	d.put("gap", jsonNumber(standing.gap))
	d.put("gap_money", jsonNumber(standing.gapMoney()))
	d.put("transport_cost", jsonNumber(v.plan.TransportCost))
	d.put("penalties", map[string]jsonNumber{"total": jsonNumber(penaltiesOf(v.plan)), "shortage": jsonNumber(v.plan.ShortagePenalty),
		"balance": jsonNumber(v.plan.BalancePenalty), "occupation": jsonNumber(v.plan.OccupationPenalty)})
	d.put("within_limits", v.plan.WithinLimits())
	d.putText("owner", v.network.Owner)
	if r.Edit == nil {
		d.putText("found_by", string(result.FoundBy))
	} else {
		d.put("found_by", "edit")
		v.putEdit(&d)
	}
	d.putText("proved_by", string(result.ProvedBy))
	d.putText("stopped", string(result.Stopped))
	putRows(&d, "troubles", v.troubleRows())
	putRows(&d, "flows", v.flowRows())
	putRows(&d, "stocks", v.stockRows())
	putRows(&d, "links", v.linkRows())
	totals := v.plan.Totals()
	putRows(&d, "cost_by_product", totalRows(totals.ByProduct))
	putRows(&d, "cost_by_owner", totalRows(totals.ByOwner))
	d.put("solver", result.Search)
	d.put("preprocessing", result.Preprocessing)
	if r.Traffic != nil {
		d.put("traffic", r.Traffic)
	}
	v.putOrigin(&d)
	return d.close()
}

func (v *view) putEdit(d *document) {
	transport, penalties := v.editDifference()
	d.put("edit", map[string]any{"source": v.EditedIn, "best_objective": jsonNumber(v.Result.Objective), "best_status": v.Result.Status,
		"extra_cost": jsonNumber(transport + penalties), "extra_transport_cost": jsonNumber(transport), "extra_penalties": jsonNumber(penalties)})
	type row struct {
		Rule    domain.Rule `json:"rule"`
		Link    string      `json:"link"`
		Product string      `json:"product,omitempty"`
		Volume  jsonNumber  `json:"volume,omitempty"`
		Message string      `json:"message"`
	}
	rows := make([]row, len(v.Edit.Breaches))
	for i, b := range v.Edit.Breaches {
		rows[i] = row{b.Rule, b.Link, b.Product, jsonNumber(b.Volume), v.breach(b)}
	}
	putRows(d, "breaches", rows)
}

func (v *view) putOrigin(d *document) {
	s, w, o := v.scenario.Settings, v.network.Weights, v.Result.Options
	d.put("settings", map[string]any{"name": s.Name, "currency": s.Currency, "horizon_hours": s.HorizonHours, "lot": s.Lot,
		"min_stock_share": s.MinStockShare, "max_stock_share": s.MaxStockShare, "occupation_limit": s.OccupationLimit})
	d.put("weights", map[string]float64{"balance": w.Balance, "occupation": w.Occupation, "shortage": w.Shortage})
	options := map[string]any{"algorithm": o.Algorithm, "preprocess": o.Preprocess, "values": o.Values, "order": o.Order,
		"structure": o.Structure, "gap": o.Gap, "time_limit_seconds": o.TimeLimit.Seconds(), "seed": o.Seed}
	if len(o.Variants) > 0 {
		options["variants"] = o.Variants
	}
	d.put("options", options)
	putRows(d, "inputs", v.Inputs)
	putRows(d, "notes", v.Notes)
	d.put("version", v.Version)
}

// jsonNumber is a number that is written without the noise of binary arithmetic, and as null if it is not finite.
type jsonNumber float64

func (f jsonNumber) MarshalJSON() ([]byte, error) {
	x := tidy(float64(f))
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, x, 'f', -1, 64), nil
}

// tidy keeps the 15 digits that a spreadsheet does, so that 24.6 × 1000 is 24600.
func tidy(x float64) float64 {
	if x != math.Trunc(x) {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64)
	}
	if x == 0 {
		return 0 // never -0
	}
	return x
}

// document writes one JSON object with a line for each key and for each row of a list, which is
// easy to read, edit and diff. It keeps the first error for close.
type document struct {
	out     *bufio.Writer
	started bool
	err     error
}

func (d *document) key(name string) {
	opening := ",\n"
	if !d.started {
		opening, d.started = "{\n", true
	}
	d.out.WriteString(opening + `  "` + name + `": `)
}

func (d *document) value(value any) {
	text, err := json.Marshal(value)
	if d.err == nil {
		d.err = err
	}
	d.out.Write(text)
}

func (d *document) put(name string, value any) {
	d.key(name)
	d.value(value)
}

// putText leaves out a key whose text is blank.
func (d *document) putText(name, text string) {
	if text != "" {
		d.put(name, text)
	}
}

func putRows[Row any](d *document, name string, rows []Row) {
	d.key(name)
	if len(rows) == 0 {
		d.out.WriteString("[]")
		return
	}
	separator := "[\n    "
	for i := range rows {
		d.out.WriteString(separator)
		d.value(&rows[i])
		separator = ",\n    "
	}
	d.out.WriteString("\n  ]")
}

func (d *document) close() error {
	d.out.WriteString("\n}\n")
	if d.err != nil {
		return d.err
	}
	return d.out.Flush()
}
