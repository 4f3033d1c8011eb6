package main

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// checkOutputs refuses outputs that would replace an input or each other, or cannot be written,
// so that nobody waits for a result that is then lost. An input is a file or a folder of tables.
func checkOutputs(inputs []string, outputs ...output) error {
	if err := checkPlaces(inputs, outputs); err != nil {
		return err
	}
	return checkWritable(outputs)
}

func checkPlaces(inputs []string, outputs []output) error {
	var read, written places
	for _, input := range inputs {
		read.addInput(input)
	}
	for _, out := range outputs {
		if out.path == "" || out.path != standardOutput && isStream(out.path) {
			continue
		}
		place := locate(out.path)
		if input := read.find(place); input != "" && out.path != standardOutput {
			return usageErrorf("%s %s would replace the input %s; choose another name", out.flag, out.path, input)
		}
		if folder := read.find(locate(filepath.Dir(place.path))); folder != "" && isTable(out.path) {
			return usageErrorf("%s %s would become a table of the input %s; choose another place", out.flag, out.path, folder)
		}
		if other := written.find(place); other != "" {
			return usageErrorf("%s and %s both name %s; give each its own file", other, out.flag, out.path)
		}
		written.add(place, out.flag)
	}
	return nil
}

func checkWritable(outputs []output) error {
	for _, out := range outputs {
		if out.path != "" && !isStream(out.path) {
			if err := tryWriting(out.path); err != nil {
				return cannotWrite(out.path, err)
			}
		}
	}
	return nil
}

func tryWriting(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() || os.IsPathSeparator(path[len(path)-1]) {
		return errors.New("it is a folder; give the name of a file")
	}
	trial := staged{path: path}
	defer trial.discard()
	return trial.open()
}

// isTable reports whether a file of this name is read as part of an input folder.
func isTable(path string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".txt"}, strings.ToLower(filepath.Ext(path)))
}

// A place is where a path leads, however it is spelt.
type place struct {
	path string      // absolute, with links followed
	info os.FileInfo // nil if nothing is there yet
}

func locate(path string) place {
	p := place{path: resolve(path)}
	p.info, _ = os.Stat(p.path)
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		p.path = strings.ToLower(p.path)
	}
	return p
}

// places is a set of places, each under the name that the user knows it by.
type places struct {
	byPath map[string]string
	bySize map[int64][]place // only files of one size can be hard links to each other
}

func (s *places) add(p place, name string) {
	if s.byPath == nil {
		s.byPath, s.bySize = map[string]string{}, map[int64][]place{}
	}
	s.byPath[p.path] = name
	if p.info != nil {
		s.bySize[p.info.Size()] = append(s.bySize[p.info.Size()], p)
	}
}

func (s *places) addInput(input string) {
	s.add(locate(input), input)
	entries, _ := os.ReadDir(input) // a file has none
	for _, entry := range entries {
		if table := filepath.Join(input, entry.Name()); isTable(table) {
			s.add(locate(table), table)
		}
	}
}

// find gives the name of the same place in the set, or blank.
func (s *places) find(p place) string {
	if name, ok := s.byPath[p.path]; ok || p.info == nil {
		return name
	}
	for _, other := range s.bySize[p.info.Size()] {
		if os.SameFile(p.info, other.info) {
			return s.byPath[other.path]
		}
	}
	return ""
}

// resolve follows symbolic links to the file that writing to path would change, even one not yet there.
func resolve(path string) string {
	const mostLinks = 40
	for range mostLinks {
		folder, name := filepath.Split(path)
		if real, err := filepath.EvalSymlinks(folder + "."); err == nil {
			folder = real + string(filepath.Separator)
		}
		path = folder + name
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + target
		}
	}
	if here, err := os.Getwd(); err == nil && !filepath.IsAbs(path) && filepath.VolumeName(path) == "" && !os.IsPathSeparator(path[0]) {
		if real, err := filepath.EvalSymlinks(here); err == nil {
			return filepath.Join(real, path)
		}
	}
	return filepath.Clean(path)
}
