package layout

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

// grid joins side × side bases to their neighbours. Every so many have coordinates; 0 gives none.
func grid(side, every int) Graph {
	g := Graph{Sites: make([]*Site, side*side)}
	for i := range g.Sites {
		if every > 0 && i%every == 0 {
			g.Sites[i] = &Site{Latitude: float64(i/side) / 10, Longitude: float64(i%side) / 10}
		}
		if i%side > 0 {
			g.Edges = append(g.Edges, [2]int{i - 1, i})
		}
		if i >= side {
			g.Edges = append(g.Edges, [2]int{i - side, i})
		}
	}
	return g
}

func TestAGridWithoutCoordinatesComesOutAsAGrid(t *testing.T) {
	const side = 20
	g := grid(side, 0)
	points := g.Place()
	diagonal := min(length(points[0]-points[side*side-1]), length(points[side-1]-points[side*(side-1)]))
	for _, e := range g.Edges {
		if ratio := length(points[e[0]]-points[e[1]]) / (diagonal / math.Sqrt2 / (side - 1)); ratio < 0.5 || ratio > 1.6 {
			t.Fatalf("pipeline %v is %.2f times its due length", e, ratio)
		}
	}
}

func TestAFewCoordinatesPlaceTheOthers(t *testing.T) {
	const side = 12
	want := grid(side, 1).Place()
	for i, got := range grid(side, 7).Place() {
		if length(got-want[i]) > 1.5/side {
			t.Errorf("base %d is at %.2f, and belongs near %.2f", i, got, want[i])
		}
	}
}

func TestNeighboursAcrossTheDateLineStayNeighbours(t *testing.T) {
	points := Graph{Sites: []*Site{{0, 178}, {0, 179.5}, {0, -179}}}.Place()
	if want := []complex128{0.5i, 0.5 + 0.5i, 1 + 0.5i}; !slices.EqualFunc(points, want, func(a, b complex128) bool { return length(a-b) < 1e-9 }) {
		t.Errorf("got %v, want %v", points, want)
	}
}

// The graphs have islands, parallel pipelines, and sites that coincide.
func TestNoBaseHidesAnother(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		g := Graph{Sites: make([]*Site, random.IntN(30))}
		sited, spots := float64(seed%3)/2, 1+random.IntN(8)
		for i := range g.Sites {
			if random.Float64() < sited {
				g.Sites[i] = &Site{float64(random.IntN(spots)), float64(random.IntN(spots))}
			}
			for range random.IntN(3) * min(i, 1) {
				g.Edges = append(g.Edges, [2]int{i - 1 - random.IntN(min(i, 4)), i})
			}
		}
		places := g.Place()
		points := g.Schematic(places)
		if !slices.Equal(points, g.Schematic(g.Place())) {
			t.Fatalf("seed %d: the layout is not repeatable", seed)
		}
		for i, p := range points {
			if cmplx.IsNaN(places[i]) || !(real(p) >= 0 && real(p) <= aspect && imag(p) >= 0 && imag(p) <= 1) {
				t.Fatalf("seed %d: base %d is at %v, or %v to scale", seed, i, p, places[i])
			}
			for j, q := range points[:i] {
				if length(p-q) < 0.3/math.Sqrt(float64(len(points))) {
					t.Errorf("seed %d: bases %d and %d of %d are %.3f apart", seed, j, i, len(points), length(p-q))
				}
			}
		}
	}
}
