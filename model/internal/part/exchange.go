package part

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/pipeplan/pipeplan/solver"
)

// post is a part's line to the other processes. All of them make the same exchanges in the same
// order, and so must branch only on totals, never on their own figures.
type post struct {
	ctx     context.Context
	peers   solver.Peers
	owners  []string
	stopped bool

	out, in [][]float64
	encoded [][]byte

	// Messages counts those between this process's agents and their neighbours.
	Messages int64
}

// Totals are figures to which every process adds its share. An exchange replaces them in place.
type Totals struct{ Sum, Max []float64 }

// Parcel is one value for each lane or tank on a route.
type Parcel struct {
	Route   Route
	Product int       // plus one, to send one product only
	Values  []float64 // by lane or by tank slot
	// Take receives what arrives. Without it, arrivals overwrite Values.
	Take func(peer int, at int32, value float64)
	// Give, if set, supplies what leaves, in place of Values.
	Give func(peer int, at int32) float64
}

// failure unwinds the agents when the line to the other processes breaks: no agent can go on,
// and none has anything to add to the error.
type failure struct{ err error }

// Fail ends the run with err, which [Recover] returns.
func (p *post) Fail(err error) { panic(failure{err}) }

// Recover, deferred, turns a failed run into an error.
func Recover(err *error) {
	switch r := recover().(type) {
	case nil:
	case failure:
		*err = r.err
	default:
		panic(r)
	}
}

// Alone reports whether this process runs every agent.
func (p *post) Alone() bool { return p.peers == nil || p.peers.Count() == 1 }

// Self is this process's number.
func (p *post) Self() int {
	if p.Alone() {
		return 0
	}
	return p.peers.Self()
}

// Stopped reports whether the run should wind up. All processes learn it at the same exchange.
func (p *post) Stopped() bool {
	if p.Alone() {
		return p.ctx.Err() != nil
	}
	return p.stopped
}

// Sum adds up one figure from each process.
func (p *Part) Sum(share float64) float64 {
	if p.Alone() {
		return share
	}
	total := []float64{share}
	p.Exchange(Totals{Sum: total})
	return total[0]
}

// Gather shows a list to every other process, and returns everyone's, by process.
func (p *post) Gather(list []float64) [][]float64 {
	if p.Alone() {
		return [][]float64{list}
	}
	out := make([][]float64, len(p.owners))
	for peer := range out {
		out[peer] = list
	}
	lists := make([][]float64, len(out))
	for peer, in := range p.swap(out) {
		lists[peer] = append(lists[peer], in...)
	}
	lists[p.Self()] = list
	return lists
}

// Exchange sends one batch to each other process, and takes in theirs.
func (p *Part) Exchange(totals Totals, parcels ...Parcel) {
	if p.Alone() {
		return
	}
	if p.out == nil {
		p.out = make([][]float64, len(p.owners))
	}
	for peer := range p.out {
		p.out[peer] = p.pack(p.out[peer][:0], peer, totals, parcels)
		p.explain(peer, totals, parcels)
	}
	in := p.swap(p.out)
	in[p.Self()] = append(in[p.Self()][:0], p.out[p.Self()]...)
	clear(totals.Sum) // all add in the order of processes, so that all get the same bits
	for peer, batch := range in {
		p.unpack(batch, peer, totals, parcels)
	}
}

func (p *Part) pack(batch []float64, peer int, totals Totals, parcels []Parcel) []float64 {
	batch = append(append(batch, totals.Sum...), totals.Max...)
	for _, parcel := range parcels {
		for _, at := range p.borders[parcel.Product][peer][parcel.Route] {
			if parcel.Give != nil {
				batch = append(batch, parcel.Give(peer, at))
			} else {
				batch = append(batch, parcel.Values[at])
			}
		}
	}
	return batch
}

func (p *Part) unpack(batch []float64, peer int, totals Totals, parcels []Parcel) {
	expected := len(totals.Sum) + len(totals.Max)
	for _, parcel := range parcels {
		expected += len(p.borders[parcel.Product][peer][parcel.Route^1])
	}
	if len(batch) != expected {
		p.Malformed(peer)
	}
	next := func() float64 {
		value := batch[0]
		batch = batch[1:]
		return value
	}
	for i := range totals.Sum {
		totals.Sum[i] += next()
	}
	for i := range totals.Max {
		totals.Max[i] = max(totals.Max[i], next())
	}
	for _, parcel := range parcels {
		for _, at := range p.borders[parcel.Product][peer][parcel.Route^1] {
			if parcel.Take != nil {
				parcel.Take(peer, at, next())
			} else {
				parcel.Values[at] = next()
			}
		}
	}
}

// Malformed ends the run because of what a process sent.
func (p *post) Malformed(peer int) {
	p.Fail(fmt.Errorf("%s sent a message that does not fit this step of the run", p.owners[peer]))
}

// swap trades lists of numbers. On the wire a batch is one byte, 1 if its sender wants to stop,
// and then little-endian IEEE 754 doubles.
func (p *post) swap(out [][]float64) [][]float64 {
	if p.encoded == nil {
		p.encoded, p.in = make([][]byte, len(out)), make([][]float64, len(out))
	}
	var stop byte
	if p.ctx.Err() != nil {
		stop, p.stopped = 1, true
	}
	for peer, list := range out {
		p.encoded[peer] = p.encoded[peer][:0]
		if peer == p.Self() {
			continue
		}
		p.encoded[peer] = append(p.encoded[peer], stop)
		for _, value := range list {
			p.encoded[peer] = binary.LittleEndian.AppendUint64(p.encoded[peer], math.Float64bits(value))
		}
	}
	// A run that is told to stop still has to agree on its plan.
	batches, err := p.peers.Exchange(context.WithoutCancel(p.ctx), p.encoded)
	if err != nil {
		p.Fail(err)
	}
	for peer, batch := range batches {
		p.in[peer] = p.in[peer][:0]
		if peer != p.Self() {
			p.decode(peer, batch)
		}
	}
	return p.in
}

func (p *post) decode(peer int, batch []byte) {
	if len(batch)%8 != 1 || batch[0] > 1 {
		p.Malformed(peer)
	}
	p.stopped = p.stopped || batch[0] == 1
	for batch = batch[1:]; len(batch) > 0; batch = batch[8:] {
		value := math.Float64frombits(binary.LittleEndian.Uint64(batch))
		if math.IsNaN(value) {
			p.Malformed(peer)
		}
		p.in[peer] = append(p.in[peer], value)
	}
}
