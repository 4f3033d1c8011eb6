package domain

// builder restates a scenario whose names all resolve.
type builder struct {
	*Network
	base, product, link map[string]int
	tank                map[[2]int]int // by base and product
}

// laneRows are the scenario's rows about one lane, each plus one, so that zero is none.
type laneRows struct{ flowrate, tariff, nomination int }

const everyProduct = -1

func build(s *Scenario, owner string) *Network {
	b := builder{
		Network: &Network{Scenario: s, Owner: owner},
		base:    make(map[string]int, len(s.Bases)),
		product: map[string]int{"": everyProduct},
		link:    make(map[string]int, len(s.Pipelines)+len(s.Piers)),
		tank:    make(map[[2]int]int, len(s.Balances)),
	}
	for i, base := range s.Bases {
		b.base[base.Name] = i
	}
	for i, product := range s.Products {
		b.product[product.Name] = i
	}
	b.addLinks()
	b.addTanks()
	b.addLanes()
	return b.Network
}

func (b *builder) foreign(owner string) bool { return b.Owner != "" && owner != b.Owner }

func (b *builder) ownsBase(base int) bool {
	return base != Sea && !b.foreign(b.Scenario.Bases[base].Owner)
}

func (b *builder) addLinks() {
	s := b.Scenario
	add := func(name, owner string, from, to int, availability *float64) {
		share := valueOr(availability, 1)
		b.link[name] = len(b.Links)
		b.Links = append(b.Links, Link{Name: name, Owner: owner, From: from, To: to,
			Availability: share, Hours: share * s.Settings.HorizonHours, Foreign: b.foreign(owner)})
	}
	for _, p := range s.Pipelines {
		owner := p.Owner
		if owner == "" {
			owner = s.Bases[b.base[p.From]].Owner
		}
		add(p.Name, owner, b.base[p.From], b.base[p.To], p.Availability)
	}
	for _, p := range s.Piers {
		add(p.Name, s.Bases[b.base[p.Base]].Owner, Sea, b.base[p.Base], p.Availability)
	}
}

func (b *builder) addTanks() {
	settings := b.Scenario.Settings
	b.Tanks = make([]Tank, 0, len(b.Scenario.Balances))
	for i, row := range b.Scenario.Balances {
		t := Tank{Base: b.base[row.Base], Product: b.product[row.Product], Balance: i,
			idle:     row.OpeningStock + row.Production - row.Demand,
			MinStock: valueOr(row.MinStock, row.Capacity*settings.MinStockShare),
			MaxStock: valueOr(row.MaxStock, row.Capacity*settings.MaxStockShare)}
		if !b.ownsBase(t.Base) {
			continue
		}
		t.Band = inflowRange(t.MinStock, t.MaxStock, t.idle, settings.Lot)
		whole := inflowRange(0, row.Capacity, t.idle, settings.Lot)
		t.Physical = Range{min(whole.Low, t.Band.Low), max(whole.High, t.Band.High)}
		b.tank[[2]int{t.Base, t.Product}] = len(b.Tanks)
		b.Tanks = append(b.Tanks, t)
	}
}

// tankAt finds the tank at a lane's end, and adds one that holds nothing where there is none.
func (b *builder) tankAt(base, product int) int {
	if base == Sea {
		return Sea
	}
	i, ok := b.tank[[2]int{base, product}]
	if !ok {
		i = len(b.Tanks)
		t := Tank{Base: base, Product: product, Balance: -1, Foreign: !b.ownsBase(base)}
		if t.Foreign {
			t.Band, t.Physical = Range{-maxLots, maxLots}, Range{-maxLots, maxLots}
		}
		b.tank[[2]int{base, product}] = i
		b.Tanks = append(b.Tanks, t)
	}
	return i
}

func (b *builder) rowsByLane() map[[2]int]laneRows {
	s := b.Scenario
	rows := make(map[[2]int]laneRows, len(s.Flowrates)+len(b.Links))
	note := func(link, product string, set func(*laneRows)) {
		key := [2]int{b.link[link], b.product[product]}
		found := rows[key]
		set(&found)
		rows[key] = found
	}
	for i, row := range s.Flowrates {
		note(row.Link, row.Product, func(r *laneRows) { r.flowrate = i + 1 })
	}
	for i, row := range s.Tariffs {
		note(row.Link, row.Product, func(r *laneRows) { r.tariff = i + 1 })
	}
	for i, row := range s.Nominations {
		note(row.Link, row.Product, func(r *laneRows) { r.nomination = i + 1 })
	}
	return rows
}

func (b *builder) addLanes() {
	rows := b.rowsByLane()
	b.Lanes = make([]Lane, 0, len(b.Scenario.Flowrates))
	for i := range b.Links {
		link := &b.Links[i]
		link.First = len(b.Lanes)
		border := link.Foreign && (b.ownsBase(link.From) || b.ownsBase(link.To))
		for product := range b.Scenario.Products {
			own := rows[[2]int{i, product}]
			if !border && (link.Foreign || own.flowrate == 0) {
				continue
			}
			lane := Lane{Link: i, Product: product, nomination: -1,
				From: b.tankAt(link.From, product), To: b.tankAt(link.To, product),
				Physical: Range{-maxLots, maxLots}, Allowed: Range{-maxLots, maxLots}}
			if own.tariff == 0 {
				own.tariff = rows[[2]int{i, everyProduct}].tariff
			}
			if !link.Foreign {
				b.fillLane(&lane, link.Hours, own)
			}
			b.Lanes = append(b.Lanes, lane)
		}
		link.End = len(b.Lanes)
	}
}

func (b *builder) fillLane(lane *Lane, hours float64, rows laneRows) {
	s, lot := b.Scenario, b.Scenario.Settings.Lot
	rate, tariff := s.Flowrates[rows.flowrate-1], s.Tariffs[rows.tariff-1]
	lane.Rate = [2]float64{rate.ForwardRate, rate.ReverseRate}
	lane.Tariff = [2]float64{tariff.Tariff, valueOr(tariff.ReverseTariff, tariff.Tariff)}
	var most [2]int
	for way := range 2 {
		lane.Cost[way] = lane.Tariff[way] * lot
		if week := lane.Rate[way] * hours; week > 0 {
			lane.Load[way], most[way] = lot/week, floorLots(week/lot)
		}
	}
	lane.Physical = Range{-most[1], most[0]}
	lane.Allowed = lane.Physical
	if lane.nomination = rows.nomination - 1; lane.nomination < 0 {
		return
	}
	nominated := s.Nominations[lane.nomination]
	if nominated.MinVolume != nil {
		lane.Allowed.Low = max(lane.Allowed.Low, ceilLots(*nominated.MinVolume/lot))
	}
	if nominated.MaxVolume != nil {
		lane.Allowed.High = min(lane.Allowed.High, floorLots(*nominated.MaxVolume/lot))
	}
}
