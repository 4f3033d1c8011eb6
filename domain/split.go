package domain

import (
	"cmp"
	"slices"
)

// Split divides the scenario for planning across companies: what all may know, with the weights spelt
// out, and each owner's own layer over that. The error is of type [Faults].
func (s *Scenario) Split() (shared *Scenario, layers map[string]*Scenario, err error) {
	network, err := s.Network()
	if err != nil {
		return nil, nil, err
	}
	var faults Faults
	for i, base := range s.Bases {
		if base.Owner == "" {
			faults.add("bases", i, "owner", "%s has no owner; planning across companies needs one for every base", base.Name)
		}
	}
	if len(faults) > 0 {
		return nil, nil, faults
	}
	shared, w := s.Shared(), network.Weights
	shared.Settings.BalanceWeight, shared.Settings.OccupationWeight, shared.Settings.ShortageWeight = &w.Balance, &w.Occupation, &w.Shortage
	layers = map[string]*Scenario{}
	for _, base := range s.Bases {
		layers[base.Owner] = nil
	}
	for _, link := range network.Links {
		layers[link.Owner] = nil
	}
	for owner := range layers {
		layers[owner] = s.layerOf(owner)
	}
	return shared, layers, nil
}

// Shared is what every company may know of a scenario: the settings, the products, the bases, and
// each link's ends and owner.
func (s *Scenario) Shared() *Scenario {
	shared := &Scenario{Settings: s.Settings, Products: slices.Clone(s.Products), Bases: slices.Clone(s.Bases)}
	_, linkOwners := s.owners()
	for _, p := range s.Pipelines {
		shared.Pipelines = append(shared.Pipelines, Pipeline{Name: p.Name, From: p.From, To: p.To, Owner: linkOwners[p.Name]})
	}
	for _, p := range s.Piers {
		shared.Piers = append(shared.Piers, Pier{Name: p.Name, Base: p.Base})
	}
	return shared
}

// KnownTo is the shared network with one company's figures and nobody else's. It also lists what it
// left out: for each table that had other companies' figures, the bases or links that they were about.
func (s *Scenario) KnownTo(owner string) (known *Scenario, leftOut map[string][]string) {
	baseOwners, linkOwners := s.owners()
	known, leftOut = s.Shared(), map[string][]string{}
	listed := map[[2]string]bool{}
	owns := func(table string, owners map[string]string, name string) bool {
		if key := [2]string{table, name}; owners[name] != owner && !listed[key] {
			listed[key], leftOut[table] = true, append(leftOut[table], name)
		}
		return owners[name] == owner
	}
	for i, p := range s.Pipelines {
		if p.Availability != nil && owns("pipelines", linkOwners, p.Name) {
			known.Pipelines[i].Availability = p.Availability
		}
	}
	for i, p := range s.Piers {
		if p.Availability != nil && owns("piers", linkOwners, p.Name) {
			known.Piers[i].Availability = p.Availability
		}
	}
	known.Flowrates = rowsWhere(s.Flowrates, func(r Flowrate) bool { return owns("flowrates", linkOwners, r.Link) })
	known.Tariffs = rowsWhere(s.Tariffs, func(r Tariff) bool { return owns("tariffs", linkOwners, r.Link) })
	known.Nominations = rowsWhere(s.Nominations, func(r Nomination) bool { return owns("nominations", linkOwners, r.Link) })
	known.Balances = rowsWhere(s.Balances, func(r Balance) bool { return owns("balances", baseOwners, r.Base) })
	return known, leftOut
}

// layerOf is a company's own input. It repeats the names that its rows use, for a workbook's lists.
func (s *Scenario) layerOf(owner string) *Scenario {
	layer, _ := s.KnownTo(owner)
	baseOwners, _ := s.owners()
	layer.Settings = Settings{}
	layer.Pipelines = rowsWhere(layer.Pipelines, func(p Pipeline) bool { return p.Owner == owner })
	layer.Piers = rowsWhere(layer.Piers, func(p Pier) bool { return baseOwners[p.Base] == owner })
	layer.Bases = rowsWhere(layer.Bases, func(b Base) bool { return b.Owner == owner })
	for i, base := range layer.Bases {
		layer.Bases[i] = Base{Name: base.Name, Owner: owner}
	}
	return layer
}

// owners gives each base's and each link's owner, by name.
func (s *Scenario) owners() (bases, links map[string]string) {
	bases, links = map[string]string{}, map[string]string{}
	for _, base := range s.Bases {
		bases[base.Name] = base.Owner
	}
	for _, p := range s.Pipelines {
		links[p.Name] = cmp.Or(p.Owner, bases[p.From])
	}
	for _, p := range s.Piers {
		links[p.Name] = bases[p.Base]
	}
	return bases, links
}

func rowsWhere[Row any](rows []Row, keep func(Row) bool) []Row {
	var kept []Row
	for _, row := range rows {
		if keep(row) {
			kept = append(kept, row)
		}
	}
	return kept
}
