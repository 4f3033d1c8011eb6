package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/domain"
)

// carriedStocks are one week's closing stocks, on their way to open the next week.
type carriedStocks struct {
	c     *cli.Context
	week  string
	tanks []carriedTank
}

type carriedTank struct {
	key           [2]string // base and product
	closing, held float64   // m³; held is between empty and full
}

func closingStocks(c *cli.Context, week string, plan *domain.Plan) *carriedStocks {
	stocks := &carriedStocks{c: c, week: week}
	for i, tank := range plan.Network.Tanks {
		if tank.Balance >= 0 {
			row := plan.Network.Scenario.Balances[tank.Balance]
			closing := math.Round(plan.Stocks[i].Closing*1e6) / 1e6 // or binary noise would add up over the weeks
			stocks.tanks = append(stocks.tanks, carriedTank{[2]string{row.Base, row.Product}, closing, min(max(closing, 0), row.Capacity)})
		}
	}
	return stocks
}

func (s *carriedStocks) origin() string {
	return fmt.Sprintf(translated(s.c, "Opening stocks are the closing stocks of %s.", "Os estoques iniciais são os estoques finais de %s."), s.week)
}

// openings are the next week's opening stocks, or nil if none are carried.
func (s *carriedStocks) openings() map[[2]string]float64 {
	if s == nil {
		return nil
	}
	openings := make(map[[2]string]float64, len(s.tanks))
	for _, tank := range s.tanks {
		openings[tank.key] = tank.held
	}
	return openings
}

// changes lists each tank whose stock does not pass into the next week's balances as it was.
func (s *carriedStocks) changes(balances []domain.Balance) (changes []string) {
	if s == nil {
		return nil
	}
	note := func(key [2]string, english, portuguese string, args ...any) {
		changes = append(changes, key[0]+", "+key[1]+": "+fmt.Sprintf(translated(s.c, english, portuguese), args...))
	}
	m3 := func(x float64) string {
		return strings.Replace(strconv.FormatFloat(x, 'f', -1, 64), ".", translated(s.c, ".", ","), 1) + " m³"
	}
	loose := func(key [2]string) [2]string { return [2]string{looseName(key[0]), looseName(key[1])} }
	unmatched := make(map[[2]string]bool, len(balances))
	for _, row := range balances {
		unmatched[loose([2]string{row.Base, row.Product})] = true
	}
	for _, tank := range s.tanks {
		goesOn := unmatched[loose(tank.key)]
		delete(unmatched, loose(tank.key))
		switch {
		case !goesOn && tank.held > 0:
			note(tank.key, "closed %s with %s, but has no row in this week, so that stock is left out",
				"fechou %s com %s, mas não tem linha nesta semana; esse estoque fica de fora", s.week, m3(tank.held))
		case !goesOn:
		case tank.closing < tank.held:
			note(tank.key, "closed %s %s short, so it opens empty", "fechou %s com falta de %s, e por isso abre vazio", s.week, m3(-tank.closing))
		case tank.closing > tank.held:
			note(tank.key, "closed %s at %s, above its capacity, so it opens full, with %s",
				"fechou %s com %s, acima da capacidade, e por isso abre cheio, com %s", s.week, m3(tank.closing), m3(tank.held))
		}
	}
	for _, row := range balances {
		if key := [2]string{row.Base, row.Product}; unmatched[loose(key)] {
			note(key, "was not in %s, so it opens with its own figure, %s", "não estava em %s, e por isso abre com o próprio valor, %s", s.week, m3(row.OpeningStock))
		}
	}
	return changes
}
