// Package reliable makes an ordered, exact stream out of a channel that loses, damages, repeats
// and reorders frames.
//
// It is selective repeat. Each payload travels in a frame with a sequence number and a CRC-32C. The
// receiver drops a damaged frame, acknowledges every other, and holds back those that come early.
// The sender keeps a frame until it is acknowledged. Both ends are state machines with no clock:
// the caller carries the frames, and decides when to send one again and when to give up.
package reliable

import (
	"encoding/binary"
	"hash/crc32"
	"sync"
)

// window is how far ahead of the next payload a frame may be. One beyond it is dropped and sent
// again later, which bounds what a receiver holds.
const window = 1 << 16

var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

// Sender is the sending end of one stream. Its zero value is ready.
type Sender struct {
	next    uint64
	pending map[uint64][]byte
}

// Send numbers a payload, and returns the number and the frame to transmit.
func (s *Sender) Send(payload []byte) (number uint64, frame []byte) {
	if s.pending == nil {
		s.pending = map[uint64][]byte{}
	}
	number, frame = s.next, seal(s.next, payload)
	s.pending[number] = frame
	s.next++
	return number, frame
}

// Pending returns the frame with that number, or nil once it has been acknowledged.
func (s *Sender) Pending(number uint64) []byte { return s.pending[number] }

// Acknowledged takes an acknowledgement from the receiver. A damaged one is ignored.
func (s *Sender) Acknowledged(ack []byte) {
	if number, _, ok := open(ack); ok {
		delete(s.pending, number)
	}
}

// Forget drops a frame that the caller knows to have arrived, as from a count of those received.
func (s *Sender) Forget(number uint64) { delete(s.pending, number) }

// Receiver is the receiving end of one stream. Its zero value is ready.
type Receiver struct {
	next  uint64
	early map[uint64][]byte
}

// Receive takes a frame, which it may keep. It returns the payloads that are now due, in order,
// and the acknowledgement to send back, which is nil if the frame was dropped.
func (r *Receiver) Receive(frame []byte) (due [][]byte, ack []byte) {
	number, payload, ok := open(frame)
	if !ok || number >= r.next+window {
		return nil, nil
	}
	if number > r.next {
		if r.early == nil {
			r.early = map[uint64][]byte{}
		}
		r.early[number] = payload
	}
	for more := number == r.next; more; payload, more = r.early[r.next] {
		due = append(due, payload)
		delete(r.early, r.next)
		r.next++
	}
	return due, seal(number, nil)
}

func seal(number uint64, payload []byte) []byte {
	frame := make([]byte, 0, binary.MaxVarintLen64+len(payload)+crc32.Size)
	frame = append(binary.AppendUvarint(frame, number), payload...)
	return binary.LittleEndian.AppendUint32(frame, crc32.Checksum(frame, castagnoli()))
}

func open(frame []byte) (number uint64, payload []byte, ok bool) {
	end := len(frame) - crc32.Size
	if end < 1 || crc32.Checksum(frame[:end], castagnoli()) != binary.LittleEndian.Uint32(frame[end:]) {
		return 0, nil, false
	}
	number, width := binary.Uvarint(frame[:end])
	if width <= 0 {
		return 0, nil, false
	}
	return number, frame[width:end], true
}
