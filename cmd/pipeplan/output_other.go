//go:build !linux

package main

import "os"

// openUnnamed is nil, since only Linux has files without a name.
func openUnnamed(string) (file *os.File, giveName func(path string) error) { return nil, nil }
