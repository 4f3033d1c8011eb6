// Package layout places a network's bases on a map.
//
// Bases with coordinates stay where they are. The others go where distances on the map come nearest
// to the number of pipelines between bases (stress.go). Real bases crowd round a few ports, so
// [Schematic] then evens out the spacing, as a metro map does.
//
// A point is a complex number: east is real, and north imaginary.
package layout

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// Graph is the bases and the pipelines between them.
type Graph struct {
	Sites []*Site // by base; nil where its place is not known
	Edges [][2]int
}

// Site is a place on Earth, in degrees.
type Site struct{ Latitude, Longitude float64 }

// Place puts every base in the unit square, keeping the sites' proportions.
func (g Graph) Place() []complex128 {
	points, known := g.project()
	parts := g.components()
	if slices.Contains(known, false) {
		drafts := make([][]complex128, len(parts))
		for i, part := range parts {
			drafts[i] = part.draft()
		}
		hop := hopLength(parts, drafts, points, known)
		var placed []complex128
		var loose []int
		for i := range points {
			points[i] /= complex(hop, 0)
		}
		for i, part := range parts {
			if part.anchor(drafts[i], points, known) {
				placed = append(placed, drafts[i]...)
			} else {
				loose = append(loose, i)
			}
		}
		shelve(drafts, loose, placed)
		for i, part := range parts {
			for j, base := range part.bases {
				points[base] = drafts[i][j]
			}
		}
	}
	low, size := bounds(points)
	side := max(real(size), imag(size))
	if side == 0 {
		side = 1
	}
	for i := range points {
		points[i] = (points[i]-low-size/2)/complex(side, 0) + (0.5 + 0.5i)
	}
	return points
}

// project is equirectangular about the sites' middle, which may lie on the date line.
func (g Graph) project() (points []complex128, known []bool) {
	points, known = make([]complex128, len(g.Sites)), make([]bool, len(g.Sites))
	var heading complex128
	var latitudes, count float64
	for _, site := range g.Sites {
		if site != nil {
			heading += cmplx.Rect(1, site.Longitude*math.Pi/180)
			latitudes, count = latitudes+site.Latitude, count+1
		}
	}
	middle, squeeze := cmplx.Phase(heading)*180/math.Pi, math.Cos(latitudes/count*math.Pi/180)
	for i, site := range g.Sites {
		if known[i] = site != nil; known[i] {
			points[i] = complex(math.Remainder(site.Longitude-middle, 360)*squeeze, site.Latitude)
		}
	}
	return points, known
}

// component is a set of bases that pipelines join, numbered from 0.
type component struct {
	bases      []int
	neighbours [][]int
}

func (g Graph) components() []*component {
	neighbours := make([][]int, len(g.Sites))
	for _, e := range g.Edges {
		neighbours[e[0]], neighbours[e[1]] = append(neighbours[e[0]], e[1]), append(neighbours[e[1]], e[0])
	}
	var parts []*component
	number := slices.Repeat([]int{-1}, len(g.Sites))
	for first := range g.Sites {
		if number[first] >= 0 {
			continue
		}
		part := &component{bases: []int{first}}
		number[first] = 0
		for i := 0; i < len(part.bases); i++ {
			var local []int
			for _, next := range neighbours[part.bases[i]] {
				if number[next] < 0 {
					number[next], part.bases = len(part.bases), append(part.bases, next)
				}
				local = append(local, number[next])
			}
			part.neighbours = append(part.neighbours, local)
		}
		parts = append(parts, part)
	}
	slices.SortStableFunc(parts, func(a, b *component) int { return cmp.Compare(len(b.bases), len(a.bases)) })
	return parts
}

// anchors are the drafted and the true places of the bases that have a site.
func (c *component) anchors(draft, points []complex128, known []bool) (drafted, sited []complex128) {
	for i, base := range c.bases {
		if known[base] {
			drafted, sited = append(drafted, draft[i]), append(sited, points[base])
		}
	}
	return drafted, sited
}

