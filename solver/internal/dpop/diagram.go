package dpop

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// pageSize is how many costs are allocated at a time. Their number is not known in advance, and
// pages grow without the copies that would double the memory.
const pageSize = 1 << 14

// diagram is H-DPOP's UTIL message. It is a reduced constraint decision diagram with one level
// for each variable of the separator. Its paths are the allowed combinations, in lexical order.
type diagram struct {
	Separator []int
	// Node n's edges, by ascending value, are those from Starts[n] to Starts[n+1]. Node 0 is the
	// terminal, and the last is the root. With no path, there is only the terminal.
	Starts []int
	Edges  []edge
	Paths  int
	Pages  [][]float64 // the cost of each path
}

type edge struct {
	Value, Node int32
	Before      int // how many paths leave the same node by its earlier edges
}

// Size counts costs and edges.
func (m *diagram) Size() int { return m.Paths + len(m.Edges) }

func (m *diagram) String() string {
	return fmt.Sprintf("UTIL over %v: %d paths, %d nodes, %d edges", m.Separator, m.Paths, len(m.Starts)-2, len(m.Edges))
}

// place is a node, reached by a path's first values, and the number of the first such path.
type place struct{ node, path int }

func (m *diagram) root() place { return place{node: len(m.Starts) - 2} }

func (m *diagram) edges(at place) []edge { return m.Edges[m.Starts[at.node]:m.Starts[at.node+1]] }

func (m *diagram) cost(path int) float64 { return m.Pages[path/pageSize][path%pageSize] }

// follow takes the edge of a value, if there is one.
func (m *diagram) follow(at place, value int) (place, bool) {
	edges := m.edges(at)
	i := value
	if i >= len(edges) || int(edges[i].Value) != value {
		var found bool
		if i, found = slices.BinarySearchFunc(edges, value, func(e edge, v int) int { return int(e.Value) - v }); !found {
			return place{}, false
		}
	}
	return place{int(edges[i].Node), at.path + edges[i].Before}, true
}

// builder makes a diagram from its paths, in a depth-first walk. Equal nodes are stored once.
// Its methods report false when memory ran out.
type builder struct {
	*diagram
	prepaid bool // memory for the costs is already reserved

	open   [][]edge // by level, the edges so far of the node being walked
	paths  []int    // by level, the paths through those edges
	latest []int32  // by level, the node closed last
	nodes  map[string]int32
	key    []byte // scratch
	index  int64  // the bytes reserved for nodes
}

func newBuilder(separator []int, prepaid bool) *builder {
	return &builder{
		diagram: &diagram{Separator: separator, Starts: []int{0, 0}},
		prepaid: prepaid,
		open:    make([][]edge, len(separator)),
		paths:   make([]int, len(separator)),
		latest:  make([]int32, len(separator)),
		nodes:   map[string]int32{},
	}
}

// addPath ends a path with a value of the last level.
func (b *builder) addPath(port agent.Port, value int, cost float64) bool {
	if b.Paths%pageSize == 0 {
		b.Pages = append(b.Pages, nil)
	}
	page := &b.Pages[len(b.Pages)-1]
	if len(*page) == cap(*page) {
		size := min(pageSize, max(16, 2*b.Paths))
		if !b.prepaid && !port.Reserve(8*int64(size-len(*page))) {
			return false
		}
		*page = append(make([]float64, 0, size), *page...)
	}
	*page = append(*page, cost)
	b.Paths++
	b.link(len(b.open)-1, value, 0, 1)
	return true
}

func (b *builder) link(level, value int, node int32, paths int) {
	b.open[level] = append(b.open[level], edge{int32(value), node, b.paths[level]})
	b.paths[level] += paths
}

// close finishes a level's node, and hangs it from a value of the level above, if any.
func (b *builder) close(port agent.Port, level, value int) bool {
	edges, paths := b.open[level], b.paths[level]
	if len(edges) == 0 {
		return true
	}
	b.open[level], b.paths[level] = edges[:0], 0
	// Neighbouring nodes are often equal, which spares a look-up.
	if !slices.Equal(edges, b.edges(place{node: int(b.latest[level])})) {
		node, stored := b.store(port, edges)
		if !stored {
			return false
		}
		b.latest[level] = node
	}
	if level > 0 {
		b.link(level-1, value, b.latest[level], paths)
	}
	return true
}

// store finds the node with these edges, or adds it.
func (b *builder) store(port agent.Port, edges []edge) (int32, bool) {
	b.key = b.key[:0]
	for _, e := range edges {
		b.key = binary.LittleEndian.AppendUint64(b.key, uint64(e.Value)<<32|uint64(e.Node))
	}
	node, seen := b.nodes[string(b.key)]
	if !seen {
		const edgeBytes, nodeBytes, mapEntryBytes = 2 * 16, 2 * 8, 64 // with room to grow
		index := int64(len(b.key) + mapEntryBytes)
		if !port.Reserve(index + nodeBytes + edgeBytes*int64(len(edges))) {
			return 0, false
		}
		b.index += index
		node = int32(len(b.Starts) - 1)
		b.nodes[string(b.key)] = node
		b.Edges = append(b.Edges, edges...)
		b.Starts = append(b.Starts, len(b.Edges))
	}
	return node, true
}
