package subtree

import (
	"encoding/binary"
	"math"
	"unsafe"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// child is what a node remembers of one child.
type child struct {
	agent   int
	bounds  []Bounds  // by the node's choice, in the current context
	floor   []float64 // the heuristic, if any
	depends []int     // positions of the child's separator in the node's context, but for the node itself
	heard   bool      // depends is known
	behind  bool      // the child has not been sent the newest stamps
	sent    float64   // the last threshold

	// The cache holds the bounds of earlier contexts, by the values at depends, in two
	// generations. When the newer is full the older goes, so those in use stay.
	newer, older map[string][]Bounds
	room         int // contexts in a generation; 0 for no cache
	reserved     int // contexts paid for
	key          []byte
}

const (
	boundsBytes = int64(unsafe.Sizeof(Bounds{}))
	// An estimate of a cached context's key and place in the map, and of the witnesses it keeps.
	cacheEntryBytes = 160
)

// tighten keeps the better of each bound. Overwriting would lose what the child has forgotten
// and is finding again, and could go round for ever.
func (b *Bounds) tighten(report *Bounds) {
	b.Lower = max(b.Lower, report.Lower)
	if report.Upper < b.Upper {
		b.Upper, b.Witness = report.Upper, report.Witness
	}
}

func (c *child) reset(bounds []Bounds) {
	for choice := range bounds {
		bounds[choice] = Bounds{Lower: repeating(c.floor, choice), Upper: math.Inf(1)}
	}
}

// learnSeparator reads the child's separator from the context of its first report.
func (c *child) learnSeparator(own, reported Context) {
	c.heard = true
	c.depends = make([]int, len(reported))
	for i, b := range reported {
		c.depends[i], _ = own.Find(int(b.Agent))
	}
}

// follow moves the child's bounds from one context to the next, and reports whether they changed.
func (c *child) follow(port agent.Port, before, now Context) bool {
	changed := false
	c.behind = c.behind || !c.heard
	for _, i := range c.depends {
		c.behind = c.behind || before[i].Stamp != now[i].Stamp
		changed = changed || before[i].Value != now[i].Value
	}
	if changed && !c.recall(port, now) {
		c.reset(c.bounds)
	}
	return changed
}

// recall takes the bounds for the node's context from the cache, if there is one.
func (c *child) recall(port agent.Port, context Context) bool {
	if c.room == 0 {
		return false
	}
	c.key = c.key[:0]
	for _, i := range c.depends {
		c.key = binary.AppendUvarint(c.key, uint64(context[i].Value))
	}
	bounds := c.cached(port)
	if bounds != nil {
		c.bounds = bounds
	}
	return bounds != nil
}

// remember files a report that came too late for the current context.
func (c *child) remember(port agent.Port, context Context, choice int, report *Bounds) {
	if c.room == 0 {
		return
	}
	c.key = c.key[:0]
	for _, b := range context {
		c.key = binary.AppendUvarint(c.key, uint64(b.Value))
	}
	if bounds := c.cached(port); bounds != nil {
		bounds[choice].tighten(report)
	}
}

// cached finds or makes the bounds under c.key. It gives nil if memory has run out.
func (c *child) cached(port agent.Port) []Bounds {
	if bounds, found := c.newer[string(c.key)]; found {
		return bounds
	}
	if c.newer == nil || len(c.newer) >= c.room {
		c.older, c.newer = c.newer, map[string][]Bounds{}
	}
	if len(c.newer)+len(c.older) >= c.reserved {
		if !port.Reserve(cacheEntryBytes + boundsBytes*int64(len(c.bounds))) {
			return nil
		}
		c.reserved++
	}
	bounds, found := c.older[string(c.key)]
	if !found {
		bounds = make([]Bounds, len(c.bounds))
		c.reset(bounds)
	}
	c.newer[string(c.key)] = bounds
	return bounds
}
