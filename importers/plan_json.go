package importers

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/pipeplan/pipeplan/domain"
)

// planDocument is what is read of a plan document. A nil field was not there.
type planDocument struct {
	Format        *float64 `json:"format"`
	Objective     *float64 `json:"objective"`
	TransportCost *float64 `json:"transport_cost"`
	Penalties     *struct{ Total float64 }
	Owner         string
	Settings      struct{ Currency string }
	Flows         []struct {
		Link, Product, From, To string
		Volume, Cost            *float64
	}
	Stocks []struct {
		Base, Product string
		Closing       *float64 `json:"closing_stock"`
		State         domain.TankState
	}
	Troubles []struct{ Base, Product, Why string }
	Links    []struct {
		Link       string
		Occupation float64
		OverLimit  bool `json:"over_limit"`
	}
}

func parsePlanDocument(path string, data []byte) (*planDocument, error) {
	// Windows editors add a byte-order mark, and PowerShell's > writes UTF-16.
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, planErrorf("%s: %v", path, err)
	}
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")) }
	var (
		document  planDocument
		syntax    *json.SyntaxError
		wrongType *json.UnmarshalTypeError
	)
	switch err := json.Unmarshal(data, &document); {
	case errors.As(err, &syntax):
		return nil, planErrorf("%s, line %d: this is not valid JSON: %v", path, line(syntax.Offset), err)
	case errors.As(err, &wrongType) && wrongType.Field != "":
		return nil, planErrorf("%s, line %d: %q cannot be this %s%s", path, line(wrongType.Offset), strings.ToLower(wrongType.Field), wrongType.Value, typeAdvice(wrongType))
	case err != nil, document.Flows == nil:
		return nil, planErrorf(`%s is not a plan document: it has no list of "flows"; pipeplan plan --json writes one`, path)
	case document.Format != nil && *document.Format != 1:
		return nil, planErrorf("%s has format %v, and this version reads format 1", path, *document.Format)
	}
	return &document, nil
}

func typeAdvice(wrong *json.UnmarshalTypeError) string {
	if wrong.Value == "string" && wrong.Type.Kind() == reflect.Float64 {
		return "; write a number, with no quotation marks"
	}
	return ""
}

func (d *planDocument) rows(path string) (rows []movementRow, faults planFaults) {
	for i, flow := range d.Flows {
		place := fmt.Sprintf("%s, flow %d", path, i+1)
		if flow.Link == "" || flow.Product == "" || flow.Volume == nil {
			faults.addf(`%s: a flow needs a "link", a "product" and a "volume"`, place)
			continue
		}
		rows = append(rows, movementRow{domain.Movement{Link: flow.Link, Product: flow.Product, Volume: *flow.Volume, Place: place}, flow.From, flow.To})
	}
	return rows, faults
}

// ReadRecord reads the figures of a plan document as they stand, for [domain.Compare].
func ReadRecord(path string) (*domain.Record, error) {
	data, err := readPlanFile(path)
	if err != nil {
		return nil, err
	}
	if isWorkbook(path, data) {
		return nil, planErrorf("%s is a workbook, and a plan document is needed; `pipeplan verify INPUT --plan %[1]s --json PLAN.json` writes one from it", path)
	}
	d, err := parsePlanDocument(path, data)
	if err != nil {
		return nil, err
	}
	if d.Objective == nil || d.TransportCost == nil {
		return nil, planErrorf(`%s is not a whole plan document: it needs an "objective" and a "transport_cost"`, path)
	}
	record := &domain.Record{Currency: d.Settings.Currency, Objective: *d.Objective, TransportCost: *d.TransportCost,
		Penalties: max(*d.Objective-*d.TransportCost, 0)}
	if d.Penalties != nil {
		record.Penalties = d.Penalties.Total
	}
	if _, faults := d.rows(path); faults != nil {
		return nil, faults.err()
	}
	var faults planFaults
	seen := map[[3]string]bool{}
	add := func(list *[]domain.Entry, kind string, i int, e domain.Entry) {
		key := [3]string{kind, e.Name, e.Product}
		if seen[key] {
			faults.addf("%s, %s %d: %s %s is listed twice", path, kind, i+1, e.Name, e.Product)
		}
		seen[key], *list = true, append(*list, e)
	}
	if d.Links != nil { // the shortest form of the document has neither links nor costs
		record.Costs, record.Occupations = []domain.Entry{}, []domain.Entry{}
	}
	for i, flow := range d.Flows {
		add(&record.Flows, "flow", i, domain.Entry{Name: flow.Link, Product: flow.Product, Value: *flow.Volume, From: flow.From, To: flow.To})
		if flow.Cost != nil {
			record.Costs = append(record.Costs, domain.Entry{Name: flow.Link, Product: flow.Product, Value: *flow.Cost})
		}
	}
	why := map[[2]string]string{}
	for _, trouble := range d.Troubles {
		why[[2]string{trouble.Base, trouble.Product}] = trouble.Why
	}
	for i, stock := range d.Stocks {
		if stock.Closing == nil {
			faults.addf(`%s, stock %d: it has no "closing_stock"`, path, i+1)
			continue
		}
		add(&record.Stocks, "stock", i, domain.Entry{Name: stock.Base, Product: stock.Product, Value: *stock.Closing,
			Amiss: stock.State != "" && stock.State != domain.InBand, Why: why[[2]string{stock.Base, stock.Product}]})
	}
	for i, link := range d.Links {
		add(&record.Occupations, "link", i, domain.Entry{Name: link.Link, Value: link.Occupation, Amiss: link.OverLimit})
	}
	if faults != nil {
		return nil, faults.err()
	}
	return record, nil
}
