package xlsx

import (
	"errors"
	"fmt"

	"github.com/xuri/excelize/v2"
)

const (
	paperA4       = 9
	portraitWidth = 135 // the most characters across that are still legible upright
)

// setUpPage makes a sheet one page wide in print, and keeps its header in sight. It must follow the
// filter, which replaces the sheet's properties.
func (b book) setUpPage(s *Sheet, widths []float64) error {
	orientation, across := "landscape", 0.0
	for _, width := range widths {
		across += width
	}
	if across <= portraitWidth || len(s.Charts) > 2 {
		orientation = "portrait"
	}
	pages := 0 // as many as it takes
	if s.OnePage {
		pages = 1
	}
	errs := []error{
		b.SetSheetView(s.Name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}),
		b.SetSheetProps(s.Name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.SetPageLayout(s.Name, &excelize.PageLayoutOptions{Size: new(paperA4), Orientation: &orientation, FitToWidth: new(1), FitToHeight: &pages}),
		b.SetPageMargins(s.Name, &excelize.PageLayoutMarginsOptions{Left: new(0.5), Right: new(0.5), Top: new(0.5), Bottom: new(0.7), Header: new(0.3), Footer: new(0.3)}),
		b.SetHeaderFooter(s.Name, &excelize.HeaderFooterOptions{OddFooter: "&L&A&R&P / &N"}),
	}
	define := func(name, cells string) error {
		return b.SetDefinedName(&excelize.DefinedName{Name: name, RefersTo: quoted(s.Name) + "!" + cells, Scope: s.Name})
	}
	if s.PrintArea != "" {
		errs = append(errs, define("_xlnm.Print_Area", s.PrintArea))
	}
	if s.HeaderRow > 0 {
		below := fmt.Sprint("A", s.HeaderRow+1)
		errs = append(errs, define("_xlnm.Print_Titles", fmt.Sprintf("$%d:$%[1]d", s.HeaderRow)),
			b.SetPanes(s.Name, &excelize.Panes{Freeze: true, YSplit: s.HeaderRow, TopLeftCell: below, ActivePane: "bottomLeft",
				Selection: []excelize.Selection{{SQRef: below, ActiveCell: below, Pane: "bottomLeft"}}}))
	}
	return errors.Join(errs...)
}

func (b book) addFilterAndLists(s *Sheet) error {
	if s.Filter != "" {
		if err := b.AutoFilter(s.Name, s.Filter, nil); err != nil {
			return err
		}
	}
	for _, list := range s.Lists {
		validation := excelize.NewDataValidation(true)
		validation.Sqref = list.Cells
		validation.SetSqrefDropList(list.Source)
		if err := b.AddDataValidation(s.Name, validation); err != nil {
			return err
		}
	}
	return nil
}
