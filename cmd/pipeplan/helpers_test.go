package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// inRepository is the absolute path of a file, given from the top of the repository.
func inRepository(t testing.TB, path ...string) string {
	t.Helper()
	absolute, err := filepath.Abs(filepath.Join(append([]string{"..", ".."}, path...)...))
	if err != nil {
		t.Fatal(err)
	}
	return absolute
}

// mustRun runs a program in a folder, and returns its standard output. TestMain puts pipeplan on the PATH.
func mustRun(t testing.TB, folder, program string, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir, command.Stderr = folder, &stderr
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s%s", program, args, err, stdout, &stderr)
	}
	return stdout
}

// inExample is the absolute path of a file of the São Paulo example.
func inExample(t testing.TB, path ...string) string {
	return inRepository(t, append([]string{"examples", "saopaulo"}, path...)...)
}

// planHead is the head of a plan document.
type planHead struct {
	Status, Stopped string
	Objective, Gap  float64
	LowerBound      float64 `json:"lower_bound"`
	TransportCost   float64 `json:"transport_cost"`
}

func headOf(t testing.TB, document []byte) (figures planHead) {
	t.Helper()
	if err := json.Unmarshal(document, &figures); err != nil {
		t.Fatalf("%v in\n%s", err, document)
	}
	return figures
}

func mustRead(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// copiesOfWeeks fills a new folder with the example's weeks, over and over, and lists them.
func copiesOfWeeks(t testing.TB, count int) (weeks []string) {
	folder := t.TempDir()
	for i := range count {
		weeks = append(weeks, filepath.Join(folder, fmt.Sprintf("week-%03d", i+1)))
		if err := os.CopyFS(weeks[i], os.DirFS(inExample(t, "weeks", fmt.Sprint("week-", i%4+1)))); err != nil {
			t.Fatal(err)
		}
	}
	return weeks
}
