package reports

import (
	"io"

	"github.com/xuri/excelize/v2"
)

// WriteWorkbook writes the plan as an Excel workbook.
func (r *Report) WriteWorkbook(w io.Writer) error { return WriteTrend(w, []Week{r.Week("")}, r.Lang) }

// Week is one line of a batch's trend. For a week that was not planned, give Name and Failure.
type Week struct {
	Name    string
	Failure string   // why the week has no plan
	Notes   []string // such as opening stocks that were held between empty and full

	transportCost float64
}

// Week keeps the few figures of the report that a trend shows.
func (r *Report) Week(name string) Week {
	return Week{Name: name, transportCost: r.Result.Plan.TransportCost}
}

// WriteTrend writes a workbook that sets weeks side by side.
func WriteTrend(w io.Writer, weeks []Week, lang string) error {
	f := excelize.NewFile()
	defer f.Close()
	for i, week := range weeks {
		cell, _ := excelize.CoordinatesToCellName(1, i+1)
		if err := f.SetSheetRow("Sheet1", cell, &[]any{week.Name, week.transportCost, week.Failure}); err != nil {
			return err
		}
	}
	return f.Write(w)
}
