// Package lp writes a week as a mixed-integer program in CPLEX's LP format.
//
// Each lane has a whole number of lots forward and one in reverse. Using both at once only adds
// cost and hours, so no binary variable has to keep them apart. Each link that can fill up has a
// row of pumping hours, and each tank a row that splits its net inflow into the part within its
// band and the lots below or above it.
//
// A squared deviation is convex, so it is the sum of unit segments of rising slope: W, 3W, 5W, and
// so on, plus the shortage weight once past empty or full. A solver fills them cheapest first. The
// last segment runs on without a limit, which never overstates a cost; depth.go shows how few
// segments keep the optimum exact.
//
// The tanks' variables would come out whole by themselves. Declaring them so lets CBC and HiGHS
// find stronger cuts, which mostly makes them faster; the benchmark gives them both forms.
package lp

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/pipeplan/pipeplan/domain"
)

// mostSegments keeps the file within what a solver can read.
const mostSegments = 5_000_000

const preamble = `\ One week of pipeline movements, written by pipeplan. Its optimum is the best plan's objective.
\ forward.LINK.PRODUCT, reverse.LINK.PRODUCT   whole lots of %s m3 moved
\ over.LINK                                    pumping hours above the occupation limit
\ within.BASE.PRODUCT                          net lots received, as far as the stock stays in its band
\ belowN.BASE.PRODUCT, aboveN.BASE.PRODUCT     the Nth lot outside the band; the last one runs on
`

type variable struct {
	name            string
	cost, low, high float64
	whole           bool
}

type term struct {
	coefficient float64
	variable    int
}

type row struct {
	name  string
	terms []term
	sense string
	value float64
}

type program struct {
	network   *domain.Network
	names     names
	variables []variable
	rows      []row
}

// Write writes the model of plan's network. plan is any plan that keeps the hard rules, and
// marginalCosts any prices by tank, per m³, or nil.
func Write(w io.Writer, plan *domain.Plan, marginalCosts []float64) error {
	p, err := build(plan, marginalCosts)
	if err != nil {
		return err
	}
	return p.print(w)
}

func build(plan *domain.Plan, marginalCosts []float64) (*program, error) {
	penalties, err := penaltiesOf(plan, marginalCosts)
	if err != nil {
		return nil, err
	}
	p := &program{network: plan.Network, names: namesOf(plan.Network)}
	inflows := make([][]term, len(p.network.Tanks))
	for link := range p.network.Links {
		p.addLink(link, inflows)
	}
	for tank, inflow := range inflows {
		p.addTank(tank, inflow, penalties[tank])
	}
	return p, nil
}

func (p *program) add(v variable) int {
	p.variables = append(p.variables, v)
	return len(p.variables) - 1
}

func (p *program) addLink(index int, inflows [][]term) {
	link := &p.network.Links[index]
	var hours []term
	mostHours := 0.0
	for _, lane := range p.network.Lanes[link.First:link.End] {
		laneHours := 0.0
		for way, lots := range []domain.Range{lane.Allowed, {Low: -lane.Allowed.High, High: -lane.Allowed.Low}} {
			if lots.High <= 0 {
				continue
			}
			name := [2]string{"forward.", "reverse."}[way] + p.names.links[index] + "." + p.names.products[lane.Product]
			v := p.add(variable{name, lane.Cost[way], float64(max(lots.Low, 0)), float64(lots.High), true})
			sign := [2]float64{1, -1}[way]
			inflows[lane.To] = append(inflows[lane.To], term{sign, v})
			if lane.From != domain.Sea {
				inflows[lane.From] = append(inflows[lane.From], term{-sign, v})
			}
			perLot := p.network.Scenario.Settings.Lot / lane.Rate[way]
			hours = append(hours, term{perLot, v})
			laneHours = max(laneHours, perLot*float64(lots.High))
		}
		mostHours += laneHours
	}
	limit := link.Hours * p.network.Scenario.Settings.OccupationLimit
	if p.network.Weights.Occupation == 0 {
		limit = link.Hours
	}
	if mostHours <= limit {
		return
	}
	if limit < link.Hours {
		over := variable{name: "over." + p.names.links[index], cost: p.network.Weights.Occupation / link.Hours, high: link.Hours - limit}
		hours = append(hours, term{-1, p.add(over)})
	}
	p.rows = append(p.rows, row{"hours." + p.names.links[index], hours, "<=", limit})
}

func (p *program) addTank(index int, terms []term, penalty [2][]segment) {
	tank := &p.network.Tanks[index]
	name := p.names.bases[tank.Base] + "." + p.names.products[tank.Product]
	if width := tank.Band.High - tank.Band.Low; width > 0 {
		terms = append(terms, term{-1, p.add(variable{name: "within." + name, high: float64(width), whole: true})})
	}
	for side, segments := range penalty {
		for i, s := range segments {
			v := variable{name: [2]string{"below", "above"}[side] + strconv.Itoa(i+1) + "." + name, cost: s.slope, high: s.length, whole: true}
			terms = append(terms, term{[2]float64{1, -1}[side], p.add(v)})
		}
	}
	if len(terms) > 0 {
		p.rows = append(p.rows, row{"stock." + name, terms, "=", float64(tank.Band.Low)})
	}
}

func (p *program) print(w io.Writer) error {
	if len(p.rows) == 0 { // some readers refuse an empty section
		p.rows = []row{{"nothing", []term{{1, p.add(variable{name: "nothing_moves", high: 1})}}, "=", 0}}
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, preamble, number(p.network.Scenario.Settings.Lot))
	for _, line := range p.names.legend {
		fmt.Fprintln(out, `\`, line)
	}

	var costs []term
	for i, v := range p.variables {
		if v.cost != 0 || i == 0 {
			costs = append(costs, term{v.cost, i})
		}
	}
	out.WriteString("Minimize\n")
	p.printSum(out, "objective", costs)
	out.WriteString("\nSubject To\n")
	for _, r := range p.rows {
		p.printSum(out, r.name, r.terms)
		fmt.Fprintln(out, "", r.sense, number(r.value))
	}
	out.WriteString("Bounds\n")
	for _, v := range p.variables {
		if v.low != 0 {
			fmt.Fprintln(out, "", number(v.low), "<=", v.name, "<=", number(v.high))
		} else if !math.IsInf(v.high, 1) {
			fmt.Fprintln(out, "", v.name, "<=", number(v.high))
		}
	}
	heading := "Generals\n"
	for _, v := range p.variables {
		if v.whole {
			out.WriteString(heading + " " + v.name + "\n")
			heading = ""
		}
	}
	out.WriteString("End\n")
	return out.Flush()
}

// printSum wraps its lines, since some readers take no more than 255 characters.
func (p *program) printSum(out *bufio.Writer, name string, terms []term) {
	const width = 100
	line := " " + name + ":"
	for i, t := range terms {
		text := " + "
		if t.coefficient < 0 {
			text = " - "
		}
		if size := math.Abs(t.coefficient); size != 1 {
			text += number(size) + " "
		}
		text += p.variables[t.variable].name
		if i > 0 && len(line)+len(text) > width {
			out.WriteString(line + "\n")
			line = " "
		}
		line += text
	}
	out.WriteString(line)
}

// number reads back as the same float64.
func number(x float64) string {
	if size := math.Abs(x); size == 0 || size >= 1e-4 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
