package plot

import (
	"fmt"
	"math"
	"strings"
)

const (
	gridColour  = "#e2e2e2"
	bandColour  = "#f3f3f3" // groups the markers that stand side by side
	frameColour = "#222"
	tickLength  = 4.0
)

// panel draws a chart whose frame has its top left corner at the given place.
func (c *canvas) panel(left, top float64, across horizontal, panel Panel) {
	up, bottom, right := newVertical(panel), top+plotHeight, left+across.width
	for p, slot := 1, across.width/float64(len(across.places)); !across.Joined && p < len(across.places); p += 2 {
		c.add(`<rect x="%.1f" y="%.1f" width="%.1f" height="%g" fill="%s"/>`, left+float64(p)*slot, top, slot, plotHeight, bandColour)
	}
	for _, tick := range up.ticks {
		y := bottom - up.place(tick.value)
		if tick.markup == "" {
			c.line(left, y, left+tickLength/2, y, frameColour)
			continue
		}
		c.line(left, y, right, y, gridColour)
		c.line(left, y, left+tickLength, y, frameColour)
		c.add(`<text x="%.1f" y="%.1f" text-anchor="end">%s</text>`, left-5, y+fontSize/3, tick.markup)
	}
	c.add(`<text transform="translate(%.1f %.1f) rotate(-90)" text-anchor="middle">%s</text>`,
		left-axisRoom+fontSize, top+plotHeight/2, escape(panel.Axis+up.unit))
	c.labels(left, bottom, across)
	c.add(`<rect x="%.1f" y="%.1f" width="%.1f" height="%g" fill="none" stroke="%s" stroke-width="0.8"/>`, left, top, across.width, plotHeight, frameColour)

	// Lines go first, so that none crosses a marker.
	for s, values := range panel.Values {
		var path strings.Builder
		command := "M"
		for p, value := range values {
			if math.IsNaN(value.Y) {
				command = "M"
			} else if across.Joined {
				fmt.Fprintf(&path, "%s%.1f %.1f", command, left+across.places[p], bottom-up.place(value.Y))
				command = "L"
			}
		}
		if path.Len() > 0 {
			styleOf(s).stroke(c, path.String())
		}
	}
	for s, values := range panel.Values {
		for p, value := range values {
			if !math.IsNaN(value.Y) {
				styleOf(s).marker(c, left+across.places[p]+across.shift(s, p, panel), bottom-up.place(value.Y), value)
			}
		}
	}
}

func (c *canvas) labels(left, bottom float64, across horizontal) {
	free := math.Inf(-1) // where the last label ended
	for p, label := range across.Labels {
		x, half := left+across.places[p], textWidth(label)/2
		c.line(x, bottom, x, bottom-tickLength, frameColour)
		if across.upright {
			c.add(`<text transform="translate(%.1f %.1f) rotate(-90)" text-anchor="end">%s</text>`, x+fontSize/3, bottom+6, escape(label))
		} else if x-half >= free {
			c.text(x, bottom+fontSize+4, `text-anchor="middle"`, label)
			free = x + half + 2
		}
	}
	c.text(left+across.width/2, bottom+across.height()-4, `text-anchor="middle"`, across.Axis)
}

// style is how one series looks.
type style struct{ colour, shape, dashes string }

// The first seven colours are Okabe and Ito's. The shapes are paths around the origin.
var (
	colours = []string{"#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#882255", "#777777"}
	shapes  = []string{
		"M-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0z", "M-3-3h6v6h-6z", "M0-4.2L3.9 2.8H-3.9z", "M0-4.3L4 0L0 4.3L-4 0z",
		"M0 4.2L3.9-2.8H-3.9z", "M-4.2 0L2.8 3.9V-3.9z", "M4.2 0L-2.8 3.9V-3.9z", "M-3.3-3.6h6.6l-6.6 7.2h6.6z",
	}
	dashes = []string{"none", "6 3", "none", "2 2.5", "8 2.5 2 2.5"}
)

// styleOf repeats itself only after hundreds of series, since the lists' lengths share no factor.
func styleOf(series int) style {
	return style{colours[series%len(colours)], shapes[series%len(shapes)], dashes[series%len(dashes)]}
}

func (s style) stroke(c *canvas, path string) {
	c.add(`<path d="%s" fill="none" stroke="%s" stroke-width="1.3" stroke-dasharray="%s" stroke-linejoin="round"/>`, path, s.colour, s.dashes)
}

func (s style) marker(c *canvas, x, y float64, value Value) {
	fill, path := s.colour, s.shape
	if value.Open {
		fill = "white"
	}
	if value.AtLeast {
		path += "M0-4V-13M0-13l-2.4 3.6M0-13l2.4 3.6"
	}
	c.add(`<path transform="translate(%.1f %.1f)" d="%s" fill="%s" stroke="%s" stroke-width="1.1"/>`, x, y, path, fill, s.colour)
}