// hopLength estimates how long a pipeline is, in the sites' units.
func hopLength(parts []*component, drafts [][]complex128, points []complex128, known []bool) float64 {
	var inHops, onEarth float64
	var all []complex128
	for i, part := range parts {
		drafted, sited := part.anchors(drafts[i], points, known)
		inHops, onEarth, all = inHops+spread(drafted), onEarth+spread(sited), append(all, sited...)
	}
	if inHops > 0 && onEarth > 0 {
		return onEarth / inHops
	}
	if _, size := bounds(all); size != 0 {
		return cmplx.Abs(size) / math.Sqrt(float64(len(points))) / 2
	}
	return 1
}

// anchor turns, and perhaps mirrors, a draft to fit its bases' sites, then pins those and lets the
// others settle. It reports whether there was any site.
func (c *component) anchor(draft, points []complex128, known []bool) bool {
	drafted, sited := c.anchors(draft, points, known)
	if len(sited) == 0 {
		return false
	}
	from, to := centre(drafted), centre(sited)
	var turn, mirroredTurn complex128
	for i := range sited {
		turn += (sited[i] - to) * cmplx.Conj(drafted[i]-from)
		mirroredTurn += (sited[i] - to) * (drafted[i] - from)
	}
	pinned := make([]bool, len(draft))
	for i, base := range c.bases {
		switch pinned[i] = known[base]; {
		case pinned[i]:
			draft[i] = points[base]
		case cmplx.Abs(mirroredTurn) > cmplx.Abs(turn):
			draft[i] = to + cmplx.Conj(draft[i]-from)*cmplx.Rect(1, cmplx.Phase(mirroredTurn))
		default:
			draft[i] = to + (draft[i]-from)*cmplx.Rect(1, cmplx.Phase(turn))
		}
	}
	c.settle(draft, pinned)
	return true
}

// shelve moves the loose drafts into rows, below whatever is placed already.
func shelve(drafts [][]complex128, loose []int, placed []complex128) {
	corner, size := bounds(placed)
	area := 0.0
	for _, i := range loose {
		_, own := bounds(drafts[i])
		area += (real(own) + 1) * (imag(own) + 1)
	}
	width := max(real(size), 1.3*math.Sqrt(area))
	x, top, rowHeight := 0.0, -1.0, 0.0
	for _, i := range loose {
		low, own := bounds(drafts[i])
		if x > 0 && x+real(own) > width {
			x, top, rowHeight = 0, top-rowHeight-1, 0
		}
		for j := range drafts[i] {
			drafts[i][j] += corner + complex(x, top-imag(own)) - low
		}
		x, rowHeight = x+real(own)+1, max(rowHeight, imag(own))
	}
}

func bounds(points []complex128) (low, size complex128) {
	if len(points) == 0 {
		return 0, 0
	}
	low, high := points[0], points[0]
	for _, p := range points {
		low = complex(min(real(low), real(p)), min(imag(low), imag(p)))
		high = complex(max(real(high), real(p)), max(imag(high), imag(p)))
	}
	return low, high - low
}

func centre(points []complex128) complex128 {
	var sum complex128
	for _, p := range points {
		sum += p
	}
	return sum / complex(float64(max(len(points), 1)), 0)
}

// spread is the sum of the points' distances from their centre.
func spread(points []complex128) float64 {
	middle, sum := centre(points), 0.0
	for _, p := range points {
		sum += length(p - middle)
	}
	return sum
}

// length is cmplx.Abs without its guard against overflow, which is slow.
func length(z complex128) float64 { return math.Sqrt(real(z)*real(z) + imag(z)*imag(z)) }

func scale(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

// someDirection differs for each i, and parts points that coincide.
func someDirection(i int) complex128 {
	const goldenAngle = 2.399963229728653
	return cmplx.Rect(1, goldenAngle*float64(i))
}
