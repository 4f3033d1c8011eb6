package generate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/pipeplan/pipeplan/domain"
)

const (
	maxBases = 100_000
	maxLot   = 1e6
)

// NetworkOptions size a synthetic network. Zero fields take their defaults.
type NetworkOptions struct {
	Bases    int     // 2 to 100,000; default 12
	Products int     // 1 to 8; default 3
	Owners   int     // companies that share the bases; default 3
	Lot      float64 // m³; default 100
	Outages  int     // pipelines that lose half or more of their week; penalties may then be forced
	Seed     uint64
}

func (o NetworkOptions) withDefaults() NetworkOptions {
	o.Bases = cmp.Or(o.Bases, 12)
	o.Products = cmp.Or(o.Products, 3)
	o.Owners = cmp.Or(o.Owners, min(3, o.Bases))
	o.Lot = cmp.Or(o.Lot, 100)
	return o
}

// Check says why no network fits the options, or returns nil.
func (o NetworkOptions) Check() error {
	o = o.withDefaults()
	switch {
	case o.Bases < 2 || o.Bases > maxBases:
		return fmt.Errorf("bases must be from 2 to %d, not %d", maxBases, o.Bases)
	case o.Products < 1 || o.Products > len(products):
		return fmt.Errorf("products must be from 1 to %d, not %d", len(products), o.Products)
	case o.Owners < 1 || o.Owners > o.Bases:
		return fmt.Errorf("owners must be from 1 to the %d bases, not %d", o.Bases, o.Owners)
	case o.Outages < 0 || o.Outages > pipelineCount(o.Bases):
		return fmt.Errorf("outages must be from 0 to the %d pipelines, not %d", pipelineCount(o.Bases), o.Outages)
	}
	return checkLot(o.Lot)
}

func checkLot(lot float64) error {
	if !(lot >= 1 && lot <= maxLot) {
		return errors.New("the lot must be from 1 to 1,000,000 m³")
	}
	return nil
}

// products lists each product's demand against diesel's, and how fast it pumps.
var products = []struct {
	name          string
	demand, speed float64
}{
	{"diesel", 1, 0.9}, {"gasoline", 0.7, 1.08}, {"naphtha", 0.35, 1.13}, {"jet", 0.26, 1},
	{"lpg", 0.2, 1.2}, {"ethanol", 0.31, 0.97}, {"gasoil", 0.15, 0.82}, {"kerosene", 0.1, 1.02},
}

// Network makes a scenario whose cheap pipelines congest. Without outages it has a plan with no
// penalty. The same seed with outages gives the same network, with some pipelines down.
// It panics if [NetworkOptions.Check] fails.
func Network(options NetworkOptions) *domain.Scenario {
	if err := options.Check(); err != nil {
		panic("generate: " + err.Error())
	}
	return draft(options.withDefaults()).scenario
}

// network is a scenario in the making, with the plan that it is sized for.
type network struct {
	NetworkOptions
	random   *rand.Rand
	scenario *domain.Scenario
	sites    []site
	links    []link // the pipelines, then the piers
	touching [][]int
}

type link struct {
	from, to       int // from is domain.Sea on a pier
	reversible     bool
	tariff, export float64
	lots           []int // the sizing plan's signed movements, by product
}

func draft(options NetworkOptions) *network {
	n := &network{NetworkOptions: options, random: rand.New(rand.NewPCG(options.Seed, 0x9e37))}
	n.scenario = &domain.Scenario{Settings: settings(options.Lot)}
	n.scenario.Settings.Name = fmt.Sprintf("net-%dx%d seed %d", n.Bases, n.Products, n.Seed)
	n.placeBases()
	n.layLinks()
	n.scenario.Balances = make([]domain.Balance, n.Bases*n.Products)
	for p := range n.Products {
		n.scenario.Products = append(n.scenario.Products, domain.Product{Name: products[p].name})
		n.supply(p)
	}
	n.sizeLinks()
	for _, i := range n.random.Perm(len(n.scenario.Pipelines))[:n.Outages] {
		n.scenario.Pipelines[i].Availability = new(pickOne(n.random, 0, 0.3, 0.3, 0.5))
	}
	return n
}

// settings spell the weights out, so that other tools and separate companies can use the scenario.
func settings(lot float64) domain.Settings {
	s := domain.DefaultSettings()
	s.Lot = lot
	s.BalanceWeight, s.OccupationWeight, s.ShortageWeight = new(5000*lot), new(5e7), new(500_000*lot)
	return s
}

