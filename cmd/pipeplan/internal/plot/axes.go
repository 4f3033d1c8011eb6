package plot

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// horizontal is the layout of a row's points.
type horizontal struct {
	Row
	width   float64
	places  []float64 // from the left of the frame
	upright bool      // the labels are turned, since they do not fit side by side
}

const (
	inset        = 16.0 // between the frame and the outermost points
	markerStep   = 7.0  // between markers that stand side by side
	longestLabel = 30
)

func newHorizontal(row Row, series int) horizontal {
	h := horizontal{Row: row, width: plotWidth}
	if row.Joined {
		if h.places = toScale(row.Labels); h.places != nil {
			return h
		}
	}
	least := lineHeight
	if !row.Joined {
		least = max(least, markerStep*float64(series+1))
	}
	count := float64(len(row.Labels))
	h.width, h.Labels = max(plotWidth, least*count), nil
	for p, label := range row.Labels {
		// Paths differ at their ends.
		if letters := []rune(label); len(letters) > longestLabel {
			label = "…" + string(letters[len(letters)-longestLabel+1:])
		}
		h.Labels, h.places = append(h.Labels, label), append(h.places, (float64(p)+0.5)*h.width/count)
		h.upright = h.upright || textWidth(label)+2 > h.width/count
	}
	return h
}

// toScale places rising numbers, logarithmically if they span a hundredfold. It is nil for other labels.
func toScale(labels []string) []float64 {
	var numbers []float64
	for i, label := range labels {
		number, err := strconv.ParseFloat(label, 64)
		if err != nil || math.IsInf(number, 0) || i > 0 && !(number > numbers[i-1]) {
			return nil
		}
		numbers = append(numbers, number)
	}
	if len(numbers) < 2 {
		return nil
	}
	low, high := numbers[0], numbers[len(numbers)-1]
	for i, number := range numbers {
		share := (number - low) / (high - low)
		if low > 0 && high >= 100*low {
			share = math.Log(number/low) / math.Log(high/low)
		}
		numbers[i] = inset + share*(plotWidth-2*inset)
	}
	return numbers
}

func (h horizontal) panelWidth() float64 { return axisRoom + h.width + panelGap }

func (h horizontal) columns(panels int) int {
	return max(1, min(panels, int(widestRow/h.panelWidth())))
}

// height is that of the labels and the axis's name.
func (h horizontal) height() float64 {
	labels := fontSize
	for _, label := range h.Labels {
		if h.upright {
			labels = max(labels, textWidth(label))
		}
	}
	return labels + lineHeight + 8
}

// shift sets markers side by side: all of them where no line joins them, and else those that
// stopped at the very same limit.
func (h horizontal) shift(series, point int, panel Panel) float64 {
	own := panel.Values[series][point]
	var beside []int
	for s, values := range panel.Values {
		if !h.Joined || s == series || own.AtLeast && values[point].AtLeast && math.Abs(values[point].Y-own.Y) <= 0.01*own.Y {
			beside = append(beside, s)
		}
	}
	step := markerStep
	if h.Joined {
		step = min(step, 1.5*inset/float64(len(beside)))
	}
	return step * (float64(slices.Index(beside, series)) - float64(len(beside)-1)/2)
}

// vertical is a panel's scale.
type vertical struct {
	logarithmic bool
	low, high   float64 // at the frame; exponents if logarithmic, and then a zero lies at low
	ticks       []tick
	unit        string // what the ticks leave out, to follow the axis's name
}

// tick is a minor one if it has no markup.
type tick struct {
	value  float64
	markup string
}

// headroom is the share of the height that stays free for an arrow.
const headroom = 0.08

// newVertical is logarithmic if the values span more than thirtyfold. A linear scale
// starts at zero, unless the values differ by too little to be told apart that way.
func newVertical(panel Panel) vertical {
	least, most, leastPositive := 0.0, 0.0, math.Inf(1)
	hasZero := false
	for _, value := range slices.Concat(panel.Values...) {
		if !math.IsNaN(value.Y) {
			least, most, hasZero = min(least, value.Y), max(most, value.Y), hasZero || value.Y == 0
		}
		if value.Y > 0 {
			leastPositive = min(leastPositive, value.Y)
		}
	}
	if least == 0 && most > 30*leastPositive {
		return logarithmic(leastPositive, most, hasZero)
	}
	if spread := most - leastPositive; least == 0 && !hasZero && spread > 1e-4*most && spread < 0.1*most {
		least = leastPositive - spread*headroom
	}
	return linear(least, most)
}

func logarithmic(least, most float64, hasZero bool) vertical {
	v := vertical{logarithmic: true, low: math.Floor(math.Log10(least)), high: math.Log10(most)}
	first := int(v.low)
	if hasZero {
		v.low -= (v.high - v.low) / 8
		v.ticks = []tick{{0, "0"}}
	}
	v.high += (v.high - v.low) * headroom
	every := 1 + int(v.high-v.low)/10
	for exponent := first; float64(exponent) <= v.high; exponent += every {
		power := math.Pow10(exponent)
		v.ticks = append(v.ticks, tick{power, fmt.Sprintf(`10<tspan dy="-5" font-size="9">%s</tspan>`, signed(float64(exponent)))})
		for times := 2.0; every == 1 && times < 10 && math.Log10(times*power) <= v.high; times++ {
			v.ticks = append(v.ticks, tick{value: times * power})
		}
	}
	return v
}

func linear(least, most float64) vertical {
	if least == most {
		most = 1
	}
	v := vertical{low: least, high: most + (most-least)*headroom}
	step := math.Pow10(int(math.Floor(math.Log10((v.high - v.low) / 6))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (v.high-v.low)/step > 6 {
			step *= factor
		}
	}
	unit := 1.0
	if size := max(-least, most); size >= 1e4 || size < 1e-2 {
		exponent := 3 * int(math.Floor(math.Log10(size)/3))
		unit, v.unit = math.Pow10(exponent), fmt.Sprintf(" (× 1e%d)", exponent)
		if name, ok := map[int]string{-3: "thousandths", 3: "thousands", 6: "millions"}[exponent]; ok {
			v.unit = " (" + name + ")"
		}
	}
	first := math.Floor(least / step)
	v.low = first * step
	for i := first; i*step <= v.high; i++ {
		v.ticks = append(v.ticks, tick{i * step, signed(i * step / unit)})
	}
	return v
}

func signed(number float64) string {
	return strings.Replace(strconv.FormatFloat(number, 'g', 6, 64), "-", "−", 1)
}

// place is a value's height above the bottom of the frame.
func (v vertical) place(value float64) float64 {
	if v.logarithmic {
		value = max(math.Log10(value), v.low)
	}
	return plotHeight * (value - v.low) / (v.high - v.low)
}
