package main

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"strconv"
	"time"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/broker"
)

// audit records all that an agent sends. docs/privacy.md describes its lines.
type audit struct {
	traceFile
	owners []string
	words  map[string][]string // by owner: what the planner says of its next batch
}

func newAudit(path string, owners []string) *audit {
	return &audit{traceFile{path: path}, owners, map[string][]string{}}
}

type auditLine struct {
	Time    string `json:"time"`
	To      string `json:"to"`
	Kind    string `json:"kind"`
	Round   int64  `json:"round,omitempty"`
	Says    any    `json:"says,omitempty"`
	Subject string `json:"subject"`
	Bytes   int    `json:"bytes"`
	Message []byte `json:"message_base64"`
}

// start opens the file. It gives nil if none was asked for.
func (a *audit) start() (func(broker.Sent) error, error) {
	w, err := a.open()
	if w == nil {
		return nil, err
	}
	lines := json.NewEncoder(w)
	lines.SetEscapeHTML(false)
	return func(sent broker.Sent) error {
		err := lines.Encode(auditLine{time.Now().UTC().Format("2006-01-02T15:04:05.000Z"), sent.To, sent.Kind, sent.Round,
			a.readable(sent), sent.Subject, len(sent.Message), sent.Message})
		if err != nil {
			return cannotWrite(a.path, err)
		}
		return nil
	}, nil
}

// explaining has the planner say what its batches hold, if there is a record to keep.
func (a *audit) explaining(peers solver.Peers) solver.Peers {
	if a.path == "" {
		return peers
	}
	return auditedPeers{peers, a}
}

type auditedPeers struct {
	solver.Peers
	audit *audit
}

func (p auditedPeers) Explain(to int, words []string) { p.audit.words[p.audit.owners[to]] = words }

// readable is what a message says, in a form for people.
func (a *audit) readable(sent broker.Sent) any {
	content := sent.Content
	switch {
	case len(content) == 0:
		return nil
	case sent.Kind == "outcome":
		return string(content)
	case content[0] == '{' && json.Valid(content):
		return json.RawMessage(content)
	}
	words := a.words[sent.To]
	delete(a.words, sent.To)
	if len(content)%8 != 1 || content[0] > 1 {
		return words
	}
	// Outside the search a batch is a byte that asks to stop, and then doubles. They are read from
	// the batch itself, so the record cannot differ from what was sent.
	says := []string{}
	if content[0] == 1 {
		says = append(says, "asks to stop")
	}
	for i := range len(content) / 8 {
		x, form := math.Float64frombits(binary.LittleEndian.Uint64(content[1+8*i:])), byte('g')
		if size := math.Abs(x); size >= 1e-4 && size < 1e21 {
			form = 'f'
		}
		text := strconv.FormatFloat(x, form, -1, 64)
		if i < len(words) {
			text = words[i] + ": " + text
		}
		says = append(says, text)
	}
	return says
}
