package reliable

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheStreamSurvivesLossDamageRepeatsAndReordering(t *testing.T) {
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 0))
		channel := func(frame []byte) []byte {
			switch random.IntN(4) {
			case 0:
				return nil
			case 1:
				if frame = slices.Clone(frame); frame != nil {
					frame[random.IntN(len(frame))] ^= byte(1 + random.IntN(255))
				}
			}
			return frame
		}
		var sender Sender
		var receiver Receiver
		var sent, got []string
		for i := range 40 {
			sent = append(sent, fmt.Sprint("payload ", i))
			sender.Send([]byte(sent[i]))
		}
		for range 60 {
			for _, number := range random.Perm(len(sent)) {
				due, ack := receiver.Receive(channel(sender.Pending(uint64(number))))
				for _, payload := range due {
					got = append(got, string(payload))
				}
				sender.Acknowledged(channel(ack))
			}
		}
		if !slices.Equal(got, sent) || len(sender.pending) > 0 || len(receiver.early) > 0 {
			t.Fatalf("seed %d: got %v, with %d pending and %d held back", seed, got, len(sender.pending), len(receiver.early))
		}
	}
}

func TestAFrameBeyondTheWindowIsNotHeld(t *testing.T) {
	var receiver Receiver
	if due, ack := receiver.Receive(seal(window, []byte("x"))); due != nil || ack != nil || len(receiver.early) > 0 {
		t.Error("it was accepted")
	}
}
