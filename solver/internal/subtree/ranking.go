package subtree

// ranking knows the least of its keys, the first on a tie. It is a tournament, so that one
// report from a child does not cost a pass over a large domain.
type ranking struct {
	keys    []float64
	winners []int32 // of matches 1 to len(keys)−1; match m is between entries 2m and 2m+1
}

func newRanking(size int) ranking {
	return ranking{keys: make([]float64, size), winners: make([]int32, size)}
}

func (r *ranking) best() int      { return int(r.winner(1)) }
func (r *ranking) least() float64 { return r.keys[r.best()] }

func (r *ranking) winner(entry int) int32 {
	if entry >= len(r.keys) {
		return int32(entry - len(r.keys))
	}
	return r.winners[entry]
}

func (r *ranking) play(match int) {
	a, b := r.winner(2*match), r.winner(2*match+1)
	if r.keys[b] < r.keys[a] || r.keys[b] == r.keys[a] && b < a {
		a = b
	}
	r.winners[match] = a
}

func (r *ranking) set(i int, key float64) {
	if r.keys[i] == key {
		return
	}
	r.keys[i] = key
	for match := (i + len(r.keys)) / 2; match > 0; match /= 2 {
		r.play(match)
	}
}

// rebuild follows a direct change to the keys.
func (r *ranking) rebuild() {
	for match := len(r.keys) - 1; match > 0; match-- {
		r.play(match)
	}
}
