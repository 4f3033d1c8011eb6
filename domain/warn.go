package domain

import "fmt"

// mostAlike is the most warnings of one kind that are listed. The rest are counted.
const mostAlike = 25

// Warnings lists what is legal but probably wrong. In a company's view, it looks at that company's figures alone.
func (n *Network) Warnings() Faults {
	var all Faults
	for _, check := range []func(*Faults){
		n.warnUnlinkedBases, n.warnUnusedProducts, n.warnIdleLinks, n.warnUnreachedDemand, n.warnTrappedProduction, n.warnOverfullTanks,
		n.warnLotAboveWeek, n.warnLotAboveBand, n.warnTinyShares, n.warnOpenNominations, n.warnOwnersAlike,
		n.warnOutliers, n.warnColumnScales,
	} {
		var found Faults
		if check(&found); len(found) > mostAlike {
			found[mostAlike-1].Message += fmt.Sprintf(" (and %d more like this)", len(found)-mostAlike)
			found = found[:mostAlike]
		}
		all = append(all, found...)
	}
	return all
}

// linkRow is the table of a link, and its row there.
func (s *Scenario) linkRow(link int) (table string, row int) {
	if link < len(s.Pipelines) {
		return "pipelines", link
	}
	return "piers", link - len(s.Pipelines)
}

// eachBalance visits the tanks that have a row of balances.
func (n *Network) eachBalance(visit func(index int, t *Tank, row *Balance)) {
	for i := range n.Tanks {
		if t := &n.Tanks[i]; t.Balance >= 0 {
			visit(i, t, &n.Scenario.Balances[t.Balance])
		}
	}
}

func (n *Network) warnUnlinkedBases(found *Faults) {
	linked := make([]bool, len(n.Scenario.Bases))
	for _, link := range n.Links {
		if linked[link.To] = true; link.From != Sea {
			linked[link.From] = true
		}
	}
	for i, base := range n.Scenario.Bases {
		if !linked[i] {
			found.add("bases", i, "base", "%s has no link: no pipeline or pier touches it", base.Name)
		}
	}
}

func (n *Network) warnUnusedProducts(found *Faults) {
	used := make([]bool, len(n.Scenario.Products))
	for _, t := range n.Tanks {
		used[t.Product] = true
	}
	for i, product := range n.Scenario.Products {
		if !used[i] && n.Owner == "" && len(n.Tanks) > 0 {
			found.add("products", i, "product", "%s is in no row of balances or of flowrates", product.Name)
		}
	}
}

func (n *Network) warnIdleLinks(found *Faults) {
	for i, link := range n.Links {
		if table, row := n.Scenario.linkRow(i); link.First == link.End && !link.Foreign {
			found.add(table, row, table[:len(table)-1], "%s can carry nothing: it has no row in flowrates", link.Name)
		}
	}
}

