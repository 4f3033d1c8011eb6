package part

import (
	"fmt"
	"slices"
)

// explain names each number of the next batch, if the peers keep a record of what they send.
func (p *Part) explain(peer int, totals Totals, parcels []Parcel) {
	record, kept := p.peers.(interface{ Explain(to int, words []string) })
	if !kept || peer == p.Self() {
		return
	}
	n, s := p.Network, p.Network.Scenario
	words := slices.Concat(slices.Repeat([]string{"share of a sum"}, len(totals.Sum)), slices.Repeat([]string{"share of a maximum"}, len(totals.Max)))
	for _, parcel := range parcels {
		for _, at := range p.borders[parcel.Product][peer][parcel.Route] {
			if parcel.Route == LanesOut || parcel.Route == LanesBack {
				lane := &n.Lanes[p.LaneIndex[at]]
				words = append(words, fmt.Sprintf("%s on %s", s.Products[lane.Product].Name, n.Links[lane.Link].Name))
			} else {
				tank := &n.Tanks[p.TankIndex[at]]
				words = append(words, fmt.Sprintf("%s at %s", s.Products[tank.Product].Name, s.Bases[tank.Base].Name))
			}
		}
	}
	record.Explain(peer, words)
}
