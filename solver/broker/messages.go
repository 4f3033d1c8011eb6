package broker

import (
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"strings"
	"unicode"
)

// protocol changes whenever the messages do. In every version a hello is a JSON object with
// "protocol" and "kind", and then its checksum, so that any two versions can tell each other apart.
const protocol = 1

// A message is a signal, which starts with a brace, or a frame:
//
//	frameMark, the run's id, and then in a frame of package reliable:
//	how many of the receiver's frames the sender has used up, an ending, and a piece of a batch.
const (
	frameMark     = 'F'
	runIDLength   = 16
	frameOverhead = 64 // more than all but the piece
	largestFrame  = 1 << 20
	largestBatch  = 1 << 30
)

// The endings of a frame.
const (
	moreFollows = iota
	endsBatch
	endsOutcome // of the batch that [Peers.Agree] sends
)

// The kinds of signal.
const (
	hello  = "hello"
	beat   = "beat"
	resend = "resend"
	leave  = "leave"
)

type phase int

const (
	claiming phase = iota
	meeting
	running
)

// signal is any message but a frame: JSON, and then a CRC-32C.
type signal struct {
	Protocol int    `json:"protocol"`
	Kind     string `json:"kind"`
	Session  string `json:"session"`
	Run      string `json:"run,omitempty"` // blank until the sender has heard from everyone

	Phase   phase             `json:"phase,omitempty"`
	Started int64             `json:"started,omitempty"` // Unix nanoseconds; only to rank two processes of one member
	Terms   map[string]string `json:"terms,omitempty"`

	Sent     uint64 `json:"sent,omitempty"` // frames, between these two members
	Received uint64 `json:"received,omitempty"`
	Reason   string `json:"reason,omitempty"` // for leaving early
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (s signal) encode() []byte {
	text, _ := json.Marshal(s) // it holds nothing that can fail
	return binary.LittleEndian.AppendUint32(text, crc32.Checksum(text, castagnoli))
}

// decodeSignal reads a signal. Of one from another protocol, only Protocol and Kind can be trusted.
func decodeSignal(message []byte) (s signal, ok bool) {
	end := len(message) - crc32.Size
	if end < 1 || crc32.Checksum(message[:end], castagnoli) != binary.LittleEndian.Uint32(message[end:]) {
		return s, false
	}
	err := json.Unmarshal(message[:end], &s)
	if s.Protocol != protocol {
		return s, s.Protocol > 0 && s.Kind == hello
	}
	return s, err == nil && s.Session != ""
}

// printable makes another process's words safe to show.
func printable(text string) string {
	const longest = 300
	if len(text) > longest {
		text = text[:longest] + "…"
	}
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
}
