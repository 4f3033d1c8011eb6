package reroute

// offer tells a tank of a way.
type offer struct {
	distance float64
	hops     int32
	tank     int32
}

func (a offer) before(b offer) bool {
	return a.distance < b.distance || a.distance == b.distance && a.hops < b.hops
}

// offers is a binary heap. container/heap would allocate for each offer.
type offers []offer

func (h offers) arrange() {
	for i := len(h)/2 - 1; i >= 0; i-- {
		h.sink(i, h[i])
	}
}

func (h *offers) push(o offer) {
	heap := append(*h, o)
	i := len(heap) - 1
	for ; i > 0 && o.before(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *h = o, heap
}

func (h *offers) pop() offer {
	heap := *h
	first, last := heap[0], len(heap)-1
	if *h = heap[:last]; last > 0 {
		heap[:last].sink(0, heap[last])
	}
	return first
}

func (h offers) sink(i int, o offer) {
	for child := 2*i + 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) && h[child+1].before(h[child]) {
			child++
		}
		if !h[child].before(o) {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = o
}
