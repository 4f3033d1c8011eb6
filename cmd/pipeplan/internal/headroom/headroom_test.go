package headroom

import (
	"os"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func TestALargeHeapGetsTheUsualPercentBack(t *testing.T) {
	if os.Getenv("GOGC") != "" {
		t.Skip("GOGC is set")
	}
	percent := func() uint64 {
		sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	if percent() <= 100 {
		t.Fatalf("a small heap has a GC percent of %d", percent())
	}
	large := make([]byte, 2*headroom)
	for tries := 0; percent() != 100; tries++ {
		if tries == 1000 {
			t.Fatalf("a large heap has a GC percent of %d", percent())
		}
		runtime.GC()
		time.Sleep(time.Millisecond)
	}
	runtime.KeepAlive(large)
}
