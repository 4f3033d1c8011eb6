//go:build unix

package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"
)

// BenchmarkBatch times the whole process on São Paulo weeks, with their reports. Its peak memory
// should be the same for one year as for four. Where CBC is installed, it also gives how many times
// longer CBC takes to solve the same weeks one by one, from LP files and with no reports.
func BenchmarkBatch(b *testing.B) {
	network := inExample(b, "network")
	for _, count := range []int{52, 208} {
		for _, carry := range []bool{false, true} {
			b.Run(fmt.Sprintf("weeks=%d/carry=%t", count, carry), func(b *testing.B) {
				weeks := copiesOfWeeks(b, count)
				var peak int64
				for b.Loop() {
					command := exec.Command("pipeplan", append([]string{"batch", "--network", network, "--out", b.TempDir(), fmt.Sprint("--carry-stock=", carry)}, weeks...)...)
					if printed, err := command.CombinedOutput(); err != nil {
						b.Fatalf("%v\n%s", err, printed)
					}
					peak = max(peak, int64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss))
				}
				if runtime.GOOS == "darwin" {
					peak /= 1024 // bytes there, and KiB elsewhere
				}
				b.ReportMetric(float64(peak)/1024, "peak-MiB")
				if _, err := exec.LookPath("cbc"); err == nil && !carry {
					b.ReportMetric(cbcTime(b, network, weeks).Seconds()*float64(b.N)/b.Elapsed().Seconds(), "cbc/pipeplan")
				}
			})
		}
	}
}

func cbcTime(b *testing.B, network string, weeks []string) (total time.Duration) {
	model := filepath.Join(b.TempDir(), "week.lp")
	for _, week := range weeks {
		mustRun(b, "", "pipeplan", "export", network, week, "-o", model)
		started := time.Now()
		mustRun(b, "", "cbc", model, "solve")
		total += time.Since(started)
	}
	return total
}
