// Package plot draws a grid of line charts as SVG, for print.
//
// Series differ in colour, marker and dashes, so a figure survives greyscale and colour blindness.
// The file has only presentation attributes, and no style sheet, script or font, so that the
// converters that take SVG to PDF agree with browsers.
package plot

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// Figure is rows of panels, under one legend.
type Figure struct {
	Title  string
	Series []string
	Rows   []Row
	Notes  []string
}

// Row is panels that have the same horizontal axis.
type Row struct {
	Title, Axis string
	Labels      []string // of the points, which lie to scale if they are joined and these are rising numbers
	Joined      bool
	Panels      []Panel
}

// Panel is one chart.
type Panel struct {
	Axis   string
	Values [][]Value // by series and point
}

// Value is one marker, or none if Y is NaN.
type Value struct {
	Y       float64
	Open    bool
	AtLeast bool // adds an upward arrow
}

// Lengths are in pixels.
const (
	fontSize    = 12.0
	lineHeight  = 19.0
	margin      = 12.0
	plotWidth   = 250.0
	plotHeight  = 210.0
	axisRoom    = 50.0 // left of a plot, for its ticks and name
	panelGap    = 20.0
	widestRow   = 1300.0 // beyond which panels go below each other
	sampleWidth = 34.0   // of a line in the legend
)

// canvas gathers elements from the top down.
type canvas struct {
	strings.Builder
	width, y float64
}

func (c *canvas) add(format string, args ...any) { fmt.Fprintf(c, format+"\n", args...) }

func (c *canvas) text(x, y float64, attributes, text string) {
	c.add(`<text x="%.1f" y="%.1f" %s>%s</text>`, x, y, attributes, escape(text))
}

func (c *canvas) line(x1, y1, x2, y2 float64, colour string) {
	c.add(`<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-width="0.8"/>`, x1, y1, x2, y2, colour)
}

// paragraph writes one line, and widens the figure to hold it.
func (c *canvas) paragraph(attributes string, scale float64, text string) {
	c.y += lineHeight
	c.text(margin, c.y, attributes, text)
	c.width = max(c.width, 2*margin+scale*textWidth(text))
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder never fails
	return escaped.String()
}

// textWidth is a little over Helvetica's, since the viewer chooses the font.
func textWidth(text string) (width float64) {
	for _, letter := range text {
		switch {
		case strings.ContainsRune(" .,:;/'()-fijlrt", letter):
			width += 0.32
		case letter == 'm' || letter == 'w' || unicode.IsUpper(letter):
			width += 0.78
		case letter > unicode.MaxLatin1:
			width++
		default:
			width += 0.57
		}
	}
	return width * fontSize
}

// WriteSVG draws the figure.
func (f Figure) WriteSVG(w io.Writer) error {
	c := &canvas{y: margin / 2}
	axes := make([]horizontal, len(f.Rows))
	for i, row := range f.Rows {
		axes[i] = newHorizontal(row, len(f.Series))
		c.width = max(c.width, margin+float64(axes[i].columns(len(row.Panels)))*axes[i].panelWidth())
	}
	if f.Title != "" {
		c.paragraph(`font-size="15" font-weight="bold"`, 1.3, f.Title)
	}
	c.legend(f.Series, f.Rows[0].Joined)
	for i, row := range f.Rows {
		c.y += margin / 2
		c.paragraph(`font-style="italic"`, 1, row.Title)
		columns := axes[i].columns(len(row.Panels))
		for p, panel := range row.Panels {
			c.panel(margin+float64(p%columns)*axes[i].panelWidth()+axisRoom, c.y+margin, axes[i], panel)
			if p%columns == columns-1 || p == len(row.Panels)-1 {
				c.y += margin + plotHeight + axes[i].height()
			}
		}
	}
	for _, note := range f.Notes {
		c.paragraph(`font-size="11"`, 0.9, note)
	}
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0[1]f" height="%.0[2]f" viewBox="0 0 %.0[1]f %.0[2]f" `+
		`font-family="Helvetica, Arial, sans-serif" font-size="%[3]g" role="img">`+"\n<title>%s</title>\n"+
		`<rect width="100%%" height="100%%" fill="white"/>`+"\n%s</svg>\n",
		c.width, c.y+margin, fontSize, escape(strings.Join(f.Series, ", ")), c.String())
	return err
}

func (c *canvas) legend(series []string, joined bool) {
	x := margin
	c.y += lineHeight + 2
	for i, name := range series {
		width := sampleWidth + 6 + textWidth(name) + panelGap
		if x > margin && x+width > c.width {
			x, c.y = margin, c.y+lineHeight
		}
		middle := c.y - fontSize/3
		if joined {
			styleOf(i).stroke(c, fmt.Sprintf("M%.1f %.1fh%g", x, middle, sampleWidth))
		}
		styleOf(i).marker(c, x+sampleWidth/2, middle, Value{})
		c.text(x+sampleWidth+6, c.y, "", name)
		x += width
		c.width = max(c.width, x)
	}
}
