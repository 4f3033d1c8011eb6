package main

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"strconv"
	"time"

	"github.com/pipeplan/pipeplan/solver/broker"
)

// audit records all that an agent sends. docs/privacy.md describes its lines.
type audit struct{ traceFile }

func newAudit(path string) *audit { return &audit{traceFile{path: path}} }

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
			readable(sent), sent.Subject, len(sent.Message), sent.Message})
		if err != nil {
			return cannotWrite(a.path, err)
		}
		return nil
	}, nil
}

// readable is what a message says, in a form for people.
func readable(sent broker.Sent) any {
	content := sent.Content
	switch {
	case sent.Kind == "outcome":
		return string(content)
	case len(content) > 0 && content[0] == '{' && json.Valid(content):
		return json.RawMessage(content)
	case len(content)%8 != 1 || content[0] > 1:
		return nil
	}
	// A batch of the model is a byte that asks to stop, and then doubles.
	text := strconv.AppendBool([]byte(`{"stop":`), content[0] == 1)
	text = append(text, `,"numbers":[`...)
	for at := 1; at < len(content); at += 8 {
		if at > 1 {
			text = append(text, ',')
		}
		if x := math.Float64frombits(binary.LittleEndian.Uint64(content[at:])); math.IsInf(x, 0) || math.IsNaN(x) {
			text = strconv.AppendQuote(text, strconv.FormatFloat(x, 'g', -1, 64))
		} else {
			text = strconv.AppendFloat(text, x, 'g', -1, 64)
		}
	}
	return json.RawMessage(append(text, "]}"...))
}