func (n *network) placeBases() {
	side := math.Sqrt(float64(n.Bases))
	degrees := min(1, 100/side) // a huge network is squeezed onto the globe
	refineries, marine := max(1, n.Bases/5), max(1, n.Bases/7)
	for i, rank := range n.random.Perm(n.Bases) {
		s := site{x: side * n.random.Float64(), y: side * n.random.Float64(), size: logNormal(n.random, 0.6), kind: "terminal"}
		if rank < refineries {
			s.kind = "refinery"
		} else if rank < refineries+marine {
			s.kind = "marine"
		}
		n.sites = append(n.sites, s)
		n.scenario.Bases = append(n.scenario.Bases, domain.Base{
			Name: numbered("B", i, n.Bases), Kind: s.kind, Owner: "company" + strconv.Itoa(1+rank%n.Owners),
			Latitude: new(rounded(s.y*degrees-30, 3)), Longitude: new(rounded(s.x*degrees-68, 3)),
		})
	}
}

func (n *network) layLinks() {
	for _, e := range layPipelines(n.sites, n.random) {
		n.links = append(n.links, link{from: e.a, to: e.b, reversible: n.random.Float64() < 0.1,
			tariff: rounded(2.5+9.6*e.length*between(n.random, 0.8, 1.2), 2)})
	}
	for i, s := range n.sites {
		if s.kind == "marine" {
			n.links = append(n.links, link{from: domain.Sea, to: i, reversible: true,
				tariff: rounded(between(n.random, 38, 50), 2), export: rounded(between(n.random, 28, 38), 2)})
		}
	}
	n.touching = make([][]int, n.Bases)
	for i := range n.links {
		l := &n.links[i]
		l.lots = make([]int, n.Products)
		if l.from != domain.Sea {
			n.touching[l.from] = append(n.touching[l.from], i)
			n.touching[l.to] = append(n.touching[l.to], i)
		}
	}
}

// sizeLinks writes each link's rows, with rates that keep the sizing plan under the occupation limit.
func (n *network) sizeLinks() {
	const reverseShare, leastPipelineRate, leastPierRate = 0.8, 60, 400
	s := n.scenario
	for i := range n.links {
		l := &n.links[i]
		l.orient()
		name, least, back := numbered("P", i, pipelineCount(n.Bases)), float64(leastPipelineRate), reverseShare
		availability, tariff := pickOne(n.random, 1, 1, 0.95, 0.9), domain.Tariff{Tariff: l.tariff}
		speed := func(p int) float64 { return products[p].speed }
		if l.from == domain.Sea {
			name, least, back, availability = "PIER-"+s.Bases[l.to].Name, leastPierRate, 1, 0.8
			speed = func(int) float64 { return 1 }
			tariff.ReverseTariff = new(l.export)
			s.Piers = append(s.Piers, domain.Pier{Name: name, Base: s.Bases[l.to].Name, Availability: &availability})
		} else {
			s.Pipelines = append(s.Pipelines, domain.Pipeline{Name: name, From: s.Bases[l.from].Name, To: s.Bases[l.to].Name, Availability: &availability})
		}
		tariff.Link = name
		s.Tariffs = append(s.Tariffs, tariff)

		work := 0.0 // hours at a rate of 1 m³/h
		for p, lots := range l.lots {
			work += max(float64(lots), -float64(lots)/back) * n.Lot / speed(p)
		}
		hours := s.Settings.HorizonHours * availability * s.Settings.OccupationLimit
		rate := max(least, work/hours*between(n.random, 1.03, 1.25))
		for p := range n.Products {
			row := domain.Flowrate{Link: name, Product: products[p].name, ForwardRate: math.Ceil(rate * speed(p))}
			if l.reversible {
				row.ReverseRate = math.Ceil(rate * speed(p) * back)
			}
			s.Flowrates = append(s.Flowrates, row)
		}
	}
}

// orient points a pipeline the way most volume goes, and lets it reverse if any goes the other way.
func (l *link) orient() {
	total := 0
	for _, lots := range l.lots {
		total += lots
	}
	flip := total < 0 && l.from != domain.Sea
	if flip {
		l.from, l.to = l.to, l.from
	}
	for p := range l.lots {
		if flip {
			l.lots[p] = -l.lots[p]
		}
		l.reversible = l.reversible || l.lots[p] < 0
	}
}

// numbered names the i-th of count things, padded so that the names sort in order.
func numbered(prefix string, i, count int) string {
	return fmt.Sprintf("%s%0*d", prefix, len(strconv.Itoa(count)), i+1)
}

func between(r *rand.Rand, low, high float64) float64 { return low + (high-low)*r.Float64() }

func logNormal(r *rand.Rand, sigma float64) float64 { return math.Exp(sigma * r.NormFloat64()) }

func pickOne(r *rand.Rand, choices ...float64) float64 { return choices[r.IntN(len(choices))] }

func rounded(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(x*scale) / scale
}
