package xlsx

import (
	"fmt"

	"github.com/xuri/excelize/v2"
)

// A chart fills so many rows of a sheet's first column, which is so many characters wide.
const (
	ChartRows        = 24
	ChartColumnWidth = 160
)

// Excelize turns a chart's size into cells at these pixels each, whatever they really measure.
const (
	pixelsPerCharacter = 8
	pixelsPerRow       = 20
)

// Chart is stacked columns, with lines or dots over them. Its figures stand in columns of a sheet,
// each under its name.
type Chart struct {
	Title       string
	Anchor      string // the cell at its top left
	Sheet       string
	Labels      int // the column of the categories
	Header, End int // the row of the names, and the last row of figures
	Format      Format
	Series      []Series
}

// Series is one column of figures.
type Series struct {
	Column int
	Shape  Shape
	Colour string // blank for columns that only lift those above them
}

// Shape is how a series is drawn.
type Shape int

// The shapes of a series.
const (
	Bars Shape = iota
	Line
	Dots
	Diamonds
)

func (b book) addCharts(s *Sheet) error {
	for _, c := range s.Charts {
		if err := b.SetColWidth(s.Name, "A", "A", ChartColumnWidth); err != nil {
			return err
		}
		bars, lines := c.frame(excelize.ColStacked), c.frame(excelize.Line)
		for _, series := range c.Series {
			if series.Shape == Bars {
				bars.Series = append(bars.Series, c.draw(series))
			} else {
				lines.Series = append(lines.Series, c.draw(series))
			}
		}
		var over []*excelize.Chart
		if lines.Series != nil {
			over = append(over, lines)
		}
		if err := b.AddChart(s.Name, c.Anchor, bars, over...); err != nil {
			return err
		}
	}
	return nil
}

func (c Chart) frame(kind excelize.ChartType) *excelize.Chart {
	font := excelize.Font{Size: 9, Color: "333333"}
	axisFormat := c.Format
	if axisFormat.Percent {
		axisFormat.Decimals = 0
	}
	chart := &excelize.Chart{
		Type:      kind,
		Dimension: excelize.ChartDimension{Width: (ChartColumnWidth - 2) * pixelsPerCharacter, Height: ChartRows*pixelsPerRow - 10},
		Format:    excelize.GraphicOptions{AltText: c.Title, Positioning: "oneCell", OffsetX: 6, OffsetY: 4},
		Title:     excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: c.Title, Font: &excelize.Font{Size: 13, Bold: true, Color: Navy}}}},
		Legend:    excelize.ChartLegend{Position: "top", Font: &font},
		XAxis:     excelize.ChartAxis{Font: font, TickLabelPosition: excelize.ChartTickLabelLow},
		YAxis:     excelize.ChartAxis{Font: font, MajorGridLines: true, NumFmt: excelize.ChartNumFmt{CustomNumFmt: axisFormat.code("")}},
		GapWidth:  new(uint(50)), VaryColors: new(false), ShowBlanksAs: "gap",
	}
	if c.End-c.Header > 8 {
		chart.XAxis.Alignment.TextRotation = -45
	}
	if len(c.Series) == 1 {
		chart.Legend.Position, chart.YAxis.Minimum = "none", new(0.0)
	}
	return chart
}

func (c Chart) draw(s Series) excelize.ChartSeries {
	series := excelize.ChartSeries{
		Name:       fmt.Sprintf("%s!$%s$%d", quoted(c.Sheet), Column(s.Column), c.Header),
		Categories: Range(c.Sheet, c.Labels, c.Header+1, c.End),
		Values:     Range(c.Sheet, s.Column, c.Header+1, c.End),
	}
	switch s.Shape {
	case Bars:
		if series.Fill = solid(s.Colour); s.Colour == "" {
			series.Fill.Color = nil
		}
	case Line:
		series.Line = excelize.LineOptions{Type: excelize.LineSolid, Width: 1.5, Dash: excelize.LineDashDash, Fill: solid(s.Colour)}
		series.Fill, series.Marker.Symbol = solid(s.Colour), "none"
	default:
		series.Line.Type = excelize.LineNone
		series.Fill = solid(s.Colour) // LibreOffice colours a marker by its series
		series.Marker = excelize.ChartMarker{Symbol: "circle", Size: 7, Fill: solid(s.Colour)}
		if s.Shape == Diamonds {
			series.Marker.Symbol, series.Marker.Size = "diamond", 10
		}
	}
	return series
}
