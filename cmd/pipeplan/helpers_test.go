package main

import (
	"bytes"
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
