package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
)

// standardOutput is the path that stands for standard output.
const standardOutput = "-"

// An output is a file that a command was asked for. Call checkOutputs before the work, and
// writeOutputs after it.
type output struct {
	flag  string // the flag that named it, such as "--json"
	path  string // blank if it was not asked for
	write func(io.Writer) error
}

// writeOutputs writes all the outputs whole, or leaves every earlier file as it was.
func writeOutputs(outputs ...output) error {
	var ready []*staged
	defer func() {
		for _, file := range ready {
			file.discard()
		}
	}()
	for _, out := range outputs {
		if out.path == "" {
			continue
		}
		file := &staged{path: out.path}
		if err := out.write(&file.content); err != nil {
			return cannotWrite(out.path, err)
		}
		ready = append(ready, file)
	}
	// Each step is done for all before the next begins, so whatever can fail does so before the first rename.
	for _, step := range []func(*staged) error{(*staged).draft, (*staged).stream, (*staged).rename} {
		for _, file := range ready {
			if err := step(file); err != nil {
				return cannotWrite(file.path, err)
			}
		}
	}
	return nil
}

// staged is an output on its way: first a draft beside its place, then renamed over it.
// Standard output, devices and pipes have no draft.
type staged struct {
	path    string
	content bytes.Buffer

	target, temporary string // where the draft is going, and its own name
	file              *os.File
	giveName          func(string) error // nil if the draft has its name from the start
}

// open makes an empty draft, without a name where the system allows.
func (s *staged) open() (err error) {
	s.target = resolve(s.path)
	if s.file, s.giveName = openUnnamed(filepath.Dir(s.target)); s.file != nil {
		s.temporary = draftName(s.target)
		return standIn(s.file, s.target)
	}
	if s.file, err = createDraft(s.target); err == nil {
		s.temporary = s.file.Name()
	}
	return err
}

func draftName(target string) string {
	return filepath.Join(filepath.Dir(target), fmt.Sprintf(".pipeplan-%016x.tmp", rand.Uint64()))
}

// createDraft opens a new hidden file beside target.
func createDraft(target string) (*os.File, error) {
	file, err := os.OpenFile(draftName(target), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	if err := standIn(file, target); err != nil {
		file.Close()
		os.Remove(file.Name())
		return nil, err
	}
	return file, nil
}

// standIn checks that a draft may replace target, and gives it target's permissions.
func standIn(draft *os.File, target string) error {
	// Renaming would get past a read-only file, and Excel's lock shows only on opening.
	earlier, err := os.OpenFile(target, os.O_WRONLY, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer earlier.Close()
	if info, err := earlier.Stat(); err == nil {
		_ = draft.Chmod(info.Mode().Perm()) // some network drives have no permissions
	}
	return nil
}

func (s *staged) draft() error {
	if isStream(s.path) {
		return nil
	}
	if err := s.open(); err != nil {
		return err
	}
	_, err := s.content.WriteTo(s.file)
	return errors.Join(err, s.file.Sync())
}

func (s *staged) stream() error {
	switch {
	case s.file != nil:
		return nil
	case s.path == standardOutput:
		_, err := s.content.WriteTo(os.Stdout)
		return err
	}
	file, err := os.OpenFile(s.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = s.content.WriteTo(file)
	return errors.Join(err, file.Close())
}

func (s *staged) rename() error {
	if s.giveName != nil {
		if err := s.giveName(s.temporary); err != nil {
			return err
		}
	}
	if s.file != nil {
		if err := s.file.Close(); err != nil {
			return err
		}
	}
	if s.temporary == "" {
		return nil
	}
	return os.Rename(s.temporary, s.target)
}

// discard removes the draft, if it is still one.
func (s *staged) discard() {
	if s.temporary != "" {
		s.file.Close()
		os.Remove(s.temporary)
	}
}

func isStream(path string) bool {
	if path == standardOutput || path == "/dev/stdout" || path == "/dev/stderr" {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// cannotWrite names the user's file, never the draft.
func cannotWrite(path string, err error) error {
	var (
		pathErr *fs.PathError
		linkErr *os.LinkError
	)
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	} else if errors.As(err, &linkErr) {
		err = linkErr.Err
	}
	if path == standardOutput {
		path = "to standard output"
	} else if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot write %s: there is no folder %s, or it takes no files", path, filepath.Dir(path))
	} else if _, statErr := os.Stat(path); statErr == nil && runtime.GOOS == "windows" {
		return fmt.Errorf("cannot write %s: %w (if it is open in Excel, close it)", path, err)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