// reached tells which tanks can receive product from the sea or from a tank that gives, along lanes
// that are open. With the lanes turned round, it tells which can send product to one.
func (n *Network) reached(turned bool, gives func(*Tank) bool) []bool {
	sea := len(n.Tanks)
	type arc struct{ to, next int }
	first, arcs := make([]int, sea+1), make([]arc, 1, 2*len(n.Lanes)+1) // linked lists that end at 0
	for _, lane := range n.Lanes {
		ends := [2]int{lane.From, lane.To}
		if lane.From == Sea {
			ends[0] = sea
		}
		for way := range 2 {
			from, to := ends[way], ends[1-way]
			if turned {
				from, to = to, from
			}
			if lane.Load[way] > 0 || n.Links[lane.Link].Foreign {
				arcs, first[from] = append(arcs, arc{to, first[from]}), len(arcs)
			}
		}
	}
	queue, reached := []int{sea}, make([]bool, sea+1)
	for i := range n.Tanks {
		if n.Tanks[i].Foreign || gives(&n.Tanks[i]) {
			queue = append(queue, i)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for a := first[queue[0]]; a != 0; a = arcs[a].next {
			if to := arcs[a].to; !reached[to] {
				reached[to], queue = true, append(queue, to)
			}
		}
	}
	return reached
}

func (n *Network) warnUnreachedDemand(found *Faults) {
	reached := n.reached(false, func(t *Tank) bool {
		return t.Balance >= 0 && (t.idle > t.MinStock || n.Scenario.Balances[t.Balance].Production > 0)
	})
	n.eachBalance(func(i int, t *Tank, row *Balance) {
		suppliesItself := row.Production > 0 && t.idle >= t.MinStock
		if row.Demand > row.Production && !suppliesItself && !reached[i] {
			found.add("balances", t.Balance, "demand", "no route can reach the demand for %s m³ of %s at %s: no open link leads there from a pier or from a base that has any to spare",
				figure(row.Demand), row.Product, row.Base)
		}
	})
}

func (n *Network) warnTrappedProduction(found *Faults) {
	reached := n.reached(true, func(t *Tank) bool { return t.Balance >= 0 && t.idle < n.Scenario.Balances[t.Balance].Capacity })
	n.eachBalance(func(i int, t *Tank, row *Balance) {
		if row.Production > row.Demand && t.idle > row.Capacity && !reached[i] {
			found.add("balances", t.Balance, "production", "the production of %s m³ of %s at %s overfills its tank, and no open route leads to a pier or to a base with room",
				figure(row.Production), row.Product, row.Base)
		}
	})
}

func (n *Network) warnOverfullTanks(found *Faults) {
	n.eachBalance(func(_ int, t *Tank, row *Balance) {
		if row.OpeningStock > row.Capacity {
			found.add("balances", t.Balance, "opening_stock", "the opening stock of %s at %s, %s m³, is above the capacity, %s m³",
				row.Product, row.Base, figure(row.OpeningStock), figure(row.Capacity))
		}
		if t.MaxStock > row.Capacity {
			found.add("balances", t.Balance, "max_stock", "the band of %s at %s goes up to %s m³, above the capacity, %s m³",
				row.Product, row.Base, figure(t.MaxStock), figure(row.Capacity))
		}
	})
}

func (n *Network) warnLotAboveWeek(found *Faults) {
	hours, warned := make(map[string]float64, len(n.Links)), map[string]bool{}
	for _, link := range n.Links {
		if !link.Foreign {
			hours[link.Name] = link.Hours
		}
	}
	lot := n.Scenario.Settings.Lot
	for i, row := range n.Scenario.Flowrates {
		for way, rate := range [2]float64{row.ForwardRate, row.ReverseRate} {
			if rate == 0 {
				continue
			}
			if week := rate * hours[row.Link]; week > 0 && floorLots(week/lot) == 0 && !warned[row.Link] {
				warned[row.Link] = true
				found.add("flowrates", i, [2]string{"forward_rate", "reverse_rate"}[way],
					"the lot, %s m³, is larger than the %s m³ of %s that %s pumps in its whole week, so none can move that way",
					figure(lot), figure(week), row.Product, row.Link)
			}
		}
	}
}

func (n *Network) warnLotAboveBand(found *Faults) {
	lot := n.Scenario.Settings.Lot
	n.eachBalance(func(_ int, t *Tank, row *Balance) {
		column := "capacity"
		if row.MaxStock != nil {
			column = "max_stock"
		}
		// A band of no width is a target, and is meant.
		if width := t.MaxStock - t.MinStock; width > 0 && floorLots(width/lot) == 0 {
			found.add("balances", t.Balance, column, "the lot, %s m³, is larger than the band of %s at %s, %s to %s m³, so whole lots may not end inside it",
				figure(lot), row.Product, row.Base, figure(t.MinStock), figure(t.MaxStock))
		}
	})
}

// warnTinyShares catches 0.95 under a heading in percent.
func (n *Network) warnTinyShares(found *Faults) {
	warn := func(table string, row int, column string, share float64) {
		if 0 < share && share <= 0.01 {
			found.add(table, row, column, "is only %s%%; for %s%%, write it with the %% sign", figure(100*share), figure(10000*share))
		}
	}
	for i, link := range n.Links {
		table, row := n.Scenario.linkRow(i)
		warn(table, row, "availability", link.Availability)
	}
	warn("settings", wholeTable, "occupation_limit", n.Scenario.Settings.OccupationLimit)
	warn("settings", wholeTable, "max_stock_share", n.Scenario.Settings.MaxStockShare)
}

func (n *Network) warnOpenNominations(found *Faults) {
	for i, row := range n.Scenario.Nominations {
		if row.MinVolume == nil && row.MaxVolume == nil {
			found.add("nominations", i, "link", "the nomination of %s on %s has neither min_volume nor max_volume, so it does nothing", row.Product, row.Link)
		}
	}
}

// warnOwnersAlike catches a misspelt owner, which no table declares: one that is named once, and is a letter from a common one.
func (n *Network) warnOwnersAlike(found *Faults) {
	const mostOwners, shortest = 100, 5
	s, uses := n.Scenario, map[string]int{}
	var common []string
	each := func(visit func(table string, row int, owner string)) {
		for i, base := range s.Bases {
			visit("bases", i, base.Owner)
		}
		for i, p := range s.Pipelines {
			visit("pipelines", i, p.Owner)
		}
	}
	each(func(_ string, _ int, owner string) {
		if uses[owner]++; uses[owner] == 2 {
			common = append(common, owner)
		}
	})
	each(func(table string, row int, owner string) {
		if uses[owner] > 1 || len(owner) < shortest || len(uses) > mostOwners {
			return
		}
		last := owner[len(owner)-1] // "company 1" and "company B" are a letter from their fellows on purpose
		if nearest, edits := NearestName(owner, common); nearest != "" && edits == 1 && !('0' <= last && last <= '9' || 'A' <= last && last <= 'Z') {
			found.add(table, row, "owner", "%s is named only here, and counts as another company than %s", quote(owner), quote(nearest))
		}
	})
}
