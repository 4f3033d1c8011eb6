//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

// peakMemory is a finished process's largest resident size, in MB.
func peakMemory(state *os.ProcessState) float64 {
	if state == nil {
		return 0
	}
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	return peak / 1e6
}
