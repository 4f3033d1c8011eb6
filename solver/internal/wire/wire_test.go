package wire

import (
	"bytes"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

type cell struct {
	Value int8
	Next  *cell
}

type inner struct{ Flag bool }

type rich struct {
	inner
	Int    int
	Bits   []uint64
	Table  [][]float64
	Pair   [2]int32
	Text   string
	Nested agent.Message
	List   *cell
}

func (*rich) String() string { return "rich" }

type empty struct{}

func (empty) String() string { return "empty" }

func newTestCodec(t testing.TB) *Codec {
	codec, err := NewCodec([]agent.Message{&rich{}, empty{}})
	if err != nil {
		t.Fatal(err)
	}
	return codec
}

func encode(t testing.TB, codec *Codec, m agent.Message) []byte {
	data, err := codec.Append(nil, &m)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestMessagesReadBackEqualAndNoPartOfOneReads(t *testing.T) {
	codec := newTestCodec(t)
	floats := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, -3, 1 << 53, -1 << 53, 1 << 63, math.Inf(1), math.Inf(-1)}))
	rapid.Check(t, func(r *rapid.T) {
		sent := &rich{
			inner: inner{rapid.Bool().Draw(r, "flag")}, Int: rapid.Int().Draw(r, "int"), Text: rapid.String().Draw(r, "text"),
			Bits:   rapid.SliceOf(rapid.Uint64()).Draw(r, "bits"),
			Table:  rapid.SliceOf(rapid.SliceOf(floats)).Draw(r, "table"),
			Pair:   [2]int32{rapid.Int32().Draw(r, "pair"), -1},
			Nested: rapid.SampledFrom([]agent.Message{nil, empty{}, &rich{}}).Draw(r, "nested"),
		}
		for _, value := range rapid.SliceOf(rapid.Int8()).Draw(r, "list") {
			sent.List = &cell{value, sent.List}
		}
		data := encode(t, codec, sent)
		var got agent.Message
		if err := codec.Decode(data, &got); err != nil || !reflect.DeepEqual(got, agent.Message(sent)) {
			r.Fatalf("got %#v, %v", got, err)
		}
		if codec.Decode(data[:rapid.IntRange(0, len(data)-1).Draw(r, "cut")], new(agent.Message)) == nil {
			r.Fatal("a truncated message was read")
		}
	})
}

func TestSmallWholeNumbersTakeOneByte(t *testing.T) {
	data, err := newTestCodec(t).Append(nil, &[]float64{0, 31, -32, math.Inf(1)})
	if err != nil || len(data) != 5 {
		t.Errorf("got %v, %v", data, err)
	}
}

func TestMalformedInputGetsItsCause(t *testing.T) {
	codec := newTestCodec(t)
	for _, test := range []struct {
		data []byte
		into any
		want error
	}{
		{nil, new(int), errShort},
		{[]byte{1, 1}, new(int), errLong},
		{[]byte{2}, new(bool), errRange},
		{[]byte{0x80, 2}, new(int8), errRange},
		{[]byte{5}, new(float64), errRange},
		{[]byte{3}, new(agent.Message), errType},
		{[]byte{0xff, 0xff, 0xff, 0xff, 0x7f}, new([]int), errLarge},
		{[]byte{0xff, 0xff, 0xff, 0xff, 0x7f}, new([]struct{}), errLarge},
		{[]byte{0xff, 0xff, 0xff, 0xff, 0x7f}, new(string), errShort},
		{bytes.Repeat([]byte{1}, 2*maxDepth), new(cell), errDeep},
	} {
		if err := codec.Decode(test.data, test.into); !errors.Is(err, test.want) {
			t.Errorf("into %T: got %v, want %v", test.into, err, test.want)
		}
	}
}

type private struct {
	empty
	secret int
}

type keyed struct {
	empty
	Costs map[int]int
}

func TestWhatCannotCrossIsNamed(t *testing.T) {
	for want, m := range map[string]agent.Message{"field secret": private{secret: 1}, "map[int]int": keyed{}} {
		if _, err := NewCodec([]agent.Message{m}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if _, err := newTestCodec(t).Append(nil, &m); err == nil {
			t.Errorf("%T is not listed, and was encoded", m)
		}
	}
}

func FuzzDecode(f *testing.F) {
	codec := newTestCodec(f)
	f.Add(encode(f, codec, &rich{Table: [][]float64{{0.5, 2}, nil}, Text: "a", Nested: empty{}, List: &cell{}}))
	f.Fuzz(func(t *testing.T, data []byte) {
		var first, second agent.Message
		if codec.Decode(data, &first) != nil {
			return
		}
		clean := encode(t, codec, first)
		if err := codec.Decode(clean, &second); err != nil || !bytes.Equal(clean, encode(t, codec, second)) {
			t.Fatalf("what was read does not read back: %v", err)
		}
	})
}
