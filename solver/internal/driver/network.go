package driver

import "math/rand/v2"

// calendar holds what is due in the coming cycles.
type calendar[T any] struct {
	days    [][]T
	today   int64
	entries int
}

// newCalendar has room for so many cycles ahead.
func newCalendar[T any](horizon int) calendar[T] {
	return calendar[T]{days: make([][]T, horizon+1)}
}

func (c *calendar[T]) add(day int64, entry T) {
	list := &c.days[day%int64(len(c.days))]
	*list = append(*list, entry)
	c.entries++
}

// turn moves on one cycle, and appends its entries to due.
func (c *calendar[T]) turn(due []T) []T {
	c.today++
	list := &c.days[c.today%int64(len(c.days))]
	due = append(due, *list...)
	c.entries -= len(*list)
	clear(*list)
	*list = (*list)[:0]
	return due
}

func (c *calendar[T]) load() int { return c.entries }

// pair is a sender's slot and a receiver's.
type pair struct{ from, to int32 }

// slowNetwork holds each message back by 0 to delay cycles, and longer where it would otherwise
// overtake an earlier one between the same two agents.
type slowNetwork struct {
	calendar[post]
	delay  int
	random *rand.Rand
	latest map[pair]int64 // arrival
}

func newSlowNetwork(delay int, random *rand.Rand) *slowNetwork {
	return &slowNetwork{calendar: newCalendar[post](delay + 1), delay: delay, random: random, latest: map[pair]int64{}}
}

func (n *slowNetwork) carry(p post) {
	ends, soonest := pair{p.From, p.To}, n.today+1
	arrival := max(soonest+int64(n.random.IntN(n.delay+1)), n.latest[ends])
	n.latest[ends] = arrival
	p.Clock.Delayed += arrival - soonest
	n.add(arrival, p)
}

func (n *slowNetwork) arrivals(due []post) []post { return n.turn(due) }
