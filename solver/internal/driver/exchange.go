package driver

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"maps"
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/wire"
)

// protocol changes whenever the frames between processes do.
const protocol = 1

// meeting is one process's side of the exchanges of a run.
type meeting struct {
	run    *run
	peers  Peers
	codec  *wire.Codec
	out    [][]byte
	header []byte
}

// exchange sends each other process its own frame, and returns what they sent, by process. This
// process's place holds frame(self), so all can work through the same list in the same order.
//
// It goes on after the run's context has ended, since that is how the others get to know.
func exchange[T spoken](m *meeting, frame func(to int) T) ([]T, error) {
	self, frames := m.peers.Self(), make([]T, m.peers.Count())
	total := uint64(0)
	for to := range frames {
		own := frame(to)
		if to == self {
			frames[to] = own
			continue
		}
		if record, kept := m.peers.(explainer); kept {
			record.Explain(to, own.words(m.run))
		}
		var err error
		if m.out[to], err = m.codec.Append(m.out[to][:0], &own); err != nil {
			return nil, fmt.Errorf("%s: %w", m.run.algorithm.Name, err)
		}
		total += uint64(len(m.out[to]))
	}
	// Each frame starts with the size of all of them, so that every process counts the same bytes.
	m.header = binary.AppendUvarint(m.header[:0], total)
	for to := range m.out {
		if to != self {
			m.out[to] = slices.Insert(m.out[to], 0, m.header...)
		}
	}
	in, err := m.peers.Exchange(context.WithoutCancel(m.run.ctx), m.out)
	if err != nil {
		return nil, err
	}
	if len(in) != len(frames) {
		return nil, fmt.Errorf("an exchange among %d processes returned %d frames", len(frames), len(in))
	}
	stats, others := &m.run.stats, len(frames)-1
	stats.Exchanges++
	stats.Bytes += int64(total) + int64(others*len(m.header))
	for from := range frames {
		if from == self {
			continue
		}
		total, width := binary.Uvarint(in[from])
		if width <= 0 {
			return nil, malformed(from, "it has no header")
		}
		if err := m.codec.Decode(in[from][width:], &frames[from]); err != nil {
			return nil, malformed(from, err)
		}
		stats.Bytes += int64(total) + int64(others*width)
	}
	return frames, nil
}

func malformed(from int, cause any) error {
	return fmt.Errorf("process %d sent a malformed message: %v", from, cause)
}

// verdict tells the other processes that this one cannot go on.
type verdict struct {
	Stopped           string
	Failure           string
	Refused, Unsuited bool
}

func (r *run) verdict() verdict {
	r.halted()
	v := verdict{Stopped: r.stopped}
	if err := r.failure.Load(); err != nil {
		v.Failure, v.Refused, v.Unsuited = (*err).Error(), errors.Is(*err, ErrRefused), errors.Is(*err, ErrUnsuited)
	}
	return v
}

func (v verdict) failure(from int) error {
	switch {
	case v.Failure == "":
		return nil
	case v.Unsuited:
		return unsuited("%s", v.Failure)
	case v.Refused:
		return Refuse("%s", v.Failure)
	}
	return fmt.Errorf("process %d failed: %s", from, v.Failure)
}

// opening is a process's first frame.
type opening struct {
	Fingerprint uint64
	Verdict     verdict
	Base        base
	Constants   []int     // that Base includes
	Alone       []setting // the values of its variables that have no neighbour
}

type setting struct{ Variable, Value int }

// open agrees on the base of the objective. It takes one exchange, and a second if several
// processes hold the same constant, which then counts in the first of them.
func (m *meeting) open() error {
	r := m.run
	r.normalise()
	variable := r.base
	own := opening{Fingerprint: r.fingerprint()}
	for v, value := range r.values {
		if value != 0 {
			own.Alone = append(own.Alone, setting{v, value})
		}
	}
	var skip map[int]bool
	for {
		r.base = variable
		own.Constants = r.addConstants(skip)
		own.Base, own.Verdict = r.base, r.verdict()
		openings, err := exchange(m, func(int) opening { return own })
		if err != nil {
			return err
		}
		r.base, r.over, r.stopped = base{}, false, ""
		first, repeated := skip == nil, false
		counted := map[int]bool{}
		for from, o := range openings {
			if err := m.adopt(from, o, own.Fingerprint); err != nil {
				return err
			}
			if from == m.peers.Self() {
				skip = maps.Clone(counted)
			}
			for _, i := range o.Constants {
				if counted[i] && !first {
					return malformed(from, "it counts a constant twice")
				}
				repeated, counted[i] = repeated || counted[i], true
			}
		}
		for i, c := range r.problem.Constraints {
			if len(c.Scope) == 0 && !counted[i] {
				return Refuse("no process holds the cost of %s", constraintName(r.problem, i))
			}
		}
		if !repeated {
			return nil
		}
	}
}

func (m *meeting) adopt(from int, o opening, fingerprint uint64) error {
	r := m.run
	if o.Fingerprint != fingerprint {
		return Refuse("processes %d and %d were given different variables, scopes, hosts, limits or options, or are different versions", min(from, m.peers.Self()), max(from, m.peers.Self()))
	}
	if err := o.Verdict.failure(from); err != nil {
		return err
	}
	if math.IsNaN(o.Base.Offset) || !(o.Base.Magnitude >= 0) {
		return malformed(from, "its least cost is not a number")
	}
	if r.add(o.Base); o.Verdict.Stopped != "" {
		r.stop(o.Verdict.Stopped)
	}
	for _, s := range o.Alone {
		v := s.Variable
		if v < 0 || v >= len(r.values) || r.options.Hosts[v] != from || r.nodeOf[v] >= 0 || s.Value < 0 || s.Value >= r.problem.Variables[v].Size {
			return malformed(from, "a variable or a value is out of range")
		}
		r.values[v] = s.Value
	}
	return nil
}

// fingerprint sums up all that the processes of a run must have in common.
func (r *run) fingerprint() uint64 {
	p, o := r.problem, &r.options
	limit := math.Inf(1)
	if p.Limit != nil {
		limit = r.sign * *p.Limit
	}
	text := fmt.Appendln(nil, protocol, r.algorithm.Name, o.Variants, o.Seed, r.chain(), p.Maximize, limit,
		o.ErrorBound, o.RelativeGap, o.Threshold, o.MaxCycles, o.MemoryLimit, o.Delay, o.Loss, o.Corrupt, len(p.Variables))
	add := func(numbers ...int) {
		for _, n := range numbers {
			text = binary.AppendVarint(text, int64(n))
		}
	}
	for v := range p.Variables {
		add(p.Variables[v].Size, o.Hosts[v], r.nodeOf[v])
	}
	for i := range p.Constraints {
		add(len(p.Constraints[i].Scope))
		add(p.Constraints[i].Scope...)
	}
	hash := fnv.New64a()
	hash.Write(text)
	return hash.Sum64()
}
