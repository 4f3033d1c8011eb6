// Package ordering ranks a problem's variables and arranges them in pseudo-trees.
//
// A pseudo-tree is a rooted tree in which the variables of every constraint lie on one branch, so
// that separate branches can be searched apart. Every tree here comes from a ranking by
// elimination: a variable's parent is the lowest of the higher-ranked variables that it or its
// descendants are constrained with. Along a depth-first ranking, that is the depth-first tree.
//
// Only scopes and domain sizes are read, so processes that hold different costs agree.
package ordering

import "github.com/pipeplan/pipeplan/solver/dcop"

// Graph lists each variable's neighbours: those with which it shares a constraint.
type Graph [][]int

// NewGraph is the constraint graph of p. It takes the sum of the squared arities in time and room.
func NewGraph(p *dcop.Problem) Graph {
	room := make([]int, len(p.Variables))
	for _, c := range p.Constraints {
		for _, v := range c.Scope {
			room[v]++
		}
	}
	constraints := Lists[int](room)
	clear(room)
	for i, c := range p.Constraints {
		for _, v := range c.Scope {
			constraints[v] = append(constraints[v], i)
			room[v] = min(room[v]+len(c.Scope)-1, len(room)-1)
		}
	}
	g := Graph(Lists[int](room))
	seenBy := room
	clear(seenBy)
	for v := range g {
		seenBy[v] = v + 1
		for _, i := range constraints[v] {
			for _, u := range p.Constraints[i].Scope {
				if seenBy[u] != v+1 {
					seenBy[u] = v + 1
					g[v] = append(g[v], u)
				}
			}
		}
	}
	return g
}

// Lists makes empty lists with the given capacities out of one allocation.
func Lists[T any](capacities []int) [][]T {
	total := 0
	for _, c := range capacities {
		total += c
	}
	room := make([]T, total)
	lists := make([][]T, len(capacities))
	for i, c := range capacities {
		lists[i], room = room[:0:c], room[c:]
	}
	return lists
}

// Components splits a ranking into the graph's connected components, keeping its order in each.
func (g Graph) Components(ranking []int) [][]int {
	label := make([]int, len(g)) // from 1
	stack := make([]int, 0, len(g))
	var sizes []int
	for _, root := range ranking {
		if label[root] != 0 {
			continue
		}
		sizes = append(sizes, 0)
		label[root] = len(sizes)
		for stack = append(stack, root); len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			sizes[len(sizes)-1]++
			for _, u := range g[v] {
				if label[u] == 0 {
					label[u] = len(sizes)
					stack = append(stack, u)
				}
			}
		}
	}
	components := Lists[int](sizes)
	for _, v := range ranking {
		components[label[v]-1] = append(components[label[v]-1], v)
	}
	return components
}

// Renumber is the graph among the given variables, each now numbered by its place in the list,
// with neighbours ascending. The list must hold whole components; place gives each one's index in it.
func (g Graph) Renumber(variables, place []int) Graph {
	degrees := make([]int, len(variables))
	for i, v := range variables {
		degrees[i] = len(g[v])
	}
	renumbered := Graph(Lists[int](degrees))
	for i, v := range variables {
		for _, u := range g[v] {
			renumbered[place[u]] = append(renumbered[place[u]], i)
		}
	}
	return renumbered
}

// places inverts a ranking.
func places(ranking []int) []int {
	place := make([]int, len(ranking))
	for i, v := range ranking {
		place[v] = i
	}
	return place
}
